"""Section 2 and the Appendix: what Algorithm 1 and the text around it assert."""

from mpmath import mp

from reference_solvers.trace.algorithm import ACCEPTED, EXPANSION, REPAIR, STEP_28, STEP_31, STEP_36, STEP_38
from reference_solvers.trace.algorithm import TraceIteration, trial_multiplier
from theorems.common.iterations import iterations
from theorems.trace import findings
from theorems.trace.instances.runs import TraceRun, trace_runs
from theorems.trace.notation import *
from theorems.trace.regimes import EVERY_BRANCH, branches, each_step

STEP_24 = branches(STEP_28, STEP_31, REPAIR)


def returns_at(it: TraceIteration, *exits: str) -> bool:
    return it.contraction is not None and it.contraction.exit in exits


@theorem("Algorithm 1", given=trace_runs, effort=0)
def the_solver_is_trace() -> Checks:
    """The reference solver's runs obey the rules of TRACE, from which all the proofs start."""
    assume(N > 0)
    for each in RULES:
        yield that(each.formula, each.name)


@claim("Remark optimality", equation="2.1", given=trace_runs, each=iterations, regimes=EVERY_BRANCH)
def steps_are_optimal(run: TraceRun, it: TraceIteration) -> Checks:
    r"""Each subproblem has a solution with $g_k + (H_k + \lambda_k I)s_k = 0$, $H_k + \lambda_k I \succeq 0$ and
    $0 \le \lambda_k \perp \delta_k - \|s_k\| \ge 0$."""
    step = it.step
    residual = it.point.g + (step.Hs + step.multiplier * step.s)
    yield equal(norm(residual), 0, scale=step.size / step.norm)
    yield that(reaches(step.multiplier, -step.leftmost, step.H_norm), "semidefinite")
    yield that(step.multiplier >= 0 and reaches(step.radius, step.norm), "feasible")
    yield equal(step.multiplier * step.norm, step.multiplier * step.radius)


@theorem(
    "Remark cubic decrease",
    equation="2.4",
    note="This is the test of Step 5. Lemma 3.19 stands for the other half of (2.4).",
    **each_step(TRACE, branches(*ACCEPTED)),
)
def accepted_steps_fall_enough() -> Checks:
    r"""An accepted step has $f_k - f_{k+1} \ge \eta\|s_k\|^3$."""
    assume((k < N) & accepted)
    yield at_least(f(x) - f(x[k + 1]), eta * norm(s) ** 3, constant=1)


@theorem("Step 26", **each_step(TRACE, STEP_24))
def first_trial_has_a_large_ratio() -> Checks:
    r"""The solution $s$ of $\mathcal Q_k(\hat\lambda)$ in Step 26 has $\underline\sigma \le \hat\lambda/\|s\|$."""
    assume(all_of(k < N, contraction, small_ratio))
    yield at_least(lam_hat / norm(s_hat), sigma_low, constant=1)


def _step_30(run: TraceRun, it: TraceIteration) -> Checks:
    assert it.contraction
    p, multiplier = run.parameters, it.contraction.multiplier
    yield that(it.step.multiplier < multiplier < trial_multiplier(it.step, p.sigma_low), "λ_k < λ < λ̂")
    if multiplier > it.step.multiplier:
        length = norm(it.step.model.shifted(multiplier))
        scale = multiplier * it.step.H_norm / (multiplier + it.step.leftmost)  # ‖s(λ)‖ is steep in a nearly hard case
        yield at_least(multiplier, p.sigma_low * length, constant=1, scale=scale)
        yield at_most(multiplier, p.sigma_high * length, constant=1, scale=scale)


@claim(
    "Step 30",
    given=trace_runs,
    each=iterations,
    finding=findings.STEP_30,
    note=r"$\lambda/\|s(\lambda)\|$ increases, so there is such a $\lambda$ only if the multiplier of the cubic model "
    r"with weight $\bar\sigma$ exceeds $\lambda_k$. That is how the solver decides.",
)
def step_30_has_a_solution(run: TraceRun, it: TraceIteration) -> Checks:
    r"""Whenever Step 30 is reached, some $\lambda \in (\lambda_k, \hat\lambda)$ has
    $\underline\sigma \le \lambda/\|s(\lambda)\| \le \bar\sigma$, where $s(\lambda)$ solves $\mathcal Q_k(\lambda)$."""
    assume(returns_at(it, STEP_31, REPAIR))
    yield from _step_30(run, it)


@claim(
    "Step 30",
    form="repaired",
    given=trace_runs,
    each=iterations,
    regimes=branches(STEP_31, REPAIR),
    note="This says that a solution exists, which needs the intermediate value theorem. The kernel has no such axiom.",
)
def step_30_or_its_repair(run: TraceRun, it: TraceIteration) -> Checks:
    r"""Either Step 30 has a solution, or $\mathcal Q_k$ is hard and $\delta_{k+1} = \lambda_k/\bar\sigma$ gives
    $\lambda_{k+1} = \lambda_k$ and $\lambda_{k+1}/\|s_{k+1}\| = \bar\sigma$."""
    if returns_at(it, STEP_31):
        yield from _step_30(run, it)
    elif returns_at(it, REPAIR):
        following = it.next.step
        yield from (that(it.step.hard), equal(following.multiplier, it.step.multiplier, scale=it.step.H_norm))
        yield equal(following.multiplier, run.parameters.sigma_high * following.norm, scale=it.step.H_norm)


@theorem("Remark CONTRACT", equation="i", **each_step(TRACE, STEP_24))
def small_ratio_is_brought_into_range() -> Checks:
    r"""If $k \in \mathcal C$ and $\lambda_k < \underline\sigma\|s_k\|$, then
    $\underline\sigma \le \lambda_{k+1}/\|s_{k+1}\| \le \bar\sigma$."""
    assume(all_of(k < N, contraction, small_ratio))
    yield at_least(ratio[k + 1], sigma_low, constant=1)
    yield at_most(ratio[k + 1], sigma_high, constant=1)


@claim(
    "Remark CONTRACT",
    equation="ii",
    given=trace_runs,
    each=iterations,
    finding=findings.SMALL_MULTIPLIER,
    reading=r"The text names no $\zeta$. Step 24 suggests $\underline\sigma^{1/2}$, and the check asks for only a "
    r"thousandth of that. One instance cannot rule out every $\zeta$; the notebook does.",
)
def multiplier_is_large(run: TraceRun, it: TraceIteration) -> Checks:
    r"""If $k \in \mathcal C$ and $\lambda_k < \underline\sigma\|s_k\|$, then
    $\lambda_{k+1} \ge \zeta\|g_k\|^{1/2}$ for a constant $\zeta > 0$."""
    assume(returns_at(it, STEP_28, STEP_31))
    bound = mp.sqrt(run.parameters.sigma_low * it.step.g_norm) / 1000
    yield at_least(it.next.step.multiplier, bound, constant=1, scale=it.step.H_norm)


@theorem("Remark CONTRACT", equation="ii", form="repaired", **each_step(TRACE))
def multiplier_is_large_after_step_28() -> Checks:
    r"""If CONTRACT returns at Step 28, then $\lambda_{k+1} \ge (\underline\sigma\|g_k\|)^{1/2}$."""
    assume((k < N) & step_28)
    yield at_least(lam[k + 1], sqrt(sigma_low * norm(g)), constant=1)


@theorem("Remark CONTRACT", equation="iii", uses=["Lemma 3.2"], **each_step(FIRST_ORDER))
def rejected_steps_are_long() -> Checks:
    r"""If $\|g_k\| \ge g_{\min}$ and $k \in \mathcal C$, then $\|s_k\| \ge \delta_{thresh}$, the smaller of
    $g_{\min}/H_{\max}$ and the positive root of
    $\eta\delta^2 + (g_{Lip} + \frac12H_{\max})\delta = \frac12g_{\min}$."""
    assume(all_of(k < N, contraction, g_min > 0, norm(g) >= g_min))
    yield at_least(norm(s), delta_thresh, constant=1)


@theorem("Remark expansion", **each_step(TRACE, branches(EXPANSION)))
def expansion_is_strict() -> Checks:
    r"""Step 17 gives $\delta_{k+1} > \delta_k$."""
    assume((k < N) & expansion)
    yield greater(delta[k + 1], delta, constant=1)


@theorem("Remark reuse", **each_step(TRACE, branches(STEP_28, STEP_31, STEP_36, STEP_38)))
def contract_solves_the_next_subproblem() -> Checks:
    r"""After Step 28, 31 or 36, the last $\lambda$ of CONTRACT is $\lambda_{k+1}$. After Step 38 it is an upper bound
    on $\lambda_{k+1}$."""
    assume((k < N) & contraction)
    yield when(small_ratio | (norm(s_c) >= gamma_C * norm(s)), equal(lam[k + 1], lam_c))
    yield at_most(lam[k + 1], lam_c)


def _is_not_hard(it: TraceIteration) -> Checks:
    yield greater(it.next.step.multiplier, max(mp.zero, -it.step.leftmost), constant=1, scale=it.step.H_norm)


@claim("Remark no hard case", given=trace_runs, each=iterations, finding=findings.HARD_CASE)
def no_hard_case_after_a_contraction(run: TraceRun, it: TraceIteration) -> Checks:
    r"""After a contraction, $\lambda_{k+1} > \max(0, -\xi_{k,1})$, so that $\mathcal Q_{k+1}$ is not a hard case."""
    assume(returns_at(it, STEP_28, STEP_31, STEP_36, STEP_38))
    yield from _is_not_hard(it)


@claim(
    "Remark no hard case",
    form="repaired",
    given=trace_runs,
    each=iterations,
    regimes=branches(STEP_28, STEP_31, STEP_36) | {STEP_38: 50},
)
def no_new_hard_case_after_a_contraction(run: TraceRun, it: TraceIteration) -> Checks:
    r"""That holds after Steps 28, 31 and 36, and after Step 38 if $\mathcal Q_k$ was not a hard case."""
    assume(returns_at(it, STEP_28, STEP_31, STEP_36) or (returns_at(it, STEP_38) and not it.step.hard))
    yield from _is_not_hard(it)
