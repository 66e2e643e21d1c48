"""The best tours that a search has seen, and the answer that they make."""

import bisect
import dataclasses
import time
from collections.abc import Callable, Sequence

import numpy as np

from core.solvers.arrays import Ints
from core.solvers.result import InvalidTourError, OnResult, Result, Solution
from core.solvers.rtpp.contract import Reduced
from core.solvers.rtpp.evaluate import evaluate
from core.solvers.rtpp.problem import Rtpp
from core.solvers.rtpp.search.graph import Graph, excess, sweep_bonus
from core.solvers.rtpp.search.variety import Likeness
from core.solvers.rtpp.search.workers import Tour

MAX_SHARED = 0.5  # of an alternative's cost, with each tour ranked above it
MAX_SHORTFALL = 0.6  # what an alternative may give up, in rate spreads for each unit of cost
SIZE = 100
VALUE_DECIMALS = 5
REPORTING_SHARE = 0.08  # of the time

Admits = Callable[[tuple[int, ...]], bool]


class Archive:
    def __init__(
        self,
        problem: Rtpp,
        reduced: Reduced,
        graph: Graph,
        count: int,
        admits: Admits | None,
        zone: Ints | None,
        progress: OnResult | None,
    ) -> None:
        self._problem, self._reduced, self._graph = problem, reduced, graph
        self._count, self._progress = count, progress
        self._admits, self._verdicts = admits, dict[bytes, bool]()
        self._solutions: dict[bytes, Solution] = {}
        self._has_news, self._next_report = False, 0.0
        self.likeness = Likeness(
            graph,
            None if zone is None else zone[reduced.members[(reduced.first[:-1] + reduced.first[1:]) // 2]],
        )
        self.ranked: list[Tour] = []
        self.chosen: list[Tour] = []

    @property
    def result(self) -> Result:
        if not self.chosen:
            return Result("unknown", nearest_cost=self.ranked[0].cost)
        known = self._solutions
        self._solutions = {
            t.arcs.tobytes(): known.get(t.arcs.tobytes()) or self._checked(t) for t in self.chosen
        }
        return Result("feasible", tuple(self._solutions.values()))

    @property
    def best_value(self) -> float:
        return self.chosen[0].value if self.chosen else -np.inf

    @property
    def refused(self) -> Tour | None:
        """The best tour, if it keeps the limits and is not admitted."""
        best = self.ranked[0]
        return best if self.keeps_limits(best) and not self._is_admitted(best) else None

    def keeps_limits(self, tour: Tour) -> bool:
        return not excess(self._graph, tour.cost, tour.load)

    def is_promising(self, tour: Tour) -> bool:
        """Any tour is, unless the best is refused: then those that are refused too only lead back to it."""
        return not self.refused or self._is_admitted(tour)

    def order(self, tour: Tour) -> tuple[float, float]:
        """A tour and its reverse differ by rounding alone, and the one that came first must stay ahead."""
        return excess(self._graph, tour.cost, tour.load), -round(tour.value, VALUE_DECIMALS)

    def add(self, tour: Tour, annealed_on: Graph) -> None:
        if annealed_on is not self._graph:
            withheld = self._graph.profit[tour.arcs] - annealed_on.profit[tour.arcs]
            bonuses = [sweep_bonus(each, each.sweep[tour.arcs].sum()) for each in (self._graph, annealed_on)]
            tour = tour._replace(value=tour.value + float(withheld.sum() + bonuses[0] - bonuses[1]))
        if any(abs(tour.value - t.value) < 1e-6 and np.array_equal(tour.arcs, t.arcs) for t in self.ranked):
            return
        bisect.insort(self.ranked, tour, key=self.order)
        chosen = self._choose() if self._could_be_chosen(tour) else self.chosen
        is_news = [id(t) for t in chosen] != [id(t) for t in self.chosen]
        self.chosen = chosen
        self.ranked[SIZE:] = [t for t in self.ranked[SIZE:] if any(t is kept for kept in chosen)]
        self._has_news |= is_news
        if time.monotonic() >= self._next_report:
            self.report()

    def report(self) -> None:
        """Checking and showing an answer takes time from the search, so one report waits for the last."""
        if self._has_news and self._progress:
            began, self._has_news = time.monotonic(), False
            self._progress(self.result)
            self._next_report = began + (time.monotonic() - began) / REPORTING_SHARE

    def add_known(self, tour: Sequence[int]) -> Tour | None:
        """Add a tour of the reduced problem, if it breaks no rule but the interval and the load."""
        problem = dataclasses.replace(self._reduced.problem, min_cost=0, max_cost=np.inf, max_load=np.inf)
        arcs = np.array(tour, np.int64)
        try:
            known = Tour(
                arcs, evaluate(problem, tour), problem.cost[arcs].sum(), self._graph.load[arcs].sum()
            )
        except InvalidTourError:
            return None
        self.add(known, self._graph)
        return known

    def averse_to_leaders(self, count: int, aversion: float) -> Graph:
        """The graph with less profit on and beside the first `count` chosen tours."""
        return self.averse_to([tour.arcs for tour in self.chosen[:count]], aversion)

    def averse_to(self, walks: Sequence[Ints], aversion: float) -> Graph:
        graph = self._graph
        taken = np.max([self.likeness.footprint(arcs) for arcs in walks], axis=0)
        return graph._replace(
            profit=graph.profit - aversion * graph.rate_spread * graph.cost * taken[graph.street]
        )

    def _could_be_chosen(self, tour: Tour) -> bool:
        place = self.order(tour)
        above = [each for each in self.chosen if self.order(each) <= place]
        return (
            self.keeps_limits(tour)
            and len(above) < self._count
            and all(self.likeness.shared(tour, self.likeness.footprint(t.arcs)) <= MAX_SHARED for t in above)
        )

    def _choose(self) -> list[Tour]:
        best = next(
            (tour for tour in self.ranked if self.keeps_limits(tour) and self._is_admitted(tour)), None
        )
        if best is None:
            return []
        least = best.value - MAX_SHORTFALL * self._graph.rate_spread * best.cost
        worthy = (tour for tour in self.ranked if self.order(tour) <= (0, -round(least, VALUE_DECIMALS)))
        return self.likeness.distinct(worthy, self._count, MAX_SHARED, self._is_admitted)

    def _is_admitted(self, tour: Tour) -> bool:
        if self._admits and (key := tour.arcs.tobytes()) not in self._verdicts:
            self._verdicts[key] = self._admits(self._reduced.expand(tour.arcs))
        return not self._admits or self._verdicts[key]

    def _checked(self, tour: Tour) -> Solution:
        arcs = self._reduced.expand(tour.arcs)
        return Solution(arcs, evaluate(self._problem, arcs))
