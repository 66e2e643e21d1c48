"""Compiling a function with Numba."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Without Numba's runtime a kernel cannot allocate arrays: its callers hand it all that it needs. In
# return it counts no references, which two threads that share a graph would fight over at every call.
OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile on first use, keep the result on disk, and run without the interpreter lock.

    Numba notices a change in a kernel's own file only. After editing a subkernel, delete the `*.nbi`
    files; `./run` does.
    """
    try:
        return cast("Function", numba.njit(cache=True, **OPTIONS)(function))
    except RuntimeError:  # no folder to keep it in
        return cast("Function", numba.njit(**OPTIONS)(function))


def subkernel(function: Function) -> Function:
    """A function that is compiled into the kernels that call it, and stays plain Python for other callers."""
    register_jitable(forceinline=True, **OPTIONS)(function)
    return function


def is_on_disk(compiled: Any) -> bool:  # noqa: ANN401
    """Whether a kernel can be loaded at once. It is a guess, good for telling the user of a wait."""
    if compiled.signatures:
        return True
    source = Path(inspect.getfile(compiled.py_func))
    indexes = Path(compiled.stats.cache_path or "").glob(f"{source.stem}.{compiled.__name__}-*.nbi")
    return any(index.stat().st_mtime >= source.stat().st_mtime for index in indexes)
