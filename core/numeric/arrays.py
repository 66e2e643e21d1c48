"""Small operations on arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.solvers.arrays import Flags, Floats, Ints, offsets, row_items, spread, totals

__all__ = [
    "Flags",
    "Floats",
    "Ints",
    "offsets",
    "row_items",
    "spread",
    "totals",
]  # passed on from the solvers

Some = Ints | slice  # an index into the streets of a region
ALL = slice(None)
GRID_ROWS = 2**31  # more than any map has


def norms(vectors: Floats) -> Floats:
    lengths: Floats = np.hypot(vectors[:, 0], vectors[:, 1])
    return lengths


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(norms(vectors), 1e-9)[:, None]


def dots(a: Floats, b: Floats) -> Floats:
    return a[:, 0] * b[:, 0] + a[:, 1] * b[:, 1]


def crosses(a: Floats, b: Floats) -> Floats:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]


def nearest_within(things: Floats, points: Floats, reach: float) -> tuple[Floats, Ints]:
    """The distance and index of the thing nearest to each point; beyond reach, infinity and their count."""
    from scipy.spatial import KDTree  # slow to import

    distance, index = KDTree(things, balanced_tree=False).query(points, distance_upper_bound=reach)
    return np.asarray(distance), np.asarray(index)


def pairs_within(things: Floats, points: Floats, reach: float) -> tuple[Ints, Ints, Floats]:
    """The index of a thing, that of a point and their distance, for all that are within reach of each other.

    It is for a short reach along one route, where importing SciPy's trees would take longer than the plan.
    """
    thing_cell, point_cell = (
        np.floor(xy / reach).astype(np.int64) @ (GRID_ROWS, 1) for xy in (things, points)
    )
    order = np.argsort(thing_cell)
    middles = (point_cell + GRID_ROWS * np.array([[-1], [0], [1]])).ravel()
    begin, end = np.searchsorted(thing_cell[order], (middles - 1, middles + 2))
    row, place = spread(begin, end - begin)
    thing, point = order[place], row % len(points)
    distance = norms(things[thing] - points[point])
    is_near = distance <= reach
    return thing[is_near], point[is_near], distance[is_near]


def numbering(ids: Ints, size: int) -> Callable[[Ints], Ints]:
    """A function that gives each id's position among the distinct `ids`, or -1.

    Untouched zeros cost neither time nor memory, so `size` may be far greater than their number.
    """
    table = np.zeros(size, np.int64)
    table[ids] = np.arange(1, len(ids) + 1)
    return lambda wanted: table[wanted] - 1


def distinct(ids: Ints) -> Ints:
    """As `np.unique`, which is several times slower on integers."""
    ordered = np.sort(ids)
    return ordered[np.diff(ordered, prepend=ordered[:1] - 1) > 0]


def or_else(values: NDArray[Any], ids: Ints, default: float) -> NDArray[Any]:
    """`values[ids]`, with the default for the id that follows the last."""
    return np.where(ids < len(values), values[np.minimum(ids, len(values) - 1)], default)
