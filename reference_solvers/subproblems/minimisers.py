"""Certified global minimisers of the trust-region and cubic subproblems."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from mpmath import mp

from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.matrices import zeros
from reference_solvers.numerics.mpfr import precision, to_mpfr
from reference_solvers.numerics.reals import from_mpfr, power_of_two
from reference_solvers.numerics.scalars import Real
from reference_solvers.numerics.spectrum import Spectrum
from reference_solvers.numerics.vectors import GUARD_BITS, Matrix, Vector, spectrum_of, stored
from reference_solvers.subproblems.certificate import Certificate, certify, is_semidefinite
from reference_solvers.subproblems.inputs import (
    binary_exponent,
    checked_digits,
    exact_positive,
    exact_symmetric,
    exact_vector,
)
from reference_solvers.subproblems.secular import Ball, Cubic, Secular

DEFAULT_DIGITS = 50
ATTEMPTS = 6  # each at twice the precision of the last
FLOAT_EXPONENTS = 120  # data within 2^±120 keep every product of the float64 start in range


@dataclass(frozen=True)
class Solution:
    step: Vector
    multiplier: Real
    model_value: Real
    """Without the constant term."""
    case: str
    """'interior' (λ = 0), 'hard' (λ = −ξ₁ > 0) or 'easy'."""
    certificate: Certificate


def trust_region_step(g: Any, H: Any, radius: Any, *, digits: int | None = None) -> Solution:
    """A global minimiser of gᵀs + sᵀHs/2 over ‖s‖ ≤ radius.

    The data are taken as exact. The model value is certified to `digits` digits, by default the larger of 50 and
    mpmath's current precision. The step and multiplier are exact for data that differ by as little, so close to a
    hard case the step may be near either minimiser. Raises ValueError for bad input and CertificationError rather
    than guess.
    """
    return _solve_exact(g, "H", H, Ball(exact_positive("radius", radius)), digits)


def cubic_step(g: Any, B: Any, sigma: Any, *, digits: int | None = None) -> Solution:
    """A global minimiser of gᵀs + sᵀBs/2 + sigma ‖s‖³/3, on the same terms as `trust_region_step`."""
    return _solve_exact(g, "B", B, Cubic(exact_positive("sigma", sigma)), digits)


def _solve_exact(g: Any, name: str, H: Any, kind: Ball | Cubic, digits: int | None) -> Solution:
    g = exact_vector("g", g)
    H = exact_symmetric(name, H, len(g))
    of_g, of_H = _exponents(g), _exponents(chain(*H))
    with mp.workdps(max(DEFAULT_DIGITS, mp.dps) if digits is None else checked_digits(digits)):
        # Small entries must survive beside large ones.
        spread = min(max(of_g[1] - of_g[0], of_H[1] - of_H[0]), 8 * mp.prec)
        bits, tolerance = mp.prec + GUARD_BITS + spread, power_of_two(-mp.prec)
        exponents = (*of_g, *of_H, *_exponents([kind.size]))
        shortcut = any(g) and max(map(abs, exponents)) <= FLOAT_EXPONENTS and _refining_pays(H, bits)
        solution = _Attempt(g, H, bits, bits).refine(kind, tolerance) if shortcut else None
        return solution or _solve_with_more_bits(g, H, kind, 1, bits, tolerance)


def _exponents(entries: Iterable[Real]) -> tuple[int, int]:
    """The binary exponents of the smallest nonzero entry and of the largest."""
    sizes = list(map(abs, filter(None, entries))) or [1]
    return binary_exponent(min(sizes)), binary_exponent(max(sizes))


def _refining_pays(H: list[list[Real]], bits: int) -> bool:
    """Whether the eigenvalues in mpfr would cost more: H is not tiny, not diagonal, and large for this many bits."""
    return len(H) >= max(4, bits / 250) and any(any(row[:i]) for i, row in enumerate(H))


def _solve_with_more_bits(
    g: Sequence[Real], H: Sequence[Sequence[Real]], kind: Ball | Cubic, side: int, bits: int, tolerance: Real
) -> Solution:
    for attempt in range(ATTEMPTS):
        working_bits = bits << attempt
        if solution := _Attempt(g, H, working_bits, working_bits - 16).solve(kind, side, tolerance):
            return solution
    raise CertificationError(f"no minimiser could be certified with up to {working_bits} bits")


def _loaded(entries: Sequence[Real]) -> list[Real]:
    return list(map(to_mpfr, stored(entries) if type(entries) is Vector else entries))


class _Attempt:
    """The subproblem's data at one precision, of which `trusted_bits` are taken to be free of rounding."""

    def __init__(self, g: Sequence[Real], H: Sequence[Sequence[Real]], bits: int, trusted_bits: int) -> None:
        self.bits, self.trusted_bits, self.given_H = bits, trusted_bits, H
        with precision(bits):
            self.g, self.H = _loaded(g), list(map(_loaded, H))

    @lazy
    def secular(self) -> Secular:
        is_shared = type(self.given_H) is Matrix and self.bits == mp.prec + GUARD_BITS
        with precision(self.bits):
            spectrum = spectrum_of(self.given_H) if is_shared else Spectrum(self.H)  # type: ignore[arg-type]
            return Secular(self.g, spectrum, power_of_two(-self.trusted_bits))

    def solve(self, kind: Ball | Cubic, side: int, tolerance: Real) -> Solution | None:
        with precision(self.bits):
            kind = type(kind)(to_mpfr(kind.size))
            return self._certified(kind, *self.secular.solve(kind, side), tolerance)

    def refine(self, kind: Ball | Cubic, tolerance: Real) -> Solution | None:
        from reference_solvers.subproblems.refinement import (
            Refinement,  # numpy is slow to import, and most runs never come here
        )

        with precision(self.bits):
            kind = type(kind)(to_mpfr(kind.size))
            candidate = Refinement(self.g, self.H, self.given_H).solve(kind)
            return self._certified(kind, *candidate, tolerance) if candidate else None

    def _certified(
        self, kind: Ball | Cubic, step: list[Real], multiplier: Real, case: str, tolerance: Real
    ) -> Solution | None:
        if not any(step):
            if any(self.g) or not is_semidefinite([list(row) for row in self.given_H]):
                return None
            return Solution(zeros(len(step)), mp.zero, mp.zero, case, Certificate(mp.zero, mp.zero, mp.zero))
        if certified := certify(self.g, self.H, kind, step, multiplier, tolerance):
            value, certificate = certified
            return Solution(Vector(step), from_mpfr(multiplier), from_mpfr(value), case, certificate)
        return None


class Quadratic:
    """gᵀs + sᵀHs/2 inside an algorithm, which factors H once for all the subproblems at one iterate.

    Here g and H are themselves rounded to the current precision, so a case that is hard up to that rounding is solved
    as hard, and `side` = ±1 picks between its two minimisers.
    """

    ROUNDED_BITS = 10

    def __init__(self, g: Vector, H: Matrix) -> None:
        self.g, self.H = g, H

    @lazy
    def _attempt(self) -> _Attempt:
        return _Attempt(self.g, self.H, mp.prec + GUARD_BITS, mp.prec - self.ROUNDED_BITS)

    @lazy
    def eigenvalues(self) -> Vector:
        """In ascending order."""
        return Vector(sorted(self._attempt.secular.spectrum.values))

    def trust_region(self, radius: Real, side: int = 1) -> Solution:
        return self._solve(Ball(radius), side)

    def cubic(self, sigma: Real, side: int = 1) -> Solution:
        return self._solve(Cubic(sigma), side)

    def shifted(self, multiplier: Real) -> Vector:
        """−(H + multiplier I)⁻¹g, for a multiplier that makes the matrix positive definite."""
        secular = self._attempt.secular
        with precision(self._attempt.bits):
            excess = to_mpfr(multiplier) - secular.floor
            if min(secular.gaps) + excess <= 0:
                raise CertificationError("the shifted matrix is not positive definite")
            y = [-c / (gap + excess) for c, gap in zip(secular.coordinates, secular.gaps)]
            return Vector(secular.spectrum.from_eigenbasis(y))

    def _solve(self, kind: Ball | Cubic, side: int) -> Solution:
        tolerance = power_of_two(2 * self.ROUNDED_BITS - mp.prec)
        return self._attempt.solve(kind, side, tolerance) or _solve_with_more_bits(
            self.g, self.H, kind, side, 2 * mp.prec, tolerance
        )
