import functools
import os
import threading
import time

import pytest

from core import LoopwrightError
from core.child_process import CancelledError, in_child_process


def test_returns_the_result_of_another_process():
    assert in_child_process(os.getppid, threading.Event()) == os.getpid()


def test_passes_an_error_on():
    with pytest.raises(ValueError, match="invalid literal"):
        in_child_process(functools.partial(int, "x"), threading.Event())


def test_a_crash_becomes_a_message():
    with pytest.raises(LoopwrightError, match="broke off"):
        in_child_process(functools.partial(os._exit, 9), threading.Event())


def test_cancelling_ends_the_child():
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(CancelledError):
        in_child_process(functools.partial(time.sleep, 600), cancel)
