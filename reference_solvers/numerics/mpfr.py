"""To and from gmpy2's mpfr, on which inner loops run seven times as fast as on mpmath's numbers."""

from functools import lru_cache
from typing import Any, TypeAlias

import gmpy2
from gmpy2 import mpfr
from mpmath import mp
from mpmath.libmp import MPZ, from_man_exp, round_nearest

from reference_solvers.numerics.scalars import Real

Mpfr: TypeAlias = Any  # gmpy2's own types are too loose to check formulas against

ZERO, ONE = mpfr(0), mpfr(1)  # the constructor is slow: ONE * x converts a float ten times as fast as mpfr(x)


def precision(bits: int) -> Any:
    """A scope in which mpfr works with this many bits."""
    return gmpy2.context(precision=bits)


context = lru_cache(maxsize=64)(precision)
"""The same for calls such as `context(bits).add(a, b)`, which need no scope."""


@lru_cache(maxsize=4096)
def power_of_two(exponent: int) -> Mpfr:
    return context(64).exp2(exponent)


def unit_roundoff() -> Mpfr:
    """At the precision of the scope."""
    return power_of_two(-gmpy2.get_context().precision)


def to_mpfr(x: Any, scope: Any = gmpy2) -> Mpfr:
    """An mpf, or any number that gmpy2 knows, at the precision of the current scope or of the one given."""
    if type(x) is mpfr or not hasattr(x, "_mpf_"):
        return scope.mul(ONE, x)
    negative, mantissa, exponent, _ = x._mpf_
    if not mantissa:
        return mpfr(float(x)) if exponent else ZERO
    return scope.mul(power_of_two(exponent), -mantissa if negative else mantissa)


def from_mpfr(x: Mpfr, exact: bool = False) -> Real:
    """Rounded to the working precision, unless `exact`. mpmath's own conversion is slower, and spoils a zero."""
    if type(x) is not mpfr:
        return x if isinstance(x, mp.mpf) else mp.mpf(x)
    if not x.is_regular():
        return mp.mpf(float(x)) if x else mp.zero
    mantissa, exponent = x.as_mantissa_exp()
    return mp.make_mpf(from_man_exp(MPZ(mantissa), int(exponent), x.precision if exact else mp.prec, round_nearest))
