"""The search as a whole.

One annealing run now and then settles in the wrong part of the map. So each generation is a
tournament: many short runs set out in random directions, and the better, mutually different half goes
on to a longer run, until the last ones are polished together with the best tour so far. Alternatives
get tournaments of their own, in which the streets of the tours ranked above them are worth less.
"""

from collections.abc import Callable, Sequence
from itertools import chain, cycle, repeat

import numpy as np

from core.solvers.result import Progress, Result
from core.solvers.rtpp.cheapest import cheapest_tour
from core.solvers.rtpp.contract import reduce
from core.solvers.rtpp.problem import MAX_USES, Rtpp
from core.solvers.rtpp.search.archive import Archive
from core.solvers.rtpp.search.crew import Crew, Stage, Tour
from core.solvers.rtpp.search.graph import Graph, search_graph
from core.solvers.stop import Stop

Construct = Callable[[Rtpp, Stop], Sequence[Sequence[int]]]
Rounds = Sequence[tuple[int, Stage]]  # how many tours, and how they are annealed
TOURNAMENT: Rounds = (
    (16, Stage(2_000, 0.01, 0.003, afresh=True)),
    (8, Stage(4_000, 0.008, 0.002)),
    (4, Stage(8_000, 0.006, 0.001)),
    (2, Stage(14_000, 0.003, 0.0003)),
)
ALTERNATIVE_TOURNAMENT: Rounds = (
    (6, Stage(2_000, 0.01, 0.003, afresh=True)),
    (2, Stage(5_000, 0.008, 0.002)),
    (2, Stage(6_000, 0.003, 0.0003)),
)
EFFORTS = (0.12, 1, 1, 1, 2, 2, 4)  # of each generation, the last for all later ones: first a quick answer
MAX_SHARED_IN_TOURNAMENT = 0.7
AVERSIONS = (0.5, 0.3, 0.8)  # to rivals' streets, in rate spreads; one for each generation in turn


def search(
    problem: Rtpp,
    stop: Stop,
    *,
    seed: int = 0,
    count: int = 1,
    initial: Sequence[Sequence[int]] = (),
    construct: Construct | None = None,
    progress: Progress | None = None,
) -> Result:
    """Look for the best tour, and for `count - 1` others unlike it, until `stop`.

    The `initial` tours compete from the start; those that break a rule of the walk are passed over.
    `construct` makes more of them for the reduced problem, after the first quick answer.
    `progress` is told of every change in the answer. A stop by moves repeats exactly with the same seed.
    """
    reduced = reduce(problem)
    first = np.array(cheapest_tour(reduced.problem), np.int64)
    if not len(first) or reduced.problem.cost[first].sum() > problem.cost_range[1]:
        return Result("infeasible")
    if np.bincount(first).max() > MAX_USES:  # to reach several required streets behind one bottleneck
        return Result("unknown")
    graph = search_graph(reduced.problem)
    archive = Archive(problem, reduced, graph, count, progress)
    for tour in initial:
        archive.add_known(reduced.condense(tour) or ())
    origin = Tour(first, -np.inf, 0.0, 0.0)
    with Crew(graph, stop, seed) as crew:
        for effort, aversion in zip(chain(EFFORTS, repeat(EFFORTS[-1])), cycle(AVERSIONS), strict=False):
            _tournament(crew, archive, graph, origin, _scaled(TOURNAMENT, effort), archive.ranked[:1])
            for rank in range(1, count):
                if len(archive.chosen) >= rank and not crew.is_done:
                    averse, holder = (
                        archive.averse_to_leaders(rank, aversion),
                        archive.chosen[rank : rank + 1],
                    )
                    _tournament(
                        crew, archive, averse, origin, _scaled(ALTERNATIVE_TOURNAMENT, effort), holder
                    )
            if crew.is_done:
                break
            if construct:
                made = [
                    known for tour in construct(reduced.problem, stop) if (known := archive.add_known(tour))
                ]
                crew.anneal(graph, made, TOURNAMENT[1][1], lambda tour: archive.add(tour, graph))
                construct = None
    return archive.result


def _scaled(rounds: Rounds, effort: float) -> Rounds:
    return [(size, stage._replace(moves=round(stage.moves * effort))) for size, stage in rounds]


def _tournament(
    crew: Crew,
    archive: Archive,
    graph: Graph,
    origin: Tour,
    rounds: Rounds,
    holders: list[Tour],
) -> None:
    tours = [origin] * rounds[0][0]
    for number, (size, stage) in enumerate(rounds):
        if number:
            ranked = sorted(tours, key=archive.order)
            varied = archive.likeness.distinct(ranked, size, MAX_SHARED_IN_TOURNAMENT)
            tours = (varied + ranked)[:size]
        if number == len(rounds) - 1:
            tours = (holders + tours)[:size]
        tours = crew.anneal(graph, tours, stage, lambda tour: archive.add(tour, graph))
        if crew.is_done:
            return
