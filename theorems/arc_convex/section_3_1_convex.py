"""Section 3.1: ARC(g2) on convex objectives."""

from dataclasses import dataclass, replace
from typing import Any

from reference_solvers.arc.algorithm import ArcIteration
from reference_solvers.arc.model import subspace_minimiser
from reference_solvers.arc.subspace_minimum import best_decrease
from reference_solvers.numerics.matrices import (
    orthonormalize,
)
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from theorems.arc.instances.runs import OUTCOMES
from theorems.arc.premises import cauchy_condition
from theorems.arc_convex.constants import THREE_HALVES, early_share, kappa_G, kappa_m_g2, kappa_s_g2
from theorems.arc_convex.counts import OUT_OF_REACH, counts_within, large_gradients_within
from theorems.arc_convex.instances.runs import DEGENERATE, ConvexRun, convex_g2_runs, convex_s_runs, every_tolerance
from theorems.arc_convex.section_2_5_gradients import EXPLICIT
from theorems.common.iterations import iterations
from verify import Checks, Draw, assume, at_least, at_most, ceil, claim, equal, exceeds, regime, sqrt

KAPPA = r"(63) is read as $\kappa_{m(g2)}^c = 1/(6D\sqrt{6DL_1})$."
SUBLINEAR = ["Lemma 2.4", "Lemma 2.8", "Lemma 3.1", "Lemma 3.2"]
BEHIND_69 = OUT_OF_REACH.format("(69)")


@claim("Algorithm 1.2", given=convex_g2_runs, each=iterations, regimes=["proper subspace", *DEGENERATE], effort=0.3)
def step_of_arc_g2_exists(run: ConvexRun, it: ArcIteration) -> Checks:
    r"""At every iterate there is a subspace that holds $g_k$ and whose minimiser meets TC.g2. That step meets the
    Cauchy condition (2) as well."""
    step, basis = it.step, it.step.basis or Matrix()
    yield regime("proper subspace" if len(basis) < len(step.s) else "whole space")
    yield equal(norm(basis @ it.point.g), step.g_norm, label="the subspace holds g")
    allowed = run.kappa_theta * min(1, step.g_norm**2) * step.g_norm
    yield at_most(step.gradient_norm, allowed, constant=1, scale=step.size / step.norm, label="TC.g2")
    yield from cauchy_condition(step)


@dataclass(frozen=True)
class Subspace:
    """At the last iteration of a run, the span of g_k and some other directions."""

    run: ConvexRun
    directions: tuple[Vector, ...]

    @property
    def work(self) -> int:
        return self.run.work + 6 * (len(self.directions) + 1 < len(self.run.x0))

    def describe(self) -> dict[str, Any]:
        return self.run.describe() | {"directions beside g": self.directions}


def subspaces_along_a_run(draw: Draw) -> Subspace:
    """An iteration of ARC(g2) on a convex function, with a line, a plane or a 3-space that holds its gradient."""
    run = replace(convex_g2_runs(draw), length=draw.choice("iteration", (1, 1, 2, 3, 8)))
    count = draw.integer("directions", 0, min(2, len(run.x0) - 1))
    return Subspace(run, tuple(draw.vector(f"direction{i}", len(run.x0), -1, 1) for i in range(count)))


@claim(
    "Lemma 3.2",
    equation="62",
    given=subspaces_along_a_run,
    uses=["Lemma 3.1"],
    regimes=["line", "larger proper subspace", "whole space"],
    reading=KAPPA,
    note=r"On a proper subspace, the decrease of $f$ at $s_k^*$ is certified to a relative accuracy of $10^{-4}$.",
    effort=0.5,
)
def model_falls_with_the_best_decrease(subspace: Subspace) -> Checks:
    r"""Under AF.6′, AF.7 and AF.8, with $B_k = H(x_k)$, let $s_k^*$ minimise $f(x_k + s)$ over a subspace that holds
    $g_k$. The model's minimum there is at most $f(x_k) - 2\kappa_{m(g2)}^c(f(x_k) - f(x_k + s_k^*))^{3/2}$, with
    $\kappa_{m(g2)}^c$ from (63)."""
    run = subspace.run
    assume(run.iterations)
    last = run.iterations[-1]
    basis = orthonormalize([last.point.g, *subspace.directions])
    yield regime(
        "whole space" if len(basis) == len(run.x0) else "line" if len(basis) == 1 else "larger proper subspace"
    )
    bound = kappa_m_g2(run) * best_decrease(run.function, last.point, basis) ** THREE_HALVES
    yield at_least(subspace_minimiser(last.step.model, basis).decrease, bound, constant=2, label=f"k = {last.k}")


@claim(
    "Theorem 3.3",
    equation="69",
    given=convex_g2_runs,
    uses=SUBLINEAR,
    regimes=[*OUTCOMES, *DEGENERATE],
    reading=KAPPA,
    note=BEHIND_69,
    effort=0.5,
)
def gap_falls_with_the_square(run: ConvexRun) -> Checks:
    r"""Under AF.6′, AF.7, AF.8 and (20), ARC(g2) with $B_k = H(x_k)$ has
    $\Delta_j \le (|\mathcal S_j|\eta_1\beta\kappa_{m(g2)}^c)^{-2}$ for all $j$, with $\beta$ from (70)."""
    kappa = kappa_s_g2(run)
    for j, (gap, successes) in enumerate(zip(run.gaps, run.successes)):
        if successes:
            yield at_most(gap, (kappa / successes) ** 2, constant=1, label=f"j = {j}")


@claim("Theorem 3.3", equation="69", form="sharpened", given=convex_g2_runs, regimes=DEGENERATE, effort=0.3)
def reciprocal_root_of_the_gap_grows_steadily(run: ConvexRun) -> Checks:
    r"""The proof of (69) gives $\Delta_{j+1}^{-1/2} - \Delta_0^{-1/2} \ge |\mathcal S_j|\eta_1\beta\kappa_{m(g2)}^c$,
    which asks for progress from the first success on."""
    kappa = kappa_s_g2(run)
    for j, (gap, successes) in enumerate(zip(run.gaps[1:], run.successes)):
        if successes and gap:
            yield at_least(1 / sqrt(gap) - 1 / sqrt(run.gap), successes / kappa, constant=1, label=f"j = {j}")


@claim(
    "Theorem 3.3",
    equation="71",
    given=convex_g2_runs,
    uses=SUBLINEAR,
    regimes=[*OUTCOMES, *DEGENERATE],
    note=BEHIND_69,
    effort=0.5,
)
def successful_iterations_of_arc_g2(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, for any $\epsilon > 0$, it reaches $\Delta_j \le \epsilon$ within
    $\lceil\kappa_{s(g2)}^c/\sqrt\epsilon\rceil$ successful iterations, where
    $\kappa_{s(g2)}^c = 1/(\eta_1\beta\kappa_{m(g2)}^c)$."""
    kappa = kappa_s_g2(run)
    yield from counts_within(run, every_tolerance(run.gaps), lambda epsilon: ceil(kappa / sqrt(epsilon)))


@claim("Theorem 3.3", equation="78", given=convex_g2_runs, uses=SUBLINEAR, regimes=DEGENERATE, effort=0.5)
def each_success_gains(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, $\Delta_k - \Delta_{k+1} \ge 2\eta_1\beta\kappa_{m(g2)}^c\Delta_k^{3/2}$ for all
    $k \in \mathcal S$."""
    kappa = kappa_s_g2(run)
    for it, gap, following in zip(run.iterations, run.gaps, run.gaps[1:]):
        if it.successful:
            yield at_least(gap - following, gap**THREE_HALVES / kappa, constant=2, label=f"k = {it.k}")


@claim(
    "Remark early stages",
    equation="77",
    given=convex_s_runs,
    each=iterations,
    uses=["Lemma 2.4", "Lemma 2.8", "Lemma 3.2"],
    regimes=DEGENERATE,
    reading=KAPPA,
    effort=0.3,
)
def early_successes_of_arc_s_gain(run: ConvexRun, it: ArcIteration) -> Checks:
    r"""Under the hypotheses of Theorem 3.3, but for ARC(S), each $k \in \mathcal S$ with $\|g_k\| > \kappa_G/2$ has
    $$\Delta_k - \Delta_{k+1} \ge \frac14\eta_1\kappa_{m(g2)}^c
    \left(\frac{\kappa_G\Delta_k}{\kappa_HD}\right)^{3/2}.$$"""
    assume(it.successful and exceeds(it.point.g_norm, kappa_G(run) / 2))
    gap, following = run.gaps[it.k : it.k + 2]
    rate = run.parameters.eta_1 * kappa_m_g2(run) * early_share(run)
    yield at_least(gap - following, rate * gap**THREE_HALVES, constant=1)


@claim(
    "Remark large gradients",
    equation="ARC(g2)",
    given=convex_g2_runs,
    uses=["Theorem 3.3", "Lemma 2.8"],
    regimes=DEGENERATE,
    note=f"{EXPLICIT} The paper speaks of all iterations; Theorem 2.1 and (57) bound the others by a multiple of "
    f"these. {BEHIND_69}",
    effort=0.3,
)
def few_large_gradients_of_arc_g2(run: ConvexRun) -> Checks:
    r"""Under the hypotheses of Theorem 3.3, at most $\lceil\sqrt{2\kappa_H}\kappa_{s(g2)}^c/\epsilon\rceil$ successful
    iterations in all have $\|g_k\| > \epsilon$."""
    kappa = sqrt(2 * run.level_set_kappa_H) * kappa_s_g2(run)
    yield from large_gradients_within(run, lambda epsilon: ceil(kappa / epsilon))
