import dataclasses
import itertools
import math
import os
import threading

import numpy as np
import pytest

from core.solvers.rtpp.problem import Rtpp
from core.solvers.rtpp.search import archive, population
from core.solvers.rtpp.search.backbone import reaches
from core.solvers.rtpp.search.graph import search_graph
from core.solvers.rtpp.search.population import search
from core.solvers.stop_condition import StopCondition
from tests.core.solvers.small_problems import (
    best_value,
    random_rtpp,
    random_streets,
    random_streets_with_sweep,
)


@pytest.fixture(scope="module")
def town():
    rng, side = np.random.default_rng(1), 14
    arcs, penalties = [], []
    for node in range(side * side):
        for other in [node + 1] * (node % side < side - 1) + [node + side] * (node < side * (side - 1)):
            cost = rng.uniform(50, 150)
            a, profit = len(arcs), cost * rng.uniform(-0.3, 1)
            arcs += [(node, other, cost, profit), (other, node, cost, profit)]
            penalties += [(a, a, 3 * cost), (a + 1, a + 1, 3 * cost), (a, a + 1, 3 * cost)]
    return Rtpp.from_arcs(arcs, penalties, start=105, end=105, min_cost=3600, max_cost=4000)


@pytest.mark.parametrize("make", [random_rtpp, random_streets, random_streets_with_sweep])
def test_finds_the_optimum_of_small_problems_and_claims_no_proof(make, monkeypatch):
    solved = 0
    for seed in range(70):
        monkeypatch.setattr(population, "LARGE_ARCS", 0 if seed % 5 == 0 else math.inf)
        problem = make(seed)
        result, best = search(problem, StopCondition(moves=12_000), seed=seed), best_value(problem)
        assert result.objective == best, seed
        assert result.status == "feasible" if best is not None else result.status in ("infeasible", "unknown")
        solved += best is not None
    assert 25 < solved < 100


@pytest.mark.parametrize(("large", "admits"), [(0, None), (math.inf, lambda tour: sum(tour) % 3 == 0)])
def test_a_seed_and_a_number_of_moves_repeat_exactly_on_any_number_of_cores(town, monkeypatch, large, admits):
    monkeypatch.setattr(population, "LARGE_ARCS", large)
    town = dataclasses.replace(town, required=np.array([150, 600]))
    results = []
    for cores, seed in ((1, 5), (4, 5), (4, 5), (4, 6)):
        monkeypatch.setattr(os, "cpu_count", lambda cores=cores: cores)
        results.append(search(town, StopCondition(moves=22_000), seed=seed, count=3, admits=admits))
    assert results[0] == results[1] == results[2] != results[3]


def test_a_dead_end_has_no_more_reach_than_its_length():
    ring = [(node, (node + 1) % 20) for node in range(20)]
    arcs = [(*ends, 100, 50) for pair in [*ring, (5, 20)] for ends in (pair, pair[::-1])]
    graph = search_graph(Rtpp.from_arcs(arcs, [], start=0, end=0, min_cost=0, max_cost=2000))
    trees = [reaches(graph, seed, backward=seed % 2, from_depot=seed < 2) for seed in range(30)]
    longest = np.max(trees, axis=0).reshape(-1, 2).max(axis=1)
    assert longest[-1] <= 200 < 400 <= longest[:-1].min()


def test_a_search_that_may_settle_ends_by_itself_with_what_a_longer_one_finds(town):
    stop = StopCondition(seconds=60, settles=True)
    longer = search(town, StopCondition(moves=2 * population.AGREED_MOVES))
    assert search(town, stop).objective >= 0.995 * longer.objective
    assert not stop.is_due()


def test_a_share_of_an_odd_number_of_moves_ends(town):
    stop = StopCondition(seconds=60, moves=99 / 2)
    assert search(town, stop) == search(town, StopCondition(moves=50))
    assert not stop.is_due()


@pytest.mark.parametrize("seed", range(6))
def test_reports_only_real_improvements_and_keeps_the_best(town, monkeypatch, seed):
    monkeypatch.setattr(archive, "REPORTING_SHARE", math.inf)  # every one, however busy the computer is
    reports = []
    result = search(town, StopCondition(moves=150_000), seed=seed, progress=reports.append)
    values = [report.objective for report in reports]
    assert len(values) > 1
    assert all(later > earlier + 1e-6 for earlier, later in itertools.pairwise(values))
    assert result.objective == values[-1]


def test_an_event_ends_a_search_that_has_no_other_limit(town):
    event, reports = threading.Event(), []

    def progress(result):
        reports.append(result)
        event.set()

    assert search(town, StopCondition(event=event), progress=progress) == reports[-1]


def test_alternatives_share_at_most_half_with_each_better_tour(town):
    solutions = search(town, StopCondition(moves=40_000), count=3).solutions
    assert len(solutions) == 3
    assert [s.objective for s in solutions] == sorted((s.objective for s in solutions), reverse=True)
    for better, worse in ((0, 1), (0, 2), (1, 2)):
        streets = {arc // 2 for arc in solutions[better].tour}
        tour = list(solutions[worse].tour)
        assert sum(town.cost[arc] for arc in tour if arc // 2 in streets) <= town.cost[tour].sum() / 2


def test_reports_the_nearest_cost_when_the_interval_is_out_of_reach():
    ring = Rtpp.from_arcs([(0, 1, 4, 1), (1, 0, 6, 1)], [], start=0, end=0, min_cost=50, max_cost=60)
    result = search(ring, StopCondition(moves=2000))
    assert (result.status, result.tour, result.nearest_cost) == ("unknown", (), 20)


def test_a_search_settles_near_a_best_tour_that_is_refused(town):
    best = search(town, StopCondition(moves=20_000))
    barred = {arc // 2 for arc in best.tour[10:14]}
    is_open = ~np.isin(np.arange(town.arc_count) // 2, list(barred))
    reference = search(town.restricted_to(is_open), StopCondition(moves=20_000))
    verdicts = []

    def admits(tour):
        verdicts.append(is_open[list(tour)].all())
        return verdicts[-1]

    stop = StopCondition(seconds=60, settles=True)
    result = search(town, stop, admits=admits)
    assert not stop.is_due()
    assert not all(verdicts)
    assert is_open[list(result.tour)].all()
    assert result.objective >= 0.99 * reference.objective
