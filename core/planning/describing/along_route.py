"""What lies along a route: hazards, rests, amenities, surfaces, lighting, and ways with opening hours."""

import dataclasses
from collections.abc import Iterator
from itertools import groupby
from typing import cast

import numpy as np

from core.numeric.arrays import Floats, Ints, pairs_within
from core.planning.asking.request import Request
from core.planning.describing import features
from core.planning.describing.doubts import doubts_of, unknown_kerbs_m
from core.planning.describing.features import Amenity, SurfaceStretch, TimedWay
from core.planning.describing.hazards_met import crossings_among, hazards_of, tags_at
from core.planning.describing.loop import Loop, Rest
from core.planning.describing.retracing import retraceable_m
from core.planning.network.route import Route
from core.planning.network.turn_graph import Network
from core.profiles.comfort import surface_class, surfaces_of
from core.profiles.conditions import OPEN_AT, SHUT_AT
from core.profiles.hours import Calendar, Holds
from core.region.model import AmenityKind, Places, SpotKind, Tags
from core.region.positions import positions

SAMPLE_M = 10
REST_REACH_M = {SpotKind.BENCH: 25.0, SpotKind.TOILET: 50.0}
AMENITY_REACH_M = {
    AmenityKind.WATER: 50.0,
    AmenityKind.TOILET: 50.0,
    AmenityKind.SHELTER: 30.0,
    AmenityKind.DEFIBRILLATOR: 150.0,  # someone else would run for it
}
ONE_PLACE_M = 60  # a row of benches is one place


def with_features(loop: Loop, route: Route, network: Network, request: Request) -> Loop:
    """`loop` has its heights, and gains all that lies along it."""
    ratings, metres, profile = network.ratings, np.diff(route.at_m), request.profile
    calendar = Calendar.of(route.region, profile.period)
    wayside = _Wayside(route, calendar)
    rests, hazards = wayside.rests(), hazards_of(route, network, profile, loop)
    kerbs_m = unknown_kerbs_m(route, network, profile)
    is_unlit, is_lit = ratings.is_unlit[route.street], ratings.is_lit[route.street]
    return dataclasses.replace(
        loop,
        lists_hazards=True,
        hazards=hazards,
        crossings=crossings_among(hazards),
        rests=rests,
        longest_without_rest_m=float(
            np.diff([0, *(rest.distance_m for rest in rests), route.length_m]).max()
        ),
        amenities=wayside.amenities(),
        surfaces=tuple(_surfaces(route, network)),
        timed_ways=_timed_ways(route, network),
        unlit_m=float(metres[is_unlit].sum()) if calendar.is_dark else None,
        unknown_lighting_m=float(metres[~is_unlit & ~is_lit].sum()) if calendar.is_dark else None,
        unknown_kerbs=len(kerbs_m),
        doubts=doubts_of(route, network, profile, kerbs_m, is_dark=calendar.is_dark),
        retraceable_m=retraceable_m(route, network),
    )


class _Wayside:
    """The points beside a route. With a time of use, those that are shut then are left out."""

    def __init__(self, route: Route, calendar: Calendar) -> None:
        self.region, self.calendar = route.region, calendar
        self.at_m = np.arange(0, route.length_m, SAMPLE_M, dtype=np.float64)
        self.samples = route.xy_at(self.at_m)
        self.low, self.high = route.xy.min(axis=0), route.xy.max(axis=0)

    def rests(self) -> tuple[Rest, ...]:
        found = [
            Rest(distance_m=at_m, position=position, kind="bench" if kind is SpotKind.BENCH else "toilet")
            for kind, reach_m in REST_REACH_M.items()
            for at_m, position, _index in self._passed(self.region.spots, kind, reach_m)
        ]
        return tuple(sorted(found, key=lambda rest: rest.distance_m))

    def amenities(self) -> tuple[Amenity, ...]:
        places, names = self.region.amenities, self.region.names
        found = [
            Amenity(
                kind=cast(features.AmenityKind, kind.name.lower()),
                distance_m=at_m,
                position=position,
                name=names[places.name[index]],
                hours=names[places.hours[index]],
            )
            for kind, reach_m in AMENITY_REACH_M.items()
            for at_m, position, index in self._passed(places, kind, reach_m)
        ]
        return tuple(sorted(found, key=lambda amenity: amenity.distance_m))

    def _passed(
        self, places: Places, kind: int, reach_m: float
    ) -> Iterator[tuple[float, tuple[float, float], int]]:
        near = np.flatnonzero(places.kind == kind)
        low, high = self.low - reach_m, self.high + reach_m
        near = self._without_shut(
            places, near[((places.xy[near] > low) & (places.xy[near] < high)).all(axis=1)]
        )
        if not len(near):
            return iter(())
        place, sample, metres = pairs_within(places.xy[near], self.samples, reach_m)
        padded, index = np.full(len(self.samples) + 2, np.inf), np.zeros(len(self.samples), np.int64)
        distance = padded[1:-1]
        np.minimum.at(distance, sample, metres)
        is_nearest = metres == distance[sample]
        np.maximum.at(index, sample[is_nearest], place[is_nearest])
        nearest = _thinned(np.flatnonzero((distance < padded[:-2]) & (distance <= padded[2:])), self.at_m)
        passed = near[index[nearest]]
        return zip(
            self.at_m[nearest].tolist(),
            positions(self.region, places.xy[passed]),
            passed.tolist(),
            strict=True,
        )

    def _without_shut(self, places: Places, chosen: Ints) -> Ints:
        if self.calendar.period is None:
            return chosen
        hours = [self.region.names[each] for each in places.hours[chosen].tolist()]
        return np.extract(
            [not each or self.calendar.holds(each) is not Holds.NEVER for each in hours], chosen
        )


def _thinned(samples: Ints, at_m: Floats) -> list[int]:
    kept: list[int] = []
    for sample in samples.tolist():
        if not kept or at_m[sample] - at_m[kept[-1]] >= ONE_PLACE_M:
            kept.append(sample)
    return kept


def _surfaces(route: Route, network: Network) -> Iterator[SurfaceStretch]:
    tags, at_m, step = route.region.streets.tags[route.street].tolist(), route.at_m.tolist(), 0
    seen = {each: network.ratings.tag_sets[each] for each in set(tags)}
    kinds = {each: (surface_class(own), ";".join(surfaces_of(own))) for each, own in seen.items()}
    for (paving, surface), run in groupby(tags, kinds.__getitem__):
        begin_m, step = at_m[step], step + len(list(run))
        yield SurfaceStretch(
            distance_m=begin_m, length_m=at_m[step] - begin_m, paving=paving, surface=surface
        )


def _timed_ways(route: Route, network: Network) -> tuple[TimedWay, ...]:
    """Each is named once."""
    region, tag_sets = route.region, network.ratings.tag_sets
    found: dict[tuple[str, str, bool], TimedWay] = {}

    def add(tags: Tags, at_m: float, name: str, *, is_gate: bool) -> None:
        hours = tags.get(OPEN_AT) or tags.get(SHUT_AT)
        if hours and (key := (name, hours, is_gate)) not in found:
            found[key] = TimedWay(
                distance_m=at_m,
                position=route.position_at(at_m),
                name=name,
                hours=hours,
                is_open_then=OPEN_AT in tags,
                is_gate=is_gate,
            )

    at_m, streets = route.at_m.tolist(), region.streets
    for step, (tags, name) in enumerate(
        zip(streets.tags[route.street].tolist(), streets.name[route.street].tolist(), strict=True)
    ):
        add(tag_sets[tags], at_m[step], region.names[name], is_gate=False)
    for step in route.barrier_steps.tolist():
        add(tags_at(network, region.barriers, route.node[step]), at_m[step + 1], "", is_gate=True)
    return tuple(sorted(found.values(), key=lambda way: way.distance_m))
