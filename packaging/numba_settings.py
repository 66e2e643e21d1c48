"""The variables under which the bundle's kernels are compiled, and later loaded."""

from pathlib import Path


def numba_settings(kernels: Path) -> dict[str, str]:
    """Numba reads them when it is imported. The kernels run on any processor of the builder's kind."""
    return {"LOOPWRIGHT_KERNELS": str(kernels), "NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
