"""What one iteration does: CONTRACT, the expansion, and Lemmas 3.4–3.8, 3.16, 3.17, 3.22 and 3.23."""

from theorems.trace import section_2_algorithm as remarks, section_3_1_steps as claims, section_3_2_ratios as ratios
from theorems.trace.notation import *
from theorems.trace.proofs.subproblem import alpha, model_falls, model_identities, semidefinite, shorter, sizes_balance
from theorems.trace.proofs.subproblem import step_is_not_zero, tested, u

THIS, NEXT, LAST = (s, lam), (s[k + 1], lam[k + 1]), (s_c, lam_c)
tau = Scalar.variable(r"\tau")


def exactly_one(first: Formula, second: Formula, third: Formula) -> Formula:
    return all_of(first | second | third, ~(first & second), ~(first & third), ~(second & third))


@lemma(each_iteration(exactly_one(accepted, contraction, expansion)))
def partition(goal: Formula) -> Theorem:
    return have(goal, KINDS)


@lemma(each_iteration(all_of(norm(s) > 0, delta > 0, ratio >= 0, ratio * norm(s) == lam)))
def this_step(goal: Formula) -> Theorem:
    return have(goal, step_is_not_zero, OPTIMAL, unfold(ratio))


@lemma(each_iteration(contraction == (achieved < eta * norm(s) ** 3)))
def ratio_test(goal: Formula) -> Theorem:
    return have(goal, have(contraction == (rho < eta), KINDS), unfold(rho), have(norm(s) > 0, this_step))


@lemma(each_iteration(implies(~accepted, x[k + 1] == x)))
def iterate_stays(goal: Formula) -> Theorem:
    return have(goal, GIVEN, partition, CONTRACT, EXPAND)


@lemma(each_iteration(implies(~accepted, all_of(solves(*NEXT), norm(g[k + 1]) == norm(g), xi[k + 1] == xi))))
def model_stays(goal: Formula) -> Theorem:
    return have(goal, GIVEN, iterate_stays, have(solves(s, lam)[k + 1], at(OPTIMAL, k + 1)))


@lemma(each_iteration(implies(~accepted, (norm(g[k + 1]) == norm(g)) & (xi[k + 1] == xi))))
def measures_stay(goal: Formula) -> Theorem:
    return have(goal, GIVEN, model_stays)


@lemma(each_iteration(implies(~accepted, (norm(s[k + 1]) > 0) & (ratio[k + 1] * norm(s[k + 1]) == lam[k + 1]))))
def next_step(goal: Formula) -> Theorem:
    return have(goal, model_stays, at(step_is_not_zero, k + 1), unfold(ratio[k + 1]))


@lemma(each_iteration((f(x) - f(x[k + 1]) >= if_else(accepted, eta * norm(s) ** 3, 0)) & (f(x[k + 1]) <= f(x))))
def objective_falls(goal: Formula) -> Theorem:
    moved = have(implies(accepted, x[k + 1] == x + s), ACCEPT)
    falls = have(f(x) - f(x[k + 1]) == if_else(accepted, achieved, 0), moved, iterate_stays, unfold(achieved))
    return have(goal, falls, ratio_test, partition)


@proof_of(remarks.accepted_steps_fall_enough)
def _(goal: Formula) -> Theorem:
    return have(goal, objective_falls)


@lemma(each_iteration((lam_hat > lam) & ((lam_hat - lam) ** 2 == sigma_low * norm(g))))
def step_24(goal: Formula) -> Theorem:
    return have(goal, unfold(lam_hat), RANGES, NONZERO)


@lemma(each_iteration(implies(contraction & small_ratio, (norm(s_hat) > 0) & (sigma_low * norm(s_hat) <= lam_hat))))
def step_26(goal: Formula) -> Theorem:
    solved, excess = have(solves(s_hat, lam_hat), GIVEN, TRY), lam_hat - lam
    signs = have(all_of(lam >= 0, xi + lam >= 0, sigma_low > 0), OPTIMAL, RANGES)
    moves = have(norm(s_hat) > 0, at(sizes_balance, {u: s_hat, alpha: lam_hat}), solved, step_24, signs)
    bend = have(s_hat @ (H @ s_hat) + lam * norm(s_hat) ** 2 >= 0, at(semidefinite, {w: s_hat, alpha: lam}), signs)
    descent = have(excess * norm(s_hat) ** 2 <= -(g @ s_hat), tested(s_hat, lam_hat, s_hat, solved), bend)
    short = have(excess * norm(s_hat) <= norm(g), descent, cauchy_schwarz(g, s_hat))
    return have(goal, short, moves, step_24, signs)


@proof_of(remarks.first_trial_has_a_large_ratio)
def _(goal: Formula) -> Theorem:
    return have(goal, GIVEN, step_26)


@lemma(
    each_iteration(
        implies(
            contraction & small_ratio,
            all_of(solves(*LAST), lam_c >= lam, lam_c <= lam_hat, delta[k + 1] == norm(s_c))
            & all_of(sigma_low * norm(s_c) <= lam_c, lam_c <= sigma_high * norm(s_c)),
        )
    )
)
def steps_24_to_31(goal: Formula) -> Theorem:
    with supposing(step_28):
        kept = have((s_c == s_hat) & (lam_c == lam_hat), KEEP)
        same = substitution(lam_c, lam_hat, norm(residual(*LAST)))
        first = have(goal, KEEP, have(solves(*LAST), kept, same, TRY), step_26, have(lam_hat > lam, step_24))
    return have(goal, GIVEN, discharge(first, step_28), SEARCH)


@lemma(each_iteration(implies(contraction, all_of(solves(*LAST), lam_c >= lam, lam_c > 0, norm(s_c) < norm(s)))))
def last_solution(goal: Formula) -> Theorem:
    signs = have(all_of(lam >= 0, norm(s) > 0, sigma_low > 0, gamma_lambda > 1), this_step)
    scaled = have(implies(~small_ratio, solves(*LAST) & (lam_c > lam)), SCALE, signs)
    solved = have(solves(*LAST) & (lam_c >= lam), GIVEN, scaled, steps_24_to_31)
    moves = have(norm(s_c) > 0, at(sizes_balance, {u: s_c, alpha: lam_c}), solved)
    larger = have(implies(lam_c > lam, norm(s_c) < norm(s)), shorter(THIS, LAST), solved, OPTIMAL)
    return have(goal, GIVEN, solved, larger, moves, scaled, steps_24_to_31, signs)


@lemma(each_iteration(implies(contraction, (norm(s_c) <= delta[k + 1]) & (delta[k + 1] < norm(s)))))
def new_radius(goal: Formula) -> Theorem:
    return have(goal, GIVEN, last_solution, steps_24_to_31, SCALE, have((gamma_C < 1) & (norm(s) > 0), this_step))


@lemma(
    each_iteration(
        implies(
            contraction,
            all_of(lam <= lam[k + 1], lam[k + 1] <= lam_c, norm(s[k + 1]) == delta[k + 1])
            & implies(delta[k + 1] == norm(s_c), lam[k + 1] == lam_c),
        )
    )
)
def new_multiplier(goal: Formula) -> Theorem:
    known = GIVEN, partition, model_stays, last_solution, new_radius, OPTIMAL, at(OPTIMAL, k + 1), NONZERO
    rises = have(lam <= lam[k + 1], known, shorter(NEXT, THIS))
    _, same_step = parts(goal)
    order = have((lam[k + 1] <= lam_c) & same_step, known, shorter(LAST, NEXT), shorter(NEXT, LAST))
    scaled = have(implies(~small_ratio, lam > 0), this_step)
    return have(goal, known, rises, order, scaled, steps_24_to_31)


@proof_of(claims.contraction_shrinks_the_radius)
def _(goal: Formula) -> Theorem:
    return have(goal, new_radius, OPTIMAL)


@proof_of(claims.contraction_keeps_the_multiplier, remarks.contract_solves_the_next_subproblem)
def _(goal: Formula) -> Theorem:
    return have(goal, GIVEN, new_multiplier, steps_24_to_31, SCALE)


@proof_of(remarks.multiplier_is_large_after_step_28)
def _(goal: Formula) -> Theorem:
    return have(goal, GIVEN, new_multiplier, KEEP, unfold(lam_hat), OPTIMAL)


@proof_of(remarks.small_ratio_is_brought_into_range)
def _(goal: Formula) -> Theorem:
    following = have((lam[k + 1] == lam_c) & (norm(s[k + 1]) == norm(s_c)), GIVEN, new_multiplier, steps_24_to_31)
    return have(goal, GIVEN, following, steps_24_to_31, next_step, partition)


@lemma(all_of(growth > 1, growth <= gamma_lambda, growth * gamma_C <= 1, log(growth) > 0))
def growth_exceeds_one(goal: Formula) -> Theorem:
    return have(
        goal,
        have(all_of(growth > 1, growth <= gamma_lambda, growth * gamma_C <= 1), unfold(growth)),
        log_bounds(growth),
    )


@lemma(
    each_iteration(
        implies(step_33, (ratio[k + 1] >= growth * ratio) & (gamma_C * ratio[k + 1] <= gamma_lambda * ratio))
    )
)
def scaled_ratio(goal: Formula) -> Theorem:
    length, new = norm(s[k + 1]), ratio[k + 1]
    signs = have(all_of(gamma_C > 0, gamma_lambda > 1, norm(s) > 0, lam >= 0), RANGES, this_step)
    this = have((ratio >= 0) & (ratio * norm(s) == lam), this_step)
    following = have((length > 0) & (new * length == lam[k + 1]), next_step, partition)
    returns = GIVEN, new_multiplier, new_radius, SCALE
    below = have((lam[k + 1] <= gamma_lambda * lam) & (length >= gamma_C * norm(s)), returns)
    upper = have(gamma_C * new <= gamma_lambda * ratio, below, this, following)
    step_36 = (lam[k + 1] == gamma_lambda * lam) & (length <= norm(s))
    step_38 = (lam[k + 1] >= lam) & (length == gamma_C * norm(s))
    first = have(implies(step_36, new >= gamma_lambda * ratio), this, following)
    second = have(implies(step_38, gamma_C * new >= ratio), this, following)
    either = have(
        (new >= gamma_lambda * ratio) | (gamma_C * new >= ratio), have(step_36 | step_38, returns), first, second
    )
    return have(goal, upper, have(new >= growth * ratio, either, growth_exceeds_one, have(ratio >= 0, this), signs))


@proof_of(ratios.ratio_grows_in_a_contraction)
def _(goal: Formula) -> Theorem:
    return have(goal, GIVEN, scaled_ratio)


@lemma(each_iteration(small_ratio == (ratio < sigma_low)))
def step_23(goal: Formula) -> Theorem:
    return have(goal, this_step)


@proof_of(ratios.ratio_is_large_after_a_contraction)
def _(goal: Formula) -> Theorem:
    grows = have(growth * ratio >= ratio, growth_exceeds_one, this_step)
    return have(goal, GIVEN, remarks.small_ratio_is_brought_into_range, scaled_ratio, grows, step_23)


@proof_of(ratios.ratio_is_bounded_after_a_contraction)
def _(goal: Formula) -> Theorem:
    scaled = have(implies(step_33, ratio[k + 1] <= gamma_lambda / gamma_C * ratio), scaled_ratio, RANGES)
    return have(goal, remarks.small_ratio_is_brought_into_range, scaled)


@lemma(each_iteration(all_of(sigma[k + 1] >= sigma, Delta[k + 1] >= Delta)))
def neither_falls(goal: Formula) -> Theorem:
    return have(goal, partition, ACCEPT, CONTRACT, EXPAND)


@lemma(each_iterate(all_of(delta <= Delta, Delta >= Delta[0], sigma >= sigma_low)))
def invariants(goal: Formula) -> Theorem:
    rules = partition, ACCEPT, CONTRACT, EXPAND, claims.contraction_shrinks_the_radius
    within_cap = have(implies((k < N) & (delta <= Delta), delta[k + 1] <= Delta[k + 1]), rules)
    return by_induction(goal, base=[RANGES], step=[within_cap, neither_falls])


@proof_of(claims.radius_stays_within_the_cap)
def _(goal: Formula) -> Theorem:
    return have(goal, invariants, at(invariants, k + 1), neither_falls)


@lemma(
    each_iteration(
        implies(
            expansion,
            all_of(norm(s) == delta, delta < delta[k + 1], sigma * delta[k + 1] <= lam)
            & ((delta[k + 1] == Delta[k + 1]) | (sigma * delta[k + 1] == lam)),
        )
    )
)
def expanded(goal: Formula) -> Theorem:
    positive = have((sigma > 0) & (norm(s) > 0), invariants, this_step)
    step_14 = have((lam > sigma * norm(s)) & (norm(s) != Delta), GIVEN, KINDS)
    boundary = have((norm(s) == delta) & (delta < Delta), step_14, OPTIMAL, invariants)
    return have(goal, EXPAND, step_14, boundary, positive)


@proof_of(remarks.expansion_is_strict, claims.only_contractions_shrink_the_radius)
def _(goal: Formula) -> Theorem:
    return have(goal, GIVEN, expanded, ACCEPT, invariants)


@proof_of(claims.no_expansion_after_a_rejection)
def _(goal: Formula) -> Theorem:
    covered = lam[k + 1] <= sigma[k + 1] * norm(s[k + 1])
    after_contraction = have(implies(contraction, covered), CONTRACT, next_step, partition)
    known = expanded, partition, model_stays, OPTIMAL, at(OPTIMAL, k + 1), NONZERO
    falls = have(implies(expansion & (lam[k + 1] > 0), lam[k + 1] <= lam), known, shorter(THIS, NEXT))
    positive = have(implies(expansion, (sigma[k + 1] == sigma) & (sigma > 0)), EXPAND, invariants, RANGES)
    capped = norm(s[k + 1]) == Delta[k + 1]
    after_expansion = have(implies(expansion, covered | capped), falls, positive, expanded, at(OPTIMAL, k + 1))
    return have(goal, after_contraction, after_expansion, at(KINDS, k + 1))


@proof_of(ratios.an_expansion_comes_first)
def _(goal: Formula) -> Theorem:
    return have(goal, claims.no_expansion_after_a_rejection, partition)


@lemma(
    each_iteration(
        implies((tau >= 0) & (tau <= 1), f(x + tau * s) <= f(x) + tau * (g @ s) + g_Lip * tau**2 * norm(s) ** 2 / 2)
    )
)
def first_order_bound(goal: Formula) -> Theorem:
    point, along = x + t * (tau * s), (t >= 0) & (t <= 1)
    share = have(implies(along, (t * tau >= 0) & (t * tau <= 1)))
    inside = have(implies(along, X.contains(point)), convex_set(X, x, x + s, t * tau), share, LIPSCHITZ)
    return have(goal, library.taylor(LIPSCHITZ, x, tau * s, inside))


@lemma(each_iteration((achieved >= -(g @ s) - g_Lip * norm(s) ** 2 / 2) & (abs(s @ (H @ s)) <= H_max * norm(s) ** 2)))
def first_order_decrease(goal: Formula) -> Theorem:
    bounded = have(abs(s @ (H @ s)) <= H_max * norm(s) ** 2, curvature(H, s), BOUNDS)
    return have(goal, at(first_order_bound, {tau: 1}), unfold(achieved), bounded)


@lemma(all_of(eta > 0, g_Lip > 0, H_max > 0))
def first_order_signs(goal: Formula) -> Theorem:
    return have(goal, RANGES, LIPSCHITZ, BOUNDS)


def beyond(goal: Formula, threshold: Scalar, *reasons: Any) -> Theorem:
    """Lemmas 3.8 and 3.16, from reasons why a multiplier beyond the threshold is positive and gains enough."""
    enough = have(implies(lam >= threshold, (lam > 0) & (achieved >= eta * norm(s) ** 3)), this_step, *reasons)
    return have(goal, enough, ratio_test, OPTIMAL, have(contraction == (rho < eta), KINDS))


@proof_of(claims.large_multiplier_is_not_contracted_sharpened)
def _(goal: Formula) -> Theorem:
    gain = have(achieved >= (lam - H_max - g_Lip / 2) * norm(s) ** 2, first_order_decrease, model_identities)
    return beyond(goal, g_Lip / 2 + H_max + eta * norm(s), gain, first_order_signs)


@proof_of(claims.large_multiplier_is_not_contracted)
def _(goal: Formula) -> Theorem:
    return have(goal, claims.large_multiplier_is_not_contracted_sharpened, first_order_signs)


@lemma(
    each_iteration(
        (achieved >= decrease - H_Lip * norm(s) ** 3 / 6)
        & (norm(f.gradient(x + s) - g - H @ s) <= H_Lip * norm(s) ** 2 / 2)
    )
)
def second_order_decrease(goal: Formula) -> Theorem:
    return have(goal, second_order_taylor(f, x, s, H_Lip), SMOOTH, unfold(achieved, decrease))


@lemma(all_of(eta > 0, H_Lip > 0, sigma_low > 0))
def second_order_signs(goal: Formula) -> Theorem:
    return have(goal)


@lemma(each_iteration(achieved >= (lam / 2 - H_Lip * norm(s) / 6) * norm(s) ** 2))
def multiplier_pays(goal: Formula) -> Theorem:
    return have(goal, second_order_decrease, model_falls)


@proof_of(ratios.large_ratio_is_not_contracted_sharpened)
def _(goal: Formula) -> Theorem:
    return beyond(goal, (H_Lip / 3 + 2 * eta) * norm(s), multiplier_pays, second_order_signs)


@proof_of(ratios.large_ratio_is_not_contracted)
def _(goal: Formula) -> Theorem:
    return have(goal, ratios.large_ratio_is_not_contracted_sharpened, second_order_signs)
