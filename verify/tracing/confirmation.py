"""Confirms a violation by following plain Python: a claim, or the source of a theorem's instances.

The violation must follow from the balls, however each open comparison falls.
"""

from contextlib import nullcontext, suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

from mpmath import mp

from verify.errors import Unmet
from verify.evaluation.balls import signs
from verify.evaluation.certain import Undecided
from verify.evaluation.confirmation import confirm_on
from verify.evaluation.doubts import ALLOWED_SIGNS, CLOSE, OPEN, ROUTINE, STALE, Confirmation, doubt
from verify.evaluation.enclosed import arb_precision
from verify.language.checks import Check
from verify.language.claims import Claim
from verify.language.sources import Instance
from verify.tracing.enclosure import Enclosure
from verify.tracing.interception import unfollowed

MAX_PATHS = 64


@dataclass
class _Path:
    """One way through the claim."""

    enclosure: Enclosure
    failing: int | None = None
    open_check: tuple[str, int] | None = None
    checks: int = 0
    doubt: str = ""
    """About a theorem's terms."""

    @property
    def waived(self) -> bool:
        """Whether this path takes a declared tie as untied. A hypothesis then fails, so no check need fail."""
        taken = zip(self.enclosure.forks, self.enclosure.plan)
        return any(fork.declared and way for fork, way in taken)


def confirm_by_following(claim: Claim, instance: Instance, digits: int, item: int | None) -> Confirmation:
    with arb_precision(digits):
        first = _walk(claim, instance, item, ())
        if first.failing is None:
            return _unconfirmed(first)
        paths = [first]
        for path in paths:
            plans = _other_plans(path)
            if path.enclosure.lost or len(paths) + len(plans) > MAX_PATHS:
                return _unconfirmed(path)
            if path.failing is None and not (path.waived and path.checks <= first.failing):
                return _unconfirmed(path)
            paths += [_walk(claim, instance, item, plan) for plan in plans]
    return Confirmation(first.failing)


def _other_plans(path: _Path) -> list[tuple[int, ...]]:
    """Each leaves this path at one later fork. Beyond one untied tie, there is no need to untie another."""
    plan, forks = tuple(path.enclosure.plan), path.enclosure.forks
    later = [(i, fork) for i, fork in enumerate(forks) if i >= len(plan) and not (fork.declared and path.waived)]
    return [(*plan, *[0] * (i - len(plan)), way) for i, fork in later for way in range(1, fork.ways)][: MAX_PATHS + 1]


def _walk(claim: Claim, instance: Instance, item: int | None, plan: tuple[int, ...]) -> _Path:
    path = _Path(Enclosure(plan))
    # Off the computed way, a claim may well divide by zero. That path then shows no failing check.
    with path.enclosure.active(), suppress(Unmet, *([ArithmeticError] if plan else [])):
        subject = instance.rebuilt(mp.dps)
        if claim.checklist:
            found = confirm_on(claim, subject, item, path.enclosure.ledger, instance.seed)
            path.failing, path.doubt = found.order, found.doubt
            return path
        with unfollowed() if claim.policy.trusts_instances else nullcontext():
            items: list[Any] = (
                list(islice(claim.each(subject), item, item + 1)) if claim.each and item is not None else []
            )
        try:
            for entry in claim(subject, *items) if items or item is None else ():
                if isinstance(entry, Check) and _fails(entry, path):
                    break
        except Undecided:  # in value_of
            path.enclosure.lose(OPEN, (claim.code.co_filename, claim.code.co_firstlineno))
    return path


def _fails(check: Check, path: _Path) -> bool:
    if check.relation == "is":
        outcomes = {bool(check.left)}
    else:
        left, right = (path.enclosure.ball_of(side, check.place) for side in (check.left, check.right))
        possible = {0} if check.left is check.right else signs(left, right)
        outcomes = {sign in ALLOWED_SIGNS[check.relation] for sign in possible}
    if outcomes == {False}:
        path.failing = path.checks
    elif len(outcomes) == 2:
        path.open_check = check.place
    path.checks += 1
    return path.failing is not None


def _unconfirmed(path: _Path) -> Confirmation:
    enclosure = path.enclosure
    fork = enclosure.forks[min(len(enclosure.plan), len(enclosure.forks)) - 1].place if enclosure.forks else None
    if enclosure.lost:
        return Confirmation(None, doubt(*enclosure.lost), is_lasting=True)
    causes = ((ROUTINE, enclosure.unenclosed), (STALE, enclosure.stale), (OPEN, fork), (CLOSE, path.open_check))
    if not (fork or path.open_check or path.doubt):
        return Confirmation()
    reason = next((doubt(text, place) for text, place in causes if place), path.doubt)
    return Confirmation(None, reason, bool(enclosure.unenclosed))
