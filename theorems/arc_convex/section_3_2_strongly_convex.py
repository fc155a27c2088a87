"""Section 3.2: ARC(S) on strongly convex objectives, measured by the gap."""

from theorems.arc_convex.algorithm import AM_4
from theorems.arc_convex.counts import PHASES, Neighbourhood, evidence_if, reached_within
from theorems.arc_convex.findings import LAST_STEP_COUNTED, LONG_REJECTED_STEP, NEAR_START, TOLERANCE_ALREADY_MET
from theorems.arc_convex.instances.runs import strongly_convex_s_runs
from theorems.arc_convex.notation import *
from theorems.arc_convex.section_3_0_second_order import INEXACT
from verify.proof import sqrt

N_f = Neighbourhood(Delta, delta, "gaps")
USES = ["Lemma 2.6", "Lemma 3.1"]
NEAR: dict[str, Any] = {"assuming": QUADRATIC, "given": strongly_convex_s_runs}
FAR: dict[str, Any] = {"assuming": BOTH_PHASES, "given": strongly_convex_s_runs}
point = VectorTerm.variable("y", tries=lambda value: [value(x[0]), value(-x[0]), value(x[N])])


@theorem(
    "Remark level set",
    equation="80",
    assuming=[MINIMUM, AF_9],
    given=strongly_convex_s_runs,
    reading=r"$D$ is read here as the radius of the level set, without AF.8's convention that $D \ge 1$.",
    effort=0.1,
)
def level_set_is_bounded() -> Checks:
    r"""Under AF.9, the level set of $x_0$ lies within $\sqrt{2\Delta_0/\mu}$ of $x_*$."""
    assume(f(point) <= f(x[0]))
    yield at_most(norm(point - x_star), sqrt(2 * Delta[0] / mu), constant=1)


@theorem("Lemma 3.4", equation="82", each=N_f.first_entry, uses=USES, effort=0.2, **NEAR)
def gap_stays_small() -> Checks:
    r"""Under AF.4, AF.6, AF.9, AM.4 and (81), let $\delta = \frac12(\eta_1R_{\min}\kappa_g^2\sqrt\mu)^2$. If ARC(S) has
    $\Delta_{j_q} \le \delta/2$, then $\Delta_k \le \delta$ for all $k \ge j_q$."""
    yield from N_f.is_never_left()


@theorem("Lemma 3.4", equation="83", each=N_f.first_entry, uses=USES, regimes=INEXACT, effort=0.5, **NEAR)
def gap_falls_quadratically() -> Checks:
    r"""Under the same hypotheses, $\Delta_{k+1} \le \Delta_k^2/\delta$ for all $k \in \mathcal S$ with $k \ge j_q$."""
    yield from N_f.is_quadratic()


@theorem("Lemma 3.4", equation="84", each=N_f.crossings, uses=USES, finding=TOLERANCE_ALREADY_MET, **NEAR)
def successful_iterations_inside() -> Checks:
    r"""Under the same hypotheses, given $\epsilon > 0$, ARC(S) reaches $\Delta_j \le \epsilon$ within
    $\lceil\log_2\log_2(\delta/\epsilon)\rceil$ successful iterations from $j_q$ on."""
    yield from N_f.is_crossed_within(ceil(log_log(delta / epsilon)))


@theorem("Lemma 3.4", equation="84", form="repaired", each=N_f.crossings, regimes=INEXACT, effort=0.2, **NEAR)
def successful_iterations_inside_repaired() -> Checks:
    r"""The count (84) holds if it is read as 0 for $\epsilon \ge \delta/2$."""
    yield from N_f.is_crossed_within(ceil(quadratic_phase(delta / epsilon)))


def digits_double(gap: Scalar) -> Checks:
    """(86), checked as log(δ/gap) ≥ 2^m log(δ/Δ_{j_q}) after m successes, so that the tightness compares exponents."""
    steps = successes[k + 1] - successes[j_q]
    N_f.is_entered()
    assume((j_q <= k) & (k < N))
    assume(gap > 0)
    yield from evidence_if(steps > 0, log(delta / gap), exp(steps * log(2)) * log(delta / Delta[j_q]), at_least)


@theorem(
    "Lemma 3.4",
    equation="86",
    uses=USES,
    reading=r"The exponent 2l is read as $2^l$. Whether (86) fails is a matter of reading. Here $l$ counts iteration "
    r"$j$ too, as the paper's formula for it does. Its words can as well mean the successful iterations that lead "
    r"from $x_{j_q}$ to $x_j$: that is the repaired form, which is proved. Either count gives (84).",
    note="A step in the proof, and no part of the lemma's statement.",
    finding=LAST_STEP_COUNTED,
    **NEAR,
)
def correct_digits_double() -> Checks:
    r"""Under the same hypotheses, $\Delta_j \le \delta^{1 - 2^l}\Delta_{j_q}^{2^l}$ for all $j \ge j_q$, where $l$
    counts the successful iterations among $j_q, \dots, j$."""
    yield from digits_double(Delta)


@theorem("Lemma 3.4", equation="86", form="repaired", regimes=INEXACT, effort=0.3, **NEAR)
def correct_digits_double_repaired() -> Checks:
    r"""(86) holds with $\Delta_{j+1}$ for $\Delta_j$."""
    yield from digits_double(Delta[k + 1])


RAYLEIGH = "Remark Rayleigh quotient"
AGREEING: dict[str, Any] = {"assuming": [ARC, AF_6, AF_8, AF_9, AM_4], "given": strongly_convex_s_runs}
AGREEING["reading"] = r"$D$ is that of AF.8, so at least 1, though (80) allows less. AF.6 stands in all section 3."
rayleigh_quotient = s @ (B @ s) / norm(s) ** 2


@theorem(RAYLEIGH, equation="bound", finding=LONG_REJECTED_STEP, **AGREEING)
def model_keeps_its_curvature() -> Checks:
    r"""Under AF.9 and AM.4, $R_k(s_k) = s_k^TB_ks_k/\|s_k\|^2$ has $\mu \le R_k(s_k) + 2CD$ for all $k \ge 0$."""
    assume(k < N)
    yield at_most(mu - rayleigh_quotient, C * D, constant=2)


@theorem(RAYLEIGH, equation="bound", form="repaired", regimes=INEXACT, effort=0.5, **AGREEING)
def model_keeps_its_curvature_repaired() -> Checks:
    r"""$\mu \le R_k(s_k) + 2CD$ holds for all $k \in \mathcal S$."""
    assume((k < N) & successful)
    yield at_most(mu - rayleigh_quotient, C * D, constant=2)


@theorem(RAYLEIGH, equation="81", regimes=INEXACT, **AGREEING)
def accurate_hessians_give_81() -> Checks:
    r"""Under AF.9 and AM.4 with $C < \mu/(2D)$, exact Hessians included, (81) holds with
    $R_{\min} = \mu - 2CD > 0$."""
    assume((k < N) & successful & (mu > 2 * C * D))
    yield at_least(rayleigh_quotient, mu - 2 * C * D)


BOTH = ["Theorem 2.7", "Lemma 3.4"]
ONE_CEILING = (
    "The paper adds two counts that are each rounded up, which may be one more than their sum rounded up. The proof "
    r"here shares the step that crosses $\delta/2$ between the two phases."
)


@theorem("Corollary 3.5", equation="88", each=N_f.small_tolerances, uses=BOTH, finding=NEAR_START, **FAR)
def successful_iterations_of_arc_s() -> Checks:
    r"""Under AF.4, AF.6, AF.9, AM.1, AM.4 and (81), for any $\epsilon > 0$, ARC(S) reaches $\Delta_j \le \epsilon$
    within $$\left\lceil\kappa_s^{sc}\log\frac{2\Delta_0}{\delta} + \log_2\log_2\frac\delta\epsilon\right\rceil$$
    successful iterations."""
    assume(EQ_81 & (Delta[0] > 0))
    yield from reached_within(Delta, ceil(kappa_s_sc * log(2 * Delta[0] / delta) + log_log(delta / epsilon)))


@theorem(
    "Corollary 3.5",
    equation="88",
    form="repaired",
    each=N_f.tolerances,
    regimes=PHASES,
    note=ONE_CEILING,
    effort=0.2,
    **FAR,
)
def successful_iterations_of_arc_s_repaired() -> Checks:
    r"""(88) holds with $\max(1, 2\Delta_0/\delta)$ for $2\Delta_0/\delta$ and $\max(2, \delta/\epsilon)$ for
    $\delta/\epsilon$, so that neither term is negative."""
    total = linear_phase(2 * Delta[0] / delta) + quadratic_phase(delta / epsilon)
    yield from N_f.is_reached_and_crossed_within(ceil(total))
