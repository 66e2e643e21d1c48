import numpy as np
import pytest

from core.solvers.result import InvalidTourError
from core.solvers.rtpp.cheapest import cheapest_tour
from core.solvers.rtpp.contract import reduce
from core.solvers.rtpp.evaluate import evaluate
from core.solvers.rtpp.preprocess import usable_arcs
from core.solvers.rtpp.problem import Rtpp
from tests.core.solvers.small_problems import all_tours, random_rtpp, random_streets, without_least_cost

ARCS = [(0, 1, 2, 10), (1, 0, 3, 20), (1, 1, 1, -1)]


@pytest.fixture
def problem():
    return Rtpp.from_arcs(
        ARCS, [(0, 1, 4), (1, 0, 1), (0, 0, 7), (2, 2, -2)], start=0, end=0, min_cost=5, max_cost=11
    )


@pytest.mark.parametrize(
    ("tour", "value"), [([0, 1], 25), ([0, 1, 0, 1], 48), ([0, 2, 1], 24), ([0, 2, 2, 1], 25)]
)
def test_a_pair_is_paid_once_and_an_arc_on_its_second_use(problem, tour, value):
    assert evaluate(problem, tour) == value


@pytest.mark.parametrize(
    ("tour", "fault"),
    [
        ([], "start to the end"),
        ([0], "start to the end"),
        ([0, 2, 2, 2, 1], "twice"),
        ([0, 1, 1], "join"),
        ([0, 2, 2, 1, 0, 1], "interval"),
    ],
)
def test_the_evaluator_refuses_invalid_tours(problem, tour, fault):
    with pytest.raises(InvalidTourError, match=fault):
        evaluate(problem, tour)


@pytest.mark.parametrize(
    ("arcs", "most", "fault"),
    [([(0, 0, -1, 0)], 5, "at least 0"), ([(-1, 0, 1, 0)], 5, "node"), (ARCS, 0, "min_cost")],
)
def test_bad_data_is_refused(arcs, most, fault):
    with pytest.raises(ValueError, match=fault):
        Rtpp.from_arcs(arcs, [], start=0, end=0, min_cost=1, max_cost=most)


@pytest.mark.parametrize("make", [random_rtpp, random_streets])
def test_preprocessing_keeps_exactly_the_arcs_that_some_short_enough_tour_uses(make):
    for seed in range(60):
        problem = without_least_cost(make(seed))
        tours = list(all_tours(problem))
        assert set(np.flatnonzero(usable_arcs(problem))) == {arc for tour in tours for arc in tour}, seed
        if tours:
            assert problem.cost[cheapest_tour(problem)].sum() == min(
                problem.cost[list(t)].sum() for t in tours
            )


@pytest.mark.parametrize("make", [random_rtpp, random_streets])
def test_contraction_changes_no_tour_and_no_value(make):
    joined = 0
    for seed in range(80):
        problem = make(seed)
        reduced = reduce(problem)
        joined += len(reduced.members) - reduced.problem.arc_count
        small = {reduced.expand(tour): evaluate(reduced.problem, tour) for tour in all_tours(reduced.problem)}
        assert all(evaluate(problem, tour) == pytest.approx(value) for tour, value in small.items()), seed
        assert {tuple(sorted(t)) for t in small} == {tuple(sorted(t)) for t in all_tours(problem)}, seed
    assert joined > 5
