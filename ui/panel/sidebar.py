"""The panel as a whole."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QProgressBar, QPushButton, QScrollArea, QWidget

from core.planning.wording import CHECK_ON_THE_GROUND
from ui.panel.cards import Cards
from ui.panel.form import RequestForm
from ui.panel.widgets import column, plain_label, row

WIDTH_IN_LETTERS = 52
MIN_WIDTH_PX = 350
MARGIN_PX = 12


class Sidebar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.form = RequestForm()
        self.message = plain_label(role="message")
        self.offer = QPushButton()
        self.cards = Cards()
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Working")
        self.progress.setTextVisible(False)
        self.plan_button = QPushButton()
        self.prove_button = QPushButton("Pr&ove it")
        self.prove_button.setToolTip("Find out how far the first loop can be from the best possible")
        self.export_button = QPushButton("&Export GPX…")
        self.export_button.setObjectName("primary")
        self._small_print = plain_label(CHECK_ON_THE_GROUND, "faint")

        self._content = QWidget()
        body = column(self._content, spacing=7, margin=MARGIN_PX)
        for widget in (self.form, self.progress, self.message, self.offer, self.cards, self._small_print):
            body.addWidget(widget)
        body.addStretch()
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setWidget(self._content)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        buttons = row(self.plan_button, self.prove_button, self.export_button)
        buttons.setContentsMargins(MARGIN_PX, 6, MARGIN_PX, 8)
        layout = column(self, spacing=0)
        layout.addWidget(self._scroll)
        layout.addLayout(buttons)
        self.setFixedWidth(max(MIN_WIDTH_PX, WIDTH_IN_LETTERS * self.fontMetrics().averageCharWidth()))
        self.say("")

    def say(self, text: str, *, is_problem: bool = False, offer: str = "") -> None:
        """`offer` is the title of a button under the message."""
        self.message.setText(text)
        self.message.setProperty("problem", is_problem)
        self.message.style().polish(self.message)
        self.message.setMargin(7 if is_problem else 0)
        self.offer.setText(offer)
        self.offer.setVisible(bool(offer))
        if is_problem:
            self._scroll.ensureWidgetVisible(self.message)

    def show_state(self, *, is_busy: bool, can_plan: bool, can_prove: bool, has_loop: bool) -> None:
        self.progress.setRange(0, 0 if is_busy else 1)
        self.plan_button.setText("S&top" if is_busy else "Plan &again")
        self.plan_button.setEnabled(is_busy or can_plan)
        self.prove_button.setEnabled(can_prove)
        self.export_button.setEnabled(has_loop)
        self._small_print.setVisible(has_loop)
