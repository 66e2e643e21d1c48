"""A closed walk meets each node an even number of times."""

from dataclasses import dataclass

import numpy as np

from core.solvers.arrays import Floats, Ints, totals
from core.solvers.mip.program import Linear, Rows, grouped, rows, scaled

LEAST_VIOLATION = 0.05


@dataclass(frozen=True, eq=False)
class Parity:
    """If an odd set F of a node's edges is used, something else there is used too, or one of them again:

        degree - 2 used(F) >= 1 - |F|

    Row i of `used` is a binary for one edge at `node[i]`.
    """

    node: Ints
    used: Linear
    degree: Linear

    def __call__(self, values: Floats, *, is_integral: bool) -> Rows:  # noqa: ARG002
        size = self.degree.shape[0]
        used = self.used @ values
        chosen = used > 0.5
        order = np.lexsort((np.abs(used - 0.5), self.node))
        most_doubtful = order[np.diff(self.node[order], prepend=-1) > 0]
        is_even = np.bincount(self.node[chosen], minlength=size) % 2 == 0
        chosen[most_doubtful] ^= is_even[self.node[most_doubtful]]
        least = 1 - totals(self.node, chosen.astype(float), size)
        cuts = rows(self.degree - grouped(self.node, size, scaled(2 * chosen, self.used)), least)
        return cuts.where((cuts.slack(values) < -LEAST_VIOLATION) & (least < 1))
