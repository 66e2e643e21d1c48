"""Where along a route the map is silent on kerbs, widths and lighting."""

import math

import numpy as np

from core.numeric.arrays import Flags
from core.planning.describing.features import Doubt, DoubtKind
from core.planning.describing.hazards_met import runs, tags_at
from core.planning.network.route import Route
from core.planning.network.turn_graph import Network
from core.profiles.activities import Profile
from core.profiles.kerbs import is_kerb_unknown, kerb_height_m
from core.profiles.sides import usable_sidewalks
from core.region.arcs import street_of
from core.region.osm_tags import highway_of

ONE_CROSSING_M = 15  # from the middle of a road to its kerb
LEAST_STRETCH_M = 10
LEVEL_ROADS = ("service", "living_street")  # which seldom have kerbs to cross


def doubts_of(
    route: Route, network: Network, profile: Profile, kerbs_m: list[float], *, is_dark: bool
) -> tuple[Doubt, ...]:
    """Those that matter to this rider at this time. `kerbs_m` are the unknown kerbs."""
    ratings, street = network.ratings, route.street
    minds_kerbs = not profile.on_wheels and (profile.is_wide or math.isfinite(profile.max_kerb_m))
    found = [
        Doubt(kind="unknown-kerb", distance_m=at_m, position=route.position_at(at_m))
        for at_m in kerbs_m
        if minds_kerbs
    ]
    stretches: dict[DoubtKind, Flags] = {
        "unknown-width": ratings.has_unknown_width[street] & profile.is_wide,
        "unknown-lighting": ~(ratings.is_lit[street] | ratings.is_unlit[street]) & is_dark,
        "unlit": ratings.is_unlit[street] & is_dark,
    }
    for kind, steps in stretches.items():
        for begin_m, end_m in route.at_m[np.array(runs(steps), np.int64).reshape(-1, 2)].tolist():
            if end_m - begin_m >= LEAST_STRETCH_M:
                found.append(
                    Doubt(
                        kind=kind,
                        distance_m=begin_m,
                        position=route.position_at(begin_m),
                        length_m=end_m - begin_m,
                    )
                )
    return tuple(sorted(found, key=lambda doubt: doubt.distance_m))


def unknown_kerbs_m(route: Route, network: Network, profile: Profile) -> list[float]:
    """Mapped kerbs without a height, and on foot also roads that are crossed with no kerb mapped near."""
    region, known_m, unknown_m = route.region, [], []
    marks = [
        (tags_at(network, region.barriers, route.node[step]), step + 1)
        for step in route.barrier_steps.tolist()
    ]
    street_tags = [network.ratings.tag_sets[each] for each in region.streets.tags[route.street].tolist()]
    marks += [
        (tags, end) for step, tags in enumerate(street_tags) if "kerb" in tags for end in (step, step + 1)
    ]
    for tags, joint in marks:
        if is_kerb_unknown(tags):
            unknown_m.append(route.at_m[joint])
        elif kerb_height_m(tags) is not None:
            known_m.append(route.at_m[joint])
    changes = np.intersect1d(
        np.flatnonzero(np.diff(network.ratings.is_road[route.street])), route.passages[0]
    )
    for step in () if profile.on_wheels else np.union1d(route.junctions, changes).tolist():
        at_m = route.at_m[step + 1]
        if _crosses_road(route, network, profile, step) and all(
            abs(at_m - each) > ONE_CROSSING_M for each in known_m
        ):
            unknown_m.append(at_m)
    ordered = np.sort(unknown_m)
    return list(map(float, ordered[np.diff(ordered, prepend=-np.inf) > 2 * ONE_CROSSING_M]))


def _crosses_road(route: Route, network: Network, profile: Profile, step: int) -> bool:
    """From a path or a sidewalk. Who keeps to carriageways meets no kerb."""
    ratings, streets, exits = network.ratings, route.region.streets, network.exits
    own, node = [street_of(arc) for arc in route.arc[step : step + 2].tolist()], route.node[step]
    there = [street_of(arc) for arc in exits.arc[exits.first[node] : exits.first[node + 1]].tolist()]
    tags = {street: ratings.tag_sets[streets.tags[street]] for street in there}
    roads = [
        street for street in there if ratings.is_road[street] and highway_of(tags[street]) not in LEVEL_ROADS
    ]
    if not all(ratings.is_road[street] for street in own):
        return bool(roads)
    return any(usable_sidewalks(tags[street], profile) for street in own) and not set(roads) <= set(own)
