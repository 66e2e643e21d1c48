"""The main window, which ties the panel, the map and the background work together."""

import functools
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QWidget

import core
from core.planning import wording
from core.planning.planner import LOOPS
from core.region.load import DEMO_FILE
from core.units import format_interval
from ui import dialogs, jobs
from ui.background import Background
from ui.map.navigation import ZOOM_STEP
from ui.map.priority import window_is_painting
from ui.map.view import MapView, Position
from ui.menus import add_menus
from ui.panel.sidebar import Sidebar
from ui.panel.widgets import row
from ui.planning import Planning
from ui.status import status_text
from ui.theme import style_sheet

USUAL_SIZE = QSize(1360, 880)
FRAME_SIZE = QSize(8, 40)  # left for the title bar and borders
SETTLE_MS = 120  # a slider in motion makes one request, not dozens


class MainWindow(QMainWindow):
    def __init__(self, map_file: Path = DEMO_FILE) -> None:
        super().__init__()
        self.opened: jobs.Opened | None = None
        self.start: Position | None = None
        self.chosen = 0
        self._seed = 0
        self._shown: core.Plan | None = None
        self._follows_loop = True
        self._export_folder: Path | None = None
        self.panel, self.map = Sidebar(), MapView()
        self.planning = Planning(self)
        self._opener, self._shader = Background(self, "open"), Background(self, "shade")
        self._settling = QTimer(self, singleShot=True, interval=SETTLE_MS)

        body = QWidget()
        body.setLayout(row(self.panel, self.map, spacing=0))
        self.setCentralWidget(body)
        self.setWindowTitle("Loopwright")
        self.setStyleSheet(style_sheet(self.palette()))
        self.resize((self.screen().availableSize() - FRAME_SIZE).boundedTo(USUAL_SIZE))
        self._add_menus()
        self._connect()
        self.open_map(map_file)

    @property
    def is_busy(self) -> bool:
        return self._opener.is_busy or self._settling.isActive() or self.planning.is_busy

    @property
    def is_at_rest(self) -> bool:
        return not (self.is_busy or self._shader.is_busy) and self.map.is_drawn

    def open_map(self, path: Path) -> None:
        self.planning.stop()
        self._opener.start(functools.partial(jobs.open_map, path))
        self._refresh()

    def set_start(self, position: Position) -> None:
        if not self.opened:
            return
        self.start, self._seed = position, 0
        self.map.show_start(position)
        self._plan()

    def choose_loop(self, index: int) -> None:
        if self._shown and index < len(self._shown.loops):
            self.chosen = index
            self._show_plan(self._shown)
            self.map.frame_loop(only_if_needed=True)

    def prove(self) -> None:
        if self.opened and self.planning.can_prove:
            self.choose_loop(0)
            self.planning.prove(self.opened.atlas.region)

    def stop(self) -> None:
        self._opener.abandon()
        if self._settling.isActive():
            self._plan()
        self.planning.stop()
        self._refresh()

    def export(self) -> None:
        plan, index = self._shown, self.chosen  # as on screen now, even if the search goes on
        if plan is None:
            return
        self.planning.stop()
        name = wording.title(plan, plan.loops[index]).replace(",", "")
        if path := dialogs.ask_where_to_save(self, name, self._export_folder):
            try:
                core.save(plan, path, index=index)
            except core.LoopwrightError as error:
                self.panel.say(str(error), is_problem=True)
            else:
                self._export_folder = path.parent
                self.panel.say(f"Saved as {path.name}.")

    def closeEvent(self, event: QCloseEvent) -> None:
        self._settling.stop()
        for worker in (self.planning, self._opener, self._shader, self.map.backdrop):
            worker.close()
        super().closeEvent(event)

    def _add_menus(self) -> None:
        self._actions = add_menus(
            self,
            {
                "open": self._ask_for_map,
                "demo": lambda: self.open_map(DEMO_FILE),
                "export": self.export,
                "quit": self.close,
                "search": self.panel.form.search.begin,
                "aim": lambda: self.map.setFocus(Qt.FocusReason.ShortcutFocusReason),
                "again": self._plan_again,
                "prove": self.prove,
                "stop": self.stop,
                **{f"loop {n + 1}": functools.partial(self.choose_loop, n) for n in range(LOOPS)},
                "in": lambda: self.map.zoom(ZOOM_STEP),
                "out": lambda: self.map.zoom(1 / ZOOM_STEP),
                "frame": self.map.frame_loop,
                "shade": self._shade,
                "help": lambda: dialogs.show_help(self),
            },
        )
        self.shading_action = self._actions["shade"]
        self.shading_action.setCheckable(True)
        self.shading_action.setChecked(True)

    def _connect(self) -> None:
        panel, form = self.panel, self.panel.form
        form.changed.connect(self._request_changed)
        form.layer_changed.connect(self._shade)
        form.search.found.connect(self.set_start)
        form.search.missed.connect(self._complain)
        panel.cards.chosen.connect(self.choose_loop)
        panel.plan_button.clicked.connect(lambda: self.stop() if self.is_busy else self._plan_again())
        panel.prove_button.clicked.connect(self.prove)
        panel.export_button.clicked.connect(self.export)
        panel.offer.clicked.connect(self._take_offer)
        self.map.start_chosen.connect(form.search.reset)
        self.map.start_chosen.connect(self.set_start)
        self.map.loop_chosen.connect(self.choose_loop)
        self.map.steered.connect(self._let_go_of_loop)
        self.planning.changed.connect(self._refresh)
        self._settling.timeout.connect(self._plan)
        self._opener.finished.connect(self._show_region)
        self._opener.failed.connect(self._complain)
        self._shader.progressed.connect(self.map.show_shading)

    def _show_region(self, opened: jobs.Opened) -> None:
        self.opened, self.start = opened, None
        self._settling.stop()
        self.setWindowTitle(f"{opened.atlas.region.name} – Loopwright")
        self.panel.form.search.names = opened.names
        self.panel.form.search.reset()
        self.map.show_region(opened.atlas, core.DEMO_START if opened.path == DEMO_FILE else None)
        self.planning.clear()
        self._shade()

    def _shade(self) -> None:
        form = self.panel.form
        if self.opened and self.shading_action.isChecked():
            layer = (self.opened.atlas.region, form.activity, form.goal, form.preferences.value)
            self._shader.start(functools.partial(jobs.shade_streets, *layer))
        else:
            self._shader.abandon()
            self.map.show_shading(None)

    def _request_changed(self) -> None:
        if self.start:
            self._seed = 0
            self._settling.start()
            self.planning.clear()

    def _plan_again(self) -> None:
        self._seed += 1
        self._plan()

    def _plan(self) -> None:
        self._settling.stop()
        if not (self.opened and self.start):
            return
        self._follows_loop = True
        try:
            self.planning.request(self.opened.atlas.region, self.panel.form.request(self.start), self._seed)
        except core.InputError as error:
            self.planning.clear()
            self.planning.fail(error)

    def _refresh(self) -> None:
        with window_is_painting:
            self._show_state()

    def _show_state(self) -> None:
        planning, is_opening = self.planning, self._opener.is_busy
        if planning.plan is not self._shown:
            self._show_plan(planning.plan)
            if self._follows_loop:
                self.map.frame_loop(only_if_needed=True)
        if is_opening:
            self.panel.say("Opening the map. A new one takes a few seconds.")
        elif not self.opened:
            self.panel.say("No map is open. Choose one in the File menu.")
        else:
            text = status_text(planning, has_start=self.start is not None)
            self.panel.say(text, is_problem=planning.error is not None, offer=self._offer())
        is_waiting_for_start = self.opened is not None and self.start is None
        hint = (
            "Opening the map…" if is_opening else "Click the map to choose your start" * is_waiting_for_start
        )
        self.map.show_hint(hint)
        self.panel.show_state(
            is_busy=self.is_busy,
            can_plan=self.start is not None,
            can_prove=planning.can_prove,
            has_loop=bool(self._shown),
        )
        self._actions["export"].setEnabled(bool(self._shown))
        self._actions["prove"].setEnabled(planning.can_prove)

    def _show_plan(self, plan: core.Plan | None) -> None:
        if plan and self._shown and plan is not self._shown and self.chosen:
            picked = self._shown.loops[self.chosen]  # follow the user's pick if its rank changes
            self.chosen = (
                plan.loops.index(picked) if picked in plan.loops else min(self.chosen, len(plan.loops) - 1)
            )
        self._shown, self.chosen = plan, self.chosen if plan else 0
        self.map.show_plan(plan, self.chosen)
        self.panel.cards.show_plan(plan, self.chosen)

    def _suggested_length_m(self) -> tuple[float, float] | None:
        error = self.planning.error
        return error.suggested_length_m if isinstance(error, core.NoLoopError) else None

    def _offer(self) -> str:
        if suggestion := self._suggested_length_m():
            return f"Use {format_interval(*suggestion)}"
        return (
            "Show me an example" if self.opened and self.opened.path == DEMO_FILE and not self.start else ""
        )

    def _take_offer(self) -> None:
        if suggestion := self._suggested_length_m():
            self.panel.form.length.choose(*suggestion)
        else:
            self.set_start(core.DEMO_START)

    def _complain(self, problem: object) -> None:
        self._refresh()
        self.panel.say(str(problem), is_problem=True)

    def _ask_for_map(self) -> None:
        if path := dialogs.ask_for_map(self):
            self.open_map(path)

    def _let_go_of_loop(self) -> None:
        self._follows_loop = False
