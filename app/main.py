"""The `loopwright` command."""

import atexit
import functools
import gc
import os
import re
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module

from app.output import Output
from core.tasks.garbage import collect_seldom, without_collection

DONE, NOTHING_FOUND, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    results, messages = Output(sys.stdout), Output(sys.stderr)
    with redirect_stdout(results), redirect_stderr(messages):
        try:
            return _run_and_check(sys.argv[1:] if argv is None else argv, results)
        except KeyboardInterrupt:
            print("Interrupted.", file=sys.stderr)  # before any language can be loaded
            return INTERRUPTED


def _run_and_check(argv: Sequence[str], results: Output) -> int:
    # The rest of core is imported here and below, so that Ctrl-C during these slow imports is handled too.
    from core.language import _, current_language, set_language

    before = current_language()
    try:
        status = _run(argv)
        if results.error and results.is_cut_short:
            cause = str(results.error.strerror)
            print(_("Cannot write the output: {cause}. It is incomplete.", cause=cause), file=sys.stderr)
            return BAD_INPUT
        return status
    except KeyboardInterrupt:
        print(_("Interrupted."), file=sys.stderr)
        return INTERRUPTED
    finally:
        set_language(before)


@functools.cache
def _start_up() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads double the time to import NumPy
    collect_seldom()
    atexit.register(gc.freeze)  # or the exit would spend a fifth of a second on taking the modules apart
    with without_collection():
        import_module("app.flags.parser")


def _run(argv: Sequence[str]) -> int:
    _start_up()
    from app.flags.language import language_asked_for
    from app.flags.parser import build_parser
    from app.log import logging_to_file, printing_store_warnings
    from core.errors import InputError, LoopwrightError
    from core.files.privacy import protect_folders
    from core.language import ENGLISH, _, set_language

    try:
        set_language(language_asked_for(argv) or ENGLISH)
        arguments = build_parser().parse_args(_with_negative_values_attached(argv))
        protect_folders()
        with logging_to_file(), printing_store_warnings():
            arguments.run(arguments)
    except SystemExit as end:
        return int(end.code or 0)
    except LoopwrightError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT if isinstance(error, InputError) else NOTHING_FOUND
    except MemoryError:
        print(_("The computer ran out of memory. Try a smaller map or a shorter loop."), file=sys.stderr)
        return NOTHING_FOUND
    return DONE


def _with_negative_values_attached(argv: Sequence[str]) -> list[str]:
    """argparse would take the -30.03,-51.2 of `--start -30.03,-51.2` for a flag."""
    joined: list[str] = []
    for word in argv:
        if joined and re.fullmatch(r"--[a-z-]+", joined[-1]) and re.match(r"-\.?\d", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
