"""Pc-TSP on a street network, as the search solves it.

The paper asks for the cheapest simple cycle whose prize meets a quota, where an edge's prize is its
length. Real streets add one-ways, banned turns and a greatest length, all of which RTPP can express.
They also put starts in dead ends and behind lone bridges, where no simple cycle exists. So visiting a
node or a street twice has a steep price instead of being banned: the tour is a simple cycle, plus the
way there and back where the streets leave no reasonable choice.
"""

import dataclasses

import numpy as np

from core.solvers.arrays import Floats
from core.solvers.rtpp.problem import Rtpp


def least_cost_cycle(streets: Rtpp, arc_cost: Floats, revisit_cost: float) -> Rtpp:
    """The problem of the least `arc_cost`, in which the arcs' lengths are the prizes.

    `streets.min_cost` is the quota. The profits and penalties of `streets` stay, as lesser terms.
    """
    is_fork = np.bincount(streets.tail, minlength=streets.node_count) > 2
    return dataclasses.replace(
        streets,
        profit=streets.profit - arc_cost,
        revisit_penalty=np.where(is_fork | (streets.revisit_penalty > 0), revisit_cost, 0.0),
    )
