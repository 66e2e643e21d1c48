"""A tour drawn on the streets."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from core.numeric.arrays import Floats, Ints, offsets, or_else, spread
from core.planning.network.local_graph import LocalGraph
from core.profiles.movements import meets_barrier
from core.region.arcs import direction_of, street_of
from core.region.model import Region, Tags
from core.region.polylines import along, interpolate
from core.region.positions import Position, Track, positions


@dataclass(frozen=True, eq=False)
class Route:
    """Step i follows the region's arc `arc[i]` from `at_m[i]` to `at_m[i + 1]`, and ends at `node[i]`."""

    region: Region
    arc: Ints
    node: Ints
    at_m: Floats
    xy: Floats
    reached_m: Floats  # at each of `xy`

    @classmethod
    def of(cls, region: Region, graph: LocalGraph, arcs: Ints) -> Self:
        lines, arc, begin, end = region.streets.lines, graph.arc[arcs], graph.begin[arcs], graph.end[arcs]
        first, last = lines.first[street_of(arc)], lines.first[street_of(arc) + 1] - 1
        step, rank = spread(np.zeros_like(first), sizes := last - first + 1)
        whole = lines.xy[np.where(direction_of(arc)[step], last[step] - rank, first[step] + rank)]
        parts, done, rows = [], 0, offsets(sizes)
        for cut in np.flatnonzero((begin != 0) | (end != 1)).tolist():
            parts += [
                whole[done : rows[cut]],
                part_of(whole[rows[cut] : rows[cut + 1]], begin[cut], end[cut]),
            ]
            sizes[cut], done = len(parts[-1]), rows[cut + 1]
        xy = np.delete(np.concatenate([*parts, whole[done:]]), offsets(sizes)[1:-1], axis=0)
        if graph.tail[arcs[0]] == graph.head[arcs[-1]]:
            xy[-1] = xy[0]
        at_m = np.concatenate([[0], np.cumsum(graph.length_m[arcs])])
        flat = along(xy)
        joints = offsets(sizes - 1)
        return cls(region, arc, graph.head[arcs], at_m, xy, np.interp(flat, flat[joints], at_m))

    @property
    def street(self) -> Ints:
        return street_of(self.arc)

    @property
    def length_m(self) -> float:
        return float(self.at_m[-1])

    @property
    def junctions(self) -> Ints:
        """The steps, but for the last, that end at one."""
        return np.flatnonzero(or_else(self.region.is_junction, self.node[:-1], False))

    @cached_property
    def passages(self) -> tuple[Ints, Ints, Ints]:
        """The steps, but for the last, that end at a node of the region; the arc of each, and the next."""
        steps = np.flatnonzero(self.node[:-1] < self.region.streets.node_count)
        return steps, self.arc[steps], self.arc[steps + 1]

    @cached_property
    def barrier_steps(self) -> Ints:
        """The steps that end by passing a barrier."""
        steps, arrive, leave = self.passages
        steps = steps[meets_barrier(self.region, arrive, leave)]
        return steps[np.isin(self.node[steps], self.region.barriers.node)]

    @property
    def barriers(self) -> list[Tags]:
        """The tags of each barrier that it passes, however often."""
        region = self.region
        passed = np.isin(region.barriers.node, self.node[self.barrier_steps])
        return [region.tag_sets[tags] for tags in region.barriers.tags[passed]]

    @property
    def points(self) -> Track:
        return positions(self.region, self.xy)

    def xy_at(self, distance_m: Floats) -> Floats:
        return np.column_stack([np.interp(distance_m, self.reached_m, axis) for axis in self.xy.T])

    def position_at(self, distance_m: float) -> Position:
        return positions(self.region, self.xy_at(np.array([distance_m])))[0]


def part_of(shape: Floats, begin: float, end: float) -> Floats:
    """Between two shares of its length."""
    reached = along(shape)
    limits = np.array([begin, end]) * reached[-1]
    first, last = interpolate(shape, limits)
    return np.vstack([first, shape[(reached > limits[0] + 0.1) & (reached < limits[1] - 0.1)], last])
