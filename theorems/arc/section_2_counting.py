"""Section 2: counting unsuccessful and successful iterations."""

from reference_solvers.arc import ArcIteration
from theorems.arc.constants import CEILING, unsuccessful_bound, unsuccessful_bound_with_floor
from theorems.arc.findings import LAST_ITERATION
from theorems.strategies.arc_runs import OUTCOMES, ArcRun, arc_runs, iterations
from theorems.strategies.tolerances import levels
from verify import Checks, Real, at_most, ceil, claim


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


@claim("Theorem 2.1", equation="gamma-3", given=arc_runs, each=iterations, regimes=OUTCOMES)
def a_floor_limits_each_reduction(run: ArcRun, it: ArcIteration) -> Checks:
    r"""If $\sigma_{\min} \le \sigma_k \le \bar\sigma$, then (2.10) holds with $\gamma_3 = \sigma_{\min}/\bar\sigma$."""
    if it.very_successful:
        yield at_most(run.sigma_min / run.largest_sigmas[it.k] * it.sigma, it.next_sigma)


def gradient_levels(run: ArcRun) -> list[Real]:
    return levels(point.g_norm for point in run.points)[:8]


@claim("Theorem 2.2", equation="2.19", given=arc_runs, each=gradient_levels)
def few_successful_iterations(run: ArcRun, epsilon: Real) -> Checks:
    r"""Let $f(x_k) \ge f_{low}$, and let $\mathcal S_o$ be a set of successful iterations with $F_k > \epsilon$. If the
    model falls by at least $\alpha\epsilon^p$ on each, then
    $|\mathcal S_o| \le \lceil (f(x_0) - f_{low}) \epsilon^{-p} / (\eta_1\alpha) \rceil$."""
    decreases = sorted(
        (it.step.decrease for it in run.iterations if it.successful and it.point.g_norm > epsilon), reverse=True
    )
    # Only the product α εᵖ enters. For each size, the hardest set is that of the largest decreases.
    for size, alpha_epsilon_p in enumerate(decreases, 1):
        yield at_most(size, ceil(run.gap / (run.parameters.eta_1 * alpha_epsilon_p)), label=f"{size} iterations")
