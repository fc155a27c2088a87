"""An objective restricted to an affine subspace."""

from dataclasses import dataclass

from reference_solvers.numerics.matrices import (
    restrict,
)
from reference_solvers.numerics.scalars import Real
from reference_solvers.numerics.vectors import Matrix, Vector
from reference_solvers.objectives.functions import Function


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
