"""A source's stream of instances, drawn by Hypothesis. It depends on the source and the settings alone."""

import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any
from unittest.mock import patch

import hypothesis
from hypothesis import strategies
from hypothesis.internal.conjecture.engine import ConjectureRunner
from hypothesis.internal.conjecture.providers import HypothesisProvider

from verify.errors import TimeUp, Unmet
from verify.language.domains import Domain, Options
from verify.language.settings import Settings
from verify.language.sources import PROFILE, Choices, Instance, Source, source_name
from verify.search.limits import time_limit

BATCH = 100  # Hypothesis remembers all that it drew in one call, so memory stays flat only in batches
CELLS = 100  # a number is drawn as one of this many cells, whose offset differs from batch to batch
ROUND_CELLS = (100, 60, 35, 35, 10)  # how many of them hold round numbers, drawn once per instance

_SETTINGS = hypothesis.settings(
    hypothesis.settings.get_profile("default"),  # not the profile that Hypothesis loads when CI is set
    max_examples=BATCH,
    phases=[hypothesis.Phase.generate],
    suppress_health_check=list(hypothesis.HealthCheck),
    database=None,
    deadline=None,
)


@dataclass(frozen=True)
class BrokenSource:
    """The source itself crashed or hung, after these choices."""

    error: BaseException
    choices: Choices


def instances(source: Source, settings: Settings) -> Iterator[Instance | BrokenSource]:
    """Distinct instances, the simplest first, until the profile's draws are spent or the source has no more."""
    seen: set[int] = set()
    for batch in range(settings.budget.draws // BATCH):
        before = len(seen)
        drawn = _draw_batch(source, settings, f"{settings.seed} {source_name(source)} {batch}")[::-1]
        while drawn:
            instance = drawn.pop()
            if (key := hash(tuple(instance.choices.items()))) not in seen:
                seen.add(key)
                yield instance
            if isinstance(instance, BrokenSource) or instance.is_fixed:
                return
        if 0 < before == len(seen):
            return


def _draw_batch(source: Source, settings: Settings, seed: str) -> list[Instance | BrokenSource]:
    drawn: list[Instance | BrokenSource] = []

    @strategies.composite
    def instance(draw: Any) -> None:
        made: Choices = {}
        round_cells = cache(lambda: ROUND_CELLS[draw(_indices(len(ROUND_CELLS)))])

        def pick(name: str, domain: Domain) -> str:
            fixed = name == PROFILE
            made[name] = settings.profile if fixed else _value(draw, domain, round_cells, f"{seed} {name}")
            return made[name]

        try:
            with time_limit(settings.seconds):
                drawn.append(Instance(source, pick, settings.digits))
        except Unmet:
            pass
        except (Exception, TimeUp) as error:
            drawn.append(BrokenSource(error, made))
            raise _Stop from None

    @_SETTINGS
    @hypothesis.seed(seed)
    @hypothesis.given(instance())
    def generate(_: None) -> None: ...

    # Left alone, Hypothesis makes four examples in five a near copy of the last, and mixes in constants from whichever
    # modules happen to be imported.
    with (
        patch.object(ConjectureRunner, "generate_mutations_from", lambda *_, **__: None, create=True),
        patch.object(HypothesisProvider, "_maybe_draw_constant", lambda *_, **__: None, create=True),
        suppress(_Stop),
    ):
        generate()
    return drawn


class _Stop(BaseException):
    """Leaves Hypothesis at once, with no attempt to replay or shrink."""


@cache
def _indices(count: int) -> strategies.SearchStrategy[int]:
    return strategies.sampled_from(range(count))


def _value(draw: Any, domain: Domain, round_cells: Callable[[], int], seed: str) -> str:
    if isinstance(domain, Options):
        return str(domain.names[draw(_indices(len(domain.names)))])
    rounds, cell = round_cells(), draw(_indices(CELLS))
    offset = zlib.crc32(seed.encode()) / 2**32
    if cell < rounds:
        return str(domain.round_numbers[int((cell and cell + offset) * len(domain.round_numbers) / rounds)])
    return domain.at((cell - rounds + offset) / (CELLS - rounds), digits=5)
