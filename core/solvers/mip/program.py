"""A mixed integer program that maximises, held as sparse matrices."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from core.solvers.arrays import Flags, Floats, Ints

Linear = sparse.csr_array  # one expression in each row, one variable in each column


class Rows(NamedTuple):
    """The constraints `least <= left @ variables <= most`."""

    left: Linear
    least: Floats
    most: Floats

    def where(self, keep: Flags) -> "Rows":
        return Rows(self.left[np.flatnonzero(keep)], self.least[keep], self.most[keep])

    def slack(self, values: Floats) -> Floats:
        """Negative where the values violate a row."""
        level = self.left @ values
        return np.asarray(np.minimum(level - self.least, self.most - level))


class Family(Protocol):
    """Inequalities that are too many to write down."""

    def __call__(self, values: Floats, *, is_integral: bool) -> Rows:
        """Members that the values violate. For integral values: at least one, if there is any."""


class Program:
    """Declare all variables first: an expression has a column for each that exists.

    Every variable runs from 0 to `most`. Setting that to 0 takes it out of the program.
    """

    def __init__(self) -> None:
        self.most = np.zeros(0)
        self.is_integer = np.zeros(0, bool)
        self.priority = np.zeros(0, np.int64)  # the highest is branched on first
        self.objective = np.zeros(0)
        self.rows: list[Rows] = []
        self.lazy_rows: list[Rows] = []  # binding, but seldom violated
        self.first_cuts: list[Rows] = []  # in the first relaxation, and dropped once they are slack
        self.required: list[Family] = []
        self.helpful: list[Family] = []  # implied for integral values; they only tighten the relaxation

    def add_variables(
        self, count: int, most: ArrayLike = 1, *, integer: bool = True, priority: ArrayLike = 0
    ) -> Ints:
        self.most = np.concatenate([self.most, np.broadcast_to(most, count)])
        self.is_integer = np.concatenate([self.is_integer, np.full(count, integer)])
        self.priority = np.concatenate([self.priority, np.broadcast_to(priority, count)])
        return np.arange(len(self.most) - count, len(self.most))

    def pick(self, variables: Ints) -> Linear:
        count = len(variables)
        return Linear(
            (np.ones(count), variables, np.arange(count + 1)), shape=(count, len(self.most)), copy=True
        )

    def require(
        self, left: Linear, least: ArrayLike = -np.inf, most: ArrayLike = np.inf, *, lazy: bool = False
    ) -> None:
        (self.lazy_rows if lazy else self.rows).append(rows(left, least, most))

    def maximise(self, objective: Linear) -> None:
        self.objective = objective.toarray().ravel()


def rows(left: Linear, least: ArrayLike = -np.inf, most: ArrayLike = np.inf) -> Rows:
    low, high = (np.broadcast_to(limit, left.shape[0]).astype(np.float64) for limit in (least, most))
    return Rows(Linear(left), low, high)


def joined(parts: Sequence[Rows]) -> Rows:
    left, least, most = zip(*parts, strict=True)
    return Rows(stacked(*left), np.concatenate(least), np.concatenate(most))


def grouped(group: Ints, size: int, expressions: Linear) -> Linear:
    """The sum of the expressions in each group."""
    count = len(group)
    return Linear(Linear((np.ones(count), (group, np.arange(count))), shape=(size, count)) @ expressions)


def scaled(factors: ArrayLike, expressions: Linear) -> Linear:
    result = Linear(expressions, copy=True)
    result.data *= np.repeat(np.broadcast_to(factors, result.shape[0]), np.diff(result.indptr))
    result.eliminate_zeros()
    return result


def total(factors: ArrayLike, expressions: Linear) -> Linear:
    return grouped(np.zeros(expressions.shape[0], np.int64), 1, scaled(factors, expressions))


def stacked(*expressions: Linear) -> Linear:
    return Linear(sparse.vstack(expressions, format="csr"))
