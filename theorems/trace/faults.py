"""Mistakes that an implementer of TRACE could make. `make mutants` checks that a claim catches each."""

from dataclasses import replace
from typing import Any

from mpmath import mp

from reference_solvers.subproblems.minimisers import Quadratic
from reference_solvers.trace import algorithm as trace
from reference_solvers.trace import steps as trace_steps
from reference_solvers.trace.algorithm import A_DELTA, A_SIGMA, EXPANSION, STEP_36, STEP_38, Contraction
from reference_solvers.trace.algorithm import TraceParameters
from reference_solvers.trace.steps import TrustRegionStep
from verify import Real
from verify.faults import Fault


def expansion_is_skipped(kind: Any) -> Any:
    return lambda *arguments: A_SIGMA if (right := kind(*arguments)) == EXPANSION else right


def cap_is_not_tested(kind: Any) -> Any:
    return lambda falls, step, sigma, cap: kind(falls, step, sigma, 2 * cap)


def any_boundary_step_counts_as_capped(kind: Any) -> Any:
    return lambda *arguments: A_DELTA if (right := kind(*arguments)) == EXPANSION else right


def ratio_is_classical(falls_enough: Any) -> Any:
    return lambda achieved, step, eta, size: achieved >= eta * step.decrease


def hard_case_is_dropped(minimiser: Any) -> Any:
    def faulty(model: Quadratic, radius: Real, side: int = 1) -> TrustRegionStep:
        one, other = minimiser(model, radius, 1), minimiser(model, radius, -1)
        return replace(one, s=0.5 * (one.s + other.s))  # no part along the leftmost eigenvector

    return faulty


def contraction_is_classical(contract: Any) -> Any:
    return lambda step, p, ratio: replace(contract(step, p, ratio), radius=p.gamma_C * step.norm)


def step_27_always_passes(contract: Any) -> Any:
    return lambda step, p, ratio: contract(step, replace(p, sigma_high=mp.mpf("1e30") * p.sigma_high), ratio)


def step_35_always_passes(contract: Any) -> Any:
    def faulty(step: TrustRegionStep, p: TraceParameters, ratio: Real) -> Contraction:
        right = contract(step, p, ratio)
        return replace(right, exit=STEP_36, radius=right.norm) if right.exit == STEP_38 else right

    return faulty


def step_23_takes_the_upper_bound(contract: Any) -> Any:
    def faulty(step: TrustRegionStep, p: TraceParameters, ratio: Real) -> Contraction:
        return contract(step, replace(p, sigma_low=p.sigma_high, sigma_0=p.sigma_high), p.sigma_high)

    return faulty


def step_24_lacks_its_root(trial_multiplier: Any) -> Any:
    return lambda step, sigma_low: step.multiplier + sigma_low * step.g_norm


def sigma_never_rises(raised_sigma: Any) -> Any:
    return lambda sigma, step: sigma


def expansion_doubles(expand: Any) -> Any:
    return lambda now: min(now.cap, 2 * now.step.radius)


def expansion_ignores_the_cap(expand: Any) -> Any:
    return lambda now: now.step.multiplier / now.sigma


def radius_follows_the_step(accept: Any) -> Any:
    return lambda now, p: (p.gamma_E * now.step.norm, *accept(now, p)[1:])


FAULTS = [
    Fault("the expansion is skipped", trace, "_kind", expansion_is_skipped),
    Fault("Step 5 does not accept a step at the cap", trace, "_kind", cap_is_not_tested),
    Fault("Step 5 has δ for Δ", trace, "_kind", any_boundary_step_counts_as_capped),
    Fault("ρ is the classical ratio", trace, "_falls_enough", ratio_is_classical),
    Fault("the hard case is dropped", trace_steps, "minimiser", hard_case_is_dropped),
    Fault("every contraction is by γ_C", trace, "contract", contraction_is_classical),
    Fault("Step 30 is skipped", trace, "contract", step_27_always_passes),
    Fault("Step 38 is skipped", trace, "contract", step_35_always_passes),
    Fault("CONTRACT takes the upper bound on λ/‖s‖ for the lower", trace, "contract", step_23_takes_the_upper_bound),
    Fault("Step 24 lacks its square root", trace, "trial_multiplier", step_24_lacks_its_root),
    Fault("Steps 9 and 21 leave σ as it is", trace, "_raised_sigma", sigma_never_rises),
    Fault("an expansion doubles the radius", trace, "_expand", expansion_doubles),
    Fault("an expansion ignores the cap", trace, "_expand", expansion_ignores_the_cap),
    Fault("Step 8 lets the radius follow a short step", trace, "_accept", radius_follows_the_step),
]
