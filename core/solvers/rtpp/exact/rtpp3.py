"""The thesis's transformations to RTPP3 (sections 2.3.1 and 2.3.2), in which no arc is used twice."""

from dataclasses import dataclass

import numpy as np

from core.solvers.arrays import Floats, Ints, Links
from core.solvers.rtpp.problem import Rtpp

END_ARC = -1


@dataclass(frozen=True, eq=False)
class Rtpp3:
    """A walk from `start` to a different node `end`. Arc `dependent[i]` needs arc `needed[i]`."""

    tail: Ints
    head: Ints
    cost: Floats
    profit: Floats
    pairs: Links
    dependent: Ints
    needed: Ints
    start: int
    end: int
    original: Ints  # the arc that each stands for, or END_ARC

    @property
    def node_count(self) -> int:
        return self.end + 1


def to_rtpp3(problem: Rtpp, *, duplicate: bool) -> Rtpp3:
    """Add a free arc to a new end node (Theorem 2.3.1). Add a copy of each arc, which depends on it and
    earns its profit less the penalty for using it twice (Theorem 2.3.4)."""
    arcs = np.arange(problem.arc_count)
    copied = arcs if duplicate else arcs[:0]
    original = np.concatenate([arcs, copied])
    second_profit = (problem.profit - problem.repeat_penalty[problem.street])[copied]
    return Rtpp3(
        tail=np.append(problem.tail[original], problem.end),
        head=np.append(problem.head[original], problem.node_count),
        cost=np.append(problem.cost[original], 0.0),
        profit=np.concatenate([problem.profit, second_profit, [0.0]]),
        pairs=problem.pairs.renumbered(np.argsort(problem.street)),
        dependent=problem.arc_count + copied,
        needed=copied,
        start=problem.start,
        end=problem.node_count,
        original=np.append(original, END_ARC),
    )
