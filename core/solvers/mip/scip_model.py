"""A program as a SCIP model."""

from itertools import pairwise

import numpy as np
from pyscipopt import Expr, Model, Variable
from pyscipopt.scip import ExprCons, Solution, Term

from core.solvers.arrays import Floats
from core.solvers.mip.program import Linear, Program, Rows


class ScipModel:
    """Variables that have been taken out of the program get no column."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.scip = Model()
        self.scip.hideOutput()
        self.ids = np.flatnonzero(program.most > 0)
        self.variables = [self._add_variable(index) for index in self.ids.tolist()]
        self._terms = [Term(variable) for variable in self.variables]
        self.scip.setMaximize()
        for rows in program.rows:
            self._add_rows(rows)
        for rows in program.lazy_rows:
            self._add_rows(rows, initial=False, dynamic=True, removable=True)
        for rows in program.first_cuts:
            self._add_rows(rows, dynamic=True, removable=True, enforce=False, check=False, propagate=False)

    def values(self, solution: Solution | None) -> Floats:
        """Of a solution, or with None of the current node."""
        return self.spread([self.scip.getSolVal(solution, variable) for variable in self.variables])

    def spread(self, by_column: list[float]) -> Floats:
        values = np.zeros(len(self.program.most))
        values[self.ids] = by_column
        return values

    def sparse_rows(self, left: Linear) -> list[tuple[list[int], list[float]]]:
        """The columns and the factors of each expression."""
        left = Linear(left[:, self.ids])
        left.sum_duplicates()
        left.eliminate_zeros()
        columns, factors = left.indices.tolist(), left.data.tolist()
        return [(columns[a:b], factors[a:b]) for a, b in pairwise(left.indptr.tolist())]

    def _add_variable(self, index: int) -> Variable:
        program = self.program
        most = float(program.most[index])
        kind = "C" if not program.is_integer[index] else "B" if most == 1 else "I"
        variable = self.scip.addVar(vtype=kind, ub=most, obj=float(program.objective[index]))
        if program.priority[index]:
            self.scip.chgVarBranchPriority(variable, int(program.priority[index]))
        return variable

    def _add_rows(self, rows: Rows, **flags: bool) -> None:
        limits = zip(rows.least.tolist(), rows.most.tolist(), strict=True)
        for (columns, factors), (least, most) in zip(self.sparse_rows(rows.left), limits, strict=True):
            if (columns or not least <= 0 <= most) and (least, most) != (-np.inf, np.inf):
                expression = Expr({self._terms[c]: f for c, f in zip(columns, factors, strict=True)})
                row = ExprCons(
                    expression, None if least == -np.inf else least, None if most == np.inf else most
                )
                self.scip.addCons(row, "", **flags)
