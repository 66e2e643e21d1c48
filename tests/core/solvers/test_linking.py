import sys
from typing import NamedTuple

import numpy as np
from numba.core.caching import NullCache

from core.solvers import compiled
from core.solvers.compiled import kernel, subkernel


class Rows(NamedTuple):
    small: np.ndarray
    flags: np.ndarray
    table: np.ndarray


@subkernel
def _total(values):
    total = values[-1]
    for value in values[::2]:
        total += value
    return total


@subkernel
def _tail(rows, begin):
    rows.flags[1:] = True
    return rows.small[begin:], rows


@kernel
def _totals(rows):
    tail, same = _tail(rows, 1)
    return _total(tail), _total(same.table[:, 1]), _total(same.table[1])


def test_subkernels_see_arrays_of_any_type_and_layout_as_python_does():
    rows = Rows(np.arange(6, dtype=np.int16), np.zeros(3, bool), np.arange(12.0).reshape(3, 4))
    assert _totals(rows) == (14, 19, 17)
    assert rows.flags.tolist() == [False, True, True]


def test_a_newer_numba_compiles_without_linking(monkeypatch):
    monkeypatch.setattr(compiled, "USES_LINKING", False)
    monkeypatch.setitem(sys.modules, "core.solvers.linking", None)  # importing it fails

    @subkernel
    def first(values):
        return values[0]

    @kernel
    def doubled(values):
        return 2 * first(values)

    monkeypatch.setattr(doubled, "_cache", NullCache())
    assert doubled(np.array([4, 5])) == 8
