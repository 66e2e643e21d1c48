import gzip
import json
import re

import numpy as np
import pytest

import core
from app.main import main
from core.files import reading
from core.online.overpass import download_map
from core.online.terrarium import download_heights
from core.planning.asking.user_files import read_avoid
from core.region import osm_file
from core.region.clip import clip, places_in
from core.region.load import DEMO_FILE
from core.region.plane import square_around
from core.tasks.progress import Monitor
from tests.sketch import Sketch


def test_a_part_plans_as_the_whole_does(demo, tmp_path):
    clip(DEMO_FILE, square_around(core.DEMO_START, 2200), tmp_path / "part", Monitor())
    part = core.load_region(tmp_path / "part")
    assert len(part.streets) < len(demo.streets) / 2
    assert np.ptp(np.reshape(part.bounds, (2, 2)), axis=0) == pytest.approx(4400, abs=10)
    request = core.Request(start=core.DEMO_START, length_m=(1800, 2000), activity="walk")
    ours, whole = (core.plan(region, request, moves=40_000).loops[0] for region in (part, demo))
    assert (ours.score, ours.green_share) == pytest.approx((whole.score, whole.green_share), rel=0.02)
    assert list(tmp_path.iterdir()) == [tmp_path / "part"]


def test_a_place_outside_the_file_is_refused(tmp_path):
    with pytest.raises(core.InputError, match=r"no streets around that place.*latitudes 52"):
        clip(DEMO_FILE, square_around((13.2, 53.5), 2000), tmp_path / "part", Monitor())


def test_places_are_found_in_the_file():
    assert places_in(DEMO_FILE, "neubrandenburg", Monitor())[0].position == pytest.approx(
        (53.557, 13.26), abs=0.01
    )


def test_plan_cuts_a_map_that_is_too_large(sketch, monkeypatch, capsys):
    monkeypatch.setitem(osm_file.MAX_WHOLE_BYTES, "osm", 100)
    assert (
        main(
            [
                "plan",
                "--map",
                str(sketch.grid(4).write()),
                "--start",
                "50,10",
                "--length",
                "1.6km",
                "--moves",
                "999",
                "--json",
            ]
        )
        == 0
    )
    out, err = capsys.readouterr()
    assert "Cutting out" in err
    assert json.loads(out)["loops"][0]["length_m"] == pytest.approx(1600, abs=1)


def test_an_archive_that_unpacks_hugely_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "HARMLESS_BYTES", 1_000_000)
    (tmp_path / "a.osm.gz").write_bytes(gzip.compress(b'<osm version="0.6">' + b" " * 9_000_000))
    with pytest.raises(core.InputError, match="unpacks to more than the limit"):
        core.load_region(tmp_path / "a.osm.gz")


@pytest.fixture
def island(tmp_path):
    """Streets on both sides of the antimeridian, of which the outer ones lie beyond the square."""
    sketch = Sketch(tmp_path / "island.osm", (-16.8, 180))
    sketch.street((-200, -200), (200, -200), (200, 200), (-200, 200), (-200, -200))
    sketch.street((400, 0), (900, 0))
    for side in (-1, 1):
        sketch.street((3000 * side, -900), (3000 * side, 900), name="Far")
    return sketch


@pytest.mark.parametrize("x", [-50, 50])
@pytest.mark.parametrize("how", ["cut", "download"])
def test_a_square_goes_on_across_the_antimeridian(island, server, tmp_path, x, how):
    for side in (-1, 1):
        island.street((300 * side, 0), (300 * side, 200), name=f"Side {side}")
    box, target = square_around(centre := island.position(x, 0), 500), tmp_path / "part"
    if how == "cut":
        clip(island.write(), box, target, Monitor())
    else:
        server.sketch = island
        download_map(centre, 500, target, server.services(), Monitor())
        assert re.search(r"bbox:[-\d.]+,179\.99\d+,[-\d.]+,-179\.99\d+\]", server.requests[-1][1]["data"][0])
    part = core.load_region(target)
    assert {"Side -1", "Side 1"} <= set(part.names)
    assert ("Far" in part.names) == (how == "download")  # the stand-in knows no boxes
    assert part.lon_lat_box == pytest.approx(box, abs=1e-6)


def test_heights_and_places_to_avoid_go_on_across_the_antimeridian(island, server, tmp_path):
    server.height_at = lambda lon, lat: 200 + island.projection(lon, lat)[0] / 50
    download_heights(region := island.region(), tmp_path / "h.tif", server.services(), Monitor())
    terrain = core.with_elevation(region, tmp_path / "h.tif").layers.terrain
    assert (terrain.height_m.min(), terrain.height_m.max()) == pytest.approx((140, 260), abs=1)
    points = [island.position(x, 0)[::-1] for x in (-200, 200)]
    (tmp_path / "a.geojson").write_text(json.dumps({"type": "MultiPoint", "coordinates": points}))
    assert len(read_avoid(tmp_path / "a.geojson", region)) == 2
