"""A slider with two handles, on a logarithmic scale."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ui.map.paths import round_pen
from ui.theme import ACCENT

LIMITS_M = (500.0, 120_000.0)
HANDLE_PX = (11.0, 20.0)  # each lies outside the interval, so both can be caught however narrow that is
KEY_FACTOR = 1.1
KEYS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Down: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: 1}
LEAST_RATIO = 1.05


class RangeSlider(QWidget):
    """A handle moves one end and pushes the other ahead of it. The track and the arrow keys move both."""

    moved = Signal(float, float)
    released = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._low, self._high = LIMITS_M
        self._held: tuple[bool, bool] | None = None  # which ends follow the mouse
        self._from = (0.0, *LIMITS_M)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_interval(self, low: float, high: float) -> None:
        self._low, self._high = low, high
        self.update()

    def handle_centres(self) -> tuple[QPointF, QPointF]:
        half, y = HANDLE_PX[0] / 2, self.height() / 2
        return QPointF(self._x(self._low) - half, y), QPointF(self._x(self._high) + half, y)

    def sizeHint(self) -> QSize:
        return QSize(200, 26)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        low, high = self.handle_centres()
        width, height = HANDLE_PX
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(round_pen(self.palette().mid().color().name(), 4))
            painter.drawLine(QLineF(3, low.y(), self.width() - 3, low.y()))
            painter.setPen(round_pen(ACCENT, 8))
            painter.drawLine(low, high)
            painter.setPen(round_pen(ACCENT, 2))
            painter.setBrush(QColor(ACCENT) if self.hasFocus() else self.palette().base())
            for centre in (low, high):
                painter.drawRoundedRect(
                    QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height), 4, 4
                )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        x = event.position().x()
        low, high = (abs(x - centre.x()) <= HANDLE_PX[0] / 2 + 2 for centre in self.handle_centres())
        self._held = (low, high) if low != high else (True, True)
        if not (low or high or self._x(self._low) < x < self._x(self._high)):
            factor = self._value(x) / math.sqrt(max(self._low, 1) * self._high)
            self._propose(self._low * factor, self._high * factor)
        self._from = (x, self._low, self._high)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is None:
            return
        x, low, high = self._from
        factor = self._value(event.position().x()) / self._value(x)
        if all(self._held):
            self._propose(low * factor, high * factor)
        elif self._held[0]:
            self._propose(max(low * factor, LIMITS_M[0]), max(high, low * factor * LEAST_RATIO))
        else:
            self._propose(min(low, high * factor / LEAST_RATIO), min(high * factor, max(LIMITS_M[1], high)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held = None
        self.released.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (direction := KEYS.get(Qt.Key(event.key()))) is None:
            super().keyPressEvent(event)
        else:
            self._propose(self._low * KEY_FACTOR**direction, self._high * KEY_FACTOR**direction)

    def _propose(self, low: float, high: float) -> None:
        back_inside = max(LIMITS_M[0] * LEAST_RATIO / high, 1) * min(
            LIMITS_M[1] / LEAST_RATIO / max(low, 1), 1
        )
        step = 50 if low < 2000 else 100 if low < 15_000 else 500 if low < 40_000 else 1000
        low, high = (round(value * back_inside / step) * step for value in (low, high))
        self.moved.emit(low, max(high, low + step))

    def _x(self, metres: float) -> float:
        least, most = LIMITS_M
        share = math.log(min(max(metres, least), most) / least) / math.log(most / least)
        return self._margin + share * (self.width() - 2 * self._margin)

    def _value(self, x: float) -> float:
        least, most = LIMITS_M
        return least * math.pow(
            most / least, min(max((x - self._margin) / (self.width() - 2 * self._margin), -0.1), 1.1)
        )

    @property
    def _margin(self) -> float:
        return HANDLE_PX[0] + 2
