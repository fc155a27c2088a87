"""Families of slow functions, one for each ε, whose constants stay bounded as ε falls.

A slow function is usually a staircase: one polynomial piece, repeated so that an algorithm crosses one stair a step. A
`Ladder` holds the measurements on a family, with one rung for each ε.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from mpmath import mp

from verify import Checks, Draw, Rate, Real, at_most, that

# The widths fall in these proportions, so that ε spans two decades. A profile drops the runs beyond its LONGEST_RUN.
FALLS = (100, 50, 25, 10, 5, 2, 1)
LONGEST_RUN = {"quick": 100, "default": 1500, "deep": 10**7}


@dataclass(frozen=True)
class Measurement:
    """What the real solver did on the slow function for one ε."""

    epsilon: Real
    iterations: int
    bound: Real
    """The paper's bound on the iterations."""
    constants: Sequence[Real]
    """The function's constants that the bound depends on."""


@dataclass(frozen=True)
class Ladder:
    measurements: Sequence[Measurement]

    def describe(self) -> dict[str, Any]:
        return {f"rung {i}": measurement for i, measurement in enumerate(self.measurements)}


def ladder(
    draw: Draw, order: Real | Fraction, measure: Callable[[Real, int], Measurement], power: int = 1, first: int = 4
) -> Ladder:
    """Calls measure(width, stairs) for ever narrower and more numerous stairs.

    ε is about width^power, and the number of stairs grows like ε^−order from `first`. The widths are dyadic, so that
    the iterates land on the knots exactly.
    """
    falls = FALLS if power == 1 else (10, 7, 5, 3, 2, 1)
    rungs = [(mp.ldexp(fall, -12), round(first * (falls[0] / fall) ** float(order * power))) for fall in falls]
    return Ladder([measure(width, stairs) for width, stairs in rungs if stairs <= LONGEST_RUN[draw.profile()]])


def attains(ladder: Ladder, name: str, order: Real | Fraction) -> Checks:
    """Checks that each count obeys the printed bound, that the fitted exponent is within 0.1 of `order`, and that no
    constant of the function exceeds twice its value at the largest ε."""
    rungs = ladder.measurements
    rate = Rate(name, [m.epsilon for m in rungs], [m.iterations for m in rungs], order, [m.bound for m in rungs])
    yield rate
    yield that(abs(rate.exponent - order) <= Fraction(1, 10), "the fitted exponent")
    for rung in rungs:
        yield at_most(rung.iterations, rung.bound, label="the printed bound")
        yield that(all(c <= 2 * first for c, first in zip(rung.constants, rungs[0].constants)), "bounded constants")
