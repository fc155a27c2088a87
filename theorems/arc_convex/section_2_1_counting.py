"""Section 2.1: all iterations, counted by the successful ones."""

from mpmath import mp

from reference_solvers.arc.algorithm import ArcIteration
from theorems.arc import section_2_counting as part_2
from theorems.arc.instances.runs import OUTCOMES
from theorems.arc_convex.findings import NO_SUCCESS_YET
from theorems.arc_convex.instances.runs import GapRun, general_runs
from theorems.common.iterations import iterations
from verify import Checks, Real, at_most, ceil, claim

SIGMA_BAR = r"The $\sigma$ of (21) to (23) is read as $\bar\sigma$."
RESTATED = ["arc/Theorem 2.1"]


def increases(run: GapRun, ratio: Real) -> Real:
    """How many factors γ₁ make up the ratio."""
    return mp.log(ratio) / mp.log(run.parameters.gamma_1)


def iterations_per_success(run: GapRun, it: ArcIteration) -> Real:
    return ceil(1 + 2 * increases(run, run.largest_sigmas[it.k] / run.sigma_min))


@claim(
    "Theorem 2.1",
    equation="22",
    given=general_runs,
    each=iterations,
    uses=RESTATED,
    regimes=OUTCOMES,
    reading=SIGMA_BAR,
    note=r"It bounds $j$, one less than the iterations counted, so the boundary case of the original does not arise.",
    effort=0.2,
)
def few_iterations(run: GapRun, it: ArcIteration) -> Checks:
    r"""Under (19), if $\sigma_k \le \bar\sigma$ for all $k \le j$, then
    $$j \le \left\lceil 1 - \frac{\log\gamma_3}{\log\gamma_1} \right\rceil |\mathcal S_j|
    + \left\lceil \frac{\log(\bar\sigma/\sigma_0)}{\log\gamma_1} \right\rceil.$$"""
    climb = ceil(increases(run, run.largest_sigmas[it.k] / run.parameters.sigma_0))
    yield at_most(it.k, ceil(1 - increases(run, run.gamma_3)) * run.successes[it.k] + climb, constant=1)


@claim("Theorem 2.1", equation="gamma-3", given=general_runs, each=iterations, uses=RESTATED, effort=0.2)
def a_floor_gives_gamma_3(run: GapRun, it: ArcIteration) -> Checks:
    r"""Under (20) and (21), $\gamma_3 = \sigma_{\min}/\bar\sigma$ meets (19)."""
    yield from part_2.a_floor_limits_each_reduction(run, it)


@claim(
    "Theorem 2.1",
    equation="23",
    given=general_runs,
    each=iterations,
    uses=RESTATED,
    reading=SIGMA_BAR,
    finding=NO_SUCCESS_YET,
)
def few_iterations_above_a_floor(run: GapRun, it: ArcIteration) -> Checks:
    r"""If $\sigma_k \ge \sigma_{\min}$ for all $k$, and $\sigma_k \le \bar\sigma$ for all $k \le j$, then
    $$j \le \left\lceil 1 + \frac{2\log(\bar\sigma/\sigma_{\min})}{\log\gamma_1} \right\rceil |\mathcal S_j|.$$"""
    yield at_most(it.k, iterations_per_success(run, it) * run.successes[it.k], constant=1)


@claim("Theorem 2.1", equation="23", form="repaired", given=general_runs, each=iterations, regimes=OUTCOMES, effort=0.3)
def few_iterations_above_a_floor_repaired(run: GapRun, it: ArcIteration) -> Checks:
    r"""The bound (23) holds with $\max(1, |\mathcal S_j|)$ for $|\mathcal S_j|$."""
    yield at_most(it.k, iterations_per_success(run, it) * max(1, run.successes[it.k]), constant=1)
