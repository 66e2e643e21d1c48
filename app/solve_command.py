"""`loopwright solve`."""

import argparse
import json
import sys

from app.interrupt import ctrl_c_as_event
from app.plan_command import prepare_solver
from core.errors import LoopwrightError
from core.instances.reading import read_instance
from core.instances.solving import solve_instance
from core.planning.planner import check_effort
from core.solvers.rtpp.problem import Rtpp


def run(arguments: argparse.Namespace) -> None:
    check_effort(arguments.time_limit, arguments.moves)
    problem = read_instance(arguments.file)
    prepare_solver(cycles=not isinstance(problem, Rtpp))
    with ctrl_c_as_event() as cancel:
        result, seconds, failure = solve_instance(
            problem,
            arguments.method,
            seconds=arguments.time_limit,
            moves=arguments.moves,
            seed=arguments.seed,
            setting=arguments.setting,
            cancel=cancel,
        )
    answer = {
        "status": result.status,
        "objective": _plain(result.objective),
        "bound": _plain(result.bound),
        "tour": list(result.tour),
        "seconds": round(seconds, 3),
    }
    lines = (f"{key}: {'none' if value is None else value}" for key, value in answer.items())
    print(json.dumps(answer) if arguments.json else "\n".join(lines))
    if failure:
        print(failure, file=sys.stderr)
    relax = "Widen the cost interval" if isinstance(problem, Rtpp) else "Lower the quota"
    if result.status == "infeasible":
        raise LoopwrightError(f"No tour exists. {relax}, or check that the graph has a tour at all.")
    if result.status == "unknown":
        raise LoopwrightError(
            f"No tour was found, but one may exist. {relax}, allow more time, or try another method."
        )


def _plain(value: float | None) -> float | None:
    return int(value) if value is not None and value.is_integer() else value
