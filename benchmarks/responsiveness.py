"""Drives the real window through each request of cases.csv, and times what its user would wait for.

A stall is the longest gap between the ticks of a 2 ms timer on the window's thread. On a shared virtual
machine the host may take a processor away, so it is also given less the time withheld during that gap.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from app.commands.desktop import SWITCH_INTERVAL_S, has_display
from benchmarks.cases import Case, read_cases
from benchmarks.report import print_header, print_row, withheld_s
from core.region.load import title_of
from ui.window import MainWindow

TICK_MS = 2
PAN_STEP_PX = 3
LAUNCHES = 5
DRAG_S, DRAG_DEGREES_PER_S = 3, 0.003
# The command itself, with a watcher that ends it once the map is drawn.
LAUNCH = """
import os, sys, threading, time
def watch():
    while True:
        time.sleep(0.01)
        widgets = sys.modules.get("PySide6.QtWidgets")
        application = hasattr(widgets, "QApplication") and widgets.QApplication.instance()
        for window in application.topLevelWidgets() if application else ():
            if hasattr(window, "autosave") and window.map.backdrop.labels:
                os._exit(0)
threading.Thread(target=watch, daemon=True).start()
from app.main import main
main([])
"""


class Watch:
    """Runs the event loop and keeps the longest stall."""

    def __init__(self) -> None:
        self.stall_s = self.own_stall_s = 0.0

    def until(self, condition: Callable[[], object], each_tick: Callable[[], None] = lambda: None) -> None:
        loop, timer, last = QEventLoop(), QTimer(), time.perf_counter()
        withheld = withheld_s()

        def tick() -> None:
            nonlocal last, withheld
            now, total = time.perf_counter(), withheld_s()
            lost_s = max((new - old for new, old in zip(total, withheld, strict=True)), default=0.0)
            self.stall_s = max(self.stall_s, now - last)
            self.own_stall_s = max(self.own_stall_s, now - last - lost_s)
            last, withheld = now, total
            each_tick()
            if condition():
                loop.quit()

        timer.setTimerType(Qt.TimerType.PreciseTimer)
        timer.timeout.connect(tick)
        timer.start(TICK_MS)
        loop.exec()
        timer.stop()


def run(data: Path | None) -> None:
    cases = read_cases(data)
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    sys.setswitchinterval(SWITCH_INTERVAL_S)
    application = QApplication.instance() or QApplication([])
    with tempfile.TemporaryDirectory() as cache:
        os.environ["LOOPWRIGHT_CACHE"] = os.environ["LOOPWRIGHT_DATA"] = (
            cache  # so that every map is imported under watch
        )
        window = MainWindow()
        window.show()
        print(f"{application.platformName()}, {window.size().toTuple()} at {window.devicePixelRatioF():g}x\n")
        print_header(
            "Request",
            "First loop",
            "Final loops",
            "Stall, planning while panning",
            "The same, less time withheld",
            "Stall, importing",
        )
        rows = []
        for case in cases:
            importing = _open(window, case)
            rows.append((*_plan(window, case), importing))
            print_row([case.label, *_cells(*rows[-1])])
        for name, combine in (("Median", statistics.median), ("Worst", max)):
            print_row(
                [
                    name,
                    *_cells(
                        *(combine([v for v in column if v] or [0]) for column in zip(*rows, strict=True))
                    ),
                ]
            )
        print(f"\nWhile the start is dragged: {_drags_per_second(window, cases[0]):.1f} loops a second.")
        window.close()
        launches = [_launch_s() for _ in range(LAUNCHES)]
        print(
            f"Launch to a drawn map: median {statistics.median(launches):.2f} s, worst {max(launches):.2f} s."
        )


def _launch_s() -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", LAUNCH], check=True, timeout=60)
    return time.perf_counter() - began


def _drags_per_second(window: MainWindow, case: Case) -> float:
    _open(window, case)
    _plan(window, case)
    began, drafts = time.perf_counter(), [None]

    def drag() -> None:
        lat, lon = case.request.start
        window.session.drag_start((lat, lon - DRAG_DEGREES_PER_S * (time.perf_counter() - began)))
        if window.session.results.draft is not drafts[-1]:
            drafts.append(window.session.results.draft)

    Watch().until(lambda: time.perf_counter() - began > DRAG_S, drag)
    window.session.settle()
    Watch().until(lambda: window.is_at_rest)
    return (sum(draft is not None for draft in drafts) - 1) / DRAG_S


def _open(window: MainWindow, case: Case) -> float:
    Watch().until(lambda: window.is_at_rest and window.planning.is_ready)
    if window.session.opened and window.session.opened.region.name.lower() == title_of(case.map_file):
        return 0.0
    watch = Watch()
    window.open_files([case.map_file])
    watch.until(lambda: window.is_at_rest and window.planning.is_ready)
    return watch.stall_s


def _plan(window: MainWindow, case: Case) -> tuple[float, float, float, float]:
    def pan() -> None:
        camera = window.map.camera
        step = PAN_STEP_PX * (1 if int(time.perf_counter() - began) % 2 else -1)
        window.map.look(camera.centred_on(camera.to_plane(camera.middle + step)))

    def is_drawn() -> bool:
        shown = window.map.overlay.shown
        return bool(shown and shown.traces and shown.traces is not before)

    watch, began, before = Watch(), time.perf_counter(), window.map.traces
    window.panel.form.activities.buttons[case.request.activity].click()
    window.session.resize(*case.request.length_m)
    window.session.set_start(case.request.start)
    watch.until(lambda: is_drawn() or not window.is_busy)
    first_s = time.perf_counter() - began
    watch.until(lambda: window.map.camera == window.map.goal)
    watch.until(lambda: not window.is_busy, pan)
    if not window.session.results.plan or window.session.results.plan.request != case.request:
        raise SystemExit(f"{case.label}: {window.panel.message.text()}")
    return first_s, time.perf_counter() - began, watch.stall_s, watch.own_stall_s


def _cells(first_s: float, final_s: float, *stalls_s: float) -> list[str]:
    return [f"{first_s:.2f} s", f"{final_s:.2f} s", *(f"{1000 * s:.0f} ms" if s else "" for s in stalls_s)]
