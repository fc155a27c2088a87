"""Theorems 3.14 and 3.26 and Lemma 3.30, each as one bound that is free of the length of the run."""

from theorems.common.lemmas import from_m
from theorems.common.notation import m
from theorems.trace import section_3_4_local as local
from theorems.trace.counting import curved, curved_iterations
from theorems.trace.notation import *
from theorems.trace.proofs.complexity import departures, few_iterates, few_rejections
from theorems.trace.proofs.convergence import contraction_leaves_room, few_rejections_above, gains
from theorems.trace.proofs.convergence import least_radius_is_positive, paid
from theorems.trace.proofs.counts import bounded
from theorems.trace.proofs.iterations import first_order_signs, invariants, measures_stay, partition, this_step
from theorems.trace.proofs.local import error_does_not_rise
from theorems.trace.section_3_1_convergence import few_gradients_are_large
from theorems.trace.section_3_1_steps import only_contractions_shrink_the_radius, step_is_not_short
from theorems.trace.section_3_2_ratios import sigma_explicit, sigma_has_a_bound
from theorems.trace.section_3_3_second_order import few_hessians_are_far_from_semidefinite

POSED = (N > 0) & (g_min > 0)
steep_acceptances = count(r"\mathrm{acc}^+", accepted & very_steep, r"the accepted steps among $\mathrm{steep}^+_k$")


@lemma(
    implies(
        POSED,
        all_of(least_length <= delta[0], least_length <= delta_min, least_length * H_max <= g_min, least_length > 0),
    )
)
def least_length_is_small(goal: Formula) -> Theorem:
    positive = have(delta_min > 0, least_radius_is_positive, GIVEN)
    return have(goal, unfold(least_length), positive, first_order_signs, RANGES, g_min > 0)


@lemma(each_iteration(implies(all_of(g_min > 0, norm(g) >= g_min, norm(s) < delta), norm(s) >= least_length)))
def inner_steps_are_long(goal: Formula) -> Theorem:
    newton = have(norm(g) <= norm(H) * norm(s), step_is_not_short, unfold(shortest), this_step)
    long = have(g_min <= H_max * norm(s), newton, BOUNDS)
    return have(goal, long, have(least_length * H_max <= g_min, least_length_is_small))


is_wide = (delta >= least_length) | (g_Lip * delta >= (gamma_E - 1) * (norm(g) - g_min))


@lemma(each_iterate(implies(POSED, is_wide)))
def radius_grows_with_the_gradient(goal: Formula) -> Theorem:
    small = have(is_wide[0], least_length_is_small, GIVEN)
    with supposing(k < N, is_wide):
        positive = have((delta[k + 1] >= 0) & (norm(s) <= delta), at(OPTIMAL, k + 1), OPTIMAL)
        with supposing(accepted):
            moved = have(x[k + 1] == x + s, ACCEPT)
            change = have(norm(g[k + 1] - g) <= g_Lip * norm(s), moved, at(LIPSCHITZ, {y: x + s, z: x}))
            rises = have(norm(g[k + 1]) <= norm(g) + g_Lip * norm(s), change, triangle(g, g[k + 1] - g))
            grows = have((delta[k + 1] >= delta) & (delta[k + 1] >= gamma_E * norm(s)), ACCEPT, invariants)
            taken = have(is_wide[k + 1], rises, grows, positive, inner_steps_are_long)
        stays = have(implies(~accepted, norm(g[k + 1]) == norm(g)), measures_stay)
        kinds = contraction_leaves_room, only_contractions_shrink_the_radius, partition, least_length_is_small, GIVEN
        floor = implies(~accepted, (delta[k + 1] >= delta) | (norm(g) < g_min) | (delta[k + 1] >= least_length))
        step = have(is_wide[k + 1], discharge(taken, accepted), stays, have(floor, kinds), positive)
    return have(goal, by_induction(is_wide, base=[small], step=[step]))


@lemma(
    implies(
        POSED, all_of(least_radius > 0, least_radius <= least_length, g_Lip * least_radius <= (gamma_E - 1) * g_min)
    )
)
def least_radius_is_small(goal: Formula) -> Theorem:
    positive = have(least_length > 0, least_length_is_small)
    return have(goal, unfold(least_radius), positive, first_order_signs, RANGES, g_min > 0)


@lemma(each_iteration(implies((g_min > 0) & very_steep, eta * norm(s) ** 3 >= eta * least_radius**3)))
def steep_steps_are_long(goal: Formula) -> Theorem:
    known = GIVEN, least_radius_is_small
    wide = have(delta >= least_radius, radius_grows_with_the_gradient, known)
    long = have((norm(s) >= least_radius) & (least_radius > 0), wide, inner_steps_are_long, known)
    return have(goal, long)


@lemma(each_iteration(implies(all_of(g_min > 0, very_steep, ~accepted), rejections[k + 1] + 1 <= longest_stay)))
def stays_are_short(goal: Formula) -> Theorem:
    return have(goal, few_rejections_above(g_min, t_steep, ratio_steep, GIVEN), unfold(longest_stay))


@proof_of(few_gradients_are_large)
def _(goal: Formula) -> Theorem:
    gain, many = eta * least_radius**3, have(longest_stay >= 3, unfold(longest_stay))
    positive = have(gain > 0, have(least_radius > 0, least_radius_is_small))
    each = gains(accepted & very_steep, gain, steep_steps_are_long, g_min > 0)
    few = have(steep_acceptances[N] <= gap / gain, at(paid(steep_acceptances * gain, each), N), positive)
    waiting = if_else(very_steep, rejections, 0)
    invariant = (very_steep_iterations <= longest_stay * steep_acceptances + waiting) & (waiting + 1 <= longest_stay)
    step = [measures_stay, stays_are_short, g_min > 0, many]
    charged = by_induction(
        invariant, base=[many], step=step, counters=[very_steep_iterations, steep_acceptances, rejections]
    )
    return have(goal, at(charged, N), few, unfold(K_steep))


@proof_of(few_hessians_are_far_from_semidefinite)
def _(goal: Formula) -> Theorem:
    below = by_induction(sigma <= sigma_explicit, step=[sigma_has_a_bound])
    is_bounded = have(bounded, at(below, i), sigma_max >= sigma_explicit)
    room = have(each_iterate((rejections <= 1 + K_C) & (K_C >= 1)), few_rejections, is_bounded)
    invariant = curved_iterations <= (2 + K_C) * departures + if_else(curved, rejections, 0)
    counters = [curved_iterations, departures, rejections]
    charged = by_induction(invariant, step=[measures_stay, room], counters=counters)
    few = have(departures[N] <= K_sigma_2, at(few_iterates, N), is_bounded, epsilon > 0)
    return have(goal, at([charged, room], N), few)


@proof_of(local.the_whole_sequence_converges)
def _(goal: Formula) -> Theorem:
    tallies = local.loose_iterations, very_steep_iterations
    fewer = by_induction(tallies[0] <= tallies[1], step=[local.iterates_converge], counters=tallies)
    nearer = from_m(implies(local.is_stationary & local.is_captured[m], error <= error[m]), N, [error_does_not_rise])
    return have(goal, at([fewer, nearer], N), few_gradients_are_large)
