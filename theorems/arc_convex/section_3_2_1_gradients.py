"""Section 3.2.1: ARC(S) on strongly convex objectives, measured by the gradient."""

from dataclasses import replace

from mpmath import mp

from theorems.arc_convex.constants import gradient_ratio, kappa_s_sc, linear_phase, log_log, quadratic_phase
from theorems.arc_convex.counts import counts_within
from theorems.arc_convex.findings import NEAR_START, TOLERANCE_ALREADY_MET
from theorems.arc_convex.instances.runs import ConvexRun, strongly_convex_s_runs
from theorems.arc_convex.neighbourhoods import PHASES, Neighbourhood, gradient_neighbourhood
from theorems.common.tolerances import Arrival
from verify import Checks, Real, assume, ceil, claim, reaches

QUADRATIC = ["Lemma 3.1", "Lemma 3.4"]
LINEAR = ["Lemma 2.6", "Theorem 2.7", "Lemma 2.8"]
INEXACT = ["inexact Hessian"]


@claim(
    "Lemma 3.6",
    equation="neighbourhood",
    given=strongly_convex_s_runs,
    uses=QUADRATIC,
    reading="The existence of $j_q$ is read as a premise, as in Lemma 3.4.",
    effort=0.2,
)
def gradient_stays_inside(run: ConvexRun) -> Checks:
    r"""Under AF.4, AF.6, AF.9, AM.1, AM.4 and (81), let $\zeta = (\frac12\eta_1R_{\min}\kappa_g)^2$. If ARC(S) has
    $\|g_{j_q}\| \le \zeta/2$, then $\|g_k\| \le \zeta$ for all $k \ge j_q$."""
    yield from gradient_neighbourhood(run).is_never_left()


@claim("Lemma 3.6", equation="89", given=strongly_convex_s_runs, uses=QUADRATIC, regimes=INEXACT, effort=0.5)
def gradient_falls_quadratically(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, $\|g_{k+1}\| \le \|g_k\|^2/\zeta$ for all $k \in \mathcal S$ with $k \ge j_q$."""
    yield from gradient_neighbourhood(run).is_quadratic()


@claim("Lemma 3.6", equation="89", form="sharpened", given=strongly_convex_s_runs, regimes=INEXACT, effort=0.3)
def gradient_falls_quadratically_sharpened(run: ConvexRun) -> Checks:
    r"""(89) holds with $(R_{\min}\kappa_g)^2 = 4\zeta/\eta_1^2$ for $\zeta$, since (55) gives
    $\|g_k\| \ge R_{\min}\|s_k\|$."""
    near = gradient_neighbourhood(run)
    yield from replace(near, size=4 * near.size / run.parameters.eta_1**2).is_quadratic()


@claim("Lemma 3.6", equation="90", given=strongly_convex_s_runs, uses=QUADRATIC, finding=TOLERANCE_ALREADY_MET)
def successful_iterations_inside(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, given $\epsilon > 0$, ARC(S) reaches $\|g_j\| \le \epsilon$ within
    $\lceil\log_2\log_2(\zeta/\epsilon)\rceil$ successful iterations from $j_q$ on."""
    yield from gradient_neighbourhood(run).is_crossed_within(lambda ratio: ceil(log_log(ratio)))


@claim("Lemma 3.6", equation="90", form="repaired", given=strongly_convex_s_runs, regimes=INEXACT, effort=0.2)
def successful_iterations_inside_repaired(run: ConvexRun) -> Checks:
    r"""The count (90) holds if it is read as 0 for $\epsilon \ge \zeta/2$."""
    yield from gradient_neighbourhood(run).is_crossed_within(quadratic_phase)


def first_phase(near: Neighbourhood) -> Real:
    """(91)."""
    assume(near.measures[0])
    return ceil(kappa_s_sc(near.run) * mp.log(gradient_ratio(near.run, near.size)))


def entry(near: Neighbourhood) -> list[Arrival]:
    """The first index with ‖g‖ ≤ ζ, if the run gets there."""
    return [Arrival(near.size, k) for k, norm in enumerate(near.measures) if reaches(near.size, norm)][:1]


@claim("Lemma 3.6", equation="91", given=strongly_convex_s_runs, uses=LINEAR, finding=TOLERANCE_ALREADY_MET)
def successful_iterations_to_enter(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, ARC(S) reaches $\|g\| \le \zeta$ within
    $\lceil 2\kappa_s^{sc}\log(\|g_0\|\sqrt{\kappa_H}/(\zeta\sqrt\mu))\rceil$ successful iterations."""
    near = gradient_neighbourhood(run)
    yield from counts_within(run, entry(near), lambda _: first_phase(near))


@claim("Lemma 3.6", equation="91", form="repaired", given=strongly_convex_s_runs, regimes=INEXACT, effort=0.5)
def successful_iterations_to_enter_repaired(run: ConvexRun) -> Checks:
    r"""The count (91) holds if it is read as 0 where its logarithm is negative."""
    near = gradient_neighbourhood(run)
    yield from counts_within(run, entry(near), lambda zeta: linear_phase(run, gradient_ratio(run, zeta)))


@claim("Lemma 3.6", equation="total", given=strongly_convex_s_runs, uses=[*QUADRATIC, *LINEAR], finding=NEAR_START)
def successful_iterations_to_a_small_gradient(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, the sum of (90) and (91) bounds the successful iterations that ARC(S) takes to reach
    $\|g_j\| \le \epsilon$."""
    near = gradient_neighbourhood(run)
    linear = first_phase(near)
    yield from counts_within(run, near.defined_arrivals(), lambda epsilon: linear + ceil(log_log(near.size / epsilon)))


@claim("Lemma 3.6", equation="total", form="repaired", given=strongly_convex_s_runs, regimes=PHASES, effort=0.2)
def successful_iterations_to_a_small_gradient_repaired(run: ConvexRun) -> Checks:
    r"""That sum is a bound if (91) has $\zeta/2$ for $\zeta$, and each count is read as 0 where it is negative or
    undefined."""
    near = gradient_neighbourhood(run)
    linear = linear_phase(run, gradient_ratio(run, near.size / 2))
    yield from near.is_reached_and_crossed_within(lambda ratio: linear + quadratic_phase(ratio))
