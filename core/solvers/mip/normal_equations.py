"""The linear system of each step of the interior-point method."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np
from scipy import sparse

from core.solvers.arrays import Floats, offsets, spread
from core.solvers.mip.program import Linear

RELATIVE_SHIFT, ABSOLUTE_SHIFT = 1e-14, 1e-12  # of the diagonal: the rows of a flow depend on one another


class NormalEquations:
    """`A diag(weight) Aᵀ y = right`, for changing weights. Row j of `columns` is column j of A.

    Street graphs are nearly planar, so this factorises cheaply. QDLDL does it without the interpreter lock.
    """

    def __init__(self, columns: Linear) -> None:
        columns.sort_indices()
        count, size = columns.shape
        lengths = np.diff(columns.indptr).astype(np.int64)
        begin = np.repeat(columns.indptr[:-1], lengths).astype(np.int64)
        later, earlier = spread(begin, np.arange(columns.nnz) - begin + 1)
        places, entry = np.unique(
            columns.indices[later].astype(np.int64) * size + columns.indices[earlier], return_inverse=True
        )
        self._entries = sparse.csc_array(
            (columns.data[later] * columns.data[earlier], entry, offsets(lengths * (lengths + 1) // 2)),
            shape=(len(places), count),
        )
        first = np.searchsorted(places, np.arange(size + 1) * size)
        self._upper = sparse.csc_matrix((np.ones(len(places)), places % size, first), shape=(size, size))
        self._has_qdldl = find_spec("qdldl") is not None
        self._factors: Any = None

    def factorised(self, weight: Floats) -> Callable[[Floats], Floats]:
        """The solver for these weights. It holds until the next call."""
        upper, diagonal = self._upper, self._upper.indptr[1:] - 1
        upper.data = self._entries @ weight
        upper.data[diagonal] = upper.data[diagonal] * (1 + RELATIVE_SHIFT) + ABSOLUTE_SHIFT
        if not self._has_qdldl:  # slower, for a Python that QDLDL has no wheel for
            from scipy.sparse.linalg import splu

            whole = sparse.csc_matrix(upper + sparse.triu(upper, 1).T)
            self._factors = splu(whole, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
        elif self._factors is None:
            import qdldl

            self._factors = qdldl.Solver(upper, upper=True)
        else:
            self._factors.update(upper, upper=True)
        return self._factors.solve  # type: ignore[no-any-return]
