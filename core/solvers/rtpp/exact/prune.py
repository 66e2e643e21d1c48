"""Fixing by reduced cost, along whole paths: a tour through an arc also pays for the ways there and back."""

import numpy as np
from scipy.sparse import csgraph, csr_array

from core.solvers.arrays import Floats
from core.solvers.rtpp.exact.street_model import StreetModel
from core.solvers.rtpp.problem import MAX_USES


def prune(model: StreetModel, loss: Floats, allowance: float) -> None:
    """Take out the turns and arcs that no tour can pass within the allowance, and what needs them."""
    problem, x, most = model.problem, model.x, model.program.most
    least = _least_loss_by_turn(model, np.where(most > 0, loss, np.inf))
    is_open = np.isfinite(least) & (least <= allowance)
    is_gone = np.bincount(x.turns.target[is_open], minlength=problem.arc_count + 1)[:-1] == 0
    most[x.extra_ids[is_gone]] = most[x.flow_ids[is_gone]] = 0
    if x.has_turns:
        most[x.turn_ids[~is_open]] = 0
    is_left = np.bincount(problem.street[~is_gone], minlength=problem.street_count) > 0
    most[x.street_ids[~is_left]] = 0
    one, other = is_left[problem.pairs.source], is_left[problem.pairs.target]
    most[x.pair_ids[~np.where(x.is_opposite, one | other, one & other)]] = 0
    most[x.node_ids[~np.isin(x.dear_nodes, problem.head[~is_gone])]] = 0


def _least_loss_by_turn(model: StreetModel, loss: Floats) -> Floats:
    x, depot = model.x, model.problem.arc_count
    source, target, _ = x.turns
    arc_loss = np.append(_loss_of_each_use(model, loss), 0.0)
    turn_loss = loss[x.turn_ids] if x.has_turns else np.zeros(len(source))
    there, back = (
        csgraph.shortest_path(
            csr_array((turn_loss + arc_loss[b], (a, b)), shape=(depot + 1,) * 2), "D", indices=depot
        )
        for a, b in ((source, target), (target, source))
    )
    return np.asarray(there[source] + turn_loss + back[target])


def _loss_of_each_use(model: StreetModel, loss: Floats) -> Floats:
    """A binary's loss is paid once however often it is used, so each use gets its least possible share."""
    x = model.x
    street_id = x.street_ids[model.problem.street]
    first, extra = loss[street_id], loss[x.extra_ids]
    own = np.where(x.is_alone, np.minimum(first, (first + extra) / MAX_USES), extra)
    shared = loss[x.edge_id_of_arc] / (MAX_USES * np.bincount(x.edge_id_of_arc)[x.edge_id_of_arc])
    return np.asarray(own + np.where(x.is_alone & (x.edge_id_of_arc == street_id), 0, shared))
