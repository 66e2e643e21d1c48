"""The model behind `exact`. It has the thesis's tours and values, and a much tighter relaxation."""

import numpy as np

from core.solvers.arrays import Floats
from core.solvers.mip.connectivity import Connectivity
from core.solvers.mip.parity import Parity
from core.solvers.mip.program import Linear, Program, grouped, scaled, stacked, total
from core.solvers.rtpp.exact.street_variables import StreetVariables
from core.solvers.rtpp.exact.walk import euler_walk
from core.solvers.rtpp.preprocess import distances
from core.solvers.rtpp.problem import MAX_USES, Rtpp

NESTING = 3


class StreetModel:
    """Turns get variables only where some are banned or cost.

    With a sweep, it holds only the tours whose sum has the sign of `sense`.
    """

    def __init__(self, problem: Rtpp, sense: int = 1) -> None:
        self.problem, self.program = problem, Program()
        self.x = StreetVariables(problem, self.program)
        self._define_objective()
        self._tie_binaries()
        if problem.sweep is not None:
            swept = total(sense * problem.sweep / problem.sweep_cap, self.x.uses)
            self.program.require(self.program.pick(self.x.bonus_ids) - swept, most=0)
        if self.x.has_turns:
            self._follow_turns()
        else:
            self._follow_nodes()
        self._add_parity()
        # Those among the turns are far dearer to find, and add little to a fractional solution's bound.
        self.cuts_at_nodes = self.program.helpful + self.program.required * (not self.x.has_turns)
        self._carry_cost()

    def tour_of(self, values: Floats) -> list[int]:
        problem, x = self.problem, self.x
        if not x.has_turns:
            return euler_walk(problem.tail, problem.head, x.uses @ values, problem.start)
        turns = euler_walk(x.turns.source, x.turns.target, values[x.turn_ids], problem.arc_count)
        return [int(x.turns.target[turn]) for turn in turns[:-1]]

    def _define_objective(self) -> None:
        problem, program, x = self.problem, self.program, self.x
        pair, either = program.pick(x.pair_ids), x.used[problem.pairs.source] + x.used[problem.pairs.target]
        both = scaled(x.is_opposite, either - pair) + scaled(~x.is_opposite, pair)
        program.maximise(
            total(problem.profit, x.uses)
            + total(problem.sweep_cap, program.pick(x.bonus_ids))
            - total(problem.repeat_penalty, x.repeats)
            - total(problem.pairs.penalty, both)
            - total(problem.revisit_penalty[x.dear_nodes], x.revisits)
            - total(x.turns.penalty[: len(x.turn_ids)], program.pick(x.turn_ids))
        )
        program.require(total(problem.cost, x.uses), problem.min_cost, problem.max_cost)
        program.require(x.used[problem.required], 1)
        if problem.load is not None:
            program.require(total(problem.load, x.uses), most=problem.max_load)

    def _tie_binaries(self) -> None:
        """Rows that the objective seldom wants to break are lazy."""
        problem, program, x = self.problem, self.program, self.x
        pair, one, other = (
            program.pick(x.pair_ids),
            x.used[problem.pairs.source],
            x.used[problem.pairs.target],
        )
        is_reward = problem.pairs.penalty < 0
        program.require((one + other - pair)[x.is_opposite], 0)
        program.require(stacked((pair - one)[x.is_opposite], (pair - other)[x.is_opposite]), 0, lazy=True)
        program.require((one + other - pair)[~x.is_opposite & ~is_reward], most=1, lazy=True)
        program.require(stacked((one - pair)[is_reward], (other - pair)[is_reward]), 0)
        program.require(x.repeats[np.unique(problem.street[~x.is_alone])], 0)
        program.require(scaled(MAX_USES, x.used[problem.street]) - x.uses, 0, lazy=True)
        program.require(x.revisits, 0)
        rewarded = np.flatnonzero(problem.revisit_penalty[problem.head] < 0)
        visited = program.pick(x.node_ids[np.searchsorted(x.dear_nodes, problem.head[rewarded])])
        program.require(scaled(MAX_USES, visited) - x.uses[rewarded], 0)

    def _follow_nodes(self) -> None:
        problem, program, x = self.problem, self.program, self.x
        surplus = np.bincount([problem.start], minlength=problem.node_count)
        surplus[problem.end] -= 1
        program.require(x.departures - x.arrivals, surplus, surplus)
        program.require(x.departures[[problem.start]], 1)
        program.required.append(self._node_connectivity())
        away = np.flatnonzero(x.end_node != problem.start)  # the cuts around single nodes
        program.require(x.arrivals[x.end_node[away]] - x.end_used[away], 0)

    def _follow_turns(self) -> None:
        problem, program, x = self.problem, self.program, self.x
        (source, target, _), taken, depot = x.turns, program.pick(x.turn_ids), problem.arc_count
        for side in (source, target):
            program.require(grouped(side, depot + 1, taken)[:-1] - x.uses, 0, 0)
        program.require(total(source == depot, taken), 1, 1)
        # Two walks that merely cross are not joined, so connectivity is needed among the arcs.
        arcs = np.arange(problem.arc_count)
        first, last = np.zeros((2, problem.street_count), np.int64)
        first[problem.street[::-1]], last[problem.street] = arcs[::-1], arcs
        narrow = np.flatnonzero(np.bincount(problem.street) <= 2)  # streets that a target can hold whole
        one, other = np.concatenate([first[narrow], arcs]), np.concatenate([last[narrow], arcs])
        need = stacked(x.used[narrow], scaled(1 / MAX_USES, x.uses))
        program.required.append(
            Connectivity(source, target, taken, depot + 1, depot, one, other, need, nesting=NESTING)
        )
        program.helpful.append(self._node_connectivity())

    def _node_connectivity(self) -> Connectivity:
        problem, x = self.problem, self.x
        graph = (problem.tail, problem.head, x.uses, problem.node_count, problem.start)
        return Connectivity(*graph, x.end_node, x.end_node, x.end_used, nesting=NESTING)

    def _add_parity(self) -> None:
        problem, x = self.problem, self.x
        even = np.flatnonzero(
            ~np.isin(x.end_node, [problem.start, problem.end]) | (problem.start == problem.end)
        )
        self.program.helpful.append(
            Parity(x.end_node[even], x.end_used[even], Linear(x.arrivals + x.departures))
        )

    def _carry_cost(self) -> None:
        """The thesis's flow, the cost spent so far, held between the shortest ways there and back.

        A variable is the part above the shortest way there, as a share of the greatest cost.
        """
        problem, program, x = self.problem, self.program, self.x
        outward, homeward, _ = distances(problem)
        most = min(problem.max_cost, MAX_USES * problem.cost.sum())
        unit, earliest, late = most or 1.0, outward - problem.cost, program.pick(x.flow_ids)
        program.require(scaled((most - homeward - earliest).clip(0) / unit, x.uses) - late, 0)
        leaving = grouped(problem.tail, problem.node_count, late + scaled(earliest / unit, x.uses))
        arriving = grouped(problem.head, problem.node_count, late + scaled(outward / unit, x.uses))
        program.require(
            (leaving - arriving)[np.flatnonzero(np.arange(problem.node_count) != problem.end)], 0, 0
        )
