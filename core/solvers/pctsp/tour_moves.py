"""The kernels of path extension and path collapse. A tour lists its root first and last."""

from typing import NamedTuple

import numpy as np

from core.solvers.arrays import Adjacency, Floats, Ints
from core.solvers.compiled import kernel, subkernel
from core.solvers.heap import Heap, new_heap, pop, push

UNSEEN = -1


class Scratch(NamedTuple):
    is_taken: Ints  # vertices that a new path may not cross
    parent: Ints
    cost: Floats  # this and the next two: of the path to each vertex that was seen
    prize: Floats
    hops: Ints
    seen: Ints
    component: Ints  # of the graph without the tour; all 0 where searches are short anyway
    closing: Floats  # the cost of the edge to the path's goal; infinite without one
    path: Ints  # the inner vertices of the best path
    heap: Heap


class Limits(NamedTuple):
    hops: int  # the most inner vertices of a new path
    vertices: int  # the most that one search may see


def new_scratch(graph: Adjacency) -> Scratch:
    count = len(graph.first) - 1
    is_taken, hops, seen, component, path = np.zeros((5, count), np.int64)
    cost, prize = np.zeros((2, count))
    return Scratch(
        is_taken,
        np.full(count, UNSEEN),
        cost,
        prize,
        hops,
        seen,
        component,
        np.full(count, np.inf),
        path,
        new_heap(len(graph.target)),
    )


@kernel
def best_extension(
    graph: Adjacency, prize: Floats, tour: Ints, step: int, limits: Limits, work: Scratch
) -> tuple[int, int, float, float]:
    """Section 3.2: the position and the size of the extension of least unitary loss (1), that loss, and the
    mean loss (2). The position is -1 if no path adds prize."""
    _take(work, tour, 1)
    if limits.vertices >= len(prize):
        _number_components(graph, work)
    best, size, least, summed, count = -1, 0, np.inf, 0.0, 0
    for at in range(len(tour) - step):
        if tour[at] == tour[at + step] or not _may_connect(graph, tour[at], tour[at + step], work):
            continue
        last, seen = _first_path(graph, prize, tour[at], tour[at + step], limits, work)
        old_cost, old_prize = 0.0, -prize[tour[at]]
        for position in range(at, at + step):
            old_cost += _edge_cost(graph, tour[position], tour[position + 1])
            old_prize += prize[tour[position]]
        if last != UNSEEN and work.prize[last] > old_prize:
            loss = (work.cost[last] + _edge_cost(graph, last, tour[at + step]) - old_cost) / (
                work.prize[last] - old_prize
            )
            summed, count = summed + loss, count + 1
            if loss < least:
                best, size, least = at, _keep_path(work, last), loss
        _forget(work, seen)
    _take(work, tour, 0)
    return best, size, least, summed / max(count, 1)


@kernel
def best_collapse(
    graph: Adjacency, prize: Floats, tour: Ints, quota: float, limits: Limits, work: Scratch
) -> tuple[int, int, int]:
    """Section 3.3: the position and the size of the part to keep, and the size of the path that closes it.

    The position is -1 if nothing is cheaper than the tour.
    """
    count, least = len(tour) - 1, 0.0
    for at in range(count):
        least += _edge_cost(graph, tour[at], tour[at + 1])
    best, best_kept, size = -1, 0, 0
    least *= 1 - 1e-12  # the same tour, summed from another vertex, is no gain
    for begin in range(count):
        kept, kept_prize, kept_cost = 1, prize[tour[begin]], 0.0
        while kept < count and kept_prize + prize[tour[(begin + kept) % count]] < quota:
            kept_prize += prize[tour[(begin + kept) % count]]
            kept_cost += _edge_cost(graph, tour[(begin + kept - 1) % count], tour[(begin + kept) % count])
            kept += 1
        if begin and begin + kept <= count:
            continue  # without the root
        for position in range(begin, begin + kept):
            work.is_taken[tour[position % count]] = 1
        end = tour[(begin + kept - 1) % count]
        last, cost, seen = _cheapest_path(
            graph, prize, end, tour[begin], quota - kept_prize, least - kept_cost, limits, work
        )
        if last != UNSEEN:
            best, best_kept, size, least = begin, kept, _keep_path(work, last), kept_cost + cost
        _forget(work, seen)
        _take(work, tour, 0)
    return best, best_kept, size


@subkernel
def _number_components(graph: Adjacency, work: Scratch) -> None:
    """A search that fails would see the whole graph. One pass tells which will."""
    work.component[:] = UNSEEN
    for origin in range(len(work.component)):
        if work.is_taken[origin] or work.component[origin] != UNSEEN:
            continue
        work.component[origin] = work.seen[0] = origin
        waiting = 1
        while waiting:
            waiting -= 1
            vertex = work.seen[waiting]
            for other in graph.target[graph.first[vertex] : graph.first[vertex + 1]]:
                if not work.is_taken[other] and work.component[other] == UNSEEN:
                    work.component[other], work.seen[waiting] = origin, other
                    waiting += 1


@subkernel
def _may_connect(graph: Adjacency, begin: int, goal: int, work: Scratch) -> bool:
    for one in graph.target[graph.first[begin] : graph.first[begin + 1]]:
        if not work.is_taken[one]:
            for other in graph.target[graph.first[goal] : graph.first[goal + 1]]:
                if not work.is_taken[other] and work.component[one] == work.component[other]:
                    return True
    return False


@subkernel
def _first_path(
    graph: Adjacency, prize: Floats, begin: int, goal: int, limits: Limits, work: Scratch
) -> tuple[int, int]:
    """Breadth first, to a free neighbour of the goal. Returns that vertex, and how many were seen."""
    seen, done, last = _see(work, 0, begin, begin, 0.0, 0.0), 0, UNSEEN
    _mark_closing(graph, goal, work)
    while last == UNSEEN and done < seen < limits.vertices:
        vertex = work.seen[done]
        done += 1
        for edge in range(graph.first[vertex], graph.first[vertex + 1]):
            other = graph.target[edge]
            if not work.is_taken[other] and work.parent[other] == UNSEEN and work.hops[vertex] < limits.hops:
                seen = _see(
                    work,
                    seen,
                    other,
                    vertex,
                    work.cost[vertex] + graph.penalty[edge],
                    work.prize[vertex] + prize[other],
                )
                if work.closing[other] < np.inf:
                    last = other
                    break
    _clear_closing(graph, goal, work)
    return last, seen


@subkernel
def _cheapest_path(
    graph: Adjacency,
    prize: Floats,
    begin: int,
    goal: int,
    missing: float,
    below: float,
    limits: Limits,
    work: Scratch,
) -> tuple[int, float, int]:
    """Of the least-cost paths to the goal's neighbours, the cheapest that brings the missing prize."""
    seen, last = _see(work, 0, begin, begin, 0.0, 0.0), UNSEEN
    queued = push(work.heap, 0, 0.0, begin) if _mark_closing(graph, goal, work) else 0
    while queued and work.heap.key[0] < below and seen < limits.vertices:
        cost, vertex = work.heap.key[0], work.heap.item[0]
        queued = pop(work.heap, queued)
        if cost > work.cost[vertex]:
            continue
        is_cycle = work.hops[vertex] >= (2 if begin == goal else 1)
        if is_cycle and work.prize[vertex] >= missing and cost + work.closing[vertex] < below:
            last, below = vertex, cost + work.closing[vertex]
        for edge in range(graph.first[vertex], graph.first[vertex + 1]):
            other, total = graph.target[edge], cost + graph.penalty[edge]
            is_better = work.parent[other] == UNSEEN or total < work.cost[other]
            if is_better and not work.is_taken[other] and work.hops[vertex] < limits.hops:
                seen = _see(work, seen, other, vertex, total, work.prize[vertex] + prize[other])
                queued = push(work.heap, queued, total, other)
    _clear_closing(graph, goal, work)
    return last, below, seen


@subkernel
def _see(work: Scratch, seen: int, vertex: int, parent: int, cost: float, prize: float) -> int:
    if work.parent[vertex] == UNSEEN:
        work.seen[seen] = vertex
        seen += 1
    work.parent[vertex], work.cost[vertex], work.prize[vertex] = parent, cost, prize
    work.hops[vertex] = 0 if vertex == parent else work.hops[parent] + 1
    return seen


@subkernel
def _mark_closing(graph: Adjacency, goal: int, work: Scratch) -> bool:
    """Whether the goal has a free neighbour."""
    found = False
    for edge in range(graph.first[goal], graph.first[goal + 1]):
        work.closing[graph.target[edge]] = graph.penalty[edge]
        found = found or not work.is_taken[graph.target[edge]]
    return found


@subkernel
def _clear_closing(graph: Adjacency, goal: int, work: Scratch) -> None:
    for other in graph.target[graph.first[goal] : graph.first[goal + 1]]:
        work.closing[other] = np.inf


@subkernel
def _keep_path(work: Scratch, last: int) -> int:
    size = int(work.hops[last])
    for at in range(size - 1, -1, -1):
        work.path[at], last = last, work.parent[last]
    return size


@subkernel
def _forget(work: Scratch, seen: int) -> None:
    for vertex in work.seen[:seen]:
        work.parent[vertex] = UNSEEN


@subkernel
def _take(work: Scratch, tour: Ints, flag: int) -> None:
    for vertex in tour:
        work.is_taken[vertex] = flag


@subkernel
def _edge_cost(graph: Adjacency, one: int, other: int) -> float:
    for edge in range(graph.first[one], graph.first[one + 1]):
        if graph.target[edge] == other:
            return float(graph.penalty[edge])
    return np.inf
