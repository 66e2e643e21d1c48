"""The flat coordinates of a region."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.numeric.arrays import Floats
from core.region.polylines import Box

EARTH_RADIUS_M = 6_371_008.8
MAX_LATITUDE = 89.9  # Mercator has no pole


@dataclass(frozen=True)
class Plane:
    """Mercator, scaled so that a unit is a metre at the origin; x points east and y north.

    Angles are true everywhere and distances nearly so, which is enough for drawing and for nearness.
    Lengths that a user sees are measured on the ellipsoid instead.
    """

    lon: float
    lat: float

    def project(self, lon_lat: ArrayLike) -> Floats:
        points = np.asarray(lon_lat, np.float64)
        east = np.radians(_wrapped(points[..., 0] - self.lon))
        north = _stretched(points[..., 1]) - _stretched(self.lat)
        return np.stack([east * self._radius_m, north * self._radius_m], axis=-1)

    def unproject(self, xy: ArrayLike) -> Floats:
        points = np.asarray(xy, np.float64) / self._radius_m
        lon = _wrapped(np.degrees(points[..., 0]) + self.lon)
        lat = np.degrees(np.arctan(np.sinh(points[..., 1] + _stretched(self.lat))))
        return np.stack([lon, lat], axis=-1)

    def units_per_metre(self, lat: float) -> float:
        return math.cos(math.radians(self.lat)) / math.cos(math.radians(min(abs(lat), MAX_LATITUDE)))

    @property
    def _radius_m(self) -> float:
        return EARTH_RADIUS_M * math.cos(math.radians(self.lat))


def square_around(centre: tuple[float, float], radius_m: float) -> Box:
    """West, south, east and north of the square that holds a circle around (latitude, longitude).

    Across the antimeridian west is greater than east, as in GeoJSON and for Overpass.
    """
    lat, lon = centre
    up = math.degrees(radius_m / EARTH_RADIUS_M)
    across = up / math.cos(math.radians(min(abs(lat) + up, MAX_LATITUDE)))
    west, east = (lon - across, lon + across) if across < 180 else (-180, 180)
    return west + 360 * (west < -180), max(lat - up, -90), east - 360 * (east > 180), min(lat + up, 90)


def split_at_antimeridian(box: Box) -> list[Box]:
    """The box itself, or else its western and its eastern part."""
    west, south, east, north = box
    return [box] if west <= east else [(west, south, 180, north), (-180, south, east, north)]


def geodesic_m(from_lon_lat: Floats, to_lon_lat: Floats) -> Floats:
    """Distances on the WGS 84 ellipsoid, as a GPS device would give them."""
    from pyproj import Geod  # slow to import, and not needed to open a cached region

    return np.asarray(Geod(ellps="WGS84").inv(*from_lon_lat.T.tolist(), *to_lon_lat.T.tolist())[2])


def _stretched(lat: ArrayLike) -> Floats:
    return np.asarray(np.arcsinh(np.tan(np.radians(np.clip(np.asarray(lat), -MAX_LATITUDE, MAX_LATITUDE)))))


def _wrapped(lon: Floats) -> Floats:
    return (lon + 180) % 360 - 180
