"""The one way from a request to its loops, for the window, the command line and programs alike."""

import math
import threading
from collections.abc import Callable

from core.errors import InputError, NoLoopError
from core.planning.advice import no_loop_error
from core.planning.figures import measured_loop
from core.planning.instance import build_instance
from core.planning.loop import Loop, Plan
from core.planning.network import network_for
from core.planning.request import Request
from core.planning.snapping import snap
from core.region.model import Region
from core.solvers.pctsp.on_streets import sbl_pec_tours
from core.solvers.result import Result, Solution
from core.solvers.rtpp.search.population import search
from core.solvers.stop import Stop
from core.solvers.warming import warm_up

LOOPS = 3
DEFAULT_MOVES = 215_000  # the quick generation and one full one
DEFAULT_TIME_LIMIT_S = 3.5


def plan(
    region: Region,
    request: Request,
    *,
    seed: int = 0,
    time_limit_s: float | None = None,
    moves: int | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Plan], None] | None = None,
) -> Plan:
    """Search for up to three loops that differ, the best first.

    The search ends after `time_limit_s`, after `moves`, or once `cancel` is set, and the best so far
    is returned. With neither limit it takes a few seconds at most. A search that ends by `moves`
    repeats exactly with the same `seed`. `on_progress` is called, on this thread, with each better plan.

    Raises InputError if the start is off the map, and NoLoopError if no loop is found.
    """
    check_effort(time_limit_s, moves)
    if time_limit_s is None and moves is None:
        time_limit_s, moves = DEFAULT_TIME_LIMIT_S, DEFAULT_MOVES
    network = network_for(region, request.activity)
    start = snap(region, network, request.start, request.length_m[0])
    warm_up(cycles=request.goal == "clean-air")
    instance = build_instance(region, network, start, request)
    loops: dict[Solution, Loop] = {}

    def plan_of(result: Result) -> Plan:
        nonlocal loops
        loops = {s: loops.get(s) or measured_loop(region, network, instance, s) for s in result.solutions}
        return Plan(
            request=request,
            start=start.position,
            start_moved_m=start.moved_m,
            loops=tuple(loops.values()),
            map_credit=region.credit,
        )

    def report(result: Result) -> None:
        if on_progress:
            on_progress(plan_of(result))

    stop = Stop(seconds=time_limit_s or math.inf, moves=moves or math.inf, event=cancel)
    construct = sbl_pec_tours if request.goal == "clean-air" else None
    result = search(instance.problem, stop, seed=seed, count=LOOPS, construct=construct, progress=report)
    if result.solutions:
        return plan_of(result)
    if result.status == "unknown" and stop.is_due() and stop.elapsed_s < DEFAULT_TIME_LIMIT_S / 10:
        raise NoLoopError("The search ended before it found a loop. Give it more time.")
    raise no_loop_error(region, network, start, request, result)


def check_effort(time_limit_s: float | None, moves: int | None) -> None:
    if time_limit_s is not None and not time_limit_s > 0:
        raise InputError("The time limit must be above zero seconds.")
    if moves is not None and not moves > 0:
        raise InputError("The number of moves must be above zero.")
