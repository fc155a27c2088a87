"""The symbols that the papers share, and how each is read from a run."""

from collections.abc import Iterable

from reference_solvers.objectives.functions import Function as Objective
from reference_solvers.objectives.functions import Point
from verify import Matrix, Real, Vector
from verify.proof import Function, Index, Scalar, VectorTerm, alias, k, named

f = Function.symbol("f", about="the objective", read=lambda run: run.visited)
f_low = Scalar.symbol(r"f_{\mathrm{low}}", about="a lower bound on $f$", read=lambda run: run.function.f_low)
x = VectorTerm.symbol("x", k, about="the iterate", read=lambda run, k: run.points[k].x)
g = alias("g", f.gradient(x), "the gradient at $x_k$")
gap = named(r"[f(x_0) - f_{\mathrm{low}}]", f(x[0]) - f_low, "the most that the objective can fall")
m = Index.variable("m", "the first iteration of a stretch")
epsilon = Scalar.variable(r"\epsilon", "the tolerance")


def parameter(name: str, attribute: str, about: str) -> Scalar:
    return Scalar.symbol(name, about=about, read=lambda run: getattr(run.parameters, attribute))


class Visited:
    """The objective, with its values and derivatives cached. The cache starts with the points of a run."""

    def __init__(self, function: Objective, points: Iterable[Point]) -> None:
        self.function, self._points = function, {point.x: point for point in points}

    def value(self, x: Vector) -> Real:
        return self._at(x).f

    def gradient(self, x: Vector) -> Vector:
        return self._at(x).g

    def hessian(self, x: Vector) -> Matrix:
        return self._at(x).H

    def _at(self, x: Vector) -> Point:
        return self._points.get(x) or self._points.setdefault(x, self.function.at(x))
