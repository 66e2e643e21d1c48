"""Subtour elimination: whatever is used must be reached from the source."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.solvers.arrays import Floats, Ints
from core.solvers.mip.min_cuts import Targets, starved_sets
from core.solvers.mip.program import Linear, Rows, rows

NOISE = 0.1
LEAST_VIOLATION = 1e-4


@dataclass(frozen=True, eq=False)
class Connectivity:
    """For each target, and each set of vertices that holds it but not the source, the capacity of the
    edges that enter the set is at least the target's need."""

    tail: Ints
    head: Ints
    capacity: Linear
    size: int
    source: int
    one: Ints
    other: Ints
    need: Linear
    slack: float = 0.02  # a fractional solution may fall short by this much
    nesting: int = 1

    def __call__(self, values: Floats, *, is_integral: bool) -> Rows:
        capacity, need = self.capacity @ values, self.need @ values
        if is_integral:  # then only reaching matters
            capacity = np.where(capacity > NOISE, len(need), 0.0)
        targets = Targets(self.one, self.other, need - (NOISE if is_integral else self.slack))
        sets = starved_sets(
            self.tail, self.head, capacity.clip(0), self.size, self.source, targets, self.nesting
        )
        inside = Linear(
            (np.ones(len(sets.members)), sets.members, sets.first), shape=(len(sets.target), self.size)
        )
        has_head = inside @ self._heads
        entering = has_head - has_head.multiply(inside @ self._tails)
        cuts = rows(entering @ self.capacity - self.need[sets.target], 0)
        return cuts.where(cuts.slack(values) < -LEAST_VIOLATION)

    @cached_property
    def _heads(self) -> Linear:
        return self._incidence(self.head)

    @cached_property
    def _tails(self) -> Linear:
        return self._incidence(self.tail)

    def _incidence(self, ends: Ints) -> Linear:
        return Linear((np.ones(len(ends)), (ends, np.arange(len(ends)))), shape=(self.size, len(ends)))
