"""The four activities."""

from dataclasses import dataclass
from typing import Literal

Activity = Literal["bike", "trike", "run", "walk"]


@dataclass(frozen=True)
class Profile:
    activity: Activity
    title: str
    outing: str
    on_wheels: bool
    speed_kmh: float
    usual_length_m: tuple[float, float]
    width_m: float  # a mapped gap or path narrower than this is closed
    turn_m: float  # a turn spoils a loop as much as this many metres of the best street improve it

    @property
    def access_keys(self) -> tuple[str, ...]:
        """OSM's access hierarchy, the most specific key first."""
        return ("bicycle", "vehicle", "access") if self.on_wheels else ("foot", "access")

    @property
    def speed_m_s(self) -> float:
        return self.speed_kmh / 3.6


PROFILES: dict[Activity, Profile] = {
    "bike": Profile("bike", "Bike", "bike ride", True, 15.0, (9_000, 10_000), width_m=0.5, turn_m=55),
    # Adapted cycles are up to 1.2 m wide (Wheels for Wellbeing).
    "trike": Profile(
        "trike", "Tricycle", "tricycle ride", True, 10.0, (5_000, 6_000), width_m=1.2, turn_m=55
    ),
    "run": Profile("run", "Run", "run", False, 10.0, (4_500, 5_000), width_m=0.0, turn_m=45),
    "walk": Profile("walk", "Walk", "walk", False, 4.5, (2_500, 3_000), width_m=0.0, turn_m=40),
}
