"""A source's stream of instances, drawn by Hypothesis. It depends on the source and the settings alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import hypothesis
from hypothesis import strategies

from verify.errors import TimeUp, Unmet
from verify.language.domains import Domain
from verify.language.settings import Settings
from verify.language.sources import Choices, Instance, Pick, Source, source_name
from verify.language.strategies import picker
from verify.search.limits import time_limit

BLOCK = 2500  # bytes, two a choice
STALE_DRAWS = 150  # with no new instance, after which the source has no more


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
    stream = _bytes(f"{settings.seed} {source_name(source)}")
    seen: set[int] = set()
    last_new = 0
    for attempt in range(settings.budget.draws):
        index = (lambda n: (256 * next(stream) + next(stream)) * n >> 16) if attempt else (lambda n: 0)
        if (instance := _built(source, picker(index, settings.profile), settings)) is None:
            continue
        if (key := hash(tuple(instance.choices.items()))) not in seen:
            seen.add(key)
            last_new = attempt
            yield instance
        if isinstance(instance, BrokenSource) or instance.is_fixed or attempt - last_new > STALE_DRAWS:
            return


def _built(source: Source, choose: Pick, settings: Settings) -> Instance | BrokenSource | None:
    """None if the source rejects the choices."""
    made: Choices = {}

    def pick(name: str, domain: Domain) -> str:
        made[name] = choose(name, domain)
        return made[name]

    try:
        with time_limit(settings.seconds):
            return Instance(source, pick, settings.digits)
    except Unmet:
        return None
    except (Exception, TimeUp) as error:
        return BrokenSource(error, made)


def _bytes(seed: str) -> Iterator[int]:
    """Hypothesis draws the choices in blocks.

    Asked for one at a time, it is five times as slow, makes most instances near copies of the last, and mixes in the
    constants of whichever local modules are imported.
    """
    for block in count():
        yield from _block(f"{seed} {block}")


def _block(seed: str) -> bytes:
    drawn: list[bytes] = []

    @hypothesis_settings(max_examples=2, phases=[hypothesis.Phase.generate])
    @hypothesis.seed(seed)
    @hypothesis.given(strategies.binary(min_size=BLOCK, max_size=BLOCK))
    def keep(block: bytes) -> None:
        drawn.append(block)

    keep()
    return drawn[-1]  # the first is all zeros
