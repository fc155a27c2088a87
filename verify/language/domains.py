"""The ranges that a source draws from. A value is exact, and is kept as text: "1/64", "2.5e-7", "hard"."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from gmpy2 import mpq

from verify.errors import UsageError

Bound = int | str | Fraction

_SIGNED = ("0", "1", "-1", "2", "-2", "1/2", "-1/2", "3", "-3", "4", "-4", "1/4", "-1/4", "3/4", "10", "-10")
ROUND_NUMBERS = {
    "linear": _SIGNED,
    "log": ("1", "2", "1/2", "4", "1/4", "10", "1/10", "3", "16", "1/16", "64", "1/64", "100", "1/100", "1e4", "1e-4"),
    "logit": ("1/2", "1/10", "9/10", "1/4", "3/4", "1/100", "99/100"),
}
_USUAL = re.compile(r"-?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?")
_WARPS = {
    "linear": (lambda x: x, lambda y: y),
    "log": (math.log, math.exp),
    "logit": (lambda x: math.log(x / (1 - x)), lambda y: 1 / (1 + math.exp(-y))),
}


@lru_cache(maxsize=4096)
def exact(text: Bound) -> Fraction:
    return Fraction(text)


@lru_cache(maxsize=4096)
def as_rational(text: str) -> Any:
    """The same as gmpy2's mpq, which reads the usual forms five times as fast, and compares ten times as fast."""
    return mpq(text) if _USUAL.fullmatch(text) else mpq(Fraction(text))


@dataclass(frozen=True)
class Options:
    """A few named alternatives, the simplest first. One that is listed twice is drawn twice as often."""

    names: tuple[str, ...]

    def __str__(self) -> str:
        return "one of " + ", ".join(self.extremes)

    def __contains__(self, value: str) -> bool:
        return value in self.names

    @property
    def simplest(self) -> str:
        return self.names[0]

    @property
    def extremes(self) -> tuple[str, ...]:
        """What a local search tries first."""
        return tuple(dict.fromkeys(self.names))

    def simpler(self, value: str) -> tuple[str, ...]:
        return self.extremes[: self.extremes.index(value)]


@dataclass(frozen=True)
class Interval:
    """A closed interval of rationals, spread evenly on a linear, log or logit axis."""

    low: Fraction
    high: Fraction
    axis: str

    def __post_init__(self) -> None:
        if self.low > self.high or (self.axis != "linear" and self.low <= 0):
            raise UsageError(f"[{self.low}, {self.high}] is not a range on a {self.axis} axis")

    def __str__(self) -> str:
        return f"a number in [{self.low}, {self.high}]"

    def __contains__(self, value: str) -> bool:
        if len(value.lower().partition("e")[2]) > 5:  # Fraction would expand such an exponent for minutes
            return False
        try:
            return bool(self._bounds[0] <= as_rational(value) <= self._bounds[1])
        except (ValueError, ZeroDivisionError):
            return False

    @cached_property
    def round_numbers(self) -> tuple[str, ...]:
        """The simplest first; then both ends, again if they are round, since the edges matter most."""
        return (*(value for value in ROUND_NUMBERS[self.axis] if value in self), str(self.low), str(self.high))

    @property
    def simplest(self) -> str:
        return self.round_numbers[0]

    @cached_property
    def extremes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.simplest, str(self.low), str(self.high))))

    def simpler(self, value: str) -> tuple[str, ...]:
        shortened = [f"{float(exact(value)):.{digits}g}" for digits in (1, 2, 3, 5)]
        ladder = [*dict.fromkeys(self.round_numbers), *(text for text in shortened if text in self)]
        same = (i for i, text in enumerate(ladder) if exact(text) == exact(value))
        return tuple(ladder[: next(same, len(ladder))])

    def at(self, position: float, digits: int) -> str:
        """The value `position` ∈ [0, 1] of the way along the axis."""
        start, end = self._ends
        value = f"{_WARPS[self.axis][1](start + position * (end - start)):.{digits}g}"
        return value if 0 < position < 1 and value in self else str(self.low if position < 0.5 else self.high)

    def position(self, value: str) -> float:
        start, end = self._ends
        return (_WARPS[self.axis][0](float(exact(value))) - start) / (end - start) if end > start else 0.0

    @cached_property
    def _bounds(self) -> tuple[Any, Any]:
        return mpq(self.low), mpq(self.high)

    @cached_property
    def _ends(self) -> tuple[float, float]:
        warp = _WARPS[self.axis][0]
        return warp(float(self.low)), warp(float(self.high))


@lru_cache(maxsize=1024)
def interval(low: Bound, high: Bound, axis: str) -> Interval:
    return Interval(exact(str(low)), exact(str(high)), axis)


@lru_cache(maxsize=64)
def shares(margin: Bound) -> Interval:
    return interval(margin, 1 - exact(str(margin)), "logit")


@dataclass(frozen=True)
class Text:
    """The text of a value that a Hypothesis strategy drew. Only the strategy knows which others it allows."""

    extremes: tuple[str, ...] = ()

    def __contains__(self, value: str) -> bool:
        return True

    @property
    def simplest(self) -> str:
        raise UsageError("this claim's instances come from a Hypothesis strategy, so give the value itself: value=...")

    def simpler(self, value: str) -> tuple[str, ...]:
        return ()


Domain = Options | Interval | Text
