"""Telling the sea floor, which Terrarium gives for water, from land that lies below sea level."""

import numpy as np
import rasterio
import rasterio.features
import rasterio.fill
import shapely
from scipy import ndimage

from core.numeric.arrays import Flags, Floats, Ints
from core.numeric.tiles import WORLD_M, tile_coordinates
from core.region.model import Course, Cover, Region
from core.region.osm_tags import is_set
from core.region.polylines import Geometries, Polylines

LOWEST_LAND_M = -440
LOWEST_POLDER_M = -10  # of land beside a sea: 7 m, and the survey's error
RIM_M = 60  # how far the survey's shore may lie from the map's
LEAST_STREETS_M = 300  # on low ground, beyond its rim, that show it to be land
LEAST_SHORE_M = 300
LEAST_COAST_SHARE = 0.25  # of a shore, beside ground above zero; of the Dead Sea's there is none
FILLED_M = 90


def without_sea_floor(heights: Floats, transform: rasterio.Affine, cell_m: float, region: Region) -> Floats:
    """Beside the shore, water takes the height of the land. Farther out it is unknown.

    `heights` is a grid in Web Mercator.
    """
    if not (heights < 0).any():
        return heights
    floor = _LowGround(heights, transform, cell_m, region).sea_floor()
    land = np.where(floor, np.nan, heights)
    filled = rasterio.fill.fillnodata(land.copy(), np.isfinite(land), FILLED_M / cell_m)
    return np.where(floor, filled, land)


class _LowGround:
    def __init__(self, heights: Floats, transform: rasterio.Affine, cell_m: float, region: Region) -> None:
        self._heights, self._transform, self._cell_m, self._region = heights, transform, cell_m, region
        areas, courses = region.areas, region.courses
        wet = np.flatnonzero(areas.cover[areas.polygon] == Cover.WATER)
        rings = self._placed(areas.rings.take(wet))
        shores = self._placed(courses.lines.take(np.flatnonzero(courses.kind == Course.SHORE)))
        self._water = self._cells(_polygons(rings, areas.polygon[wet]))
        self._shore = self._cells(np.concatenate([rings, shores]))
        is_afloat = [
            is_set(tags, "bridge") or is_set(tags, "tunnel") or tags.get("man_made") == "pier"
            for tags in region.tag_sets
        ]
        grounded = np.flatnonzero(~np.array(is_afloat)[region.streets.tags])
        self._streets = self._cells(self._placed(region.streets.lines.take(grounded))) & ~self._water
        self._is_open = self._water | self._shore  # a sea is mapped, or runs off the grid
        self._is_open[[0, -1]] = self._is_open[:, [0, -1]] = True

    def sea_floor(self) -> Flags:
        heights = self._heights
        wide_water = ndimage.maximum_filter(ndimage.minimum_filter(self._water, 3), 5)
        floor = (heights <= LOWEST_LAND_M) | ((heights < 0) & wide_water)
        floor |= (heights < LOWEST_POLDER_M) & self._by_a_coast()
        for level_m in (LOWEST_POLDER_M, 0):
            floor |= self._without_streets(level_m, floor)
        return np.asarray(floor)

    def _by_a_coast(self) -> Flags:
        """The low ground around water whose surface is at sea level."""
        basin = _parts(self._heights < 0)
        shore, coast = (_count(basin, self._shore & each) for each in (True, self._rim(0)))
        is_sea = (coast * self._cell_m >= LEAST_SHORE_M) & (coast >= LEAST_COAST_SHARE * shore)
        return np.asarray(is_sea[basin] & (basin > 0))

    def _without_streets(self, level_m: float, floor: Flags) -> Flags:
        """The ground below that level which is open to a sea, and across which no streets run."""
        part = _parts((self._heights < level_m) & ~floor)
        is_open = _count(part, self._is_open | ndimage.maximum_filter(floor, 3)) > 0
        is_land = _count(part, self._streets & ~self._rim(level_m)) * self._cell_m >= LEAST_STREETS_M
        return np.asarray((is_open & ~is_land)[part] & (part > 0))

    def _rim(self, level_m: float) -> Flags:
        reach = max(round(RIM_M / self._cell_m), 1)
        return np.asarray(ndimage.maximum_filter(self._heights >= level_m, 2 * reach + 1))

    def _placed(self, lines: Polylines) -> Geometries:
        share = tile_coordinates(self._region.plane.unproject(lines.xy), 0)
        share[:, 0] += share[:, 0] < self._transform.c / WORLD_M  # the grid goes on past the antimeridian
        return Polylines((share - 0.5) * (WORLD_M, -WORLD_M), lines.first).geometries()

    def _cells(self, shapes: Geometries) -> Flags:
        cells = np.zeros(self._heights.shape, np.uint8)
        if len(shapes):
            rasterio.features.rasterize(shapes, out=cells, transform=self._transform)
        return cells > 0


def _polygons(rings: Geometries, polygon: Ints) -> Geometries:
    """A polygon's outer ring comes before its holes."""
    if not len(rings):
        return rings
    xy, ring = shapely.get_coordinates(rings, return_index=True)
    numbers = np.unique(polygon, return_inverse=True)[1]
    return np.asarray(shapely.polygons(np.asarray(shapely.linearrings(xy, indices=ring)), indices=numbers))


def _parts(cells: Flags) -> Ints:
    """Numbers the connected parts from 1."""
    return np.asarray(ndimage.label(cells)[0])


def _count(part: Ints, cells: Flags) -> Ints:
    return np.bincount(part[cells], minlength=part.max() + 1)
