"""Rigorous arithmetic, done by FLINT: exact on rationals while they stay short, and otherwise on Arb's balls.

It works at `flint.ctx.prec` bits. A result that is undefined, or may be, is a ball that holds every number.
"""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat
from gmpy2 import iroot
from mpmath import mp

EXACT_BITS = 20_000  # a longer fraction becomes a ball
FINER = 8  # Arb works with so many times the bits of mpmath, and so settles most of what that cannot
Value = Any  # an fmpq or an arb


@dataclass(frozen=True, eq=False)
class Ball:
    """What is known of a real number."""

    value: Value
    is_trusted: bool = False
    """It comes of a number whose calculation was not seen, such as a solver's."""
    is_extreme: bool = False
    """It comes of a number so small or so large that a term may have been absorbed."""

    @classmethod
    def of(cls, exact: int | Fraction) -> "Ball":
        return _made(fmpq(int(exact.numerator), int(exact.denominator)))

    @property
    def exact(self) -> Fraction | None:
        return Fraction(int(self.value.p), int(self.value.q)) if type(self.value) is fmpq else None

    def __add__(self, other: "Ball") -> "Ball":
        return apply("add", self, other)

    def __sub__(self, other: "Ball") -> "Ball":
        return apply("sub", self, other)

    def __mul__(self, other: "Ball") -> "Ball":
        return apply("mul", self, other)


ZERO, ANYTHING = Ball(fmpq(0)), Ball(arb.nan())
Rows = Sequence[Sequence[Ball]]


def signs(a: Ball, b: Ball) -> set[int]:
    """Those that a − b may have."""
    if a is b and a is not ANYTHING:
        return {0}
    x, y = (a.value, b.value) if type(a.value) is type(b.value) else (arb(a.value), arb(b.value))
    return {sign for sign, is_excluded in ((-1, x >= y), (0, x < y or x > y), (1, x <= y)) if not is_excluded}


def may_be_tied(a: Ball, b: Ball) -> bool:
    """Whether a hypothesis may take a and b as equal. No ball can show that √2² is 2, or that a solver's step is on
    its boundary. So narrow balls that overlap will do, unless they overlap because a small term was absorbed."""
    if 0 not in signs(a, b):
        return False
    gap = arb(a.value) - arb(b.value)
    is_narrow = gap.rad() <= arb((1, -ctx.prec // (4 * FINER))) * (1 + abs(arb(a.value)).upper())
    return bool(gap.is_finite() and is_narrow) and (a.is_trusted or b.is_trusted or not (a.is_extreme or b.is_extreme))


def has_rule(name: str, count: int) -> bool:
    return (name, count) in _RULES


def apply(name: str, *operands: Ball) -> Ball:
    """An operator or a function, by its name in Python or mpmath."""
    try:
        ball = _made(_RULES[name, len(operands)](*(operand.value for operand in operands)), *operands)
    except (ArithmeticError, ValueError):
        return ANYTHING
    is_saturated = name in _SATURATING and type(ball.value) is arb and ball.value.contains_integer()
    return replace(ball, is_extreme=True) if is_saturated else ball


def total(parts: Sequence[Ball]) -> Ball:
    return reduce(operator.add, parts, ZERO)


def dot(u: Sequence[Ball], v: Sequence[Ball]) -> Ball:
    return total([a * b for a, b in zip(u, v, strict=True)])


def norm(v: Sequence[Ball]) -> Ball:
    return apply("abs", v[0]) if len(v) == 1 else apply("sqrt", dot(v, v))


def determinant(A: Rows) -> Ball:
    entries = [entry for row in A for entry in row]
    kind = fmpq_mat if all(type(entry.value) is fmpq for entry in entries) else arb_mat
    return _made(kind([[entry.value for entry in row] for row in A]).det(), *entries)


def extreme_eigenvalue(which: str, A: Rows) -> Ball:
    """The `min` or the `max` eigenvalue of a symmetric matrix."""
    values = [row[i] for i, row in enumerate(A)]
    if any(entry.exact != 0 for i, row in enumerate(A) for entry in row[:i]):
        entries = [entry for row in A for entry in row]
        values = [_made(value, *entries) for value in _eigenvalues(arb_mat([[x.value for x in row] for row in A]))]
    return reduce(lambda a, b: apply(which, a, b), values)


def _eigenvalues(A: arb_mat) -> list[arb]:
    """By Gershgorin's theorem, in a basis that nearly diagonalises A. Arb's own routine gives up on some clusters."""
    if not all(entry.is_finite() for entry in A.entries()):
        return [arb.nan()]
    with mp.workprec(ctx.prec // FINER + 64):
        middle = mp.matrix([[mp.mpf(tuple(map(int, x.mid().man_exp()))) for x in row] for row in A.tolist()])
        Q = arb_mat([[arb(x) for x in row] for row in mp.eigsy((middle + middle.T) / 2)[1].tolist()])
    D, n = Q.solve(A * Q, nonstop=True), A.nrows()
    radii = (abs(D[i, j]) for i in range(n) for j in range(n) if i != j)
    spread = 2 * sum(radii, arb(0))  # a whole cluster of discs fits in it
    return [D[i, i] + arb(0, spread.upper()) for i in range(n)]


def spectral_norm(A: Rows) -> Ball:
    return apply("sqrt", extreme_eigenvalue("max", [[dot(u, v) for v in A] for u in A])) if A else ZERO


def _made(value: Value, *operands: Ball) -> Ball:
    if type(value) is arb and value.is_exact() and value.is_finite():
        mantissa, exponent = value.man_exp()
        value = mantissa * fmpq(2) ** int(exponent) if abs(exponent) < EXACT_BITS else value
    if type(value) is fmpq and value.height_bits() > EXACT_BITS:
        value = arb(value)
    size, limit = abs(arb(value)), ctx.prec // (8 * FINER)
    is_extreme = 0 < size < arb((1, -limit)) or size > arb((1, limit))
    return Ball(value, any(x.is_trusted for x in operands), is_extreme or any(x.is_extreme for x in operands))


def _on_balls(function: Callable[..., Value]) -> Callable[..., Value]:
    return lambda *values: function(*map(arb, values))


def _exactly(on_rationals: Callable[..., Any], on_balls: Callable[..., Value] | None = None) -> Callable[..., Value]:
    def rule(*values: Value) -> Value:
        if all(type(value) is fmpq for value in values):
            return fmpq(on_rationals(*values))
        return (on_balls or on_rationals)(*map(arb, values))

    return rule


def _power(base: Value, exponent: Value) -> Value:
    if type(exponent) is fmpq and type(base) is fmpq and (root := _rational_root(base, int(exponent.q))) is not None:
        if root.height_bits() * abs(exponent.p) < EXACT_BITS:
            return root ** int(exponent.p)
        base, exponent = root, fmpq(exponent.p)
    base = arb(base)
    if not (base.contains(0) and base.is_finite() and exponent > 0):
        return base ** arb(exponent)
    most = abs(base).upper() ** arb(exponent)  # Arb gives up on a base that may be 0
    return most.union(-most if type(exponent) is fmpq and exponent.q == 1 else 0)


def _rational_root(x: fmpq, degree: int) -> fmpq | None:
    if degree == 1 or x < 0 or degree > 100:
        return x if degree == 1 else None
    (top, is_whole), (bottom, is_also_whole) = iroot(int(x.p), degree), iroot(int(x.q), degree)
    return fmpq(int(top), int(bottom)) if is_whole and is_also_whole else None


def _sqrt(x: Value) -> Value:
    return _power(x, fmpq(1, 2))


def _nearest(x: arb) -> arb:
    return (x + 0.5).floor().union((x - 0.5).ceil())


def _truncated(x: arb) -> arb:
    return x.floor() if x >= 0 else x.ceil() if x <= 0 else x.floor().union(x.ceil())


_add, _sub, _mul, _div = map(_exactly, (operator.add, operator.sub, operator.mul, operator.truediv))
_floor, _log = _exactly(fmpq.floor, arb.floor), _on_balls(arb.log)
_AS_IN_ARB = (
    "exp expm1 log log1p sin cos tan cot sec csc sinc asin acos atan sinh cosh tanh coth sech csch asinh acosh atanh "
    "erf erfc erfi erfinv gamma rgamma digamma zeta lambertw ei si"
)
_SATURATING = ("erf", "erfc", "ncdf", "tanh", "coth", "zeta", "expm1")  # they come within rounding of an integer
_RULES: dict[tuple[str, int], Callable[..., Value]] = {
    **{(name, 1): _on_balls(getattr(arb, name)) for name in _AS_IN_ARB.split()},
    **{(name, 2): rule for name, rule in (("add", _add), ("sub", _sub), ("mul", _mul), ("truediv", _div))},
    **{(name, 2): rule for name, rule in (("fadd", _add), ("fsub", _sub), ("fmul", _mul), ("fdiv", _div))},
    **{(name, 1): lambda x: x for name in ("pos", "convert", "mpmathify", "re", "conj")},
    **{(name, 1): abs for name in ("abs", "fabs", "absmax", "absmin")},
    **{(name, 2): _power for name in ("pow", "power")},
    **{(name, 2): lambda x, degree: _power(x, _div(fmpq(1), degree)) for name in ("root", "nthroot")},
    **{(name, 1): _exactly(fmpq.round, _nearest) for name in ("nint", "round")},
    **{(name, 1): _on_balls(arb.fac) for name in ("fac", "factorial")},
    **{(name, 2): lambda a, b: _sub(a, _mul(b, _floor(_div(a, b)))) for name in ("mod", "fmod")},
    ("neg", 1): operator.neg,
    ("min", 2): _exactly(min, arb.min),
    ("max", 2): _exactly(max, arb.max),
    ("either", 2): _on_balls(arb.union),
    ("sqrt", 1): _sqrt,
    ("cbrt", 1): lambda x: _power(x, fmpq(1, 3)),
    ("hypot", 2): lambda x, y: _sqrt(_add(_mul(x, x), _mul(y, y))),
    ("ldexp", 2): lambda x, exponent: _mul(x, _power(fmpq(2), exponent)),
    ("ln", 1): _log,
    ("log", 2): lambda x, base: _log(x) / _log(base),
    ("log2", 1): lambda x: _log(x) / _log(2),
    ("log10", 1): lambda x: _log(x) / _log(10),
    ("loggamma", 1): _on_balls(arb.lgamma),
    ("atan2", 2): _on_balls(arb.atan2),
    ("sinpi", 1): _on_balls(arb.sin_pi),
    ("cospi", 1): _on_balls(arb.cos_pi),
    ("binomial", 2): _on_balls(lambda n, r: n.fac() * (r + 1).rgamma() * (n - r + 1).rgamma()),
    ("beta", 2): _on_balls(lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma()),
    ("harmonic", 1): _on_balls(lambda x: (x + 1).digamma() + arb.const_euler()),
    ("ncdf", 1): _on_balls(lambda x: (-x / arb(2).sqrt()).erfc() / 2),
    ("npdf", 1): _on_balls(lambda x: (-x * x / 2).exp() / (2 * arb.pi()).sqrt()),
    ("besselj", 2): _on_balls(lambda order, x: x.bessel_j(order)),
    ("besseli", 2): _on_balls(lambda order, x: x.bessel_i(order)),
    ("floor", 1): _floor,
    ("frac", 1): lambda x: _sub(x, _floor(x)),
    ("ceil", 1): _exactly(fmpq.ceil, arb.ceil),
    ("int", 1): _exactly(fmpq.trunc, _truncated),
    ("sign", 1): _exactly(lambda x: (x > 0) - (x < 0), arb.sgn),
    ("floordiv", 2): lambda a, b: _floor(_div(a, b)),
}
