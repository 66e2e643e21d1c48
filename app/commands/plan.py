"""`loopwright plan` and `loopwright export`."""

import argparse
import dataclasses
import json
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import core
from app.flags import rider as record
from app.flags.forecast import with_flagged_forecast
from app.flags.handout import handout_options, with_prescription
from app.flags.layers import flagged_stops, with_flagged_layers
from app.flags.like import like_route, with_like
from app.flags.request import request_from
from app.interrupt import ctrl_c_as_event
from app.progress import printing_monitor
from core.export.handout.options import HandoutOptions
from core.export.handout.save import save_handout
from core.export.plan_file import read_plan_file
from core.export.save import LOOP_ENDINGS, PLAN_ENDING, check_destination, week_paths
from core.export.summary import plan_summary, programme_summary, run_summary
from core.language import _
from core.numeric import units
from core.planning.asking.user_files import read_track
from core.planning.describing import recorded_run, wording
from core.planning.describing.checking import line_length_m, own_length_m
from core.planning.describing.growth import failed_weeks, growth_words, is_programme, week_numbers
from core.planning.describing.start_wording import nearby_start, start_moved
from core.planning.describing.week import MAX_WEEKS
from core.planning.solving.budget import Budget, check_budget
from core.planning.solving.planner import planner_for
from core.planning.solving.programme import plan_weeks
from core.planning.solving.weeks.planner import failure_words
from core.region.credit import shown_credit
from core.region.load import DEMO_FILE, is_demo
from core.region.osm_file import TooLargeError, map_format
from core.region.positions import Position, Track
from core.store.opening import open_record, part_around
from core.store.regions import region_named
from core.tasks.progress import Monitor

DEFAULT_PROOF_S = 60.0


def run(arguments: argparse.Namespace) -> None:
    like = like_route(arguments)
    record.use_record(arguments)
    track = arguments.usual_run and read_track(arguments.usual_run)
    request = request_from(arguments, _start(arguments, track))
    check_budget(arguments.time_limit, arguments.moves)
    check_budget(arguments.prove_limit, None)
    for path in arguments.output:
        check_destination(path, range(1, min(arguments.weeks, MAX_WEEKS) + 1) if arguments.programme else ())
    options = handout_options(arguments)
    if like and not (arguments.length or arguments.duration or request.objective.has_stops):
        request = request.changed(length_m=own_length_m(line_length_m(like)))  # for the part of a large map
    with planner_for(request).getting_ready(printing_monitor()):
        region = with_flagged_forecast(flagged_region(arguments, request), arguments, request)
        request = dataclasses.replace(
            request,
            avoid=record.places_to_avoid(arguments, region),
            stops=flagged_stops(arguments),
            unlike=tuple(line for path in arguments.unlike for line in _tracks(path)),
        )
    known = recorded_run.measure_run(region, track, request) if track else None
    if known:
        request = recorded_run.cleaner_request(request, request.start, known.length_m)
        planner_for(request).get_ready(printing_monitor())  # the goal is another now
    record.save_rider(arguments, request)
    request = with_like(region, request, arguments, like) if like else request
    with ctrl_c_as_event() as cancel:
        plans = (
            _programme(region, request, arguments, cancel)
            if arguments.programme
            else [_plan(region, request, arguments, cancel)]
        )
    named = [dataclasses.replace(plan, name=plan.name or arguments.name) for plan in plans]
    deliver(record.with_riders_words(named, arguments), 0, arguments, options, known)
    fail_for_weeks(plans)


def fail_for_weeks(plans: Sequence[core.Plan]) -> None:
    """The other weeks are delivered, but status 0 tells a script that it has all of them."""
    if failed := failed_weeks(plans):
        raise core.NoLoopError("\n".join(map(failure_words, failed)))


def export(arguments: argparse.Namespace) -> None:
    plans, chosen = read_plan_file(arguments.file)
    if arguments.language:
        plans = tuple(
            dataclasses.replace(plan, request=plan.request.changed(language=arguments.language))
            for plan in plans
        )
    deliver(plans, chosen, arguments, handout_options(arguments))


def as_text(*plans: core.Plan, known: recorded_run.RecordedRun | None = None) -> str:
    first = plans[0]
    lines = [_start_words(first)]
    lines += [nearby_start(first.request, start) for start in first.nearby_starts]
    if known:
        lines.append(recorded_run.run_words(known, first.request))
    loops = [(plan, loop) for plan in plans for loop in plan.loops]
    numbers = week_numbers(plans) if is_programme(plans) else range(1, len(loops) + 1)
    entries = {
        week.number: [_("Week {number}: no route", number=week.number), week.reason]
        for week in failed_weeks(plans)
    }
    for number, (plan, loop) in zip(numbers, loops, strict=False):
        entries[number] = [
            wording.title(plan, loop),
            _start_words(plan) if plan.start != first.start else "",
            growth_words(plan),
            *wording.timetable(loop),
            *wording.description(plan, loop),
            wording.capital(recorded_run.against_recorded(loop, known)) if known else "",
        ]
        if plan.proof and number == 1:
            entries[number].append(f"{wording.verdict(plan)}. {wording.proof_scope(plan)}")
    for number, (title, *details) in sorted(entries.items()):
        lines += ["", f"{number}. {title}", *(f"   {line}" for line in details if line)]
    return "\n".join(
        [*lines, "", wording.check_on_the_ground(), _("Map {credit}", credit=shown_credit(first.map_credit))]
    )


def _start_words(plan: core.Plan) -> str:
    position = f"{plan.start[0]:.5f},{plan.start[1]:.5f}"
    return " ".join([_("From {position}.", position=position), start_moved(plan)])


def _start(arguments: argparse.Namespace, track: Track | None) -> Position:
    if arguments.start is not None:
        return units.parse_point(arguments.start)
    if track:
        return track[0]
    if arguments.region and (centre := region_named(arguments.region).origin.centre):
        return centre
    path = region_named(arguments.region).map_file if arguments.region else arguments.map
    if path and not is_demo(path):
        map_format(path)
        raise core.InputError(_("A map of your own needs a start. Add --start LAT,LON."))
    return core.DEMO_START


def flagged_region(arguments: argparse.Namespace, request: core.Request) -> core.Region:
    return with_flagged_layers(_region(arguments, request), arguments, request.at)


def _region(arguments: argparse.Namespace, request: core.Request) -> core.Region:
    if arguments.region:
        region, problems = open_record(region_named(arguments.region), Monitor())
        if problems:
            raise core.InputError(
                _("{problem} Mend that with `loopwright region data`.", problem=problems[0])
            )
        return region
    try:
        return core.load_region(arguments.map or DEMO_FILE)
    except TooLargeError:
        return part_around(arguments.map, request.start, request.span_m[1] / 2, printing_monitor())


def _tracks(path: Path) -> list[Track]:
    if path.suffix.lower() == PLAN_ENDING:
        return [loop.points for plan in core.open_plans(path) for loop in plan.loops]
    return [read_track(path)]


def _plan(
    region: core.Region, request: core.Request, arguments: argparse.Namespace, cancel: threading.Event
) -> core.Plan:
    budget = {"seed": arguments.seed, "time_limit_s": arguments.time_limit, "moves": arguments.moves}
    plan = core.plan(region, request, cancel=cancel, **budget)
    if (arguments.prove or arguments.prove_limit is not None) and not cancel.is_set():
        plan = _proved(region, plan, arguments.prove_limit or arguments.time_limit or DEFAULT_PROOF_S, cancel)
    return core.reverse(region, plan) if arguments.reverse else plan


def _programme(
    region: core.Region, request: core.Request, arguments: argparse.Namespace, cancel: threading.Event
) -> Sequence[core.Plan]:
    if arguments.prove or arguments.prove_limit or arguments.reverse or arguments.time_limit:
        raise core.InputError(_("--prove, --reverse and --time-limit are for one loop, not for a programme."))
    budget = Budget(arguments.seed, None, arguments.moves)
    return plan_weeks(region, request, (*request.size, arguments.weeks), budget, printing_monitor(cancel))


def _proved(region: core.Region, plan: core.Plan, seconds: float, cancel: threading.Event) -> core.Plan:
    print(
        _("Proving, for up to {seconds:g} s. Ctrl-C stops and keeps the best loop.", seconds=seconds),
        file=sys.stderr,
    )
    said = set()

    def tell(step: core.Plan) -> None:
        if step.proof and step.proof.gap is not None and (verdict := wording.verdict(step)) not in said:
            said.add(verdict)
            print(verdict, file=sys.stderr)

    plan = core.prove(region, plan, time_limit_s=seconds, cancel=cancel, on_progress=tell)
    if plan.proof and plan.proof.failure:
        print(plan.proof.failure, file=sys.stderr)
    return plan


def deliver(
    plans: Sequence[core.Plan],
    chosen: int,
    arguments: argparse.Namespace,
    options: HandoutOptions,
    known: recorded_run.RecordedRun | None = None,
) -> None:
    plans = [with_prescription(plan, arguments) for plan in plans]
    for path in arguments.output:
        if path.suffix.lower() == ".pdf":
            written = save_handout(plans, path, options, index=chosen)
        elif is_programme(plans):
            written = core.save_programme(plans, path)
        else:
            core.save(plans[0], path, index=chosen)
            written = [path]
        print("\n".join(_("Wrote {file}", file=str(each)) for each in written), file=sys.stderr)
        if path.suffix.lower() in LOOP_ENDINGS and is_programme(plans):
            for old in filter(Path.exists, week_paths(path, [week.number for week in failed_weeks(plans)])):
                print(
                    _("{file} is left from before, and is no part of this programme.", file=str(old)),
                    file=sys.stderr,
                )
    record.note_exports(plans, chosen, arguments.output)
    summary: dict[str, Any] = programme_summary(plans) if is_programme(plans) else plan_summary(plans[0])
    if known:
        summary["usual_run"] = run_summary(known)
    print(json.dumps(summary, indent=2) if arguments.json else as_text(*plans, known=known))
