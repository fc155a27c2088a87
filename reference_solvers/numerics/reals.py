"""From gmpy2's mpfr to mpmath's numbers, and a kind of mpmath number that computes on mpfr.

Within `fast_reals()`, results are FastReal, which is two to ten times as fast as mpf. Both libraries round correctly
to the nearest, so + − × / and comparisons agree to the bit. Whatever mpfr would treat otherwise is left to mpmath:
infinities, division by zero, huge exponents, and operands of other types.
"""

import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from functools import cache, lru_cache, wraps
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import gmpy2
from gmpy2 import mpfr, mpq
from mpmath import mp
from mpmath.libmp import MPZ, from_man_exp

from reference_solvers.numerics.lazy import lazy

if TYPE_CHECKING:
    Real: TypeAlias = float  # mpmath ships no types, and an mpf has the operators of a float
else:
    Real = mp.mpf

T = TypeVar("T")
Mpfr: TypeAlias = Any  # gmpy2's own types are too loose to check formulas against

ZERO, ONE = mpfr(0), mpfr(1)  # the constructor is slow: ONE * x converts a float ten times as fast as mpfr(x)

_NOT_FINITE = {x._mpf_: mpfr(float(x)) for x in (mp.inf, mp.ninf, mp.nan)}
_new = object.__new__
_is_fast = ContextVar("fast", default=False)


class _Strict(dict[int, Any]):
    """For each precision, a context that raises ArithmeticError unless the result is an ordinary number."""

    def __missing__(self, bits: int) -> Any:
        traps = dict.fromkeys(("trap_overflow", "trap_underflow", "trap_divzero", "trap_invalid"), True)
        return self.setdefault(bits, gmpy2.context(precision=bits, **traps))


_strict = _Strict()


@lru_cache(maxsize=4096)
def power_of_two(exponent: int) -> Mpfr:
    return _strict[64].exp2(exponent)


@lru_cache(maxsize=4096)
def rounded(numerator: int, denominator: int, bits: int) -> Mpfr:
    return mpfr(mpq(numerator, denominator), bits)


def exact_mpfr(x: Any) -> Mpfr:
    """An mpf, with all its bits."""
    negative, mantissa, exponent, bits = x._mpf_
    if mantissa:
        return _strict[bits | 63].mul(power_of_two(exponent), -mantissa if negative else mantissa)
    return _NOT_FINITE[x._mpf_] if exponent else ZERO


def _operand(x: Any) -> Mpfr:
    """An mpf exactly, and a Fraction rounded first, as in mpmath 1.4. Raises ArithmeticError for any other."""
    if type(x) is mp.mpf:
        return exact_mpfr(x)
    if type(x) is Fraction:
        return rounded(x.numerator, x.denominator, mp.prec)
    raise ArithmeticError


@contextmanager
def fast_reals(wanted: bool = True) -> Iterator[None]:
    """For our own claims only, since a user's code may rely on `type(x) is mpf`."""
    token = _is_fast.set(wanted)
    try:
        yield
    finally:
        _is_fast.reset(token)


def cached_by_kind(build: Callable[[int], T]) -> Callable[[int], T]:
    """A vector keeps the numbers that it hands out, so fast and plain callers must not share one."""
    cached = cache(lambda n, is_fast: build(n))
    return wraps(build)(lambda n: cached(n, _is_fast.get()))


def from_mpfr(x: Mpfr, exact: bool = False) -> Real:
    """Rounded to the working precision, unless `exact`."""
    if type(x) is not mpfr:
        return x if isinstance(x, mp.mpf) else mp.mpf(x)
    if not x.is_finite():
        return mp.mpf(float(x))
    if not exact and x.precision > mp.prec:
        x = _strict[mp.prec].plus(x)
    if not _is_fast.get():
        return mp.make_mpf(_parts(x))
    number = _new(FastReal)
    number.mpfr = x
    return number


def _parts(x: Mpfr) -> Any:
    """mpmath's form of a finite number. Its own conversion is slower, and spoils a zero."""
    mantissa, exponent = x.as_mantissa_exp()
    return from_man_exp(MPZ(mantissa), int(exponent))


def is_finite(x: Any) -> bool:
    return type(x) is FastReal or bool(mp.isfinite(x))


def scaled(x: Real, exponent: int) -> Real:
    """x · 2^exponent."""
    return x * from_mpfr(power_of_two(exponent)) if type(x) is FastReal else mp.ldexp(x, exponent)


def _function(name: str) -> Callable[[Real], Real]:
    def function(x: Any) -> Real:
        try:
            return from_mpfr(getattr(_strict[mp.prec], name)(x.mpfr)) if type(x) is FastReal else getattr(mp, name)(x)
        except ArithmeticError:
            return getattr(mp, name)(x)

    return function


sqrt, sin, cos, exp = map(_function, ("sqrt", "sin", "cos", "exp"))


def _plain(x: Any) -> Any:
    """The same number, with mpmath's own operators."""
    return mp.make_mpf(x._mpf_) if type(x) is FastReal else x


def _by_mpmath(name: str, a: "FastReal", b: Any) -> Any:
    return getattr(_plain(a), name)(_plain(b))


def _arithmetic(name: str, compute: Callable[..., Mpfr]) -> Any:
    def method(a: "FastReal", b: Any) -> Any:
        number, kind = _new(FastReal), type(b)
        try:
            if kind is FastReal:
                number.mpfr = compute(_strict[mp.prec], a.mpfr, b.mpfr)
            elif kind is int:
                number.mpfr = compute(_strict[mp.prec], a.mpfr, b)
            elif isinstance(b, tuple):  # a vector, which mpmath would be slow to refuse
                return NotImplemented
            elif (other := _operand(b)).is_finite():
                number.mpfr = compute(_strict[mp.prec], a.mpfr, other)
            else:
                return _by_mpmath(name, a, b)
        except ArithmeticError:
            return _by_mpmath(name, a, b)
        return number

    return method


def _comparison(name: str) -> Any:
    test = getattr(operator, name)

    def method(a: "FastReal", b: Any) -> Any:
        kind = type(b)
        if kind is FastReal:
            return test(a.mpfr, b.mpfr)
        try:
            return test(a.mpfr, b if kind is int else _operand(b))
        except ArithmeticError:
            return _by_mpmath(name, a, b)

    return method


def _unary(compute: Callable[..., Mpfr]) -> Any:
    def method(a: "FastReal") -> Any:
        number = _new(FastReal)
        number.mpfr = compute(_strict[mp.prec], a.mpfr)
        return number

    return method


_Context: Any = type(gmpy2.context())
_power = _arithmetic("__pow__", _Context.pow)


class FastReal(mp.mpf):
    """A finite mpf that is kept as an mpfr. It takes mpmath's form only when one of mpmath's functions asks."""

    __slots__ = ("mpfr",)
    mpfr: Mpfr

    __add__, __radd__ = _arithmetic("__add__", _Context.add), _arithmetic("__radd__", _Context.add)
    __mul__, __rmul__ = _arithmetic("__mul__", _Context.mul), _arithmetic("__rmul__", _Context.mul)
    __sub__, __truediv__ = _arithmetic("__sub__", _Context.sub), _arithmetic("__truediv__", _Context.div)
    __rsub__ = _arithmetic("__rsub__", lambda scope, a, b: scope.sub(b, a))
    __rtruediv__ = _arithmetic("__rtruediv__", lambda scope, a, b: scope.div(b, a))
    __neg__, __pos__, __abs__ = _unary(_Context.minus), _unary(_Context.plus), _unary(_Context.abs)
    __lt__, __le__, __eq__ = _comparison("__lt__"), _comparison("__le__"), _comparison("__eq__")
    __gt__, __ge__, __ne__ = _comparison("__gt__"), _comparison("__ge__"), _comparison("__ne__")

    def __new__(cls, *value: Any, **options: Any) -> Any:
        return mp.mpf(*value, **options)

    def __pow__(self, exponent: Any) -> Any:
        is_small = type(exponent) is int and 0 < exponent <= 4  # mpmath rounds higher powers more than once
        return _power(self, exponent) if is_small else _by_mpmath("__pow__", self, exponent)

    def __float__(self) -> float:
        return float(self.mpfr)

    def __bool__(self) -> bool:
        return bool(self.mpfr)

    def __hash__(self) -> int:
        return hash(self.mpfr)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_mpfr, (self.mpfr, True)

    @lazy
    def _mpf_(self) -> Any:
        return _parts(self.mpfr)
