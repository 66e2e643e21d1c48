"""Telling tours that really differ from variants of one another."""

from collections.abc import Callable, Iterable

import numpy as np

from core.solvers.arrays import Floats, Ints, Links, row_items, totals
from core.solvers.rtpp.search.graph import Graph
from core.solvers.rtpp.search.workers import Tour

KEPT_FOOTPRINTS = 40
SAME_ZONE = 0.75  # how far another street in the same part of the map is the same way


class Likeness:
    def __init__(self, graph: Graph, zone: Ints | None = None) -> None:
        """`zone` numbers the part of the map that each arc lies in."""
        self._graph, self._zone = graph, zone
        self._footprints: dict[bytes, Floats] = {}
        repeat = graph.repeat_penalty
        self._sameness = np.divide(1, repeat, np.zeros(len(repeat)), where=repeat > 0)  # for each penalty
        if zone is not None:
            self._in_zone = Links(zone, graph.street[:-1], np.zeros(len(zone))).by_source(0)

    def footprint(self, arcs: Ints) -> Floats:
        """For each street, how far it is this tour over again: 1 on it, and up to 1 beside it.

        A pair penalty as high as a street's repeat penalty says that the two are as good as the same.
        """
        known = self._footprints.pop(key := arcs.tobytes(), None)
        self._footprints[key] = self._footprint(arcs) if known is None else known
        if len(self._footprints) > KEPT_FOOTPRINTS:
            del self._footprints[next(iter(self._footprints))]
        return self._footprints[key]

    def _footprint(self, arcs: Ints) -> Floats:
        graph = self._graph
        streets = np.flatnonzero(np.bincount(graph.street[arcs]))
        pairs = row_items(graph.beside.first, streets)[1]
        crowding = totals(graph.beside.target[pairs], graph.beside.penalty[pairs], len(self._sameness))
        footprint = np.clip(crowding * self._sameness, 0, 1)
        if self._zone is not None:
            zones = np.flatnonzero(np.bincount(self._zone[arcs]))
            near = self._in_zone.target[row_items(self._in_zone.first, zones)[1]]
            footprint[near] = np.maximum(footprint[near], SAME_ZONE)
        footprint[streets] = 1
        return footprint

    def shared(self, tour: Tour, footprint: Floats) -> float:
        """The share of a tour's cost that lies in a footprint."""
        cost, street = self._graph.cost[tour.arcs], self._graph.street[tour.arcs]
        return float((cost * footprint[street]).sum() / tour.cost) if tour.cost else 1.0

    def distinct(
        self, ranked: Iterable[Tour], count: int, max_shared: float, is_wanted: Callable[[Tour], bool] = bool
    ) -> list[Tour]:
        """The first wanted tours that share at most `max_shared` with each one taken before."""
        taken: list[Tour] = []
        footprints: list[Floats] = []
        for tour in ranked:
            if all(self.shared(tour, footprint) <= max_shared for footprint in footprints) and is_wanted(
                tour
            ):
                taken.append(tour)
                if len(taken) == count:
                    break
                footprints.append(self.footprint(tour.arcs))
        return taken
