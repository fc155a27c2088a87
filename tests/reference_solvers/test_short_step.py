from dataclasses import replace

import numpy as np
import pytest
from helpers import instances
from mpmath import mp

from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.objectives.functions import Separable
from reference_solvers.short_step.algorithm import Iteration, ShortStepParameters, short_step
from reference_solvers.short_step.problems import Constraint, Problem, Quadratic, Sinusoid, kkt_residual
from theorems.short_step.instances.problems import bounded_problem, range_on_ball
from theorems.short_step.instances.runs import inequality_runs, short_step_runs

HALF = mp.mpf(0.5)
PARAMETERS = ShortStepParameters(mp.mpf(1) / 16, HALF, mp.one, HALF, HALF)
CIRCLE = Separable((Quadratic(0, 2), Quadratic(0, 2)))


def on_circle(squared_radius, inequalities=0):
    """Minimise x₁ subject to squared_radius − ‖x‖² = 0, or ≥ 0."""
    objective = Separable((Quadratic(mp.one), Quadratic(mp.zero)))
    return Problem(objective, (Constraint(CIRCLE, squared_radius, -1),), (-2, 2), inequalities)


def drawn_runs(source, count):
    return [instance.subject(50) for instance in instances(source, count)]


@pytest.mark.parametrize("inequalities", [0, 1])
def test_both_phases_lead_to_the_minimiser(inequalities):
    *iterations, end = short_step(on_circle(1, inequalities), (1, 3), replace(PARAMETERS, strict_phase_1=True))
    assert {it.phase for it in iterations} == {1, 2} and not isinstance(end, Iteration)
    assert norm(end.point.x - (-1, 0)) < 0.1
    assert kkt_residual(end.point.g, end.point.J) < PARAMETERS.epsilon


def test_an_infeasible_problem_ends_in_phase_1_near_the_least_violation():
    *_, end = short_step(on_circle(-1), (1, 3), PARAMETERS)
    assert end.phase == 1 and 1 <= end.point.c_norm < 1.01


def test_a_feasible_linear_problem_is_labelled_infeasible_unless_phase_1_is_strict():
    line = bounded_problem((Sinusoid(mp.one),), (Constraint(Separable((Quadratic(mp.one),))),))
    x0 = (PARAMETERS.epsilon * 3 / 4,)
    assert [it.phase for it in short_step(line, x0, PARAMETERS)] == [1]
    assert [it.phase for it in short_step(line, x0, replace(PARAMETERS, strict_phase_1=True))] == [1, 2]


def test_the_one_sided_merit_function_goes_on_where_the_multiplier_is_negative():
    """Minimise sin x subject to x ≤ 0, from just outside."""
    problem = bounded_problem((Sinusoid(mp.one),), (Constraint(Separable((Quadratic(-mp.one),))),), inequalities=1)
    x0, printed = (PARAMETERS.epsilon * 3 / 4,), replace(PARAMETERS, kappa_f=mp.mpf(7) / 8)
    assert [(it.phase, it.point.x) for it in short_step(problem, x0, printed)] == [(2, x0)]
    *_, end = short_step(problem, x0, replace(printed, one_sided=True))
    assert abs(end.point.x[0] + mp.pi / 2) < PARAMETERS.epsilon


def test_the_tie_in_the_loop_test_does_not_depend_on_the_precision():
    def outcomes(digits):
        with mp.workdps(digits):
            run = short_step(on_circle(1), (0, 1), replace(PARAMETERS, epsilon=mp.one / 30))
            return [it.successful for it in run if isinstance(it, Iteration)]

    assert len(outcomes(40)) > 30 and outcomes(40) == outcomes(51) == outcomes(120)


@pytest.mark.parametrize("curve", [Sinusoid(2, -3, 5), Quadratic(2, 3)])
def test_derivatives_and_infima_of_the_curves(curve):
    for order in (1, 2):
        assert abs(mp.diff(lambda t: curve.derivative(t, 0), HALF, order) - curve.derivative(HALF, order)) < 1e-30
    assert 0 <= min(curve.derivative(t, 0) for t in mp.linspace(-1, 1, 500)) - curve.infimum < 1e-4


def test_range_on_a_ball():
    sphere = Separable((Quadratic(-2, 2), Quadratic(0, 2)))  # (x₁ − 1)² + x₂² − 1
    assert range_on_ball(Vector([3, 4]), sphere, 3) == (-7, 13)


@pytest.mark.parametrize("source", [short_step_runs, inequality_runs])
def test_drawn_problems_meet_a2_and_a3(source):
    rng, slack = np.random.default_rng(0), 1 + 1e-9
    for run in drawn_runs(source, 60):
        x = rng.normal(size=len(run.x0))
        a, b = run.problem.at(x), run.problem.at(x + rng.normal(size=len(x)) / 10)
        distance = norm(a.x - b.x)
        change_in_J = np.array(a.J - b.J, dtype=float)
        assert norm(a.g - b.g) <= run.L_g * distance * slack
        assert np.linalg.norm(change_in_J, 2) <= run.L_J * distance * slack
        assert all(run.problem.f_range[0] <= it.point.f <= run.problem.f_range[1] for it in run.phase_2)


@pytest.mark.parametrize("change", [{"epsilon": 2}, {"radius": 0}, {"kappa_f": 1}, {"eta": 0}, {"gamma": 1}])
def test_parameters_out_of_range_are_refused(change):
    with pytest.raises(ValueError, match=next(iter(change))):
        replace(PARAMETERS, **change)


def test_a_start_of_the_wrong_length_is_refused():
    with pytest.raises(ValueError, match="2 entries"):
        next(short_step(on_circle(1), (1,), PARAMETERS))
