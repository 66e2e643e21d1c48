"""The menu bar, which also holds every shortcut."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow

from core.planning.planner import LOOPS

Key = QKeySequence.StandardKey
Item = tuple[str, str, tuple[str | QKeySequence.StandardKey, ...]]  # name, title, shortcuts

# Each menu is a list of groups, with separators between them.
MENUS: dict[str, list[list[Item]]] = {
    "&File": [
        [("open", "&Open Map…", (Key.Open,)), ("demo", "Open the &Demo Map", ())],
        [("export", "&Export Loop…", ("Ctrl+E", Key.Save))],
        [("quit", "&Quit", ("Ctrl+Q", Key.Quit))],
    ],
    "&Plan": [
        [("search", "&Search for a Start", (Key.Find,)), ("aim", "Pick a Start on the &Map", ("Ctrl+G",))],
        [
            ("again", "Plan &Again", ("F5", "Ctrl+R")),
            ("prove", "&Prove It", ("F6",)),
            ("stop", "S&top", ("Esc",)),
        ],
        [(f"loop {n}", f"Loop &{n}", (f"Ctrl+{n}",)) for n in range(1, LOOPS + 1)],
    ],
    "&View": [
        [("in", "Zoom &In", (Key.ZoomIn, "Ctrl+=")), ("out", "Zoom &Out", (Key.ZoomOut,))],
        [("frame", "Whole &Loop", ("Ctrl+0",)), ("shade", "&Colour the Streets", ("Ctrl+L",))],
    ],
    "&Help": [[("help", "&How to Use Loopwright", ("F1",))]],
}


def add_menus(window: QMainWindow, commands: Mapping[str, Callable[[], object]]) -> dict[str, QAction]:
    actions = {}
    for menu_title, groups in MENUS.items():
        menu = window.menuBar().addMenu(menu_title)
        for group in groups:
            if not menu.isEmpty():
                menu.addSeparator()
            for name, title, keys in group:
                action = actions[name] = menu.addAction(title)
                # A standard key may be empty on this system, or repeat one of ours and so be ambiguous.
                distinct = {QKeySequence(key).toString() for key in keys} - {""}
                action.setShortcuts([QKeySequence(text) for text in sorted(distinct)])
                action.triggered.connect(lambda _=False, run=commands[name]: run())
    return actions
