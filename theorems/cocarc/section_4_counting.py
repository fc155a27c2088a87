"""Section 4, Theorems 4.1 and 4.2: counting the iterations of COCARC."""

from theorems.arc.instances.runs import OUTCOMES
from theorems.arc.section_2_counting import sigma_bar, weights_are_bounded
from theorems.cocarc.findings import LAST_ITERATION
from theorems.cocarc.instances.runs import CocarcRun, cocarc_runs
from theorems.cocarc.notation import *
from theorems.cocarc.section_3_convergence import EFFORT, FIRST_ORDER, SHARPENED, Stretch, not_yet_critical
from theorems.common.iterations import iterations
from theorems.common.sets import KINDS
from theorems.common.tolerances import Arrival, arrivals, counts_until_arrival, just_below
from verify.proof import sqrt

EACH_PREFIX: dict[str, Any] = {"given": cocarc_runs, "each": iterations}
PRINTED: dict[str, Any] = EACH_PREFIX | {"uses": ["arc/Theorem 2.1"], "finding": LAST_ITERATION}
BRIEFLY: dict[str, Any] = EACH_PREFIX | {"regimes": OUTCOMES, "effort": 0.1}
GRADUAL, FLOORED = [UPDATES, SHRINKS_SLOWLY], [UPDATES, SIGMA_FLOOR]
bound_4_5, bound_4_6 = (bound(successes[k + 1], sigma_bar) for bound in (bound_2_13, bound_2_14))


@theorem("Theorem 4.1", equation="4.5", assuming=GRADUAL, **PRINTED)
def few_failures() -> Checks:
    r"""Under (4.2), if $\bar\sigma$ bounds $\sigma_0, \dots, \sigma_j$, then
    $$|\mathcal U_j| \le \left\lceil \frac{\log(\bar\sigma/\sigma_0) - |\mathcal S_j|\log\gamma_3}{\log\gamma_1}
    \right\rceil.$$"""
    weights_are_bounded(k)
    yield at_most(failures[k + 1], ceil(bound_4_5), constant=1)


@theorem("Theorem 4.1", equation="4.5", form="repaired", assuming=GRADUAL, **BRIEFLY)
def few_failures_repaired() -> Checks:
    r"""(4.5) holds if $\bar\sigma$ bounds $\sigma_{j+1}$ as well."""
    weights_are_bounded(k + 1)
    yield at_most(failures[k + 1], ceil(bound_4_5), constant=1)


@theorem("Theorem 4.1", equation="4.6", assuming=FLOORED, **PRINTED)
def few_failures_above_a_floor() -> Checks:
    r"""Under (4.3), if $\bar\sigma$ bounds $\sigma_0, \dots, \sigma_j$, then
    $|\mathcal U_j| \le \lceil (|\mathcal S_j| + 1)\log(\bar\sigma/\sigma_{\min})/\log\gamma_1\rceil$."""
    weights_are_bounded(k)
    yield at_most(failures[k + 1], ceil(bound_4_6), constant=1)


@theorem("Theorem 4.1", equation="4.6", form="repaired", assuming=FLOORED, **BRIEFLY)
def few_failures_above_a_floor_repaired() -> Checks:
    r"""(4.6) holds if $\bar\sigma$ bounds $\sigma_{j+1}$ as well."""
    weights_are_bounded(k + 1)
    yield at_most(failures[k + 1], ceil(bound_4_6), constant=1)


@theorem("Theorem 4.1", equation="rounding", form="repaired", assuming=[GRADUAL, FLOORED], **BRIEFLY)
def few_failures_rounded_past_ties() -> Checks:
    r"""Under (4.2), (4.3) and (4.4) as printed, (4.5) and (4.6) hold with $\lfloor\cdot\rfloor + 1$ for the ceiling."""
    weights_are_bounded(k)
    for label, bound in (("(4.5)", bound_4_5), ("(4.6)", bound_4_6)):
        yield at_most(failures[k + 1], floor(bound) + 1, label=label)


@theorem("Theorem 4.1", equation="4.2", assuming=[SIGMA_FLOOR], **BRIEFLY)
def a_floor_gives_gamma_3() -> Checks:
    r"""(4.3) and (4.4) imply (4.2), with $\gamma_3 = \sigma_{\min}/\bar\sigma$."""
    assume(all_of(k < N, very_successful, sigma <= sigma_bar))
    yield at_least(sigma[k + 1], sigma_min / sigma_bar * sigma, constant=1)


TO_A_TOLERANCE: dict[str, Any] = {
    "given": cocarc_runs,
    "reading": r"The extracted text has $\gamma_0$ in the statement, which is read as $\chi_0$.",
    "effort": EFFORT,
}
small_enough = (epsilon > 0) & (epsilon <= largest_epsilon)


def unfinished_prefixes(run: CocarcRun) -> list[Stretch]:
    most = value_of(largest_epsilon, run)
    return [Stretch(0, last, min(just_below(lowest), most)) for last, lowest in enumerate(run.lowest_chis)]


@theorem("Theorem 4.2", equation="4.8", assuming=FIRST_ORDER, each=unfinished_prefixes, regimes=KINDS, **TO_A_TOLERANCE)
def each_success_gains_epsilon_squared() -> Checks:
    r"""Under AS4 and (4.7), each successful iteration of COCARC$_\epsilon$ lowers $f$ by at least
    $\kappa_{df}\epsilon^2$, where
    $\kappa_{df} = \eta_1\kappa_{GC}/\max(1 + \kappa_H, \kappa_{suc}\sqrt{\gamma_2}) \in (0, 1)$."""
    assume(all_of(j < N, successful[j], small_enough, all_before(j + 1, chi > epsilon)))
    yield that((kappa_df > 0) & (kappa_df < 1), "the range of κ_df")
    yield at_least(f(x[j]) - f(x[j + 1]), kappa_df * epsilon**2, constant=1)


@theorem("Theorem 4.2", equation="4.8", assuming=FIRST_ORDER, each=unfinished_prefixes, **SHARPENED)
def each_success_gains_epsilon_squared_sharpened() -> Checks:
    r"""Each successful iteration lowers $f$ by at least $3.4\kappa_{df}\epsilon^2$."""
    assume(all_of(j < N, successful[j], small_enough, all_before(j + 1, chi > epsilon)))
    yield at_least(f(x[j]) - f(x[j + 1]), kappa_df * epsilon**2, constant=GAIN)


@theorem(
    "Theorem 4.2",
    equation="kappa-df",
    form="simplified",
    assuming=[RANGES, SEARCH_RANGES, AS4_H, AS4_B],
    given=cocarc_runs,
    note=r"The proof passes from $1 + \kappa_B$ to $1 + \kappa_H$ between two lines. This is why no harm comes of it.",
    effort=0.1,
)
def one_term_of_kappa_df_is_idle() -> Checks:
    r"""$\kappa_{suc}\sqrt{\gamma_2}$ exceeds both $1 + \kappa_H$ and $1 + \kappa_B$, so
    $\kappa_{df} = \eta_1\kappa_{GC}/(\kappa_{suc}\sqrt{\gamma_2})$ with either."""
    yield greater(kappa_suc * sqrt(gamma_2), 1 + maximum(kappa_H, kappa_B))


def tolerances(run: CocarcRun) -> list[Arrival]:
    """ε < χ_0 within (4.7). The index is j₁ + 1."""
    return list(arrivals(run.chis, most=value_of(largest_epsilon, run)))


@theorem("Theorem 4.2", equation="4.9", assuming=[FIRST_ORDER, AS3A], each=tolerances, regimes=KINDS, **TO_A_TOLERANCE)
def successful_iterations_of_cocarc() -> Checks:
    r"""Under AS3a, AS4 and (4.7), COCARC$_\epsilon$ stops after at most $\lceil\kappa_S\epsilon^{-2}\rceil$ successful
    iterations, where $\kappa_S = (f(x_0) - f_{low})/\kappa_{df}$."""
    assume(all_of(j <= N, small_enough, not_yet_critical))
    counts_until_arrival()
    yield at_most(successes[j], ceil(kappa_S / epsilon**2), constant=1)


@theorem("Theorem 4.2", equation="4.9", assuming=[FIRST_ORDER, AS3A], each=tolerances, **SHARPENED)
def successful_iterations_of_cocarc_sharpened() -> Checks:
    r"""The bound (4.9) on the successful iterations can be divided by 3.4."""
    assume(all_of(j <= N, small_enough, not_yet_critical))
    counts_until_arrival()
    yield at_most(successes[j], ceil(kappa_S / epsilon**2), constant=1 / GAIN)


@theorem(
    "Theorem 4.2",
    equation="total",
    assuming=[FIRST_ORDER, AS3A, SHRINKS_SLOWLY],
    each=tolerances,
    uses=["Theorem 4.1"],
    regimes=OUTCOMES,
    note=r"The paper's proof has $j_1$ for $|\mathcal S_{j_1}| + |\mathcal U_{j_1}| = j_1 + 1$. We bound the larger.",
    **TO_A_TOLERANCE,
)
def all_iterations_of_cocarc() -> Checks:
    r"""With (4.2) too, it takes at most $J_1 = \lceil\kappa_*\epsilon^{-2}\rceil$ iterations, where
    $$\kappa_* = \left(1 - \frac{\log\gamma_3}{\log\gamma_1}\right)\kappa_S
    + \frac{\gamma_2\kappa_{suc}^2}{\sigma_0\log\gamma_1}.$$"""
    assume(all_of(j <= N, small_enough, not_yet_critical))
    counts_until_arrival()
    yield at_most(j, J_1, constant=1)


@theorem("Theorem 4.2", equation="total", assuming=[FIRST_ORDER, AS3A, SHRINKS_SLOWLY], each=tolerances, **SHARPENED)
def all_iterations_of_cocarc_sharpened() -> Checks:
    r"""COCARC$_\epsilon$ takes at most $J_1/3.4$ iterations."""
    assume(all_of(j <= N, small_enough, not_yet_critical))
    counts_until_arrival()
    yield at_most(j, J_1, constant=1 / GAIN)
