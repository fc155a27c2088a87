"""Section 4: steps that minimise the model over a subspace."""

from fractions import Fraction

from reference_solvers.arc.algorithm import ArcIteration
from reference_solvers.arc.model import CubicModel, CubicStep, cauchy_point, subspace_minimiser
from reference_solvers.numerics.matrices import (
    identity,
    reflection,
    zeros,
)
from theorems.arc import premises
from theorems.arc.instances.runs import ArcRun, arc_s_runs
from theorems.arc.instances.steps import cubic_models, subspace, subspace_steps
from theorems.common.iterations import iterations
from theorems.common.quadratics import dimension, symmetric
from verify import Checks, Draw, at_least, claim, equal, exceeds, greater, regime


def case_of(step: CubicStep) -> Checks:
    yield regime("hard case" if step.hard else "easy case")
    yield regime("whole space" if step.is_global else "proper subspace")


CASES = ["easy case", "hard case", "whole space", "proper subspace"]
MINIMISER = [premises.signs, premises.model, premises.least_along_its_line]
CERTIFIED = (
    "The solver certifies its minimiser by this condition and stationarity, which suffice for a global minimum. So the "
    "evidence is that each model has a minimiser that meets it."
)


@claim("Lemma 4.1", equation="4.1", given=subspace_steps, regimes=CASES, proof=MINIMISER)
def subspace_minimiser_is_stationary(step: CubicStep) -> Checks:
    r"""A global minimiser of $m_k$ over a subspace, or over $\mathbb R^n$, has $g^Ts + s^TBs + \sigma\|s\|^3 = 0$."""
    yield from case_of(step)
    yield from premises.stationary(step)


@claim(
    "Lemma 4.1",
    equation="4.2",
    given=subspace_steps,
    regimes=CASES,
    proof=[*MINIMISER, subspace_minimiser_is_stationary],
)
def subspace_minimiser_curves_upward(step: CubicStep) -> Checks:
    r"""A global minimiser of $m_k$ over a subspace, or over $\mathbb R^n$, has $s^TBs + \sigma\|s\|^3 \ge 0$."""
    yield from case_of(step)
    yield from premises.curved_upward(step)


@claim("Lemma 4.1", equation="4.3", given=subspace_steps, regimes=CASES, note=CERTIFIED)
def shifted_matrix_is_semidefinite(step: CubicStep) -> Checks:
    r"""At a global minimiser over the span of orthonormal columns $Q$, $Q^TBQ + \sigma\|s\|I \succeq 0$."""
    yield from case_of(step)
    yield at_least(step.sigma * step.norm, -step.leftmost, scale=step.B_norm)


@claim("Remark Cauchy point", given=cubic_models, uses=["Lemma 4.1"])
def cauchy_point_is_a_subspace_minimiser(model: CubicModel) -> Checks:
    r"""The Cauchy point minimises $m_k$ over the whole line through $g_k$, and meets (4.1) and (4.2)."""
    cauchy = cauchy_point(model)
    yield equal(cauchy.decrease, subspace_minimiser(model, [model.g]).decrease, scale=cauchy.size)
    yield from premises.stationary(cauchy)
    yield from premises.curved_upward(cauchy)


def stationary_steps(draw: Draw) -> CubicStep:
    """Any s, B and σ that meet (4.2), some with equality, and any g that then meets (4.1). s need minimise nothing."""
    n = dimension(draw)
    u = reflection(draw.vector("s", n, -1, 1))[0]
    length, sigma, E = draw.scale("length"), draw.scale("sigma"), symmetric(draw, n)
    # Shift B so that its curvature along s is the least that (4.2) allows, plus a drawn excess.
    excess = draw.scale("excess") if draw.flag("strict") else 0
    shift = excess - 1 - u @ (E @ u)
    B = sigma * length * (E + shift * identity(n))
    across = draw.vector("g", n, -1, 1)
    g = sigma * length**2 * (across + (-excess - across @ u) * u)
    return CubicStep(CubicModel(g, B, sigma), length * u)


@claim(
    "Lemma 4.2",
    equation="4.4",
    given=stationary_steps,
    proof=[premises.model, premises.stationary, premises.curved_upward],
)
def model_decrease(step: CubicStep) -> Checks:
    r"""Under (4.1) and (4.2), the model falls by at least $\frac16\sigma\|s\|^3$."""
    yield at_least(step.decrease, step.sigma * step.norm**3, constant=Fraction(1, 6), scale=step.size)


@claim("Algorithm 4.1", given=arc_s_runs, each=iterations, uses=["Lemma 4.1"], regimes=["hard case", "zero gradient"])
def step_of_arc_s_exists(run: ArcRun, it: ArcIteration) -> Checks:
    r"""At every iterate there is a step that meets (4.1), (4.2), TC.s and the Cauchy condition together."""
    for condition in (premises.stationary, premises.curved_upward, premises.cauchy_condition):
        yield from condition(it.step)
    yield from premises.terminated(run, it)


def steps_at_zero_gradient(draw: Draw) -> CubicStep:
    """A global minimiser over a drawn subspace, for a model with g = 0."""
    n = dimension(draw)
    return subspace_minimiser(CubicModel(zeros(n), symmetric(draw, n), draw.scale("sigma")), subspace(draw, n))


@claim(
    "Remark zero gradient",
    equation="4.8",
    given=steps_at_zero_gradient,
    uses=["Lemma 4.1", "Lemma 4.2"],
    regimes=["moves", "stops"],
)
def only_negative_curvature_moves_a_stationary_point(step: CubicStep) -> Checks:
    r"""At $g = 0$, a minimiser over a subspace lowers the model if $\lambda_{\min}(Q^TBQ) < 0$, and is zero
    otherwise."""
    if exceeds(0, step.leftmost, scale=step.B_norm):
        yield from (regime("moves"), greater(step.decrease, 0))
    else:
        yield from (regime("stops"), equal(step.sigma * step.norm, 0, scale=step.B_norm))
