import math

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from core.solvers.mip import normal_equations
from core.solvers.mip.program import Rows
from core.solvers.mip.relaxation import Start, relax


def random_program(seed):
    """With equations, ranges, rows that repeat, an empty column and variables that are taken out."""
    rng = np.random.default_rng(seed)
    left = rng.integers(-3, 4, (8, 14)) * (rng.random((8, 14)) < 0.4)
    left[:, 0], left[-1] = 0, left[0]
    most = rng.integers(0, 3, 14).astype(float)
    level = left @ (most * rng.random(14)) + (seed % 4 == 0) * rng.normal(0, 3, 8)
    below, above = rng.choice([0, 0.5, np.inf], 8), rng.choice([0, 1, np.inf], 8)
    above[np.isinf(below)] = 1
    return rng.normal(0, 100, 14), most, Rows(sparse.csr_array(left * 1.0), level - below, level + above)


def simplex_optimum(objective, most, rows):
    result = milp(-objective, constraints=LinearConstraint(*rows), bounds=Bounds(0, most))
    return -result.fun if result.success else -math.inf


@pytest.mark.parametrize("has_qdldl", [True, False])
def test_the_bound_is_the_optimum_of_the_simplex_method(monkeypatch, has_qdldl):
    if not has_qdldl:
        monkeypatch.setattr(normal_equations, "find_spec", lambda _name: None)
    optima = [simplex_optimum(*random_program(seed)) for seed in range(40)]
    assert 3 < optima.count(-math.inf) < 15
    for seed, optimum in enumerate(optima):
        objective, most, rows = random_program(seed)
        bound, _, values = relax(objective, most, rows).relaxation
        assert optimum - 1e-6 <= bound == pytest.approx(optimum, abs=1)
        assert optimum == -math.inf or rows.slack(values).min() > -0.01


@pytest.mark.parametrize("far", [1e12, 1e300, math.inf])
def test_limits_that_no_solution_comes_near_leave_the_bound_as_it_is(far):
    for seed in (1, 2, 3):
        objective, most, rows = random_program(seed)
        rows.least[1], rows.most[1] = -math.inf, math.inf
        loose = Rows(rows.left, rows.least.clip(-far), rows.most.clip(max=far))
        optimum = simplex_optimum(objective, most, rows)
        assert optimum - 1e-6 <= relax(objective, most, loose).relaxation.bound < optimum + 1


def test_a_start_from_elsewhere_and_a_floor_leave_the_bound_valid():
    rng = np.random.default_rng(0)
    for seed in range(1, 80, 4):
        program = random_program(seed)
        optimum, start = simplex_optimum(*program), Start(rng.random(14), rng.normal(0, 50, 8))
        assert optimum - 1e-6 <= relax(*program, optimum - 100, start=start).relaxation.bound < optimum + 10
        assert optimum - 1e-6 <= relax(*program, optimum + 100, start=start).relaxation.bound < optimum + 100
