"""Letting the window and the first loop come before background rendering.

All need the interpreter lock, and let go of it at nearly every NumPy call. Without this they would wait
for one background stroke after each of them.
"""

import threading
import time

LONGEST_HOLD_S = 0.5
POLL_S = 0.005

window_is_painting = threading.RLock()


class Hold:
    def __init__(self) -> None:
        self._until = 0.0

    def begin(self) -> None:
        self._until = time.monotonic() + LONGEST_HOLD_S

    def end(self) -> None:
        self._until = 0.0

    def wait(self) -> None:
        while time.monotonic() < self._until:
            time.sleep(POLL_S)


first_loop_is_due = Hold()


def give_way() -> None:
    first_loop_is_due.wait()
    let_window_paint()


def let_window_paint() -> None:
    with window_is_painting:
        pass
