"""The menu bar, which also holds every shortcut."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow

Key = QKeySequence.StandardKey


class Command(NamedTuple):
    title: str
    keys: tuple[str | QKeySequence.StandardKey, ...]
    run: Callable[[], object]


def add_menu(window: QMainWindow, title: str, *commands: Command | None) -> list[QAction]:
    """None stands for a separator."""
    menu = window.menuBar().addMenu(title)
    actions = []
    for command in commands:
        if command is None:
            menu.addSeparator()
            continue
        action = QAction(command.title, window)
        sequences = (QKeySequence(key) for key in command.keys)
        action.setShortcuts(
            list({keys.toString(): keys for keys in sequences if not keys.isEmpty()}.values())
        )
        action.triggered.connect(lambda _=False, run=command.run: run())
        menu.addAction(action)
        actions.append(action)
    return actions
