"""The regions of quadratic convergence, N_f and N_g. Lemmas 3.4 and 3.6 say the same things of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from theorems.arc_convex.constants import delta, zeta
from theorems.arc_convex.counts import counts_within
from theorems.arc_convex.instances.runs import ConvexRun, every_tolerance
from theorems.common.tolerances import Arrival, arrivals, just_below
from verify import Checks, Real, assume, at_most, exceeds, reaches, regime

PHASES = ("starts inside", "enters")


@dataclass(frozen=True)
class Neighbourhood:
    """The points of a run whose measure, Δ_k or ‖g_k‖, is at most `size`, δ or ζ."""

    run: ConvexRun
    measures: Sequence[Real]
    size: Real

    @property
    def entries(self) -> list[int]:
        """Every index that can serve as j_q."""
        return [k for k, measure in enumerate(self.measures) if reaches(self.size / 2, measure)]

    def is_never_left(self) -> Checks:
        assume(self.entries)
        for k in range(self.entries[0] + 1, len(self.measures)):
            yield at_most(self.measures[k], self.size, constant=1, label=f"k = {k}")

    def is_quadratic(self) -> Checks:
        assume(self.entries)
        for it in self.run.iterations[self.entries[0] :]:
            if it.successful:
                before, after = self.measures[it.k : it.k + 2]
                yield at_most(after, before**2 / self.size, constant=1, label=f"k = {it.k}")

    def is_crossed_within(self, bound: Callable[[Real], Real]) -> Checks:
        """From each j_q, every ε < size is reached within bound(size / ε) successful iterations."""
        for first in self.entries:
            loose = (Arrival(self.size * share / 4, 0) for share in (2, 3))
            arrived: Iterable[Arrival] = (*arrivals(self.measures[first:]), *loose)
            yield from counts_within(self.run, arrived, lambda epsilon: bound(self.size / epsilon), first)

    def defined_arrivals(self) -> Iterable[Arrival]:
        """The ε that take an iteration or more to reach, and for which log₂ log₂(size / ε) is defined."""
        return arrivals(self.measures, most=just_below(self.size))

    def is_reached_and_crossed_within(self, bound: Callable[[Real], Real]) -> Checks:
        """From x_0, every ε is reached within bound(size / ε) successful iterations."""
        if self.entries:
            yield regime("enters" if self.entries[0] else "starts inside")
        yield from counts_within(self.run, every_tolerance(self.measures), lambda epsilon: bound(self.size / epsilon))


def gap_neighbourhood(run: ConvexRun) -> Neighbourhood:
    _assume_81(run)
    return Neighbourhood(run, run.gaps, delta(run))


def gradient_neighbourhood(run: ConvexRun) -> Neighbourhood:
    _assume_81(run)
    return Neighbourhood(run, run.gradients, zeta(run))


def _assume_81(run: ConvexRun) -> None:
    assume(exceeds(run.R_min, 0, scale=run.kappa_B))
