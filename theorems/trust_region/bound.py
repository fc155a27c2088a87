"""The radius has a floor, so the method takes O(ε⁻²) iterations."""

from typing import Any

from theorems.common.notation import epsilon, g, gap
from theorems.common.tolerances import arrivals
from theorems.trust_region.algorithm import BOUNDED_BELOW, BOUNDED_MODELS, RULES, ROOM, SMOOTH, Delta, L, eta_1, eta_2
from theorems.trust_region.algorithm import gamma_1, gamma_2, gamma_3, gamma_4, kappa_B, kappa_c, kappa_s
from theorems.trust_region.instances import Run, runs
from verify import Checks, assume, at_least, at_most, norm
from verify.proof import N, all_before, j, log, means, minimum, named, theorem

kappa = named(
    r"\kappa",
    minimum(kappa_c * (1 - eta_2) / (kappa_s**2 * (L + kappa_B)), (kappa_c - 1 / gamma_3) / kappa_B),
    r"a radius of at most $\kappa\|g_k\|$ does not shrink",
)
Delta_min = named(r"\Delta_{\min}", minimum(Delta[0], gamma_1 * kappa_c * kappa * epsilon / 3), "the least radius")
most_successes = named("S", 2 * gap / (eta_1 * kappa_c * epsilon * Delta_min), "a bound on the successful iterations")
not_yet_critical = all_before(j, norm(g) > epsilon)


def tolerances(run: Run) -> Any:
    return arrivals([point.g_norm for point in run.points])


def until_the_gradient_is_small() -> None:
    means(j, r"an index before which every gradient exceeds $\epsilon$")
    assume((j <= N) & (epsilon > 0) & not_yet_critical)


@theorem("Lemma 1", assuming=[RULES, ROOM, SMOOTH, BOUNDED_MODELS], given=runs, each=tolerances)
def radius_has_a_floor() -> Checks:
    r"""While $\|g_k\| > \epsilon$, the radius is at least $\min(\Delta_0, \gamma_1\kappa_c\kappa\epsilon/3)$."""
    until_the_gradient_is_small()
    yield at_least(Delta[j], Delta_min)


@theorem(
    "Theorem 2",
    assuming=[RULES, ROOM, SMOOTH, BOUNDED_MODELS, BOUNDED_BELOW],
    given=runs,
    each=tolerances,
    uses=["Lemma 1"],
)
def few_iterations() -> Checks:
    r"""The method reaches $\|g_k\| \le \epsilon$ within $\mathcal O(\epsilon^{-2})$ iterations."""
    until_the_gradient_is_small()
    yield at_most(j, (most_successes * log(gamma_4 / gamma_2) + log(Delta[0] / Delta_min)) / -log(gamma_2))
