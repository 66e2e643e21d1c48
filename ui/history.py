"""Undo and redo."""

from typing import NamedTuple

import core

MOST_STATES = 50


class State(NamedTuple):
    request: core.Request
    has_start: bool
    plans: tuple[core.Plan, ...] = ()  # none until they are finished
    chosen: int = 0


class History:
    def __init__(self) -> None:
        self._states: list[State] = []
        self._at = -1

    @property
    def current(self) -> State | None:
        return self._states[self._at] if self._states else None

    def can_move(self, step: int) -> bool:
        return 0 <= self._at + step < len(self._states)

    def move(self, step: int) -> State:
        self._at += step
        return self._states[self._at]

    def add(self, state: State) -> None:
        self._states = [*self._states[: self._at + 1], state][-MOST_STATES:]
        self._at = len(self._states) - 1

    def complete(self, plans: tuple[core.Plan, ...], chosen: int) -> None:
        if self.current:
            self._states[self._at] = self.current._replace(plans=plans, chosen=chosen)

    def forget_plans(self) -> None:
        """They were made with other data."""
        self._states = [state._replace(plans=()) for state in self._states]
