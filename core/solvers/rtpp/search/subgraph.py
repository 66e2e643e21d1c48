"""Annealing on some of the streets only.

They make a small graph with long chains, on which a move is cheap and trades whole districts.
"""

import dataclasses
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from core.solvers.arrays import Flags, Ints, totals
from core.solvers.rtpp.cheapest import cheapest_tour
from core.solvers.rtpp.contract import reduce
from core.solvers.rtpp.problem import MAX_USES, Rtpp
from core.solvers.rtpp.search.graph import Graph, search_graph
from core.solvers.rtpp.search.workers import Stage, Tour, Workers


def edges_of(problem: Rtpp) -> Ints:
    """For each arc, a number that it shares with all arcs between the same two nodes."""
    low, high = np.minimum(problem.tail, problem.head), np.maximum(problem.tail, problem.head)
    return np.unique(low * problem.node_count + high, return_inverse=True)[1]


class Subgraph:
    """The streets of some tours and of further arcs, both ways. Tours go in and out as those of the whole.

    It has a U-turn only where one of the tours takes it.
    """

    def __init__(
        self, problem: Rtpp, graph: Graph, edge: Ints, tours: Sequence[Tour], further: Flags | None = None
    ) -> None:
        arcs = np.concatenate([tour.arcs for tour in tours])
        wanted = arcs if further is None else np.append(arcs, np.flatnonzero(further))
        is_kept = (np.bincount(edge[wanted], minlength=problem.arc_count) > 0)[edge]
        kept = np.flatnonzero(is_kept)
        turning = problem.head[arcs[:-1][edge[arcs[:-1]] == edge[arcs[1:]]]]
        part = problem.restricted_to(is_kept)
        source, target, _ = part.turns
        is_u_turn = edge[kept[source]] == edge[kept[target]]
        turns = part.turns.where(~is_u_turn | np.isin(problem.head[kept[source]], turning))
        small = reduce(dataclasses.replace(part, turns=turns))
        self._small = dataclasses.replace(small, members=kept[small.members])
        self._whole = graph
        self._graph = search_graph(small.problem)._replace(
            top_rate=graph.top_rate, rate_spread=graph.rate_spread
        )

    @cached_property
    def origin(self) -> Tour | None:
        """A tour to set out from, if there is any."""
        chains = np.array(cheapest_tour(self._small.problem), np.int64)
        if not len(chains) or np.bincount(chains).max() > MAX_USES:
            return None
        return Tour(self._small.arcs_of(chains), -np.inf, 0.0, 0.0)

    def anneal(
        self,
        workers: Workers,
        graph: Graph,
        tours: Sequence[Tour],
        stage: Stage,
        on_tour: Callable[[Tour], None],
    ) -> list[Tour]:
        """As `Workers.anneal`, with the profits of `graph`. Tours that leave the subgraph are passed over."""
        small, local, found = self._small, self._graph, list[Tour]()
        if graph is not self._whole:
            chain = np.repeat(np.arange(small.problem.arc_count), np.diff(small.first))
            change = graph.profit[small.members] - self._whole.profit[small.members]
            local = local._replace(profit=local.profit + totals(chain, change, len(local.profit)))

        def take(tour: Tour) -> None:
            arcs = small.arcs_of(tour.arcs)
            found.append(Tour(arcs, tour.value, tour.cost, float(graph.load[arcs].sum())))
            on_tour(found[-1])

        condensed = filter(None, (small.condense(tour.arcs.tolist()) for tour in tours))
        workers.anneal(local, [Tour(np.array(chains), 0, 0, 0) for chains in condensed], stage, take)
        return found
