"""Section 4, Theorems 4.1 and 4.2: counting the iterations of COCARC."""

from collections.abc import Callable

from reference_solvers.cocarc.algorithm import CocarcIteration
from theorems.arc.instances.runs import OUTCOMES
from theorems.arc.old_constants import unsuccessful_bound, unsuccessful_bound_with_floor
from theorems.cocarc import premises
from theorems.cocarc.constants import J_1, kappa_df, kappa_S, kappa_suc, largest_epsilon
from theorems.cocarc.findings import LAST_ITERATION
from theorems.cocarc.instances.runs import CocarcRun, cocarc_runs
from theorems.common.iterations import iterations
from theorems.common.sets import KINDS
from theorems.common.tolerances import Arrival, arrivals, just_below
from verify import Checks, Real, assume, at_least, at_most, ceil, claim, floor, greater, sqrt, that

ARC = ["arc/Theorem 2.1"]
BRIEF, EFFORT = 0.1, 0.7
Bound = Callable[[CocarcRun, Real, Real], Real]


def count_of_failures(run: CocarcRun, it: CocarcIteration, bound: Bound, sigma_bar: Real) -> Checks:
    successes = run.successes[it.k]
    yield at_most(it.k + 1 - successes, bound(run, successes, max(run.largest_sigmas[it.k], sigma_bar)), constant=1)


@claim("Theorem 4.1", equation="4.5", given=cocarc_runs, each=iterations, uses=ARC, finding=LAST_ITERATION)
def few_failures(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under (4.2), if $\bar\sigma$ bounds $\sigma_0, \dots, \sigma_j$, then
    $$|\mathcal U_j| \le \left\lceil \frac{\log(\bar\sigma/\sigma_0) - |\mathcal S_j|\log\gamma_3}{\log\gamma_1}
    \right\rceil.$$"""
    yield from count_of_failures(run, it, unsuccessful_bound, it.sigma)


@claim(
    "Theorem 4.1", equation="4.5", form="repaired", given=cocarc_runs, each=iterations, regimes=OUTCOMES, effort=BRIEF
)
def few_failures_repaired(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""(4.5) holds if $\bar\sigma$ bounds $\sigma_{j+1}$ as well."""
    yield from count_of_failures(run, it, unsuccessful_bound, it.next_sigma)


@claim("Theorem 4.1", equation="4.6", given=cocarc_runs, each=iterations, uses=ARC, finding=LAST_ITERATION)
def few_failures_above_a_floor(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under (4.3), if $\bar\sigma$ bounds $\sigma_0, \dots, \sigma_j$, then
    $|\mathcal U_j| \le \lceil (|\mathcal S_j| + 1)\log(\bar\sigma/\sigma_{\min})/\log\gamma_1\rceil$."""
    yield from count_of_failures(run, it, unsuccessful_bound_with_floor, it.sigma)


@claim(
    "Theorem 4.1", equation="4.6", form="repaired", given=cocarc_runs, each=iterations, regimes=OUTCOMES, effort=BRIEF
)
def few_failures_above_a_floor_repaired(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""(4.6) holds if $\bar\sigma$ bounds $\sigma_{j+1}$ as well."""
    yield from count_of_failures(run, it, unsuccessful_bound_with_floor, it.next_sigma)


@claim(
    "Theorem 4.1",
    equation="rounding",
    form="repaired",
    given=cocarc_runs,
    each=iterations,
    regimes=OUTCOMES,
    effort=BRIEF,
)
def few_failures_rounded_past_ties(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under (4.4) as printed, (4.5) and (4.6) hold with $\lfloor\cdot\rfloor + 1$ for the ceiling."""
    successes, sigma_bar = run.successes[it.k], run.largest_sigmas[it.k]
    for label, bound in (("(4.5)", unsuccessful_bound), ("(4.6)", unsuccessful_bound_with_floor)):
        yield at_most(it.k + 1 - successes, bound(run, successes, sigma_bar, floor) + 1, label=label)


@claim("Theorem 4.1", equation="4.2", given=cocarc_runs, each=iterations, regimes=OUTCOMES, effort=BRIEF)
def a_floor_gives_gamma_3(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""(4.3) and (4.4) imply (4.2), with $\gamma_3 = \sigma_{\min}/\bar\sigma$."""
    assume(it.very_successful)
    yield at_least(it.next_sigma, it.sigma * run.sigma_min / run.largest_sigmas[it.k], constant=1)


CHI_0 = r"The $\gamma_0$ of the statement is $\chi_0$."


@claim(
    "Theorem 4.2",
    equation="4.8",
    given=cocarc_runs,
    each=iterations,
    uses=["Lemma 3.11", "Theorem 3.13"],
    regimes=KINDS,
    reading=CHI_0,
    effort=EFFORT,
)
def each_success_gains_epsilon_squared(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under AS4 and (4.7), each successful iteration of COCARC$_\epsilon$ lowers $f$ by at least
    $\kappa_{df}\epsilon^2$, where
    $\kappa_{df} = \eta_1\kappa_{GC}/\max(1 + \kappa_H, \kappa_{suc}\sqrt{\gamma_2}) \in (0, 1)$."""
    assume(it.successful)
    epsilon = min(just_below(run.lowest_chis[it.k]), largest_epsilon(run))
    yield that(0 < kappa_df(run) < 1, "the range of κ_df")
    yield at_least(it.point.f - it.trial.f, kappa_df(run) * epsilon**2, constant=1)


@claim(
    "Theorem 4.2",
    equation="kappa-df",
    form="simplified",
    given=cocarc_runs,
    each=iterations,
    proof=[premises.parameter_ranges, premises.search_constants, premises.hessian_bounds],
    note=r"The proof passes from $1 + \kappa_B$ to $1 + \kappa_H$ between two lines. This is why no harm comes of it.",
    effort=BRIEF,
)
def one_term_of_kappa_df_is_idle(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""$\kappa_{suc}\sqrt{\gamma_2}$ exceeds both $1 + \kappa_H$ and $1 + \kappa_B$, so
    $\kappa_{df} = \eta_1\kappa_{GC}/(\kappa_{suc}\sqrt{\gamma_2})$ with either."""
    yield greater(kappa_suc(run) * sqrt(run.parameters.gamma_2), 1 + max(run.kappa_H, run.kappa_B))


def tolerances(run: CocarcRun) -> list[Arrival]:
    """ε < χ_0 within (4.7). The index is j₁ + 1."""
    return list(arrivals(run.chis, most=largest_epsilon(run)))


OUT_OF_REACH = (
    "This bound exceeds 144 on every problem, and no run that is drawn is so long. So the count cannot break it here. "
    "The evidence is (4.8), Lemma 3.11, Theorem 4.1, and the long runs on which the order is attained."
)


@claim(
    "Theorem 4.2",
    equation="4.9",
    given=cocarc_runs,
    each=tolerances,
    regimes=KINDS,
    reading=CHI_0,
    note=OUT_OF_REACH,
    effort=EFFORT,
)
def successful_iterations_of_cocarc(run: CocarcRun, arrival: Arrival) -> Checks:
    r"""Under AS3a, AS4 and (4.7), COCARC$_\epsilon$ stops after at most $\lceil\kappa_S\epsilon^{-2}\rceil$ successful
    iterations, where $\kappa_S = (f(x_0) - f_{low})/\kappa_{df}$."""
    yield at_most(run.successes[arrival.index - 1], ceil(kappa_S(run) / arrival.epsilon**2), constant=1)


@claim(
    "Theorem 4.2",
    equation="total",
    given=cocarc_runs,
    each=tolerances,
    uses=["Lemma 3.11", "Theorem 4.1"],
    regimes=OUTCOMES,
    reading=CHI_0,
    note=r"The proof has $j_1$ for $|\mathcal S_{j_1}| + |\mathcal U_{j_1}| = j_1 + 1$. The larger is checked. "
    + OUT_OF_REACH,
    effort=EFFORT,
)
def all_iterations_of_cocarc(run: CocarcRun, arrival: Arrival) -> Checks:
    r"""With (4.2) too, it takes at most $J_1 = \lceil\kappa_*\epsilon^{-2}\rceil$ iterations, where
    $$\kappa_* = \left(1 - \frac{\log\gamma_3}{\log\gamma_1}\right)\kappa_S
    + \frac{\gamma_2\kappa_{suc}^2}{\sigma_0\log\gamma_1}.$$"""
    yield at_most(arrival.index, J_1(run, arrival.epsilon), constant=1)
