"""A card for each loop."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QRadioButton, QWidget

from core.language import _, ngettext
from core.numeric.units import format_duration
from core.planning.describing import air_advice, air_wording, effort_wording, feature_wording, wording
from core.planning.describing.likeness import kept_words
from core.planning.describing.loop import Loop, Plan
from core.planning.describing.recorded_run import RecordedRun, against_recorded
from core.planning.describing.trade_offs import trade_off
from core.planning.solving.route_search import LOOPS
from ui.panel.hazards import HazardList
from ui.panel.widgets import column, plain_label, plain_tip, row, show_text
from ui.theme import BAR

BAR_PX = 5


class Share(QWidget):
    """A figure over a bar. The unknown part of the bar is hatched."""

    def __init__(self) -> None:
        super().__init__()
        self._known = self._unknown = 0.0
        self.label = plain_label()
        column(self).addWidget(self.label)
        self.setContentsMargins(0, 0, 0, BAR_PX + 2)

    def show_share(self, words: str, known: float, unknown: float = 0.0) -> None:
        self._known, self._unknown = known, unknown
        self.label.setText(words)
        self.label.setWordWrap(unknown == 1)  # "no data" is long enough to widen the panel
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        width, top = self.width(), self.height() - BAR_PX
        with QPainter(self) as painter:
            painter.fillRect(QRectF(0, top, width, BAR_PX), QColor(128, 128, 128, 55))
            painter.fillRect(QRectF(0, top, width * self._known, BAR_PX), QColor(BAR))
            hatching = QBrush(self.palette().text().color(), Qt.BrushStyle.BDiagPattern)
            painter.fillRect(QRectF(width * self._known, top, width * self._unknown, BAR_PX), hatching)


class Card(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")
        self.button = QRadioButton()
        self._summary = plain_label()
        self._summary.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._quiet, self._green, self._paved = Share(), Share(), Share()
        self._shape = plain_label(role="heading")
        self._verdict, self._scope = plain_label(role="verdict"), plain_label(role="faint")
        self._air, self._timetable, self._effort = plain_label(), plain_label(), plain_label()
        self._surface = plain_label(role="faint")
        self._limits, self._cautions = plain_label(role="caution"), plain_label(role="caution")
        self.hazards = HazardList()
        layout = column(self, spacing=3, margin=7)
        top = row(self.button, self._summary)
        top.setStretch(1, 1)
        layout.addLayout(top)
        for label in (self._shape, self._timetable, self._effort, self._air):
            layout.addWidget(label)
        shares = row(self._quiet, self._green, self._paved, spacing=10)
        for index in range(shares.count()):
            shares.setStretch(index, 1)
        layout.addLayout(shares)
        for part in (self._surface, self._limits, self.hazards, self._cautions, self._verdict, self._scope):
            layout.addWidget(part)
        self.button.toggled.connect(self._highlight)

    def show_loop(self, plan: Plan, loop: Loop, run: RecordedRun | None) -> None:
        description = wording.description(plan, loop)
        self.button.setText(wording.distance_words(plan.request)(loop.length_m))
        self.button.setAccessibleDescription(". ".join(description))
        self.setToolTip(plain_tip("\n".join(description)))
        stops = ngettext("{count} stop", "{count} stops", len(loop.visits))
        time = _("about {time}", time=format_duration(loop.duration_s))
        self._summary.setText(f"{time} · {stops if loop.visits else wording.turns(loop)}")
        shape = (wording.capital(wording.shape(plan, loop)), kept_words(plan, loop))
        show_text(self._shape, "\n".join(filter(None, shape)))
        show_text(self._timetable, "\n".join(wording.timetable(loop)))
        proof = plan.proof if loop is plan.loops[0] else None
        show_text(self._verdict, wording.verdict(plan) if proof else "")
        show_text(self._scope, wording.proof_scope(plan) if proof and proof.bound is not None else "")
        effort = (effort_wording.summary(loop), effort_wording.pacing(plan, loop))
        show_text(self._effort, "\n".join(filter(None, effort)))
        self._show_air(plan, loop, run)
        self._show_shares(plan, loop)
        self._show_cautions(plan, loop)

    def _show_air(self, plan: Plan, loop: Loop, run: RecordedRun | None) -> None:
        estimate = _(
            "Pollution index {index:.2f} (estimate from traffic)", index=loop.estimated_pollution_index
        )
        air = loop.air
        figure = [
            air_wording.in_brief(plan, loop) if air else estimate,
            against_recorded(loop, run) if run else "",
        ]
        lines = [", ".join(filter(None, figure)), air_advice.route_saving(plan, air) if air else ""]
        if air and not air.tells_of_an_hour:
            lines.append(air_advice.guideline_words(air))
        self._air.setText(air_wording.sentences(trade_off(plan, loop), *lines))
        self._air.setVisible(plan.request.objective.is_about_air or loop.air is not None)

    def _show_shares(self, plan: Plan, loop: Loop) -> None:
        green, unknown = loop.green_share, loop.unknown_surface_share
        self._quiet.show_share(_("{share:.0%} quiet", share=loop.quiet_share), loop.quiet_share)
        if green is None:
            self._green.show_share(_("green: no data"), 0, 1)
        else:
            self._green.show_share(_("{share:.0%} green", share=green), green)
        if round(unknown, 2) < 1:
            self._paved.show_share(_("{share:.0%} paved", share=loop.paved_share), loop.paved_share, unknown)
            surface = _(
                "{unpaved:.0%} unpaved, {unknown:.0%} unknown", unpaved=loop.unpaved_share, unknown=unknown
            )
        else:
            self._paved.show_share(_("paved: no data"), 0, 1)
            surface = _("Surface unknown")
        lines = [surface, wording.hills(plan, loop)] if loop.profile else [f"{surface}, {_('hills unknown')}"]
        lines += [
            wording.capital(wording.waiting(loop)),
            feature_wording.no_hazards(plan, loop),
            feature_wording.all_lit(plan, loop),
        ]
        self._surface.setText("\n".join(filter(None, lines)))

    def _show_cautions(self, plan: Plan, loop: Loop) -> None:
        """Those about the map itself stand once, under all cards, and those about the air under the map."""
        unknowns = "; ".join(feature_wording.unknowns(plan, loop))
        show_text(self._limits, _warnings(wording.limit_cautions(plan)))
        self.hazards.show_loop(plan, loop)
        of_air = air_advice.air_cautions(loop)
        own = [each for each in wording.route_cautions(plan, loop) if each not in of_air]
        show_text(self._cautions, _warnings([*own, unknowns]))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.button.click()

    def _highlight(self, is_chosen: bool) -> None:
        self.setProperty("chosen", is_chosen)
        self.style().polish(self)


class Cards(QWidget):
    chosen = Signal(int)
    pointed = Signal(object)  # the places of some hazards

    def __init__(self) -> None:
        super().__init__()
        self.cards = [Card() for _loop in range(LOOPS)]
        group, layout = QButtonGroup(self), column(self)
        for index, card in enumerate(self.cards):
            group.addButton(card.button, index)
            layout.addWidget(card)
            card.hazards.pointed.connect(self.pointed)
            card.hide()
        self._about_map = plain_label(role="caution")
        layout.addWidget(self._about_map)
        self._about_map.hide()
        group.idClicked.connect(self.chosen)

    def show_plan(self, plan: Plan | None, chosen: int = 0, run: RecordedRun | None = None) -> None:
        for index, card in enumerate(self.cards):
            if plan and index < len(plan.loops):
                card.show_loop(plan, plan.loops[index], run)
            card.setVisible(plan is not None and index < len(plan.loops))
        show_text(self._about_map, _warnings(wording.map_cautions(plan) if plan else []))
        self.cards[chosen].button.setChecked(True)


def _warnings(cautions: list[str]) -> str:
    return "\n".join(f"⚠ {wording.capital(each)}" for each in cautions if each)
