"""A shortcut for well-conditioned subproblems: solve in float64, then refine with residuals in mpfr.

A round costs O(n²) mpfr operations and gains about 14 digits. The result is a candidate like any other, and must be
certified. Near a tie between cases, or where the rounds gain little, there is none, and `secular` takes over.
"""

import math
from collections.abc import Sequence
from operator import mul

import numpy as np
from gmpy2 import fsum

from reference_solvers.numerics.mpfr import unit_roundoff
from reference_solvers.numerics.reals import ONE, Mpfr
from reference_solvers.numerics.spectrum import inner
from reference_solvers.subproblems.secular import Ball, Cubic

MARGIN = 1e-5  # relatively closer than this to a tie, float64 is not asked to tell the sides apart
NUDGE = 1e-30  # a leftmost coordinate of this relative size picks one minimiser of a hard case
SLOWEST_RATE, FASTEST_RATE = 2.0**-16, 2.0**-50
SPARE_BITS = 32  # of the working precision, which the rounds need not reach
NEWTON_STEPS = 50


class Refinement:
    """g and H in mpfr, far inside the range of float64. H as it was given is quicker to round."""

    def __init__(self, g: list[Mpfr], H: list[list[Mpfr]], given_H: Sequence[Sequence[Mpfr]]) -> None:
        self.g, self.H, self.rounded_H = g, H, np.array(given_H, dtype=float)
        values, self.vectors = np.linalg.eigh(self.rounded_H)
        self.floor, self.H_norm = max(0.0, -float(values[0])), float(max(-values[0], values[-1]))
        self.gaps = (values + self.floor).tolist()
        self.accuracy = 2**SPARE_BITS * unit_roundoff()

    def solve(self, kind: Ball | Cubic) -> tuple[list[Mpfr], Mpfr, str] | None:
        """A step, its multiplier and the name of the case."""
        rounded_kind, margin = type(kind)(float(kind.size)), MARGIN * self.H_norm
        c, case = np.dot(list(map(float, self.g)), self.vectors).tolist(), "easy"
        if self.gaps[0] > margin:
            y = [-a / gap for a, gap in zip(c, self.gaps)]
            if math.hypot(*y) < (1 - MARGIN) * rounded_kind.length(0):
                return self._refined(self.g, kind, y, 0.0, "interior")
        if self.floor and abs(c[0]) < MARGIN * math.hypot(*c):
            if min(self.floor, self.gaps[1]) < margin or (leftmost := self._leftmost_coordinate()) is None:
                return None
            generic = sum(a / (i + math.pi) for i, a in enumerate(self.vectors[:, 0].tolist()))  # as in `secular`
            c[0] = math.copysign(max(abs(leftmost), NUDGE * math.hypot(*c)), leftmost or -generic)
            case = "easy" if leftmost else "hard"
        excess = self._excess(c, rounded_kind)
        if not excess > 0 or min(self.floor, self.gaps[1]) + excess < margin:
            return None
        y = [-a / (gap + excess) for a, gap in zip(c, self.gaps)]
        if excess < margin and abs(y[0]) < MARGIN * math.hypot(*y):
            return None
        return self._refined(self.g, kind, y, self.floor + excess, case if excess < margin else "easy")

    def _leftmost_coordinate(self) -> float | None:
        """uᵀg for the leftmost eigenvector u, which solves the subproblem with g = 0 and radius 1."""
        zeros = [0.0] * len(self.g)
        if refined := self._refined(zeros, Ball(ONE), [1.0, *zeros[1:]], self.floor, "hard"):
            coordinate = inner(refined[0], self.g)
            return float(coordinate) if abs(coordinate) > self.accuracy * max(map(abs, self.g)) else 0.0
        return None

    def _excess(self, c: list[float], kind: Ball | Cubic) -> float:
        """The root of the secular equation, by the Newton's method of `secular`, or 0 if it is not found."""
        terms = [(a, gap) for a, gap in zip(c, self.gaps) if a]
        t = max(0.0, *(kind.excess(abs(a), gap, self.floor, math.sqrt) for a, gap in terms))
        for _ in range(NEWTON_STEPS):
            square = slope = 0.0
            for a, gap in terms:
                term = (a / (gap + t)) ** 2
                square, slope = square + term, slope + term / (gap + t)
            wanted = kind.length(self.floor + t)
            overshoot = math.sqrt(square) / wanted - 1
            t += overshoot / (slope / square + kind.length_slope() * (overshoot + 1) / wanted)
            if overshoot < 1e-12:
                return t
        return 0.0

    def _refined(
        self, g: list[Mpfr], kind: Ball | Cubic, y: list[float], start: float, case: str
    ) -> tuple[list[Mpfr], Mpfr, str] | None:
        """Newton's method with a fixed Jacobian on (H + λI)s + g = 0 and, unless λ = 0, ‖s‖² = length(λ)²."""
        rounded_s, length = self.vectors @ y, math.hypot(*y)
        weight = (self.H_norm + start) / length  # gives the last equation and unknown the scale of the others
        try:
            inverse = np.linalg.inv(self._jacobian(rounded_s, start, weight, length * float(kind.length_slope())))
        except np.linalg.LinAlgError:
            return None
        s, multiplier, error = [ONE * a for a in rounded_s.tolist()], ONE * start, ONE
        while True:
            # In units of the last error, since the residual soon falls below the range of float64.
            residual = [(fsum(map(mul, row, s)) + multiplier * a + b) / error for row, a, b in zip(self.H, s, g)]
            residual.append(weight / 2 * (inner(s, s) - kind.length(multiplier) ** 2) / error if start else 0)
            change = (inverse @ list(map(float, residual))).tolist()
            s = [a - error * b for a, b in zip(s, change)]
            multiplier -= error * weight * change[-1]
            rate = math.hypot(*change) / length
            error *= rate
            if error * max(rate, FASTEST_RATE) <= self.accuracy:
                return s, multiplier, case
            if not rate < SLOWEST_RATE:
                return None

    def _jacobian(self, s: np.ndarray, multiplier: float, weight: float, growth: float) -> np.ndarray:
        """Regular even in the hard case, as long as the leftmost eigenvalue is simple."""
        n = len(s)
        jacobian = multiplier * np.eye(n + 1)
        jacobian[:n, :n] += self.rounded_H
        if multiplier:
            jacobian[n, :n] = jacobian[:n, n] = weight * s
        jacobian[n, n] = -(weight**2) * growth if multiplier else 1
        return jacobian
