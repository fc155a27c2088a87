"""Candidate minimisers of both subproblems, from the secular equation in the eigenbasis. All numbers are mpfr.

Both look for λ ≥ max(0, −ξ₁) with ‖s(λ)‖ = radius or λ/σ, where s(λ) = −(H + λI)⁻¹g. The unknown is the excess
t = λ − max(0, −ξ₁), so that it keeps its relative accuracy however nearly hard the case is.
"""

from collections.abc import Callable
from dataclasses import dataclass

import gmpy2
from gmpy2 import fsum, sqrt

from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.reals import ONE, ZERO, Mpfr, power_of_two
from reference_solvers.numerics.spectrum import Spectrum, inner


@dataclass(frozen=True)
class Ball:
    """The constraint ‖s‖ ≤ size."""

    size: Mpfr

    def length(self, multiplier: Mpfr) -> Mpfr:
        """The step length that belongs to a positive multiplier."""
        return self.size

    def length_slope(self) -> Mpfr:
        return 0

    def excess(self, coordinate: Mpfr, gap: Mpfr, floor: Mpfr, sqrt: Callable[[Mpfr], Mpfr] = sqrt) -> Mpfr:
        """The t at which coordinate / (gap + t) = length(floor + t)."""
        return coordinate / self.size - gap

    def penalty(self, length: Mpfr) -> Mpfr:
        return 0

    def conjugate(self, multiplier: Mpfr) -> Mpfr:
        """sup of multiplier ‖s‖²/2 − penalty(‖s‖) over the allowed steps."""
        return multiplier * self.size**2 / 2


@dataclass(frozen=True)
class Cubic:
    """The term size ‖s‖³/3, with the methods of Ball."""

    size: Mpfr

    def length(self, multiplier: Mpfr) -> Mpfr:
        return multiplier / self.size

    def length_slope(self) -> Mpfr:
        return 1 / self.size

    def excess(self, coordinate: Mpfr, gap: Mpfr, floor: Mpfr, sqrt: Callable[[Mpfr], Mpfr] = sqrt) -> Mpfr:
        product = self.size * coordinate
        return 2 * (product - gap * floor) / (gap + floor + sqrt((gap - floor) ** 2 + 4 * product))

    def penalty(self, length: Mpfr) -> Mpfr:
        return self.size * length**3 / 3

    def conjugate(self, multiplier: Mpfr) -> Mpfr:
        return multiplier**3 / (6 * self.size**2)


class Secular:
    """g and H in the eigenbasis of H. Whatever lies below `noise`, relative to ‖g‖ or ‖H‖, counts as zero."""

    def __init__(self, g: list[Mpfr], spectrum: Spectrum, noise: Mpfr) -> None:
        self.spectrum, self.noise = spectrum, noise
        values = self.spectrum.values
        blur = noise * max(map(abs, values))
        self.floor = -min(values) if min(values) < -blur else ZERO
        self.gaps = [value + self.floor if value + self.floor > blur else ZERO for value in values]
        coordinates = self.spectrum.to_eigenbasis(g)
        blur = noise * max(map(abs, coordinates))
        self.coordinates = [c if gap or abs(c) > blur else ZERO for c, gap in zip(coordinates, self.gaps)]
        self._terms = [(c, gap) for c, gap in zip(self.coordinates, self.gaps) if c]

    def solve(self, kind: Ball | Cubic, side: int) -> tuple[list[Mpfr], Mpfr, str]:
        """A step, its multiplier and the name of the case."""
        if all(gap for _, gap in self._terms):
            y = self._step(ZERO)
            wanted = kind.length(self.floor) ** 2
            missing = wanted - inner(y, y)
            if missing >= -self.noise * wanted:
                if self.floor and missing > self.noise * wanted:
                    y = [a + side * sqrt(missing) * u for a, u in zip(y, self._leftmost_direction())]
                return self.spectrum.from_eigenbasis(y), self.floor, "hard" if self.floor else "interior"
        excess = self._newton(kind)
        return self.spectrum.from_eigenbasis(self._step(excess)), self.floor + excess, "easy"

    def _step(self, excess: Mpfr) -> list[Mpfr]:
        return [-c / (gap + excess) if c else c for c, gap in zip(self.coordinates, self.gaps)]

    def _newton(self, kind: Ball | Cubic) -> Mpfr:
        """1/‖s‖ − 1/length is concave and increasing in t, so Newton's method climbs to its zero from the left."""
        bits = gmpy2.get_context().precision
        accuracy = power_of_two(6 - bits)
        t = max(ZERO, *(kind.excess(abs(c), gap, self.floor) for c, gap in self._terms))
        for _ in range(4 * bits):
            squares = [(c / (gap + t)) ** 2 for c, gap in self._terms]
            square, wanted = fsum(squares), kind.length(self.floor + t)
            overshoot = sqrt(square) / wanted - 1
            if overshoot <= accuracy:
                return t
            slope = fsum([a / (gap + t) for a, (_, gap) in zip(squares, self._terms)]) / square
            t += overshoot / (slope + kind.length_slope() * (overshoot + 1) / wanted)
        raise CertificationError("the secular equation did not converge")

    def _leftmost_direction(self) -> list[Mpfr]:
        """A unit vector of the leftmost eigenspace that does not depend on the basis which rounding picked for it."""
        generic = self.spectrum.to_eigenbasis([1 / (i + gmpy2.const_pi()) for i in range(len(self.gaps))])
        u = [ZERO if gap else a for a, gap in zip(generic, self.gaps)]
        if not any(u):
            u[self.gaps.index(0)] = ONE
        size = sqrt(inner(u, u))
        return [a / size for a in u]
