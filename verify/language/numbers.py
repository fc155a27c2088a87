"""Arithmetic for claims. Rounding settles no tie here, and all but the two roundings also work inside a proof."""

from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import fields, is_dataclass
from fractions import Fraction
from types import FunctionType, SimpleNamespace
from typing import Any

from mpmath import mp

from reference_solvers.numerics.scalars import Real, compare
from verify.errors import UsageError

__arithmetic__ = "on behalf"  # see verify/language/roles.py

# While a claim runs on symbols this holds the algebra that makes them.
algebra: ContextVar[Any] = ContextVar("algebra", default=None)
# While its arithmetic is followed, this holds the follower: see verify.tracing.interception.
follower: ContextVar[Any] = ContextVar("follower", default=None)


def number(x: Any) -> Any:
    """x as an mpf. A float is taken as typed, unless it looks rounded, as 1/6 is."""
    if isinstance(x, mp.mpf):
        return x
    if algebra.get() and isinstance(x, str):
        return Fraction(x)
    if isinstance(x, float):
        if not is_typed(x):
            raise UsageError(f"{x!r} is a rounded float; write Fraction(1, 6) for 1/6, and use mpmath's functions")
        return number(repr(float(x)))
    if isinstance(x, tuple | list):
        raise UsageError(f"a number is needed here, and not a {type(x).__name__}; take its norm, or loop over it")
    return x if algebra.get() else mp.mpf(mp.convert(x))


def is_typed(x: float) -> bool:
    """Whether it is a short decimal. It then means that decimal, in a strategy and in a check alike."""
    return float(f"{x:.12g}") == x


def drawn(value: Any, exact: Fraction | int | str) -> Any:
    """A number that a source drew, of which a follower is told the exact value."""
    return seer.drawn(value, Fraction(exact)) if (seer := follower.get()) else value


def sqrt(x: Real) -> Real:
    if symbols := algebra.get():
        return symbols.root(x, 2)
    if isinstance(root := mp.sqrt(x), mp.mpc):
        raise ArithmeticError(f"square root of {decimal(x)}")
    return root


def sign(a: Real, b: Real, scale: Real = 0) -> int:
    """The sign of a − b, or 0 if they differ only by rounding."""
    return seer.sign(a, b, scale) if (seer := follower.get()) else compare(a, b, scale)


def tied(a: Real, b: Real, scale: Real = 0) -> bool:
    """a = b up to rounding. `scale` is the size of terms that cancelled in either."""
    return a == b if algebra.get() else sign(a, b, scale) == 0


def exceeds(a: Real, b: Real, scale: Real = 0) -> bool:
    """a > b by more than rounding: a strict hypothesis."""
    return a > b if algebra.get() else sign(a, b, scale) > 0


def reaches(a: Real, b: Real, scale: Real = 0) -> bool:
    """a ≥ b up to rounding: a weak hypothesis."""
    return a >= b if algebra.get() else sign(a, b, scale) >= 0


def ceil(x: Real) -> Real:
    """⌈x⌉, where log 16 / log 4 is 2 whichever way it was rounded."""
    nearest = mp.nint(x)
    return nearest + 1 if exceeds(x, nearest, 1) else nearest


def floor(x: Real) -> Real:
    """⌊x⌋, with the same care."""
    return -ceil(-x)


def decimal(x: Real | Fraction, digits: int = 6) -> str:
    return str(mp.nstr(mp.mpf(x), digits)).removesuffix(".0")


def show(value: Any, digits: int = 8) -> str:
    """Numbers, and nested sequences and records of them, for a reader."""
    if is_dataclass(value):
        return f"{type(value).__name__}({show({f.name: getattr(value, f.name) for f in fields(value)}, digits)})"
    if isinstance(value, SimpleNamespace):
        return f"({show(vars(value), digits)})"
    if isinstance(value, Mapping):
        return ", ".join(f"{name} = {show(entry, digits)}" for name, entry in value.items())
    if isinstance(value, list | tuple) or getattr(value, "shape", None):
        return "[" + ", ".join(show(entry, digits) for entry in value) + "]"
    if isinstance(value, FunctionType):  # its address would differ from run to run
        return value.__name__
    return decimal(value, digits) if isinstance(value, mp.mpf | Fraction) else str(value)
