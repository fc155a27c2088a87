"""Lemmas 3.18–3.21, 3.24 and 3.27, and Theorem 3.26."""

from theorems.trace import section_3_2_counting as claims, section_3_2_ratios as ratios
from theorems.trace import section_3_3_second_order as second_order
from theorems.trace.counting import curved, steep
from theorems.trace.notation import *
from theorems.trace.proofs.convergence import cap_signs, few_rungs, gains, paid, ratio_climbs, spare, top
from theorems.trace.proofs.convergence import within_the_gap
from theorems.trace.proofs.iterations import growth_exceeds_one, invariants, objective_falls, partition
from theorems.trace.proofs.iterations import second_order_decrease, second_order_signs, this_step
from theorems.trace.proofs.subproblem import step_sizes

bounded = all_before(N + 1, sigma <= sigma_max)
BOUNDED = at(bounded, {i: k})


@lemma(each_iteration(implies(contraction, gamma_lambda / gamma_C * ratio <= sigma_scaled)))
def rejected_ratio_is_small(goal: Formula) -> Theorem:
    small = have(ratio <= H_Lip + 2 * eta, GIVEN, ratios.large_ratio_is_not_contracted, this_step)
    return have(goal, small, unfold(sigma_scaled), RANGES)


@proof_of(ratios.sigma_has_a_bound)
def _(goal: Formula) -> Theorem:
    with supposing(k < N):
        sizes = have(lam * norm(s) <= g_max + H_max * norm(s), step_sizes, OPTIMAL, BOUNDS)
        signs = have(all_of(Delta[0] > 0, g_max > 0, H_max > 0), BOUNDS)
        is_long = norm(s) >= Delta[0]
        multiplier = have(implies(is_long, lam <= g_max / Delta[0] + H_max), sizes, signs)
        capped = have(implies(is_long, ratio * Delta[0] <= g_max / Delta[0] + H_max), multiplier, this_step)
        capped = have(implies(is_long, ratio <= sigma_capped), capped, unfold(sigma_capped))
        covered = have((lam <= sigma * norm(s)) == (ratio <= sigma), this_step)
        on_acceptance = have(
            implies(accepted, ratio <= maximum(sigma, sigma_capped)), KINDS, covered, capped, invariants
        )
        reasons = ratios.ratio_is_bounded_after_a_contraction, rejected_ratio_is_small
        on_contraction = have(implies(contraction, ratio[k + 1] <= sigma_contracted), reasons)
        rules = partition, ACCEPT, CONTRACT, EXPAND
        step = have(
            sigma[k + 1] <= maximum(sigma, sigma_contracted, sigma_capped), on_acceptance, on_contraction, rules
        )
    return have(goal, at(by_induction(sigma <= ratios.sigma_explicit, step=[step]), k + 1))


@lemma(each_iteration(implies(accepted, lam <= sigma[k + 1] * norm(s))))
def step_9(goal: Formula) -> Theorem:
    return have(goal, have(ratio <= sigma[k + 1], ACCEPT), this_step)


@lemma(each_iteration(implies(accepted, norm(g[k + 1]) <= (H_Lip / 2 + sigma[k + 1]) * norm(s) ** 2)))
def next_gradient(goal: Formula) -> Theorem:
    miss = f.gradient(x + s) - g - H @ s
    parts = triangle(miss + residual(s, lam), -lam * s), triangle(miss, residual(s, lam))
    split = have(norm(f.gradient(x + s)) <= norm(miss) + lam * norm(s), parts, OPTIMAL)
    moved = have(norm(g[k + 1]) == norm(f.gradient(x + s)), have(x[k + 1] == x + s, ACCEPT))
    return have(goal, moved, split, second_order_decrease, have(lam * norm(s) <= sigma[k + 1] * norm(s) ** 2, step_9))


@lemma(implies(bounded, sigma_max >= sigma_low))
def sigma_max_is_large(goal: Formula) -> Theorem:
    return have(goal, at(bounded, {i: 0}))


SIGNS = second_order_signs, sigma_max_is_large, bounded


@lemma(
    each_iteration(
        implies(
            bounded & accepted,
            (norm(g[k + 1]) <= (H_Lip / 2 + sigma_max) * norm(s) ** 2) & (-xi <= sigma_max * norm(s)),
        )
    )
)
def accepted_steps_are_long(goal: Formula) -> Theorem:
    return have(
        goal,
        next_gradient,
        step_9,
        have(xi + lam >= 0, OPTIMAL),
        have(sigma[k + 1] <= sigma_max, at(bounded, {i: k + 1})),
    )


@proof_of(ratios.accepted_step_is_long, ratios.accepted_step_is_long_sharpened)
def _(goal: Formula) -> Theorem:
    gradient = have(norm(g[k + 1]) <= (H_Lip / 2 + sigma_max) * norm(s) ** 2, accepted_steps_are_long)
    return have(goal, gradient, SIGNS)


POSED = bounded & (epsilon > 0)


@lemma(
    implies(
        POSED,
        all_of(
            length_1 > 0, (H_Lip + sigma_max) * length_1**2 == epsilon, length_2 > 0, sigma_max * length_2 == epsilon
        ),
    )
)
def lengths(goal: Formula) -> Theorem:
    return have(goal, unfold(length_1, length_2), SIGNS)


@lemma(implies(POSED, all_of(gain_1 > 0, gain_2 > 0)))
def gains_are_positive(goal: Formula) -> Theorem:
    return have(goal, unfold(gain_1, gain_2), have((length_1 > 0) & (length_2 > 0), lengths), second_order_signs)


@lemma(each_iteration(implies(all_of(POSED, accepted, steep[k + 1]), eta * norm(s) ** 3 > gain_1)))
def arrival_gains(goal: Formula) -> Theorem:
    solved = have((length_1 > 0) & ((H_Lip + sigma_max) * length_1**2 == epsilon), GIVEN, lengths)
    gradient = have(epsilon < (H_Lip / 2 + sigma_max) * norm(s) ** 2, accepted_steps_are_long)
    return have(goal, have((norm(s) > length_1) & (length_1 > 0), gradient, solved), unfold(gain_1))


@lemma(each_iteration(implies(all_of(POSED, accepted, curved), (norm(s) > length_2) & (eta * norm(s) ** 3 > gain_2))))
def departure_gains(goal: Formula) -> Theorem:
    solved = have((length_2 > 0) & (sigma_max * length_2 == epsilon), lengths)
    bent = have(epsilon < sigma_max * norm(s), accepted_steps_are_long)
    return have(goal, have((norm(s) > length_2) & (length_2 > 0), bent, solved), unfold(gain_2))


def few(tally: Scalar, counted: Formula, gain: Scalar, *reasons: Any) -> Theorem:
    """At each k ≤ N the tally is at most gap/gain, rounded down, from reasons why each counted step has that gain."""
    spent = paid(tally * gain, gains(counted, gain, *reasons))
    return have(
        each_iterate(tally <= floor(gap / gain)),
        have(each_iterate(tally <= gap / gain), spent, have(gain > 0, *reasons)),
    )


@proof_of(claims.few_steps_to_large_gradients, claims.few_steps_to_large_gradients_with_a_floor)
def _(goal: Formula) -> Theorem:
    bound = few(claims.steep_arrivals, inside_cap & steep[k + 1], gain_1, GIVEN, arrival_gains, gains_are_positive)
    return have(goal, at(bound, N), unfold(K_sigma, K_sigma_floor))


@proof_of(claims.few_steps_at_the_cap)
def _(goal: Formula) -> Theorem:
    bound = few(claims.steps_at_cap, at_cap, eta * Delta[0] ** 3, invariants, cap_signs)
    return have(goal, at(bound, N), unfold(K_Delta))


@proof_of(second_order.few_steps_of_negative_curvature)
def _(goal: Formula) -> Theorem:
    bound = few(second_order.curved_steps, inside_cap & curved, gain_2, GIVEN, departure_gains, gains_are_positive)
    return have(goal, at(bound, N), unfold(K_sigma_2))


@proof_of(second_order.negative_curvature_vanishes)
def _(goal: Formula) -> Theorem:
    tally, counted = second_order.cubed_curvatures, accepted & (xi < 0)
    positive = have((sigma_max > 0) & (eta > 0), SIGNS)
    with supposing(k < N):
        bent = have(implies(accepted, -xi <= sigma_max * norm(s)), accepted_steps_are_long)
        cubed = have(implies(counted, -(xi**3) <= sigma_max**3 * norm(s) ** 3), bent)
        fall = f(x) - f(x[k + 1])
        scaled = have(
            implies(accepted, sigma_max**3 * eta * norm(s) ** 3 <= sigma_max**3 * fall), objective_falls, positive
        )
        rest = have(sigma_max**3 * fall >= 0, have(fall >= 0, objective_falls), positive)
        pays = have(eta * if_else(counted, -(xi**3), 0) <= sigma_max**3 * fall, cubed, scaled, rest, positive)
    summed = by_induction(eta * tally <= sigma_max**3 * (f(x[0]) - f(x)), step=[pays], counters=[tally])
    return have(goal, have(eta * tally[N] <= sigma_max**3 * gap, at([summed, within_the_gap], N), positive), positive)


@lemma(each_iterate(implies(bounded, (contractions <= K_C) & (K_C >= 1))))
def few_contractions(goal: Formula) -> Theorem:
    signs = have((sigma_low > 0) & (sigma_max >= sigma_low), sigma_max_is_large)
    logs = log_increases(sigma_low, sigma_max), log_of_product(sigma_max, sigma_low), growth_exceeds_one
    height = have(log(sigma_max / sigma_low) / log(growth) >= 0, logs, signs)
    least = have(rungs(sigma_max) >= 0, height)
    climbs = at(few_rungs, {top: sigma_max, spare: 0}), log_increases(ratio, sigma_max), ratio_climbs
    most = have(implies(contractions >= 1, contractions - 1 <= rungs(sigma_max)), climbs, BOUNDED)
    return have(goal, least, most, unfold(K_C))


@proof_of(claims.few_contractions_in_a_row, claims.few_contractions_at_each_iterate)
def _(goal: Formula) -> Theorem:
    fewer = by_induction(intermediate_contractions <= contractions, counters=[intermediate_contractions, contractions])
    return have(goal, bounded, at([fewer, few_contractions], k + 1))
