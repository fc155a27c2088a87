"""Zeros of a function of one variable, from a bracket."""

from collections.abc import Callable

import gmpy2
from mpmath import mp

from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.mpfr import precision, to_mpfr
from reference_solvers.numerics.reals import Mpfr, from_mpfr, power_of_two
from reference_solvers.numerics.scalars import Real


def root(function: Callable[[Real], Real], inside: Real, outside: Real) -> Real:
    """A zero between `inside`, where function ≤ 0, and `outside`, where it is > 0, approached from inside."""
    bits = gmpy2.get_context().precision

    def on_mpfr(t: Mpfr) -> Mpfr:
        with precision(bits):  # the function may count on its caller's scope
            value = function(from_mpfr(t))
        return to_mpfr(value)

    return mpfr_root(on_mpfr, inside, outside)


def mpfr_root(function: Callable[[Mpfr], Mpfr], inside: Real, outside: Real) -> Real:
    """The same for a function that computes on mpfr.

    This is the Illinois method with a bisection whenever three steps fail to halve the bracket. Unlike
    mpmath.findroot it keeps the bracket, so function ≤ 0 holds at the answer.
    """
    with precision(mp.prec):
        return from_mpfr(_illinois(function, to_mpfr(inside), to_mpfr(outside)))


def _illinois(function: Callable[[Mpfr], Mpfr], a: Mpfr, b: Mpfr) -> Mpfr:
    fa, fb = function(a), function(b)
    if not fa <= 0 < fb:
        raise CertificationError(f"no sign change between {a:.8g} and {b:.8g}")
    last_side, first_width, accuracy = 0, abs(b - a), power_of_two(3 - mp.prec)
    width = first_width
    for count in range(1, 16 * mp.prec):
        resolution, span = max(abs(a), abs(b)) * accuracy, b - a
        if not fa or abs(span) <= 2 * resolution:
            return a
        move = span * fa / (fa - fb)
        if count % 4 == 0:
            move, width = span / 2 if abs(span) > width / 2 else move, abs(span)
        nudge = resolution if span > 0 else -resolution  # stay clear of the ends
        t = a + nudge if abs(move) <= resolution else b - nudge if abs(span - move) <= resolution else a + move
        value = function(t)
        if value <= 0:
            a, fa, fb, last_side = t, value, fb / 2 if last_side < 0 else fb, -1
        else:
            b, fb, fa, last_side = t, value, fa / 2 if last_side > 0 else fa, 1
    if abs(b - a) <= first_width * power_of_two(-2 * mp.prec):  # a zero at the origin has no relative accuracy
        return a
    raise CertificationError("the root finder did not converge")
