"""How fast a route follows the hand on the demo region, and how much of it stays.

For each shape, the route is taken at evenly spaced points, and pulled outward or inward in even steps, up to
a twelfth of a lap. A redraw is one pull, the preview that is made of it, and one painting of the map. Its CPU
time is that of all threads.
"""

import os
import sys
import tempfile
import time
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

import core
from app.commands.desktop import SWITCH_INTERVAL_S, has_display
from benchmarks.report import print_header, print_row
from benchmarks.responsiveness import Watch
from core.export.plan_file import Document
from core.numeric.arrays import unit
from core.planning.describing.likeness import share_on
from core.region.positions import Position, positions
from ui.controllers.shaping import SLACK_PX
from ui.window import MainWindow

GRIPS, STEPS, FURTHEST = 8, 10, 1 / 12
MOVES = 30_000
REQUESTS = {
    "Bike, loop, 9–10 km": {"length_m": (9000, 10_000)},
    "Bike, loop, 25–28 km": {"length_m": (25_000, 28_000)},
    "Run, loop, 4.8–5.2 km": {"length_m": (4800, 5200), "activity": "run"},
    "Run, 3 laps, 5.5–6 km": {"length_m": (5500, 6000), "activity": "run", "shape": "loop", "laps": 3},
    "Walk, out and back, 50–55 min": {
        "duration_s": (3000, 3300),
        "activity": "walk",
        "shape": "out-and-back",
    },
    "Walk, A to B, 4–4.4 km": {"length_m": (4000, 4400), "activity": "walk", "to": (53.565, 13.275)},
}


def run() -> None:
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    sys.setswitchinterval(SWITCH_INTERVAL_S)
    application = QApplication.instance() or QApplication([])
    with tempfile.TemporaryDirectory() as data:
        os.environ["LOOPWRIGHT_DATA"] = data
        window = MainWindow()
        window.resize(1366, 768)
        window.show()
        Watch().until(lambda: window.is_at_rest and window.planning.is_ready and window.session.region)
        print(f"{application.platformName()}, {window.size().toTuple()}\n")
        print_header(
            "Request",
            "Redraws a second",
            "A second of CPU time",
            "CPU ms: median",
            "90%",
            "Worst",
            "Followed",
            "Kept: median",
        )
        for label, fields in REQUESTS.items():
            assert window.session.region
            request = core.Request(start=core.DEMO_START, **fields)
            print_row([label, *_measured(window, core.plan(window.session.region, request, moves=MOVES))])
        window.close()


def _measured(window: MainWindow, plan: core.Plan) -> list[str]:
    session, state = window.session, window.shaping.state
    wall_s, cpu_s, kept = [], [], []

    def settle() -> None:
        Watch().until(lambda: window.is_at_rest)

    for grip, *places in _pulls(window, plan):
        state.grab(grip, 0)
        settle()
        for place in places:
            began = time.perf_counter(), time.process_time()
            state.move(place, SLACK_PX / window.map.camera.scale)
            while window.shaping.is_busy:
                QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
            QApplication.processEvents()
            wall_s.append(time.perf_counter() - began[0])
            cpu_s.append(time.process_time() - began[1])
        state.drop()
        settle()
        if session.loop and session.loop.points != plan.loops[0].points:
            kept.append(share_on(plan.loops[0].points, session.loop.points))
            session.step(-1)
            settle()
    return [
        *(f"{1 / np.mean(each):.0f}" for each in (wall_s, cpu_s)),
        *(f"{1000 * each:.0f}" for each in np.quantile(cpu_s, (0.5, 0.9, 1))),
        f"{len(kept)} of {GRIPS}",
        f"{np.median(kept):.0%}",
    ]


def _pulls(window: MainWindow, plan: core.Plan) -> Iterator[tuple[Position, ...]]:
    window.session.show_plans(Document((plan,)))
    Watch().until(lambda: window.is_at_rest)
    trace, loop = window.map.traces[0], plan.loops[0]
    assert window.session.region
    for number in range(GRIPS):
        at_m = loop.stem_m + (number + 0.5) / GRIPS * loop.lap_m
        east, north = unit((trace.xy_at(at_m + 20) - trace.xy_at(at_m - 20))[None])[0] * (-1) ** number
        away_m = np.linspace(0, FURTHEST * loop.lap_m, STEPS + 1)
        yield positions(window.session.region, trace.xy_at(at_m) + away_m[:, None] * (north, -east))
