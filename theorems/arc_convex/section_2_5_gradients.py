"""Section 2.5: from small gaps to small gradients."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from reference_solvers.objectives.functions import RidgeSum
from theorems.arc_convex import premises
from theorems.arc_convex.constants import kappa_m_c, kappa_m_sc, kappa_s_c, linear_phase
from theorems.arc_convex.counts import large_gradients_within
from theorems.arc_convex.findings import EVERY_STEP_LENGTH, GRADIENT_REBOUNDS
from theorems.arc_convex.instances.runs import (
    DEGENERATE,
    ConvexRun,
    GapRun,
    Iterate,
    convex_runs,
    general_runs,
    iterates,
    strongly_convex_runs,
)
from theorems.arc_convex.section_2_3_convex import BEHIND_37
from theorems.common.objectives import objective, start
from theorems.common.quadratics import dimension
from verify import Checks, Draw, Real, at_least, at_most, ceil, claim, sqrt

HALF = Fraction(1, 2)


@dataclass(frozen=True)
class GradientStep:
    f: RidgeSum
    x: Iterate
    kappa_H: Real
    alpha: Real

    @property
    def size(self) -> Real:
        return self.x.point.size + abs(self.f.f_low)


def gradient_steps(draw: Draw) -> GradientStep:
    """Any objective that is bounded below, any point, and a step length α from 0 to 4/κ_H."""
    f = objective(draw, dimension(draw))
    point, kappa_H = f.at(start(draw, f)), max(1, f.gradient_lipschitz)
    return GradientStep(f, Iterate(0, point, point.f - f.f_low), kappa_H, draw.real("alpha_kappa_H", 0, 4) / kappa_H)


@claim("Lemma 2.8", equation="49-first", given=gradient_steps, effort=0.2)
def no_step_gains_more_than_the_gap(step: GradientStep) -> Checks:
    r"""If $f \ge f_*$, then $f(x) - f_* \ge f(x) - f(x - \alpha g(x))$ for all $x$ and all $\alpha \ge 0$."""
    yield at_least(step.x.gap, step.x.fall(step.alpha), scale=step.size)


@claim("Lemma 2.8", equation="49", given=gradient_steps, finding=EVERY_STEP_LENGTH)
def gradient_step_gains(step: GradientStep) -> Checks:
    r"""Under AF.4, $f(x) - f(x - \alpha g(x)) \ge \|g(x)\|^2/(2\kappa_H)$ for all $x$ and all $\alpha \ge 0$."""
    yield at_least(step.x.fall(step.alpha), step.x.g_norm**2 / step.kappa_H, constant=HALF, scale=step.size)


@claim("Lemma 2.8", equation="49", form="repaired", given=gradient_steps, effort=0.2)
def gradient_step_gains_repaired(step: GradientStep) -> Checks:
    r"""The second inequality of (49) holds for $\alpha = 1/\kappa_H$."""
    yield at_least(step.x.fall(1 / step.kappa_H), step.x.g_norm**2 / step.kappa_H, constant=HALF, scale=step.size)


@claim(
    "Lemma 2.8",
    equation="50",
    given=general_runs,
    each=iterates,
    proof=[premises.lipschitz_constant, premises.descent, premises.bounded_below],
)
def gap_bounds_the_gradient(run: GapRun, x: Iterate) -> Checks:
    r"""Under AF.4, if $f \ge f_*$, then $\Delta_k \ge \|g_k\|^2/(2\kappa_H)$ for all $k$."""
    yield at_least(x.gap, x.g_norm**2 / run.kappa_H, constant=HALF, scale=run.size)


@claim(
    "Lemma 2.8",
    equation="51",
    given=general_runs,
    each=iterates,
    proof=[gap_bounds_the_gradient, premises.lipschitz_constant, premises.signs],
    note=r"It is enough to check the least $\epsilon$ that meets (51).",
)
def small_gap_gives_a_small_gradient(run: GapRun, x: Iterate) -> Checks:
    r"""Under AF.4, for any $\epsilon > 0$, $\Delta_j \le \epsilon^2/(2\kappa_H)$ implies $\|g_j\| \le \epsilon$."""
    yield at_most(x.g_norm**2, 2 * run.kappa_H * x.gap, constant=1, scale=run.kappa_H * run.size)


def largest_later_gradients(run: ConvexRun) -> list[Real]:
    """max ‖g_j‖ over j > k, for each iteration k."""
    return list(accumulate(reversed(run.gradients[1:]), max))[::-1]


@claim(
    "Remark gradient stays small",
    given=convex_runs,
    uses=["Lemma 2.2", "Lemma 2.8"],
    regimes=DEGENERATE,
    reading=r"In its context: $\|g_k\| \le \epsilon$ has been reached by way of (51), as in the preceding argument.",
    effort=0.2,
)
def gradient_stays_small(run: ConvexRun) -> Checks:
    r"""Under the hypotheses of Theorem 2.5, if $\Delta_k \le \epsilon^2/(2\kappa_H)$, then $\|g_j\| \le \epsilon$ for
    all $j > k$."""
    for x, later in zip(run.iterates, largest_later_gradients(run)):
        yield at_most(later, sqrt(2 * run.kappa_H * x.gap), constant=1, label=f"k = {x.k}")


@claim(
    "Remark gradient stays small",
    form="literal",
    given=convex_runs,
    reading=r"Word for word: $\|g_k\| \le \epsilon$ is the only premise.",
    finding=GRADIENT_REBOUNDS,
)
def gradient_stays_small_literally(run: ConvexRun) -> Checks:
    r"""Under the hypotheses of Theorem 2.5, if $\|g_k\| \le \epsilon$, then $\|g_j\| \le \epsilon$ for all $j > k$."""
    for x, later in zip(run.iterates, largest_later_gradients(run)):
        yield at_most(later, x.g_norm, constant=1, label=f"k = {x.k}, ε = ‖g_k‖")


EXPLICIT = "The paper gives the order. The constant is the one that its argument yields."


@claim(
    "Remark large gradients",
    equation="convex",
    given=convex_runs,
    uses=["Theorem 2.5", "Lemma 2.8"],
    regimes=DEGENERATE,
    note=f"{EXPLICIT} {BEHIND_37}",
    effort=0.3,
)
def few_large_gradients_on_convex_objectives(run: ConvexRun) -> Checks:
    r"""Under the hypotheses of Theorem 2.5, at most $\lceil 2\kappa_H\kappa_s^c\epsilon^{-2}\rceil$ successful
    iterations in all have $\|g_k\| > \epsilon$."""
    kappa = 2 * run.kappa_H * kappa_s_c(run)
    yield from large_gradients_within(run, lambda epsilon: ceil(kappa / epsilon**2))


@claim(
    "Remark large gradients",
    equation="strongly convex",
    given=strongly_convex_runs,
    uses=["Theorem 2.7", "Lemma 2.8"],
    note=EXPLICIT,
    effort=0.2,
)
def few_large_gradients_on_strongly_convex_objectives(run: ConvexRun) -> Checks:
    r"""Under the hypotheses of Theorem 2.7, at most $\lceil\kappa_s^{sc}\log(2\kappa_H\Delta_0/\epsilon^2)\rceil$
    successful iterations in all have $\|g_k\| > \epsilon$, if any has."""
    yield from large_gradients_within(run, lambda epsilon: linear_phase(run, 2 * run.kappa_H * run.gap / epsilon**2))


@claim("Remark computable bounds", equation="37", given=convex_runs, uses=["Lemma 2.4"], effort=0.1)
def gradient_can_stand_for_the_first_gap(run: ConvexRun) -> Checks:
    r"""With $D\|g_0\|$ for $\Delta_0$, $\kappa_m^c$ does not grow, so the bound (37) does not shrink."""
    yield at_most(kappa_m_c(run, run.D * run.gradients[0]), kappa_m_c(run, run.gap), constant=1)


@claim("Remark computable bounds", equation="43", given=strongly_convex_runs, uses=["Lemma 2.6"], effort=0.1)
def squared_gradient_can_stand_for_the_first_gap(run: ConvexRun) -> Checks:
    r"""With $\|g_0\|^2/(2\mu)$ for $\Delta_0$, neither factor of the bound (43) shrinks."""
    stand_in = run.gradients[0] ** 2 / (2 * run.mu)
    yield at_most(kappa_m_sc(run, stand_in), kappa_m_sc(run, run.gap), constant=1, label="the rate")
    yield at_most(run.gap, stand_in, constant=1, label="the first gap")
