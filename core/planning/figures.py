"""Drawing a tour on the streets, and measuring it."""

import math

import numpy as np

from core.arrays import Flags, Floats, Ints, dots, unit
from core.layers.pollution import traffic_pollution_index
from core.planning.instance import Instance
from core.planning.local_graph import LocalGraph
from core.planning.loop import Loop
from core.planning.network import HEADING_M, Network
from core.profiles.barriers import is_gate
from core.profiles.comfort import Paving
from core.region.model import Region
from core.region.polylines import along, interpolate
from core.solvers.result import Solution

QUIET_STRESS = 2.4  # up to residential streets and small country lanes
TURN_COSINE = math.cos(math.radians(50))
ONE_TURN_M = 30  # a crossing's left and right count as one
DECIMALS = 7  # of a degree, as in OSM


def measured_loop(region: Region, network: Network, instance: Instance, solution: Solution) -> Loop:
    graph, arcs = instance.graph, instance.arcs[list(solution.tour)]
    street, metres = graph.arc[arcs] // 2, graph.length_m[arcs]
    length_m = math.fsum(metres)
    ratings, near = network.ratings, region.surroundings

    def mean(values: Floats | Flags) -> float:
        return math.fsum(values * metres) / length_m

    xy, joints = _line(region, graph, arcs)
    passed = graph.head[arcs[:-1]]
    paving = ratings.paving[street]
    barrier_tags = region.barriers.tags[np.isin(region.barriers.node, passed)]
    return Loop(
        points=tuple((lat, lon) for lon, lat in region.plane.unproject(xy).round(DECIMALS).tolist()),
        length_m=length_m,
        duration_s=length_m / network.profile.speed_m_s,
        turns=_count_turns(xy, joints[np.append(region.is_junction, False)[passed]]),
        quiet_share=mean((ratings.stress[street] <= QUIET_STRESS) * (1 - near.main_road[street])),
        green_share=mean(np.maximum(near.green[street], near.water[street]))
        if near.scenery_is_mapped
        else None,
        main_road_share=mean(near.main_road[street]),
        paved_share=mean(paving == Paving.PAVED),
        unpaved_share=mean(paving == Paving.UNPAVED),
        unknown_surface_share=mean(paving == Paving.UNKNOWN),
        retraced_share=_retraced_m(graph, arcs) / length_m,
        steps_m=float(metres[ratings.is_steps[street]].sum()),
        gates=sum(is_gate(region.tag_sets[tags]) for tags in barrier_tags),
        estimated_pollution_index=mean(traffic_pollution_index(region)[street]),
        score=solution.objective + instance.offset,
        _tour=solution.tour,
    )


def _line(region: Region, graph: LocalGraph, arcs: Ints) -> tuple[Floats, Ints]:
    """The points of the tour, and the index of each at which one arc gives way to the next."""
    parts = []
    for arc, begin, end in zip(*(a[arcs].tolist() for a in (graph.arc, graph.begin, graph.end)), strict=True):
        shape = region.streets.lines.line(arc // 2)[:: -1 if arc % 2 else 1]
        parts.append(shape if (begin, end) == (0, 1) else _part(shape, begin, end))
    xy = np.concatenate([parts[0][:1], *(part[1:] for part in parts)])
    xy[-1] = xy[0]
    return xy, np.cumsum([len(part) - 1 for part in parts])[:-1]


def _part(shape: Floats, begin: float, end: float) -> Floats:
    reached = along(shape)
    limits = np.array([begin, end]) * reached[-1]
    first, last = interpolate(shape, limits)
    return np.vstack([first, shape[(reached > limits[0] + 0.1) & (reached < limits[1] - 0.1)], last])


def _count_turns(xy: Floats, junctions: Ints) -> int:
    at = along(xy)[junctions]
    before, here, after = (interpolate(xy, at + step) for step in (-HEADING_M, 0, HEADING_M))
    sharp = at[dots(unit(here - before), unit(after - here)) < TURN_COSINE]
    return int((np.diff(sharp, prepend=-np.inf) > ONE_TURN_M).sum())


def _retraced_m(graph: LocalGraph, arcs: Ints) -> float:
    """The metres that repeat an earlier part, or run beside one."""
    streets, first_use = np.unique(graph.street[arcs], return_index=True)
    position = np.full(max(graph.street.max(), graph.side_by_side.target.max(initial=0)) + 1, -1)
    position[streets] = first_use
    pairs = graph.side_by_side.renumbered(position)
    beside = np.bincount(np.maximum(pairs.source, pairs.target), pairs.penalty, len(arcs))
    again = graph.length_m[arcs]
    again[first_use] = np.minimum(again, beside)[first_use]
    return float(again.sum())
