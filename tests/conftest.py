import gc
import os
import socket
import threading
from pathlib import Path

import psutil
import pytest

import core
from app.main import main
from core.planning.solving.outing.warming import warm_up_outing
from core.planning.solving.planner import warm_up_all
from core.solvers.warming import warm_up_cycles, warm_up_search
from core.tasks.garbage import collect_seldom
from tests.servers import Server
from tests.sketch import Sketch

os.environ["QT_QPA_PLATFORM"] = "offscreen"
collect_seldom()


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    os.environ["LOOPWRIGHT_CACHE"] = str(tmp_path_factory.mktemp("cache"))
    parts = [warm_up_search, warm_up_outing, warm_up_cycles, warm_up_all]
    is_second = os.environ.get("PYTEST_XDIST_WORKER") == "gw1"  # each loads what the other has compiled
    for part in parts[is_second:]:
        part()
    gc.freeze()


@pytest.fixture(autouse=True)
def _own_data(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("LOOPWRIGHT_DATA", str(tmp_path_factory.mktemp("data")))


@pytest.fixture(autouse=True)
def _nothing_left_running():
    before = set(threading.enumerate())
    yield
    assert [thread.name for thread in set(threading.enumerate()) - before] == []
    assert psutil.Process().children() == []


@pytest.fixture(scope="session")
def demo(_own_cache):
    return core.demo_region()


@pytest.fixture
def sketch(tmp_path):
    return Sketch(tmp_path / "sketch.osm")


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(socket, "getaddrinfo", socket.getaddrinfo)  # osmnx replaces it
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Server() as running:
        yield running


@pytest.fixture(scope="session")
def shared():
    """The folder of real maps and tools that may not be shipped."""
    folder = Path(os.environ.get("LOOPWRIGHT_SHARED", Path(__file__).parents[2] / "shared"))
    if not (folder / "data").is_dir():
        pytest.skip(f"needs the shared data, which is not at {folder}")
    return folder


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run
