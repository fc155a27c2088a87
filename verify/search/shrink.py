"""Shrinks a counterexample to the simplest choices that still make one.

Hypothesis shrinks one that it drew. It cannot be handed one from the local search, and it does not know that 0.25 is
simpler than 0.24817. So a last pass tries the simpler values of each choice.
"""

from collections.abc import Callable
from typing import TypeVar

from verify.errors import TimeUp, Unmet
from verify.language.sources import PROFILE, Instance
from verify.limits import time_limit
from verify.search.judge import Measured, judge
from verify.search.sampling import Refuted, Stop, Stream
from verify.search.tally import Case, Tally

T = TypeVar("T")

ATTEMPTS = 800  # for Hypothesis, and again for the last pass


def shrink_witness(tally: Tally) -> None:
    claim, settings = tally.claim, tally.settings

    def fails(instance: Instance) -> Measured | None:
        tally.last_choices = instance.choices
        with time_limit(settings.seconds):
            return next(iter(judge(claim, instance).violations), None)

    if tally.witness_is_drawn:
        _by_hypothesis(tally, fails)
    assert tally.witness
    found = Instance.near(claim.given, tally.witness.choices, settings.digits)
    instance, measured = simplified(found, tally.witness.measured, fails)
    tally.examine(instance)
    tally.witness = Case(instance.choices, measured)


def _by_hypothesis(tally: Tally, fails: Callable[[Instance], Measured | None]) -> None:
    """Runs the stream again for this claim alone, and this time fails at the witness."""
    attempts = 0

    def visit(instance: Instance) -> None:
        nonlocal attempts
        if not attempts and tally.witness and instance.choices != tally.witness.choices:
            return
        attempts += 1
        try:
            measured = fails(instance) if attempts <= ATTEMPTS else None
        except (Exception, TimeUp) as error:
            tally.failure = error
        if tally.failure or attempts > ATTEMPTS:
            raise Stop
        if measured:
            tally.witness = Case(instance.choices, measured)  # Hypothesis ends on its smallest example
            raise Refuted

    Stream(tally.claim.given, tally.settings).run(visit)


def simplified(instance: Instance, failure: T, fails: Callable[[Instance], T | None]) -> tuple[Instance, T]:
    """A simpler instance for which `fails` still returns a failure, and that failure."""
    attempts = 0
    # First only the simplest value of each choice, which removes most of them cheaply; then every simpler one.
    for depth in (1, None, None, None):
        start = instance
        for name in [name for name in instance.choices if name != PROFILE]:
            if name not in instance.choices:
                continue
            for value in instance.domains[name].simpler(instance.choices[name])[:depth]:
                if (attempts := attempts + 1) > ATTEMPTS:
                    return instance, failure
                try:
                    candidate = Instance.near(instance.source, instance.choices | {name: value}, instance.digits)
                except Unmet:
                    continue
                if found := fails(candidate):
                    instance, failure = candidate, found
                    break
        if depth is None and instance is start:
            break
    return instance, failure
