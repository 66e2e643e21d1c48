from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit

PATIENCE_MS = 60_000
OLD_TOWN = (53.5575, 13.2610)


class User:
    """Acts on the window with mouse and keys, as a person would."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.map, self.panel, self.form = window.map, window.panel, window.panel.form

    @property
    def plan(self):
        return self.window.planning.plan

    @property
    def message(self):
        return self.panel.message.text()

    def wait_for(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def wait(self):
        self.wait_for(lambda: self.window.is_at_rest)

    def pixel(self, position):
        return QPoint(*self.map.camera.to_screen(self.map.in_plane(position)).round().astype(int).tolist())

    def click(self, widget, point=None):
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point or widget.rect().center())

    def click_map(self, position):
        self.click(self.map, self.pixel(position))

    def drag(self, widget, begin, end):
        self.qtbot.mousePress(widget, Qt.MouseButton.LeftButton, pos=begin)
        for point in ((begin + end) / 2, end):
            self.qtbot.mouseMove(widget, point)
        self.qtbot.mouseRelease(widget, Qt.MouseButton.LeftButton, pos=end)

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(QApplication.activePopupWidget() or QApplication.focusWidget(), key, modifier)

    def shortcut(self, key):
        self.window.activateWindow()  # off screen, no window manager does this after a pop-up
        self.wait_for(lambda: QApplication.activeWindow() is self.window)
        self.press(key, Qt.KeyboardModifier.ControlModifier)

    def type(self, text):
        self.qtbot.keyClicks(QApplication.focusWidget(), text)

    def will_name_file(self, path):
        def answer():
            dialog = QApplication.activeModalWidget()
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

        QTimer.singleShot(0, answer)


def visible_text(widget):
    return " | ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())
