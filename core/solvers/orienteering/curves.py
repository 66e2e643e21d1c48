"""How each vertex's profit grows with the stay, in the form that the solvers use."""

import math
from typing import NamedTuple

import numpy as np

from core.solvers.arrays import Floats, Ints
from core.solvers.compiled import subkernel
from core.solvers.orienteering.problem import Collection, Orienteering

FIXED, DISCRETE, CONCAVE, CONVEX = (int(kind) for kind in Collection)
ROUNDING = 1e-10  # relative; well inside the evaluator's tolerance
SATURATED = 28.0  # of rate * stay; a diminishing curve then lacks less than 1e-12 of its profit
E_MINUS_1 = math.expm1(1)


class Curves(NamedTuple):
    """A vertex with nothing to decide is FIXED. Passes lie on a concave curve, at multiples of `least`."""

    kind: Ints
    profit: Floats
    rate: Floats  # the factor of the stay in the exponent
    least: Floats
    most: Floats  # what is allowed, fits into the spare time, and still adds something


def curves_of(problem: Orienteering, vertices: Ints, spare: Floats) -> Curves:
    """`spare` is the most time that each of these vertices could get."""
    rows = [_curve(problem, *each) for each in zip(vertices.tolist(), spare.tolist(), strict=True)]
    kind, *columns = np.array(rows, np.float64).reshape(-1, len(Curves._fields)).T.copy()
    return Curves(kind.astype(np.int64), *columns)


def _curve(problem: Orienteering, vertex: int, spare: float) -> tuple[int, float, float, float, float]:
    kind, profit = int(problem.collection[vertex]), float(problem.profit[vertex])
    rate, least, longest = (float(a[vertex]) for a in (problem.rate, problem.min_stay, problem.max_stay))
    if vertex in (problem.start, problem.end):
        return FIXED, 0.0, 0.0, 0.0, 0.0
    if kind == FIXED or (kind == CONVEX and longest <= 0):
        return FIXED, profit, 0.0, least, least
    if kind == DISCRETE and (least == 0 or rate == 1):
        return FIXED, profit * rate, 0.0, least, least
    if kind != CONCAVE:
        rate = 1 / longest if kind == CONVEX else -math.log1p(-rate) / least
    if profit == 0 or rate == 0:
        return FIXED, 0.0, 0.0, least, least
    most = max(least, min(longest, spare, SATURATED / rate + least))
    if kind == DISCRETE:
        most = whole_passes(most, least)
    if most == least:
        return FIXED, profit * share(kind, rate * least), 0.0, least, least
    return kind, profit, rate, least, most


@subkernel
def share(kind: int, exponent: float) -> float:
    if kind == FIXED:
        return 1.0
    return math.expm1(exponent) / E_MINUS_1 if kind == CONVEX else -math.expm1(-exponent)


@subkernel
def gain(curves: Curves, vertex: int, stay: float) -> float:
    profit: float = curves.profit[vertex]
    return profit * share(curves.kind[vertex], curves.rate[vertex] * stay)


@subkernel
def whole_passes(stay: float, one_pass: float) -> float:
    """The stay, cut down to a multiple of a pass."""
    passes: float = np.floor(stay / one_pass * (1 + ROUNDING))
    return passes * one_pass


@subkernel
def log_slope(curves: Curves, vertex: int, low: float, high: float) -> float:
    """The logarithm of the gain per time: at stay 0, in the first pass, or on a convex curve's chord."""
    kind = curves.kind[vertex]
    if kind == FIXED or high <= low:
        return -math.inf
    if kind == CONCAVE:
        return math.log(curves.profit[vertex] * curves.rate[vertex])
    if kind == DISCRETE:
        low, high = 0.0, curves.least[vertex]
    return math.log((gain(curves, vertex, high) - gain(curves, vertex, low)) / (high - low))


@subkernel
def stay_at_price(curves: Curves, vertex: int, excess: float, low: float, high: float) -> float:
    """The stay that pays best when `log_slope` exceeds the logarithm of the price of time by `excess`."""
    kind = curves.kind[vertex]
    if not excess > 0:
        return low
    if kind == CONVEX:
        return high
    stay: float = excess / curves.rate[vertex]
    if kind == DISCRETE:
        stay = (np.floor(stay / curves.least[vertex]) + 1) * curves.least[vertex]
    return min(max(stay, low), high)


def gains(curves: Curves, vertices: Ints, stays: Floats) -> Floats:
    """`gain` for many stays at once."""
    kind, exponent = curves.kind[vertices], curves.rate[vertices] * stays
    shares = np.where(kind == CONVEX, np.expm1(exponent.clip(max=1)) / E_MINUS_1, -np.expm1(-exponent))
    return curves.profit[vertices] * np.where(kind == FIXED, 1, shares)


def pass_counts(curves: Curves) -> Floats:
    """The paper's m: how many passes each vertex may get. 1 for the other kinds."""
    is_discrete = curves.kind == DISCRETE
    counts = np.ones(len(is_discrete))
    counts[is_discrete] = np.rint(curves.most[is_discrete] / curves.least[is_discrete])
    return counts
