"""Constrained problems with true constants, and how far a point is from meeting their KKT conditions."""

from collections.abc import Sequence
from dataclasses import dataclass

from mpmath import mp

from reference_solvers.numerics import latex
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.matrices import (
    orthonormalize,
    zeros,
)
from reference_solvers.numerics.reals import cos, sin
from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from reference_solvers.objectives.functions import RidgeSum
from reference_solvers.short_step.model import Linearisation, miss, subsets, violation


@dataclass(frozen=True)
class Quadratic:
    """slope · t + curvature · t²/2."""

    slope: Real
    curvature: Real = 0
    hessian_lipschitz = mp.zero

    def derivative(self, t: Real, order: int) -> Real:
        if order == 0:
            return t * (self.slope + self.curvature * t / 2)
        return self.slope + self.curvature * t if order == 1 else self.curvature

    @property
    def infimum(self) -> Real:
        if self.curvature > 0:
            return -(self.slope**2) / (2 * self.curvature)
        return mp.ninf if self.slope or self.curvature else mp.zero

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        return self.curvature, self.curvature

    def latex(self) -> str:
        return latex.combination((self.slope, "t"), (self.curvature / 2, "t^2"))


@dataclass(frozen=True)
class Sinusoid:
    """slope · sin(ωt)/ω + curvature · (1 − cos ωt)/ω², which has that slope and curvature at 0, and is bounded."""

    slope: Real
    curvature: Real = 0
    omega: Real = 1

    def derivative(self, t: Real, order: int) -> Real:
        angle = self.omega * t
        if order == 0:  # by half the angle, so that 1 − cos ωt does not cancel
            half = sin(angle / 2)
            return 2 * half * (self.slope * cos(angle / 2) + self.curvature * half / self.omega) / self.omega
        if order == 1:
            return self.slope * cos(angle) + self.curvature * sin(angle) / self.omega
        return self.curvature * cos(angle) - self.slope * self.omega * sin(angle)

    @property
    def infimum(self) -> Real:
        return (self.curvature - self._amplitude) / self.omega**2

    @property
    def supremum(self) -> Real:
        return (self.curvature + self._amplitude) / self.omega**2

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        return -self._amplitude, self._amplitude

    @property
    def hessian_lipschitz(self) -> Real:
        return self.omega * self._amplitude

    @lazy
    def _amplitude(self) -> Real:
        return mp.hypot(self.curvature, self.slope * self.omega)

    def latex(self) -> str:
        angle, omega = latex.combination((self.omega, "t")), self.omega
        return latex.combination(
            (self.slope / omega, rf"\sin({angle})"), (self.curvature / omega**2, rf"(1 - \cos({angle}))")
        )


@dataclass(frozen=True)
class Constraint:
    """offset + weight · function(x). Constraints that share a function have dependent gradients everywhere."""

    function: RidgeSum
    offset: Real = 0
    weight: Real = 1

    def equations(self, name: str) -> list[str]:
        value = latex.combination((self.offset, ""), (self.weight, "h(x)"))
        return [f"{name}(x) = {value}", *self.function.equations("h")]


@dataclass(frozen=True)
class Problem:
    """Minimise the objective subject to c_i(x) = 0, or c_i(x) ≥ 0 for the last `inequalities` constraints."""

    objective: RidgeSum
    constraints: tuple[Constraint, ...]
    f_range: tuple[Real, Real]
    """Bounds on the objective near the feasible set."""
    inequalities: int = 0

    def __post_init__(self) -> None:
        if not self.constraints or any(c.function.dimension != self.dimension for c in self.constraints):
            raise ValueError("a problem needs at least one constraint, each in as many variables as the objective")

    @property
    def dimension(self) -> int:
        return self.objective.dimension

    @lazy
    def jacobian_lipschitz(self) -> Real:
        """As tight as the function's own constant if the curved constraints share one, and otherwise within √m."""
        return norm(Vector(c.weight * c.function.gradient_lipschitz for c in self.constraints))

    def at(self, x: Vector) -> "Evaluation":
        if len(x) != self.dimension:
            raise ValueError(f"x must have {self.dimension} entries, but has {len(x)}")
        return Evaluation(self, Vector(x))


@dataclass(frozen=True)
class Evaluation:
    """A point, with each function and derivative evaluated at most once."""

    problem: Problem
    x: Vector

    @lazy
    def f(self) -> Real:
        return self.problem.objective.value(self.x)

    @lazy
    def g(self) -> Vector:
        return self.problem.objective.gradient(self.x)

    @lazy
    def c(self) -> Vector:
        return Vector(c.offset + c.weight * c.function.value(self.x) for c in self.problem.constraints)

    @lazy
    def J(self) -> Matrix:
        return Matrix(c.weight * c.function.gradient(self.x) for c in self.problem.constraints)

    @lazy
    def c_norm(self) -> Real:
        return violation(self.c, self.problem.inequalities)

    def merit(self, target: Real | None, one_sided: bool) -> Real:
        """(2.6), or ‖c‖ with no target."""
        return self.c_norm if target is None else self.c_norm + miss(self.f - target, one_sided)

    def linearised(self, target: Real | None, one_sided: bool) -> Linearisation:
        """ℓ_φ, or ℓ_c with no target."""
        r, g = (mp.zero, zeros(len(self.x))) if target is None else (self.f - target, self.g)
        slopes = mp.fsum((a for row in (*self.J, g) for a in row), absolute=True)
        cancelled = abs(target or 0) + slopes * norm(self.x)
        return Linearisation(self.c, self.J, r, g, self.problem.inequalities, one_sided, cancelled)


def kkt_residual(g: Vector, free: Sequence[Vector], signed: Sequence[Vector] = ()) -> Real:
    """min ‖Jᵀy − g‖, where the multipliers of the rows in `signed` are nonnegative.

    It is the length of the longest projection of −g on a face of the cone of feasible directions.
    """
    lengths = []
    for face in subsets(signed):
        direction = -g
        for q in orthonormalize((*free, *face)):
            direction = direction - q @ direction * q
        if all(compare(row @ direction, 0, norm(row) * norm(g)) >= 0 for row in signed):
            lengths.append(norm(direction))
    return max(lengths)
