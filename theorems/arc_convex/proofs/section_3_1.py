"""Lemma 3.2 and Theorem 3.3, with a gradient that is Lipschitz on the level set only."""

from theorems.arc.algorithm import MINIMISES, SIGMA_FLOOR, TC_S
from theorems.arc.proofs.section_2 import sigma_is_positive
from theorems.arc_convex import section_3_1_convex as claims
from theorems.arc_convex.counts import steep_steps
from theorems.arc_convex.notation import *
from theorems.arc_convex.proofs.recurrences import shrinking, sublinear
from theorems.arc_convex.proofs.section_2_cauchy import gap_falls, gap_is_nonnegative, gaps_descend
from theorems.arc_convex.proofs.section_2_cauchy import stays_in_the_level_set
from theorems.arc_convex.proofs.section_2_rates import above_epsilon, minimiser_is_near
from theorems.arc_convex.proofs.section_3_0 import weight_stays_below
from theorems.arc_convex.section_2_3_convex import gradient_bounds_the_gap
from theorems.arc_convex.section_3_0_second_order import subspace_minimiser_is_stationary
from verify.proof import sqrt

u, v = VectorTerm.variable("u"), VectorTerm.variable("v")
r, tau = Scalar.variable("r"), Scalar.variable(r"\tau")
K = kappa_m_g2


@lemma(all_of(L > 0, kappa_H >= 1, D >= 1, kappa_H <= L_1, K > 0, 216 * D**3 * L_1 * K**2 == 1))
def constants(goal: Formula) -> Theorem:
    signs = have(all_of(L > 0, kappa_H >= 1, D >= 1, kappa_H <= L_1), AF_6_PRIME, AF_4_LEVEL, AF_8, unfold(L_1))
    return have(goal, signs, unfold(K))


@lemma(abs(f(z + v) - f(z) - f.gradient(z) @ v - v @ (f.hessian(z) @ v) / 2) <= L * norm(v) ** 3 / 6)
def taylor(goal: Formula) -> Theorem:
    return have(goal, library.taylor(AF_6_PRIME, z, v), label="(64)")


@lemma(each_iteration(v @ (B @ v) >= 0))
def hessian_is_semidefinite(goal: Formula) -> Theorem:
    """Otherwise f would dip below its tangent on a short enough step."""
    bend = v @ (H @ v)
    short = named(r"\tau", -bend / (L * norm(v) ** 3 + 1))
    above = 3 * short**2 * bend + L * norm(short * v) ** 3 >= 0
    tangent = have(above, at(taylor, {z: x, v: short * v}), at(AF_7, {y: x + short * v, z: x}))
    return have(goal, have(bend >= 0, tangent, unfold(short)), EXACT)


@lemma(each_iterate(sigma <= L_1))
def sigma_is_below_L_1(goal: Formula) -> Theorem:
    exact = have(each_iteration(s @ (B @ s) == s @ (H @ s)), EXACT)
    safe = each_iteration(implies(sigma >= L, f(x) - f(x + s) >= decrease))
    overestimates = have(safe, at(taylor, {z: x, v: s}), exact, unfold(decrease))
    return have(goal, weight_stays_below(L_1, L, overestimates, unfold(L_1)))


@lemma(each_iteration(model_change(v) <= f(x + v) - f(x) + L_1 * norm(v) ** 3 / 2))
def model_is_close(goal: Formula) -> Theorem:
    light = have(2 * sigma + L <= 3 * L_1, sigma_is_below_L_1, unfold(L_1), RANGES)
    return have(goal, at(taylor, {z: x}), have(v @ (B @ v) == v @ (H @ v), EXACT), light, label="(65)")


@lemma(
    implies(
        (k <= N) & level_set.contains(x + u),
        (norm(f.gradient(x + u) - g) <= kappa_H * norm(u)) & (f(x + u) <= f(x) + g @ u + kappa_H * norm(u) ** 2 / 2),
    )
)
def smooth_on_the_level_set(goal: Formula) -> Theorem:
    inside = have(level_set.contains(x), at(LEVEL_SET, {y: x}), stays_in_the_level_set), GIVEN
    return have(goal, library.taylor(AF_4_LEVEL, x, u, inside), inside, at(AF_4_LEVEL, {y: x + u, z: x}))


stiffness = kappa_H + norm(f.hessian(x + u)) + L * norm(v)
on_the_way = all_of(u @ v >= 0, g @ u == -kappa_H * (u @ u + u @ v), g @ v == -kappa_H * (u @ v + v @ v))


@lemma(
    implies(
        all_of(k <= N, level_set.contains(x + u), on_the_way, tau * stiffness == kappa_H),
        (tau > 0) & (f(x + u + tau * v) <= f(x)),
    )
)
def can_go_further(goal: Formula) -> Theorem:
    """Let x + u lie in the level set, with x + u + v = x − g/κ_H. Then f(x + u + τv) ≤ f(x) for a small τ > 0."""
    signs, there = have((kappa_H >= 1) & (L > 0), constants), f.gradient(x + u)
    short = have((tau > 0) & (tau <= 1), tau * stiffness == kappa_H, signs)
    low = have(f(x + u) <= f(x) - kappa_H * norm(u) ** 2 / 2, smooth_on_the_level_set)
    near = have(norm(there - g) <= kappa_H * norm(u), smooth_on_the_level_set, level_set.contains(x + u))
    steep = have(g @ v <= -kappa_H * norm(v) ** 2)
    slope = have(there @ v <= kappa_H * norm(v) * (norm(u) - norm(v)), cauchy_schwarz(there - g, v), near, steep)
    bent = tau**2 * (v @ (f.hessian(x + u) @ v)) / 2 + L * tau**3 * norm(v) ** 3 / 6
    moved = have(f(x + u + tau * v) <= f(x + u) + tau * (there @ v) + bent, at(taylor, {z: x + u, v: tau * v}), short)
    rest = bent <= tau * (1 - tau) * kappa_H * norm(v) ** 2
    small = have(rest, curvature(f.hessian(x + u), v), tau * stiffness == kappa_H, signs)
    square = have(kappa_H * (norm(u) - tau * norm(v)) ** 2 + kappa_H * (tau * norm(v)) ** 2 >= 0, signs)
    scaled = have(tau * (there @ v) <= tau * kappa_H * norm(v) * (norm(u) - norm(v)), slope)
    return have(goal, low, scaled, moved, small, square)


gradient_step = -(1 / kappa_H) * g


@lemma(each_iterate(2 * kappa_H * (f(x) - f(x + gradient_step)) >= norm(g) ** 2))
def gradient_step_gains(goal: Formula) -> Theorem:
    """(49) on the level set. The step −g/κ_H ends in that set: otherwise `can_go_further` gives a point of the set that
    is nearer to its end than the projection is."""
    target, positive = x + gradient_step, have(kappa_H >= 1, constants)
    nearest = level_set.project(target)
    ends = {u: nearest - x, v: target - nearest}
    short = named(r"\tau", (kappa_H / stiffness).replaced(ends))
    further = (x + u + short * v).replaced(ends)
    inside = have(level_set.contains(x), at(LEVEL_SET, {y: x}), stays_in_the_level_set)
    obtuse = have(on_the_way.replaced(ends), projection(level_set, target, x), inside)
    reached = have(level_set.contains(x + ends[u]), projection(level_set, target, x))
    chosen = have(short * stiffness.replaced(ends) == kappa_H, unfold(short), positive, have(L > 0, constants))
    lower = have((short > 0) & (f(further) <= f(x)), at(can_go_further, ends | {tau: short}), obtuse, reached, chosen)
    stays = have(level_set.contains(further), lower, at(LEVEL_SET, {y: further}), stays_in_the_level_set)
    closed = have(ends[v] @ ends[v] <= 0, projection(level_set, target, further), stays, have(short > 0, lower))
    same = have(nearest == target, closed, norm_squared(ends[v]), norm_separates(nearest, target))
    arrived = have(level_set.contains(target), same, projection(level_set, target, x))
    return have(goal, at(smooth_on_the_level_set, {u: gradient_step}), arrived)


@lemma(norm(f.gradient(x_star)) == 0)
def minimiser_is_stationary(goal: Formula) -> Theorem:
    """Otherwise a short enough step against the gradient would lower f."""
    slope, bend = f.gradient(x_star), f.hessian(x_star)
    short = named(r"\tau", 1 / (1 + norm(bend) + L * norm(slope)))
    sized = all_of(short > 0, short * norm(bend) <= 1, short**2 * L * norm(slope) <= 1)
    small, step = have(sized, unfold(short)), -short * slope
    rises = 6 * short * norm(slope) ** 2 <= 3 * short**2 * (slope @ (bend @ slope)) + L * short**3 * norm(slope) ** 3
    lowest = at(taylor, {z: x_star, v: step}), at(INFIMUM, {y: x_star + step}), MINIMUM[1], have(short > 0, small)
    return have(goal, have(rises, lowest), curvature(bend, slope), small)


@lemma(
    each_iterate(all_of(Delta >= 0, Delta <= D * norm(g), norm(g) ** 2 <= 2 * kappa_H * Delta, norm(g) <= kappa_H * D))
)
def gap_and_gradient(goal: Formula) -> Theorem:
    floor = at(INFIMUM, {y: x + gradient_step})
    eq_50 = have(norm(g) ** 2 <= 2 * kappa_H * Delta, gradient_step_gains, floor, unfold(Delta), label="(50)")
    inside = have(level_set.contains(x_star), at(LEVEL_SET, {y: x_star}), at(INFIMUM, {y: x[0]}), MINIMUM[1])
    slope = f.gradient(x_star)
    near = at(smooth_on_the_level_set, {u: x_star - x}), inside, triangle(g - slope, slope), minimiser_is_stationary
    return have(goal, eq_50, gradient_bounds_the_gap, have(norm(g) <= kappa_H * D, near, minimiser_is_near))


@lemma(implies((tau >= 0) & (tau <= 1), f(x + tau * v) <= (1 - tau) * f(x) + tau * f(x + v)))
def below_the_chord(goal: Formula) -> Theorem:
    return have(goal, at(AF_7, {y: x, z: x + tau * v}), at(AF_7, {y: x + v, z: x + tau * v}))


damped, extended = 3 * K * r * v, 10 * K * r * v
lowers_f = all_of(k < N, r >= 0, f(x + v) <= f(x) - r**2)


def share_of_the_step_gains(goal: Formula, size: int, span: int, short: Any) -> Theorem:
    """The model's value at size · K · r · v, where v lowers f by r², and `short` shows that ‖v‖ ≤ span · D."""
    signs = have(all_of(K > 0, D >= 1, L_1 > 0, r >= 0), constants, GIVEN)
    share, length = size * K * r, named(r"\ell", norm(size * K * r * v))
    within = have((length >= 0) & (length <= span * share * D), unfold(length), short, signs)
    gap = have(r**2 <= Delta, at(INFIMUM, {y: x + v}), unfold(Delta))
    modest = have(r**2 <= L_1 * D**2, gap, gap_and_gradient, have((kappa_H <= L_1) & (D >= 1), constants))
    scaled = have(216 * D**3 * L_1 * K**2 == 1, constants)
    proper = have((share >= 0) & (share <= 1), modest, scaled, signs)
    chord = have(
        f(x + share * v) <= f(x) - share * r**2, at(below_the_chord, {tau: share}), proper, GIVEN, label="(67)"
    )
    cubed = have(216 * L_1 * length**3 <= (size * span) ** 3 * K * r**3, within, scaled, signs)
    reasons = at(model_is_close, {v: share * v}), chord, cubed, unfold(length), within, have(K * r**3 >= 0, signs)
    return have(goal, reasons, label="(68)")


@lemma(implies(lowers_f, model_change(damped) <= -2 * K * r**3))
def damped_step_gains(goal: Formula) -> Theorem:
    """Lemma 3.2, for any step v that lowers f by r²."""
    ends = at(AF_8, {y: x + v}), stays_in_the_level_set, minimiser_is_near, triangle(x + v - x_star, x_star - x)
    return share_of_the_step_gains(goal, 3, 2, have(norm(v) <= 2 * D, ends))


@lemma(
    implies(
        lowers_f & (norm(v) <= D), (2 * model_change(extended) <= -15 * K * r**3) & (norm(extended) <= 10 * K * r * D)
    )
)
def short_step_gains(goal: Formula) -> Theorem:
    return share_of_the_step_gains(goal, 10, 1, norm(v) <= D)


@proof_of(claims.model_falls_with_the_best_decrease)
def _(goal: Formula) -> Theorem:
    best = claims.s_star
    values: dict[Any, Any] = {v: best, r: sqrt(f(x) - f(x + best))}
    trial = damped.replaced(values)
    reasons = axioms.subspace(claims.any_subspace, best, best, 3 * K * values[r] - 1), GIVEN
    inside = have(claims.any_subspace.contains(trial), reasons)
    beaten = have(
        model_change(claims.s_m) <= model_change(trial), at(claims.MODEL_MINIMUM, {claims.rival: trial}), inside
    )
    lowers = have((values[r] >= 0) & (f(x + best) <= f(x) - values[r] ** 2))
    return have(
        goal, beaten, have(model_change(trial) <= -2 * K * values[r] ** 3, at(damped_step_gains, values), lowers)
    )


root = named(r"\Delta_{#}^{1/2}", sqrt(Delta))
root_share = named("q", sqrt(kappa_G / (kappa_H * D)))


@lemma((root >= 0) & (root**2 == Delta))
def root_of_the_gap(goal: Formula) -> Theorem:
    return have(goal, unfold(root), gap_is_nonnegative)


def share_is_positive(termination: Assumption) -> Theorem:
    signs = have(
        all_of(kappa_theta > 0, sigma_min > 0, K > 0, kappa_H >= 1, D >= 1), termination, SIGMA_FLOOR, constants
    )
    reasons = unfold(root_share), have(kappa_G > 0, unfold(kappa_G), signs), signs
    return have((root_share > 0) & (root_share**2 * kappa_H * D == kappa_G), reasons)


@lemma(implies(all_of(k < N, tau > 0, 2 * norm(g) > tau**2 * kappa_H * D), 16 * decrease >= 15 * K * (tau * root) ** 3))
def early_step_gains(goal: Formula) -> Theorem:
    values: dict[Any, Any] = {v: gradient_step, r: tau * root / 2}
    signs = have(all_of(kappa_H >= 1, D >= 1, K > 0), constants)
    steep = have(kappa_H * tau**2 * Delta <= 2 * norm(g) ** 2, have(Delta <= D * norm(g), gap_and_gradient))
    lowers = (values[r] >= 0) & (f(x + gradient_step) <= f(x) - values[r] ** 2)
    enough = have(lowers, steep, gradient_step_gains, root_of_the_gap)
    short = have(norm(gradient_step) <= D, have(norm(g) <= kappa_H * D, gap_and_gradient), signs)
    trial, length = extended.replaced(values), 10 * K * values[r] * (1 / kappa_H)
    gains = have(16 * model_change(trial) <= -15 * K * (tau * root) ** 3, at(short_step_gains, values), enough, short)
    inside = have(subspace.contains(trial), HOLDS_GRADIENT, axioms.subspace(subspace, g, g, -length - 1))
    change = named("m", model_change(trial))
    beaten = have(decrease >= -change, at(MINIMISES, {w: trial}), inside, unfold(decrease, change))
    return have(goal, have(16 * change <= -15 * K * (tau * root) ** 3, gains, unfold(change)), beaten, label="(76)")


@proof_of(claims.early_successes_of_arc_s_gain, claims.early_successes_of_arc_s_gain_sharpened)
def _(goal: Formula) -> Theorem:
    reasons = at(early_step_gains, {tau: root_share}), share_is_positive(TC_S), GIVEN
    gains = have(16 * decrease >= 15 * K * (root_share * root) ** 3, reasons)
    return have(goal, gains, gap_falls, GIVEN, RANGES, unfold(root_share, root))


@lemma(each_iteration(decrease >= -model_change(v) - norm(model_gradient) * norm(v)))
def model_is_convex(goal: Formula) -> Theorem:
    """(73), with any v for the minimiser. The model's gradient is orthogonal to s, by (55)."""
    cubic = sigma * (norm(v) ** 3 + 2 * norm(s) ** 3) >= 3 * sigma * norm(s) * (s @ v)
    parts = have(cubic, cauchy_schwarz(s, v), sigma_is_positive), at(hessian_is_semidefinite, {v: v - s})
    stationary = subspace_minimiser_is_stationary, sigma_is_positive
    tangent = have(decrease >= model_gradient @ v - model_change(v), parts, stationary, unfold(decrease))
    return have(goal, tangent, cauchy_schwarz(model_gradient, v))


@lemma(each_iteration(implies(norm(g) <= 2 * kappa_G, decrease >= 6 * K * root**3)))
def late_step_gains(goal: Formula) -> Theorem:
    values: dict[Any, Any] = {v: x_star - x, r: root}
    trial = extended.replaced(values)
    signs = have(all_of(kappa_theta > 0, K > 0, kappa_H >= 1, D >= 1), TC_G2, constants)
    light = have((sigma_min > 0) & (sigma_min <= L_1), at(SIGMA_FLOOR, 0), unfold(L_1))
    tiny = have(216 * D**3 * sigma_min * K**2 <= 1, light, constants)
    limit = have(864 * (kappa_H * D) ** 3 * kappa_theta**2 * kappa_G <= 1, tiny, unfold(kappa_G))
    square = have(norm(g) ** 2 <= 2 * kappa_G * kappa_H * D, GIVEN, have(norm(g) <= kappa_H * D, gap_and_gradient))
    flat = have(14 * kappa_theta * kappa_H * D * norm(g) <= 1, square, limit)
    stopped = have(norm(model_gradient) <= kappa_theta * norm(g) ** 3, TC_G2)
    eq_50 = have(norm(g) ** 2 <= 2 * kappa_H * Delta, gap_and_gradient)
    small = have(7 * D * norm(model_gradient) <= Delta, stopped, flat, eq_50, signs)
    lowers = have((root >= 0) & (f(x + values[v]) <= f(x) - root**2), root_of_the_gap, MINIMUM[1], unfold(Delta))
    change, length = named("m", model_change(trial)), named(r"\ell", norm(trial))
    reasons = at(short_step_gains, values), lowers, minimiser_is_near, unfold(change, length)
    gains = have((2 * change <= -15 * K * root**3) & (length <= 10 * K * root * D), reasons)
    rival = have(
        decrease >= -change - norm(model_gradient) * length, at(model_is_convex, {v: trial}), unfold(change, length)
    )
    factors = small, have(length <= 10 * K * root * D, gains), root_of_the_gap, signs
    error = have(2 * norm(model_gradient) * length <= 3 * K * root**3, factors)
    return have(goal, rival, gains, error, label="(75)")


@lemma(all_of(K > 0, beta > 0, eta_1 > 0, kappa_s_g2 > 0, kappa_s_g2 * eta_1 * beta * K == 1))
def kappa_s_is_positive(goal: Formula) -> Theorem:
    shared = have(root_share > 0, share_is_positive(TC_G2))
    signs = have(all_of(K > 0, beta > 0, eta_1 > 0), have(K > 0, constants), unfold(beta, root_share), shared, RANGES)
    return have(goal, signs, unfold(kappa_s_g2))


@proof_of(claims.each_success_gains, claims.each_success_gains_sharpened)
def _(goal: Formula) -> Theorem:
    early = at(early_step_gains, {tau: 2 * root_share}), share_is_positive(TC_G2)
    cases = (decrease >= 6 * K * root**3) | (2 * decrease >= 15 * K * (root_share * root) ** 3)
    either = have(cases, early, late_step_gains)
    share = have(
        all_of(beta > 0, 2 * beta <= 1, 8 * beta <= root_share**3),
        unfold(beta, root_share),
        have(beta > 0, kappa_s_is_positive),
    )
    gains = have(
        decrease >= 12 * beta * K * root**3, either, share, have((K > 0) & (root >= 0), constants, root_of_the_gap)
    )
    fall = have(Delta - Delta[k + 1] >= eta_1 * decrease, gap_falls, GIVEN)
    return have(goal, gains, fall, kappa_s_is_positive, unfold(root), have(root >= 0, root_of_the_gap))


scaled_root = named("u", 6 * root / kappa_s_g2)


@lemma(shrinking(scaled_root))
def scaled_root_shrinks(goal: Formula) -> Theorem:
    now, following, positive = scaled_root, scaled_root[k + 1], have(kappa_s_g2 > 0, kappa_s_is_positive)
    roots = root_of_the_gap, at(root_of_the_gap, k + 1), positive
    reasons = claims.each_success_gains_sharpened, unfold(root), positive
    gains = have(implies(successful, (Delta - Delta[k + 1]) * kappa_s_g2 >= 12 * root**3), reasons)
    squares = all_of(now >= 0, following >= 0, following**2 <= now**2 - if_else(successful, 2 * now**3, 0))
    return have(goal, have(squares, gains, gaps_descend, roots, unfold(now, following)))


@lemma(each_iteration(all_of(kappa_s_g2 > 0, 6 * root * successes[k + 1] <= kappa_s_g2)))
def root_times_successes(goal: Formula) -> Theorem:
    _, printed = sublinear(scaled_root, scaled_root_shrinks)
    return have(goal, printed, unfold(scaled_root), have(kappa_s_g2 > 0, kappa_s_is_positive))


@proof_of(claims.gap_falls_with_the_square)
def _(goal: Formula) -> Theorem:
    return have(goal, root_times_successes, root_of_the_gap)


@proof_of(claims.reciprocal_root_of_the_gap_grows_steadily)
def _(goal: Formula) -> Theorem:
    sharp, _ = sublinear(scaled_root, scaled_root_shrinks)
    reasons = at(root_of_the_gap, k + 1), at(root_of_the_gap, 0), GIVEN, kappa_s_is_positive
    signs = have(all_of(root[k + 1] > 0, root[0] >= 0, kappa_s_g2 > 0), reasons)
    summed = at(sharp, k + 1), unfold(scaled_root[k + 1], scaled_root[0]), signs
    grown = have((root[0] > 0) & (1 / root[k + 1] - 1 / root[0] >= successes[k + 1] / kappa_s_g2), summed)
    return have(goal, grown, unfold(root[k + 1], root[0]), signs)


@proof_of(claims.successful_iterations_of_arc_g2, claims.successful_iterations_of_arc_g2_sharpened)
def _(goal: Formula) -> Theorem:
    positive = have((kappa_s_g2 > 0) & (epsilon > 0), kappa_s_is_positive, GIVEN)
    bound = kappa_s_g2 / sqrt(epsilon)
    with supposing(k < j):
        room = have(6 * successes[k + 1] <= bound, positive, root_times_successes, root_of_the_gap, above_epsilon)
    within = by_induction(6 * successes <= bound, base=[positive, unfold(successes[0])], step=[room], upto=j)
    return have(goal, at(within, j))


@proof_of(claims.few_large_gradients_of_arc_g2, claims.few_large_gradients_of_arc_g2_sharpened)
def _(goal: Formula) -> Theorem:
    signs = have(all_of(kappa_H >= 1, kappa_s_g2 > 0, epsilon > 0), constants, kappa_s_is_positive, GIVEN)
    eq_50 = have(each_iteration(norm(g) <= sqrt(2 * kappa_H) * root), gap_and_gradient, root_of_the_gap)
    bound = sqrt(2 * kappa_H) * kappa_s_g2 / epsilon
    early = each_iteration(implies(norm(g) > epsilon, 6 * successes[k + 1] <= bound))
    room = have(early, root_times_successes, eq_50, signs)
    invariant = (steep_steps <= successes) & (6 * steep_steps <= bound)
    return have(goal, at(by_induction(invariant, base=[signs], step=[room], counters=[successes, steep_steps]), N))
