"""The map with its start and loops."""

import dataclasses
import functools
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)

from core.export.route_map import new_lines
from core.language import _, phrase
from core.numeric.arrays import Floats
from core.planning.describing.loop import Plan
from core.region.credit import shown_credit
from core.region.positions import Position
from ui.map import decorations, loops, style
from ui.map.atlas import Atlas
from ui.map.backdrop import Backdrop
from ui.map.camera import Camera
from ui.map.marks import Marks
from ui.map.navigation import Navigable, pixel
from ui.map.overlay import Overlay, Sheet
from ui.map.priority import window_is_painting
from ui.map.shading import Shading
from ui.map.tool import Tool
from ui.map.web_tiles import WebTiles
from ui.map.zoom_buttons import add_zoom_buttons
from ui.panel.widgets import show_tip
from ui.route_sketch import Sketch

RENDER_EVERY_MS = 90  # while the view keeps changing
FIT_MARGIN_PX = 60
SMALLEST_SHARE_OF_VIEW = 0.55
SMALLEST_BESIDE_DOOR = 0.2  # of the route's size alone; a door further off is left outside the view
PICK_PX = 6
GRAB_PX = 9
HOVER_PX = 12
CLOSING_PX = 10
TOWN_SCALE = 0.12
KEYBOARD_HINT = phrase("Arrow keys move the map, + and − zoom, Enter starts at the cross")


class MapView(Navigable):
    start_chosen = Signal(object)  # latitude and longitude
    start_dragged = Signal(object)
    street_asked = Signal(object)
    nearby_chosen = Signal(object)
    loop_chosen = Signal(int)
    loop_hovered = Signal(object)  # the distance along the chosen loop, or None
    menu_wanted = Signal(object, QPoint)  # a position, and where on the screen

    def __init__(self) -> None:
        super().__init__()
        self.atlas: Atlas | None = None
        self.backdrop = Backdrop(self)
        self.web_tiles = WebTiles(self)
        self.marks = Marks()
        self.sketch = Sketch()
        self.offers_pull = False
        self.tool: Tool | None = None
        self.traces: list[loops.Trace] = []
        self.chosen = 0
        self.loop_colour = style.CHOSEN_LOOP
        self.shows_legend = True
        self.guards_route = False  # whether a click on the route leaves the start where it is
        self.overlay = Overlay(self)
        self.overlay.changed.connect(self.update)
        self._is_covered = False  # by online tiles, which have names of their own
        self._hint = ""
        self._pin: Floats | None = None
        self._asked = np.zeros(2)
        self._pin_grip: Floats | None = None
        self._pin_moved = False
        self._uses_keyboard = False
        self._render_timer = QTimer(self, singleShot=True, interval=RENDER_EVERY_MS)
        self._render_timer.timeout.connect(self._render)
        self.goal_changed.connect(self.render_soon)
        self.clicked.connect(self._pick)
        self.backdrop.changed.connect(self.update)
        self.web_tiles.changed.connect(self.update)
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(280, 160)
        self.setAccessibleName(_("Map"))
        self.setAccessibleDescription(str(KEYBOARD_HINT))
        add_zoom_buttons(self)

    @property
    def is_drawn(self) -> bool:
        self._prepare_overlay()
        is_busy = self._render_timer.isActive() or self.backdrop.is_busy or self.overlay.is_busy
        return self.camera == self.goal and not is_busy

    @property
    def key(self) -> list[str]:
        return self.marks.key + [_("Green band: kept in every new route")] * bool(self.sketch.kept)

    def close_workers(self) -> None:
        for worker in (self.backdrop, self.overlay, self.web_tiles):
            worker.close()

    def show_region(self, atlas: Atlas, centre: Position | None) -> None:
        self.atlas, self.limits, self.traces, self._pin = atlas, atlas.region.bounds, [], None
        self.backdrop.set_atlas(atlas)
        self.overlay.clear()
        self.marks = Marks(in_miles=self.marks.in_miles)
        # Quantiles, because a few long ways may reach far out of an extract.
        low, high = np.quantile(atlas.region.streets.lines.xy, (0.01, 0.99), axis=0)
        camera = self.goal.fitted((*low, *high), FIT_MARGIN_PX / 2)
        if centre:
            camera = dataclasses.replace(camera.centred_on(self.in_plane(centre)), scale=TOWN_SCALE)
        self.look(camera)

    def show_shading(self, shading: Shading | None) -> None:
        old = self.backdrop.shading
        if shading and old and shading.scale == old.scale and np.array_equal(shading.colour, old.colour):
            return
        self.backdrop.shading = shading
        self.render_soon()
        self.update()

    def show_hint(self, text: str) -> None:
        self._hint = text
        self.update()

    def show_marks(self, **changes: Any) -> None:  # noqa: ANN401
        self.marks = dataclasses.replace(self.marks, **changes)
        self.update()

    def show_sketch(self, sketch: Sketch) -> None:
        self.sketch = sketch
        self.update()

    def aim(self, xy: Floats | None = None) -> None:
        """Show the cross and take the keys, with the cross on a point if one is given."""
        self.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self._uses_keyboard = True
        if xy is not None:
            self._steer(self.goal.centred_on(xy), glide=True)

    def can_grab_at(self, at: Floats) -> bool:
        is_taken = self.tool or self._is_on_pin(at) or self._nearby_start_at(at)
        return self.offers_pull and not is_taken and self._is_on_route(at)

    def use_tool(self, tool: Tool | None) -> None:
        self.tool = tool
        self.update()

    def show_start(self, position: Position | None) -> None:
        if position is None:
            self._pin = None
            self.update()
            return
        self._pin = self._asked = self.in_plane(position)
        if (np.abs(self.goal.to_screen(self._pin) - self.goal.middle) > self.goal.middle).any():
            self.look(self.goal.centred_on(self._pin), glide=True)
        self.update()

    def show_plan(self, plan: Plan | None, chosen: int = 0) -> None:
        self.traces, self.chosen = [], chosen
        if plan and self.atlas:
            plane, miles = self.atlas.region.plane, plan.request.in_miles
            self.traces = [
                loops.Trace(loop, plane, miles, new_lines(plan), self.loop_colour) for loop in plan.loops
            ]
            if self._pin_grip is None:
                self._pin, self._asked = self.in_plane(plan.start), self.in_plane(plan.request.start)
        self._prepare_overlay()
        self.show_marks(trace=self.traces[chosen] if self.traces else None, cursor=None)

    def frame_loop(self, *, only_if_needed: bool = False, with_nearby: bool = False) -> None:
        """With the places that were asked for as its start and its end."""
        nearby = self.marks.nearby_starts * (with_nearby or not self.traces)
        if not (self.traces or nearby) or self._pin_grip is not None:
            return
        places = [self.in_plane(each) for each in (*nearby, self.marks.end) if each]
        route = np.vstack([*places, self.traces[self.chosen].xy] if self.traces else places)
        xy = np.vstack([self._asked, route])
        fitted, alone = self._fitted(xy), self._fitted(route)
        if self.traces and fitted.scale < SMALLEST_BESIDE_DOOR * alone.scale:
            xy, fitted = route, alone
        least = min(SMALLEST_SHARE_OF_VIEW * alone.scale, 0.95 * fitted.scale)
        is_fine = not self._hides(self.goal, xy) and self.goal.scale > least
        if not (only_if_needed and is_fine):
            self.look(fitted, glide=True)

    def in_plane(self, position: Position) -> Floats:
        assert self.atlas
        return self.atlas.region.plane.project(position[::-1])

    def position_at(self, at: Floats) -> Position:
        assert self.atlas
        lon, lat = self.atlas.region.plane.unproject(self.camera.to_plane(at)).tolist()
        return lat, lon

    def paintEvent(self, event: QPaintEvent) -> None:
        camera, ratio = self.camera, self.devicePixelRatioF()
        with window_is_painting, QPainter(self) as painter:
            self.backdrop.paint_tiles(painter, camera, ratio)
            self._is_covered = bool(
                self.atlas and self.web_tiles.paint(painter, camera, self.atlas.region.plane)
            )
            self._prepare_overlay()
            if self.atlas:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self.marks.paint_under_routes(painter, camera, self.atlas.region.plane)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.sketch.paint_under_routes(painter, camera)
            self.overlay.paint(painter, camera, ratio)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            is_aiming = self._uses_keyboard and self.hasFocus()
            hint = self.tool.hint if self.tool else str(KEYBOARD_HINT) if is_aiming else self._hint
            self._paint_plates(painter, with_key=not hint)  # they have the same place
            if self.atlas:
                self.marks.paint(
                    painter, camera, self.atlas.region.plane, self.tool.corners if self.tool else ()
                )
            self.sketch.paint(painter, camera)
            if self._pin is not None:
                loops.paint_pin(painter, camera.to_screen(self._pin), camera.to_screen(self._asked))
            if is_aiming:
                decorations.paint_crosshair(painter, camera)
            if hint:
                decorations.paint_hint(painter, camera, hint)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self.render_soon()
        if isinstance(event, QHelpEvent):
            return show_tip(self, event, self.marks.words_at(self.camera, pixel(event.pos().toPointF())))
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._uses_keyboard = False
        at = pixel(event.position())
        if (
            event.button() == Qt.MouseButton.LeftButton
            and not self.tool
            and self._pin is not None
            and self._is_on_pin(at)
        ):
            self._pin_grip, self._pin_moved = self.camera.to_screen(self._pin) - at, False
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = pixel(event.position())
        if self._pin_grip is not None:
            self._pin = self._asked = self.camera.to_plane(at + self._pin_grip)
            self._pin_moved = True
            self.start_dragged.emit(self.position_at(at + self._pin_grip))
            self.update()
        elif event.buttons():
            super().mouseMoveEvent(event)
        elif self.tool:
            self.setCursor(Qt.CursorShape.CrossCursor)
        elif self._is_on_pin(at):
            self.setCursor(Qt.CursorShape.OpenHandCursor)
        elif self._nearby_start_at(at) or self._other_loop_at(at) is not None:
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self.setCursor(
                Qt.CursorShape.OpenHandCursor if self.can_grab_at(at) else Qt.CursorShape.ArrowCursor
            )
            trace = self.traces[self.chosen] if self.traces else None
            is_on_loop = trace and trace.distance_px(self.camera, at) <= HOVER_PX
            self.loop_hovered.emit(
                trace.distance_m(self.camera.to_plane(at)) if trace and is_on_loop else None
            )

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.tool and self.tool.corners:
            self.tool.finish()
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.atlas:
            by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
            point = self.rect().center() if by_key else event.pos()
            self.menu_wanted.emit(self.position_at(pixel(point.toPointF())), self.mapToGlobal(point))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pin_grip is None:
            super().mouseReleaseEvent(event)
            return
        self._pin_grip = None
        if self._pin_moved:
            self._choose_start(self._asked)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.look(self.goal)
            self._pick(self.camera.middle, among_loops=False)
        else:
            super().keyPressEvent(event)
        self._uses_keyboard |= event.isAccepted()
        self.update()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._uses_keyboard = event.reason() in (
            Qt.FocusReason.TabFocusReason,
            Qt.FocusReason.BacktabFocusReason,
            Qt.FocusReason.ShortcutFocusReason,
        )
        super().focusInEvent(event)

    def _prepare_overlay(self) -> None:
        labels = () if self._is_covered else self.backdrop.labels
        self.overlay.prepare(Sheet(self.traces, self.chosen, labels, self.goal, self.devicePixelRatioF()))

    def _paint_plates(self, painter: QPainter, *, with_key: bool) -> None:
        """They lie under the marks, so that none hides a hazard."""
        camera = self.camera
        if self.atlas:
            region = self.atlas.region
            latitude = float(region.plane.unproject((camera.x, camera.y))[1])
            pixels_per_metre = camera.scale * region.plane.units_per_metre(latitude)
            decorations.paint_scale_bar(painter, camera, pixels_per_metre, miles=self.marks.in_miles)
            decorations.paint_credit(
                painter, camera, self.web_tiles.credit + shown_credit(self.atlas.credit or region.credit)
            )
        hides_route = functools.partial(self.marks.has_route_in, camera)
        if self.backdrop.shading and self.shows_legend:
            decorations.paint_legend(painter, camera, self.backdrop.shading.scale, hides_route)
        if self.shows_legend and with_key:
            decorations.paint_key(painter, self.key, hides_route)

    def _fitted(self, xy: Floats) -> Camera:
        box = (*xy.min(axis=0), *xy.max(axis=0))
        fitted = self.goal.fitted(box, FIT_MARGIN_PX)
        return self.goal.fitted(box, decorations.LEGEND_CORNER_PX[1]) if self._hides(fitted, xy) else fitted

    def _hides(self, camera: Camera, xy: Floats) -> bool:
        """Whether any of the points lies off the view, at its edge or under the legend."""
        pixels = camera.to_screen(xy)
        across, up = decorations.LEGEND_CORNER_PX
        under_legend = (pixels[:, 0] < across) & (pixels[:, 1] > camera.height - up + 1)
        return bool(
            (np.abs(pixels - camera.middle) > camera.middle - FIT_MARGIN_PX / 2).any() or under_legend.any()
        )

    def _is_on_pin(self, at: Floats) -> bool:
        return self._pin is not None and loops.is_on_pin(at, self.camera.to_screen(self._pin))

    def _is_on_route(self, at: Floats) -> bool:
        return bool(self.traces) and self.traces[self.chosen].distance_px(self.camera, at) <= GRAB_PX

    def _nearby_start_at(self, at: Floats) -> Position | None:
        tips = ((each, self.camera.to_screen(self.in_plane(each))) for each in self.marks.nearby_starts[::-1])
        return next((each for each, tip in tips if loops.is_on_pin(at, tip)), None)

    def _other_loop_at(self, at: Floats) -> int | None:
        near = [
            index for index, trace in enumerate(self.traces) if trace.distance_px(self.camera, at) <= PICK_PX
        ]
        return near[0] if near and self.chosen not in near else None

    def _pick(self, at: Floats, *, among_loops: bool = True) -> None:
        if self.tool and self.atlas:
            ends = [
                self.camera.to_screen(self.in_plane(corner))
                for corner in self.tool.corners[:1] + self.tool.corners[-1:]
            ]
            if any(np.abs(end - at).max() < CLOSING_PX for end in ends):
                self.tool.finish()
            else:
                self.tool.pick(self.position_at(at))
            self.update()
        elif nearby := self._nearby_start_at(at):
            self.nearby_chosen.emit(nearby)
        elif among_loops and (index := self._other_loop_at(at)) is not None:
            self.loop_chosen.emit(index)
        else:
            is_on_route = among_loops and self._is_on_route(at)
            if among_loops and self.traces:
                self.street_asked.emit(self.position_at(at))
            if not (is_on_route and self.guards_route):
                self._choose_start(self.camera.to_plane(at))

    def _choose_start(self, xy: Floats) -> None:
        if self.atlas:
            lon, lat = self.atlas.region.plane.unproject(xy).tolist()
            self.start_chosen.emit((lat, lon))

    def render_soon(self) -> None:
        if not self._render_timer.isActive():
            self._render_timer.start()

    def _render(self) -> None:
        self.backdrop.prepare(self.goal, self.devicePixelRatioF())
        if self.atlas:
            self.web_tiles.fetch(self.goal, self.atlas.region.plane)
