import dataclasses

import numpy as np
import pytest

import core
from core.planning.describing import wording
from core.planning.network.starts import Door
from core.planning.solving.planner import report_bounds
from core.planning.solving.proof import proof_of
from core.planning.solving.shapes.catalogue import walk_from
from core.solvers.pctsp.on_streets import sbl_pec_tours
from core.solvers.result import Result
from core.solvers.rtpp.evaluate import evaluate
from core.solvers.stop_condition import StopCondition
from core.tasks.progress import Monitor
from tests.core.solvers.small_problems import all_tours


@pytest.fixture
def village(sketch):
    sketch.grid(4).area(380, 380, 620, 620, leisure="park")
    sketch.street((-100, -40), (700, -40), highway="primary")
    sketch.street((0, 220), (200, 220), (200, 400), highway="cycleway", oneway="yes")
    sketch.street((0, 220), (0, 400))
    return sketch


@pytest.mark.parametrize("request_", [{"goal": "scenic"}, {"goal": "clean-air"}, {"max_way_home_m": 750}])
def test_finds_and_proves_the_loop_that_enumeration_finds(village, request_):
    request = core.Request(start=village.position(130, 200), length_m=(1900, 2100), **request_)
    region = village.region()
    walk, steps = walk_from(Door(region, request)), []
    tours = sorted((evaluate(walk.problem, tour), tour) for tour in all_tours(walk.problem))
    best, loop = tours[-1][0] + walk.offset, walk.loop_along(tours[0][1])
    poor = dataclasses.replace(core.plan(region, request, moves=3000), loops=(loop,))
    assert poor.loops[0].score < best - 1

    proved = core.prove(region, poor, on_progress=steps.append)
    assert proved.proof == core.Proof(is_best=True, bound=proved.loops[0].score, gap=0)
    assert proved.loops[0].score == pytest.approx(best)
    assert 1900 <= proved.loops[0].length_m <= 2100
    assert steps[-1] == proved
    assert all(step.proof.bound is None or step.proof.bound >= best - 1e-6 for step in steps)


def test_bounds_alone_are_about_the_route_as_it_is(village):
    request = core.Request(start=village.position(130, 200), length_m=(1900, 2100))
    plan, proofs = core.plan(village.region(), request, moves=3000), []
    walk = walk_from(Door(village.region(), request))
    tours = sorted((evaluate(walk.problem, tour), tour) for tour in all_tours(walk.problem))
    lesser = [tour for value, tour in tours if value < tours[-1][0] - 1 and walk.admits(tour)]
    poor = dataclasses.replace(plan, loops=(walk.loop_along(lesser[-1]),))
    report_bounds(village.region(), poor, 60, Monitor.of(None, proofs.append))
    assert not any(proof.is_best for proof in proofs)
    assert proofs[-1].slack_m == pytest.approx(plan.loops[0].score - poor.loops[0].score)
    assert proofs[-1].slack_m > 1


def test_out_of_time_it_keeps_the_loop_and_an_earlier_bound(demo):
    plan = core.plan(demo, core.Request(start=core.DEMO_START, length_m=(9000, 10_000)), moves=5000)
    bound = plan.loops[0].score + 5000
    result = core.prove(
        demo,
        dataclasses.replace(plan, proof=core.Proof(is_best=False, bound=bound, gap=0.5)),
        time_limit_s=0.2,
    )
    assert result.loops[0].score >= plan.loops[0].score
    assert (result.proof.is_best, result.proof.bound, result.proof.failure) == (False, bound, None)
    assert result.proof.gap == pytest.approx(1 - result.loops[0].score / bound)
    assert result.proof.slack_m == pytest.approx(bound - result.loops[0].score)


@pytest.mark.parametrize("score", [-900, 0, 40, 1500])
def test_the_verdict_does_not_depend_on_where_the_scores_zero_lies(village, score):
    plan = village.plan((130, 200), (1900, 2100))
    plan = dataclasses.replace(plan, loops=(dataclasses.replace(plan.loops[0], score=score, length_m=2000),))
    plan = dataclasses.replace(plan, proof=proof_of(plan, Result("feasible", bound=score + 70)))
    assert wording.verdict(plan) == "Close to the best: at most 4% of its length to gain"
    assert wording.proof_scope(plan).startswith("No route is better by more than 70 m of the most pleasant")
    far = dataclasses.replace(
        plan, proof=proof_of(dataclasses.replace(plan, proof=None), Result("feasible", bound=score + 230))
    )
    assert wording.verdict(far) == "There may be a better one: at most 12% of its length to gain"


def test_a_verdict_says_that_earlier_routes_were_held_against_the_new_one(village):
    plan = dataclasses.replace(
        village.plan((130, 200), (1900, 2100)), proof=core.Proof(is_best=True, bound=1, gap=0)
    )
    another = dataclasses.replace(plan, request=plan.request.changed(unlike=(plan.loops[0].points,)))
    assert [wording.verdict(each) for each in (plan, another)] == [
        "Best possible",
        "Among new routes: Best possible",
    ]
    assert ["earlier ones" in wording.proof_scope(each) for each in (plan, another)] == [False, True]


def test_an_outing_scores_in_no_metres_and_so_has_no_slack(village):
    plan = village.plan((130, 200), (1900, 2100))
    outing = core.Request(start=plan.start, duration_s=(0, 3600), goal="outing")
    plan = dataclasses.replace(plan, request=outing, loops=(dataclasses.replace(plan.loops[0], score=95),))
    proof = proof_of(plan, Result("feasible", bound=100))
    assert (proof.slack_m, wording.verdict(dataclasses.replace(plan, proof=proof))) == (
        None,
        "Within 5% of the best",
    )


def test_a_route_that_breaks_its_request_is_refused(village):
    plan = village.plan((130, 200), (1900, 2100))
    with pytest.raises(core.InputError, match="not made for"):
        core.prove(
            village.region(),
            dataclasses.replace(plan, request=dataclasses.replace(plan.request, length_m=(2500, 2600))),
        )


@pytest.mark.parametrize(
    ("gap", "text"),
    [
        (None, "Not proved"),
        (3.0, "Not proved"),
        (0.0201, "Within 3% of the best"),
        (0.0041, "Within 0.5% of the best"),
        (0.0, "Within 0.1% of the best"),
    ],
)
def test_the_verdict_never_rounds_in_its_own_favour(village, gap, text):
    plan = village.plan((130, 200), (1900, 2100))
    assert (
        wording.verdict(dataclasses.replace(plan, proof=core.Proof(is_best=False, bound=1, gap=gap))) == text
    )


@pytest.mark.parametrize("start", [(130, 200), (-250, 0)], ids=["on a cycle", "in a dead end"])
def test_sbl_pec_gives_the_clean_air_search_valid_starting_tours(sketch, start, monkeypatch):
    made = []

    def spy(problem, stop):
        made.extend((problem, tour) for tour in sbl_pec_tours(problem, StopCondition()))
        return [tour for _, tour in made]

    monkeypatch.setattr("core.planning.asking.goals.sbl_pec_tours", spy)
    sketch.grid(6).street((0, 0), (-300, 0))
    sketch.plan(start, (2500, 9000), goal="clean-air", moves=40_000)
    assert len(made) == 2
    assert all(np.isfinite(evaluate(problem, tour)) for problem, tour in made)


@pytest.mark.parametrize("is_hilly", [False, True])
def test_a_reversed_loop_keeps_the_bound_and_is_best_only_if_it_meets_it(sketch, is_hilly):
    sketch.grid(2, 400)
    region = sketch.region()
    size = {"length_m": (1500, 1700)}
    if is_hilly:  # the way round then decides on which street the climb costs time in bad air
        sketch.street((0, -20), (400, -20), highway="primary")
        region = core.with_elevation(sketch.region(), sketch.raster("h.tif", lambda x, y: 0.05 * x))
        size = {"duration_s": (400, 600), "goal": "clean-air"}
    plan = core.plan(region, core.Request(start=sketch.position(0, 100), **size), moves=2000)
    proved = core.prove(region, plan)
    turned = core.reverse(region, proved)
    assert proved.proof.is_best
    assert turned.proof.bound == pytest.approx(proved.proof.bound)
    assert (turned.proof.is_best, turned.proof.gap == 0) == (not is_hilly, not is_hilly)
