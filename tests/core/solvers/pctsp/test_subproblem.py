"""The parts of `exact` on sparse graphs, against a list of all cycles."""

import dataclasses
import functools

import networkx as nx
import numpy as np
import pytest

from core.solvers.incumbent import Incumbent
from core.solvers.mip.program import joined
from core.solvers.mip.relaxation import relax
from core.solvers.pctsp import frontier, subproblem, tightened
from core.solvers.pctsp.chain_model import ChainModel
from core.solvers.pctsp.chains import Chains
from core.solvers.pctsp.frontier import TooWideError, cheapest_cycle
from core.solvers.pctsp.problem import Pctsp, evaluate
from core.solvers.pctsp.solve import solve
from core.solvers.stop_condition import StopCondition


@functools.cache
def streets(seed):
    """A grid with streets missing and doubled, whose costs follow their lengths. Also all its tours."""
    rng = np.random.default_rng(seed)
    ends = np.array(nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 4)).edges)
    ends = np.vstack([ends[rng.random(len(ends)) < 0.9], ends[rng.integers(len(ends), size=2)]])
    length = rng.integers(0, 9, len(ends)) * (1.017 if seed % 3 else 1)
    cost, middle = length * rng.integers(2, 5, len(ends)), 16 + np.arange(len(ends))
    edges = np.vstack([np.c_[ends[:, 0], middle, cost], np.c_[ends[:, 1], middle, 0 * cost], [5, 10, 7]])
    prizes = np.concatenate([rng.integers(0, 2, 16), length])
    problem = Pctsp.from_edges(prizes, edges, root=int(rng.integers(16)), quota=rng.uniform(25, 70))
    graph = nx.Graph()
    graph.add_weighted_edges_from(zip(*(column.tolist() for column in problem.edges), strict=True))
    cycles = (c for c in nx.simple_cycles(graph) if problem.root in c and prizes[c].sum() >= problem.quota)
    tours = [(nx.path_weight(graph, [*c, c[0]], "weight"), c) for c in cycles]
    return problem, sorted(tours)


def contracted(problem, most_cost=np.inf):
    return Chains.of(problem).reduced(np.ones(len(problem.edges.source), bool), most_cost)


def solvable(count):
    return [(problem, tours) for problem, tours in map(streets, range(count)) if tours]


def test_a_cost_that_rounding_lets_only_some_of_a_cycle_meet_leaves_no_loose_ends():
    rng, ring = np.random.default_rng(0), np.arange(9)
    for _ in range(20):
        edges = np.c_[ring, np.roll(ring, 1), rng.integers(1, 30, 9) / 10]
        problem = Pctsp.from_edges(np.ones(9), edges, root=0, quota=0)
        chains, _ = contracted(problem, problem.edges.penalty.sum())
        assert len(chains.edges) in (0, 9)


def test_branching_ends_even_if_the_relaxation_ignores_the_regions():
    chains, _ = contracted(solvable(3)[0][0])
    node = dataclasses.replace(subproblem.Subproblem.of(chains, 0), values=np.full(chains.part_count, 0.2))
    incumbent = Incumbent(functools.partial(evaluate, chains.problem), is_integral=False, minimises=True)
    for _ in range(6):
        node = node._divided(incumbent)[0]
    assert len(np.unique(node.regions.toarray(), axis=0)) == 6


def test_the_frontier_search_finds_the_cheapest_tour_within_a_cost():
    for problem, tours in solvable(12):
        chains, best = contracted(problem)[0], tours[0][0]
        nothing = np.zeros((0, chains.count), bool)
        for most_cost in (best, 2 * best):
            chosen = cheapest_cycle(chains, nothing, most_cost, StopCondition())
            assert evaluate(problem, chains.tour_of(chosen)) == pytest.approx(best)
        assert cheapest_cycle(chains, nothing, best - 0.001, StopCondition()) is None


def test_the_frontier_search_passes_over_no_tour_that_uses_a_wanted_chain():
    for problem, tours in solvable(10):
        chains, part = contracted(problem)
        for cost, cycle in tours[:: len(tours) // 2 + 1]:
            parts = part[len(problem.edges.source) + np.array(cycle)]
            wanted = np.eye(chains.count, dtype=bool)[parts[parts < chains.count]]
            chosen = cheapest_cycle(chains, wanted, cost, StopCondition())
            assert evaluate(problem, chains.tour_of(chosen)) <= cost + 1e-9


@pytest.mark.parametrize("limit", ["MAX_STATES", "MAX_LABELS", "MAX_STEP_LABELS", "stop"])
def test_the_frontier_search_gives_up_at_its_limits(limit, monkeypatch):
    chains, _ = contracted(solvable(3)[0][0])
    if limit != "stop":
        monkeypatch.setattr(frontier, limit, 2)
    stop = StopCondition(seconds=0 if limit == "stop" else np.inf)
    with pytest.raises(TooWideError):
        cheapest_cycle(chains, np.zeros((0, chains.count), bool), 1e6, stop)


def test_no_tour_is_cheaper_than_the_bound_and_the_loss_of_any_of_its_chains():
    losing = 0
    for problem, tours in solvable(12):
        most_cost = 1.2 * tours[0][0]
        chains, part = contracted(problem, most_cost)
        model = ChainModel(chains, most_cost)
        solved = relax(model.program.objective, model.program.most, joined(model.program.rows))
        losses = model.least_losses(solved)
        least, losing = losses - solved.relaxation.bound, losing + (losses > 1).sum()
        for cost, cycle in tours:
            if cost <= most_cost:
                parts = part[len(problem.edges.source) + np.array(cycle)]
                assert parts.min() >= 0
                assert least[parts[parts < chains.count]].max() <= cost + 1e-6
    assert losing > 10


@pytest.mark.parametrize("given_up", [0, 150])
def test_branching_equals_enumeration(given_up, monkeypatch):
    """From the second best cost, with no search, and with the frontier search on small graphs or none."""
    monkeypatch.setattr(frontier, "MAX_STATES", given_up)
    monkeypatch.setattr(subproblem, "search_edges", lambda *_: None)
    monkeypatch.setattr(tightened, "search_cycles", lambda *_: None)
    for problem, tours in solvable(4):
        seen = []
        incumbent = Incumbent(
            functools.partial(evaluate, problem), is_integral=False, minimises=True, progress=seen.append
        )
        cycle = next((cycle for cost, cycle in tours if cost > tours[0][0] + 0.001), tours[0][1])
        at = cycle.index(problem.root)
        incumbent.offer(cycle[at:] + cycle[: at + 1])
        tightened.solve_tightened(problem, incumbent, StopCondition(), 0)
        assert incumbent.result.status == "optimal"
        assert incumbent.result.objective == pytest.approx(tours[0][0])
        assert all(step.bound is None or step.bound <= tours[0][0] + 1e-6 for step in seen)


def test_a_dense_graph_gets_the_same_answer_as_from_the_papers_method(monkeypatch):
    monkeypatch.setattr(tightened, "search_cycles", lambda *_: None)
    monkeypatch.delattr(tightened, "branch_and_bound")
    rng = np.random.default_rng(0)
    edges = np.c_[*np.triu_indices(9, 1), rng.integers(1, 30, 36)]
    problem = Pctsp.from_edges(rng.integers(1, 9, 9), edges, root=3, quota=14)
    ours, papers = (solve(problem, method, StopCondition()) for method in ("exact", "nocc"))
    assert (ours.status, ours.objective) == ("optimal", papers.objective)
