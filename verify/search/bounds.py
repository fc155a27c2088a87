"""What is known of a real number: a Fraction if it is known exactly, and otherwise an interval that holds it."""

import math
import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, TypeAlias

from mpmath import iv, mp

from reference_solvers.numerics.scalars import magnitude, ratio

EXACT_BITS = 20_000  # a longer fraction becomes an interval
SHORT_BITS = 24  # a number of unknown origin with no more bits than this was not rounded
NARROW_BITS = 32


class Interval(NamedTuple):
    low: Any
    high: Any


Bounds: TypeAlias = Fraction | Interval
ANYTHING = Interval(mp.ninf, mp.inf)


def of_literal(x: Any) -> Bounds:
    """Of a number that is not mpmath's. A float is taken as typed if it looks so, and else as computed."""
    if isinstance(x, Rational | str | Decimal) and str(x).lstrip("+-").lower() not in ("inf", "infinity", "nan"):
        return Fraction(int(x.numerator), int(x.denominator)) if isinstance(x, Rational) else Fraction(x)
    x = float(x)
    if not math.isfinite(x):
        return Interval(mp.mpf(x), mp.mpf(x))
    if x.is_integer() or (Fraction(x) == Fraction(repr(x)) and len(repr(x)) < 15):
        return Fraction(x)
    return _around(mp.mpf(x), mp.ldexp(abs(x), -50 if float(f"{x:.12g}") == x else -26))


def of_stranger(x: Any, may_be_exact: bool) -> Bounds:
    """Of an mpf whose calculation was not seen. It is trusted to three quarters of the working precision, also
    beside the number 1, and to half of its own digits if it has few."""
    if not mp.isfinite(x):
        return Interval(x, x) if mp.isinf(x) else ANYTHING
    noise, bits = mp.ldexp(1, -3 * mp.prec // 4), x.bc
    if bits <= SHORT_BITS and may_be_exact and (not x or noise < abs(x) < 1 / noise):
        return ratio(x)
    return _around(x, noise + abs(x) * (mp.ldexp(1, -bits // 2) if SHORT_BITS < bits < 3 * mp.prec // 4 else noise))


def ends(bounds: Bounds) -> Interval:
    return bounds if isinstance(bounds, Interval) else _from_iv(_to_iv(bounds), exact=False)


def signs(a: Bounds, b: Bounds) -> set[int]:
    """Those that a − b may have."""
    if isinstance(a, Fraction) and isinstance(b, Fraction):
        return {(a > b) - (a < b)}
    a, b = ends(a), ends(b)
    possible = {-1: a.low < b.high, 0: a.low <= b.high and b.low <= a.high, 1: a.high > b.low}
    return {sign for sign, may in possible.items() if may}


def apply(name: str, *operands: Bounds) -> Bounds | None:
    """Rigorous bounds on an operator or on a function of mpmath, or None if there is no rule for it."""
    rule = _RULES.get((name, len(operands)))
    try:
        result = rule and rule(*operands)
    except (ArithmeticError, ValueError):  # a pole, or the edge of a domain, lies within the bounds
        return ANYTHING
    too_long = isinstance(result, Fraction) and max(map(int.bit_length, result.as_integer_ratio())) > EXACT_BITS
    return ends(result) if result is not None and too_long else result


def from_values(function: Callable[..., Any], value: Any, middles: Sequence[Any], operands: Sequence[Bounds]) -> Bounds:
    """For a function with no rule: from its values at the ends of each argument's bounds, if those are narrow."""
    if not mp.isfinite(value):
        return ANYTHING
    error = mp.ldexp(abs(value), NARROW_BITS - mp.prec)
    for i, (low, high) in enumerate(map(ends, operands)):
        if high - low > mp.ldexp(abs(low), -NARROW_BITS):
            return ANYTHING
        if low < high:
            error += 2 * max(abs(function(*middles[:i], end, *middles[i + 1 :]) - value) for end in (low, high))
    return _around(value, error) if error else Fraction(0)


def _around(middle: Any, radius: Any) -> Interval:
    return Interval(mp.fsub(middle, radius, rounding="f"), mp.fadd(middle, radius, rounding="c"))


def _to_iv(bounds: Bounds) -> Any:
    return iv.mpf(list(bounds)) if isinstance(bounds, Interval) else iv.mpf(bounds.numerator) / bounds.denominator


def _from_iv(x: Any, exact: bool = True) -> Any:
    if not isinstance(x, iv.mpf):
        return ANYTHING
    low, high = mp.mpf(x.a), mp.mpf(x.b)
    if mp.isnan(low) or mp.isnan(high):
        return ANYTHING
    return (
        ratio(low) if exact and low == high and (not low or abs(magnitude(low)) < EXACT_BITS) else Interval(low, high)
    )


def _by_intervals(function: Callable[..., Any]) -> Callable[..., Bounds]:
    return lambda *operands: _from_iv(function(*map(_to_iv, operands)))


def _rational(function: Callable[..., Any]) -> Callable[..., Bounds]:
    inexact = _by_intervals(function)
    return lambda *operands: (function if all(isinstance(x, Fraction) for x in operands) else inexact)(*operands)


def _steps(exactly: Callable[[Fraction], int], function: Callable[[Any], Any]) -> Callable[[Bounds], Bounds]:
    def rule(x: Bounds) -> Bounds:
        return Fraction(exactly(x)) if isinstance(x, Fraction) else _from_iv(iv.mpf(list(map(function, x))))

    return rule


def _power(base: Bounds, exponent: Bounds) -> Bounds:
    if isinstance(base, Fraction) and isinstance(exponent, Fraction) and (root := _root(base, exponent.denominator)):
        size = max(map(int.bit_length, root.as_integer_ratio()))
        if size * abs(exponent.numerator) < EXACT_BITS:
            return root**exponent.numerator
    if base == 0 and signs(exponent, Fraction(0)) == {1}:
        return Fraction(0)
    return _by_intervals(operator.pow)(base, exponent)


def _root(x: Fraction, degree: int) -> Fraction | None:
    """The root, if it is rational."""
    if degree == 1:
        return x
    if x < 0 or degree > 100:
        return None
    root = Fraction(*(int(mp.nint(mp.root(part, degree))) for part in x.as_integer_ratio()))
    return root if root**degree == x else None


def _sqrt(x: Bounds) -> Bounds:
    """The claim has taken this root of a real number, so that number is not negative."""
    if isinstance(x, Fraction):
        return _root(x, 2) or _by_intervals(iv.sqrt)(x)
    return _by_intervals(iv.sqrt)(Interval(max(x.low, mp.zero), x.high))


_add, _sub, _mul, _div = map(_rational, (operator.add, operator.sub, operator.mul, operator.truediv))
_floor, _log = _steps(math.floor, mp.floor), _by_intervals(iv.log)
_RULES: dict[tuple[str, int], Callable[..., Bounds]] = {
    **{("add", 2): _add, ("sub", 2): _sub, ("mul", 2): _mul, ("truediv", 2): _div},
    **{(name, 1): _rational(operator.pos) for name in ("pos", "convert", "mpmathify")},
    **{(name, 1): _rational(abs) for name in ("abs", "fabs")},
    **{(name, 1): _by_intervals(getattr(iv, name)) for name in ("exp", "log", "ln", "sin", "cos", "tan")},
    **{(name, 2): _power for name in ("pow", "power")},
    **{(name, 1): _steps(round, mp.nint) for name in ("nint", "round")},
    ("neg", 1): _rational(operator.neg),
    ("sqrt", 1): _sqrt,
    ("cbrt", 1): lambda x: _power(x, Fraction(1, 3)),
    ("root", 2): lambda x, degree: _power(x, _div(Fraction(1), degree)),
    ("hypot", 2): lambda x, y: _sqrt(_add(_power(x, Fraction(2)), _power(y, Fraction(2)))),
    ("ldexp", 2): lambda x, exponent: _mul(x, _power(Fraction(2), exponent)),
    ("log", 2): lambda x, base: _div(_log(x), _log(base)),
    ("floor", 1): _floor,
    ("ceil", 1): _steps(math.ceil, mp.ceil),
    ("int", 1): _steps(math.trunc, lambda x: mp.sign(x) * mp.floor(abs(x))),
    ("sign", 1): _steps(lambda x: (x > 0) - (x < 0), mp.sign),
    ("floordiv", 2): lambda a, b: _floor(_div(a, b)),
    ("mod", 2): lambda a, b: _sub(a, _mul(b, _floor(_div(a, b)))),
}
