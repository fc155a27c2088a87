"""Judges one statement on one instance. A violation is believed only if it persists, and is then confirmed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from mpmath import mp

from reference_solvers.numerics.scalars import TIE_GUARD_BITS, Real, blur, magnitude
from verify.evaluation.doubts import Confirmation
from verify.language.checks import Check, Rate, Regime, entries_of
from verify.language.claims import Claim, arity
from verify.language.numbers import show
from verify.language.sources import Instance

SAME_MARGIN = 1e-6  # relative agreement between precisions
CLEAR_BITS = 32  # more than the factor 1e9 by which a measured bound must exceed the rounding
MOST_ITEMS = 4  # of one instance, whose violations are put to confirmation
DISAGREEMENT = "a violation neither persisted nor vanished as the precision rose"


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
    may_be_noise: bool = False
    """Whether terms of the size of the check's `scale` could leave this much by rounding."""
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
    places: set[tuple[str, int]] = field(default_factory=set)
    """The lines that made its inequalities and its true-or-false checks."""
    work: int = 0
    unsettled: str = ""
    """Why a violation that was seen could be neither confirmed nor dismissed."""
    unconfirmable: set[tuple[str, int]] = field(default_factory=set)
    """The lines of those violations, if it is the claim's code that stands in the way."""


def judge(claim: Claim, instance: Instance, seen: Outcome | None = None) -> Outcome:
    """The outcome at the instance's digits, unless that is a violation: then the one that more digits agree on."""
    ladder = [seen or evaluate(claim, instance, instance.digits)]
    while ladder[-1].violations:
        digits = instance.digits << len(ladder) - 1
        if len(ladder) >= 3 and (violations := _persisting(*ladder[-3:])):
            return _confirmed(claim, instance, digits, replace(ladder[-1], violations=violations))
        if len(ladder) == 4:
            return _dismissed(ladder[-1], ladder[-2], instance.digits)
        finer = evaluate(claim, instance, 2 * digits)
        # This is all the work that a `scale` saves: noise that shrinks as it should is not followed further.
        lasting = _persisting(ladder[-1], finer)
        finer.violations = [v for v in finer.violations if not v.may_be_noise or any(v is w for w in lasting)]
        ladder.append(finer)
    return ladder[-1]


def evaluate(
    claim: Claim,
    instance: Instance,
    digits: int,
    observe: Callable[[Check], None] | None = None,
) -> Outcome:
    """The outcome at one precision, where a violation is only a suspicion."""
    outcome = Outcome()
    if claim.only_where and not evaluate(claim.only_where, instance, digits).met:
        return outcome
    checks: Any = partial(claim.checklist().checks, seed=instance.seed) if claim.checklist else claim.function
    with mp.workdps(digits):
        subject = instance.subject(digits) if claim.policy.shares_instances else instance.private_subject(digits)
        if claim.each is None or arity(claim.function) == 1:
            _collect(outcome, entries_of(checks(subject), observe), subject, None)
        else:
            for index, item in enumerate(claim.each(subject)):
                _collect(outcome, entries_of(checks(subject, item), observe), item, index)
            if outcome.met:
                outcome.regimes.update(getattr(subject, "regimes", ()))
        outcome.work = getattr(subject, "work", 0)
    return outcome


def _persisting(*outcomes: Outcome) -> list[Measured]:
    """The violations that have the same margin at all these precisions."""
    *coarser, finest = outcomes
    margins = [{v.position: v.margin for v in outcome.violations} for outcome in coarser]
    return [v for v in finest.violations if all(_same(seen.get(v.position), v.margin) for seen in margins)]


def _same(a: Real | None, b: Real) -> bool:
    return a is not None and bool(a == b or abs(a - b) < SAME_MARGIN * abs(b))


def _confirmed(claim: Claim, instance: Instance, digits: int, outcome: Outcome) -> Outcome:
    doubt, lines = "", set()
    for item in list(dict.fromkeys(violation.position[0] for violation in outcome.violations))[:MOST_ITEMS]:
        confirmation = _confirmation(claim, instance, digits, item)
        own = [violation for violation in outcome.violations if violation.position[0] == item]
        if confirmation.order is not None:
            return replace(outcome, violations=[min(own, key=lambda v: v.position[1] != confirmation.order)])
        doubt = doubt or confirmation.doubt
        lines |= {violation.check.place for violation in own if confirmation.is_lasting}
    return replace(outcome, violations=[], tightest=None, unsettled=doubt, unconfirmable=lines)


def _confirmation(claim: Claim, instance: Instance, digits: int, item: int | None) -> Confirmation:
    from verify.evaluation.confirmation import confirm  # FLINT is slow to load

    if claim.checklist and (found := confirm(claim, instance, digits, item)):
        return found
    from verify.tracing.confirmation import confirm_by_following

    return confirm_by_following(claim, instance, digits, item)


def _dismissed(finest: Outcome, coarser: Outcome, digits: int) -> Outcome:
    """No violation persisted. Terms that cancel with no `scale` declared leave noise, and that vanishes with them."""
    noise, seen = max(abs(v.margin) for v in coarser.violations), {v.position for v in coarser.violations}
    # A run may go further at more digits. Its last iteration then has noise of its own, below what was seen before.
    vanished = all(abs(v.margin) <= noise / 10 ** (digits * (v.position in seen)) for v in finest.violations)
    return replace(finest, violations=[], tightest=None, unsettled="" if vanished else DISAGREEMENT)


def _collect(outcome: Outcome, entries: list[Check | Regime | Rate], item: Any, index: int | None) -> None:
    checks = [entry for entry in entries if isinstance(entry, Check)]
    for order, check in enumerate(checks):
        _record(outcome, _measure(check, (index, order)), item)
    if any(check.counts for check in checks):
        outcome.met = True
        outcome.regimes.update(getattr(item, "regimes", ()), (e.name for e in entries if isinstance(e, Regime)))
        outcome.rates += [entry for entry in entries if isinstance(entry, Rate)]


def _record(outcome: Outcome, measured: Measured, item: Any) -> None:
    tightest = measured.tightness is not None and (not outcome.tightest or measured.rank > outcome.tightest.rank)
    if measured.check.relation != "=":
        outcome.places.add(measured.check.place)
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
    if isinstance(item, Mapping):
        return show(
            {getattr(getattr(name, "head", None), "name", name): value for name, value in item.items()}
        ).replace("\\", "")
    return f"k = {item.k}" if hasattr(item, "k") else show(item) if isinstance(item, mp.mpf | int) else f"item {index}"


def _measure(check: Check, position: tuple[int | None, int]) -> Measured:
    if check.relation == "is":
        return Measured(check, position, not check.left, 1 if check.left else -1, None)
    small, large = check.sides
    if check.relation != "=" and (clear := _measure_clear(check, position)):
        return clear
    margin = mp.zero if small == large else -abs(large - small) if check.relation == "=" else large - small
    if abs(margin) <= blur(small, large, check.scale if check.origin else 0):
        margin = mp.zero
    violated, noise = margin <= 0 if check.relation in "<>" else margin < 0, blur(small, large, check.scale)
    tightness = _tightness(small, large, margin, noise) if check.is_inequality else None
    return Measured(check, position, violated, margin, tightness, 0 < abs(margin) <= noise)


def _measure_clear(check: Check, position: tuple[int | None, int]) -> Measured | None:
    """The usual case, told from the exponents alone: an inequality whose margin dwarfs the rounding."""
    small, large = check.sides
    margin = large - small
    size = max(magnitude(small), magnitude(large), magnitude(check.scale))
    if not (magnitude(margin) > size + TIE_GUARD_BITS + CLEAR_BITS - mp.prec and margin > 0):
        return None
    return Measured(check, position, False, margin, small / large if small > 0 else None)


def _tightness(small: Real, large: Real, margin: Real, noise: Real) -> Real | None:
    """The ratio of the sides, where both are positive and the bound stands well clear of rounding."""
    if not (noise * 10**9 < large < mp.inf and 0 < small < mp.inf):
        return None
    return small / large if abs(margin) > noise else mp.one
