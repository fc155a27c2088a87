"""Theorem 4.1, and facts about any run. ARC's lemmas do not apply, since its Step 4 differs at ρ = η₂."""

from typing import Any

from theorems.arc.algorithm import decrease, eta_1, failures, gamma_1, gamma_2, gamma_3, rho, sigma, sigma_min
from theorems.arc.algorithm import successes, successful
from theorems.arc.constants import bound_2_13, bound_2_14
from theorems.arc.proofs.section_2 import for_each_to_j, log_gamma_1_is_positive, weights_are_bounded
from theorems.arc.section_2_counting import sigma_bar
from theorems.cocarc import section_4_counting as claims
from theorems.cocarc.algorithm import FEASIBLE, NEXT_POINT, NEXT_SIGMA, RANGES, SHRINKS_SLOWLY, SIGMA_FLOOR, START
from theorems.cocarc.algorithm import UPDATES, F
from theorems.common.notation import f, x
from verify.proof import GIVEN, Formula, N, Scalar, Theorem, at, by_induction, each_iterate, each_iteration, floor
from verify.proof import for_all, have, i, if_else, implies, j, k, lemma, log, proof_of, unfold
from verify.proof.axioms import log_bounds, log_increases, log_of_product, whole


@lemma(each_iterate(sigma > 0))
def sigma_is_positive(goal: Formula) -> Theorem:
    return by_induction(goal, base=[RANGES], step=UPDATES)


@lemma(each_iteration(sigma[k + 1] <= gamma_2 * sigma))
def growth_is_limited(goal: Formula) -> Theorem:
    return have(goal, UPDATES, sigma_is_positive)


@lemma(each_iterate(F.contains(x) & (sigma > 0)))
def iterates_are_feasible(goal: Formula) -> Theorem:
    return have(goal, by_induction(F.contains(x), base=[START], step=[FEASIBLE, NEXT_POINT]), sigma_is_positive)


@lemma(each_iteration(implies(decrease > 0, f(x) - f(x[k + 1]) >= if_else(successful, eta_1 * decrease, 0))))
def objective_falls(goal: Formula) -> Theorem:
    return have(goal, NEXT_POINT, unfold(rho), GIVEN)


def few_gains(tally: Scalar, counted: Formula, gain: Scalar, *reasons: Any, upto: Scalar = N) -> Theorem:
    """At each k ≤ upto, from reasons that show that f never rises, and falls by the gain on each counted iteration."""
    falls = have(for_all(k, implies(k < upto, f(x) - f(x[k + 1]) >= if_else(counted, gain, 0))), reasons)
    return by_induction(tally * gain <= f(x[0]) - f(x), step=[falls], counters=[tally], upto=upto)


@lemma(each_iteration(implies(~successful, log(sigma[k + 1]) >= log(sigma) + log(gamma_1))))
def a_failure_raises_sigma(goal: Formula) -> Theorem:
    logs = log_increases(gamma_1 * sigma, sigma[k + 1]), log_of_product(gamma_1, sigma)
    return have(goal, GIVEN, UPDATES, sigma_is_positive, logs)


@lemma(implies((k <= N) & (sigma <= sigma_bar), failures <= bound_2_13(successes, sigma_bar)))
def few_failures(goal: Formula) -> Theorem:
    reasons = SHRINKS_SLOWLY, NEXT_SIGMA, sigma_is_positive
    slow = have(each_iteration(implies(successful, sigma[k + 1] >= gamma_3 * sigma)), reasons)
    logs = log_increases(gamma_3 * sigma, sigma[k + 1]), log_of_product(gamma_3, sigma)
    falls = implies(successful, log(sigma[k + 1]) >= log(sigma) + log(gamma_3))
    on_success = have(each_iteration(falls), slow, logs, SHRINKS_SLOWLY, sigma_is_positive)
    recorded = log(sigma[0]) + successes * log(gamma_3) + failures * log(gamma_1) <= log(sigma)
    summed = by_induction(recorded, step=[on_success, a_failure_raises_sigma], counters=[successes, failures])
    ends = log_increases(sigma, sigma_bar), log_of_product(sigma_bar, sigma[0])
    return have(goal, GIVEN, summed, ends, sigma_is_positive, RANGES, log_gamma_1_is_positive)


@lemma(implies((j <= N) & weights_are_bounded, failures[j] <= bound_2_14(successes[j], sigma_bar)))
def few_failures_above_a_floor(goal: Formula) -> Theorem:
    between = (log(sigma_min) <= log(sigma)) & (log(sigma) <= log(sigma_bar)) & (sigma_bar > 0)
    logs = log_increases(sigma_min, sigma), log_increases(sigma, sigma_bar)
    within = have(for_each_to_j(between), logs, SIGMA_FLOOR, at(weights_are_bounded, {i: k}))
    recorded = log(sigma_min) + failures * log(gamma_1) - successes * (log(sigma_bar) - log(sigma_min)) <= log(sigma)
    step = [within, at(within, k + 1), a_failure_raises_sigma]
    summed = by_induction(recorded, base=[at(within, 0)], step=step, counters=[successes, failures], upto=j)
    reasons = at([summed, within], j), log_of_product(sigma_bar, sigma_min), SIGMA_FLOOR, log_gamma_1_is_positive
    return have(goal, reasons)


@proof_of(claims.few_failures_repaired)
def _(goal: Formula) -> Theorem:
    return have(goal, at(GIVEN, {i: k + 1}), at(few_failures, k + 1))


@proof_of(claims.few_failures_above_a_floor_repaired)
def _(goal: Formula) -> Theorem:
    return have(goal, GIVEN, at(few_failures_above_a_floor, {j: k + 1}))


@proof_of(claims.few_failures_rounded_past_ties)
def _(goal: Formula) -> Theorem:
    """Count the iterations before the last, which adds at most one."""
    counters = unfold(successes[k + 1], failures[k + 1]), log_gamma_1_is_positive
    bounded = have(sigma <= sigma_bar, at(GIVEN, {i: k}))
    shrinks = have(log(gamma_3) <= 0, log_bounds(gamma_3), SHRINKS_SLOWLY)
    spans = have(log(sigma_bar / sigma_min) >= 0, log_bounds(sigma_bar / sigma_min), bounded, SIGMA_FLOOR)
    gradual = have(failures <= claims.bound_4_5, few_failures, bounded, shrinks, counters)
    floored = have(failures <= claims.bound_4_6, at(few_failures_above_a_floor, {j: k}), GIVEN, spans, counters)
    gaps = [whole(failures, floor(bound)) for bound in (claims.bound_4_5, claims.bound_4_6)]
    return have(goal, gradual, floored, counters[0], gaps)


@proof_of(claims.a_floor_gives_gamma_3)
def _(goal: Formula) -> Theorem:
    return have(goal, GIVEN, SIGMA_FLOOR, at(SIGMA_FLOOR, k + 1))
