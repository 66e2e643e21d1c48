"""Dijkstra's algorithm on a graph whose vertices, not its links, carry the cost."""

import numpy as np

from core.solvers.arrays import Adjacency, Floats, Ints
from core.solvers.compiled import kernel
from core.solvers.heap import Heap, new_heap, pop, push


def shortest_paths(links: Adjacency, cost: Floats, sources: Ints) -> tuple[Floats, Ints]:
    """For each vertex, the cost of the cheapest path to it, both ends included, and its parent or -1."""
    distance, parent = np.full(len(cost), np.inf), np.full(len(cost), -1)
    _settle(links, cost, sources, distance, parent, new_heap(len(cost)))
    return distance, parent


def path_to(vertex: int, parent: Ints) -> list[int]:
    path = [vertex]
    while parent[path[-1]] >= 0:
        path.append(int(parent[path[-1]]))
    return path[::-1]


@kernel
def _settle(
    links: Adjacency, cost: Floats, sources: Ints, distance: Floats, parent: Ints, heap: Heap
) -> None:
    size = 0
    for source in sources:
        distance[source] = cost[source]
        size = push(heap, size, cost[source], source)
    while size:
        vertex = heap.item[0]
        size = pop(heap, size)
        for link in range(links.first[vertex], links.first[vertex + 1]):
            other = links.target[link]
            if distance[other] == np.inf:  # its cost is the same from any side, so the first label is final
                distance[other], parent[other] = distance[vertex] + cost[other], vertex
                size = push(heap, size, distance[other], other)
