"""Lemma 3.10 to Theorem 3.14, and Theorem 4.2."""

from fractions import Fraction

from theorems.arc.algorithm import B, decrease, eta_1, eta_2, failures, gamma_1, gamma_2, gamma_3, kappa_B, rho, s
from theorems.arc.algorithm import sigma, successes, successful
from theorems.arc.proofs.section_2 import partition
from theorems.arc.proofs.weights import log_gamma_1_is_positive
from theorems.arc.section_2_counting import sigma_bar
from theorems.cocarc import section_3_convergence as claims
from theorems.cocarc import section_4_counting as theorem_4_2
from theorems.cocarc.algorithm import AS2, AS3A, AS4_B, AS4_H, BEATS_CAUCHY, F_0, NEXT_POINT, NEXT_SIGMA, NOT_CRITICAL
from theorems.cocarc.algorithm import RANGES, SHRINKS_SLOWLY, at_an_iterate, cauchy_decrease, chi, kappa_H, measure
from theorems.cocarc.algorithm import pi_GC, theta, v, very_successful, y
from theorems.cocarc.constants import growth, kappa_df, kappa_epsilon, kappa_GC, kappa_S, kappa_sigma, kappa_star
from theorems.cocarc.constants import kappa_suc, sigma_ceiling
from theorems.cocarc.proofs.counting import (
    few_gains,
    iterates_are_feasible,
    objective_falls,
    sigma_is_positive,
    weights,
)
from theorems.cocarc.proofs.criticality import against_radius_one, chi_is_continuous
from theorems.cocarc.proofs.steps import cauchy_point_gains_either_way, kappa_GC_is_small, least, radius
from theorems.cocarc.proofs.steps import radius_is_a_root, step_is_short, step_is_within_the_radius
from theorems.cocarc.remarks import the_iterates_stay_in_the_level_set
from theorems.cocarc.section_3_convergence import m, not_yet_critical, stays_above, tolerable, weight
from theorems.cocarc.section_3_criticality import d, v_z, z
from theorems.cocarc.section_3_limits import gain_below
from theorems.cocarc.section_3_steps import decrease_in_every_case, model_falls
from theorems.common.lemmas import curvature, from_m
from theorems.common.notation import epsilon, f, g, gap, x
from verify import norm
from verify.proof import GIVEN, Formula, N, Scalar, Theorem, all_before, all_of, at, axioms, by_induction, ceil
from verify.proof import discharge, each_iterate, each_iteration, have, i, if_else, implies, j, k, lemma, log, maximum
from verify.proof import minimum, named, proof_of, sqrt, supposing, unfold
from verify.proof.axioms import acts_like, convex_set, log_bounds, log_increases, log_of_product, mean_value
from verify.proof.axioms import norm_separates, operator_norm, triangle, whole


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


@lemma(all_of(kappa_H >= 1, kappa_B >= 1, kappa_GC > 0, kappa_GC < 1, eta_1 > 0, eta_1 < 1, gamma_2 > 1))
def signs(goal: Formula) -> Theorem:
    return have(goal, AS4_H, AS4_B, kappa_GC_is_small, RANGES)


@lemma((2 * (1 - eta_2) * kappa_GC * kappa_suc == 9 * (kappa_H + kappa_B)) & (kappa_suc > kappa_H + kappa_B))
def threshold(goal: Formula) -> Theorem:
    return have(goal, unfold(kappa_suc), signs, RANGES)


@lemma(each_iteration(all_of(at_an_iterate, chi > 0, norm(B) <= kappa_B, decrease >= cauchy_decrease, decrease > 0)))
def at_each_iteration(goal: Formula) -> Theorem:
    return have(goal, iterates_are_feasible, NOT_CRITICAL, AS4_B, BEATS_CAUCHY, model_falls)


@lemma(each_iteration(f(x) - f(x[k + 1]) >= 0))
def objective_never_rises(goal: Formula) -> Theorem:
    return have(goal, objective_falls, model_falls, iterates_are_feasible, RANGES)


is_heavy = all_of(sigma >= kappa_suc, sigma * chi >= kappa_suc**2, sigma**2 * chi >= kappa_suc**3)


@lemma(each_iteration(implies(is_heavy, very_successful)))
def heavy_weight_succeeds(goal: Formula) -> Theorem:
    n, kappa = norm(s), kappa_suc
    here = have(at_an_iterate, at_each_iteration)
    ranges = have(all_of(sigma > 0, chi > 0, kappa_GC > 0, 1 + norm(B) <= kappa), at_each_iteration, signs, threshold)
    wide = have(measure(x, g, n) <= maximum(1, n) * chi, against_radius_one(n), here)
    cases = (sigma * n <= 3 * kappa), (sigma * n**2 <= 9 * chi), (sigma * n**3 <= 9 * chi)
    either = have(cases[0] | cases[1] | cases[2], step_is_short, wide, ranges, here)
    positive = have(all_of(sigma > 0, chi > 0, kappa > 0), ranges)
    uses = is_heavy.args[2], is_heavy.args[0], is_heavy.args[2]
    each = [have(implies(case, kappa * n**2 <= 9 * chi), heavy, positive) for case, heavy in zip(cases, uses)]
    by_chi = have(kappa * n**2 <= 9 * chi, either, each, label="(3.53)")
    roots = have((radius > 0) & (pi_GC == sigma * radius**2), radius_is_a_root, here)
    with supposing(pi_GC >= chi):
        eq_3_55 = have(sigma * radius >= kappa, is_heavy.args[1], roots, positive, label="(3.55)")
        facts = unfold(least), step_is_within_the_radius, here, eq_3_55, roots, ranges
        short = have((least == radius) & (n <= 3 * radius), facts)
        by_pi = have(kappa * n**2 <= 9 * pi_GC * least, short, eq_3_55, roots, positive, label="(3.56)")
    gains = cauchy_point_gains_either_way, here, BEATS_CAUCHY, have(kappa_GC > 0, signs)
    gained = have(9 * decrease >= kappa_GC * kappa * n**2, gains, by_chi, discharge(by_pi, pi_GC >= chi))
    quadratic = have(s @ (B @ s) >= -kappa_B * n**2, curvature(B, s), AS4_B)
    reasons = at(taylor_bounds, {y: x, d: s}), iterates_are_in_the_hull, AS2
    taylor = have(f(x + s) <= f(x) + g @ s + kappa_H * n**2 / 2, reasons)
    error = f(x + s) - f(x) + decrease
    eq_3_52 = have(error <= (kappa_H + kappa_B) * n**2 / 2, taylor, quadratic, unfold(decrease), here, label="(3.52)")
    small = have(error <= (1 - eta_2) * decrease, eq_3_52, gained, threshold, have(eta_2 < 1, RANGES))
    return have(goal, small, unfold(rho), have(decrease > 0, at_each_iteration))


@proof_of(claims.heavy_weight_is_very_successful)
def _(goal: Formula) -> Theorem:
    positive = have(all_of(sigma > 0, chi > 0, kappa_suc > 1), at_each_iteration, threshold, signs)
    roots = sigma, sqrt(sigma * chi), (sigma**2 * chi) ** Fraction(1, 3)
    powers = [have(implies(root >= kappa_suc, power), positive) for root, power in zip(roots, is_heavy.args)]
    return have(goal, have(implies(weight >= kappa_suc, very_successful), powers, heavy_weight_succeeds), positive)


@proof_of(claims.heavy_weight_does_not_grow)
def _(goal: Formula) -> Theorem:
    return have(goal, claims.heavy_weight_is_very_successful, NEXT_SIGMA, GIVEN)


@lemma(implies(all_of(k < N, tolerable, chi >= epsilon, sigma * epsilon >= kappa_suc**2), very_successful))
def large_weight_succeeds(goal: Formula) -> Theorem:
    large = have(sigma >= kappa_suc**2, GIVEN, sigma_is_positive)
    reasons = have(is_heavy, large, GIVEN, have(kappa_suc > 1, threshold, signs)), heavy_weight_succeeds
    return have(goal, reasons, label="(3.60)")


above_so_far = all_before(j, chi >= epsilon)


@lemma(implies(all_of(j <= N, tolerable, above_so_far, k <= j), sigma <= kappa_sigma))
def sigma_is_bounded(goal: Formula) -> Theorem:
    """Lemma 3.11, and one iteration further."""
    with supposing(k < j):
        eq_3_60 = implies(sigma * epsilon >= kappa_suc**2, sigma[k + 1] <= sigma)
        stops = have(eq_3_60, large_weight_succeeds, at(above_so_far, {i: k}), tolerable, NEXT_SIGMA)
    step = [unfold(kappa_sigma), stops, weights.grow_slowly, tolerable, RANGES]
    return have(goal, by_induction(goal, base=[unfold(kappa_sigma)], step=step, upto=j))


@proof_of(claims.weight_is_bounded)
def _(goal: Formula) -> Theorem:
    return have(goal, at(sigma_is_bounded, j), have(above_so_far, stays_above), GIVEN, unfold(kappa_sigma))


@proof_of(claims.only_a_critical_point_is_never_left)
def _(goal: Formula) -> Theorem:
    fails = at(claims.all_fail, {i: k})
    stays = from_m(norm(x - x[m]) == 0, j + 1, [fails, NEXT_POINT])
    grows = from_m(log(sigma) >= log(sigma[m]) + (k - m) * log(gamma_1), j, [fails, weights.rise_on_failure])
    rests = have(x[j + 1] == x[m], at(stays, j + 1), norm_separates(x[j + 1], x[m]))
    unchanged = have(chi[j] == chi[m], chi_is_lipschitz_on_the_run, at(stays, j))
    level = minimum(1, chi[m])
    positive = have(all_of(level > 0, sigma[m] > 0, sigma[j] > 0), at(at_each_iteration, m), at(sigma_is_positive, j))
    failed = have(~very_successful[j], at(claims.all_fail, {i: j}), RANGES)
    reasons = at(large_weight_succeeds, {k: j, epsilon: level}), unchanged, failed, positive
    light = have(sigma[j] * level < kappa_suc**2, reasons)
    roomy = have((sigma[j] / sigma[m] < claims.room) & (sigma[j] / sigma[m] > 0), light, positive)
    logs = log_increases(claims.room, sigma[j] / sigma[m]), log_of_product(sigma[j], sigma[m])
    short = have((j - m) * log(gamma_1) < log(claims.room), at(grows, j), roomy, logs, positive)
    bound = log(claims.room) / log(gamma_1)
    return have(goal, rests, have(j - m < bound, short, log_gamma_1_is_positive), whole(ceil(bound), j - m))


top = Scalar.variable("S", r"a bound on $\sigma_k$")


@lemma(
    implies(all_of(k < N, successful, tolerable, chi >= epsilon, sigma <= top), f(x) - f(x[k + 1]) >= gain_below(top))
)
def success_gains(goal: Formula) -> Theorem:
    reach = named("R", minimum(chi / (1 + norm(B)), sqrt(chi / sigma), 1))
    lowest = named(r"R_\epsilon", minimum(epsilon / (1 + kappa_B), sqrt(epsilon / top), 1))
    ranges = have(all_of(epsilon > 0, epsilon <= chi, sigma > 0, sigma <= top), GIVEN, sigma_is_positive)
    first = have((epsilon / (1 + kappa_B) <= chi / (1 + norm(B))) & (epsilon / (1 + kappa_B) >= 0), ranges, AS4_B)
    second = have((sqrt(epsilon / top) <= sqrt(chi / sigma)) & (sqrt(epsilon / top) >= 0), ranges)
    ordered = have((lowest >= 0) & (lowest <= reach), unfold(reach, lowest), first, second)
    cauchy = have(decrease >= kappa_GC * chi * reach, decrease_in_every_case, at_each_iteration, unfold(reach))
    model = have(decrease >= kappa_GC * epsilon * lowest, cauchy, ordered, ranges, signs)
    falls = have(f(x) - f(x[k + 1]) >= eta_1 * decrease, objective_falls, at_each_iteration, successful)
    return have(goal, falls, model, have(gain_below(top) == eta_1 * kappa_GC * epsilon * lowest, unfold(lowest)), signs)


@lemma(implies(all_of(j <= N, tolerable, above_so_far, k < j, successful), f(x) - f(x[k + 1]) >= kappa_epsilon))
def each_success_so_far_gains(goal: Formula) -> Theorem:
    return have(goal, at(success_gains, {top: kappa_sigma}), unfold(kappa_epsilon), sigma_is_bounded, at(GIVEN, {i: k}))


@proof_of(claims.each_success_gains_a_fixed_amount)
def _(goal: Formula) -> Theorem:
    return have(goal, at(each_success_so_far_gains, {k: j, j: j + 1}), GIVEN)


@lemma(implies(all_of(j <= N, tolerable, not_yet_critical), successes[j] * kappa_epsilon <= gap))
def few_successes(goal: Formula) -> Theorem:
    gains = each_success_so_far_gains, have(above_so_far, not_yet_critical), tolerable, objective_never_rises
    return have(goal, at([few_gains(successes, successful, kappa_epsilon, gains, upto=j), AS3A], j), unfold(gap))


@proof_of(claims.the_measure_gets_small)
def _(goal: Formula) -> Theorem:
    root = have(sqrt(epsilon / kappa_sigma) > 0, have(kappa_sigma > 0, unfold(kappa_sigma), RANGES), tolerable)
    return have(goal, few_successes, have(kappa_epsilon > 0, unfold(kappa_epsilon), root, signs, tolerable), GIVEN)


rate, cap = named("c", eta_1 * kappa_GC * epsilon), named("A", epsilon / (1 + kappa_B))


@lemma(
    implies(all_of(k < N, tolerable, chi >= epsilon), f(x) - f(x[k + 1]) >= rate * minimum(cap, norm(x[k + 1] - x) / 3))
)
def each_move_is_paid_for(goal: Formula) -> Theorem:
    price, here = named(r"\nu", minimum(cap, norm(s) / 3)), have(at_an_iterate, at_each_iteration)
    capped = have(all_of(cap > 0, cap <= 1, cap * (1 + norm(B)) <= chi), unfold(cap), AS4_B, GIVEN)
    roots = have(all_of(radius > 0, pi_GC == sigma * radius**2, sigma > 0), radius_is_a_root, here)
    short = have(implies(radius < pi_GC / (1 + norm(B)), norm(s) <= 3 * radius), step_is_within_the_radius, here, roots)
    reasons = unfold(price, least), capped, short
    priced = have(all_of(price >= 0, price <= 1, implies(pi_GC >= chi, price <= least)), reasons)
    gains = cauchy_point_gains_either_way, here, BEATS_CAUCHY, have(kappa_GC > 0, signs)
    model = have(decrease >= kappa_GC * epsilon * price, gains, priced, GIVEN)
    facts = objective_falls, at_each_iteration, model, unfold(rate), RANGES
    falls = have(implies(successful, f(x) - f(x[k + 1]) >= rate * price), facts)
    moved = have(norm(x[k + 1] - x) == if_else(successful, norm(s), 0), NEXT_POINT)
    return have(goal, falls, moved, objective_never_rises, unfold(price), have(cap > 0, capped))


@proof_of(claims.the_measure_stays_small)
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
    far = have(distance <= norm(x[j] - x[m]) / 3, chi_is_lipschitz_on_the_run, have(kappa_H >= 1, signs))
    reasons = have(f(x[m]) - f(x[j]) >= rate * minimum(cap, distance), at(paid, j), far, positive), unfold(rate, cap)
    return have(goal, reasons)


@proof_of(the_iterates_stay_in_the_level_set)
def _(goal: Formula) -> Theorem:
    return have(goal, by_induction(f(x) <= f(x[0]), step=[objective_never_rises]), iterates_are_feasible)


@proof_of(theorem_4_2.one_term_of_kappa_df_is_idle)
def _(goal: Formula) -> Theorem:
    return have(goal, have(kappa_suc > kappa_H + kappa_B, threshold), signs)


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
    return have(goal, eq_4_10, have(goal.args[2], product, scaled, large))


@proof_of(theorem_4_2.each_success_gains_epsilon_squared)
def _(goal: Formula) -> Theorem:
    constants = have(tolerable & (kappa_epsilon == kappa_df * epsilon**2), constants_for_a_small_tolerance, GIVEN)
    ranges = have((kappa_df > 0) & (kappa_df < 1), kappa_df_is_small)
    reasons = claims.each_success_gains_a_fixed_amount, have(stays_above, GIVEN), constants, ranges, successful[j]
    return have(goal, reasons)


@lemma(implies(all_of(j <= N, theorem_4_2.small_enough, not_yet_critical), successes[j] * epsilon**2 <= kappa_S))
def few_successes_to_a_tolerance(goal: Formula) -> Theorem:
    constants = have(tolerable & (kappa_epsilon == kappa_df * epsilon**2), constants_for_a_small_tolerance, GIVEN)
    positive = have(kappa_df > 0, kappa_df_is_small)
    return have(goal, few_successes, not_yet_critical, constants, unfold(kappa_S), positive, label="(4.11)")


@proof_of(theorem_4_2.successful_iterations_of_cocarc)
def _(goal: Formula) -> Theorem:
    return have(goal, have(successes[j] * epsilon**2 <= kappa_S, few_successes_to_a_tolerance, GIVEN), epsilon > 0)


@proof_of(theorem_4_2.all_iterations_of_cocarc)
def _(goal: Formula) -> Theorem:
    span, price, climb = kappa_sigma / sigma[0], named("P", -log(gamma_3) / log(gamma_1)), named("R", growth)
    constants = have(tolerable & (kappa_sigma == sigma_ceiling), constants_for_a_small_tolerance, GIVEN)
    within, logarithm = have(tolerable, constants), log_gamma_1_is_positive
    reasons = constants, unfold(climb), RANGES, have(kappa_suc > 0, threshold, signs)
    spans = have((span > 0) & (span * epsilon == climb), reasons)
    climbs = have(log(span) * epsilon**2 <= climb, spans, log_bounds(span), within)
    bounded = have(sigma[j] <= kappa_sigma, at(sigma_is_bounded, j), have(above_so_far, not_yet_critical), within)
    excess = failures[j] - price * successes[j]
    facts = at(weights.few_failures, {k: j, sigma_bar: kappa_sigma}), bounded, unfold(price), logarithm
    counted = have(excess * log(gamma_1) <= log(span), facts)
    few = have(excess * epsilon**2 <= climb / log(gamma_1), counted, climbs, logarithm)
    positive = have(price >= 0, unfold(price), log_bounds(gamma_3), SHRINKS_SLOWLY, logarithm)
    bounds = unfold(price, kappa_star, climb), logarithm
    priced = have(kappa_star == (1 + price) * kappa_S + climb / log(gamma_1), bounds)
    succeeded = have(successes[j] * epsilon**2 <= kappa_S, few_successes_to_a_tolerance, GIVEN)
    return have(goal, have(j * epsilon**2 <= kappa_star, few, positive, priced, succeeded, at(partition, j)), within)
