"""Lemmas 3.2–3.8: one step, and what an iteration does to the radius."""

from fractions import Fraction

from reference_solvers.trace.algorithm import ACCEPTED, CONTRACTION, EXITS, EXPANSION, TraceIteration
from reference_solvers.trace.steps import TrustRegionStep
from theorems.common.iterations import iterations
from theorems.trace import premises
from theorems.trace.instances.runs import TraceRun, trace_runs
from theorems.trace.instances.steps import trust_region_steps
from theorems.trace.regimes import CASES, EVERY_BRANCH, EVERY_RETURN, branches
from verify import (
    Checks,
    Real,
    applied_to,
    assume,
    at_least,
    at_most,
    claim,
    equal,
    greater,
    less,
    reaches,
    side_check,
    that,
)

STEP = [premises.complementarity, premises.gradient_bound]
MODEL = [*STEP, premises.stationary, premises.energy]
HALF = Fraction(1, 2)


def shortest_step(step: TrustRegionStep) -> Real:
    """min(δ, ‖g‖/‖H‖), which is δ if H = 0."""
    return step.radius if step.radius * step.H_norm <= step.g_norm else step.g_norm / step.H_norm


@claim("Lemma 3.2", equation="3.1", given=trust_region_steps, proof=STEP, regimes=CASES)
def step_is_not_short(step: TrustRegionStep) -> Checks:
    r"""If $g_k \ne 0$, then $\|s_k\| \ge \min(\delta_k, \|g_k\|/\|H_k\|) > 0$."""
    assume(step.g_norm > 0)
    yield from (at_least(step.norm, shortest_step(step), constant=1), greater(shortest_step(step), 0))


@claim("Lemma 3.3", equation="3.2", given=trust_region_steps, proof=MODEL, regimes=CASES)
def model_decrease(step: TrustRegionStep) -> Checks:
    r"""If $g_k \ne 0$, then $f_k - q_k(s_k) = \frac12 s_k^T(H_k + \lambda_kI)s_k + \frac12\lambda_k\|s_k\|^2 > 0$."""
    assume(step.g_norm > 0)
    shift = step.multiplier * step.norm**2
    yield from (equal(step.decrease, (step.sHs + shift) / 2 + shift / 2, scale=step.size), greater(step.decrease, 0))


@claim("Lemma 3.3", equation="3.3", given=trust_region_steps, proof=MODEL, regimes=CASES)
def cauchy_decrease(step: TrustRegionStep) -> Checks:
    r"""If $g_k \ne 0$, then $f_k - q_k(s_k) \ge \frac12\|g_k\|\min(\delta_k, \|g_k\|/\|H_k\|) > 0$."""
    assume(step.g_norm > 0)
    measure = step.g_norm * shortest_step(step)
    yield from (at_least(step.decrease, measure, constant=HALF), greater(measure, 0))


@claim(
    "Lemma 3.4",
    equation="radius",
    given=trace_runs,
    each=iterations,
    uses=["Step 30"],
    proof=premises.CONTRACT,
    regimes=EVERY_RETURN,
)
def contraction_shrinks_the_radius(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $k \in \mathcal C$, then $\delta_{k+1} < \delta_k$."""
    assume(it.kind == CONTRACTION)
    yield less(it.next.step.radius, it.step.radius, constant=1)


@claim(
    "Lemma 3.4", equation="multiplier", given=trace_runs, each=iterations, proof=premises.CONTRACT, regimes=EVERY_RETURN
)
def contraction_keeps_the_multiplier(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $k \in \mathcal C$, then $\lambda_{k+1} \ge \lambda_k$."""
    assume(it.kind == CONTRACTION)
    yield at_least(it.next.step.multiplier, it.step.multiplier, constant=1, scale=it.step.H_norm)


CAPPED = [*premises.BOTH_STEPS, premises.radius_within_cap, premises.classification]


@claim(
    "Lemma 3.5",
    given=trace_runs,
    each=iterations,
    uses=["Lemma 3.4"],
    proof=[*CAPPED, contraction_shrinks_the_radius],
    regimes=EVERY_BRANCH,
    note=r"The proof is of the step of the induction, from $k$ to $k + 1$. Step 2 gives its start.",
)
def radius_stays_within_the_cap(run: TraceRun, it: TraceIteration) -> Checks:
    r"""For all $k$, $\delta_k \le \Delta_k \le \Delta_{k+1}$."""
    yield from (at_most(state.step.radius, state.cap, constant=1) for state in (it, it.next))
    yield at_most(it.cap, it.next.cap, constant=1)


@claim(
    "Lemma 3.6",
    given=trace_runs,
    each=iterations,
    uses=["Lemma 3.5"],
    proof=CAPPED,
    regimes=branches(*ACCEPTED, EXPANSION),
)
def only_contractions_shrink_the_radius(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $k \in \mathcal A \cup \mathcal E$, then $\delta_{k+1} \ge \delta_k$."""
    assume(it.kind in (*ACCEPTED, EXPANSION))
    yield at_least(it.next.step.radius, it.step.radius, constant=1)


NO_SECOND_EXPANSION = [*CAPPED, premises.next_classification, premises.sigma_update, premises.monotonicity]


@claim("Lemma 3.7", given=trace_runs, each=iterations, proof=NO_SECOND_EXPANSION, regimes=branches(EXPANSION, *EXITS))
def no_expansion_after_a_rejection(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $k \in \mathcal C \cup \mathcal E$, then $k + 1 \notin \mathcal E$."""
    assume(it.kind in (CONTRACTION, EXPANSION))
    yield that(it.next.kind != EXPANSION)


def beyond_threshold(run: TraceRun, it: TraceIteration, threshold: Real) -> Checks:
    """λ_k ≥ threshold gives ‖s_k‖ = δ_k and ρ_k ≥ η. The steps with ρ_k < η measure the slack."""
    falls_enough = reaches(it.point.f - it.trial.f, run.parameters.eta * it.step.norm**3, run.size)
    if reaches(it.step.multiplier, threshold):
        yield from (equal(it.step.norm, it.step.radius), that(falls_enough, "ρ ≥ η"))
    elif not falls_enough:
        yield side_check(at_most(it.step.multiplier, threshold, constant=1))


FIRST_ORDER = [*premises.DECREASE, premises.first_order_taylor, *applied_to(premises.its_step, premises.rayleigh)]


@claim("Lemma 3.8", equation="3.6", given=trace_runs, each=iterations, uses=["Lemma 3.3"], proof=FIRST_ORDER)
def large_multiplier_is_not_contracted(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $\lambda_k \ge 2g_{Lip} + H_{\max} + 2\eta\|s_k\|$, then $\|s_k\| = \delta_k$ and $\rho_k \ge \eta$."""
    yield from beyond_threshold(run, it, 2 * run.g_Lip + run.H_max + 2 * run.parameters.eta * it.step.norm)


@claim("Lemma 3.8", equation="3.6", form="sharpened", given=trace_runs, each=iterations, proof=FIRST_ORDER)
def large_multiplier_is_not_contracted_sharpened(run: TraceRun, it: TraceIteration) -> Checks:
    r"""It is enough that $\lambda_k \ge \frac12g_{Lip} + H_{\max} + \eta\|s_k\|$."""
    yield from beyond_threshold(run, it, run.g_Lip / 2 + run.H_max + run.parameters.eta * it.step.norm)
