"""Proving for a few seconds once the user pauses, so that the first card shows a bound unasked."""

import functools
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

import core
from core.tasks.progress import Progress
from ui import jobs
from ui.background import Background
from ui.state.session import Session

PAUSE_MS = 2000
SECONDS = 10.0


class QuietProof(QObject):
    """It never changes a route, and says nothing if it fails. Each route gets one attempt."""

    def __init__(self, parent: QObject, session: Session, is_occupied: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._session, self._is_occupied = session, is_occupied
        self._is_on = False
        self._tried: core.Loop | None = None
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._begin)
        self._worker = Background(self, "quiet proof")
        self._worker.progressed.connect(self._show)
        session.changed.connect(self.follow)
        session.edited.connect(self.follow)

    @property
    def is_busy(self) -> bool:
        return self._worker.is_busy

    def switch(self, is_on: bool) -> None:
        self._is_on = is_on
        self.follow()

    def follow(self) -> None:
        """Ends a proof that is overtaken, and waits for the next pause."""
        loop = self._loop
        if self.is_busy and loop is not self._tried:
            self._worker.abandon()
            self._tried = None
        proof = self._session.plan.proof if self._session.plan else None
        if loop and loop is not self._tried and (proof is None or proof.bound is None):
            self._pause.start()
        else:
            self._pause.stop()

    def abandon(self) -> None:
        self._tried = self._loop
        self._pause.stop()
        self._worker.abandon()

    def close(self) -> None:
        self._is_on = False
        self.abandon()
        self._worker.close()

    @property
    def _loop(self) -> core.Loop | None:
        """The one that may be proved now."""
        session = self._session
        is_idle = self._is_on and not (session.is_busy or session.results.was_stopped or self._is_occupied())
        can_prove = session.results.can_prove and session.opened and session.opened.record
        return session.plan.loops[0] if is_idle and can_prove and session.plan else None

    def _begin(self) -> None:
        region, plan = self._session.region, self._session.plan
        if region and plan and (loop := self._loop):
            self._tried = loop
            self._worker.start(functools.partial(jobs.bound_loop, region, plan, SECONDS))

    def _show(self, progress: Progress) -> None:
        self._session.results.show_proof(progress.result)
