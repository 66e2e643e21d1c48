"""A program's linear relaxation, solved only as far as its bound is needed.

The solver's word is not taken for the bound. That is computed from its multipliers by weak duality.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from core.solvers.arrays import Floats
from core.solvers.mip.duality import Relaxation, dual_bound
from core.solvers.mip.interior import INSIDE, iterates
from core.solvers.mip.program import Linear, Rows, scaled
from core.solvers.stop_condition import StopCondition

ROW_ERROR = 1e-3
PRECISION = 0.05  # of what the bound lies above the floor
ROUGHEST, FINEST = 5e-2, 1e-7  # of the sum of the objective's terms
WITHOUT_FLOOR = 2e-4  # of the same


class Start(NamedTuple):
    """The solution of a similar program, with a multiplier for each row of this one."""

    values: Floats
    multiplier: Floats


class Solved(NamedTuple):
    relaxation: Relaxation
    multiplier: Floats  # for each row


def relax(
    objective: Floats,
    most: Floats,
    given: Rows,
    floor: float = -math.inf,
    *,
    start: Start | None = None,
    precision: float = PRECISION,
    stop: StopCondition | None = None,
) -> Solved:
    """Ends once the bound is below `floor`, or known to `precision`. It is -inf if there is no solution."""
    free = np.flatnonzero(most > 0)
    left = given.left[:, free]
    size = np.zeros(len(given.least))
    np.maximum.at(size, np.repeat(np.arange(len(size)), np.diff(left.indptr)), np.abs(left.data))
    values, loss = np.zeros((2, len(most)))
    multiplier = np.zeros(len(size))
    reach = abs(left) @ most[free] + size  # no row's level is further from 0
    if ((given.least > reach) | (given.most < -reach)).any():
        return Solved(Relaxation(-math.inf, loss, values), multiplier)
    objective, most, factor = objective[free], most[free], 1 / np.where(size > 0, size, 1)
    # A limit far out of reach would swamp the bound with the least error in its multiplier.
    least = np.where(given.least < -reach, -np.inf, given.least)
    greatest = np.where(given.most > reach, np.inf, given.most)
    is_kept = (size > 0) & (np.isfinite(least) | np.isfinite(greatest))
    kept = Rows(scaled(factor, left), least * factor, greatest * factor).where(is_kept)
    worst = float(objective.clip(None, 0) @ most) - 1  # no solution is worth so little
    start = start and Start(start.values[free], (start.multiplier / factor)[is_kept])
    values[free], found = _solve(kept, objective, most, floor, worst, start, precision, stop)
    bound, reduced = dual_bound(kept, objective, most, found)
    loss[free], multiplier[is_kept] = (-reduced).clip(0), found * factor[is_kept]
    return Solved(Relaxation(bound if bound > worst else -math.inf, loss, values), multiplier)


def _solve(
    given: Rows,
    objective: Floats,
    most: Floats,
    floor: float,
    worst: float,
    start: Start | None,
    precision: float,
    stop: StopCondition | None,
) -> tuple[Floats, Floats]:
    """The last values, and the best multipliers. Variables that are in no row are settled apart."""
    values, multiplier = np.where(objective > 0, most, 0.0), np.zeros(len(given.least))
    tied = np.flatnonzero(np.bincount(given.left.indices, minlength=len(most)))
    if not len(tied):
        return values, multiplier
    apart = float(np.delete(objective * values, tied).sum())
    size, unit = np.abs(objective[tied]), float(np.abs(objective[tied]).mean()) or 1.0
    guess = start.values[tied] if start else np.full(len(tied), INSIDE)
    left, right, limits, guess = _as_equations(given._replace(left=given.left[:, tied]), most[tied], guess)
    profit = np.pad(objective[tied] / unit, (0, len(limits) - len(tied)))
    best = math.inf
    for each in iterates(left, right, profit, limits, guess, start and start.multiplier / unit):
        values[tied], bound = each.values[: len(tied)], unit * each.bound + apart
        if bound < best:
            best, multiplier = bound, unit * each.multiplier
        terms = float((size * values[tied]).sum()) + unit
        wanted = WITHOUT_FLOOR * terms if floor == -math.inf else precision * (best - floor)
        gap = best - apart - unit * each.value
        is_near = abs(gap) < min(max(wanted, FINEST * terms), ROUGHEST * terms)
        if best < max(floor, worst) or (is_near and each.error < ROW_ERROR) or (stop and stop.is_due()):
            break
    return values, multiplier


def _as_equations(given: Rows, most: Floats, guess: Floats) -> tuple[Linear, Floats, Floats, Floats]:
    """Each inequality gets a slack variable. Returns both sides, and the limits and guesses of all."""
    ranged = np.flatnonzero(given.least < given.most)
    middle, reach = given.left @ most / 2, abs(given.left) @ most / 2 + 1
    is_upper = np.isinf(given.least)
    right, sign = np.where(is_upper, given.most, given.least), np.where(is_upper, 1.0, -1.0)
    room = np.where(is_upper, right - (middle - reach), np.minimum(given.most, middle + reach) - right)
    slacks = Linear((sign[ranged], (ranged, np.arange(len(ranged)))), shape=(len(right), len(ranged)))
    return (
        Linear(sparse.hstack([given.left, slacks], format="csr")),
        right,
        np.concatenate([most, np.where(room > 0, room, 1)[ranged]]),
        np.concatenate([guess, (sign * (right - given.left @ guess))[ranged]]),
    )
