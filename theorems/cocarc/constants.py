"""The paper's derived constants, each with the equation that defines it."""

from fractions import Fraction

from mpmath import mp

from reference_solvers.cocarc.model import CauchySearch
from theorems.cocarc.instances.runs import CocarcRun
from verify import Real, ceil, sqrt

THREE_HALVES = Fraction(3, 2)


def kappa_L_chi(kappa_Lg: Real, largest_gradient: Real) -> Real:
    """For (3.24). The paper says only that a constant exists; this one is ours."""
    return kappa_Lg + largest_gradient


def kappa_L_chi_of(run: CocarcRun) -> Real:
    """With κ_Lg = κ_H, as in the proof of Lemma 4.3."""
    return kappa_L_chi(run.kappa_H, run.largest_gradient)


def kappa_GC(search: CauchySearch) -> Real:
    """After (3.42)."""
    return search.kappa_ubs * (1 - search.kappa_lbs) / 2


def kappa_suc(run: CocarcRun) -> Real:
    """(3.50)."""
    return 9 * (run.kappa_H + run.kappa_B) / (2 * (1 - run.parameters.eta_2) * kappa_GC(run.search))


def sigma_ceiling(run: CocarcRun, epsilon: Real) -> Real:
    """The second term of (3.59), and the bound (4.10)."""
    return run.parameters.gamma_2 * kappa_suc(run) ** 2 / epsilon


def kappa_epsilon(run: CocarcRun, epsilon: Real) -> Real:
    """(3.62)."""
    kappa_sigma = max(run.parameters.sigma_0, sigma_ceiling(run, epsilon))
    least = min(epsilon / (1 + run.kappa_B), sqrt(epsilon / kappa_sigma), 1)
    return run.parameters.eta_1 * kappa_GC(run.search) * epsilon * least


def largest_epsilon(run: CocarcRun) -> Real:
    """(4.7)."""
    return min(1, sigma_ceiling(run, 1) / run.parameters.sigma_0)


def kappa_df(run: CocarcRun) -> Real:
    """After (4.10)."""
    p = run.parameters
    return p.eta_1 * kappa_GC(run.search) / max(1 + run.kappa_H, kappa_suc(run) * sqrt(p.gamma_2))


def kappa_S(run: CocarcRun) -> Real:
    """Theorem 4.2."""
    return run.gap / kappa_df(run)


def J_1(run: CocarcRun, epsilon: Real) -> Real:
    """Theorem 4.2."""
    p, log_gamma_1 = run.parameters, mp.log(run.parameters.gamma_1)
    growth = sigma_ceiling(run, 1) / p.sigma_0
    kappa_star = (1 - mp.log(run.gamma_3) / log_gamma_1) * kappa_S(run) + growth / log_gamma_1
    return ceil(kappa_star / epsilon**2)


def sigma_max(run: CocarcRun) -> Real:
    """(4.15)."""
    return max(run.parameters.sigma_0, THREE_HALVES * run.parameters.gamma_2 * (run.kappa_BH + run.kappa_LH))


def kappa_s(run: CocarcRun) -> Real:
    """(4.24)."""
    return sqrt((1 - run.kappa_stop) / (run.kappa_LH + kappa_L_chi_of(run) + run.kappa_BH + sigma_max(run)))


def alpha_star() -> Real:
    """The real root of 7α³ + 3α² + 3α = 1, after (4.44), by Cardano's formula: y = 7α + 1 has y³ + 18y = 68."""
    radical = sqrt(34**2 + 6**3)
    return ((radical + 34) ** Fraction(1, 3) - (radical - 34) ** Fraction(1, 3) - 1) / 7


def kappa_lm() -> Real:
    """After (4.44)."""
    return alpha_star() ** 3


def kappa_red(segments: int) -> Real:
    """After (4.45)."""
    return kappa_lm() ** (segments - 1) / 6


def kappa_df2(run: CocarcRun) -> Real:
    """Before (4.51)."""
    return run.parameters.eta_1 * run.sigma_min * kappa_red(run.most_segments) * kappa_s(run) ** 3 / 6


def kappa_S2(run: CocarcRun) -> Real:
    """After (4.50)."""
    return run.gap / kappa_df2(run)


def I_S2(run: CocarcRun, epsilon: Real) -> Real:
    """(4.50)."""
    return ceil(kappa_S2(run) / epsilon**THREE_HALVES)


def J_2(run: CocarcRun, epsilon: Real) -> Real:
    """Theorem 4.7."""
    failures = mp.log(sigma_max(run) / run.sigma_min) / mp.log(run.parameters.gamma_1)
    return ceil((kappa_S2(run) + (1 + kappa_S2(run)) * failures) / epsilon**THREE_HALVES)
