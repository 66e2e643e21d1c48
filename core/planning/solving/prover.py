"""Proving how good a plan's first loop is."""

import dataclasses
import functools

from core.planning.describing.loop import Plan, Proof
from core.planning.describing.tangles import shared_share
from core.planning.solving.proof import proof_of
from core.planning.solving.resume import resumed
from core.planning.solving.route_search import LOOPS
from core.region.model import Region
from core.solvers.result import Result
from core.solvers.rtpp.search.archive import MAX_SHARED
from core.solvers.rtpp.solve import solve
from core.tasks.progress import Monitor
from core.tasks.solver_process import run_in_solver_process

NEWS_GAP = 0.0002  # a smaller gain in the gap is not worth a report


def prove_route(region: Region, plan: Plan, seconds: float, monitor: Monitor) -> Plan:
    shaped, plan = resumed(region, plan, 0)
    plan = reported = dataclasses.replace(
        plan, proof=plan.proof or Proof(is_best=False, bound=None, gap=None)
    )

    def enter(result: Result) -> None:
        nonlocal plan, reported
        if result.solutions and result.tour != plan.loops[0]._tour and shaped.admits(result.tour):
            better = dataclasses.replace(shaped.loop_of(result.solutions[0]), _layout=plan.loops[0]._layout)
            others = [loop for loop in plan.loops if shared_share(loop, better) <= MAX_SHARED]
            plan = dataclasses.replace(plan, loops=(better, *others)[:LOOPS])
        plan = dataclasses.replace(plan, proof=proof_of(plan, result, shaped.offset))
        if _is_news(plan, reported):
            reported = plan
            monitor.report(result=plan)

    monitor.report(result=plan)
    loop = plan.loops[0]
    unit = loop.length_m if plan.request.objective.scores_in_metres else None
    solver = functools.partial(solve, shaped.problem, "exact", known=loop._tour, seed=1, unit=unit)
    outcome = run_in_solver_process(solver, Monitor.of(monitor.cancel, enter), seconds=seconds)
    enter(outcome.result)
    assert plan.proof
    return dataclasses.replace(plan, proof=dataclasses.replace(plan.proof, failure=outcome.failure))


def _is_news(plan: Plan, before: Plan) -> bool:
    assert plan.proof
    assert before.proof
    return (
        plan.loops is not before.loops
        or plan.proof.is_best != before.proof.is_best
        or plan.proof.shortfall < before.proof.shortfall - NEWS_GAP
    )
