import dataclasses
import math

import numpy as np
import pytest

from core.solvers.orienteering.compulsory import least_time
from core.solvers.orienteering.evaluate import evaluate
from core.solvers.orienteering.problem import Collection, Orienteering
from core.solvers.orienteering.stays import best_stays
from core.solvers.result import InvalidTourError
from tests.core.solvers.orienteering.reference import best_profit, quickest_by_set, random_problem

EACH_KIND = Orienteering.of(
    np.ones((5, 5)),
    [1, 10, 100, 1000, 10_000],
    20,
    collection=[0, *Collection],
    rate=0.5,
    min_stay=2,
    max_stay=6,
    compulsory=[1],
)


def test_each_kind_has_its_formula():
    expected = 1 + 10 + 100 * 0.75 + 1000 * (1 - math.exp(-1.5)) + 10_000 * (math.exp(0.5) - 1) / (math.e - 1)
    assert evaluate(EACH_KIND, [0, 1, 2, 3, 4, 0], [0, 2, 4, 3, 3, 0]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("tour", "stays", "fault"),
    [
        ([1, 0], [2, 0], "from the start"),
        ([0, 1, 7, 0], [0, 2, 2, 0], "does not exist"),
        ([0, 1, 1, 0], [0, 2, 2, 0], "twice"),
        ([0, 1, 0, 0], [0, 2, 0, 0], "twice"),
        ([0, 2, 0], [0, 2, 0], "compulsory"),
        ([0, 1, 0], [0, 2], "needs a stay"),
        ([0, 1, 0], [0, 1.9, 0], "too short"),
        ([0, 1, 3, 0], [0, 2, 6.1, 0], "too long"),
        ([0, 1, 2, 0], [0, 2, 3, 0], "whole number of passes"),
        ([0, 1, 3, 4, 0], [0, 4.1, 6, 6, 0], "budget"),
    ],
)
def test_the_evaluator_names_the_broken_rule(tour, stays, fault):
    with pytest.raises(InvalidTourError, match=fault):
        evaluate(EACH_KIND, tour, stays)


@pytest.mark.parametrize(
    "change",
    [
        {"times": -np.ones((5, 5))},
        {"times": np.ones((5, 4))},
        {"budget": math.nan},
        {"end": 5},
        {"rate": np.full(5, 1.5)},
        {"max_stay": np.full(5, np.inf)},
        {"collection": np.full(5, 4)},
    ],
)
def test_bad_data_is_refused(change):
    with pytest.raises(ValueError, match=r"must|need|most|unknown"):
        dataclasses.replace(EACH_KIND, **change)


@pytest.mark.parametrize("kinds", [*([kind] for kind in Collection), list(Collection)], ids=str)
def test_the_stays_for_a_fixed_order_equal_enumeration(kinds):
    for seed in range(0, 80, 2):
        problem = dataclasses.replace(random_problem(seed, kinds, count=7), times=np.zeros((7, 7)))
        problem = dataclasses.replace(problem, budget=problem.budget / 1.7)
        stops = np.flatnonzero(problem.is_inner).tolist()
        tour, best = [problem.start, *stops, problem.end], best_profit(problem, stops, problem.budget)
        found = best_stays(problem, tour)
        if best < 0:
            assert found is None
            continue
        assert found.is_proved
        assert found.profit == evaluate(problem, tour, found.stays)
        assert found.profit == pytest.approx(best + problem.profit[problem.start], rel=1e-5)


def test_the_time_for_the_stays_may_be_given():
    assert best_stays(EACH_KIND, [0, 1, 3, 0]).stays == (0, 2, 6, 0)
    assert best_stays(EACH_KIND, [0, 1, 3, 0], 5).stays == pytest.approx((0, 2, 3, 0))
    assert best_stays(EACH_KIND, [0, 1, 3, 0], 3.9) is None
    assert best_stays(EACH_KIND, [0, 0]) == ((0, 0), 1, True)


def test_the_least_time_is_proved_only_where_no_other_vertex_is_a_short_cut():
    proofs = set()
    for seed in range(40):
        problem = random_problem(seed, [Collection.FIXED])
        problem = dataclasses.replace(problem, is_compulsory=np.arange(problem.vertex_count) < seed % 6)
        needed = frozenset(np.flatnonzero(problem.is_compulsory & problem.is_inner).tolist())
        times = {
            stops: travel + problem.min_stay[list(stops)].sum()
            for stops, travel in quickest_by_set(problem).items()
            if needed <= stops
        }
        found = least_time(problem)
        assert set(found.tour[1:-1]) == needed
        assert found.time == pytest.approx(times[needed])
        assert found.bound <= min(times.values()) + 1e-9
        proofs.add(found.is_proved)
    assert proofs == {True, False}


def test_the_least_time_of_many_stops_is_searched_for():
    places = np.random.default_rng(0).permutation(25)
    problem = Orienteering.of(abs(places[:, None] - places), np.ones(25), 0, min_stay=2, compulsory=range(25))
    found = least_time(problem)
    assert (found.time, found.is_proved) == (2 * 24 + 2 * 24, False)
