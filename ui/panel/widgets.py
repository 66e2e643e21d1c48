"""Small parts that the panel uses in several places."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget


def plain_label(text: str = "", role: str = "") -> QLabel:
    """Qt would take a street or file name that looks like HTML for markup."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(True)
    label.setObjectName(role)
    return label


def column(owner: QWidget, spacing: int = 6, margin: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout(owner)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    return layout


def row(*widgets: QWidget, spacing: int = 6) -> QHBoxLayout:
    layout = QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


class Choice(QWidget):
    """A row of buttons, one of which is down. The arrow keys move between them."""

    changed = Signal()

    def __init__(self, name: str, titles: Mapping[str, str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.buttons = {key: QPushButton(title) for key, title in titles.items()}
        group = QButtonGroup(self)
        for button in self.buttons.values():
            button.setObjectName("choice")
            button.setCheckable(True)
            group.addButton(button)
        self.setLayout(row(*self.buttons.values(), spacing=4))
        group.buttons()[0].setChecked(True)
        group.buttonToggled.connect(self._toggled)

    @property
    def value(self) -> str:
        return next(key for key, button in self.buttons.items() if button.isChecked())

    def _toggled(self, _: QPushButton, is_down: bool) -> None:
        if is_down:
            self.changed.emit()
