"""The statements that the paper's counts of successful iterations share."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from theorems.arc.algorithm import successes, successful
from theorems.arc_convex.algorithm import EQ_81, j_q
from theorems.arc_convex.instances.runs import ConvexRun, GapRun, every_tolerance
from theorems.common.notation import epsilon, g
from theorems.common.tolerances import Arrival, arrivals, counts_until_arrival, just_below, levels
from verify import Checks, Real, assume, at_most, norm, reaches, regime, side_check
from verify.proof import Formula, N, Scalar, all_before, count, implies, j, k, value_of, when

OUT_OF_REACH = "No run that is drawn is long enough to break this bound. The evidence is its proof."
EXPLICIT = "The paper gives the order. The constant is the one that its argument yields."
PHASES = ("starts inside", "enters")
steep_steps = count(
    r"\mathrm{large}", successful & (norm(g) > epsilon), r"the successful iterations before $k$ with $\|g\| > \epsilon$"
)


def gap_tolerances(run: GapRun) -> Iterator[Arrival]:
    return every_tolerance(run.gaps)


def gradient_levels(run: GapRun) -> list[Real]:
    return levels(it.point.g_norm for it in run.iterations if it.successful)


def evidence_if(
    has_begun: Formula,
    left: Scalar,
    right: Scalar,
    relation: Callable[..., Any] = at_most,
    constant: Fraction | int = 1,
) -> Checks:
    """Checks left ≤ right, or another relation. Before the count has begun, it can fail, but is no evidence."""
    yield when(has_begun, relation(left, right, constant=constant))
    yield when(~has_begun, side_check(relation(left, right, constant=constant)))


def reached_within(measure: Scalar, bound: Scalar, tolerance: Scalar = epsilon, constant: Fraction | int = 1) -> Checks:
    """As long as the measure has been above the tolerance, the successful iterations number at most the bound."""
    assume((j <= N) & (tolerance > 0))
    assume(all_before(j, measure > tolerance))
    counts_until_arrival()
    yield from evidence_if(j > 0, successes[j], bound, constant=constant)


def few_large_gradients(bound: Scalar, constant: Fraction | int = 1) -> Checks:
    """At most `bound` successful iterations have ‖g_k‖ > ε, whether or not they come in a row."""
    assume(epsilon > 0)
    yield at_most(steep_steps[N], bound, constant=constant)


@dataclass(frozen=True)
class Crossing(Arrival):
    j_q: int


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """N_f or N_g: where the measure, Δ_k or ‖g_k‖, is at most `size`. Lemmas 3.4 and 3.6 say the same of them."""

    measure: Scalar
    size: Scalar
    attribute: str
    """The run's values of the measure."""

    def is_entered(self) -> None:
        assume(EQ_81)
        assume(j_q <= N)
        assume(self.measure[j_q] <= self.size / 2)

    def is_never_left(self) -> Checks:
        self.is_entered()
        assume((j_q < k) & (k <= N))
        yield at_most(self.measure, self.size, constant=1)

    def is_quadratic(self) -> Checks:
        self.is_entered()
        assume((j_q <= k) & (k < N) & successful)
        yield at_most(self.measure[k + 1], self.measure**2 / self.size, constant=1)

    def is_crossed_within(self, bound: Scalar) -> Checks:
        self.is_entered()
        assume((j_q <= j) & (j <= N) & (epsilon > 0))
        assume(all_before(j, implies(j_q <= k, self.measure > epsilon)))
        counts_until_arrival()
        yield from evidence_if(j > j_q, successes[j] - successes[j_q], bound)

    def is_reached_and_crossed_within(self, bound: Scalar) -> Checks:
        assume(EQ_81)
        yield from reached_within(self.measure, bound)
        inside = self.measure <= self.size / 2
        yield from (when(inside[0], regime("starts inside")), when(~inside[0] & inside[N], regime("enters")))

    def _entries(self, run: ConvexRun) -> list[int]:
        half = value_of(self.size, run) / 2
        return [k for k, measure in enumerate(getattr(run, self.attribute)) if reaches(half, measure)]

    def first_entry(self, run: ConvexRun) -> Sequence[Any]:
        return [{j_q: first} for first in self._entries(run)[:1]]

    def crossings(self, run: ConvexRun) -> Iterator[Crossing]:
        """For each j_q at which the measure is at most size/2: the largest ε that is first reached at each later index,
        and ε = size/2 and 3 · size/4, which are met at j_q already."""
        loose = [Arrival(value_of(self.size, run) * share / 4, 0) for share in (2, 3)]
        for first in self._entries(run):
            for arrival in (*arrivals(getattr(run, self.attribute)[first:]), *loose):
                yield Crossing(arrival.epsilon, first + arrival.index, first)

    def tolerances(self, run: ConvexRun) -> Iterator[Arrival]:
        return every_tolerance(getattr(run, self.attribute))

    def small_tolerances(self, run: ConvexRun) -> Iterator[Arrival]:
        """The ε that take an iteration or more to reach, and for which log₂ log₂(size / ε) is defined."""
        return arrivals(getattr(run, self.attribute), most=just_below(value_of(self.size, run)))
