"""Ctrl-C during a search."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def ctrl_c_as_event() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, so that the best so far is kept. A second one interrupts."""
    event = threading.Event()

    def heard(*_: object) -> None:
        event.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, heard)
    try:
        yield event
    finally:
        signal.signal(signal.SIGINT, previous)
