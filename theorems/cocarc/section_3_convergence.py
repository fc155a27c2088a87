"""Section 3, Lemma 3.10 to Theorem 3.14: σ stays bounded away from critical points, and so χ_k tends to 0."""

from dataclasses import dataclass, replace
from itertools import combinations, groupby

from mpmath import mp

from reference_solvers.numerics.matrices import identity
from theorems.arc.instances.runs import OUTCOMES
from theorems.cocarc.instances.runs import CocarcRun, cocarc_runs, hasty_runs
from theorems.cocarc.instances.steps import EXITS, STEP_LENGTHS
from theorems.cocarc.notation import *
from theorems.common.iterations import iterations
from theorems.common.notation import m
from theorems.common.sets import KINDS
from theorems.common.tolerances import Arrival, arrivals, counts_until_arrival
from verify.proof import sqrt

EVERY_RUN = (*KINDS, *OUTCOMES, *EXITS, *STEP_LENGTHS)
EFFORT = 0.7
FIRST_ORDER = [COCARC, AS4]
weight = minimum(sigma, sqrt(sigma * chi), (sigma**2 * chi) ** Fraction(1, 3))
tolerable = (epsilon > 0) & (epsilon <= 1)


def heavy_iterations(draw: Draw) -> CocarcRun:
    """One iteration of COCARC, with σ placed so that min(σ, √(σχ), ∛(σ²χ)) is at the threshold κ_suc of (3.50), far
    above it, or below. In half of them σ is light and B_k is lowered instead, so that the model promises too much."""
    run = replace(cocarc_runs(draw), length=1)
    if draw.flag("optimistic"):
        drop = draw.scale("optimism", 1, 1000) * (1 + run.function.at(run.x0).g_norm)
        light = replace(run.parameters, sigma_0=drop * draw.scale("lightness", "1/100", 10), sigma_min=0)
        return replace(run, parameters=light, hessian=lambda k, at: run.hessian(k, at) - drop * identity(len(at.x)))
    is_above = draw.choice("above", (0, 1, 1, 1, 1))
    factor = draw.scale("excess", 1, 100) if is_above else draw.scale("shortfall", "1e-12", 1)
    assume(run.iterations)
    level, chi_0 = factor * value_of(kappa_suc, run), run.chis[0]
    sigma_0 = max(level, level**2 / chi_0, mp.sqrt(level**3 / chi_0))
    return replace(run, parameters=replace(run.parameters, sigma_0=sigma_0, sigma_min=0))


AROUND_THE_THRESHOLD: dict[str, Any] = {"assuming": FIRST_ORDER, "given": heavy_iterations, "each": iterations}


@theorem("Lemma 3.10", equation="3.50", regimes=KINDS, effort=EFFORT, **AROUND_THE_THRESHOLD)
def heavy_weight_is_very_successful() -> Checks:
    r"""Under AS4, $\kappa_{suc} > 1$, and iteration $k$ is very successful if
    $$\min(\sigma_k, (\sigma_k\chi_k)^{1/2}, (\sigma_k^2\chi_k)^{1/3}) \ge \kappa_{suc}
    = \frac{9(\kappa_H + \kappa_B)}{2(1 - \eta_2)\kappa_{GC}}.$$"""
    assume(k < N)
    yield when(weight >= kappa_suc, that(very_successful & (kappa_suc > 1)))
    yield when(~very_successful, side_check(at_most(weight, kappa_suc * 2 / 9, constant=Fraction(9, 2))))


@theorem("Lemma 3.10", equation="3.50", form="sharpened", effort=EFFORT, **AROUND_THE_THRESHOLD)
def heavy_weight_is_very_successful_sharpened() -> Checks:
    r"""The factor $\frac92$ of $\kappa_{suc}$ can be anything above $\frac17$. For with its cubic term, the model
    underestimates $f$ by at most $(\kappa_H + \kappa_B)^3/(6\sigma_k^2)$, whatever the step."""
    assume(k < N)
    yield when(~very_successful, at_most(weight, kappa_suc * 2 / 9, constant=THRESHOLD * 9 / 2))


@theorem("Lemma 3.10", equation="3.51", effort=0.1, **AROUND_THE_THRESHOLD)
def heavy_weight_does_not_grow() -> Checks:
    r"""Under AS4 and (3.50), $\sigma_{k+1} \le \sigma_k$."""
    assume((k < N) & (weight >= kappa_suc))
    yield at_most(sigma[k + 1], sigma)


@dataclass(frozen=True)
class Stretch:
    """The indices m to j of a run, with a tolerance."""

    m: int
    j: int
    epsilon: Real = 1

    @property
    def label(self) -> str:
        return f"from {self.m} to {self.j}"


stays_above = all_before(j + 1, chi >= epsilon)  # (3.58)


def prefixes(run: CocarcRun) -> list[Stretch]:
    """The indices 0 to j for each j, with the largest ε ≤ 1 for which (3.58) holds on them."""
    return [Stretch(0, last, min(mp.one, lowest)) for last, lowest in enumerate(run.lowest_chis)]


@theorem(
    "Lemma 3.11",
    equation="3.59",
    assuming=FIRST_ORDER,
    given=hasty_runs,
    each=prefixes,
    regimes=EVERY_RUN,
    note=r"The hypothesis for $j$ holds for each smaller index too, so it is enough to bound $\sigma_j$.",
    effort=EFFORT,
)
def weight_is_bounded() -> Checks:
    r"""Under AS4, if $\chi_k \ge \epsilon$ for all $k \le j$, where $\epsilon \in (0, 1]$, then
    $\sigma_k \le \kappa_\sigma = \max(\sigma_0, \gamma_2\kappa_{suc}^2/\epsilon)$ for all $k \le j$."""
    assume(all_of(j <= N, sigma[j] > sigma[0], tolerable, stays_above))
    yield at_most(sigma[j], sigma_ceiling, constant=1)


@theorem(
    "Lemma 3.11",
    equation="3.59",
    form="sharpened",
    assuming=FIRST_ORDER,
    given=hasty_runs,
    each=prefixes,
    effort=EFFORT,
)
def weight_is_bounded_sharpened() -> Checks:
    r"""In (3.59), $\kappa_{suc}$ can be $\frac2{63}\kappa_{suc}$, which divides the second term by 992."""
    assume(all_of(j <= N, sigma[j] > sigma[0], tolerable, stays_above))
    yield at_most(sigma[j], sigma_ceiling, constant=THRESHOLD**2)


def streaks(run: CocarcRun) -> list[Stretch]:
    """Each maximal stretch of unsuccessful iterations."""
    groups = [list(streak) for success, streak in groupby(run.iterations, lambda it: it.successful) if not success]
    return [Stretch(streak[0].k, streak[-1].k) for streak in groups]


all_fail = all_before(j + 1, implies(m <= k, ~successful))
room = kappa_suc**2 / (minimum(1, chi[m]) * sigma[m])


@theorem(
    "Lemma 3.12",
    assuming=FIRST_ORDER,
    given=hasty_runs,
    each=streaks,
    finite_horizon=True,
    note="So a run with a last success is finite, and the algorithm ends only at a critical point.",
    effort=EFFORT,
)
def only_a_critical_point_is_never_left() -> Checks:
    r"""With finitely many successful iterations, the iterates come to rest at a critical point. For failures leave
    $x_k$ where it is, and if $\epsilon = \min(1, \chi_k) > 0$, at most
    $\lceil\log(\kappa_{suc}^2/(\epsilon\sigma_k))/\log\gamma_1\rceil$ of them come in a row."""
    assume(all_of(m <= j, j < N, all_fail))
    yield that(x[j + 1] == x[m], "the iterate stays")
    yield at_most(j + 1 - m, ceil(log(room) / log(gamma_1)), constant=1)


ANY_RUN: dict[str, Any] = {"given": cocarc_runs, "regimes": EVERY_RUN, "effort": EFFORT}
SHARPENED: dict[str, Any] = {"form": "sharpened", "given": cocarc_runs, "effort": 0.2}


@theorem("Theorem 3.13", equation="3.62", assuming=FIRST_ORDER, each=prefixes, **ANY_RUN)
def each_success_gains_a_fixed_amount() -> Checks:
    r"""Under AS4, as long as $\chi_k \ge \epsilon$, a successful iteration lowers $f$ by at least
    $\kappa_\epsilon = \eta_1\kappa_{GC}\epsilon\min(\epsilon/(1 + \kappa_B), \sqrt{\epsilon/\kappa_\sigma}, 1)$."""
    assume(all_of(j < N, successful[j], tolerable, stays_above))
    yield at_least(f(x[j]) - f(x[j + 1]), kappa_epsilon, constant=1)


@theorem("Theorem 3.13", equation="3.62", assuming=FIRST_ORDER, each=prefixes, **SHARPENED)
def each_success_gains_a_fixed_amount_sharpened() -> Checks:
    r"""Such an iteration lowers $f$ by at least $3.4\kappa_\epsilon$."""
    assume(all_of(j < N, successful[j], tolerable, stays_above))
    yield at_least(f(x[j]) - f(x[j + 1]), kappa_epsilon, constant=GAIN)


def small_measures(run: CocarcRun) -> list[Arrival]:
    return list(arrivals(run.chis, most=1))


not_yet_critical = all_before(j, chi > epsilon)


@theorem(
    "Theorem 3.13",
    equation="3.61",
    assuming=[FIRST_ORDER, AS3A],
    each=small_measures,
    uses=["Lemma 3.12"],
    finite_horizon=True,
    note=r"By Lemma 3.12 an endless run has endlessly many successes, so $\chi_k$ falls below every $\epsilon$.",
    **ANY_RUN,
)
def the_measure_gets_small() -> Checks:
    r"""Under AS3a and AS4, $\liminf\chi_k = 0$: for each $\epsilon \in (0, 1]$, $\chi_k$ falls to $\epsilon$ within
    $(f(x_0) - f_{low})/\kappa_\epsilon$ successful iterations."""
    assume(all_of(j <= N, tolerable, not_yet_critical))
    counts_until_arrival()
    yield at_most(successes[j], gap / kappa_epsilon, constant=1)


@theorem("Theorem 3.13", equation="3.61", assuming=[FIRST_ORDER, AS3A], each=small_measures, **SHARPENED)
def the_measure_gets_small_sharpened() -> Checks:
    r"""$\chi_k$ falls to $\epsilon$ within $(f(x_0) - f_{low})/(3.4\kappa_\epsilon)$ successful iterations."""
    assume(all_of(j <= N, tolerable, not_yet_critical))
    counts_until_arrival()
    yield at_most(successes[j], gap / kappa_epsilon, constant=1 / GAIN)


def falls(run: CocarcRun) -> list[Stretch]:
    """Each stretch from one point of the run to a later one where χ is smaller."""
    moves = combinations([0, *(it.k + 1 for it in run.iterations if it.successful)], 2)
    return [Stretch(a, b, min(mp.one, *run.chis[a:b])) for a, b in moves if exceeds(run.chis[a], run.chis[b])]


above_from_m = all_before(j, implies(m <= k, chi >= epsilon))


def price_of_a_fall(constant: int) -> Checks:
    assume(all_of(m <= j, j <= N, tolerable, above_from_m))
    least = minimum(epsilon / (1 + kappa_B), (chi[m] - chi[j]) / (3 * (kappa_H + norm(g[m]))))
    yield at_least(f(x[m]) - f(x[j]), eta_1 * kappa_GC * epsilon * least, constant=constant)


@theorem(
    "Theorem 3.14",
    equation="3.63",
    assuming=FIRST_ORDER,
    each=falls,
    uses=["Theorem 3.4", "Theorem 3.13"],
    finite_horizon=True,
    reading=r"In the bound before (3.70), the exponent $\frac23$ is the $\frac13$ of (3.31).",
    note=r"The finite form is ours. By AS3b $\|g_m\|$ is bounded, so each such fall costs a fixed amount of $f$, which "
    r"is bounded below. By Theorem 3.13, $\chi_k$ falls again each time that it has risen.",
    **ANY_RUN,
)
def the_measure_stays_small() -> Checks:
    r"""The paper's argument for $\chi_k \to 0$: each fall of $\chi$ has a price. Under AS4,
    if $\epsilon \le 1$ and $\chi_k \ge \epsilon$ for $m \le k < j$, then
    $$f(x_m) - f(x_j) \ge \eta_1\kappa_{GC}\epsilon
    \min\left(\frac{\epsilon}{1 + \kappa_B}, \frac{\chi_m - \chi_j}{3(\kappa_H + \|g_m\|)}\right).$$"""
    yield from price_of_a_fall(1)


@theorem("Theorem 3.14", equation="3.63", assuming=FIRST_ORDER, each=falls, **SHARPENED)
def the_measure_stays_small_sharpened() -> Checks:
    r"""Each fall of $\chi$ has twice that price."""
    yield from price_of_a_fall(2)
