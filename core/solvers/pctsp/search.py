"""The anytime search on Pc-TSP: RTPP's search, with each second visit banned by a penalty."""

import dataclasses
from collections.abc import Callable, Sequence

import numpy as np

from core.solvers.arrays import Flags, Links, matches, new_ids
from core.solvers.incumbent import Incumbent
from core.solvers.pctsp.disjoint_pairs import disjoint_pairs
from core.solvers.pctsp.heuristics import sbl, sbl_pec
from core.solvers.pctsp.problem import Pctsp
from core.solvers.rtpp.problem import Rtpp
from core.solvers.rtpp.search.population import search
from core.solvers.stop_condition import StopCondition

PEC_SHARE = 0.25  # of the time
HORIZON = 500  # vertices; a longer path is the search's job
CHEAPEST_EDGES = 8  # of each vertex
PRIZE_ROOM = 1.5  # tours with much more prize than the quota or the first tour are seldom the cheapest


def search_cycles(problem: Pctsp, incumbent: Incumbent, stop: StopCondition, seed: int) -> None:
    """Starts from the tour of SBL-PEC."""
    pairs = disjoint_pairs(problem)
    cycle = sbl(problem, pairs)
    incumbent.offer(cycle)
    is_near = pairs.within(-incumbent.value)
    is_near[cycle] = True  # whatever the rounding
    near, cycle = problem.restricted_to(is_near), new_ids(is_near)[cycle].tolist()
    first = np.flatnonzero(is_near)[sbl_pec(near, stop.part(PEC_SHARE), horizon=HORIZON, first=cycle)]
    incumbent.offer(first.tolist())
    u, v, cost = problem.edges
    ends = np.concatenate([u, v])
    order = np.lexsort((np.tile(cost, 2), ends))
    rank = np.empty(len(order), np.int64)
    rank[order] = np.arange(len(order)) - np.searchsorted(ends[order], ends[order])
    is_cheap = rank.reshape(2, -1).min(axis=0) < CHEAPEST_EDGES
    search_edges(
        problem,
        is_cheap & is_near[u] & is_near[v],
        incumbent.tour or first.tolist(),
        incumbent.offer,
        stop,
        seed,
    )


def search_edges(
    problem: Pctsp,
    keep: Flags,
    first: Sequence[int],
    offer: Callable[[list[int]], None],
    stop: StopCondition,
    seed: int,
) -> None:
    """Search among the kept edges and those of the cycle `first`, which may be empty."""
    size, cycle = problem.vertex_count, np.array(first, np.int64)
    steps, (u, v, _) = cycle[:-1] * size + cycle[1:], problem.edges
    sparse = dataclasses.replace(
        problem, edges=problem.edges.where(keep | np.isin(u * size + v, steps) | np.isin(v * size + u, steps))
    )
    walks = _as_rtpp(sparse, PRIZE_ROOM * max(problem.quota, problem.prize[cycle[1:]].sum()))
    known = matches(steps, walks.tail * size + walks.head)[1].tolist()
    search(
        walks,
        stop,
        seed=seed,
        initial=[known],
        progress=lambda found: offer([problem.root, *walks.head[list(found.tour)].tolist()]),
    )


def _as_rtpp(problem: Pctsp, most_prize: float) -> Rtpp:
    """An arc carries half the prize of each of its ends, so that both directions look alike."""
    tail, head, cost = problem.edges.joined(problem.edges.reversed())
    edge_count = len(problem.edges.source)
    arrive, leave = matches(head, tail)
    onward = head[leave] != tail[arrive]
    return Rtpp(
        tail=tail,
        head=head,
        cost=(problem.prize[tail] + problem.prize[head]) / 2,
        profit=-cost,
        street=np.tile(np.arange(edge_count), 2),
        start=problem.root,
        end=problem.root,
        min_cost=problem.quota,
        max_cost=max(most_prize, problem.quota),
        repeat_penalty=np.zeros(edge_count),
        pairs=problem.edges.where(np.zeros(edge_count, bool)),
        turns=Links(arrive, leave, np.zeros(len(arrive))).where(onward),
        revisit_penalty=np.full(problem.vertex_count, cost.sum() + 1),
    )
