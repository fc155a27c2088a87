"""A follower that gives each number of a claim rigorous bounds, and notes each decision that they leave open."""

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from numbers import Real as AnyReal
from typing import Any

from mpmath import iv, mp

from reference_solvers.numerics.reals import FastReal
from verify.search import bounds
from verify.search.bounds import ANYTHING, Bounds
from verify.search.interception import Follower, Whole, following, place, plain_mpf


class Enclosed(mp.mpf):
    """The number that mpmath computed, with bounds on the one that exact arithmetic would have."""

    bounds: Bounds
    is_trusted: bool
    """Whether it comes of a number whose calculation was not seen, such as a solver's."""

    def __deepcopy__(self, _: object) -> "Enclosed":
        return self


@dataclass(frozen=True)
class Fork:
    """A comparison that the bounds leave open."""

    place: tuple[str, int]
    ways: int
    declared: bool
    """Whether the claim asked for the rule for ties, as `reaches` does."""


class Enclosure(Follower):
    """At the i-th open comparison it takes way `plan[i]`. Way 0, and the way beyond the plan, is the computed one."""

    is_rigorous = True

    def __init__(self, plan: Sequence[int] = ()) -> None:
        self.plan = plan
        self.forks: list[Fork] = []
        self.floated: tuple[str, int] | None = None
        """Where a number left for floats, whose rounding cannot be followed."""
        self.stale: tuple[str, int] | None = None
        """Where a number came in that had been rounded to fewer digits."""
        self._strangers_may_be_exact = True

    @contextmanager
    def active(self) -> Iterator[None]:
        before, iv.prec = iv.prec, mp.prec
        try:
            with following(self):
                yield
        finally:
            iv.prec = before

    def bounds_of(self, x: Any) -> Bounds:
        if isinstance(x, Enclosed):
            return x.bounds
        if isinstance(x, mp.mpf | mp.constant):
            known = bounds.of_stranger(+x, self._strangers_may_be_exact)
            rounded = bounds.SHORT_BITS < _bits(x) < mp.prec // 2
        elif isinstance(x, AnyReal | str) or hasattr(x, "as_integer_ratio"):
            known, rounded = bounds.of_literal(x), True
        else:
            return ANYTHING
        if rounded and not isinstance(known, Fraction) and known.low < known.high:
            self.stale = self.stale or place()
        return known

    def operation(self, name: str, result: Any, *operands: Any) -> Any:
        if name == "bool":
            return self.comparison("ne", result, operands[0], 0)
        known = bounds.apply(name, *map(self.bounds_of, operands)) if name != "float" else None
        if isinstance(result, mp.mpf):
            return _enclosed(result, ANYTHING if known is None else known, *operands)
        if not (isinstance(result, int) and isinstance(known, Fraction)):
            self.floated = self.floated or place()
            return result
        return Whole(known)

    def comparison(self, name: str, result: bool, a: Any, b: Any) -> bool:
        signs = {0} if a is b else bounds.signs(self.bounds_of(a), self.bounds_of(b))
        return self._choose(result, {getattr(operator, name)(sign, 0) for sign in signs}, declared=False)

    def sign(self, result: int, a: Any, b: Any) -> int:
        signs = {0} if a is b else bounds.signs(self.bounds_of(a), self.bounds_of(b))
        if 0 in signs and _is_trusted(a, b):  # no bounds could ever show a solver's tie to be exact
            return 0
        return self._choose(0, signs, declared=True)

    def call(self, name: str, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        result = function(*arguments, **options)
        if not isinstance(result, mp.mpf):
            if isinstance(result, mp.mpc | mp.matrix | tuple | list):
                self.lost()
            return result
        if name in ("fsum", "fprod", "fdot") and not options:
            return _enclosed(result, self._of_many(name, *arguments))
        if options or not all(isinstance(a, mp.mpf | mp.constant | AnyReal | str) for a in arguments):
            return _enclosed(result, bounds.of_stranger(result, may_be_exact=False))
        operands = [self.bounds_of(argument) for argument in arguments]
        known = bounds.apply(name, *operands)
        return _enclosed(
            result, bounds.from_values(function, result, arguments, operands) if known is None else known, *arguments
        )

    def drawn(self, value: Any, exact: Fraction) -> Any:
        return Whole(value) if type(value) is int else _enclosed(value, exact)

    def lost(self) -> None:
        self._strangers_may_be_exact = False

    def _of_many(self, name: str, first: Any, second: Any = None) -> Bounds:
        def combine(operation: str, start: int, parts: Any) -> Any:
            return reduce(lambda a, b: bounds.apply(operation, a, b), parts, Fraction(start))  # type: ignore[arg-type,return-value]

        if name == "fdot":
            pairs = first if second is None else zip(first, second)
            return combine("add", 0, [combine("mul", 1, map(self.bounds_of, pair)) for pair in pairs])
        return combine(*(("add", 0) if name == "fsum" else ("mul", 1)), map(self.bounds_of, first))

    def _choose(self, computed: Any, possible: set[Any], declared: bool) -> Any:
        ways = sorted(possible, key=lambda way: (way != computed, way))
        if len(ways) == 1:
            return ways[0]
        self.forks.append(Fork(place(), len(ways), declared))
        return ways[self.plan[len(self.forks) - 1] if len(self.forks) <= len(self.plan) else 0]


def _bits(x: Any) -> int:
    return int(x.bc) if mp.isfinite(x) else 0


def _is_trusted(*numbers: Any) -> bool:
    strangers = (x for x in numbers if type(x) in (mp.mpf, FastReal))
    return any(getattr(x, "is_trusted", False) for x in numbers) or any(_bits(x) > mp.prec // 2 for x in strangers)


def _enclosed(value: Any, known: Bounds, *operands: Any) -> Enclosed:
    number = plain_mpf(Enclosed, value)
    number.bounds, number.is_trusted = known, _is_trusted(*operands)
    return number
