"""A plan's figures as JSON values. Later versions add keys, and never drop or redefine one."""

import dataclasses
from typing import Any

from core.planning import wording
from core.planning.loop import Loop, Plan

VERSION = 1
DECIMALS = 3


def plan_summary(plan: Plan) -> dict[str, Any]:
    return {
        "version": VERSION,
        "activity": plan.request.activity,
        "goal": plan.request.goal,
        "start": {"lat": round(plan.start[0], 7), "lon": round(plan.start[1], 7)},
        "start_moved_m": round(plan.start_moved_m, 1),
        "map_credit": plan.map_credit,
        "proof": plan.proof and dataclasses.asdict(plan.proof) | {"verdict": wording.verdict(plan.proof)},
        "loops": [loop_summary(loop) for loop in plan.loops],
    }


def loop_summary(loop: Loop) -> dict[str, Any]:
    figures = {field.name: getattr(loop, field.name) for field in dataclasses.fields(loop) if field.repr}
    rounded = {
        name: round(value, DECIMALS) if isinstance(value, float) else value for name, value in figures.items()
    }
    return rounded | {"cautions": wording.cautions(loop)}
