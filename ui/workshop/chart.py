"""The best score and the bound of each method, over time."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from core.arrays import Floats, offsets
from core.workshop.methods import Moment
from ui.map.paths import painter_path, round_pen

FIRST_S = 0.01
TICKS_S = (0.01, 0.1, 1, 10, 100)
HEADROOM = 0.08
Align = Qt.AlignmentFlag


class Series(NamedTuple):
    colour: str
    moments: Sequence[Moment]


class ProgressChart(QWidget):
    """Time is on a logarithmic axis: the first loops take hundredths of a second, and a proof a minute."""

    def __init__(self) -> None:
        super().__init__()
        self.series: Sequence[Series] = ()
        self._now_s = 0.0
        self.setAccessibleName("Best score and bound over time")
        self.setMinimumSize(200, 140)

    def show_series(self, series: Sequence[Series], now_s: float) -> None:
        self.series, self._now_s = series, now_s
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        lines = [
            (each.colour, dashes, points)
            for each in self.series
            for dashes, value in ((Qt.PenStyle.SolidLine, _score), (Qt.PenStyle.DotLine, _bound))
            if len(points := _points(each.moments, value))
        ]
        em = self.fontMetrics().height()
        frame = QRectF(self.rect()).adjusted(3.2 * em, 0.7 * em, -0.8 * em, -1.5 * em)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            if not lines:
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            values = np.concatenate([points[:, 1] for *_, points in lines])
            low, high, last_s = float(values.min()), float(values.max()), max(self._now_s, 1.0)
            room = HEADROOM * (high - low or abs(high) or 1)

            def on_screen(points: Floats) -> Floats:
                across = np.log(points[:, 0].clip(FIRST_S, last_s) / FIRST_S) / math.log(last_s / FIRST_S)
                up = (points[:, 1] - low + room) / (high - low + 2 * room)
                return np.column_stack(
                    [frame.left() + across * frame.width(), frame.bottom() - up * frame.height()]
                )

            for seconds in (tick for tick in TICKS_S if tick <= last_s):
                x = on_screen(np.array([[seconds, low]]))[0, 0]
                box = QRectF(x - 2 * em, frame.bottom() + 0.2 * em, 4 * em, em)
                rule = QLineF(x, frame.top(), x, frame.bottom())
                self._tick(painter, rule, box, Align.AlignCenter, f"{seconds:g} s")
            for value in {low, high}:
                y = on_screen(np.array([[FIRST_S, value]]))[0, 1]
                box = QRectF(0, y - em / 2, frame.left() - 0.3 * em, em)
                rule = QLineF(frame.left(), y, frame.right(), y)
                self._tick(painter, rule, box, Align.AlignRight, score_text(value))
            for rank, (colour, dashes, points) in enumerate(lines):
                steps = on_screen(_as_steps(points, self._now_s))
                pen = round_pen(colour, em / (7 if rank else 3.5))  # a line on top leaves the first in sight
                painter.setPen(round_pen(colour, em / 2.5))
                painter.drawPoint(QPointF(*steps[0]))
                pen.setStyle(dashes)
                painter.strokePath(painter_path(steps, offsets([len(steps)])), pen)

    def _tick(self, painter: QPainter, rule: QLineF, box: QRectF, align: Qt.AlignmentFlag, text: str) -> None:
        painter.setPen(self.palette().mid().color())
        painter.drawLine(rule)
        painter.setPen(self.palette().text().color())
        painter.drawText(box, align, text)


def score_text(score: float) -> str:
    return f"{score:,.{int(abs(score) < 1000)}f}".replace("-", "−")


def _score(moment: Moment) -> float | None:
    return moment.plan.loops[0].score


def _bound(moment: Moment) -> float | None:
    return moment.plan.proof.bound if moment.plan.proof else None


def _points(moments: Sequence[Moment], value: Callable[[Moment], float | None]) -> Floats:
    known = [(moment.seconds, at) for moment in moments if (at := value(moment)) is not None]
    return np.array(known, np.float64).reshape(-1, 2)


def _as_steps(points: Floats, now_s: float) -> Floats:
    times = np.append(np.repeat(points[:, 0], 2)[1:], max(now_s, points[-1, 0]))
    return np.column_stack([times, np.repeat(points[:, 1], 2)])
