"""The sliders that say what matters, folded away until they are wanted."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QSlider, QToolButton, QWidget

from core.layers.attractiveness import MAX_PREFERENCE, Preferences
from ui.panel.widgets import column

STEPS_PER_UNIT = 4
TITLES = {
    "quiet": "Quiet streets",
    "nature": "Green and water",
    "sights": "Sights",
    "smooth": "Smooth surface",
    "few_turns": "Few turns",
}
SCENIC_ONLY = ("nature", "sights")


class PreferenceSliders(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.toggle = QToolButton()
        self.toggle.setObjectName("fold")
        self.toggle.setText("What &matters to you")
        self.toggle.setCheckable(True)
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.toggled.connect(self._unfold)
        self._body = QWidget()
        self._form = QFormLayout(self._body)
        self._form.setContentsMargins(4, 0, 0, 0)
        self.sliders = {name: self._add_slider(title) for name, title in TITLES.items()}
        layout = column(self, spacing=4)
        layout.addWidget(self.toggle)
        layout.addWidget(self._body)
        self._unfold(False)

    @property
    def value(self) -> Preferences:
        return Preferences(**{name: slider.value() / STEPS_PER_UNIT for name, slider in self.sliders.items()})

    def show_goal(self, goal: str) -> None:
        for name in SCENIC_ONLY:
            self._form.setRowVisible(self.sliders[name], goal == "scenic")

    def _add_slider(self, title: str) -> QSlider:
        slider = QSlider(Qt.Orientation.Horizontal)
        slider.setAccessibleName(title)
        slider.setToolTip("Left: matters little. Middle: as usual. Right: matters most.")
        slider.setRange(0, int(MAX_PREFERENCE * STEPS_PER_UNIT))
        slider.setValue(STEPS_PER_UNIT)
        slider.setPageStep(STEPS_PER_UNIT // 2)
        slider.valueChanged.connect(self.changed)
        self._form.addRow(title, slider)
        return slider

    def _unfold(self, is_open: bool) -> None:
        self.toggle.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self._body.setVisible(is_open)
