"""The paper's derived constants, each with the equation that defines it."""

from fractions import Fraction

from theorems.arc.algorithm import C, L, eta_1, eta_2, gamma_1, gamma_2, gamma_3, kappa_B, kappa_H, kappa_theta, sigma
from theorems.arc.algorithm import sigma_min
from theorems.common.notation import gap
from verify.proof import Scalar, log, maximum, named, sqrt

CEILING = "The square brackets are read as a ceiling."

# The sharpened forms: what can stand for the 108√2 of κ_HB, the factor that this saves in κ_HB², and the factor by
# which the model's decrease exceeds its printed bound.
HEAVY = Fraction(22, 27)
LIGHTER, GAIN = HEAVY**2 / (2 * 108**2), Fraction(45, 4)

kappa_HB = named(
    r"\kappa_{HB}", 108 * sqrt(2) * (kappa_H + kappa_B) / (1 - eta_2), "(3.5) in Part II, (26) in the convex paper"
)
kappa_HB_sharp = named(
    r"\kappa_{HB}'", HEAVY * (kappa_H + kappa_B) / (1 - eta_2), "the threshold of the sharpened Lemma 3.2 in Part II"
)
alpha_C = named(
    r"\alpha_C",
    1 / (6 * sqrt(2) * maximum(1 + kappa_B, 2 * maximum(sqrt(sigma[0]), kappa_HB * sqrt(gamma_2)))),
    "(3.16)",
)
kappa_C_s = named(r"\kappa_C^s", gap / (eta_1 * alpha_C), "(3.16)")
kappa_C_u = named(r"\kappa_C^u", maximum(1, gamma_2 * kappa_HB**2 / sigma[0]) / log(gamma_1), "(3.18)")
kappa_C = named(r"\kappa_C", (1 - log(gamma_3) / log(gamma_1)) * kappa_C_s + kappa_C_u, "(3.18)")

L_0 = named("L_0", maximum(sigma[0], 3 * gamma_2 * (C + L) / 2), "(5.4) in Part II, (57) in the convex paper")
kappa_g = named(r"\kappa_g", sqrt((1 - kappa_theta) / (L / 2 + C + L_0 + kappa_theta * kappa_H)), "(5.6)")
alpha_S = named(r"\alpha_S", sigma_min * kappa_g**3 / 6, "(5.16)")
kappa_S_s = named(r"\kappa_S^s", gap / (eta_1 * alpha_S), "(5.16)")
kappa_S_u = named(r"\kappa_S^u", log(L_0 / sigma_min) / log(gamma_1), "(5.18)")
kappa_S = named(r"\kappa_S", (1 + kappa_S_u) * (2 + kappa_S_s), "(5.18)")
alpha_curv = named(r"\alpha_{\mathrm{curv}}", sigma_min / (6 * L_0**3), "(5.26)")
kappa_curv = named(r"\kappa_{\mathrm{curv}}", gap / (eta_1 * alpha_curv), "(5.26)")
kappa_curv_t = named(r"\kappa_{\mathrm{curv}}^t", (1 + kappa_S_u) * kappa_curv + kappa_S_u, "after (5.27)")
kappa_fs_s = named(r"\kappa_{fs}^s", kappa_S_s + kappa_curv + 1, "(5.39)")
kappa_fs = named(r"\kappa_{fs}", (1 + kappa_S_u) * kappa_fs_s + kappa_S_u, "after (5.39)")


def bound_2_13(successes: Scalar, sigma_bar: Scalar) -> Scalar:
    return (log(sigma_bar / sigma[0]) - successes * log(gamma_3)) / log(gamma_1)


def bound_2_14(successes: Scalar, sigma_bar: Scalar) -> Scalar:
    return (successes + 1) * log(sigma_bar / sigma_min) / log(gamma_1)
