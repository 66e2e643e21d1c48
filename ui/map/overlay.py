"""The loops, with the names over them, kept as an image so that moving the map repaints nothing."""

import dataclasses
import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from ui.map import loops
from ui.map.camera import Camera
from ui.map.labels import Label
from ui.map.paths import blank_image, smooth_painter

MARGIN_PX = 160


class Overlay:
    def __init__(self) -> None:
        self._content: tuple[Sequence[loops.Trace], int, Sequence[Label]] = ((), 0, ())
        self._camera: Camera | None = None  # of the image
        self._image = QImage()

    def set_content(self, traces: Sequence[loops.Trace], chosen: int, labels: Sequence[Label]) -> None:
        if traces is not self._content[0] or chosen != self._content[1] or labels is not self._content[2]:
            self._content, self._camera = (traces, chosen, labels), None

    def paint(self, painter: QPainter, camera: Camera, ratio: float, *, is_gliding: bool) -> None:
        """During a glide the image is stretched; it is sharp again at the end."""
        if self._camera is None or not (is_gliding or self._serves(self._camera, camera, ratio)):
            self._camera = self._redraw(camera, ratio)
        west, south, east, north = self._camera.box()
        corner, opposite = camera.to_screen([(west, north), (east, south)])
        if self._camera.scale == camera.scale:
            painter.drawImage(QPointF(*(corner * ratio).round() / ratio), self._image)
        else:
            painter.drawImage(QRectF(QPointF(*corner), QPointF(*opposite)), self._image)

    def _serves(self, drawn: Camera, camera: Camera, ratio: float) -> bool:
        shift = np.abs(drawn.centre - camera.centre) * camera.scale
        is_sharp = drawn.scale == camera.scale and self._image.devicePixelRatio() == ratio
        return is_sharp and bool((shift + camera.middle <= drawn.middle).all())

    def _redraw(self, view: Camera, ratio: float) -> Camera:
        camera = dataclasses.replace(
            view, width=view.width + 2 * MARGIN_PX, height=view.height + 2 * MARGIN_PX
        )
        traces, chosen, labels = self._content
        self._image = blank_image(math.ceil(camera.width * ratio), math.ceil(camera.height * ratio), ratio)
        with smooth_painter(self._image) as painter:
            for index in sorted(range(len(traces)), key=lambda index: index == chosen):
                loops.paint_line(painter, camera, traces[index], chosen=index == chosen)
            for xy, image in labels:
                corner = (camera.to_screen(xy) * ratio - (image.width() / 2, image.height() / 2)).round()
                painter.drawImage(QPointF(*corner / ratio), image)
            if traces:
                loops.paint_marks(painter, camera, traces[chosen])
        return camera
