"""Section 3, Lemmas 3.5 and 3.7–3.9: how long a step can be, and how much the model must fall."""

from fractions import Fraction
from typing import Any

from reference_solvers.arc.model import CubicStep
from reference_solvers.cocarc.model import FeasibleStep
from theorems.cocarc import premises
from theorems.cocarc.constants import kappa_GC
from theorems.cocarc.instances.steps import EXITS, STEP_LENGTHS, feasible_steps, model_descent_steps
from theorems.cocarc.section_3_cauchy_point import cauchy_point_bounds_the_measure
from verify import Checks, Real, assume, at_least, at_most, claim, greater, reaches, regime, sqrt

EFFORT = 0.4
ANY_DESCENT = [premises.signs, premises.model, premises.cauchy_schwarz, premises.no_higher_than_f]


def crude_length(step: CubicStep) -> Real:
    return (max(step.B_norm, 1) + sqrt(step.sigma * step.g_norm)) / step.sigma


@claim("Lemma 3.5", equation="3.29", given=model_descent_steps, proof=ANY_DESCENT, effort=EFFORT)
def a_descent_step_is_short(step: CubicStep) -> Checks:
    r"""Under AS4, any $s$ with $m_k(x_k + s) \le f(x_k)$ has
    $\|s\| \le \frac{3}{\sigma_k}(\kappa_B + \sqrt{\sigma_k\|g_k\|})$."""
    yield at_most(step.norm, crude_length(step), constant=3)


@claim("Lemma 3.5", equation="3.29", form="sharpened", given=model_descent_steps, proof=ANY_DESCENT, effort=EFFORT)
def a_descent_step_is_short_sharpened(step: CubicStep) -> Checks:
    r"""The factor 3 of (3.29) can be $\sqrt3$."""
    yield at_most(step.norm, crude_length(step), constant=sqrt(3))


def length_by_chi(step: FeasibleStep) -> Real:
    ratio = step.chi / step.sigma
    return max(step.B_norm / step.sigma, sqrt(ratio), ratio ** Fraction(1, 3))


def length_by_pi(step: FeasibleStep, pi: Real) -> Real:
    return max(step.B_norm / step.sigma, sqrt(pi / step.sigma))


CAUCHY = [
    *(premises.not_critical, premises.cauchy_model, premises.falls_enough),
    *(premises.arc_is_optimal, premises.cauchy_monotone),
]


@claim("Lemma 3.7", equation="3.31", given=feasible_steps, uses=["Lemma 3.2"], proof=CAUCHY, effort=EFFORT)
def cauchy_length_by_chi(step: FeasibleStep) -> Checks:
    r"""$\|s_k^{GC}\| \le \frac{3}{\sigma_k}\max(\|B_k\|, (\sigma_k\chi_k)^{1/2}, (\sigma_k^2\chi_k)^{1/3})$."""
    yield at_most(step.cauchy.norm, length_by_chi(step), constant=3)


@claim("Lemma 3.7", equation="3.32", given=feasible_steps, uses=["Lemma 3.2"], proof=CAUCHY, effort=EFFORT)
def cauchy_length_by_pi(step: FeasibleStep) -> Checks:
    r"""$\|s_k^{GC}\| \le \frac{3}{\sigma_k}\max(\|B_k\|, (\sigma_k\pi_k^{GC})^{1/2})$."""
    yield at_most(step.cauchy.norm, length_by_pi(step, step.cauchy.pi), constant=3)


@claim(
    "Remark model falls",
    given=feasible_steps,
    uses=["Lemma 3.2"],
    proof=[
        premises.not_critical,
        premises.falls_enough,
        premises.arc_is_optimal,
        premises.cauchy_monotone,
        premises.beats_cauchy,
    ],
)
def model_falls(step: FeasibleStep) -> Checks:
    r"""If $\chi_k > 0$, a step that meets (2.9) has $m_k(x_k^+) < f(x_k)$, so the ratio (2.8) is defined."""
    yield greater(step.decrease, 0)


STEP: list[Any] = [premises.not_critical, model_falls, premises.step_model, premises.step_is_feasible]


@claim(
    "Lemma 3.8",
    equation="3.39",
    given=feasible_steps,
    uses=["Lemma 3.2"],
    proof=[*STEP, premises.step_monotone],
    effort=EFFORT,
)
def step_length_by_chi(step: FeasibleStep) -> Checks:
    r"""A step that meets (2.9) has
    $\|s_k\| \le \frac{3}{\sigma_k}\max(\|B_k\|, (\sigma_k\chi_k)^{1/2}, (\sigma_k^2\chi_k)^{1/3})$."""
    yield at_most(step.norm, length_by_chi(step), constant=3)


@claim(
    "Lemma 3.8",
    equation="3.40",
    given=feasible_steps,
    uses=["Lemma 3.1", "Lemma 3.7"],
    proof=[*STEP, premises.pi_falls, cauchy_length_by_pi],
    effort=EFFORT,
)
def step_length_by_pi(step: FeasibleStep) -> Checks:
    r"""A step that meets (2.9) has $\|s_k\| \le \frac{3}{\sigma_k}\max(\|B_k\|, (\sigma_k\pi_k^{GC})^{1/2})$."""
    yield at_most(step.norm, length_by_pi(step, step.cauchy.pi), constant=3)


def falls_by(step: FeasibleStep, amount: Real) -> Checks:
    yield regime(EXITS[premises.is_short(step)])
    yield regime(STEP_LENGTHS[step.cauchy.norm < 1])
    yield at_least(step.cauchy.decrease, kappa_GC(step.search) * amount, constant=1)


@claim(
    "Lemma 3.9",
    equation="3.42",
    given=feasible_steps,
    uses=["Lemma 3.2", "Lemma 3.7"],
    proof=CAUCHY,
    reading=r"The last expression of (3.46) has the factor $\pi$.",
    effort=EFFORT,
)
def decrease_of_a_goldstein_step(step: FeasibleStep) -> Checks:
    r"""Let $\kappa_{GC} = \frac12\kappa_{ubs}(1 - \kappa_{lbs})$. If (2.5) holds and $\|s_k^{GC}\| \le 1$, then
    $$f(x_k) - m_k(x_k^{GC}) \ge \kappa_{GC}\pi_k^{GC}
    \min\left(\frac{\pi_k^{GC}}{1 + \|B_k\|}, \sqrt{\frac{\pi_k^{GC}}{\sigma_k}}\right).$$"""
    assume(not premises.is_short(step) and reaches(1, step.cauchy.norm))
    pi = step.cauchy.pi
    yield from falls_by(step, pi * min(pi / (1 + step.B_norm), sqrt(pi / step.sigma)))


@claim(
    "Lemma 3.9",
    equation="3.43",
    given=feasible_steps,
    uses=["Lemma 3.2"],
    regimes=[*EXITS, *STEP_LENGTHS],
    proof=[*CAUCHY[:1], *CAUCHY[2:], premises.search_ends, cauchy_point_bounds_the_measure],
    reading=r"In the proof, $\kappa_{ep}$ is $\kappa_{epp}$.",
    effort=EFFORT,
)
def decrease_of_any_other_step(step: FeasibleStep) -> Checks:
    r"""If (2.5) fails, or if $\|s_k^{GC}\| \ge 1$, then $f(x_k) - m_k(x_k^{GC}) \ge \kappa_{GC}\chi_k$."""
    assume(premises.is_short(step) or reaches(step.cauchy.norm, 1))
    yield from falls_by(step, step.chi)


EITHER: list[Any] = [
    premises.not_critical,
    premises.cauchy_monotone,
    decrease_of_a_goldstein_step,
    decrease_of_any_other_step,
]


@claim(
    "Lemma 3.9", equation="3.44", given=feasible_steps, uses=["Lemma 3.2"], regimes=EXITS, proof=EITHER, effort=EFFORT
)
def decrease_of_a_short_step(step: FeasibleStep) -> Checks:
    r"""If $\|s_k^{GC}\| \le 1$, then
    $$f(x_k) - m_k(x_k^{GC}) \ge \kappa_{GC}\chi_k
    \min\left(\frac{\chi_k}{1 + \|B_k\|}, \sqrt{\frac{\pi_k^{GC}}{\sigma_k}}, 1\right).$$"""
    assume(reaches(1, step.cauchy.norm))
    yield from falls_by(step, step.chi * min(step.chi / (1 + step.B_norm), sqrt(step.cauchy.pi / step.sigma), 1))


@claim(
    "Lemma 3.9",
    equation="3.45",
    given=feasible_steps,
    uses=["Lemma 3.2"],
    regimes=[*EXITS, *STEP_LENGTHS],
    proof=EITHER,
    effort=EFFORT,
)
def cauchy_decrease(step: FeasibleStep) -> Checks:
    r"""In every case
    $$f(x_k) - m_k(x_k^{GC}) \ge \kappa_{GC}\chi_k
    \min\left(\frac{\chi_k}{1 + \|B_k\|}, \sqrt{\frac{\chi_k}{\sigma_k}}, 1\right).$$"""
    yield from falls_by(step, step.chi * min(step.chi / (1 + step.B_norm), sqrt(step.chi / step.sigma), 1))
