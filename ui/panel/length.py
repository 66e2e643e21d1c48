"""The length interval: two number boxes and a two-handle slider that agree."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QDoubleSpinBox, QWidget

from core.planning.request import LONGEST_LOOP_M
from core.units import format_duration
from ui.panel.range_slider import RangeSlider
from ui.panel.widgets import column, plain_label, row

LOWEST_MOST_M = 100
PUSHED_RATIO = 1.1  # of the ends, after one has been typed past the other


class KilometreBox(QDoubleSpinBox):
    """Takes a decimal point or a comma, whatever the locale."""

    def __init__(self, name: str, lowest_m: float) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSuffix(" km")
        self.setRange(lowest_m / 1000, LONGEST_LOOP_M / 1000)
        self.setSingleStep(0.5)
        self.setKeyboardTracking(False)

    def validate(self, text: str, pos: int) -> tuple[QValidator.State, str, int]:
        state: tuple[QValidator.State, str, int] = super().validate(self._localised(text), pos)
        return state

    def valueFromText(self, text: str) -> float:
        return super().valueFromText(self._localised(text))

    def textFromValue(self, value: float) -> str:
        return self._localised(f"{value:g}")

    def _localised(self, text: str) -> str:
        return text.replace(",", ".").replace(".", self.locale().decimalPoint())


class LengthControl(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.is_untouched = True
        self._speed_m_s = 1.0
        self.least, self.most = (
            KilometreBox("Least length", 0),
            KilometreBox("Greatest length", LOWEST_MOST_M),
        )
        self.slider = RangeSlider()
        self.slider.setAccessibleName("Length interval")
        self._time = plain_label(role="faint")
        heading = plain_label("&Length", "heading")
        heading.setBuddy(self.least)
        boxes = row(heading, self.least, plain_label("to"), self.most)
        boxes.setStretch(0, 1)
        layout = column(self, spacing=2)
        layout.addLayout(boxes)
        layout.addWidget(self.slider)
        layout.addWidget(self._time)
        self.slider.moved.connect(self.choose)
        self.least.valueChanged.connect(self._least_typed)
        self.most.valueChanged.connect(self._most_typed)

    @property
    def interval_m(self) -> tuple[float, float]:
        return round(self.least.value() * 1000, 0), round(self.most.value() * 1000, 0)

    def choose(self, least_m: float, most_m: float) -> None:
        self.is_untouched = False
        self.show_interval(least_m, most_m)
        self.changed.emit()

    def show_interval(self, least_m: float, most_m: float) -> None:
        with QSignalBlocker(self.least), QSignalBlocker(self.most):
            self.least.setValue(least_m / 1000)
            self.most.setValue(most_m / 1000)
        self.slider.show_interval(*self.interval_m)
        self.show_speed(self._speed_m_s)

    def show_speed(self, speed_m_s: float) -> None:
        self._speed_m_s = speed_m_s
        least, most = (format_duration(metres / speed_m_s) for metres in self.interval_m)
        self._time.setText(f"About {least} to {most} at {speed_m_s * 3.6:.3g} km/h")

    def _least_typed(self) -> None:
        least, most = self.interval_m
        most = most if most > least else min(least * PUSHED_RATIO, LONGEST_LOOP_M)
        self.choose(least if least < most else most / PUSHED_RATIO, most)

    def _most_typed(self) -> None:
        least, most = self.interval_m
        self.choose(least if least < most else most / PUSHED_RATIO, most)
