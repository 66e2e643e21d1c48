import dataclasses
import functools
import os
import threading
from collections import Counter

import numpy as np
import pytest

from core.solvers.arrays import Links, matches
from core.solvers.rtpp.evaluate import evaluate
from core.solvers.rtpp.exact import subproblem, tightened
from core.solvers.rtpp.exact.prune import pruned
from core.solvers.rtpp.exact.shrink import without_spurs
from core.solvers.rtpp.exact.street_model import StreetModel
from core.solvers.rtpp.preprocess import distances
from core.solvers.rtpp.problem import Rtpp
from core.solvers.rtpp.solve import EXACT_METHODS, solve
from core.solvers.stop_condition import StopCondition
from tests.core.solvers.small_problems import (
    all_tours,
    best_value,
    random_rtpp,
    random_streets,
    random_streets_with_sweep,
    random_two_way,
)

SEEDS = 45 * int(os.environ.get("LOOPWRIGHT_SEEDS", "1"))


@pytest.fixture(autouse=True)
def _no_warm_start(monkeypatch):
    """On problems this small the search finds the optimum, and would hide a model that cannot."""
    monkeypatch.setattr(tightened, "search", lambda *_, **__: None)


@functools.cache
def enumerated(make, seed):
    return make(seed), best_value(make(seed))


def check(problem, method, best, **options):
    seen = []
    result = solve(problem, method, StopCondition(seconds=30), progress=seen.append, **options)
    if best is None:
        assert (result.status, result.tour) == ("infeasible", ())
        return
    assert result.status == "optimal"
    assert result.objective == result.bound == pytest.approx(best)
    assert evaluate(problem, result.tour) == pytest.approx(best)
    assert all(step.bound is None or step.bound >= best - 1e-6 for step in seen)


@pytest.mark.parametrize("method", EXACT_METHODS)
@pytest.mark.parametrize("make", [random_rtpp, random_two_way])
def test_equals_enumeration(make, method):
    cases = [enumerated(make, seed) for seed in range(SEEDS)]
    assert 3 < sum(best is None for _, best in cases) < SEEDS - 12
    for problem, best in cases:
        check(problem, method, best)


@pytest.mark.parametrize("make", [random_rtpp, random_two_way, random_streets, random_streets_with_sweep])
def test_exact_goes_on_from_a_known_tour_and_prunes_no_better_one(make, monkeypatch):
    """From the second best, which leaves the least allowance. Some go through the tree, small as they are."""
    for seed in range(SEEDS):
        monkeypatch.setattr(subproblem, "FEW_VARIABLES", np.inf if seed % 3 else 0)
        problem = make(seed)
        if seed % 2:
            problem = dataclasses.replace(problem, profit=problem.profit * 1.0137)
        by_value = {evaluate(problem, tour): tour for tour in all_tours(problem)}
        for value in sorted(by_value)[-2:][: 1 if seed % 5 else 2]:
            check(problem, "exact", max(by_value), known=by_value[value])


def test_exact_equals_enumeration_with_turns_streets_and_revisits():
    for seed in range(SEEDS):
        problem, best = enumerated(random_streets, seed)
        check(problem, "exact", best)


def street_grid(seed):
    """Too large to enumerate, with a relaxation that mixes long and short loops."""
    rng, side = np.random.default_rng(seed), 5
    xy = np.array([divmod(node, side) for node in range(side**2)]) + rng.normal(0, 0.15, (side**2, 2))
    ends = np.array(
        [(n, m) for n in range(side**2) for m in (n + 1, n + side) if m < side**2 and (m % side or m - n > 1)]
    )
    tail, head = np.concatenate([ends, ends[:, ::-1]]).T
    street, cost = np.tile(np.arange(len(ends)), 2), 100 * np.hypot(*(xy[tail] - xy[head]).T)
    arrive, leave = matches(head, tail)
    return Rtpp(
        tail=tail.copy(),
        head=head.copy(),
        cost=cost,
        profit=cost * rng.random(len(ends))[street],
        street=street,
        start=6,
        end=6 + seed % 3 // 2,
        min_cost=950,
        max_cost=1050,
        repeat_penalty=3 * cost[: len(ends)],
        pairs=Links(np.arange(10), np.arange(10) + 2, np.full(10, 40.0)),
        turns=Links(arrive, leave, rng.uniform(0, 20, len(arrive))).where(street[arrive] != street[leave]),
        revisit_penalty=np.full(side**2, 60.0),
        sweep=30 * (xy[tail, 0] * xy[head, 1] - xy[head, 0] * xy[tail, 1]),
        sweep_cap=300,
    )


def walks(problem):
    """Every walk within the greatest cost that repeats no street, and so every good tour of a grid."""
    onward = [problem.turns.target[problem.turns.source == arc].tolist() for arc in range(problem.arc_count)]
    cost, street, home = problem.cost.tolist(), problem.street.tolist(), distances(problem).homeward.tolist()

    def extended(walk, spent, arcs):
        for arc in arcs:
            if spent + home[arc] <= problem.max_cost and all(street[arc] != street[each] for each in walk):
                if problem.head[arc] == problem.end and spent + cost[arc] >= problem.min_cost:
                    yield (*walk, arc)
                yield from extended((*walk, arc), spent + cost[arc], onward[arc])

    return extended((), 0, np.flatnonzero(problem.tail == problem.start).tolist())


def test_targets_and_regions_lose_no_tour(monkeypatch):
    monkeypatch.setattr(tightened, "SMALL_ARCS", 0)
    monkeypatch.setattr(subproblem, "FEW_VARIABLES", 0)
    divide, depths = subproblem.Subproblem._divided, []
    monkeypatch.setattr(
        subproblem.Subproblem,
        "_divided",
        lambda part, *rest: depths.append(len(part.entered)) or divide(part, *rest),
    )
    for seed in range(SEEDS // 15):
        problem = street_grid(seed)
        by_value = {round(evaluate(problem, tour), 6): tour for tour in walks(problem)}
        check(problem, "exact", max(by_value), known=by_value[sorted(by_value)[-4]], unit=300)
    assert max(depths) >= 2


def test_pruning_keeps_every_tour_that_enters_the_regions_within_the_allowance():
    removed = 0
    for seed in range(SEEDS // 5):
        problem, rng = street_grid(seed), np.random.default_rng(seed)
        model, tours = StreetModel(problem), list(walks(problem))
        tour = np.array(tours[rng.integers(len(tours))])
        nodes = rng.permutation(np.setdiff1d(problem.head[tour], problem.start))[: seed % 5]
        loss, x = rng.random(len(model.program.most)), model.x
        loss[x.street_ids] = 0
        steps = zip([problem.arc_count, *tour], [*tour, problem.arc_count], strict=True)
        turns = [x.turn_ids[(x.turns.source == a) & (x.turns.target == b)][0] for a, b in steps]
        needed = [*turns, *x.extra_ids[tour], *x.street_ids[problem.street[tour]]]
        regions = [np.arange(problem.node_count) == node for node in nodes]
        most, without = (
            pruned(model, model.program.most, loss, loss[needed].sum(), each) for each in (regions, ())
        )
        assert most[needed].all()
        removed += np.count_nonzero(without) - np.count_nonzero(most)
    assert removed > SEEDS


def keeps_to(problem, tour, setting):
    steps = [(problem.tail[arc], problem.head[arc]) for arc in tour]
    if setting == "ctpp":
        return len(set(tour)) == len(tour) and not any(u != v and (v, u) in steps for u, v in steps)
    nodes = [v for _, v in steps] + [problem.start] * (problem.start != problem.end)
    return max(Counter(nodes).values()) == 1


@pytest.mark.parametrize("method", EXACT_METHODS)
@pytest.mark.parametrize("setting", ["aop", "ctpp"])
def test_the_aop_and_ctpp_settings_equal_enumeration(setting, method):
    for seed in range(SEEDS // 2):
        problem = (random_rtpp, random_two_way)[seed % 2](seed)
        values = [evaluate(problem, tour) for tour in all_tours(problem) if keeps_to(problem, tour, setting)]
        check(problem, method, max(values, default=None), setting=setting)


@pytest.mark.parametrize("method", EXACT_METHODS)
def test_a_free_cycle_counts_only_if_the_tour_reaches_it(method):
    arcs = [
        (0, 0, 5000, 1),
        (0, 1, 2000, -500),
        (1, 0, 3000, -500),
        (1, 2, 0, 100),
        (2, 1, 0, 100),
        (2, 2, 0, 50),
    ]
    check(Rtpp.from_arcs(arcs, [], start=0, end=0, min_cost=1, max_cost=5000), method, 1)


@pytest.mark.parametrize("method", EXACT_METHODS)
def test_a_cost_without_limits(method):
    arcs = [(0, 1, 2, 3), (1, 0, 1, -1), (1, 1, 4, 5)]
    check(Rtpp.from_arcs(arcs, [(2, 2, 7)], start=0, end=0, min_cost=-np.inf, max_cost=np.inf), method, 9)


def test_a_load_without_a_limit():
    problem = street_grid(0)
    problem = dataclasses.replace(problem, min_cost=0, max_cost=500, load=problem.cost)
    check(problem, "exact", max(evaluate(problem, tour) for tour in walks(problem)))


def test_dropping_spurs_never_loses_value():
    shrunk = 0
    for seed in range(SEEDS):
        problem = random_two_way(seed)
        relaxed = without_spurs(problem).problem
        assert best_value(relaxed) == best_value(dataclasses.replace(problem, min_cost=0))
        shrunk += relaxed.arc_count < problem.arc_count
    assert shrunk > SEEDS / 2


@pytest.fixture(scope="module")
def solved_grid():
    rng, side = np.random.default_rng(3), 7
    ends = [(n, n + step) for n in range(side**2) for step in (1, side) if n + step < side**2]
    arcs = [
        (*pair[::way], cost, int(cost * rate))
        for pair, cost, rate in zip(ends, rng.integers(50, 150, 99), rng.random(99), strict=False)
        for way in (1, -1)
    ]
    penalties = [
        (a, a ^ other, 3 * arcs[a][2]) for a in range(len(arcs)) for other in (0, 1) if not other & a
    ]
    problem = Rtpp.from_arcs(arcs, penalties, start=0, end=0, min_cost=1700, max_cost=1800)
    return problem, solve(problem, "exact", StopCondition(seconds=60))


@pytest.mark.parametrize("method", EXACT_METHODS)
def test_a_stopped_solver_claims_no_more_than_it_has_proved(solved_grid, method):
    problem, best = solved_grid
    poor = solve(
        dataclasses.replace(problem, profit=-problem.profit), "search", StopCondition(moves=500)
    ).tour
    event = threading.Event()

    def stop_at_first_bound(result):
        if result.bound is not None and result.bound < 1.3 * best.objective:
            event.set()

    result = solve(
        problem, method, StopCondition(seconds=60, event=event), progress=stop_at_first_bound, known=poor
    )
    assert (best.status, result.status) == ("optimal", "feasible")
    assert result.objective <= best.objective <= result.bound


def test_a_load_and_required_streets_bind_the_search_and_the_exact_model():
    bound = missed = 0
    for seed in range(SEEDS):
        free, rng = random_streets(seed), np.random.default_rng(seed)
        load, required = rng.integers(0, 5, free.arc_count).astype(float), rng.choice(free.street, seed % 3)
        problem = dataclasses.replace(free, load=load, max_load=float(rng.integers(6, 16)), required=required)
        fitting = [
            t
            for t in all_tours(free)
            if load[list(t)].sum() <= problem.max_load and {*required} <= {*free.street[list(t)]}
        ]
        best = max((evaluate(free, tour) for tour in fitting), default=None)
        check(problem, "exact", best)
        missed += solve(problem, "search", StopCondition(moves=8000)).objective != best
        bound += best not in (None, enumerated(random_streets, seed)[1])
    assert bound > 5
    assert missed <= 2
