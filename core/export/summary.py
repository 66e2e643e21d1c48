"""A plan's figures as JSON values. Later versions add keys, and never drop or redefine one."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

from core.planning.describing import check_wording, wording
from core.planning.describing.checking import Check
from core.planning.describing.growth import failed_weeks, week_count, week_numbers
from core.planning.describing.likeness import kept_share
from core.planning.describing.loop import Loop, Plan
from core.planning.describing.recorded_run import RecordedRun
from core.planning.describing.trade_offs import trade_off
from core.planning.describing.week import Week

VERSION = 1
DECIMALS = 3


def plan_summary(plan: Plan) -> dict[str, Any]:
    return {
        "version": VERSION,
        "activity": plan.request.activity,
        "goal": plan.request.goal,
        **_start_summary(plan),
        "end": plan.end and {"lat": round(plan.end[0], 7), "lon": round(plan.end[1], 7)},
        "end_moved_m": round(plan.end_moved_m, 1),
        "end_approach": _rounded(plan.end_approach),
        "nearby_starts": _rounded(plan.nearby_starts),
        "at": plan.request.at and plan.request.at.isoformat(timespec="minutes"),
        "country": plan.country or None,
        "has_country_rules": plan.has_country_rules,
        "map_credit": plan.map_credit,
        "via": [list(place) for place in plan.via],
        "scenic_exposure": _rounded(plan.scenic_exposure),
        "candidate_stops": len(plan.candidates),
        "unreachable_stops": list(plan.unreachable),
        "proof": plan.proof
        and dataclasses.asdict(plan.proof)
        | {
            "verdict": wording.verdict(plan),
            "shape": plan.loops[0].shape,
            "laps": plan.loops[0].laps,
            "scope": wording.proof_scope(plan),
        },
        "loops": [loop_summary(plan, loop) for loop in plan.loops],
    }


def programme_summary(plans: Sequence[Plan]) -> dict[str, Any]:
    """As for one plan, with a loop for each week that has one, which says where it starts."""
    return plan_summary(plans[0]) | {
        "weeks": week_count(plans),
        "failed_weeks": [{"week": week.number, "reason": week.reason} for week in failed_weeks(plans)],
        "loops": [
            loop_summary(plan, plan.loops[0]) | _start_summary(plan) | {"week": number}
            for number, plan in zip(week_numbers(plans), plans, strict=True)
        ],
    }


def check_summary(check: Check) -> dict[str, Any]:
    """As for a plan with that one route."""
    breaches = [
        {key: value for key, value in _rounded(each).items() if key != "points"} for each in check.breaches
    ]
    figures = {
        name: _rounded(float(getattr(check, name)))
        for name in ("length_m", "unmatched_m", "guessed_m", "noise_m")
    }
    found = {"passes": check.passes, "verdict": check_wording.verdict(check), "breaches": breaches}
    return plan_summary(check.plan) | found | figures


def run_summary(run: RecordedRun) -> dict[str, Any]:
    return {name: _rounded(value) for name, value in vars(run).items() if name != "points"}


def loop_summary(plan: Plan, loop: Loop) -> dict[str, Any]:
    figures = {field.name: getattr(loop, field.name) for field in dataclasses.fields(loop) if field.repr}
    lists = {"crossings": loop.crossings, "rests": loop.rests, "cues": loop.cues, "visits": loop.visits}
    features = ("hazards", "amenities", "surfaces", "timed_ways", "doubts")
    lists |= {name: getattr(loop, name) for name in features}
    unknown = {"unknown_surface_m": loop.unknown_surface_share * loop.length_m}
    rounded = {name: _rounded(value) for name, value in (figures | unknown | lists).items()}
    week = _week_summary(plan.week) if plan.week else {}
    week |= {"kept_share": _rounded(kept_share(plan, loop))} if plan.request.like else {}
    return (
        rounded
        | {
            "farthest": loop.farthest,
            "cautions": wording.cautions(plan, loop),
            "trade_off": trade_off(plan, loop) or None,
        }
        | week
    )


def _week_summary(week: Week) -> dict[str, Any]:
    return {
        "week": week.number,
        "follows_week": week.follows,
        "kept_share": _rounded(week.kept_share),
        "added_laps": week.added_laps,
        "added_share": _rounded(week.added_share),
        "new_m": _rounded(float(week.new_m)),
        "new_stretches": _rounded(week.new_stretches),
    }


def _rounded(value: Any) -> Any:  # noqa: ANN401
    """Positions keep their digits."""
    if dataclasses.is_dataclass(value):
        fields = {key: item for key, item in vars(value).items() if key not in ("phrase", "note_phrases")}
        return {
            key: item if key in ("position", "points") else _rounded(item) for key, item in fields.items()
        }
    if isinstance(value, tuple):
        return [_rounded(item) for item in value]
    if isinstance(value, float):
        return round(value, DECIMALS) if math.isfinite(value) else None
    return value


def _start_summary(plan: Plan) -> dict[str, Any]:
    return {
        "start": {"lat": round(plan.start[0], 7), "lon": round(plan.start[1], 7)},
        "start_moved_m": round(plan.start_moved_m, 1),
        "approach": _rounded(plan.approach),
        "arrival": _rounded(plan.arrival),
    }
