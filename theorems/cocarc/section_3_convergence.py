"""Section 3, Lemma 3.10 to Theorem 3.14: σ stays bounded away from critical points, and so χ_k tends to 0."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, groupby

from mpmath import mp

from reference_solvers.cocarc.algorithm import CocarcIteration
from theorems.arc.instances.runs import OUTCOMES
from theorems.cocarc.constants import kappa_epsilon, kappa_GC, kappa_L_chi_of, kappa_suc, sigma_ceiling
from theorems.cocarc.instances.runs import CocarcRun, cocarc_runs, hasty_runs
from theorems.cocarc.instances.steps import EXITS, STEP_LENGTHS
from theorems.common.iterations import iterations
from theorems.common.sets import KINDS
from theorems.common.tolerances import Arrival, arrivals
from verify import (
    Checks,
    Draw,
    Real,
    assume,
    at_least,
    at_most,
    ceil,
    claim,
    exceeds,
    reaches,
    side_check,
    sqrt,
    that,
)

EVERY_RUN = (*KINDS, *OUTCOMES, *EXITS, *STEP_LENGTHS)
EFFORT = 0.7


def weight(it: CocarcIteration) -> Real:
    """The left-hand side of (3.50)."""
    sigma, chi = it.step.sigma, it.step.chi
    return min(sigma, sqrt(sigma * chi), (sigma**2 * chi) ** Fraction(1, 3))


def heavy_iterations(draw: Draw) -> CocarcRun:
    """One iteration of COCARC, with σ placed at the threshold (3.50), far above it, or below."""
    run = replace(cocarc_runs(draw), length=1)
    factor = draw.scale("excess", 1, 100) if draw.choice("above", (0, 1, 1)) else draw.scale("shortfall", "1e-12", 1)
    assume(run.iterations)
    level, chi = factor * kappa_suc(run), run.chis[0]
    sigma = max(level, level**2 / chi, sqrt(level**3 / chi))
    return replace(run, parameters=replace(run.parameters, sigma_0=sigma, sigma_min=0))


@claim(
    "Lemma 3.10",
    equation="3.50",
    given=heavy_iterations,
    each=iterations,
    uses=["Lemma 3.2", "Lemma 3.8", "Lemma 3.9"],
    regimes=KINDS,
    effort=EFFORT,
)
def heavy_weight_is_very_successful(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under AS4, $\kappa_{suc} > 1$, and iteration $k$ is very successful if
    $$\min(\sigma_k, (\sigma_k\chi_k)^{1/2}, (\sigma_k^2\chi_k)^{1/3}) \ge \kappa_{suc}
    = \frac{9(\kappa_H + \kappa_B)}{2(1 - \eta_2)\kappa_{GC}}.$$"""
    if reaches(weight(it), kappa_suc(run)):
        yield from (that(it.very_successful), that(kappa_suc(run) > 1))
    elif not it.very_successful:
        yield side_check(at_most(weight(it), kappa_suc(run) * 2 / 9, constant=Fraction(9, 2)))


@claim("Lemma 3.10", equation="3.51", given=heavy_iterations, each=iterations, uses=["Lemma 3.9"], effort=0.1)
def heavy_weight_does_not_grow(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under AS4 and (3.50), $\sigma_{k+1} \le \sigma_k$."""
    assume(reaches(weight(it), kappa_suc(run)))
    yield at_most(it.next_sigma, it.step.sigma)


def epsilon_up_to(run: CocarcRun, k: int) -> Real:
    """The largest ε ≤ 1 for which (3.58) holds with j = k."""
    return min(1, run.lowest_chis[k])


@claim("Lemma 3.11", equation="3.59", given=hasty_runs, uses=["Lemma 3.10"], regimes=EVERY_RUN, effort=EFFORT)
def weight_is_bounded(run: CocarcRun) -> Checks:
    r"""Under AS4, if $\chi_k \ge \epsilon$ for all $k \le j$, where $\epsilon \in (0, 1]$, then
    $\sigma_k \le \kappa_\sigma = \max(\sigma_0, \gamma_2\kappa_{suc}^2/\epsilon)$ for all $k \le j$."""
    for j, it in enumerate(run.iterations, 1):
        if exceeds(it.next_sigma, run.parameters.sigma_0) and exceeds(it.next_chi, 0, it.next_site.size):
            yield at_most(it.next_sigma, sigma_ceiling(run, epsilon_up_to(run, j)), constant=1, label=f"j = {j}")


def failures(run: CocarcRun) -> list[tuple[CocarcIteration, ...]]:
    """The streaks of unsuccessful iterations."""
    return [tuple(streak) for successful, streak in groupby(run.iterations, lambda it: it.successful) if not successful]


@claim("Lemma 3.12", given=hasty_runs, each=failures, uses=["Lemma 3.11"], finite_horizon=True, effort=EFFORT)
def only_a_critical_point_is_never_left(run: CocarcRun, streak: tuple[CocarcIteration, ...]) -> Checks:
    r"""With finitely many successful iterations, the iterates come to rest at a critical point. For failures leave
    $x_k$ where it is, and if $\epsilon = \min(1, \chi_k) > 0$, at most
    $\lceil\log(\kappa_{suc}^2/(\epsilon\sigma_k))/\log\gamma_1\rceil$ of them come in a row."""
    first = streak[0]
    yield that(all(it.next_point.x == first.point.x for it in streak), "the iterate stays")
    growth = kappa_suc(run) ** 2 / (min(1, first.step.chi) * first.sigma)
    yield at_most(len(streak), ceil(mp.log(growth) / mp.log(run.parameters.gamma_1)), constant=1)


@claim(
    "Theorem 3.13",
    equation="3.62",
    given=cocarc_runs,
    each=iterations,
    uses=["Lemma 3.9", "Lemma 3.11"],
    regimes=EVERY_RUN,
    effort=EFFORT,
)
def each_success_gains_a_fixed_amount(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under AS4, as long as $\chi_k \ge \epsilon$, a successful iteration lowers $f$ by at least
    $\kappa_\epsilon = \eta_1\kappa_{GC}\epsilon\min(\epsilon/(1 + \kappa_B), \sqrt{\epsilon/\kappa_\sigma}, 1)$."""
    assume(it.successful)
    yield at_least(it.point.f - it.trial.f, kappa_epsilon(run, epsilon_up_to(run, it.k)), constant=1)


def small_measures(run: CocarcRun) -> list[Arrival]:
    return list(arrivals(run.chis, most=1))


@claim(
    "Theorem 3.13",
    equation="3.61",
    given=cocarc_runs,
    each=small_measures,
    uses=["Lemma 3.9", "Lemma 3.11", "Lemma 3.12"],
    regimes=EVERY_RUN,
    finite_horizon=True,
    note="What the theorem says of limit points is covered by the finite form of Theorem 3.14, which is local. The "
    "bound exceeds 144 on every problem, and no run that is drawn is so long. So the evidence is (3.62).",
    effort=EFFORT,
)
def the_measure_gets_small(run: CocarcRun, arrival: Arrival) -> Checks:
    r"""Under AS3a and AS4, $\liminf\chi_k = 0$: for each $\epsilon \in (0, 1]$, $\chi_k$ falls to $\epsilon$ within
    $(f(x_0) - f_{low})/\kappa_\epsilon$ successful iterations."""
    yield at_most(run.successes[arrival.index - 1], run.gap / kappa_epsilon(run, arrival.epsilon), constant=1)


@claim(
    "Theorem 3.14",
    equation="3.63",
    given=cocarc_runs,
    uses=["Theorem 3.4", "Lemma 3.7", "Lemma 3.8", "Lemma 3.9", "Lemma 3.12", "Theorem 3.13"],
    regimes=EVERY_RUN,
    finite_horizon=True,
    reading=r"In the bound before (3.70), the exponent $\frac23$ is the $\frac13$ of (3.31).",
    note="The finite form is ours. It follows from (3.24), (3.40), (3.43) and (3.44), as the paper's proof does.",
    effort=EFFORT,
)
def the_measure_stays_small(run: CocarcRun) -> Checks:
    r"""Under AS1–AS4, $\chi_k \to 0$, and so every limit point is critical. For $\chi$ cannot fall from $2\epsilon$ to
    $\epsilon$ infinitely often: if $\epsilon \le 1$ and $\chi_k \ge \epsilon$ for $t \le k < \ell$, then
    $$f(x_t) - f(x_\ell) \ge \eta_1\kappa_{GC}\epsilon
    \min\left(\frac{\epsilon}{1 + \kappa_B}, \frac{\chi_t - \chi_\ell}{3\kappa_{L\chi}}\right).$$"""
    factor, lipschitz = run.parameters.eta_1 * kappa_GC(run.search), kappa_L_chi_of(run)
    moves = [0, *(it.k + 1 for it in run.iterations if it.successful)]
    for t, last in combinations(moves, 2):
        if exceeds(run.chis[t], run.chis[last], lipschitz):
            epsilon = min(1, *run.chis[t:last])
            least = min(epsilon / (1 + run.kappa_B), (run.chis[t] - run.chis[last]) / (3 * lipschitz))
            fall = run.points[t].f - run.points[last].f
            yield at_least(fall, factor * epsilon * least, constant=1, label=f"t = {t}, ℓ = {last}")
