"""The errors that a user is shown. Each message names its cause and, where there is one, the remedy."""

from collections.abc import Sequence
from typing import Any


class LoopwrightError(Exception):
    """Base of the errors below."""


class InputError(LoopwrightError, ValueError):
    """A file, a value or a request cannot be used as it is."""


class NoLoopError(LoopwrightError):
    """The request is sound, but no loop was found that meets it.

    `suggested_length_m` is an interval in which a loop was found from the same start, or None.
    `remedies` are changed requests that were found to work, each with a `title` and the `request`.
    """

    def __init__(
        self,
        message: str,
        suggested_length_m: tuple[float, float] | None = None,
        remedies: Sequence[Any] = (),
    ) -> None:
        super().__init__(message)
        self.remedies = tuple(remedies)
        self.suggested_length_m = suggested_length_m
