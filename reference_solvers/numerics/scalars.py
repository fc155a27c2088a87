"""Scalars at the working precision: ties and roots."""

from collections.abc import Callable
from fractions import Fraction
from math import inf
from typing import TYPE_CHECKING, Any, TypeAlias

from mpmath import mp

from reference_solvers.numerics.errors import CertificationError

if TYPE_CHECKING:
    Real: TypeAlias = float  # mpmath ships no types, and an mpf has the operators of a float
else:
    Real = mp.mpf

Number: TypeAlias = Real | Fraction | str
"""What may be written where a Real is read: `Fraction(1, 3)` or `"1e-8"` too."""

if not hasattr(mp.mpf, "as_integer_ratio"):
    # Before 1.4, mpmath mixes a Fraction with its own numbers only through this hook.
    Fraction._mpmath_ = lambda self, bits, _: mp.fdiv(*self.as_integer_ratio(), prec=bits)  # type: ignore[attr-defined]

TIE_GUARD_BITS = 32  # about ten digits are left to rounding
RUN_GUARD_BITS = 80  # about twenty-five, so that a quotient of differences keeps fifteen


def magnitude(x: Real) -> float:
    """The m with 2^(m−1) ≤ |x| < 2^m. It costs a tenth of one comparison of mpf, and settles most of them."""
    if not x:
        return -inf
    _, mantissa, exponent, bits = getattr(x, "_mpf_", None) or mp.mpf(x)._mpf_
    return exponent + bits if mantissa else inf


def ratio(x: Any) -> Fraction:
    """The exact value of a finite number of any type."""
    if not isinstance(x, mp.mpf):
        return Fraction(*map(int, x.as_integer_ratio()))
    if not mp.isfinite(x):
        raise ValueError(f"{x} is not finite")
    negative, mantissa, exponent, _ = x._mpf_
    return int(-mantissa if negative else mantissa) * Fraction(2) ** exponent


def blur(*terms: Real) -> Real:
    """The rule for ties: how far apart rounding alone can put two results computed from terms of these sizes."""
    size = max([abs(term) for term in terms])
    return mp.ldexp(size, TIE_GUARD_BITS - mp.prec) if size < mp.inf else mp.zero


def compare(a: Real, b: Real, scale: Real = 0) -> int:
    """The sign of a − b, or 0 if only rounding parts them. `scale` is the size of terms that cancelled in either."""
    if a == b:
        return 0
    gap = a - b
    near = magnitude(gap) <= max(magnitude(a), magnitude(b), magnitude(scale)) + TIE_GUARD_BITS - mp.prec
    if near and abs(gap) <= blur(a, b, scale):
        return 0
    return 1 if gap > mp.zero else -1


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
    last_side, width, rightward = 0, abs(b - a), a < b
    for count in range(1, 16 * mp.prec):
        resolution = max(magnitude(a), magnitude(b)) + 3 - mp.prec
        if not fa or magnitude(span := b - a) <= resolution + 1:
            return a
        move = span * fa / (fa - fb)
        if count % 4 == 0:
            move = span / 2 if abs(span) > width / 2 else move
            width = abs(span)
        t = a + move
        if min(magnitude(move), magnitude(b - t)) <= resolution:  # stay clear of the ends
            nudge = mp.ldexp(1 if rightward else -1, int(resolution))
            t = a + nudge if magnitude(move) <= resolution else b - nudge
        value = function(t)
        if value <= mp.zero:
            a, fa, fb, last_side = t, value, mp.ldexp(fb, -1) if last_side < 0 else fb, -1
        else:
            b, fb, fa, last_side = t, value, mp.ldexp(fa, -1) if last_side > 0 else fa, 1
    if abs(b - a) <= mp.ldexp(abs(outside - inside), -2 * mp.prec):  # a zero at the origin has no relative accuracy
        return a
    raise CertificationError("the root finder did not converge")
