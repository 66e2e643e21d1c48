"""The controls that make a request."""

from typing import cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.planning.request import Goal, Request
from core.profiles.activities import PROFILES, Activity
from ui.panel.length import LengthControl
from ui.panel.preferences import PreferenceSliders
from ui.panel.search_box import SearchBox
from ui.panel.widgets import Choice, column, plain_label, row

GOAL_TITLES = {"scenic": "Scenic", "clean-air": "Clean air"}


class RequestForm(QWidget):
    changed = Signal()
    layer_changed = Signal()  # something that the streets' colours depend on

    def __init__(self) -> None:
        super().__init__()
        self.search = SearchBox()
        self.activities = Choice("Activity", {key: profile.title for key, profile in PROFILES.items()})
        self.length = LengthControl()
        self.goals = Choice("Goal", GOAL_TITLES)
        self.preferences = PreferenceSliders()
        start = plain_label("&Start", "heading")
        start.setBuddy(self.search)
        layout = column(self, spacing=9)
        layout.addLayout(row(start, self.search, spacing=12))
        for widget in (self.activities, self.length, self.goals, self.preferences):
            layout.addWidget(widget)
        for signal in (self.activities.changed, self.goals.changed, self.preferences.changed):
            signal.connect(self._choice_changed)
        self.length.changed.connect(self.changed)
        self._choice_changed()

    @property
    def activity(self) -> Activity:
        return cast("Activity", self.activities.value)

    @property
    def goal(self) -> Goal:
        return cast("Goal", self.goals.value)

    def request(self, start: tuple[float, float]) -> Request:
        return Request(
            start=start,
            length_m=self.length.interval_m,
            activity=self.activity,
            goal=self.goal,
            preferences=self.preferences.value,
        )

    def _choice_changed(self) -> None:
        profile = PROFILES[self.activity]
        if self.length.is_untouched:
            self.length.show_interval(*profile.usual_length_m)
        self.length.show_speed(profile.speed_m_s)
        self.preferences.show_goal(self.goal)
        self.layer_changed.emit()
        self.changed.emit()
