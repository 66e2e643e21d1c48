import pytest

from core.planning import planner
from tests.ui.user import User
from ui.window import MainWindow


@pytest.fixture
def user(qtbot, demo, monkeypatch):
    monkeypatch.setattr(planner, "DEFAULT_MOVES", 30_000)
    window = MainWindow()
    window.resize(1300, 730)
    with qtbot.waitActive(window):
        window.show()
    user = User(qtbot, window)
    user.wait()
    yield user
    window.close()
    window.deleteLater()


@pytest.fixture
def endless_search(user, monkeypatch):
    monkeypatch.setattr(planner, "DEFAULT_MOVES", 10**12)
    monkeypatch.setattr(planner, "DEFAULT_TIME_LIMIT_S", 600)
