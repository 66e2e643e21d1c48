import functools
import os
import time

import pytest

from core.errors import InputError
from core.planning.solving import planner
from core.tasks.progress import Monitor


def _cold(warm_up):
    return planner.PLANNERS["route"]._replace(is_warm=lambda: False, warm_up=warm_up)


def _noting_process(path):
    """Work that can be pickled, and for which a child imports nothing."""
    return functools.partial(
        exec, f"import os\nwith open({str(path)!r}, 'a') as f: print(os.getpid(), file=f)"
    )


@pytest.mark.parametrize(("has_cache", "is_own"), [(True, [False, True]), (False, [True])])
def test_a_child_compiles_first_if_it_can_hand_over(monkeypatch, tmp_path, has_cache, is_own):
    monkeypatch.setattr(planner, "has_kernel_cache", lambda: has_cache)
    heard = []
    with _cold(_noting_process(tmp_path / "ids")).getting_ready(Monitor(listener=heard.append)):
        assert not heard
    assert [int(each) == os.getpid() for each in (tmp_path / "ids").read_text().split()] == is_own
    assert len(heard) == 1


def test_a_bad_map_is_reported_without_waiting_for_the_compiler():
    with pytest.raises(InputError), _cold(functools.partial(time.sleep, 3600)).getting_ready(Monitor()):
        raise InputError("no map")


def test_a_missing_file_of_the_request_is_reported_before_compiling(run, sketch, monkeypatch, tmp_path):
    monkeypatch.setattr(planner, "has_kernel_cache", lambda: False)
    monkeypatch.setitem(planner.PLANNERS, "route", _cold(_noting_process(tmp_path / "ids")))
    plan = ("plan", "--map", sketch.grid(3).write(), "--start", "50,10", "--length", "800m")
    status, *texts = run(*plan, "--unlike", tmp_path / "gone.gpx")
    assert (status, (tmp_path / "ids").exists()) == (2, False)
    assert "gone.gpx" in "".join(texts)


def test_a_child_that_breaks_off_costs_only_time(tmp_path):
    work = f"import os\nif os.getpid() != {os.getpid()}: os._exit(1)\nos.mkdir({str(tmp_path / 'done')!r})"
    with _cold(functools.partial(exec, work)).getting_ready(Monitor()):
        pass
    assert (tmp_path / "done").exists()
