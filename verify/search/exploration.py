"""A claim on a Hypothesis strategy. Hypothesis draws the values, climbs toward a violation, and shrinks it."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import hypothesis
from hypothesis import Phase, strategies
from hypothesis.database import InMemoryExampleDatabase
from hypothesis.errors import Flaky, Unsatisfiable

from verify.errors import Unmet, UsageError
from verify.evaluation.nearness import Aim
from verify.language.sources import Instance
from verify.language.strategies import VALUE, FromStrategy
from verify.language.values import to_text
from verify.limits import time_limit
from verify.search.aiming import aiming
from verify.search.fuzzing import Sample, fuzz
from verify.search.judge import judge
from verify.search.replay import numbers_in
from verify.search.sampling import Refuted, Stop, hypothesis_settings
from verify.search.tally import Case, Tally

TIE = 100.0  # the score of a tie: Hypothesis climbs in whole steps, and must be able to cross one
RANDOMNESS = (
    "the strategy gave another value when Hypothesis replayed it, so it takes randomness from elsewhere. "
    "Draw every random number from Hypothesis"
)


def explore(tally: Tally) -> None:
    with tally.guarded(), aiming(tally.claim, None, TIE) as aims, suppress(Stop, Refuted):
        explorer = _Explorer(tally, aims)
        try:
            explorer.generate()
            if not tally.is_exhaustive:
                explorer.fuzz()
        except Flaky:
            raise UsageError(RANDOMNESS) from None
    tally.is_fixed = len(explorer.seen) == 1


class _Explorer:
    def __init__(self, tally: Tally, aims: Aim) -> None:
        self.tally, self.aims = tally, aims
        self.seed = f"{tally.settings.seed} {tally.claim.id}"
        self.budget = tally.settings.budget.local_search * tally.claim.effort
        self.seen: set[int] = set()
        self.begun = self.passed = 0  # examples
        self.is_met = False
        self.value: Any = None

    def generate(self) -> None:
        examples = self.tally.settings.budget.instances + int(self.budget / 3)
        try:
            self._test(max_examples=examples, phases=[Phase.generate, Phase.target, Phase.shrink])()
        except Unsatisfiable:
            raise Stop from None
        # Hypothesis ends early for two reasons only: it has no other value, or far more than these were rejected.
        self.tally.is_exhaustive = self.passed < examples and self.begun - self.passed < 400 + 5 * self.passed

    def fuzz(self) -> None:
        """A counterexample that this finds goes into the database, from which Hypothesis takes it to shrink it."""
        test = self._test(database=InMemoryExampleDatabase(), phases=[Phase.reuse, Phase.shrink])

        def read(buffer: bytes) -> Sample | None:
            if (used := test.hypothesis.fuzz_one_input(buffer)) is None:
                return None
            scores = {place: score for place, score in self.aims.scores.items() if score != TIE}
            return Sample(buffer, len(used), [*numbers_in(self.value)], scores)

        try:
            fuzz(read, int(self.budget / 2), self.seed)
        except Refuted:
            test()

    def _test(self, **options: Any) -> Any:
        source = self.tally.claim.given
        assert isinstance(source, FromStrategy)

        @hypothesis_settings(**options)
        @hypothesis.given(strategies.data())
        def test(data: Any) -> None:
            self.begun += 1
            self._visit(data.draw(source.strategy))
            self.passed += 1

        return test if "database" in options else hypothesis.seed(self.seed)(test)  # a seed turns the database off

    def _visit(self, value: Any) -> None:
        tally, refuted = self.tally, False
        self.value, self.is_met, seconds = value, False, tally.seconds
        with tally.guarded(), suppress(Unmet):
            tally.last_choices = {VALUE: to_text(value)}
            instance = Instance.near(tally.claim.given, tally.last_choices, tally.settings.digits)
            refuted = self._shrinks(instance) if tally.witness else self._is_first_violation(instance)
        tally.seconds = seconds  # all of it is charged by `explore`
        if tally.failure:
            raise Stop
        if refuted:
            raise Refuted
        hypothesis.assume(self.is_met)

    def _is_first_violation(self, instance: Instance) -> bool:
        self.aims.scores.clear()
        key = hash(instance.choices[VALUE])
        judged: Callable[..., Any] = self.tally.examine if key in self.seen else self.tally.add
        self.seen.add(key)
        outcome = judged(instance, self.aims.observe)
        for (file, line), score in self.aims.scores.items():
            hypothesis.target(score, label=f"{file}:{line}")
        for regime in outcome.regimes:
            hypothesis.event(regime)
        self.is_met = outcome.met
        return bool(outcome.violations)

    def _shrinks(self, instance: Instance) -> bool:
        """Hypothesis ends on its smallest example, so the last one kept is the witness."""
        with time_limit(self.tally.settings.seconds):
            violations = judge(self.tally.claim, instance).violations
        if violations:
            self.tally.witness = Case(instance.choices, violations[0])
        return bool(violations)
