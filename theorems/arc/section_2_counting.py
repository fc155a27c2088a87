"""Section 2: counting unsuccessful and successful iterations."""

from collections.abc import Iterator

from reference_solvers.arc.algorithm import ArcIteration
from theorems.arc.constants import CEILING, unsuccessful_bound, unsuccessful_bound_with_floor
from theorems.arc.findings import LAST_ITERATION
from theorems.arc.instances.runs import OUTCOMES, ArcRun, arc_runs
from theorems.common.iterations import iterations
from theorems.common.tolerances import levels
from verify import Checks, Real, at_most, ceil, claim, floor


@claim("Theorem 2.1", equation="2.13", given=arc_runs, each=iterations, finding=LAST_ITERATION, reading=CEILING)
def few_unsuccessful_iterations(run: ArcRun, it: ArcIteration) -> Checks:
    r"""Under (2.10), if $\sigma_k \le \bar\sigma$ for all $k \le j$, then
    $$|\mathcal U_j| \le \left\lceil -\frac{\log\gamma_3}{\log\gamma_1}|\mathcal S_j|
    + \frac{\log(\bar\sigma/\sigma_0)}{\log\gamma_1} \right\rceil.$$"""
    successes = run.successes[it.k]
    yield at_most(it.k + 1 - successes, unsuccessful_bound(run, successes, run.largest_sigmas[it.k]))


@claim("Theorem 2.1", equation="2.13", form="repaired", given=arc_runs, each=iterations, regimes=OUTCOMES)
def few_unsuccessful_iterations_repaired(run: ArcRun, it: ArcIteration) -> Checks:
    r"""The bound (2.13) holds if $\sigma_k \le \bar\sigma$ for all $k \le j + 1$."""
    successes, sigma_bar = run.successes[it.k], max(run.largest_sigmas[it.k], it.next_sigma)
    yield at_most(it.k + 1 - successes, unsuccessful_bound(run, successes, sigma_bar))


@claim("Theorem 2.1", equation="2.14", given=arc_runs, each=iterations, finding=LAST_ITERATION)
def few_unsuccessful_iterations_above_a_floor(run: ArcRun, it: ArcIteration) -> Checks:
    r"""If $\sigma_k \ge \sigma_{\min}$ for all $k$, and $\sigma_k \le \bar\sigma$ for all $k \le j$, then
    $$|\mathcal U_j| \le \left\lceil (|\mathcal S_j| + 1) \frac{\log(\bar\sigma/\sigma_{\min})}{\log\gamma_1}
    \right\rceil.$$"""
    successes = run.successes[it.k]
    yield at_most(it.k + 1 - successes, unsuccessful_bound_with_floor(run, successes, run.largest_sigmas[it.k]))


@claim("Theorem 2.1", equation="2.14", form="repaired", given=arc_runs, each=iterations, regimes=OUTCOMES)
def few_unsuccessful_iterations_above_a_floor_repaired(run: ArcRun, it: ArcIteration) -> Checks:
    r"""The bound (2.14) holds if $\sigma_k \le \bar\sigma$ for all $k \le j + 1$."""
    successes, sigma_bar = run.successes[it.k], max(run.largest_sigmas[it.k], it.next_sigma)
    yield at_most(it.k + 1 - successes, unsuccessful_bound_with_floor(run, successes, sigma_bar))


@claim(
    "Theorem 2.1", equation="rounding", form="repaired", given=arc_runs, each=iterations, regimes=OUTCOMES, effort=0.3
)
def few_unsuccessful_iterations_rounded_past_ties(run: ArcRun, it: ArcIteration) -> Checks:
    r"""Under (2.12) as printed, (2.13) and (2.14) hold with $\lfloor\cdot\rfloor + 1$ for the ceiling. So they can fail
    only where its argument is an integer, and then by one."""
    successes, sigma_bar = run.successes[it.k], run.largest_sigmas[it.k]
    for label, bound in (("(2.13)", unsuccessful_bound), ("(2.14)", unsuccessful_bound_with_floor)):
        yield at_most(it.k + 1 - successes, bound(run, successes, sigma_bar, floor) + 1, label=label)


@claim("Theorem 2.1", equation="gamma-3", given=arc_runs, each=iterations, regimes=OUTCOMES, effort=0.3)
def a_floor_limits_each_reduction(run: ArcRun, it: ArcIteration) -> Checks:
    r"""If $\sigma_{\min} \le \sigma_k \le \bar\sigma$, then (2.10) holds with $\gamma_3 = \sigma_{\min}/\bar\sigma$."""
    if it.very_successful:
        yield at_most(run.sigma_min / run.largest_sigmas[it.k] * it.sigma, it.next_sigma)


def gradient_levels(run: ArcRun) -> list[Real]:
    return levels(point.g_norm for point in run.points)[:8]


def hardest_sets(run: ArcRun, epsilon: Real) -> Iterator[tuple[int, Real]]:
    """|S_o| and κ_p ε⁻ᵖ. Only the product α εᵖ enters, so the hardest set of each size has the largest decreases."""
    decreases = [it.step.decrease for it in run.iterations if it.successful and it.point.g_norm > epsilon]
    for size, alpha_epsilon_p in enumerate(sorted(decreases, reverse=True), 1):
        yield size, run.gap / (run.parameters.eta_1 * alpha_epsilon_p)


@claim("Theorem 2.2", equation="2.19", given=arc_runs, each=gradient_levels, effort=0.3)
def few_successful_iterations(run: ArcRun, epsilon: Real) -> Checks:
    r"""Let $f(x_k) \ge f_{low}$, and let $\mathcal S_o$ be a set of successful iterations with $F_k > \epsilon$. If the
    model falls by at least $\alpha\epsilon^p$ on each, then
    $|\mathcal S_o| \le \lceil (f(x_0) - f_{low}) \epsilon^{-p} / (\eta_1\alpha) \rceil$."""
    for size, quotient in hardest_sets(run, epsilon):
        yield at_most(size, ceil(quotient), label=f"{size} iterations")


@claim("Theorem 2.2", equation="2.19", form="sharpened", given=arc_runs, each=gradient_levels)
def few_successful_iterations_sharpened(run: ArcRun, epsilon: Real) -> Checks:
    r"""The bound (2.19) holds without its ceiling, as the paper's proof shows."""
    for size, quotient in hardest_sets(run, epsilon):
        yield at_most(size, quotient, constant=1, label=f"{size} iterations")
