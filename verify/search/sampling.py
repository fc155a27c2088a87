"""A source's stream of instances, drawn by Hypothesis. It depends on the source and the settings alone."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import hypothesis
from hypothesis import strategies

from verify.errors import TimeUp, Unmet
from verify.language.domains import Domain
from verify.language.settings import Settings
from verify.language.sources import Choices, Instance, Source, source_name
from verify.language.strategies import picker
from verify.search.limits import time_limit

BATCH = 25
EXAMPLES = 9  # with ten or more, Hypothesis begins with examples that it pads with the simplest choices
STALE_BATCHES = 4  # with no new instance, after which the source has no more


class Stop(BaseException):
    """Leaves Hypothesis at once, with no attempt to replay or shrink."""


@dataclass(frozen=True)
class BrokenSource:
    """The source itself crashed or hung, after these choices."""

    error: BaseException
    choices: Choices


def hypothesis_settings(**options: Any) -> hypothesis.settings:
    """They owe nothing to a profile that the user loaded, or that Hypothesis loads when CI is set."""
    return hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
        derandomize=False,
        database=None,
        deadline=None,
        **options,
    )


def instances(source: Source, settings: Settings) -> Iterator[Instance | BrokenSource]:
    """Distinct instances, the simplest first, until the profile's draws are spent or the source has no more."""
    seen: set[int] = set()
    last_new = 0
    for batch in range(settings.budget.draws // BATCH):
        drawn = _draw_batch(source, settings, batch)[::-1]
        while drawn:
            instance = drawn.pop()
            if (key := hash(tuple(instance.choices.items()))) not in seen:
                seen.add(key)
                last_new = batch
                yield instance
            if _is_last(instance):
                return
        if seen and batch - last_new >= STALE_BATCHES:
            return


def _is_last(instance: Instance | BrokenSource) -> bool:
    return isinstance(instance, BrokenSource) or instance.is_fixed


def _draw_batch(source: Source, settings: Settings, batch: int) -> list[Instance | BrokenSource]:
    """The whole batch is one example. Hypothesis makes most of its examples near copies of the last."""
    drawn: list[Instance | BrokenSource] = []
    attempts = iter(range(BATCH))

    @hypothesis_settings(max_examples=EXAMPLES, phases=[hypothesis.Phase.generate])
    @hypothesis.seed(f"{settings.seed} {source_name(source)} {batch}")
    @hypothesis.given(strategies.data())
    def generate(data: Any) -> None:
        # Hypothesis's first example makes every choice the simplest. One such instance is enough.
        if not data.draw(strategies.booleans()):
            drawn.extend([] if batch else data.draw(_one(source, settings)))
            if not (drawn and _is_last(drawn[-1])):
                return
        for _ in attempts:
            if drawn and _is_last(drawn[-1]):
                break
            drawn.extend(data.draw(_one(source, settings)))
        raise Stop

    with suppress(Stop):
        generate()
    return drawn


@strategies.composite
def _one(draw: Any, source: Source, settings: Settings) -> list[Instance | BrokenSource]:
    """An instance, unless the source rejects the choices."""
    made: Choices = {}
    choose = picker(draw, settings.profile)

    def pick(name: str, domain: Domain) -> str:
        made[name] = choose(name, domain)
        return made[name]

    try:
        with time_limit(settings.seconds):
            return [Instance(source, pick, settings.digits)]
    except Unmet:
        return []
    except (Exception, TimeUp) as error:
        return [BrokenSource(error, made)]
