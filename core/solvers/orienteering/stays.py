"""The best stays for a fixed order of visits."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.solvers.arrays import Ints
from core.solvers.orienteering.allocation import allocate, new_sheet
from core.solvers.orienteering.curves import ROUNDING, Curves, curves_of
from core.solvers.orienteering.evaluate import collected, travel_time
from core.solvers.orienteering.problem import Orienteering

NODES = 20_000  # a tenth of a second; only many stops of the same kind and worth need more


class Stays(NamedTuple):
    stays: tuple[float, ...]  # one for each entry of the tour
    profit: float
    is_proved: bool


def best_stays(problem: Orienteering, tour: Sequence[int], time: float | None = None) -> Stays | None:
    """Shares `time` among the tour's stops: by default, what its travel leaves of the budget.

    None if their least stays do not fit.
    """
    if time is None:
        time = problem.budget - travel_time(problem, tour)
    visits = np.array(tour[1:-1], np.int64)
    least = problem.min_stay[visits]
    if math.fsum(least) > time + ROUNDING * problem.budget or (least > problem.max_stay[visits]).any():
        return None
    curves = curves_of(problem, visits, np.full(len(visits), time))
    stays, is_proved = shared_out(curves, np.arange(len(visits)), time, NODES)
    gains = [collected(problem, vertex, stay) for vertex, stay in zip(tour[1:-1], stays[1:-1], strict=True)]
    return Stays(stays, math.fsum([*problem.profit[list({tour[0], tour[-1]})], *gains]), is_proved)


def shared_out(curves: Curves, visits: Ints, time: float, nodes: int) -> tuple[tuple[float, ...], bool]:
    """The stays, with a 0 for the start and the end, and whether they are proved best."""
    sheet = new_sheet(len(visits) + 1)
    is_proved = allocate(curves, visits, float(time), 0.0, nodes, sheet).is_proved
    return (0.0, *sheet.best[: len(visits)].tolist(), 0.0), is_proved
