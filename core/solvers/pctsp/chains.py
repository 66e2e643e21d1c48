"""The graph of junctions, and of the chains of edges between them on which a cycle has no choice."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import coo_array, csgraph

from core.solvers.arrays import Flags, Floats, Ints, Links, new_ids, totals
from core.solvers.pctsp.disjoint_pairs import disjoint_pairs
from core.solvers.pctsp.problem import Pctsp


@dataclass(frozen=True, eq=False)
class Chains:
    """Chains may be parallel, except at the root, so a cycle of them has three or more vertices.

    The *parts* are the chains, followed by the junctions.
    """

    links: Links  # between junctions, with costs for penalties
    prize: Floats  # of each chain, with half of that of each of its ends
    distance: Floats  # of each junction from the root, at least
    root: int
    problem: Pctsp
    edges: Ints  # those of the problem that are left
    chain_of: Ints  # each of them

    @classmethod
    def of(cls, problem: Pctsp) -> Self:
        """Every edge is a chain of its own."""
        u, v, _ = problem.edges
        prize, each = (problem.prize[u] + problem.prize[v]) / 2, np.arange(len(u))
        return cls(problem.edges, prize, np.zeros(problem.vertex_count), problem.root, problem, each, each)

    @property
    def count(self) -> int:
        return len(self.prize)

    @property
    def junction_count(self) -> int:
        return len(self.distance)

    @property
    def part_count(self) -> int:
        return self.count + self.junction_count

    @cached_property
    def ends(self) -> tuple[Ints, Ints]:
        """The junction and the chain of each end: all first ends, then all second ones."""
        return np.concatenate([self.links.source, self.links.target]), np.tile(np.arange(self.count), 2)

    def reduced(self, keep: Flags, most_cost: float) -> tuple["Chains", Ints]:
        """The kept chains that the disjoint-paths cover leaves, joined where no junction is left.

        Also gives the new part of each part, or -1.
        """
        size = self.junction_count
        pairs = disjoint_pairs(
            Pctsp.from_streets(self.links.where(keep), self.prize[keep], size, root=self.root, quota=0)
        )
        kept = np.flatnonzero(keep)[pairs.within(most_cost)[size:]]
        u, v, cost = self.links.source[kept], self.links.target[kept], self.links.penalty[kept]
        at, chain = np.concatenate([u, v]), np.tile(np.arange(len(kept)), 2)
        degree = np.bincount(at, minlength=size)
        if (degree == 1).any():  # rounding has split a cycle that costs just `most_cost`
            return self.reduced(np.isin(np.arange(self.count), kept), most_cost)
        is_junction = degree > 2
        is_junction[np.concatenate([[self.root], u[v == self.root], v[u == self.root]])] = True
        inner, outer = np.flatnonzero(~is_junction[at]), np.flatnonzero(is_junction[at])
        inner = inner[np.argsort(at[inner], kind="stable")]
        count, joined = _components(chain[inner[::2]], chain[inner[1::2]], len(kept))
        junction = new_ids(is_junction)
        ends = junction[at[outer[np.argsort(joined[chain[outer]], kind="stable")]]]

        part = np.concatenate([np.full(self.count, -1), np.where(is_junction, count + junction, -1)])
        part[kept], part[self.count + at[inner]] = joined, joined[chain[inner]]
        is_left = part[self.chain_of] >= 0
        return Chains(
            Links(ends[::2].copy(), ends[1::2].copy(), totals(joined, cost, count)),
            totals(joined, self.prize[kept], count),
            pairs.distance[:size][is_junction],
            int(junction[self.root]),
            self.problem,
            self.edges[is_left],
            part[self.chain_of[is_left]],
        ), part

    def edges_of(self, chosen: Flags) -> Flags:
        is_among = np.zeros(len(self.problem.edges.source), bool)
        is_among[self.edges[chosen[self.chain_of]]] = True
        return is_among

    def tour_of(self, chosen: Flags) -> list[int]:
        """The problem's vertices on the cycle through the root, if the chosen chains make one."""
        return self.problem.cycle_of(self.edges_of(chosen))


def _components(one: Ints, other: Ints, size: int) -> tuple[int, Ints]:
    """How many groups these pairs join the ids into, and the group of each id."""
    pairs = coo_array((np.ones(len(one)), (one, other)), shape=(size, size))
    count, group = csgraph.connected_components(pairs, directed=False)
    return int(count), group.astype(np.int64)
