"""The linear relaxation on a graph of chains, for tours within a known cost."""

import numpy as np
from scipy.sparse import eye_array

from core.solvers.arrays import Floats, Links, matches, totals
from core.solvers.mip.connectivity import Connectivity
from core.solvers.mip.program import Linear, Program, Rows, grouped, scaled, stacked, total
from core.solvers.mip.relaxation import Solved
from core.solvers.pctsp.chains import Chains
from core.solvers.pctsp.disjoint_pairs import disjoint_pairs
from core.solvers.pctsp.problem import Pctsp

NESTING = 3


class ChainModel:
    """The root supplies the cost of both halves of the tour, and no junction passes on more than its spare:
    half the greatest cost, less its distance from the root. This keeps the relaxation from living off distant
    cheap edges that it barely reaches.

    A chain's use is split between its two ends. Each stands for the case that this end sends all its spare.
    """

    def __init__(self, chains: Chains, most_cost: float) -> None:
        self.chains, self.program = chains, Program()
        program, size, (at, chain), (u, v, cost) = (
            self.program,
            chains.junction_count,
            chains.ends,
            chains.links,
        )
        # A limit of 1 is implied. Stated, it would take some of the multipliers that `least_losses` needs.
        self._end_ids = program.add_variables(len(at), 2, integer=False)
        self._junction_ids = program.add_variables(size)
        by_end, visited = program.pick(self._end_ids), program.pick(self._junction_ids)
        used = grouped(chain, chains.count, by_end)
        self.parts = stacked(used, visited)
        self._forks = np.flatnonzero(np.bincount(at)[at] > 2)
        program.maximise(total(-cost, used))
        program.require(visited[at[self._forks]] - used[chain[self._forks]], 0)  # first, for `least_losses`
        program.require(grouped(at, size, used[chain]) - scaled(2, visited), 0, 0)
        program.require(visited[[chains.root]], 1, 1)
        program.require(total(chains.prize, used), chains.problem.least_prize)
        spare = (most_cost / 2 - chains.distance).clip(0)[at]
        back = grouped(np.concatenate([v, u]), size, scaled(cost[chain] - spare, by_end))
        sent = grouped(at, size, scaled(spare, by_end)) + back
        program.require(sent[np.flatnonzero(np.arange(size) != chains.root)], 0, 0)

    def least_losses(self, solved: Solved) -> Floats:
        """For each chain, how far below the bound any tour through it stays: the disjoint-paths cover again.

        A turn loses the multipliers of the chains that it passes by. So each end of a chain becomes a vertex.
        """
        chains, (at, chain) = self.chains, self.chains.ends
        loss, passed = solved.relaxation.loss, np.zeros(len(at))
        passed[self._forks] = (-solved.multiplier[: len(self._forks)]).clip(0)
        at_junction = totals(at, passed, chains.junction_count) + loss[self._junction_ids]
        one, other = matches(at, at)
        turns = Links(one, other, (at_junction[at[one]] - passed[one] - passed[other]).clip(0))
        on_chain = loss[self._end_ids].reshape(2, -1).min(axis=0)
        root, at_root = len(at) + chains.count, np.flatnonzero(at == chains.root)
        links = turns.where((one < other) & (at[one] != chains.root)).joined(
            Links(np.arange(len(at)), len(at) + chain, on_chain[chain] / 2),
            Links(at_root, np.full(len(at_root), root), np.zeros(len(at_root))),
        )
        return disjoint_pairs(Pctsp(np.zeros(root + 1), links, root, 0)).cost[len(at) : root]


def connectivity_cuts(chains: Chains, regions: Linear, values: Floats) -> Rows:
    """The root must reach each visited junction, and some part of each region, which gets a vertex."""
    size, (at, chain), (u, v, _) = chains.junction_count, chains.ends, chains.links
    parts, (region, member) = Linear(eye_array(chains.part_count)), regions.nonzero()
    targets = np.arange(size + regions.shape[0])
    return Connectivity(
        np.concatenate([at, np.concatenate([u, np.arange(size)])[member]]),
        np.concatenate([v, u, size + region]),
        stacked(scaled(0.5, parts[chain]), parts[member]),
        len(targets),
        chains.root,
        targets,
        targets,
        parts[chains.count + np.where(targets < size, targets, chains.root)],
        nesting=NESTING,
    )(values, is_integral=False)
