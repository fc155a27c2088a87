"""Mistakes that an implementer of ARC could make. `make mutants` checks that a claim catches each."""

from dataclasses import replace
from typing import Any

from reference_solvers.arc import algorithm as arc
from reference_solvers.arc import model as cubic_model
from reference_solvers.arc.algorithm import UNSUCCESSFUL, ArcParameters
from reference_solvers.arc.model import CubicModel, CubicStep
from reference_solvers.numerics.matrices import diagonal
from verify import Real
from verify.faults import Fault


def sigma_stays_after_a_failure(interval: Any) -> Any:
    return lambda p, outcome, sigma: (sigma, sigma) if outcome == UNSUCCESSFUL else interval(p, outcome, sigma)


def sigma_grows_by_gamma_2_squared(interval: Any) -> Any:
    return lambda p, outcome, sigma: interval(p, outcome, sigma * (p.gamma_2 if outcome == UNSUCCESSFUL else 1))


def sigma_grows_after_every_success(interval: Any) -> Any:
    return lambda p, outcome, sigma: interval(p, outcome if outcome == UNSUCCESSFUL else arc.SUCCESSFUL, sigma)


def ratio_is_upside_down(outcome: Any) -> Any:
    return lambda achieved, predicted, size, p: outcome(predicted, achieved, size, p)


def cauchy_point_ignores_curvature(cauchy_point: Any) -> Any:
    def faulty(model: CubicModel) -> CubicStep:
        flat = replace(model, B=diagonal([0] * len(model.g)))
        return replace(cauchy_point(flat), model=model)

    return faulty


def sigma_is_halved_in_the_subproblem(minimiser: Any) -> Any:
    return lambda model, side=1: replace(minimiser(replace(model, sigma=model.sigma / 2), side), model=model)


def hard_case_is_dropped(minimiser: Any) -> Any:
    def faulty(model: CubicModel, side: int = 1) -> CubicStep:
        one, other = minimiser(model, 1), minimiser(model, -1)
        return replace(one, s=0.5 * (one.s + other.s))  # no part along the leftmost eigenvector

    return faulty


def termination_ignores_the_step(tc_s: Any) -> Any:
    def faulty(kappa_theta: Real) -> Any:
        return lambda step: step.gradient_norm <= kappa_theta * step.g_norm

    return faulty


FAULTS = [
    Fault("σ stays after a failure", ArcParameters, "sigma_interval", sigma_stays_after_a_failure),
    Fault("σ grows by up to γ₂² after a failure", ArcParameters, "sigma_interval", sigma_grows_by_gamma_2_squared),
    Fault("σ may grow after a very successful step", ArcParameters, "sigma_interval", sigma_grows_after_every_success),
    Fault("ρ is upside down", arc, "_outcome", ratio_is_upside_down),
    Fault("the Cauchy point ignores curvature", cubic_model, "cauchy_point", cauchy_point_ignores_curvature),
    Fault("the subproblem has σ/6 for σ/3", cubic_model, "global_minimiser", sigma_is_halved_in_the_subproblem),
    Fault("the hard case is dropped", cubic_model, "global_minimiser", hard_case_is_dropped),
    Fault("TC.s lacks the factor min(1, ‖s‖)", cubic_model, "tc_s", termination_ignores_the_step),
]
