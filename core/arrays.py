"""Array types, and index arithmetic for rows of unequal length stored end to end."""

import numpy as np
from numpy.typing import ArrayLike

from core.solvers.arrays import Flags, Floats, Ints, totals

__all__ = [
    "Flags",
    "Floats",
    "Ints",
    "dots",
    "nearest_within",
    "norms",
    "offsets",
    "row_items",
    "spread",
    "totals",
    "unit",
]


def offsets(counts: ArrayLike) -> Ints:
    """Where each row begins, followed by the total."""
    return np.concatenate(([0], np.cumsum(counts))).astype(np.int64)


def spread(begin: Ints, count: Ints) -> tuple[Ints, Ints]:
    """Enumerate the ranges `begin[i]` to `begin[i] + count[i]`: the row i and the index of each item."""
    row = np.repeat(np.arange(len(count)), count)
    return row, np.arange(len(row)) + (begin - offsets(count)[:-1])[row]


def row_items(first: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """The items of the given rows: the position in `rows` and the index of each."""
    return spread(first[rows], first[rows + 1] - first[rows])


def norms(vectors: Floats) -> Floats:
    lengths: Floats = np.hypot(vectors[:, 0], vectors[:, 1])
    return lengths


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(norms(vectors), 1e-9)[:, None]


def dots(a: Floats, b: Floats) -> Floats:
    return a[:, 0] * b[:, 0] + a[:, 1] * b[:, 1]


def nearest_within(things: Floats, points: Floats, reach: float) -> tuple[Floats, Ints]:
    """The distance and index of the thing nearest to each point; beyond reach, infinity and their count."""
    from scipy.spatial import KDTree  # slow to import

    distance, index = KDTree(things, balanced_tree=False).query(points, distance_upper_bound=reach)
    return np.asarray(distance), np.asarray(index)
