"""Saying why there is no loop, and what would work."""

import dataclasses

from core.errors import NoLoopError
from core.planning.instance import build_instance
from core.planning.network import Network
from core.planning.request import LONGEST_LOOP_M, SHORTEST_LOOP_M, Request
from core.planning.snapping import Snap
from core.region.model import Region
from core.solvers.result import Result
from core.solvers.rtpp.preprocess import cheapest_tour
from core.units import format_interval, format_length, rounded_outward

SUGGESTED_WIDTH = 0.1


def no_loop_error(
    region: Region, network: Network, snap: Snap, request: Request, result: Result
) -> NoLoopError:
    asked = format_interval(*request.length_m)
    home = request.max_way_home_m
    limit = "" if home is None else f" with at most {format_length(home)} to get home"
    also = "" if home is None else ", or allow a longer way home"
    if result.nearest_cost is not None:
        nearest_m = result.nearest_cost
        finding = f"No loop of {asked}{limit} was found from this start. The nearest found is"
    else:
        unbounded = dataclasses.replace(request, length_m=(0, LONGEST_LOOP_M))
        problem = build_instance(region, network, snap, unbounded).problem
        nearest_m = float(problem.cost[cheapest_tour(problem)].sum())
        if not nearest_m:
            return NoLoopError(f"There is no loop{limit} from this start. Move the start{also}.")
        finding = f"There is no loop of {asked}{limit} from this start. The shortest is"
    if nearest_m < request.length_m[0]:
        suggestion = rounded_outward(nearest_m * (1 - SUGGESTED_WIDTH), nearest_m + 1)
    else:
        suggestion = rounded_outward(nearest_m - 1, min(nearest_m * (1 + SUGGESTED_WIDTH), LONGEST_LOOP_M))
    suggestion = (suggestion[0], max(suggestion[1], SHORTEST_LOOP_M))
    return NoLoopError(
        f"{finding} {format_length(nearest_m)}. Try {format_interval(*suggestion)}, or move the start{also}.",
        suggestion,
    )
