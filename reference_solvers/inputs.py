"""Users' arrays as exact rationals, with a clear error for whatever is not a subproblem."""

from fractions import Fraction
from numbers import Integral
from typing import Any

from gmpy2 import mpq

from reference_solvers.arithmetic import Real

MAX_DIMENSION = 200
MIN_DIGITS, MAX_DIGITS = 15, 5000
ASYMMETRY = mpq(1, 10**8)  # relative to the largest entry; less is taken for rounding and averaged out


def exact_number(name: str, x: Any) -> Real:
    try:
        if isinstance(x, Integral):
            return mpq(int(x))
        if getattr(x, "shape", None) == ():
            x = x[()]
        return mpq(*map(int, (Fraction(x) if isinstance(x, str) else x).as_integer_ratio()))
    except (ValueError, OverflowError, ZeroDivisionError):
        raise ValueError(f"{name} must be a finite number, but is {x!r}") from None
    except AttributeError:
        raise ValueError(f"{name} must be a real number, but is {x!r}") from None


def exact_positive(name: str, x: Any) -> Real:
    if (value := exact_number(name, x)) <= 0:
        raise ValueError(f"{name} must be positive, but is {x}")
    return value


def exact_vector(name: str, v: Any) -> list[Real]:
    entries = _entries(name, v, "a vector")
    if not 1 <= len(entries) <= MAX_DIMENSION:
        raise ValueError(f"{name} must have between 1 and {MAX_DIMENSION} entries, but has {len(entries)}")
    if all(isinstance(entry, list) and len(entry) == 1 for entry in entries):  # a column, such as an mpmath.matrix
        entries = [entry[0] for entry in entries]
    return [exact_number(f"{name}[{i}]", entry) for i, entry in enumerate(entries)]


def exact_symmetric(name: str, A: Any, n: int) -> list[list[Real]]:
    rows = [_entries(name, row, "a matrix") for row in _entries(name, A, "a matrix")]
    if len(rows) != n or any(len(row) != n for row in rows):
        widths = " or ".join(sorted({str(len(row)) for row in rows})) or "0"
        raise ValueError(f"{name} must have shape {n}×{n} to match g, but has {len(rows)} rows of length {widths}")
    M = [[exact_number(f"{name}[{i}][{j}]", entry) for j, entry in enumerate(row)] for i, row in enumerate(rows)]
    for i, j in ((a, b) for a in range(n) for b in range(a) if M[a][b] != M[b][a]):
        if abs(M[i][j] - M[j][i]) > ASYMMETRY * max(max(map(abs, row)) for row in M):
            raise ValueError(f"{name} must be symmetric, but [{i}][{j}] is {rows[i][j]} and [{j}][{i}] is {rows[j][i]}")
        M[i][j] = M[j][i] = (M[i][j] + M[j][i]) / 2
    return M


def checked_digits(digits: int) -> int:
    if not isinstance(digits, Integral) or not MIN_DIGITS <= digits <= MAX_DIGITS:
        raise ValueError(f"digits must be a whole number from {MIN_DIGITS} to {MAX_DIGITS}, but is {digits!r}")
    return int(digits)


def _entries(name: str, array: Any, expected: str) -> list[Any]:
    entries = array.tolist() if hasattr(array, "tolist") else array
    if isinstance(entries, str) or not hasattr(entries, "__iter__"):
        raise ValueError(f"{name} must have the shape of {expected}, but holds {array!r} where a sequence belongs")
    return list(entries)
