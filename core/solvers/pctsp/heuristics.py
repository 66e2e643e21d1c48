"""The paper's heuristics (section 3). Each returns a cycle, which may fall short of the quota, or nothing."""

from collections import deque

import numpy as np

from core.solvers.arrays import Ints
from core.solvers.pctsp.disjoint_pairs import Pairs, disjoint_pairs
from core.solvers.pctsp.problem import Pctsp
from core.solvers.pctsp.tour_moves import Limits, best_collapse, best_extension, new_scratch
from core.solvers.stop_condition import StopCondition

MAX_STEP = 10
PAIRS_AT_ONCE = 1024
NO_LIMIT = 2**62


def sbl(problem: Pctsp, pairs: Pairs | None = None) -> list[int]:
    """Section 3.1: the cheapest disjoint pair that meets the quota, or else the one with the most prize."""
    pairs = pairs or disjoint_pairs(problem)
    by_cost = np.argsort(pairs.cost, kind="stable")[: np.isfinite(pairs.cost).sum()]
    richest, most = -1, -1.0
    for begin in range(0, len(by_cost), PAIRS_AT_ONCE):
        prizes = pairs.prizes(by_cost[begin : begin + PAIRS_AT_ONCE], problem.prize)
        if prizes.max() >= problem.least_prize:
            return pairs.cycle(int(by_cost[begin + np.argmax(prizes >= problem.least_prize)]))
        if prizes.max() > most:
            richest, most = int(by_cost[begin + np.argmax(prizes)]), prizes.max()
    return pairs.cycle(richest) if richest >= 0 else []


def sbl_pec(
    problem: Pctsp,
    stop: StopCondition,
    *,
    pairs: Pairs | None = None,
    horizon: int = NO_LIMIT,
    rounds: int = NO_LIMIT,
    first: list[int] | None = None,
) -> list[int]:
    """Algorithm 1. `horizon` limits the vertices that a search sees, and `rounds` the extensions.

    `first` is the cycle of SBL, if that is known.
    """
    first = sbl(problem, pairs) if first is None else first
    return _Improver(problem, stop, Limits(NO_LIMIT, horizon), rounds).run(first, MAX_STEP)


def bfs_ec(problem: Pctsp, stop: StopCondition) -> list[int]:
    """The baseline of section 5.1: the first cycle found breadth first, changed one vertex at a time."""
    return _Improver(problem, stop, Limits(1, NO_LIMIT), NO_LIMIT).run(_first_cycle(problem), 1)


class _Improver:
    def __init__(self, problem: Pctsp, stop: StopCondition, limits: Limits, rounds: int) -> None:
        self.problem, self.stop, self.limits = problem, stop, limits
        self.rounds = min(rounds, problem.vertex_count)
        self.work = new_scratch(problem.neighbours)

    def run(self, cycle: list[int], max_step: int) -> list[int]:
        if not cycle:
            return cycle
        best, steps = np.array(cycle), range(1, max_step + 1)
        for step in steps:
            best = self.extend(best, step, to_quota=True)
        if self.meets_quota(best):
            best = self.collapse(best)
            for step in steps:
                best = min(best, self.collapse(self.extend(best, step, to_quota=False)), key=self.cost)
        return best.tolist()  # type: ignore[no-any-return]

    def extend(self, tour: Ints, step: int, *, to_quota: bool) -> Ints:
        """Until the quota is met (criterion a), or while the loss is below the first round's mean (b)."""
        problem, ceiling = self.problem, np.inf
        for number in range(self.rounds):
            if self.stop.is_due() or (to_quota and self.meets_quota(tour)):
                break
            at, size, loss, mean = best_extension(
                problem.neighbours, problem.prize, tour, step, self.limits, self.work
            )
            if number == 0 and not to_quota:
                ceiling = mean
            if at < 0 or loss >= ceiling:
                break
            tour = np.concatenate([tour[: at + 1], self.work.path[:size], tour[at + step :]])
        return tour

    def collapse(self, tour: Ints) -> Ints:
        problem = self.problem
        if self.stop.is_due():
            return tour
        begin, kept, size = best_collapse(
            problem.neighbours, problem.prize, tour, problem.least_prize, self.limits, self.work
        )
        if begin < 0:
            return tour
        cycle = np.concatenate([np.roll(tour[:-1], -begin)[:kept], self.work.path[:size]])
        return np.append(np.roll(cycle, -int(np.argmax(cycle == problem.root))), problem.root)

    def meets_quota(self, tour: Ints) -> bool:
        return bool(self.problem.prize[tour[1:]].sum() >= self.problem.least_prize)

    def cost(self, tour: Ints) -> float:
        following = np.full(self.problem.vertex_count, -1)
        following[tour[:-1]] = tour[1:]
        u, v, cost = self.problem.edges
        return float(cost[(following[u] == v) | (following[v] == u)].sum())


def _first_cycle(problem: Pctsp) -> list[int]:
    """Closed by the first edge that joins two branches of the root."""
    graph, root = problem.neighbours, problem.root
    paths = {root: [root]}
    queue = deque([root])
    while queue:
        vertex = queue.popleft()
        for other in graph.target[graph.first[vertex] : graph.first[vertex + 1]].tolist():
            if other not in paths:
                paths[other] = [*paths[vertex], other]
                queue.append(other)
            elif root not in (vertex, other) and paths[other][1] != paths[vertex][1]:
                return paths[vertex] + paths[other][::-1]
    return []
