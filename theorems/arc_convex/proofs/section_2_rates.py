"""Basic ARC on convex and strongly convex objectives: sections 2.3 to 2.5."""

from theorems.arc.proofs.section_3 import borderline_weight_gains, level, scale, sharp_threshold, threshold
from theorems.arc_convex import section_2_3_convex as convex, section_2_4_strongly_convex as strongly
from theorems.arc_convex import section_2_5_gradients as gradients
from theorems.arc_convex.constants import heaviest
from theorems.arc_convex.counts import steep_steps
from theorems.arc_convex.notation import *
from theorems.arc_convex.proofs.recurrences import a, b, few, log_is_below, log_is_nonnegative, shrinking, starts_at
from theorems.arc_convex.proofs.recurrences import sublinear
from theorems.arc_convex.proofs.section_2_cauchy import dominated, gap_falls, gap_is_nonnegative, gaps_descend
from theorems.arc_convex.proofs.section_2_cauchy import model_gains, stays_in_the_level_set, threshold_is_large
from theorems.arc_convex.proofs.section_2_cauchy import weighted_bound
from verify.proof import sqrt

to_the_minimiser = x_star - x
above_epsilon = at(all_before(j, Delta > epsilon), {i: k})


@lemma(each_iterate((D >= 1) & (norm(to_the_minimiser) <= D)))
def minimiser_is_near(goal: Formula) -> Theorem:
    return have(goal, at(AF_8, {y: x}), stays_in_the_level_set)


@proof_of(convex.gradient_bounds_the_gap)
def _(goal: Formula) -> Theorem:
    tangent = have(Delta <= -(g @ to_the_minimiser), at(AF_7, {y: x_star, z: x}), MINIMUM[1], unfold(Delta))
    return have(goal, tangent, cauchy_schwarz(g, to_the_minimiser), minimiser_is_near)


M_c, scaled_gap = named("M", heaviest(Delta[0] / D)), named("u", GAIN * Delta / kappa_s_c)


@lemma(all_of(D >= 1, M_c > 0, kappa_s_c > 0, eta_1 * kappa_s_c == 12 * sqrt(2) * D**2 * M_c))
def convex_constants(goal: Formula) -> Theorem:
    signs = have(all_of(D >= 1, M_c > 0, eta_1 > 0), AF_8, unfold(M_c), threshold_is_large, RANGES)
    return have(
        goal, signs, have(12 * sqrt(2) * D**2 * M_c * kappa_m_c == 1, unfold(kappa_m_c, M_c), signs), unfold(kappa_s_c)
    )


least_slope = named("r", Delta / D)


@lemma(dominated(least_slope))
def slope_is_dominated(goal: Formula) -> Theorem:
    meaning = unfold(least_slope, least_slope[k + 1])
    return have(goal, convex.gradient_bounds_the_gap, gaps_descend, meaning, have(D >= 1))


@lemma(shrinking(scaled_gap))
def scaled_gap_shrinks(goal: Formula) -> Theorem:
    r, positive = least_slope, have((D >= 1) & (kappa_s_c > 0), convex_constants)
    gains = model_gains(r, have(dominated(r), slope_is_dominated), M_c, unfold(M_c, r[0]))
    gain = have(eta_1 * kappa_s_c * decrease >= GAIN * Delta**2, gains, unfold(r), convex_constants)
    return have(goal, gain, gap_falls, gaps_descend, unfold(scaled_gap, scaled_gap[k + 1]), positive)


@lemma(each_iteration(all_of(kappa_s_c > 0, GAIN * Delta * successes[k + 1] <= kappa_s_c)))
def gap_times_successes(goal: Formula) -> Theorem:
    _, printed = sublinear(scaled_gap, scaled_gap_shrinks)
    return have(goal, printed, unfold(scaled_gap), have(kappa_s_c > 0, convex_constants))


@proof_of(convex.gap_falls_sublinearly)
def _(goal: Formula) -> Theorem:
    return have(goal, gap_times_successes)


@proof_of(convex.reciprocal_gap_grows_steadily)
def _(goal: Formula) -> Theorem:
    sharp, _ = sublinear(scaled_gap, scaled_gap_shrinks)
    signs = have(kappa_s_c > 0, convex_constants), at(gap_is_nonnegative, 0), GIVEN
    return have(goal, at(sharp, k + 1), unfold(scaled_gap[k + 1], scaled_gap[0]), signs)


@lemma(each_iteration(3 * eta_1 * Delta * successes[k + 1] <= 10 * D**2 * convex.heaviest))
def gap_times_successes_is_smaller(goal: Formula) -> Theorem:
    r, M, wide = least_slope, named("M", convex.heaviest), have(D >= 1)
    is_dominated = have(dominated(r), slope_is_dominated)
    large = have((M > 0) & (HEAVY * kappa_B <= M), unfold(M), sharp_threshold, RANGES)
    top = maximum(sigma[0] * r[0], gamma_2 * LIGHTER * kappa_HB**2) <= M**2
    squared = have(top, unfold(M, r[0]), sharp_threshold, at(gap_is_nonnegative, 0), wide, RANGES)
    light = have(each_iteration(sigma * r <= M**2), weighted_bound(r, is_dominated), squared)
    reasons = at(borderline_weight_gains, {level: r, scale: M}), light, is_dominated, large, AM_1
    gain = have(each_iteration(10 * D**2 * M * decrease >= 3 * Delta**2), reasons, unfold(r), wide)
    u, signs = (
        named("u", 3 * eta_1 * Delta / (10 * D**2 * M)),
        have(all_of(M > 0, D >= 1, eta_1 > 0), large, wide, RANGES),
    )
    _, printed = sublinear(u, have(shrinking(u), gain, gap_falls, gaps_descend, unfold(u, u[k + 1]), signs))
    return have(goal, printed, unfold(u, M), signs)


@proof_of(convex.gap_falls_with_the_sharp_threshold)
def _(goal: Formula) -> Theorem:
    return have(goal, gap_times_successes_is_smaller, RANGES)


@proof_of(convex.successful_iterations_on_convex_objectives)
def _(goal: Formula) -> Theorem:
    positive = have((kappa_s_c > 0) & (epsilon > 0), convex_constants, GIVEN)
    return have(
        goal, few(kappa_s_c / epsilon, positive, positive, gap_times_successes, above_epsilon, unfold(successes[k + 1]))
    )


@proof_of(strongly.squared_gradient_bounds_the_gap)
def _(goal: Formula) -> Theorem:
    below = (mu > 0) & (Delta + mu * norm(to_the_minimiser) ** 2 / 2 <= -(g @ to_the_minimiser))
    tangent = have(below, at(AF_9, {y: x_star, z: x}), MINIMUM[1], unfold(Delta))
    return have(goal, tangent, cauchy_schwarz(g, to_the_minimiser))


@lemma(each_iterate((mu > 0) & (2 * mu * Delta <= norm(g) ** 2)))
def gradient_dominates(goal: Formula) -> Theorem:
    return have(goal, strongly.squared_gradient_bounds_the_gap)


M_sc, rate = named("M", heaviest(sqrt(2 * mu * Delta[0]))), eta_1 * kappa_m_sc


@lemma(all_of(mu > 0, M_sc >= 152 * kappa_H, kappa_H >= 1, 6 * sqrt(2) * M_sc * kappa_m_sc == mu))
def strongly_convex_constants(goal: Formula) -> Theorem:
    signs = have(all_of(mu > 0, M_sc >= 152 * kappa_H, kappa_H >= 1), AF_9, unfold(M_sc), threshold_is_large)
    return have(goal, signs, unfold(kappa_m_sc, M_sc))


@lemma(all_of(rate > 0, kappa_s_sc > 0, kappa_s_sc * rate == 1))
def rate_is_positive(goal: Formula) -> Theorem:
    return have(goal, have(kappa_m_sc > 0, strongly_convex_constants), RANGES, unfold(kappa_s_sc))


@lemma(each_iteration(norm(s) > 0))
def step_is_nonzero(goal: Formula) -> Theorem:
    return have(goal, unfold(decrease), cauchy_schwarz(g, s), curvature(B, s))


@lemma(implies(N > 0, all_of(kappa_m_sc > 0, 1296 * kappa_m_sc < 1, 8 * rate <= 1)))
def rate_is_small(goal: Formula) -> Theorem:
    """μ ≤ κ_H, from the two ends of any step."""
    change = f.gradient(x + s) - g
    with supposing(k < N):
        monotone = have(change @ s >= mu * norm(s) ** 2, at(AF_9, {y: x + s, z: x}), at(AF_9, {y: x, z: x + s}))
        lipschitz = have(norm(change) <= kappa_H * norm(s), at(AF_4, {y: x + s, z: x}), AF_4_REJECTED)
    modulus = have(each_iteration(mu <= kappa_H), monotone, lipschitz, cauchy_schwarz(change, s), step_is_nonzero)
    heavy = have(kappa_HB > 108 * sqrt(2) * kappa_H, threshold, threshold_is_large, RANGES)
    large = have(M_sc > 108 * sqrt(2) * kappa_H, heavy, unfold(M_sc), threshold_is_large)
    return have(goal, at(modulus, 0), large, strongly_convex_constants, RANGES)


@proof_of(strongly.rate_is_a_fraction, strongly.rate_is_a_small_fraction)
def _(goal: Formula) -> Theorem:
    return have(goal, rate_is_small)


@lemma(each_iteration(Delta[k + 1] <= Delta - if_else(successful, rate * Delta, 0)))
def gap_contracts(goal: Formula) -> Theorem:
    r = named("r", sqrt(2 * mu * Delta))
    is_dominated = have(dominated(r), gradient_dominates, gaps_descend, unfold(r, r[k + 1]))
    gains = model_gains(r, is_dominated, M_sc, unfold(M_sc, r[0]))
    squared = have(r**2 == 2 * mu * Delta, unfold(r), gap_is_nonnegative)
    return have(
        goal, have(decrease >= kappa_m_sc * Delta, gains, squared, strongly_convex_constants), gap_falls, RANGES
    )


def logarithm_falls(share: Scalar, *smaller: Any) -> Theorem:
    """(43) repaired, for any share that the reasons show to be at most η₁κ_m."""
    with supposing(k < N):
        at_most = have((share <= rate) & (share < 1), smaller, rate_is_small)
        kept = have(implies(successful, Delta[k + 1] <= (1 - share) * Delta), gap_contracts, at_most, gaps_descend)
        logs = [log_increases(Delta[k + 1], bound) for bound in (Delta, (1 - share) * Delta)]
        falls = log(Delta[k + 1]) <= log(Delta) + if_else(successful, log(1 - share), 0)
        reasons = kept, gaps_descend, logs, log_of_product(1 - share, Delta), have(share < 1, at_most)
        step = have(implies(Delta[k + 1] > 0, (Delta > 0) & falls), reasons)
    invariant = implies(Delta > 0, (Delta[0] > 0) & (log(Delta) <= log(Delta[0]) + successes * log(1 - share)))
    return by_induction(invariant, step=[step], counters=[successes])


def falls_linearly(goal: Formula, share: Scalar, *smaller: Any) -> Theorem:
    ends = log_of_product(Delta[0], Delta[k + 1]), log_increases(Delta[k + 1], Delta[0])
    return have(goal, at(logarithm_falls(share, *smaller), k + 1), ends)


@proof_of(strongly.gap_falls_linearly_repaired)
def _(goal: Formula) -> Theorem:
    return falls_linearly(goal, rate)


@lemma(each_iterate(implies(Delta > 0, (Delta[0] > 0) & (successes <= kappa_s_sc * (log(Delta[0]) - log(Delta))))))
def successes_so_far(goal: Formula) -> Theorem:
    none_yet = by_induction(successes <= k, counters=[successes])
    slower = have(successes * log(1 - rate) <= -successes * rate, log_bounds(1 - rate), rate_is_small, none_yet)
    return have(goal, logarithm_falls(rate), slower, rate_is_positive, GIVEN)


@lemma(implies(all_of(k <= N, a > 0, Delta > a, Delta[0] <= a * b), successes < linear_phase(b)))
def large_gaps_come_early(goal: Formula) -> Theorem:
    positive = have(all_of(Delta > 0, Delta[0] > 0, b > 0), GIVEN, successes_so_far)
    logs = log_increases(Delta, a), log_increases(Delta[0], a * b), log_of_product(a, b), at(log_is_below, {a: b})
    spans = have(log(Delta[0]) - log(Delta) < log(maximum(1, b)), positive, logs)
    return have(goal, successes_so_far, spans, have(kappa_s_sc > 0, rate_is_positive))


@lemma(linear_phase(b) >= 0)
def linear_phase_is_nonnegative(goal: Formula) -> Theorem:
    return have(goal, at(log_is_nonnegative, {a: b}), rate_is_positive)


@proof_of(strongly.successful_iterations_on_strongly_convex_objectives_repaired)
def _(goal: Formula) -> Theorem:
    values = {a: epsilon, b: Delta[0] / epsilon}
    early = at(large_gaps_come_early, values), above_epsilon, epsilon > 0
    return have(goal, few(linear_phase(values[b]), at(linear_phase_is_nonnegative, values), early))


def second_term_prevails(M: Scalar, gradient: Scalar, *reasons: Any) -> Theorem:
    below = have((gradient >= 0) & (gradient <= norm(g[0])), at([*reasons, gap_is_nonnegative], 0))
    return have(sqrt(gamma_2) * kappa_HB == M, unfold(M), below, strongly.light_start, threshold_is_large)


@proof_of(strongly.convex_constant_for_a_light_start)
def _(goal: Formula) -> Theorem:
    second = second_term_prevails(M_c, Delta[0] / D, convex.gradient_bounds_the_gap, minimiser_is_near)
    return have(goal, second, unfold(kappa_m_c, M_c), have((D >= 1) & (M_c > 0), convex_constants))


@proof_of(strongly.strongly_convex_constant_for_a_light_start)
def _(goal: Formula) -> Theorem:
    return have(
        goal, second_term_prevails(M_sc, sqrt(2 * mu * Delta[0]), gradient_dominates), strongly_convex_constants
    )


@proof_of(strongly.condition_number_sets_the_rate_repaired)
def _(goal: Formula) -> Theorem:
    signs = have(all_of(mu > 0, kappa_m_sc > 0, eta_1 > 0, eta_2 < 1), strongly_convex_constants, RANGES)
    light = strongly.strongly_convex_constant_for_a_light_start, strongly.light_start
    explicit = 1296 * sqrt(gamma_2) * (kappa_H + kappa_B) * kappa_m_sc == mu * (1 - eta_2)
    spelled = have(explicit, light, unfold(kappa_HB), signs)
    ranges = have(all_of(kappa_H >= 1, kappa_B >= 1, sqrt(gamma_2) > 1), threshold_is_large)
    smaller = have(eta / condition_number <= rate, spelled, unfold(eta, condition_number), signs, ranges)
    return falls_linearly(goal, eta / condition_number, smaller)


@proof_of(gradients.no_step_gains_more_than_the_gap)
def _(goal: Formula) -> Theorem:
    return have(goal, at(INFIMUM, {y: z - gradients.alpha * f.gradient(z)}))


@proof_of(gradients.gradient_step_gains_repaired)
def _(goal: Formula) -> Theorem:
    step = -(1 / kappa_H * f.gradient(z))
    inside = at(AF_4_EVERYWHERE, {y: z + t * step}), at(AF_4_EVERYWHERE, {y: z})
    return have(goal, library.taylor(AF_4, z, step, inside))


@proof_of(gradients.gap_bounds_the_gradient)
def _(goal: Formula) -> Theorem:
    floor = at(INFIMUM, {y: x - 1 / kappa_H * g})
    return have(goal, at(gradients.gradient_step_gains_repaired, {z: x}), floor, unfold(Delta))


@lemma(each_iterate((kappa_H >= 1) & (norm(g) ** 2 <= 2 * kappa_H * Delta)))
def gap_dominates(goal: Formula) -> Theorem:
    return have(goal, gradients.gap_bounds_the_gradient)


@proof_of(gradients.small_gap_gives_a_small_gradient)
def _(goal: Formula) -> Theorem:
    return have(goal, gap_dominates)


@lemma(each_iterate(implies(j_q <= k, Delta <= Delta[j_q])))
def later_gaps_are_smaller(goal: Formula) -> Theorem:
    whole = implies(j_q <= k, Delta <= Delta[j_q])
    return have(goal, by_induction(whole, base=[starts_at(0)], step=[gaps_descend, starts_at(k + 1)]))


@proof_of(gradients.gradient_stays_small)
def _(goal: Formula) -> Theorem:
    later = at(later_gaps_are_smaller, {j_q: k, k: j})
    return have(goal, later, at(gradients.small_gap_gives_a_small_gradient, j))


@lemma(implies(all_of(k <= N, a > 0, norm(g) > a, 2 * kappa_H * Delta[0] <= a**2 * b), successes < linear_phase(b)))
def large_gradients_come_early(goal: Formula) -> Theorem:
    least = a**2 / (2 * kappa_H)
    large = have(all_of(least > 0, Delta > least, Delta[0] <= least * b), gap_dominates)
    return have(goal, at(large_gaps_come_early, {a: least}), large)


def few_steep_steps(goal: Formula, bound: Scalar, signed: Any, *early: Any) -> Theorem:
    """At most ⌈bound⌉ successes have ‖g_k‖ > ε. `signed` shows that bound ≥ 0, and `early` that fewer than `bound`
    successes precede any such k."""
    room = have(each_iteration(implies(norm(g) > epsilon, successes < bound)), early, epsilon > 0)
    invariant = (steep_steps <= successes) & (steep_steps <= ceil(bound))
    within = by_induction(invariant, base=[signed, epsilon > 0], step=[room], counters=[successes, steep_steps])
    return have(goal, at(within, N))


@proof_of(gradients.few_large_gradients_on_convex_objectives)
def _(goal: Formula) -> Theorem:
    signs = have((kappa_H >= 1) & (kappa_s_c > 0), AF_4, convex_constants)
    early = gap_times_successes, gap_dominates, unfold(successes[k + 1])
    return few_steep_steps(goal, 2 * kappa_H * kappa_s_c / epsilon**2, signs, early)


@proof_of(gradients.few_large_gradients_on_strongly_convex_objectives)
def _(goal: Formula) -> Theorem:
    values = {a: epsilon, b: 2 * kappa_H * Delta[0] / epsilon**2}
    signed, early = at(linear_phase_is_nonnegative, values), at(large_gradients_come_early, values)
    return few_steep_steps(goal, linear_phase(values[b]), signed, early)


def heavier(M: Scalar, gradient: Scalar, larger: Scalar, *reasons: Any) -> Theorem:
    ordered = have((gradient >= 0) & (gradient <= larger), at([*reasons, gap_is_nonnegative], 0))
    return have((M > 0) & (heaviest(larger) >= M), unfold(M), ordered, threshold_is_large)


@proof_of(gradients.gradient_can_stand_for_the_first_gap)
def _(goal: Formula) -> Theorem:
    larger = heavier(M_c, Delta[0] / D, D * norm(g[0]) / D, convex.gradient_bounds_the_gap, minimiser_is_near)
    return have(goal, larger, unfold(kappa_m_c, M_c), have(D >= 1))


@proof_of(gradients.squared_gradient_can_stand_for_the_first_gap)
def _(goal: Formula) -> Theorem:
    larger = heavier(M_sc, sqrt(2 * mu * Delta[0]), sqrt(2 * mu * (norm(g[0]) ** 2 / (2 * mu))), gradient_dominates)
    return have(goal, larger, strongly_convex_constants, at(gradient_dominates, 0))
