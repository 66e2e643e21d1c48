"""Fixing by reduced cost, along whole paths: a tour through a turn also pays for the ways there and back.

Those must pass the regions that the tour has to enter, and keep within the greatest cost.
"""

from collections.abc import Sequence

import numpy as np

from core.solvers.arrays import Flags, Floats, Ints, Links
from core.solvers.rtpp.exact.street_model import StreetModel
from core.solvers.rtpp.problem import MAX_USES
from core.solvers.turn_paths import grow_paths, new_paths

MOST_REGIONS = 3  # each doubles the work
COST_PRICES = (0, 0.6)  # in mean profits for each unit of cost
ROUNDING = 1e-9


def pruned(
    model: StreetModel, most: Floats, loss: Floats, allowance: float, entered: Sequence[Flags] = ()
) -> Floats:
    """`most` without the turns and arcs that no tour can pass within the allowance, and what needs them."""
    problem, x = model.problem, model.x
    most = np.where(model.program.is_integer & (loss > allowance), 0, most)
    is_open = _open_turns(model, np.where(most > 0, loss, np.inf), allowance, entered[-MOST_REGIONS:])
    is_gone = np.bincount(x.turns.target[is_open], minlength=problem.arc_count + 1)[:-1] == 0
    most[x.extra_ids[is_gone]] = most[x.flow_ids[is_gone]] = 0
    if x.has_turns:
        most[x.turn_ids[~is_open]] = 0
    is_left = np.bincount(problem.street[~is_gone], minlength=problem.street_count) > 0
    most[x.street_ids[~is_left]] = 0
    one, other = is_left[problem.pairs.source], is_left[problem.pairs.target]
    most[x.pair_ids[~np.where(x.is_opposite, one | other, one & other)]] = 0
    most[x.node_ids[~np.isin(x.dear_nodes, problem.head[~is_gone])]] = 0
    return most


def _open_turns(model: StreetModel, loss: Floats, allowance: float, entered: Sequence[Flags]) -> Flags:
    """A tour within both the allowance and the greatest cost is also within any weighted sum of the two."""
    problem, x = model.problem, model.x
    arc_loss, cost = np.append(_loss_of_each_use(model, loss), 0.0), np.append(problem.cost, 0.0)
    turns = x.turns._replace(penalty=loss[x.turn_ids] if x.has_turns else np.zeros(len(x.turns.source)))
    is_open: Flags = np.isfinite(turns.penalty + arc_loss[turns.source] + arc_loss[turns.target])
    inside = np.zeros(len(cost), np.int64)
    for bit, region in enumerate(entered):
        inside[:-1] |= region[problem.head].astype(np.int64) << bit
    rate = np.abs(problem.profit).sum() / (problem.cost.sum() or 1)
    longest = min(problem.cost_range[1], MAX_USES * problem.cost.sum())
    for price in COST_PRICES:
        least = _least_by_turn(turns.where(is_open), arc_loss + price * rate * cost, inside, len(entered))
        limit = (allowance + price * rate * longest) * (1 + ROUNDING)
        is_open[is_open] = np.isfinite(least) & (least <= limit)
    return is_open


def _least_by_turn(turns: Links, weight: Floats, inside: Ints, regions: int) -> Floats:
    """The weight of the lightest tour through each turn and all regions."""
    there, back = (_from_depot(each, weight, inside, regions) for each in (turns, turns.reversed()))
    for bit in range(regions):  # passing more regions does no harm
        halves = back.reshape(-1, 2, 1 << bit, len(weight))
        halves[:, 0] = halves.min(axis=1)
    return np.asarray((there[:, turns.source] + back[::-1, turns.target]).min(axis=0) + turns.penalty)


def _from_depot(turns: Links, weight: Floats, inside: Ints, regions: int) -> Floats:
    """For each set of regions, as bits, and each arc: the lightest way to its end that passes just those."""
    size, sets = len(weight), np.arange(1 << regions)[:, None]
    depot, weights = size - 1, np.tile(weight, len(sets))
    source, target, penalty = turns.where(turns.target != depot)
    layers = Links(
        (sets * size + source).ravel(),
        ((sets | inside[target]) * size + target).ravel(),
        np.tile(penalty, len(sets)),
    ).by_source(len(weights))
    paths = new_paths(layers)
    grow_paths(layers, weights, weights, np.array([depot]), np.ones(1), np.ones(len(weights), bool), paths)
    least = (paths.weight + weights).reshape(-1, size)
    least[0, depot] = 0
    return least


def _loss_of_each_use(model: StreetModel, loss: Floats) -> Floats:
    """A binary's loss is paid once however often it is used, so each use gets its least possible share."""
    x = model.x
    street_id = x.street_ids[model.problem.street]
    first, extra = loss[street_id], loss[x.extra_ids]
    own = np.where(x.is_alone, np.minimum(first, (first + extra) / MAX_USES), extra)
    shared = loss[x.edge_id_of_arc] / (MAX_USES * np.bincount(x.edge_id_of_arc)[x.edge_id_of_arc])
    return np.asarray(own + np.where(x.is_alone & (x.edge_id_of_arc == street_id), 0, shared))
