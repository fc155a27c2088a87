"""A subproblem in float64, taken as exact, and what the reference knows about it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from mpmath import mp

from reference_solvers import Solution, cubic_step, trust_region_step
from reference_solvers.numerics.mpfr import precision, to_mpfr
from reference_solvers.numerics.reals import from_mpfr
from reference_solvers.numerics.scalars import Real
from reference_solvers.numerics.spectrum import Spectrum
from reference_solvers.numerics.vectors import Matrix, Vector, norm

DIGITS = 50
SINGULAR = 1e13  # beyond this condition number, float64 cannot be relied on to see that H is definite


@dataclass(frozen=True)
class Problem:
    """Minimise gᵀs + sᵀHs/2 within a radius, or with the term σ‖s‖³/3 added. `size` is that radius or σ."""

    g: list[float]
    H: list[list[float]]
    size: float
    lower: list[float] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)
    """Bounds on the step, if it has any."""
    blur: float = 0
    """The size of the point from which the bounds were measured, to which their rounding is proportional."""

    size_name: ClassVar[str]

    @classmethod
    def of(cls, g: np.ndarray, H: np.ndarray, size: float) -> Self:
        """From arrays, of which H is symmetric up to rounding."""
        return cls((g + 0.0).tolist(), ((H + H.T) / 2 + 0.0).tolist(), float(size))  # −0.0 + 0.0 is 0.0

    @staticmethod
    def size_for(length: float, multiplier: float) -> float:
        """The radius or σ for which a minimiser with this multiplier has this length."""
        raise NotImplementedError

    def scaled(self, of_g: float, of_H: float) -> Self:
        """The same problem in other units. Powers of two keep every tie."""
        size = self.size * self.size_for(of_g / of_H, of_H)
        return self.of(of_g * np.array(self.g), of_H * np.array(self.H), size)

    def without(self, i: int) -> Self:
        """With one variable less."""
        g, lower, upper = (np.delete(part, i).tolist() for part in (self.g, self.lower, self.upper))
        return type(self)(g, np.delete(np.delete(self.H, i, 0), i, 1).tolist(), self.size, lower, upper) if g else self

    @property
    def arguments(self) -> dict[str, Any]:
        """Those of a solver, in order."""
        bounds = {"lower": self.lower, "upper": self.upper} if self.lower else {}
        return {"g": self.g, "H": self.H, self.size_name: self.size, **bounds}

    @property
    def complexity(self) -> tuple[int, int]:
        numbers = [self.size, *self.g, *(entry for row in self.H for entry in row), *self.lower, *self.upper]
        return len(self.g), sum(1 if entry == 1 else len(repr(entry)) for entry in numbers if 0 < abs(entry) < np.inf)

    def reference(self, g: Sequence[Real], H: Sequence[Sequence[Real]]) -> Solution:
        raise NotImplementedError

    def penalty(self, length: Real) -> Real:
        return 0

    def overshoot(self, length: Real) -> Real:
        """How far beyond the radius a step is, as a share of the radius."""
        return 0

    @cached_property
    def best(self) -> Solution:
        return self.reference(self.g, self.H)

    @cached_property
    def cauchy(self) -> Solution:
        """The minimiser along −g, as a problem in one variable."""
        curvature = self._form(self.exact_g) / self.g_norm**2 if self.g_norm else 0
        return self.reference([self.g_norm], [[curvature]])

    @cached_property
    def newton(self) -> Vector:
        """−H⁻¹g, for a definite H and g ≠ 0."""
        return trust_region_step(self.g, self.H, 10 * self.g_norm / self.eigenvalues[0]).step

    @cached_property
    def eigenvalues(self) -> list[float]:
        """In ascending order, and only in float64."""
        return np.linalg.eigvalsh(self.H).tolist()

    @property
    def spectral_norm(self) -> float:
        return max(map(abs, self.eigenvalues))

    @property
    def is_definite(self) -> bool:
        return self.eigenvalues[0] > self.eigenvalues[-1] / SINGULAR

    @cached_property
    def g_norm(self) -> Real:
        return norm(self.exact_g)

    def decrease(self, s: Vector) -> Real:
        return -(self.exact_g @ s + self._form(s) / 2 + self.penalty(norm(s)))

    def magnitude(self, length: Real) -> Real:
        """A bound on the model's terms, before they cancel, for steps of this length."""
        return self.g_norm * length + self._H_norm * length**2 / 2 + self.penalty(length)

    def hides_curvature(self, share: float, rounding: float) -> bool:
        """Whether H may be indefinite, while at most this share of g lies in its leftmost eigenspace."""
        if self.is_definite:
            return False
        with precision(mp.prec):
            spectrum = Spectrum([[to_mpfr(a) for a in row] for row in self.H])
            coordinates = [from_mpfr(c) for c in spectrum.to_eigenbasis([to_mpfr(a) for a in self.g])]
        values, blur = [from_mpfr(value) for value in spectrum.values], rounding * self._H_norm
        leftmost = Vector(c for c, value in zip(coordinates, values) if value <= min(values) + blur)
        return bool(min(values) < 0 and norm(leftmost) <= share * self.g_norm)

    def _form(self, s: Vector) -> Real:
        return s @ (self.exact_H @ s)

    @cached_property
    def exact_g(self) -> Vector:
        return Vector(self.g)

    @cached_property
    def exact_H(self) -> Matrix:
        return Matrix(self.H)

    @cached_property
    def _H_norm(self) -> Real:
        """Frobenius."""
        return norm(Vector(map(norm, self.exact_H)))


class TrustRegion(Problem):
    size_name = "radius"

    @staticmethod
    def size_for(length: float, multiplier: float) -> float:
        return length

    def reference(self, g: Sequence[Real], H: Sequence[Sequence[Real]]) -> Solution:
        return trust_region_step(g, H, self.size)

    def overshoot(self, length: Real) -> Real:
        return max(length / self.size - 1, 0)


class Cubic(Problem):
    size_name = "sigma"

    @staticmethod
    def size_for(length: float, multiplier: float) -> float:
        return multiplier / length

    def reference(self, g: Sequence[Real], H: Sequence[Sequence[Real]]) -> Solution:
        return cubic_step(g, H, self.size)

    def penalty(self, length: Real) -> Real:
        return self.size * length**3 / 3


SUBPROBLEMS: dict[str, type[Problem]] = {"trust-region": TrustRegion, "cubic": Cubic}
