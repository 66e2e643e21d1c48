"""Solving an instance by a method's name."""

import functools
import math
import threading
from collections.abc import Callable
from typing import NamedTuple

from core.errors import InputError
from core.guarded import Outcome, run_guarded
from core.solvers.pctsp import solve as pctsp
from core.solvers.pctsp.problem import Pctsp
from core.solvers.result import Progress, Result
from core.solvers.rtpp import solve as rtpp
from core.solvers.rtpp.problem import Rtpp
from core.solvers.rtpp.settings import Setting
from core.solvers.stop import Stop
from core.solvers.warming import warm_up

DEFAULT_MOVES = 300_000


class Kind(NamedTuple):
    solve: Callable[..., Result]
    heuristics: tuple[str, ...]
    exact_methods: tuple[str, ...]

    @property
    def methods(self) -> tuple[str, ...]:
        return self.heuristics + self.exact_methods


KINDS = {
    "rtpp": Kind(rtpp.solve, rtpp.HEURISTICS, rtpp.EXACT_METHODS),
    "pctsp": Kind(pctsp.solve, pctsp.HEURISTICS, pctsp.EXACT_METHODS),
}


def solve_instance(
    problem: Rtpp | Pctsp,
    method: str,
    *,
    seconds: float | None = None,
    moves: int | None = None,
    seed: int = 0,
    setting: Setting | None = None,
    cancel: threading.Event | None = None,
    progress: Progress | None = None,
) -> Outcome:
    """Without a limit, the search makes a fixed number of moves and an exact method runs to its end."""
    name = "rtpp" if isinstance(problem, Rtpp) else "pctsp"
    kind = KINDS[name]
    if method not in kind.methods:
        raise InputError(
            f"The method '{method}' is unknown for {name}. Choose from {', '.join(kind.methods)}."
        )
    if setting and name != "rtpp":
        raise InputError("Only rtpp instances have settings.")
    if moves and method != "search":
        raise InputError("Only the search counts moves. Give a time limit instead.")
    solver = functools.partial(
        kind.solve, problem, method, seed=seed, **({"setting": setting} if setting else {})
    )
    if method in kind.exact_methods:
        return run_guarded(
            solver, cycles=name == "pctsp", seconds=seconds or math.inf, cancel=cancel, progress=progress
        )
    warm_up(cycles=name == "pctsp")
    stop = Stop(
        seconds=seconds or math.inf, moves=moves or (math.inf if seconds else DEFAULT_MOVES), event=cancel
    )
    return Outcome(solver(stop=stop, progress=progress), stop.elapsed_s, None)
