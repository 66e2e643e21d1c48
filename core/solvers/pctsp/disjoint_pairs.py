"""The cheapest pair of vertex-disjoint paths from the root to every vertex, in one pass.

Suurballe and Tarjan (1984) find edge-disjoint pairs in a directed graph, so each vertex v is split into an
entrance 2v and an exit 2v + 1. With costs reduced by a shortest-path tree, vertices are labelled in the order
of their pairs' extra cost. Labelling one cuts its part of the tree into pieces, and each edge between two
pieces then offers its head a second path.
"""

from typing import NamedTuple

import numpy as np

from core.solvers.arrays import Adjacency, Flags, Floats, Ints, Links
from core.solvers.compiled import kernel, subkernel
from core.solvers.heap import Heap, new_heap, pop, push
from core.solvers.pctsp.problem import Pctsp

NONE = -1


class Pairs(NamedTuple):
    """`distance` and `cost` are by vertex, the rest by split vertex."""

    distance: Floats  # of the shortest path
    cost: Floats  # of the pair; infinite unless the vertex shares a biconnected component with the root
    parent: Ints
    second: Ints  # the tail of the edge on which the second path arrives (p in Suurballe and Tarjan)
    cause: Ints  # the vertex whose labelling offered that edge (q)
    source: int

    def within(self, most: float = np.inf) -> Flags:
        """The root, and the vertices whose pair exists and costs at most this: the disjoint-paths cover."""
        keep: Flags = np.isfinite(self.cost) & (self.cost <= most)
        keep[self.source // 2] = True
        return keep

    def cycle(self, vertex: int) -> list[int]:
        """The tour that a vertex's pair makes."""
        path = np.empty(len(self.distance) + 2, np.int64)
        size = _write_cycle(self, vertex, np.zeros(len(self.parent), np.int64), path)
        return path[:size].tolist()  # type: ignore[no-any-return]

    def prizes(self, vertices: Ints, prize: Floats) -> Floats:
        """The prize of the tour of each of these vertices, which must have one."""
        totals, marked = np.zeros(len(vertices)), np.zeros(len(self.parent), np.int64)
        _sum_prizes(self, vertices, prize, marked, np.empty(len(prize) + 2, np.int64), totals)
        return totals


class _Forest(NamedTuple):
    """The pieces of the tree that are still unlabelled."""

    children: Adjacency
    piece: Ints  # NONE once labelled
    size: Ints  # of the subtree within the piece
    members: Ints  # scratch: the vertices that have just changed piece


def disjoint_pairs(problem: Pctsp) -> Pairs:
    count, (u, v, cost) = 2 * problem.vertex_count, problem.edges
    entrances, source = np.arange(0, count, 2), 2 * problem.root + 1
    arcs = Links(entrances, entrances + 1, np.zeros(len(entrances)))
    arcs = arcs.joined(Links(2 * u + 1, 2 * v, cost), Links(2 * v + 1, 2 * u, cost))
    arcs = arcs.where(arcs.target != source - 1)
    heap = new_heap(2 * len(arcs.source) + 1)
    distance, parent, order = np.full(count, np.inf), np.full(count, NONE), np.empty(count, np.int64)
    size = np.ones(count, np.int64)
    _shortest_tree(arcs.by_source(count), source, distance, parent, order, size, heap)

    arcs = arcs.where(np.isfinite(distance[arcs.source]))
    in_tree = parent[arcs.target] == arcs.source
    reduced = (arcs.penalty + distance[arcs.source] - distance[arcs.target]).clip(0)
    others = arcs._replace(penalty=reduced).where(~in_tree)
    forest = _Forest(arcs.where(in_tree).by_source(count), np.zeros(count, np.int64), size, order)
    extra, (second, cause) = np.full(count, np.inf), np.full((2, count), NONE)
    pairs = Pairs(distance[::2].copy(), extra, parent, second, cause, source)
    _label_all(pairs, forest, others.by_source(count), others.reversed().by_source(count), heap)
    pairs = pairs._replace(cost=extra[::2] + 2 * pairs.distance)
    pairs.distance[problem.root] = 0
    return pairs


@kernel
def _shortest_tree(
    arcs: Adjacency, source: int, distance: Floats, parent: Ints, order: Ints, size: Ints, heap: Heap
) -> None:
    distance[source], settled = 0.0, 0
    queued = push(heap, 0, 0.0, source)
    while queued:
        key, vertex = heap.key[0], heap.item[0]
        queued = pop(heap, queued)
        if key > distance[vertex]:
            continue
        order[settled] = vertex
        settled += 1
        for arc in range(arcs.first[vertex], arcs.first[vertex + 1]):
            head = arcs.target[arc]
            if key + arcs.penalty[arc] < distance[head]:
                distance[head], parent[head] = key + arcs.penalty[arc], vertex
                queued = push(heap, queued, distance[head], head)
    for at in range(settled - 1, 0, -1):
        size[parent[order[at]]] += size[order[at]]


@kernel
def _label_all(pairs: Pairs, forest: _Forest, leaving: Adjacency, entering: Adjacency, heap: Heap) -> None:
    """`pairs.cost` takes the extra costs. Pieces numbered from `fresh` on were split off just now."""
    pairs.cost[pairs.source], pieces = 0.0, 1
    queued = push(heap, 0, 0.0, pairs.source)
    while queued:
        vertex = heap.item[0]
        queued = pop(heap, queued)
        old, fresh = forest.piece[vertex], pieces
        if old == NONE:
            continue
        moved, pieces = _split(forest, pairs.parent, vertex, fresh)
        forest.members[moved] = vertex
        for member in forest.members[: moved + 1]:
            for arc in range(leaving.first[member], leaving.first[member + 1]):
                head = leaving.target[arc]
                if _is_across(forest, member, head, old, fresh):
                    queued = _offer(pairs, heap, queued, vertex, member, head, leaving.penalty[arc])
            for arc in range(entering.first[member], entering.first[member + 1]):
                tail = entering.target[arc]
                if member != vertex and _is_across(forest, member, tail, old, fresh):
                    queued = _offer(pairs, heap, queued, vertex, tail, member, entering.penalty[arc])


@subkernel
def _is_across(forest: _Forest, member: int, other: int, old: int, fresh: int) -> bool:
    piece = forest.piece[other]
    return bool((piece == old or piece >= fresh) and piece != forest.piece[member])


@subkernel
def _offer(pairs: Pairs, heap: Heap, queued: int, labelled: int, tail: int, head: int, reduced: float) -> int:
    if pairs.cost[labelled] + reduced >= pairs.cost[head]:
        return queued
    pairs.cost[head], pairs.second[head], pairs.cause[head] = pairs.cost[labelled] + reduced, tail, labelled
    return push(heap, queued, pairs.cost[head], head)


@subkernel
def _split(forest: _Forest, parent: Ints, vertex: int, pieces: int) -> tuple[int, int]:
    """Label a vertex. The largest piece keeps its number, so a vertex moves at most log n times.

    Returns how many vertices moved, and the new number of pieces.
    """
    old, top = forest.piece[vertex], vertex
    forest.piece[vertex] = NONE
    while parent[top] != NONE and forest.piece[parent[top]] == old:
        top = parent[top]
        forest.size[top] -= forest.size[vertex]
    children = forest.children.target[forest.children.first[vertex] : forest.children.first[vertex + 1]]
    largest = top
    for child in children:
        if forest.piece[child] == old and (largest == vertex or forest.size[child] > forest.size[largest]):
            largest = child
    moved = 0
    for at in range(len(children) + 1):
        head = children[at] if at < len(children) else top
        if head != largest and forest.piece[head] == old:
            moved = _move_piece(forest, head, pieces, moved)
            pieces += 1
    return moved, pieces


@subkernel
def _move_piece(forest: _Forest, top: int, piece: int, moved: int) -> int:
    done = moved
    forest.members[moved], forest.piece[top] = top, piece
    moved += 1
    while done < moved:
        member = forest.members[done]
        done += 1
        for child in forest.children.target[
            forest.children.first[member] : forest.children.first[member + 1]
        ]:
            if forest.piece[child] != NONE:
                forest.members[moved], forest.piece[child] = child, piece
                moved += 1
    return moved


@kernel
def _write_cycle(pairs: Pairs, vertex: int, marked: Ints, path: Ints) -> int:
    """Mark the chain of causes. Each path then climbs the tree, leaving it at every mark, which it clears."""
    at = 2 * vertex
    while at != pairs.source:
        marked[at], at = 1, pairs.cause[at]
    size = 0
    for half in range(2):
        at = 2 * vertex
        while at != pairs.source:
            if at % 2 == 0 and (half == 0 or at != 2 * vertex):
                path[size] = at // 2
                size += 1
            is_marked, marked[at] = marked[at], 0
            at = pairs.second[at] if is_marked else pairs.parent[at]
        path[size] = pairs.source // 2
        size += 1
        for step in range(size // 2 if half == 0 else 0):
            path[step], path[size - 1 - step] = path[size - 1 - step], path[step]
    return size


@kernel
def _sum_prizes(
    pairs: Pairs, vertices: Ints, prize: Floats, marked: Ints, path: Ints, totals: Floats
) -> None:
    for index, vertex in enumerate(vertices):
        for member in path[1 : _write_cycle(pairs, vertex, marked, path)]:
            totals[index] += prize[member]
