"""Single iterations of ARC for Lemma 3.2, whose hypothesis (3.5) is that σ is heavy: √(σ‖g‖) > κ_HB."""

from dataclasses import replace
from functools import partial

from mpmath import mp

from reference_solvers.arc.algorithm import lowest_sigma
from reference_solvers.arc.borderline_steps import barely_cauchy
from reference_solvers.arc.model import CubicModel
from reference_solvers.numerics.matrices import diagonal
from reference_solvers.objectives.curves import Parabola
from reference_solvers.objectives.functions import Separable
from theorems.arc.constants import kappa_HB
from theorems.arc.instances.runs import ArcRun, arc_runs, parameters
from theorems.common.tolerances import just_below
from verify import Draw, Vector, assume
from verify.proof import value_of


def heavy_iterations(draw: Draw) -> ArcRun:
    """One iteration of ARC, with σ such that √(σ‖g‖) is just above the κ_HB of (3.5), far above it, or below."""
    run = replace(arc_runs(draw), length=1)
    assume(run.iterations and run.points[0].g_norm)
    factor = 1 + draw.scale("excess", "1e-8", 100) if draw.flag("above") else draw.scale("shortfall", "1e-8", 1)
    sigma = (factor * value_of(kappa_HB, run)) ** 2 / run.points[0].g_norm
    return replace(run, parameters=replace(run.parameters, sigma_0=sigma, sigma_min=0))


def borderline_iteration(draw: Draw, length: int = 1) -> ArcRun:
    """One iteration in the plane, whose step lowers the model exactly as much as the Cauchy point does. The objective
    is c‖x‖²/2, with about the least c ≥ 1 for which ρ ≤ η₂: c = −2(gᵀs + η₂ · decrease)/‖s‖².

    Two variables suffice, since only the plane of g and s matters. The scales matter only through the requirement κ_H ≥
    1, so ‖g‖ = σ = 2³⁰, where it does not bind. If `length` asks for more iterations, they keep B and the rule for s.
    """
    size = mp.ldexp(1, 30)
    B = diagonal(size * Vector([draw.real("leftmost", -2, 0), draw.real("rightmost", 0, 2)]))
    angle, turn = mp.pi * draw.real("angle", 0, "1/2"), mp.pi * draw.real("turn", -1, 1)
    model = CubicModel(size * Vector([mp.cos(angle), mp.sin(angle)]), B, size)
    policy = partial(barely_cauchy, direction=Vector([mp.cos(turn), mp.sin(turn)]))
    step, eta = policy(model), draw.real("eta", "1e-4", "0.9999")
    curvature = max(mp.one, -2 * (step.gs + eta * step.decrease) / just_below(step.norm**2))
    bowl, x0 = Separable((Parabola(curvature),) * 2), model.g / curvature
    chosen = replace(parameters(draw, size), eta_1=eta, eta_2=eta)
    return ArcRun(
        bowl, x0, chosen, policy if length > 1 else lambda model: step, lambda k, point: B, lowest_sigma, length
    )


def heavy_or_borderline_iterations(draw: Draw) -> ArcRun:
    """One iteration of ARC. Either √(σ‖g‖) is placed around the threshold of (3.5), or the step only just meets the
    Cauchy condition and the objective is c‖x‖²/2, with c just large enough that ρ ≤ η₂."""
    return borderline_iteration(draw.under("borderline")) if draw.flag("borderline") else heavy_iterations(draw)


def any_or_borderline_runs(draw: Draw) -> ArcRun:
    """Runs of ARC. In some, the first step only just meets the Cauchy condition, and only just fails on c‖x‖²/2."""
    return borderline_iteration(draw.under("borderline"), 2) if draw.flag("borderline") else arc_runs(draw)
