"""Confirms that an instance violates a theorem: in balls, its hypotheses hold and one of its checks fails."""

from collections.abc import Iterator
from contextlib import nullcontext, suppress
from itertools import islice
from typing import Any

from verify.evaluation.certain import Certain, Ties, Truth, Undecided
from verify.evaluation.checklist import Checklist
from verify.evaluation.doubts import ALLOWED_SIGNS, CLOSE, STALE, UNSURE, Confirmation, doubt
from verify.evaluation.enclosed import Ledger, arb_precision
from verify.language.checks import Check
from verify.language.claims import Claim
from verify.language.roles import TRUSTED, role_of
from verify.language.sources import Instance
from verify.logic.terms import Formula, as_term


def confirm(claim: Claim, instance: Instance, digits: int, item: int | None) -> Confirmation | None:
    """None if a user's source computes out of sight, in floats or with mpmath's functions, and must be followed."""
    # Our own sources run solvers, through whose loops a ball would only grow.
    is_trusted = role_of(getattr(claim.given, "__globals__", {})) == TRUSTED or claim.policy.trusts_instances
    with arb_precision(digits):
        ledger = Ledger(trusts_all=is_trusted)
        with nullcontext() if is_trusted else ledger.carrying():
            subject = instance.subject(digits) if claim.policy.shares_instances else instance.rebuilt(digits)
            confirmation = confirm_on(claim, subject, item, ledger, instance.seed)
    return confirmation if is_trusted or ledger.saw_all else None


def confirm_on(claim: Claim, subject: Any, item: int | None, ledger: Ledger, seed: int) -> Confirmation:
    checklist: Checklist = claim.checklist()
    items = list(islice(claim.each(subject), item, item + 1)) if claim.each and item is not None else [None]
    state = Certain(checklist.seen_as(subject) if checklist.seen_as else subject, ledger)
    return _first_failure(checklist, state, items[0], seed) if items else Confirmation()


def _first_failure(checklist: Checklist, state: Certain, item: Any, seed: int) -> Confirmation:
    reason = ""
    for order, (check, truth) in enumerate(_judged(checklist, state, item, seed)):
        if truth is False:
            is_met = _meets(checklist, state)
            return Confirmation(order) if is_met else Confirmation(doubt=doubt(UNSURE, check.place))
        if truth is None:
            reason = reason or doubt(STALE if state.ledger.has_stale else CLOSE, check.place)
    if state.is_unsure and not reason:
        checks = (entry for clause in checklist.clauses for entry in clause.entries if isinstance(entry, Check))
        reason = doubt(UNSURE, next(checks).place)
    return Confirmation(doubt=reason)


def _judged(checklist: Checklist, state: Certain, item: Any, seed: int) -> Iterator[tuple[Check, Truth]]:
    try:
        for entry, _, is_optional in checklist.entries(state, item, seed):
            with suppress(Exception) if is_optional else nullcontext():
                if isinstance(entry, Check) and (entry.condition is None or state.holds(entry.condition)):
                    yield entry, _truth(entry, state)
    except Undecided:
        state.is_unsure = True


def _truth(check: Check, state: Certain) -> Truth:
    if check.relation == "is":
        return state.truth(check.left, Ties.EXCUSED) if isinstance(check.left, Formula) else bool(check.left)
    left, right = (state.value(as_term(side)) for side in (check.left, check.right))
    return state.compared(left, ALLOWED_SIGNS[check.relation], right, Ties.OPEN)


def _meets(checklist: Checklist, state: Certain) -> bool:
    try:
        return all(map(state.holds, checklist.assumptions))
    except Undecided:
        return False
