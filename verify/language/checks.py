"""What a claim yields."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import linear_regression
from typing import TypeAlias

from mpmath import mp

from reference_solvers.numerics.scalars import Number
from verify.errors import Unmet, UsageError
from verify.language.numbers import Real, number


@dataclass(slots=True)
class Check:
    """left `relation` right, where `right` already includes the constant."""

    left: Real
    relation: str  # ≤ < ≥ > = or "is", which holds if `left` is true
    right: Real
    constant: Real | None = None
    scale: Real = 0
    label: str = ""
    counts: bool = True  # whether yielding it shows that the hypotheses were met

    @property
    def is_inequality(self) -> bool:
        return self.relation in "≤<≥>"

    @property
    def sides(self) -> tuple[Real, Real]:
        """The side that should be smaller, then the other."""
        return (self.right, self.left) if self.relation in "≥>" else (self.left, self.right)

    def tightened(self, factor: Real | Fraction) -> "Check":
        """The inequality that allows a tightness of `factor` only."""
        return replace(self, right=self.right / factor if self.relation in "≥>" else self.right * factor)


@dataclass(frozen=True)
class Regime:
    name: str


@dataclass(frozen=True)
class Rate:
    """Iterations against ε, stored in the results and plotted in the report."""

    name: str
    epsilons: Sequence[Real]
    iterations: Sequence[Real]
    order: Real | Fraction | None = None
    """The exponent p of the printed bound O(ε^−p)."""
    bounds: Sequence[Real] = ()
    """The printed bound at each ε."""

    @property
    def exponent(self) -> Real:
        """The least-squares slope of log iterations against log 1/ε."""
        x, y = [-float(mp.log(e)) for e in self.epsilons], [float(mp.log(n)) for n in self.iterations]
        return mp.mpf(f"{linear_regression(x, y).slope:.6f}")


Checks: TypeAlias = Iterator[Check | Regime | Rate]


def at_most(left: Number, right: Number, *, constant: Number | None = None, scale: Real = 0, label: str = "") -> Check:
    """left ≤ constant · right.

    Name the `constant` (1 in front of a formula) to have the best one measured. `scale` is the size of the terms
    that cancelled in either side, and `label` tells this check from the claim's others.
    """
    return _relation(left, "≤", right, constant, scale, label)


def at_least(left: Number, right: Number, *, constant: Number | None = None, scale: Real = 0, label: str = "") -> Check:
    """left ≥ constant · right."""
    return _relation(left, "≥", right, constant, scale, label)


def less(left: Number, right: Number, *, constant: Number | None = None, scale: Real = 0, label: str = "") -> Check:
    """left < constant · right. A tie at every precision violates it."""
    return _relation(left, "<", right, constant, scale, label)


def greater(left: Number, right: Number, *, constant: Number | None = None, scale: Real = 0, label: str = "") -> Check:
    """left > constant · right. A tie at every precision violates it."""
    return _relation(left, ">", right, constant, scale, label)


def equal(left: Number, right: Number, *, scale: Real = 0, label: str = "") -> Check:
    return _relation(left, "=", right, None, scale, label)


def that(condition: object, label: str = "") -> Check:
    """A conclusion that is true or false, and has no margin."""
    return Check(bool(condition), "is", True, label=label)


def side_check(check: Check) -> Check:
    """A check that is judged and measured, but does not count its instance as meeting the hypotheses.

    Yield the contrapositive in this way to measure the slack in a threshold.
    """
    return replace(check, counts=False)


def regime(name: str) -> Regime:
    """Record that the instance reached this regime."""
    return Regime(name)


def assume(condition: object) -> None:
    """Pass over an instance, or one item of `each`, that does not meet a hypothesis."""
    if not condition:
        raise Unmet


def _relation(left: Number, relation: str, right: Number, constant: Number | None, scale: Real, label: str) -> Check:
    left, right = number(left), number(right)
    if constant is not None:
        constant = number(constant)
        right = constant * right
    if type(left) is mp.mpf and type(right) is mp.mpf and (mp.isnan(left) or mp.isnan(right)):
        raise UsageError("a side of the comparison is NaN")
    return Check(left, relation, right, constant, scale, label)
