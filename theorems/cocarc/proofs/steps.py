"""Lemmas 3.5 and 3.7–3.9: the length of a step, and the decrease at the Cauchy point."""

from theorems.cocarc import section_3_steps as claims
from theorems.cocarc.notation import *
from theorems.cocarc.proofs.criticality import AT_K, against_radius_one, chi_is_best, chi_is_bounded, pi_falls
from theorems.cocarc.section_3_cauchy_point import cauchy_point_bounds_the_measure_sharpened
from theorems.cocarc.section_3_cauchy_point import cauchy_step_attains_the_measure
from theorems.cocarc.section_3_criticality import d, larger, the_slope_fades_along_the_arc
from verify.proof import sqrt

AT_THE_CAUCHY_POINT = AT_K | {t: t_GC}
cauchy_length, cauchy_chi = norm(s_GC), measure(x, g, norm(s_GC))


@proof_of(claims.a_descent_step_is_short, claims.a_descent_step_is_short_sharpened)
def _(goal: Formula) -> Theorem:
    quadratic = have(s @ (B @ s) >= -kappa_B * norm(s) ** 2, curvature(B, s), AS4_B)
    balance = sigma * norm(s) ** 3 / 3 <= norm(g) * norm(s) + kappa_B * norm(s) ** 2 / 2
    balanced = have(balance, unfold(decrease), cauchy_schwarz(g, s), quadratic)
    return have(goal, balanced, sigma > 0, have(kappa_B >= 1))


@lemma(all_of(kappa_GC > 0, 2 * kappa_GC < kappa_ubs, kappa_ubs < 1, 8 * kappa_GC < 1))
def kappa_GC_is_small(goal: Formula) -> Theorem:
    return have(goal, unfold(kappa_GC))


@lemma(implies(at_an_iterate, all_of(cauchy_length > 0, pi_GC > 0, cauchy_chi == pi_GC * cauchy_length, chi > 0)))
def cauchy_step_moves(goal: Formula) -> Theorem:
    signs = have((t_GC > 0) & (chi > 0))
    bounds = at(the_slope_fades_along_the_arc, AT_THE_CAUCHY_POINT), at(chi_is_bounded, AT_K | {theta: cauchy_length})
    moves = have(cauchy_length > 0, cauchy_point_bounds_the_measure_sharpened, bounds)
    reasons = moves, have(cauchy_chi > 0, against_radius_one(cauchy_length), moves), unfold(pi_GC), signs
    return have(goal, reasons)


cauchy_linear = arc_linear.replaced({t: t_GC})


@lemma(
    implies(
        at_an_iterate,
        all_of(cauchy_linear == cauchy_chi, cauchy_decrease >= kappa_ubs * cauchy_chi, cauchy_decrease > 0),
    )
)
def cauchy_point_gains(goal: Formula) -> Theorem:
    attained = have(cauchy_linear == cauchy_chi, cauchy_step_attains_the_measure, unfold(cauchy_linear))
    return have(goal, attained, CAUCHY_POINT, cauchy_step_moves, SEARCH_RANGES, GIVEN, label="(3.46)")


@proof_of(claims.model_falls)
def _(goal: Formula) -> Theorem:
    return have(goal, cauchy_point_gains)


def is_short(step: VectorTerm) -> Formula:
    """(3.34) or (3.35), with factors that balance the two."""
    n = norm(step)
    return (sigma * n <= LENGTH * norm(B)) | (sigma * n**3 <= LENGTH**2 * measure(x, g, n))


@lemma(implies(all_of(sigma > 0, F.contains(x + d), model_change(d) <= 0), is_short(d)))
def descent_is_short(goal: Formula) -> Theorem:
    return have(goal, at(chi_is_best, AT_K | {theta: norm(d)}), curvature(B, d), label="(3.33)")


@lemma(implies(at_an_iterate, is_short(s_GC)))
def cauchy_step_is_short(goal: Formula) -> Theorem:
    inside = have(F.contains(x + s_GC), projection(F, x - t_GC * g, x))
    lower = have(model_change(s_GC) <= 0, have(cauchy_decrease > 0, cauchy_point_gains, GIVEN), unfold(cauchy_decrease))
    return have(goal, at(descent_is_short, {d: s_GC}), inside, lower)


@lemma(implies(at_an_iterate, is_short(s)))
def step_is_short(goal: Formula) -> Theorem:
    lower = have(model_change(s) <= 0, claims.model_falls, unfold(decrease))
    return have(goal, at(descent_is_short, {d: s}), FEASIBLE, lower)


def within_the_bound_by_chi(goal: Formula, step: VectorTerm, short: Any) -> Theorem:
    n = norm(step)
    wide = have((measure(x, g, n) <= maximum(1, n) * chi) & (chi > 0), against_radius_one(n))
    cases = (sigma * n <= LENGTH * norm(B)), (sigma * n**2 <= LENGTH**2 * chi), (sigma * n**3 <= LENGTH**2 * chi)
    either = have(cases[0] | cases[1] | cases[2], short, wide)
    roots = sqrt(sigma * chi), (sigma**2 * chi) ** Fraction(1, 3)
    bounds = [have(implies(case, sigma * n <= LENGTH * root)) for case, root in zip(cases[1:], roots)]
    largest = named("M", maximum(norm(B), *roots))
    return have(goal, have(sigma * n <= LENGTH * largest, either, bounds, unfold(largest)), unfold(largest))


@proof_of(claims.cauchy_length_by_chi, claims.cauchy_length_by_chi_sharpened)
def _(goal: Formula) -> Theorem:
    return within_the_bound_by_chi(goal, s_GC, cauchy_step_is_short)


@proof_of(claims.step_length_by_chi, claims.step_length_by_chi_sharpened)
def _(goal: Formula) -> Theorem:
    return within_the_bound_by_chi(goal, s, step_is_short)


radius = named("r", sqrt(pi_GC / sigma))


@lemma(implies(at_an_iterate, all_of(radius > 0, pi_GC == sigma * radius**2, sqrt(sigma * pi_GC) == sigma * radius)))
def radius_is_a_root(goal: Formula) -> Theorem:
    return have(goal, unfold(radius), have(pi_GC > 0, cauchy_step_moves), GIVEN)


@lemma(implies(at_an_iterate, (sigma * cauchy_length <= LENGTH * norm(B)) | (cauchy_length <= LENGTH * radius)))
def cauchy_step_is_within_the_radius(goal: Formula) -> Theorem:
    return have(goal, cauchy_step_is_short, cauchy_step_moves, radius_is_a_root, label="(3.36)")


@lemma(implies(at_an_iterate, (sigma * norm(s) <= LENGTH * norm(B)) | (norm(s) <= LENGTH * radius)))
def step_is_within_the_radius(goal: Formula) -> Theorem:
    longer, falls = cauchy_length <= norm(s), at(pi_falls, AT_K | {theta: cauchy_length, larger: norm(s)})
    flatter = have(implies(longer, measure(x, g, norm(s)) <= pi_GC * norm(s)), falls, cauchy_step_moves)
    beyond = have(implies(longer, goal), flatter, step_is_short, radius_is_a_root, label="(3.41)")
    return have(goal, beyond, cauchy_step_is_within_the_radius)


@proof_of(claims.cauchy_length_by_pi, claims.cauchy_length_by_pi_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, cauchy_step_is_within_the_radius, radius_is_a_root)


@proof_of(claims.step_length_by_pi, claims.step_length_by_pi_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, step_is_within_the_radius, radius_is_a_root)


least = named(r"\mu", minimum(pi_GC / (1 + norm(B)), radius))


span = Scalar.variable("p", "a length")


@lemma(
    implies(
        all_of(at_an_iterate, is_goldstein, span >= 0, span * (norm(B) / 2 + sigma * span / 3) <= pi_GC),
        cauchy_decrease >= 2 * kappa_GC * pi_GC * span,
    )
)
def goldstein_step_is_long(goal: Formula) -> Theorem:
    """(2.5) holds only where the model has bent away from its tangent."""
    n = cauchy_length
    moves = have(all_of(n > 0, pi_GC > 0, cauchy_chi == pi_GC * n), cauchy_step_moves)
    bend = cauchy_linear - cauchy_decrease
    reasons = unfold(cauchy_linear, cauchy_decrease), curvature(B, s_GC)
    bent = have(bend <= norm(B) * n**2 / 2 + sigma * n**3 / 3, reasons)
    facts = cauchy_point_gains, moves, GIVEN
    gains = have((cauchy_linear == pi_GC * n) & (cauchy_decrease >= kappa_ubs * pi_GC * n), facts)
    bounds = bent, gains, is_goldstein, have(n > 0, moves)
    long = have((1 - kappa_lbs) * pi_GC <= n * (norm(B) / 2 + sigma * n / 3), bounds)
    ranges = have(all_of(kappa_lbs > 0, kappa_lbs < 1, sigma > 0, n > 0, span >= 0), SEARCH_RANGES, moves, GIVEN)
    far = have((1 - kappa_lbs) * span <= n, long, GIVEN, ranges)
    return have(goal, far, gains, unfold(kappa_GC), have((kappa_ubs > 0) & (pi_GC > 0), moves))


@lemma(
    implies(
        at_an_iterate & is_goldstein,
        (cauchy_decrease >= Fraction(113, 50) * kappa_GC * pi_GC * least) & (kappa_GC * pi_GC * least >= 0),
    )
)
def goldstein_step_gains(goal: Formula) -> Theorem:
    roots = have(all_of(radius > 0, pi_GC == sigma * radius**2, sigma > 0), radius_is_a_root)
    fits = have(all_of(least >= 0, least <= radius, least * norm(B) <= pi_GC), unfold(least), roots)
    squared = have(sigma * least**2 <= pi_GC, fits, roots)
    positive = have(kappa_GC * pi_GC * least >= 0, kappa_GC_is_small, cauchy_step_moves, fits)
    return have(goal, at(goldstein_step_is_long, {span: Fraction(113, 100) * least}), fits, squared, positive, GIVEN)


@proof_of(claims.decrease_of_a_goldstein_step, claims.decrease_of_a_goldstein_step_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, goldstein_step_gains, unfold(least, radius), kappa_GC_is_small)


@proof_of(claims.decrease_of_any_other_step)
def _(goal: Formula) -> Theorem:
    gains = have((cauchy_linear == cauchy_chi) & (cauchy_chi > 0), cauchy_point_gains, cauchy_step_moves)
    ended = have(is_goldstein | (2 * cauchy_slope <= cauchy_chi), CAUCHY_POINT, gains, SEARCH_RANGES)
    reasons = ended, cauchy_point_bounds_the_measure_sharpened, against_radius_one(cauchy_length), gains, GIVEN
    half = have(chi <= 2 * cauchy_chi, reasons)
    return have(goal, half, cauchy_point_gains, kappa_GC_is_small, label="(3.49)")


@lemma(
    implies(
        at_an_iterate,
        (cauchy_decrease >= kappa_GC * chi) | ((pi_GC >= chi) & (cauchy_decrease >= 2 * kappa_GC * pi_GC * least)),
    )
)
def cauchy_point_gains_either_way(goal: Formula) -> Theorem:
    reasons = against_radius_one(cauchy_length), cauchy_step_moves, GIVEN
    steeper = have(implies(cauchy_length <= 1, pi_GC >= chi), reasons)
    return have(goal, steeper, goldstein_step_gains, claims.decrease_of_any_other_step, GIVEN)


def gains_with(goal: Formula, root: Scalar) -> Theorem:
    """Proves (3.44) or (3.45), whose `root` is √(π/σ) or √(χ/σ). Where π ≥ χ, either is at most √(π/σ)."""
    reach = named("R", minimum(chi / (1 + norm(B)), root, 1))
    signs = have(all_of(chi > 0, pi_GC > 0, sigma > 0, kappa_GC > 0), cauchy_step_moves, kappa_GC_is_small)
    below = have((root >= 0) & implies(pi_GC >= chi, root <= radius), unfold(radius), signs)
    reasons = unfold(reach, least), below, signs
    ordered = have(all_of(reach >= 0, reach <= 1, implies(pi_GC >= chi, reach <= least)), reasons)
    gained = have(cauchy_decrease >= kappa_GC * chi * reach, cauchy_point_gains_either_way, ordered, signs, GIVEN)
    return have(goal, gained, unfold(reach))


@proof_of(claims.decrease_of_a_short_step)
def _(goal: Formula) -> Theorem:
    return gains_with(goal, sqrt(pi_GC / sigma))


@proof_of(claims.decrease_in_every_case)
def _(goal: Formula) -> Theorem:
    return gains_with(goal, sqrt(chi / sigma))
