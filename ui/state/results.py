"""The plans for the latest request, the selection among them, and the state of the search."""

from dataclasses import replace

from psygnal import Signal

import core
from core.export.plan_file import Document
from ui.state.programme import Programme


class Results:
    """Its signals ask for work. Whoever does that answers through `show_found`, `fail` and `draft`."""

    changed = Signal()
    proved = Signal()  # only the proof of the plan has changed
    search_wanted = Signal(core.Region, core.Request, int)  # with a seed
    draft_wanted = Signal(core.Region, core.Request)
    revision_wanted = Signal(core.Region, core.Request, int)  # of the programme; with a seed
    proof_wanted = Signal(core.Region)
    stop_wanted = Signal()
    dropped = Signal(bool)  # no more is to be heard of the search, and if true of drafts

    def __init__(self) -> None:
        self.plan: core.Plan | None = None
        self.weeks: tuple[
            core.Plan, ...
        ] = ()  # of a programme; `plan` is one of them, unless its week failed
        self.programme: Programme | None = None  # unlike `weeks`, it stays while an edit is worked in
        self.chosen = 0  # among the plan's loops
        self.draft: core.Plan | None = None  # only to be drawn, while the request is in motion
        self.error: core.LoopwrightError | None = None
        self.is_busy = self.was_stopped = self.is_compiling = False
        self.is_proof = False  # whether the running or the last job is one
        self._picked: core.Loop | None = None
        self._unproved: core.Loop | None = None  # the first route, when that job began

    @property
    def document(self) -> Document:
        if self.weeks and self.programme:
            return self.programme.document
        return Document((self.plan,) if self.plan else (), self.chosen)

    @property
    def can_prove(self) -> bool:
        is_proved = self.plan is not None and self.plan.proof is not None and self.plan.proof.is_best
        return self.plan is not None and not (is_proved or self.weeks or (self.is_proof and self.is_busy))

    @property
    def was_bettered(self) -> bool:
        """Whether the proof has put another route first."""
        first, before = self.plan.loops[0] if self.plan else None, self._unproved
        return bool(self.is_proof and first and before and first.points != before.points)

    @property
    def found_nothing(self) -> bool:
        return self.plan is None and isinstance(self.error, core.NoLoopError)

    @property
    def nearby_starts(self) -> tuple[core.NearbyStart, ...]:
        if self.plan:
            return self.plan.nearby_starts
        return self.error.nearby_starts if isinstance(self.error, core.NoLoopError) else ()

    def search(self, region: core.Region, request: core.Request, seed: int) -> None:
        """In a programme, the request is an edit of the chosen week's."""
        self._reset(self.draft)
        self.is_busy = True
        wanted = self.revision_wanted if self._stays_in_programme(request) else self.search_wanted
        wanted.emit(region, request, seed)
        self.changed.emit()

    def sketch(self, region: core.Region, request: core.Request) -> None:
        """For a request in motion. Without `changed`, which each step of the mouse would send."""
        self._reset(self.plan or self.draft, drops_drafts=False)
        if not (self._stays_in_programme(request) or request.objective.has_stops):
            self.draft_wanted.emit(region, request)

    def prove(self, region: core.Region) -> None:
        """Go on from the plan on show, in place of any search that is still running."""
        self.is_proof, self.is_busy, self.was_stopped, self.error = True, True, False, None
        self.chosen, self._picked = 0, None  # so that a better route is the one on show
        self._unproved = self.plan.loops[0] if self.plan else None
        self.proof_wanted.emit(region)
        self.changed.emit()

    def stop(self) -> None:
        """End the search, and keep the best so far."""
        if self.is_busy:
            self.was_stopped, self.draft = True, None
            self.stop_wanted.emit()
            self.changed.emit()

    def choose_loop(self, index: int) -> None:
        if self.plan and index < len(self.plan.loops):
            self.chosen, self._picked = index, self.plan.loops[index]
            self.changed.emit()

    def show(self, document: Document) -> None:
        """Finished plans, in place of any search."""
        plans, chosen = document
        if programme := Programme.of(document):
            self.show_programme(programme)
            return
        self._reset()
        self.plan, self.programme = plans[0], None
        self.choose_loop(chosen)

    def show_programme(self, programme: Programme) -> None:
        self._reset()
        self.programme, self.weeks = programme, programme.plans
        if isinstance(week := programme.weeks[programme.number], core.Plan):
            self.plan = week
        else:
            self.error = core.NoLoopError(week.reason)
        self.changed.emit()

    def clear(self, *, keeping: Programme | None = None, draft: core.Plan | None = None) -> None:
        """The next search revises the programme that is kept. The draft stays drawn meanwhile."""
        self._reset(draft)
        self.programme = keeping
        self.changed.emit()

    def show_found(self, plan: core.Plan | None, *, is_final: bool = True) -> None:
        """The user's pick is followed if its rank changes."""
        self.plan, self.draft, self.is_busy = plan, None, not is_final
        self.chosen = plan.loops.index(self._picked) if plan and self._picked in plan.loops else 0
        self.changed.emit()

    def show_proof(self, proof: core.Proof) -> None:
        """Of the plan on show, whose routes stay."""
        if self.plan:
            self.plan = replace(self.plan, proof=proof)
            self.proved.emit()

    def show_compiling(self, is_so: bool) -> None:
        if is_so != self.is_compiling:
            self.is_compiling = is_so
            self.changed.emit()

    def fail(self, error: core.LoopwrightError) -> None:
        self.error = None if self.was_stopped else error
        self.show_found(self.plan if self.is_proof else None)

    def _stays_in_programme(self, request: core.Request) -> bool:
        if self.programme and self.programme.is_left_by(request):
            self.programme = None
        return self.programme is not None

    def _reset(self, draft: core.Plan | None = None, *, drops_drafts: bool = True) -> None:
        self.plan, self.weeks, self.chosen, self._picked, self.draft = None, (), 0, None, draft
        self.error, self.is_busy, self.was_stopped, self.is_proof = None, False, False, False
        self.dropped.emit(drops_drafts)
