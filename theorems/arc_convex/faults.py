"""Mistakes that an implementer of ARC(g2) or ARC(S) could make. `make mutants` checks that a claim catches each."""

from dataclasses import replace
from typing import Any

from reference_solvers.arc import algorithm as arc
from reference_solvers.arc import model as cubic_model
from reference_solvers.arc.model import CubicModel, CubicStep
from verify import Real
from verify.faults import Fault


def termination_lacks_the_square(tc_g2: Any) -> Any:
    def faulty(kappa_theta: Real) -> Any:
        return lambda step: step.gradient_norm <= kappa_theta * min(1, step.g_norm) * step.g_norm

    return faulty


def lanczos_stops_at_once(krylov_minimiser: Any) -> Any:
    return lambda model, done, side=1, start=(): krylov_minimiser(model, lambda step: True, side, start)


def ratio_loses_its_sign(outcome: Any) -> Any:
    return lambda achieved, *rest: outcome(abs(achieved), *rest)


def hessian_is_halved(exact_hessian: Any) -> Any:
    return lambda k, point: exact_hessian(k, point) / 2


def step_is_damped(global_minimiser: Any) -> Any:
    def faulty(model: CubicModel, side: int = 1) -> CubicStep:
        step = global_minimiser(model, side)
        return replace(step, s=0.5 * step.s)

    return faulty


def sigma_shrinks_after_a_failure(interval: Any) -> Any:
    def faulty(p: arc.ArcParameters, outcome: str, sigma: Real) -> Any:
        return (sigma / p.gamma_2, sigma / p.gamma_1) if outcome == arc.UNSUCCESSFUL else interval(p, outcome, sigma)

    return faulty


FAULTS = [
    Fault("TC.g2 has ‖g‖ for ‖g‖²", cubic_model, "tc_g2", termination_lacks_the_square),
    Fault("the Lanczos process stops at its first subspace", cubic_model, "krylov_minimiser", lanczos_stops_at_once),
    Fault("ρ takes the size of the change in f, without its sign", arc, "_outcome", ratio_loses_its_sign),
    Fault("the model's factor 1/2 is applied to the Hessian twice", arc, "exact_hessian", hessian_is_halved),
    Fault("the model's minimiser is damped by half", cubic_model, "global_minimiser", step_is_damped),
    Fault("σ is cut like a radius after a failure", arc.ArcParameters, "sigma_interval", sigma_shrinks_after_a_failure),
]
