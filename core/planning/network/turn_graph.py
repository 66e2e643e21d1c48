"""The arcs and turns that are open to an activity. They are kept for each vehicle and state of the gates."""

import threading
import weakref
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.numeric.arrays import Flags, Floats, Ints, distinct, dots, totals
from core.planning.network.banned_turns import without_banned_turns
from core.profiles.activities import PROFILES, Activity, Profile
from core.profiles.movements import meets_barrier
from core.profiles.ratings import REVERSAL_COSINE, Ratings, timed_tag_sets
from core.region.arcs import by_street, direction_of, opposite_of, street_of
from core.region.exits import HEADING_M, Exits, exits_of, headings
from core.region.model import Region, Streets
from core.solvers.arrays import Adjacency, Links, matches, new_ids
from core.solvers.components import strong_components

KEPT_VARIANTS = 3
FIRST_STEP_M = 0.3
# How much of a full turn each change of heading is. The sharpest are U-turns in all but name.
TURN_DEGREES = (20, 55, 120, 170)
TURN_SHARES = (0.0, 1.0, 1.2, 3.0)


@dataclass(frozen=True, eq=False)
class Network:
    ratings: Ratings
    exits: Exits
    arc: Ints  # the region's arc, for each of the network's
    tail: Ints
    head: Ints
    turns: Adjacency  # their penalties are shares of a full turn
    by_street: Adjacency  # its targets are the network's arcs
    loop_room_m: Floats  # for each street, the length of the streets on which a loop from it can circle
    is_on_cycle: Flags  # for each street; a dead end is not

    @property
    def links(self) -> Links:
        """The turns, as pairs of the network's arcs."""
        return Links(np.repeat(np.arange(len(self.arc)), np.diff(self.turns.first)), *self.turns[1:])

    @cached_property
    def is_open(self) -> Flags:
        """For each street, in at least one direction."""
        return np.diff(self.by_street.first) > 0

    @cached_property
    def is_two_way(self) -> Flags:
        has_arc = np.bincount(self.arc, minlength=2 * len(self.is_open)) > 0
        return np.asarray(by_street(has_arc).all(axis=1))


_building = {activity: threading.Lock() for activity in PROFILES}
_networks: weakref.WeakKeyDictionary[Streets, dict[Activity, dict[object, Network]]] = (
    weakref.WeakKeyDictionary()
)


def network_for(region: Region, profile: Profile) -> Network:
    known = _networks.setdefault(region.streets, {}).setdefault(profile.activity, {})
    with _building[profile.activity]:
        timed = tuple(frozenset(tags.items()) for tags in timed_tag_sets(region, profile).values())
        key = profile.width_m, profile.max_kerb_m, timed
        known[key] = network = known.pop(key, None) or _build(region, profile)
        if len(known) > KEPT_VARIANTS:
            del known[next(iter(known))]
    return network


def restricted(region: Region, network: Network, is_closed: Flags, is_banned: Flags) -> Network:
    """Without some of the region's arcs, and some of the network's turns."""
    keep = ~is_closed[network.arc]
    if keep.all() and not is_banned.any():
        return network
    turns = network.links.where(~is_banned).renumbered(new_ids(keep))
    return _network(region, network.ratings, network.exits, network.arc[keep], turns)


def _network(region: Region, ratings: Ratings, exits: Exits, arc: Ints, turns: Links) -> Network:
    streets = region.streets
    ends = np.stack([streets.from_node, streets.to_node])
    tail, head = ends[direction_of(arc), street_of(arc)], ends[1 - direction_of(arc), street_of(arc)]
    of_street = Links(street_of(arc), np.arange(len(arc)), np.zeros(len(arc))).by_source(len(streets))
    return Network(
        ratings,
        exits,
        arc,
        tail,
        head,
        turns.by_source(len(arc)),
        of_street,
        *_loop_room(region, street_of(arc), turns),
    )


def _build(region: Region, profile: Profile) -> Network:
    streets = region.streets
    ratings = Ratings.of(region, profile)
    ends = np.column_stack([streets.from_node, streets.to_node])
    tail, head = ends.ravel(), ends[:, ::-1].ravel()

    open_arcs = np.flatnonzero(ratings.arc_is_open)
    passing = open_arcs[np.isfinite(ratings.hindrance_m[head[open_arcs]])]
    arrive, leave = matches(head[passing], tail[open_arcs])
    arrive, leave = passing[arrive], open_arcs[leave]
    first_step, heading = headings(streets.lines, FIRST_STEP_M), headings(streets.lines, HEADING_M)
    is_u_turn = (leave == opposite_of(arrive)) | (
        -dots(first_step[opposite_of(arrive)], first_step[leave]) < REVERSAL_COSINE
    )
    degrees = np.degrees(np.arccos(np.clip(-dots(heading[opposite_of(arrive)], heading[leave]), -1, 1)))
    share = np.interp(degrees, TURN_DEGREES, TURN_SHARES) * region.is_junction[head[arrive]]
    is_barred = np.isinf(ratings.crossing_hindrance_m[head[arrive]]) & meets_barrier(region, arrive, leave)
    turns, arc = without_banned_turns(
        region, profile, Links(arrive, leave, share).where(~is_u_turn & ~is_barred)
    )

    is_open = ratings.arc_is_open[arc]
    arc, turns = arc[is_open], turns.renumbered(new_ids(is_open))
    return _network(region, ratings, exits_of(streets), arc, turns)


def _loop_room(region: Region, street: Ints, turns: Links) -> tuple[Floats, Flags]:
    """One can circle in a strongly connected part of the turn graph.

    A street outside all of them, such as a dead end, has the room of the largest part that can be
    reached from it, if it can also be reached from that part.
    """
    street_count = len(region.streets)
    if not len(turns.source):
        return np.zeros(street_count), np.zeros(street_count, bool)
    part_count, part = strong_components(turns.by_source(len(street)))
    between = turns.renumbered(part)
    has_cycle = np.bincount(between.source[between.source == between.target], minlength=part_count) > 0
    between = between.where(between.source != between.target)
    owner, member = np.divmod(distinct(part * street_count + street), street_count)
    room = totals(owner, region.streets.length_m[member], part_count) * has_cycle

    def best_of_street(values: Floats) -> Floats:
        best = np.zeros(street_count)
        np.maximum.at(best, street, values[part])
        return best

    outward = best_of_street(_largest_within_reach(room, between))
    homeward = best_of_street(_largest_within_reach(room, between.reversed()))
    own = best_of_street(room)
    return np.where(outward == homeward, outward, own), own > 0


def _largest_within_reach(values: Floats, links: Links) -> Floats:
    largest = values.copy()
    while (rising := largest[links.target] > largest[links.source]).any():
        np.maximum.at(largest, links.source[rising], largest[links.target[rising]])
    return largest
