"""The SCIP constraint handler that enforces and separates a program's families of inequalities."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from pyscipopt import SCIP_RESULT, Conshdlr, Variable
from pyscipopt.scip import Solution

from core.solvers.mip.program import Family
from core.solvers.mip.scip_model import ScipModel

Answer = dict[str, Any]
NAME = "families"
AFTER_INTEGRALITY = -10  # SCIP enforces integrality at priority 0
AFTER_LINEAR_ROWS = -3_000_000


class TailingOff(NamedTuple):
    """Branch once `rounds` rounds of cuts at a node have closed the relative gap by `gain` or less."""

    rounds: int
    gain: float


class FamilyHandler(Conshdlr):
    def __init__(
        self, built: ScipModel, tailing_off: TailingOff | None, excluded: Callable[[], Sequence[int]]
    ) -> None:
        """`excluded` gives the variables that have newly been found to be 0 in every better solution."""
        self._built, self._program = built, built.program
        self._tailing_off, self._excluded = tailing_off, excluded
        self._columns: list[Variable] = []
        self._column_of = {variable: column for column, variable in enumerate(built.ids.tolist())}
        self._node = -1
        self._levels: list[float] = []  # of the relaxation, after each round at that node
        built.scip.includeConshdlr(
            self,
            NAME,
            "inequalities that are added once they are violated",
            sepapriority=100,
            enfopriority=AFTER_INTEGRALITY,
            chckpriority=AFTER_LINEAR_ROWS,
            sepafreq=1,
            propfreq=1,
        )
        built.scip.addPyCons(built.scip.createCons(self, NAME))

    def conslock(self, constraint: Any, locktype: Any, nlockspos: int, nlocksneg: int) -> None:
        """Any variable may turn up on either side of a row, so presolving must not round it."""
        for variable in self._built.variables:
            locked = variable if constraint.isOriginal() else self.model.getTransformedVar(variable)
            self.model.addVarLocksType(locked, locktype, nlockspos + nlocksneg, nlockspos + nlocksneg)

    def consinitsol(self, *_: Any) -> None:
        self._columns = [self.model.getTransformedVar(variable) for variable in self._built.variables]

    def conscheck(self, _: Any, solution: Solution, *__: Any) -> Answer:
        return {"result": SCIP_RESULT.INFEASIBLE if self._breaks_rule(solution) else SCIP_RESULT.FEASIBLE}

    def consenfops(self, *_: Any) -> Answer:
        return {"result": SCIP_RESULT.INFEASIBLE if self._breaks_rule(None) else SCIP_RESULT.FEASIBLE}

    def consenfolp(self, *_: Any) -> Answer:
        return {"result": self._cut(self._program.required, is_integral=True) or SCIP_RESULT.FEASIBLE}

    def conssepalp(self, *_: Any) -> Answer:
        if self._is_tailing_off():
            return {"result": SCIP_RESULT.DIDNOTRUN}
        families = [*self._program.required, *self._program.helpful]
        return {"result": self._cut(families, is_integral=False) or SCIP_RESULT.DIDNOTFIND}

    def consprop(self, *_: Any) -> Answer:
        result = SCIP_RESULT.DIDNOTFIND
        for variable in self._excluded() if self._columns else ():
            if variable in self._column_of:
                is_impossible, is_new = self.model.tightenVarUbGlobal(
                    self._columns[self._column_of[variable]], 0
                )
                if is_impossible:
                    return {"result": SCIP_RESULT.CUTOFF}
                result = SCIP_RESULT.REDUCEDDOM if is_new else result
        return {"result": result}

    def _breaks_rule(self, solution: Solution | None) -> bool:
        values = self._built.values(solution)
        return any(len(family(values, is_integral=True).least) for family in self._program.required)

    def _is_tailing_off(self) -> bool:
        if self._tailing_off is None:
            return False
        if (node := self.model.getCurrentNode().getNumber()) != self._node:
            self._node, self._levels = node, []
        self._levels.append(self.model.getSolObjVal(None))
        rounds, gain = self._tailing_off
        return len(self._levels) > rounds and self._levels[-1 - rounds] - self._levels[-1] <= gain * abs(
            self._levels[-1]
        )

    def _cut(self, families: Sequence[Family], *, is_integral: bool) -> Any:
        scip, result = self.model, None
        values = self._built.spread([column.getLPSol() for column in self._columns])
        for left, least, _ in (family(values, is_integral=is_integral) for family in families):
            cuts = self._built.sparse_rows(left) if len(least) else []
            for (columns, factors), limit in zip(cuts, least.tolist(), strict=True):
                row = scip.createEmptyRowUnspec(lhs=limit, rhs=None, local=False, removable=True)
                scip.cacheRowExtensions(row)
                for column, factor in zip(columns, factors, strict=True):
                    scip.addVarToRow(row, self._columns[column], factor)
                scip.flushRowExtensions(row)
                is_impossible = scip.addCut(row, forcecut=True)
                scip.addPoolCut(row)
                scip.releaseRow(row)
                if is_impossible:
                    return SCIP_RESULT.CUTOFF
                result = SCIP_RESULT.SEPARATED
        return result
