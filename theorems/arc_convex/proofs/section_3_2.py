"""Quadratic convergence of ARC(S), in the gap and in the gradient."""

from collections.abc import Callable
from functools import cache

from theorems.arc.algorithm import AM_4
from theorems.arc.proofs.section_2 import sigma_is_positive
from theorems.arc_convex import section_3_2_1_gradients as gradients, section_3_2_strongly_convex as claims
from theorems.arc_convex.counts import Neighbourhood
from theorems.arc_convex.notation import *
from theorems.arc_convex.proofs.recurrences import a, b, depth, depth_from_digits, depth_is_limited
from theorems.arc_convex.proofs.recurrences import depth_is_nonnegative, depth_of, few, log_2, log_is_below
from theorems.arc_convex.proofs.recurrences import quadratic_phase_is_nonnegative, squaring_deepens, starts_at, xi
from theorems.arc_convex.proofs.section_2_cauchy import gap_falls, gap_is_nonnegative, gaps_descend
from theorems.arc_convex.proofs.section_2_cauchy import stays_in_the_level_set
from theorems.arc_convex.proofs.section_2_rates import above_epsilon, gradient_dominates, large_gradients_come_early
from theorems.arc_convex.proofs.section_2_rates import linear_phase_is_nonnegative, minimiser_is_near, rate_is_positive
from theorems.arc_convex.proofs.section_2_rates import rate_is_small, step_is_nonzero, successes_so_far
from theorems.arc_convex.proofs.section_3_0 import kappa_g_is_positive, mismatch
from theorems.arc_convex.section_3_0_second_order import model_decrease, step_is_long, subspace_minimiser_is_stationary
from theorems.arc_convex.section_3_2_1_gradients import N_g
from theorems.arc_convex.section_3_2_strongly_convex import N_f


def changes(near: Neighbourhood) -> Formula:
    """That the measure is squared by a success, and unchanged by a failure."""
    before, after = near.measure, near.measure[k + 1]
    squared = implies(successful, after * near.size <= before**2)
    return all_of(before >= 0, after >= 0, squared, implies(~successful, after == before))


def squares(near: Neighbourhood) -> Formula:
    return implies(EQ_81, (near.size > 0) & each_iteration(changes(near)))


are_positive = all_of(R_min > 0, kappa_g > 0, eta_1 > 0, eta_1 < 1, mu > 0)


@lemma(implies(EQ_81, are_positive))
def signs(goal: Formula) -> Theorem:
    return have(goal, R_min > 0, kappa_g_is_positive, RANGES, have(mu > 0))


@lemma(implies((k < N) & successful, norm(s) ** 2 >= kappa_g**2 * norm(g[k + 1])))
def squared_step(goal: Formula) -> Theorem:
    return have(goal, step_is_long, have(kappa_g > 0, kappa_g_is_positive))


@lemma(squares(N_f))
def gap_is_squared(goal: Formula) -> Theorem:
    positive = have(are_positive, signs, GIVEN)
    with supposing(k < N):
        curved = have(
            implies(successful, 2 * decrease >= R_min * norm(s) ** 2), model_decrease, sigma_is_positive, GIVEN
        )
        pull = named("c", eta_1 * R_min * kappa_g**2)
        gains = curved, squared_step, gap_falls, at(gap_is_nonnegative, k + 1)
        steep = have(implies(successful, 2 * Delta >= pull * norm(g[k + 1])), gains, unfold(pull), positive)
        scaled = have((pull > 0) & (2 * delta == mu * pull**2), unfold(pull, delta), positive)
        reasons = steep, scaled, at(gradient_dominates, k + 1)
        eq_85 = have(implies(successful, Delta[k + 1] * delta <= Delta**2), reasons, label="(85)")
    still = NEXT_POINT, unfold(Delta, Delta[k + 1])
    return have(
        goal, have(each_iteration(changes(N_f)), eq_85, still, gaps_descend), have(delta > 0, unfold(delta), positive)
    )


@lemma(squares(gradients.wider))
def gradient_is_squared_sharply(goal: Formula) -> Theorem:
    positive, size = have(are_positive, signs, GIVEN), gradients.wider.size
    scaled = have(size == (R_min * kappa_g) ** 2, unfold(zeta), positive)
    with supposing(k < N):
        stationary = subspace_minimiser_is_stationary, sigma_is_positive, cauchy_schwarz(g, s), step_is_nonzero
        steep = have(implies(successful, norm(g) >= R_min * norm(s)), stationary, GIVEN)
        eq_92 = have(implies(successful, norm(g[k + 1]) * size <= norm(g) ** 2), steep, squared_step, scaled, positive)
    return have(goal, have(each_iteration(changes(gradients.wider)), eq_92, NEXT_POINT), scaled, positive)


@lemma(squares(N_g))
def gradient_is_squared(goal: Formula) -> Theorem:
    positive = have((eta_1 > 0) & (eta_1 < 1))
    smaller = have((zeta > 0) & (zeta <= gradients.wider.size), gradient_is_squared_sharply, GIVEN, positive)
    return have(goal, have(each_iteration(changes(N_g)), gradient_is_squared_sharply, GIVEN, smaller), smaller)


def under_81(formula: Formula, argument: Callable[[Formula], Theorem]) -> list[Any]:
    """A lemma that supposes (81), with that supposition."""
    return [lemma(implies(EQ_81, formula))(argument), *parts(EQ_81)]


def is_squared(near: Neighbourhood) -> list[Any]:
    known = gap_is_squared if near is N_f else gradient_is_squared if near is N_g else gradient_is_squared_sharply
    return [known, *parts(EQ_81)]


@cache
def deepens(near: Neighbourhood) -> list[Any]:
    """From a measure m ≤ size/2, the measure does not grow, and a success adds at least 1 to log₂ log₂(size/m)."""
    before, after, size = near.measure, near.measure[k + 1], near.size
    deeper = depth_of(after, size) >= depth_of(before, size) + if_else(successful, 1, 0)

    def argument(goal: Formula) -> Theorem:
        step = have(changes(near) & (size > 0), is_squared(near))
        squaring = at(squaring_deepens, {a: before, b: after, xi: size})
        same = substitution(after, before, depth_of(after, size))
        return have(goal, have(after <= before, step, 2 * before <= size), squaring, same, step, 2 * before <= size)

    return under_81(
        each_iteration(implies(2 * before <= size, (after <= before) & implies(after > 0, deeper))), argument
    )


@cache
def from_the_entry(near: Neighbourhood) -> list[Any]:
    """(86), as a bound on the successes since j_q."""
    m, depth, entered = near.measure, depth_of(near.measure, near.size), near.measure[j_q] <= near.size / 2
    invariant = implies(j_q <= k, (m <= m[j_q]) & implies(m > 0, depth >= depth[j_q] + successes - successes[j_q]))

    def argument(goal: Formula) -> Theorem:
        step = [deepens(near), entered, starts_at(k + 1)]
        return have(goal, by_induction(invariant, base=[starts_at(0)], step=step, counters=[successes], label="(86)"))

    return [*under_81(implies(entered, each_iterate(invariant)), argument), entered]


def crossed(goal: Formula, near: Neighbourhood) -> Theorem:
    m, bound = (near.measure, quadratic_phase(near.size / epsilon))
    limits = at(depth_is_limited, {a: m, xi: near.size}), at(depth_is_nonnegative, {a: m[j_q], xi: near.size})
    above = at(all_before(j, implies(j_q <= k, m > epsilon)), {i: k}), epsilon > 0
    eq_86 = from_the_entry(near)
    with supposing(k < j):
        room = have(implies(j_q <= k, successes - successes[j_q] < bound), eq_86, limits, above)
    signed = at(quadratic_phase_is_nonnegative, {a: near.size / epsilon})
    invariant = implies(j_q <= k, successes - successes[j_q] <= ceil(bound))
    step = [room, signed, starts_at(k + 1)]
    return have(
        goal, at(by_induction(invariant, base=[signed, starts_at(0)], step=step, counters=[successes], upto=j), j)
    )


def prove_alike(near: Neighbourhood, never_left: Any, quadratic: Any, count: Any) -> None:
    proof_of(never_left)(lambda goal: have(goal, from_the_entry(near), is_squared(near)))
    proof_of(quadratic)(lambda goal: have(goal, is_squared(near), successful))
    proof_of(count)(lambda goal: crossed(goal, near))


prove_alike(N_f, claims.gap_stays_small, claims.gap_falls_quadratically, claims.successful_iterations_inside_repaired)
prove_alike(
    N_g,
    gradients.gradient_stays_inside,
    gradients.gradient_falls_quadratically,
    gradients.successful_iterations_inside_repaired,
)


@proof_of(gradients.gradient_falls_quadratically_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, is_squared(gradients.wider), successful)


@proof_of(claims.correct_digits_double_repaired)
def _(goal: Formula) -> Theorem:
    first, last, steps = Delta[j_q], Delta[k + 1], successes[k + 1] - successes[j_q]
    eq_86, factor = at(from_the_entry(N_f), k + 1), exp(steps * log(2))
    inside = have(all_of(last > 0, last <= first, first < delta), eq_86, last > 0)
    forms = [at(depth_from_digits, {a: gap, xi: delta}) for gap in (first, last)]
    then, now = log(delta / first), log(delta / last)
    grown = have(all_of(then > 0, now > 0, log(now) >= log(then) + steps * log(2)), eq_86, inside, forms, log_2)
    logs = exponential(steps * log(2)), log_of_product(factor, then), log_increases(factor * then, now)
    return have(goal, grown, logs)


excess = log(2 * a / xi)


@lemma(
    implies(
        all_of(2 * a > xi, xi > 0, b > 0, 2 * b <= xi, b * xi <= a**2, kappa_s_sc >= 8),
        kappa_s_sc * excess + depth_of(b, xi) >= 1,
    )
)
def crossing_is_paid_for(goal: Formula) -> Theorem:
    """The step that takes the measure from a > ξ/2 to b ≤ ξ/2 is counted in full by the two phases together: κ_s
    log(2a/ξ) + log₂ log₂(ξ/b) ≥ 1."""
    above = have(excess > 0, log_bounds(2 * a / xi), 2 * a > xi, xi > 0)
    signs = have(all_of(a > 0, xi > 0, b > 0, kappa_s_sc >= 8), GIVEN)
    logs = log_of_product(2 * a, xi), log_of_product(2, a), log_of_product(xi, a)
    digits = log(xi / a)
    split = have(digits == log(2) - excess, logs)
    with supposing(near := 8 * excess < 1):
        inside = have(a < xi, split, log_2, logs[2], log_increases(xi, a))
        share = digits / log(2)
        shallow = have(log(share) >= -3 * excess, log_bounds(share), split, log_2, above)
        almost = have(depth >= -6 * excess, shallow, unfold(depth), log_2, above)
        paid = have(depth_of(b, xi) >= 1 - 6 * excess, almost, squaring_deepens, inside)
    return have(goal, discharge(paid, near), at(depth_is_nonnegative, {a: b}), 2 * b <= xi, above, signs)


@proof_of(claims.successful_iterations_of_arc_s_repaired)
def _(goal: Formula) -> Theorem:
    squared, ratio = is_squared(N_f), 2 * Delta[0] / delta
    linear, quadratic = linear_phase(ratio), quadratic_phase(delta / epsilon)
    depth, over = depth_of(Delta, delta), excess.replaced({a: Delta, xi: delta})
    positive = have((delta > 0) & (kappa_s_sc > 0), squared, rate_is_positive)
    signed = at(linear_phase_is_nonnegative, {b: ratio}), at(quadratic_phase_is_nonnegative, {a: delta / epsilon})
    with supposing(k < N, outside := 2 * Delta > delta):
        logs = (
            [log_of_product(2 * gap, delta) for gap in (Delta, Delta[0])],
            log_of_product(2, Delta),
            log_of_product(2, Delta[0]),
        )
        begun = have((Delta > 0) & (Delta[0] > 0), successes_so_far, positive)
        reasons = logs, at(log_is_below, {a: ratio, b: ratio}), begun, positive
        spans = have(log(Delta[0]) - log(Delta) <= log(maximum(1, ratio)) - over, reasons)
        early = have(successes + kappa_s_sc * over <= linear, successes_so_far, spans, positive)
        strictly = have(successes < linear, early, have(over > 0, log_bounds(2 * Delta / delta), positive), positive)
        slow = have(kappa_s_sc >= 8, rate_is_small, rate_is_positive)
        paid = at(crossing_is_paid_for, {a: Delta, b: Delta[k + 1], xi: delta})
        entered = implies((Delta[k + 1] > 0) & (2 * Delta[k + 1] <= delta), successes + 1 <= linear + depth[k + 1])
        crossing = have(entered, early, paid, slow, have(changes(N_f), squared))
    invariant = implies((Delta > 0) & (2 * Delta <= delta), successes <= linear + depth)
    base = [at(depth_is_nonnegative, {a: Delta[0], xi: delta}), signed[0]]
    inside = by_induction(invariant, base=base, step=[crossing, deepens(N_f)], counters=[successes])
    before = have(each_iteration(implies(outside, successes < linear)), strictly)
    early_enough = inside, before, at(depth_is_limited, {a: Delta, xi: delta}), above_epsilon, epsilon > 0, signed[1]
    return have(goal, few(linear + quadratic, signed, early_enough))


def steep_early(target: Scalar) -> Theorem:
    """(91) before rounding."""
    ratio, positive = gradient_ratio(target), have((zeta > 0) & (kappa_H >= 1), is_squared(N_g), AF_4)
    enough = have(2 * kappa_H * Delta[0] <= target**2 * ratio, at(gradient_dominates, 0), positive)
    early = at(large_gradients_come_early, {a: target, b: ratio})
    return have(each_iterate(implies(norm(g) > target, successes < linear_phase(ratio))), early, enough, positive)


@proof_of(gradients.successful_iterations_to_enter_repaired)
def _(goal: Formula) -> Theorem:
    ratio, above = gradient_ratio(zeta), at(all_before(j, norm(g) > zeta), {i: k})
    return have(goal, few(linear_phase(ratio), at(linear_phase_is_nonnegative, {b: ratio}), steep_early(zeta), above))


@proof_of(gradients.successful_iterations_to_a_small_gradient_repaired)
def _(goal: Formula) -> Theorem:
    m, ratio, early = norm(g), gradient_ratio(zeta / 2), steep_early(zeta / 2)
    linear, quadratic = ceil(linear_phase(ratio)), quadratic_phase(zeta / epsilon)
    signed = at(linear_phase_is_nonnegative, {b: ratio}), at(quadratic_phase_is_nonnegative, {a: zeta / epsilon})
    outside = have(each_iterate(implies(2 * m > zeta, successes + 1 <= linear)), early)
    invariant = implies((m > 0) & (2 * m <= zeta), successes <= linear + depth_of(m, zeta))
    base = [at(depth_is_nonnegative, {a: m[0], xi: zeta}), signed[0]]
    step = [outside, deepens(N_g), at(depth_is_nonnegative, {a: m[k + 1], xi: zeta})]
    inside = by_induction(invariant, base=base, step=step, counters=[successes])
    above = at(all_before(j, m > epsilon), {i: k}), epsilon > 0
    total = few(linear + quadratic, signed, inside, outside, at(depth_is_limited, {a: m, xi: zeta}), above, signed[1])
    reasons = (
        total,
        whole(successes[j], linear + ceil(quadratic)),
        whole(ceil(linear + quadratic), linear + ceil(quadratic)),
    )
    return have(goal, reasons)


@proof_of(claims.level_set_is_bounded)
def _(goal: Formula) -> Theorem:
    """Compare both ends of the segment from x_* with a point that is near enough to x_*."""
    away, rise = claims.point - x_star, named("h", f(claims.point) - f_star)
    growth = named("q", mu * norm(away) ** 2 / 2)
    share = named(r"\tau", (growth - rise) / (2 * growth))
    between = x_star + share * away
    with supposing(steep := rise < growth):
        floor = have(rise >= 0, at(INFIMUM, {y: claims.point}), unfold(rise))
        inside = have(all_of(share > 0, share < 1, 2 * share * growth == growth - rise), unfold(share), floor)
        lengths = norm_of_multiple(away, share), norm_of_multiple(away, 1 - share), norm_of_multiple(away, -share)
        slope = f.gradient(between) @ away
        onward = rise >= (1 - share) * slope + (1 - share) ** 2 * growth
        ends = at(INFIMUM, {y: between}), unfold(rise, growth), have((share > 0) & (share < 1), inside), lengths
        forward = have(onward, at(AF_9, {y: claims.point, z: between}), ends)
        back = have(slope >= share * growth, at(AF_9, {y: x_star, z: between}), MINIMUM[1], ends)
        absurd = have(rise >= growth, forward, back, inside)
    bounded = have(mu * norm(away) ** 2 <= 2 * Delta[0], discharge(absurd, steep), unfold(rise, growth, Delta[0]))
    return have(goal, bounded)


@lemma(each_iteration(s @ (H @ s) >= mu * norm(s) ** 2))
def hessian_is_definite(goal: Formula) -> Theorem:
    """(79) along the step. Otherwise f would grow too slowly on a short enough part of it."""
    lack = named("h", mu * norm(s) ** 2 - s @ (H @ s))
    share = named(r"\tau", lack / (lack + L * norm(s) ** 3))
    with supposing(flat := lack > 0):
        chosen = have(share * (lack + L * norm(s) ** 3) == lack, unfold(share))
        short = have((share > 0) & (share <= 1), chosen)
        reasons = at(AF_6, {t: t * share}), short, norm_of_multiple(s, share)
        lipschitz = have(lipschitz_along(f.hessian, x, share * s, L), reasons, norm_of_multiple(share * s, t))
        bounds = second_order_taylor(f, x, share * s, L), lipschitz, at(AF_9, {y: x + share * s, z: x})
        grows = have(3 * share**2 * lack <= L * (share * norm(s)) ** 3, bounds, short, unfold(lack))
        absurd = have(lack <= 0, grows, chosen)
    return have(goal, discharge(absurd, flat), unfold(lack))


@proof_of(claims.model_keeps_its_curvature_repaired, claims.accurate_hessians_give_81)
def _(goal: Formula) -> Theorem:
    inside = have(f(x + s) <= f(x[0]), at(stays_in_the_level_set, k + 1), NEXT_POINT)
    ends = at(AF_8, {y: x + s}), inside, minimiser_is_near, triangle(x + s - x_star, x_star - x)
    agree = have(s @ mismatch <= C * norm(s) ** 3, cauchy_schwarz(s, mismatch), AM_4)
    short = have(C * norm(s) <= 2 * C * D, have(norm(s) <= 2 * D, ends), have(C >= 0))
    return have(goal, hessian_is_definite, agree, short, step_is_nonzero)
