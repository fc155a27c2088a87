"""The counts bound successful iterations, and say that the tolerance is reached. So a run must not fail for ever."""

from collections.abc import Iterator
from itertools import groupby

from theorems.arc_convex.instances.runs import GapRun, convex_g2_runs, convex_runs, strongly_convex_runs
from theorems.arc_convex.instances.runs import strongly_convex_s_runs
from theorems.arc_convex.notation import *

WITH_THE_COUNT = "With this result's bound on the successful iterations, it shows that the tolerance is reached."
REACHES: dict[str, Any] = {"equation": "reaches", "finite_horizon": True, "effort": 0.2, "note": WITH_THE_COUNT}
FOR_THREE: dict[str, Any] = REACHES | {"note": f"{WITH_THE_COUNT} It serves Corollary 3.5 and Lemma 3.6 too."}
all_fail = all_before(j + 1, implies(m <= k, ~successful))


def streaks(run: GapRun) -> Iterator[dict[Any, int]]:
    """The first and last index of each longest stretch of failures."""
    for is_successful, stretch in groupby(run.iterations, lambda it: it.successful):
        if not is_successful:
            indices = [it.k for it in stretch]
            yield {m: indices[0], j: indices[-1]}


def failures_end(ceiling: Scalar) -> Checks:
    """Each failure raises σ by γ₁, and it stays under a ceiling that is known when the failures begin."""
    assume(all_of(m <= j, j < N, Delta[m] > 0, all_fail))
    means(j, "the last of some failures in a row")
    yield at_most(j - m, log(ceiling / sigma[m]) / log(gamma_1), constant=1)


@theorem("Theorem 2.5", assuming=CONVEX, given=convex_runs, each=streaks, **REACHES)
def convex_runs_do_not_fail_for_ever() -> Checks:
    r"""A run does not fail for ever: if $\Delta_m > 0$ and iterations $m$ to $j$ all fail, then
    $j - m \le \log(\kappa_{HB}^2/(\sigma_m\|g_m\|))/\log\gamma_1$."""
    yield from failures_end(kappa_HB**2 / norm(g[m]))


@theorem("Theorem 2.7", assuming=STRONGLY_CONVEX, given=strongly_convex_runs, each=streaks, **REACHES)
def strongly_convex_runs_do_not_fail_for_ever() -> Checks:
    r"""A run does not fail for ever: if $\Delta_m > 0$ and iterations $m$ to $j$ all fail, then
    $j - m \le \log(\kappa_{HB}^2/(\sigma_m\|g_m\|))/\log\gamma_1$."""
    yield from failures_end(kappa_HB**2 / norm(g[m]))


@theorem("Theorem 3.3", assuming=[ARC_G2, SMOOTH_CONVEX], given=convex_g2_runs, each=streaks, **REACHES)
def arc_g2_does_not_fail_for_ever() -> Checks:
    r"""A run does not fail for ever: if $\Delta_m > 0$ and iterations $m$ to $j$ all fail, then
    $j - m \le \log(L_1/\sigma_m)/\log\gamma_1$."""
    yield from failures_end(L_1)


@theorem(
    "Lemma 3.4",
    assuming=QUADRATIC,
    given=strongly_convex_s_runs,
    each=streaks,
    **FOR_THREE,
)
def arc_s_does_not_fail_for_ever() -> Checks:
    r"""A run does not fail for ever: if $\Delta_m > 0$ and iterations $m$ to $j$ all fail, then
    $j - m \le \log(L_0/\sigma_m)/\log\gamma_1$."""
    yield from failures_end(L_0)
