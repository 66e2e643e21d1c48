"""The problem's data (paper, section 2), and the plain check of a tour."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from core.solvers.arrays import Adjacency, Flags, Floats, Links, new_ids
from core.solvers.result import InvalidTourError

TOLERANCE = 1e-9  # relative; sums of prizes differ by this much with the order of adding


@dataclass(frozen=True, eq=False)
class Pctsp:
    """Find the cheapest simple cycle of three or more vertices through `root` whose prizes reach `quota`.

    The graph is simple, and the links' penalties are the edges' costs: see `from_edges`.
    """

    prize: Floats
    edges: Links
    root: int
    quota: float

    def __post_init__(self) -> None:
        values = np.concatenate([self.prize, self.edges.penalty])
        if not (np.isfinite(values).all() and (values >= 0).all()):
            raise ValueError("prizes and costs must be finite and at least 0")
        vertices = np.concatenate([self.edges.source, self.edges.target, [self.root]])
        if not 0 <= vertices.min() <= vertices.max() < len(self.prize):
            raise ValueError(f"vertex numbers must lie between 0 and {len(self.prize) - 1}")

    @classmethod
    def from_edges(
        cls,
        prizes: Sequence[float] | Floats,
        edges: Sequence[Sequence[float]] | Floats,
        *,
        root: int,
        quota: float,
    ) -> Self:
        """From rows (u, v, cost). No simple cycle uses a self-loop, or the dearer of two parallel edges."""
        rows = np.array(edges, np.float64).reshape(-1, 3)
        rows[:, :2].sort(axis=1)
        rows = rows[np.lexsort(rows.T[::-1])]
        rows = rows[(rows[:, 0] != rows[:, 1]) & np.diff(rows[:, :2], axis=0, prepend=np.nan).any(axis=1)]
        links = Links(rows[:, 0].astype(np.int64), rows[:, 1].astype(np.int64), rows[:, 2].copy())
        return cls(np.array(prizes, np.float64), links, root, quota)

    @classmethod
    def from_streets(
        cls, streets: Links, length: Floats, node_count: int, *, root: int, quota: float
    ) -> Self:
        """Edge splitting (section 5): street i gets the vertex `node_count + i`, with its length as prize."""
        proper = streets.source != streets.target
        middle = (node_count + np.arange(len(length)))[proper]
        streets = streets.where(proper)
        halves = Links(streets.source, middle, streets.penalty).joined(
            Links(streets.target, middle, np.zeros(len(middle)))
        )
        return cls(np.concatenate([np.zeros(node_count), length]), halves, root, quota)

    @property
    def vertex_count(self) -> int:
        return len(self.prize)

    @property
    def least_prize(self) -> float:
        return self.quota - TOLERANCE * abs(self.quota)

    @property
    def has_integral_costs(self) -> bool:
        return bool((self.edges.penalty == np.rint(self.edges.penalty)).all())

    @cached_property
    def neighbours(self) -> Adjacency:
        return self.edges.joined(self.edges.reversed()).by_source(self.vertex_count)

    def cycle_of(self, chosen: Flags) -> list[int]:
        """The cycle that the chosen edges make through the root, or nothing if they end or fork."""
        around: defaultdict[int, list[int]] = defaultdict(list)
        for u, v, _ in zip(*(column.tolist() for column in self.edges.where(chosen)), strict=True):
            around[u].append(v)
            around[v].append(u)
        tour = [self.root]
        while len(around[tour[-1]]) == 2:
            one, other = around[tour[-1]]
            tour.append(other if [one] == tour[-2:-1] else one)
            if tour[-1] == self.root:
                return tour
        return []

    def restricted_to(self, keep: Flags) -> Self:
        """The problem on some vertices, numbered afresh. The root must be among them."""
        ids = new_ids(keep)
        return type(self)(self.prize[keep], self.edges.renumbered(ids), int(ids[self.root]), self.quota)


def evaluate(problem: Pctsp, tour: Sequence[int]) -> float:
    """The tour's cost. Raises InvalidTourError if it breaks a rule."""
    vertices = list(tour[:-1])
    if len(vertices) < 3 or tour[0] != problem.root or tour[-1] != problem.root:
        raise InvalidTourError("the tour is no cycle of three or more vertices from the root")
    if len(set(vertices)) != len(vertices):
        raise InvalidTourError("a vertex is visited twice")
    near = problem.edges.where(
        np.isin(problem.edges.source, vertices) & np.isin(problem.edges.target, vertices)
    )
    costs = {frozenset((u, v)): cost for u, v, cost in zip(*(part.tolist() for part in near), strict=True)}
    if any(frozenset(step) not in costs for step in pairwise(tour)):
        raise InvalidTourError("two consecutive vertices have no edge")
    if math.fsum(problem.prize[vertices]) < problem.least_prize:
        raise InvalidTourError("the prizes fall short of the quota")
    return math.fsum(costs[frozenset(step)] for step in pairwise(tour))
