"""From arrays to what QPainter draws."""

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen

from core.arrays import Floats, Ints

ELEMENT = np.dtype([("is_line", ">i4"), ("xy", ">f8", 2)])
GRAIN_PX = 0.7


def painter_path(pixels: Floats, first: Ints) -> QPainterPath:
    """One subpath for each line, without the points that would fall on the one before.

    The path is read from its serialised form, which spares a Python call for each point.
    """
    cell = np.rint(pixels / GRAIN_PX)
    keep = np.ones(len(pixels), bool)
    keep[1:] = (cell[1:] != cell[:-1]).any(axis=1)
    keep[first[:-1]] = keep[first[1:] - 1] = True
    elements = np.empty(len(pixels), ELEMENT)
    elements["is_line"], elements["xy"] = 1, pixels
    elements["is_line"][first[:-1]] = 0
    count, ending = np.array([keep.sum()], ">i4"), np.array([0, Qt.FillRule.WindingFill.value], ">i4")
    path = QPainterPath()
    QDataStream(QByteArray(count.tobytes() + elements[keep].tobytes() + ending.tobytes())) >> path
    return path


def round_pen(colour: str, width: float) -> QPen:
    return QPen(
        QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    )


def blank_image(width_px: int, height_px: int, ratio: float, colour: str = "transparent") -> QImage:
    """The sizes are in device pixels, of which `ratio` make a logical one."""
    image = QImage(width_px, height_px, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(QColor(colour))
    return image


def smooth_painter(image: QImage) -> QPainter:
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    return painter
