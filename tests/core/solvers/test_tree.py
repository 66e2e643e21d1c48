import math
from typing import NamedTuple

import pytest

from core.solvers.incumbent import Incumbent
from core.solvers.mip.tree import branch_and_bound
from core.solvers.stop_condition import StopCondition


class Numbers(NamedTuple):
    """A tour is one number, and worth that much. Its bound is ten too high until it is alone."""

    numbers: tuple[int, ...]
    offers: bool = True

    @property
    def bound(self):
        return max(self.numbers) + 10

    def step(self, branch, stop):
        if len(self.numbers) > 1:
            return [self._replace(numbers=self.numbers[half::2]) for half in (0, 1)]
        if self.offers:
            branch.offer(self.numbers)
        branch.cap(self.numbers[0])
        return []


def solved(root, **options):
    seen = []
    incumbent = Incumbent(lambda tour: tour[0], is_integral=False, progress=seen.append)
    is_done = branch_and_bound([root], incumbent, options.pop("stop", StopCondition()), **options)
    assert all(each.bound >= max(root.numbers) for each in seen)
    return is_done, incumbent.result


def test_the_tree_closes_at_the_best_tour():
    is_done, result = solved(Numbers((3, 50, 41, 7, 49)))
    assert (is_done, result.status, result.objective) == (True, "optimal", 50)


def test_a_target_is_the_bound_and_proves_no_tour_the_best():
    is_done, result = solved(Numbers((3, 50, 41, 7, 49)), target=55)
    assert (is_done, result.status, result.bound) == (True, "feasible", 55)


def test_a_bound_that_no_tour_meets_stays_open():
    is_done, result = solved(Numbers((3, 50, 41), offers=False))
    assert (is_done, result.status, result.bound) == (False, "unknown", 50)


def test_a_stopped_tree_keeps_the_bound_of_what_is_left():
    is_done, result = solved(Numbers((3, 50)), stop=StopCondition(seconds=0))
    assert (is_done, result.bound) == (False, 60)


def test_an_error_in_a_step_reaches_the_caller_and_proves_nothing():
    class Failing(Numbers):
        def step(self, branch, stop):
            raise MemoryError

    incumbent = Incumbent(lambda _tour: -math.inf, is_integral=False)
    with pytest.raises(MemoryError):
        branch_and_bound([Failing((1,))], incumbent, StopCondition())
    assert incumbent.bound == 11
