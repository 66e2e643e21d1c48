"""The work that the window hands to its background threads."""

import functools
import gc
import os
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import core
from core.child_process import Report, in_child_process
from core.layers.attractiveness import attractiveness
from core.layers.pollution import traffic_pollution_index
from core.planning.network import network_for
from core.planning.request import Goal
from core.profiles.activities import PROFILES, Activity
from core.region.load import cached_region
from core.region.names import NameIndex
from core.solvers.warming import is_warm, warm_up, warm_up_cycles, warm_up_search
from ui.map.atlas import Atlas
from ui.map.shading import AIR, SCENERY, Shading

SEARCH_NICENESS = 6


class Opened(NamedTuple):
    path: Path
    atlas: Atlas
    names: NameIndex


def open_map(path: Path, cancel: threading.Event, _: Report) -> Opened:
    region = cached_region(path) or in_child_process(functools.partial(core.load_region, path), cancel.is_set)
    return Opened(path, Atlas(region), NameIndex(region))


def prepare_solver(cancel: threading.Event, report: Report) -> None:
    """Reports once if it has to compile. That is done in children, which leave the result on disk."""
    if not is_warm(cycles=True):
        report(None)
        with ThreadPoolExecutor(2, "compile") as pool:
            list(
                pool.map(lambda part: in_child_process(part, cancel.is_set), (warm_up_search, warm_up_cycles))
            )
    with _without_collection():
        warm_up(cycles=True)


def shade_streets(
    region: core.Region,
    activity: Activity,
    goal: Goal,
    wants: core.Preferences,
    cancel: threading.Event,
    report: Report,
) -> None:
    """Reports the shading, then gets the other activities ready, so that a switch answers at once."""
    network = network_for(region, activity)
    is_open = network.ratings.arc_is_open[::2] | network.ratings.arc_is_open[1::2]
    if goal == "clean-air":
        report(Shading.of(AIR, traffic_pollution_index(region), is_open))
    else:
        report(Shading.of(SCENERY, attractiveness(region, network.profile, network.ratings, wants), is_open))
    for other in PROFILES:
        if not cancel.is_set():
            network_for(region, other)


def plan_loops(
    region: core.Region, request: core.Request, seed: int, cancel: threading.Event, report: Report
) -> core.Plan:
    _yield_the_cores()
    return core.plan(region, request, seed=seed, cancel=cancel, on_progress=report)


def prove_loop(region: core.Region, plan: core.Plan, cancel: threading.Event, report: Report) -> core.Plan:
    _yield_the_cores()
    return core.prove(region, plan, cancel=cancel, on_progress=report)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Numba's start makes a great many lasting objects. Each scan of them would freeze the window."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _yield_the_cores() -> None:
    """The search fills every core. On Linux a thread has a priority of its own, and passes it on."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), SEARCH_NICENESS)
