"""Certificates for subproblem answers. They use weak duality alone, not the eigenvalues that gave the answer.

If μ ≥ 0 and H + μI is positive definite, every allowed step has a model value of at least
−gᵀ(H + μI)⁻¹g / 2 − conjugate(μ). One Cholesky factorization shows the definiteness and gives the bound.
"""

from dataclasses import dataclass

from gmpy2 import fsum, mpq, sqrt

from reference_solvers.numerics.mpfr import to_mpfr, unit_roundoff
from reference_solvers.numerics.reals import ZERO, from_mpfr
from reference_solvers.numerics.scalars import Real, ratio
from reference_solvers.numerics.spectrum import inner
from reference_solvers.subproblems.secular import Ball, Cubic


@dataclass(frozen=True)
class Certificate:
    """Why a step is a global minimiser."""

    residual: Real
    """‖(H + λI)s + g‖, relative to the size of its terms."""
    gap: Real
    """No allowed step has a model value lower by more than this."""
    shift: Real
    """H + (λ + shift)I was shown to be positive semidefinite."""


def certify(
    g: list[Real], H: list[list[Real]], kind: Ball | Cubic, s: list[Real], multiplier: Real, tolerance: Real
) -> tuple[Real, Certificate] | None:
    """The model value and certificate of a nonzero step, if its residual and relative gap are within tolerance."""
    Hs = [inner(row, s) for row in H]
    length = sqrt(inner(s, s))
    value = inner(g, s) + inner(s, Hs) / 2 + kind.penalty(length)
    size = _norm(H) + multiplier
    residual = max(abs(a + multiplier * b + c) for a, b, c in zip(Hs, s, g)) / (size * length + max(map(abs, g)))
    wanted = kind.length(multiplier)
    misfit = length - wanted if multiplier == 0 else abs(length - wanted)
    if not (value < 0 and residual <= tolerance and misfit <= tolerance * length):
        return None
    rounding = _cholesky_error(len(g), size)
    # The first shift costs a quarter of the allowed gap, unless it dwarfs the multiplier of a cubic.
    affordable = -tolerance * value / (2 * wanted**2)
    for shift in (affordable, min(affordable, multiplier / 8), ZERO):
        energy = _inverse_form(H, multiplier + shift - rounding, g)
        if energy is not None:
            gap = max(value + energy / 2 + kind.conjugate(multiplier + shift), 0) + rounding * length**2
            if gap <= -tolerance * value:
                return value, Certificate(from_mpfr(residual), from_mpfr(gap), from_mpfr(shift))
    return None


def _norm(H: list[list[Real]]) -> Real:
    return max(fsum(map(abs, row)) for row in H)


def _cholesky_error(n: int, size: Real) -> Real:
    """Shifting a matrix down by this covers the backward error of its factorization."""
    return 4 * n * size * unit_roundoff()


def _inverse_form(H: list[list[Real]], shift: Real, g: list[Real]) -> Real | None:
    """gᵀ(H + shift I)⁻¹g by Cholesky, or None if that matrix is not positive definite."""
    factor: list[list[Real]] = []
    y: list[Real] = []
    for i, entries in enumerate(H):
        row: list[Real] = []
        for entry, earlier in zip(entries, factor):
            row.append((entry - inner(row, earlier)) / earlier[-1])
        pivot = entries[i] + shift - inner(row, row)
        if not pivot > 0:
            return None
        factor.append([*row, sqrt(pivot)])
        y.append((g[i] - inner(row, y)) / factor[-1][-1])
    return inner(y, y)


def is_semidefinite(H: list[list[Real]]) -> bool:
    """Decided exactly. With g = 0 this alone certifies the zero step, whose gap can have no relative size."""
    rounded = [list(map(to_mpfr, row)) for row in H]
    if _inverse_form(rounded, -_cholesky_error(len(H), _norm(rounded)), [ZERO] * len(H)) is not None:
        return True  # clearly definite, which spares the long fractions below
    A = [[mpq(ratio(entry)) for entry in row] for row in H]
    while A:
        (pivot, *column), *rows = A
        if pivot < 0 or (pivot == 0 and any(column)):
            return False
        A = [[a - row[0] * c / pivot if c else a for a, c in zip(row[1:], column)] for row in rows]
    return True
