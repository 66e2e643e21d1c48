"""The work that the window hands to its background threads."""

import functools
import threading
from pathlib import Path
from typing import NamedTuple

import core
from core.child_process import in_child_process
from core.layers.attractiveness import attractiveness
from core.layers.pollution import traffic_pollution_index
from core.planning.network import network_for
from core.planning.request import Goal
from core.profiles.activities import Activity
from core.region.load import cached_region
from core.region.names import NameIndex
from core.solvers.rtpp.search.population import is_warm, warm_up
from ui.background import Report
from ui.map.atlas import Atlas
from ui.map.shading import AIR, SCENERY, Shading


class Opened(NamedTuple):
    path: Path
    atlas: Atlas
    names: NameIndex


def open_map(path: Path, cancel: threading.Event, _: Report) -> Opened:
    region = cached_region(path) or in_child_process(functools.partial(core.load_region, path), cancel)
    return Opened(path, Atlas(region), NameIndex(region))


def prepare_solver(cancel: threading.Event, report: Report) -> None:
    """Reports once if it has to compile. That is done in a child, which leaves the result on disk."""
    if not is_warm():
        report(None)
        in_child_process(warm_up, cancel)
    warm_up()


def shade_streets(
    region: core.Region, activity: Activity, goal: Goal, wants: core.Preferences, *_: object
) -> Shading:
    network = network_for(region, activity)
    is_open = network.ratings.arc_is_open[::2] | network.ratings.arc_is_open[1::2]
    if goal == "clean-air":
        return Shading.of(AIR, traffic_pollution_index(region), is_open)
    return Shading.of(SCENERY, attractiveness(region, network.profile, network.ratings, wants), is_open)


def plan_loops(
    region: core.Region, request: core.Request, seed: int, cancel: threading.Event, report: Report
) -> core.Plan:
    return core.plan(region, request, seed=seed, cancel=cancel, on_progress=report)
