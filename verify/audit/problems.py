"""The subproblems that a solver is given: the claims' quadratics, rounded to float64 and then taken as exact."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from mpmath import mp

from reference_solvers import Solution, cubic_step, trust_region_step
from reference_solvers.numerics.mpfr import from_mpfr, precision, to_mpfr
from reference_solvers.numerics.spectrum import Spectrum
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from verify import Draw, Real
from verify.audit.quadratics import dimension, quadratic

SMALLEST, LARGEST = 1e-8, 1e8
RESIDUE = 1e-45  # what a rotation at 50 digits leaves of an entry that is zero


@dataclass(frozen=True)
class Problem:
    """Minimise gᵀs + sᵀHs/2, held back by a radius or a weight σ: the `size`."""

    g: list[float]
    H: list[list[float]]
    size: float

    size_name: ClassVar[str]

    @classmethod
    def drawn(cls, draw: Draw) -> "Problem":
        """Half the time the size is near the one at which all terms of the model matter."""
        g, H = quadratic(draw, dimension(draw))
        g_norm, H_norm = norm(g), max(map(norm, H))
        if draw.flag("balanced") and g_norm and H_norm:
            size = cls.balanced_size(g_norm, H_norm) * draw.scale("size", "1e-2", "1e2")
        else:
            size = draw.scale("size")
        entries = _rounded([entry for row in H for entry in row])
        rows = [entries[start : start + len(g)] for start in range(0, len(entries), len(g))]
        return cls(_rounded(g), rows, min(max(float(size), SMALLEST), LARGEST))

    @staticmethod
    def balanced_size(g_norm: Real, H_norm: Real) -> Real:
        raise NotImplementedError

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
        curvature = self._form(self._g) / self.g_norm**2 if self.g_norm else 0
        return self.reference([self.g_norm], [[curvature]])

    @cached_property
    def g_norm(self) -> Real:
        return norm(self._g)

    def decrease(self, s: Vector) -> Real:
        return -(self._g @ s + self._form(s) / 2 + self.penalty(norm(s)))

    def magnitude(self, length: Real) -> Real:
        """A bound on the model's terms, before they cancel, for steps of this length."""
        return self.g_norm * length + self._H_norm * length**2 / 2 + self.penalty(length)

    def hides_curvature(self, share: float, rounding: float) -> bool:
        """Whether H may be indefinite, while at most this share of g lies in its leftmost eigenspace."""
        with precision(mp.prec):
            spectrum = Spectrum([[to_mpfr(a) for a in row] for row in self.H])
            coordinates = [from_mpfr(c) for c in spectrum.to_eigenbasis([to_mpfr(a) for a in self.g])]
        values, blur = [from_mpfr(value) for value in spectrum.values], rounding * self._H_norm
        leftmost = Vector(c for c, value in zip(coordinates, values) if value <= min(values) + blur)
        return bool(min(values) < 0 and norm(leftmost) <= share * self.g_norm)

    def _form(self, s: Vector) -> Real:
        return s @ (self._H @ s)

    @cached_property
    def _g(self) -> Vector:
        return Vector(self.g)

    @cached_property
    def _H(self) -> Matrix:
        return Matrix(self.H)

    @cached_property
    def _H_norm(self) -> Real:
        """Frobenius."""
        return norm(Vector(map(norm, self._H)))


class TrustRegion(Problem):
    size_name = "radius"

    @staticmethod
    def balanced_size(g_norm: Real, H_norm: Real) -> Real:
        return g_norm / H_norm

    def reference(self, g: Sequence[Real], H: Sequence[Sequence[Real]]) -> Solution:
        return trust_region_step(g, H, self.size)

    def overshoot(self, length: Real) -> Real:
        return max(length / self.size - 1, 0)


class Cubic(Problem):
    size_name = "sigma"

    @staticmethod
    def balanced_size(g_norm: Real, H_norm: Real) -> Real:
        return H_norm**2 / g_norm

    def reference(self, g: Sequence[Real], H: Sequence[Sequence[Real]]) -> Solution:
        return cubic_step(g, H, self.size)

    def penalty(self, length: Real) -> Real:
        return self.size * length**3 / 3


SUBPROBLEMS: dict[str, type[Problem]] = {"trust-region": TrustRegion, "cubic": Cubic}


def _rounded(entries: Sequence[Real]) -> list[float]:
    negligible = RESIDUE * max(map(abs, entries))
    return [float(entry) if abs(entry) > negligible else 0.0 for entry in entries]
