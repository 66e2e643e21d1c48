"""The work that the window hands to its background threads."""

import functools
import importlib
import logging
import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np

import core
from core.export.plan_file import Document, read_plan_file
from core.layers.attractiveness import attractiveness
from core.layers.hills import hill_worth
from core.online.service import Services
from core.planning.describing.wording import getting_ready
from core.planning.network.closures import limited_network, open_streets
from core.planning.network.pieces import pieces_of
from core.planning.network.turn_graph import network_for
from core.planning.solving.budget import Budget
from core.planning.solving.editing.keeping import Kept, plan_around
from core.planning.solving.planner import on_region, plan_with, planner_for, report_bounds
from core.planning.solving.programme import plan_weeks
from core.planning.solving.route_planner import first_plan
from core.planning.solving.weeks.revision import revise_weeks
from core.profiles.activities import PROFILES
from core.region.names import NameIndex
from core.region.positions import covers
from core.solvers.priority import politely
from core.solvers.rtpp.detours.pull import is_detours_warm, warm_up_detours
from core.solvers.warming import is_warm, warm_up, warm_up_cycles, warm_up_search
from core.store.opening import open_record
from core.store.regions import Record, region_named
from core.store.settings import SETTINGS
from core.tasks.child_process import in_child_process
from core.tasks.garbage import without_collection
from core.tasks.progress import Monitor
from ui.map.atlas import Atlas
from ui.map.priority import give_way
from ui.map.shading import SCENERY, Shading, air_shading, pieces_scale
from ui.state.form import Form, takes_shape
from ui.state.opened import Opened
from ui.state.programme import Programme

NEEDED_LATER = ("scipy.spatial", "scipy.sparse.csgraph")
Fetch = Callable[[Services, Monitor], tuple[Record, str]]


def open_region(record: Record, monitor: Monitor) -> Opened:
    region, problems = open_record(record, monitor)
    return Opened(record, Atlas(region), NameIndex(region), problems)


def fetch_region(fetch: Fetch, monitor: Monitor) -> Opened:
    record, warning = fetch(SETTINGS.read().services, monitor)
    opened = open_region(record, monitor)
    return opened._replace(problems=[*filter(None, [warning]), *opened.problems])


def open_document(path: Path, known: Opened | None, monitor: Monitor) -> tuple[Opened, Document]:
    """With its region if that is still there, and otherwise with the part of the map that it brings."""
    document = read_plan_file(path)
    plan = document.plans[0]
    with suppress(core.InputError):
        record = region_named(plan.region_name)
        opened = known if known and known.record == record else open_region(record, monitor)
        if covers(opened.region, plan.start):
            return opened, document
    return open_excerpt(document, monitor), document


def open_excerpt(document: Document, monitor: Monitor) -> Opened:
    """The part of the map that the plans bring, on which nothing can be planned."""
    from core.region.excerpt_reader import region_of  # slow to import

    plan = document.plans[0]
    lines = [loop.points for each in document.plans for loop in each.loops]
    region = in_child_process(functools.partial(region_of, plan._map, lines, plan.region_name), monitor)
    return Opened(None, Atlas(region, plan.map_credit), NameIndex(region))


def prepare_solver(monitor: Monitor) -> None:
    """Compiling is done in children, which leave the result on disk."""
    if not is_warm(cycles=True):
        monitor.report(getting_ready())
        with ThreadPoolExecutor(2, "compile") as pool:
            list(pool.map(lambda part: in_child_process(part, monitor), (warm_up_search, warm_up_cycles)))
    if not is_detours_warm():
        in_child_process(warm_up_detours, monitor)
    with without_collection():  # each scan would freeze the window
        warm_up(cycles=True)
        warm_up_detours()
        importlib.import_module("pyproj")


def import_libraries(_monitor: Monitor) -> None:
    """Those that the map and a plain loop do without, so that no later click waits for them."""
    for name in NEEDED_LATER:
        give_way()
        importlib.import_module(name)


def shade_streets(region: core.Region, request: core.Request, monitor: Monitor) -> None:
    """Reports the shading, then gets the other activities ready, so that a switch answers at once."""
    profile = request.profile
    ratings = network_for(region, profile).ratings
    is_open = open_streets(region, ratings, request)
    if not request.objective.is_about_air:
        worth = attractiveness(region, profile, ratings, request.preferences)
        monitor.report(
            result=Shading.of(
                SCENERY, worth + hill_worth(region, profile, request.preferences.hills), is_open
            )
        )
    else:
        monitor.report(result=air_shading(region, request.at, is_open))
    for other in PROFILES.values():
        give_way()
        if not monitor.is_cancelled:
            network_for(region, other)


def shade_pieces(region: core.Region, form: Form, monitor: Monitor) -> None:
    """Reports a shading by how long a route each piece of network within the limits may hold."""
    rules, (least, most) = form.rules, form.interval
    pieces = pieces_of(region, limited_network(region, rules))
    laps = rules.lap_counts[-1] if takes_shape(rules) else 1
    lap_m = np.minimum(pieces.longest_lap_m, 2 * (rules.max_way_home_m or math.inf))
    sizes = laps * lap_m / form.metres_each / form.unit.size
    scale = pieces_scale(
        max(least, most / 2) / form.unit.size, form.unit.symbol, laps, is_unchecked=rules.hills_unchecked
    )
    monitor.report(result=Shading.of(scale, sizes[pieces.of_street], pieces.of_street >= 0))


def prepare_planner(request: core.Request, monitor: Monitor) -> None:
    planner = planner_for(request)
    if not planner.is_warm():
        monitor.report(getting_ready())
        in_child_process(planner.warm_up, monitor)
    planner.warm_up()


@politely()
def plan_programme(
    region: core.Region, request: core.Request, growth: tuple[float, float, int], monitor: Monitor
) -> tuple[core.Plan, ...]:
    prepare_planner(request, monitor)
    return plan_weeks(region, request, growth, Budget(), monitor)


@politely()
def revise_programme(
    region: core.Region, programme: Programme, request: core.Request, seed: int, monitor: Monitor
) -> Programme:
    """A seed above zero asks for another route for the chosen week."""
    prepare_planner(request, monitor)
    again = [programme.number] if seed and programme.plans[0]._map is region else []
    plans = revise_weeks(region, programme.plans, programme.edited(request), Budget(seed), monitor, again)
    return programme._replace(plans=plans)


@politely()
def plan_loops(
    region: core.Region,
    request: core.Request,
    seed: int,
    like: core.Loop | None,
    kept: Kept | None,
    monitor: Monitor,
) -> core.Plan:
    """Where no route takes the kept stretches, they are given up."""
    prepare_planner(request, monitor)
    mended = plan_with(region, request, Budget(seed), monitor) if request.like else None
    if kept and not (mended and kept.is_on(region, mended.loops[0])):
        with suppress(core.NoLoopError):
            return plan_around(region, on_region(region, request), kept, Budget(seed), monitor)
    return mended or plan_with(region, request, Budget(seed), monitor, like)


@politely()
def draft_loop(
    region: core.Region, request: core.Request, like: core.Loop | None, monitor: Monitor
) -> core.Plan:
    """The first loop that the search has. Where there is none, the full search will say why."""
    return first_plan(region, request, monitor, like)


def prove_loop(region: core.Region, plan: core.Plan, monitor: Monitor) -> core.Plan:
    return planner_for(plan.request).prove(region, plan, math.inf, monitor)


@politely()
def bound_loop(region: core.Region, plan: core.Plan, seconds: float, monitor: Monitor) -> None:
    """Nobody has asked for it, so it compiles nothing here, and a failure is only logged."""
    try:
        if planner_for(plan.request).is_warm():
            report_bounds(region, plan, seconds, monitor)
    except Exception:
        logging.getLogger("loopwright").warning("A proof in a pause failed", exc_info=True)
