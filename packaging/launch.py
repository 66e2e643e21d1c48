"""The bundle's entry point: the `loopwright` command, or one of its child processes."""

import os
import signal
import sys
from pathlib import Path

from numba_settings import numba_settings

from core.files.folders import cache_folder
from core.version import VERSION


def main() -> int:
    os.environ |= numba_settings(Path(__file__).with_name("kernels"))
    sys.pycache_prefix = str(cache_folder() / f"bytecode-{VERSION}")  # the bundle's folder may be read-only
    sys.dont_write_bytecode = False
    for name in ("stdout", "stderr"):  # a program without a console has neither
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    from core.tasks.child_process import CHILD_FLAG, serve

    if sys.argv[1:] == [CHILD_FLAG]:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        serve()
    from app.main import main as run

    return run()


if __name__ == "__main__":
    sys.exit(main())
