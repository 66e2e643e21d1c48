"""Strongly connected components. Every plan needs them, and SciPy's take a fifth of a second to import."""

import numpy as np

from core.solvers.arrays import Adjacency, Ints
from core.solvers.compiled import kernel

UNSEEN = -1


def strong_components(links: Adjacency) -> tuple[int, Ints]:
    """Their number, and that of each vertex."""
    component, rank, low, path, waiting = np.full((5, len(links.first) - 1), UNSEEN, np.int64)
    return _label(links, links.first.copy(), component, rank, low, path, waiting), component


@kernel
def _label(
    links: Adjacency, next_link: Ints, component: Ints, rank: Ints, low: Ints, path: Ints, waiting: Ints
) -> int:
    """Tarjan (1972), with `path` in place of recursion. `waiting` stacks the vertices without a component."""
    count = seen = stacked = 0
    for root in range(len(component)):
        path[0], depth = root, 0 if rank[root] == UNSEEN else -1
        while depth >= 0:
            vertex = path[depth]
            if rank[vertex] == UNSEEN:
                rank[vertex] = low[vertex] = seen
                waiting[stacked] = vertex
                seen, stacked = seen + 1, stacked + 1
            if next_link[vertex] < links.first[vertex + 1]:
                other = links.target[next_link[vertex]]
                if rank[other] == UNSEEN:  # the link is looked at again on the way back
                    depth += 1
                    path[depth] = other
                    continue
                if component[other] == UNSEEN and low[other] < low[vertex]:
                    low[vertex] = low[other]
                next_link[vertex] += 1
                continue
            if low[vertex] == rank[vertex]:
                while component[vertex] == UNSEEN:
                    stacked -= 1
                    component[waiting[stacked]] = count
                count += 1
            depth -= 1
    return count
