"""Scalars at the working precision: their type, and the one rule for ties."""

from fractions import Fraction
from math import inf
from typing import Any, TypeAlias

from gmpy2 import get_exp
from mpmath import mp

from reference_solvers.numerics.reals import FastReal, scaled
from reference_solvers.numerics.reals import Real as Real

Number: TypeAlias = Real | Fraction | str
"""What may be written where a Real is read: `Fraction(1, 3)` or `"1e-8"` too."""

if not hasattr(mp.mpf, "as_integer_ratio"):
    # Before 1.4, mpmath mixes a Fraction with its own numbers only through this hook.
    Fraction._mpmath_ = lambda self, bits, _: mp.fdiv(*self.as_integer_ratio(), prec=bits)  # type: ignore[attr-defined]

TIE_GUARD_BITS = 32  # about ten digits are left to rounding
RUN_GUARD_BITS = 80  # about twenty-five, so that a quotient of differences keeps fifteen


def magnitude(x: Real) -> float:
    """The m with 2^(m−1) ≤ |x| < 2^m. It is cheap, and settles most comparisons."""
    if type(x) is FastReal:
        return get_exp(x.mpfr) if x.mpfr else -inf
    if not x:
        return -inf
    _, mantissa, exponent, bits = getattr(x, "_mpf_", None) or mp.mpf(x)._mpf_
    return exponent + bits if mantissa else inf


def ratio(x: Any) -> Fraction:
    """The exact value of a finite number of any type."""
    if type(x) is FastReal:
        x = x.mpfr
    if not isinstance(x, mp.mpf):
        return Fraction(*map(int, x.as_integer_ratio()))
    if not mp.isfinite(x):
        raise ValueError(f"{x} is not finite")
    negative, mantissa, exponent, _ = x._mpf_
    return int(-mantissa if negative else mantissa) * Fraction(2) ** exponent


def blur(*terms: Real) -> Real:
    """The rule for ties: how far apart rounding alone can put two results computed from terms of these sizes."""
    size = max(map(abs, terms))
    return scaled(size, TIE_GUARD_BITS - mp.prec) if magnitude(size) < inf else mp.zero


def compare(a: Real, b: Real, scale: Real = 0) -> int:
    """The sign of a − b, or 0 if only rounding parts them. `scale` is the size of terms that cancelled in either."""
    if a == b:
        return 0
    gap = a - b
    near = magnitude(gap) <= max(magnitude(a), magnitude(b), magnitude(scale)) + TIE_GUARD_BITS - mp.prec
    if near and abs(gap) <= blur(a, b, scale):
        return 0
    return 1 if gap > 0 else -1


def is_noise(decrease: Real, scale: Real) -> bool:
    """Whether a decrease among values of size `scale` is too small to divide by. A run ends there."""
    return bool(decrease <= scaled(scale, RUN_GUARD_BITS - mp.prec))
