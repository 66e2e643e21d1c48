"""Doing heavy work in another process, where it cannot hold up the caller's threads and can be ended.

`multiprocessing` would run the caller's main script again in the child, and leave a helper process behind.
"""

import faulthandler
import logging
import os
import pickle
import queue
import subprocess
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar

from core.errors import LoopwrightError
from core.language import _, current_language, set_language
from core.solvers.priority import lower_priority_of, niceness
from core.tasks.garbage import collect_seldom
from core.tasks.progress import CancelledError, Monitor
from core.tasks.threads import in_this_language

Value = TypeVar("Value")
POLL_S = 0.02
KEPT_LINES = 400  # the last that a child printed
CHILD_FLAG = "--serve-parent"  # the bundle has no interpreter to start, so it starts itself
NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # Windows would open one for each child
LOW_PRIORITY = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)
# The parent hears Ctrl-C too, and decides what becomes of the child.
BOOTSTRAP = (
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); import sys; sys.path[:] = sys.argv[1:]; "
    f"from {__name__} import serve; serve()"
)
log = logging.getLogger("loopwright.child")
log.addHandler(logging.NullHandler())


class BrokeOffError(LoopwrightError):
    """The child ended without an answer."""


def in_child_process(work: Callable[..., Value], monitor: Monitor, *, reports: bool = False) -> Value:
    """Return what `work` returns, or raise what it raises. It must be possible to pickle all three.

    With `reports`, `work` gets a Monitor whose progress reaches `monitor`, on the caller's thread.
    Raises CancelledError once `monitor` is cancelled, which ends the child.
    What the child prints is logged, as is the traceback of a crash or of an unexpected error.
    """
    if monitor.is_cancelled:
        raise CancelledError(_("Stopped."))
    order = pickle.dumps((work, reports, current_language()))
    arguments = [CHILD_FLAG] if getattr(sys, "frozen", False) else ["-P", "-c", BOOTSTRAP, *sys.path]
    child = subprocess.Popen(
        [sys.executable, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        creationflags=NO_CONSOLE | (LOW_PRIORITY if niceness() else 0),
    )
    lower_priority_of(child.pid, niceness())
    messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    courier = threading.Thread(
        target=in_this_language(_exchange), args=(child, order, messages), name="courier"
    )
    printed: deque[bytes] = deque(maxlen=KEPT_LINES)
    reader = threading.Thread(target=printed.extend, args=(child.stderr,), name="child's output")
    courier.start()
    reader.start()
    error = None
    try:
        while not monitor.is_cancelled:
            with suppress(queue.Empty):
                kind, value = messages.get(timeout=POLL_S)
                if kind == "result":
                    return value  # type: ignore[no-any-return]
                if kind == "error":
                    error = value
                    raise value
                monitor.report(value.text, value.share, result=value.result)
        raise CancelledError(_("Stopped."))
    finally:
        child.kill()
        courier.join()
        reader.join()
        with suppress(OSError), child:
            pass  # closes the pipes and waits
        _log_end(b"".join(printed).decode(errors="replace").strip(), error, child.returncode)


def serve() -> None:
    """The child's side. Whatever a library prints goes to standard error, out of the answers' way."""
    answers, lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(2, 1)
    faulthandler.enable(2)
    collect_seldom()
    # On Windows, a thread that waits on standard input blocks the loading of libraries.
    orders = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def send(kind: str, value: object) -> None:
        with lock:
            answers.write(pickle.dumps((kind, value)))
            answers.flush()

    try:
        work, reports, language = pickle.load(orders)
        set_language(language)
        threading.Thread(target=_end_with_parent, args=(orders,), daemon=True).start()
        send(
            "result", work(Monitor(listener=lambda progress: send("report", progress))) if reports else work()
        )
    except BaseException as error:
        passed_on = _portable(error)
        if not isinstance(passed_on, LoopwrightError):
            os.write(2, traceback.format_exc().encode(errors="replace"))
        send("error", passed_on)
    finally:
        os._exit(0)


def _portable(error: BaseException) -> Exception:
    """The error itself if the parent can unpickle and raise it, and otherwise one that names it."""
    with suppress(Exception):
        if isinstance(error, Exception):
            pickle.loads(pickle.dumps(error))
            return error
    return RuntimeError(f"{type(error).__name__}: {error}")


def _log_end(printed: str, error: Exception | None, status: int) -> None:
    if isinstance(error, BrokeOffError):
        log.error("A child process broke off with status %s (%r)\n%s", status, error.__cause__, printed)
    elif error and not isinstance(error, LoopwrightError):
        log.error("A child process failed\n%s", printed)
        error.add_note(f"In the child process:\n{printed}")
    elif printed:
        log.warning("A child process printed\n%s", printed)


def _exchange(
    child: subprocess.Popen[bytes], order: bytes, messages: queue.SimpleQueue[tuple[str, Any]]
) -> None:
    assert child.stdin
    assert child.stdout
    try:
        child.stdin.write(order)
        child.stdin.flush()
        while True:
            messages.put(pickle.load(child.stdout))
    except Exception as cause:  # a child that dies leaves a broken pipe or any part of a pickle
        error = BrokeOffError(_("The work broke off. The computer may have run out of memory."))
        error.__cause__ = cause
        messages.put(("error", error))


def _end_with_parent(orders: IO[bytes]) -> None:
    os.read(orders.fileno(), 1)  # returns when the parent's end closes, however the parent ends
    os._exit(1)
