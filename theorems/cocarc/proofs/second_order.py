"""Lemma 4.3 and Theorem 4.7: the order ε^(−3/2)."""

from theorems.arc.proofs.section_2 import partition
from theorems.arc.proofs.weights import log_gamma_1_is_positive, weights_are_bounded
from theorems.arc.section_2_counting import sigma_bar
from theorems.cocarc import section_4_second_order as claims
from theorems.cocarc.notation import *
from theorems.cocarc.proofs.convergence import chi_is_lipschitz_on_the_run
from theorems.cocarc.proofs.counting import iterates_are_feasible, objective_falls, sigma_is_positive, weights
from theorems.cocarc.proofs.criticality import chi_follows_the_gradient, chi_is_bounded, chi_is_continuous
from theorems.cocarc.proofs.paths import kappa_red_is_smaller, segments_are_few
from theorems.cocarc.section_3_convergence import m, tolerable
from theorems.cocarc.section_3_criticality import v_z, z
from theorems.cocarc.section_4_paths import decrease_along_a_path
from theorems.cocarc.section_4_second_order import goes_on, ratio_is_defined
from verify.proof import sqrt

new_gradient, mismatch, square = f.gradient(x + s), B @ s - H @ s, norm(s) ** 2
residual = new_gradient - g - H @ s


@lemma(
    each_iteration(
        (f(x + s) <= f(x) + g @ s + s @ (H @ s) / 2 + kappa_LH * norm(s) ** 3 / 2)
        & (norm(residual) <= kappa_LH * square)
    )
)
def second_order_bounds(goal: Formula) -> Theorem:
    along = f, x, s, H @ s, kappa_LH * square
    return have(goal, mean_value(*along), have(acts_like(*along), AS6))


@lemma(each_iteration(implies((decrease > 0) & (2 * sigma >= 3 * (kappa_BH + kappa_LH)), sigma[k + 1] <= sigma)))
def a_large_weight_does_not_grow(goal: Formula) -> Theorem:
    agree = have(-(s @ mismatch) <= kappa_BH * norm(s) ** 3, cauchy_schwarz(s, mismatch), AS5)
    safe = have(f(x) - f(x + s) >= decrease, GIVEN, second_order_bounds, agree, unfold(decrease))
    return have(goal, safe, unfold(rho), decrease > 0, UPDATES)


@lemma(implies(ratio_is_defined & (k <= N), sigma <= sigma_max))
def sigma_is_below_its_maximum(goal: Formula) -> Theorem:
    step = [a_large_weight_does_not_grow, at(ratio_is_defined, {i: k}), weights.grow_slowly, RANGES, unfold(sigma_max)]
    return have(goal, by_induction(goal, base=[unfold(sigma_max)], step=step))


@proof_of(claims.weight_is_bounded_for_good)
def _(goal: Formula) -> Theorem:
    return have(goal, sigma_is_below_its_maximum, unfold(sigma_max), GIVEN)


@proof_of(claims.the_models_gradient_is_accurate)
def _(goal: Formula) -> Theorem:
    sums = triangle(residual, -mismatch), triangle(residual - mismatch, -(sigma * norm(s)) * s)
    reasons = sums, sigma_is_positive
    parts = have(norm(new_gradient - model_gradient) <= norm(residual) + norm(mismatch) + sigma * square, reasons)
    return have(goal, parts, second_order_bounds, AS5, sigma_is_below_its_maximum, ratio_is_defined)


@lemma(each_iteration(measure(x + s, model_gradient) <= minimum(kappa_stop, norm(s)) * chi))
def model_is_nearly_critical(goal: Formula) -> Theorem:
    return have(goal, AS7, FEASIBLE, at(MEASURE, {y: x + s, v: model_gradient, theta: 1, w: x + s}))


slack = named("D", kappa_LH + kappa_L_chi + kappa_BH + sigma_max, "the denominator of (4.24)")


@lemma(all_of(kappa_s > 0, kappa_s < 1, kappa_s**2 * slack == 1 - kappa_stop, slack > 1 + sigma[0], kappa_stop >= 0))
def kappa_s_is_small(goal: Formula) -> Theorem:
    large = have(slack > 1 + sigma[0], unfold(slack, kappa_L_chi, sigma_max), AS4_H, AS5, AS6, at(AS3B, 0))
    reasons = unfold(kappa_s, slack), large, have(all_of(kappa_stop >= 0, kappa_stop < 1, sigma[0] > 0), AS7, RANGES)
    return have(goal, reasons)


@proof_of(claims.a_successful_step_is_long)
def _(goal: Formula) -> Theorem:
    new, modelled, moved = chi[k + 1], measure(x + s, model_gradient), have(x[k + 1] == x + s, NEXT_POINT)
    same = have((new == measure(x + s, new_gradient)) & (norm(x[k + 1] - x) == norm(s)), moved)
    at_the_trial = at(
        [chi_follows_the_gradient, chi_is_bounded], {y: x + s, v: new_gradient, v_z: model_gradient, theta: 1}
    )
    reasons = at_the_trial, same, FEASIBLE
    eq_4_22 = have((new >= 0) & (new <= modelled + norm(new_gradient - model_gradient)), reasons, label="(4.22)")
    lipschitz = at(chi_is_lipschitz_on_the_run, {m: k, j: k + 1}), AS3B, unfold(kappa_L_chi)
    eq_4_23 = have(chi <= kappa_L_chi * norm(s) + new, lipschitz, same, label="(4.23)")
    facts = eq_4_22, unfold(kappa_L_chi), AS3B, AS4_H, kappa_s_is_small
    signs = have(all_of(new >= 0, kappa_L_chi >= 0, kappa_stop >= 0), facts)
    stopped = have(modelled <= kappa_L_chi * square + kappa_stop * new, model_is_nearly_critical, eq_4_23, signs)
    bounds = eq_4_22, stopped, claims.the_models_gradient_is_accurate, GIVEN, unfold(slack)
    long = have((1 - kappa_stop) * new <= slack * square, bounds)
    squared = have(kappa_s**2 * new <= square, long, kappa_s_is_small, RANGES)
    return have(goal, squared, have(all_of(kappa_s > 0, kappa_s < 1, new >= 0), kappa_s_is_small, signs))


@lemma(each_iteration(decrease > 0))
def model_falls_along_the_path(goal: Formula) -> Theorem:
    """A zero step would have χ^m = χ > 0, against AS7."""
    near = at(chi_is_continuous, {y: x + s, v: model_gradient, z: x, v_z: g, theta: 1}), FEASIBLE, iterates_are_feasible
    reasons = triangle(B @ s, sigma * norm(s) * s), operator_norm(B, s)
    same = have(implies(norm(s) == 0, norm(model_gradient - g) == 0), reasons)
    moves = have(norm(s) > 0, near, same, model_is_nearly_critical, NOT_CRITICAL)
    return have(goal, decrease_along_a_path, moves, sigma_is_positive)


def ratio_is_always_defined() -> Theorem:
    return have(ratio_is_defined, at(model_falls_along_the_path, i))


@lemma(implies(ell_bar >= 1, (kappa_df2 > 0) & (kappa_df2 < 1)))
def kappa_df2_is_small(goal: Formula) -> Theorem:
    floor = have((sigma_min > 0) & (sigma_min <= sigma[0]))
    step = have((sigma_min * kappa_s**3 > 0) & (sigma_min * kappa_s**3 < 1), kappa_s_is_small, floor)
    path = have((eta_1 * kappa_red > 0) & (eta_1 * kappa_red < 1), kappa_red_is_smaller, RANGES)
    return have(goal, unfold(kappa_df2), step, path)


@proof_of(claims.each_success_gains_six_times_as_much)
def _(goal: Formula) -> Theorem:
    root = named(r"\chi_{#+1}^{1/2}", sqrt(chi[k + 1]))
    reasons = claims.a_successful_step_is_long, ratio_is_always_defined(), successful, unfold(root)
    long = have((kappa_s > 0) & (norm(s) >= kappa_s * root), reasons)
    facts = unfold(root), at(chi_is_bounded, {y: x[k + 1], v: g[k + 1], theta: 1}), at(iterates_are_feasible, k + 1)
    positive = have(root >= 0, facts)
    cubed = have(sigma * norm(s) ** 3 >= sigma_min * (kappa_s * root) ** 3, long, positive, SIGMA_FLOOR)
    bounds = decrease_along_a_path, sigma_is_positive, cubed
    model = have(decrease >= kappa_red * sigma_min * (kappa_s * root) ** 3, bounds)
    falls = have(f(x) - f(x[k + 1]) >= eta_1 * decrease, objective_falls, model_falls_along_the_path, successful)
    gains = have(f(x) - f(x[k + 1]) >= 6 * kappa_df2 * root**3, falls, model, unfold(kappa_df2))
    return have(goal, gains, unfold(root))


@lemma(each_iteration((f(x) - f(x[k + 1]) >= 0) & implies(successful, f(x) > f(x[k + 1]))))
def each_success_gains(goal: Formula) -> Theorem:
    return have(goal, objective_falls, model_falls_along_the_path, RANGES)


@proof_of(claims.each_success_gains_chi_to_three_halves)
def _(goal: Formula) -> Theorem:
    reasons = claims.each_success_gains_six_times_as_much, each_success_gains, kappa_df2_is_small, segments_are_few
    return have(goal, reasons, GIVEN)


power = named(r"\epsilon^{3/2}", epsilon**THREE_HALVES)
gain = named("c", kappa_df2 * power)
most = named("M", kappa_S2 / epsilon**THREE_HALVES)


@lemma(implies(all_of(k < N, tolerable, successful, chi[k + 1] > epsilon), f(x) - f(x[k + 1]) >= 6 * gain))
def steep_arrivals_gain(goal: Formula) -> Theorem:
    larger = have(chi[k + 1] ** THREE_HALVES >= power, unfold(power), chi[k + 1] > epsilon, tolerable)
    reasons = claims.each_success_gains_six_times_as_much, have(kappa_df2 > 0, kappa_df2_is_small, segments_are_few)
    return have(goal, reasons, successful, larger, unfold(gain), label="(4.51)")


@lemma(
    implies(tolerable & (N > 0), all_of(gain > 0, most * gain == gap, power > 0, power <= 1, most * power == kappa_S2))
)
def most_is_the_gap_in_gains(goal: Formula) -> Theorem:
    small = have(all_of(power > 0, power <= 1, most * power == kappa_S2), unfold(power, most), tolerable)
    return have(goal, small, unfold(gain, kappa_S2), kappa_df2_is_small, at(segments_are_few, 0))


@proof_of(claims.few_steps_between_large_measures, claims.few_steps_between_large_measures_sharpened)
def _(goal: Formula) -> Theorem:
    steep = claims.steep_steps
    few = library.few_gains(steep, 6 * gain, f(x), steep_arrivals_gain, each_success_gains, tolerable)
    counted = have(6 * steep[N] <= most, at([few, AS3A], N), unfold(gap), most_is_the_gap_in_gains, tolerable)
    return have(goal, counted, unfold(most))


@lemma(implies(all_of(j < N, tolerable, goes_on), (successes[j] <= most) & implies(successful[j], successes[j] < most)))
def few_successes_before_the_last(goal: Formula) -> Theorem:
    gains = steep_arrivals_gain, each_success_gains, tolerable, at(goes_on, {i: k + 1})
    ends = at([library.few_gains(successes, gain, f(x), gains, upto=j), each_success_gains], j), at(AS3A, j + 1)
    return have(goal, ends, unfold(gap), have((gain > 0) & (most * gain == gap), most_is_the_gap_in_gains, tolerable))


@proof_of(claims.successful_iterations_of_cocarc_s)
def _(goal: Formula) -> Theorem:
    return have(goal, few_successes_before_the_last, unfold(successes[j + 1], most))


price = named("u", failures_a_success)


@lemma(implies(j <= N, (price >= 0) & (j <= successes[j] + (successes[j] + 1) * price)))
def few_iterations_a_success(goal: Formula) -> Theorem:
    """Theorem 4.1 with σ̄ = σ_max."""
    reasons = at(sigma_is_below_its_maximum, i), ratio_is_always_defined()
    bounded = have(weights_are_bounded.replaced({sigma_bar: sigma_max}), reasons)
    few = at(weights.few_failures_above_a_floor, {sigma_bar: sigma_max}), bounded
    counted = have(failures[j] <= (successes[j] + 1) * price, few, unfold(price), log_gamma_1_is_positive)
    return have(goal, counted, at(partition, j))


@proof_of(claims.all_iterations_of_cocarc_s)
def _(goal: Formula) -> Theorem:
    """If iteration j succeeds, the count before it is strictly below its bound. If it fails, count it too."""
    counts = few_iterations_a_success, at(few_iterations_a_success, {j: j + 1}), unfold(successes[j + 1])
    strictly = have((j < most + (most + 1) * price) & (price >= 0), counts, few_successes_before_the_last)
    scales = have(all_of(power > 0, power <= 1, most * power == kappa_S2), most_is_the_gap_in_gains, tolerable)
    total = have(j * power < kappa_star2, strictly, scales, unfold(kappa_star2, price))
    return have(goal, have(j < kappa_star2 / epsilon**THREE_HALVES, total, unfold(power)), whole(J_2, j))
