"""A run whose gradient is large and Lipschitz around its iterates, although the objective can hardly fall."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from mpmath import mp

from reference_solvers.arc.algorithm import lowest_sigma
from reference_solvers.arc.model import CubicModel, CubicStep
from reference_solvers.numerics.matrices import diagonal
from reference_solvers.numerics.vectors import Matrix, Vector
from reference_solvers.objectives.functions import Function
from theorems.arc.instances.runs import parameters
from theorems.arc_convex.instances.runs import GapRun
from verify import Draw, Real


@dataclass(frozen=True)
class Ripple(Function):
    """δx²/2 + δx sin(y/δ)."""

    delta: Real

    @property
    def f_low(self) -> Real:
        return -self.delta / 2

    def value(self, x: Vector) -> Real:
        return self.delta * x[0] * (x[0] / 2 + mp.sin(x[1] / self.delta))

    def gradient(self, x: Vector) -> Vector:
        return Vector((self.delta * (x[0] + mp.sin(x[1] / self.delta)), x[0] * mp.cos(x[1] / self.delta)))

    def hessian(self, x: Vector) -> Matrix:
        mixed = mp.cos(x[1] / self.delta)
        return Matrix([[self.delta, mixed], [mixed, -x[0] * mp.sin(x[1] / self.delta) / self.delta]])


@dataclass(frozen=True)
class RippleRun(GapRun):
    """On X = {|x| < 2, |y| < δ²} the Hessian's entries are at most δ, 1 and 2, so its norm is below 3."""

    function: Any
    kappa_H = mp.mpf(3)

    @property
    def function_domain(self) -> Any:
        return SimpleNamespace(contains=lambda point: abs(point[0]) < 2 and abs(point[1]) < self.function.delta**2)


def _to_the_origin(model: CubicModel) -> CubicStep:
    return CubicStep(model, Vector((-1, 0)))


def along_a_ripple(draw: Draw) -> RippleRun:
    r"""ARC on $\delta x^2/2 + \delta x\sin(y/\delta)$ from $(1, 0)$. The model is so stiff in $y$ that the step to the
    origin beats the Cauchy point. The gradient is 0 there, so the run ends."""
    delta = draw.scale("delta", "1/1000", "1/10")
    chosen = parameters(draw, sigma_0=3 * delta / 10)
    policies = _to_the_origin, lambda k, point: diagonal([delta, 10 / delta]), lowest_sigma
    return RippleRun(Ripple(delta), Vector((1, 0)), chosen, *policies, 1)
