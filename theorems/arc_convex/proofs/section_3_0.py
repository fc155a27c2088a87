"""Lemma 3.1. ARC's own proofs of (57) and (58) ask for a Hessian that is Lipschitz off the path too."""

from theorems.arc import section_4_subspaces as part_2
from theorems.arc.algorithm import AM_4, TC_S
from theorems.arc.proofs.section_2 import sigma_is_positive, weights
from theorems.arc_convex import section_3_0_second_order as claims
from theorems.arc_convex.notation import *

new_gradient, mismatch = f.gradient(x + s), H @ s - B @ s


@proof_of(claims.subspace_minimiser_is_stationary)
def _(goal: Formula) -> Theorem:
    return have(goal, part_2.subspace_minimiser_is_stationary)


@proof_of(claims.model_decrease)
def _(goal: Formula) -> Theorem:
    return have(goal, claims.subspace_minimiser_is_stationary, unfold(decrease))


def weight_stays_below(ceiling: Scalar, threshold: Scalar, overestimates: Theorem, *reasons: Any) -> Theorem:
    """σ_k ≤ ceiling, given that the model overestimates f once σ ≥ threshold. The reasons must show that ceiling ≥
    max(σ_0, γ₂ · threshold)."""
    calm = each_iteration(implies(sigma >= threshold, sigma[k + 1] <= sigma))
    step = have(calm, overestimates, unfold(rho), MODEL_FALLS, NEXT_SIGMA, RANGES)
    high = have(all_of(ceiling >= sigma[0], ceiling >= gamma_2 * threshold, gamma_2 > 1), reasons, RANGES)
    return by_induction(sigma <= ceiling, base=[high], step=[step, weights.grow_slowly, high])


@lemma(each_iterate(sigma <= L_0))
def sigma_is_below_L_0(goal: Formula) -> Theorem:
    threshold = 3 * (C + L) / 2
    agree = have(each_iteration(s @ mismatch <= C * norm(s) ** 3), cauchy_schwarz(s, mismatch), AM_4)
    safe = each_iteration(implies(sigma >= threshold, f(x) - f(x + s) >= decrease))
    overestimates = have(safe, second_order_taylor(f, x, s, L), AF_6, agree, unfold(decrease))
    return have(goal, weight_stays_below(L_0, threshold, overestimates, unfold(L_0)))


@proof_of(claims.weight_is_bounded_for_good)
def _(goal: Formula) -> Theorem:
    return have(goal, sigma_is_below_L_0, unfold(L_0), GIVEN)


slack = named("E", L + C + L_0 + kappa_theta * kappa_H, "the denominator of (59)")


@lemma(all_of(L > 0, kappa_theta > 0, kappa_H >= 1, slack > 0, kappa_g > 0, kappa_g**2 * slack == 1 - kappa_theta))
def kappa_g_is_positive(goal: Formula) -> Theorem:
    ranges = have(all_of(kappa_theta > 0, kappa_theta < 1, kappa_H >= 1))
    return have(
        goal, unfold(kappa_g, slack), ranges, have(all_of(L > 0, C >= 0, L_0 > 0), AF_6, AM_4, RANGES, unfold(L_0))
    )


@proof_of(claims.step_is_long)
def _(goal: Formula) -> Theorem:
    new, square, residual, pull = norm(new_gradient), norm(s) ** 2, new_gradient - g - H @ s, -(sigma * norm(s)) * s
    moved = have(x[k + 1] == x + s, NEXT_POINT)
    drift = have(norm(g - new_gradient) <= kappa_H * norm(s), at(AF_4, {y: x, z: x + s}), at(AF_4, k + 1), moved)
    old = have(norm(g) <= new + kappa_H * norm(s), triangle(new_gradient, g - new_gradient), drift)
    stopped = have(norm(model_gradient) <= kappa_theta * (new + kappa_H * square), TC_S, old)
    taylor = have(norm(residual) <= L * square, second_order_taylor(f, x, s, L), AF_6)
    sums = [triangle(residual, mismatch), triangle(residual + mismatch, pull)]
    sums += [triangle(residual + mismatch + pull, model_gradient)]
    parts = have(
        new <= norm(residual) + norm(mismatch) + sigma * square + norm(model_gradient), sums, sigma_is_positive
    )
    total = have(
        (1 - kappa_theta) * new <= slack * square, parts, taylor, AM_4, stopped, sigma_is_below_L_0, unfold(slack)
    )
    return have(goal, have(kappa_g**2 * new <= square, total, kappa_g_is_positive), have(norm(g[k + 1]) == new, moved))
