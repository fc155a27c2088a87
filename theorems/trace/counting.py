"""The counts that sections 3.2 and 3.3 bound, and the tolerances where a bound comes closest to failing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from mpmath import mp

from reference_solvers.trace.algorithm import TraceIteration
from theorems.common.notation import epsilon, g
from theorems.common.tolerances import just_below
from theorems.trace.algorithm import sigma, xi
from theorems.trace.constants import K_sigma, K_sigma_floor, g_min, sigma_contracted, sigma_max
from theorems.trace.instances.runs import TraceRun
from verify import Checks, Real, assume, at_most, exceeds, norm, regime
from verify.language.numbers import decimal
from verify.proof import Formula, N, Scalar, all_before, by_recursion, count, if_else, value_of, when

LONG_AND_TIGHT = "a count of 10 or more, and over half the bound"

steep, curved = norm(g) > epsilon, xi < -epsilon
steep_iterations = count(r"\mathrm{steep}", steep, r"the iterations before $k$ with $\|g\| > \epsilon$")
curved_iterations = count(r"\mathrm{curved}", curved, r"the iterations before $k$ with $\xi_1 < -\epsilon$")
far_iterations = count(
    r"\mathrm{far}", steep | curved, r"the iterations before $k$ with $\|g\| > \epsilon$ or $\xi_1 < -\epsilon$"
)


def sigma_is_bounded() -> None:
    """Lemma 3.18 shows that there is such a σ_max."""
    assume(N > 0)
    assume(all_before(N + 1, sigma <= sigma_max))


def within(tally: Scalar, bound: Scalar) -> Checks:
    yield at_most(tally, bound, constant=1)
    yield when((tally >= 10) & (2 * tally > bound), regime(LONG_AND_TIGHT))


@dataclass(frozen=True)
class Level:
    """`count` of the measures exceed `epsilon`, some only just."""

    epsilon: Real
    count: int

    @property
    def label(self) -> str:
        return f"ε = {decimal(self.epsilon, 10)}"


def levels(measures: Iterable[Real]) -> Iterator[Level]:
    """An ε just below each measure. These suffice: a count changes only there, and each bound falls as ε grows."""
    values = [*sorted(measures, reverse=True), mp.zero]
    for above, (value, following) in enumerate(pairwise(values), 1):
        if just_below(value) > following:
            yield Level(just_below(value), above)


def hardest(candidates: Iterable[Level]) -> list[Level]:
    """Up to three levels: those that maximise count · ε^p for p = 0, 3/2 and 3, and so come nearest to a bound of order
    ε^−p. A theorem counts afresh at each ε, which makes trying them all slow."""
    every = list(candidates)
    best = (max(every, key=lambda level: level.count**2 * level.epsilon**power) for power in (0, 3, 6) if every)
    return list(dict.fromkeys(best))


def negative_curvature(it: TraceIteration) -> Real:
    """−ξ_1, or 0 where that is negative or mere rounding."""
    return -it.step.leftmost if exceeds(0, it.step.leftmost, it.step.H_norm) else mp.zero


def first_order_levels(run: TraceRun) -> Iterator[Level]:
    return levels(it.step.g_norm for it in run.iterations)


def second_order_levels(run: TraceRun) -> Iterator[Level]:
    """The levels of max(‖g_k‖, −ξ_k), up to the last accepted step. The bound charges negative curvature to the step
    that leaves it, which a run that was cut short may not have taken yet."""
    finished = run.iterations[: max(run.anchors, default=0) + 1]
    return levels(max(it.step.g_norm, negative_curvature(it)) for it in finished)


def bound_at(bound: Scalar, run: TraceRun, tolerance: Real, sigma_bound: Real) -> Real:
    return value_of(bound, run, {epsilon: tolerance, sigma_max: sigma_bound})


def with_least_sigma_max(bound: Scalar, run: TraceRun, level: Level) -> Checks:
    assume(run.converged)
    yield at_most(level.count, bound_at(bound, run, level.epsilon, run.sigma_max), constant=1)


def with_a_floor(bound: Scalar, run: TraceRun, level: Level) -> Checks:
    """The count against the bound with K_σ rounded down, and with the σ_max of the proof of Lemma 3.18."""
    assume(run.converged)
    sigma_bound = max(run.sigma_max, value_of(sigma_contracted, run))
    rounded_down = bound.replaced({K_sigma: K_sigma_floor})
    yield at_most(level.count, bound_at(rounded_down, run, level.epsilon, sigma_bound), constant=1)


def hardest_first_order_levels(run: TraceRun) -> list[Level]:
    return hardest(first_order_levels(run))


def halved_levels(run: TraceRun) -> list[dict[Any, Any]]:
    return [{g_min: level.epsilon / 2} for level in hardest_first_order_levels(run)]


def total(name: str, counted: Formula, term: Scalar, about: str) -> Scalar:
    """At k, the sum of the term over the earlier iterations of which the formula holds."""
    so_far = Scalar.variable("a")
    return by_recursion(name, 0, so_far, so_far + if_else(counted, term, 0), about)
