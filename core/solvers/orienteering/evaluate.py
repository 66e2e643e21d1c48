"""The plain check of a tour and its stays. It shares no code with the solvers."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from core.solvers.orienteering.problem import TOLERANCE, Collection, Orienteering
from core.solvers.result import InvalidTourError


def evaluate(problem: Orienteering, tour: Sequence[int], stays: Sequence[float]) -> float:
    """The profit. Raises InvalidTourError if the tour or a stay breaks a rule."""
    if len(tour) < 2 or tour[0] != problem.start or tour[-1] != problem.end:
        raise InvalidTourError("the tour does not lead from the start to the end")
    if not all(0 <= vertex < problem.vertex_count for vertex in tour):
        raise InvalidTourError("a vertex does not exist")
    ends, inner = {problem.start, problem.end}, tour[1:-1]
    if len({*ends, *inner}) != len(ends) + len(inner):
        raise InvalidTourError("a vertex is visited twice")
    if not set(np.flatnonzero(problem.is_compulsory).tolist()) <= set(tour):
        raise InvalidTourError("a compulsory vertex is left out")
    if len(stays) != len(tour) or stays[0] or stays[-1]:
        raise InvalidTourError("each entry of the tour needs a stay, which is 0 at the start and the end")
    if not travel_time(problem, tour) + math.fsum(stays) <= problem.budget * (1 + TOLERANCE):
        raise InvalidTourError("the tour takes longer than the budget")
    gains = [collected(problem, vertex, stay) for vertex, stay in zip(inner, stays[1:-1], strict=True)]
    return math.fsum([*problem.profit[list(ends)], *gains])


def travel_time(problem: Orienteering, tour: Sequence[int]) -> float:
    return math.fsum(problem.times[here, there] for here, there in pairwise(tour) if here != there)


def collected(problem: Orienteering, vertex: int, stay: float) -> float:
    """What one stay yields. Raises InvalidTourError if it is not allowed."""
    least, most = float(problem.min_stay[vertex]), float(problem.max_stay[vertex])
    profit, rate = float(problem.profit[vertex]), float(problem.rate[vertex])
    if not least * (1 - TOLERANCE) <= stay <= most * (1 + TOLERANCE):
        raise InvalidTourError(f"the stay at vertex {vertex} is too short or too long")
    match Collection(problem.collection[vertex]):
        case Collection.FIXED:
            return profit
        case Collection.DISCRETE:
            passes = round(stay / least) if least else 1
            if not math.isclose(stay, passes * least, rel_tol=TOLERANCE):
                raise InvalidTourError(f"the stay at vertex {vertex} is no whole number of passes")
            return profit * (1 - (1 - rate) ** passes)
        case Collection.CONCAVE:
            return -profit * math.expm1(-rate * stay)
        case Collection.CONVEX:
            return profit * math.expm1(stay / most if most else 1) / math.expm1(1)
