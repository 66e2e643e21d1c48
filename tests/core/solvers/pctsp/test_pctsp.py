from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from core.solvers.arrays import Links
from core.solvers.pctsp import subproblem, tightened
from core.solvers.pctsp.branch_cut import cover_costs
from core.solvers.pctsp.disjoint_pairs import disjoint_pairs
from core.solvers.pctsp.problem import Pctsp, evaluate
from core.solvers.pctsp.solve import EXACT_METHODS, HEURISTICS, biconnected_with_root, solve
from core.solvers.result import InvalidTourError
from core.solvers.stop_condition import StopCondition


def random_pctsp(seed, most=11):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(4, most))
    extra = rng.integers(count, size=(int(count * rng.uniform(0.2, 1.6)), 2))
    ends = np.vstack([list(pairwise(rng.permutation(count)))[seed % 2 :], extra])
    edges = np.column_stack([ends, rng.integers(0, 12, len(ends)) * (1.013 if seed % 3 == 0 else 1)])
    prizes = rng.integers(0, 6, count)
    return Pctsp.from_edges(
        prizes, edges, root=int(rng.integers(count)), quota=int(prizes.sum() * rng.uniform(0, 0.9))
    )


def graph_of(problem):
    graph = nx.empty_graph(problem.vertex_count)
    graph.add_weighted_edges_from(zip(*(part.tolist() for part in problem.edges), strict=True))
    return graph


def best_cost(problem):
    graph = graph_of(problem)
    cycles = (
        c for c in nx.simple_cycles(graph) if problem.root in c and problem.prize[c].sum() >= problem.quota
    )
    return min((nx.path_weight(graph, [*cycle, cycle[0]], "weight") for cycle in cycles), default=None)


def cheapest_pair_by_flow(problem, goal):
    flows = nx.DiGraph()
    flows.add_edges_from((((v, "in"), (v, "out")) for v in range(problem.vertex_count)), capacity=1, weight=0)
    for u, v, cost in zip(*problem.edges.joined(problem.edges.reversed()), strict=True):
        flows.add_edge((u, "out"), (v, "in"), capacity=1, weight=round(1000 * cost))
    flows.nodes[problem.root, "out"]["demand"], flows.nodes[goal, "in"]["demand"] = -2, 2
    try:
        return nx.min_cost_flow_cost(flows) / 1000
    except nx.NetworkXUnfeasible:
        return np.inf


def test_disjoint_pairs_equal_minimum_cost_flows():
    for seed in range(30):
        problem = random_pctsp(seed, most=30)
        pairs, graph = disjoint_pairs(problem), graph_of(problem)
        for vertex in set(graph) - {problem.root}:
            assert pairs.cost[vertex] == pytest.approx(cheapest_pair_by_flow(problem, vertex)), seed
            if np.isfinite(pairs.cost[vertex]):
                cycle = pairs.cycle(vertex)
                assert vertex in cycle
                assert len(set(cycle)) == len(cycle) - 1 >= 3
                assert nx.path_weight(graph, cycle, "weight") == pytest.approx(pairs.cost[vertex])
                assert pairs.prizes(np.array([vertex]), problem.prize)[0] == problem.prize[cycle[1:]].sum()


def test_preprocessing_keeps_the_roots_biconnected_components():
    for seed in range(100):
        problem = random_pctsp(seed, most=30)
        blocks = [b for b in nx.biconnected_components(graph_of(problem)) if problem.root in b and len(b) > 2]
        assert set(biconnected_with_root(problem)[1]) == {problem.root}.union(*blocks)


def test_dpcc_never_fixes_fewer_vertices_than_spcc():
    more = 0
    for seed in range(100):
        pairs = disjoint_pairs(random_pctsp(seed, most=30))
        for incumbent in (5, 15, 30):
            by_path, by_pair = (cover_costs(pairs, cover) > incumbent for cover in ("spcc", "dpcc"))
            assert (by_pair >= by_path).all()
            more += by_pair.sum() > by_path.sum()
    assert more > 100


@pytest.mark.parametrize("method", [*EXACT_METHODS, "exact without a warm start"])
def test_exact_methods_equal_enumeration(method, monkeypatch):
    if method not in EXACT_METHODS:
        monkeypatch.setattr(tightened, "search_cycles", lambda *_: None)
        monkeypatch.setattr(subproblem, "search_edges", lambda *_: None)
    infeasible = 0
    for seed in range(80):
        problem, seen = random_pctsp(seed), []
        result, best = (
            solve(problem, method.split()[0], StopCondition(seconds=30), progress=seen.append),
            best_cost(problem),
        )
        infeasible += best is None
        assert result.status == ("infeasible" if best is None else "optimal"), seed
        if best is not None:
            assert result.objective == pytest.approx(best), seed
            assert all(step.bound is None or step.bound <= best + 1e-6 for step in seen), seed
    assert 5 < infeasible < 60


def test_exact_improves_on_a_poor_first_tour(monkeypatch):
    monkeypatch.setattr(
        tightened,
        "search_cycles",
        lambda problem, incumbent, *_: incumbent.offer(solve(problem, "sbl", StopCondition()).tour),
    )
    for seed in range(80):
        problem = random_pctsp(seed, most=14)
        assert solve(problem, "exact", StopCondition(seconds=30)).objective == pytest.approx(
            best_cost(problem)
        ), seed


def test_every_heuristic_tour_is_valid_and_each_stage_adds_to_the_last():
    wins = dict.fromkeys(("sbl-pec", "search"), 0)
    for seed in range(100):
        problem = random_pctsp(seed, most=40)
        graph, costs = graph_of(problem), {}
        for method in HEURISTICS:
            result = solve(problem, method, StopCondition(moves=3000))
            assert result.status != "optimal"
            costs[method] = result.objective if result.tour else np.inf
            if tour := result.tour:
                assert tour[0] == tour[-1] == problem.root
                assert len(set(tour)) == len(tour) - 1 >= 3
                assert problem.prize[list(tour[1:])].sum() >= problem.quota
                assert nx.path_weight(graph, tour, "weight") == pytest.approx(result.objective)
        for better, worse in (("sbl-pec", "sbl"), ("search", "sbl-pec")):
            assert costs[better] <= costs[worse]
            wins[better] += costs[better] < costs[worse]
    assert min(wins.values()) > 10


def test_extension_adds_paths_where_the_baseline_can_add_only_vertices():
    edges = [
        (0, 1, 1),
        (1, 2, 1),
        (2, 0, 1),
        (1, 3, 1),
        (3, 4, 1),
        (4, 2, 1),
        (2, 5, 1),
        (5, 6, 1),
        (6, 0, 1),
    ]
    problem = Pctsp.from_edges([1] * 7, edges, root=0, quota=7)
    assert [solve(problem, m, StopCondition()).objective for m in ("sbl", "bfs-ec", "sbl-pec")] == [
        None,
        None,
        7,
    ]


def test_edge_splitting_makes_length_the_prize_and_keeps_parallel_streets():
    streets = Links(np.array([0, 0, 0, 1]), np.array([1, 1, 1, 1]), np.array([1.0, 2.0, 9.0, 0.0]))
    problem = Pctsp.from_streets(streets, np.array([100.0, 100.0, 300.0, 999.0]), 2, root=0, quota=350)
    assert solve(problem, "exact", StopCondition()).objective == 10


@pytest.mark.parametrize(
    ("tour", "fault"),
    [
        ([0, 1, 0], "three"),
        ([1, 2, 0, 1], "root"),
        ([0, 1, 2, 1, 0], "twice"),
        ([0, 1, 3, 0], "no edge"),
        ([0, 1, 2, 0], "quota"),
    ],
)
def test_the_evaluator_refuses_invalid_tours(tour, fault):
    problem = Pctsp.from_edges(
        [1] * 4, [(0, 1, 1), (1, 2, 1), (2, 0, 1), (2, 3, 1), (3, 0, 1)], root=0, quota=4
    )
    with pytest.raises(InvalidTourError, match=fault):
        evaluate(problem, tour)
