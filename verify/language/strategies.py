"""Between sources and Hypothesis's strategies, in both directions. Hypothesis is slow to load, so it is loaded late."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from verify.errors import Unmet
from verify.language.domains import Domain, Options
from verify.language.settings import Settings
from verify.language.sources import PROFILE, Draw, Instance, Source
from verify.language.values import from_text

VALUE = "value"  # the one choice of a strategy's instance

CELLS = 100  # a number is drawn as one of this many cells of its range, and a place in that cell
ROUND_CELLS = (100, 60, 35, 35, 10)  # how many cells hold round numbers, drawn once per instance

_sources: dict[int, tuple[Any, Source]] = {}


@dataclass(frozen=True, eq=False)
class FromStrategy:
    """The source whose instances are a strategy's values."""

    strategy: Any
    name: str

    def __call__(self, draw: Draw) -> Any:
        return from_text(draw.text(VALUE))


def is_strategy(given: Any) -> bool:
    return "hypothesis" in sys.modules and isinstance(given, _strategies().SearchStrategy)


def source_of(strategy: Any, name: str) -> Source:
    return _sources[id(strategy)][1] if id(strategy) in _sources else FromStrategy(strategy, name)


def as_strategy(source: Source, *, digits: int = 50) -> Any:
    """A source as a Hypothesis strategy, for a plain `@given` test. Compute under `mp.workdps(digits)`."""
    import hypothesis

    settings = Settings(digits=digits)

    def instances(draw: Any) -> Any:
        try:
            return Instance(source, picker(lambda n: draw(_indices(n)), settings.profile), digits).subject(digits)
        except Unmet:
            hypothesis.reject()

    instances.__name__ = getattr(source, "__name__", "source")
    strategy = _strategies().composite(instances)()
    _sources[id(strategy)] = strategy, source
    return strategy


def picker(index: Callable[[int], int], profile: str) -> Callable[[str, Domain], str]:
    """Makes one instance's choices from `index(n)`, an integer below n. Small integers give simple values."""
    round_cells = cache(lambda: ROUND_CELLS[index(len(ROUND_CELLS))])

    def pick(name: str, domain: Any) -> str:
        if name == PROFILE:
            return profile
        if isinstance(domain, Options):
            return str(domain.names[index(len(domain.names))])
        rounds, cell = round_cells(), index(CELLS)
        if cell < rounds and len(domain.round_numbers) <= rounds:
            return str(domain.round_numbers[cell * len(domain.round_numbers) // rounds])
        within = index(CELLS) / CELLS
        if cell < rounds:
            return str(domain.round_numbers[int((cell + within) * len(domain.round_numbers) / rounds)])
        return str(domain.at((cell - rounds + within + 0.5 / CELLS) / (CELLS - rounds), digits=5))

    return pick


def _strategies() -> Any:
    from hypothesis import strategies

    return strategies


@cache
def _indices(count: int) -> Any:
    return _strategies().sampled_from(range(count))
