"""Section 2.3: basic ARC on convex objectives."""

from theorems.arc.instances.runs import OUTCOMES
from theorems.arc_convex import premises
from theorems.arc_convex.constants import kappa_s_c
from theorems.arc_convex.counts import OUT_OF_REACH, counts_within
from theorems.arc_convex.instances.runs import DEGENERATE, ConvexRun, Iterate, convex_runs, every_tolerance, iterates
from verify import Checks, at_least, at_most, ceil, claim

GAP_AND_GRADIENT = [premises.signs, premises.convex, premises.bounded_level_set, premises.cauchy_schwarz]
SUBLINEAR = ["Lemma 2.2", "Lemma 2.3", "Lemma 2.4"]
BEHIND_37 = OUT_OF_REACH.format("(37)")


@claim(
    "Lemma 2.4", equation="36", given=convex_runs, each=iterates, proof=GAP_AND_GRADIENT, regimes=DEGENERATE, effort=0.3
)
def gradient_bounds_the_gap(run: ConvexRun, x: Iterate) -> Checks:
    r"""If $f$ is convex and its level set lies within $D \ge 1$ of $x_*$, then $\Delta_k \le D\|g_k\|$ for all $k$."""
    yield at_most(x.gap, run.D * x.g_norm, constant=1)


@claim(
    "Theorem 2.5",
    equation="37",
    given=convex_runs,
    uses=SUBLINEAR,
    regimes=[*OUTCOMES, *DEGENERATE],
    note=BEHIND_37,
    effort=0.5,
)
def gap_falls_sublinearly(run: ConvexRun) -> Checks:
    r"""Under AF.4, AF.7, AF.8 and AM.1, $\Delta_j \le 1/(|\mathcal S_j|\eta_1\kappa_m^c)$ for all $j$, where
    $$\kappa_m^c = \frac{1}{12\sqrt2D^2}
    \min\left(\sqrt{\frac{D}{\sigma_0\Delta_0}}, \frac{1}{\sqrt{\gamma_2}\kappa_{HB}}\right).$$"""
    kappa = kappa_s_c(run)
    for j, (gap, successes) in enumerate(zip(run.gaps, run.successes)):
        if successes:
            yield at_most(gap, kappa / successes, constant=1, label=f"j = {j}")


@claim("Theorem 2.5", equation="37", form="sharpened", given=convex_runs, regimes=[*OUTCOMES, *DEGENERATE], effort=0.3)
def reciprocal_gap_grows_steadily(run: ConvexRun) -> Checks:
    r"""The proof of (37) gives $1/\Delta_{j+1} - 1/\Delta_0 \ge |\mathcal S_j|\eta_1\kappa_m^c$, which asks for
    progress from the first success on."""
    kappa = kappa_s_c(run)
    for j, (gap, successes) in enumerate(zip(run.gaps[1:], run.successes)):
        if successes and gap:
            yield at_least(run.gap - gap, gap * run.gap * successes / kappa, constant=1, label=f"j = {j}")


@claim(
    "Theorem 2.5",
    equation="39",
    given=convex_runs,
    uses=SUBLINEAR,
    regimes=[*OUTCOMES, *DEGENERATE],
    note=BEHIND_37,
    effort=0.5,
)
def successful_iterations_on_convex_objectives(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, for any $\epsilon > 0$, ARC reaches $\Delta_j \le \epsilon$ within
    $\lceil\kappa_s^c/\epsilon\rceil$ successful iterations, where $\kappa_s^c = 1/(\eta_1\kappa_m^c)$."""
    kappa = kappa_s_c(run)
    yield from counts_within(run, every_tolerance(run.gaps), lambda epsilon: ceil(kappa / epsilon))
