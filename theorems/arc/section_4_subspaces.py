"""Section 4: steps that minimise the model over a subspace."""

from reference_solvers.arc.model import CubicModel, CubicStep, cauchy_point, subspace_minimiser
from reference_solvers.numerics.matrices import identity, reflection, zeros
from theorems.arc.instances.runs import arc_s_runs
from theorems.arc.instances.steps import OneStep, cubic_models, subspace, subspace_steps
from theorems.arc.notation import *
from theorems.common.quadratics import dimension, symmetric

is_hard = Formula.symbol("hard", k, read=lambda run, k: run.iterations[k].step.hard)
is_global = Formula.symbol("global", k, read=lambda run, k: run.iterations[k].step.is_global)
CASES = {"easy case": ~is_hard, "hard case": is_hard, "whole space": is_global, "proper subspace": ~is_global}
ANY_MINIMISER: dict[str, Any] = {
    "given": subspace_steps,
    "seen_as": OneStep,
    "assuming": [MINIMISES],
    "regimes": list(CASES),
}


def in_any_case() -> Checks:
    assume((k < N) & (sigma > 0))
    yield from (when(condition, regime(name)) for name, condition in CASES.items())


@theorem("Lemma 4.1", equation="4.1", **ANY_MINIMISER)
def subspace_minimiser_is_stationary() -> Checks:
    r"""A global minimiser of $m_k$ over a subspace, or over $\mathbb R^n$, has $g^Ts + s^TBs + \sigma\|s\|^3 = 0$."""
    yield from in_any_case()
    yield equal(-(g @ s), s @ (B @ s) + sigma * norm(s) ** 3)


@theorem("Lemma 4.1", equation="4.2", **ANY_MINIMISER)
def subspace_minimiser_curves_upward() -> Checks:
    r"""A global minimiser of $m_k$ over a subspace, or over $\mathbb R^n$, has $s^TBs + \sigma\|s\|^3 \ge 0$."""
    yield from in_any_case()
    yield at_least(sigma * norm(s) ** 3, -(s @ (B @ s)))


@theorem("Lemma 4.1", equation="4.3", **ANY_MINIMISER)
def shifted_matrix_is_semidefinite() -> Checks:
    r"""At a global minimiser over the span of orthonormal columns $Q$, $Q^TBQ + \sigma\|s\|I \succeq 0$."""
    yield from in_any_case()
    yield at_least(sigma * norm(s), -leftmost)


@claim("Remark Cauchy point", given=cubic_models, uses=["Lemma 4.1"])
def cauchy_point_is_a_subspace_minimiser(model: CubicModel) -> Checks:
    r"""The Cauchy point minimises $m_k$ over the whole line through $g_k$, and meets (4.1) and (4.2)."""
    cauchy = cauchy_point(model)
    yield equal(cauchy.decrease, subspace_minimiser(model, [model.g]).decrease, scale=cauchy.size)
    yield that(value_of((is_stationary & curves_upward)[0], OneStep(cauchy)), "(4.1) and (4.2)")
    yield at_least(model.sigma * cauchy.norm**3, -cauchy.sBs, scale=cauchy.size, label="the margin in (4.2)")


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


@theorem("Lemma 4.2", equation="4.4", assuming=[STATIONARY, CURVED_UP], given=stationary_steps, seen_as=OneStep)
def model_decrease() -> Checks:
    r"""Under (4.1) and (4.2), the model falls by at least $\frac16\sigma\|s\|^3$."""
    assume(k < N)
    yield at_least(decrease, sigma * norm(s) ** 3, constant=Fraction(1, 6))


@theorem("Algorithm 4.1", given=arc_s_runs, uses=["Lemma 4.1"], regimes=["hard case", "zero gradient"], effort=0)
def step_of_arc_s_exists() -> Checks:
    r"""At every iterate there is a step that meets (4.1), (4.2), TC.s and the Cauchy condition together. The reference
    solver takes one, and obeys the other rules of ARC(S)."""
    for rule in (*ARC_S, MINIMISES):
        yield that(rule.formula, rule.name)
    yield when(k < N, at_least(sigma * norm(s) ** 3, -(s @ (B @ s)), label="the margin in (4.2)"))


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
