"""Shortening the paths on which a cycle has no choice."""

from typing import NamedTuple

import numpy as np

from core.solvers.arrays import totals
from core.solvers.pctsp.problem import Pctsp


class Shortened(NamedTuple):
    """Vertex i of `problem` stands for the path `members[i]`."""

    problem: Pctsp
    members: list[list[int]]
    original: Pctsp

    def expand(self, tour: list[int]) -> list[int]:
        graph, result = self.original.neighbours, [self.original.root]
        for vertex in tour[1:]:
            path = self.members[vertex]
            fits = path[0] in graph.target[graph.first[result[-1]] : graph.first[result[-1] + 1]]
            result += path if fits else path[::-1]
        return result


def shortened(problem: Pctsp) -> Shortened:
    """Each path of vertices of degree 2 becomes one vertex, except at the root: a tour keeps three."""
    graph = problem.neighbours
    around = [graph.target[a:b].tolist() for a, b in zip(graph.first[:-1], graph.first[1:], strict=True)]
    is_inner = np.diff(graph.first) == 2
    is_inner[[problem.root, *around[problem.root]]] = False
    members: list[list[int]] = []
    group = np.full(problem.vertex_count, -1)
    for vertex in range(problem.vertex_count):
        if group[vertex] >= 0:
            continue
        path = [vertex]
        group[vertex] = len(members)
        for _ in range(2 * int(is_inner[vertex])):
            while onward := [v for v in around[path[-1]] if is_inner[v] and group[v] < 0]:
                path.append(onward[0])
                group[onward[0]] = len(members)
            path.reverse()
        members.append(path)
    u, v, cost = problem.edges.renumbered(group)
    within = totals(u[u == v], cost[u == v], len(members))
    edges = np.column_stack([u, v, cost + (within[u] + within[v]) / 2])
    prizes = totals(group, problem.prize, len(members))
    return Shortened(
        Pctsp.from_edges(prizes, edges, root=int(group[problem.root]), quota=problem.quota), members, problem
    )
