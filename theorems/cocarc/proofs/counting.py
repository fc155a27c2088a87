"""Theorem 4.1, and the facts about σ, x and f that hold on any run."""

from theorems.arc.proofs.weights import Weights
from theorems.cocarc import section_4_counting as claims
from theorems.cocarc.notation import *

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
