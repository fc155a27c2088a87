"""The paper's derived constants, each with the equation that defines it. κ_HB (26) and L_0 (57) are ARC's."""

from fractions import Fraction

from theorems.arc.algorithm import C, L, eta_1, eta_2, gamma_2, kappa_B, kappa_H, kappa_theta, sigma, sigma_min
from theorems.arc.constants import L_0, kappa_HB
from theorems.arc_convex.algorithm import D, Delta, R_min, mu
from theorems.common.notation import g
from verify import norm
from verify.proof import Scalar, exp, if_else, log, maximum, minimum, named, sqrt

THREE_HALVES = Fraction(3, 2)
p = Scalar.variable("p", "the power in (29)")
kappa_c = Scalar.variable(r"\kappa_c", "the constant of (29)")


def power(base: Scalar, exponent: Scalar) -> Scalar:
    """base^exponent for a positive exponent, extended by 0 to a base of zero."""
    return if_else(base > 0, base**exponent, 0)


def heaviest(gradient: Scalar) -> Scalar:
    """max(√(σ_0 · gradient), √γ₂ κ_HB): the reciprocal of the minimum in (31), (38) and (44). Unlike that minimum's
    first term, it is defined when Δ_0, and so `gradient`, is zero."""
    return maximum(sqrt(sigma[0] * gradient), sqrt(gamma_2) * kappa_HB)


def convex_rate(gap: Scalar) -> Scalar:
    return 1 / (12 * sqrt(2) * D**2 * heaviest(gap / D))


def strongly_convex_rate(gap: Scalar) -> Scalar:
    return mu / (6 * sqrt(2) * heaviest(sqrt(2 * mu * gap)))


gap_root = named(r"\Delta_{#}^{1/p}", power(Delta, 1 / p), "the $p$-th root of the gap")
kappa_c_root = named(r"\kappa_c^{1/p}", kappa_c ** (1 / p), r"the $p$-th root of $\kappa_c$")
kappa_m = named(r"\kappa_m", 1 / (12 * sqrt(2) * kappa_c_root**2 * heaviest(gap_root[0] / kappa_c_root)), "(31)")
kappa_m_c = named(r"\kappa_m^c", convex_rate(Delta[0]), "(38)")
kappa_s_c = named(r"\kappa_s^c", 1 / (eta_1 * kappa_m_c), "(39)")
kappa_m_sc = named(r"\kappa_m^{sc}", strongly_convex_rate(Delta[0]), "(44)")
kappa_s_sc = named(r"\kappa_s^{sc}", 1 / (eta_1 * kappa_m_sc), "(45)")
eta = named(r"\eta", eta_1 * (1 - eta_2) / (2592 * sqrt(gamma_2)), "(46)")
condition_number = named("c(H)", maximum(kappa_H, kappa_B) / mu, "(47)")

# (59) has L where (5.6) of ARC, Part II has L/2.
kappa_g = named(r"\kappa_g", sqrt((1 - kappa_theta) / (L + C + L_0 + kappa_theta * kappa_H)), "(59)")
L_1 = named("L_1", maximum(sigma[0], gamma_2 * L, kappa_H), "(63)")
kappa_m_g2 = named(r"\kappa_{m(g2)}^c", 1 / (6 * D * sqrt(6 * D * L_1)), "(63)")
kappa_G = named(r"\kappa_G", sigma_min * kappa_m_g2**2 / (4 * kappa_theta**2 * kappa_H**3), "(70)")
early_share = (kappa_G / (kappa_H * D)) ** THREE_HALVES / 4
beta = named(r"\beta", minimum(1, early_share) / 2, "(70)")
kappa_s_g2 = named(r"\kappa_{s(g2)}^c", 1 / (eta_1 * beta * kappa_m_g2), "(71)")
delta = named(r"\delta", mu * (eta_1 * R_min * kappa_g**2) ** 2 / 2, "(82)")
zeta = named(r"\zeta", (eta_1 * R_min * kappa_g / 2) ** 2, "Lemma 3.6")

c_1 = named("c_1", 1 / sqrt(sigma[0]), "(A4)")
c_2 = named("c_2", 2 / (1 + sqrt(1 + 4 * sigma[0])), "(A4)")
c_3 = named("c_3", c_2 * (1 - c_2 / 2), "(A9)")
slowest, fastest = c_3 / 2, c_1 * exp(c_1) / 2  # the two sides of (A11)


def log_log(ratio: Scalar) -> Scalar:
    """log₂ log₂, as in (84), (88) and (90). It is defined for ratios above 1."""
    return log(log(ratio) / log(2)) / log(2)


def linear_phase(ratio: Scalar) -> Scalar:
    """(45) before rounding, for Δ_0 / ε = ratio, or 0 where that is negative or undefined."""
    return kappa_s_sc * log(maximum(1, ratio))


def quadratic_phase(ratio: Scalar) -> Scalar:
    """(84) before rounding, for δ / ε = ratio, or 0 where that is negative or undefined."""
    return log_log(maximum(2, ratio))


def gradient_ratio(target: Scalar) -> Scalar:
    """The square of the logarithm's argument in (91), where `target` is ζ."""
    return norm(g[0]) ** 2 * kappa_H / (target**2 * mu)
