"""The paper's derived constants, and explicit values for those that it only says exist."""

from fractions import Fraction
from typing import Any

from theorems.common.notation import epsilon, g, gap
from theorems.trace.algorithm import Delta, H, H_Lip, H_Loc, H_max, R, contractions, delta, error, eta, g_Lip, g_max
from theorems.trace.algorithm import gamma_C, gamma_E, gamma_lambda, mu, sigma_high, sigma_low
from verify import Real, norm
from verify.proof import Scalar, ceil, count, floor, if_else, k, log, maximum, minimum, named, sqrt


def _bounds_on_sigma(value: Any) -> set[Real]:
    """The values tried for σ_max: the least bound on the run's σ_k, and the one that the proof of Lemma 3.18 gives."""
    least = value.instance.sigma_max
    return {least, max(least, value(sigma_contracted))}


sigma_max = Scalar.variable(r"\sigma_{\max}", r"a bound on every $\sigma_k$", _bounds_on_sigma)
g_min = Scalar.variable(
    r"g_{\min}",
    "a level of the gradient's norm",
    lambda value: [min(it.step.g_norm for it in value.instance.iterations[: value(k) + 1])],
)


def positive_root(a: Scalar, b: Scalar, c: Scalar) -> Scalar:
    """The t > 0 with a t² + b t = c."""
    return 2 * c / (b + sqrt(b * b + 4 * a * c))


growth = named(r"\gamma", minimum(gamma_lambda, 1 / gamma_C), "the factor of Lemma 3.23")


def rungs(top: Scalar) -> Scalar:
    """⌊log(top/σ_low)/log γ⌋: how often a contraction's least ratio λ/‖s‖ = σ_low can grow by γ and stay ≤ `top`."""
    return floor(log(top / sigma_low) / log(growth))


shortest = named(
    r"\min(\delta_{#}, \|g_{#}\|/\|H_{#}\|)",
    if_else(delta * norm(H) <= norm(g), delta, norm(g) / norm(H)),
    r"(3.1); it is $\delta_k$ if $H_k = 0$",
)
least_ratio = named("r", sigma_low * growth ** (contractions - 1), "for Lemma 3.9")
safe_multiplier = 2 * g_Lip + H_max
t_rejected = named("t", positive_root(2 * eta, safe_multiplier + H_max, norm(g)), "for Lemma 3.10")
ratio_rejected = named("R", safe_multiplier / t_rejected + 2 * eta, "for Lemma 3.10")
s_max = named(r"s_{\max}", maximum(Delta[0], gamma_E * (gap / eta) ** Fraction(1, 3)), "for Lemma 3.11")
delta_thresh = named(
    r"\delta_{thresh}",
    minimum(g_min / H_max, positive_root(eta, g_Lip + H_max / 2, g_min / 2)),
    "from the proof of Lemma 3.12",
)
s_min = named(
    r"s_{\min}", g_min / (H_max + sigma_low * s_max + sqrt(sigma_low * g_max)), "from the proof of Lemma 3.12"
)
delta_min = named(
    r"\delta_{\min}",
    minimum(sqrt(sigma_low * g_min) / sigma_high, gamma_C * delta_thresh, s_min),
    "from the proof of Lemma 3.12",
)
least_length = named(r"t_{\min}", minimum(delta[0], delta_min, g_min / H_max), "for Lemma 3.13")
t_short = named(r"t_\epsilon", epsilon / (4 * g_Lip + 2 * H_max), "for Theorem 3.14")
least_slope = named(r"c_\epsilon", minimum(epsilon / 4, eta * t_short**2), "for Theorem 3.14")

least_radius = named(r"r_{\min}", minimum(least_length, (gamma_E - 1) * g_min / g_Lip), "for Theorem 3.14")
t_steep = named(r"t^+", positive_root(2 * eta, safe_multiplier + H_max, g_min), "for Theorem 3.14")
ratio_steep = named(r"R^+", safe_multiplier / t_steep + 2 * eta, "for Theorem 3.14")
longest_stay = named("M", maximum(3, 4 + rungs(ratio_steep)), "the most iterations at a steep iterate")
very_steep = norm(g) > 2 * g_min
very_steep_iterations = count(r"\mathrm{steep}^+", very_steep, r"the iterations before $k$ with $\|g\| > 2g_{\min}$")
K_steep = named(r"K^+", longest_stay * (1 + gap / (eta * least_radius**3)), "our bound for Theorem 3.14")

sigma_scaled = named(r"\sigma^\gamma", gamma_lambda / gamma_C * (H_Lip + 2 * eta), "from the proof of Lemma 3.18")
sigma_contracted = maximum(sigma_high, sigma_scaled)
sigma_capped = named(r"\sigma^\Delta", (g_max / Delta[0] + H_max) / Delta[0], r"for Lemma 3.18, in $\mathcal A_\Delta$")

length_1 = named(r"\ell_1", sqrt(epsilon / (H_Lip + sigma_max)), "the length of a step in the proof of Lemma 3.20")
length_2 = named(r"\ell_2", epsilon / sigma_max, "the length of a step in the proof of Lemma 3.27")
gain_1 = named(r"[\eta\ell_1^3]", eta * length_1**3, "what such a step gains")
gain_2 = named(r"[\eta\ell_2^3]", eta * length_2**3, "what such a step gains")
K_sigma = named(r"K_\sigma", ceil(gap / gain_1), r"(3.18), of order $\epsilon^{-3/2}$")
K_sigma_floor = named(r"K_\sigma^-", floor(gap / gain_1), "(3.18), rounded down")
K_Delta = named(r"K_\Delta", floor(gap / (eta * Delta[0] ** 3)), "(3.19), a bound on the steps as long as the cap")
K_C = named(r"K_{\mathcal{C}}", 1 + rungs(sigma_max), "Lemma 3.24, a bound on the contractions in a row")
K_sigma_2 = named(r"K_{\sigma,2}", floor(gap / gain_2), r"Lemma 3.27, of order $\epsilon^{-3}$")
K = named("K", 1 + (K_sigma + K_Delta) * (1 + K_C), "the bound (3.22)")
K_2 = named("K_2", 1 + (K_sigma + K_sigma_2 + K_Delta) * (1 + K_C), "the bound (3.23)")

least_curvature = named("m", mu - H_Loc * error, "a floor under the eigenvalues of $H_k$")
reach = named("r_*", minimum(R, mu / (2 * H_Loc + 4 * eta)), "for Lemma 3.31")
