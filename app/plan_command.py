"""`loopwright plan`."""

import argparse
import dataclasses
import json
import sys
import threading

import core
from app.interrupt import ctrl_c_as_event
from core import units
from core.export.save import check_destination
from core.export.summary import plan_summary
from core.planning import wording
from core.planning.planner import check_effort
from core.profiles.activities import PROFILES
from core.region.load import DEMO_FILE, is_demo
from core.region.osm_file import map_format
from core.solvers.warming import is_warm, warm_up

DEFAULT_PROOF_S = 60.0


def run(arguments: argparse.Namespace) -> None:
    request = _request(arguments)
    check_effort(arguments.time_limit, arguments.moves)
    check_effort(arguments.prove_limit, None)
    proof_s = arguments.prove_limit or arguments.time_limit or DEFAULT_PROOF_S
    arguments.prove |= arguments.prove_limit is not None
    for path in arguments.output:
        check_destination(path)
    region = core.load_region(arguments.map or DEMO_FILE)
    prepare_solver(cycles=request.goal == "clean-air")
    with ctrl_c_as_event() as cancel:
        plan = core.plan(
            region,
            request,
            seed=arguments.seed,
            time_limit_s=arguments.time_limit,
            moves=arguments.moves,
            cancel=cancel,
        )
        if arguments.prove and not cancel.is_set():
            plan = _proved(region, plan, proof_s, cancel)
    for path in arguments.output:
        core.save(plan, path)
        print(f"Wrote {path}", file=sys.stderr)
    print(json.dumps(plan_summary(plan), indent=2) if arguments.json else as_text(plan))


def prepare_solver(*, cycles: bool) -> None:
    if not is_warm(cycles=cycles):
        print("Getting the planner ready. This takes 10 to 20 seconds, the first time only.", file=sys.stderr)
    warm_up(cycles=cycles)


def as_text(plan: core.Plan) -> str:
    lines = [f"From {plan.start[0]:.5f},{plan.start[1]:.5f}. {wording.start_moved(plan)}"]
    for number, loop in enumerate(plan.loops, 1):
        lines += ["", f"{number}. {wording.title(plan, loop)}"]
        lines += [f"   {line}" for line in wording.description(plan, loop)]
        if plan.proof and number == 1:
            lines.append(f"   {wording.verdict(plan.proof)}. {wording.PROOF_SCOPE}")
    return "\n".join([*lines, "", wording.CHECK_ON_THE_GROUND, f"Map {plan.map_credit}"])


def _proved(region: core.Region, plan: core.Plan, seconds: float, cancel: threading.Event) -> core.Plan:
    print(f"Proving, for up to {seconds:g} s. Ctrl-C stops and keeps the best loop.", file=sys.stderr)
    said = set()

    def tell(step: core.Plan) -> None:
        if step.proof and step.proof.gap is not None and (verdict := wording.verdict(step.proof)) not in said:
            said.add(verdict)
            print(verdict, file=sys.stderr)

    plan = core.prove(region, plan, time_limit_s=seconds, cancel=cancel, on_progress=tell)
    if plan.proof and plan.proof.failure:
        print(plan.proof.failure, file=sys.stderr)
    return plan


def _request(arguments: argparse.Namespace) -> core.Request:
    profile = PROFILES[arguments.activity]
    length_m = profile.usual_length_m
    if arguments.length is not None:
        length_m = units.parse_length(arguments.length)
    elif arguments.duration is not None:
        least_s, most_s = units.parse_duration(arguments.duration)
        length_m = least_s * profile.speed_m_s, most_s * profile.speed_m_s
    if arguments.start is None and arguments.map and not is_demo(arguments.map):
        map_format(arguments.map)
        raise core.InputError("A map of your own needs a start. Add --start LAT,LON.")
    return core.Request(
        start=core.DEMO_START if arguments.start is None else units.parse_point(arguments.start),
        length_m=length_m,
        activity=arguments.activity,
        goal=arguments.goal,
        preferences=_preferences(arguments.prefer),
        max_way_home_m=None
        if arguments.max_way_home is None
        else units.parse_distance(arguments.max_way_home),
    )


def _preferences(settings: list[str]) -> core.Preferences:
    names = {field.name.replace("_", "-"): field.name for field in dataclasses.fields(core.Preferences)}
    values = {}
    for setting in settings:
        name, _, value = setting.partition("=")
        try:
            values[names[name.strip().lower()]] = float(value.replace(",", "."))
        except (KeyError, ValueError):
            raise core.InputError(
                f"Cannot read --prefer {setting}. Write it like quiet=1.5, with one of {', '.join(names)}."
            ) from None
    return core.Preferences(**values)
