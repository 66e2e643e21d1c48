"""The cheapest tour in a narrow graph, by frontier-based search (Knuth's Simpath, TAOCP 7.1.4).

Chains are decided one by one. A state says how the paths chosen so far pair up the frontier, the junctions
that have both decided and undecided chains. Each state keeps the choices that no other beats in both cost
and prize. That settles the knapsack of the quota, and ties, on which branching makes no headway.
"""

from typing import NamedTuple

import numpy as np

from core.solvers.arrays import Flags, Floats, Ints
from core.solvers.pctsp.chains import Chains
from core.solvers.stop_condition import StopCondition

MAX_WIDTH = 15  # junctions on the frontier; a state has four bits for each
FULL = MAX_WIDTH  # the mate of a junction with two chains. One without any is its own mate
DEAD, CLOSED = -1, -2  # the two states that follow those of each step
MAX_STATES = 300_000
MAX_LABELS, MAX_STEP_LABELS = 12_000_000, 200_000
PRICE_FACTORS = np.array([0, 0.8, 0.93, 0.975, 0.99, 0.997, 1, 1.003, 1.01, 1.025, 1.07, 1.25, 2])
PRICE_ROUNDS = 4
ROUNDING = 1e-9  # relative


class TooWideError(Exception):
    """The search would take too long."""


class _Step(NamedTuple):
    chain: int
    slots: tuple[int, int]  # of its ends on the frontier
    leaving: list[int]  # the slots whose last chain this is
    is_root_done: bool  # the root, in slot 0, is among them


def cheapest_cycle(chains: Chains, wanted: Flags, most_cost: float, stop: StopCondition) -> Flags | None:
    """The chains of the cheapest tour, or None if each costs more than `most_cost`. Raises TooWideError.

    Each row of `wanted` is a set of chains. Tours that use none of some set may be passed over.
    """
    steps = _steps(chains)
    order = np.array([step.chain for step in steps], np.int64)
    cost, prize, quota = chains.links.penalty[order], chains.prize[order], chains.problem.least_prize
    diagram = _diagram(steps)
    for following in diagram[: wanted[:, order].argmax(axis=1).max(initial=0)]:
        following[following == CLOSED] = DEAD
    prices = _best_price(diagram, cost, prize, quota) * PRICE_FACTORS
    to_go = _to_go(diagram, cost, prize, prices)
    most_cost += ROUNDING * (cost.sum() + prices.max() * prize.sum())

    state, spent, won = np.zeros(1, np.int64), np.zeros(1), np.zeros(1)
    history: list[Ints] = []
    labels, best = 0, None
    for step, following in enumerate(diagram):
        state = following[state].ravel()
        spent, won = np.add.outer(spent, [0, cost[step]]).ravel(), np.add.outer(won, [0, prize[step]]).ravel()
        tours = np.flatnonzero((state == CLOSED) & (won >= quota) & (spent <= most_cost))
        if len(tours):
            label = tours[spent[tours].argmin()]
            best, most_cost = (step, label), spent[label]
        alive = np.flatnonzero(state >= 0)
        least = to_go[step + 1][state[alive]] + np.outer(quota - won[alive], prices)
        alive = alive[spent[alive] + least.max(axis=1) <= most_cost]
        alive = alive[_undominated(state[alive], spent[alive], won[alive].clip(max=quota))]
        state, spent, won = state[alive], spent[alive], won[alive]
        history.append(alive)
        if (labels := labels + len(alive)) > MAX_LABELS or len(alive) > MAX_STEP_LABELS or stop.is_due():
            raise TooWideError
    if best is None:
        return None
    chosen, (last, label) = np.zeros(chains.count, bool), best
    for step in range(last, -1, -1):
        before, chosen[order[step]] = divmod(label, 2)
        label = history[step - 1][before] if step else 0
    return chosen


def _steps(chains: Chains) -> list[_Step]:
    """The root's chains come first. Each later junction is the one that widens the frontier least."""
    around: list[list[tuple[int, int]]] = [[] for _ in range(chains.junction_count)]
    for chain, (u, v) in enumerate(
        zip(chains.links.source.tolist(), chains.links.target.tolist(), strict=True)
    ):
        around[u].append((v, chain))
        around[v].append((u, chain))
    undecided, distance = [len(each) for each in around], chains.distance.tolist()
    slot, free, steps = {chains.root: 0}, list(range(MAX_WIDTH - 1, 0, -1)), []
    is_placed = [junction == chains.root for junction in range(len(around))]

    def widening(junction: int) -> tuple[int, float]:
        met = [other for other, _ in around[junction] if other in slot]
        ended = sum(undecided[other] == met.count(other) for other in set(met))
        return (len(met) < len(around[junction])) - ended, distance[junction]

    while slot:
        sources = [chains.root] if chains.root in slot else slot
        junction = min((v for u in sources for v, _ in around[u] if not is_placed[v]), key=widening)
        if not free:
            raise TooWideError
        slot[junction], is_placed[junction] = free.pop(), True
        for other, chain in [link for link in around[junction] if link[0] in slot]:
            slots, leaving = (slot[junction], slot[other]), []
            for end in (junction, other):
                undecided[end] -= 1
                if not undecided[end]:
                    leaving.append(slot.pop(end))
            steps.append(_Step(chain, slots, leaving, other == chains.root and not undecided[other]))
            free += leaving
    return steps


def _diagram(steps: list[_Step]) -> list[Ints]:
    """For each step and each of its states, the next state without the chain and with it."""
    own = np.arange(1 + max(max(step.slots) for step in steps), dtype=np.int8)
    mates, diagram, states, has_root = own[None], [], 0, True
    for _, (one, other), leaving, is_root_done in steps:
        can_take = (mates[:, one] != FULL) & (mates[:, other] != FULL)
        closes = mates[:, one] == other
        closing = np.flatnonzero(closes)
        is_whole = ((mates[closing] != own) & (mates[closing] != FULL)).sum(axis=1) == 2
        if has_root:
            is_whole &= mates[closing, 0] != 0
        taking = np.flatnonzero(can_take & ~closes)
        taken, each = mates[taking], np.arange(len(taking))
        far_one, far_other = mates[taking, one], mates[taking, other]
        taken[:, [one, other]] = FULL
        taken[each, far_one], taken[each, far_other] = far_other, far_one

        following = np.full(2 * len(mates), DEAD)
        following[2 * closing[is_whole] + 1] = CLOSED
        choice, mates = np.concatenate([2 * np.arange(len(mates)), 2 * taking + 1]), np.vstack([mates, taken])
        is_alive = (mates[:, 0] == FULL) | (not is_root_done)
        for slot in leaving:
            is_alive &= (mates[:, slot] == FULL) | (mates[:, slot] == slot)
            mates[:, slot] = slot
        mates, has_root = mates[is_alive], has_root and not is_root_done
        key = mates @ 16 ** own.astype(np.int64)
        _, first, following[choice[is_alive]] = np.unique(key, return_index=True, return_inverse=True)
        mates = mates[first]
        diagram.append(following.reshape(-1, 2))
        if (states := states + len(mates)) > MAX_STATES:
            raise TooWideError
    return diagram


def _to_go(diagram: list[Ints], cost: Floats, prize: Floats, prices: Floats) -> list[Floats]:
    """For each step, state and price: the least of cost - price * prize to close a cycle."""
    ending = np.repeat([[0], [np.inf]], len(prices), axis=1)  # CLOSED and DEAD
    result = [ending]
    for following, weight in zip(diagram[::-1], (cost[:, None] - np.outer(prize, prices))[::-1], strict=True):
        without, taken = result[-1][following.T]
        result.append(np.concatenate([np.minimum(without, taken + weight), ending]))
    return result[::-1]


def _best_price(diagram: list[Ints], cost: Floats, prize: Floats, quota: float) -> float:
    """The Lagrange multiplier of the quota that gives about the best bound. Any gives a valid one."""
    rates = cost[prize > 0] / prize[prize > 0]
    price = float(np.median(rates)) if len(rates) else 0.0
    for _ in range(PRICE_ROUNDS):
        prices = price * PRICE_FACTORS
        price = prices[(_to_go(diagram, cost, prize, prices)[0][0] + prices * quota).argmax()]
    return float(price)


def _undominated(state: Ints, spent: Floats, won: Floats) -> Ints:
    """The labels with more prize than any of the same state that is no dearer."""
    order = np.lexsort((-won, spent, state))
    rank = state[order] * len(order) + np.unique(won[order], return_inverse=True)[1]
    return order[np.diff(np.maximum.accumulate(rank), prepend=-1) > 0]
