"""Section 2.5: from small gaps to small gradients."""

from dataclasses import dataclass
from types import SimpleNamespace

from reference_solvers.objectives.functions import RidgeSum
from reference_solvers.sets.convex_sets import whole_space
from theorems.arc_convex.counts import EXPLICIT, OUT_OF_REACH, few_large_gradients, gradient_levels
from theorems.arc_convex.findings import EVERY_STEP_LENGTH, GRADIENT_REBOUNDS
from theorems.arc_convex.instances.runs import DEGENERATE, ConvexRun, GapRun, Iterate, convex_runs, general_runs
from theorems.arc_convex.instances.runs import strongly_convex_runs
from theorems.arc_convex.notation import *
from theorems.common.objectives import objective, start
from theorems.common.quadratics import dimension
from verify import sqrt

HALF = Fraction(1, 2)


@dataclass(frozen=True)
class GradientStep:
    f: RidgeSum
    x: Iterate
    kappa_H: Real
    alpha: Real

    def as_run(self) -> SimpleNamespace:
        """A run that starts at x and has made no iteration."""
        start = {"points": [self.x.point], "iterations": [], "function_domain": whole_space(len(self.x.point.x))}
        return SimpleNamespace(function=self.f, visited=self.f, **start, **vars(self))


def gradient_steps(draw: Draw) -> GradientStep:
    """Any objective that is bounded below, any point, and a step length α from 0 to 4/κ_H."""
    f = objective(draw, dimension(draw))
    point, kappa_H = f.at(start(draw, f)), max(1, f.gradient_lipschitz)
    return GradientStep(f, Iterate(0, point, point.f - f.f_low), kappa_H, draw.real("alpha_kappa_H", 0, 4) / kappa_H)


SMOOTH = [AF_4, AF_4_EVERYWHERE]
ANY_POINT: dict[str, Any] = {"given": gradient_steps, "seen_as": GradientStep.as_run}
alpha = Scalar.variable(r"\alpha", "a step length", lambda value: [value.instance.alpha])


def fall(length: Scalar) -> Scalar:
    return f(z) - f(z - length * f.gradient(z))


@theorem("Lemma 2.8", equation="49-first", assuming=[INFIMUM], effort=0.2, **ANY_POINT)
def no_step_gains_more_than_the_gap() -> Checks:
    r"""If $f \ge f_*$, then $f(x) - f_* \ge f(x) - f(x - \alpha g(x))$ for all $x$ and all $\alpha \ge 0$."""
    assume(alpha >= 0)
    yield at_least(f(z) - f_star, fall(alpha))


@theorem("Lemma 2.8", equation="49", assuming=SMOOTH, finding=EVERY_STEP_LENGTH, **ANY_POINT)
def gradient_step_gains() -> Checks:
    r"""Under AF.4, $f(x) - f(x - \alpha g(x)) \ge \|g(x)\|^2/(2\kappa_H)$ for all $x$ and all $\alpha \ge 0$."""
    assume(alpha >= 0)
    yield at_least(fall(alpha), norm(f.gradient(z)) ** 2 / kappa_H, constant=HALF)


@theorem("Lemma 2.8", equation="49", form="repaired", assuming=SMOOTH, effort=0.2, **ANY_POINT)
def gradient_step_gains_repaired() -> Checks:
    r"""The second inequality of (49) holds for $\alpha = 1/\kappa_H$."""
    yield at_least(fall(1 / kappa_H), norm(f.gradient(z)) ** 2 / kappa_H, constant=HALF)


@theorem("Lemma 2.8", equation="50", assuming=[SMOOTH, INFIMUM], given=general_runs)
def gap_bounds_the_gradient() -> Checks:
    r"""Under AF.4, if $f \ge f_*$, then $\Delta_k \ge \|g_k\|^2/(2\kappa_H)$ for all $k$."""
    assume(k <= N)
    yield at_least(Delta, norm(g) ** 2 / kappa_H, constant=HALF)


def least_tolerances(run: GapRun) -> list[dict[Any, Any]]:
    """Each k at which Δ_k is more than rounding, with the least ε that meets (51)."""
    gaps = enumerate(run.gaps)
    return [{k: index, epsilon: sqrt(2 * run.kappa_H * gap)} for index, gap in gaps if exceeds(gap, 0, run.size)]


@theorem("Lemma 2.8", equation="51", assuming=[SMOOTH, INFIMUM], given=general_runs, each=least_tolerances)
def small_gap_gives_a_small_gradient() -> Checks:
    r"""Under AF.4, for any $\epsilon > 0$, $\Delta_j \le \epsilon^2/(2\kappa_H)$ implies $\|g_j\| \le \epsilon$."""
    assume((k <= N) & (epsilon > 0) & (Delta <= epsilon**2 / (2 * kappa_H)))
    yield at_most(norm(g), epsilon, constant=1)


def rebounds(run: ConvexRun) -> list[dict[Any, Any]]:
    """Each k with the later j of largest gradient, and the least ε that meets (51)."""
    last = len(run.iterations)
    starts = (item for item in least_tolerances(run) if item[k] < last)
    return [item | {j: max(range(item[k] + 1, last + 1), key=lambda later: run.gradients[later])} for item in starts]


STAYS: dict[str, Any] = {"assuming": CONVEX, "given": convex_runs, "each": rebounds}
IN_CONTEXT = r"In its context: $\|g_k\| \le \epsilon$ has been reached by way of (51), as in the preceding argument."
WORD_FOR_WORD = r"Word for word: $\|g_k\| \le \epsilon$ is the only premise."


@theorem(
    "Remark gradient stays small",
    uses=["Lemma 2.2", "Lemma 2.8"],
    regimes=DEGENERATE,
    reading=IN_CONTEXT,
    effort=0.2,
    **STAYS,
)
def gradient_stays_small() -> Checks:
    r"""Under the hypotheses of Theorem 2.5, if $\Delta_k \le \epsilon^2/(2\kappa_H)$, then $\|g_j\| \le \epsilon$ for
    all $j > k$."""
    assume((k < j) & (j <= N) & (epsilon > 0) & (Delta <= epsilon**2 / (2 * kappa_H)))
    yield at_most(norm(g[j]), epsilon, constant=1)


@theorem("Remark gradient stays small", form="literal", reading=WORD_FOR_WORD, finding=GRADIENT_REBOUNDS, **STAYS)
def gradient_stays_small_literally() -> Checks:
    r"""Under the hypotheses of Theorem 2.5, if $\|g_k\| \le \epsilon$, then $\|g_j\| \le \epsilon$ for all $j > k$."""
    assume((k < j) & (j <= N))
    yield at_most(norm(g[j]), norm(g), constant=1, label="ε = ‖g_k‖")


@theorem(
    "Remark large gradients",
    equation="convex",
    assuming=CONVEX,
    given=convex_runs,
    each=gradient_levels,
    uses=["Theorem 2.5", "Lemma 2.8"],
    regimes=DEGENERATE,
    note=f"{EXPLICIT} {OUT_OF_REACH}",
    effort=0.3,
)
def few_large_gradients_on_convex_objectives() -> Checks:
    r"""Under the hypotheses of Theorem 2.5, at most $\lceil 2\kappa_H\kappa_s^c\epsilon^{-2}\rceil$ successful
    iterations in all have $\|g_k\| > \epsilon$."""
    yield from few_large_gradients(ceil(2 * kappa_H * kappa_s_c / epsilon**2))


@theorem(
    "Remark large gradients",
    equation="strongly convex",
    assuming=STRONGLY_CONVEX,
    given=strongly_convex_runs,
    each=gradient_levels,
    uses=["Theorem 2.7", "Lemma 2.8"],
    note=EXPLICIT,
    effort=0.2,
)
def few_large_gradients_on_strongly_convex_objectives() -> Checks:
    r"""Under the hypotheses of Theorem 2.7, at most $\lceil\kappa_s^{sc}\log(2\kappa_H\Delta_0/\epsilon^2)\rceil$
    successful iterations in all have $\|g_k\| > \epsilon$, if any has."""
    yield from few_large_gradients(ceil(linear_phase(2 * kappa_H * Delta[0] / epsilon**2)))


COMPUTABLE = "Remark computable bounds"


@theorem(COMPUTABLE, equation="37", assuming=CONVEX, given=convex_runs, uses=["Lemma 2.4"], effort=0.1)
def gradient_can_stand_for_the_first_gap() -> Checks:
    r"""With $D\|g_0\|$ for $\Delta_0$, $\kappa_m^c$ does not grow, so the bound (37) does not shrink."""
    yield at_most(convex_rate(D * norm(g[0])), kappa_m_c, constant=1)


@theorem(
    COMPUTABLE, equation="43", assuming=STRONGLY_CONVEX, given=strongly_convex_runs, uses=["Lemma 2.6"], effort=0.1
)
def squared_gradient_can_stand_for_the_first_gap() -> Checks:
    r"""With $\|g_0\|^2/(2\mu)$ for $\Delta_0$, neither factor of the bound (43) shrinks."""
    stand_in = norm(g[0]) ** 2 / (2 * mu)
    yield at_most(strongly_convex_rate(stand_in), kappa_m_sc, constant=1, label="the rate")
    yield at_most(Delta[0], stand_in, constant=1, label="the first gap")
