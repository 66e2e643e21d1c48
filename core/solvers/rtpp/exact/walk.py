"""From how often each arc is used to a walk (thesis, Algorithms 5.2 and 5.3)."""

from collections import defaultdict

import numpy as np

from core.solvers.arrays import Floats, Ints


def euler_walk(tail: Ints, head: Ints, uses: Floats, start: int) -> list[int]:
    """Follows unused arcs until stuck, and splices in a closed walk wherever some are left.

    Arcs that cannot be reached from `start` are left out.
    """
    unused = defaultdict(list)
    for arc in np.repeat(np.arange(len(uses)), np.rint(uses).astype(np.int64)).tolist():
        unused[int(tail[arc])].append(arc)
    open_arcs: list[int] = []
    walk: list[int] = []
    while True:
        here = int(head[open_arcs[-1]]) if open_arcs else start
        if unused[here]:
            open_arcs.append(unused[here].pop())
        elif open_arcs:
            walk.append(open_arcs.pop())
        else:
            return walk[::-1]
