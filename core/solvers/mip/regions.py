"""Choosing a region of the map to branch on: a tour either enters it or keeps out.

The relaxation mixes a loop that is too long with one that is too short. Branching on one street only
moves such a loop to the next street, but it cannot slip past a whole region.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from core.solvers.arrays import Flags, Floats, Ints

LANDMARKS, LEVELS = 10, 40
USED = 0.005
LEAST_FRACTION = 0.025


class Regions:
    """A region is all nodes nearer to a landmark than some distance, or all that are further."""

    def __init__(self, tail: Ints, head: Ints, length: Floats, size: int, start: int) -> None:
        self._tail, self._head, self._start = tail, head, start
        order = np.argsort(length, kind="stable")
        one = order[np.unique((tail * size + head)[order], return_index=True)[1]]
        graph = sparse.csr_array((length[one] + 1e-9, (tail[one], head[one])), shape=(size, size))
        self._graph = sparse.csr_array(graph.maximum(graph.T))

    def choose(self, uses: Floats, entered: Sequence[Flags] = ()) -> Flags | None:
        """One that the arcs' `uses` enter less than once, and that both branches change much.

        It holds neither the start nor a region that must be `entered` anyway.
        """
        used = np.flatnonzero(uses > USED)
        tail, head, flow = self._tail[used], self._head[used], uses[used]
        landmark, nearest = self._start, np.full(len(used), np.inf)
        best, best_change = None, 0.0
        for _ in range(LANDMARKS * bool(len(used))):
            distance = csgraph.dijkstra(self._graph, indices=[landmark])[0]
            distance[np.isinf(distance)] = distance[self._start]
            nearest = np.minimum(nearest, distance[head])
            landmark = int(head[np.argmax(nearest)])
            for depth in (distance - distance[self._start], distance[self._start] - distance):
                change, level = _best_level(depth[tail], depth[head], flow)
                if change > best_change and not any((depth[each] >= level).all() for each in entered):
                    best, best_change = depth >= level, change
        return best


def _best_level(tail_depth: Floats, head_depth: Floats, flow: Floats) -> tuple[float, float]:
    """The product of how far the flow that stays outside must come and how far that inside must leave."""
    deepest = float(head_depth.max())
    if deepest <= 0:
        return 0.0, 0.0
    levels = (np.arange(LEVELS)[:, None] + 0.5) / LEVELS * deepest
    entering = (((tail_depth < levels) & (head_depth >= levels)) * flow).sum(axis=1)
    reaching = np.minimum.accumulate(entering).clip(0, 1)
    change = np.cumsum(1 - reaching) * np.cumsum(reaching[::-1])[::-1] * deepest**2
    change *= (entering > LEAST_FRACTION) & (entering < 1 - LEAST_FRACTION)
    return float(change.max()), float(levels[np.argmax(change), 0])
