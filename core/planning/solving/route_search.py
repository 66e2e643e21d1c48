"""Finding the simplest good routes from one door.

One plain loop is looked for first. Failing that, each other shape gets a short search, with the fewest laps
first, and the best of them a longer one.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core.errors import InputError
from core.numeric.arrays import Ints
from core.planning.describing.loop import Loop
from core.planning.describing.tangles import shared_share
from core.planning.network.starts import BlockedError, Door
from core.planning.solving.budget import Budget
from core.planning.solving.instance import finding_ways_home
from core.planning.solving.shapes.catalogue import Shapes, walk_from
from core.planning.solving.shapes.shape import ShapedProblem
from core.planning.solving.warm_start import tour_like
from core.region.arcs import street_of
from core.solvers.result import OnResult, Result, Solution
from core.solvers.rtpp.search.archive import MAX_SHARED
from core.solvers.rtpp.search.population import search
from core.solvers.stop_condition import StopCondition
from core.tasks.progress import Monitor

LOOPS = 3
DEFAULT_MOVES = 170_000
DEFAULT_TIME_LIMIT_S = 1.5
USUAL_ARCS = 90_000  # a larger instance gets more time in proportion, up to
LONGEST_FACTOR = 2.6
PATIENCE_PER_ARC, MOST_PATIENCE = 4, 20_000  # moves without a plain loop, before other shapes get their turn
PROBE_PER_ARC, PROBE_MOVES = 8, (1000, 6000)
PLAIN_PROBE = 3  # times as many for a plain loop: the best ones of a narrow map are coiled, and do not count
FINAL_PER_ARC = 100
PLAIN = 0.5  # how much better for each metre another shape must be, to come before a plain loop
MOVED = 3.0  # what a metre from the door to the start counts against a route's score
WORST_ALTERNATIVE = 0.4  # how far its score may lie below the best, for each metre
ZONES_ALONG = 40  # a zone's side, as a share of the length


class Found(NamedTuple):
    shaped: ShapedProblem  # of the first route; all have its start
    loops: tuple[Loop, ...]


class Probed(NamedTuple):
    """A route that is not yet measured."""

    shaped: ShapedProblem
    solution: Solution

    @property
    def cost(self) -> float:
        """Of the whole route: its length or, for a duration, the level metres that take as long."""
        return float(self.shaped.problem.cost[list(self.solution.tour)].sum()) + self.shaped.spent

    @property
    def merit(self) -> float:
        shaped = self.shaped
        preferred = PLAIN * shaped.scale_m * shaped.is_plain_loop
        return self.solution.objective + shaped.offset + preferred - MOVED * shaped.instance.start.moved_m


class RouteSearch:
    """`finding` says, after a search without a result, what was seen to be wrong."""

    def __init__(self, door: Door, budget: Budget, monitor: Monitor) -> None:
        self.door, self.budget, self.monitor = door, budget, monitor
        self.finding = ""
        self.stop: StopCondition | None = None  # of the whole search, once it has begun

    def best(
        self, on_found: Callable[[Found], object] | None = None, like: Loop | None = None, share: float = 1.0
    ) -> Found | None:
        """It takes that `share` of the budget's time."""
        request = self.door.request
        if request.shape != "out-and-back" and 1 in request.lap_counts:
            if found := self._plain(on_found, like, share):
                return found
            if self._is_walk_alone:
                return None
        probes = sorted(self._probes(), key=lambda probe: -probe.merit)
        if not probes:
            return None
        (shaped, solution), others = probes[0], probes[1:]
        if on_found:
            on_found(Found(shaped, (shaped.loop_of(solution),)))
        stop = self._stop(shaped)
        stop = stop.part(
            share,
            moves=min(
                stop.moves, math.inf if self.budget.time_limit_s else FINAL_PER_ARC * shaped.problem.arc_count
            ),
        )
        found = self._searched(shaped, stop, on_found, [solution.tour], math.inf) or Found(
            shaped, (shaped.loop_of(solution),)
        )
        rivals = (other.loop_of(each) for other, each in others if other.layout.start == shaped.layout.start)
        return Found(
            shaped,
            _distinct([*found.loops, *(loop for loop in rivals if loop.score <= found.loops[0].score)]),
        )

    def first(self, most_laps: float = math.inf) -> Probed | None:
        """Any route, as soon as there is one. `best` finds at least as much with the same seed."""
        if not self._is_walk_alone:
            return next(self._probes(most_laps, at_once=True), None)
        try:
            return self._probe(walk_from(self.door), at_once=True)
        except BlockedError:
            return None

    @property
    def _is_walk_alone(self) -> bool:
        """Whether the request allows no other shape."""
        return self.door.has_other_end or self.door.request.allows_tangles

    def _stop(self, shaped: ShapedProblem) -> StopCondition:
        factor = min(max(shaped.problem.arc_count / USUAL_ARCS, 1), LONGEST_FACTOR)
        factor *= self.door.request.objective.search_time
        self.stop = self.stop or self.budget.stop(self.monitor, factor * DEFAULT_TIME_LIMIT_S, DEFAULT_MOVES)
        return self.stop

    def _plain(
        self, on_found: Callable[[Found], object] | None, like: Loop | None, share: float
    ) -> Found | None:
        request = self.door.request
        try:
            walk = walk_from(self.door)
        except BlockedError as error:
            self.finding = str(error) * bool(self._is_walk_alone or self.door.loop_start)
            return None
        except InputError:
            if self._is_walk_alone or not (request.via and self.door.starts):
                raise
            return None  # a place that no loop can pass may lie on a stem, or on a way out and back
        whole = self._stop(walk)
        stop = whole.part(share, moves=whole.moves)
        initial = [tour_like(walk, like.points, stop, self.budget.seed)] if like and like.laps == 1 else []
        patience = (
            math.inf if self._is_walk_alone else min(PATIENCE_PER_ARC * walk.problem.arc_count, MOST_PATIENCE)
        )
        with finding_ways_home(walk.instance):
            return self._searched(walk, stop, on_found, initial, patience)

    def _searched(
        self,
        shaped: ShapedProblem,
        stop: StopCondition,
        on_found: Callable[[Found], object] | None,
        initial: Sequence[Sequence[int]],
        patience: float,
    ) -> Found | None:
        loops: dict[Solution, Loop] = {}

        def found(result: Result) -> Found:
            nonlocal loops
            loops = {each: loops.get(each) or shaped.loop_of(each) for each in result.solutions}
            return Found(shaped, tuple(loops.values()))

        def report(result: Result) -> None:
            if on_found and result.solutions:
                on_found(found(result))

        result = search(
            shaped.problem,
            stop,
            seed=self.budget.seed,
            count=LOOPS,
            initial=initial,
            construct=self.door.request.objective.first_tours if shaped.layout.kind == "walk" else None,
            admits=shaped.admits,
            zone=_zones(shaped) if self.door.request.preferences.round else None,
            patience=patience,
            progress=report if on_found else None,
        )
        return found(result) if result.solutions else None

    def _probes(self, allowed_laps: float = math.inf, *, at_once: bool = False) -> Iterator[Probed]:
        """With the fewest laps that work. If those are only out and back, also rings with one lap more."""
        for starts in self._tiers():
            found: list[Probed] = []
            for laps in self.door.request.lap_counts:
                if laps > allowed_laps or any(
                    each.shaped.shape == "loop" or each.shaped.layout.laps < laps - 1 for each in found
                ):
                    break
                has_way_out = bool(found)
                for shaped in (
                    each for shapes in starts for each in shapes.problems(laps, rings_only=has_way_out)
                ):
                    if probe := self._probe(shaped, at_once=at_once):
                        found.append(probe)
                        yield probe
                    if self.monitor.is_cancelled:
                        return
            if found:
                return

    def _tiers(self) -> Iterator[list[Shapes]]:
        """First the nearest starts. Only if those give nothing, one at the end of its piece."""
        door = self.door
        turns = door.request.shape != "loop"
        starts = [start for start in door.starts if door.may_hold(start, door.request.lap_counts[-1])]
        nearest = list(starts)
        for start in starts:
            if turns and door.request.lap_counts[-1] > 1 and not door.can_turn_at(start):
                nearest += door.turning_starts(start)[:1]
        yield [Shapes(door, start) for start in nearest]
        further = [each for start in starts if turns for each in door.turning_starts(start)[-1:]]
        yield [Shapes(door, start) for start in further if start[:2] not in [each[:2] for each in nearest]]

    def _probe(self, shaped: ShapedProblem, *, at_once: bool) -> Probed | None:
        """It ends by its moves alone, so that a slow computer finds the same."""
        self._stop(shaped)  # the time of the whole search runs from its first part
        moves = float(np.clip(PROBE_PER_ARC * shaped.problem.arc_count, *PROBE_MOVES))
        stop = StopCondition(
            moves=moves * (PLAIN_PROBE if shaped.is_plain_loop else 1), event=self.monitor.cancel
        )
        enough: OnResult | None = (lambda _: stop.end()) if at_once else None
        result = search(
            shaped.problem,
            stop,
            seed=self.budget.seed,
            initial=shaped.first_tours(),
            admits=shaped.admits,
            progress=enough,
        )
        return Probed(shaped, result.solutions[0]) if result.solutions else None


def _zones(shaped: ShapedProblem) -> Ints:
    """For each arc, a square of the map. Alternatives must lead through other ones."""
    instance = shaped.instance
    boxes = instance.region.streets.lines.boxes[:, street_of(instance.graph.arc[shaped.arcs])]
    side_m = instance.request.span_m[1] / shaped.layout.laps / ZONES_ALONG
    column, row = (((boxes[:2] + boxes[2:]) / 2 - instance.start.xy[:, None]) // side_m).astype(
        np.int64
    ).clip(-ZONES_ALONG, ZONES_ALONG) + ZONES_ALONG
    return np.asarray(column * (2 * ZONES_ALONG + 1) + row)


def _distinct(loops: list[Loop]) -> tuple[Loop, ...]:
    kept: list[Loop] = []
    for loop in sorted(loops, key=lambda each: -each.score):
        is_worthy = not kept or loop.score >= kept[0].score - WORST_ALTERNATIVE * kept[0].length_m
        if is_worthy and all(
            max(shared_share(loop, other), shared_share(other, loop)) <= MAX_SHARED for other in kept
        ):
            kept.append(loop)
    return tuple(kept[:LOOPS])
