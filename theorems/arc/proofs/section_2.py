"""Theorems 2.1 and 2.2, and the facts about σ and f that every later proof uses."""

from typing import Any

from theorems.arc import section_2_counting as claims
from theorems.arc.algorithm import BOUNDED_BELOW, MODEL_FALLS, NEXT_POINT, NEXT_SIGMA, RANGES, SHRINKS_SLOWLY
from theorems.arc.algorithm import SIGMA_FLOOR, decrease, eta_1, failures, gamma_1, gamma_2, gamma_3, rho, sigma
from theorems.arc.algorithm import sigma_min, successes, successful
from theorems.arc.constants import bound_2_13, bound_2_14
from theorems.arc.section_2_counting import sigma_bar
from theorems.common.notation import epsilon, f, gap, x
from verify.proof import GIVEN, Formula, N, Scalar, Theorem, all_before, at, by_induction, each_iterate, each_iteration
from verify.proof import floor, for_all, have, i, if_else, implies, j, k, lemma, log, proof_of, unfold
from verify.proof.axioms import exponential, log_bounds, log_increases, log_of_product, whole


@lemma(each_iterate(sigma > 0))
def sigma_is_positive(goal: Formula) -> Theorem:
    return by_induction(goal, base=[RANGES], step=[RANGES, NEXT_SIGMA])


@lemma(each_iteration(sigma[k + 1] <= gamma_2 * sigma))
def growth_is_limited(goal: Formula) -> Theorem:
    return have(goal, NEXT_SIGMA, RANGES, sigma_is_positive)


@lemma(each_iterate(successes + failures == k))
def partition(goal: Formula) -> Theorem:
    return by_induction(goal, counters=[successes, failures])


@lemma(log(gamma_1) > 0)
def log_gamma_1_is_positive(goal: Formula) -> Theorem:
    return have(goal, log_bounds(gamma_1), RANGES)


@lemma(each_iteration(implies(~successful, log(sigma[k + 1]) >= log(sigma) + log(gamma_1))))
def a_failure_raises_sigma(goal: Formula) -> Theorem:
    logs = log_increases(gamma_1 * sigma, sigma[k + 1]), log_of_product(gamma_1, sigma)
    return have(goal, GIVEN, NEXT_SIGMA, RANGES, sigma_is_positive, logs)


@lemma(implies((k <= N) & (sigma <= sigma_bar), failures <= bound_2_13(successes, sigma_bar)))
def few_failures(goal: Formula) -> Theorem:
    slow = have(
        each_iteration(implies(successful, sigma[k + 1] >= gamma_3 * sigma)),
        SHRINKS_SLOWLY,
        NEXT_SIGMA,
        sigma_is_positive,
    )
    logs = log_increases(gamma_3 * sigma, sigma[k + 1]), log_of_product(gamma_3, sigma)
    falls = implies(successful, log(sigma[k + 1]) >= log(sigma) + log(gamma_3))
    on_success = have(each_iteration(falls), slow, logs, SHRINKS_SLOWLY, sigma_is_positive)
    recorded = log(sigma[0]) + successes * log(gamma_3) + failures * log(gamma_1) <= log(sigma)
    eq_2_15 = by_induction(
        recorded, step=[on_success, a_failure_raises_sigma], counters=[successes, failures], label="(2.15)"
    )
    ends = log_increases(sigma, sigma_bar), log_of_product(sigma_bar, sigma[0])
    return have(goal, GIVEN, eq_2_15, ends, sigma_is_positive, RANGES, log_gamma_1_is_positive)


weights_are_bounded = all_before(j + 1, sigma <= sigma_bar)


@lemma(implies((j <= N) & weights_are_bounded, failures[j] <= bound_2_14(successes[j], sigma_bar)))
def few_failures_above_a_floor(goal: Formula) -> Theorem:
    between = (log(sigma_min) <= log(sigma)) & (log(sigma) <= log(sigma_bar)) & (sigma_bar > 0)
    logs = log_increases(sigma_min, sigma), log_increases(sigma, sigma_bar)
    within = have(for_each_to_j(between), logs, SIGMA_FLOOR, at(weights_are_bounded, {i: k}))
    recorded = log(sigma_min) + failures * log(gamma_1) - successes * (log(sigma_bar) - log(sigma_min)) <= log(sigma)
    step = [within, at(within, k + 1), a_failure_raises_sigma]
    eq_2_15 = by_induction(
        recorded, base=[at(within, 0)], step=step, counters=[successes, failures], upto=j, label="(2.15)"
    )
    span = log_of_product(sigma_bar, sigma_min)
    return have(goal, at([eq_2_15, within], j), span, SIGMA_FLOOR, log_gamma_1_is_positive)


def for_each_to_j(body: Formula) -> Formula:
    return for_all(k, implies(k <= j, body))


@proof_of(claims.few_unsuccessful_iterations_repaired)
def _(goal: Formula) -> Theorem:
    return have(goal, at(GIVEN, {i: k + 1}), at(few_failures, k + 1))


@proof_of(claims.few_unsuccessful_iterations_above_a_floor_repaired)
def _(goal: Formula) -> Theorem:
    return have(goal, GIVEN, at(few_failures_above_a_floor, {j: k + 1}))


@proof_of(claims.few_unsuccessful_iterations_rounded_past_ties)
def _(goal: Formula) -> Theorem:
    """Count the iterations before the last, which adds at most one."""
    counters = unfold(successes[k + 1], failures[k + 1])
    bounded = have(sigma <= sigma_bar, at(GIVEN, {i: k}))
    shrinks = have(log(gamma_3) <= 0, log_bounds(gamma_3), SHRINKS_SLOWLY)
    spans = have(log(sigma_bar / sigma_min) >= 0, log_bounds(sigma_bar / sigma_min), bounded, SIGMA_FLOOR)
    earlier = [
        have(failures <= bound(successes[k + 1], sigma_bar), reasons, counters, log_gamma_1_is_positive)
        for bound, reasons in (
            (bound_2_13, [few_failures, bounded, shrinks]),
            (bound_2_14, [at(few_failures_above_a_floor, {j: k}), GIVEN, spans]),
        )
    ]
    gaps = [whole(failures, floor(bound(successes[k + 1], sigma_bar))) for bound in (bound_2_13, bound_2_14)]
    return have(goal, earlier, counters, gaps)


@proof_of(claims.a_floor_limits_each_reduction)
def _(goal: Formula) -> Theorem:
    return have(goal, GIVEN, SIGMA_FLOOR, at(SIGMA_FLOOR, k + 1))


@lemma(each_iteration(f(x) - f(x[k + 1]) >= if_else(successful, eta_1 * decrease, 0)))
def objective_falls(goal: Formula) -> Theorem:
    return have(goal, NEXT_POINT, unfold(rho), MODEL_FALLS)


def few_gains(tally: Scalar, counted: Formula, gain: Scalar, gains: Any, upto: Scalar = N) -> Theorem:
    """Theorem 2.2 before rounding, at each k ≤ upto, if each counted iteration succeeds with at least this gain."""
    falls = f(x) - f(x[k + 1]) >= if_else(counted, eta_1 * gain, 0)
    eq_2_20 = have(for_all(k, implies(k < upto, falls)), objective_falls, gains, MODEL_FALLS, RANGES, label="(2.20)")
    summed = tally * eta_1 * gain <= f(x[0]) - f(x)
    eq_2_21 = by_induction(summed, step=[eq_2_20], counters=[tally], upto=upto, label="(2.21)")
    return have(for_all(k, implies(k <= upto, tally * eta_1 * gain <= gap)), eq_2_21, BOUNDED_BELOW, unfold(gap))


@proof_of(claims.few_successful_iterations, claims.few_successful_iterations_sharpened)
def _(goal: Formula) -> Theorem:
    few = few_gains(claims.chosen_count, claims.chosen, claims.gain, GIVEN)
    return have(goal, at(few, N), GIVEN, RANGES, exponential(claims.p * log(epsilon)))
