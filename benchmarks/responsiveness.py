"""Drives the real window through each request of cases.csv, and times what its user would wait for.

A stall is the longest gap between the ticks of a 2 ms timer on the window's thread. On a shared virtual
machine the host may take a processor away, so it is also given less the time withheld during that gap.
"""

import argparse
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from app.desktop import SWITCH_INTERVAL_S, has_display
from benchmarks.cases import Case, read_cases
from benchmarks.report import print_header, print_machine, print_row, withheld_s
from ui.window import MainWindow

TICK_MS = 2
PAN_STEP_PX = 3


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with cases.csv and maps/")
    cases = read_cases(parser.parse_args().data)
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    sys.setswitchinterval(SWITCH_INTERVAL_S)
    application = QApplication([])
    print_machine()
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
                [name, *_cells(*(combine([v for v in column if v]) for column in zip(*rows, strict=True)))]
            )
        window.close()


def _open(window: MainWindow, case: Case) -> float:
    if window.session.opened and window.session.opened.region.name == case.region.name:
        return 0.0
    watch = Watch()
    window.open_files([case.map_file])
    watch.until(lambda: window.is_at_rest and not window.session.planning.is_compiling)
    return watch.stall_s


def _plan(window: MainWindow, case: Case) -> tuple[float, float, float, float]:
    def pan() -> None:
        camera = window.map.camera
        step = PAN_STEP_PX * (1 if int(time.perf_counter() - began) % 2 else -1)
        window.map.look(camera.centred_on(camera.to_plane(camera.middle + step)))

    watch, began = Watch(), time.perf_counter()
    window.panel.form.activities.buttons[case.request.activity].click()
    window.panel.form.length.choose(*case.request.length_m)
    window.session.set_start(case.request.start)
    watch.until(lambda: window.map.traces or not window.is_busy)
    first_s = time.perf_counter() - began
    watch.until(lambda: window.map.camera == window.map.goal)
    watch.until(lambda: not window.is_busy, pan)
    if not window.session.planning.plan or window.session.planning.plan.request != case.request:
        raise SystemExit(f"{case.label}: {window.panel.message.text()}")
    return first_s, time.perf_counter() - began, watch.stall_s, watch.own_stall_s


def _cells(first_s: float, final_s: float, *stalls_s: float) -> list[str]:
    return [f"{first_s:.2f} s", f"{final_s:.1f} s", *(f"{1000 * s:.0f} ms" if s else "" for s in stalls_s)]


if __name__ == "__main__":
    main()
