"""What planning returns."""

from dataclasses import dataclass, field

from core.planning.request import Request


@dataclass(frozen=True, kw_only=True)
class Loop:
    """A round trip and its figures. Shares are of the length, from 0 to 1."""

    points: tuple[tuple[float, float], ...] = field(repr=False)  # latitude, longitude; the last is the first
    length_m: float
    duration_s: float  # an estimate: level ground at the activity's usual speed, without stops
    turns: int
    quiet_share: float
    green_share: float | None  # by green or water; None where the map holds neither
    main_road_share: float
    paved_share: float
    unpaved_share: float
    unknown_surface_share: float
    retraced_share: float
    steps_m: float
    gates: int  # passed on the way; the map seldom says when they are open
    estimated_pollution_index: float  # the mean; 1 is far from all traffic. Not a measurement.
    score: float  # what the planner maximises; comparable only between loops for the same request
    _tour: tuple[int, ...] = field(repr=False)  # the solver's arcs, from which a proof goes on


@dataclass(frozen=True, kw_only=True)
class Proof:
    """What is proved about a plan's first loop, for its request, its map and the planner's score."""

    is_best: bool
    bound: float | None  # no loop scores more; None until there is a bound
    gap: float | None  # (bound - score) / |bound|
    failure: str | None = None  # why the solver broke off, if it did; the rest still holds


@dataclass(frozen=True, kw_only=True)
class Plan:
    request: Request
    start: tuple[float, float]  # where the loops begin: the request's start, moved onto a street
    start_moved_m: float
    loops: tuple[Loop, ...]  # the best first; never empty
    map_credit: str
    proof: Proof | None = None
