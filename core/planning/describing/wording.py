"""Requests and figures in a rider's words, the same in the window, the terminal and the exports."""

import functools
import math
from collections.abc import Callable

from core.language import _, ngettext, pgettext
from core.language import capital as capital
from core.numeric.units import format_duration, format_height, format_interval, format_length, format_speed
from core.planning.asking.request import Request
from core.planning.describing import effort_wording, feature_wording
from core.planning.describing.air_advice import air_cautions
from core.planning.describing.air_wording import about_air as about_air
from core.planning.describing.air_wording import concentration as concentration
from core.planning.describing.air_wording import difference as difference
from core.planning.describing.air_wording import pollution as pollution
from core.planning.describing.air_wording import saving as saving
from core.planning.describing.growth import shown_name
from core.planning.describing.likeness import kept_words
from core.planning.describing.loop import Loop, Plan, Proof
from core.planning.describing.start_wording import all_of, approach_cautions, shape_name
from core.planning.describing.trade_offs import trade_off

MUCH_RETRACED = 0.1
MUCH_MAIN_ROAD = 0.15
MOST_NAMES = 3
USEFUL_GAP = 0.9
CLOSE_SHARE = 0.05
NOTABLE_DELAY_S = 60


def getting_ready() -> str:
    return _("Getting the planner ready. This takes up to half a minute, the first time only.")


def check_on_the_ground() -> str:
    return _("Maps and heights can be wrong or out of date. Check the route on the ground.")


def stopped_early() -> str:
    return _("The search ended before it found a loop. Give it more time.")


def squeezed() -> str:
    return _("held back by the edge of the map")


def distance_words(request: Request) -> Callable[[float], str]:
    return functools.partial(format_length, miles=request.in_miles)


def title(plan: Plan, loop: Loop) -> str:
    request = plan.request
    if plan.name:
        return shown_name(plan)
    if loop.visits:
        return ngettext(
            "Outing with {count} stop, {time}",
            "Outing with {count} stops, {time}",
            len(loop.visits),
            time=format_duration(loop.duration_s),
        )
    values = {"trip": request.profile.noun, "length": distance_words(request)(loop.length_m)}
    return {
        "scenic": _("Scenic {trip}, {length}", **values),
        "clean-air": _("Clean-air {trip}, {length}", **values),
    }.get(request.goal, f"{request.objective.title}, {values['length']}")


def short_title(plan: Plan, loop: Loop) -> str:
    """For devices, which show only the first 15 letters."""
    request = plan.request
    name = pgettext("at most 7 letters", "Trike") if request.activity == "trike" else request.profile.title
    return shown_name(plan).strip() or f"{name} {distance_words(request)(loop.length_m)}"


def asked(request: Request) -> str:
    if request.objective.has_stops:
        return format_duration(request.size[1])
    if request.duration_s:
        least, most = (float(f"{seconds / 60:.4g}") for seconds in request.duration_s)
        return _("{least}–{most} min", least=least, most=most)
    return format_interval(*request.span_m, miles=request.in_miles)


def shape(plan: Plan, loop: Loop) -> str:
    """With the length of its parts. Empty for a plain loop and an outing."""
    words = distance_words(plan.request)
    has_stem = loop.stem_m > (0 if loop.laps > 1 else MUCH_RETRACED * loop.length_m)
    name, lap = shape_name(loop.shape, loop.laps, has_stem=has_stem), words(loop.lap_m)
    if loop.shape == "out-and-back":
        return _("{shape}: {length} each way", shape=name, length=words(loop.lap_m / 2))
    if has_stem:
        return _("{shape}: {stem} to the loop, {lap} round it", shape=name, stem=words(loop.stem_m), lap=lap)
    if loop.laps > 1:
        return _("{laps} of {length}", laps=name, length=lap)
    return name if loop.shape == "one-way" else ""


def speed(request: Request) -> str:
    return format_speed(request.profile.speed_kmh, as_pace=request.profile.shows_pace, miles=request.in_miles)


def limits(request: Request) -> list[str]:
    return [
        _("{limit} (not checked)", limit=limit.words(request))
        if request.is_unchecked(limit)
        else limit.words(request)
        for limit in request.limits
    ]


def timetable(loop: Loop) -> list[str]:
    rows = [
        f"{clock(visit.arrival_s)}  {number}. {visit.name}, "
        + (format_duration(visit.stay_s) if visit.stay_s else _("in passing"))
        for number, visit in enumerate(loop.visits, 1)
    ]
    return [*rows, f"{clock(loop.duration_s)}  {ending(loop)}"] if rows else []


def ending(loop: Loop) -> str:
    return _("At the end") if loop.shape == "one-way" else _("Back at the start")


def clock(seconds: float) -> str:
    return "{}:{:02d}".format(*divmod(round(seconds / 60), 60))


def proof_scope(plan: Plan) -> str:
    """What a verdict means, and what it does not."""
    goal, proof = plan.request.objective, plan.proof
    sentences = [goal.proof_scope(plan)]
    if proof and proof.slack_m and _is_useful(proof):
        sentences.insert(0, goal.slack_words(distance_words(plan.request)(max(proof.slack_m, 1))))
    if plan.request.unlike:
        sentences.append(_("It counts against a route to be like the earlier ones, which may be better."))
    return " ".join([*sentences, _("It says nothing of safety.")])


def turns(loop: Loop) -> str:
    if loop.laps > 1:
        return ngettext("{count} turn in all", "{count} turns in all", loop.turns)
    return ngettext("{count} turn", "{count} turns", loop.turns)


def waiting(loop: Loop) -> str:
    """Empty where it is less than a minute."""
    if loop.waiting_s < NOTABLE_DELAY_S:
        return ""
    return _("including {time} at lights and crossings", time=format_duration(loop.waiting_s))


def time_and_turns(plan: Plan, loop: Loop) -> str:
    values = {"time": format_duration(loop.duration_s), "speed": speed(plan.request)}
    if loop.visits:
        moving = format_duration(loop.duration_s - sum(visit.stay_s for visit in loop.visits))
        time = _(
            "about {time} with the stays, {moving} of it on the move at {speed}", moving=moving, **values
        )
    elif loop.duration_s - loop.waiting_s - loop.length_m / plan.request.profile.speed_m_s >= NOTABLE_DELAY_S:
        time = _("about {time} at {speed} and slower uphill", **values)
    else:
        time = _("about {time} at {speed}", **values)
    return ", ".join(filter(None, [time, waiting(loop), "" if loop.visits else turns(loop)]))


def shares(loop: Loop) -> str:
    if loop.green_share is None:
        return _("{quiet:.0%} quiet, green not mapped", quiet=loop.quiet_share)
    return _(
        "{quiet:.0%} quiet, {green:.0%} by green or water", quiet=loop.quiet_share, green=loop.green_share
    )


def surfaces(plan: Plan, loop: Loop) -> str:
    if round(loop.unknown_surface_share, 2) == 1:
        return _("The surface is unknown: the map does not say whether it is paved")
    return _(
        "{paved:.0%} paved, {unpaved:.0%} unpaved, {length} of unknown surface",
        paved=loop.paved_share,
        unpaved=loop.unpaved_share,
        length=distance_words(plan.request)(loop.unknown_surface_share * loop.length_m),
    )


def hills(plan: Plan, loop: Loop) -> str:
    if loop.climb_m is None or loop.steepest_percent is None:
        return _("Climb and gradient unknown")
    climb = format_height(loop.climb_m, miles=plan.request.in_miles)
    percent = math.ceil(loop.steepest_percent * 10 - 1e-3) / 10
    if loop.unknown_elevation_m < 1:
        return _("About {climb} of climb, steepest about {percent}%", climb=climb, percent=percent)
    return _(
        "Height unknown for {length}; elsewhere about {climb} of climb, steepest about {percent}%",
        length=distance_words(plan.request)(loop.unknown_elevation_m),
        climb=climb,
        percent=percent,
    )


def way_home_and_rests(plan: Plan, loop: Loop) -> str:
    words = distance_words(plan.request)
    if not math.isfinite(loop.longest_way_home_m):
        home = _("No way back to the start was found")
    elif plan.approach:
        home = _("At most {length} from the start", length=words(loop.longest_way_home_m))
    else:
        home = _("At most {length} from home", length=words(loop.longest_way_home_m))
    rests = _("up to {length} without a mapped bench or toilet", length=words(loop.longest_without_rest_m))
    return f"{home}, {rests if loop.rests else _('no mapped bench or toilet')}"


def cautions(plan: Plan, loop: Loop) -> list[str]:
    """What someone should know before setting out."""
    return [
        *limit_cautions(plan),
        *feature_wording.hazard_summary(plan, loop).values(),
        *route_cautions(plan, loop),
        *feature_wording.unknowns(plan, loop),
        *map_cautions(plan),
    ]


def limit_cautions(plan: Plan) -> list[str]:
    """Where the rider's limits may not hold."""
    request = plan.request
    unchecked = all_of(request.hill_nouns) if request.hills_unchecked else ""
    found = [_("{limits} not checked: this region has no heights", limits=unchecked)] if unchecked else []
    return found + approach_cautions(plan)


def route_cautions(plan: Plan, loop: Loop) -> list[str]:
    """All about the route itself but its hazards."""
    is_single = loop.laps == 1 and loop.shape != "out-and-back"
    retraced, by_main_road = loop.retraced_share - loop.stem_m / loop.length_m, loop.main_road_share
    without_rest = distance_words(plan.request)(loop.longest_without_rest_m)
    visited = {visit.position for visit in loop.visits}
    unvisited = (stop.title for stop in plan.request.stops if visited and stop.position not in visited)
    skipped = tuple(title for title in unvisited if title not in plan.unreachable)
    candidates = (
        (loop.has_unknown_turning_room, _("the map does not say how much room there is to turn round")),
        (is_single and retraced >= MUCH_RETRACED, _("{share:.0%} retraces earlier parts", share=retraced)),
        (by_main_road >= MUCH_MAIN_ROAD, _("{share:.0%} on or by main roads", share=by_main_road)),
        (
            loop.longest_without_rest_m > (plan.request.rest_every_m or math.inf),
            _("{length} without a mapped rest", length=without_rest),
        ),
        (bool(plan.unreachable), _("out of reach: {stops}", stops=_some(plan.unreachable))),
        (bool(skipped), _("stops of yours that are left out: {stops}", stops=_some(skipped))),
        (loop.is_squeezed, squeezed()),
    )
    found = [
        *air_cautions(loop),
        feature_wording.unlisted_hazards(loop),
        *feature_wording.timed_ways(loop),
        feature_wording.darkness(plan, loop),
        *feature_wording.rough_ground(plan, loop),
        *effort_wording.cautions(plan, loop),
        *(text for applies, text in candidates if applies),
    ]
    return [text for text in found if text]


def map_cautions(plan: Plan) -> list[str]:
    """What holds for every route on this map."""
    candidates = (
        (
            plan.map_is_bare,
            _("the map is a bare street graph: gates, turn bans and many access rules are unknown"),
        ),
        (
            not plan.has_country_rules,
            _("this country's traffic rules are not known: cautious general rules were used"),
        ),
    )
    return [text for applies, text in candidates if applies]


def verdict(plan: Plan) -> str:
    """Of its proof. Rounded up, so that it never claims more than is proved."""
    proof = plan.proof
    if proof is None or not (proof.is_best or _is_useful(proof)):
        return _("Not proved")
    words = _("Best possible") if proof.is_best else _nearness(proof)
    return _("Among new routes: {verdict}", verdict=words) if plan.request.unlike else words


def _nearness(proof: Proof) -> str:
    share = proof.shortfall
    percent = math.ceil(100 * share) if share > 0.01 else max(math.ceil(1000 * share), 1) / 10
    if proof.slack_share is None:
        return _("Within {percent}% of the best", percent=percent)
    if share <= CLOSE_SHARE:
        return _("Close to the best: at most {percent}% of its length to gain", percent=percent)
    return _("There may be a better one: at most {percent}% of its length to gain", percent=percent)


def _is_useful(proof: Proof) -> bool:
    return proof.shortfall <= USEFUL_GAP


def figures(plan: Plan, loop: Loop, *, in_full: bool = False) -> list[str]:
    """The description for the rider, without its cautions. `in_full` adds all about the effort."""
    effort = effort_wording.details(plan, loop) if in_full else [effort_wording.summary(loop)]
    return _figures(plan, loop, effort)


def _figures(plan: Plan, loop: Loop, effort: list[str]) -> list[str]:
    lines = [
        capital(shape(plan, loop)),
        capital(time_and_turns(plan, loop)),
        shares(loop),
        surfaces(plan, loop),
        hills(plan, loop),
        *effort,
        effort_wording.pacing(plan, loop).rstrip("."),
        way_home_and_rests(plan, loop),
        feature_wording.amenities(loop),
        feature_wording.no_hazards(plan, loop),
        feature_wording.all_lit(plan, loop),
        pollution(plan, loop),
        *about_air(plan, loop),
    ]
    return [line for line in lines if line]


def description(plan: Plan, loop: Loop, *, for_the_rider: bool = False) -> list[str]:
    """What is `for_the_rider` goes into files that they may pass on, so it keeps their weight private."""
    effort = [effort_wording.summary(loop)] if for_the_rider else effort_wording.figures(plan, loop)
    lines, notes = _figures(plan, loop, effort), cautions(plan, loop)
    if not for_the_rider and (kept := kept_words(plan, loop)):
        lines.insert(0, kept)
    if not for_the_rider and (choice := trade_off(plan, loop)):
        lines.insert(0, choice.rstrip("."))
    return [*lines, _("Note: {cautions}", cautions="; ".join(notes))] if notes else lines


def _some(names: tuple[str, ...]) -> str:
    first, more = ", ".join(names[:MOST_NAMES]), len(names) - MOST_NAMES
    return _("{names} and {number} more", names=first, number=more) if more > 0 else first
