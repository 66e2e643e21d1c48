"""Downloading heights as Terrarium tiles, and joining them into one GeoTIFF."""

import functools
import itertools
import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import rasterio.errors
import rasterio.warp
import requests
from numpy.typing import NDArray

from core.language import _
from core.numeric.arrays import Floats
from core.numeric.tiles import TILE_PX, WORLD_M, tile_address, tile_span
from core.online.sea_floor import without_sea_floor
from core.online.service import USER_AGENT, DownloadError, Services, TryAgainError, read_reply, with_tries
from core.region.model import Region
from core.tasks.progress import Monitor

MERCATOR = "EPSG:3857"
PACIFIC_MERCATOR = "+proj=merc +R=6378137 +lon_0=180"  # the same, but whole across the antimeridian
CELL_M = 30  # of most of the data behind the tiles; finer cells would only pretend
MAX_TILES = 400
MAX_TILE_BYTES = 2_000_000
SILENCE_S = 30


def download_heights(region: Region, target: Path, services: Services, monitor: Monitor) -> None:
    """The cells measure `CELL_M`, unless the region would take too many tiles."""
    box = region.lon_lat_box
    metres_per_unit = math.cos(math.radians((box[1] + box[3]) / 2))
    zoom = math.ceil(math.log2(WORLD_M * metres_per_unit / TILE_PX / CELL_M))
    while True:
        columns, rows = tile_span(np.reshape(box, (2, 2)), zoom)
        tiles = list(itertools.product(rows, columns))
        if len(tiles) <= MAX_TILES:
            break
        zoom -= 1
    left, top = columns[0], rows[0]
    heights: NDArray[Any] = np.empty((len(rows) * TILE_PX, len(columns) * TILE_PX), np.float32)
    with requests.Session() as session:
        session.headers["User-Agent"] = USER_AGENT
        for done, (y, x) in enumerate(tiles):
            monitor.report(_("Downloading the heights"), done / len(tiles))
            url, row, column = (
                tile_address(services.terrarium_url, zoom, x, y),
                (y - top) * TILE_PX,
                (x - left) * TILE_PX,
            )
            ask = functools.partial(_tile, session, url, min(services.silence_s, SILENCE_S))
            heights[row : row + TILE_PX, column : column + TILE_PX] = with_tries(ask, url, services, monitor)
    span = WORLD_M / 2**zoom
    transform = rasterio.Affine(
        span / TILE_PX, 0, left * span - WORLD_M / 2, 0, -span / TILE_PX, WORLD_M / 2 - top * span
    )
    cell_m = transform.a * metres_per_unit
    land = without_sea_floor(heights, transform, cell_m, region)
    if np.isnan(land).all():
        raise DownloadError(_("The height server has no data for this region."))
    crs = MERCATOR
    if box[0] > box[2]:
        crs = PACIFIC_MERCATOR
        transform = rasterio.Affine(transform.a, 0, transform.c - WORLD_M / 2, 0, transform.e, transform.f)
    _write(land, transform, crs, max(CELL_M / cell_m, 1), target)


def _write(heights: Floats, transform: rasterio.Affine, crs: str, scale: float, target: Path) -> None:
    """In cells that are `scale` times as wide."""
    rows, columns = (math.ceil(count / scale) for count in heights.shape)
    coarse = np.empty((rows, columns), np.float32)
    placing = rasterio.Affine(transform.a * scale, 0, transform.c, 0, transform.e * scale, transform.f)
    rasterio.warp.reproject(
        heights,
        coarse,
        src_transform=transform,
        src_crs=crs,
        src_nodata=np.nan,
        dst_transform=placing,
        dst_crs=crs,
        resampling=rasterio.warp.Resampling.average,
    )
    with rasterio.open(
        target, "w", "GTiff", columns, rows, 1, crs, placing, "float32", np.nan, compress="deflate"
    ) as file:
        file.write(coarse, 1)


def _tile(session: requests.Session, url: str, silence_s: float) -> Floats:
    """A tile that the server does not have is a void."""
    response = session.get(url, stream=True, timeout=silence_s)
    if response.status_code == requests.codes.not_found:
        response.close()
        return np.full((TILE_PX, TILE_PX), np.nan)
    content = read_reply(response, MAX_TILE_BYTES, Monitor(), "")
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            rasterio.MemoryFile(content) as memory,
            memory.open(driver="PNG") as file,
        ):
            if file.shape != (TILE_PX, TILE_PX) or file.count < 3 or b"IEND" not in content[-12:]:
                raise TryAgainError(_("sent a picture that is cut off, or no tile of heights"))
            red, green, blue = file.read((1, 2, 3)).astype(np.float64)
    except rasterio.errors.RasterioError:
        raise TryAgainError(_("sent a tile that cannot be read")) from None
    return np.asarray(256 * red + green + blue / 256 - 32768)
