"""The part that all the integer programs share: which links are taken, and which vertices visited."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from core.solvers.arrays import Flags, Floats, Ints
from core.solvers.mip.program import Linear, Program, grouped
from core.solvers.orienteering.circuit import Circuit

VISITS_FIRST = 2  # branching priority: once the vertices are chosen, a plain TSP is left
NEAREST_LINKS = 5  # of each vertex, for a first relaxation


@dataclass(frozen=True, eq=False)
class Routes:
    """Tours of two or more stops; the others are tried one by one, so every link is a binary.

    A link is an arc or an edge. On an open path, those at vertex 0 are always arcs.
    """

    program: Program
    tail: Ints
    head: Ints
    is_arc: Flags
    time: Floats
    link_ids: Ints
    visit_ids: Ints

    @classmethod
    def declare(cls, program: Program, circuit: Circuit, *, is_directed: bool) -> Self:
        usable, times = circuit.usable_arcs(), circuit.times
        is_edge = np.full(usable.shape, not is_directed)
        if (times[0] != times[:, 0]).any():
            is_edge[0] = is_edge[:, 0] = False
        tail, head = np.nonzero(np.where(is_edge, np.triu(usable | usable.T), usable))
        links = program.add_variables(len(tail))
        visits = program.add_variables(circuit.size, priority=VISITS_FIRST)
        return cls(program, tail, head, ~is_edge[tail, head], times[tail, head], links, visits)

    @property
    def size(self) -> int:
        return len(self.visit_ids)

    def require_degrees(self, is_compulsory: Flags) -> None:
        """Laporte and Martello's (1), (2), (5) and (6); Erdoğan and Laporte's (2) and (6)."""
        program = self.program
        links, visits = program.pick(self.link_ids), program.pick(self.visit_ids)
        leaving, entering = grouped(self.tail, self.size, links), grouped(self.head, self.size, links)
        has_edges = np.isin(np.arange(self.size), [self.tail[~self.is_arc], self.head[~self.is_arc]])
        has_edges[1:] = has_edges.any()
        program.require((leaving + entering - 2 * visits)[np.flatnonzero(has_edges)], 0, 0)
        for side in (leaving, entering):
            program.require((side - visits)[np.flatnonzero(~has_edges)], 0, 0)
        program.require(visits[np.append(0, np.flatnonzero(is_compulsory))], 1, 1)

    def live_links(self) -> Ints:
        return np.flatnonzero(self.program.most[self.link_ids] > 0)

    @cached_property
    def apart(self) -> Floats:
        """The time of the quicker link between two vertices."""
        time = np.full((self.size, self.size), np.inf)
        time[self.tail, self.head] = self.time
        np.minimum(time, time.T, out=time)
        return time

    def nearest_visited(self, is_visited: Flags) -> Ints:
        visited = np.flatnonzero(is_visited)
        return np.where(is_visited, np.arange(self.size), visited[self.apart[visited].argmin(axis=0)])

    def short_links(self, tour: tuple[int, ...]) -> Flags:
        """Those of a tour, and each vertex's quickest."""
        chosen = np.zeros(self.apart.shape, bool)
        np.put_along_axis(chosen, self.apart.argsort(axis=1)[:, :NEAREST_LINKS], True, axis=1)
        chosen[list(tour[:-1]), list(tour[1:])] = True
        return (chosen | chosen.T)[self.tail, self.head]

    def over(self, links: Ints, on_links: ArrayLike, on_visits: ArrayLike) -> Linear:
        """Expressions from dense tables of factors: one row each, with a column for each link or vertex."""
        table = np.hstack([on_links, on_visits])
        row, column = np.nonzero(table)
        ids = np.concatenate([self.link_ids[links], self.visit_ids])
        first = np.searchsorted(row, np.arange(len(table) + 1))
        return Linear(
            (table[row, column].astype(float), ids[column], first), shape=(len(table), len(self.program.most))
        )

    def tour_of(self, values: Floats) -> list[int]:
        onward: dict[int, list[int]] = {vertex: [] for vertex in range(self.size)}
        for link in np.flatnonzero(values[self.link_ids] > 0.5):
            tail, head = int(self.tail[link]), int(self.head[link])
            onward[tail].append(head)
            if not self.is_arc[link]:
                onward[head].append(tail)
        tour = [0, onward[0][0]]
        while tour[-1] and len(tour) <= self.size:
            tour.append(next((vertex for vertex in onward[tour[-1]] if vertex != tour[-2]), 0))
        return tour
