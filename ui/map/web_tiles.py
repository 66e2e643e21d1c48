"""Online map tiles over the map's own drawing.

Only those in view are asked for, as their servers' rules demand.
"""

import functools
import itertools
import math
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, QUrl, Signal
from PySide6.QtGui import QImage, QPainter

from core.files.folders import cache_folder
from core.language import _
from core.numeric.tiles import TILE_PX, tile_address, tile_corner, tile_span
from core.online.service import USER_AGENT
from core.region.plane import EARTH_RADIUS_M, Plane
from ui.map.camera import Camera

if TYPE_CHECKING:
    from PySide6.QtNetwork import QNetworkAccessManager, QNetworkReply

Key = tuple[int, int, int]  # zoom, x, y
MAX_ZOOM = 19
CACHED_TILES = 300
CACHE_BYTES = 200_000_000
SILENCE_MS = 15_000


class WebTiles(QObject):
    changed = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pattern = ""
        self._network: QNetworkAccessManager | None = None
        self._images: dict[Key, QImage | None] = {}  # None where the server failed: it is not asked again
        self._replies: dict[Key, QNetworkReply] = {}

    @property
    def credit(self) -> str:
        return _("Tiles from {host}", host=QUrl(self._pattern).host()) + " · " if self._pattern else ""

    @property
    def is_busy(self) -> bool:
        return bool(self._replies)

    def use(self, pattern: str) -> None:
        """An empty pattern turns them off."""
        self._pattern, self._images = pattern, {}
        self._abort(set())
        self.changed.emit()

    def close(self) -> None:
        self.use("")

    def fetch(self, camera: Camera, plane: Plane) -> None:
        if not self._pattern:
            return
        from PySide6.QtNetwork import QNetworkDiskCache, QNetworkRequest

        from ui.connection import network_manager

        if self._network is None:
            self._network, cache = network_manager(self), QNetworkDiskCache(self)
            cache.setCacheDirectory(str(cache_folder() / "tiles"))
            cache.setMaximumCacheSize(CACHE_BYTES)
            self._network.setCache(cache)
        keys = _in_view(camera, plane)
        self._abort(set(keys))
        for key in (key for key in keys if key not in self._images and key not in self._replies):
            request = QNetworkRequest(QUrl(tile_address(self._pattern, *key)))
            request.setHeader(QNetworkRequest.KnownHeaders.UserAgentHeader, USER_AGENT)
            request.setTransferTimeout(SILENCE_MS)
            self._replies[key] = reply = self._network.get(request)
            reply.finished.connect(functools.partial(self._received, key, reply))

    def paint(self, painter: QPainter, camera: Camera, plane: Plane) -> bool:
        """Whether the tiles cover the view."""
        keys = _in_view(camera, plane) if self._pattern else []
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, bool(keys))
        for zoom, x, y in keys:
            if image := self._images.get((zoom, x, y)):
                corners = plane.project([tile_corner(x, y, zoom), tile_corner(x + 1, y + 1, zoom)])
                near, far = camera.to_screen(corners).round()
                painter.drawImage(QRectF(QPointF(*near), QPointF(*far)), image)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
        return bool(keys) and all(self._images.get(key) for key in keys)

    def _abort(self, wanted: set[Key]) -> None:
        for key in set(self._replies) - wanted:
            self._replies.pop(key).abort()

    def _received(self, key: Key, reply: "QNetworkReply") -> None:
        from ui.connection import failure_words

        reply.deleteLater()
        if self._replies.get(key) is not reply:
            return
        del self._replies[key]
        image = QImage.fromData(reply.readAll()) if reply.error() == reply.NetworkError.NoError else QImage()
        if image.isNull() and None not in self._images.values():
            self.failed.emit(
                _(
                    "The online tiles did not load, so the map's own drawing stays. ({reason})",
                    reason=failure_words(reply),
                )
            )
        self._images[key] = None if image.isNull() else image
        while len(self._images) > CACHED_TILES:
            del self._images[next(iter(self._images))]
        self.changed.emit()


def _in_view(camera: Camera, plane: Plane) -> list[Key]:
    world_px = 2 * math.pi * EARTH_RADIUS_M * math.cos(math.radians(plane.lat)) * camera.scale
    zoom = min(max(round(math.log2(world_px / TILE_PX)), 2), MAX_ZOOM)
    span = tile_span(plane.unproject(np.reshape(camera.box(), (2, 2))), zoom)
    return [(zoom, x % 2**zoom, y) for x, y in itertools.product(*span)]
