"""Users' arrays as exact numbers (floats or rationals), with a clear error for whatever is not a subproblem."""

import math
import reprlib
from collections.abc import Mapping, Set
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

from gmpy2 import mpq
from mpmath import mp

from reference_solvers.numerics.scalars import Real, ratio

MAX_DIMENSION = 200
MAX_EXPONENT = 100_000
MIN_DIGITS, MAX_DIGITS = 15, 5000
ASYMMETRY = mpq(1, 10**8)  # relative to the largest entry; less is taken for rounding and averaged out


def exact_number(name: str, x: Any) -> Real:
    if getattr(x, "shape", None) == ():
        x = x[()]
    try:
        if _is_in_range(x):
            return mpq(Fraction(x) if isinstance(x, str) else int(x) if isinstance(x, Integral) else ratio(x))
    except (ValueError, OverflowError, ZeroDivisionError):
        raise ValueError(f"{name} must be a finite number, but is {x!r}") from None
    except AttributeError:
        raise ValueError(f"{name} must be a real number, but is {reprlib.repr(x)}") from None
    raise ValueError(f"{name} must be zero or between 2^-{MAX_EXPONENT} and 2^{MAX_EXPONENT} in size, but is {x}")


def exact_positive(name: str, x: Any) -> Real:
    if (value := exact_number(name, x)) <= 0:
        raise ValueError(f"{name} must be positive, but is {mp.nstr(mp.mpf(ratio(value)), 6)}")
    return value


def exact_vector(name: str, v: Any) -> list[Real]:
    entries = _entries(name, v, "a vector")
    if not 1 <= len(entries) <= MAX_DIMENSION:
        raise ValueError(f"{name} must have between 1 and {MAX_DIMENSION} entries, but has {len(entries)}")
    if all(isinstance(entry, list) and len(entry) == 1 for entry in entries):  # a column, such as an mpmath.matrix
        entries = [entry[0] for entry in entries]
    if isinstance(entries[0], list):
        raise ValueError(f"{name} must have the shape of a vector or a column, but has rows of {len(entries[0])}")
    return _exact_numbers(name, entries)


def exact_symmetric(name: str, A: Any, n: int) -> list[list[Real]]:
    rows = [_entries(name, row, "a matrix") for row in _entries(name, A, "a matrix")]
    if len(rows) != n or any(len(row) != n for row in rows):
        widths = " or ".join(sorted({str(len(row)) for row in rows})) or "0"
        raise ValueError(f"{name} must have shape {n}×{n} to match g, but has {len(rows)} rows of length {widths}")
    M = [_exact_numbers(f"{name}[{i}]", row) for i, row in enumerate(rows)]
    if list(map(list, zip(*M))) == M:
        return M
    M = [list(map(mpq, row)) for row in M]
    allowed = ASYMMETRY * max(max(map(abs, row)) for row in M)
    for i, j in ((a, b) for a in range(n) for b in range(a) if M[a][b] != M[b][a]):
        if abs(M[i][j] - M[j][i]) > allowed:
            raise ValueError(f"{name} must be symmetric, but [{i}][{j}] is {rows[i][j]} and [{j}][{i}] is {rows[j][i]}")
        M[i][j] = M[j][i] = (M[i][j] + M[j][i]) / 2
    return M


def binary_exponent(x: Real) -> int:
    """log₂|x| to within 1."""
    numerator, denominator = x.as_integer_ratio()
    return int(numerator.bit_length() - denominator.bit_length())


def checked_digits(digits: int) -> int:
    if not isinstance(digits, Integral) or not MIN_DIGITS <= digits <= MAX_DIGITS:
        raise ValueError(f"digits must be a whole number from {MIN_DIGITS} to {MAX_DIGITS}, but is {digits!r}")
    return int(digits)


def _exact_numbers(name: str, entries: list[Any]) -> list[Real]:
    if set(map(type, entries)) == {float} and all(map(math.isfinite, entries)):
        return entries
    return [exact_number(f"{name}[{i}]", entry) for i, entry in enumerate(entries)]


def _is_in_range(x: Any) -> bool:
    """A number with an exponent of its own may be short to write, and yet take hours to turn into a fraction."""
    if isinstance(x, str | Decimal):
        x = mp.mpf(str(x))
    _, mantissa, exponent, bits = getattr(x, "_mpf_", (0, 0, 0, 0))
    return not mantissa or abs(exponent + bits) <= MAX_EXPONENT


def _entries(name: str, array: Any, expected: str) -> list[Any]:
    if type(array) is list:
        return array
    entries = array.toarray() if hasattr(array, "toarray") else array  # one of SciPy's sparse types
    entries = entries.tolist() if hasattr(entries, "tolist") else entries
    if isinstance(entries, str | bytes | Mapping | Set) or not hasattr(entries, "__iter__"):
        found = reprlib.repr(array)
        raise ValueError(f"{name} must have the shape of {expected}, but holds {found} where a sequence belongs")
    return list(entries)
