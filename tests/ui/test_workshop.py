import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.workshop import methods
from core.workshop.removal import Fate, fates
from core.workshop.scenarios import SCENARIOS
from tests.ui.user import OLD_TOWN
from ui.workshop import view

Key = Qt.Key


@pytest.fixture
def workshop(user, monkeypatch):
    for module, name, value in (
        (methods, "SEARCH_S", 0.3),
        (methods, "LINGER_S", 0),
        (view, "LOOK_FIRST_MS", 0),
    ):
        monkeypatch.setattr(module, name, value)
    user.press(Key.Key_F11)
    user.wait_for(lambda: QApplication.activeWindow() is user.window.workshop)
    return user.window.workshop


def test_the_search_and_the_proof_meet_and_one_key_resets(user, workshop):
    search, exact = workshop.lanes
    user.wait_for(lambda: not workshop.is_busy)
    assert workshop.isFullScreen()
    assert "Nothing proved" in search.figures.text()
    assert "Best possible" in exact.figures.text()
    scores = [moment.plan.loops[0].score for moment in exact.moments]
    bounds = [moment.plan.proof.bound for moment in exact.moments if moment.plan.proof]
    assert scores == sorted(scores)
    assert bounds == pytest.approx(sorted(bounds, reverse=True))
    assert bounds[0] > bounds[-1] == scores[-1] >= search.moments[-1].plan.loops[0].score - 1e-6

    exact.map.start_chosen.emit(OLD_TOWN)
    user.wait_for(lambda: search.moments)
    assert search.moments[0].plan.request.start == OLD_TOWN
    for rank, key in enumerate((Key.Key_2, Key.Key_3, Key.Key_4), 1):
        user.press(key)
        assert not search.map.traces
        user.wait_for(lambda: search.moments)
        assert search.moments[0].plan.request == SCENARIOS[rank].request
    user.wait_for(lambda: exact.moments and exact.moments[-1].plan.proof)
    assert search.moments[-1].plan.proof is None
    assert 0 < search.moments[-1].plan.loops[0].score <= exact.moments[-1].plan.proof.bound

    user.press(Key.Key_R)
    user.wait_for(lambda: search.moments)
    assert search.moments[0].plan.request == SCENARIOS[0].request
    user.press(Key.Key_Escape)
    assert user.window.workshop is None
    assert user.window.session.start is None


def test_a_start_off_the_map_is_said_to_be(user, workshop):
    user.wait_for(lambda: workshop.lanes[0].moments)
    workshop.lanes[0].map.start_chosen.emit((50.0, 10.0))
    user.wait_for(lambda: not workshop.is_busy)
    assert "R resets" in workshop.story.text()
    assert not workshop.lanes[0].map.traces


def test_each_street_meets_its_fate(sketch):
    sketch.grid(3)
    sketch.street((0, 0), (-100, 0))
    sketch.street((400, 0), (400, -200), (200, -200), (200, 0), access="private")
    region = sketch.region()
    request = SCENARIOS[2].request.changed(start=sketch.position(0, 0), length_m=(700, 900))
    fate = fates(methods.Task.of(region, request).instance)
    expected = {
        (100, 0): Fate.KEPT,
        (300, 400): Fate.OUT_OF_REACH,
        (-50, 0): Fate.OUT_OF_REACH,
        (300, -200): Fate.CLOSED,
    }
    assert {at: fate[sketch.street_at(region, at)] for at in expected} == expected
