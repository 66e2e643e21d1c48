"""What stands on the chosen route: arrows, distances, an outing's stops, and where it turns or repeats."""

import math

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from core.numeric.arrays import Floats, norms
from core.planning.describing.wording import capital
from core.region.polylines import along, interpolate
from ui.map import style
from ui.map.camera import Camera
from ui.map.loops import PIN_HEIGHT_PX, Trace
from ui.map.paths import round_pen, spaced, square, use_font
from ui.map.tags import lay_out_tags, paint_tags

ARROW_SPACING_PX = 85
ARROWS_APART_PX = 16
ARROW_PHASE = 0.25  # so that those of a way back fall between those of the way out
ARROW = QPolygonF([QPointF(8, 0), QPointF(-6, 7), QPointF(-3, 0), QPointF(-6, -7)])
MARK_STEPS = (1, 2, 5, 10)
MARK_SPACING_PX = 80
MARK_RADIUS_PX = 10
PLACE_RADIUS_PX = 8
CLEAR_PX = 5.5  # of the route's middle, which words keep
NUDGE_PX = 4
MOST_NUDGES = 12


def paint_marks(
    painter: QPainter, camera: Camera, trace: Trace, view: QRectF, is_dark: bool
) -> shapely.Geometry:
    """None covers another. Returns the pixels that they and the route take up."""
    colour, line = trace.colour[is_dark], camera.to_screen(trace.drawn_xy(camera))
    places = trace.route_map.places
    fixed = camera.to_screen(trace.project([each.position for each in places]))
    symbols = [stack.pixel for stack in trace.stacks(camera)]
    pins = line[[0, -1]] - (0, PIN_HEIGHT_PX)
    stops = _stop_pixels(camera, trace, np.vstack([line[:1], pins, *symbols]))
    taken = np.vstack([fixed, stops, pins, *symbols])
    numbers, discs = _distance_marks(camera, trace, taken)
    _paint_arrows(painter, camera, line, np.vstack([taken, discs]), colour)

    covered = _covered(camera, line, np.vstack([taken, discs]))
    turns = [
        (capital(each.words), at)
        for each, at in zip(places, fixed, strict=True)
        if each.kind in ("turn round", "lap")
    ]
    named = [(f"{index + 1}. {visit.name}", stops[index]) for index, visit in enumerate(trace.loop.visits)]
    tags = lay_out_tags(painter, turns + named, covered, view)
    _paint_ways_to_stops(painter, camera, trace, stops, colour)
    paint_tags(painter, tags, trace.colour.light)
    for number, at in zip(numbers, discs, strict=True):
        _paint_disc(painter, at, number, style.PAPER, trace.colour.light)
    for count, at in enumerate(stops, 1):
        _paint_disc(painter, at, str(count), colour, style.PAPER)
    for _words, at in turns:
        _paint_disc(painter, at, "", style.END, style.PAPER, PLACE_RADIUS_PX)
        painter.drawEllipse(square(at, 2))
    return shapely.union_all([covered, *(tag.outline for tag in tags)])


def _covered(camera: Camera, line: Floats, discs: Floats) -> shapely.Geometry:
    route = shapely.clip_by_rect(shapely.LineString(line), 0, 0, camera.width, camera.height).simplify(1)
    around = shapely.buffer(shapely.points(discs[_on_screen(discs, camera)]), MARK_RADIUS_PX + 1, quad_segs=2)
    return shapely.union_all([route.buffer(CLEAR_PX, 2), *np.asarray(around)])


def _stop_pixels(camera: Camera, trace: Trace, taken: Floats) -> Floats:
    """Where the route is left for each. One without room there slides along the route."""
    steps = np.arange(2 * MOST_NUDGES + 1)
    nudges_m = NUDGE_PX / camera.scale * ((steps + 1) // 2) * (-1) ** (steps + 1)
    others = len(taken)
    for visit in trace.loop.visits:
        shares = np.clip((visit.distance_m + nudges_m) / trace.loop.length_m, 0, 1)
        options = camera.to_screen(interpolate(trace.xy, shares * trace.line.length))
        room = np.min([norms(options - each) for each in taken], axis=0)
        taken = np.vstack([taken, options[np.argmax(np.minimum(room, 2 * MARK_RADIUS_PX))]])
    return taken[others:]


def _paint_ways_to_stops(painter: QPainter, camera: Camera, trace: Trace, stops: Floats, colour: str) -> None:
    """Dots lead from the route to a stop that lies off it."""
    places = camera.to_screen(trace.project([visit.position for visit in trace.loop.visits]))
    dots = round_pen(colour, 2)
    dots.setStyle(Qt.PenStyle.DotLine)
    for at, place in zip(stops, places, strict=True):
        if math.dist(at, place) > MARK_RADIUS_PX + 4:
            for pen in (round_pen(style.PAPER, 4), dots):
                painter.setPen(pen)
                painter.drawLine(QLineF(*at, *place))
            _paint_disc(painter, place, "", colour, style.PAPER, 4)


def _paint_disc(
    painter: QPainter, at: Floats, text: str, fill: str, ink: str, radius: float = MARK_RADIUS_PX
) -> None:
    use_font(painter, 11, bold=True)
    painter.setPen(round_pen(ink, 2))
    painter.setBrush(QColor(fill))
    painter.drawEllipse(square(at, radius))
    painter.drawText(square(at, radius), Qt.AlignmentFlag.AlignCenter, text)


def _distance_marks(camera: Camera, trace: Trace, taken: Floats) -> tuple[list[str], Floats]:
    """An outing has none, since its numbers are its stops."""
    marks = [] if trace.loop.visits else trace.route_map.distance_marks(miles=trace.miles)
    if not marks:
        return [], np.zeros((0, 2))
    step_px = marks[0][1].distance_m / trace.loop.length_m * trace.line.length * camera.scale
    every = next((count for count in MARK_STEPS if count * step_px >= MARK_SPACING_PX), MARK_STEPS[-1])
    marks = marks[every - 1 :: every]
    discs = camera.to_screen(trace.project([point.position for _text, point in marks]))
    kept = spaced(discs, 2 * MARK_RADIUS_PX, taken)
    return [marks[index][0] for index in kept], discs[kept]


def _paint_arrows(painter: QPainter, camera: Camera, points: Floats, taken: Floats, colour: str) -> None:
    total_px = along(points)[-1]
    count = max(round(total_px / ARROW_SPACING_PX), 2)
    at = (np.arange(count) + ARROW_PHASE) * total_px / count
    at = at[_on_screen(interpolate(points, at), camera)]
    tips, ahead = interpolate(points, at), interpolate(points, at + 4) - interpolate(points, at - 4)
    painter.setPen(round_pen(style.PAPER, 1.3))
    painter.setBrush(QColor(colour))
    for index in spaced(tips, ARROWS_APART_PX, taken):
        painter.save()
        painter.translate(*tips[index])
        painter.rotate(math.degrees(math.atan2(ahead[index][1], ahead[index][0])))
        painter.drawPolygon(ARROW)
        painter.restore()


def _on_screen(points: Floats, camera: Camera) -> list[int]:
    inside = (np.abs(points - camera.middle) < camera.middle + MARK_RADIUS_PX).all(axis=1)
    return np.flatnonzero(inside).tolist()
