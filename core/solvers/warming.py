"""Compiling the kernels or loading them from disk ahead of time, so that this does not count as solving."""

import functools

from core.solvers.compiled import is_on_disk
from core.solvers.pctsp.heuristics import sbl_pec
from core.solvers.pctsp.problem import Pctsp
from core.solvers.pctsp.tour_moves import best_collapse
from core.solvers.rtpp.problem import Rtpp
from core.solvers.rtpp.search.anneal import anneal
from core.solvers.rtpp.solve import solve
from core.solvers.stop import Stop


def is_warm(*, cycles: bool) -> bool:
    """`cycles` adds the heuristics of Pc-TSP to the search."""
    return is_on_disk(anneal) and (not cycles or is_on_disk(best_collapse))


def warm_up(*, cycles: bool) -> None:
    warm_up_search()
    if cycles:
        warm_up_cycles()


@functools.cache
def warm_up_search() -> None:
    solve(_ring(), "search", Stop(moves=1))


@functools.cache
def warm_up_cycles() -> None:
    sbl_pec(Pctsp.from_edges([1, 1, 1], [(0, 1, 1), (1, 2, 1), (2, 0, 1)], root=0, quota=3), Stop())


def warm_up_exact(*, cycles: bool) -> None:
    warm_up(cycles=cycles)
    solve(_ring(), "exact", Stop())


def _ring() -> Rtpp:
    return Rtpp.from_arcs([(0, 1, 1, 1), (1, 0, 1, 1)], [], start=0, end=0, min_cost=2, max_cost=2)
