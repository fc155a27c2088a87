"""What the proofs about TRACE take for granted. Each is checked on every instance."""

from typing import Any

from reference_solvers.trace.algorithm import (
    A_DELTA,
    A_SIGMA,
    ACCEPTED,
    CONTRACTION,
    EXPANSION,
    REPAIR,
    STEP_28,
    STEP_31,
    STEP_36,
    STEP_38,
    TraceIteration,
    TraceState,
)
from reference_solvers.trace.steps import TrustRegionStep
from theorems.trace.instances.runs import TraceRun
from verify import (
    Checks,
    applied_to,
    assume,
    at_least,
    at_most,
    definition,
    equal,
    exceeds,
    fact,
    greater,
    hypothesis,
    less,
    reaches,
    sqrt,
    that,
    tied,
)


@definition("(2.1c)")
def complementarity(step: TrustRegionStep) -> Checks:
    r"""$\lambda \ge 0$ and $0 \le \|s\| \le \delta$, with $\|s\| = \delta > 0$ if $\lambda > 0$."""
    yield from (at_least(step.multiplier, 0), at_least(step.norm, 0), greater(step.radius, 0))
    yield equal(step.norm, step.radius) if step.multiplier > 0 else at_most(step.norm, step.radius)


@fact("(2.1a) and the triangle inequality")
def gradient_bound(step: TrustRegionStep) -> Checks:
    r"""$\|g\| \le (\|H\| + \lambda)\|s\|$, with $\|H\| \ge 0$."""
    yield from (at_least(step.H_norm, 0), at_most(step.g_norm, (step.H_norm + step.multiplier) * step.norm))


@fact("(2.1a) and the triangle inequality, for the multiplier")
def multiplier_bound(step: TrustRegionStep) -> Checks:
    r"""$\lambda\|s\| \le \|g\| + \|H\|\|s\|$."""
    yield at_most(step.multiplier * step.norm, step.g_norm + step.H_norm * step.norm)


@definition("the model, and (2.1a) times s")
def stationary(step: TrustRegionStep) -> Checks:
    r"""$q(s) - f = g^Ts + \frac12 s^THs$ and $g^Ts + s^THs + \lambda\|s\|^2 = 0$."""
    yield equal(-step.decrease, step.gs + step.sHs / 2, scale=step.size)
    yield equal(step.gs + step.sHs + step.multiplier * step.norm**2, 0, scale=step.size)


@definition("(2.1b)")
def semidefinite(step: TrustRegionStep) -> Checks:
    r"""$s^T(H + \lambda I)s \ge 0$."""
    yield at_least(step.multiplier * step.norm**2, -step.sHs, scale=step.size)


@fact("‖Ms‖² ≤ ‖M‖ sᵀMs for a semidefinite M")
def energy(step: TrustRegionStep) -> Checks:
    r"""With $M = H + \lambda I$ and $Ms = -g$: $\|g\|^2 \le (\|H\| + \lambda)s^T(H + \lambda I)s$."""
    largest = step.H_norm + step.multiplier
    yield at_most(step.g_norm**2, largest * (step.sHs + step.multiplier * step.norm**2), scale=largest * step.size)


@fact("Rayleigh quotient")
def rayleigh(step: TrustRegionStep) -> Checks:
    r"""$s^THs \ge -\|H\|\|s\|^2$."""
    yield at_least(step.sHs, -step.H_norm * step.norm**2)


def its_step(run: TraceRun, it: TraceIteration) -> TrustRegionStep:
    return it.step


def its_next_step(run: TraceRun, it: TraceIteration) -> TrustRegionStep:
    return it.next.step


@hypothesis("the parameters of Algorithm 1")
def parameter_ranges(run: TraceRun) -> Checks:
    r"""$0 < \eta$, $0 < \gamma_C < 1 < \min(\gamma_E, \gamma_\lambda)$ and $0 < \underline\sigma \le \bar\sigma$."""
    p = run.parameters
    yield from (less(0, p.eta), less(0, p.gamma_C), less(p.gamma_C, 1), less(1, p.gamma_E), less(1, p.gamma_lambda))
    yield from (less(0, p.sigma_low), at_most(p.sigma_low, p.sigma_high))


@hypothesis("Assumption 3.1 and Step 2")
def positivity(run: TraceRun, it: TraceIteration) -> Checks:
    r"""$g_k \ne 0$, and so $s_k \ne 0$. $\sigma_k$ and $\Delta_k$ never fall, so $\sigma_k > 0$ and
    $\Delta_k \ge \Delta_0 > 0$."""
    yield from (greater(it.step.g_norm, 0), greater(it.step.norm, 0), greater(it.sigma, 0))
    yield from (at_least(it.cap, run.parameters.cap_0), greater(run.parameters.cap_0, 0))


@hypothesis("Step 2, and then induction on k by Lemma 3.5")
def radius_within_cap(run: TraceRun, it: TraceIteration) -> Checks:
    r"""$\delta_k \le \Delta_k$ when iteration $k$ begins."""
    yield at_most(it.step.radius, it.cap)


@definition("Steps 5, 10 and 14")
def classification(run: TraceRun, it: TraceIteration) -> Checks:
    r"""$\rho_k < \eta$ in $\mathcal C$, and only there. $\|s_k\| = \Delta_k$ in $\mathcal A_\Delta$,
    $\lambda_k \le \sigma_k\|s_k\|$ in $\mathcal A_\sigma$, and neither holds in $\mathcal E$."""
    achieved, wanted = it.point.f - it.trial.f, run.parameters.eta * it.step.norm**3
    yield (less if it.kind == CONTRACTION else at_least)(achieved, wanted, scale=run.size)
    yield from _kinds(it)


@definition("Steps 5, 10 and 14 of the next iteration")
def next_classification(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $k + 1 \in \mathcal E$, then $\lambda_{k+1} > \sigma_{k+1}\|s_{k+1}\|$ and $\|s_{k+1}\| \ne \Delta_{k+1}$."""
    if it.next.kind == EXPANSION:
        yield from _kinds(it.next)


def _kinds(state: TraceState) -> Checks:
    step = state.step
    if state.kind == A_SIGMA:
        yield at_most(step.multiplier, state.sigma * step.norm, scale=step.H_norm)
    elif state.kind == A_DELTA:
        yield equal(step.norm, state.cap)
    elif state.kind == EXPANSION:
        yield from (greater(step.multiplier, state.sigma * step.norm), that(not tied(step.norm, state.cap)))
    else:
        yield that(state.kind == CONTRACTION)


@definition("Steps 7, 8, 12, 13, 16 and 17")
def radius_update(run: TraceRun, it: TraceIteration) -> Checks:
    r"""How $\delta_{k+1}$ and $\Delta_{k+1}$ are set."""
    reach, contraction = run.parameters.gamma_E * it.step.norm, contraction_of(it)
    if it.kind in ACCEPTED:
        yield equal(it.next.cap, max(it.cap, reach))
        yield equal(it.next.step.radius, min(it.next.cap, max(it.step.radius, reach)))
        return
    yield equal(it.next.cap, it.cap)
    radius = contraction.radius if it.kind == CONTRACTION else min(it.cap, it.step.multiplier / it.sigma)
    yield equal(it.next.step.radius, radius)


@definition("Steps 9, 18 and 21")
def sigma_update(run: TraceRun, it: TraceIteration) -> Checks:
    r"""$\sigma_{k+1}$ is $\sigma_k$ after an expansion. Otherwise it is the larger of that and $\lambda/\|s\|$, for
    the accepted step or for the one after the contraction."""
    if it.kind == EXPANSION:
        yield equal(it.next.sigma, it.sigma)
    else:
        step = it.next.step if it.kind == CONTRACTION else it.step
        yield greater(step.norm, 0)
        yield equal(it.next.sigma * step.norm, max(it.sigma * step.norm, step.multiplier), scale=step.H_norm)


@definition("Steps 23–38")
def contract(run: TraceRun, it: TraceIteration) -> Checks:
    r"""The tests that lead to each return of CONTRACT, its last $\lambda$ and $s$, and the radius returned. The repair
    is Step 31 with $\lambda = \lambda_k$ and a solution $s$ of (2.2) of length $\lambda_k/\bar\sigma$."""
    assume(it.kind == CONTRACTION)
    p, step, last = run.parameters, it.step, contraction_of(it)
    if has_large_ratio(run, it):
        yield equal(last.multiplier, p.gamma_lambda * step.multiplier)
        yield that(last.exit == (STEP_36 if reaches(last.norm, p.gamma_C * step.norm) else STEP_38))
        yield equal(last.radius, max(last.norm, p.gamma_C * step.norm))
        return
    yield from (equal(last.radius, last.norm), at_most(last.multiplier, p.sigma_high * last.norm))
    if last.exit == STEP_28:
        yield equal(last.multiplier, step.multiplier + sqrt(p.sigma_low * step.g_norm))
    else:
        yield that(last.exit in (STEP_31, REPAIR))
        yield from (at_least(last.multiplier, step.multiplier), at_least(last.multiplier, p.sigma_low * last.norm))


@fact("‖s(λ)‖ ≤ ‖g‖/(λ − λ_k), since H + λ_k I is semidefinite")
def shifted_step_bound(run: TraceRun, it: TraceIteration) -> Checks:
    r"""$(\lambda - \lambda_k)\|s\| \le \|g_k\|$ for the last $\lambda$ and $s$ of CONTRACT."""
    assume(it.kind == CONTRACTION)
    last = contraction_of(it)
    yield at_most((last.multiplier - it.step.multiplier) * last.norm, it.step.g_norm, scale=last.multiplier * last.norm)


@fact("‖s(λ)‖ falls as λ grows")
def monotonicity(run: TraceRun, it: TraceIteration) -> Checks:
    r"""Of two solutions of (2.1a) and (2.1b) with the same $g \ne 0$, the one with the larger $\lambda$ is
    shorter."""
    assume(it.kind in (CONTRACTION, EXPANSION))
    pairs: list[tuple[Any, Any]] = [(it.step, it.next.step)]
    if it.kind == CONTRACTION:
        pairs += [(it.step, it.contraction), (it.next.step, it.contraction)]
    for one, other in pairs:
        if exceeds(one.multiplier, other.multiplier, it.step.H_norm):
            yield less(one.norm, other.norm)
        elif exceeds(other.multiplier, one.multiplier, it.step.H_norm):
            yield less(other.norm, one.norm)


@hypothesis("Assumptions 3.1 and 3.15")
def bounds(run: TraceRun, it: TraceIteration) -> Checks:
    r"""$\|g_k\| \le g_{\max}$ and $\|H_k\| \le H_{\max}$, and the Lipschitz constants are positive."""
    yield from (at_most(it.step.g_norm, run.g_max), at_most(it.step.H_norm, run.H_max), greater(run.H_max, 0))
    yield from (greater(run.g_Lip, 0), greater(run.H_Lip, 0))


@definition("σ_max of Lemma 3.18")
def sigma_max(run: TraceRun, it: TraceIteration) -> Checks:
    r"""$\sigma_k \le \sigma_{\max}$ and $\sigma_{k+1} \le \sigma_{\max}$."""
    yield from (at_most(it.sigma, run.sigma_max), at_most(it.next.sigma, run.sigma_max))


@fact("Taylor's bound for a Lipschitz gradient")
def first_order_taylor(run: TraceRun, it: TraceIteration) -> Checks:
    r"""$f(x+s) \le f(x) + g^Ts + \frac12 g_{Lip}\|s\|^2$."""
    yield at_most(it.trial.f - it.point.f, it.step.gs + run.g_Lip * it.step.norm**2 / 2, scale=run.size)


@fact("Taylor's bound for a Lipschitz Hessian")
def second_order_taylor(run: TraceRun, it: TraceIteration) -> Checks:
    r"""$f(x+s) \le q(s) + \frac16 H_{Lip}\|s\|^3$."""
    yield at_most(it.trial.f - it.point.f, run.H_Lip * it.step.norm**3 / 6 - it.step.decrease, scale=run.size)


@fact("Taylor's bound for the gradient, and (2.1a)")
def gradient_taylor(run: TraceRun, it: TraceIteration) -> Checks:
    r"""$0 \le \|g(x+s)\| \le \lambda\|s\| + \frac12 H_{Lip}\|s\|^2$ for an accepted step."""
    assume(it.kind in ACCEPTED)
    bound = (it.step.multiplier + run.H_Lip * it.step.norm / 2) * it.step.norm
    yield from (at_least(it.trial.g_norm, 0), at_most(it.trial.g_norm, bound, scale=run.g_max))


def has_large_ratio(run: TraceRun, it: TraceIteration) -> bool:
    """λ_k ≥ σ_low ‖s_k‖: the test of Step 23 fails."""
    step = it.step
    return step.multiplier > 0 and reaches(step.multiplier, run.parameters.sigma_low * step.norm, step.H_norm)


def contraction_of(it: TraceIteration) -> Any:
    """The call of CONTRACT, which the caller reads only if k ∈ C."""
    return it.contraction


THIS_STEP = [parameter_ranges, positivity, *applied_to(its_step, complementarity)]
BOTH_STEPS = [*THIS_STEP, *applied_to(its_next_step, complementarity), radius_update]
CONTRACT = [*BOTH_STEPS, contract, monotonicity]
DECREASE = [*THIS_STEP, bounds, *applied_to(its_step, stationary, semidefinite)]
