"""A better step gives the orders ε^(−3/2) and ε⁻³."""

from theorems.arc import section_5_second_order as claims
from theorems.arc.notation import *
from theorems.arc.proofs.section_2 import few_gains, partition, sigma_is_positive, weights
from theorems.arc.proofs.weights import log_gamma_1_is_positive, weights_are_bounded
from theorems.arc.section_2_counting import sigma_bar
from theorems.arc.section_3_cauchy import not_yet_critical
from theorems.arc.section_4_subspaces import model_decrease, shifted_matrix_is_semidefinite
from theorems.arc.section_5_second_order import curved_steps, steep_arrivals

new_gradient, mismatch = f.gradient(x + s), H @ s - B @ s
root_cubed = sqrt(epsilon) ** 3


@lemma(
    (f(x + s) <= f(x) + g @ s + s @ (H @ s) / 2 + L * norm(s) ** 3 / 6)
    & (norm(new_gradient - g - H @ s) <= L * norm(s) ** 2 / 2)
)
def taylor_bounds(goal: Formula) -> Theorem:
    return have(goal, library.taylor(AF_6, x, s))


@lemma(all_of(L > 0, C >= 0, L_0 > 0))
def signs(goal: Formula) -> Theorem:
    return have(goal, AF_6, AM_4, RANGES, unfold(L_0))


@lemma(each_iteration(implies(2 * sigma >= 3 * C + L, sigma[k + 1] <= sigma)))
def a_large_weight_does_not_grow(goal: Formula) -> Theorem:
    agree = have(s @ mismatch <= C * norm(s) ** 3, cauchy_schwarz(s, mismatch), AM_4)
    safe = have(f(x) - f(x + s) >= decrease, GIVEN, taylor_bounds, agree, unfold(decrease))
    return have(goal, safe, unfold(rho), NEXT_SIGMA)


@proof_of(claims.weight_is_bounded_for_good_sharpened)
def _(goal: Formula) -> Theorem:
    step = [a_large_weight_does_not_grow, weights.grow_slowly, RANGES]
    return have(goal, by_induction(sigma <= maximum(sigma[0], gamma_2 * (3 * C + L) / 2), step=step))


@proof_of(claims.weight_is_bounded_for_good)
def _(goal: Formula) -> Theorem:
    return have(goal, claims.weight_is_bounded_for_good_sharpened)


@lemma(each_iterate(sigma <= L_0))
def sigma_is_below_L_0(goal: Formula) -> Theorem:
    return have(goal, claims.weight_is_bounded_for_good, unfold(L_0))


slack = named("D", L / 2 + C + L_0 + kappa_theta * kappa_H, "the denominator of (5.6)")


@lemma(
    all_of(
        kappa_theta > 0, kappa_theta < 1, kappa_H >= 1, slack > 0, kappa_g > 0, kappa_g**2 * slack == 1 - kappa_theta
    )
)
def kappa_g_is_positive(goal: Formula) -> Theorem:
    ranges = have(all_of(kappa_theta > 0, kappa_theta < 1, kappa_H >= 1))
    return have(goal, unfold(kappa_g, slack), ranges, signs)


@proof_of(claims.step_is_long)
def _(goal: Formula) -> Theorem:
    new, square, residual = norm(new_gradient), norm(s) ** 2, new_gradient - g - H @ s
    moved = have(x[k + 1] == x + s, NEXT_POINT)
    drift = have(norm(g - new_gradient) <= kappa_H * norm(s), at(AF_4, {y: x, z: x + s}), at(AF_4, k + 1), moved)
    eq_5_9 = have(norm(g) <= new + kappa_H * norm(s), triangle(new_gradient, g - new_gradient), drift, label="(5.9)")
    stopped = have(norm(model_gradient) <= kappa_theta * (new + kappa_H * square), TC_S, eq_5_9)
    pull = -(sigma * norm(s)) * s
    sums = (
        triangle(residual, mismatch),
        triangle(residual + mismatch, pull),
        triangle(residual + mismatch + pull, model_gradient),
    )
    eq_5_7 = have(
        new <= norm(residual) + norm(mismatch) + sigma * square + norm(model_gradient),
        sums,
        sigma_is_positive,
        label="(5.7)",
    )
    bounds = taylor_bounds, AM_4, stopped, sigma_is_below_L_0
    eq_5_13 = have((1 - kappa_theta) * new <= slack * square, eq_5_7, bounds, unfold(slack), label="(5.13)")
    squared = have(kappa_g**2 * new <= square, eq_5_13, kappa_g_is_positive)
    return have(goal, squared, have(norm(g[k + 1]) == new, moved))


def few_of(tally: Scalar, counted: Formula, alpha: Scalar, power: Scalar, kappa: Scalar, gains: Theorem) -> Theorem:
    """Theorem 2.2 with κ = (f(x₀) − f_low)/(η₁α), at each k ≤ N."""
    positive = have(alpha > 0, unfold(alpha), SIGMA_FLOOR, signs, *([kappa_g_is_positive] if alpha is alpha_S else []))
    few = few_gains(tally, alpha * power, gains)
    return have(each_iterate(tally * power <= kappa), few, unfold(kappa), positive)


@lemma(implies(epsilon > 0, each_iterate(steep_arrivals * root_cubed <= kappa_S_s)))
def few_steep_arrivals(goal: Formula) -> Theorem:
    positive = have((kappa_g > 0) & (epsilon > 0), kappa_g_is_positive, epsilon > 0)
    long = have(
        each_iteration(implies(claims.ends_steep, norm(s) >= kappa_g * sqrt(epsilon))), claims.step_is_long, positive
    )
    gains = each_iteration(implies(claims.ends_steep, decrease >= alpha_S * root_cubed))
    eq_5_20 = have(gains, model_decrease, long, positive, SIGMA_FLOOR, unfold(alpha_S), label="(5.20)")
    return have(goal, few_of(steep_arrivals, claims.ends_steep, alpha_S, root_cubed, kappa_S_s, eq_5_20))


@proof_of(claims.few_steps_to_large_gradients)
def _(goal: Formula) -> Theorem:
    return have(goal, at(few_steep_arrivals, N))


@proof_of(claims.few_steps_between_large_gradients)
def _(goal: Formula) -> Theorem:
    fewer = by_induction(claims.steep_steps <= steep_arrivals, counters=[claims.steep_steps, steep_arrivals])
    return have(goal, at(fewer, N), claims.few_steps_to_large_gradients)


@lemma(implies(all_of(j <= N, epsilon > 0, not_yet_critical), (successes[j] - 1) * root_cubed <= kappa_S_s))
def few_successes(goal: Formula) -> Theorem:
    all_but_the_last = successes <= steep_arrivals + if_else(norm(g) > epsilon, 0, 1)
    compared = by_induction(
        all_but_the_last, step=[at(not_yet_critical, {i: k})], counters=[successes, steep_arrivals], upto=j
    )
    return have(goal, at([compared, few_steep_arrivals], j), label="(5.22)")


@proof_of(claims.successful_iterations_of_arc_s)
def _(goal: Formula) -> Theorem:
    return have(goal, few_successes)


@lemma(implies(j <= N, (kappa_S_u >= 0) & (j <= successes[j] + (successes[j] + 1) * kappa_S_u)))
def few_iterations_a_success(goal: Formula) -> Theorem:
    """Theorem 2.1 with σ̄ = L₀."""
    bounded = have(weights_are_bounded.replaced({sigma_bar: L_0}), at(sigma_is_below_L_0, i))
    few = at(weights.few_failures_above_a_floor, {sigma_bar: L_0})
    eq_5_23 = have(
        failures[j] <= (successes[j] + 1) * kappa_S_u,
        few,
        bounded,
        unfold(kappa_S_u),
        log_gamma_1_is_positive,
        label="(5.23)",
    )
    return have(goal, eq_5_23, at(partition, j))


@proof_of(claims.all_iterations_of_arc_s)
def _(goal: Formula) -> Theorem:
    power = named(r"\epsilon^{3/2}", root_cubed)
    small = have(all_of(power > 0, power <= 1, (successes[j] - 1) * power <= kappa_S_s), unfold(power), few_successes)
    total = have(j * power <= kappa_S, few_iterations_a_success, small, unfold(kappa_S))
    return have(goal, total, unfold(power))


def few_long_steps(tally: Scalar, counted: Formula, *reasons: object) -> Theorem:
    """(5.30), for any successful iterations of which the reasons show that σ‖s‖ > ε."""
    long = have(
        each_iteration(implies(counted, L_0 * norm(s) >= epsilon)), reasons, sigma_is_positive, sigma_is_below_L_0
    )
    scaled = have((6 * L_0**3 * alpha_curv == sigma_min) & (L_0 > 0), unfold(alpha_curv), signs)
    gains = each_iteration(implies(counted, decrease >= alpha_curv * epsilon**3))
    eq_5_29 = have(gains, model_decrease, long, SIGMA_FLOOR, scaled, epsilon > 0, label="(5.29)")
    return few_of(tally, counted, alpha_curv, epsilon**3, kappa_curv, eq_5_29)


@lemma(implies(epsilon > 0, each_iterate(curved_steps * epsilon**3 <= kappa_curv)))
def few_curved_steps(goal: Formula) -> Theorem:
    return have(goal, few_long_steps(curved_steps, claims.is_curved, shifted_matrix_is_semidefinite))


@proof_of(claims.few_steps_of_negative_curvature)
def _(goal: Formula) -> Theorem:
    return have(goal, at(few_curved_steps, N))


@proof_of(claims.few_steps_along_negative_curvature)
def _(goal: Formula) -> Theorem:
    return have(goal, at(few_long_steps(claims.bent_steps, claims.bends_down, CURVED_UP), N))


@lemma(implies(all_of(j <= N, epsilon > 0, claims.not_yet_flat), successes[j] * epsilon**3 <= kappa_curv))
def few_successes_until_flat(goal: Formula) -> Theorem:
    step = [at(claims.not_yet_flat, {i: k})]
    compared = by_induction(successes == curved_steps, step=step, counters=[successes, curved_steps], upto=j)
    return have(goal, at([compared, few_curved_steps], j), label="(5.31)")


@proof_of(claims.successful_iterations_to_flat_curvature)
def _(goal: Formula) -> Theorem:
    return have(goal, few_successes_until_flat)


def with_the_failures(goal: Formula, successes_bound: Scalar, total: Scalar, few: object) -> Theorem:
    power = named(r"\epsilon^3", epsilon**3)
    small = have(all_of(power > 0, power <= 1, successes[j] * power <= successes_bound), unfold(power), few)
    return have(goal, have(j * power <= total, few_iterations_a_success, small, unfold(total)), unfold(power))


@proof_of(claims.all_iterations_to_flat_curvature)
def _(goal: Formula) -> Theorem:
    return with_the_failures(goal, kappa_curv, kappa_curv_t, few_successes_until_flat)


@lemma(
    implies(
        all_of(j <= N, epsilon > 0, epsilon < 1, claims.not_yet_second_order), successes[j] * epsilon**3 <= kappa_fs_s
    )
)
def few_successes_until_second_order(goal: Formula) -> Theorem:
    """A success after the first has negative curvature, or starts from a large gradient where the last one ended."""
    credit = if_else((successes >= 1) & (norm(g) > epsilon), 1, 0)
    step = [at(claims.not_yet_second_order, {i: k}), NEXT_POINT, partition]
    counters = [successes, steep_arrivals, curved_steps]
    compared = by_induction(
        successes + credit <= steep_arrivals + curved_steps + 1, step=step, counters=counters, upto=j
    )
    steep = have(steep_arrivals[j] * epsilon**3 <= kappa_S_s, at(few_steep_arrivals, j))
    return have(goal, at([compared, few_curved_steps], j), steep, unfold(kappa_fs_s), label="(5.40)")


@proof_of(claims.successful_iterations_to_second_order)
def _(goal: Formula) -> Theorem:
    return have(goal, few_successes_until_second_order)


@proof_of(claims.all_iterations_to_second_order)
def _(goal: Formula) -> Theorem:
    return with_the_failures(goal, kappa_fs_s, kappa_fs, few_successes_until_second_order)
