"""The search as a whole.

One annealing run now and then settles in the wrong part of the map. So in each generation many short
runs set out in random directions, and the better, mutually different half goes on to a longer run. On a
large map most generations do that on its backbone, and refine the winners on all streets. The best tours
of all generations are then merged, and the outcome is polished. Alternatives get tournaments of their own,
in which the streets of the tours ranked above them are worth less. While the best tour is one that the
caller refuses, admitted tours go on in its place, and it is pushed into other shapes.
"""

import functools
import itertools
import math
import random
from collections.abc import Callable, Sequence

import numpy as np

from core.solvers.arrays import Floats, Ints
from core.solvers.result import OnResult, Result
from core.solvers.rtpp.cheapest import cheapest_tour
from core.solvers.rtpp.contract import reduce
from core.solvers.rtpp.problem import MAX_USES, Rtpp
from core.solvers.rtpp.search.archive import Admits, Archive
from core.solvers.rtpp.search.backbone import reaches
from core.solvers.rtpp.search.graph import Graph, search_graph, with_sweep_times
from core.solvers.rtpp.search.subgraph import Subgraph, edges_of
from core.solvers.rtpp.search.workers import Stage, Tour, Workers
from core.solvers.stop_condition import StopCondition

Construct = Callable[[Rtpp, StopCondition], Sequence[Sequence[int]]]
Rounds = Sequence[tuple[int, Stage]]  # how many tours, and how they are annealed
TOURNAMENT: Rounds = (
    (12, Stage(2_000, 0.01, 0.003, afresh=True)),
    (6, Stage(4_000, 0.008, 0.002)),
)
ALTERNATIVE_TOURNAMENT: Rounds = (
    (4, Stage(1_200, 0.01, 0.003, afresh=True)),
    (2, Stage(4_000, 0.008, 0.0005)),
)
FIRST_ANSWER = Stage(240, 0.01, 0.003, afresh=True)
REFINING = Stage(1_000, 0.004, 0.0005)
MERGING = Stage(7_000, 0.008, 0.0005)
POLISHING = Stage(1_500, 0.002, 0.0003)
TRADING = Stage(300, 0.004, 0.0005)
UNFOLDING = Stage(300, 0.004, 0.0005)
KICKING = Stage(150, 0.002, 0.0005)
FINALISTS = 2
MERGED_TOURS = 24
MAX_SHARED_IN_TOURNAMENT, MAX_SHARED_IN_MERGING = 0.7, 0.85
AVERSIONS = (0.5, 0.3, 0.8)  # to rivals' streets, in rate spreads; one for each generation in turn
TRADING_AVERSIONS = ((0.15, 0.4), (0.25, 0.7))  # the least that keeps an alternative apart suits it best
ROUNDER = (1.3, 1.7, 2.5)  # factors on the reward for area, to unfold a best tour that is refused
KICKS, KICK_SHARES, KICK_AVERSION = 8, (0.05, 0.2), 1.5  # each drives it off a stretch, a share of its cost

# The share of its moves that a tournament gets in each generation. The last is for all later ones.
EFFORTS, COARSE_EFFORTS = (0.12, 0.12, 0.15, 0.3, 0.4, 0.4, 1), (0.12, 0.12, 0.15, 0.3, 0.3, 0.4, 0.4, 1)
FINISHING_EFFORT = 2  # times that, up to 1, for what follows it
LARGE_ARCS = 2_500
REACHES = (0.05, 0.04, 0.025, 0)  # least, as shares of the greatest cost; in turn. 0 is the whole graph
FINE_EFFORT = 0.4  # moves on the whole of a large graph are dear
TREES, NEW_TREES = 12, 4  # that a backbone is made of, and that each generation adds

AGREED_MOVES = 50_000  # from then on, a generation need not find the best tour again to agree with it
AGREED_GAIN = 0.002  # values this close count as the same, in rate spreads for each unit of cost


def search(
    problem: Rtpp,
    stop: StopCondition,
    *,
    seed: int = 0,
    count: int = 1,
    initial: Sequence[Sequence[int]] = (),
    construct: Construct | None = None,
    admits: Admits | None = None,
    zone: Ints | None = None,
    patience: float = math.inf,
    progress: OnResult | None = None,
) -> Result:
    """Look for the best tour, and for `count - 1` others unlike it, until `stop`.

    The `initial` tours compete from the start; those that break a rule of the walk are passed over.
    `construct` makes more of them for the reduced problem, after the first quick answer.
    Only tours that `admits` accepts are answers. Without one after `patience` moves, the search gives up.
    With a `zone` for each arc, alternatives must also lead through other zones.
    `progress` is told of the first answer, of the last, and of some between.
    If the stop `settles`, the search ends once a generation finds the best of those before again, and
    nothing much better. Later on, finding nothing much better is enough.
    A stop by moves repeats exactly with the same seed.
    """
    reduced = reduce(problem)
    first = np.array(cheapest_tour(reduced.problem), np.int64)
    if not len(first) or reduced.problem.cost[first].sum() > problem.cost_range[1]:
        return Result("infeasible")
    if np.bincount(first).max() > MAX_USES:  # to reach several required streets behind one bottleneck
        return Result("unknown")
    graph = search_graph(reduced.problem)
    archive = Archive(problem, reduced, graph, count, admits, zone, progress)
    given = [known for tour in initial if (known := archive.add_known(reduced.condense(tour) or ()))]
    margin = AGREED_GAIN * graph.rate_spread * graph.max_cost
    with Workers(graph, stop, seed) as workers:
        run = _Run(reduced.problem, graph, Tour(first, -np.inf, 0.0, 0.0), archive, workers)
        run.anneal(given, POLISHING)
        for number in itertools.count():
            before = archive.best_value
            own = run.generation(number, count, patience)
            is_confirmed = number > 0 and own > before - margin and not archive.refused
            has_gained = archive.best_value >= before + margin
            is_agreed = not has_gained and (is_confirmed or workers.moves_made >= AGREED_MOVES)
            is_hopeless = workers.moves_made >= patience and not archive.chosen
            if workers.is_done or is_hopeless or (stop.settles and is_agreed):
                break
            if construct:
                made = [
                    known for tour in construct(reduced.problem, stop) if (known := archive.add_known(tour))
                ]
                run.anneal(made, TOURNAMENT[1][1])
                construct = None
    archive.report()
    return archive.result


class _Run:
    def __init__(self, problem: Rtpp, graph: Graph, origin: Tour, archive: Archive, workers: Workers) -> None:
        self._problem, self._graph, self._origin = problem, graph, origin
        self._archive, self._workers = archive, workers
        self._edge = edges_of(problem)
        self._reaches: list[Floats] = []

    def generation(self, number: int, count: int, patience: float) -> float:
        """Returns the value that its fresh runs reached by themselves."""
        archive, workers, graph = self._archive, self._workers, self._graph
        is_large = self._problem.arc_count > LARGE_ARCS
        if is_large and not number:
            self.anneal([self._origin] * FINALISTS, FIRST_ANSWER)
        effort, share = _at(COARSE_EFFORTS if is_large else EFFORTS, number), REACHES[number % len(REACHES)]
        coarse = self._backbone(share) if is_large and share and not workers.is_done else None
        if is_large and not share:
            effort *= FINE_EFFORT
        winners = self._tournament(graph, coarse, TOURNAMENT, effort, [])
        own = max((tour.value for tour in winners if archive.keeps_limits(tour)), default=-np.inf)
        if workers.is_done or (workers.moves_made >= patience and not archive.chosen):
            return own
        if refused := archive.refused:
            self._unfold(refused)
        for rank in range(1, count):
            if len(archive.chosen) >= rank and not workers.is_done:
                averse = archive.averse_to_leaders(rank, AVERSIONS[number % len(AVERSIONS)])
                holders = archive.chosen[rank : rank + 1]
                self._tournament(averse, coarse, ALTERNATIVE_TOURNAMENT, effort, holders)
        if not workers.is_done:
            self._trade(self._merge(effort), count, TRADING_AVERSIONS[number % len(TRADING_AVERSIONS)])
        return own

    def anneal(
        self, tours: Sequence[Tour], stage: Stage, graph: Graph | None = None, part: Subgraph | None = None
    ) -> list[Tour]:
        """With the profits of `graph`, and on that part of it."""
        graph = graph or self._graph
        add = functools.partial(self._archive.add, annealed_on=graph)
        if part:
            return part.anneal(self._workers, graph, tours, stage, add)
        return self._workers.anneal(graph, tours, stage, add)

    def _backbone(self, share: float) -> Subgraph:
        """Of the newest trees and those from the depot, with the best tours so far."""
        kinds = [(False, False), (True, False)] * (NEW_TREES // 2)
        if not self._reaches:
            kinds = [(False, True), (True, True), *kinds]
        self._reaches += self._workers.each(
            [functools.partial(reaches, self._graph, backward=b, from_depot=d) for b, d in kinds]
        )
        del self._reaches[2:-TREES]
        is_long = np.max(self._reaches, axis=0) >= share * self._graph.max_cost
        tours = [self._origin, *self._archive.chosen, *self._archive.ranked[:FINALISTS]]
        return Subgraph(self._problem, self._graph, self._edge, tours, is_long)

    def _unfold(self, refused: Tour) -> None:
        """The best admitted tours are often near it, where no run ends by itself."""
        archive, graph, chance = self._archive, self._graph, random.Random(self._workers.new_seed())
        for factor in ROUNDER if graph.sweep_cap else ():
            self.anneal([refused, *archive.chosen[:1]], UNFOLDING, with_sweep_times(graph, factor))
        reached = np.cumsum(graph.cost[refused.arcs]) / (refused.cost or 1)
        for _ in range(KICKS):
            stretch = refused.arcs[(reached - chance.random()) % 1 < chance.uniform(*KICK_SHARES)]
            if len(stretch) and not self._workers.is_done:
                self.anneal([refused] * FINALISTS, KICKING, archive.averse_to([stretch], KICK_AVERSION))

    def _merge(self, effort: float) -> Subgraph:
        archive = self._archive
        ranked = archive.chosen[:1] + archive.ranked
        pool = archive.likeness.distinct(ranked, MERGED_TOURS, MAX_SHARED_IN_MERGING)
        pool = list(filter(archive.is_promising, pool)) or pool
        part = Subgraph(self._problem, self._graph, self._edge, pool + archive.chosen)
        merging, polishing = (_finishing(stage, effort) for stage in (MERGING, POLISHING))
        self.anneal(self.anneal((pool * FINALISTS)[:FINALISTS], merging, part=part), polishing)
        return part

    def _trade(self, merged: Subgraph, count: int, aversions: Sequence[float]) -> None:
        """Lets each alternative take over districts from the other merged tours."""
        archive = self._archive
        for rank, aversion in itertools.product(range(1, count), aversions):
            if len(archive.chosen) > rank and not self._workers.is_done:
                averse = archive.averse_to_leaders(rank, aversion)
                self.anneal([archive.chosen[rank]] * FINALISTS, TRADING, averse, merged)

    def _tournament(
        self, graph: Graph, part: Subgraph | None, rounds: Rounds, effort: float, holders: list[Tour]
    ) -> list[Tour]:
        origin = part.origin if part else None
        part = part if origin else None
        tours = [origin or self._origin] * rounds[0][0]
        for number, (size, stage) in enumerate(rounds):
            if number:
                tours = self._leaders(tours, size)
            if number == len(rounds) - 1:
                tours = (holders + tours)[:size]
            tours = self.anneal(tours, _scaled(stage, effort), graph, part)
            if self._workers.is_done:
                return tours
        if part:
            return self.anneal(self._leaders(tours, FINALISTS), _finishing(REFINING, effort), graph)
        return tours

    def _leaders(self, tours: list[Tour], count: int) -> list[Tour]:
        archive = self._archive
        ranked = sorted(tours, key=archive.order)
        ranked.sort(key=lambda tour: not archive.is_promising(tour))
        return (archive.likeness.distinct(ranked, count, MAX_SHARED_IN_TOURNAMENT) + ranked)[:count]


def _at(efforts: Sequence[float], generation: int) -> float:
    return efforts[min(generation, len(efforts) - 1)]


def _scaled(stage: Stage, effort: float) -> Stage:
    return stage._replace(moves=round(stage.moves * effort))


def _finishing(stage: Stage, effort: float) -> Stage:
    return _scaled(stage, min(FINISHING_EFFORT * effort, 1))
