"""Vectors and symmetric matrices as tuples of mpf, which are immutable and far cheaper than mpmath.matrix."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from mpmath import mp

from reference_solvers.arithmetic import TIE_GUARD_BITS, Real
from reference_solvers.spectrum import Spectrum, from_mpfr, precision, to_mpfr

Vector: TypeAlias = tuple[Real, ...]
Matrix: TypeAlias = tuple[Vector, ...]  # rows


def vector(entries: Iterable[Real]) -> Vector:
    return tuple(map(mp.mpf, entries))


def zeros(n: int) -> Vector:
    return (mp.zero,) * n


def diagonal(entries: Sequence[Real]) -> Matrix:
    return tuple(tuple(mp.mpf(d) if i == j else mp.zero for j in range(len(entries))) for i, d in enumerate(entries))


def identity(n: int) -> Matrix:
    return diagonal([1] * n)


def dot(u: Vector, v: Vector) -> Real:
    return u[0] * v[0] if len(u) == 1 else mp.fdot(u, v)


def norm(v: Vector) -> Real:
    return abs(v[0]) if len(v) == 1 else mp.sqrt(mp.fdot(v, v))


def add(u: Vector, v: Vector) -> Vector:
    return tuple([a + b for a, b in zip(u, v)])


def subtract(u: Vector, v: Vector) -> Vector:
    return tuple([a - b for a, b in zip(u, v)])


def scale(factor: Real, v: Vector) -> Vector:
    return tuple([factor * a for a in v])


def along(x: Vector, t: Real, d: Vector) -> Vector:
    """x + t d."""
    return tuple([a + t * b for a, b in zip(x, d)])


def matvec(A: Matrix, v: Vector) -> Vector:
    return tuple([dot(row, v) for row in A])


def transpose(A: Matrix) -> Matrix:
    return tuple(zip(*A))


def combine(weights: Vector, rows: Matrix) -> Vector:
    """Σ weights[i] rows[i]."""
    return matvec(transpose(rows), weights)


def add_matrices(A: Matrix, t: Real, B: Matrix) -> Matrix:
    """A + t B."""
    return tuple(along(a, t, b) for a, b in zip(A, B))


def symmetric_products(left: Matrix, right: Matrix) -> Matrix:
    """The products left[i] · right[j], which the caller knows to be symmetric."""
    lower = [[dot(u, v) for v in right[: i + 1]] for i, u in enumerate(left)]
    return tuple(tuple(lower[max(i, j)][min(i, j)] for j in range(len(left))) for i in range(len(left)))


def restrict(A: Matrix, basis: Matrix) -> Matrix:
    """QᵀAQ, where the rows of `basis` are the columns of Q."""
    return symmetric_products(basis, tuple(matvec(A, q) for q in basis))


def with_spectrum(values: Sequence[Real], eigenvectors: Matrix) -> Matrix:
    """The symmetric matrix with these eigenvalues and these orthonormal rows as eigenvectors."""
    columns = transpose(eigenvectors)
    return symmetric_products(columns, tuple(tuple([d * a for d, a in zip(values, column)]) for column in columns))


def reflection(normal: Vector) -> Matrix:
    """The orthogonal matrix that reflects across the hyperplane with this normal; the identity for normal = 0."""
    square = dot(normal, normal)
    rows = identity(len(normal))
    return tuple(along(row, -2 * a / square, normal) for row, a in zip(rows, normal)) if square else rows


def orthonormalize(vectors: Iterable[Vector], basis: Matrix = ()) -> Matrix:
    """Extend an orthonormal basis to span `vectors` too, passing over those that it spans up to rounding."""
    for v in vectors:
        size = norm(v)
        for q in basis * 2:  # a second pass of Gram–Schmidt restores orthogonality
            v = along(v, -dot(q, v), q)
        if (rest := norm(v)) > mp.ldexp(size, TIE_GUARD_BITS - mp.prec):
            basis += (tuple(a / rest for a in v),)
    return basis


def eigenvalues(A: Matrix) -> Vector:
    """The eigenvalues of a symmetric matrix, in ascending order."""
    if len(A) == 1:
        return A[0]
    with precision(mp.prec + TIE_GUARD_BITS):
        return tuple(map(from_mpfr, sorted(Spectrum([[to_mpfr(a) for a in row] for row in A]).values)))


def spectral_norm(A: Matrix) -> Real:
    """‖A‖₂ of a symmetric matrix."""
    values = eigenvalues(A)
    return max(-values[0], values[-1])
