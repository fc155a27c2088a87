"""The tolerances ε at which a bound on iterations comes closest to failing.

A count changes only where ε passes a value of the criticality measure, and each bound falls as ε grows. So it is
enough to check just below each such value, and at the end of the range that the statement allows.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from mpmath import mp

from verify.proof import j, means
from verify import Real, exceeds
from verify.language.numbers import decimal

JUST_BELOW = 1 - Fraction(1, 2**30)


@dataclass(frozen=True)
class Arrival:
    """`index` is the first at which the measure is at most `epsilon`."""

    epsilon: Real
    index: int

    @property
    def j(self) -> int:
        """The index, under the name of the variable j to which a theorem binds it."""
        return self.index

    @property
    def label(self) -> str:
        return f"ε = {decimal(self.epsilon, 10)}"


def just_below(value: Real) -> Real:
    return value * JUST_BELOW


def arrivals(measures: Sequence[Real], most: Real | Fraction = mp.inf) -> Iterator[Arrival]:
    """For each index ≥ 1 at which the measure is at a new low, the largest ε ≤ `most` that is first reached there. That
    ε lies just below all the earlier measures."""
    lowest = measures[0] if measures else 0
    for index, measure in enumerate(measures):
        epsilon = mp.mpf(min(just_below(lowest), most))
        if epsilon > 0 and not exceeds(measure, epsilon):
            yield Arrival(epsilon, index)
        lowest = min(lowest, measure)


def levels(measures: Iterable[Real], reached: Real = 0, most: Real | Fraction = mp.inf) -> list[Real]:
    """An ε just below each measure, capped at `most`, the largest first. Those below `reached`, the measure at which
    the run ended, are left out."""
    candidates = {mp.mpf(min(just_below(measure), most)) for measure in measures}
    kept: list[Real] = []
    for epsilon in sorted(candidates, reverse=True):
        if epsilon > 0 and epsilon >= reached and (not kept or exceeds(kept[-1], epsilon)):
            kept.append(epsilon)
    return kept


def counts_until_arrival() -> None:
    """In a theorem that bounds the iterations which are needed to meet a tolerance."""
    means(j, "the iterations made while the tolerance is still unmet")
