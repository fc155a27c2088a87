"""The symmetric eigenproblem on gmpy2.mpfr, mpmath's back end, which is ten times as fast as mpf in a tight loop.

Householder reflections and implicit QL rotations are recorded, not multiplied out. Changing basis then costs O(n²),
and only the reduction to tridiagonal form costs O(n³).
"""

from operator import mul

import gmpy2
from gmpy2 import fsum, hypot

from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.mpfr import unit_roundoff
from reference_solvers.numerics.reals import ONE, ZERO, Mpfr

MAX_SWEEPS = 200


def inner(u: list[Mpfr], v: list[Mpfr]) -> Mpfr:
    return fsum(map(mul, u, v))


class Spectrum:
    """H = V diag(values) Vᵀ. The values are in no particular order."""

    def __init__(self, H: list[list[Mpfr]]) -> None:
        self._reflections: list[tuple[int, Mpfr, list[Mpfr]]] = []
        self._rotations: list[tuple[int, Mpfr, Mpfr]] = []
        self.values, off_diagonal = self._tridiagonalize(H)
        self._diagonalize(self.values, off_diagonal)

    def to_eigenbasis(self, v: list[Mpfr]) -> list[Mpfr]:
        """Vᵀv."""
        y = list(v)
        for reflection in self._reflections:
            _reflect(y, *reflection)
        for i, c, s in self._rotations:
            y[i], y[i + 1] = c * y[i] - s * y[i + 1], s * y[i] + c * y[i + 1]
        return y

    def from_eigenbasis(self, y: list[Mpfr]) -> list[Mpfr]:
        """Vy."""
        v = list(y)
        for i, c, s in reversed(self._rotations):
            v[i], v[i + 1] = c * v[i] + s * v[i + 1], c * v[i + 1] - s * v[i]
        for reflection in reversed(self._reflections):
            _reflect(v, *reflection)
        return v

    def _tridiagonalize(self, A: list[list[Mpfr]]) -> tuple[list[Mpfr], list[Mpfr]]:
        d: list[Mpfr] = []
        e = []
        while len(A) > 1:
            d.append(A[0][0])
            v, A = A[0][1:], [row[1:] for row in A[1:]]
            if not any(v[1:]):
                e.append(v[0])
                continue
            alpha = -gmpy2.copy_sign(gmpy2.sqrt(inner(v, v)), v[0])
            v[0] -= alpha
            beta = -1 / (alpha * v[0])
            p = [beta * inner(row, v) for row in A]
            correction = beta * inner(p, v) / 2
            w = [a - correction * b for a, b in zip(p, v)]
            A = [[a - (vi * wj + wi * vj) for a, vj, wj in zip(row, v, w)] for row, vi, wi in zip(A, v, w)]
            e.append(alpha)
            self._reflections.append((len(d), beta, v))
        return [*d, A[0][0]], [*e, ZERO]

    def _diagonalize(self, d: list[Mpfr], e: list[Mpfr]) -> None:
        negligible = max(map(abs, d + e)) * unit_roundoff()
        for first in range(len(d) - 1):
            for _ in range(MAX_SWEEPS):
                last = next(m for m in range(first, len(d)) if abs(e[m]) <= negligible)
                if last == first:
                    break
                self._sweep(d, e, first, last)
            else:
                raise CertificationError("the eigenvalue iteration did not converge")

    def _sweep(self, d: list[Mpfr], e: list[Mpfr], first: int, last: int) -> None:
        """One implicit QL step with Wilkinson's shift on an unreduced block."""
        g = (d[first + 1] - d[first]) / (2 * e[first])
        g = d[last] - d[first] + e[first] / (g + gmpy2.copy_sign(hypot(g, ONE), g))
        s, c, p = ONE, ONE, ZERO
        for i in range(last - 1, first - 1, -1):
            f, b = s * e[i], c * e[i]
            e[i + 1] = r = gmpy2.sqrt(f * f + g * g)
            s, c = f / r, g / r
            g = d[i + 1] - p
            r = (d[i] - g) * s + 2 * c * b
            p = s * r
            d[i + 1] = g + p
            g = c * r - b
            self._rotations.append((i, c, s))
        d[first] -= p
        e[first], e[last] = g, ZERO


def _reflect(y: list[Mpfr], start: int, beta: Mpfr, v: list[Mpfr]) -> None:
    t = beta * inner(v, y[start:])
    y[start:] = [a - t * b for a, b in zip(y[start:], v)]
