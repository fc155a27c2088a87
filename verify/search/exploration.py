"""A claim on a Hypothesis strategy. Hypothesis draws the values, climbs toward a violation, and shrinks it."""

from contextlib import suppress
from typing import Any

import hypothesis
from hypothesis import Phase
from hypothesis.errors import Flaky, Unsatisfiable

from verify.errors import Unmet, UsageError
from verify.evaluation.nearness import Aim
from verify.language.sources import Instance
from verify.language.strategies import VALUE, FromStrategy
from verify.language.values import to_text
from verify.search.aiming import aiming
from verify.search.judge import judge
from verify.search.limits import time_limit
from verify.search.sampling import hypothesis_settings
from verify.search.tally import Case, Tally

TIE = 100.0  # the score of a tie: Hypothesis climbs in whole steps, and must be able to cross one
RANDOMNESS = (
    "the strategy gave another value when Hypothesis replayed it, so it takes randomness from elsewhere. "
    "Draw every random number from Hypothesis"
)


class _Stop(BaseException):
    """Leaves Hypothesis at once, with no attempt to replay or shrink."""


class _Refuted(Exception):
    """Tells Hypothesis that an example fails."""


def explore(tally: Tally) -> None:
    source, settings = tally.claim.given, tally.settings
    assert isinstance(source, FromStrategy)
    examples = settings.budget.instances + int(settings.budget.local_search * tally.claim.effort / 3)

    @hypothesis_settings(
        max_examples=examples, phases=[Phase.generate, Phase.target, Phase.shrink], report_multiple_bugs=False
    )
    @hypothesis.seed(f"{settings.seed} {tally.claim.id}")
    @hypothesis.given(source.strategy)
    def test(value: Any) -> None:
        visit(value)

    with tally.guarded(), aiming(tally.claim, None, TIE) as aims, suppress(_Stop, _Refuted, Unsatisfiable):
        visit = _Visitor(tally, aims)
        try:
            test()
        except Flaky:
            raise UsageError(RANDOMNESS) from None
    tally.is_fixed = len(visit.seen) == 1


class _Visitor:
    def __init__(self, tally: Tally, aims: Aim) -> None:
        self.tally, self.aims = tally, aims
        self.seen: set[int] = set()
        self.met = False

    def __call__(self, value: Any) -> None:
        tally, refuted, self.met = self.tally, False, False
        seconds = tally.seconds  # all of it is charged by `explore`
        with tally.guarded(), suppress(Unmet):
            tally.last_choices = {VALUE: to_text(value)}
            instance = Instance.near(tally.claim.given, tally.last_choices, tally.settings.digits)
            refuted = self._shrinks(instance) if tally.witness else self._is_first_violation(instance)
        tally.seconds = seconds
        if tally.failure:
            raise _Stop
        if refuted:
            raise _Refuted
        hypothesis.assume(self.met)

    def _is_first_violation(self, instance: Instance) -> bool:
        self.aims.scores.clear()
        key = hash(instance.choices[VALUE])
        judged = self.tally.examine if key in self.seen else self.tally.add
        self.seen.add(key)
        outcome = judged(instance, self.aims.observe)
        for (file, line), score in self.aims.scores.items():
            hypothesis.target(score, label=f"{file}:{line}")
        self.met = outcome.met
        return bool(outcome.violations)

    def _shrinks(self, instance: Instance) -> bool:
        """Hypothesis ends on its smallest example, so the last one kept is the witness."""
        with time_limit(self.tally.settings.seconds):
            violations = judge(self.tally.claim, instance).violations
        if violations:
            self.tally.witness = Case(instance.choices, violations[0])
        return bool(violations)
