"""Section 3, Lemmas 3.5 and 3.7–3.9: how long a step can be, and how much the model must fall."""

from theorems.arc.instances.steps import OneDescent
from theorems.cocarc.instances.steps import EXITS, STEP_LENGTHS, model_descent_steps
from theorems.cocarc.notation import *
from theorems.cocarc.section_3_cauchy_point import ANY_STEP, cases
from verify.proof import sqrt

ANY_DESCENT: dict[str, Any] = {"assuming": [AS4_B], "given": model_descent_steps, "seen_as": OneDescent, "effort": 0.4}
OF_THE_CAUCHY_POINT: dict[str, Any] = ANY_STEP | {"assuming": CAUCHY, "effort": 0.4}
OF_THE_STEP: dict[str, Any] = ANY_STEP | {"assuming": STEP, "effort": 0.4}
CASES = (*EXITS, *STEP_LENGTHS)


def crude_length(constant: Scalar | int) -> Checks:
    assume(all_of(k < N, sigma > 0, decrease >= 0))
    yield at_most(norm(s), (kappa_B + sqrt(sigma * norm(g))) / sigma, constant=constant)


@theorem("Lemma 3.5", equation="3.29", **ANY_DESCENT)
def a_descent_step_is_short() -> Checks:
    r"""Under AS4, any $s$ with $m_k(x_k + s) \le f(x_k)$ has
    $\|s\| \le \frac{3}{\sigma_k}(\kappa_B + \sqrt{\sigma_k\|g_k\|})$."""
    yield from crude_length(3)


@theorem("Lemma 3.5", equation="3.29", form="sharpened", **ANY_DESCENT)
def a_descent_step_is_short_sharpened() -> Checks:
    r"""The factor 3 of (3.29) can be $\sqrt3$."""
    yield from crude_length(sqrt(3))


length_by_chi = maximum(norm(B), sqrt(sigma * chi), (sigma**2 * chi) ** Fraction(1, 3)) / sigma
length_by_pi = maximum(norm(B), sqrt(sigma * pi_GC)) / sigma


@theorem("Lemma 3.7", equation="3.31", **OF_THE_CAUCHY_POINT)
def cauchy_length_by_chi() -> Checks:
    r"""$\|s_k^{GC}\| \le \frac{3}{\sigma_k}\max(\|B_k\|, (\sigma_k\chi_k)^{1/2}, (\sigma_k^2\chi_k)^{1/3})$."""
    assume(at_an_iterate)
    yield at_most(norm(s_GC), length_by_chi, constant=3)


@theorem("Lemma 3.7", equation="3.31", form="sharpened", **OF_THE_CAUCHY_POINT)
def cauchy_length_by_chi_sharpened() -> Checks:
    r"""The factor 3 of (3.31) can be 2.65."""
    assume(at_an_iterate)
    yield at_most(norm(s_GC), length_by_chi, constant=LENGTH)


@theorem("Lemma 3.7", equation="3.32", **OF_THE_CAUCHY_POINT)
def cauchy_length_by_pi() -> Checks:
    r"""$\|s_k^{GC}\| \le \frac{3}{\sigma_k}\max(\|B_k\|, (\sigma_k\pi_k^{GC})^{1/2})$."""
    assume(at_an_iterate)
    yield at_most(norm(s_GC), length_by_pi, constant=3)


@theorem("Lemma 3.7", equation="3.32", form="sharpened", **OF_THE_CAUCHY_POINT)
def cauchy_length_by_pi_sharpened() -> Checks:
    r"""The factor 3 of (3.32) can be 2.65."""
    assume(at_an_iterate)
    yield at_most(norm(s_GC), length_by_pi, constant=LENGTH)


@theorem("Remark model falls", assuming=[CAUCHY, BEATS_CAUCHY], **ANY_STEP)
def model_falls() -> Checks:
    r"""If $\chi_k > 0$, a step that meets (2.9) has $m_k(x_k^+) < f(x_k)$, so the ratio (2.8) is defined."""
    assume(at_an_iterate)
    yield greater(decrease, 0)


@theorem("Lemma 3.8", equation="3.39", **OF_THE_STEP)
def step_length_by_chi() -> Checks:
    r"""A step that meets (2.9) has
    $\|s_k\| \le \frac{3}{\sigma_k}\max(\|B_k\|, (\sigma_k\chi_k)^{1/2}, (\sigma_k^2\chi_k)^{1/3})$."""
    assume(at_an_iterate)
    yield at_most(norm(s), length_by_chi, constant=3)


@theorem("Lemma 3.8", equation="3.39", form="sharpened", **OF_THE_STEP)
def step_length_by_chi_sharpened() -> Checks:
    r"""The factor 3 of (3.39) can be 2.65."""
    assume(at_an_iterate)
    yield at_most(norm(s), length_by_chi, constant=LENGTH)


@theorem("Lemma 3.8", equation="3.40", **OF_THE_STEP)
def step_length_by_pi() -> Checks:
    r"""A step that meets (2.9) has $\|s_k\| \le \frac{3}{\sigma_k}\max(\|B_k\|, (\sigma_k\pi_k^{GC})^{1/2})$."""
    assume(at_an_iterate)
    yield at_most(norm(s), length_by_pi, constant=3)


@theorem("Lemma 3.8", equation="3.40", form="sharpened", **OF_THE_STEP)
def step_length_by_pi_sharpened() -> Checks:
    r"""The factor 3 of (3.40) can be 2.65."""
    assume(at_an_iterate)
    yield at_most(norm(s), length_by_pi, constant=LENGTH)


def falls_by(amount: Scalar) -> Checks:
    yield from cases(CASES)
    yield at_least(cauchy_decrease, kappa_GC * amount, constant=1)


is_short_goldstein = is_goldstein & (norm(s_GC) <= 1)
goldstein_reach = minimum(pi_GC / (1 + norm(B)), sqrt(pi_GC / sigma))


@theorem(
    "Lemma 3.9", equation="3.42", reading=r"The last expression of (3.46) has the factor $\pi$.", **OF_THE_CAUCHY_POINT
)
def decrease_of_a_goldstein_step() -> Checks:
    r"""Let $\kappa_{GC} = \frac12\kappa_{ubs}(1 - \kappa_{lbs})$. If (2.5) holds and $\|s_k^{GC}\| \le 1$, then
    $$f(x_k) - m_k(x_k^{GC}) \ge \kappa_{GC}\pi_k^{GC}
    \min\left(\frac{\pi_k^{GC}}{1 + \|B_k\|}, \sqrt{\frac{\pi_k^{GC}}{\sigma_k}}\right).$$"""
    assume(at_an_iterate & is_short_goldstein)
    yield that((kappa_GC > 0) & (kappa_GC < 1), "the range of κ_GC")
    yield from falls_by(pi_GC * goldstein_reach)


@theorem("Lemma 3.9", equation="3.42", form="sharpened", **OF_THE_CAUCHY_POINT)
def decrease_of_a_goldstein_step_sharpened() -> Checks:
    r"""The model falls by 2.26 times the bound (3.42)."""
    assume(at_an_iterate & is_short_goldstein)
    yield at_least(cauchy_decrease, kappa_GC * (pi_GC * goldstein_reach), constant=Fraction(113, 50))


@theorem(
    "Lemma 3.9",
    equation="3.43",
    regimes=CASES,
    reading=r"In the proof, $\kappa_{ep}$ is $\kappa_{epp}$.",
    **OF_THE_CAUCHY_POINT,
)
def decrease_of_any_other_step() -> Checks:
    r"""If (2.5) fails, or if $\|s_k^{GC}\| \ge 1$, then $f(x_k) - m_k(x_k^{GC}) \ge \kappa_{GC}\chi_k$."""
    assume(at_an_iterate & (~is_goldstein | (norm(s_GC) >= 1)))
    yield from falls_by(chi)


@theorem("Lemma 3.9", equation="3.44", regimes=EXITS, **OF_THE_CAUCHY_POINT)
def decrease_of_a_short_step() -> Checks:
    r"""If $\|s_k^{GC}\| \le 1$, then
    $$f(x_k) - m_k(x_k^{GC}) \ge \kappa_{GC}\chi_k
    \min\left(\frac{\chi_k}{1 + \|B_k\|}, \sqrt{\frac{\pi_k^{GC}}{\sigma_k}}, 1\right).$$"""
    assume(at_an_iterate & (norm(s_GC) <= 1))
    yield from falls_by(chi * minimum(chi / (1 + norm(B)), sqrt(pi_GC / sigma), 1))


reach = minimum(chi / (1 + norm(B)), sqrt(chi / sigma), 1)


@theorem("Lemma 3.9", equation="3.45", regimes=CASES, **OF_THE_CAUCHY_POINT)
def decrease_in_every_case() -> Checks:
    r"""In every case
    $$f(x_k) - m_k(x_k^{GC}) \ge \kappa_{GC}\chi_k
    \min\left(\frac{\chi_k}{1 + \|B_k\|}, \sqrt{\frac{\chi_k}{\sigma_k}}, 1\right).$$"""
    assume(at_an_iterate)
    yield from falls_by(chi * reach)
