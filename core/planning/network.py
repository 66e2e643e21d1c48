"""The arcs and turns that are open to one activity. Built once for each region and activity."""

import threading
import weakref
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints, dots, totals, unit
from core.planning.banned_turns import without_banned_turns
from core.profiles.activities import PROFILES, Activity, Profile
from core.profiles.ratings import REVERSAL_COSINE, Ratings
from core.region.model import Region
from core.region.polylines import Polylines
from core.solvers.arrays import Links, matches, new_ids

HEADING_M = 15  # a rider judges a turn by the next few metres, not by the kerb's rounding
FIRST_STEP_M = 0.3
# How much of a full turn each change of heading is. The sharpest are U-turns in all but name.
TURN_DEGREES = (20, 55, 120, 170)
TURN_SHARES = (0.0, 1.0, 1.2, 3.0)


@dataclass(frozen=True, eq=False)
class Network:
    profile: Profile
    ratings: Ratings
    arc: Ints  # the region's arc, for each of the network's
    tail: Ints
    head: Ints
    turns: Links  # their penalties are shares of a full turn
    loop_room_m: Floats  # for each street, the length of the streets on which a loop from it can circle


_building = {activity: threading.Lock() for activity in PROFILES}
_networks: weakref.WeakKeyDictionary[Region, dict[Activity, Network]] = weakref.WeakKeyDictionary()


def network_for(region: Region, activity: Activity) -> Network:
    known = _networks.setdefault(region, {})
    with _building[activity]:
        if activity not in known:
            known[activity] = _build(region, PROFILES[activity])
    return known[activity]


def _build(region: Region, profile: Profile) -> Network:
    streets = region.streets
    ratings = Ratings.of(region, profile)
    ends = np.column_stack([streets.from_node, streets.to_node])
    tail, head = ends.ravel(), ends[:, ::-1].ravel()

    open_arcs = np.flatnonzero(ratings.arc_is_open)
    passing = open_arcs[np.isfinite(ratings.hindrance_m[head[open_arcs]])]
    arrive, leave = matches(head[passing], tail[open_arcs])
    arrive, leave = passing[arrive], open_arcs[leave]
    first_step, heading = _headings(streets.lines, FIRST_STEP_M), _headings(streets.lines, HEADING_M)
    is_u_turn = (leave == arrive ^ 1) | (-dots(first_step[arrive ^ 1], first_step[leave]) < REVERSAL_COSINE)
    degrees = np.degrees(np.arccos(np.clip(-dots(heading[arrive ^ 1], heading[leave]), -1, 1)))
    share = np.interp(degrees, TURN_DEGREES, TURN_SHARES) * region.is_junction[head[arrive]]
    turns, arc = without_banned_turns(region, profile, Links(arrive, leave, share).where(~is_u_turn))

    is_open = ratings.arc_is_open[arc]
    arc, turns = arc[is_open], turns.renumbered(new_ids(is_open))
    return Network(profile, ratings, arc, tail[arc], head[arc], turns, _loop_room_m(region, arc // 2, turns))


def _headings(lines: Polylines, ahead_m: float) -> Floats:
    """The direction in which each arc sets out."""
    forward = lines.points_at(np.minimum(ahead_m, lines.lengths)) - lines.xy[lines.first[:-1]]
    backward = lines.points_at(lines.lengths - ahead_m) - lines.xy[lines.first[1:] - 1]
    return unit(np.stack([forward, backward], axis=1).reshape(-1, 2))


def _loop_room_m(region: Region, street: Ints, turns: Links) -> Floats:
    """One can circle in a strongly connected part of the turn graph.

    A street outside all of them, such as a dead end, has the room of the largest part that can be
    reached from it, if it can also be reached from that part.
    """
    from scipy.sparse import csgraph, csr_array  # slow to import

    street_count = len(region.streets)
    if not len(turns.source):
        return np.zeros(street_count)
    matrix = csr_array((np.ones(len(turns.source)), (turns.source, turns.target)), shape=(len(street),) * 2)
    part_count, labels = csgraph.connected_components(matrix, connection="strong")
    part = labels.astype(np.int64)
    between = turns.renumbered(part)
    has_cycle = np.bincount(between.source[between.source == between.target], minlength=part_count) > 0
    between = between.where(between.source != between.target)
    owner, member = np.divmod(np.unique(part * street_count + street), street_count)
    room = totals(owner, region.streets.length_m[member], part_count) * has_cycle

    def best_of_street(values: Floats) -> Floats:
        best = np.zeros(street_count)
        np.maximum.at(best, street, values[part])
        return best

    outward = best_of_street(_largest_within_reach(room, between))
    homeward = best_of_street(_largest_within_reach(room, between.reversed()))
    return np.where(outward == homeward, outward, best_of_street(room))


def _largest_within_reach(values: Floats, links: Links) -> Floats:
    largest = values.copy()
    while (rising := largest[links.target] > largest[links.source]).any():
        np.maximum.at(largest, links.source[rising], largest[links.target[rising]])
    return largest
