"""Theorem 2.1 and Lemmas 2.2 and 2.3, which hold for any objective."""

from theorems.arc import section_2_counting as part_2_counting, section_3_cauchy as part_2
from theorems.arc.proofs.section_2 import objective_falls, partition, sigma_is_positive, weights
from theorems.arc.proofs.section_3 import SHARE, cauchy_step_gains, heavy_weight_stays, level, light_weight_gains, scale
from theorems.arc.proofs.section_3 import threshold, unit_is_positive
from theorems.arc.proofs.weights import log_gamma_1_is_positive
from theorems.arc.section_2_counting import sigma_bar
from theorems.arc_convex import section_2_1_counting as counting, section_2_2_cauchy as claims
from theorems.arc_convex.constants import heaviest
from theorems.arc_convex.notation import *
from verify.proof import sqrt


@proof_of(counting.few_iterations)
def _(goal: Formula) -> Theorem:
    price = counting.price
    priced = have(price >= 1, log_bounds(gamma_3), log_gamma_1_is_positive)
    bounded = have(sigma <= sigma_bar, at(GIVEN, {i: k}))
    total = have(
        k <= price * successes + counting.climb, weights.few_failures, bounded, partition, log_gamma_1_is_positive
    )
    return have(goal, total, priced)


@proof_of(counting.a_floor_gives_gamma_3)
def _(goal: Formula) -> Theorem:
    return have(goal, part_2_counting.a_floor_limits_each_reduction)


@proof_of(counting.few_iterations_above_a_floor_repaired)
def _(goal: Formula) -> Theorem:
    earlier = at(weights.few_failures_above_a_floor, {j: k})
    total = have(k <= successes + (successes + 1) * counting.span, earlier, partition, log_gamma_1_is_positive)
    return have(goal, total, partition, unfold(successes[k + 1]))


@proof_of(claims.cauchy_decrease, claims.cauchy_decrease_sharpened)
def _(goal: Formula) -> Theorem:
    return cauchy_step_gains(goal, claims.reach, AM_1)


@lemma(each_iteration(all_of(decrease > 0, Delta[k + 1] <= Delta - if_else(successful, eta_1 * decrease, 0))))
def gap_falls(goal: Formula) -> Theorem:
    return have(goal, objective_falls, MODEL_FALLS, unfold(Delta, Delta[k + 1]), label="(40)")


@proof_of(claims.gap_never_grows)
def _(goal: Formula) -> Theorem:
    return have(goal, gap_falls)


@lemma(Delta >= 0)
def gap_is_nonnegative(goal: Formula) -> Theorem:
    return have(goal, at(INFIMUM, {y: x}), unfold(Delta))


@lemma(each_iteration((Delta[k + 1] >= 0) & (Delta[k + 1] <= Delta)))
def gaps_descend(goal: Formula) -> Theorem:
    return have(goal, claims.gap_never_grows, at(gap_is_nonnegative, k + 1))


@lemma(each_iterate(f(x) <= f(x[0])))
def stays_in_the_level_set(goal: Formula) -> Theorem:
    return by_induction(goal, step=[claims.gap_never_grows, unfold(Delta, Delta[k + 1])])


@proof_of(claims.heavy_weight_is_very_successful, claims.heavy_weight_is_very_successful_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, part_2.heavy_weight_is_very_successful_sharpened, unit_is_positive)


@proof_of(claims.heavy_weight_does_not_grow)
def _(goal: Formula) -> Theorem:
    return have(goal, part_2.heavy_weight_does_not_grow, GIVEN)


@proof_of(claims.weight_is_bounded, claims.weight_is_bounded_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, part_2.weight_is_bounded_sharpened, GIVEN, RANGES)


@lemma(all_of(kappa_HB >= 152 * (kappa_H + kappa_B), kappa_H >= 1, kappa_B >= 1, sqrt(gamma_2) > 1, sigma[0] > 0))
def threshold_is_large(goal: Formula) -> Theorem:
    signs = have((kappa_H >= 1) & (kappa_B >= 1))
    return have(goal, threshold, signs, RANGES)


def dominated(r: Scalar) -> Formula:
    """What Lemma 2.3 needs of r = (Δ/κ_c)^{1/p}."""
    return each_iteration(all_of(r <= norm(g), r[k + 1] <= r, r[k + 1] >= 0))


def weighted_bound(r: Scalar, is_dominated: Theorem) -> Theorem:
    """(32) sharpened, for such an r."""
    heavy = LIGHTER * kappa_HB**2
    with supposing(k < N):
        signs = have(all_of(sigma > 0, r >= 0, r <= norm(g)), is_dominated, sigma_is_positive)
        calm = have(implies(sigma * r > heavy, sigma[k + 1] <= sigma), heavy_weight_stays, signs)
        lighter = have(sigma[k + 1] * r[k + 1] <= sigma[k + 1] * r, is_dominated, at(sigma_is_positive, k + 1))
        grown = sigma[k + 1] * r <= maximum(sigma * r, gamma_2 * heavy)
        eq_33 = have(grown, calm, weights.grow_slowly, signs, label="(33)")
    return by_induction(sigma * r <= maximum(sigma[0] * r[0], gamma_2 * heavy), step=[lighter, eq_33], label="(32)")


def model_gains(r: Scalar, is_dominated: Theorem, M: Scalar, *meaning: Any) -> Theorem:
    """(30) sharpened, for such an r, where the reasons show that M is `heaviest(r_0)`."""
    eq_32 = weighted_bound(r, is_dominated)
    with supposing(k < N):
        signs = have(all_of(r >= 0, r <= norm(g)), is_dominated)
        top = all_of(152 * kappa_B <= M, sigma[0] * r[0] <= M**2, gamma_2 * kappa_HB**2 <= M**2)
        large = have(top, meaning, at(is_dominated, 0), threshold_is_large)
        light = have((sigma * r <= M**2) & (152 * kappa_B <= M), eq_32, large)
    gains = at(light_weight_gains, {level: r, scale: M})
    return have(each_iteration(M * decrease >= SHARE * r**2), gains, light, signs, AM_1, label="(30)")


scaled_root = named("r", gap_root / kappa_c_root)
EQ_29 = all_of(p > 0, kappa_c > 0, each_iteration(Delta <= kappa_c * power(norm(g), p)))


def logarithm_of(raised: Scalar, base: Scalar, exponent: Scalar) -> list[Theorem]:
    """Reasons that raised = base^exponent has the logarithm exponent · log(base)."""
    return [exponential(exponent * log(base)), substitution(raised, exp(exponent * log(base)), log(raised))]


def meaning_of(root: Scalar, base: Scalar) -> Theorem:
    """That root = base^{1/p}, in terms of logarithms."""
    is_root = implies(base > 0, (root > 0) & (p * log(root) == log(base))) & implies(base <= 0, root == 0)
    return have(is_root, unfold(root), logarithm_of(root, base, 1 / p), p > 0, kappa_c > 0)


@lemma(implies(EQ_29, (kappa_c_root > 0) & dominated(scaled_root)))
def root_is_dominated(goal: Formula) -> Theorem:
    positive = have(
        (kappa_c_root > 0) & (p * log(kappa_c_root) == log(kappa_c)), meaning_of(kappa_c_root, kappa_c), GIVEN
    )
    with supposing(k < N):
        before, after = meaning_of(gap_root, Delta), meaning_of(gap_root[k + 1], Delta[k + 1])
        order = log_increases(Delta[k + 1], Delta), log_increases(gap_root[k + 1], gap_root)
        falls = have(gap_root[k + 1] <= gap_root, before, after, gaps_descend, order, p > 0)
        raised = norm(g) ** p
        logs = logarithm_of(raised, norm(g), p), log_of_product(kappa_c, raised), log_increases(Delta, kappa_c * raised)
        eq_29 = have(implies(Delta > 0, (norm(g) > 0) & (log(Delta) <= log(kappa_c) + p * log(norm(g)))), GIVEN, logs)
        product = log_of_product(kappa_c_root, norm(g)), log_increases(gap_root, kappa_c_root * norm(g))
        below = have(gap_root <= kappa_c_root * norm(g), eq_29, before, positive, product, p > 0)
        signs = have((kappa_c_root > 0) & (gap_root[k + 1] >= 0), positive, after)
    step = have(dominated(scaled_root), falls, below, signs, unfold(scaled_root, scaled_root[k + 1]))
    return have(goal, step, positive)


@proof_of(claims.weighted_gap_is_bounded, claims.weighted_gap_is_bounded_sharpened)
def _(goal: Formula) -> Theorem:
    r, positive = scaled_root, have(kappa_c_root > 0, root_is_dominated)
    eq_32 = weighted_bound(r, have(dominated(r), root_is_dominated, parts(EQ_29)))
    return have(goal, eq_32, unfold(r, r[0]), positive, sigma * gap_root > sigma[0] * gap_root[0], RANGES)


@proof_of(claims.model_falls_with_the_gap, claims.model_falls_with_the_gap_sharpened)
def _(goal: Formula) -> Theorem:
    r, positive = scaled_root, have(kappa_c_root > 0, root_is_dominated)
    M = named("M", heaviest(gap_root[0] / kappa_c_root))
    gains = model_gains(r, have(dominated(r), root_is_dominated, parts(EQ_29)), M, unfold(M, r[0]))
    large = have(M > 0, unfold(M), threshold_is_large)
    scaled = have(12 * sqrt(2) * kappa_c_root**2 * M * kappa_m == 1, unfold(kappa_m, M), large, positive)
    return have(goal, gains, scaled, large, unfold(r))
