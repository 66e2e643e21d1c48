import dataclasses

import psutil
import pytest

from core.store.settings import SETTINGS
from tests.ui.user import OLD_TOWN, visible_text
from ui import quiet_proof


def test_prove_it_ends_in_best_possible_and_a_new_request_drops_the_verdict(user, sketch):
    user.window.open_files([sketch.grid(5).write()])
    user.wait()
    assert not user.panel.prove_button.isEnabled()
    user.window.session.resize(2300, 2500)
    user.click_map(sketch.position(300, 400))
    user.wait()
    assert "Best possible" not in visible_text(user.panel)
    user.click(user.panel.prove_button)
    assert user.message.startswith("Proving")
    user.wait()
    assert "Best possible | This compares all loops in one lap" in visible_text(user.panel.cards.cards[0])
    assert "Best possible" not in visible_text(user.panel.cards.cards[1])
    assert not user.panel.prove_button.isEnabled()
    assert "A better route was found" not in user.message
    user.window.session.results.show_found(dataclasses.replace(user.plan, loops=user.plan.loops[1:]))
    assert user.message.startswith("A better route was found, and is now the first.")
    user.click(user.panel.plan_button)
    user.wait()
    assert "Best possible" not in visible_text(user.panel)


@pytest.mark.parametrize("end", ["stop", "crash", "close"])
def test_a_proof_shows_its_gap_live_and_no_way_of_ending_it_loses_the_loop(user, end):
    if end == "stop":
        pytest.importorskip("qdldl", reason="SuperLU is too slow for the first bound on this map")
    user.click(user.form.activities.buttons["trike"])
    user.window.session.resize(9000, 10_000)
    user.click_map(OLD_TOWN)
    user.wait()
    score = user.plan.loops[0].score
    user.click(user.panel.prove_button)
    user.wait_for(psutil.Process().children)
    if end == "close":
        user.window.close()
        assert psutil.Process().children() == []
        return
    if end == "stop":
        user.wait_for(lambda: "% of its length" in visible_text(user.panel.cards.cards[0]))
        user.click(user.panel.plan_button)
    else:
        psutil.Process().children()[0].kill()
    user.wait()
    assert user.message.startswith("Stopped" if end == "stop" else "The exact solver broke off")
    assert user.plan.loops[0].score >= score
    assert not user.plan.proof.is_best
    assert user.panel.export_button.isEnabled()
    assert user.panel.prove_button.isEnabled()


def test_a_pause_brings_a_bound_at_low_priority_and_a_change_or_the_setting_ends_it(
    launch, monkeypatch, sketch
):
    monkeypatch.setattr(quiet_proof, "PAUSE_MS", 0)
    user = launch()
    quiet, session = user.window.quiet_proof, user.window.session
    user.window.open_files([sketch.grid(4).write()])
    user.wait()
    session.resize(1500, 1700)
    user.click_map(sketch.position(300, 400))
    user.wait_for(lambda: quiet.is_busy and any(child.nice() for child in psutil.Process().children()))
    session.resize(2300, 2500)
    assert not quiet.is_busy
    user.wait()
    loops, cues = user.plan.loops, user.window.details.cues
    user.menu("details")
    cues.setCurrentRow(2)
    user.wait_for(lambda: "Best possible" in visible_text(user.panel.cards.cards[0]))
    assert (user.plan.loops is loops, user.window.is_busy, user.message[:5]) == (True, False, "Done.")
    assert cues.currentRow() == 2

    user.menu("quiet proof")
    session.resize(1500, 1700)
    user.wait()
    user.qtbot.wait(20)
    assert (quiet.is_busy, user.plan.proof, SETTINGS.read().proves_in_pauses) == (False, None, False)
