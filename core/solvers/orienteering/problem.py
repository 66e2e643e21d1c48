"""The problem's data: orienteering with fixed or variable profits."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from core.solvers.arrays import Flags, Floats, Ints

TOLERANCE = 1e-9  # relative; sums of times differ by this much with the order of adding


class Collection(IntEnum):
    """The share of its profit that a vertex gives for a stay."""

    FIXED = 0  # all of it
    DISCRETE = 1  # 1 - (1 - rate) ** passes; a pass lasts `min_stay`, and one of no length is made once
    CONCAVE = 2  # 1 - exp(-rate * stay)
    CONVEX = 3  # (exp(stay / max_stay) - 1) / (e - 1)


@dataclass(frozen=True, eq=False)
class Orienteering:
    """Find the most profitable path from `start` to `end` whose travel and stays fit into `budget`.

    No vertex is visited twice, but `start` may be `end`. Those two give their whole profit, once, for no
    stay. `times[i, j]` leads from i to j, is infinite where there is no way, and need be neither symmetric
    nor metric; its diagonal is ignored. A vertex whose `max_stay` is below its `min_stay` cannot be visited.

    In Erdoğan and Laporte, `budget` is L, `min_stay` r, `max_stay` u, and `rate` alpha (1) or beta (20).
    """

    times: Floats
    budget: float
    start: int
    end: int
    profit: Floats
    collection: Ints
    rate: Floats
    min_stay: Floats
    max_stay: Floats
    is_compulsory: Flags

    def __post_init__(self) -> None:
        count = self.vertex_count
        columns = (self.collection, self.rate, self.min_stay, self.max_stay, self.is_compulsory)
        if self.times.shape != (count, count) or any(column.shape != (count,) for column in columns):
            raise ValueError("every vertex needs one entry in each list, and a row and a column of times")
        if not (0 <= self.start < count and 0 <= self.end < count):
            raise ValueError(f"start and end must lie between 0 and {count - 1}")
        values = np.concatenate([self.profit, self.rate, self.min_stay, [self.budget]])
        if not (np.isfinite(values).all() and (values >= 0).all()):
            raise ValueError("the budget, profits, rates and least stays must be finite and at least 0")
        if not (self.times >= 0).all() or np.isnan(self.max_stay).any():
            raise ValueError("times must be at least 0, and longest stays must be numbers")
        if not np.isin(self.collection, list(Collection)).all():
            raise ValueError("a kind of collection is unknown")
        if (self.rate[self.collection == Collection.DISCRETE] > 1).any():
            raise ValueError("a pass cannot collect more than all: its rate is at most 1")
        if np.isinf(self.max_stay[self.collection == Collection.CONVEX]).any():
            raise ValueError("convex collection needs a longest stay")

    @classmethod
    def of(
        cls,
        times: ArrayLike,
        profits: ArrayLike,
        budget: float,
        *,
        start: int = 0,
        end: int | None = None,
        collection: ArrayLike = Collection.FIXED,
        rate: ArrayLike = 0.0,
        min_stay: ArrayLike = 0.0,
        max_stay: ArrayLike = np.inf,
        compulsory: Sequence[int] | Ints = (),
    ) -> Self:
        """`collection`, `rate` and the stays take a value for each vertex, or one for all."""
        profit = np.array(profits, np.float64)
        if not all(0 <= vertex < len(profit) for vertex in compulsory):
            raise ValueError(f"compulsory vertices must lie between 0 and {len(profit) - 1}")

        def each(values: ArrayLike) -> Floats:
            return np.broadcast_to(values, profit.shape).astype(np.float64)

        return cls(
            times=np.array(times, np.float64),
            budget=float(budget),
            start=int(start),
            end=int(start if end is None else end),
            profit=profit,
            collection=each(collection).astype(np.int64),
            rate=each(rate),
            min_stay=each(min_stay),
            max_stay=each(max_stay),
            is_compulsory=np.isin(np.arange(len(profit)), compulsory),
        )

    @property
    def vertex_count(self) -> int:
        return len(self.profit)

    @property
    def is_inner(self) -> Flags:
        """Neither the start nor the end."""
        return ~np.isin(np.arange(self.vertex_count), [self.start, self.end])

    @property
    def is_plain(self) -> bool:
        """The classic problem: fixed profits, no stays, and nothing compulsory."""
        is_special = (self.collection != Collection.FIXED) | (self.min_stay > 0) | self.is_compulsory
        return not (is_special & self.is_inner).any()

    @property
    def is_symmetric(self) -> bool:
        return bool((self.times == self.times.T).all())
