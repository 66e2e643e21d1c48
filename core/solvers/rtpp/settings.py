"""The neighbouring problems that the thesis compares itself with (sections 4.3.3 and 4.3.4).

- "ctpp", cycle trip planning: no arc twice, and never both an arc and its opposite.
- "aop", arc orienteering: no node twice, except that a closed tour ends where it began.

As in section 7.1.2, their bans become penalties so high that no tour which pays one can be worth as much
as any that does not.
"""

import dataclasses
from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

import numpy as np

from core.solvers.arrays import Links, matches
from core.solvers.result import InvalidTourError
from core.solvers.rtpp.evaluate import evaluate
from core.solvers.rtpp.problem import MAX_USES, Rtpp

Setting = Literal["rtpp", "ctpp", "aop"]
SETTINGS: tuple[Setting, ...] = get_args(Setting)


class Banning(NamedTuple):
    problem: Rtpp
    floor: float  # a tour that breaks no ban is worth more

    def evaluate(self, tour: Sequence[int]) -> float:
        value = evaluate(self.problem, tour)
        if value <= self.floor:
            raise InvalidTourError("the tour breaks a ban of its setting")
        return value


def with_setting(problem: Rtpp, setting: Setting) -> Banning:
    """`problem` is in the thesis's form."""
    if setting == "rtpp":
        return Banning(problem, -np.inf)
    is_return = (problem.head == problem.start) & (setting == "aop" and problem.start != problem.end)
    span = float(np.ceil(MAX_USES * np.abs(problem.profit).sum() + np.abs(problem.pairs.penalty).sum()))
    ban = 2 * span + 2
    problem = dataclasses.replace(
        problem, profit=problem.profit - ban * is_return, repeat_penalty=np.full(problem.street_count, ban)
    )
    if setting == "aop":
        banning = dataclasses.replace(problem, revisit_penalty=np.full(problem.node_count, ban))
    else:
        size = problem.node_count
        a, b = matches(problem.tail * size + problem.head, problem.head * size + problem.tail)
        opposite = Links(a, b, np.full(len(a), ban)).where((a < b) & (problem.tail[a] != problem.head[a]))
        pairs = problem.pairs.joined(opposite.renumbered(problem.street)).merged_as_pairs(
            problem.street_count
        )
        banning = dataclasses.replace(problem, pairs=pairs)
    return Banning(banning, -span - 1)
