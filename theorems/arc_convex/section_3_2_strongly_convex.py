"""Section 3.2: ARC(S) on strongly convex objectives, measured by the gap."""

from mpmath import mp

from reference_solvers.arc.algorithm import ArcIteration
from theorems.arc_convex.constants import kappa_s_sc, log_log, quadratic_phase
from theorems.arc_convex.counts import counts_within
from theorems.arc_convex.findings import LONG_REJECTED_STEP, NEAR_START, ONE_STEP_EARLY, TOLERANCE_ALREADY_MET
from theorems.arc_convex.instances.runs import ConvexRun, strongly_convex_s_runs
from theorems.arc_convex.neighbourhoods import PHASES, Neighbourhood, gap_neighbourhood
from theorems.common.iterations import iterations
from verify import Checks, Real, assume, at_least, at_most, ceil, claim, exceeds, sqrt

QUADRATIC = ["Lemma 2.6", "Lemma 3.1"]
INEXACT = ["inexact Hessian"]


@claim(
    "Remark level set",
    equation="80",
    given=strongly_convex_s_runs,
    reading=r"$D$ is read here as the radius of the level set, without AF.8's convention that $D \ge 1$.",
    effort=0.1,
)
def level_set_is_bounded(run: ConvexRun) -> Checks:
    r"""Under AF.9, the level set of $x_0$ lies within $\sqrt{2\Delta_0/\mu}$ of $x_*$."""
    yield at_most(run.radius, sqrt(2 * run.gap / run.mu), constant=1)


@claim("Lemma 3.4", equation="82", given=strongly_convex_s_runs, uses=QUADRATIC, effort=0.2)
def gap_stays_small(run: ConvexRun) -> Checks:
    r"""Under AF.4, AF.6, AF.9, AM.4 and (81), let $\delta = \frac12(\eta_1R_{\min}\kappa_g^2\sqrt\mu)^2$. If ARC(S) has
    $\Delta_{j_q} \le \delta/2$, then $\Delta_k \le \delta$ for all $k \ge j_q$."""
    yield from gap_neighbourhood(run).is_never_left()


@claim("Lemma 3.4", equation="83", given=strongly_convex_s_runs, uses=QUADRATIC, regimes=INEXACT, effort=0.5)
def gap_falls_quadratically(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, $\Delta_{k+1} \le \Delta_k^2/\delta$ for all $k \in \mathcal S$ with $k \ge j_q$."""
    yield from gap_neighbourhood(run).is_quadratic()


@claim("Lemma 3.4", equation="84", given=strongly_convex_s_runs, uses=QUADRATIC, finding=TOLERANCE_ALREADY_MET)
def successful_iterations_inside(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, given $\epsilon > 0$, ARC(S) reaches $\Delta_j \le \epsilon$ within
    $\lceil\log_2\log_2(\delta/\epsilon)\rceil$ successful iterations from $j_q$ on."""
    yield from gap_neighbourhood(run).is_crossed_within(lambda ratio: ceil(log_log(ratio)))


@claim("Lemma 3.4", equation="84", form="repaired", given=strongly_convex_s_runs, regimes=INEXACT, effort=0.2)
def successful_iterations_inside_repaired(run: ConvexRun) -> Checks:
    r"""The count (84) holds if it is read as 0 for $\epsilon \ge \delta/2$."""
    yield from gap_neighbourhood(run).is_crossed_within(quadratic_phase)


def digits_double(near: Neighbourhood, ahead: int) -> Checks:
    """(86) for Δ_{j + ahead}, between the logarithms of δ/Δ, whose ratio the statement is about."""
    run, gaps = near.run, near.measures
    for first in near.entries:
        for j in range(first, len(run.iterations)):
            steps = run.successes[j] - run.successes_before(first)
            if steps and gaps[j + ahead]:
                digits, at_first = (mp.log(near.size / gaps[k]) for k in (j + ahead, first))
                yield at_least(digits, 2**steps * at_first, constant=1, label=f"j_q = {first}, j = {j}")


@claim(
    "Lemma 3.4",
    equation="86",
    given=strongly_convex_s_runs,
    uses=QUADRATIC,
    reading=r"The exponent 2l is read as $2^l$.",
    note="A step in the proof, and no part of the lemma's statement.",
    finding=ONE_STEP_EARLY,
)
def correct_digits_double(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, $\Delta_j \le \delta^{1 - 2^l}\Delta_{j_q}^{2^l}$ for all $j \ge j_q$, where $l$
    counts the successful iterations among $j_q, \dots, j$."""
    yield from digits_double(gap_neighbourhood(run), ahead=0)


@claim("Lemma 3.4", equation="86", form="repaired", given=strongly_convex_s_runs, regimes=INEXACT, effort=0.3)
def correct_digits_double_repaired(run: ConvexRun) -> Checks:
    r"""(86) holds with $\Delta_{j+1}$ for $\Delta_j$."""
    yield from digits_double(gap_neighbourhood(run), ahead=1)


def rayleigh_quotient(it: ArcIteration) -> Real:
    return it.step.sBs / it.step.norm**2


@claim(
    "Remark Rayleigh quotient",
    equation="bound",
    given=strongly_convex_s_runs,
    each=iterations,
    finding=LONG_REJECTED_STEP,
)
def model_keeps_its_curvature(run: ConvexRun, it: ArcIteration) -> Checks:
    r"""Under AF.9 and AM.4, $R_k(s_k) = s_k^TB_ks_k/\|s_k\|^2$ has $\mu \le R_k(s_k) + 2CD$ for all $k \ge 0$."""
    yield at_most(run.mu - rayleigh_quotient(it), run.C * run.D, constant=2, scale=run.kappa_H + run.kappa_B)


@claim(
    "Remark Rayleigh quotient",
    equation="bound",
    form="repaired",
    given=strongly_convex_s_runs,
    each=iterations,
    regimes=INEXACT,
    effort=0.5,
)
def model_keeps_its_curvature_repaired(run: ConvexRun, it: ArcIteration) -> Checks:
    r"""$\mu \le R_k(s_k) + 2CD$ holds for all $k \in \mathcal S$."""
    assume(it.successful)
    yield from model_keeps_its_curvature(run, it)


@claim("Remark Rayleigh quotient", equation="81", given=strongly_convex_s_runs, each=iterations, regimes=INEXACT)
def accurate_hessians_give_81(run: ConvexRun, it: ArcIteration) -> Checks:
    r"""Under AF.9 and AM.4 with $C < \mu/(2D)$, exact Hessians included, (81) holds with
    $R_{\min} = \mu - 2CD > 0$."""
    assume(it.successful and exceeds(run.mu, 2 * run.C * run.D))
    yield at_least(rayleigh_quotient(it), run.mu - 2 * run.C * run.D, scale=run.kappa_H + run.kappa_B)


@claim(
    "Corollary 3.5", equation="88", given=strongly_convex_s_runs, uses=["Theorem 2.7", "Lemma 3.4"], finding=NEAR_START
)
def successful_iterations_of_arc_s(run: ConvexRun) -> Checks:
    r"""Under AF.4, AF.6, AF.9, AM.1, AM.4 and (81), for any $\epsilon > 0$, ARC(S) reaches $\Delta_j \le \epsilon$
    within $$\left\lceil\kappa_s^{sc}\log\frac{2\Delta_0}{\delta} + \log_2\log_2\frac\delta\epsilon\right\rceil$$
    successful iterations."""
    near = gap_neighbourhood(run)
    assume(run.gap)
    linear = kappa_s_sc(run) * mp.log(2 * run.gap / near.size)
    yield from counts_within(run, near.defined_arrivals(), lambda epsilon: ceil(linear + log_log(near.size / epsilon)))


@claim("Corollary 3.5", equation="88", form="repaired", given=strongly_convex_s_runs, regimes=PHASES, effort=0.2)
def successful_iterations_of_arc_s_repaired(run: ConvexRun) -> Checks:
    r"""(88) holds with $\max(1, 2\Delta_0/\delta)$ for $2\Delta_0/\delta$ and $\max(2, \delta/\epsilon)$ for
    $\delta/\epsilon$, so that neither term is negative."""
    near = gap_neighbourhood(run)
    linear = kappa_s_sc(run) * mp.log(max(1, 2 * run.gap / near.size))
    yield from near.is_reached_and_crossed_within(lambda ratio: ceil(linear + log_log(max(2, ratio))))
