"""The sliders that say what matters, folded away until they are wanted."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QSlider

from core.layers.attractiveness import MAX_PREFERENCE, Preferences
from ui.panel.widgets import Fold

STEPS_PER_UNIT = 4
TITLES = {
    "quiet": "Quiet streets",
    "nature": "Green and water",
    "sights": "Sights",
    "smooth": "Smooth surface",
    "few_turns": "Few turns",
    "hills": "Flat or hilly",
}
SCENIC_ONLY = ("nature", "sights")


class PreferenceSliders(Fold):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__("What &matters to you")
        self._form = QFormLayout(self.body)
        self._form.setContentsMargins(4, 0, 0, 0)
        self.sliders = {name: self._add_slider(title) for name, title in TITLES.items()}
        self.show_heights(False)

    @property
    def value(self) -> Preferences:
        return Preferences(**{name: slider.value() / STEPS_PER_UNIT for name, slider in self.sliders.items()})

    def show_value(self, wants: Preferences) -> None:
        for name, slider in self.sliders.items():
            slider.setValue(round(getattr(wants, name) * STEPS_PER_UNIT))

    def show_heights(self, are_known: bool) -> None:
        self.sliders["hills"].setEnabled(are_known)
        self.sliders["hills"].setToolTip(
            "Left: flat. Right: hilly." if are_known else "This needs heights: see the Region menu."
        )

    def show_goal(self, goal: str) -> None:
        for name in SCENIC_ONLY:
            self._form.setRowVisible(self.sliders[name], goal != "clean-air")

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
