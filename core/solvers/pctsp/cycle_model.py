"""The paper's integer program (section 4.1), and a tighter form of it."""

import numpy as np

from core.solvers.arrays import Floats, Ints
from core.solvers.mip.connectivity import Connectivity
from core.solvers.mip.program import Program, grouped, scaled, stacked, total
from core.solvers.pctsp.problem import Pctsp

NESTING = 3


class CycleModel:
    """Subtours are cut off in the form x(δ(S)) >= 2 y(v), which (6) makes equal to the paper's (7)."""

    def __init__(self, problem: Pctsp) -> None:
        self.problem, self.program = problem, Program()
        self._tail, self._head, _ = problem.edges.joined(problem.edges.reversed())
        self.vertex_ids, self.edge_ids = self._declare_variables()
        program, count = self.program, problem.vertex_count
        self._used, self._visited = program.pick(self.edge_ids), program.pick(self.vertex_ids)
        self._both_ways = stacked(self._used, self._used)
        program.maximise(total(-problem.edges.penalty, self._used))  # (3)
        program.require(total(problem.prize, self._visited), problem.least_prize)  # (4)
        program.require(self._visited[[problem.root]], 1, 1)  # (5)
        program.require(grouped(self._head, count, self._both_ways) - scaled(2, self._visited), 0, 0)  # (6)
        self._forbid_subtours(nesting=1)

    def tour_of(self, values: Floats) -> list[int]:
        return self.problem.cycle_of(values[self.edge_ids] > 0.5)

    def _declare_variables(self) -> tuple[Ints, Ints]:
        counts = self.problem.vertex_count, len(self.problem.edges.source)
        return self.program.add_variables(counts[0]), self.program.add_variables(counts[1])

    def _forbid_subtours(self, nesting: int) -> None:
        count, half = self.problem.vertex_count, scaled(0.5, self._both_ways)
        each = np.arange(count)
        self.program.required = [
            Connectivity(
                self._tail,
                self._head,
                half,
                count,
                self.problem.root,
                each,
                each,
                self._visited,
                nesting=nesting,
            )
        ]


class TightCycleModel(CycleModel):
    """For dense graphs: with nested cuts, and no edge used more than its ends."""

    def __init__(self, problem: Pctsp) -> None:
        self._degree = np.diff(problem.neighbours.first)
        super().__init__(problem)
        self._forbid_subtours(NESTING)
        forks = np.flatnonzero(self._degree[self._head] > 2)
        self.program.require(self._visited[self._head[forks]] - self._both_ways[forks], 0, lazy=True)

    def _declare_variables(self) -> tuple[Ints, Ints]:
        """An edge at a vertex of degree 2 shares that vertex's variable."""
        u, v, _ = self.problem.edges
        vertex_ids = self.program.add_variables(self.problem.vertex_count, priority=1)
        edge_ids = vertex_ids[np.where(self._degree[u] == 2, u, v)]
        has_own = (self._degree[u] != 2) & (self._degree[v] != 2)
        edge_ids[has_own] = self.program.add_variables(int(has_own.sum()))
        return vertex_ids, edge_ids
