"""The method `exact`: search, remove what the cost cover rules out, then branch and cut."""

import numpy as np

from core.solvers.incumbent import Incumbent
from core.solvers.mip.branch_and_cut import Tuning, branch_and_cut
from core.solvers.mip.handler import TailingOff
from core.solvers.mip.tree import branch_and_bound
from core.solvers.pctsp.chains import Chains
from core.solvers.pctsp.cycle_model import TightCycleModel
from core.solvers.pctsp.disjoint_pairs import disjoint_pairs
from core.solvers.pctsp.problem import Pctsp
from core.solvers.pctsp.search import search_cycles
from core.solvers.pctsp.subproblem import Subproblem
from core.solvers.stop_condition import StopCondition

SEARCH_SHARE = 0.1
MOVES_PER_EDGE = 100
MAX_MOVES = 200_000
SPARSE = 3  # chains for each junction; denser graphs are far from planar, and slow to factorise
TUNING = Tuning(
    is_bare=True,
    tailing_off=TailingOff(rounds=3, gain=0.001),
    parameters={"conflict/enable": False, "separating/poolfreq": 1},
)


def solve_tightened(problem: Pctsp, incumbent: Incumbent, stop: StopCondition, seed: int) -> None:
    moves = min(MOVES_PER_EDGE * len(problem.edges.source), MAX_MOVES)
    search_cycles(problem, incumbent, stop.part(SEARCH_SHARE, moves=moves), seed)
    chains, _ = Chains.of(problem).reduced(np.ones(len(problem.edges.source), bool), -incumbent.threshold)
    if not chains.count:
        incumbent.cap(-np.inf)
    elif chains.count <= SPARSE * chains.junction_count:
        branch_and_bound([Subproblem.of(chains, seed)], incumbent, stop)
    else:
        _solve_dense(problem, incumbent, stop, seed)


def _solve_dense(problem: Pctsp, incumbent: Incumbent, stop: StopCondition, seed: int) -> None:
    keep = disjoint_pairs(problem).within(-incumbent.threshold)
    vertices, model = np.flatnonzero(keep), TightCycleModel(problem.restricted_to(keep))
    branch_and_cut(
        model.program,
        lambda values: vertices[model.tour_of(values)].tolist(),
        incumbent,
        stop,
        seed=seed,
        tuning=TUNING,
    )
