"""Compiling the kernels or loading them from disk ahead of time, so that this does not count as solving."""

import functools

import numpy as np

from core.solvers.compiled import is_cached, is_on_disk
from core.solvers.components import strong_components
from core.solvers.orienteering import solve as orienteering
from core.solvers.orienteering.problem import Collection, Orienteering
from core.solvers.orienteering.search.anneal import anneal as anneal_stops
from core.solvers.pctsp.heuristics import sbl_pec
from core.solvers.pctsp.problem import Pctsp
from core.solvers.pctsp.tour_moves import best_collapse
from core.solvers.rtpp.contract import reduce
from core.solvers.rtpp.problem import Rtpp
from core.solvers.rtpp.search.anneal import Schedule, anneal
from core.solvers.rtpp.search.backbone import reaches
from core.solvers.rtpp.search.graph import search_graph
from core.solvers.rtpp.search.replacement import new_workspace
from core.solvers.rtpp.solve import solve
from core.solvers.stop_condition import StopCondition


def is_warm(*, cycles: bool) -> bool:
    """`cycles` adds the heuristics of Pc-TSP to the search."""
    return is_on_disk(anneal) and (not cycles or is_on_disk(best_collapse))


def has_kernel_cache() -> bool:
    """Whether there is a folder in which one process finds what another has compiled."""
    return is_cached(anneal)


def warm_up(*, cycles: bool) -> None:
    warm_up_search()
    if cycles:
        warm_up_cycles()


@functools.cache
def warm_up_search() -> None:
    """The slowest kernel comes first, so that another process can do `warm_up_graphs` meanwhile."""
    graph, plan = search_graph(_ring()), Schedule(0, 0, 1.0, 1.0, afresh=False)
    anneal(graph, new_workspace(graph), np.full(2, graph.depot), 2, plan, np.zeros(1, np.int64))
    warm_up_graphs()


def warm_up_graphs() -> None:
    graph = search_graph(reduce(_ring()).problem)
    reaches(graph, 0, backward=False, from_depot=True)
    strong_components(graph.onward)


@functools.cache
def warm_up_cycles() -> None:
    sbl_pec(Pctsp.from_edges([1, 1, 1], [(0, 1, 1), (1, 2, 1), (2, 0, 1)], root=0, quota=3), StopCondition())


def warm_up_exact(*, cycles: bool) -> None:
    warm_up(cycles=cycles)
    solve(_ring(), "exact", StopCondition())


def is_orienteering_warm(method: str = "search") -> bool:
    return method not in orienteering.WITH_STAYS or is_on_disk(anneal_stops)


@functools.cache
def warm_up_orienteering(method: str = "search") -> None:
    """The default also covers `best_stays` and `least_time`."""
    if method not in orienteering.WITH_STAYS:
        orienteering.solve(_two_triangles(Collection.FIXED), method, StopCondition())
        return
    orienteering.solve(_two_triangles(Collection.CONCAVE), "search", StopCondition(moves=1))
    if method != "search":
        orienteering.solve(_two_triangles(Collection.FIXED), "branch-and-cut", StopCondition())


def _two_triangles(collection: Collection) -> Orienteering:
    """Its relaxation falls apart and is fractional, so every kind of cut is looked for."""
    places = np.array([0, 1, 2, 10, 11, 12])
    return Orienteering.of(abs(places[:, None] - places), places + 1, 22.5, collection=collection, rate=1)


def _ring() -> Rtpp:
    return Rtpp.from_arcs([(0, 1, 1, 1), (1, 0, 1, 1)], [], start=0, end=0, min_cost=2, max_cost=2)
