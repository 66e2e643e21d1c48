"""Doing heavy work in another process, where it cannot hold up the caller's threads and can be ended."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar

from core.errors import LoopwrightError

Value = TypeVar("Value")
POLL_S = 0.02


class CancelledError(LoopwrightError):
    """The caller no longer wanted the result."""


def in_child_process(work: Callable[[], Value], cancel: threading.Event) -> Value:
    """Return what `work` returns, or raise what it raises. It must be possible to pickle both."""
    context = multiprocessing.get_context("spawn")
    answers, child_end = context.Pipe(duplex=False)
    child = context.Process(target=_serve, args=(work, child_end), daemon=True)
    child.start()
    child_end.close()
    try:
        while not answers.poll(POLL_S):
            if cancel.is_set():
                raise CancelledError("Stopped.")
        outcome: Value | Exception = answers.recv()
    except (EOFError, OSError):
        raise LoopwrightError("The work broke off. The computer may have run out of memory.") from None
    finally:
        child.kill()
        child.join()
        answers.close()
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _serve(work: Callable[[], object], answers: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C too, and decides
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        answers.send(work())
    except Exception as error:
        answers.send(error)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
