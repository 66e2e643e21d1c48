"""The form in which every solver sees the problem: a closed tour from vertex 0, among vertices in reach."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.solvers.arrays import Flags, Floats, Ints
from core.solvers.orienteering.curves import FIXED, ROUNDING, Curves, curves_of, gains
from core.solvers.orienteering.problem import Orienteering


@dataclass(frozen=True, eq=False)
class Circuit:
    """Vertex 0 is left as the start and entered as the end, so `times[0, 0]` is the tour without stops."""

    problem: Orienteering
    original: Ints  # each vertex's number in the problem
    times: Floats  # finite: a missing way takes far longer than the budget
    curves: Curves
    is_compulsory: Flags
    way_out: Floats  # no tour reaches the vertex sooner
    way_back: Floats  # no tour gets from the vertex to its end in less time

    @property
    def size(self) -> int:
        return len(self.original)

    @property
    def limit(self) -> float:
        """The budget, with room for rounding."""
        return self.problem.budget * (1 + ROUNDING)

    @property
    def base_profit(self) -> float:
        return float(self.problem.profit[~self.problem.is_inner].sum())

    @property
    def has_growth(self) -> bool:
        return bool((self.curves.kind != FIXED).any())

    @cached_property
    def greatest_gains(self) -> Floats:
        return gains(self.curves, np.arange(self.size), self.curves.most)

    @cached_property
    def is_reversible(self) -> bool:
        """Whether the times between stops are the same both ways."""
        return bool((self.times[1:, 1:] == self.times[1:, 1:].T).all())

    def usable_arcs(self) -> Flags:
        """Those that a tour with a stop might take within the budget."""
        before, after = self.way_out + self.curves.least, self.way_back + self.curves.least
        return (before[:, None] + self.times + after <= self.limit) & ~np.eye(self.size, dtype=bool)

    def travel(self, tour: Sequence[int] | Ints) -> float:
        return float(self.times[tour[:-1], tour[1:]].sum())

    def in_problem(self, tour: Sequence[int]) -> tuple[int, ...]:
        return (*self.original[list(tour[:-1])].tolist(), self.problem.end)

    def from_problem(self, tour: Sequence[int]) -> list[int]:
        """Stops that are out of reach or repeated are left out."""
        number = {vertex: at for at, vertex in enumerate(self.original.tolist()) if at}
        return [0, *(number[vertex] for vertex in dict.fromkeys(tour) if vertex in number), 0]


def circuit_of(problem: Orienteering) -> Circuit | None:
    """None if the end or a compulsory vertex is out of reach, which proves that there is no tour."""
    is_allowed = problem.is_inner & (problem.min_stay <= problem.max_stay)
    vertices = np.concatenate([[problem.start], np.flatnonzero(is_allowed)])
    times, least = merged_times(problem, vertices), problem.min_stay[vertices] * (vertices != problem.start)
    way_out, way_back = quickest_ways(times, least, 0), quickest_ways(times.T, least, 0)
    limit = problem.budget * (1 + ROUNDING)
    keep = way_out + least + way_back <= limit
    is_needed = problem.is_compulsory & problem.is_inner
    if is_needed[vertices[keep]].sum() < is_needed.sum() or (times[0, 0] > limit and not keep[1:].any()):
        return None
    vertices, way_out, way_back = vertices[keep], way_out[keep], way_back[keep]
    times = times if keep.all() else times[np.ix_(keep, keep)]
    times[np.isinf(times)] = 2 * (limit + np.max(times, where=np.isfinite(times), initial=0)) + 1
    curves = curves_of(problem, vertices, limit - way_out - way_back)
    return Circuit(problem, vertices, times, curves, is_needed[vertices], way_out, way_back)


def merged_times(problem: Orienteering, vertices: Ints) -> Floats:
    """Among `vertices`, the first of which is the start and stands for the end too."""
    times: Floats = problem.times[np.ix_(vertices, np.concatenate([[problem.end], vertices[1:]]))]
    direct = times[0, 0] if problem.start != problem.end else 0.0
    np.fill_diagonal(times, 0)
    times[0, 0] = direct
    return times


def quickest_ways(times: Floats, least_stay: Floats, source: int) -> Floats:
    """Dijkstra on a full matrix. A way pays the least stays that it passes, and never passes vertex 0."""
    arrival: Floats = times[source].copy()
    waiting = np.zeros(len(times))
    arrival[source] = 0
    waiting[[0, source]] = np.inf
    for _ in range(len(times)):
        vertex = int(np.argmin(arrival + waiting))
        if arrival[vertex] + waiting[vertex] == np.inf:
            break
        waiting[vertex] = np.inf
        np.minimum(arrival, arrival[vertex] + least_stay[vertex] + times[vertex], out=arrival)
    return arrival
