"""One node of the tree: relax, prune and cut in rounds, and then solve what is left or branch on a region."""

import dataclasses
import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from core.solvers.arrays import Flags, Floats, totals
from core.solvers.incumbent import Incumbent
from core.solvers.mip.program import Linear, Rows, joined, rows, stacked
from core.solvers.mip.regions import Regions
from core.solvers.mip.relaxation import relax
from core.solvers.pctsp.chain_model import ChainModel, connectivity_cuts
from core.solvers.pctsp.chains import Chains
from core.solvers.pctsp.frontier import TooWideError, cheapest_cycle
from core.solvers.pctsp.search import search_edges
from core.solvers.stop_condition import StopCondition

WORTH_CUTTING = 0.1  # of the gap that is left: after a round that closed so much, another follows
PRECISION = 0.02  # of a relaxation, as a share of the gap
NOISE = 0.002  # an interior solution uses every chain a little
SLACK = 0.05  # a cut with more is dropped; it comes back if it is needed
SEARCH_SHARE, MOVES_PER_EDGE, MAX_MOVES = 0.1, 10, 50_000


@dataclass(frozen=True, eq=False)
class Subproblem:
    """The tours on some chains that enter some regions. Each relaxation is built afresh on what is left."""

    chains: Chains
    regions: Linear  # a row for each, with a column for each part of the chains
    cuts: Rows  # on the parts, too
    values: Floats  # of the parts, in the last relaxation
    seed: int
    bound: float = 0.0  # as for maximising
    is_new: bool = True

    @staticmethod
    def of(chains: Chains, seed: int) -> "Subproblem":
        nothing = Linear((0, chains.part_count))
        return Subproblem(chains, nothing, rows(nothing), np.zeros(chains.part_count), seed)

    def step(self, branch: Incumbent, stop: StopCondition) -> list["Subproblem"]:
        model = ChainModel(self.chains, self._most_cost(branch))
        program, (left, least, most) = model.program, joined([rows(self._required, 1), self.cuts])
        given = joined([*program.rows, Rows(left @ model.parts, least, most)])
        solved = relax(
            program.objective, program.most, given, branch.threshold, precision=PRECISION, stop=stop
        )
        bound, values = solved.relaxation.bound, model.parts @ solved.relaxation.values
        branch.cap(bound)
        branch.offer(self.chains.tour_of(values[: self.chains.count] > 0.5))
        if branch.is_closed or stop.is_due():
            return []
        # The noise stays in: it draws the cuts to where few chains cross, and those are far stronger.
        found = connectivity_cuts(self.chains, self.regions, values)
        is_worth_cutting = self.bound - bound > WORTH_CUTTING * abs(bound + self._most_cost(branch))
        is_last = not (len(found.least) and (self.is_new or is_worth_cutting))
        if is_last:
            self._search(values, branch, stop)
        cuts = joined([self.cuts.where(self.cuts.slack(values) < SLACK), found])
        rest = dataclasses.replace(self, cuts=cuts, values=values, bound=min(self.bound, bound), is_new=False)
        rest = rest._on(model.least_losses(solved) <= bound - branch.threshold, branch)
        branch.cap(rest.bound)
        if is_last and not branch.is_closed:
            rest._solve_if_narrow(branch, stop)
        if branch.is_closed or stop.is_due():
            return []
        return rest._divided(branch) if is_last else [rest]

    @property
    def _required(self) -> Linear:
        """The regions that are down to one part."""
        return self.regions[np.flatnonzero(np.diff(self.regions.indptr) == 1)]

    @property
    def _entered(self) -> list[Flags]:
        """The junctions of each region, with the ends of its chains."""
        chains, (at, chain) = self.chains, self.chains.ends
        return [
            region[chains.count :] | (totals(at, region[chain], chains.junction_count) > 0)
            for region in self.regions.toarray() > 0
        ]

    def _most_cost(self, branch: Incumbent) -> float:
        return min(-branch.threshold, float(self.chains.links.penalty.sum()))

    def _on(self, keep: Flags, branch: Incumbent) -> "Subproblem":
        chains, part = self.chains.reduced(keep, -branch.threshold)
        left = np.flatnonzero(part >= 0)
        merge = Linear((np.ones(len(left)), (left, part[left])), shape=(len(part), chains.part_count))
        regions, values = (self.regions @ merge).sign(), np.zeros(chains.part_count)
        values[part[left]] = self.values[left]
        return dataclasses.replace(
            self,
            chains=chains,
            regions=regions,
            cuts=self.cuts._replace(left=self.cuts.left @ merge),
            values=values,
            bound=self.bound if chains.count and np.diff(regions.indptr).all() else -math.inf,
        )

    def _search(self, values: Floats, branch: Incumbent, stop: StopCondition) -> None:
        """Looks for a better tour among the chains that the relaxation uses."""
        used = self.chains.edges_of(values[: self.chains.count] > NOISE)
        effort = stop.part(SEARCH_SHARE, moves=min(MOVES_PER_EDGE * int(used.sum()), MAX_MOVES))
        search_edges(self.chains.problem, used, (), branch.offer, effort, self.seed)

    def _solve_if_narrow(self, branch: Incumbent, stop: StopCondition) -> None:
        chains, (u, v, cost) = self.chains, self.chains.links
        regions = self.regions.toarray() > 0
        touching = regions[:, : chains.count] | regions[:, chains.count + u] | regions[:, chains.count + v]
        with suppress(TooWideError):
            chosen = cheapest_cycle(chains, touching, self._most_cost(branch), stop)
            if chosen is not None:
                branch.offer(chains.tour_of(chosen))
            branch.cap(-math.inf if chosen is None else -float(cost[chosen].sum()))

    def _divided(self, branch: Incumbent) -> list["Subproblem"]:
        """The tours that enter a region and those that keep out. Failing a better one, it is one chain."""
        chains, (at, chain), (u, v, cost) = self.chains, self.chains.ends, self.chains.links
        used, region = self.values[: chains.count], np.zeros(chains.part_count, bool)
        is_required = self._required.sum(axis=0)[: chains.count] > 0
        if is_required.all():
            branch.offer(chains.tour_of(is_required))
            branch.cap(-math.inf)
            return []
        regions = Regions(at, np.concatenate([v, u]), cost[chain], chains.junction_count, chains.root)
        if (junctions := regions.choose(used[chain] / 2, self._entered)) is not None:
            region[chains.count :] = junctions
        else:
            region[np.where(is_required, -1, np.minimum(used, 1 - used).clip(0) * cost).argmax()] = True
        entered = stacked(self.regions, Linear(region[None].astype(float)))
        cuts = joined([self.cuts, connectivity_cuts(chains, entered, self.values)])
        child = dataclasses.replace(self, is_new=True)
        is_inside = region[: chains.count] | region[chains.count + u] | region[chains.count + v]
        return [dataclasses.replace(child, regions=entered, cuts=cuts), child._on(~is_inside, branch)]
