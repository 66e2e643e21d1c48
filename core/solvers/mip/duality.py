"""A bound by weak duality, which holds for any multipliers at all."""

from typing import NamedTuple

import numpy as np

from core.solvers.arrays import Floats
from core.solvers.mip.program import Rows

ROUNDING = 1e-10  # of the terms of the bound


class Relaxation(NamedTuple):
    """No solution is worth more than `bound - loss @ variables`."""

    bound: float
    loss: Floats
    values: Floats


def dual_bound(given: Rows, objective: Floats, most: Floats, multiplier: Floats) -> tuple[float, Floats]:
    """The bound, and the reduced profit of each variable."""
    limit = np.where(multiplier > 0, given.most, given.least)
    multiplier = np.where(np.isinf(limit), 0, multiplier)
    limit[np.isinf(limit)] = 0
    reduced = objective - given.left.T @ multiplier
    terms = np.concatenate([multiplier * limit, reduced.clip(0) * most])
    error = ROUNDING * (np.abs(terms).sum() + (abs(given.left).T @ np.abs(multiplier)) @ most)
    return float(terms.sum() + error), reduced
