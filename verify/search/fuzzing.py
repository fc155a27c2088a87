"""A local search within a Hypothesis strategy, through `fuzz_one_input`, which turns any bytes into a value of it.

Hypothesis's own floats are mostly tiny, round or at the ends of their range. Random bytes spread them evenly, and a
small change to the bytes is often a small change to one float. Only the strategy makes values, so all are allowed.
"""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

from verify.evaluation.doubts import Place
from verify.evaluation.nearness import WORST
from verify.search.hills import hilltops

BUFFER = 2048  # bytes
SAMPLED_SHARE = 0.3  # of the budget; the rest is for climbing
HILLS = 5


@dataclass(frozen=True)
class Sample:
    """What some bytes gave."""

    buffer: bytes
    used: int
    """How many of them the strategy read."""
    numbers: list[Any]
    scores: dict[Place, float]
    """For each line of the claim, how near its checks came to failing."""


Read = Callable[[bytes], Sample | None]


def fuzz(read: Read, budget: int, seed: str) -> None:
    """Reads about `budget` buffers: random ones, and then some on the way up from the best of those."""
    random, sampled = Random(seed), int(SAMPLED_SHARE * budget)
    samples = [found for _ in range(sampled) if (found := read(random.randbytes(BUFFER))) and found.used]
    places = sorted({place for sample in samples for place in sample.scores})
    points = [{n: x for n, x in enumerate(sample.numbers) if isinstance(x, int | float)} for sample in samples]
    for place in places:
        for start in hilltops([sample.scores.get(place, WORST) for sample in samples], points)[:HILLS]:
            _climb(read, samples[start], place, (budget - sampled) // (HILLS * len(places)), random)


def _climb(read: Read, best: Sample, place: Place, steps: int, random: Random) -> None:
    """Adds a power of two to the bytes, taken as one number. A move that gains is repeated, and one that loses is
    reversed."""
    move, is_reversed = 0, False
    for _ in range(steps):
        move = move or random.choice((-1, 1)) << 8 * BUFFER - 1 - random.randrange(8 * best.used)
        tried = read(((int.from_bytes(best.buffer) + move) % 256**BUFFER).to_bytes(BUFFER))
        gain = tried.scores.get(place, WORST) - best.scores.get(place, WORST) if tried and tried.used else WORST
        if tried and gain > 0:
            best, move, is_reversed = tried, 4 * move if gain < 0.01 else move, True
        else:
            move, is_reversed = (0, False) if is_reversed else (-move, True)
