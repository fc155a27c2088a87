"""Vectors and matrices of special forms. A basis is a matrix whose rows are the basis vectors."""

from collections.abc import Iterable, Sequence

from mpmath import mp

from reference_solvers.numerics.mpfr import precision
from reference_solvers.numerics.reals import ONE, ZERO, cached_by_kind
from reference_solvers.numerics.scalars import Real, blur
from reference_solvers.numerics.vectors import (
    GUARD_BITS,
    Matrix,
    Vector,
    arithmetic,
    from_stored,
    norm,
    spectrum_of,
    stored,
)

__arithmetic__ = "on behalf"  # see verify/language/roles.py


@cached_by_kind
def zeros(n: int) -> Vector:
    return from_stored([ZERO] * n)


@cached_by_kind
def ones(n: int) -> Vector:
    return from_stored([ONE] * n)


def diagonal(entries: Sequence[Real]) -> Matrix:
    n = len(entries)
    return Matrix([from_stored([*[ZERO] * i, d, *[ZERO] * (n - 1 - i)]) for i, d in enumerate(stored(Vector(entries)))])


@cached_by_kind
def identity(n: int) -> Matrix:
    return Matrix([from_stored([ONE if i == j else ZERO for j in range(n)]) for i in range(n)])


def restrict(A: Matrix, basis: Matrix) -> Matrix:
    """QᵀAQ, where the rows of `basis` are the columns of Q. The basis remembers its last result."""
    if basis is identity(len(A)):
        return A
    last_A, using, restricted = basis.__dict__.get("restricted", (None, None, None))
    if last_A is not A or using is not arithmetic[mp.prec]:
        restricted = _symmetric_products(basis, [A @ q for q in basis])
        basis.__dict__["restricted"] = A, arithmetic[mp.prec], restricted
    return restricted


def with_spectrum(values: Sequence[Real], directions: Matrix) -> Matrix:
    """Σ values[i] dᵢdᵢᵀ over the rows dᵢ. If they are orthonormal, they are its eigenvectors."""
    weights, times = list(stored(Vector(values))), arithmetic[mp.prec].mul
    columns = directions.T
    return _symmetric_products(columns, [from_stored(map(times, weights, stored(column))) for column in columns])


def reflection(normal: Vector) -> Matrix:
    """The orthogonal matrix that reflects across the hyperplane with this normal; the identity for normal = 0."""
    square, rows = normal @ normal, identity(len(normal))
    return Matrix([row - normal * (2 * a / square) for row, a in zip(rows, normal)]) if square else rows


def orthonormalize(vectors: Iterable[Vector], basis: Iterable[Vector] = ()) -> Matrix:
    """Extend an orthonormal basis to span `vectors` too, passing over those that it spans up to rounding."""
    rows, dot = list(basis), arithmetic[mp.prec].dot
    for v in vectors:
        size = norm(v)
        for q in rows * 2:  # a second pass of Gram–Schmidt restores orthogonality
            v = v - q * dot(q, v)
        if (rest := norm(v) if rows else size) > blur(size):
            rows.append(v / rest)
    return Matrix(rows)


def _symmetric_products(left: Sequence[Vector], right: Sequence[Vector]) -> Matrix:
    """The products left[i] · right[j], which the caller knows to be symmetric."""
    n, dot = len(left), arithmetic[mp.prec].dot
    lower = [[dot(u, v) for v in right[: i + 1]] for i, u in enumerate(left)]
    return Matrix([from_stored([*lower[i], *(lower[j][i] for j in range(i + 1, n))]) for i in range(n)])


def leftmost_eigenvector(A: Matrix) -> Vector:
    """Of a symmetric matrix, and of unit length."""
    spectrum = spectrum_of(A)
    leftmost = spectrum.values.index(min(spectrum.values))
    with precision(mp.prec + GUARD_BITS):
        return Vector(spectrum.from_eigenbasis(list(stored(identity(len(A))[leftmost]))))
