"""Finding violated 2-matching inequalities.

With teeth F among the edges that leave a handle, the inequality says that the sum of 1 - x over F and of x
over the other leaving edges is at least 1. So the edges nearest to one half must not leave it. Handles are
grown as in Kruskal's algorithm, along those edges first, and each is tried.
"""

import numpy as np

from core.solvers.arrays import Flags, Floats, Ints
from core.solvers.compiled import kernel, subkernel

WHOLE = 1e-6
LEAST_VIOLATION = 0.05
MAX_HANDLES = 12


def odd_handles(one: Ints, other: Ints, strength: Floats, size: int) -> tuple[Flags, Flags]:
    """A row for each inequality: the handle's vertices, and the edges that are its teeth."""
    doubt = np.minimum(strength, 1 - strength)
    order = np.argsort(-doubt, kind="stable")[: np.count_nonzero(doubt > WHOLE)]
    handles, teeth = np.zeros((MAX_HANDLES, size), bool), np.zeros((MAX_HANDLES, len(one)), bool)
    count = _grow(one, other, strength, order, np.arange(size), handles, teeth)
    return handles[:count], teeth[:count]


@kernel
def _grow(
    one: Ints, other: Ints, strength: Floats, order: Ints, group: Ints, handles: Flags, teeth: Flags
) -> int:
    count = 0
    for edge in order:
        kept, gone = group[one[edge]], group[other[edge]]
        if kept == gone:
            continue
        for vertex in range(len(group)):
            if group[vertex] == gone:
                group[vertex] = kept
            handles[count, vertex] = group[vertex] == kept
        if _choose_teeth(one, other, strength, handles[count], teeth[count]):
            count += 1
            if count == len(handles):
                break
    return count


@subkernel
def _choose_teeth(one: Ints, other: Ints, strength: Floats, handle: Flags, teeth: Flags) -> bool:
    """Whether the best odd set of three or more teeth gives a violated inequality."""
    level, count, cheapest, flip = 0.0, 0, 1.0, 0
    for edge in range(len(one)):
        leaves = handle[one[edge]] != handle[other[edge]]
        teeth[edge] = leaves and strength[edge] > 0.5
        if leaves:
            level += min(strength[edge], abs(1 - strength[edge]))
            count += teeth[edge]
            if abs(1 - 2 * strength[edge]) < cheapest:
                cheapest, flip = abs(1 - 2 * strength[edge]), edge
    if count % 2 == 0:
        teeth[flip] = not teeth[flip]
        level, count = level + cheapest, count + (1 if teeth[flip] else -1)
    return count >= 3 and level < 1 - LEAST_VIOLATION
