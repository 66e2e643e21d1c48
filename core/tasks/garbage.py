"""Keeping Python's garbage collector from scanning, again and again, objects that last."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

NEW_OBJECTS_PER_COLLECTION = 20_000  # at Python's 700, a tenth of compiling goes into scanning


def collect_seldom() -> None:
    gc.set_threshold(NEW_OBJECTS_PER_COLLECTION)


@contextmanager
def without_collection() -> Iterator[None]:
    """For imports and Numba's start. What exists at its end is never scanned again."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
