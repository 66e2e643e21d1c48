import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import gpxpy
import pytest

import core
from tests.sketch import Sketch

ROOT = Path(__file__).parents[2]
QUICK = ("--moves", "6000")


def in_own_process(folder, **environment):
    """The command with no arguments and no screen."""
    inherited = {
        k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    environment = {**inherited, "PYTHONPATH": str(ROOT), **environment}
    return subprocess.run(
        [sys.executable, "-m", "app"], cwd=folder, env=environment, capture_output=True, text=True
    )


def test_plans_on_the_demo_and_writes_the_first_loop(run, tmp_path):
    status, out, _ = run(
        "plan",
        "--length",
        "4,5-5km",
        "--activity",
        "run",
        "--json",
        "-o",
        tmp_path / "a.gpx",
        "-o",
        tmp_path / "a.geojson",
        *QUICK,
    )
    first = json.loads(out)["loops"][0]
    assert status == 0
    assert 4500 <= first["length_m"] <= 5000
    assert gpxpy.parse((tmp_path / "a.gpx").read_text()).length_2d() == pytest.approx(
        first["length_m"], rel=0.005
    )
    assert (tmp_path / "a.geojson").exists()


def test_the_json_keeps_every_key_of_version_1(run):
    sample = json.loads((Path(__file__).parent / "plan-version-1.json").read_text())
    summary = json.loads(run("plan", "--json", *QUICK)[1])
    for old, new in ((sample, summary), (sample["loops"][0], summary["loops"][0])):
        assert {key: type(new.get(key)) for key in old} == {key: type(value) for key, value in old.items()}


def test_gives_the_same_loops_as_the_library(run, demo):
    request = core.Request(
        start=core.DEMO_START,
        duration_s=(1800, 2160),
        activity="trike",
        goal="clean-air",
        preferences=core.Preferences(few_turns=2),
    )
    out = run(
        "plan",
        "--duration",
        "30-36min",
        "--activity",
        "trike",
        "--goal",
        "clean-air",
        "--prefer",
        "few-turns=2",
        "--seed",
        "4",
        "--json",
        *QUICK,
    )[1]
    expected = [loop.length_m for loop in core.plan(demo, request, seed=4, moves=6000).loops]
    assert [loop["length_m"] for loop in json.loads(out)["loops"]] == pytest.approx(expected, abs=0.001)


def test_a_southern_start_works_as_typed_and_the_estimate_is_labelled(run, tmp_path):
    path = Sketch(tmp_path / "a.osm", (-30.03, -51.2)).grid(4).write()
    status, out, _ = run(
        "plan",
        "--map",
        path,
        "--start",
        "-30.03,-51.2",
        "--length",
        "1mi",
        "--goal",
        "clean-air",
        "--time-limit",
        "0.2",
    )
    assert status == 0
    assert "1. Clean-air bike ride, 1.6 km" in out
    assert "estimated from traffic, not measured" in out
    assert "µg" not in out


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("--start 48.1,11.5", 2, "off the map"),
        ("--start here", 2, "not a position"),
        ("--length 10-9km", 2, "reversed"),
        ("--length 5000km", 2, "up to 300 km"),
        ("--length -5km", 2, "Cannot read"),
        ("--length 0km", 2, "too short"),
        ("--length 5km --duration 1h", 2, "not allowed with"),
        ("--map absent.pbf", 2, "does not exist"),
        ("--activity swim", 2, "invalid choice"),
        ("--time-limit nan", 2, "above zero"),
        ("--moves 0", 2, "above zero"),
        ("--prefer cake=1", 2, "one of quiet"),
        ("-o loop.doc", 2, "must end in"),
        ("--length 50-60m", 1, "Try "),
    ],
)
def test_bad_input_gets_a_status_and_a_plain_message(run, words, status, cause):
    found, out, err = run("plan", *words.split())
    assert (found, out) == (status, "")
    assert cause in err


def test_another_map_needs_a_start(run, sketch):
    assert run("plan", "--map", sketch.grid(2).write())[::2] == (
        2,
        "A map of your own needs a start. Add --start LAT,LON.\n",
    )


def test_ctrl_c_keeps_the_best_so_far(run, monkeypatch):
    plan, presses = core.plan, [signal.SIGINT]

    def press_once(_):
        if presses:
            signal.raise_signal(presses.pop())

    monkeypatch.setattr(core, "plan", lambda *args, **options: plan(*args, **options, on_progress=press_once))
    status, out, _ = run("plan", "--time-limit", "600", "--json")
    assert status == 0
    assert 9000 <= json.loads(out)["loops"][0]["length_m"] <= 10_000


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_it_says_so_and_prints_a_loop(tmp_path, demo):
    done = in_own_process(tmp_path)
    assert done.returncode == 0
    assert "no display" in done.stderr
    assert "1. Scenic bike ride" in done.stdout


def test_a_screen_that_cannot_be_used_gets_advice_instead_of_a_crash(tmp_path):
    done = in_own_process(tmp_path, QT_QPA_PLATFORM="none-such")
    assert done.returncode == 2
    assert "The window cannot open" in done.stderr


def test_prove_adds_a_verdict_to_the_text_and_the_json(run, sketch):
    words = ("plan", "--map", sketch.grid(4).write(), "--start", "50,10", "--length", "2km", *QUICK)
    summary = json.loads(run(*words, "--prove", "--json")[1])
    assert summary["proof"] == {
        "is_best": True,
        "bound": pytest.approx(summary["loops"][0]["score"], abs=0.001),
        "gap": 0,
        "failure": None,
        "slack_m": 0,
        "slack_share": 0,
        "verdict": "Best possible",
        "shape": "loop",
        "laps": 1,
        "scope": summary["proof"]["scope"],
    }
    assert "Best possible. This compares all loops in one lap" in run(*words, "--prove")[1]
    assert "Best possible" not in run(*words)[1]
