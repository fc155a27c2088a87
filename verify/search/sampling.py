"""A source's instances, drawn in a `@given` test in which Hypothesis makes each choice.

The stream depends on the source and the settings alone, and on no claim. So claims can share it, and it can be run
again.
"""

from collections.abc import Callable
from contextlib import suppress
from random import Random
from typing import Any

import hypothesis
from hypothesis import Phase, strategies
from hypothesis.errors import Flaky, Unsatisfiable

from verify.errors import TimeUp, Unmet, UsageError
from verify.language.domains import Domain
from verify.language.settings import Settings
from verify.language.sources import Choices, Draw, Instance, Source, source_name
from verify.language.strategies import picker
from verify.limits import time_limit
from verify.search import replay
from verify.search.coverage import Coverage

SHRINKS = 1500  # examples beyond those of the profile, which rejected ones may use up too
MOST_DRAWS = 2000  # of one instance: Hypothesis abandons an example that is much larger
# After its simplest example Hypothesis tries dozens of near copies of it, unless five in a row are rejected.
NEAR_COPIES = range(2, 7)


class Stop(BaseException):
    """Leaves Hypothesis at once, with no attempt to replay or shrink."""


class Refuted(Exception):
    """Tells Hypothesis that an example fails."""


def hypothesis_settings(**options: Any) -> hypothesis.settings:
    """They owe nothing to a profile that the user loaded, or that Hypothesis loads when CI is set."""
    usual: dict[str, Any] = {"derandomize": False, "database": None, "deadline": None, "report_multiple_bugs": False}
    return hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
        **usual | options,
    )


class Stream:
    def __init__(self, source: Source, settings: Settings) -> None:
        self.source, self.settings = source, settings
        self.coverage = Coverage()
        self.examples = 0
        self.is_new = False
        """Whether the latest instance differs from all before it."""
        self.failure: BaseException | None = None
        """If the source itself crashed or hung, after the `last_choices`."""
        self.last_choices: Choices = {}

    def run(self, visit: Callable[[Instance], None], examples: int | None = None) -> None:
        """Visits each instance, the simplest first, until `visit` raises Stop or there are no more.

        If `visit` raises Refuted, Hypothesis shrinks that example, and visits each candidate.
        """

        @hypothesis_settings(max_examples=examples or self.settings.budget.draws, phases=[Phase.generate, Phase.shrink])
        @hypothesis.seed(f"{self.settings.seed} {source_name(self.source)}")
        @hypothesis.given(strategies.randoms(use_true_random=False))
        def test(random: Random) -> None:
            self.examples += 1
            if self.examples > self.settings.budget.draws + SHRINKS:
                raise Stop
            if instance := self._built(random):
                visit(instance)
            hypothesis.assume(instance and self.examples not in NEAR_COPIES)

        try:
            with suppress(Stop, Refuted, Unsatisfiable):
                test()
        except Flaky:
            self.failure = UsageError(replay.MESSAGE)

    def _built(self, random: Random) -> Instance | None:
        """None if the source rejects the choices."""
        choose = picker(_indices(random), self.settings.profile)

        def pick(name: str, domain: Domain) -> str:
            made.domains[name], made.choices[name] = domain, choose(name, domain)
            return made.choices[name]

        made, instance = Draw(pick), None
        try:
            with suppress(Unmet), time_limit(self.settings.seconds):
                instance = Instance(self.source, pick, self.settings.digits)
        except Flaky:
            raise
        except (Exception, TimeUp) as error:
            self.failure, self.last_choices = error, made.choices
            raise Stop from None
        self.is_new = self.coverage.add(made.choices, made.domains)
        return instance


def _indices(random: Random) -> Callable[[int], int]:
    """Hypothesis's draws, as far as it will go. Any further ones follow from those."""
    drawn: list[int] = []
    beyond: list[Random] = []

    def index(count: int) -> int:
        if len(drawn) < MOST_DRAWS:
            drawn.append(random.randrange(count))
            return drawn[-1]
        if not beyond:
            beyond.append(Random(bytes(drawn)))
        return beyond[0].randrange(count) if any(drawn) else 0

    return index
