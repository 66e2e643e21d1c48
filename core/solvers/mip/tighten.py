"""Before any branching: rounds of relaxing, removing what cannot improve the best tour, and cutting."""

from collections.abc import Callable, Iterator

import numpy as np

from core.solvers.arrays import Floats
from core.solvers.incumbent import Incumbent
from core.solvers.mip.program import Program, Rows, joined, rows
from core.solvers.mip.relaxation import relax
from core.solvers.stop_condition import StopCondition

VIOLATED = 1e-3
SLACK = 0.05  # a cut with more is dropped; it comes back if it is needed
STALL_ROUNDS = 3
STALL_SHARE = 0.04  # of the gap, closed in that many rounds
MAX_ROUNDS = 60
GUIDE_EVERY = 3  # rounds

Prune = Callable[[Floats, float], None]
"""Given each variable's loss and the loss that a better tour can afford, takes variables out."""
Guide = Callable[[Floats], None]
"""Given the values of a relaxation, looks for a better tour near them."""


def tighten(program: Program, prune: Prune, guide: Guide, incumbent: Incumbent, stop: StopCondition) -> None:
    """Leaves the program with fewer variables and with the cuts that bind."""
    for _ in tightening(program, prune, guide, incumbent, stop):
        pass


def tightening(
    program: Program, prune: Prune, guide: Guide, incumbent: Incumbent, stop: StopCondition
) -> Iterator[bool]:
    """The same, round by round."""
    cuts = rows(program.pick(np.zeros(0, np.int64)))
    lazy = joined([cuts, *program.lazy_rows])
    bounds: list[float] = []
    while len(bounds) < MAX_ROUNDS and not stop.is_due():
        relaxation = relax(program.objective, program.most, joined([*program.rows, cuts])).relaxation
        incumbent.cap(relaxation.bound)
        bounds.append(min([relaxation.bound, *bounds]))
        found = _violated(program, lazy, relaxation.values)
        is_last = not len(found.least) or _has_stalled(bounds, incumbent.threshold)
        if (is_last or len(bounds) % GUIDE_EVERY == 0) and not incumbent.is_closed:
            guide(relaxation.values)
        if incumbent.is_closed:
            break
        allowance = relaxation.bound - incumbent.threshold
        program.most[program.is_integer & (relaxation.loss > allowance)] = 0
        prune(relaxation.loss, allowance)
        cuts = cuts.where(cuts.slack(relaxation.values) < SLACK)
        if is_last:
            break
        cuts = joined([cuts, found])
        yield True
    program.rows.append(cuts)


def _violated(program: Program, lazy: Rows, values: Floats) -> Rows:
    families = [family(values, is_integral=False) for family in (*program.required, *program.helpful)]
    return joined([lazy.where(lazy.slack(values) < -VIOLATED), *families])


def _has_stalled(bounds: list[float], threshold: float) -> bool:
    if len(bounds) <= STALL_ROUNDS:
        return False
    return bounds[-1 - STALL_ROUNDS] - bounds[-1] < STALL_SHARE * (bounds[-1] - threshold)
