"""What can be seen from a spot: things beside the way, water, railways and the edges of woods and parks."""

import functools
import weakref
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.numeric.arrays import Ints
from core.planning.describing.directions.nouns import LANDMARK_THINGS, SPOT_THINGS, Thing
from core.planning.describing.directions.walk import as_points
from core.region.model import Course, Cover, Region, Streets
from core.region.polylines import Box, Polylines

Points = np.typing.NDArray[np.complex128]

THINGS = (*LANDMARK_THINGS.values(), *SPOT_THINGS.values())
FARTHEST_M = max(thing.reach_m for thing in THINGS)
SHOP_FRONT_M = 8  # what lies deeper in a building that it does not fill is not seen from the street
BUILDINGS_OF_THEIR_OWN_M = 35  # things with this reach or more
EVEN_NEAR_M = 10  # added to each distance, so that of two things close by the larger wins
REMEMBERED = 2000
COVERS = (Cover.WATER, Cover.FOREST, Cover.PARK)


class Sight(NamedTuple):
    thing: Thing
    name: str
    point: complex


class Line(NamedTuple):
    kind: Course
    name: str
    offsets: list[complex]  # from each point that was asked about to the line


class Sights:
    """An index of one region, which it must not keep alive."""

    def __init__(self, region: Region) -> None:
        self._names, self._areas, self._courses = region.names, region.areas, region.courses
        xy, thing, name = [], [], []
        for places, table in ((region.landmarks, LANDMARK_THINGS), (region.spots, SPOT_THINGS)):
            for kind, each in table.items():
                chosen = (places.kind == kind) & ((places.name > 0) | bool(each.definite))
                xy.append(places.xy[chosen])
                name.append(places.name[chosen])
                thing.append(np.full(chosen.sum(), THINGS.index(each)))
        self._xy, self._thing, self._name = np.concatenate(xy), np.concatenate(thing), np.concatenate(name)
        self._from_west = np.argsort(self._xy[:, 0])
        self._east, self._north = self._xy[self._from_west].T.copy()
        # A search reports many routes that differ little.
        remembered = functools.lru_cache(REMEMBERED)
        self.near, self.is_seen = remembered(self._near), remembered(self._is_seen)
        self.covers, self.lines = remembered(self._covers), remembered(self._lines)
        self.building_near = remembered(self._building_near)

    def _near(self, point: complex) -> list[Sight]:
        """The things that have the point within their reach, the most striking first."""
        strip = slice(*self._east.searchsorted((point.real - FARTHEST_M, point.real + FARTHEST_M)))
        is_near = np.hypot(self._east[strip] - point.real, self._north[strip] - point.imag) <= FARTHEST_M
        found = [
            Sight(THINGS[self._thing[at]], self._names[self._name[at]], complex(*self._xy[at]))
            for at in sorted(self._from_west[strip][is_near].tolist())
        ]
        known = {sight.name for sight in found if sight.thing.definite}
        found = [sight for sight in found if sight.thing.definite or sight.name not in known]
        return sorted(
            (sight for sight in found if abs(sight.point - point) <= sight.thing.reach_m),
            key=lambda sight: (abs(sight.point - point) + EVEN_NEAR_M) / sight.thing.reach_m,
        )

    def _is_seen(self, sight: Sight, point: complex) -> bool:
        """Whether no building stands between, other than the one that houses it."""
        rings, ray = self._rings(_box([point, sight.point]), (Cover.BUILDING,)), sight.point - point
        if not len(rings) or not ray:
            return True
        begin, end = ((ends - point) / ray for ends in _segments(self._areas.rings.take(rings))[1:])
        cuts = (begin.imag > 0) != (end.imag > 0)
        begin, end = begin[cuts], end[cuts]
        share = begin.real + (end - begin).real * begin.imag / (begin - end).imag
        walls = share[(share > 0) & (share < 1)]
        if not len(walls):
            return True
        depth_m = (1 - walls.min()) * abs(ray)
        fills_it = len(walls) == 1 and sight.thing.reach_m >= BUILDINGS_OF_THEIR_OWN_M
        return sight.thing.is_housed and bool(fills_it or depth_m <= SHOP_FRONT_M)

    def _building_near(self, point: complex, reach_m: float) -> complex | None:
        """The nearest corner of one."""
        corners = self._areas.rings.take(self._rings(_box([point], reach_m), (Cover.BUILDING,))).xy
        nearest = min(as_points(corners), key=lambda corner: abs(corner - point), default=None)
        return nearest if nearest is not None and abs(nearest - point) <= reach_m else None

    def _covers(self, *points: complex) -> list[frozenset[Cover]]:
        """Those of `COVERS` in which each point lies, by its winding number."""
        rings = self._rings(_box(points), COVERS)
        if not len(rings):
            return [frozenset()] * len(points)
        ring, begin, end = _segments(self._areas.rings.take(rings))
        asked = np.array(points)
        point, cut = np.nonzero((begin.imag > asked.imag[:, None]) != (end.imag > asked.imag[:, None]))
        one, other = begin[cut] - asked[point], end[cut] - asked[point]
        rises, cover = np.sign((other - one).imag), self._areas.cover[rings[ring[cut]]]
        winding = np.zeros((len(points), len(Cover)))
        np.add.at(winding, (point, cover), rises * (rises * (one.conj() * other).imag > 0))
        return [frozenset(each for each in COVERS if row[each]) for row in winding.tolist()]

    def _lines(self, points: tuple[complex, ...], reach_m: float) -> list[Line]:
        """For each kind and name, the streams, shores and railways that pass within reach of all points."""
        near = self._courses.lines.touching(_box(points, reach_m))
        groups: dict[tuple[int, int], list[int]] = {}
        for line in near.tolist():
            groups.setdefault((self._courses.kind[line], self._courses.name[line]), []).append(line)
        found = []
        for (kind, name), lines in groups.items():
            _line, begin, end = _segments(self._courses.lines.take(np.array(lines)))
            begin, step = begin[begin != end] - np.array(points)[:, None], (end - begin)[begin != end]
            offsets = begin + np.clip((-begin / step).real, 0, 1) * step
            nearest = [complex(min(row, key=abs, default=np.inf)) for row in offsets.tolist()]
            if max(map(abs, nearest)) <= reach_m:
                found.append(Line(Course(kind), self._names[name], nearest))
        return sorted(found, key=lambda line: abs(line.offsets[0]))

    def _rings(self, box: Box, covers: tuple[Cover, ...]) -> Ints:
        rings = self._areas.rings.touching(box)
        return np.compress((self._areas.cover[rings, None] == np.array(covers)).any(axis=1), rings)


_known: weakref.WeakKeyDictionary[Streets, Sights] = weakref.WeakKeyDictionary()


def sights_of(region: Region) -> Sights:
    if region.streets not in _known:
        _known[region.streets] = Sights(region)
    return _known[region.streets]


def _box(points: Sequence[complex], margin_m: float = 0) -> Box:
    east, north = [point.real for point in points], [point.imag for point in points]
    return min(east) - margin_m, min(north) - margin_m, max(east) + margin_m, max(north) + margin_m


def _segments(lines: Polylines) -> tuple[Ints, Points, Points]:
    line, first = lines.segments()
    points = lines.xy[:, 0] + 1j * lines.xy[:, 1]
    return line, points[first], points[first + 1]
