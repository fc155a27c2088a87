"""Users' arrays as exact numbers (floats, mpfr or rationals), with a clear error for whatever is not a subproblem."""

import math
import reprlib
from collections.abc import Mapping, Set
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

from gmpy2 import mpq
from mpmath import mp

from reference_solvers.numerics.reals import exact_mpfr
from reference_solvers.numerics.scalars import Real, magnitude, ratio

MAX_DIMENSION = 200
MAX_EXPONENT = 100_000
MIN_DIGITS, MAX_DIGITS = 15, 5000
NEGLIGIBLE = mpq(1, 10**8)  # an asymmetry this small beside both of its rows is averaged out, at any precision
ROUNDINGS = 32  # how many units of the data's last place a computed entry may be off
EPSILONS = {"float16": mpq(1, 2**10), "float32": mpq(1, 2**23), "float64": mpq(1, 2**52)}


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
    if len(entries) == 1 and isinstance(entries[0], list):  # a row, such as a table's
        entries = entries[0]
    if not 1 <= len(entries) <= MAX_DIMENSION:
        raise ValueError(f"{name} must have between 1 and {MAX_DIMENSION} entries, but has {len(entries)}")
    if all(isinstance(entry, list) and len(entry) == 1 for entry in entries):  # a column, such as an mpmath.matrix
        entries = [entry[0] for entry in entries]
    if isinstance(entries[0], list):
        raise ValueError(f"{name} must have the shape of a vector, but has {len(entries)} rows of {len(entries[0])}")
    return _exact_numbers(name, entries)


def exact_symmetric(name: str, A: Any, n: int) -> list[list[Real]]:
    A = _values(A)
    rows = [_entries(name, row, "a matrix") for row in _entries(name, A, "a matrix")]
    if len(rows) != n or any(len(row) != n for row in rows):
        widths = " or ".join(sorted({str(len(row)) for row in rows})) or "0"
        raise ValueError(f"{name} must have shape {n}×{n} to match g, but has {len(rows)} rows of length {widths}")
    M = [_exact_numbers(f"{name}[{i}]", row) for i, row in enumerate(rows)]
    if list(map(list, zip(*M))) == M:
        return M
    M = [list(map(mpq, row)) for row in M]
    if fault := _asymmetry(name, M, _epsilon(A, M)):
        i, j, advice = fault
        found = f"[{i}][{j}] is {rows[i][j]} and [{j}][{i}] is {rows[j][i]}"
        raise ValueError(f"{name} must be symmetric, but {found}. {advice}")
    return [[(a + b) / 2 for a, b in zip(row, column)] for row, column in zip(M, zip(*M))]


def _asymmetry(name: str, M: list[list[Real]], epsilon: Real) -> tuple[int, int, str] | None:
    """An entry that differs from its mirror image by more than rounding explains, and what to do about it."""
    pairs = [(i, j) for i in range(len(M)) for j in range(i)]
    is_triangle = not any(M[i][j] for i, j in pairs) or not any(M[j][i] for i, j in pairs)
    sizes = [max(map(abs, row + list(column))) for row, column in zip(M, zip(*M))]
    residue = 4 * EPSILONS["float64"] * max(sizes)  # what a change of basis leaves in a row that should be zero
    for i, j in pairs:
        gap, (small, large) = abs(M[i][j] - M[j][i]), sorted((sizes[i], sizes[j]))
        # A product such as JᵀDJ errs in proportion to the geometric mean of the two rows.
        is_rounding = gap**2 <= (ROUNDINGS * epsilon) ** 2 * small * large
        if is_triangle and not (is_rounding and gap <= max(NEGLIGIBLE, ROUNDINGS * epsilon) * small):
            whole = f"{name} + {name}.T - diag(diag({name}))"
            return i, j, f"It looks like one triangle of a symmetric matrix. If so, pass {whole}"
        if not is_rounding and gap > max(NEGLIGIBLE * small, residue):
            return i, j, f"If it comes from finite differences, symmetrise it: pass ({name} + {name}.T) / 2"
    return None


def _epsilon(A: Any, M: list[list[Real]]) -> Real:
    """The precision of the data: that of their type, or float32's if their digits show that they once had it."""
    kind = str(getattr(A, "dtype", "")).rpartition(".")[2]
    if kind in ("float16", "float32"):
        return EPSILONS[kind]
    entries = [mpq(entry) for row in M for entry in row if entry]
    if all(entry.denominator.bit_count() == 1 for entry in entries):
        bits = [entry.numerator.bit_length() - entry.numerator.bit_scan1() for entry in entries]
        if max(bits) <= 24 and any(count >= 20 and entry.denominator > 1 for count, entry in zip(bits, entries)):
            return EPSILONS["float32"]
    return EPSILONS["float64"]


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
    if all(isinstance(x, mp.mpf) and (not x or abs(magnitude(x)) <= MAX_EXPONENT) for x in entries):
        return list(map(exact_mpfr, entries))
    return [exact_number(f"{name}[{i}]", entry) for i, entry in enumerate(entries)]


def _is_in_range(x: Any) -> bool:
    """A number with an exponent of its own may be short to write, and yet take hours to turn into a fraction."""
    if isinstance(x, str | Decimal):
        x = mp.mpf(str(x))
    _, mantissa, exponent, bits = getattr(x, "_mpf_", (0, 0, 0, 0))
    return not mantissa or abs(exponent + bits) <= MAX_EXPONENT


def _values(array: Any) -> Any:
    """The array inside one of SciPy's sparse types, or inside a table, which would iterate over its labels."""
    for method in ("toarray", "to_numpy"):
        if callable(getattr(type(array), method, None)):
            return getattr(array, method)()
    return array


def _entries(name: str, array: Any, expected: str) -> list[Any]:
    if type(array) is list:
        return array
    entries = _values(array)
    entries = entries.tolist() if hasattr(entries, "tolist") else entries
    if isinstance(entries, str | bytes | Mapping | Set) or not hasattr(entries, "__iter__"):
        found = reprlib.repr(array)
        raise ValueError(f"{name} must have the shape of {expected}, but holds {found} where a sequence belongs")
    return list(entries)
