"""Theorems 2.1 and 2.2, and the facts about σ and f that every later proof uses."""

from theorems.arc import section_2_counting as claims
from theorems.arc.notation import *
from theorems.arc.proofs.weights import Weights

weights = Weights(RANGES, NEXT_SIGMA, SHRINKS_SLOWLY, SIGMA_FLOOR, label="(2.15)")
sigma_is_positive = weights.are_positive

proof_of(claims.few_unsuccessful_iterations_repaired)(weights.prove_repaired)
proof_of(claims.few_unsuccessful_iterations_above_a_floor_repaired)(weights.prove_repaired_above_a_floor)
proof_of(claims.few_unsuccessful_iterations_rounded_past_ties)(weights.prove_rounded_past_ties)
proof_of(claims.a_floor_limits_each_reduction)(weights.prove_gamma_3)


@lemma(each_iterate(successes + failures == k))
def partition(goal: Formula) -> Theorem:
    return by_induction(goal, counters=[successes, failures])


@lemma(each_iteration(f(x) - f(x[k + 1]) >= if_else(successful, eta_1 * decrease, 0)))
def objective_falls(goal: Formula) -> Theorem:
    return have(goal, NEXT_POINT, unfold(rho), MODEL_FALLS)


def few_gains(tally: Scalar, gain: Scalar, gains: Any, upto: Scalar = N) -> Theorem:
    """Theorem 2.2 before rounding: tally · η₁ · gain ≤ f(x₀) − f_low at each k ≤ upto. `gains` must show that each
    counted iteration succeeds, with a model decrease of at least `gain`."""
    reasons = objective_falls, gains, MODEL_FALLS, RANGES
    eq_2_21 = library.few_gains(tally, eta_1 * gain, f(x), reasons, upto=upto, label="(2.20)")
    return have(for_all(k, implies(k <= upto, tally * eta_1 * gain <= gap)), eq_2_21, BOUNDED_BELOW, unfold(gap))


@proof_of(claims.few_successful_iterations, claims.few_successful_iterations_sharpened)
def _(goal: Formula) -> Theorem:
    few = few_gains(claims.chosen_count, claims.gain, GIVEN)
    return have(goal, at(few, N), exponential(claims.p * log(epsilon)))
