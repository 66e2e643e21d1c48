"""The paper's integer program (section 4.1), and a tighter form of it."""

import numpy as np

from core.solvers.arrays import Floats, Ints
from core.solvers.mip.connectivity import Connectivity
from core.solvers.mip.program import Linear, Program, grouped, scaled, stacked, total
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
        chosen = self.problem.edges.where(values[self.edge_ids] > 0.5)
        around = chosen.joined(chosen.reversed()).by_source(self.problem.vertex_count)
        tour = [self.problem.root, int(around.target[around.first[self.problem.root]])]
        while tour[-1] != tour[0]:
            one, other = around.target[around.first[tour[-1]] : around.first[tour[-1] + 1]].tolist()
            tour.append(other if one == tour[-2] else one)
        return tour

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
    """For tours within a known cost. `spare` is half that cost, less each vertex's distance from the root."""

    def __init__(self, problem: Pctsp, spare: Floats | None) -> None:
        self._degree = np.diff(problem.neighbours.first)
        self._has_flow = spare is not None
        super().__init__(problem)
        self._forbid_subtours(NESTING)
        forks = np.flatnonzero(self._degree[self._head] > 2)
        self.program.require(self._visited[self._head[forks]] - self._both_ways[forks], 0, lazy=spare is None)
        if spare is not None:
            self._supply_cost(spare)

    def _declare_variables(self) -> tuple[Ints, Ints]:
        """An edge at a vertex of degree 2 shares that vertex's variable."""
        u, v, _ = self.problem.edges
        vertex_ids = self.program.add_variables(self.problem.vertex_count, priority=1)
        edge_ids = vertex_ids[np.where(self._degree[u] == 2, u, v)]
        has_own = (self._degree[u] != 2) & (self._degree[v] != 2)
        edge_ids[has_own] = self.program.add_variables(int(has_own.sum()))
        self.flow_ids = self.program.add_variables(len(u) * self._has_flow, 2, integer=False)
        return vertex_ids, edge_ids

    def _supply_cost(self, spare: Floats) -> None:
        """The root supplies the cost of both halves of the tour, and no vertex passes on more than its spare.

        This keeps the relaxation from living off distant cheap edges that it barely reaches. A variable is
        how far an edge's first end stays below that limit.
        """
        problem, program, (u, v, cost) = self.problem, self.program, self.problem.edges
        unit = float(spare.max()) or 1.0
        below = program.pick(self.flow_ids)
        program.require(scaled((spare[u] + spare[v] - cost) / unit, self._used) - below, 0)
        from_u = Linear(scaled(spare[u] / unit, self._used) - below)
        sent = grouped(
            self._tail, problem.vertex_count, stacked(from_u, scaled(cost / unit, self._used) - from_u)
        )
        program.require(sent[np.flatnonzero(np.arange(problem.vertex_count) != problem.root)], 0, 0)
