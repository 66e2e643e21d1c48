import dataclasses
import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.solvers.stop_condition import StopCondition
from core.workshop import methods
from core.workshop.scenarios import SCENARIOS
from tests.ui.user import OLD_TOWN, PATIENCE_MS, visible_text
from ui.workshop import preparation, view
from ui.workshop.style import LANE_COLOURS

Key = Qt.Key
SHORT = SCENARIOS[0].request.resized(2000, 2400)


@pytest.fixture
def workshop(user, monkeypatch):
    for module, name, value in (
        (methods, "StopCondition", lambda event, seconds=None: StopCondition(moves=8000, event=event)),
        (methods, "LINGER_S", 0),
        (view, "LOOK_FIRST_MS", 0),
        (view, "SCENARIOS", (SCENARIOS[0]._replace(request=SHORT), *SCENARIOS[1:])),
    ):
        monkeypatch.setattr(module, name, value)
    user.press(Key.Key_F11)
    user.wait_for(lambda: QApplication.activeWindow() is user.window.workshop)
    user.window.workshop.autoplay_button.setChecked(False)
    return user.window.workshop


def test_the_search_and_the_proof_meet_and_one_key_resets(user, workshop):
    search, exact = workshop.lanes
    user.wait_for(lambda: not workshop.is_busy)
    assert workshop.isFullScreen()
    assert "best found" in search.standing.text()
    assert exact.standing.text() == "100%: proved the best possible"
    assert " km, " in exact.facts.text()
    assert max(line.points[-1, 1] for line in workshop.chart.lines) == 100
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
    assert search.moments[0].plan.request == SHORT
    user.press(Key.Key_Escape)
    assert user.window.workshop is None
    assert user.window.session.start is None


def test_a_start_off_the_map_is_said_to_be(user, workshop):
    user.wait_for(lambda: workshop.lanes[0].moments)
    workshop.lanes[0].map.start_chosen.emit((50.0, 10.0))
    user.wait_for(lambda: not workshop.is_busy)
    assert "R resets" in workshop.story.text()
    assert not workshop.lanes[0].map.traces


def test_a_visitor_meets_the_solver_on_any_map_and_then_it_goes_on_alone(qtbot, sketch, monkeypatch):
    monkeypatch.setattr(view, "LOOK_FIRST_MS", 10**7)
    monkeypatch.setattr(methods, "SEARCH_S", math.inf)
    monkeypatch.setattr(methods, "LINGER_S", 0)
    quick = [each._replace(methods=(methods.SBL_PEC,) * 2) for each in SCENARIOS]
    monkeypatch.setattr(view, "SCENARIOS", quick)
    region = dataclasses.replace(sketch.grid(4, 450).region(), name="Patient A")
    qtbot.addWidget(workshop := view.Workshop(region, sketch.position(0, 0)))
    workshop.autoplay_button.click()
    workshop.show()
    mine, solver = workshop.lanes
    qtbot.waitUntil(workshop.draw_button.isEnabled, timeout=PATIENCE_MS)
    workshop.draw_button.click()
    for x, y in ((450, 200), (3000, 3000)):
        mine.map.tool.pick(sketch.position(x, y))
    assert (mine.standing.text(), workshop.draw_button.isEnabled()) == ("700 m too short", False)
    assert workshop.invitation.text().startswith("No loop can pass there")
    assert mine.map.tool.hint == ""
    workshop.undo_button.click()
    for x, y in ((900, 200), (700, 450)):
        mine.map.tool.pick(sketch.position(x, y))
    assert (mine.standing.text(), solver.moments) == ("It keeps all the rules", [])
    workshop.draw_button.click()
    qtbot.waitUntil(lambda: not workshop.is_busy, timeout=PATIENCE_MS)
    assert all("best found" in lane.standing.text() for lane in workshop.lanes)
    assert mine.facts.text().startswith("2.7 km, ")
    assert tuple(lane.map.traces[0].colour.light for lane in workshop.lanes) == LANE_COLOURS[False]
    assert "Patient" not in visible_text(workshop) + mine.moments[0].plan.region_name

    workshop.autoplay.began_s = workshop.autoplay.touched_s = -math.inf
    workshop.autoplay_button.click()
    qtbot.waitUntil(lambda: "Which run" in workshop.story.text(), timeout=PATIENCE_MS)
    assert (workshop.visitor.is_drawing, mine.map.tool, mine.map.traces) == (False, None, [])


def test_a_riders_record_is_not_uncovered_by_one_key(qtbot, monkeypatch):
    monkeypatch.setattr(preparation, "open_map", lambda region, monitor: monitor.cancel.wait())
    answers = [True, False]
    monkeypatch.setattr(view, "confirm", lambda *_words: answers.pop())
    qtbot.addWidget(workshop := view.Workshop(hides_rider=True))
    workshop.show()
    for is_still_open in (True, False):
        workshop.leave_button.click()
        assert workshop.isVisible() == is_still_open


def test_the_command_refuses_a_start_off_its_map_before_it_opens(run, sketch):
    status, _out, error = run("workshop", "--map", sketch.grid(2).write(), "--start", "10,10")
    assert status == 2
    assert "off the map" in error
