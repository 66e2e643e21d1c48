"""How hard a route's shape is to follow."""

import itertools
from typing import NamedTuple

import numpy as np

from core.numeric.arrays import Floats, Ints, pairs_within
from core.planning.describing.loop import Loop
from core.planning.network.local_graph import LocalGraph
from core.region.arcs import opposite_of
from core.region.plane import geodesic_m
from core.region.polylines import along, interpolate

COIL_REACH = 0.02  # of a ring's length
COIL_SAMPLES = 200
SAMPLE_M, SAME_LINE_M, LATER_M = 4, 3.5, 20


class Overlap(NamedTuple):
    stem_m: float  # how far the way back is the way out
    tangled_share: float  # of stem and ring, each taken once, that runs again over an earlier part


def overlap(graph: LocalGraph, arcs: Ints) -> Overlap:
    street, length_m, half = graph.street[arcs], graph.length_m[arcs], (len(arcs) - 1) // 2
    is_retraced = (street == street[::-1]) & (graph.arc[arcs] == opposite_of(graph.arc[arcs[::-1]]))
    stem = int(np.argmin(np.append(is_retraced[:half], False))) * (graph.start == graph.finish)
    once_m = length_m[: len(street) - stem]
    new_m = once_m[np.unique(street[: len(once_m)], return_index=True)[1]]
    return Overlap(float(length_m[:stem].sum()), float(1 - new_m.sum() / once_m.sum()))


def doubled_share(line: Floats) -> float:
    """The share of a line that lies on an earlier part, as on two ways that are drawn side by side."""
    points = interpolate(line, np.arange(0, along(line)[-1], SAMPLE_M))
    earlier, later, _metres = pairs_within(points, points, SAME_LINE_M)
    return len(set(later[(later - earlier) * SAMPLE_M > LATER_M].tolist())) / max(len(points), 1)


def coiled_share(ring: Floats) -> float:
    """The share of a closed line that comes near a distant part of itself: meanders and fingers."""
    length = along(ring)[-1]
    if not length:
        return 0.0
    rank = np.arange(COIL_SAMPLES)
    points = interpolate(ring, rank * length / COIL_SAMPLES)
    one, other, _metres = pairs_within(points, points, COIL_REACH * length)
    steps = np.abs(one - other)
    is_distant = np.minimum(steps, COIL_SAMPLES - steps) > 4 * COIL_REACH * COIL_SAMPLES
    return len(set(one[is_distant].tolist())) / COIL_SAMPLES


def shared_share(loop: Loop, other: Loop) -> float:
    """The share of a route's line that the other one takes too, in either direction."""
    taken = {frozenset(step) for step in itertools.pairwise(other.points)}
    lon_lat = np.array(loop.points)[:, ::-1]
    is_shared = [frozenset(step) in taken for step in itertools.pairwise(loop.points)]
    return float(np.average(is_shared, weights=geodesic_m(lon_lat[:-1], lon_lat[1:])))
