import errno
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from core.solvers.compiled import SHIPPED, is_on_disk, kernel


@pytest.fixture
def fresh_kernel(tmp_path):
    """Makes the same kernel anew, as a new process would."""
    (tmp_path / "tiny.py").write_text("def double(x):\n    return 2 * x\n")
    function = runpy.run_path(str(tmp_path / "tiny.py"), run_name=__name__)["double"]
    return lambda: kernel(function)


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("share", [0, 0.5])
def test_a_truncated_cache_is_rebuilt(fresh_kernel, ending, share):
    (first := fresh_kernel())(1)
    (path,) = Path(first.stats.cache_path).glob(f"tiny.*.{ending}")
    os.truncate(path, int(share * path.stat().st_size))
    assert is_on_disk(fresh_kernel()) == (ending == "nbc")
    second, third = fresh_kernel(), fresh_kernel()
    assert (second(2), third(3)) == (4, 6)
    assert (len(second.stats.cache_hits), len(third.stats.cache_hits)) == (0, 1)


@pytest.mark.parametrize("edit", ["", "# changed\n"])
def test_a_kernel_counts_as_on_disk_just_if_it_will_be_loaded(fresh_kernel, tmp_path, edit):
    """Some releases of Numba go by the source's time, and others by its content."""
    fresh_kernel()(1)
    with (tmp_path / "tiny.py").open("a") as source:
        source.write(edit)
    os.utime(tmp_path / "tiny.py", (4e9, 4e9))
    said = is_on_disk(second := fresh_kernel())
    second(1)
    assert said == bool(second.stats.cache_hits)
    assert is_on_disk(fresh_kernel())


def test_a_full_disk_costs_only_the_cache(fresh_kernel, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert fresh_kernel()(2) == 4


def test_shipped_kernels_hold_where_their_folder_is_moved_to(fresh_kernel, monkeypatch, tmp_path):
    monkeypatch.setenv(SHIPPED, str(tmp_path / "built"))
    first = fresh_kernel()
    assert not is_on_disk(first)
    first(1)
    monkeypatch.setenv(SHIPPED, str((tmp_path / "built").rename(tmp_path / "copied")))
    os.utime(tmp_path / "tiny.py", (2e9, 2e9))
    second = fresh_kernel()
    assert is_on_disk(second)
    assert (second(2), len(second.stats.cache_hits)) == (4, 1)


def test_the_bundle_compiles_every_kernel_ahead():
    """The tests begin with `warm_up_all`, but call kernels too, so it gets a process of its own."""
    program = """
import importlib, pkgutil, core.solvers as solvers
from core.planning.solving.planner import warm_up_all
warm_up_all()
modules = [importlib.import_module(m.name) for m in pkgutil.walk_packages(solvers.__path__, "core.solvers.")]
kernels = {name: each for one in modules for name, each in vars(one).items() if hasattr(each, "py_func")}
print(len(kernels) > 10, [name for name, each in kernels.items() if not each.signatures])
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "True []"
