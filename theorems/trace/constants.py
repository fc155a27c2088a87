"""The paper's derived constants, and explicit values for those that it only says exist."""

from collections.abc import Callable
from fractions import Fraction

from mpmath import mp

from reference_solvers.trace.algorithm import TraceParameters
from theorems.trace.instances.runs import TraceRun
from verify import Real, ceil, floor, sqrt


def positive_root(a: Real, b: Real, c: Real) -> Real:
    """The t > 0 with a t² + b t = c."""
    return 2 * c / (b + sqrt(b * b + 4 * a * c))


def growth(p: TraceParameters) -> Real:
    """The factor of Lemma 3.23."""
    return min(p.gamma_lambda, 1 / p.gamma_C)


def s_max(run: TraceRun) -> Real:
    """For Lemma 3.11: an accepted step has η‖s‖³ ≤ f_0 − f_min, and only such steps raise Δ_k."""
    p = run.parameters
    return max(p.cap_0, p.gamma_E * mp.cbrt(run.gap / p.eta))


def delta_thresh(run: TraceRun, g_min: Real) -> Real:
    """From the proof of Lemma 3.12."""
    return min(g_min / run.H_max, positive_root(run.parameters.eta, run.g_Lip + run.H_max / 2, g_min / 2))


def delta_min(run: TraceRun, g_min: Real) -> Real:
    """From the proof of Lemma 3.12: no contraction leaves a smaller radius."""
    p = run.parameters
    s_min = g_min / (run.H_max + p.sigma_low * s_max(run) + sqrt(p.sigma_low * run.g_max))
    return min(sqrt(p.sigma_low * g_min) / p.sigma_high, p.gamma_C * delta_thresh(run, g_min), s_min)


def ratio_after_contraction(run: TraceRun) -> Real:
    """From the proof of Lemma 3.18: no contraction leaves a larger λ/‖s‖."""
    p = run.parameters
    return max(p.sigma_high, p.gamma_lambda * (run.H_Lip + 2 * p.eta) / p.gamma_C)


def explicit_sigma_max(run: TraceRun) -> Real:
    """For Lemma 3.18. The last term covers the steps in A_Δ."""
    p = run.parameters
    return max(p.sigma_0, ratio_after_contraction(run), (run.g_max / p.cap_0 + run.H_max) / p.cap_0)


def sigma_max_of_the_proof(run: TraceRun) -> Real:
    """The proof of Lemma 3.18 takes σ_k as it stands after the last step in A_Δ. This is at most the explicit one."""
    return max(run.sigma_max, ratio_after_contraction(run))


def K_sigma(run: TraceRun, epsilon: Real, sigma_max: Real, rounding: Callable[[Real], Real] = ceil) -> Real:
    """(3.18)."""
    return rounding(run.gap / run.parameters.eta * ((run.H_Lip + sigma_max) / epsilon) ** Fraction(3, 2))


def K_Delta(run: TraceRun) -> Real:
    """(3.19)."""
    return floor(run.gap / (run.parameters.eta * run.parameters.cap_0**3))


def K_C(run: TraceRun, sigma_max: Real) -> Real:
    """Lemma 3.24."""
    return 1 + floor(mp.log(sigma_max / run.parameters.sigma_low) / mp.log(growth(run.parameters)))


def K_sigma_2(run: TraceRun, epsilon: Real, sigma_max: Real) -> Real:
    """Lemma 3.27."""
    return floor(run.gap / run.parameters.eta * (sigma_max / epsilon) ** 3)


def K(run: TraceRun, epsilon: Real, sigma_max: Real, rounding: Callable[[Real], Real] = ceil) -> Real:
    """(3.22)."""
    return 1 + (K_sigma(run, epsilon, sigma_max, rounding) + K_Delta(run)) * (1 + K_C(run, sigma_max))


def K_2(run: TraceRun, epsilon: Real, sigma_max: Real, rounding: Callable[[Real], Real] = ceil) -> Real:
    """(3.23)."""
    return K(run, epsilon, sigma_max, rounding) + K_sigma_2(run, epsilon, sigma_max) * (1 + K_C(run, sigma_max))
