from dataclasses import replace
from itertools import islice

import pytest
from mpmath import mpf

from reference_solvers.numerics.matrices import (
    diagonal,
    reflection,
)
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.curves import Hyperbola, Parabola, Wave
from reference_solvers.objectives.functions import Function, Separable
from reference_solvers.subproblems.minimisers import Quadratic
from reference_solvers.trace.algorithm import TraceParameters, contract, trace
from reference_solvers.trace.steps import longest_minimiser, minimiser

PLAIN = TraceParameters(
    eta=0.125, gamma_C=0.5, gamma_E=2, gamma_lambda=2, sigma_low=1, sigma_high=1.5, sigma_0=1, radius_0=2, cap_0=2
)
BOWL = Separable((Parabola(1),))


class Ridge(Function):
    """−x²/2 + x⁴/4 + y + y²/2, whose subproblem at the origin is hard for a radius above 1/2."""

    def value(self, v):
        return -(v[0] ** 2) / 2 + v[0] ** 4 / 4 + v[1] + v[1] ** 2 / 2

    def gradient(self, v):
        return v[0] ** 3 - v[0], 1 + v[1]

    def hessian(self, v):
        return diagonal([3 * v[0] ** 2 - 1, 1])


def model(g, curvatures):
    return Quadratic(Vector(g), diagonal(curvatures))


def close(a, b):
    return abs(a - b) < mpf("1e-40")


@pytest.mark.parametrize(
    ("radius", "changes", "exit", "expected"),
    [
        (2, {"sigma_high": 3}, "Step 28", "2/3"),  # λ = 1/2 + 1
        (2, {"sigma_high": 2}, "Step 31", "0.8"),  # λ/‖s‖ = 25/16 at λ = 5/4
        (1, {}, "Step 36", "1/2"),  # both tests are ties
        (1, {"gamma_lambda": 4}, "Step 38", "1/2"),
    ],
)
def test_each_return_of_contract_on_a_linear_model(radius, changes, exit, expected):
    result = contract(minimiser(model([1], [0]), mpf(radius)), replace(PLAIN, **changes), mpf(25) / 16)
    assert result.exit == exit and close(result.radius, mpf(expected))


def test_the_hard_case_without_a_multiplier_for_step_30_is_repaired_and_the_run_goes_on():
    first, *_, last = trace(Ridge(), (0, 0), PLAIN)
    assert first.step.hard and first.contraction.exit == "repaired Step 30"
    assert close(first.next.step.radius, mpf(2) / 3) and close(first.next.sigma, 1.5)
    assert abs(last.next_point.f + 0.75) < 1e-20


def test_step_30_takes_the_upper_ratio_if_the_one_asked_for_is_out_of_reach():
    result = contract(minimiser(model([0, 1], [-1, 1]), mpf(2)), replace(PLAIN, sigma_high=3.75), 1)
    assert result.exit == "Step 31" and close(result.multiplier, 1.5)  # λ(1 + λ) = 15/4


def test_a_saddle_with_zero_gradient_is_left():
    first, *_, last = trace(Ridge(), (0, -1), PLAIN)
    assert first.contraction.exit == "repaired Step 30" and abs(last.next_point.f + 0.75) < 1e-20


def test_an_expansion_stops_at_the_cap_and_the_step_there_raises_sigma():
    first, second = islice(trace(BOWL, (10,), replace(PLAIN, radius_0=1)), 2)
    assert (first.kind, second.kind, second.step.radius) == ("E", "A_Δ", 2)
    assert (second.next.sigma, second.next.cap, second.next.step.radius) == (2, 4, 4)


def test_the_tie_after_an_expansion_in_the_hard_case_is_accepted():
    p = replace(PLAIN, radius_0=0.625, sigma_0=mpf("1.3"))
    first, second = islice(trace(Ridge(), (0, 0), p), 2)
    assert (first.kind, second.kind) == ("E", "A_σ") and close(second.step.multiplier, p.sigma_0 * second.step.norm)


def test_a_run_ends_in_newton_steps_at_a_minimiser():
    function = Separable((Wave(3), Hyperbola(2)), reflection(Vector([1, 2])))
    run = list(trace(function, (9, -20), PLAIN))
    assert run[-1].next_point.g_norm < 1e-12 and run[-1].step.multiplier == 0
    assert all(it.rho >= PLAIN.eta if it.kind != "C" else it.rho < PLAIN.eta for it in run)


def test_a_run_from_a_minimiser_is_empty():
    assert not list(trace(BOWL, (0,), PLAIN))


def test_the_longest_minimiser_of_a_flat_valley_is_on_the_boundary():
    step = longest_minimiser(model([3, 0], [1, 0]), mpf(5))
    assert step.multiplier == 0 and close(step.s[0], -3) and close(abs(step.s[1]), 4)


@pytest.mark.parametrize(
    "change",
    [
        {"eta": 1},
        {"gamma_C": 1},
        {"gamma_E": 1},
        {"gamma_lambda": 1},
        {"sigma_high": 0.5},
        {"sigma_0": 0},
        {"cap_0": 1},
    ],
)
def test_parameters_out_of_range_are_refused_by_name(change):
    with pytest.raises(ValueError, match=next(iter(change))):
        replace(PLAIN, **change)
