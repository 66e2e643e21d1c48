"""The threads and timers that do the planning which the session asks for."""

import functools

from PySide6.QtCore import QObject, QTimer

import core
from core.planning.describing.wording import getting_ready
from core.planning.solving.weeks.revision import revision_words
from core.tasks.progress import Progress
from ui import jobs
from ui.background import Background
from ui.map.priority import first_loop_is_due
from ui.state.programme import Programme
from ui.state.session import Session

DRAG_REST_MS = 400
SETTLE_MS = 120  # a slider in motion makes one request, not dozens
IMPORT_AFTER_MS = 2000  # by when the map is drawn
SHOW_EVERY_MS = 200  # improvements come in bursts, which would flicker and hold up the window


class Planning(QObject):
    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self._results = results = session.results
        self._waiting: tuple[core.Region, core.Request, int] | None = None
        self._next_draft: tuple[core.Region, core.Request] | None = None
        self._newest: core.Plan | None = None
        self._settling = QTimer(self, singleShot=True)
        self._settling.timeout.connect(session.settle)
        self._pause = QTimer(self, singleShot=True, interval=SHOW_EVERY_MS)
        self._pause.timeout.connect(self._show_newest)
        self._preparer, self._searcher = Background(self, "prepare"), Background(self, "plan")
        self._drafter = Background(self, "draft")
        self._drafter.finished.connect(self._drafted)
        self._drafter.failed.connect(lambda _: self._drafted(None))
        self._preparer.progressed.connect(lambda _: results.show_compiling(True))
        self._preparer.finished.connect(self._prepared)
        self._preparer.failed.connect(self._prepared)  # then the search compiles, or tells what is wrong
        self._searcher.progressed.connect(self._improved)
        self._searcher.finished.connect(self._ended)
        self._searcher.failed.connect(self._ended)
        session.edited.connect(lambda is_drag: self._settling.start(DRAG_REST_MS if is_drag else SETTLE_MS))
        results.search_wanted.connect(self._search)
        results.revision_wanted.connect(self._search)
        results.draft_wanted.connect(self._draft)
        results.proof_wanted.connect(self._prove)
        results.stop_wanted.connect(self._stop)
        results.dropped.connect(self._drop)
        self._preparer.start(jobs.prepare_solver)
        self._importer = Background(self, "import")
        QTimer.singleShot(IMPORT_AFTER_MS, self, lambda: self._importer.start(jobs.import_libraries))

    @property
    def is_ready(self) -> bool:
        return not self._preparer.is_busy

    @property
    def _like(self) -> core.Loop | None:
        return self._results.draft.loops[0] if self._results.draft else None

    def close(self) -> None:
        self._settling.stop()
        self._preparer.abandon()
        for worker in (self._drafter, self._searcher, self._preparer, self._importer):
            worker.close()

    def _search(self, region: core.Region, request: core.Request, seed: int) -> None:
        if self.is_ready and (programme := self._results.programme):
            self._searcher.start(functools.partial(jobs.revise_programme, region, programme, request, seed))
        elif self.is_ready:
            kept = self._session.handwork.kept
            self._searcher.start(functools.partial(jobs.plan_loops, region, request, seed, self._like, kept))
            first_loop_is_due.begin()
        self._waiting = None if self.is_ready else (region, request, seed)

    def _draft(self, region: core.Region, request: core.Request) -> None:
        """The draft in hand is finished first, and only the latest request follows it."""
        self._next_draft = (region, request) if self._drafter.is_busy else None
        if self.is_ready and not self._drafter.is_busy:
            self._drafter.start(functools.partial(jobs.draft_loop, region, request, self._like))

    def _drafted(self, plan: core.Plan | None) -> None:
        self._results.draft = plan  # the next begins from it, before the window is busy with showing it
        if self._next_draft:
            self._draft(*self._next_draft)
        self._results.changed.emit()

    def _prove(self, region: core.Region) -> None:
        self._show_newest()
        assert self._results.plan
        self._searcher.start(functools.partial(jobs.prove_loop, region, self._results.plan))

    def _stop(self) -> None:
        self._searcher.stop()
        if self._waiting:
            self._waiting = None
            self._results.show_found(None)

    def _drop(self, with_drafts: bool) -> None:
        self._searcher.abandon()
        self._waiting = self._newest = None
        self._results.is_compiling &= not self.is_ready
        if with_drafts:
            self._drafter.abandon()
            self._next_draft = None

    def _prepared(self) -> None:
        if self._waiting:
            self._search(*self._waiting)
        self._results.show_compiling(False)

    def _improved(self, progress: Progress) -> None:
        self._results.show_compiling(progress.text == getting_ready())
        self._newest = progress.result or self._newest
        if self._results.plan is None or not self._pause.isActive():
            self._show_newest()

    def _show_newest(self) -> None:
        plan, self._newest = self._newest, None
        if plan:
            self._pause.start()
            first_loop_is_due.end()
            self._results.show_found(plan, is_final=False)

    def _ended(self, outcome: core.Plan | Programme | core.LoopwrightError) -> None:
        first_loop_is_due.end()
        self._newest, self._results.is_compiling = None, False
        if isinstance(outcome, core.Plan):
            self._results.show_found(outcome)
        elif isinstance(outcome, Programme):
            self._revised(outcome)
        else:
            self._results.fail(outcome)

    def _revised(self, programme: Programme) -> None:
        before = self._results.programme
        assert before
        self._results.programme = programme
        self._session.choose_week(list(programme.weeks).index(programme.number))
        self._session.said.emit(revision_words(before.plans, programme.plans), False)
