"""The counts that sections 3.2 and 3.3 bound, at the tolerances where a bound comes closest to failing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from mpmath import mp

from reference_solvers.trace.algorithm import TraceIteration
from theorems.common.tolerances import just_below
from theorems.trace.instances.runs import TraceRun
from verify import Checks, Real, at_most, exceeds, regime
from verify.language.numbers import decimal

LONG_AND_TIGHT = "a count of 10 or more, and over half the bound"


@dataclass(frozen=True)
class Level:
    """`count` of the measures exceed `epsilon`, some only just."""

    epsilon: Real
    count: int

    @property
    def label(self) -> str:
        return f"ε = {decimal(self.epsilon, 10)}"


def levels(measures: Iterable[Real]) -> Iterator[Level]:
    """A count changes only where ε passes a measure, and each bound falls as ε grows."""
    values = [*sorted(measures, reverse=True), mp.zero]
    for count, (value, following) in enumerate(pairwise(values), 1):
        if just_below(value) > following:
            yield Level(just_below(value), count)


def negative_curvature(it: TraceIteration) -> Real:
    """−ξ_1, or 0 where that is negative or mere rounding."""
    return -it.step.leftmost if exceeds(0, it.step.leftmost, it.step.H_norm) else mp.zero


def within(count: int, bound: Real) -> Checks:
    yield at_most(count, bound, constant=1)
    if count >= 10 and 2 * count > bound:
        yield regime(LONG_AND_TIGHT)


def first_order_levels(run: TraceRun) -> Iterator[Level]:
    return levels(it.step.g_norm for it in run.iterations)


def second_order_levels(run: TraceRun) -> Iterator[Level]:
    """Negative curvature is charged to the step that leaves it, so a run that was cut short counts up to its last."""
    finished = run.iterations[: max(run.anchors, default=0) + 1]
    return levels(max(it.step.g_norm, negative_curvature(it)) for it in finished)
