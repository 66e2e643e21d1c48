"""Words on plates beside a route, such as an outing's stops and the turning point."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from core.numeric.arrays import Floats, norms
from ui.map import style
from ui.map.paths import round_pen, use_font

TEXT_PX = 11
LONGEST_PX = (120, 190)  # in a small view and in a large one
LONGEST_SHARE, FURTHEST_SHARE = 0.27, 0.08  # of the view's width: for words, and for the gap before them
APART_PX = 6  # between two plates
HALF_HEIGHT_PX, PADDING_PX = 9, 6
GAPS_PX = (13, 26, 44, 66)  # between a place and its words; beyond the first, a line leads there
SIDES = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)])


class Tag(NamedTuple):
    words: str
    at: Floats  # the pixel of its place
    frame: QRectF
    is_apart: bool

    @property
    def outline(self) -> shapely.Polygon:
        return shapely.box(self.frame.left(), self.frame.top(), self.frame.right(), self.frame.bottom())


def lay_out_tags(
    painter: QPainter, places: Sequence[tuple[str, Floats]], obstacle: shapely.Geometry, view: QRectF
) -> list[Tag]:
    """Each as near as it can be within the view, clear of the obstacle and the others; or else not at all.

    A small view has shorter words and shorter lines.
    """
    use_font(painter, TEXT_PX, bold=True)
    shapely.prepare(obstacle)
    metrics, tags = painter.fontMetrics(), dict[int, Tag]()
    longest = int(np.clip(LONGEST_SHARE * view.width(), *LONGEST_PX))
    gaps = GAPS_PX[:2] + tuple(gap for gap in GAPS_PX[2:] if gap <= FURTHEST_SHARE * view.width())
    for gap, (index, (name, at)) in itertools.product(gaps, enumerate(places)):
        if index in tags:
            continue
        words = metrics.elidedText(name, Qt.TextElideMode.ElideRight, longest)
        half = np.array([metrics.horizontalAdvance(words) / 2 + PADDING_PX, HALF_HEIGHT_PX])
        for middle in at + SIDES * half + SIDES / norms(SIDES)[:, None] * gap:
            tag = Tag(words, at, QRectF(QPointF(*middle - half), QPointF(*middle + half)), gap > GAPS_PX[0])
            room = tag.frame.adjusted(-APART_PX, -APART_PX, APART_PX, APART_PX)
            is_free = view.contains(tag.frame) and not any(
                room.intersects(each.frame) for each in tags.values()
            )
            if is_free and not shapely.intersects(obstacle, tag.outline):
                tags[index] = tag
                break
    return [tags[index] for index in sorted(tags)]


def paint_tags(painter: QPainter, tags: Sequence[Tag], ink: str) -> None:
    use_font(painter, TEXT_PX, bold=True)
    for tag in tags:
        if tag.is_apart:
            nearest = shapely.shortest_line(tag.outline, shapely.Point(tag.at))
            for pen in (round_pen(style.PAPER, 3), round_pen(ink, 1)):
                painter.setPen(pen)
                painter.drawLine(QLineF(*shapely.get_coordinates(nearest).ravel()))
    painter.setPen(round_pen(ink, 1))
    painter.setBrush(QColor(style.PAPER))
    for tag in tags:
        painter.drawRoundedRect(tag.frame, 5, 5)
        painter.drawText(tag.frame, Qt.AlignmentFlag.AlignCenter, tag.words)
