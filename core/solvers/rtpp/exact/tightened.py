"""The method `exact`: search, relax, and branch and bound against ever lower targets."""

import math
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from core.solvers.arrays import Floats
from core.solvers.incumbent import Incumbent
from core.solvers.mip.tree import branch_and_bound
from core.solvers.rtpp.contract import Reduced, reduce
from core.solvers.rtpp.exact.shrink import without_spurs
from core.solvers.rtpp.exact.subproblem import Whole
from core.solvers.rtpp.problem import Rtpp
from core.solvers.rtpp.search.population import search
from core.solvers.stop_condition import StopCondition

SEARCH_SHARE = 0.1  # of the time
MOVES_PER_ARC = 50
MAX_MOVES = 400_000
MAX_FURTHER_MOVES = 30_000  # of each search after the first
CLEAR_OF_LEAST = 0.02
SUPPORT = 0.02  # arcs that the relaxation uses less are left out of a guided search
SLACKS = (0.2, 0.1, 0.05, 0.02, 0.01, 0.005)  # round figures, since a verdict is worded in them
JUST_BELOW = 0.995
SMALL_ARCS = 2_000  # such a problem needs no targets on the way


def solve_tightened(
    problem: Rtpp, incumbent: Incumbent, stop: StopCondition, seed: int, unit: float | None = None
) -> None:
    """The search goes on from the incumbent's tour, if it has one.

    The bound comes down in steps, which are shares of `unit`, or else of the tour's value.
    """
    given = incumbent.value
    most_moves = MAX_FURTHER_MOVES if incumbent.tour else MAX_MOVES
    effort = stop.part(SEARCH_SHARE, moves=min(MOVES_PER_ARC * problem.arc_count, most_moves))
    known: Sequence[Sequence[int]] = [incumbent.tour] if incumbent.tour else []
    search(problem, effort, seed=seed, initial=known, progress=lambda found: incumbent.offer(found.tour))
    # A better tour may be one that the caller refuses, so the steps are above the tour that it gave.
    base = given if math.isfinite(given) else incumbent.value
    targets = [base + JUST_BELOW * slack * (unit or abs(base)) for slack in SLACKS] if incumbent.tour else []
    # Dropping the least cost gives a poor bound where good tours press against it.
    is_long = (
        not incumbent.tour
        or problem.cost[list(incumbent.tour)].sum() > (1 + CLEAR_OF_LEAST) * problem.min_cost
    )
    if is_long and (relaxed := without_spurs(problem)) is not None:
        _solve_reduced(relaxed, incumbent, stop, seed, targets)
    if not (incumbent.is_closed or stop.is_due()):
        _solve_reduced(reduce(problem), incumbent, stop, seed, targets)


def _solve_reduced(
    reduced: Reduced, incumbent: Incumbent, stop: StopCondition, seed: int, targets: Sequence[float]
) -> None:
    """Ruling out only the tours above a target is quick, since little of the map can hold them."""
    if not reduced.problem.arc_count:
        incumbent.cap(-math.inf)
        return
    # A relaxation that may mix both senses of a sweep gets the whole bonus for nothing, so each is a root.
    guide = _Guide(reduced, stop, seed)
    senses = (1,) if reduced.problem.sweep is None else (1, -1)
    with ThreadPoolExecutor(len(senses), "relaxation") as pool:
        wholes = list(
            pool.map(lambda sense: Whole(reduced, sense, guide, seed, incumbent.threshold, stop), senses)
        )
    incumbent.cap(max(whole.first.bound for whole in wholes))
    if incumbent.is_closed or stop.is_due():
        return
    for target in [*(targets if reduced.problem.arc_count > SMALL_ARCS else ()), -math.inf]:
        threshold = max(target, incumbent.threshold)
        if threshold < incumbent.bound:
            roots = [whole.root(threshold) for whole in wholes if whole.first.bound > threshold]
            if not branch_and_bound(roots, incumbent, stop, target):
                return


class _Guide:
    """Searches the streets that a relaxation uses, in at most a share of the time."""

    def __init__(self, reduced: Reduced, stop: StopCondition, seed: int) -> None:
        self._reduced, self._stop, self._seed = reduced, stop, seed
        self._lock, self._next = threading.Lock(), 0.0

    def __call__(self, uses: Floats, incumbent: Incumbent) -> None:
        with self._lock:
            if (began := time.monotonic()) < self._next:
                return
            self._next = math.inf
        reduced, arcs = self._reduced, np.flatnonzero(uses > SUPPORT)
        search(
            reduced.problem.restricted_to(uses > SUPPORT),
            self._stop.part(SEARCH_SHARE, moves=min(MOVES_PER_ARC * len(arcs), MAX_FURTHER_MOVES)),
            seed=self._seed,
            progress=lambda found: incumbent.offer(reduced.expand(arcs[list(found.tour)])),
        )
        self._next = began + (time.monotonic() - began) / SEARCH_SHARE
