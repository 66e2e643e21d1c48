import dataclasses
import socket

import numpy as np
import pytest

import core
from core.online import through_osmnx
from core.online.overpass import download_map
from core.online.places import find_places
from core.online.service import DownloadError
from core.online.terrarium import download_heights
from core.region.cache import _flattened
from core.tasks.progress import Monitor
from tests.servers import skip_pause

REMARK = {"remark": 'runtime error: Query timed out in "query" at line 1', "elements": []}
FAILURES = [
    (429, "too many requests"),
    (504, "too busy"),
    ("stall", "stopped answering"),
    ("cut", "broke off"),
    ("half", "cut off"),
    ("empty", "empty reply"),
]


@pytest.fixture
def town(server, sketch):
    sketch.grid(4).area(10, 10, 190, 190, leisure="park", name="Park")
    shore = [sketch.way((210, 210), (390, 210), (390, 390)), sketch.way((390, 390), (210, 390), (210, 210))]
    sketch.relation(*(("outer", way) for way in shore), type="multipolygon", natural="water")
    sketch.relation(("from", 1), ("via", (0, 0)), ("to", 2), type="restriction", restriction="no_right_turn")
    sketch.relation(("", 3), type="route", route="bicycle")
    sketch.node((200, 200), barrier="gate", locked="yes")
    sketch.node((405, 5), amenity="bench")
    sketch.node((300, 500), tourism="viewpoint")
    sketch.way((0, 620), (600, 620), waterway="river")
    sketch.area(420, 20, 440, 40, building="yes")
    server.sketch, server.places = (
        sketch,
        [{"display_name": "Sketchtown, Nowhere", "lat": "50.002", "lon": "10.004"}],
    )
    return sketch


@pytest.fixture(params=["map", "heights"])
def download(request, town, tmp_path):
    region = town.region()

    def run(services, listener=None):
        monitor = Monitor(listener=listener)
        if request.param == "map":
            download_map(town.position(300, 300), 500, tmp_path / "got", services, monitor)
        else:
            download_heights(region, tmp_path / "got", services, monitor)
        return tmp_path / "got"

    return run


def test_a_download_gives_the_region_that_a_file_gives(town, server, tmp_path):
    download_map(town.position(300, 300), 500, tmp_path / "got", server.services(), Monitor())
    got, wanted = (_flattened(region, "") for region in (core.load_region(tmp_path / "got"), town.region()))
    assert (got.pop("data_date"), len(got["restrictions.arcs"]), got["streets.signed"].any()) == (
        "2026-03-04",
        2,
        True,
    )
    for name in got.keys() - {"name", "bounds"}:
        np.testing.assert_equal(got[name], wanted[name], name)
    assert [(path, "Loopwright" in agent) for path, _, agent in server.requests] == [("/interpreter", True)]


@pytest.mark.parametrize(("failure", "cause"), FAILURES)
def test_tries_again_but_not_for_ever(download, server, tmp_path, failure, cause):
    services = server.services(silence_s=0.15 if failure == "stall" else 5)
    server.script = [failure] * 9
    with pytest.raises(DownloadError, match=rf"127\.0\.0\.1 .*({cause}|cannot be read).*in 3 tries"):
        download(services)
    assert len(server.requests) == 3
    assert not (tmp_path / "got").exists()
    server.script, steps = [failure], []
    assert download(server.services(silence_s=1), steps.append).exists()
    assert any("Trying again" in step.text for step in steps)


def test_without_a_network_it_says_so_at_once(download, server):
    with socket.socket() as idle:
        idle.bind(("127.0.0.1", 0))  # nothing listens there
        url = f"http://127.0.0.1:{idle.getsockname()[1]}"
        with pytest.raises(DownloadError, match="cannot be reached"):
            download(dataclasses.replace(server.services(), overpass_url=url, terrarium_url=url + "/{z}"))


@pytest.mark.parametrize(
    ("reply", "cause", "tries"),
    [
        (REMARK, "Query timed out", 3),
        ({**REMARK, "remark": "runtime error: Query run out of memory"}, "smaller radius", 3),
        ({"elements": []}, "no streets there", 1),
        ({"elements": [{"type": "way", "tags": {"highway": "path"}}]}, "not a map", 1),
        (403, "refused", 1),
    ],
)
def test_an_unusable_reply_is_never_taken_for_a_map(town, server, tmp_path, reply, cause, tries):
    server.script = [reply] * 9
    with pytest.raises(core.LoopwrightError, match=cause):
        download_map((50, 10), 500, tmp_path / "got", server.services(), Monitor())
    assert len(server.requests) == tries


def test_a_reply_past_the_limit_is_refused(town, server, tmp_path, monkeypatch):
    monkeypatch.setattr(through_osmnx, "MAX_REPLY_BYTES", 100)
    with pytest.raises(DownloadError, match="over the limit"):
        download_map((50, 10), 500, tmp_path / "got", server.services(), Monitor())


def test_downloaded_heights_lie_where_they_belong(town, server, tmp_path):
    server.height_at = lambda lon, lat: 200 + 0.04 * town.projection(lon, lat)[1]
    region = town.region()
    wide = dataclasses.replace(region, bounds=(-5000, -5000, 5000, 5000))
    download_heights(wide, tmp_path / "h.tif", server.services(), Monitor())
    loop = town.plan((200, 0), (2300, 2500), region=core.with_elevation(region, tmp_path / "h.tif")).loops[0]
    assert len(server.requests) > 3
    assert np.ptp([height for _, height in loop.profile]) == pytest.approx(24, abs=2)
    assert loop.profile[0][1] == pytest.approx(200, abs=1)


def test_a_place_is_sent_as_text_and_asked_for_once(town, server, monkeypatch):
    skip_pause(monkeypatch)
    name = 'Sketchtown"&limit=99 <b>'
    for _ in range(2):
        assert find_places(name, None, server.services(), Monitor()) == [
            ("Sketchtown, Nowhere", (50.002, 10.004))
        ]
    assert [fields["q"] for _, fields, _ in server.requests] == [[name]]
    server.places, server.script = [], [429]
    with pytest.raises(core.InputError, match="No place called"):
        find_places("Atlantis", None, server.services(), Monitor())
