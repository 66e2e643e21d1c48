"""The one way from a request to its routes, for the window, the command line and programs alike."""

import dataclasses
import functools
import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import NamedTuple

from core.planning.asking.goals import SCENIC
from core.planning.asking.request import Request
from core.planning.describing.checking import Check, checked, matched_at, own_length_m
from core.planning.describing.loop import Loop, Plan
from core.planning.describing.week import Week
from core.planning.describing.wording import USEFUL_GAP, getting_ready
from core.planning.network.starts import Door
from core.planning.solving.budget import Budget, check_budget
from core.planning.solving.mending import fitting_length_m
from core.planning.solving.outing.planner import plan_outing, reversed_outing
from core.planning.solving.outing.prover import prove_outing
from core.planning.solving.outing.warming import is_outing_warm, warm_up_outing
from core.planning.solving.proof import proof_for_another
from core.planning.solving.prover import prove_route
from core.planning.solving.resume import reversed_route
from core.planning.solving.route_planner import plan_route
from core.profiles.comfort import STEEPEST_RAMP
from core.region.model import Region
from core.region.positions import Track, covers
from core.solvers.rtpp.detours.pull import warm_up_detours
from core.solvers.warming import (
    has_kernel_cache,
    is_warm,
    warm_up,
    warm_up_exact,
    warm_up_graphs,
    warm_up_orienteering,
)
from core.tasks.child_process import POLL_S, in_child_process
from core.tasks.progress import Monitor


class Planner(NamedTuple):
    """The solvers behind a goal."""

    plan: Callable[[Region, Request, Budget, Monitor, Loop | None], Plan]
    prove: Callable[[Region, Plan, float, Monitor], Plan]
    reverse: Callable[[Region, Plan, int], Plan]
    is_warm: Callable[[], bool]  # whether its kernels can be loaded without compiling
    warm_up: Callable[[], None]

    def get_ready(self, monitor: Monitor) -> None:
        """Loads the kernels, and says so first if they have to be compiled."""
        if not self.is_warm():
            monitor.report(getting_ready())
        self.warm_up()

    @contextmanager
    def getting_ready(self, monitor: Monitor) -> Iterator[None]:
        """As `get_ready` at the end of the block, but a child process compiles while the block runs.

        Whatever the child has not left on disk, for any reason, is compiled here afterwards.
        """
        if self.is_warm() or not has_kernel_cache():
            yield
            self.get_ready(monitor)
            return
        child = Monitor()
        with ThreadPoolExecutor(1, "compile") as pool:
            try:
                compiling = pool.submit(in_child_process, self.warm_up, child)
                yield
                monitor.report(getting_ready())
                warm_up_graphs()
                while wait([compiling], POLL_S).not_done:  # on Windows, Ctrl-C ends no endless wait
                    pass
            finally:
                child.cancel.set()
        self.warm_up()


def _route_planner(*, cycles: bool) -> Planner:
    warming = (functools.partial(is_warm, cycles=cycles), functools.partial(warm_up, cycles=cycles))
    return Planner(plan_route, prove_route, reversed_route, *warming)


PLANNERS = {
    "route": _route_planner(cycles=False),
    "cycle": _route_planner(cycles=True),
    "orienteering": Planner(plan_outing, prove_outing, reversed_outing, is_outing_warm, warm_up_outing),
}


def warm_up_all() -> None:
    """Compiles or loads every kernel: of each goal, of the proofs and of pulling a route."""
    for planner in PLANNERS.values():
        planner.warm_up()
    warm_up_exact(cycles=True)
    warm_up_orienteering("exact")
    warm_up_detours()


def planner_for(request: Request) -> Planner:
    return PLANNERS[request.objective.method]


def on_region(region: Region, request: Request) -> Request:
    """Hills go unchecked only where they are limited and the region has no heights.

    Where heights are known, a wheelchair without a limit on the gradient gets that of a ramp.
    """
    if request.activity == "wheelchair" and region.layers.terrain and request.max_gradient_percent is None:
        request = request.changed(max_gradient_percent=round(100 * STEEPEST_RAMP, 1))
    return request.changed(
        hills_unchecked=request.hills_unchecked and request.limits_hills and region.layers.terrain is None
    )


def plan_with(
    region: Region, request: Request, budget: Budget, monitor: Monitor, like: Loop | None = None
) -> Plan:
    """As `plan`. Each better plan is reported as a result."""
    planner = planner_for(request)
    planner.get_ready(monitor)
    return planner.plan(region, on_region(region, request), budget, monitor, like)


def plan(
    region: Region,
    request: Request,
    *,
    seed: int = 0,
    time_limit_s: float | None = None,
    moves: int | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Plan], None] | None = None,
    like: Loop | None = None,
) -> Plan:
    """Searches for up to three routes that differ, the best first; or for one outing.

    Args:
        region: The map, with any data on it.
        request: What to plan.
        seed: A search that ends by `moves` repeats exactly with the same seed.
        time_limit_s: Search for this many seconds. With neither limit it takes a few at most.
        moves: Search for this many moves.
        cancel: Once it is set, the search ends with the best so far.
        on_progress: Called, on this thread, with better plans as they come.
        like: A route for a similar request, from which the search then starts too. To change a route
            as little as possible, give its points as the request's own `like`.

    Raises:
        InputError: If the start is off the map, a limit on hills has no heights, or a budget is zero.
        NoLoopError: If no route is found. Its `remedies` were found to work.
    """
    return plan_with(
        region, request, Budget(seed, time_limit_s, moves), Monitor.of(cancel, on_progress), like
    )


def check_route(region: Region, request: Request, route: Track, *, with_size: bool = False) -> Check:
    """Finds the streets that a route follows, measures it, and holds it against the rules and limits.

    Args:
        region: The map, with any data on it.
        request: The activity, the time and the limits. Its start, end and shape do not count.
        route: The line, as (latitude, longitude): a planner's, a few corners of one, or a recording.
        with_size: Whether the request's length or duration must be kept too.

    Raises:
        InputError: If no part of the route follows a street, or a limit on hills has no heights.
    """
    door = Door(region, on_region(region, request))
    matched = matched_at(door, tuple(route))
    if not with_size:  # opening hours and daylight count for as long as this route takes
        own = door.request.changed(goal=SCENIC.name if request.objective.has_stops else request.goal)
        door = Door(region, own.changed(length_m=own_length_m(matched.length_m, 0.001), duration_s=None))
    return checked(door, matched, with_size=with_size)


def request_like(
    region: Region, request: Request, route: Track, *, own_start: bool = True, own_size: bool = True
) -> Request:
    """Returns the request for the least change to a route, to be given to `plan`.

    Args:
        region: The map, with any data on it.
        request: The rider and the limits. Unless it names an end, a shape or laps, the route's own count.
        route: The line, as for `check_route`.
        own_start: Whether the route's start takes the place of the request's.
        own_size: Whether its length does, within 5%. That becomes 10% where only so four fifths of the
            route stay, and 25% where there is no route otherwise.

    Raises:
        InputError: If no part of the route follows a street, or a limit on hills has no heights.
    """
    request = request.changed(like=tuple(route))
    matched = matched_at(Door(region, on_region(region, request)), request.like)
    has_own_end = matched.outline.shape == "one-way" and request.shape == "auto" and request.laps in (None, 1)
    first, last = (
        route[at] if covers(region, route[at]) else end(route[at]).position
        for at, end in ((0, matched.steps.start), (-1, matched.steps.finish))
    )
    request = request.changed(
        start=first if own_start else request.start, to=request.to or (last if has_own_end else None)
    )
    if not own_size:
        return request
    return request.changed(
        length_m=fitting_length_m(region, on_region(region, request), matched), duration_s=None
    )


def prove(
    region: Region,
    plan: Plan,
    *,
    time_limit_s: float | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Plan], None] | None = None,
) -> Plan:
    """Runs the exact solver, and returns the plan with a `proof` and with any better route first.

    Args:
        region: The one that the plan was made on.
        plan: As `plan`, `reverse` or `open_plans` returned it.
        time_limit_s: Give up after this many seconds. Without it, run until the route is proved the best.
        cancel: Once it is set, the solver ends with what it has proved.
        on_progress: Called, on this thread, with each better route or bound.

    Raises:
        InputError: If the plan was not made for this map, or the time limit is not above zero.
    """
    check_budget(time_limit_s, None)
    return planner_for(plan.request).prove(
        region, plan, time_limit_s or math.inf, Monitor.of(cancel, on_progress)
    )


def report_bounds(region: Region, plan: Plan, seconds: float, monitor: Monitor) -> None:
    """Reports each better Proof of the first route as it is, also if the solver finds a better one."""
    loop, is_current, best = plan.loops[0], None, USEFUL_GAP

    def hear(proved: Plan) -> None:
        nonlocal is_current, best
        if is_current is None:  # a route from an earlier release has a score on another scale
            is_current = proved.loops[0].score == loop.score
        if not is_current:
            monitor.cancel.set()
        proof = proof_for_another(proved, loop)
        if is_current and proof and proof.failure is None and (proof.shortfall < best or proof.is_best):
            best = proof.shortfall
            monitor.report(result=proof)

    planner_for(plan.request).prove(region, plan, seconds, Monitor.of(monitor.cancel, hear))


def reverse(region: Region, plan: Plan, *, index: int = 0) -> Plan:
    """Returns the plan with one route taken the other way round.

    A proof keeps its bound. If the first route is reversed, the gap is then that of the reversed route. Out
    and back stays as it is. A route to another place gives a plan for the way back, without a proof.

    Args:
        region: The one that the plan was made on.
        plan: The plan that holds the route.
        index: Which of `plan.loops` to reverse.

    Raises:
        InputError: If the plan was not made for this map.
        NoLoopError: If the other way round is illegal or breaks a limit.
    """
    turned = planner_for(plan.request).reverse(region, plan, index)
    if plan.week and turned is not plan:  # what it kept of the week before is no longer known
        week = Week(number=plan.week.number, count=plan.week.count, failed=plan.week.failed)
        turned = dataclasses.replace(turned, week=week)
    if turned.request is not plan.request or turned.loops[0] is plan.loops[0]:
        return turned
    return dataclasses.replace(turned, proof=proof_for_another(plan, turned.loops[0]))
