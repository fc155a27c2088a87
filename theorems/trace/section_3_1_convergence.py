"""Lemma 3.9 to Theorem 3.14: global convergence, through the finite statements behind its limits."""

from itertools import accumulate, groupby

from mpmath import mp

from reference_solvers.numerics.vectors import norm
from reference_solvers.trace.algorithm import A_DELTA, CONTRACTION
from theorems.trace.constants import delta_min, growth, positive_root, s_max
from theorems.trace.instances.limits import Rejections, endless_rejections
from theorems.trace.instances.runs import TraceRun, trace_runs
from theorems.trace.regimes import EVERY_RETURN
from verify import Checks, Real, at_least, at_most, claim, exceeds, floor, regime

VACUOUS = (
    r"By Lemma 3.10 no run meets the hypothesis, so every step is rejected by decree. With $\gamma = "
    r"\min(\gamma_\lambda, 1/\gamma_C)$, the ratio after $j$ contractions is at least "
    r"$r_j = \underline\sigma\gamma^{j-1}$."
)


def least_ratios(rejections: Rejections) -> list[tuple[int, Real]]:
    p = rejections.parameters
    return [(j, p.sigma_low * growth(p) ** (j - 1)) for j in range(1, len(rejections.steps))]


@claim("Lemma 3.9", equation="radius", given=endless_rejections, uses=["Lemma 3.4"], finite_horizon=True, note=VACUOUS)
def radius_vanishes(rejections: Rejections) -> Checks:
    r"""If all iterations are contractions from some point on, then $\delta_k \to 0$: after $j$ of them,
    $r_j\delta^2 - \|H\|\delta \le \|g\|$."""
    for j, ratio in least_ratios(rejections):
        step = rejections.steps[j]
        bound = (step.H_norm + mp.sqrt(step.H_norm**2 + 4 * ratio * step.g_norm)) / (2 * ratio)
        yield at_most(step.radius, bound, constant=1, label=f"j = {j}")


@claim(
    "Lemma 3.9", equation="multiplier", given=endless_rejections, uses=["Lemma 3.4"], finite_horizon=True, note=VACUOUS
)
def multiplier_diverges(rejections: Rejections) -> Checks:
    r"""And $\lambda_k \to \infty$: after $j$ of them, $\lambda^2 + \|H\|\lambda \ge r_j\|g\|$."""
    for j, ratio in least_ratios(rejections):
        step = rejections.steps[j]
        bound = positive_root(1, step.H_norm, ratio * step.g_norm)
        yield at_least(step.multiplier, bound, constant=1, scale=step.H_norm, label=f"j = {j}")


@claim("Lemma 3.10", given=trace_runs, uses=["Lemma 3.7", "Lemma 3.8", "Lemma 3.9"], finite_horizon=True)
def steps_are_accepted_again_and_again(run: TraceRun) -> Checks:
    r"""$\mathcal A$ is infinite: at most $3 + \lfloor\log(R/\underline\sigma)/\log\min(\gamma_\lambda, 1/\gamma_C)
    \rfloor$, or else 2, steps in a row are rejected. Here $R = c/t + 2\eta$ bounds $\lambda_k/\|s_k\|$ in
    $\mathcal C$, where $c = 2g_{Lip} + H_{\max}$ and $2\eta t^2 + (c + H_{\max})t = \|g_k\|$."""
    p = run.parameters
    for accepted, group in groupby(run.iterations, lambda it: it.successful):
        if not accepted:
            rejected, c = list(group), 2 * run.g_Lip + run.H_max
            ratio = c / positive_root(2 * p.eta, c + run.H_max, rejected[0].step.g_norm) + 2 * p.eta
            bound = max(2, 3 + floor(mp.log(ratio / p.sigma_low) / mp.log(growth(p))))
            yield at_most(len(rejected), bound, constant=1, label=f"from k = {rejected[0].k}")


def most_accepted_steps(run: TraceRun, length: Real) -> Real:
    """How many accepted steps can be at least this long."""
    return run.gap / (run.parameters.eta * length**3)


SETTLED = ["Lemma 3.5", "Lemma 3.10"]


@claim("Lemma 3.11", equation="cap", given=trace_runs, uses=SETTLED, finite_horizon=True)
def cap_settles(run: TraceRun) -> Checks:
    r"""$\Delta_k$ is constant in the end: it changes at most $(f_0 - f_{\min})\gamma_E^3/(\eta\Delta_0^3)$ times."""
    p, changes = run.parameters, sum(exceeds(it.next.cap, it.cap) for it in run.iterations)
    yield at_most(changes, most_accepted_steps(run, p.cap_0 / p.gamma_E), constant=1)


@claim("Lemma 3.11", equation="count", given=trace_runs, uses=SETTLED, finite_horizon=True, regimes={A_DELTA: 50})
def few_steps_reach_the_cap(run: TraceRun) -> Checks:
    r"""$\mathcal A_\Delta$ is finite: $\eta\sum_{k \in \mathcal A_\Delta}\Delta_k^3 \le f_0 - f_{\min}$."""
    caps = [it.cap for it in run.iterations if it.kind == A_DELTA]
    yield from [regime(A_DELTA)] if caps else []
    yield at_most(run.parameters.eta * mp.fsum(cap**3 for cap in caps), run.gap, constant=1)


@claim("Lemma 3.11", equation="steps", given=trace_runs, uses=SETTLED)
def steps_are_bounded(run: TraceRun) -> Checks:
    r"""For all $k$, $\|s_k\| \le s_{\max} = \max(\Delta_0, \gamma_E((f_0 - f_{\min})/\eta)^{1/3})$."""
    if run.iterations:
        yield at_most(max(it.step.norm for it in run.iterations), s_max(run), constant=1)


def least_gradients(run: TraceRun) -> list[Real]:
    return list(accumulate((it.step.g_norm for it in run.iterations), min))


@claim(
    "Lemma 3.12",
    given=trace_runs,
    uses=["Step 30", "Lemma 3.3", "Lemma 3.6", "Lemma 3.11"],
    regimes=EVERY_RETURN,
    reading=r"Each $\sigma$ in the proof has the bar that it has in Steps 24 and 27.",
    note=r"By Lemma 3.6 it is enough to check the radius after each contraction.",
)
def radius_stays_away_from_zero(run: TraceRun) -> Checks:
    r"""While $\|g_k\| \ge g_{\min}$, $\delta_k \ge \min(\delta_0, \delta_{\min})$, where the proof gives
    $$\delta_{\min} = \min\left(\frac{\sqrt{\underline\sigma g_{\min}}}{\bar\sigma}, \gamma_C\delta_{thresh},
    \frac{g_{\min}}{H_{\max} + \underline\sigma s_{\max} + \sqrt{\underline\sigma g_{\max}}}\right).$$"""
    for it, g_min in zip(run.iterations, least_gradients(run)):
        if it.kind == CONTRACTION:
            yield from map(regime, it.regimes)
            yield at_least(it.next.step.radius, delta_min(run, g_min), constant=1, label=f"k = {it.k}")


@claim("Lemma 3.13", given=trace_runs, uses=["Lemma 3.2", "Lemma 3.10", "Lemma 3.12"], finite_horizon=True)
def gradient_gets_small(run: TraceRun) -> Checks:
    r"""$\liminf\|g_k\| = 0$: before $\|g_k\| < \epsilon$, at most $(f_0 - f_{\min})/(\eta t^3)$ steps are accepted,
    where $t = \min(\delta_0, \delta_{\min}, \epsilon/H_{\max})$ with $g_{\min} = \epsilon$."""
    accepted = [epsilon for it, epsilon in zip(run.iterations, least_gradients(run)) if it.successful]
    for count, epsilon in enumerate(accepted, 1):
        length = min(run.parameters.radius_0, delta_min(run, epsilon), epsilon / run.H_max)
        yield at_most(count, most_accepted_steps(run, length), constant=1, label=f"accepted step {count}")


@claim(
    "Theorem 3.14",
    equation="3.11",
    given=trace_runs,
    uses=["Lemma 3.2", "Lemma 3.10", "Lemma 3.13"],
    finite_horizon=True,
)
def gradient_vanishes(run: TraceRun) -> Checks:
    r"""$\|g_k\| \to 0$. Beside Lemma 3.13, this needs that the gradient varies by a finite amount while it is large:
    $$\sum_{\|g_k\| \ge \epsilon}\|g_{k+1} - g_k\| \le \frac{g_{Lip}(f_0 - f_{\min})}{\min(\epsilon/4, \eta t^2)},
    \quad t = \frac{\epsilon}{4g_{Lip} + 2H_{\max}}.$$"""
    variation = mp.zero
    for it in sorted((it for it in run.iterations if it.successful), key=lambda it: -it.step.g_norm):
        epsilon = it.step.g_norm
        variation += norm(it.next_point.g - it.point.g)
        rate = min(epsilon / 4, run.parameters.eta * (epsilon / (4 * run.g_Lip + 2 * run.H_max)) ** 2)
        yield at_most(variation, run.g_Lip * run.gap / rate, constant=1, label=f"ε = ‖g_{it.k}‖")
