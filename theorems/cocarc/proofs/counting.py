"""Theorem 4.1, and the facts about σ, x and f that hold on any run."""

from typing import Any

from theorems.arc.algorithm import decrease, eta_1, rho, sigma, successful
from theorems.arc.proofs.weights import Weights
from theorems.cocarc import section_4_counting as claims
from theorems.cocarc.algorithm import FEASIBLE, NEXT_POINT, NEXT_SIGMA, RANGES, SHRINKS_SLOWLY, SIGMA_FLOOR, START, F
from theorems.common.notation import f, x
from verify.proof import GIVEN, Formula, N, Scalar, Theorem, by_induction, each_iterate, each_iteration, for_all, have
from verify.proof import if_else, implies, k, lemma, proof_of, unfold

weights = Weights(RANGES, NEXT_SIGMA, SHRINKS_SLOWLY, SIGMA_FLOOR)
sigma_is_positive = weights.are_positive

proof_of(claims.few_failures_repaired)(weights.prove_repaired)
proof_of(claims.few_failures_above_a_floor_repaired)(weights.prove_repaired_above_a_floor)
proof_of(claims.few_failures_rounded_past_ties)(weights.prove_rounded_past_ties)
proof_of(claims.a_floor_gives_gamma_3)(weights.prove_gamma_3)


@lemma(each_iterate(F.contains(x) & (sigma > 0)))
def iterates_are_feasible(goal: Formula) -> Theorem:
    return have(goal, by_induction(F.contains(x), base=[START], step=[FEASIBLE, NEXT_POINT]), sigma_is_positive)


@lemma(each_iteration(implies(decrease > 0, f(x) - f(x[k + 1]) >= if_else(successful, eta_1 * decrease, 0))))
def objective_falls(goal: Formula) -> Theorem:
    return have(goal, NEXT_POINT, unfold(rho), GIVEN)


def few_gains(tally: Scalar, counted: Formula, gain: Scalar, *reasons: Any, upto: Scalar = N) -> Theorem:
    """tally · gain ≤ f(x₀) − f(x_k) at each k ≤ upto. The reasons must show that f never rises, and that it falls by
    `gain` on each counted iteration."""
    falls = have(for_all(k, implies(k < upto, f(x) - f(x[k + 1]) >= if_else(counted, gain, 0))), reasons)
    return by_induction(tally * gain <= f(x[0]) - f(x), step=[falls], counters=[tally], upto=upto)
