"""Objectives with exact derivatives and true constants."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from mpmath import mp

from reference_solvers.numerics import latex
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.matrices import (
    diagonal,
    identity,
    ones,
    with_spectrum,
)
from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.vectors import Matrix, Vector, eigenvalues, norm
from reference_solvers.objectives.curves import Curve

Link = tuple[Curve, Vector]
"""A curve, and its direction in the coordinates of the function that it is added to."""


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

    @lazy
    def f(self) -> Real:
        return self.function.value(self.x)

    @lazy
    def g(self) -> Vector:
        return self.function.gradient(self.x)

    @lazy
    def H(self) -> Matrix:
        return self.function.hessian(self.x)

    @lazy
    def g_norm(self) -> Real:
        return norm(self.g)

    @lazy
    def size(self) -> Real:
        """What the rounding error of f is relative to: f itself, and the effect of rounding x."""
        return abs(self.f) + self.g_norm * norm(self.x)


@dataclass(frozen=True)
class RidgeSum(Function):
    """f(x) = Σ curves[i](aᵢᵀx) over the unit rows aᵢ of `axes`, by default the coordinate axes.

    The first n rows are orthonormal. Any further ones, the links, couple the variables, so that the Hessians
    H(x) = Σ curves[i]″(aᵢᵀx) aᵢaᵢᵀ do not commute. Each constant takes every curve at its worst, so without links it
    is the best one.
    """

    curves: tuple[Curve, ...]
    axes: Matrix | None = None

    @property
    def dimension(self) -> int:
        return len(self.axes[0] if self.axes else self.curves)

    @property
    def is_coupled(self) -> bool:
        return len(self.curves) > self.dimension

    def linked(self, links: Sequence[Link]) -> "RidgeSum":
        """The sum with these further terms."""
        if not links:
            return self
        rows = [self.from_coordinates(direction / norm(direction)) for _, direction in links]
        axes = Matrix([*(self.axes or identity(self.dimension)), *rows])
        return RidgeSum((*self.curves, *(curve for curve, _ in links)), axes)

    def coordinates(self, x: Vector) -> Vector:
        """The argument of each curve."""
        return self.axes @ x if self.axes else x

    def from_coordinates(self, y: Vector) -> Vector:
        """The point at which the first n curves have these arguments."""
        return y @ self.axes[: self.dimension] if self.axes else y

    def value(self, x: Vector) -> Real:
        return self._derivatives(x, 0) @ ones(len(self.curves))

    def gradient(self, x: Vector) -> Vector:
        slopes = self._derivatives(x, 1)
        return slopes @ self.axes if self.axes else slopes

    def hessian(self, x: Vector) -> Matrix:
        curvatures = self._derivatives(x, 2)
        return with_spectrum(curvatures, self.axes) if self.axes else diagonal(curvatures)

    def eigenvalue_range(self, weights: Sequence[Real]) -> tuple[Real, Real]:
        """λ_min and λ_max of Σ weights[i] aᵢaᵢᵀ. Both grow with every weight."""
        if not (self.axes and self.is_coupled):
            return min(weights), max(weights)
        values, size = eigenvalues(with_spectrum(weights, self.axes)), max(map(abs, weights))
        return values[0] if compare(values[0], 0, size) else mp.zero, values[-1]

    @lazy
    def f_low(self) -> Real:
        """A lower bound, which is inf f if the curves are least at one common point."""
        return mp.fsum(curve.infimum for curve in self.curves)

    @lazy
    def least_curvature(self) -> Real:
        """A lower bound on λ_min(H): the modulus μ if it is positive, and f is convex if it is zero."""
        return self.eigenvalue_range([curve.curvature_range[0] for curve in self.curves])[0]

    @lazy
    def gradient_lipschitz(self) -> Real:
        highest = [curve.curvature_range[1] for curve in self.curves]
        return mp.inf if mp.inf in highest else max(-self.least_curvature, self.eigenvalue_range(highest)[1])

    @lazy
    def hessian_lipschitz(self) -> Real:
        """Over a step s the curvature of curve i moves by at most Lᵢ‖s‖, so H moves by at most ‖s‖ Σ Lᵢaᵢaᵢᵀ."""
        return self.eigenvalue_range([curve.hessian_lipschitz for curve in self.curves])[1]

    def hessian_drift(self, x: Vector, s: Vector) -> Real:
        """A bound on ‖(H(x + ts) − H(x))s‖ for t in [0, 1].

        Each curvature moves no further than its Lipschitz constant or its range allows, and with the worst sign.
        """
        changes, n = [], self.dimension
        for curve, y, step in zip(self.curves, self.coordinates(x), map(abs, self.coordinates(s))):
            room = max(abs(end - curve.derivative(y, 2)) for end in curve.curvature_range)
            changes.append(min(curve.hessian_lipschitz * step, room) * step)
        total = Vector(changes[:n])
        for change, link in zip(changes[n:], self.axes[n:] if self.axes else ()):
            total = total + change * Vector(map(abs, self.coordinates(link)[:n]))
        return norm(total)

    def _derivatives(self, x: Vector, order: int) -> Vector:
        return Vector([curve.derivative(y, order) for curve, y in zip(self.curves, self.coordinates(x))])

    def equations(self, name: str) -> list[str]:
        """In LaTeX: the sum, and then each of its curves."""
        axes = self.axes or identity(self.dimension)
        arguments = [latex.combination(*((a, f"x_{{{n}}}") for n, a in enumerate(row, 1))) for row in axes]
        total = " + ".join(rf"\varphi_{{{i}}}({argument})" for i, argument in enumerate(arguments, 1))
        curves = [rf"\varphi_{{{i}}}(t) = {latex.of(curve)}" for i, curve in enumerate(self.curves, 1)]
        return [f"{name}(x) = {total}", *curves]


@dataclass(frozen=True)
class Separable(RidgeSum):
    """A sum with no links. Its Hessians are all diagonal along its axes."""

    def __post_init__(self) -> None:
        if self.is_coupled:
            raise ValueError("a separable function has one curve for each variable")
