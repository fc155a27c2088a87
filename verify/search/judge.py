"""Judges one statement on one instance, and raises the precision before it believes a violation."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from mpmath import mp

from reference_solvers.numerics.scalars import TIE_GUARD_BITS, blur, magnitude
from verify.errors import Unmet, UsageError
from verify.language.checks import Check, Rate, Regime
from verify.language.claims import Each, Statement, arity
from verify.language.numbers import Real, show
from verify.language.sources import Instance

SAME_MARGIN = 1e-6  # relative agreement between precisions
CLEAR_BITS = 32  # more than the factor 1e9 by which a measured bound must exceed the rounding


@dataclass(slots=True)
class Measured:
    check: Check
    position: tuple[int | None, int]
    """The index of its item, and its own among that item's checks."""
    violated: bool
    margin: Real
    """By how much the check holds: negative if it fails, and zero in a tie."""
    tightness: Any
    """None where the sides have no meaningful ratio."""
    where: str = ""

    @property
    def rank(self) -> tuple[bool, Real]:
        """A check that names its constant speaks for the claim, before any that does not."""
        return self.check.constant is not None, self.tightness


@dataclass
class Outcome:
    met: bool = False
    regimes: set[str] = field(default_factory=set)
    rates: list[Rate] = field(default_factory=list)
    tightest: Measured | None = None
    violations: list[Measured] = field(default_factory=list)
    unsettled: bool = False
    """A violation was seen, but the precisions did not agree on it."""


def judge(statement: Statement, each: Each | None, instance: Instance, seen: Outcome | None = None) -> Outcome:
    """The outcome at the instance's digits, unless that is a violation: then the one that more digits agree on."""
    ladder = [seen or evaluate(statement, each, instance, instance.digits)]
    while ladder[-1].violations:
        if len(ladder) >= 3 and (violation := _persisting(*ladder[-3:])):
            return replace(ladder[-1], violations=[violation])
        if len(ladder) == 4:
            return _dismissed(ladder[-1], ladder[-2], instance.digits)
        ladder.append(evaluate(statement, each, instance, instance.digits << len(ladder)))
    return ladder[-1]


def evaluate(statement: Statement, each: Each | None, instance: Instance, digits: int) -> Outcome:
    """The outcome at one precision, where a violation is only a suspicion."""
    outcome = Outcome()
    with mp.workdps(digits):
        subject = instance.subject(digits)
        if each is None or arity(statement) == 1:
            _collect(outcome, statement(subject), subject, None)
        else:
            for index, item in enumerate(each(subject)):
                _collect(outcome, statement(subject, item), item, index)
            if outcome.met:
                outcome.regimes.update(getattr(subject, "regimes", ()))
    return outcome


def _persisting(*outcomes: Outcome) -> Measured | None:
    """The first violation that has the same margin at all these precisions."""
    *coarser, finest = outcomes
    margins = [{v.position: v.margin for v in outcome.violations} for outcome in coarser]
    for violation in finest.violations:
        if all(violation.position in seen and _same(seen[violation.position], violation.margin) for seen in margins):
            return violation
    return None


def _same(a: Real, b: Real) -> bool:
    return bool(a == b or abs(a - b) < SAME_MARGIN * abs(b))


def _dismissed(finest: Outcome, coarser: Outcome, digits: int) -> Outcome:
    """No violation persisted. Terms that cancel with no `scale` declared leave noise, and that vanishes with them."""
    noise = max(abs(v.margin) for v in coarser.violations) * mp.mpf(10) ** -digits
    if all(abs(v.margin) <= noise for v in finest.violations):
        return Outcome(finest.met, finest.regimes, finest.rates)
    return Outcome(unsettled=True)


def _collect(outcome: Outcome, yielded: Any, item: Any, index: int | None) -> None:
    entries = []
    with suppress(Unmet):
        for entry in yielded:
            if not isinstance(entry, Check | Regime | Rate):  # thrown in, so that the traceback has the claim's line
                yielded.throw(UsageError(f"a claim yields checks, such as at_most(a, b) or that(a), and not {entry!r}"))
            entries.append(entry)
    checks = [entry for entry in entries if isinstance(entry, Check)]
    for order, check in enumerate(checks):
        _record(outcome, _measure(check, (index, order)), item)
    if any(check.counts for check in checks):
        outcome.met = True
        outcome.regimes.update(getattr(item, "regimes", ()), (e.name for e in entries if isinstance(e, Regime)))
        outcome.rates += [entry for entry in entries if isinstance(entry, Rate)]


def _record(outcome: Outcome, measured: Measured, item: Any) -> None:
    tightest = measured.tightness is not None and (not outcome.tightest or measured.rank > outcome.tightest.rank)
    if measured.violated:
        outcome.violations.append(measured)
    if tightest:
        outcome.tightest = measured
    if measured.violated or tightest:
        measured.where = ", ".join(filter(None, (_name(item, measured.position[0]), measured.check.label)))


def _name(item: Any, index: int | None) -> str:
    if index is None:
        return ""
    if hasattr(item, "label"):
        return str(item.label)
    return f"k = {item.k}" if hasattr(item, "k") else show(item) if isinstance(item, mp.mpf | int) else f"item {index}"


def _measure(check: Check, position: tuple[int | None, int]) -> Measured:
    if check.relation == "is":
        return Measured(check, position, not check.left, mp.one if check.left else -mp.one, None)
    small, large = check.sides
    if check.relation != "=" and (clear := _measure_clear(check, position)):
        return clear
    noise = blur(small, large, check.scale)
    margin = mp.zero if small == large else -abs(large - small) if check.relation == "=" else large - small
    if abs(margin) <= noise:
        margin = mp.zero
    strict = check.relation in "<>"
    violated = margin <= 0 if strict else margin < 0
    return Measured(
        check, position, violated, margin, _tightness(small, large, margin, noise) if check.is_inequality else None
    )


def _measure_clear(check: Check, position: tuple[int | None, int]) -> Measured | None:
    """The usual case, told from the exponents alone: an inequality whose margin dwarfs the rounding."""
    small, large = check.sides
    margin = large - small
    size = max(magnitude(small), magnitude(large), magnitude(check.scale))
    if not (magnitude(margin) > size + TIE_GUARD_BITS + CLEAR_BITS - mp.prec and margin > mp.zero):
        return None
    return Measured(check, position, False, margin, small / large if small > mp.zero else None)


def _tightness(small: Real, large: Real, margin: Real, noise: Real) -> Real | None:
    """The ratio of the sides, where both are positive and the bound stands well clear of rounding."""
    if not (noise * 10**9 < large < mp.inf and 0 < small < mp.inf):
        return None
    return small / large if margin else mp.one
