"""A request as a solver's problem.

Profits and penalties are in metres: of the best street for a scenic loop, and of street far from all
traffic for a clean-air loop.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.layers.attractiveness import attractiveness, caution, discomfort
from core.layers.pollution import traffic_pollution_index
from core.planning.local_graph import LocalGraph, local_graph
from core.planning.network import Network
from core.planning.request import Request
from core.planning.snapping import Snap
from core.region.model import Region
from core.solvers.pctsp.on_streets import least_cost_cycle
from core.solvers.rtpp.preprocess import longest_way_home
from core.solvers.rtpp.problem import Rtpp

RETRACE = 3.0  # for each metre covered again; above what the best street earns out and back
SIDE_BY_SIDE = 2.5
REVISIT_M = 130.0
USUAL_LENGTH_M = 8000.0
LENGTH_EXPONENT = 0.5  # the longer the ride, the more a turn or a curl jars: at four times the length, twice
PAR = 0.5  # only streets better than this are a reason to go further than the least length
CLEAN_AIR_COMFORT = 0.15  # the weight of turns, gates and discomfort beside exposure
CLEAN_AIR_REVISIT_M = 250.0
ROUNDING_M = 0.05  # a length stays inside its interval however it is summed


class Instance(NamedTuple):
    problem: Rtpp
    graph: LocalGraph
    arcs: Ints  # the graph's arc for each of the problem's
    offset: float  # a loop's score is the problem's value plus this


def build_instance(region: Region, network: Network, snap: Snap, request: Request) -> Instance:
    graph = local_graph(region, network, snap, request.length_m[1])
    street, wants = graph.arc // 2, request.preferences
    if request.goal == "scenic":
        rate = attractiveness(region, network.profile, network.ratings, wants) - PAR
        problem = _walk_problem(region, network, graph, request, rate[street], comfort=1.0)
    else:
        rate = -CLEAN_AIR_COMFORT * discomfort(network.profile, network.ratings, wants)
        problem = _walk_problem(region, network, graph, request, rate[street], CLEAN_AIR_COMFORT)
        exposure = traffic_pollution_index(region)[street] * graph.length_m
        problem = least_cost_cycle(problem, exposure, CLEAN_AIR_REVISIT_M * _stride(request))
    offset = PAR * request.length_m[0] * (request.goal == "scenic")  # all loops pay that much of PAR
    if request.max_way_home_m is None:
        return Instance(problem, graph, np.arange(problem.arc_count), offset)
    keep = longest_way_home(problem) <= request.max_way_home_m
    return Instance(problem.restricted_to(keep), graph, np.flatnonzero(keep), offset)


def _walk_problem(
    region: Region, network: Network, graph: LocalGraph, request: Request, rate: Floats, comfort: float
) -> Rtpp:
    street_m = np.zeros(len(region.streets) + 1)
    street_m[graph.street] = graph.length_m
    # A closed barrier has no turns through it, so no price is needed there.
    hindrance_m = np.append(np.nan_to_num(network.ratings.hindrance_m, posinf=0.0), 0.0)
    return Rtpp(
        tail=graph.tail,
        head=graph.head,
        cost=graph.length_m,
        profit=rate * graph.length_m - comfort * hindrance_m[graph.head],
        street=graph.street,
        start=graph.start,
        end=graph.start,
        min_cost=request.length_m[0] + ROUNDING_M,
        max_cost=request.length_m[1] - ROUNDING_M,
        repeat_penalty=RETRACE * street_m,
        pairs=graph.side_by_side._replace(penalty=SIDE_BY_SIDE * graph.side_by_side.penalty),
        turns=graph.turns._replace(penalty=comfort * _turn_m(network, request) * graph.turns.penalty),
        revisit_penalty=REVISIT_M * _stride(request) * np.append(region.is_junction, True),
    )


def _turn_m(network: Network, request: Request) -> float:
    return network.profile.turn_m * caution(request.preferences.few_turns) * _stride(request)


def _stride(request: Request) -> float:
    return math.pow(max(request.length_m[1] / USUAL_LENGTH_M, 1), LENGTH_EXPONENT)
