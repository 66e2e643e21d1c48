"""The web's scheme of map tiles."""

import numpy as np

from core.numeric.arrays import Floats

WORLD_M = 2 * np.pi * 6_378_137  # the side of the map in Web Mercator
TILE_PX = 256
MAX_LATITUDE = 85.05


def tile_coordinates(lon_lat: Floats, zoom: int) -> Floats:
    """x runs east and y south, both from 0 to 2 ** zoom."""
    lat = np.radians(np.clip(lon_lat[..., 1], -MAX_LATITUDE, MAX_LATITUDE))
    shares = [lon_lat[..., 0] / 360 + 0.5, 0.5 - np.arcsinh(np.tan(lat)) / (2 * np.pi)]
    return np.asarray(np.stack(shares, axis=-1).clip(0, 1 - 1e-12) * 2**zoom)


def tile_span(lon_lat: Floats, zoom: int) -> tuple[range, range]:
    """The columns and rows between a south-west and a north-east corner. Columns go on past 180° east."""
    (left, bottom), (right, top) = tile_coordinates(lon_lat, zoom).astype(int).tolist()
    return range(left, right + 1 + 2**zoom * bool(lon_lat[0, 0] > lon_lat[1, 0])), range(top, bottom + 1)


def tile_corner(x: int, y: int, zoom: int) -> tuple[float, float]:
    """The longitude and latitude of a tile's north-west corner."""
    return 360 * x / 2**zoom - 180, float(np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * y / 2**zoom)))))


def tile_address(pattern: str, zoom: int, x: int, y: int) -> str:
    return pattern.replace("{z}", str(zoom)).replace("{x}", str(x % 2**zoom)).replace("{y}", str(y))
