"""Lemmas 3.16–3.19, 3.22 and 3.23: the ratio λ/‖s‖, and what lies between accepted steps."""

from reference_solvers.trace.algorithm import (
    A_DELTA,
    A_SIGMA,
    ACCEPTED,
    CONTRACTION,
    EXPANSION,
    STEP_36,
    STEP_38,
    TraceIteration,
)
from theorems.common.iterations import iterations
from theorems.trace import premises
from theorems.trace.constants import explicit_sigma_max, growth
from theorems.trace.instances.runs import TraceRun, trace_runs
from theorems.trace.regimes import EVERY_RETURN, branches
from theorems.trace.section_3_1_steps import beyond_threshold, no_expansion_after_a_rejection
from verify import Checks, applied_to, assume, at_least, at_most, claim, definition, equal, exceeds, regime, sqrt, that

LATE_EXPANSION = "an expansion in I(k̂)"
SECOND_ORDER = [*premises.DECREASE, premises.second_order_taylor]


@claim("Lemma 3.16", equation="3.15", given=trace_runs, each=iterations, uses=["Lemma 3.3"], proof=SECOND_ORDER)
def large_ratio_is_not_contracted(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $\lambda_k \ge (H_{Lip} + 2\eta)\|s_k\|$, then $\|s_k\| = \delta_k$ and $\rho_k \ge \eta$."""
    yield from beyond_threshold(run, it, (run.H_Lip + 2 * run.parameters.eta) * it.step.norm)


@claim("Lemma 3.16", equation="3.15", form="sharpened", given=trace_runs, each=iterations, proof=SECOND_ORDER)
def large_ratio_is_not_contracted_sharpened(run: TraceRun, it: TraceIteration) -> Checks:
    r"""It is enough that $\lambda_k \ge (\frac13H_{Lip} + 2\eta)\|s_k\|$."""
    yield from beyond_threshold(run, it, (run.H_Lip / 3 + 2 * run.parameters.eta) * it.step.norm)


@claim(
    "Lemma 3.17",
    equation="lower",
    given=trace_runs,
    each=iterations,
    uses=["Step 30", "Lemma 3.4"],
    proof=[*premises.CONTRACT, premises.shifted_step_bound],
    regimes=EVERY_RETURN,
)
def ratio_is_large_after_a_contraction(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $k \in \mathcal C$, then $\lambda_{k+1}/\|s_{k+1}\| \ge \underline\sigma$."""
    assume(it.kind == CONTRACTION)
    following = it.next.step
    yield at_least(following.multiplier, run.parameters.sigma_low * following.norm, constant=1, scale=following.H_norm)


@claim(
    "Lemma 3.17",
    equation="upper",
    given=trace_runs,
    each=iterations,
    uses=["Lemma 3.4"],
    proof=premises.CONTRACT,
    regimes=EVERY_RETURN,
)
def ratio_is_bounded_after_a_contraction(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $k \in \mathcal C$, then $$\frac{\lambda_{k+1}}{\|s_{k+1}\|} \le
    \max\left(\bar\sigma, \frac{\gamma_\lambda}{\gamma_C}\frac{\lambda_k}{\|s_k\|}\right).$$"""
    assume(it.kind == CONTRACTION)
    p, following = run.parameters, it.next.step
    bound = max(p.sigma_high, p.gamma_lambda * it.step.multiplier / (p.gamma_C * it.step.norm))
    yield at_most(following.multiplier, bound * following.norm, constant=1, scale=following.H_norm)


BOUNDED_SIGMA = [
    *(*premises.BOTH_STEPS, premises.classification, premises.sigma_update, premises.bounds),
    *(large_ratio_is_not_contracted, ratio_is_bounded_after_a_contraction),
    *applied_to(premises.its_step, premises.multiplier_bound),
]


@claim(
    "Lemma 3.18",
    given=trace_runs,
    each=iterations,
    uses=["Lemma 3.11", "Lemma 3.16", "Lemma 3.17"],
    proof=BOUNDED_SIGMA,
    regimes=branches(A_DELTA, CONTRACTION),
    note=r"The paper gives no value. Its proof yields the two middle terms, and $\sigma_k$ as it stands after the last "
    r"step in $\mathcal A_\Delta$. The first and last terms bound that. The check and the proof are of each "
    r"$\sigma_{k+1} > \sigma_k$.",
)
def sigma_is_bounded(run: TraceRun, it: TraceIteration) -> Checks:
    r"""For all $k$, $$\sigma_k \le \max\left(\sigma_0, \bar\sigma, \frac{\gamma_\lambda}{\gamma_C}(H_{Lip} + 2\eta),
    \frac{g_{\max}}{\Delta_0^2} + \frac{H_{\max}}{\Delta_0}\right).$$"""
    assume(exceeds(it.next.sigma, it.sigma))
    yield at_most(it.next.sigma, explicit_sigma_max(run), constant=1, scale=it.step.H_norm / it.next.step.radius)


LONG_STEP = [*premises.THIS_STEP, premises.bounds, premises.sigma_max, premises.gradient_taylor]
CORRIGENDUM = (
    "A corrigendum on the first author's web page restates this lemma with a tighter constant. It is prior work, and "
    "was not consulted."
)


@claim(
    "Lemma 3.19",
    given=trace_runs,
    each=iterations,
    uses=["Lemma 3.18"],
    proof=[*LONG_STEP, premises.classification],
    regimes=branches(A_SIGMA),
    note=CORRIGENDUM,
)
def accepted_step_is_long(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $k \in \mathcal A_\sigma$, then $\|s_k\| \ge (H_{Lip} + \sigma_{\max})^{-1/2}\|g_{k+1}\|^{1/2}$."""
    assume(it.kind == A_SIGMA)
    yield at_least(it.step.norm, sqrt(it.trial.g_norm / (run.H_Lip + run.sigma_max)), constant=1)


@claim(
    "Lemma 3.19",
    form="sharpened",
    given=trace_runs,
    each=iterations,
    proof=[*LONG_STEP, premises.sigma_update],
    regimes=branches(*ACCEPTED),
    note=CORRIGENDUM,
)
def accepted_step_is_long_sharpened(run: TraceRun, it: TraceIteration) -> Checks:
    r"""Every accepted step, in $\mathcal A_\Delta$ too, has
    $\|s_k\| \ge (\frac12H_{Lip} + \sigma_{\max})^{-1/2}\|g_{k+1}\|^{1/2}$."""
    assume(it.kind in ACCEPTED)
    yield at_least(it.step.norm, sqrt(it.trial.g_norm / (run.H_Lip / 2 + run.sigma_max)), constant=1)


@definition("the partition into A, C and E, and the set I(k̂)")
def anchoring(run: TraceRun, it: TraceIteration) -> Checks:
    r"""An iteration outside $\mathcal C \cup \mathcal E$ is accepted, and so is its own $\hat k$."""
    if it.kind not in (CONTRACTION, EXPANSION):
        yield equal(run.anchors[it.k], it.k)


@claim(
    "Lemma 3.22",
    given=trace_runs,
    each=iterations,
    uses=["Lemma 3.7"],
    proof=[anchoring, no_expansion_after_a_rejection],
    regimes={LATE_EXPANSION: 50},
)
def an_expansion_comes_first(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $\hat k \in \mathcal A \cup \{0\}$, then $\mathcal E \cap \mathcal I(\hat k) \subseteq \{\hat k + 1\}$."""
    assume(it.next.kind in (CONTRACTION, EXPANSION))
    yield that(it.next.kind != EXPANSION or it.k == run.anchors[it.k])
    if it.next.kind == EXPANSION:
        yield regime(LATE_EXPANSION)


@claim(
    "Lemma 3.23",
    given=trace_runs,
    each=iterations,
    uses=["Lemma 3.4"],
    proof=premises.CONTRACT,
    regimes=branches(STEP_36, STEP_38),
)
def ratio_grows_in_a_contraction(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $k \in \mathcal C$ and $\lambda_k \ge \underline\sigma\|s_k\|$, then $$\frac{\lambda_{k+1}}{\|s_{k+1}\|} \ge
    \min\left(\gamma_\lambda, \frac1{\gamma_C}\right)\frac{\lambda_k}{\|s_k\|}.$$"""
    assume(it.kind == CONTRACTION and premises.has_large_ratio(run, it))
    bound, following = growth(run.parameters) * it.step.multiplier / it.step.norm, it.next.step
    yield at_least(following.multiplier, bound * following.norm, constant=1, scale=following.H_norm)
