"""Starting the window, or saying why there can be none."""

import argparse
import importlib
import os
import signal
import sys
from importlib.resources import files
from typing import TYPE_CHECKING

import core
from app.commands.plan import as_text
from app.log import recording_faults
from app.progress import printing_monitor
from core.language import _
from core.planning.solving.planner import PLANNERS
from core.profiles.activities import PROFILES

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

DEBIAN_PACKAGES = files("resources") / "debian-packages.txt"
SIGNAL_CHECK_MS = 200
SWITCH_INTERVAL_S = 0.0002  # how long the window may wait for a busy background thread, at each call


def run(arguments: argparse.Namespace) -> None:
    if has_display():
        _open_window(arguments.language)
        return
    print(
        _("There is no display, so the window cannot open. Here is a loop in the demo region."),
        file=sys.stderr,
    )
    print(_("See `loopwright plan --help` for planning without the window."), end="\n\n", file=sys.stderr)
    with PLANNERS["route"].getting_ready(printing_monitor()):
        region = core.demo_region()
    print(
        as_text(
            core.plan(region, core.Request(start=core.DEMO_START, length_m=PROFILES["bike"].usual_length_m))
        )
    )


def has_display() -> bool:
    always = sys.platform in ("win32", "darwin")
    return always or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))


def started_qt() -> "QApplication":
    """Its windows close on Ctrl-C. Raises InputError, with what to install, if Qt cannot be loaded."""
    try:
        from PySide6.QtCore import QTimer, qInstallMessageHandler
        from PySide6.QtGui import QIcon
        from PySide6.QtWidgets import QApplication

        importlib.import_module("ui.window")
    except ImportError as error:
        cause = _("The window cannot open: {cause}", cause=str(error))
        raise core.InputError(f"{cause}\n{_library_advice()}") from error

    sys.setswitchinterval(SWITCH_INTERVAL_S)
    previous = qInstallMessageHandler(_explain_failed_start)
    application = QApplication(["loopwright"])
    qInstallMessageHandler(previous)
    application.setApplicationName("Loopwright")
    application.setDesktopFileName("loopwright")
    application.setWindowIcon(QIcon(str(files("resources") / "icons" / "loopwright.svg")))
    # A handler runs wherever Python happens to be, as in a paint event that holds a lock which closing
    # needs. So it only takes note, and the event loop does the closing.
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda heard, _frame: signals.append(heard))

    def close_if_asked() -> None:
        if signals:
            signals.clear()
            application.closeAllWindows()

    timer = QTimer(application, interval=SIGNAL_CHECK_MS)
    timer.timeout.connect(close_if_asked)
    timer.start()
    return application


def _open_window(language: str | None) -> None:
    application = started_qt()
    from ui.crashes import CrashGuard
    from ui.language import REOPENS, chosen_language, speak
    from ui.window import MainWindow

    with recording_faults() as fault:
        while True:
            speak(language or chosen_language())
            window = MainWindow()
            window.show()
            with CrashGuard(window) as guard:
                if fault:
                    guard.show_fault(fault)
                application.exec()
                window.close()
            if not window.property(REOPENS):
                return
            window.deleteLater()
            language, fault = None, ""


def _explain_failed_start(kind: object, _context: object, message: str) -> None:
    """Qt aborts the process when it cannot reach the screen. Say what to do before it does."""
    from PySide6.QtCore import QtMsgType

    if kind != QtMsgType.QtFatalMsg:
        print(message, file=sys.stderr)
        return
    cause = _("The window cannot open: the display does not answer, or a library is missing.")
    print(cause, _library_advice(), sep="\n", file=sys.stderr)
    sys.stderr.flush()
    os._exit(2)


def _library_advice() -> str:
    packages = " ".join(DEBIAN_PACKAGES.read_text("utf-8").split())
    return _("On Debian or Ubuntu, install what Qt needs with:") + f"\n  sudo apt-get install {packages}"
