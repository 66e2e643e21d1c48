"""Letting the window paint before background rendering does.

Both need the interpreter lock, and the window lets go of it at nearly every NumPy call. Without this
it would wait for one background stroke after each of them.
"""

import threading

window_is_painting = threading.RLock()


def give_way() -> None:
    """Wait while the window paints."""
    with window_is_painting:
        pass
