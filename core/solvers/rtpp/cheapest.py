"""The cheapest walk from the start to the end that uses the required streets."""

import itertools

import numpy as np

from core.solvers.arrays import Floats
from core.solvers.rtpp.problem import Rtpp
from core.solvers.shortest_paths import path_to, shortest_paths

DEPOT = -1


def cheapest_tour(problem: Rtpp, cost: Floats | None = None) -> list[int]:
    """Empty if there is none. It heeds neither the interval, the load nor how often it uses an arc.

    The order of the required streets comes from dynamic programming over their subsets.
    """
    cost = problem.cost if cost is None else cost
    onward = problem.turns.by_source(problem.arc_count)
    required = np.unique(problem.required).tolist()
    bit = {
        arc: 1 << i for i, s in enumerate(required) for arc in np.flatnonzero(problem.street == s).tolist()
    }
    trees = {
        arc: shortest_paths(onward, cost, onward.target[onward.first[arc] : onward.first[arc + 1]])
        for arc in bit
    }
    trees[DEPOT] = shortest_paths(onward, cost, np.flatnonzero(problem.tail == problem.start))

    best: list[dict[int, tuple[float, list[int]]]] = [{} for _ in range(1 << len(required))]
    best[0][DEPOT] = 0.0, [DEPOT]
    for done, reached in enumerate(best):
        for at, (spent, stops) in reached.items():
            for arc in (arc for arc in bit if not done & bit[arc]):
                total, further = spent + trees[at][0][arc], best[done | bit[arc]]
                if total < further.get(arc, (np.inf,))[0]:
                    further[arc] = total, [*stops, arc]

    last = np.flatnonzero(problem.head == problem.end).tolist()
    endings = [
        (spent, stops) if arc == at else (spent + trees[at][0][arc], [*stops, arc])
        for at, (spent, stops) in best[-1].items()
        for arc in last
    ]
    spent, stops = min(endings, default=(np.inf, []))
    if not np.isfinite(spent):
        return []
    return [arc for at, to in itertools.pairwise(stops) for arc in path_to(to, trees[at][1])]
