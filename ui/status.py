"""What the panel says in each state, and what it offers."""

import functools
from collections.abc import Callable

import core
from core.language import Phrase, _, phrase
from core.planning.describing import start_wording, wording
from core.planning.describing.recorded_run import run_words
from core.planning.solving.advice import Remedy
from ui.state.offer import Offer
from ui.state.session import Session

EXAMPLE_START = (53.555768, 13.249736)  # on the demo map, with the lake and the forest in reach
WELCOME = phrase(
    "Click the map where you want to start, or search for a street above. A loop appears at once."
)
WITHOUT_REGION = phrase(
    "This plan's region is not on this computer. You can look at it, print it and export it."
)
GOING_ON: dict[tuple[str, ...], Phrase] = {
    ("max_gradient_percent",): phrase("Go on with the gradient unchecked"),
    ("max_climb_m",): phrase("Go on with the climb unchecked"),
    ("max_effort_met",): phrase("Go on with the effort unchecked"),
    ("max_effort_w",): phrase("Go on with the effort unchecked"),
    ("max_gradient_percent", "max_climb_m"): phrase("Go on with the gradient and climb unchecked"),
}
FAR_MOVE_M = 50


def status_text(session: Session) -> str:
    results, has_start = session.results, session.start is not None
    if session.opened is None:
        return _("No map is open. Choose one in the Region menu.")
    if session.region is None:
        return str(WITHOUT_REGION)
    if session.needs_heights:
        limits = start_wording.all_of(session.rules.hill_words)
        return _("This region has no heights, so Loopwright cannot keep to {limits}.", limits=limits)
    if session.form.route:
        return _(
            "A route from a file is on show. Choose the rider, the activity or the limits to check it for."
        )
    if results.error:
        return results.error.summary[0] if isinstance(results.error, core.NoLoopError) else str(results.error)
    if results.is_compiling and results.plan is None:
        meanwhile = "" if has_start else _("You can choose a start meanwhile.")
        return f"{wording.getting_ready()} {meanwhile}".rstrip()
    if not has_start:
        name = session.person.name
        return f"{_('{name} has no start on this map.', name=name)} {WELCOME}" if name else str(WELCOME)
    if results.plan is None:
        return _("Stopped before a route was found.") if results.was_stopped else _("Looking for a route…")
    if results.is_proof:
        state = _proof_text(results.plan, is_running=results.is_busy, was_stopped=results.was_stopped)
        return (
            f"{_('A better route was found, and is now the first.')} {state}"
            if results.was_bettered
            else state
        )
    state = _("Improving…") if results.is_busy else _("Stopped.") if results.was_stopped else _("Done.")
    if results.plan.nearby_starts:
        state += " " + _("The numbered starts on the map need fewer laps.")
    if run := session.recorded_run:
        return f"{state} {run_words(run, results.plan.request)}."
    is_news = not far_move(results.plan) and max(results.plan.start_moved_m, results.plan.end_moved_m) >= 1
    return f"{state} {start_wording.start_moved(results.plan)}" if is_news else state


def is_problem(session: Session) -> bool:
    return session.needs_heights or session.results.error is not None


def remarks(session: Session) -> str:
    """What follows the offers."""
    error = session.results.error
    return " ".join(error.summary[1:]) if isinstance(error, core.NoLoopError) else ""


def far_move(plan: core.Plan | None) -> str:
    """Of a start or an end that moved further than onto the street. No other message may hide it."""
    if plan and (
        plan.approach or plan.end_approach or max(plan.start_moved_m, plan.end_moved_m) > FAR_MOVE_M
    ):
        return start_wording.start_moved(plan)
    return ""


def offers(
    session: Session, new_region: Callable[[], object], add_heights: Callable[[], object]
) -> list[Offer]:
    error, record = session.results.error, session.opened.record if session.opened else None
    if session.needs_heights:
        fields = tuple(limit.field for limit in session.rules.limits if limit.needs_heights)
        return [
            Offer(_("Get the heights…"), add_heights),
            Offer(
                str(GOING_ON.get(fields, phrase("Go on with these limits unchecked"))),
                lambda: session.edit(hills_unchecked=True),
                caution=_("The route may be too hilly for this rider. Its card and its handout will say so."),
            ),
        ]
    if isinstance(error, core.NoLoopError):
        starts = iter(_starts(session, _("A start nearby, where a route keeps to the limits")))
        return [next(starts) if each.kind == "start" else _remedy(session, each) for each in error.remedies]
    if record is None:
        return [Offer(_("Get a region…"), new_region)]
    if record.is_demo and not (session.start or session.form.route):
        example = Offer(_("Show me an example"), lambda: session.set_start(EXAMPLE_START))
        return [example, Offer(_("Plan where I live…"), new_region)]
    return []


def simpler_starts(session: Session) -> list[Offer]:
    return _starts(session, _("Fewer laps from a start nearby")) if session.plan and session.region else []


def _starts(session: Session, group: str) -> list[Offer]:
    """Numbered as on the map."""
    found = []
    for number, start in enumerate(session.results.nearby_starts, 1):
        way, arrival = start_wording.getting_there(session.rules, start)
        shape = start_wording.shape_name(start.shape, start.laps)
        route = (
            _("On {street}: {shape}.", street=start.street, shape=shape)
            if start.street
            else f"{wording.capital(shape)}."
        )
        is_safe = start.approach.is_within_limits
        found.append(
            Offer(
                f"{number}. {start_wording.nearby_title(session.rules, start)}",
                functools.partial(session.begin_at, start.position),
                group,
                " ".join(filter(None, (route, arrival, way * is_safe))),
                way * (not is_safe),
            )
        )
    return found


def _remedy(session: Session, remedy: Remedy) -> Offer:
    rules, changed = session.rules, remedy.request
    group = {
        "shape": _("Another shape"),
        "length": _("A shorter route") if changed.size[1] < session.form.interval[1] else _("A longer route"),
        "limit": _("A looser limit, only if it is safe for this rider"),
    }[remedy.kind]
    now = start_wording.all_of(
        each.words(rules) for each in rules.limits if each.of(rules) != each.of(changed)
    )
    return Offer(
        remedy.title,
        functools.partial(session.ask, changed),
        group,
        _("Now: {limits}.", limits=now) if now else "",
    )


def _proof_text(plan: core.Plan, *, is_running: bool, was_stopped: bool) -> str:
    if is_running:
        return _("Proving… This can take minutes. You can stop at any time.")
    if plan.proof and plan.proof.failure:
        return f"{plan.proof.failure} {_('The route is kept.')}"
    state = (
        _("Stopped.") if was_stopped else _("Proved.") if plan.proof and plan.proof.is_best else _("Done.")
    )
    return f"{state} {_('The first card says what is known.')}"
