"""The paper's derived constants, each with the equation that defines it."""

from fractions import Fraction

from theorems.arc.algorithm import eta_1, eta_2, gamma_1, gamma_2, gamma_3, kappa_B, sigma, sigma_min
from theorems.cocarc.algorithm import G, ell_bar, kappa_BH, kappa_H, kappa_lbs, kappa_LH, kappa_stop, kappa_ubs
from theorems.common.notation import epsilon, gap
from verify import Real
from verify.language import numbers
from verify.proof import Assumption, Scalar, ceil, log, maximum, minimum, named, sqrt

THREE_HALVES = Fraction(3, 2)
LENGTH = Fraction(53, 20)  # our factor for the 3 of Lemmas 3.7 and 3.8
THRESHOLD = Fraction(2, 63)  # the share of κ_suc that Lemma 3.10 needs
GAIN = Fraction(17, 5)  # the multiple of κ_ε that a success gains

kappa_L_chi = named(r"\kappa_{L\chi}", kappa_H + G, "our constant for (3.24), where the paper says that one exists")
kappa_GC = named(r"\kappa_{GC}", kappa_ubs * (1 - kappa_lbs) / 2, "after (3.42)")
kappa_suc = named(r"\kappa_{\mathrm{suc}}", 9 * (kappa_H + kappa_B) / (2 * (1 - eta_2) * kappa_GC), "(3.50)")
sigma_ceiling = gamma_2 * kappa_suc**2 / epsilon
kappa_sigma = named(r"\kappa_\sigma", maximum(sigma[0], sigma_ceiling), "(3.59)")
_least = minimum(epsilon / (1 + kappa_B), sqrt(epsilon / kappa_sigma), 1)
kappa_epsilon = named(r"\kappa_\epsilon", eta_1 * kappa_GC * epsilon * _least, "(3.62)")

growth = gamma_2 * kappa_suc**2 / sigma[0]
largest_epsilon = minimum(1, growth)  # (4.7)
kappa_df = named(r"\kappa_{df}", eta_1 * kappa_GC / maximum(1 + kappa_H, kappa_suc * sqrt(gamma_2)), "after (4.10)")
kappa_S = named(r"\kappa_{\mathcal{S}}", gap / kappa_df, "Theorem 4.2")
kappa_star = named(r"\kappa_*", (1 - log(gamma_3) / log(gamma_1)) * kappa_S + growth / log(gamma_1), "Theorem 4.2")
J_1 = ceil(kappa_star / epsilon**2)

sigma_max = named(r"\sigma_{\max}", maximum(sigma[0], THREE_HALVES * gamma_2 * (kappa_BH + kappa_LH)), "(4.15)")
kappa_s = named(r"\kappa_s", sqrt((1 - kappa_stop) / (kappa_LH + kappa_L_chi + kappa_BH + sigma_max)), "(4.24)")


def _cardano(_: object) -> Real:
    """y = 7α + 1 has y³ + 18y = 68."""
    radical = numbers.sqrt(34**2 + 6**3)
    return ((radical + 34) ** Fraction(1, 3) - (radical - 34) ** Fraction(1, 3) - 1) / 7


alpha_star = Scalar.symbol(r"\alpha_*", about="the root after (4.44)", read=_cardano)
ROOT = Assumption(
    "The root α*",
    7 * alpha_star**3 + 3 * alpha_star**2 + 3 * alpha_star == 1,
    "The cubic has one real root.",
    "definition",
)
kappa_lm = named(r"\kappa_{lm}", alpha_star**3, "after (4.44)")
kappa_red = named(r"\kappa_{\mathrm{red}}", kappa_lm ** (ell_bar - 1) / 6, "after (4.45)")
kappa_df2 = named(r"\kappa_{df2}", eta_1 * sigma_min * kappa_red * kappa_s**3 / 6, "before (4.51)")
kappa_S2 = named(r"\kappa_{\mathcal{S}_2}", gap / kappa_df2, "after (4.50)")
I_S2 = ceil(kappa_S2 / epsilon**THREE_HALVES)
failures_a_success = log(sigma_max / sigma_min) / log(gamma_1)
kappa_star2 = named(r"\kappa_{*2}", kappa_S2 + (1 + kappa_S2) * failures_a_success, "Theorem 4.7")
J_2 = ceil(kappa_star2 / epsilon**THREE_HALVES)
