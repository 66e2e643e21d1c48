"""Painting the symbols of hazards and amenities."""

import functools
import math

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QIcon, QImage, QPainter, QPixmap, QPolygonF

from core.export.symbols import RIM, STROKE, SYMBOLS, WHITE, Outline, Symbol
from ui.map.paths import blank_image, round_pen, smooth_painter

SYMBOL_PX = 20
HALO = 0.1  # of the radius


def paint_symbol(painter: QPainter, kind: str, x: float, y: float) -> None:
    """Centred on the point, as nearly as whole pixels allow."""
    ratio = painter.device().devicePixelRatioF()
    left, top = (round((middle - SYMBOL_PX / 2) * ratio) / ratio for middle in (x, y))
    painter.drawImage(QPointF(left, top), symbol_image(kind, SYMBOL_PX, ratio))


def symbol_icon(kind: str, ratio: float) -> QIcon:
    return QIcon(QPixmap.fromImage(symbol_image(kind, SYMBOL_PX, ratio)))


@functools.cache
def symbol_image(kind: str, size_px: int, ratio: float) -> QImage:
    symbol, side = SYMBOLS[kind], math.ceil(size_px * ratio)
    image = blank_image(side, side, ratio)
    with smooth_painter(image) as painter:
        painter.translate(size_px / 2, size_px / 2)
        painter.scale(*[size_px / 2 / (1 + HALO)] * 2)
        painter.setBrush(QColor(symbol.colour))
        for pen in (round_pen(WHITE, 2 * HALO + RIM), round_pen(symbol.ink, RIM)):
            painter.setPen(pen)
            painter.drawPolygon(_polygon(symbol.plate))
        paint_figure(painter, symbol, symbol.ink, STROKE)
    return image


def paint_figure(painter: QPainter, symbol: Symbol, colour: str, stroke: float, edge: float = 0) -> None:
    """Without its plate, in its own coordinates."""
    painter.setPen(round_pen(colour, edge) if edge else Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    for outline in symbol.fills:
        painter.drawPolygon(_polygon(outline))
    painter.setPen(round_pen(colour, stroke))
    for outline in symbol.strokes:
        painter.drawPolyline(_polygon(outline))


def _polygon(outline: Outline) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in outline])
