"""The paper's derived constants, each with the equation that defines it."""

from collections.abc import Callable
from fractions import Fraction

from mpmath import mp

from theorems.arc.instances.runs import ArcRun
from verify import Real, ceil, sqrt

CEILING = "The square brackets are read as a ceiling."

Rounding = Callable[[Real], Real]


def unsuccessful_bound(run: ArcRun, successes: Real, sigma_bar: Real, rounded: Rounding = ceil) -> Real:
    """(2.13)."""
    p = run.parameters
    return rounded((mp.log(sigma_bar / p.sigma_0) - successes * mp.log(run.gamma_3)) / mp.log(p.gamma_1))


def unsuccessful_bound_with_floor(run: ArcRun, successes: Real, sigma_bar: Real, rounded: Rounding = ceil) -> Real:
    """(2.14)."""
    return rounded((successes + 1) * mp.log(sigma_bar / run.sigma_min) / mp.log(run.parameters.gamma_1))


def threshold(eta_2: Real, kappa_H: Real, kappa_B: Real) -> Real:
    """(3.5)."""
    return 108 * sqrt(2) * (kappa_H + kappa_B) / (1 - eta_2)


def kappa_HB(run: ArcRun) -> Real:
    return threshold(run.parameters.eta_2, run.kappa_H, run.kappa_B)


def alpha_C(run: ArcRun) -> Real:
    """(3.16)."""
    p = run.parameters
    return 1 / (6 * sqrt(2) * max(1 + run.kappa_B, 2 * max(sqrt(p.sigma_0), kappa_HB(run) * sqrt(p.gamma_2))))


def kappa_C_s(run: ArcRun) -> Real:
    """(3.16)."""
    return run.gap / (run.parameters.eta_1 * alpha_C(run))


def kappa_C(run: ArcRun) -> Real:
    """(3.18)."""
    p = run.parameters
    kappa_C_u = max(1, p.gamma_2 * kappa_HB(run) ** 2 / p.sigma_0) / mp.log(p.gamma_1)
    return (1 - mp.log(run.gamma_3) / mp.log(p.gamma_1)) * kappa_C_s(run) + kappa_C_u


def L_0(run: ArcRun) -> Real:
    """(5.4)."""
    return max(run.parameters.sigma_0, Fraction(3, 2) * run.parameters.gamma_2 * (run.C + run.L))


def kappa_g(run: ArcRun) -> Real:
    """(5.6)."""
    return sqrt((1 - run.kappa_theta) / (run.L / 2 + run.C + L_0(run) + run.kappa_theta * run.kappa_H))


def kappa_S_s(run: ArcRun) -> Real:
    """(5.16)."""
    return run.gap / (run.parameters.eta_1 * run.sigma_min * kappa_g(run) ** 3 / 6)


def kappa_S_u(run: ArcRun) -> Real:
    """(5.18)."""
    return mp.log(L_0(run) / run.sigma_min) / mp.log(run.parameters.gamma_1)


def kappa_S(run: ArcRun) -> Real:
    """(5.18)."""
    return (1 + kappa_S_u(run)) * (2 + kappa_S_s(run))


def kappa_curv(run: ArcRun) -> Real:
    """(5.26)."""
    return run.gap / (run.parameters.eta_1 * run.sigma_min / (6 * L_0(run) ** 3))


def kappa_fs_s(run: ArcRun) -> Real:
    """(5.39)."""
    return kappa_S_s(run) + kappa_curv(run) + 1


def with_unsuccessful(run: ArcRun, kappa: Real) -> Real:
    """The constant for all iterations that (5.27) and Corollary 5.5 make from the one for successful iterations."""
    return (1 + kappa_S_u(run)) * kappa + kappa_S_u(run)
