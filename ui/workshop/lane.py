"""One side of the contest, a method or the visitor: its map, its figures, and how it works."""

import functools

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from core.language import _
from core.planning.describing.loop import Plan
from core.workshop import figures
from core.workshop.drawing import Drawing
from core.workshop.methods import Method, Moment, Task, watch
from ui.background import Background
from ui.map.view import MapView
from ui.panel.widgets import column, plain_label
from ui.workshop.style import LOOP_COLOURS

LEAST_MAP_PX = (240, 160)


class Lane(QWidget):
    changed = Signal()  # its moments

    def __init__(self, name: str, map_name: str) -> None:
        super().__init__()
        self.moments: list[Moment] = []
        self.title, self.map = plain_label(role=name), MapView()
        self.standing, self.facts = plain_label(role="heading"), plain_label(role="small")
        self.explanation = plain_label(role="aside")
        self.map.setAccessibleName(map_name)
        self.map.setMinimumSize(*LEAST_MAP_PX)
        self.map.loop_colour, self.map.shows_legend = LOOP_COLOURS[name], False
        self._is_method = False
        self._worker = Background(self, "workshop")
        self._worker.progressed.connect(lambda progress: self._show(progress.result))
        self._worker.finished.connect(self._finish)
        self._worker.failed.connect(self._fail)
        layout = column(self, spacing=4)
        layout.addWidget(self.title)
        layout.addWidget(self.map, 1)
        for label in (self.standing, self.facts, self.explanation):
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            layout.addWidget(label)

    @property
    def is_busy(self) -> bool:
        return self._worker.is_busy

    def clear(self, title: str, explanation: str) -> None:
        self._worker.abandon()
        self.moments, self._is_method = [], False
        self.title.setText(title)
        self.explanation.setText(explanation)
        self.map.use_tool(None)
        self.map.show_plan(None)
        self.map.show_marks(candidates=(), via=())
        self.standing.setText("")
        self.facts.setText("")

    def run(self, method: Method, task: Task) -> None:
        self._is_method = True
        self._worker.start(functools.partial(watch, method, task))
        self.standing.setText(_("Starting…"))

    def show_drawing(self, drawing: Drawing) -> None:
        plan = drawing.plan
        self.moments = [Moment(0, plan)] if plan and drawing.is_valid else []
        self.map.show_plan(plan)
        self.map.show_marks(via=() if plan and plan.loops[0].visits else drawing.clicks)
        self.standing.setText(_("It keeps all the rules") if drawing.is_valid else drawing.fault)
        self.facts.setText(figures.facts(plan) if plan else "")
        self.changed.emit()

    def show_standing(self, yardstick: figures.Yardstick) -> None:
        if self.moments:
            seconds, plan = self.moments[-1]
            self.standing.setText(figures.standing(plan, yardstick))
            state = _("Working…") if self.is_busy else figures.time_taken(seconds)
            sentences = (f"{figures.facts(plan)}.", figures.ceiling(plan, yardstick), state * self._is_method)
            self.facts.setText(" ".join(filter(None, sentences)))

    def close_workers(self) -> None:
        self._worker.close()
        self.map.close_workers()

    def _show(self, moment: Moment) -> None:
        if not self.moments or self.moments[-1].plan.loops[0] is not moment.plan.loops[0]:
            self._draw(moment.plan)
        self.moments.append(moment)
        self.changed.emit()

    def _draw(self, plan: Plan) -> None:
        self.map.show_plan(plan)
        self.map.show_marks(candidates=tuple(stop.position for stop in plan.candidates))

    def _finish(self, moment: Moment | None) -> None:
        if moment:
            self._show(moment)
        else:
            self._fail(_("From here it found no loop that keeps all the rules."))

    def _fail(self, cause: object) -> None:
        self.moments = []
        self.standing.setText("")
        self.facts.setText(str(cause))
