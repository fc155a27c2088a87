"""A follower that gives each number of a claim a ball, and notes each decision that the balls leave open."""

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from numbers import Real as AnyReal
from typing import Any

from mpmath import mp

from verify.evaluation import balls
from verify.evaluation.balls import ANYTHING, Ball
from verify.evaluation.doubts import FLOATS, ROUTINE, Place
from verify.evaluation.enclosed import Enclosed, Ledger
from verify.language.numbers import follower
from verify.tracing.earlier import forgetting_caches
from verify.tracing.floats import watching_floats
from verify.tracing.interception import Follower, Whole, following, place

_QUESTIONS = ("isnan", "isinf", "isfinite", "nstr", "nprint", "workdps", "workprec", "extradps", "extraprec")


@dataclass(frozen=True)
class Fork:
    """A comparison that the balls leave open."""

    place: Place
    ways: int
    declared: bool
    """Whether the claim asked for the rule for ties, as `reaches` does, and that rule may be granted."""


class _Ledger(Ledger):
    kind = Enclosed  # the operators of mpf are wrapped, so these need none of their own


class Enclosure(Follower):
    """Some comparisons cannot be decided within the balls. `plan[i]` says which way to take at the i-th of them.

    Way 0, and the way beyond the plan, is the one that mpmath computed.
    """

    def __init__(self, plan: Sequence[int] = ()) -> None:
        self.plan, self.ledger = plan, _Ledger()
        self.forks: list[Fork] = []
        self.lost: tuple[str, Place] | None = None
        """Why and where numbers left for arithmetic that cannot be followed. Nothing is then confirmed."""
        self.unenclosed: Place | None = None
        """Where a routine gave a number of which nothing is known."""
        self.stale: Place | None = None
        """Where a number came in that had been rounded to fewer digits."""

    @contextmanager
    def active(self) -> Iterator[None]:
        with forgetting_caches(), following(self), watching_floats(self.lose, lambda: not follower.get().depth):
            yield

    def lose(self, why: str, at: Place) -> None:
        self.lost = self.lost or (why, at)

    def ball_of(self, x: Any, at: Place | None = None) -> Ball:
        ball = self.ledger.ball_of(x)
        if self.ledger.has_stale:
            self.stale = self.stale or at or place()
        return ball

    def operation(self, name: str, result: Any, *operands: Any) -> Any:
        if name == "bool":
            return self.comparison("ne", result, operands[0], 0)
        is_known = balls.has_rule(name, len(operands))
        ball = balls.apply(name, *map(self.ball_of, operands)) if is_known else ANYTHING
        if isinstance(result, mp.mpf):
            return Enclosed.of(result, ball)
        if isinstance(result, int) and ball.exact is not None:
            return Whole(ball.exact)
        self.lose(FLOATS if isinstance(result, int | float) else ROUTINE, place())
        return result

    def comparison(self, name: str, result: bool, a: Any, b: Any) -> bool:
        if not all(isinstance(x, mp.mpf | mp.constant | AnyReal) for x in (a, b)):
            self.lose(ROUTINE, place())
        signs = {0} if a is b else balls.signs(self.ball_of(a), self.ball_of(b))
        return self._choose(result, {getattr(operator, name)(sign, 0) for sign in signs}, declared=False)

    def sign(self, result: int, a: Any, b: Any) -> int:
        left, right = self.ball_of(a), self.ball_of(b)
        may_be_tied = balls.may_be_tied(left, right)
        if a is b or (may_be_tied and (left.is_trusted or right.is_trusted)):
            return 0
        return self._choose(0, balls.signs(left, right), declared=may_be_tied)

    def call(self, name: str, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        result = function(*arguments, **options)
        if name in _QUESTIONS:
            return result
        if not isinstance(result, mp.mpf) and not (name == "det" and type(result) is int):
            self.lose(ROUTINE, place())
            return result
        ball = self._of_call(name, arguments, options)
        self.unenclosed = self.unenclosed or (place() if ball is None else None)
        return Enclosed.of(mp.mpf(result) if type(result) is int else result, ball or ANYTHING)

    def drawn(self, value: Any, exact: Fraction) -> Any:
        return Whole(value) if type(value) is int else self.ledger.drawn(value, exact)

    def read(self, number: Any, by_mpmath: Place | None, for_claim: bool) -> None:
        self.ledger.read(number)
        if for_claim:  # by our eigenvalue routine, say, whose result may look exact
            self.ledger.short_is_exact = False
        if by_mpmath:
            self.lose(ROUTINE, by_mpmath)

    def _of_call(self, name: str, arguments: Sequence[Any], options: dict[str, Any]) -> Ball | None:
        if name == "fsum":
            parts = [*map(self.ball_of, arguments[0])]
            absolute, squared = (
                options.get("absolute") or any(arguments[1:2]),
                options.get("squared") or any(arguments[2:]),
            )
            parts = [balls.apply("abs", part) for part in parts] if absolute else parts
            return balls.dot(parts, parts) if squared else balls.total(parts)
        if name == "log" and set(options) == {"b"}:
            arguments, options = [*arguments, options["b"]], {}
        if options:
            return None
        if name == "fprod":
            return reduce(operator.mul, map(self.ball_of, arguments[0]), Ball.of(1))
        if name == "fdot":
            pairs = arguments[0] if len(arguments) == 1 or arguments[1] is None else zip(*arguments[:2])
            return balls.total([self.ball_of(a) * self.ball_of(b) for a, b in pairs])
        if name == "det":
            return balls.determinant([[*map(self.ball_of, row)] for row in _rows(arguments[0])])
        return balls.apply(name, *map(self.ball_of, arguments)) if balls.has_rule(name, len(arguments)) else None

    def _choose(self, computed: Any, possible: set[Any], declared: bool) -> Any:
        ways = sorted(possible, key=lambda way: (way != computed, way))
        if len(ways) == 1:
            return ways[0]
        self.forks.append(Fork(place(), len(ways), declared))
        return ways[self.plan[len(self.forks) - 1] if len(self.forks) <= len(self.plan) else 0]


def _rows(matrix: Any) -> Any:
    return matrix.tolist() if hasattr(matrix, "tolist") else matrix
