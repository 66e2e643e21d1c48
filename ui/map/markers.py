"""Which symbols of a route the map has room for, and what each stands for."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from core.export.markers import Marker, crowding_px, marker_words
from core.language import ngettext
from core.numeric.arrays import Floats, norms
from ui.map import style
from ui.map.paths import round_pen, use_font
from ui.map.symbols import SYMBOL_PX, paint_symbol

STACK_PX = 5  # by which the count of a stack juts out
COUNT_HEIGHT_PX = 11
MOST_LINES = 8  # of a tool tip


class Stack(NamedTuple):
    """Markers that lie too close to be told apart. The first is drawn, with the number of the others."""

    pixel: Floats
    markers: list[Marker]


def stacked(markers: Sequence[Marker], pixels: Floats, apart_px: float) -> list[Stack]:
    """The earlier marker wins. An amenity gives way to a hazard only where the two would touch."""
    is_hazard = np.array([marker.is_hazard for marker in markers], bool)
    is_free, stacks = np.ones(len(markers), bool), []
    for index, pixel in enumerate(pixels):
        if is_free[index]:
            is_touching = np.abs(pixels - pixel).max(axis=1) < SYMBOL_PX + STACK_PX
            is_crowding = (is_hazard == is_hazard[index]) & (norms(pixels - pixel) < apart_px)
            near = np.flatnonzero(is_free & (is_touching | is_crowding))
            is_free[near] = False
            stacks.append(Stack(pixel, [markers[each] for each in near.tolist()]))
    return stacks


def stacked_on_map(markers: Sequence[Marker], pixels: Floats, pixels_per_metre: float) -> list[Stack]:
    return stacked(markers, pixels, crowding_px(pixels_per_metre))


def paint_stacks(painter: QPainter, stacks: Sequence[Stack]) -> None:
    painter.save()
    use_font(painter, 8, bold=True)
    painter.setPen(round_pen(style.PAPER, 1))
    painter.setBrush(QColor(style.INK))
    for (x, y), markers in stacks:
        paint_symbol(painter, markers[0].kind, x, y)
        if len(markers) > 1:
            more = f"+{len(markers) - 1}"
            frame = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(more) + 4, COUNT_HEIGHT_PX)
            frame.moveTopRight(QPointF(x + SYMBOL_PX / 2 + STACK_PX, y - SYMBOL_PX / 2 - STACK_PX))
            painter.drawRoundedRect(frame, 4, 4)
            painter.drawText(frame, Qt.AlignmentFlag.AlignCenter, more)
    painter.restore()


def words_at(stacks: Sequence[Stack], pixel: Floats, *, miles: bool) -> str:
    """Of the stack under the pointer; empty if there is none."""
    under = (each for each in stacks if np.abs(each.pixel - pixel).max() <= SYMBOL_PX / 2 + 2)
    markers = next((each.markers for each in under), [])
    lines = [marker_words(marker, miles=miles) for marker in markers[:MOST_LINES]]
    if more := len(markers) - len(lines):
        lines.append(ngettext("and {count} more", "and {count} more", more))
    return "\n".join(lines)
