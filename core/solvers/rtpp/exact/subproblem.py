"""One node of the tree: relax, prune, and then cut again, branch on a region, or hand over to SCIP."""

import copy
import dataclasses
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from core.solvers.arrays import Flags, Floats
from core.solvers.incumbent import Incumbent
from core.solvers.mip.branch_and_cut import Tuning, branch_and_cut
from core.solvers.mip.handler import TailingOff
from core.solvers.mip.program import Rows, joined, rows, total
from core.solvers.mip.regions import Regions
from core.solvers.mip.relaxation import Start, relax
from core.solvers.rtpp.contract import Reduced
from core.solvers.rtpp.exact.prune import pruned
from core.solvers.rtpp.exact.street_model import StreetModel
from core.solvers.stop_condition import StopCondition

CREEP = 0.003  # a least flow on every street makes the minimum cuts those with few streets (Koch and Martin)
VIOLATED = 1e-3
SLACK = 0.05  # a cut with more is dropped; it comes back if it is needed
WORTH_CUTTING = 0.2  # of the gap that is left: after a round that closed so much, another follows
LEAST_GAIN = 0.01  # the same, where there is no region to branch on
PRECISION = 0.5  # a rough solution spreads over many subtours, and so yields more cuts
FEW_VARIABLES = 600  # SCIP, with its warm simplex, is faster on these
TUNING = Tuning(
    is_bare=True,
    tailing_off=TailingOff(rounds=3, gain=0.001),
    parameters={"branching/pscost/priority": 100_000, "conflict/enable": False, "separating/poolfreq": 1},
)

Guide = Callable[[Floats, Incumbent], None]
"""Given how much a relaxation uses each arc, looks for a better tour near that."""


class Whole:
    """What the subproblems of one model share. Making it solves the relaxation on all streets."""

    def __init__(
        self, reduced: Reduced, sense: int, guide: Guide, seed: int, threshold: float, stop: StopCondition
    ) -> None:
        problem = reduced.problem
        self.reduced, self.model, self.guide, self.seed = reduced, StreetModel(problem, sense), guide, seed
        program = self.model.program
        self.rows, no_rows = joined(program.rows), rows(program.pick(np.zeros(0, np.int64)))
        self.lazy_rows = joined([no_rows, *program.lazy_rows])
        self.regions = Regions(problem.tail, problem.head, problem.cost, problem.node_count, problem.start)
        first = relax(program.objective, program.most, self.rows, threshold, precision=PRECISION, stop=stop)
        self.first = first.relaxation
        self._richest = Subproblem(self, self.first.bound, program.most, no_rows, np.zeros(0, bool))
        if self.first.bound > threshold and not stop.is_due():
            self._richest, _ = self._richest.with_cuts(self.first.values, first.multiplier)

    def root(self, threshold: float) -> "Subproblem":
        """All tours above a threshold, with the cuts that were found for a higher one."""
        (bound, loss, _), known = self.first, self._richest
        most = pruned(self.model, self.model.program.most, loss, bound - threshold)
        start = known.start and known.start._replace(
            multiplier=known.start.multiplier[: len(self.rows.least) + len(known.is_kept)]
        )
        return Subproblem(self, bound, most, known.cuts, known.is_kept, start)

    def remember(self, part: "Subproblem") -> None:
        """A part's cuts hold for all tours."""
        if not part.is_branched or len(part.is_kept) > len(self._richest.is_kept):
            self._richest = part

    def tour_of(self, values: Floats) -> Sequence[int]:
        return self.reduced.expand(self.model.tour_of(values))


@dataclass(frozen=True, eq=False)
class Subproblem:
    whole: Whole
    bound: float
    most: Floats
    cuts: Rows
    is_kept: Flags  # for each cut, whether it stays when it is slack
    start: Start | None = None
    entered: tuple[Flags, ...] = ()  # the regions that its tours enter
    is_branched: bool = False

    @property
    def _is_small(self) -> bool:
        return int(np.count_nonzero(self.most)) <= FEW_VARIABLES

    @property
    def _rows(self) -> Rows:
        problem, uses = self.whole.model.problem, self.whole.model.x.uses
        entering = (rows(total(each[problem.head] & ~each[problem.tail], uses), 1) for each in self.entered)
        return joined([self.whole.rows, self.cuts, *entering])

    def step(self, branch: Incumbent, stop: StopCondition) -> Sequence[Self]:
        whole, model = self.whole, self.whole.model
        if self._is_small and not self.is_branched:
            self._finish(branch, stop)
            return []
        solved = relax(
            model.program.objective,
            self.most,
            self._rows,
            branch.threshold,
            start=self.start,
            precision=PRECISION,
            stop=stop,
        )
        bound, loss, values = solved.relaxation
        branch.cap(bound)
        if not (branch.is_closed or stop.is_due()):
            whole.guide(model.x.uses @ values, branch)
        if branch.is_closed or stop.is_due():
            return []
        part, has_new_cuts = self.with_cuts(values, solved.multiplier)
        allowance = bound - branch.threshold
        part = dataclasses.replace(
            part, bound=branch.bound, most=pruned(model, self.most, loss, allowance, self.entered)
        )
        whole.remember(part)
        gain = (self.bound - part.bound) / (allowance if math.isfinite(allowance) else abs(bound) + 1)
        if has_new_cuts and gain > WORTH_CUTTING and not self.is_branched:
            return [part]
        if not part._is_small:
            if (region := whole.regions.choose(model.x.uses @ values, self.entered)) is not None:
                return part._divided(region, loss, allowance)
            if has_new_cuts and gain > LEAST_GAIN:
                return [part]
        part._finish(branch, stop)
        return []

    def with_cuts(self, values: Floats, multiplier: Floats) -> tuple[Self, bool]:
        whole, clear = self.whole, np.where(values > 0, np.maximum(values, CREEP), 0)
        lazy = whole.lazy_rows.where(whole.lazy_rows.slack(values) < -VIOLATED)
        new = joined([lazy, *(family(clear, is_integral=False) for family in whole.model.cuts_at_nodes)])
        stays, count = self.is_kept | (self.cuts.slack(values) < SLACK), len(new.least)
        own, of_cuts, of_regions = np.split(multiplier, np.cumsum([len(whole.rows.least), len(stays)]))
        return dataclasses.replace(
            self,
            cuts=joined([self.cuts.where(stays), new]),
            is_kept=np.concatenate([self.is_kept[stays], np.arange(count) < len(lazy.least)]),
            start=Start(values, np.concatenate([own, of_cuts[stays], np.zeros(count), of_regions])),
        ), count > 0

    def _divided(self, region: Flags, loss: Floats, allowance: float) -> list[Self]:
        model, problem, x = self.whole.model, self.whole.model.problem, self.whole.model.x
        assert self.start
        child = dataclasses.replace(self, is_branched=True)
        entered, inward = (*self.entered, region), region[problem.head]
        inside = dataclasses.replace(
            child,
            most=pruned(model, self.most, loss, allowance, entered),
            start=self.start._replace(multiplier=np.append(self.start.multiplier, 0)),
            entered=entered,
        )
        most = self.most.copy()
        most[x.extra_ids[inward]] = most[x.street_ids[problem.street[inward]]] = 0
        return [inside, dataclasses.replace(child, most=pruned(model, most, loss, allowance, self.entered))]

    def _finish(self, branch: Incumbent, stop: StopCondition) -> None:
        program = copy.copy(self.whole.model.program)
        program.most, program.rows = self.most, [self._rows]
        branch_and_cut(program, self.whole.tour_of, branch, stop, seed=self.whole.seed, tuning=TUNING)
