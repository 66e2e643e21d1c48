import networkx as nx
import osmnx
import pytest

import core


@pytest.fixture
def graph(sketch):
    sketch.grid(4).street((0, 0), (-90, 100), (-100, 300), (0, 400), oneway="yes", name="Bend")
    sketch.street((600, 0), (700, 0), (700, 100))
    sketch.street((700, 100), (700, 200), (600, 200), highway="steps")
    return osmnx.graph_from_xml(sketch.write())


def saved(graph, path, encoding="utf-8"):
    osmnx.save_graphml(graph, path)
    path.write_text(path.read_text("utf-8"), encoding)
    return core.load_region(path)


@pytest.mark.parametrize("form", ["object", "projected", "utf-8", "utf-16"])
def test_a_graph_gives_the_streets_of_its_map(graph, sketch, tmp_path, form):
    source = osmnx.project_graph(graph) if form == "projected" else graph
    region = (
        saved(graph, tmp_path / "town.graphml", form) if "utf" in form else core.region_from_graph(source)
    )
    assert region.streets.length_m.sum() == pytest.approx(sketch.region().streets.length_m.sum(), abs=0.1)
    request = core.Request(
        start=sketch.position(0, 200), length_m=(1000, 1700), via=(sketch.position(-100, 300),)
    )
    plan = core.plan(region, request, moves=3000)
    assert plan.map_is_bare
    assert sketch.follows(plan.loops[0], (0, 0), (-90, 100), (-100, 300), (0, 400))


def test_a_joined_edge_takes_its_worst_tags(graph):
    assert any(isinstance(kind, list) for *_, kind in graph.edges(data="highway"))
    region = core.region_from_graph(graph)
    steps = [region.tag_sets[tags]["highway"] == "steps" for tags in region.streets.tags]
    assert region.streets.length_m[steps].round().tolist() == [400]


def test_other_graphs_are_refused(graph, tmp_path):
    for other, cause in (
        (nx.path_graph(3), "lacks its x"),
        ("text", "not a networkx graph"),
        (nx.create_empty_copy(graph), "no streets"),
    ):
        with pytest.raises(core.InputError, match=cause):
            core.region_from_graph(other)
    osmnx.save_graphml(graph, path := tmp_path / "a.graphml")
    path.write_bytes(path.read_bytes()[:3000])
    with pytest.raises(core.InputError, match="cut short"):
        core.load_region(path)
