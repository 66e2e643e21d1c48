"""Painting the routes, and the pins at their ends."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from core.export import captions, symbols
from core.export.markers import Marker, amenity_markers, hazard_markers
from core.export.route_map import RouteMap
from core.numeric.arrays import Floats, offsets
from core.planning.describing.loop import Loop
from core.planning.describing.wording import capital
from core.region.plane import Plane
from core.region.polylines import interpolate
from core.region.positions import Position, Track
from ui.map import style
from ui.map.camera import Camera
from ui.map.markers import STACK_PX, Stack, stacked_on_map
from ui.map.paths import painter_path, round_pen, square, use_font
from ui.map.symbols import SYMBOL_PX

POINTS_AT_ONCE = 20
TOLERANCE_PX = 0.5
LINE_PX = 5.5
OTHER_LINE_PX = 3.5
CASING_PX = 3.0
SIDEWAYS_PX = 4.5
STRETCH_PX = 2.5  # within the line, whose own colour must stay in sight
NEW_PX = 24
LEAST_FOR_SYMBOLS_PX = 90  # of a route's size
PIN_HEIGHT_PX = 24
PIN_RADIUS_PX = 11


@dataclass(frozen=True, eq=False)
class Trace:
    """A route in the plane. What only painting needs is worked out then, off the window's thread."""

    loop: Loop
    plane: Plane
    miles: bool = False
    new_lines: tuple[Track, ...] = ()  # what a week adds to the week before
    colour: style.Colour = style.CHOSEN_LOOP  # while it is the chosen one

    @cached_property
    def xy(self) -> Floats:
        """Of all laps."""
        return self.project(self.loop.points)

    @cached_property
    def route_map(self) -> RouteMap:
        return RouteMap(self.loop)

    @cached_property
    def line(self) -> shapely.LineString:
        return shapely.LineString(self.xy)

    @cached_property
    def markers(self) -> list[Marker]:
        return hazard_markers(self.loop, miles=self.miles) + amenity_markers(self.loop, with_benches=True)

    @cached_property
    def key(self) -> list[str]:
        """What its lines mean."""
        two_lines = [str(captions.TWO_LINES)] * self.route_map.goes_out_and_back
        return [capital(each) for each in captions.line_legend(self.new_lines, self.markers) + two_lines]

    def stacks(self, camera: Camera, *, with_benches: bool = False) -> list[Stack]:
        """There are none where the whole route is hardly larger than a symbol."""
        if np.ptp(self.xy, axis=0).max() * camera.scale < LEAST_FOR_SYMBOLS_PX:
            return []
        markers = [each for each in self.markers if with_benches or each.kind != "bench"]
        pixels = camera.to_screen(self.project([each.position for each in markers]))
        for tip in camera.to_screen(self.xy[[0, -1]]):
            pixels = _beside_pin(pixels, tip)
        return stacked_on_map(markers, pixels, camera.scale)

    def project(self, positions: Sequence[Position]) -> Floats:
        return self.plane.project(np.reshape(positions, (-1, 2))[:, ::-1])

    def drawn_xy(self, camera: Camera) -> Floats:
        """A lap once, and the two directions of a street side by side."""
        return self.route_map.side_by_side(self.project(self.route_map.points), SIDEWAYS_PX / camera.scale)

    def xy_at(self, distance_m: float) -> Floats:
        return np.asarray(
            interpolate(self.xy, np.array([distance_m / self.loop.length_m * self.line.length]))[0]
        )

    def distance_m(self, xy: Floats) -> float:
        """At which the route first passes the point. On a way out and back, its left side is the way back."""
        loop = self.loop
        at = float(self.line.project(shapely.Point(xy), normalized=True) * loop.length_m)
        if at > loop.length_m - loop.stem_m:
            return loop.length_m - at
        if at > loop.stem_m + loop.lap_m:
            at = loop.stem_m + (at - loop.stem_m) % loop.lap_m
        if loop.shape != "out-and-back":
            return at
        at = min(at, loop.lap_m - at)
        ahead, aside = self.xy_at(at + 1) - self.xy_at(at - 1), xy - self.xy_at(at)
        return loop.lap_m - at if ahead[0] * aside[1] > ahead[1] * aside[0] else at

    def distance_px(self, camera: Camera, pixel: Floats) -> float:
        return self.line.distance(shapely.Point(camera.to_plane(pixel))) * camera.scale


def _beside_pin(pixels: Floats, tip: Floats) -> Floats:
    """A symbol that the pin would cover steps out by the shortest way."""
    reach = PIN_RADIUS_PX + SYMBOL_PX / 2
    low, high = tip - (reach + STACK_PX, reach + PIN_HEIGHT_PX), tip + np.array([reach, SYMBOL_PX / 2 + 1])
    depths = np.hstack([pixels - low, high - pixels])
    ways_out = np.array([(-1, 0), (0, -1), (1, 0), (0, 1)])[depths.argmin(axis=1)]
    return np.asarray(pixels + ways_out * depths.min(axis=1, keepdims=True).clip(0))


def paint_line(painter: QPainter, camera: Camera, trace: Trace, *, is_dark: bool, chosen: bool) -> None:
    line = shapely.LineString(camera.to_screen(trace.drawn_xy(camera)))
    points = shapely.get_coordinates(line.simplify(TOLERANCE_PX, preserve_topology=False))
    pieces = [
        points[begin : begin + POINTS_AT_ONCE + 1] for begin in range(0, len(points) - 1, POINTS_AT_ONCE)
    ]
    size = np.array([camera.width, camera.height])
    paths = [
        painter_path(piece, np.array([0, len(piece)]))
        for piece in pieces
        if (piece.max(axis=0) > -LINE_PX).all() and (piece.min(axis=0) < size + LINE_PX).all()
    ]
    colour, width = (trace.colour, LINE_PX) if chosen else (style.OTHER_LOOP, OTHER_LINE_PX)
    _stroke_all(painter, camera, trace, trace.new_lines, round_pen(f"#90{symbols.NEW[1:]}", NEW_PX))
    casing = style.PAPER if chosen else style.OTHER_CASING[is_dark]
    for pen in (round_pen(casing, width + CASING_PX), round_pen(colour[is_dark], width)):
        for path in paths:
            painter.strokePath(path, pen)
    if chosen:
        dashes = round_pen(symbols.HAZARD, STRETCH_PX)
        dashes.setCapStyle(Qt.PenCapStyle.FlatCap)
        dashes.setDashPattern([2, 1.2])
        _stroke_all(painter, camera, trace, [each.line for each in trace.markers if each.line], dashes)


def _stroke_all(painter: QPainter, camera: Camera, trace: Trace, lines: Sequence[Track], pen: QPen) -> None:
    if lines:
        pixels = camera.to_screen(trace.project([point for line in lines for point in line]))
        painter.strokePath(painter_path(pixels, offsets([len(line) for line in lines])), pen)


def paint_pin(
    painter: QPainter, tip: Floats, asked: Floats, colour: str = style.START, sign: str = ""
) -> None:
    """Where a route begins or ends, tied to the point that was asked for."""
    if math.dist(tip, asked) > 3:
        tether = round_pen(colour, 2)
        tether.setStyle(Qt.PenStyle.DotLine)
        for pen in (round_pen(style.PAPER, 4), tether):
            painter.setPen(pen)
            painter.drawLine(QPointF(*asked), QPointF(*tip))
        painter.setPen(round_pen(colour, 2.5))
        painter.setBrush(QColor(style.PAPER))
        painter.drawEllipse(square(asked, 5))
    head = tip - (0, PIN_HEIGHT_PX)
    pin = QPainterPath(QPointF(*tip))
    pin.arcTo(square(head, PIN_RADIUS_PX), -28, 236)
    pin.closeSubpath()
    painter.setPen(round_pen(style.PAPER, 2))
    painter.setBrush(QColor(colour))
    painter.drawPath(pin)
    if sign:
        use_font(painter, 13, bold=True)
        painter.drawText(square(head, PIN_RADIUS_PX), Qt.AlignmentFlag.AlignCenter, sign)
    else:
        painter.setBrush(QColor(style.PAPER))
        painter.drawEllipse(square(head, 3))


def is_on_pin(pixel: Floats, tip: Floats) -> bool:
    across, down = pixel - tip
    return bool(abs(across) <= PIN_RADIUS_PX + 3 and -PIN_HEIGHT_PX - PIN_RADIUS_PX - 3 <= down <= 5)
