"""Compiling a function with Numba."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache, InTreeCacheLocator
from numba.core.runtime.nrt import rtsys
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Without Numba's runtime a kernel cannot allocate arrays: its callers hand it all that it needs. In
# return it counts no references, which two threads that share a graph would fight over at every call.
OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# linking.py overrides private parts of Numba's compiler. A release that it has not been tested with does
# without it, and takes twice as long to compile.
USES_LINKING = numba.version_info.short <= (0, 68)
SHIPPED = "LOOPWRIGHT_KERNELS"  # the variable that names the bundle's folder of compiled kernels


class _ShippedLocator(InTreeCacheLocator):
    """Unlike Numba's own, its kernels hold wherever the folder is moved, and also if it is read-only."""

    def __init__(self, py_func: object, py_file: str) -> None:
        super().__init__(py_func, py_file)  # type: ignore[no-untyped-call]
        self._module = py_func.__module__

    def get_cache_path(self) -> str:
        return str(Path(os.environ[SHIPPED], self._module))

    def get_source_stamp(self) -> str:
        return SHIPPED

    @classmethod
    def from_function(cls, py_func: object, py_file: str) -> "_ShippedLocator | None":
        return cls(py_func, py_file) if SHIPPED in os.environ else None


class _Locating(CompileResultCacheImpl):
    _locator_classes = [_ShippedLocator, *CompileResultCacheImpl._locator_classes]  # noqa: RUF012


class _RebuildingCache(FunctionCache):
    """A damaged file or a full disk costs only the time to compile."""

    _impl_class = _Locating

    def load_overload(self, sig: object, target_context: object) -> object:
        """Numba's own first imports its whole compiler, which takes far longer than loading a kernel."""
        try:
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):  # empty the index, which saving reads first
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def has_entries(self) -> bool:
        """The index is empty if it was made of other source, or by another release of Numba."""
        try:
            return bool(self._cache_file._load_index())  # type: ignore[no-untyped-call]
        except Exception:  # it is damaged
            return False

    def save_overload(self, sig: object, data: object) -> None:
        with suppress(Exception):  # the index may still be damaged, in a folder that is read-only
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


def kernel(function: Function) -> Function:
    """Compile on first use, keep the result on disk, and run without the interpreter lock.

    Numba notices a change in a kernel's own file only. After editing a subkernel, delete the `*.nbi`
    files; `./run` does.
    """
    options = OPTIONS
    if USES_LINKING:
        from core.solvers.linking import KernelCompiler

        options = OPTIONS | {"pipeline_class": KernelCompiler}
    compiled: Any = numba.njit(**options)(function)
    # This is what `cache=True` does, with another class.
    with suppress(RuntimeError):  # no folder to keep it in
        compiled._cache = _RebuildingCache(function)  # type: ignore[no-untyped-call]
    return cast("Function", compiled)


def subkernel(function: Function) -> Function:
    """A function that is compiled into the kernels that call it, and stays plain Python for other callers."""
    if USES_LINKING:
        from core.solvers.linking import make_linkable

        make_linkable(function)
    else:
        register_jitable(forceinline=True, **OPTIONS)(function)
    return function


def is_on_disk(compiled: Any) -> bool:  # noqa: ANN401
    """Whether a kernel can be loaded at once. It is a guess, good for telling the user of a wait."""
    return bool(compiled.signatures) or (is_cached(compiled) and compiled._cache.has_entries())


def is_cached(compiled: Any) -> bool:  # noqa: ANN401
    """Whether a kernel is kept on disk once it is compiled."""
    return compiled.stats.cache_path is not None
