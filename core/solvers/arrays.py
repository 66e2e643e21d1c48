"""Array types, rows of unequal length stored end to end, and weighted links between integer ids."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


class Links(NamedTuple):
    """Link i joins `source[i]` to `target[i]`."""

    source: Ints
    target: Ints
    penalty: Floats

    def reversed(self) -> "Links":
        return Links(self.target, self.source, self.penalty)

    def where(self, keep: Flags) -> "Links":
        return Links(self.source[keep], self.target[keep], self.penalty[keep])

    def renumbered(self, new_id: Ints) -> "Links":
        """Links with an end whose new id is negative are dropped."""
        links = Links(new_id[self.source], new_id[self.target], self.penalty)
        return links.where((links.source >= 0) & (links.target >= 0))

    def joined(self, *others: "Links") -> "Links":
        return Links(*(np.concatenate(parts) for parts in zip(self, *others, strict=True)))

    def merged_as_pairs(self, size: int) -> "Links":
        """One link for each unordered pair, with the sum of its penalties."""
        key = np.minimum(self.source, self.target) * size + np.maximum(self.source, self.target)
        distinct, index = np.unique(key, return_inverse=True)
        return Links(distinct // size, distinct % size, totals(index, self.penalty, len(distinct)))

    def by_source(self, size: int) -> "Adjacency":
        order = np.argsort(self.source, kind="stable")
        first = np.concatenate(([0], np.cumsum(np.bincount(self.source, minlength=size))))
        return Adjacency(first, self.target[order], self.penalty[order])


class Adjacency(NamedTuple):
    """The links that leave id i are numbers `first[i]` up to `first[i + 1]`."""

    first: Ints
    target: Ints
    penalty: Floats


def totals(index: Ints, values: Floats, size: int) -> Floats:
    return np.bincount(index, values, size).astype(np.float64)


def new_ids(keep: Flags) -> Ints:
    """Consecutive ids for the kept items, and -1 for the others."""
    return np.where(keep, np.cumsum(keep) - 1, -1)


def offsets(counts: ArrayLike) -> Ints:
    """Where each row begins, followed by the total."""
    return np.concatenate(([0], np.asarray(counts).cumsum())).astype(np.int64, copy=False)


def spread(begin: Ints, count: Ints) -> tuple[Ints, Ints]:
    """Enumerate the ranges `begin[i]` to `begin[i] + count[i]`: the row i and the index of each item."""
    row = np.arange(len(count)).repeat(count)
    return row, np.arange(len(row)) + (begin + count - count.cumsum(dtype=np.int64))[row]


def row_items(first: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """The items of the given rows: the position in `rows` and the index of each."""
    return spread(first[rows], first[rows + 1] - first[rows])


def matches(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """All (i, j) with `left[i] == right[j]`, in the order of i."""
    order = np.argsort(right, kind="stable")
    begin, end = (np.searchsorted(right[order], left, side) for side in ("left", "right"))
    i, place = spread(begin, end - begin)
    return i, order[place]
