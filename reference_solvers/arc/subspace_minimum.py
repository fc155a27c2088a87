"""The least value of a convex objective over an affine subspace, with a certificate."""

from dataclasses import dataclass
from itertools import islice

from mpmath import mp

from reference_solvers.arc.algorithm import ArcParameters, arc
from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.matrices import (
    restrict,
    zeros,
)
from reference_solvers.numerics.scalars import Real
from reference_solvers.numerics.vectors import Matrix, Vector
from reference_solvers.objectives.convex import ConvexSum
from reference_solvers.objectives.functions import Function, Point

ACCURACY = "1e-4"
MAX_ITERATIONS = 500


@dataclass(frozen=True)
class Restriction(Function):
    """y ↦ f(origin + Qy), where the orthonormal rows of `basis` are the columns of Q."""

    function: Function
    origin: Vector
    basis: Matrix

    def value(self, x: Vector) -> Real:
        return self.function.value(self._lift(x))

    def gradient(self, x: Vector) -> Vector:
        return self.basis @ self.function.gradient(self._lift(x))

    def hessian(self, x: Vector) -> Matrix:
        return restrict(self.function.hessian(self._lift(x)), self.basis)

    def _lift(self, y: Vector) -> Vector:
        return self.origin + y @ self.basis


def best_decrease(function: ConvexSum, point: Point, basis: Matrix) -> Real:
    """A lower bound on f(x) − min f(x + s) over the span of `basis`, within the relative ACCURACY of it.

    The certificate is convexity's: no point of the level set lies below the tangent plane, or below f* = 0.
    """
    if len(basis) == len(point.x) or not point.g_norm:
        return point.f
    diameter, one = 2 * function.radius(point.f), mp.one
    parameters = ArcParameters(point.g_norm / diameter**2, one / 10, one / 2, 4 * one, 4 * one, one / 8)
    run = arc(Restriction(function, point.x, basis), zeros(len(basis)), parameters)
    for iteration in islice(run, MAX_ITERATIONS):
        reached = iteration.next_point
        decrease = point.f - reached.f
        if min(reached.f, reached.g_norm * diameter) <= mp.mpf(ACCURACY) * decrease:
            return decrease
    raise CertificationError("the minimum over the subspace was not certified")
