"""Theorems 3.13 and 3.14: their limits, each as one statement about a finite run that implies it."""

from itertools import combinations

from theorems.cocarc.instances.runs import CocarcRun, cocarc_runs
from theorems.cocarc.notation import *
from theorems.cocarc.section_3_convergence import FIRST_ORDER, all_fail, not_yet_critical, room, tolerable
from theorems.common.notation import m
from theorems.common.tolerances import just_below
from verify.proof import sqrt

x_star = VectorTerm.variable("x_*", "any point, such as a limit point of the iterates", lambda value: [value(x[N])])
heaviest = named(r"\sigma^+", maximum(sigma[m], gamma_2 * kappa_suc**2 / epsilon), "the bound (3.59), from $m$ on")


def gain_below(top: Scalar) -> Scalar:
    """(3.62), for any bound on σ."""
    return eta_1 * kappa_GC * epsilon * minimum(epsilon / (1 + kappa_B), sqrt(epsilon / top), 1)


def toll(slope: Scalar) -> Scalar:
    """What f loses while χ falls by ε, from where the gradient is at most `slope`."""
    return 2 * eta_1 * kappa_GC * epsilon * minimum(epsilon / (1 + kappa_B), epsilon / (3 * (kappa_H + slope)))


gain = named(r"\kappa^+", GAIN * gain_below(heaviest), r"what each success gains until $\chi$ has fallen")


def stretches(run: CocarcRun) -> list[dict[Any, Any]]:
    """Pairs of iterations, each with the largest ε ≤ 1 for which χ_m ≥ 2ε."""
    pairs = [*combinations(range(len(run.iterations)), 2), *((n, n) for n in range(len(run.iterations)))]
    near = [(first, last) for first, last in pairs if last - first in (0, 1, 4) or last + 1 == len(run.iterations)]
    return [{m: first, j: last, epsilon: min(1, run.chis[first] / 2)} for first, last in near]


def failures_are_few() -> Any:
    """Lemma 3.12."""
    return when(all_fail, at_most(j + 1 - m, ceil(log(room) / log(gamma_1))))


def large_measures_take_their_toll(slope: Scalar) -> Checks:
    assume(all_of(m <= j, j < N, tolerable, F.contains(x_star), F_0.contains(x_star)))
    means(j, "any later iteration")
    yield from (side_check(at_most(f_low, f(x[j]))), side_check(at_most(f(x[j]), f(x[m]))))
    yield failures_are_few()
    least = minimum(toll(slope), (successes[j] - successes[m]) * gain)
    yield when(chi[m] >= 2 * epsilon, at_least(f(x[m]) - f(x[j]), least, constant=1))
    distance, g_star = norm(x[m] - x_star), f.gradient(x_star)
    yield at_most(measure(x_star, g_star), chi[m] + (kappa_H + norm(g_star)) * distance)
    yield at_most(norm(g[m]), norm(g_star) + kappa_H * distance)


LIMITS: dict[str, Any] = {"given": cocarc_runs, "each": stretches, "finite_horizon": True, "effort": 0.2}
WHY = (
    r"The form is ours. The values $f(x_k)$ converge, and the bound on failures makes the successes endless. So each "
    r"$m$ with $\chi_m \ge 2\epsilon$ has $f(x_m)$ a fixed amount above that limit, "
)


def first_failures(run: CocarcRun) -> list[dict[Any, Any]]:
    """The stretches, each with an ε below every χ up to its end."""
    return [item | {epsilon: min(1, just_below(run.lowest_chis[item[j]]))} for item in stretches(run)]


@theorem(
    "Theorem 3.13",
    equation="limit",
    assuming=[FIRST_ORDER, AS3A],
    note=r"The successes of an endless run are endless, so $\chi_k$ falls below every $\epsilon$. As it is never 0, "
    "that recurs.",
    **LIMITS | {"each": first_failures},
)
def the_measure_comes_near_zero() -> Checks:
    r"""Under AS3a and AS4, $\liminf\chi_k = 0$. For failures in a row are few, and so are the successes before $\chi$
    first falls to $\epsilon$."""
    assume(all_of(m <= j, j < N, tolerable))
    means(j, "any later iteration")
    yield side_check(greater(chi[j], 0))
    yield failures_are_few()
    yield when(not_yet_critical, at_most(successes[j], gap / kappa_epsilon))


@theorem(
    "Theorem 3.13",
    equation="limit points",
    assuming=[FIRST_ORDER, AS3A],
    note=WHY + r"as long as $\|g_m\|$ is bounded. It is along a subsequence that tends to $x_*$. So $\chi_m \to 0$ "
    r"there, and $\chi(x_*) = 0$. The paper says this of one limit point only.",
    **LIMITS,
)
def limit_points_are_critical() -> Checks:
    r"""Under AS3a and AS4, every limit point $x_*$ is critical. For $f$ falls and is bounded below; failures in a row
    are few; from $\chi_m \ge 2\epsilon$ on, $f$ loses $\kappa^+$ times the number of successes, or else an amount that
    depends only on $\epsilon$ and $\|g_m\|$; and $\chi$ and $\|g\|$ change little between $x_m$ and $x_*$."""
    yield from large_measures_take_their_toll(norm(g[m]))


@theorem(
    "Theorem 3.14",
    equation="limit",
    assuming=[FIRST_ORDER, AS3A, AS3B],
    note=WHY + r"so there are finitely many such $m$. Since $\chi$ changes little near a point, it is 0 at each limit "
    "point.",
    **LIMITS,
)
def the_measure_tends_to_zero() -> Checks:
    r"""Under AS1–AS4, $\chi_k \to 0$, and so every limit point is critical. For $f$ falls and is bounded below;
    failures in a row are few; and from $\chi_m \ge 2\epsilon$ on, $f$ loses $\kappa^+$ times the number of successes,
    or else an amount that depends only on $\epsilon$."""
    yield from large_measures_take_their_toll(G)
