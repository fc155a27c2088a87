"""Section 3: what the Cauchy condition alone gives."""

from dataclasses import replace

from mpmath import mp

from reference_solvers.arc.algorithm import ArcIteration, lowest_sigma
from reference_solvers.arc.borderline_steps import barely_cauchy
from reference_solvers.arc.model import CubicModel, CubicStep
from reference_solvers.numerics.matrices import (
    diagonal,
)
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.curves import Parabola
from reference_solvers.objectives.functions import Separable
from theorems.arc import premises
from theorems.arc.constants import CEILING, alpha_C, kappa_C, kappa_C_s, kappa_HB
from theorems.arc.instances.runs import OUTCOMES, ArcRun, arc_runs, parameters
from theorems.arc.instances.steps import cauchy_steps
from theorems.common.iterations import iterations
from theorems.common.tolerances import Arrival, arrivals, just_below
from verify import (
    Checks,
    Draw,
    Real,
    applied_to,
    assume,
    at_least,
    at_most,
    ceil,
    claim,
    exceeds,
    greater,
    side_check,
    sqrt,
    that,
)


def cauchy_measure(step: CubicStep) -> Real:
    return step.g_norm * min(step.g_norm / (1 + step.B_norm), sqrt(step.g_norm / step.sigma) / 2)


@claim("Lemma 3.1", equation="3.3", given=cauchy_steps, proof=premises.CAUCHY_STEP)
def cauchy_decrease(step: CubicStep) -> Checks:
    r"""A step that does as well as the Cauchy point has
    $$f(x_k) - m_k(s_k) \ge \frac{\|g_k\|}{6\sqrt2}
    \min\left(\frac{\|g_k\|}{1 + \|B_k\|}, \frac12\sqrt{\frac{\|g_k\|}{\sigma_k}}\right).$$"""
    yield at_least(step.decrease, cauchy_measure(step), constant=1 / (6 * sqrt(2)), scale=step.size)


@claim("Lemma 3.1", equation="3.3", form="sharpened", given=cauchy_steps, proof=premises.CAUCHY_STEP)
def cauchy_decrease_sharpened(step: CubicStep) -> Checks:
    r"""The constant $1/(6\sqrt2)$ of (3.3) can be $(8\sqrt2 - 10)/3$."""
    yield at_least(step.decrease, cauchy_measure(step), constant=(8 * sqrt(2) - 10) / 3, scale=step.size)


@claim(
    "Remark model falls",
    equation="2.7",
    given=cauchy_steps,
    uses=["Lemma 3.1"],
    proof=[premises.signs, cauchy_decrease],
)
def model_falls_unless_stationary(step: CubicStep) -> Checks:
    r"""If $g_k \ne 0$, a step that does as well as the Cauchy point has $m_k(s_k) < f(x_k)$."""
    assume(step.g_norm > 0)
    yield greater(step.decrease, 0)


STEP_LENGTH = [*premises.CAUCHY_STEP, premises.model, premises.cauchy_schwarz]


@claim("Lemma 3.1", equation="3.4", given=cauchy_steps, proof=STEP_LENGTH, effort=3)
def step_is_short(step: CubicStep) -> Checks:
    r"""If $\|B_k\| \le \kappa_B$, a step that does as well as the Cauchy point has
    $\|s_k\| \le \frac{3}{\sigma_k}\max(\kappa_B, \sqrt{\sigma_k\|g_k\|})$."""
    yield at_most(step.norm, max(step.B_norm, sqrt(step.sigma * step.g_norm)) / step.sigma, constant=3)


def heavy_iterations(draw: Draw) -> ArcRun:
    """One iteration of ARC, with σ placed just above the threshold (3.5), far above it, or below."""
    run = replace(arc_runs(draw), length=1)
    assume(run.iterations and run.points[0].g_norm)
    factor = 1 + draw.scale("excess", "1e-8", 100) if draw.flag("above") else draw.scale("shortfall", "1e-8", 1)
    sigma = (factor * kappa_HB(run)) ** 2 / run.points[0].g_norm
    return replace(run, parameters=replace(run.parameters, sigma_0=sigma, sigma_min=0))


def borderline_iteration(draw: Draw) -> ArcRun:
    """A step that barely meets (2.2), on the flattest round bowl that keeps it from being very successful.

    Only the plane of g and s matters, and the scales only through κ_H ≥ 1. So ‖g‖ = σ, and both are large.
    """
    size = mp.ldexp(1, 30)
    B = diagonal(size * Vector([draw.real("leftmost", -2, 0), draw.real("rightmost", 0, 2)]))
    angle, turn = mp.pi * draw.real("angle", 0, "1/2"), mp.pi * draw.real("turn", -1, 1)
    model = CubicModel(size * Vector([mp.cos(angle), mp.sin(angle)]), B, size)
    step, eta = barely_cauchy(model, Vector([mp.cos(turn), mp.sin(turn)])), draw.real("eta", "1e-4", "0.9999")
    curvature = max(mp.one, -2 * (step.gs + eta * step.decrease) / just_below(step.norm**2))
    bowl, x0 = Separable((Parabola(curvature),) * 2), model.g / curvature
    chosen = replace(parameters(draw, size), eta_1=eta, eta_2=eta)
    return ArcRun(bowl, x0, chosen, lambda model: step, lambda k, point: B, lowest_sigma, 1)


def heavy_or_borderline_iterations(draw: Draw) -> ArcRun:
    """One iteration of ARC, with σ placed around the threshold (3.5), or on the function that is worst for its step."""
    return borderline_iteration(draw.under("borderline")) if draw.flag("borderline") else heavy_iterations(draw)


HEAVY_WEIGHT = [
    *applied_to(premises.its_step, premises.signs, step_is_short),
    *(premises.parameter_ranges, premises.first_order_bounds, premises.first_order_taylor, premises.classification),
]


def very_successful_beyond(constant: Real, run: ArcRun, it: ArcIteration) -> Checks:
    weight, unit = sqrt(it.step.sigma * it.step.g_norm), kappa_HB(run) / (108 * sqrt(2))
    if exceeds(weight, constant * unit):
        yield that(it.very_successful)
    elif not it.very_successful:
        yield side_check(at_most(weight, unit, constant=constant))


@claim(
    "Lemma 3.2",
    equation="3.5",
    given=heavy_or_borderline_iterations,
    each=iterations,
    uses=["Lemma 3.1"],
    proof=[*applied_to(premises.its_step, cauchy_decrease), *HEAVY_WEIGHT],
)
def heavy_weight_is_very_successful(run: ArcRun, it: ArcIteration) -> Checks:
    r"""Under AF.4 and AM.1, iteration $k$ is very successful if
    $$\sqrt{\sigma_k\|g_k\|} > \kappa_{HB} = \frac{108\sqrt2}{1 - \eta_2}(\kappa_H + \kappa_B).$$"""
    yield from very_successful_beyond(108 * sqrt(2), run, it)


@claim(
    "Lemma 3.2",
    equation="3.5",
    form="sharpened",
    given=heavy_or_borderline_iterations,
    each=iterations,
    proof=[*applied_to(premises.its_step, cauchy_decrease_sharpened), *HEAVY_WEIGHT],
)
def heavy_weight_is_very_successful_sharpened(run: ArcRun, it: ArcIteration) -> Checks:
    r"""In (3.5), $108\sqrt2$ can be 25."""
    yield from very_successful_beyond(25, run, it)


@claim(
    "Lemma 3.2",
    equation="3.6",
    given=heavy_or_borderline_iterations,
    each=iterations,
    proof=[heavy_weight_is_very_successful, premises.sigma_update],
)
def heavy_weight_does_not_grow(run: ArcRun, it: ArcIteration) -> Checks:
    r"""Under AF.4 and AM.1, if $\sqrt{\sigma_k\|g_k\|} > \kappa_{HB}$, then $\sigma_{k+1} \le \sigma_k$."""
    assume(exceeds(sqrt(it.step.sigma * it.step.g_norm), kappa_HB(run)))
    yield at_most(it.next_sigma, it.step.sigma)


@claim("Lemma 3.3", equation="3.13", given=arc_runs, uses=["Lemma 3.2"], regimes=OUTCOMES)
def weight_is_bounded(run: ArcRun) -> Checks:
    r"""Under AF.4 and AM.1, if $\|g_k\| > \epsilon$ for all $k \le j$, then
    $\sigma_k \le \max(\sigma_0, \gamma_2\kappa_{HB}^2/\epsilon)$ for all $k \le j$."""
    p, lowest, ceiling = run.parameters, run.points[0].g_norm, run.parameters.gamma_2 * kappa_HB(run) ** 2
    for it, sigma in zip(run.iterations, run.largest_sigmas):
        lowest = min(lowest, it.point.g_norm)
        if lowest > 0 and sigma > p.sigma_0:
            yield at_most(sigma, ceiling / just_below(lowest), constant=1, label=f"j = {it.k}")


def small_gradients(run: ArcRun) -> list[Arrival]:
    """ε ≤ 1 with ‖g_0‖ > ε. The index is j₁ + 1."""
    return list(arrivals([point.g_norm for point in run.points], most=1))


COUNTING = ["Theorem 2.2", "Lemma 3.1", "Lemma 3.3"]
OUT_OF_REACH = (
    "This bound is at least 5184 on every problem, and no run that is drawn is so long. So the count cannot break it. "
    "The evidence is (3.20), with Theorems 2.1 and 2.2."
)


@claim("Corollary 3.4", equation="3.20", given=arc_runs, each=small_gradients, uses=COUNTING[1:], effort=0.5)
def each_step_gains_epsilon_squared(run: ArcRun, arrival: Arrival) -> Checks:
    r"""Under AF.4 and AM.1, for $\epsilon \in (0, 1]$, $f(x_k) - m_k(s_k) \ge \alpha_C\epsilon^2$ until $\|g\|$ first
    falls to $\epsilon$, with $\alpha_C$ from (3.16)."""
    step = min((it.step for it in run.iterations[: arrival.index]), key=lambda step: step.decrease)
    yield at_least(step.decrease, alpha_C(run) * arrival.epsilon**2, constant=1, scale=step.size)


@claim(
    "Corollary 3.4",
    equation="3.15",
    given=arc_runs,
    each=small_gradients,
    uses=COUNTING,
    reading=CEILING,
    note=OUT_OF_REACH,
)
def successful_iterations_of_arc(run: ArcRun, arrival: Arrival) -> Checks:
    r"""Under AF.4 and AM.1, for $\epsilon \in (0, 1]$ and $\|g_0\| > \epsilon$, ARC reaches $\|g\| \le \epsilon$ within
    $\lceil\kappa_C^s\epsilon^{-2}\rceil$ successful iterations, with $\kappa_C^s$ from (3.16)."""
    yield at_most(run.successes[arrival.index - 1], ceil(kappa_C_s(run) / arrival.epsilon**2), constant=1)


@claim(
    "Corollary 3.4",
    equation="3.17",
    given=arc_runs,
    each=small_gradients,
    uses=[*COUNTING, "Theorem 2.1"],
    regimes=OUTCOMES,
    note=OUT_OF_REACH,
)
def all_iterations_of_arc(run: ArcRun, arrival: Arrival) -> Checks:
    r"""With (2.10) as well, it takes at most $\lceil\kappa_C\epsilon^{-2}\rceil$ iterations in all, with $\kappa_C$
    from (3.18). Their number is $j_1 + 1$, so this bounds $j_1$ too."""
    yield at_most(arrival.index, ceil(kappa_C(run) / arrival.epsilon**2), constant=1)
