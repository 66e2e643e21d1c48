"""The best tour and the best bound of an exact solver, and what may be claimed from them."""

import math
from collections.abc import Callable, Sequence

from core.solvers.result import InvalidTourError, OnResult, Result, Solution

TOLERANCE = 1e-6  # relative; that of the linear programming


class Incumbent:
    """Only here does a result become "optimal": when a bound meets a tour that the evaluator accepts.

    Values and bounds are entered as for maximising. With `minimises`, the evaluator's objective is
    negated on the way in and on the way out. Every valid tour is worth more than `floor`.
    """

    def __init__(
        self,
        evaluate: Callable[[Sequence[int]], float],
        *,
        is_integral: bool,
        minimises: bool = False,
        floor: float = -math.inf,
        progress: OnResult | None = None,
    ) -> None:
        self._evaluate, self.is_integral, self._progress = evaluate, is_integral, progress
        self._floor = floor
        self._sign = -1 if minimises else 1
        self.tour: tuple[int, ...] = ()
        self.value, self.bound = -math.inf, math.inf

    @property
    def threshold(self) -> float:
        """A tour is better only if it is worth more than this."""
        if not self.tour:
            return self._floor
        return self.value + max(_noise(self.value), (1 - 2 * _noise(self.value)) * self.is_integral)

    @property
    def is_closed(self) -> bool:
        return self.bound <= self.threshold

    @property
    def result(self) -> Result:
        solutions = (Solution(self.tour, self._sign * self.value + 0.0),) if self.tour else ()
        if self.is_closed:
            return Result("optimal", solutions, solutions[0].objective) if solutions else Result("infeasible")
        bound = self._sign * self.bound + 0.0 if math.isfinite(self.bound) else None
        return Result("feasible" if solutions else "unknown", solutions, bound)

    def offer(self, tour: Sequence[int]) -> None:
        """A tour that is no better, or that solves only a relaxation, is passed over."""
        try:
            value = self._sign * self._evaluate(tour)
        except InvalidTourError:
            return
        if value > self.threshold:
            self.tour, self.value = tuple(tour), value
            self._report()

    def cap(self, bound: float) -> None:
        """Enter that no tour above the threshold is worth more than `bound`."""
        if self.is_integral and math.isfinite(bound):
            bound = math.floor(bound + min(_noise(bound), 0.5))
        if bound < self.bound:
            self.bound = bound
            self._report()

    def _report(self) -> None:
        if self._progress:
            self._progress(self.result)


def _noise(value: float) -> float:
    return TOLERANCE * max(1.0, abs(value))
