"""Objectives with exact derivatives and true constants."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

from mpmath import mp

from reference_solvers.numerics.matrices import (
    diagonal,
    with_spectrum,
)
from reference_solvers.numerics.scalars import Real
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from reference_solvers.objectives.curves import Curve


class Function(ABC):
    """What an algorithm needs of an objective."""

    @abstractmethod
    def value(self, x: Vector) -> Real: ...

    @abstractmethod
    def gradient(self, x: Vector) -> Vector: ...

    @abstractmethod
    def hessian(self, x: Vector) -> Matrix: ...

    def at(self, x: Vector) -> "Point":
        return Point(self, Vector(x))


@dataclass(frozen=True)
class Point:
    """A point, with each derivative evaluated at most once."""

    function: Function
    x: Vector

    @cached_property
    def f(self) -> Real:
        return self.function.value(self.x)

    @cached_property
    def g(self) -> Vector:
        return self.function.gradient(self.x)

    @cached_property
    def H(self) -> Matrix:
        return self.function.hessian(self.x)

    @cached_property
    def g_norm(self) -> Real:
        return norm(self.g)

    @cached_property
    def size(self) -> Real:
        """What the rounding error of f is relative to: f itself, and the effect of rounding x."""
        return abs(self.f) + self.g_norm * norm(self.x)


@dataclass(frozen=True)
class Separable(Function):
    """f(x) = Σ curves[i](axes[i] · x) for orthonormal axes, by default the coordinate axes.

    The Hessian is diagonal along those axes, so each constant below is that of the worst curve, and is the best one.
    """

    curves: tuple[Curve, ...]
    axes: Matrix | None = None

    def coordinates(self, x: Vector) -> Vector:
        return self.axes @ x if self.axes else x

    def from_coordinates(self, y: Vector) -> Vector:
        return y @ self.axes if self.axes else y

    def value(self, x: Vector) -> Real:
        return mp.fsum(self._derivatives(x, 0))

    def gradient(self, x: Vector) -> Vector:
        return self.from_coordinates(self._derivatives(x, 1))

    def hessian(self, x: Vector) -> Matrix:
        curvatures = self._derivatives(x, 2)
        return with_spectrum(curvatures, self.axes) if self.axes else diagonal(curvatures)

    @cached_property
    def f_low(self) -> Real:
        """inf f."""
        return mp.fsum(curve.infimum for curve in self.curves)

    @cached_property
    def least_curvature(self) -> Real:
        """inf λ_min(H): the modulus μ if it is positive, and f is convex if it is zero."""
        return min(curve.curvature_range[0] for curve in self.curves)

    @cached_property
    def gradient_lipschitz(self) -> Real:
        return max(abs(end) for curve in self.curves for end in curve.curvature_range)

    @cached_property
    def hessian_lipschitz(self) -> Real:
        return max(curve.hessian_lipschitz for curve in self.curves)

    def _derivatives(self, x: Vector, order: int) -> Vector:
        return Vector([curve.derivative(y, order) for curve, y in zip(self.curves, self.coordinates(x))])
