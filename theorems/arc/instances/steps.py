"""Cubic models, and every kind of step that ARC's conditions allow."""

from functools import partial
from types import SimpleNamespace

from reference_solvers.arc.algorithm import StepPolicy
from reference_solvers.arc.borderline_steps import barely_cauchy, barely_terminated
from reference_solvers.arc.model import CubicModel, CubicStep, Termination, cauchy_point, global_minimiser
from reference_solvers.arc.model import krylov_minimiser, subspace_minimiser
from reference_solvers.numerics.matrices import reflection, zeros
from reference_solvers.numerics.vectors import Matrix, Vector
from theorems.common.quadratics import dimension, quadratic, side
from verify import Draw


class OneStep:
    """Presents one step as a run of one iteration from the origin, so that a theorem about runs can read it."""

    def __init__(self, step: CubicStep) -> None:
        self.iterations, self.sigmas = [SimpleNamespace(step=step)], [step.sigma]
        self.points = [SimpleNamespace(x=zeros(len(step.s)))]
        self.visited = SimpleNamespace(gradient=lambda x: step.model.g)
        self.kappa_B = step.B_norm


class OneDescent(OneStep):
    """The same, for the papers that ask for κ_B ≥ 1."""

    def __init__(self, step: CubicStep) -> None:
        super().__init__(step)
        self.kappa_B = max(1, step.B_norm)


def direction(draw: Draw, n: int) -> Vector:
    return draw.vector("direction", n, -1, 1)


def cauchy_policy(draw: Draw, n: int) -> StepPolicy:
    """Steps that do at least as well as the Cauchy point."""
    kind = draw.choice("step", ("Cauchy point", "global", "barely Cauchy"))
    if kind == "Cauchy point":
        return cauchy_point
    if kind == "global":
        return partial(global_minimiser, side=side(draw))
    return partial(barely_cauchy, direction=direction(draw, n), side=side(draw))


def subspace_policy(draw: Draw, n: int, done: Termination, with_gradient: bool = False) -> StepPolicy:
    """Minimisers over a subspace that meet the Cauchy condition and `done`. The subspace holds g if asked to."""
    kinds = ("global", "Krylov", "Krylov", "enlarged Krylov", *(() if with_gradient else ("barely terminated",)))
    kind = draw.choice("step", kinds)
    if kind == "global":
        return partial(global_minimiser, side=side(draw))
    if kind == "barely terminated":
        return partial(barely_terminated, done=done, direction=direction(draw, n), side=side(draw))
    extra = [direction(draw, n)] if kind == "enlarged Krylov" else []
    return partial(krylov_minimiser, done=done, side=side(draw), start=extra)


def cubic_models(draw: Draw) -> CubicModel:
    """Cubic models in 1 to 8 dimensions, with any spectrum, hard cases, and scales from 1e-8 to 1e8."""
    return CubicModel(*quadratic(draw, dimension(draw)), draw.scale("sigma"))


def cauchy_steps(draw: Draw) -> CubicStep:
    """Any cubic model, with its Cauchy point, a global minimiser, or a step that only just matches the Cauchy point."""
    model = cubic_models(draw)
    return cauchy_policy(draw, len(model.g))(model)


def subspace_steps(draw: Draw) -> CubicStep:
    """Any cubic model, with a global minimiser over the whole space or over a drawn subspace, which need not hold g."""
    model = cubic_models(draw)
    n = len(model.g)
    if not draw.flag("proper_subspace"):
        return global_minimiser(model, side(draw))
    return subspace_minimiser(model, subspace(draw, n), side(draw))


def subspace(draw: Draw, n: int) -> Matrix:
    """An orthonormal basis of 1 to n vectors."""
    return reflection(draw.vector("tilt", n, -1, 1))[: draw.integer("rank", 1, n)]
