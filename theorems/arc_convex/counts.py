"""The checks that the paper's counts of successful iterations share."""

from collections.abc import Callable, Iterable

from theorems.arc_convex.instances.runs import GapRun
from theorems.common.tolerances import Arrival, just_below
from verify import Checks, Real, at_most, side_check

OUT_OF_REACH = (
    "No run that is drawn is long enough to break this bound. The evidence is the sum of the gains of single steps, "
    "from which it follows, and which the sharpened form of {} checks."
)


def counts_within(run: GapRun, arrived: Iterable[Arrival], bound: Callable[[Real], Real], start: int = 0) -> Checks:
    """From x_start, each ε is reached within bound(ε) successful iterations. An arrival's index counts from there.

    A tolerance that is met at once is judged, but is no evidence for the bound.
    """
    for arrival in arrived:
        count = run.successes_before(start + arrival.index) - run.successes_before(start)
        check = at_most(count, bound(arrival.epsilon), constant=1, label=f"from k = {start}, {arrival.label}")
        yield check if arrival.index else side_check(check)


def large_gradients_within(run: GapRun, bound: Callable[[Real], Real]) -> Checks:
    """For every ε, at most bound(ε) successful iterations have ‖g_k‖ > ε, whether or not they come in a row."""
    norms = sorted((it.point.g_norm for it in run.iterations if it.successful), reverse=True)
    for count, norm in enumerate(norms, 1):
        if norm:
            yield at_most(count, bound(just_below(norm)), constant=1, label=f"the {count} largest")
