"""Fitting a scenario to a region. Its starts come from the map alone, never from anybody's home."""

import dataclasses
from contextlib import suppress

import numpy as np

from core.errors import NoLoopError
from core.language import _
from core.numeric.arrays import Floats, norms
from core.planning.asking.request import Request
from core.planning.network.closures import limited_network
from core.planning.solving.outing.candidates import KINDS
from core.region.layer_data import Layers
from core.region.model import Region
from core.region.positions import Position, covers, positions
from core.solvers.rtpp import solve as rtpp
from core.solvers.stop_condition import StopCondition
from core.tasks.progress import Monitor
from core.workshop.methods import Task

SHARES = (1, 0.5, 0.2)  # of a scenario's length, for maps and pieces that are too small
MOST_STARTS = 6
SAMPLES = 3000
AROUND_M, APART_M = 400, 600
GREEN_WEIGHT = 4
PROBE_MOVES = 3000
LEAST_STOPS = 2


def public_part(region: Region) -> Region:
    """Without the name and the data that the user gave it."""
    return dataclasses.replace(region, name="", layers=Layers())


def good_starts(region: Region, request: Request) -> list[Position]:
    """Far apart, with many streets that this rider may use, or many sights, around them. The best first."""
    from scipy.spatial import KDTree  # slow to import

    room_m = limited_network(region, request).loop_room_m
    streets = np.flatnonzero((room_m > 0) & (room_m >= request.span_m[0]))
    if not len(streets):
        return []
    lines, near = region.streets.lines.take(streets), region.surroundings
    middles = lines.points_at(lines.lengths / 2)
    if request.objective.has_stops:
        things = region.spots.xy[
            np.isin(region.spots.kind, [KINDS[kind].spot for kind in request.stop_kinds])
        ]
        worth = np.ones(len(things))
    else:
        things, worth = (
            middles,
            lines.lengths * (1 + GREEN_WEIGHT * np.maximum(near.green, near.water)[streets]),
        )
    xy = middles[:: max(len(middles) // SAMPLES, 1)]
    around = np.array([worth[each].sum() for each in KDTree(things).query_ball_point(xy, AROUND_M)])
    xy = xy[np.argsort(-around, kind="stable")]
    chosen: list[Floats] = []
    while len(xy) and len(chosen) < MOST_STARTS:
        chosen.append(xy[0])
        xy = xy[norms(xy - xy[0]) > APART_M]
    return list(positions(region, np.array(chosen)))


def task_for(
    region: Region, request: Request, monitor: Monitor, start: Position | None, turn: int = 0
) -> Task:
    """From `start`, or else from a good one that changes with `turn`. It is shorter where it has to be.

    Raises:
        InputError: If `start` is off the map.
        NoLoopError: If no loop is found.
    """
    for share in SHARES[:1] if request.objective.has_stops else SHARES:
        sized = request.resized(*(share * each for each in request.size))
        for place in [start] if start else _starts(region, sized, turn):
            with suppress(NoLoopError):
                if not monitor.is_cancelled and _has_loop(
                    task := Task.of(region, sized.changed(start=place))
                ):
                    return task
    if request.objective.has_stops:
        raise NoLoopError(_("Too few sights are mapped around here for an outing."))
    raise NoLoopError(_("No loop that keeps these rules was found here."))


def _starts(region: Region, request: Request, turn: int) -> list[Position]:
    starts = [request.start] * covers(region, request.start) + good_starts(region, request)
    first = turn % max(len(starts), 1)
    return starts[first:] + starts[:first]


def _has_loop(task: Task) -> bool:
    if task.outing:
        return len(task.outing.stops) >= LEAST_STOPS
    return bool(rtpp.solve(task.walk.problem, "search", StopCondition(moves=PROBE_MOVES)).solutions)
