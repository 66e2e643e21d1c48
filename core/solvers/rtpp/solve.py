"""Every method for RTPP, by name."""

from typing import cast

from core.solvers.incumbent import Incumbent
from core.solvers.result import OnResult, Result
from core.solvers.rtpp.problem import Rtpp
from core.solvers.rtpp.search.population import search
from core.solvers.rtpp.settings import Setting, with_setting
from core.solvers.stop_condition import StopCondition

HEURISTICS = ("search",)
EXACT_METHODS = ("exact", "cut", "flow", "mixed")


def solve(
    problem: Rtpp,
    method: str,
    stop: StopCondition,
    *,
    seed: int = 0,
    progress: OnResult | None = None,
    setting: Setting = "rtpp",
    known: tuple[int, ...] = (),
    unit: float | None = None,
) -> Result:
    """`known` is a valid tour to go on from. `exact` lowers its bound in round shares of `unit`."""
    if method not in HEURISTICS + EXACT_METHODS:
        raise ValueError(f"unknown method {method}")
    if not problem.is_plain and (setting != "rtpp" or method not in ("search", "exact")):
        raise ValueError("the thesis's models and settings need the thesis's form of the problem")
    banning = with_setting(problem, setting)
    incumbent = Incumbent(
        banning.evaluate, is_integral=problem.has_integral_values, progress=progress, floor=banning.floor
    )
    incumbent.offer(known)
    if method == "search":
        found = search(
            banning.problem,
            stop,
            seed=seed,
            initial=[known],
            progress=lambda result: incumbent.offer(result.tour),
        )
        return found if found.status == "infeasible" else incumbent.result
    # Imported here: SCIP and the interior-point solver are slow to load.
    from core.solvers.rtpp.exact.thesis import Model, solve_thesis
    from core.solvers.rtpp.exact.tightened import solve_tightened

    if method == "exact":
        solve_tightened(banning.problem, incumbent, stop, seed, unit)
    else:
        solve_thesis(banning.problem, cast("Model", method), setting, incumbent, stop, seed)
    return incumbent.result
