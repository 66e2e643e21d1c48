"""What a user asks for."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

from core.errors import InputError
from core.layers.attractiveness import Preferences
from core.profiles.activities import PROFILES, Activity
from core.units import format_interval, format_length

Goal = Literal["scenic", "clean-air"]
GOALS: tuple[Goal, ...] = get_args(Goal)
SHORTEST_LOOP_M = 50.0
LONGEST_LOOP_M = 300_000.0


@dataclass(frozen=True, kw_only=True)
class Request:
    """`start` is (latitude, longitude), and `length_m` is (least, greatest). Raises InputError if unsound."""

    start: tuple[float, float]
    length_m: tuple[float, float]
    activity: Activity = "bike"
    goal: Goal = "scenic"
    preferences: Preferences = field(default_factory=Preferences)
    max_way_home_m: float | None = None

    def __post_init__(self) -> None:
        lat, lon = self.start
        if not (abs(lat) <= 90 and abs(lon) <= 180):
            raise InputError(
                f"{lat:g}, {lon:g} is not a position. Give the latitude (-90 to 90) first, "
                "then the longitude (-180 to 180)."
            )
        _check_length(*self.length_m)
        if self.activity not in PROFILES:
            raise InputError(f"The activity '{self.activity}' is unknown. Choose from {', '.join(PROFILES)}.")
        if self.goal not in GOALS:
            raise InputError(f"The goal '{self.goal}' is unknown. Choose from {', '.join(GOALS)}.")
        if self.max_way_home_m is not None and not self.max_way_home_m > 0:
            raise InputError("The longest way home must be above zero. Give a distance such as 2 km.")


def _check_length(least_m: float, most_m: float) -> None:
    if not (math.isfinite(least_m) and math.isfinite(most_m) and least_m >= 0):
        raise InputError("A length must be a finite number, and not below zero.")
    interval = format_interval(least_m, most_m)
    if least_m > most_m:
        raise InputError(f"The length {least_m:g}–{most_m:g} m is reversed. Give the smaller value first.")
    if most_m < SHORTEST_LOOP_M:
        raise InputError(f"{interval} is too short. Allow at least {format_length(SHORTEST_LOOP_M)}.")
    if most_m > LONGEST_LOOP_M:
        raise InputError(f"{interval} is too long. Loops can be up to {format_length(LONGEST_LOOP_M)}.")
    if most_m - least_m < 1:
        raise InputError(
            f"{interval} leaves no room: streets seldom add up to an exact length. "
            f"Give an interval such as {format_interval(0.95 * most_m, most_m)}."
        )
