"""z3, which decides each step. It reads the step's text afresh, and is bounded by its own count of work."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path

from verify.errors import TimeUp
from verify.logic.process import Server

# A tactic, the seed of its order of variables, and its work. nlsat's cost depends wildly on that order.
ATTEMPTS = (
    ("qfnra-nlsat", 0, 20_000),
    ("smt", 0, 20_000),
    *(("qfnra-nlsat", seed, 30_000) for seed in (1, 2, 3)),
    *(("qfnra-nlsat", seed, 300_000) for seed in (0, 4, 5, 1)),
)
BRIEF = 5  # attempts, for a step that is expected to fail

_limits = ContextVar("limits", default=(60.0, len(ATTEMPTS)))
_z3 = Server(Path(__file__).with_name("z3_server.py"))


@contextmanager
def limits(seconds: float | None = None, attempts: int = len(ATTEMPTS)) -> Iterator[None]:
    token = _limits.set((seconds or _limits.get()[0], attempts))
    try:
        yield
    finally:
        _limits.reset(token)


def z3_answer(script: str) -> tuple[str, dict[str, str]]:
    """`sat` with a model, `unsat` or `unknown`; or `crashed` if every attempt did."""
    (seconds, attempts), outcome = _limits.get(), "crashed"
    for attempt in ATTEMPTS[:attempts]:
        try:
            outcome, model = _attempt(script, attempt, seconds)
        except EOFError:
            continue
        except TimeoutError:
            # z3 does not count its arithmetic on huge numbers, so it can hang within its work. That must not pass for
            # `unknown`, or the clock would choose between `proved` and `holds`.
            raise TimeUp(f"z3 was stopped at the time limit of {seconds:g} s; simplify the proof") from None
        if outcome != "unknown":
            return outcome, model
    return outcome, {}


def questions_asked() -> int:
    return _attempt.cache_info().misses


@lru_cache(maxsize=8192)
def _attempt(script: str, attempt: tuple[str, int, int], seconds: float) -> tuple[str, dict[str, str]]:
    patience = int(1000 * seconds) + 5000  # z3's own limit comes later than ours, and only ends an orphan
    return _z3.ask([script, *attempt, patience], seconds)
