"""Section 2.1: all iterations, counted by the successful ones."""

from theorems.arc.instances.runs import OUTCOMES
from theorems.arc.section_2_counting import sigma_bar, weights_are_bounded
from theorems.arc_convex.algorithm import SIGMA_FLOOR
from theorems.arc_convex.findings import NO_SUCCESS_YET
from theorems.arc_convex.instances.runs import general_runs
from theorems.arc_convex.notation import *
from theorems.common.iterations import iterations

GRADUAL, FLOORED = [ARC, SHRINKS_SLOWLY], [ARC, SIGMA_FLOOR]
SIGMA_BAR = r"The $\sigma$ of (21) to (23) is read as $\bar\sigma$."
RESTATED: dict[str, Any] = {"given": general_runs, "each": iterations, "uses": ["arc/Theorem 2.1"]}
price, climb = 1 - log(gamma_3) / log(gamma_1), log(sigma_bar / sigma[0]) / log(gamma_1)
span = log(sigma_bar / sigma_min) / log(gamma_1)


@theorem("Algorithm 1.1", given=general_runs, regimes=OUTCOMES, effort=0)
def the_solver_is_arc() -> Checks:
    """The reference solver's runs obey the rules of ARC, from which all the proofs start."""
    for rule in ARC:
        yield that(rule.formula, rule.name)


@theorem(
    "Theorem 2.1",
    equation="22",
    assuming=GRADUAL,
    regimes=OUTCOMES,
    reading=SIGMA_BAR,
    note=r"It bounds $j$, one less than the iterations counted, so the boundary case of the original does not arise.",
    effort=0.2,
    **RESTATED,
)
def few_iterations() -> Checks:
    r"""Under (19), if $\sigma_k \le \bar\sigma$ for all $k \le j$, then
    $$j \le \left\lceil 1 - \frac{\log\gamma_3}{\log\gamma_1} \right\rceil |\mathcal S_j|
    + \left\lceil \frac{\log(\bar\sigma/\sigma_0)}{\log\gamma_1} \right\rceil.$$"""
    weights_are_bounded(k)
    yield at_most(k, ceil(price) * successes[k + 1] + ceil(climb), constant=1)


@theorem("Theorem 2.1", equation="gamma-3", assuming=FLOORED, effort=0.2, **RESTATED)
def a_floor_gives_gamma_3() -> Checks:
    r"""Under (20) and (21), $\gamma_3 = \sigma_{\min}/\bar\sigma$ meets (19)."""
    assume(all_of(k < N, very_successful, sigma <= sigma_bar))
    yield at_most(sigma_min / sigma_bar * sigma, sigma[k + 1])


@theorem("Theorem 2.1", equation="23", assuming=FLOORED, reading=SIGMA_BAR, finding=NO_SUCCESS_YET, **RESTATED)
def few_iterations_above_a_floor() -> Checks:
    r"""If $\sigma_k \ge \sigma_{\min}$ for all $k$, and $\sigma_k \le \bar\sigma$ for all $k \le j$, then
    $$j \le \left\lceil 1 + \frac{2\log(\bar\sigma/\sigma_{\min})}{\log\gamma_1} \right\rceil |\mathcal S_j|.$$"""
    weights_are_bounded(k)
    yield at_most(k, ceil(1 + 2 * span) * successes[k + 1], constant=1)


@theorem("Theorem 2.1", equation="23", form="repaired", assuming=FLOORED, regimes=OUTCOMES, effort=0.3, **RESTATED)
def few_iterations_above_a_floor_repaired() -> Checks:
    r"""The bound (23) holds with $\max(1, |\mathcal S_j|)$ for $|\mathcal S_j|$."""
    weights_are_bounded(k)
    yield at_most(k, ceil(1 + 2 * span) * maximum(1, successes[k + 1]), constant=1)
