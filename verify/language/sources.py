"""Sources of instances. A source builds what a claim is about from named, exact choices.

Hypothesis makes the choices in a search, a witness repeats them at any precision, and the local search moves them
within their ranges. So whatever a source builds in is true of all three.
"""

import copy
import inspect
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import call
from typing import Any, TypeVar

from gmpy2 import mpfr
from mpmath import mp

from reference_solvers.numerics.reals import from_mpfr
from reference_solvers.numerics.vectors import Vector
from verify.errors import UsageError
from verify.language.domains import Bound, Domain, Options, Text, as_rational, interval, shares
from verify.language.numbers import Real, drawn, follower
from verify.language.settings import PROFILES

T = TypeVar("T")
Choices = dict[str, str]
Pick = Callable[[str, Domain], str]

MAX_OPTIONS = 100
PROFILE = "profile"  # the one choice that the run makes, and not the search


@dataclass(frozen=True)
class Draw:
    """Hands a source its choices. Bounds are included, and are exact: 2, "1e-8" or Fraction(1, 3)."""

    pick: Pick
    choices: Choices = field(default_factory=dict)
    domains: dict[str, Domain] = field(default_factory=dict)
    prefix: str = ""

    def real(self, name: str, low: Bound, high: Bound) -> Real:
        """A number spread evenly over [low, high], and often a round one or an end."""
        return self._number(name, interval(low, high, "linear"))

    def scale(self, name: str, low: Bound = "1e-8", high: Bound = "1e8") -> Real:
        """A positive number, spread evenly in its logarithm."""
        return self._number(name, interval(low, high, "log"))

    def share(self, name: str, margin: Bound = "1e-4") -> Real:
        """A number from `margin` to 1 − `margin`, spread evenly in its logit, so that it is often near an end."""
        return self._number(name, shares(margin))

    def vector(self, name: str, n: int, low: Bound, high: Bound) -> Vector:
        return Vector([self.real(f"{name}.{i}", low, high) for i in range(n)])

    def integer(self, name: str, low: int, high: int) -> int:
        return self.choice(name, range(low, high + 1))

    def flag(self, name: str) -> bool:
        return self.choice(name, {"no": False, "yes": True})

    def choice(self, name: str, options: Sequence[T] | Mapping[str, T]) -> T:
        """One of a sequence of strings or integers, or a value of a mapping. Put the simplest first."""
        if not 0 < len(options) <= MAX_OPTIONS:
            raise UsageError(f"{name} needs from 1 to {MAX_OPTIONS} options, but has {len(options)}")
        domain = Options(tuple(map(str, keys := tuple(options))))
        key = keys[domain.names.index(self._value(name, domain))]
        option: Any = options[key] if isinstance(options, Mapping) else key  # type: ignore[index]
        return drawn(option, option) if type(option) is int else option

    def profile(self) -> str:
        """The name of the run's profile, for a fixed example that goes further in a deeper one."""
        return Draw(self.pick, self.choices, self.domains).choice(PROFILE, list(PROFILES))

    def under(self, name: str) -> "Draw":
        """The same draw with its names prefixed, so that a strategy can be used twice."""
        return Draw(self.pick, self.choices, self.domains, f"{self.prefix}{name}.")

    def text(self, name: str) -> str:
        """For the source of a Hypothesis strategy only."""
        return self._value(name, Text())

    def _number(self, name: str, domain: Domain) -> Real:
        value = self._value(name, domain)
        return drawn(from_mpfr(mpfr(as_rational(value), mp.prec)), value)

    def _value(self, name: str, domain: Domain) -> str:
        name = self.prefix + name
        if name not in self.choices:
            self.choices[name], self.domains[name] = self.pick(name, domain), domain
        elif self.domains[name] != domain:
            raise UsageError(f"{name} is drawn twice with different ranges; rename one, or use draw.under()")
        return self.choices[name]


Source = Callable[[Draw], Any]


def source_name(source: Source) -> str:
    return getattr(source, "name", None) or f"{source.__module__}.{source.__qualname__}"


def source_text(source: Source) -> str:
    return (
        f"The Hypothesis strategy `{source.strategy}`." if hasattr(source, "strategy") else inspect.getdoc(source) or ""
    )


class Instance:
    """One set of choices, and what the source builds from them at each precision."""

    def __init__(self, source: Source, pick: Pick, digits: int) -> None:
        draw, build = Draw(pick), getattr(follower.get(), "build", call)
        with mp.workdps(digits):
            self._subjects = {digits: build(source, draw)}
        self.source, self.digits, self.choices, self.domains = source, digits, draw.choices, draw.domains
        self._is_lent = False

    @classmethod
    def near(cls, source: Source, choices: Choices, digits: int) -> "Instance":
        """A choice that is missing, or out of range now that another has changed, takes its simplest value."""

        def pick(name: str, domain: Domain) -> str:
            return choices[name] if name in choices and choices[name] in domain else domain.simplest

        return cls(source, pick, digits)

    @classmethod
    def replayed(cls, source: Source, choices: Choices, digits: int) -> "Instance":
        """Like `near`, but refuses a choice that the source does not allow, since it could void a hypothesis."""
        instance = cls.near(source, choices, digits)
        for name, value in choices.items():
            if name not in instance.domains:
                raise UsageError(f"this instance has no choice named {name}; it has {', '.join(instance.choices)}")
            if value not in instance.domains[name]:
                raise UsageError(f"{name} must be {instance.domains[name]}, but is {value}")
        return instance

    @property
    def is_fixed(self) -> bool:
        return not self.choices.keys() - {PROFILE}

    @cached_property
    def seed(self) -> int:
        """For whatever else is random about testing this instance."""
        return zlib.crc32(repr(self.choices).encode())

    @property
    def essential_choices(self) -> Choices:
        """Those that differ from their simplest value."""
        pairs = ((name, value, self.domains[name]) for name, value in self.choices.items())
        return {name: value for name, value, domain in pairs if isinstance(domain, Text) or value != domain.simplest}

    def subject(self, digits: int) -> Any:
        """Shared by all who ask, so they must not change it."""
        if digits not in self._subjects:
            self._subjects[digits] = Instance.near(self.source, self.choices, digits)._subjects[digits]
        return self._subjects[digits]

    def rebuilt(self, digits: int) -> Any:
        return _copied(Instance.near(self.source, self.choices, digits)._subjects[digits])

    def private_subject(self, digits: int) -> Any:
        """For a claim that may change it."""
        if digits == self.digits and not self._is_lent:
            self._is_lent = True
            return _copied(self._subjects.pop(digits))
        return self.rebuilt(digits)


def _copied(subject: Any) -> Any:
    """A source may hand out one table again and again, so building anew is not enough."""
    try:
        return copy.deepcopy(subject)
    except (TypeError, copy.Error):  # it holds a generator, say
        return subject
