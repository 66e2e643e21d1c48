"""What stands on the map beside the loops: places, hazards, amenities, the way home."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from core.export.route_map import end_sign
from core.language import _
from core.numeric.arrays import Floats, offsets
from core.planning.asking.avoid import Avoid
from core.region.plane import Plane
from core.region.positions import Position, Track
from ui.map import loops, markers, style
from ui.map.camera import Camera
from ui.map.paths import painter_path, round_pen, square, use_font

AVOIDED = "#c62828"
HOME = "#1a73e8"
HOME_BAND = "#8042a5f5"
ASKED = "#fff3a8"
BAND_PX = 16  # wide enough to show on both sides of a route
CANDIDATE = "#7a4b1e"
RING_PX = 15
MOST_NAMED = 2
RECORDED = "#7b838d"


@dataclass(frozen=True)
class Marks:
    trace: loops.Trace | None = None  # of the chosen loop
    end: Position | None = None  # as asked for
    nearby_starts: Track = ()
    via: Track = ()
    avoid: tuple[Avoid, ...] = ()
    candidates: Track = ()
    reach: Track = ()  # the outline of all that is within the longest way home
    longest_way_home: Track = ()
    way_home: Track = ()  # from a point that the user asked about
    recorded_run: Track = ()
    left_out: tuple[Track, ...] = ()  # of the route before it was changed
    asked_street: Track = ()
    cursor: Floats | None = None  # in the plane
    pointed: Track = ()  # marked like the cursor
    shows_rests: bool = False
    in_miles: bool = False

    @property
    def key(self) -> list[str]:
        """What the lines on show mean."""
        named = [each.name for each in self.avoid if each.name]
        names = ", ".join(["…"] * (len(named) > MOST_NAMED) + named[-MOST_NAMED:])
        entries = (
            (self.reach, _("Blue dashes: how far the limit on the way home reaches")),
            (self.longest_way_home, _("Blue band: the longest way home")),
            (self.left_out, _("Grey dots: what the route took before")),
            (self.avoid, _("Red: avoided ({names})", names=names) if names else _("Red: avoided")),
        )
        return [words for line, words in entries if line] + (self.trace.key if self.trace else [])

    def stacks(self, camera: Camera) -> list[markers.Stack]:
        return self.trace.stacks(camera, with_benches=self.shows_rests) if self.trace else []

    def has_route_in(self, camera: Camera, frame: QRectF) -> bool:
        corners = camera.to_plane([(frame.left(), frame.bottom()), (frame.right(), frame.top())])
        return bool(self.trace and self.trace.line.intersects(shapely.box(*corners.ravel())))

    def words_at(self, camera: Camera, pixel: Floats) -> str:
        return markers.words_at(self.stacks(camera), pixel, miles=self.in_miles)

    def paint_under_routes(self, painter: QPainter, camera: Camera, plane: Plane) -> None:
        brush = _Brush(painter, camera, plane)
        brush.line(self.reach, HOME, 1.5, Qt.PenStyle.DashLine)
        for way in (self.longest_way_home, self.way_home):
            brush.line(way, HOME_BAND, BAND_PX)
        brush.line(self.asked_street, style.TEXT[style.is_dark()], BAND_PX + 3)
        brush.line(self.asked_street, ASKED, BAND_PX)
        for before in (self.recorded_run, *self.left_out):
            brush.line(before, RECORDED, 3.5, Qt.PenStyle.DotLine)
        brush.discs(self.candidates, "", CANDIDATE, 4)

    def paint(self, painter: QPainter, camera: Camera, plane: Plane, corners: Sequence[Position]) -> None:
        brush = _Brush(painter, camera, plane)
        for avoid in self.avoid:
            brush.shape(avoid.parts, AVOIDED, is_area=avoid.is_area)
        brush.discs([*self.way_home[:1], *self.longest_way_home[:1]], "", HOME, 5)
        for number, place in enumerate(self.via, 1):
            brush.discs([place], str(number), style.START, 10)
        markers.paint_stacks(painter, self.stacks(camera))
        if self.end:
            tip, asked = brush.pixels([self.trace.loop.points[-1] if self.trace else self.end, self.end])
            loops.paint_pin(painter, tip, asked, style.END, end_sign())
        for number, place in enumerate(self.nearby_starts, 1):
            tip = brush.pixels([place])[0]
            loops.paint_pin(painter, tip, tip, style.NEARBY, str(number))
        if corners:
            brush.shape((tuple(corners),), AVOIDED, is_area=len(corners) > 2)
            brush.discs(corners, "", AVOIDED, 5)
        for at in brush.pixels(self.pointed):
            brush.ring(at)
        if self.cursor is not None:
            brush.ring(camera.to_screen(self.cursor))


class _Brush:
    def __init__(self, painter: QPainter, camera: Camera, plane: Plane) -> None:
        self._painter, self._camera, self._plane = painter, camera, plane

    def pixels(self, positions: Sequence[Position]) -> Floats:
        return self._camera.to_screen(self._plane.project(np.reshape(positions, (-1, 2))[:, ::-1]))

    def line(
        self, track: Track, colour: str, width: float, dashes: Qt.PenStyle = Qt.PenStyle.SolidLine
    ) -> None:
        if len(track) > 1:
            pen = round_pen(colour, width)
            pen.setStyle(dashes)
            self._painter.strokePath(painter_path(self.pixels(track), offsets([len(track)])), pen)

    def ring(self, at: Floats) -> None:
        """It leaves a symbol on that spot in sight."""
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        for pen in (round_pen(style.PAPER, 7), round_pen(style.INK, 3.5)):
            self._painter.setPen(pen)
            self._painter.drawEllipse(square(at, RING_PX))

    def shape(self, parts: Sequence[Track], colour: str, *, is_area: bool) -> None:
        if is_area:
            parts = [(*ring, ring[0]) for ring in parts]
            path = painter_path(
                np.vstack([self.pixels(ring) for ring in parts]), offsets([len(ring) for ring in parts])
            )
            path.setFillRule(Qt.FillRule.OddEvenFill)
            self._painter.fillPath(path, QColor(f"#38{colour[1:]}"))
        for part in parts:
            self.line(part, colour, 2 if is_area else 4)
            self.discs(part if len(part) == 1 else (), "×", colour, 8)

    def discs(self, positions: Sequence[Position], text: str, colour: str, radius: float) -> None:
        if positions:
            for at in self.pixels(list(dict.fromkeys(positions))):
                self.disc(at, text, colour, radius)

    def disc(self, at: Floats, text: str, colour: str, radius: float) -> None:
        painter, frame = self._painter, square(at, radius)
        painter.setPen(round_pen(style.PAPER, 1.5))
        painter.setBrush(QColor(colour))
        painter.drawEllipse(frame)
        use_font(painter, round(1.3 * radius), bold=True)
        painter.drawText(frame, Qt.AlignmentFlag.AlignCenter, text)
