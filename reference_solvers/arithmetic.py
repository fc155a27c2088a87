"""Scalars at the working precision: ties and roots."""

from collections.abc import Callable
from typing import Any, TypeAlias

from mpmath import mp

from reference_solvers.errors import CertificationError

Real: TypeAlias = Any  # an mpmath.mpf; mpmath ships no type information

TIE_GUARD_BITS = 32  # about ten digits are left to rounding
RUN_GUARD_BITS = 80  # about twenty-five, so that a quotient of differences keeps fifteen


def compare(a: Real, b: Real, scale: Real = 0) -> int:
    """The sign of a − b, or 0 if only rounding parts them. `scale` is the size of terms that cancelled in either."""
    if a == b or abs(a - b) <= mp.ldexp(max(abs(a), abs(b), scale), TIE_GUARD_BITS - mp.prec) < mp.inf:
        return 0
    return 1 if a > b else -1


def is_noise(decrease: Real, scale: Real) -> bool:
    """Whether a decrease among values of size `scale` is too small to divide by. A run ends there."""
    return bool(decrease <= mp.ldexp(scale, RUN_GUARD_BITS - mp.prec))


def root(function: Callable[[Real], Real], inside: Real, outside: Real) -> Real:
    """A zero between `inside`, where function ≤ 0, and `outside`, where it is > 0, approached from inside.

    This is the Illinois method with a bisection whenever three steps fail to halve the bracket. Unlike
    mpmath.findroot it keeps the bracket, so function ≤ 0 holds at the answer.
    """
    a, b = mp.mpf(inside), mp.mpf(outside)
    fa, fb = function(a), function(b)
    if not fa <= 0 < fb:
        raise CertificationError(f"no sign change between {mp.nstr(a, 8)} and {mp.nstr(b, 8)}")
    last_side, width = 0, abs(b - a)
    for count in range(1, 16 * mp.prec):
        resolution = mp.ldexp(max(abs(a), abs(b)), 3 - mp.prec)
        if fa == 0 or abs(b - a) <= 2 * resolution:
            return a
        t = a + (b - a) * fa / (fa - fb)
        if count % 4 == 0:
            t = (a + b) / 2 if abs(b - a) > width / 2 else t
            width = abs(b - a)
        t = min(max(t, min(a, b) + resolution), max(a, b) - resolution)
        value = function(t)
        if value <= 0:
            a, fa, fb, last_side = t, value, fb / 2 if last_side < 0 else fb, -1
        else:
            b, fb, fa, last_side = t, value, fa / 2 if last_side > 0 else fa, 1
    if abs(b - a) <= mp.ldexp(abs(outside - inside), -2 * mp.prec):  # a zero at the origin has no relative accuracy
        return a
    raise CertificationError("the root finder did not converge")
