import itertools

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

import core
from core.export.markers import Marker
from core.tasks.progress import Monitor
from ui.map import labels, loops, overlay, shading, style, tags
from ui.map.atlas import Atlas
from ui.map.basemap import paint_basemap
from ui.map.camera import Camera
from ui.map.paths import blank_image, smooth_painter

# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
EYES = {
    "usual": np.eye(3),
    "protan": [
        [0.152286, 1.052583, -0.204868],
        [0.114503, 0.786281, 0.099216],
        [-0.003882, -0.048116, 1.051998],
    ],
    "deutan": [
        [0.367322, 0.860646, -0.227968],
        [0.280085, 0.672501, 0.047413],
        [-0.011820, 0.042940, 0.968881],
    ],
    "tritan": [
        [1.255528, -0.076749, -0.178779],
        [-0.078411, 0.930809, 0.147602],
        [0.004733, 0.691367, 0.303900],
    ],
}
TO_XYZ = np.array([[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]])


def lab(colour, eye):
    rgb = np.array(QColor(colour).getRgbF()[:3])
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    x, y, z = np.cbrt(TO_XYZ @ np.clip(np.dot(EYES[eye], linear), 0, 1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def pixels(image):
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4).astype(int)


@pytest.mark.parametrize("is_dark", [False, True])
@pytest.mark.parametrize("eye", EYES)
def test_the_colour_blind_can_tell_the_streets_and_the_route_apart(eye, is_dark):
    for scale in (shading.SCENERY, shading.pieces_scale(1, "km", 1, is_unchecked=False)):
        colours = [*scale.shown(is_dark), style.GROUND[is_dark]]
        seen = np.array([lab(colour, eye) for colour in colours])
        apart = np.linalg.norm(seen[:, None] - seen, axis=2)
        assert apart[np.triu_indices(len(seen), 1)].min() > 14
    streets = [*shading.SCENERY.shown(is_dark), style.OTHER_LOOP[is_dark]]
    route = lab(style.CHOSEN_LOOP[is_dark], eye)
    assert min(np.linalg.norm(route - lab(colour, eye)) for colour in streets) > 10


@pytest.fixture
def hill(qapp, sketch):
    """A cone of 100 m in the middle of a square of streets."""
    sketch.grid(2, 1000)
    cone = sketch.raster("cone.tif", lambda x, y: np.maximum(105 - 0.2 * np.hypot(x - 500, y - 500), 5))
    region = core.with_elevation(sketch.region(), cone)
    x, y = region.plane.project(sketch.position(500, 500)[::-1])
    return Atlas(region), Camera(x, y, 0.4, 400, 400)


def test_a_hill_is_lit_from_the_north_west_and_its_contours_are_named(hill):
    atlas, camera = hill
    image = blank_image(400, 400, 1, style.LAND)
    with smooth_painter(image) as painter:
        paint_basemap(painter, atlas, camera, None, False)
    drawn = pixels(image)
    assert drawn[110:150, 110:150].mean() > drawn[250:290, 250:290].mean() + 8
    names = list(atlas.relief.names(camera))
    assert {name.height_m for name in names} == {50}
    assert [np.hypot(*name.xy - camera.centre) for name in names] == pytest.approx([275] * len(names), abs=5)


def test_no_name_covers_the_route(qapp, sketch):
    sketch.grid(2, 400)
    sketch.node((200, 0), place="village", name="Mitten auf dem Weg")
    region = sketch.region()
    trace = loops.Trace(sketch.plan((0, 0), (1500, 1700), moves=200, region=region).loops[0], region.plane)
    camera = Camera(*trace.xy[:-1].mean(axis=0), 0.7, 900, 900)
    names = labels.lay_out_labels(Atlas(region), camera, 1, False)
    bare, named = (
        pixels(image).copy()
        for each in ([], names)
        for _sheet, image in [overlay._draw(overlay.Sheet([trace], 0, each, camera, 1), False, Monitor())]
    )
    is_route = (bare == [*QColor(style.LOOP).getRgb()[2::-1], 255]).all(axis=2)
    assert is_route.sum() > 3000
    assert (named[is_route] == bare[is_route]).all()
    route = shapely.LineString(camera.to_screen(trace.xy)).buffer(5)
    assert len(list(labels.clear_of(route, names, camera))) == len(names) == 4


@pytest.mark.parametrize(("width", "named"), [(1000, 6), (400, 4)])
def test_crowded_stops_are_named_as_far_as_there_is_room_between_the_names(qapp, width, named):
    route, image = shapely.LineString([(0, 200), (width, 200)]).buffer(10), blank_image(width, 400, 1)
    stops = [(f"{number}. Museum", np.array([150.0 + 20 * number, 200])) for number in range(6)]
    with smooth_painter(image) as painter:
        placed = tags.lay_out_tags(painter, stops, route, QRectF(0, 0, width, 400))
    assert len({tag.words for tag in placed}) >= named
    assert not any(route.intersects(tag.outline) for tag in placed)
    for one, other in itertools.permutations(placed, 2):
        assert one.outline.distance(other.outline) >= tags.APART_PX


@pytest.mark.parametrize("scale", [0.25, 0.3, 0.5, 1])
def test_no_symbol_covers_another_or_lies_under_the_pin_and_none_is_lost(sketch, scale):
    region = sketch.grid(2, 400).region()
    trace = loops.Trace(sketch.plan((0, 0), (1500, 1700), moves=200, region=region).loops[0], region.plane)
    places = np.random.default_rng(1).uniform(0, 150, (40, 2))
    vars(trace)["markers"] = [
        Marker("ford" if index < 20 else "toilet", sketch.position(*place), (0,), ())
        for index, place in enumerate(places)
    ]
    camera = Camera(*trace.xy[0], scale, 400, 400)
    stacks = trace.stacks(camera)
    assert sum(len(stack.markers) for stack in stacks) == 40
    head = camera.middle - (0, loops.PIN_HEIGHT_PX)
    for one, other in itertools.combinations([head, *(stack.pixel for stack in stacks)], 2):
        assert np.abs(one - other).max() >= 20
