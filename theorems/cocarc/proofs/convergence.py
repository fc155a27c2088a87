"""Lemma 3.10 to Theorem 3.14, and Theorem 4.2."""

from theorems.arc.proofs.section_2 import partition
from theorems.arc.proofs.weights import log_gamma_1_is_positive
from theorems.arc.section_2_counting import sigma_bar
from theorems.cocarc import section_3_convergence as claims, section_4_counting as theorem_4_2
from theorems.cocarc.notation import *
from theorems.cocarc.proofs.counting import iterates_are_feasible, objective_falls, sigma_is_positive, weights
from theorems.cocarc.proofs.criticality import against_radius_one, chi_is_continuous
from theorems.cocarc.proofs.steps import cauchy_point_gains_either_way, cauchy_step_moves, goldstein_step_is_long
from theorems.cocarc.proofs.steps import kappa_GC_is_small, least, radius, radius_is_a_root, span
from theorems.cocarc.proofs.steps import step_is_within_the_radius
from theorems.cocarc.remarks import the_iterates_stay_in_the_level_set
from theorems.cocarc.section_3_convergence import m, not_yet_critical, stays_above, tolerable, weight
from theorems.cocarc.section_3_criticality import d, v_z, z
from theorems.cocarc.section_3_limits import gain_below
from theorems.cocarc.section_3_steps import decrease_in_every_case, decrease_of_any_other_step, model_falls
from theorems.common.lemmas import from_m
from verify.proof import sqrt


@lemma(each_iterate(F_0.contains(x)))
def iterates_are_in_the_hull(goal: Formula) -> Theorem:
    return by_induction(goal, base=[AS2], step=[AS2, NEXT_POINT])


@lemma(
    implies(
        F_0.contains(y) & F_0.contains(y + d),
        (norm(f.gradient(y + d) - f.gradient(y)) <= kappa_H * norm(d))
        & (f(y + d) <= f(y) + f.gradient(y) @ d + kappa_H * norm(d) ** 2 / 2),
    )
)
def taylor_bounds(goal: Formula) -> Theorem:
    between = y + axioms.t * d
    reasons = GIVEN, convex_set(F_0, y, y + d, axioms.t), at(AS4_H, {y: between}), operator_norm(f.hessian(between), d)
    along = f, y, d, 0 * d, kappa_H * norm(d)
    return have(goal, mean_value(*along), have(acts_like(*along), reasons))


@lemma(implies((j <= N) & (m <= N), abs(chi[m] - chi[j]) <= (kappa_H + norm(g[m])) * norm(x[j] - x[m])))
def chi_is_lipschitz_on_the_run(goal: Formula) -> Theorem:
    """Theorem 3.4, where AS4 gives κ_Lg = κ_H."""
    hull, feasible = (
        [at(inside, index) for index in (j, m)] for inside in (iterates_are_in_the_hull, iterates_are_feasible)
    )
    smooth = have(norm(g[j] - g[m]) <= kappa_H * norm(x[j] - x[m]), at(taylor_bounds, {y: x[m], d: x[j] - x[m]}), hull)
    return have(goal, at(chi_is_continuous, {y: x[j], v: g[j], z: x[m], v_z: g[m], theta: 1}), feasible, smooth)


@lemma(all_of(kappa_H >= 1, kappa_B >= 1, kappa_GC > 0, 8 * kappa_GC < 1, eta_1 > 0, eta_1 < 1, gamma_2 > 1))
def signs(goal: Formula) -> Theorem:
    return have(goal, AS4_H, AS4_B, kappa_GC_is_small, RANGES)


@lemma((2 * (1 - eta_2) * kappa_GC * kappa_suc == 9 * (kappa_H + kappa_B)) & (kappa_suc > 36 * (kappa_H + kappa_B)))
def threshold(goal: Formula) -> Theorem:
    return have(goal, unfold(kappa_suc), signs, RANGES)


@lemma(each_iteration(all_of(at_an_iterate, chi > 0, norm(B) <= kappa_B, decrease >= cauchy_decrease, decrease > 0)))
def at_each_iteration(goal: Formula) -> Theorem:
    return have(goal, iterates_are_feasible, AS4_B, model_falls)


@lemma(each_iteration(f(x) - f(x[k + 1]) >= 0))
def objective_never_rises(goal: Formula) -> Theorem:
    return have(goal, objective_falls, model_falls, iterates_are_feasible)


bar = named(r"\kappa", THRESHOLD * kappa_suc)
is_steep, is_very_heavy = sigma * chi >= bar**2, sigma**2 * chi >= bar**3
is_heavy = all_of(sigma >= bar, is_steep, is_very_heavy)
reach = named("R", minimum(chi / (1 + norm(B)), sqrt(chi / sigma), 1))


@lemma(each_iteration(implies(is_heavy, sigma**2 * decrease >= kappa_GC * bar**3)))
def heavy_weight_gains(goal: Formula) -> Theorem:
    root, slope = named("r", sqrt(chi / sigma)), named("q", chi / (1 + norm(B)))
    reasons = at_each_iteration, signs, threshold, unfold(bar)
    ranges = have(all_of(sigma > 0, chi > 0, 1 + norm(B) <= bar), reasons)
    squared = have((sigma * chi) ** 2 >= bar**4, is_steep)
    by_slope = have(sigma**2 * chi * slope >= bar**3, squared, unfold(slope), ranges)
    roots = have((root >= 0) & (chi == sigma * root**2), unfold(root), ranges)
    by_root = have(sigma**2 * chi * root >= bar**3, have(sigma * root >= bar, is_steep, roots, ranges), roots)
    either = have((reach == slope) | (reach == root) | (reach == 1), unfold(reach, root, slope))
    scaled = have(sigma**2 * chi * reach >= bar**3, either, by_slope, by_root, is_very_heavy)
    cauchy = have(decrease >= kappa_GC * chi * reach, decrease_in_every_case, at_each_iteration, unfold(reach))
    return have(goal, cauchy, scaled, have(kappa_GC > 0, signs))


@lemma(each_iteration(implies(is_heavy, very_successful)))
def heavy_weight_succeeds(goal: Formula) -> Theorem:
    """The paper drops the cubic term from (3.52). With it, the error has a bound that is free of the step."""
    n, K = norm(s), named("K", kappa_H + kappa_B)
    quadratic = have(s @ (B @ s) >= -kappa_B * n**2, curvature(B, s), AS4_B)
    reasons = at(taylor_bounds, {y: x, d: s}), iterates_are_in_the_hull, AS2
    taylor = have(f(x + s) <= f(x) + g @ s + kappa_H * n**2 / 2, reasons)
    error, positive = named("e", f(x + s) - f(x) + decrease), have(sigma > 0, at_each_iteration)
    eq_3_52 = have(error <= K * n**2 / 2 - sigma * n**3 / 3, taylor, quadratic, unfold(decrease, error, K))
    facts = threshold, unfold(bar, K), signs
    large = have(all_of(7 * (1 - eta_2) * kappa_GC * bar == K, 7 * bar >= 8 * K, K > 0), facts)
    peak = have((K - sigma * n) ** 2 * (K + 2 * sigma * n) >= 0, have(K > 0, large), positive)
    most = have(6 * sigma**2 * error <= K**3, eq_3_52, peak)
    enough = have(6 * (1 - eta_2) * kappa_GC * bar**3 >= K**3, large)
    gained = have(sigma**2 * decrease >= kappa_GC * bar**3, heavy_weight_gains, is_heavy)
    spare = have(6 * (1 - eta_2) * sigma**2 * decrease >= K**3, enough, gained, have(eta_2 < 1))
    small = have(error <= (1 - eta_2) * decrease, most, spare, positive)
    return have(goal, small, unfold(rho, error), have(decrease > 0, at_each_iteration))


@proof_of(claims.heavy_weight_is_very_successful, claims.heavy_weight_is_very_successful_sharpened)
def _(goal: Formula) -> Theorem:
    positive = have(all_of(sigma > 0, chi > 0, bar > 1), at_each_iteration, threshold, signs, unfold(bar))
    roots = sigma, sqrt(sigma * chi), (sigma**2 * chi) ** Fraction(1, 3)
    powers = [have(implies(root >= bar, power), positive) for root, power in zip(roots, parts(is_heavy))]
    succeeds = have(implies(weight >= bar, very_successful), powers, heavy_weight_succeeds)
    return have(goal, succeeds, positive, unfold(bar))


@proof_of(claims.heavy_weight_does_not_grow)
def _(goal: Formula) -> Theorem:
    return have(goal, claims.heavy_weight_is_very_successful, NEXT_SIGMA, GIVEN)


is_large = sigma * epsilon >= (THRESHOLD * kappa_suc) ** 2


@lemma(implies(all_of(k < N, tolerable, chi >= epsilon, is_large), very_successful))
def large_weight_succeeds(goal: Formula) -> Theorem:
    scaled = have(sigma * epsilon >= bar**2, is_large, unfold(bar))
    large = have(sigma >= bar**2, scaled, tolerable)
    heavy = have(is_heavy, large, scaled, tolerable, chi >= epsilon, have(bar > 1, threshold, signs, unfold(bar)))
    reasons = heavy, heavy_weight_succeeds
    return have(goal, reasons, label="(3.60)")


above_so_far = all_before(j, chi >= epsilon)
ceiling = named(r"\hat\kappa_\sigma", maximum(sigma[0], THRESHOLD**2 * sigma_ceiling))


@lemma(implies(tolerable, all_of(sigma_ceiling > 0, ceiling <= kappa_sigma, kappa_sigma * epsilon >= kappa_suc**2)))
def ceilings(goal: Formula) -> Theorem:
    return have(goal, unfold(ceiling, kappa_sigma), have((kappa_suc > 0) & (gamma_2 > 1), threshold, signs), GIVEN)


@lemma(implies(all_of(j <= N, tolerable, above_so_far, k <= j), sigma <= ceiling))
def sigma_is_bounded(goal: Formula) -> Theorem:
    """Lemma 3.11, and one iteration further."""
    with supposing(k < j):
        eq_3_60 = implies(is_large, sigma[k + 1] <= sigma)
        stops = have(eq_3_60, large_weight_succeeds, at(above_so_far, {i: k}), tolerable, NEXT_SIGMA)
    step = [unfold(ceiling), stops, weights.grow_slowly, tolerable, RANGES]
    return have(goal, by_induction(goal, base=[unfold(ceiling)], step=step, upto=j))


@proof_of(claims.weight_is_bounded, claims.weight_is_bounded_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, at(sigma_is_bounded, j), have(above_so_far, stays_above), GIVEN, unfold(ceiling), ceilings)


@proof_of(claims.only_a_critical_point_is_never_left)
def _(goal: Formula) -> Theorem:
    fails = at(claims.all_fail, {i: k})
    stays = from_m(norm(x - x[m]) == 0, j + 1, [fails, NEXT_POINT])
    grows = from_m(log(sigma) >= log(sigma[m]) + (k - m) * log(gamma_1), j, [fails, weights.rise_on_failure])
    rests = have(x[j + 1] == x[m], at(stays, j + 1), norm_separates(x[j + 1], x[m]))
    unchanged = have(chi[j] == chi[m], chi_is_lipschitz_on_the_run, at(stays, j))
    level = minimum(1, chi[m])
    positive = have(all_of(level > 0, sigma[m] > 0, sigma[j] > 0), at(at_each_iteration, m), at(sigma_is_positive, j))
    failed = have(~very_successful[j], at(claims.all_fail, {i: j}))
    reasons = at(large_weight_succeeds, {k: j, epsilon: level}), unchanged, failed, positive
    light = have(sigma[j] * level < kappa_suc**2, reasons)
    roomy = have((sigma[j] / sigma[m] < claims.room) & (sigma[j] / sigma[m] > 0), light, positive)
    logs = log_increases(claims.room, sigma[j] / sigma[m]), log_of_product(sigma[j], sigma[m])
    short = have((j - m) * log(gamma_1) < log(claims.room), at(grows, j), roomy, logs, positive)
    bound = log(claims.room) / log(gamma_1)
    return have(goal, rests, have(j - m < bound, short, log_gamma_1_is_positive), whole(ceil(bound), j - m))


top = Scalar.variable("S", r"a bound on $\sigma_k$")


@lemma(
    implies(
        all_of(k < N, successful, tolerable, chi >= epsilon, sigma <= top, top * epsilon >= kappa_suc**2),
        f(x) - f(x[k + 1]) >= GAIN * gain_below(top),
    )
)
def success_gains(goal: Formula) -> Theorem:
    """The root is so far the least term of (3.62) that B_k hardly shortens the Cauchy step."""
    lowest = named(r"R_\epsilon", minimum(epsilon / (1 + kappa_B), sqrt(epsilon / top), 1))
    here, root = have(at_an_iterate, at_each_iteration), sqrt(epsilon / top)
    ranges = have(all_of(epsilon > 0, sigma > 0, sigma <= top, kappa_B >= 1), GIVEN, sigma_is_positive, signs)
    below = have((lowest >= 0) & (lowest <= root), unfold(lowest), ranges)
    squared = have((lowest >= 0) & (top * lowest**2 <= epsilon), below, ranges)
    scaled = have(kappa_suc * lowest <= epsilon, squared, top * epsilon >= kappa_suc**2, tolerable)
    large = have((kappa_suc >= 36 * norm(B)) & (kappa_suc >= 72), threshold, signs, AS4_B)
    flat = have((36 * norm(B) * lowest <= epsilon) & (72 * lowest <= 1), scaled, large, below, tolerable)
    light = have(sigma * lowest**2 <= epsilon, squared, ranges)
    steeper = have(implies(norm(s_GC) <= 1, pi_GC >= chi), against_radius_one(norm(s_GC)), cauchy_step_moves, here)
    cases = at(goldstein_step_is_long, {span: GAIN * lowest / 2}), decrease_of_any_other_step, steeper, BEATS_CAUCHY
    by_pi = (pi_GC >= epsilon) & (decrease >= GAIN * kappa_GC * pi_GC * lowest)
    either = have(by_pi | (decrease >= kappa_GC * chi), cases, here, flat, light, below, chi >= epsilon, tolerable)
    bounds = have(all_of(lowest >= 0, 72 * lowest <= 1, kappa_GC > 0), flat, below, signs), chi >= epsilon, tolerable
    model = have(decrease >= GAIN * kappa_GC * epsilon * lowest, either, bounds)
    falls = have(f(x) - f(x[k + 1]) >= eta_1 * decrease, objective_falls, at_each_iteration, successful)
    return have(goal, falls, model, have(gain_below(top) == eta_1 * kappa_GC * epsilon * lowest, unfold(lowest)), signs)


@lemma(implies(all_of(j <= N, tolerable, above_so_far, k < j, successful), f(x) - f(x[k + 1]) >= GAIN * kappa_epsilon))
def each_success_so_far_gains(goal: Formula) -> Theorem:
    reasons = at(success_gains, {top: kappa_sigma}), unfold(kappa_epsilon), sigma_is_bounded, ceilings
    return have(goal, reasons, at(GIVEN, {i: k}))


@proof_of(claims.each_success_gains_a_fixed_amount, claims.each_success_gains_a_fixed_amount_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, at(each_success_so_far_gains, {k: j, j: j + 1}), at(objective_never_rises, j), GIVEN)


@lemma(implies(all_of(j <= N, tolerable, not_yet_critical), GAIN * successes[j] * kappa_epsilon <= gap))
def few_successes(goal: Formula) -> Theorem:
    gains = each_success_so_far_gains, have(above_so_far, not_yet_critical), tolerable, objective_never_rises
    few = library.few_gains(successes, GAIN * kappa_epsilon, f(x), gains, upto=j)
    return have(goal, at([few, AS3A], j), unfold(gap))


@proof_of(claims.the_measure_gets_small, claims.the_measure_gets_small_sharpened)
def _(goal: Formula) -> Theorem:
    root = have(sqrt(epsilon / kappa_sigma) > 0, have(kappa_sigma > 0, unfold(kappa_sigma), RANGES), tolerable)
    return have(goal, few_successes, have(kappa_epsilon > 0, unfold(kappa_epsilon), root, signs, tolerable))


rate, cap = named("c", 2 * eta_1 * kappa_GC * epsilon), named("A", epsilon / (1 + kappa_B))


@lemma(
    implies(all_of(k < N, tolerable, chi >= epsilon), f(x) - f(x[k + 1]) >= rate * minimum(cap, norm(x[k + 1] - x) / 3))
)
def each_move_is_paid_for(goal: Formula) -> Theorem:
    price, here = named(r"\nu", minimum(cap, norm(s) / 3)), have(at_an_iterate, at_each_iteration)
    capped = have(all_of(cap > 0, 2 * cap <= 1, cap * (1 + norm(B)) <= chi), unfold(cap), AS4_B, GIVEN)
    roots = have(all_of(radius > 0, pi_GC == sigma * radius**2, sigma > 0), radius_is_a_root, here)
    short = have(implies(radius < pi_GC / (1 + norm(B)), norm(s) <= 3 * radius), step_is_within_the_radius, here, roots)
    reasons = unfold(price, least), capped, short
    priced = have(all_of(price >= 0, 2 * price <= 1, implies(pi_GC >= chi, price <= least)), reasons)
    gains = cauchy_point_gains_either_way, here, BEATS_CAUCHY, have(kappa_GC > 0, signs)
    model = have(decrease >= 2 * kappa_GC * epsilon * price, gains, priced)
    facts = objective_falls, at_each_iteration, model, unfold(rate), RANGES
    falls = have(implies(successful, f(x) - f(x[k + 1]) >= rate * price), facts)
    moved = have(norm(x[k + 1] - x) == if_else(successful, norm(s), 0), NEXT_POINT)
    return have(goal, falls, moved, objective_never_rises, unfold(price), have(cap > 0, capped))


@proof_of(claims.the_measure_stays_small, claims.the_measure_stays_small_sharpened)
def _(goal: Formula) -> Theorem:
    positive = have((rate > 0) & (cap > 0), unfold(rate, cap), signs, tolerable)
    step = [
        each_move_is_paid_for,
        at(claims.above_from_m, {i: k}),
        tolerable,
        triangle(x - x[m], x[k + 1] - x),
        positive,
    ]
    paid = from_m(f(x[m]) - f(x) >= rate * minimum(cap, norm(x - x[m]) / 3), j, step, positive)
    distance = (chi[m] - chi[j]) / (3 * (kappa_H + norm(g[m])))
    far = have(distance <= norm(x[j] - x[m]) / 3, chi_is_lipschitz_on_the_run)
    reasons = have(f(x[m]) - f(x[j]) >= rate * minimum(cap, distance), at(paid, j), far, positive), unfold(rate, cap)
    return have(goal, reasons, have(f(x[m]) - f(x[j]) >= 0, at(paid, j), positive))


@proof_of(the_iterates_stay_in_the_level_set)
def _(goal: Formula) -> Theorem:
    return have(goal, by_induction(f(x) <= f(x[0]), step=[objective_never_rises]), iterates_are_feasible)


@proof_of(theorem_4_2.one_term_of_kappa_df_is_idle)
def _(goal: Formula) -> Theorem:
    return have(goal, have(kappa_suc > kappa_H + kappa_B, threshold, signs), signs)


stiffness = kappa_suc * sqrt(gamma_2)


@lemma(all_of(kappa_df * stiffness == eta_1 * kappa_GC, stiffness > 1 + kappa_B, kappa_df > 0, kappa_df < 1))
def kappa_df_is_small(goal: Formula) -> Theorem:
    return have(goal, unfold(kappa_df), theorem_4_2.one_term_of_kappa_df_is_idle, signs)


@lemma(
    implies(
        theorem_4_2.small_enough,
        all_of(tolerable, kappa_sigma == sigma_ceiling, kappa_epsilon == kappa_df * epsilon**2),
    )
)
def constants_for_a_small_tolerance(goal: Formula) -> Theorem:
    eq_4_10 = have(tolerable & (kappa_sigma == sigma_ceiling), unfold(kappa_sigma), GIVEN, RANGES, label="(4.10)")
    S = named("S", stiffness)
    reasons = kappa_df_is_small, unfold(S), signs
    large = have(all_of(1 + kappa_B < S, kappa_df * S == eta_1 * kappa_GC, kappa_B >= 1), reasons)
    squared = have(kappa_sigma * epsilon == S**2, eq_4_10, unfold(S), signs)
    within = have(tolerable, eq_4_10)
    root = have(sqrt(epsilon / kappa_sigma) == epsilon / S, squared, have(S > 0, large), within)
    facts = root, large, within
    smallest = have(minimum(epsilon / (1 + kappa_B), sqrt(epsilon / kappa_sigma), 1) == epsilon / S, facts)
    lowest = named("R", minimum(epsilon / (1 + kappa_B), sqrt(epsilon / kappa_sigma), 1))
    scaled = have(lowest * S == epsilon, unfold(lowest), smallest, have(S > 0, large))
    product = have(kappa_epsilon == eta_1 * kappa_GC * epsilon * lowest, unfold(kappa_epsilon, lowest))
    _, _, of_epsilon_squared, *_ = parts(goal)
    return have(goal, eq_4_10, have(of_epsilon_squared, product, scaled, large))


@proof_of(theorem_4_2.each_success_gains_epsilon_squared, theorem_4_2.each_success_gains_epsilon_squared_sharpened)
def _(goal: Formula) -> Theorem:
    constants = have(tolerable & (kappa_epsilon == kappa_df * epsilon**2), constants_for_a_small_tolerance, GIVEN)
    ranges = have((kappa_df > 0) & (kappa_df < 1), kappa_df_is_small)
    reasons = claims.each_success_gains_a_fixed_amount_sharpened, have(stays_above, GIVEN), constants, ranges
    return have(goal, reasons, successful[j])


@lemma(implies(all_of(j <= N, theorem_4_2.small_enough, not_yet_critical), GAIN * successes[j] * epsilon**2 <= kappa_S))
def few_successes_to_a_tolerance(goal: Formula) -> Theorem:
    constants = have(tolerable & (kappa_epsilon == kappa_df * epsilon**2), constants_for_a_small_tolerance, GIVEN)
    positive = have(kappa_df > 0, kappa_df_is_small)
    return have(goal, few_successes, not_yet_critical, constants, unfold(kappa_S), positive, label="(4.11)")


@proof_of(theorem_4_2.successful_iterations_of_cocarc, theorem_4_2.successful_iterations_of_cocarc_sharpened)
def _(goal: Formula) -> Theorem:
    few = have(GAIN * successes[j] * epsilon**2 <= kappa_S, few_successes_to_a_tolerance, GIVEN)
    return have(goal, few, epsilon > 0)


@proof_of(theorem_4_2.all_iterations_of_cocarc, theorem_4_2.all_iterations_of_cocarc_sharpened)
def _(goal: Formula) -> Theorem:
    rise, price, climb = ceiling / sigma[0], named("P", -log(gamma_3) / log(gamma_1)), named("R", growth)
    within, logarithm = have(tolerable, GIVEN), log_gamma_1_is_positive
    reasons = within, unfold(climb, ceiling), have((sigma[0] > 0) & (gamma_2 > 1), RANGES)
    rises = have(all_of(rise >= 1, GAIN * (rise - 1) * epsilon <= climb), reasons)
    climbs = have(GAIN * log(rise) * epsilon**2 <= climb, rises, log_bounds(rise), within)
    bounded = have(sigma[j] <= ceiling, at(sigma_is_bounded, j), have(above_so_far, not_yet_critical), within)
    excess = failures[j] - price * successes[j]
    facts = at(weights.few_failures, {k: j, sigma_bar: ceiling}), bounded, unfold(price), logarithm
    counted = have(excess * log(gamma_1) <= log(rise), facts)
    few = have(GAIN * excess * epsilon**2 <= climb / log(gamma_1), counted, climbs, logarithm)
    positive = have(price >= 0, unfold(price), log_bounds(gamma_3), logarithm)
    bounds = unfold(price, kappa_star, climb), logarithm
    priced = have(kappa_star == (1 + price) * kappa_S + climb / log(gamma_1), bounds)
    succeeded = have(GAIN * successes[j] * epsilon**2 <= kappa_S, few_successes_to_a_tolerance, GIVEN)
    total = have(GAIN * j * epsilon**2 <= kappa_star, few, positive, priced, succeeded, at(partition, j))
    return have(goal, total, within)
