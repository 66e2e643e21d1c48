"""Painting areas, rivers, railways and streets. Safe on any thread."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from core.arrays import Ints
from core.region.polylines import Polylines
from ui.map import style
from ui.map.atlas import Atlas
from ui.map.camera import Camera
from ui.map.paths import painter_path, round_pen
from ui.map.shading import CLOSED, COLOURS, Shading

LINES_AT_ONCE = 150  # Qt holds the interpreter lock while it draws a path, and slows down on large ones
MARGIN_PX = 30
SMALLEST_AREA_PX = 2
MIN_SHADED_PX = 1.3
MAX_SHADED_PX = 4.5
FULL_WIDTH_SCALE = 0.8  # beyond this, streets widen more slowly than the map grows
VEIL = QColor(227, 226, 223, 190)


def paint_ground(painter: QPainter, atlas: Atlas, camera: Camera, shading: Shading | None) -> None:
    region, box = atlas.region, camera.box(MARGIN_PX)
    rings = region.areas.rings.touching(box)
    west, south, east, north = region.areas.rings.boxes[:, rings]
    rings = rings[np.maximum(east - west, north - south) * camera.scale > SMALLEST_AREA_PX]
    for cover, look in style.COVERS.items():
        chosen = rings[region.areas.cover[rings] == cover]
        if len(chosen) and camera.scale >= look.min_scale:
            painter.fillPath(_path(region.areas.rings, chosen, camera), QColor(look.colour))

    courses = region.courses.lines.touching(box)
    for kind, line in style.COURSES.items():
        if camera.scale >= line.min_scale:
            for path in _paths(region.courses.lines, courses[region.courses.kind[courses] == kind], camera):
                painter.strokePath(path, round_pen(line.colour, _width_px(line, camera)))

    _paint_streets(painter, atlas, region.streets.lines.touching(box), camera, shading)
    _veil_beyond(painter, atlas, camera)


def _paint_streets(
    painter: QPainter, atlas: Atlas, streets: Ints, camera: Camera, shading: Shading | None
) -> None:
    lines = atlas.region.streets.lines
    classes = [
        (look, _width_px(look, camera), streets[atlas.road_class[streets] == index])
        for index, (_, look) in enumerate(style.ROADS)
        if camera.scale >= look.min_scale
    ]
    has_casings = camera.scale >= style.MIN_SCALE_FOR_CASING
    drawn = [(look, width, list(_paths(lines, chosen, camera))) for look, width, chosen in classes]
    for look, width, paths in drawn:
        if look.casing:
            for path in paths:
                painter.strokePath(path, round_pen(look.casing, width + 1.4 * (has_casings or width > 2)))
    for look, width, paths in drawn:
        if has_casings or width > 2 or not look.casing:
            for path in paths:
                painter.strokePath(path, round_pen(look.colour, width))
    if shading is None:
        return
    for _, width, chosen in classes:
        shaded_px = min(max(0.55 * width, min(1.25 * width, MIN_SHADED_PX)), MAX_SHADED_PX)
        for colour in set(shading.colour[chosen].tolist()) - {CLOSED}:
            for path in _paths(lines, chosen[shading.colour[chosen] == colour], camera):
                painter.strokePath(path, round_pen(COLOURS[colour], shaded_px))


def _veil_beyond(painter: QPainter, atlas: Atlas, camera: Camera) -> None:
    """Outside its bounds a map is incomplete, and must not look like empty land."""
    west, south, east, north = atlas.region.bounds
    corners = camera.to_screen([(west, north), (east, south)])
    view = QRectF(-1, -1, camera.width + 2, camera.height + 2)
    veil = QPainterPath()
    veil.addRect(view)
    veil.addRect(QRectF(QPointF(*corners[0]), QPointF(*corners[1])).intersected(view))
    painter.fillPath(veil, VEIL)


def _width_px(look: style.LineStyle, camera: Camera) -> float:
    scale = min(camera.scale, (camera.scale * FULL_WIDTH_SCALE) ** 0.5)
    return float(max(look.least_px, look.width_m * scale))


def _paths(lines: Polylines, chosen: Ints, camera: Camera) -> Iterator[QPainterPath]:
    for begin in range(0, len(chosen), LINES_AT_ONCE):
        yield _path(lines, chosen[begin : begin + LINES_AT_ONCE], camera)


def _path(lines: Polylines, chosen: Ints, camera: Camera) -> QPainterPath:
    taken = lines.take(chosen)
    return painter_path(camera.to_screen(taken.xy), taken.first)
