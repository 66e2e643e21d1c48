"""A binary min-heap for kernels. The caller keeps its size; an item may be in it more than once."""

from typing import NamedTuple

import numpy as np

from core.solvers.arrays import Floats, Ints
from core.solvers.compiled import subkernel


class Heap(NamedTuple):
    key: Floats
    item: Ints


def new_heap(capacity: int) -> Heap:
    return Heap(np.empty(capacity + 1), np.empty(capacity + 1, np.int64))


@subkernel
def push(heap: Heap, size: int, key: float, item: int) -> int:
    """Returns the new size."""
    at = size
    while at > 0 and heap.key[(at - 1) >> 1] > key:
        above = (at - 1) >> 1
        heap.key[at], heap.item[at] = heap.key[above], heap.item[above]
        at = above
    heap.key[at], heap.item[at] = key, item
    return size + 1


@subkernel
def pop(heap: Heap, size: int) -> int:
    """Drop entry 0, which has the least key. Returns the new size."""
    size -= 1
    key, item = heap.key[size], heap.item[size]
    at, below = 0, 1
    while below < size:
        below += heap.key[below + 1] < heap.key[below]  # at the end this reads the entry being placed
        if heap.key[below] >= key:
            break
        heap.key[at], heap.item[at] = heap.key[below], heap.item[below]
        at, below = below, 2 * below + 1
    heap.key[at], heap.item[at] = key, item
    return size
