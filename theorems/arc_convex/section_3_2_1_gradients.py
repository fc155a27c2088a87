"""Section 3.2.1: ARC(S) on strongly convex objectives, measured by the gradient."""

from dataclasses import replace

from theorems.arc_convex.counts import PHASES, Neighbourhood, reached_within
from theorems.arc_convex.findings import NEAR_START, TOLERANCE_ALREADY_MET
from theorems.arc_convex.instances.runs import strongly_convex_s_runs
from theorems.arc_convex.notation import *
from theorems.arc_convex.section_3_0_second_order import INEXACT
from theorems.arc_convex.section_3_2_strongly_convex import NEAR

N_g = Neighbourhood(norm(g), zeta, "gradients")
wider = replace(N_g, size=4 * zeta / eta_1**2)
USES = ["Lemma 3.1"]
LINEAR = ["Lemma 2.6", "Theorem 2.7", "Lemma 2.8"]
FAR: dict[str, Any] = {"assuming": [BOTH_PHASES, AF_4_EVERYWHERE], "given": strongly_convex_s_runs}
PREMISE = "The existence of $j_q$ is read as a premise, as in Lemma 3.4."
first_phase = ceil(kappa_s_sc * log(gradient_ratio(zeta)))  # (91)


@theorem("Lemma 3.6", equation="neighbourhood", each=N_g.first_entry, uses=USES, reading=PREMISE, effort=0.2, **NEAR)
def gradient_stays_inside() -> Checks:
    r"""Under AF.4, AF.6, AF.9, AM.1, AM.4 and (81), let $\zeta = (\frac12\eta_1R_{\min}\kappa_g)^2$. If ARC(S) has
    $\|g_{j_q}\| \le \zeta/2$, then $\|g_k\| \le \zeta$ for all $k \ge j_q$."""
    yield from N_g.is_never_left()


@theorem("Lemma 3.6", equation="89", each=N_g.first_entry, uses=USES, regimes=INEXACT, effort=0.5, **NEAR)
def gradient_falls_quadratically() -> Checks:
    r"""Under the same hypotheses, $\|g_{k+1}\| \le \|g_k\|^2/\zeta$ for all $k \in \mathcal S$ with $k \ge j_q$."""
    yield from N_g.is_quadratic()


@theorem("Lemma 3.6", equation="89", form="sharpened", each=wider.first_entry, regimes=INEXACT, effort=0.3, **NEAR)
def gradient_falls_quadratically_sharpened() -> Checks:
    r"""(89) holds with $(R_{\min}\kappa_g)^2 = 4\zeta/\eta_1^2$ for $\zeta$, since (55) gives
    $\|g_k\| \ge R_{\min}\|s_k\|$."""
    yield from wider.is_quadratic()


@theorem("Lemma 3.6", equation="90", each=N_g.crossings, uses=USES, finding=TOLERANCE_ALREADY_MET, **NEAR)
def successful_iterations_inside() -> Checks:
    r"""Under the same hypotheses, given $\epsilon > 0$, ARC(S) reaches $\|g_j\| \le \epsilon$ within
    $\lceil\log_2\log_2(\zeta/\epsilon)\rceil$ successful iterations from $j_q$ on."""
    yield from N_g.is_crossed_within(ceil(log_log(zeta / epsilon)))


@theorem("Lemma 3.6", equation="90", form="repaired", each=N_g.crossings, regimes=INEXACT, effort=0.2, **NEAR)
def successful_iterations_inside_repaired() -> Checks:
    r"""The count (90) holds if it is read as 0 for $\epsilon \ge \zeta/2$."""
    yield from N_g.is_crossed_within(ceil(quadratic_phase(zeta / epsilon)))


@theorem("Lemma 3.6", equation="91", uses=LINEAR, finding=TOLERANCE_ALREADY_MET, **FAR)
def successful_iterations_to_enter() -> Checks:
    r"""Under the same hypotheses, ARC(S) reaches $\|g\| \le \zeta$ within
    $\lceil 2\kappa_s^{sc}\log(\|g_0\|\sqrt{\kappa_H}/(\zeta\sqrt\mu))\rceil$ successful iterations."""
    assume(EQ_81 & (norm(g[0]) > 0))
    yield from reached_within(norm(g), first_phase, zeta)


@theorem("Lemma 3.6", equation="91", form="repaired", regimes=INEXACT, effort=0.5, **FAR)
def successful_iterations_to_enter_repaired() -> Checks:
    r"""The count (91) holds if it is read as 0 where its logarithm is negative."""
    assume(EQ_81)
    yield from reached_within(norm(g), ceil(linear_phase(gradient_ratio(zeta))), zeta)


@theorem("Lemma 3.6", equation="total", each=N_g.small_tolerances, uses=[*USES, *LINEAR], finding=NEAR_START, **FAR)
def successful_iterations_to_a_small_gradient() -> Checks:
    r"""Under the same hypotheses, the sum of (90) and (91) bounds the successful iterations that ARC(S) takes to reach
    $\|g_j\| \le \epsilon$."""
    assume(EQ_81 & (norm(g[0]) > 0))
    yield from reached_within(norm(g), first_phase + ceil(log_log(zeta / epsilon)))


@theorem("Lemma 3.6", equation="total", form="repaired", each=N_g.tolerances, regimes=PHASES, effort=2, **FAR)
def successful_iterations_to_a_small_gradient_repaired() -> Checks:
    r"""That sum is a bound if (91) has $\zeta/2$ for $\zeta$, and each count is read as 0 where it is negative or
    undefined."""
    total = ceil(linear_phase(gradient_ratio(zeta / 2))) + ceil(quadratic_phase(zeta / epsilon))
    yield from N_g.is_reached_and_crossed_within(total)
