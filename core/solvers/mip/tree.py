"""Best-first branch and bound on several cores, over subproblems that bound and divide themselves."""

import heapq
import itertools
import math
import os
import threading
from collections.abc import Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Protocol

from core.solvers.incumbent import Incumbent
from core.solvers.stop_condition import StopCondition

MAX_THREADS = 4


class Subproblem(Protocol):
    """Some of the tours."""

    @property
    def bound(self) -> float: ...

    def step(self, branch: Incumbent, stop: StopCondition) -> Sequence["Subproblem"]:
        """Enters tours and its own bound in `branch`, and returns subproblems that hold all of its tours
        above that one's threshold. If it returns none, the bound that it has entered is final.

        Steps run side by side, so they may not change what they share.
        """


def branch_and_bound(
    roots: Iterable[Subproblem], incumbent: Incumbent, stop: StopCondition, target: float = -math.inf
) -> bool:
    """Lowers the incumbent's bound to `target`, or closes it. False if it was stopped, or got stuck.

    Tours up to `target` count as ruled out. The nearer it is to the bound, the more each relaxation prunes.
    """
    tree, stop = _Tree(incumbent, target), stop.part(1)
    tree.replace(None, roots)
    threads = min(os.cpu_count() or 1, MAX_THREADS)
    running: dict[Future[Sequence[Subproblem]], _Branch] = {}
    with ThreadPoolExecutor(threads, "tree") as pool:
        try:
            while True:
                while len(running) < threads and not stop.is_due() and (taken := tree.take()):
                    running[pool.submit(taken[0].step, taken[1], stop)] = taken[1]
                if not running:
                    return not (tree.is_stuck or stop.is_due())
                for job in wait(running, return_when=FIRST_COMPLETED).done:
                    tree.replace(running.pop(job), job.result())
        finally:
            stop.end()


class _Tree:
    def __init__(self, incumbent: Incumbent, target: float) -> None:
        self.incumbent, self.lock, self.is_stuck = incumbent, threading.RLock(), False
        self._target, self._order = target, itertools.count()
        self._waiting: list[tuple[float, int, Subproblem]] = []
        self._taken: list[_Branch] = []

    @property
    def threshold(self) -> float:
        return max(self._target, self.incumbent.threshold)

    def take(self) -> tuple[Subproblem, "_Branch"] | None:
        with self.lock:
            if not self._waiting or -self._waiting[0][0] <= self.threshold:
                return None
            negated, _, subproblem = heapq.heappop(self._waiting)
            self._taken.append(_Branch(self, -negated))
            return subproblem, self._taken[-1]

    def replace(self, branch: "_Branch | None", parts: Iterable[Subproblem]) -> None:
        with self.lock:
            parts, most = list(parts), branch.bound if branch else math.inf
            for part in parts:
                heapq.heappush(self._waiting, (-min(part.bound, most), next(self._order), part))
            if branch:
                self._taken.remove(branch)
                if not (parts or branch.is_closed):  # no lower bound can be proved any more
                    self._target, self.is_stuck = branch.bound, True
            self.report()

    def report(self) -> None:
        with self.lock:
            waiting = -self._waiting[0][0] if self._waiting else -math.inf
            self.incumbent.cap(max(self._target, waiting, *(branch.bound for branch in self._taken)))


class _Branch(Incumbent):
    """The bound of one subproblem. Its tours go to the whole."""

    def __init__(self, tree: _Tree, bound: float) -> None:
        super().__init__(lambda _tour: -math.inf, is_integral=tree.incumbent.is_integral)
        self._tree, self.bound = tree, bound

    @property
    def threshold(self) -> float:
        return self._tree.threshold

    def offer(self, tour: Sequence[int]) -> None:
        with self._tree.lock:
            self._tree.incumbent.offer(tour)

    def _report(self) -> None:
        self._tree.report()
