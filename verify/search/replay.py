"""Checks that an instance is made of its choices alone, for otherwise no witness could be replayed."""

from collections.abc import Iterator, Mapping
from numbers import Number
from typing import Any

from mpmath import mp

from verify.errors import Unmet, UsageError
from verify.language.checks import Check
from verify.language.claims import Claim
from verify.language.sources import Instance
from verify.search.judge import evaluate

DEPTH = 6
MESSAGE = (
    "the same choices gave two different instances, so none can be replayed. The source or the claim takes randomness "
    "from elsewhere (random, numpy.random, the clock, a counter): take it from `draw`, or seed it with a drawn integer"
)


def refuse_other_randomness(claim: Claim, instance: Instance) -> None:
    if _trace(claim, instance) != _trace(claim, instance):
        raise UsageError(MESSAGE)


def _trace(claim: Claim, instance: Instance) -> list[Any]:
    """The choices and numbers of the instance, built anew, and the sides of each check on it."""
    checks: list[Check] = []
    try:
        fresh = Instance.near(claim.given, instance.choices, instance.digits)
        numbers = list(numbers_in(fresh.subject(instance.digits)))
        evaluate(claim, fresh, instance.digits, checks.append)
    except Unmet:
        return []
    return [fresh.choices, numbers, [(check.left, check.right) for check in checks]]


def numbers_in(value: Any, depth: int = DEPTH) -> Iterator[Any]:
    if isinstance(value, Number | mp.mpf):
        yield value if value == value else "NaN"
    elif depth and not callable(value):
        parts = value.tolist() if hasattr(value, "tolist") else getattr(value, "__dict__", value)
        parts = value if isinstance(value, list | tuple | Mapping) else parts
        for part in parts.values() if isinstance(parts, Mapping) else parts if isinstance(parts, list | tuple) else ():
            yield from numbers_in(part, depth - 1)
