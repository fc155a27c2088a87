"""Between mpmath's numbers and balls: what is known of each number that an instance hands over.

A drawn number is exact. What is computed from it in plain sight carries a ball. Any other number is a *stranger*, whose
calculation was not seen, and is trusted only as far as `Ledger.ball_of` says.
"""

import math
import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from flint import arb, ctx, fmpq
from mpmath import mp

from reference_solvers.numerics.reals import fast_reals
from reference_solvers.numerics.scalars import compare, ratio
from reference_solvers.numerics.vectors import OnMpf, arithmetic
from verify.evaluation import balls
from verify.evaluation.balls import ANYTHING, Ball
from verify.language.numbers import follower, is_typed

SHORT_BITS = 24  # a stranger with no more bits than this was not rounded
_CONSTANTS = {id(mp.pi): arb.pi, id(mp.e): arb.const_e, id(mp.ln2): arb.const_log2}


class Enclosed(mp.mpf):
    """The number that mpmath computed, with a ball around the one that exact arithmetic would have."""

    plain: Any
    ball: Ball

    def __new__(cls, *value: Any, **options: Any) -> Any:
        return mp.mpf(*value, **options)

    @classmethod
    def of(cls, value: Any, ball: Ball) -> "Enclosed":
        number = object.__new__(cls)
        number.plain, number.ball = plain(value), ball
        return number

    @property
    def _mpf_(self) -> Any:
        """mpmath asks any foreign number for this. So it shows when code that knows nothing of balls takes ours."""
        if seer := follower.get():
            seer.read(self)
        return self.plain._mpf_

    def __deepcopy__(self, _: object) -> "Enclosed":
        return self

    def __hash__(self) -> int:
        return hash(self.plain)

    def __repr__(self) -> str:
        return repr(self.plain)

    def __str__(self) -> str:
        return str(self.plain)

    def __format__(self, form: str) -> str:
        return format(self.plain, form)


def plain(x: Any) -> Any:
    return x.plain if isinstance(x, Enclosed) else x


class Carried(Enclosed):
    """An enclosed number whose own operators pass the ball on, so that nothing need be patched."""

    __hash__ = Enclosed.__hash__

    def __bool__(self) -> bool:
        return bool(self.plain)


def _carrying(name: str, step: int = 1) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        if not all(isinstance(x, mp.mpf | mp.constant | Real) for x in operands):
            return NotImplemented
        result, ledger = getattr(operator, name)(*map(plain, operands[::step])), follower.get()
        if not isinstance(ledger, Ledger):
            return result
        known = [*map(ledger.ball_of, operands[::step])]
        if isinstance(result, mp.mpf):
            return Carried.of(result, balls.apply(name, *known))
        ledger.saw_all &= isinstance(result, bool) and len(balls.signs(*known)) == 1
        return result

    return method


for _name in ("add", "sub", "mul", "truediv", "pow"):
    setattr(Carried, f"__r{_name}__", _carrying(_name, -1))
for _name in ("add", "sub", "mul", "truediv", "pow", "neg", "pos", "abs", "lt", "le", "gt", "ge", "eq", "ne"):
    setattr(Carried, f"__{_name}__", _carrying(_name))


class Ledger:
    """Gives each number of one evaluation its ball. Use it within `arb_precision`."""

    kind: type[Enclosed] = Carried

    def __init__(self, trusts_all: bool = False) -> None:
        self.trusts_all = trusts_all
        """Whether every stranger is known to come from trusted code. Otherwise those with all their digits are."""
        self.noise = arb((1, -3 * mp.prec // 4))
        """The error that a stranger may have, relative to itself and also to the number 1."""
        self.short_is_exact = True
        self.saw_all = True
        """Whether every number so far was exact or carried, and every comparison of them certain."""
        self.has_stale = False
        """Whether a number has come in that was rounded to fewer digits than the working precision."""

    @property
    def ledger(self) -> "Ledger":
        """As a follower, it keeps its own books."""
        return self

    @contextmanager
    def carrying(self) -> Iterator[None]:
        """Within it, a source's drawn numbers carry their balls through its arithmetic, and through its vectors."""
        token = follower.set(self)
        try:
            with arithmetic.replaced(OnMpf(self.sqrt)), fast_reals(False):
                yield
        finally:
            follower.reset(token)

    def ball_of(self, x: Any) -> Ball:
        if isinstance(x, Enclosed):
            return x.ball
        if id(x) in _CONSTANTS:
            return Ball(_CONSTANTS[id(x)]())
        self.saw_all &= isinstance(x, Rational | str)
        if isinstance(x, mp.mpf | mp.constant):
            return self._stranger(x)
        if isinstance(x, Rational):
            return Ball.of(x)  # type: ignore[arg-type]
        if not isinstance(x, Real | str | Decimal):
            return self._stranger(mp.mpf(x)) if hasattr(x, "_mpf_") else ANYTHING
        if isinstance(x, str | Decimal) and "n" not in str(x).lower():  # neither inf nor nan
            return Ball.of(Fraction(x))
        return self._float(float(x))

    def number(self, ball: Ball) -> Any:
        """The ball as a number for an instance's own functions."""
        mantissa, exponent = arb(ball.value).mid().man_exp() if arb(ball.value).is_finite() else (0, 0)
        return self.kind.of(mp.make_mpf(mp.mpf((int(mantissa), int(exponent)))._mpf_), ball)

    def drawn(self, value: Any, exact: Fraction) -> Any:
        return value if type(value) is int else self.kind.of(value, Ball.of(exact))

    def sign(self, a: Any, b: Any, scale: Any) -> int:
        return compare(plain(a), plain(b), plain(scale))

    def sqrt(self, x: Any) -> Any:
        root = mp.sqrt(plain(x))
        return self.kind.of(root, balls.apply("sqrt", self.ball_of(x))) if isinstance(root, mp.mpf) else root

    def read(self, number: Enclosed) -> None:
        """Unseen code has taken this number. Its results are no more exact than that, and may have absorbed it."""
        ball, self.saw_all = number.ball, False
        if type(ball.value) is not fmpq:
            width = ball.value.rad() / (1 + abs(ball.value.mid())) if ball.value.is_finite() else arb.pos_inf()
            if width > arb((1, -mp.prec // 8)):
                self.noise = self.noise.max(width.upper())
        if ball.is_extreme or type(ball.value) is not fmpq:
            self.short_is_exact = False

    def _stranger(self, x: Any) -> Ball:
        negative, mantissa, exponent, bits = x._mpf_
        if not mantissa and exponent:  # an infinity, or NaN
            return Ball(arb(float(x)))
        middle = arb((int(-mantissa if negative else mantissa), int(exponent)))
        if bits <= SHORT_BITS and self.short_is_exact and (not mantissa or self.noise < abs(middle) < 1 / self.noise):
            return Ball.of(ratio(+x) if isinstance(x, mp.constant) else ratio(x))
        radius = self.noise * (1 + abs(middle))
        if SHORT_BITS < bits < 3 * mp.prec // 4:  # then half of its own digits are trusted
            radius += abs(middle) * arb((1, -bits // 2))
            self.has_stale |= bits < mp.prec // 2
        return Ball(arb(middle, radius.upper()), is_trusted=self.trusts_all or bits > mp.prec // 2)

    def _float(self, x: float) -> Ball:
        if not math.isfinite(x):
            return Ball(arb(x))
        if is_typed(x):
            return Ball.of(Fraction(repr(x)))
        if x.is_integer() and abs(x) < 2**53:
            return Ball.of(int(x))
        self.has_stale = True
        return Ball(arb(x, (abs(arb(x)) * arb((1, -26))).upper()))


@contextmanager
def arb_precision(digits: int) -> Iterator[None]:
    with mp.workdps(digits), ctx.workprec(balls.FINER * mp.prec):
        yield
