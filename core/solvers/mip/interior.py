"""A primal-dual interior-point method, with the correctors of Mehrotra (1992) and Gondzio (1996).

Unlike the libraries' methods it sets out from the solution of a similar program, and shows each iterate,
so that its caller can stop as soon as the bound settles the question. In a tree of relaxations that takes
about a fifth of the iterations. Nothing rests on its converging.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from core.solvers.arrays import Floats
from core.solvers.mip.normal_equations import NormalEquations
from core.solvers.mip.program import Linear

MAX_ITERATIONS = 150
INSIDE = 0.05  # how far from its limits a variable begins: few of them are used at all
WARM_PRODUCT = 0.003  # of each variable and its dual, when setting out from a solution
STEP_SHARE = 0.9  # of the way to the boundary
CORRECTORS = 2
LONG_STEP = 0.8  # needs no corrector
SPREAD = 10  # a corrector brings the products within this factor of their aim
LEAST_CURVATURE = 1e-9
LEAST_PRODUCT = 1e-13


class Iterate(NamedTuple):
    values: Floats
    multiplier: Floats
    value: float
    bound: float  # by weak duality, but for rounding
    error: float  # the most by which the values miss a row


class _Point(NamedTuple):
    """Or a step. Row 0 is for the variables' lower limits, and row 1 for the upper ones."""

    room: Floats
    dual: Floats
    multiplier: Floats


def iterates(
    left: Linear, right: Floats, objective: Floats, most: Floats, values: Floats, multiplier: Floats | None
) -> Iterator[Iterate]:
    """Maximises `objective @ x` with `left @ x = right` and `0 <= x <= most`, from near `values`.

    The objective's entries should be about 1, and no row empty.
    """
    columns = Linear(left.T)
    equations = NormalEquations(columns)
    room, dual, multiplier = _first_point(columns, objective, most, values, multiplier)
    for _ in range(MAX_ITERATIONS):
        reduced, missing = objective - columns @ multiplier, right - left @ room[0]
        bound = _dot(right, multiplier) + _dot(reduced.clip(0), most)
        if not np.isfinite(bound):
            return
        yield Iterate(room[0], multiplier, _dot(objective, room[0]), bound, float(np.abs(missing).max()))
        if _dot(room, dual) < LEAST_PRODUCT * room.size:
            return
        with np.errstate(all="ignore"):
            try:
                newton = _Newton(left, columns, equations, room, dual)
            except (RuntimeError, ValueError):  # a pivot of zero
                return
            step, primal_share, dual_share = newton.best_step(missing, reduced + dual[0] - dual[1])
            room = room + STEP_SHARE * primal_share * step.room
            dual = dual + STEP_SHARE * dual_share * step.dual
            multiplier = multiplier + STEP_SHARE * dual_share * step.multiplier
        if not (np.isfinite(room[0]).all() and np.isfinite(multiplier).all()):
            return


def _first_point(
    columns: Linear, objective: Floats, most: Floats, values: Floats, multiplier: Floats | None
) -> _Point:
    inside = np.minimum(INSIDE, most / 2)
    if multiplier is None:
        values = values.clip(inside, most - inside)
        room = np.stack([values, most - values])
        return _Point(room, INSIDE * np.maximum(np.abs(objective), 1) / room, np.zeros(columns.shape[1]))
    reduced = objective - columns @ multiplier
    dual = np.stack([-reduced, reduced])
    least = np.minimum(inside, WARM_PRODUCT / np.maximum(dual, WARM_PRODUCT))
    values = values.clip(least[0], most - least[1])
    room = np.stack([values, most - values])
    return _Point(room, np.maximum(dual, WARM_PRODUCT / room), multiplier)


class _Newton:
    """The steps from one point."""

    def __init__(
        self, left: Linear, columns: Linear, equations: NormalEquations, room: Floats, dual: Floats
    ) -> None:
        self._left, self._columns, self._room, self._dual = left, columns, room, dual
        self._curvature = dual / room
        self._weight = 1 / (self._curvature[0] + self._curvature[1] + LEAST_CURVATURE)
        self._solve: Callable[[Floats], Floats] = equations.factorised(self._weight)

    def best_step(self, missing: Floats, unpriced: Floats) -> tuple[_Point, float, float]:
        """With the shares of it that the variables and their duals can take."""
        products = self._room * self._dual
        step, primal, dual = self._step(-products, missing, unpriced)
        mean = float(products.mean())
        aim = mean * (float(self._products(step, primal, dual).mean()) / mean) ** 3
        change = aim - products - primal * dual * step.room * step.dual
        step, primal, dual = self._step(change, missing, unpriced)
        for _ in range(CORRECTORS):
            if min(primal, dual) > LONG_STEP:
                break
            further = self._products(step, min(1.5 * primal + 0.2, 1), min(1.5 * dual + 0.2, 1))
            change += np.maximum(further.clip(aim / SPREAD, aim * SPREAD) - further, -SPREAD * aim)
            corrected = self._step(change, missing, unpriced)
            if not corrected[1] + corrected[2] > primal + dual + 0.01:
                break
            step, primal, dual = corrected
        return step, primal, dual

    def _step(self, change: Floats, missing: Floats, unpriced: Floats) -> tuple[_Point, float, float]:
        """It changes each product of a variable and its dual by `change`, to first order."""
        pull = change / self._room
        free = self._weight * (pull[0] - pull[1] + unpriced)
        multiplier = self._solve(self._left @ free - missing)
        free -= self._weight * (self._columns @ multiplier)
        room = np.stack([free, -free])
        pull -= self._curvature * room
        return _Point(room, pull, multiplier), _share(self._room, room), _share(self._dual, pull)

    def _products(self, step: _Point, primal: float, dual: float) -> Floats:
        return (self._room + primal * step.room) * (self._dual + dual * step.dual)


def _share(now: Floats, step: Floats) -> float:
    """How much of a step leaves everything positive."""
    return -1 / min(float((step / now).min()), -1)


def _dot(one: Floats, other: Floats) -> float:
    """Not by BLAS, whose own threads would crowd those of the tree."""
    return float(np.einsum("i,i", one.ravel(), other.ravel()))
