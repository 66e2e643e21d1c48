"""A loop's figures in a rider's words, the same in the window, the terminal and the exports."""

import math

from core.layers.pollution import ESTIMATE_LABEL
from core.planning.loop import Loop, Plan, Proof
from core.profiles.activities import PROFILES
from core.units import format_duration, format_length

MUCH_RETRACED = 0.1
MUCH_MAIN_ROAD = 0.15
USEFUL_GAP = 0.9
PROOF_SCOPE = "For this start, length and map, by the way Loopwright scores streets."
CHECK_ON_THE_GROUND = "Gradients are unknown, and maps can be wrong. Check the route on the ground."


def title(plan: Plan, loop: Loop) -> str:
    goal = plan.request.goal.capitalize()
    return f"{goal} {PROFILES[plan.request.activity].outing}, {format_length(loop.length_m)}"


def time_and_turns(plan: Plan, loop: Loop) -> str:
    speed_kmh = PROFILES[plan.request.activity].speed_kmh
    return f"about {format_duration(loop.duration_s)} at {speed_kmh:g} km/h, {counted(loop.turns, 'turn')}"


def shares(loop: Loop) -> str:
    green = "green not mapped" if loop.green_share is None else f"{loop.green_share:.0%} by green or water"
    return f"{loop.quiet_share:.0%} quiet, {green}"


def surfaces(loop: Loop) -> str:
    return (
        f"{loop.paved_share:.0%} paved, {loop.unpaved_share:.0%} unpaved, "
        f"{loop.unknown_surface_share:.0%} unknown surface"
    )


def pollution(loop: Loop) -> str:
    return f"Pollution index {loop.estimated_pollution_index:.2f} ({ESTIMATE_LABEL}; 1 is far from traffic)"


def cautions(loop: Loop) -> list[str]:
    """What someone should know before setting out."""
    candidates = (
        (loop.retraced_share >= MUCH_RETRACED, f"{loop.retraced_share:.0%} retraces earlier parts"),
        (loop.main_road_share >= MUCH_MAIN_ROAD, f"{loop.main_road_share:.0%} on or by main roads"),
        (loop.steps_m > 0, f"{format_length(max(loop.steps_m, 1))} of steps"),
        (loop.gates > 0, f"{counted(loop.gates, 'gate')} that may be shut"),
    )
    return [text for applies, text in candidates if applies]


def verdict(proof: Proof) -> str:
    """Rounded up, so that it never claims more than is proved."""
    if proof.is_best:
        return "Best possible"
    if proof.gap is None or proof.gap > USEFUL_GAP:
        return "Nothing proved yet"
    percent = math.ceil(100 * proof.gap) if proof.gap > 0.01 else max(math.ceil(1000 * proof.gap), 1) / 10
    return f"Within {percent:g}% of the best"


def start_moved(plan: Plan) -> str:
    if plan.start_moved_m < 1:
        return "The start is on a street."
    return f"The start moved {format_length(plan.start_moved_m)} to the nearest usable street."


def description(plan: Plan, loop: Loop) -> list[str]:
    lines = [time_and_turns(plan, loop).capitalize(), shares(loop), surfaces(loop), pollution(loop)]
    return [*lines, f"Note: {', '.join(cautions(loop))}"] if cautions(loop) else lines


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
