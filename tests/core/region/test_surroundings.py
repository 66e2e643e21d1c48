import numpy as np
import pytest
import shapely

from core.region.model import Cover


def near(sketch, thing, point):
    region = sketch.region()
    return getattr(region.surroundings, thing)[sketch.street_at(region, point)]


def covers(sketch, cover, point):
    region = sketch.region()
    xy = region.plane.project(sketch.position(*point)[::-1])
    rings = [region.areas.rings.line(ring) for ring in np.flatnonzero(region.areas.cover == cover)]
    return sum(shapely.contains_xy(shapely.Polygon(ring), *xy) for ring in rings) % 2 == 1


def test_green_is_the_share_of_a_street_in_or_beside_it(sketch):
    sketch.area(0, 0, 1000, 1000, landuse="forest")
    for y in (500, -10, -200):
        sketch.street((0, y), (1000, y))
    sketch.street((0, 700), (2000, 700))
    sketch.street((0, 300), (1000, 300), tunnel="yes")
    assert [near(sketch, "green", (500, y)) for y in (500, -10, -200, 700, 300)] == pytest.approx(
        [1, 1, 0, 0.5, 0], abs=0.02
    )


def test_a_multipolygon_is_assembled_with_its_hole(sketch):
    one, other = sketch.way((0, 0), (900, 0), (900, 900)), sketch.way((0, 0), (0, 900), (900, 900))
    sketch.relation(
        ("outer", one),
        ("outer", other),
        ("inner", sketch.area(200, 200, 700, 700)),
        type="multipolygon",
        natural="wood",
    )
    sketch.street((100, 100), (800, 100))
    sketch.street((400, 450), (500, 450))
    assert (near(sketch, "green", (450, 100)), near(sketch, "green", (450, 450))) == (1, 0)


def test_a_clipped_lake_keeps_its_shore_and_its_island_stays_dry(sketch):
    shore, island = sketch.way((0, 0), (900, 0)), sketch.area(200, 200, 400, 400)
    sketch.relation(("outer", shore), ("outer", 999), ("inner", island), type="multipolygon", natural="water")
    sketch.street((0, -15), (900, -15))
    assert near(sketch, "water", (450, -15)) == 1
    assert not covers(sketch, Cover.WATER, (300, 300))


@pytest.mark.parametrize("eastward", [True, False])
def test_the_sea_lies_right_of_the_coastline(sketch, eastward):
    sketch.way(*[(100, 0), (500, 5), (900, 0)][:: 1 if eastward else -1], natural="coastline")
    for y in (-600, 20, 600):
        sketch.street((0, y), (200, y), (800, y), (1000, y))
    assert covers(sketch, Cover.WATER, (500, -300)) == eastward
    assert covers(sketch, Cover.WATER, (500, 300)) != eastward
    assert near(sketch, "water", (500, 20)) > 0.8


def test_a_path_beside_a_main_road_is_marked_unless_the_road_is_underground(sketch):
    for y, tunnel in ((0, "no"), (2000, "yes")):
        sketch.street((0, y), (1000, y), highway="primary", tunnel=tunnel)
        sketch.street((0, y + 15), (1000, y + 15), highway="cycleway")
    assert (near(sketch, "main_road", (500, 15)), near(sketch, "main_road", (500, 2015))) == pytest.approx(
        (1, 0)
    )


def test_traffic_fades_with_distance_and_has_no_seams(sketch):
    sketch.street((-8000, 0), (8000, 0), highway="primary")
    places = [(0, 30), (0, 100), (0, 300), (0, 900), *((x, -100) for x in range(-7000, 7000, 650))]
    for x, y in places:
        sketch.street((x, y), (x + 40, y), highway="path")
    region = sketch.region()
    traffic = region.surroundings.traffic[
        [sketch.street_at(region, (x + 20, y)) for x, y in [(0, 0), *places]]
    ]
    assert traffic[0] == pytest.approx(1, abs=0.15)
    assert traffic[0] > traffic[1] > traffic[2] > traffic[3] > traffic[4] == pytest.approx(0, abs=1e-6)
    assert np.ptp(traffic[5:]) < 0.03


def test_only_streets_that_lie_abreast_are_side_by_side(sketch):
    sketch.street((0, 0), (300, 0))
    sketch.street((500, 20), (100, 20))  # abreast for 200 m
    sketch.street((0, 0), (-300, 0))  # its continuation
    sketch.street((150, -100), (150, 100))  # across
    sketch.street((0, -50), (300, -50))  # too far
    region = sketch.region()
    pairs = region.side_by_side
    assert sorted(pairs.other) == sorted(sketch.street_at(region, at) for at in ((50, 0), (400, 20)))
    assert pairs.length_m == pytest.approx([200, 200], abs=2)
