"""The chosen loop from start to end, under the map and linked to it: heights, effort, air and surfaces."""

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

import core
from core.export.drawing import height_axis
from core.export.route_profile import RouteProfile
from core.language import _
from core.numeric.arrays import Floats, offsets
from core.numeric.units import format_height
from core.planning.describing.feature_wording import PAVINGS
from ui import pollution_band, surface_strip
from ui.map import markers
from ui.map.paths import painter_path, round_pen, use_font
from ui.panel.widgets import show_tip
from ui.theme import effort_colour, line_colour

LEFT_PX, RIGHT_PX, EFFORT_AXIS_PX = 58, 14, 62
HEADING_PX, SYMBOLS_PX, PLOT_PX, STRIP_PX, LEGEND_PX = 22, 20, 64, 10, 22
GAP_PX = 3
POLLUTION_PX = 34
SMALL_TEXT_PX = 11
KEY_SHARE = 0.02
KEYS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
JUMP_KEYS = {Qt.Key.Key_PageUp: -1, Qt.Key.Key_PageDown: 1}
Align = Qt.AlignmentFlag


class ProfileChart(QWidget):
    hovered = Signal(object)  # a distance along the loop, or None

    def __init__(self) -> None:
        super().__init__()
        self.cursor_m: float | None = None
        self.profile: RouteProfile | None = None
        self._region_has_heights = self._loop_has_lines = self._loop_has_pollution = False
        self._fit_height()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName(_("Profile of heights and surfaces"))

    def show_heights(self, are_known: bool) -> None:
        """The room for them is kept between two plans, so that the map does not jump."""
        self._region_has_heights = are_known
        self._fit_height()

    def show_loop(self, plan: core.Plan | None, loop: core.Loop | None) -> None:
        self.profile, self.cursor_m = RouteProfile(plan, loop) if plan and loop else None, None
        if self.profile:
            self._loop_has_lines = self.profile.has_heights or self.profile.has_effort
            self._loop_has_pollution = self.profile.has_pollution
        self.setAccessibleDescription(self.profile.description if self.profile else "")
        self._fit_height()
        self.update()

    def show_cursor(self, distance_m: float | None) -> None:
        self.cursor_m = distance_m
        self.update()

    @property
    def parts(self) -> list[tuple[float, str]]:
        return self.profile.parts if self.profile else []

    @property
    def reading(self) -> str:
        return self.profile.reading(self.cursor_m) if self.profile and self.cursor_m is not None else ""

    @property
    def stacks(self) -> list[markers.Stack]:
        passes = self.profile.passes if self.profile else []
        x = self._x(np.array([each.distances_m[0] for each in passes]))
        pixels = np.column_stack([x, np.full(len(x), HEADING_PX + SYMBOLS_PX / 2)])
        return markers.stacked(passes, pixels, apart_px=0)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base() if self.profile else self.palette().window())
            if not (profile := self.profile):
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_heading(painter, profile)
            use_font(painter, SMALL_TEXT_PX)
            if profile.has_heights:
                self._paint_heights(painter, profile)
            if profile.has_effort:
                self._paint_effort(painter, profile)
            if profile.has_pollution:
                pollution_band.paint(painter, self._pollution, profile, self.palette())
            self._paint_parts(painter, profile)
            self._paint_surfaces(painter, profile)
            if self.cursor_m is not None:
                x = float(self._x(np.array(self.cursor_m)))
                painter.setPen(round_pen(self._ink.name(), 1.5))
                painter.drawLine(QLineF(x, HEADING_PX, x, self._strip.bottom() + 2))
            markers.paint_stacks(painter, self.stacks)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self.profile:
            pixel = np.array([event.x(), event.y()], float)
            return show_tip(self, event, markers.words_at(self.stacks, pixel, miles=self.profile.miles))
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at((event.position().x() - self._frame.left()) / self._frame.width())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.profile and (direction := KEYS.get(Qt.Key(event.key()))):
            self._point_at((self.cursor_m or 0) / self.profile.length_m + KEY_SHARE * direction)
        elif self.profile and (direction := JUMP_KEYS.get(Qt.Key(event.key()))):
            self.hovered.emit(self.profile.next_pass_m(self.cursor_m, direction))
        else:
            super().keyPressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)

    @property
    def _ink(self) -> QColor:
        return self.palette().text().color()

    @property
    def _frame(self) -> QRectF:
        """Of the plot, which has no height where there is nothing to plot."""
        right = EFFORT_AXIS_PX if self.profile and self.profile.has_effort else RIGHT_PX
        height = PLOT_PX if self._region_has_heights or self._loop_has_lines else 0
        return QRectF(LEFT_PX, HEADING_PX + SYMBOLS_PX, self.width() - LEFT_PX - right, height)

    @property
    def _pollution(self) -> QRectF:
        gap, height = (GAP_PX, POLLUTION_PX) if self._loop_has_pollution else (0, 0)
        return QRectF(LEFT_PX, self._frame.bottom() + gap, self._frame.width(), height)

    @property
    def _strip(self) -> QRectF:
        return QRectF(LEFT_PX, self._pollution.bottom() + GAP_PX, self._frame.width(), STRIP_PX)

    def _fit_height(self) -> None:
        self.setFixedHeight(round(self._strip.bottom()) + LEGEND_PX)

    def _x(self, distance_m: Floats) -> Floats:
        return LEFT_PX + distance_m / (self.profile.length_m if self.profile else 1) * self._frame.width()

    def _runs(self, line: Floats, low: float, high: float) -> list[Floats]:
        """In pixels, split where the values become known or unknown."""
        y = self._frame.bottom() - (line[:, 1] - low) / (high - low) * self._frame.height()
        return np.split(np.column_stack([self._x(line[:, 0]), y]), np.flatnonzero(np.diff(np.isnan(y))) + 1)

    def _paint_heading(self, painter: QPainter, profile: RouteProfile) -> None:
        """A reading takes the whole line, and says itself that its effort is estimated."""
        room, metrics = (
            QRectF(LEFT_PX, 2, self.width() - LEFT_PX - RIGHT_PX, HEADING_PX - 2),
            painter.fontMetrics(),
        )
        if profile.has_effort and not self.reading:
            painter.setPen(self._effort_pen)
            painter.drawText(room, Align.AlignRight | Align.AlignVCenter, label := _("Effort (estimate)"))
            room.setRight(room.right() - metrics.horizontalAdvance(label) - 34)
            painter.drawLine(
                QLineF(room.right() + 12, room.center().y(), room.right() + 30, room.center().y())
            )
        words = metrics.elidedText(
            self.reading or profile.title, Qt.TextElideMode.ElideRight, int(room.width())
        )
        painter.setPen(self._ink)
        painter.drawText(room, Align.AlignVCenter, words)

    def _paint_heights(self, painter: QPainter, profile: RouteProfile) -> None:
        frame, (low, high) = self._frame, height_axis(profile.heights[:, 1])
        for level, y in ((low, frame.bottom() - 5), (high, frame.top())):
            painter.setPen(self._ink)
            label = format_height(level, miles=profile.miles)
            painter.drawText(QRectF(0, y - 8, LEFT_PX - 6, 16), Align.AlignRight | Align.AlignVCenter, label)
        painter.setPen(self.palette().mid().color())
        painter.drawLine(QLineF(frame.topLeft(), frame.topRight()))
        colour = line_colour(self.palette())
        for run in self._runs(profile.heights, low, high):
            if np.isnan(run[0, 1]):
                gap = QRectF(run[0, 0], frame.top(), max(run[-1, 0] - run[0, 0], 2), frame.height())
                painter.fillRect(gap, QBrush(self._ink, Qt.BrushStyle.BDiagPattern))
                continue
            closed = np.vstack([(run[0, 0], frame.bottom()), run, (run[-1, 0], frame.bottom())])
            painter.fillPath(painter_path(closed, offsets([len(closed)])), QColor(f"#40{colour[1:]}"))
            painter.strokePath(painter_path(run, offsets([len(run)])), round_pen(colour, 1.8))

    def _paint_effort(self, painter: QPainter, profile: RouteProfile) -> None:
        frame, top = self._frame, profile.most_met
        painter.setPen(self._effort_pen)
        for level in (0, profile.limit_met or top):
            y = frame.bottom() - max(level / top * frame.height(), 5)
            label = QRectF(frame.right() + 6, y - 8, EFFORT_AXIS_PX, 16)
            painter.drawText(label, Align.AlignVCenter, _("{met} METs", met=level))
        for run in self._runs(profile.effort[:, :2], 0, top):
            if not np.isnan(run[0, 1]):
                painter.strokePath(painter_path(run, offsets([len(run)])), self._effort_pen)
        if profile.limit_met:
            y = frame.bottom() - profile.limit_met / top * frame.height()
            painter.setPen(QPen(self._effort_pen.color(), 1, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(frame.left(), y, frame.right(), y))

    @property
    def _effort_pen(self) -> QPen:
        return round_pen(effort_colour(self.palette()), 1.3)

    def _paint_surfaces(self, painter: QPainter, profile: RouteProfile) -> None:
        strip, words = self._strip, profile.pavings
        row = QRectF(LEFT_PX, strip.bottom() + 1, self.width() - LEFT_PX - RIGHT_PX, LEGEND_PX - 1)
        if surface_strip.legend_width(painter, words) > row.width():
            words = {paving: str(PAVINGS[paving]) for paving in words}
            row.setLeft(min(LEFT_PX, max(row.right() - surface_strip.legend_width(painter, words), 4)))
        painter.setPen(self._ink)
        if words:
            surface_strip.paint_strip(painter, strip, profile.loop.surfaces, profile.length_m)
            surface_strip.paint_legend(painter, row, words)

    def _paint_parts(self, painter: QPainter, profile: RouteProfile) -> None:
        frame = self._frame
        edges = self._x(np.array([*(begin for begin, _name in self.parts), profile.length_m]))
        painter.setPen(QPen(self._ink, 1, Qt.PenStyle.DotLine))
        for (begin, name), left, right in zip(self.parts, edges, edges[1:], strict=False):
            if begin:
                painter.drawLine(QLineF(left, HEADING_PX, left, self._strip.top()))
            if frame.height() and painter.fontMetrics().horizontalAdvance(name) < right - left - 4:
                painter.drawText(QRectF(left, frame.top(), right - left, 16), Align.AlignCenter, name)

    def _point_at(self, share: float) -> None:
        if self.profile:
            self.hovered.emit(min(max(share, 0), 1) * self.profile.length_m)
