"""The paper's derived constants, each with the equation that defines it.

κ_HB in (26) and L_0 in (57) are those of theorems.arc.old_constants.
"""

from fractions import Fraction

from mpmath import mp

from theorems.arc.instances.runs import ArcRun
from theorems.arc.old_constants import L_0, kappa_HB
from theorems.arc_convex.instances.runs import ConvexRun, GapRun
from verify import Real, ceil, sqrt

THREE_HALVES = Fraction(3, 2)


def heaviest(run: GapRun, gradient: Real) -> Real:
    """The reciprocal of the minimum in (31), (38) and (44). It stays finite when Δ_0, and so `gradient`, is zero."""
    return max(sqrt(run.parameters.sigma_0 * gradient), sqrt(run.parameters.gamma_2) * kappa_HB(run))


def kappa_m(run: GapRun, kappa_c: Real, p: Real) -> Real:
    """(31)."""
    return 1 / (12 * sqrt(2) * kappa_c ** (2 / p) * heaviest(run, (run.gaps[0] / kappa_c) ** (1 / p)))


def kappa_m_c(run: ConvexRun, gap: Real) -> Real:
    """(38), where `gap` is Δ_0."""
    return 1 / (12 * sqrt(2) * run.D**2 * heaviest(run, gap / run.D))


def kappa_s_c(run: ConvexRun) -> Real:
    """(39)."""
    return 1 / (run.parameters.eta_1 * kappa_m_c(run, run.gap))


def kappa_m_sc(run: ConvexRun, gap: Real) -> Real:
    """(44), where `gap` is Δ_0."""
    return run.mu / (6 * sqrt(2) * heaviest(run, sqrt(2 * run.mu * gap)))


def kappa_s_sc(run: ConvexRun) -> Real:
    """(45)."""
    return 1 / (run.parameters.eta_1 * kappa_m_sc(run, run.gap))


def simplified_rate(run: ConvexRun) -> Real:
    """η / c(H) in (46) and (47)."""
    p = run.parameters
    return p.eta_1 * (1 - p.eta_2) / (2592 * sqrt(p.gamma_2)) * run.mu / max(run.kappa_H, run.kappa_B)


def kappa_g(run: ArcRun) -> Real:
    """(59). It has L where (5.6) of ARC, Part II has L/2."""
    return sqrt((1 - run.kappa_theta) / (run.L + run.C + L_0(run) + run.kappa_theta * run.kappa_H))


def kappa_m_g2(run: ConvexRun) -> Real:
    """(63)."""
    L_1 = max(run.parameters.sigma_0, run.parameters.gamma_2 * run.L, run.level_set_kappa_H)
    return 1 / (6 * run.D * sqrt(6 * run.D * L_1))


def kappa_G(run: ConvexRun) -> Real:
    """(70)."""
    return run.sigma_min * kappa_m_g2(run) ** 2 / (4 * run.kappa_theta**2 * run.level_set_kappa_H**3)


def early_share(run: ConvexRun) -> Real:
    """The fraction in (70) and (77)."""
    return (kappa_G(run) / (run.level_set_kappa_H * run.D)) ** THREE_HALVES / 4


def beta(run: ConvexRun) -> Real:
    """(70)."""
    return min(mp.one, early_share(run)) / 2


def kappa_s_g2(run: ConvexRun) -> Real:
    """(71)."""
    return 1 / (run.parameters.eta_1 * beta(run) * kappa_m_g2(run))


def delta(run: ConvexRun) -> Real:
    """(82)."""
    return run.mu * (run.parameters.eta_1 * run.R_min * kappa_g(run) ** 2) ** 2 / 2


def zeta(run: ConvexRun) -> Real:
    """Lemma 3.6."""
    return (run.parameters.eta_1 * run.R_min * kappa_g(run) / 2) ** 2


def log_log(ratio: Real) -> Real:
    """log₂ log₂, as in (84), (88) and (90). It is defined for ratios above 1."""
    return mp.log(mp.log(ratio, 2), 2)


def linear_phase(run: ConvexRun, ratio: Real) -> Real:
    """(45) for Δ_0 / ε = ratio, or 0 where that is negative or undefined."""
    return ceil(kappa_s_sc(run) * mp.log(max(ratio, 1)))


def quadratic_phase(ratio: Real) -> Real:
    """(84) for δ / ε = ratio, or 0 where that is negative or undefined."""
    return ceil(log_log(max(ratio, 2)))


def gradient_ratio(run: ConvexRun, target: Real) -> Real:
    """The square of the logarithm's argument in (91), where `target` is ζ."""
    return (run.gradients[0] / target) ** 2 * run.kappa_H / run.mu


def c_1(sigma: Real) -> Real:
    """(A4)."""
    return 1 / sqrt(sigma)


def c_2(sigma: Real) -> Real:
    """(A4)."""
    return 2 / (1 + sqrt(1 + 4 * sigma))


def c_3(sigma: Real) -> Real:
    """(A9)."""
    return c_2(sigma) * (1 - c_2(sigma) / 2)
