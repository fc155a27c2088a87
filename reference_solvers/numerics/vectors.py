"""Immutable vectors and matrices, with the operators that the papers print.

Both are tuples. They keep their entries as mpfr, compute on them at mpmath's working precision, and hand them out
as mpmath numbers.
"""

import operator
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import Any, NoReturn, Protocol, Self, SupportsIndex, TypeVar, overload

from gmpy2 import mpfr
from mpmath import mp

from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.mpfr import context, precision, to_mpfr
from reference_solvers.numerics.reals import FastReal, Mpfr, from_mpfr, sqrt
from reference_solvers.numerics.scalars import Number, Real, compare
from reference_solvers.numerics.spectrum import Spectrum

__arithmetic__ = "on behalf"  # see verify/language/roles.py

stored = tuple.__iter__
"""A vector's entries as they are kept, for code that computes on mpfr itself."""

GUARD_BITS = 64  # beyond the working precision, for eigenvalues and subproblems

_build, _entry = tuple.__new__, tuple.__getitem__


class JoinWarning(UserWarning):
    """`+` put two tuples end to end, where a sum may have been meant."""


class Arithmetic:
    """How stored entries are computed with, at one precision."""

    def __init__(self, bits: int) -> None:
        scope = self._scope = context(bits)
        self.add, self.sub, self.mul, self.div, self.minus = scope.add, scope.sub, scope.mul, scope.div, scope.minus
        self.sqrt, self.log, self.exp, self.pow, self.abs = scope.sqrt, scope.log, scope.exp, scope.pow, scope.abs
        self._bits, self._exact_product = bits, context(2 * bits).mul

    same = staticmethod(tuple.__eq__)

    def load(self, x: Any) -> Mpfr:
        if type(x) is FastReal:
            x = x.mpfr
        if type(x) is mpfr and x.precision <= self._bits:
            return x
        if isinstance(x, tuple | list):
            raise TypeError("a scalar is needed here, and not a vector; for an inner product write u @ v")
        try:
            return to_mpfr(x, self._scope)
        except TypeError:
            return to_mpfr(mp.mpf(mp.convert(x)), self._scope)

    def dot(self, u: "Vector", v: "Vector") -> Mpfr:
        """With a single rounding."""
        if (n := len(u)) != len(v):
            raise ValueError(f"cannot multiply vectors of lengths {n} and {len(v)}")
        if n == 1:
            return self.mul(_entry(u, 0), _entry(v, 0))
        if n == 2:
            (a, b), (c, d) = stored(u), stored(v)
            return self._scope.fmma(a, c, b, d)
        return self._scope.fsum(map(self._exact_product, stored(u), stored(v)))

    def norm(self, v: "Vector") -> Mpfr:
        return self.abs(_entry(v, 0)) if len(v) == 1 else self.sqrt(self.dot(v, v))


def _on_mpf(operation: Callable[..., Any]) -> Any:
    return staticmethod(lambda *operands: operation(*map(from_mpfr, operands)))


class OnMpf:
    """An Arithmetic that keeps the entries as mpmath numbers, with whatever a subclass of mpf carries along."""

    add, sub, mul, div = map(_on_mpf, (operator.add, operator.sub, operator.mul, operator.truediv))
    minus, abs, pow = _on_mpf(operator.neg), _on_mpf(operator.abs), _on_mpf(operator.pow)
    log, exp = _on_mpf(lambda x: mp.log(x)), _on_mpf(lambda x: mp.exp(x))

    def __init__(self, square_root: Callable[[Real], Real]) -> None:
        self.sqrt = lambda x: square_root(from_mpfr(x))

    def load(self, x: Any) -> Real:
        if isinstance(x, tuple | list):
            raise TypeError("a scalar is needed here, and not a vector; for an inner product write u @ v")
        return +from_mpfr(x)

    def dot(self, u: "Vector", v: "Vector") -> Real:
        return sum([a * b for a, b in zip(u, v, strict=True)] or [mp.zero])

    def norm(self, v: "Vector") -> Real:
        return abs(v[0]) if len(v) == 1 else self.sqrt(sum([a**2 for a in v] or [mp.zero]))

    def same(self, u: "Vector", v: "Vector") -> bool:
        return tuple(u) == tuple(v)


class _ByPrecision(dict[int, Any]):
    _substitute: Any = None

    def __missing__(self, bits: int) -> Any:
        return self._substitute or self.setdefault(bits, Arithmetic(bits))

    @contextmanager
    def replaced(self, substitute: Any) -> Iterator[None]:
        """For code that must see every rounding: an object with the methods of Arithmetic."""
        self.clear()
        before, self._substitute = self._substitute, substitute
        try:
            yield
        finally:
            self._substitute = before
            self.clear()


arithmetic = _ByPrecision()
"""The Arithmetic for each precision in bits."""


class _Array(tuple[Any, ...]):
    """What vectors and matrices share."""

    def __add__(self, other: Self) -> Self:  # type: ignore[override]
        if type(other) is type(self) and len(other) == len(self):
            return self._sum(other)
        return _joined(self, other)

    def __radd__(self, other: int) -> Self:
        return self if type(other) is int and not other else _joined(other, self)  # sum() starts from 0

    def __sub__(self, other: Self) -> Self:
        if not isinstance(other, tuple):
            return NotImplemented
        if len(other) != len(self):
            raise ValueError(f"cannot subtract {len(other)} entries from {len(self)}")
        return self._difference(other if type(other) is type(self) else type(self)(other))

    def __rsub__(self, other: Self) -> Self:
        return type(self)(other) - self if isinstance(other, tuple) else NotImplemented

    def _sum(self, other: Self) -> Self:
        return _build(type(self), [a + b for a, b in zip(self, other)])

    def _difference(self, other: Self) -> Self:
        return _build(type(self), [a - b for a, b in zip(self, other)])

    def __deepcopy__(self, _: object) -> Self:
        return self

    def _mpmath_(self, *_: object) -> NoReturn:
        """In `t * v` mpmath first tries v as a number, and would spend long on the message of its refusal."""
        raise TypeError(f"a scalar is needed here, and not a {type(self).__name__}")


class Vector(_Array):
    """`u + v`, `u - v`, `t * v`, `v / t`, the inner product `u @ v`, and `norm(v)`."""

    def __new__(cls, entries: Iterable[Number] = ()) -> "Vector":
        load = arithmetic[mp.prec].load
        return _build(cls, map(load, stored(entries) if type(entries) is Vector else entries))

    def __neg__(self) -> "Vector":
        return _build(Vector, map(arithmetic[mp.prec].minus, stored(self)))

    def __mul__(self, factor: Number) -> "Vector":  # type: ignore[override]
        using = arithmetic[mp.prec]
        return _build(Vector, map(using.mul, repeat(using.load(factor)), stored(self)))

    __rmul__ = __mul__  # type: ignore[assignment]

    def __truediv__(self, divisor: Number) -> "Vector":
        using = arithmetic[mp.prec]
        if not (loaded := using.load(divisor)):
            raise ZeroDivisionError("a vector was divided by zero")
        return _build(Vector, map(using.div, stored(self), repeat(loaded)))

    @overload
    def __matmul__(self, other: "Vector") -> Real: ...
    @overload
    def __matmul__(self, other: "Matrix") -> "Vector": ...
    def __matmul__(self, other: "Vector | Matrix") -> "Real | Vector":
        if type(other) is Vector:
            return from_mpfr(arithmetic[mp.prec].dot(self, other))
        return other.T @ self if isinstance(other, Matrix) else self @ Vector(other)

    @property
    def norm(self) -> Real:
        return from_mpfr(arithmetic[mp.prec].norm(self))

    def _sum(self, other: "Vector") -> "Vector":
        return _build(Vector, map(arithmetic[mp.prec].add, stored(self), stored(other)))

    def _difference(self, other: "Vector") -> "Vector":
        return _build(Vector, map(arithmetic[mp.prec].sub, stored(self), stored(other)))

    # As a tuple, it is one of mpmath numbers.

    @lazy
    def _entries(self) -> tuple[Real, ...]:
        return tuple(map(from_mpfr, stored(self), repeat(True)))

    def __iter__(self) -> Iterator[Real]:
        return iter(self._entries)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Real: ...
    @overload
    def __getitem__(self, index: slice) -> "Vector": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "Real | Vector":
        return _build(Vector, tuple.__getitem__(self, index)) if isinstance(index, slice) else self._entries[index]

    def __eq__(self, other: object) -> bool:
        return arithmetic[mp.prec].same(self, other) if type(other) is Vector else self._entries == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__  # equal numbers hash alike, whatever their types

    def __lt__(self, other: tuple[Any, ...]) -> bool:
        return self._entries < tuple(other)

    def __le__(self, other: tuple[Any, ...]) -> bool:
        return self._entries <= tuple(other)

    def __gt__(self, other: tuple[Any, ...]) -> bool:
        return self._entries > tuple(other)

    def __ge__(self, other: tuple[Any, ...]) -> bool:
        return self._entries >= tuple(other)

    def __contains__(self, value: object) -> bool:
        return value in self._entries

    def count(self, value: Any) -> int:
        return self._entries.count(value)

    def index(self, value: Any, *span: SupportsIndex) -> int:
        return self._entries.index(value, *span)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_stored, (tuple(stored(self)),)

    def __repr__(self) -> str:
        return f"Vector({list(self)})"


class Matrix(_Array):
    """Rows of equal length: `A + B`, `A - B`, `t * A`, `A / t`, `A @ v`, `v @ A`, `A @ B`, `A.T` and `norm(A)`."""

    def __new__(cls, rows: Iterable[Iterable[Number]] = ()) -> "Matrix":
        matrix = _build(cls, map(_as_vector, rows))
        if len(set(map(len, matrix))) > 1:
            raise ValueError("the rows of a matrix must have equal lengths")
        return matrix

    def __neg__(self) -> "Matrix":
        return _build(Matrix, [-row for row in self])

    def __mul__(self, factor: Number) -> "Matrix":  # type: ignore[override]
        loaded = arithmetic[mp.prec].load(factor)
        return _build(Matrix, [row * loaded for row in self])

    def __rmul__(self, factor: Number) -> "Matrix":  # type: ignore[override]
        return self * factor

    def __truediv__(self, divisor: Number) -> "Matrix":
        return _build(Matrix, [row / divisor for row in self])

    @overload
    def __matmul__(self, other: Vector) -> Vector: ...
    @overload
    def __matmul__(self, other: "Matrix") -> "Matrix": ...
    def __matmul__(self, other: "Vector | Matrix") -> "Vector | Matrix":
        if isinstance(other, Matrix):
            return _build(Matrix, [other.T @ row for row in self])
        return _build(Vector, map(arithmetic[mp.prec].dot, self, repeat(_as_vector(other))))

    @classmethod
    def identity(cls, n: int) -> "Matrix":
        return cls([[int(i == j) for j in range(n)] for i in range(n)])

    def solve(self, b: Iterable[Number]) -> Vector:
        """The x with Ax = b, by elimination with partial pivoting. Raises ZeroDivisionError if A is singular."""
        n, b = len(self), Vector(b)
        if len(b) != n or any(len(row) != n for row in self):
            raise ValueError(f"solve() needs a square matrix, and a vector of its {n} rows")
        rows = [Vector([*row, entry]) for row, entry in zip(self, b)]
        for column in range(n):
            pivot = rows.pop(max(range(column, n), key=lambda i: abs(rows[i][column])))
            if not pivot[column]:
                raise ZeroDivisionError("the matrix is singular")
            pivot /= pivot[column]
            rows = [row - pivot * row[column] for row in rows]
            rows.insert(column, pivot)
        return Vector(row[n] for row in rows)

    def eigenvalues(self) -> Vector:
        """Of a symmetric matrix, in ascending order."""
        mirrored = self.T if self and len(self[0]) == len(self) else None
        if not mirrored or compare(max(map(norm, self - mirrored)), mp.zero, max(map(norm, self))):
            raise ValueError("eigenvalues() needs a symmetric matrix")
        return eigenvalues(self)

    @lazy
    def T(self) -> "Matrix":
        return _build(Matrix, map(from_stored, zip(*map(stored, self))))

    @property
    def norm(self) -> Real:
        """The spectral norm."""
        if not self:
            return mp.zero
        if len(self) == 1:
            return self[0].norm
        if self != self.T:
            return sqrt(eigenvalues(self @ self.T)[-1])
        values = eigenvalues(self)
        return max(-values[0], values[-1])

    def _sum(self, other: "Matrix") -> "Matrix":
        if self and len(self[0]) != len(other[0]):
            raise ValueError(f"cannot add matrices of {len(self[0])} and {len(other[0])} columns")
        return super()._sum(other)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Vector: ...
    @overload
    def __getitem__(self, index: slice) -> "Matrix": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "Vector | Matrix":
        found: Any = tuple.__getitem__(self, index)
        return _build(Matrix, found) if isinstance(index, slice) else found

    def __repr__(self) -> str:
        return f"Matrix({[list(row) for row in self]})"


Size = TypeVar("Size", covariant=True)


class Normed(Protocol[Size]):
    @property
    def norm(self) -> Size: ...


def norm(of: Normed[Size]) -> Size:
    """The Euclidean norm of a vector, or the spectral norm of a matrix."""
    return of.norm if hasattr(type(of), "norm") else Vector(of).norm  # type: ignore[arg-type,return-value]


def eigenvalues(A: Matrix) -> Vector:
    """Of a symmetric matrix, in ascending order."""
    return A[0] if len(A) == 1 else Vector(sorted(spectrum_of(A).values))


def spectrum_of(A: Matrix) -> Spectrum:
    """Of a symmetric matrix, with GUARD_BITS to spare. The matrix keeps it, for its norm and its subproblems alike."""
    bits = mp.prec + GUARD_BITS
    if (spectrum := A.__dict__.get(key := f"spectrum at {bits}")) is None:
        with precision(bits):
            spectrum = A.__dict__[key] = Spectrum([list(map(to_mpfr, stored(row))) for row in A])
    return spectrum


def from_stored(entries: Iterable[Mpfr]) -> Vector:
    """The vector that keeps these entries as they are."""
    return _build(Vector, entries)


def _as_vector(entries: Iterable[Number]) -> Vector:
    return entries if type(entries) is Vector else Vector(entries)


def _joined(left: Any, right: Any) -> Any:
    if not (isinstance(left, tuple) and isinstance(right, tuple)):
        return NotImplemented
    message = "this + joins two tuples end to end. To join them write (*a, *b); to add, make both Vectors of one length"
    warnings.warn(message, JoinWarning, stacklevel=3)
    return (*left, *right)
