"""A smaller problem whose best value is at least that of the original."""

import dataclasses

import numpy as np

from core.solvers.arrays import Flags, Links, matches
from core.solvers.rtpp.contract import Reduced, reduce
from core.solvers.rtpp.problem import Rtpp


def without_spurs(problem: Rtpp) -> Reduced | None:
    """Drop the least cost. Then no best tour needs a losing U-turn, so dead ends go and chains join.

    A best tour of the result that is long enough is a best tour of the original. None if the argument
    does not hold: it needs the thesis's form of the problem, without negative penalties.
    """
    if not problem.is_plain or (problem.repeat_penalty < 0).any() or (problem.pairs.penalty < 0).any():
        return None
    turns = problem.turns.where(~_is_useless_u_turn(problem))
    reduced = reduce(dataclasses.replace(problem, min_cost=0, turns=turns))
    small = reduced.problem
    arrive, leave = matches(small.head, small.tail)
    free = dataclasses.replace(small, turns=Links(arrive, leave, np.zeros(len(arrive))))
    return dataclasses.replace(reduced, problem=free)


def _is_useless_u_turn(problem: Rtpp) -> Flags:
    """Cutting "a, then b back" out saves P(a, b), or both repeat penalties if each is used twice."""
    a, b, _ = problem.turns
    street_a, street_b = problem.street[a], problem.street[b]
    count = problem.street_count
    low, high, penalty = problem.pairs
    turn, pair = matches(
        np.minimum(street_a, street_b) * count + np.maximum(street_a, street_b), low * count + high
    )
    together = np.zeros(len(a))
    together[turn] = penalty[pair]
    saved = np.minimum(together, problem.repeat_penalty[street_a] + problem.repeat_penalty[street_b])
    is_u_turn = (problem.head[b] == problem.tail[a]) & (a != b)
    may_be_whole_tour = problem.tail[a] == problem.start
    useless: Flags = is_u_turn & ~may_be_whole_tour & (problem.profit[a] + problem.profit[b] <= saved)
    return useless
