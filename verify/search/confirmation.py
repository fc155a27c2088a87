"""Confirms a violation: it must follow from rigorous bounds on every number, however each open comparison falls."""

from contextlib import nullcontext, suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from mpmath import mp

from verify.errors import Unmet
from verify.language.checks import Check
from verify.language.claims import Each, Statement, is_built_in
from verify.language.sources import Instance
from verify.search.bounds import signs
from verify.search.enclosure import Enclosure
from verify.search.interception import unfollowed

MAX_PATHS = 64
ALLOWED_SIGNS = {"≤": {-1, 0}, "<": {-1}, "≥": {0, 1}, ">": {1}, "=": {0}}

FLOATS = "a number becomes a float or a rounded integer at {}; use mpmath's functions and Fraction, not math's"
STALE = (
    "a number used at {} was rounded before the claim ran, at import or as a float; compute it inside the claim or a "
    "function, from Fraction and mpmath"
)
OPEN = (
    "rounding decides the comparison at {}; state a conclusion with equal, at_most or less, and a hypothesis with "
    "tied, reaches or exceeds"
)
CLOSE = (
    "the sides of the check at {} are too close to tell apart, and are not exactly equal; write it so that no term is "
    "absorbed or cancels (mp.log1p, mp.expm1), or make it weak with at_most or at_least"
)


@dataclass(frozen=True)
class Confirmation:
    """The place of a check among its item's that surely fails; or why that is in doubt; or neither, if all hold."""

    order: int | None = None
    doubt: str = ""


@dataclass
class _Path:
    """One way through the claim."""

    enclosure: Enclosure
    failing: int | None = None
    open_check: tuple[str, int] | None = None
    checks: int = 0

    @property
    def waived(self) -> bool:
        """Whether this path takes a declared tie as untied. A hypothesis then fails, so no check need fail."""
        taken = zip(self.enclosure.forks, self.enclosure.plan)
        return any(fork.declared and way for fork, way in taken)


def confirm(statement: Statement, each: Each | None, instance: Instance, digits: int, item: int | None) -> Confirmation:
    with mp.workdps(digits):
        first = _walk(statement, each, instance, item, ())
        if first.failing is None:
            return Confirmation(doubt=_doubt(first))
        paths = [first]
        for path in paths:
            plans = _other_plans(path)
            if path.enclosure.floated or len(paths) + len(plans) > MAX_PATHS:
                return Confirmation(doubt=_doubt(path))
            if path.failing is None and not (path.waived and path.checks <= first.failing):
                return Confirmation(doubt=_doubt(path))
            paths += [_walk(statement, each, instance, item, plan) for plan in plans]
    return Confirmation(first.failing)


def _other_plans(path: _Path) -> list[tuple[int, ...]]:
    """Each leaves this path at one later fork. Beyond one untied tie, there is no need to untie another."""
    plan, forks = tuple(path.enclosure.plan), path.enclosure.forks
    later = [(i, fork) for i, fork in enumerate(forks) if i >= len(plan) and not (fork.declared and path.waived)]
    return [(*plan, *[0] * (i - len(plan)), way) for i, fork in later for way in range(1, fork.ways)][: MAX_PATHS + 1]


def _walk(
    statement: Statement, each: Each | None, instance: Instance, item: int | None, plan: tuple[int, ...]
) -> _Path:
    path = _Path(Enclosure(plan))
    # Off the computed way, a claim may well divide by zero. That path then shows no failing check.
    with path.enclosure.active(), suppress(Unmet, *([ArithmeticError] if plan else [])):
        subject = instance.rebuilt(mp.dps)
        with unfollowed() if is_built_in(each) else nullcontext():  # like a built-in source, it only picks cases
            items: list[Any] = [] if each is None or item is None else list(islice(each(subject), item, item + 1))
        for entry in statement(subject, *items) if items or item is None else ():
            if isinstance(entry, Check) and _fails(entry, path):
                break
    return path


def _fails(check: Check, path: _Path) -> bool:
    if check.relation == "is":
        outcomes = {bool(check.left)}
    else:
        possible = (
            {0} if check.left is check.right else signs(*map(path.enclosure.bounds_of, (check.left, check.right)))
        )
        outcomes = {sign in ALLOWED_SIGNS[check.relation] for sign in possible}
    if outcomes == {False}:
        path.failing = path.checks
    elif len(outcomes) == 2:
        path.open_check = check.place
    path.checks += 1
    return path.failing is not None


def _doubt(path: _Path) -> str:
    enclosure = path.enclosure
    fork = enclosure.forks[min(len(enclosure.plan), len(enclosure.forks)) - 1].place if enclosure.forks else None
    if not (enclosure.floated or fork or path.open_check):
        return ""
    causes = ((FLOATS, enclosure.floated), (STALE, enclosure.stale), (OPEN, fork), (CLOSE, path.open_check))
    return next(text.format(f"{Path(place[0]).name}:{place[1]}") for text, place in causes if place)
