"""Scopes for inner loops that compute on gmpy2's mpfr directly, and the way into them."""

from functools import lru_cache
from typing import Any

import gmpy2
from gmpy2 import mpfr

from reference_solvers.numerics.reals import ONE, ZERO, FastReal, Mpfr, power_of_two

__arithmetic__ = "on behalf"  # see verify/language/roles.py


def precision(bits: int) -> Any:
    """A scope in which mpfr works with this many bits."""
    return gmpy2.context(precision=bits)


context = lru_cache(maxsize=64)(precision)
"""The same for calls such as `context(bits).add(a, b)`, which need no scope."""


def unit_roundoff() -> Mpfr:
    """At the precision of the scope."""
    return power_of_two(-gmpy2.get_context().precision)


def to_mpfr(x: Any, scope: Any = gmpy2) -> Mpfr:
    """An mpf, or any number that gmpy2 knows, at the precision of the current scope or of the one given."""
    if type(x) is FastReal:
        return scope.mul(ONE, x.mpfr)
    if type(x) is mpfr or not hasattr(x, "_mpf_"):
        return scope.mul(ONE, x)
    negative, mantissa, exponent, _ = x._mpf_
    if not mantissa:
        return mpfr(float(x)) if exponent else ZERO
    return scope.mul(power_of_two(exponent), -mantissa if negative else mantissa)
