"""Lemmas 3.1–3.3 and Theorem 3.4, from the projection's inequality and the definitions of χ and the tangent cone."""

from theorems.cocarc import section_3_cauchy_point as lemma_3_2, section_3_criticality as lemma_3_1
from theorems.cocarc import section_3_lipschitz as lipschitz
from theorems.cocarc.notation import *
from theorems.cocarc.section_3_criticality import d, larger, later, later_step, p, step, v_z, z
from verify.logic.terms import scalar

chi_y, best = measure(y, v, theta), minimiser(y, v, theta)
in_reach, on_the_arc = F.contains(y) & (theta >= 0), F.contains(y) & (t >= 0)
AT_K = {y: x, v: g}


@lemma(implies(in_reach, all_of(F.contains(y + best), norm(best) <= theta, chi_y == -(v @ best), chi_y >= 0)))
def chi_is_attained(goal: Formula) -> Theorem:
    return have(goal, at(MEASURE, {w: y}))


@lemma(implies(in_reach, (chi_y >= 0) & (chi_y <= theta * norm(v))))
def chi_is_bounded(goal: Formula) -> Theorem:
    return have(goal, chi_is_attained, cauchy_schwarz(v, best))


@lemma(implies(F.contains(y + d) & (norm(d) <= theta), -(v @ d) <= chi_y))
def chi_is_best(goal: Formula) -> Theorem:
    return have(goal, at(MEASURE, {w: y + d}))


@lemma(implies(in_reach & (theta <= larger), chi_y <= measure(y, v, larger)))
def chi_rises(goal: Formula) -> Theorem:
    return have(goal, chi_is_attained, at(chi_is_best, {d: best, theta: larger}))


@lemma(implies(all_of(in_reach, theta <= larger, larger > 0), theta * measure(y, v, larger) <= larger * chi_y))
def pi_falls(goal: Formula) -> Theorem:
    far, share = minimiser(y, v, larger), theta / larger
    attained = at(chi_is_attained, {theta: larger})
    shrunk = have(F.contains(y + share * far), convex_set(F, y, y + far, share), attained)
    short = have(norm(share * far) <= theta, attained)
    return have(goal, at(chi_is_best, {d: share * far}), shrunk, short, attained)


@proof_of(lemma_3_1.measures_are_monotone)
def _(goal: Formula) -> Theorem:
    return have(goal, chi_rises, pi_falls)


@lemma(implies(F.contains(y + d), F.contains(y + step) & (t * (v @ (step - d)) + norm(step) ** 2 <= step @ d)))
def arc_is_nearest(goal: Formula) -> Theorem:
    return have(goal, projection(F, y - t * v, y + d), norm_squared(step))


@lemma(implies(on_the_arc, all_of(F.contains(y + step), norm(step) ** 2 <= -t * (v @ step), norm(step) <= t * norm(v))))
def arc_descends(goal: Formula) -> Theorem:
    falls = have(F.contains(y + step) & (norm(step) ** 2 <= -t * (v @ step)), at(arc_is_nearest, {d: 0 * y}), GIVEN)
    return have(goal, falls, cauchy_schwarz(v, step))


@lemma(implies(F.contains(y) & (t > 0), (-(v @ step) == measure(y, v, norm(step))) & (-(v @ step) >= 0)))
def arc_attains_chi(goal: Formula) -> Theorem:
    rival, radius = minimiser(y, v, norm(step)), {theta: norm(step)}
    attained = at(chi_is_attained, radius)
    within = have(step @ rival <= norm(step) ** 2, cauchy_schwarz(step, rival), attained)
    no_worse = have(v @ step <= v @ rival, at(arc_is_nearest, {d: rival}), attained, within)
    return have(goal, no_worse, attained, at(chi_is_best, radius | {d: step}), arc_descends)


@proof_of(lemma_3_1.the_arc_is_optimal)
def _(goal: Formula) -> Theorem:
    return have(goal, arc_attains_chi, projection(F, y - t * v, y))


advance = later_step - step
in_order = all_of(on_the_arc, t <= later, later > 0)


@lemma(implies(in_order, (norm(step) <= norm(later_step)) & (later * norm(advance) <= (later - t) * norm(later_step))))
def arc_moves_slowly(goal: Formula) -> Theorem:
    """Weigh the two projections' inequalities so that v cancels."""
    cross, pull = named("c", step @ later_step), named("a", v @ advance)
    near, far = norm(step), norm(later_step)
    inside = have(F.contains(y + step) & F.contains(y + later_step), arc_descends, at(arc_descends, {t: later}))
    first = have(near**2 - t * pull <= cross, at(arc_is_nearest, {d: later_step}), inside, unfold(cross, pull))
    second = have(far**2 + later * pull <= cross, at(arc_is_nearest, {t: later, d: step}), inside, unfold(cross, pull))
    both = have(later * near**2 + t * far**2 <= (later + t) * cross, first, second)
    grows = have(near <= far, both, have(cross <= near * far, cauchy_schwarz(step, later_step), unfold(cross)))
    squares = norm_squared(step), norm_squared(later_step), norm_squared(advance), unfold(cross)
    cosines = have(norm(advance) ** 2 == near**2 - 2 * cross + far**2, squares)
    along = have(far**2 - cross <= far * norm(advance), cauchy_schwarz(later_step, advance), squares[1], unfold(cross))
    weighed = have(later * norm(advance) ** 2 <= (later - t) * (far**2 - cross), both, cosines)
    return have(goal, grows, have(later * norm(advance) <= (later - t) * far, weighed, along))


@proof_of(lemma_3_1.the_arc_never_turns_back)
def _(goal: Formula) -> Theorem:
    return have(goal, arc_moves_slowly)


@lemma(
    implies(in_reach & F.contains(y + d), chi_y + v @ d <= theta * norm(tangent(y + d, -v)) - tangent(y + d, -v) @ d)
)
def tangent_bounds_chi(goal: Formula) -> Theorem:
    slope = tangent(y + d, -v)
    along = have(slope @ best <= theta * norm(slope), cauchy_schwarz(slope, best), chi_is_attained)
    return have(goal, at(TANGENT, {y: y + d, e: -v, w: y + best, t: 0}), chi_is_attained, along)


@proof_of(lemma_3_1.any_feasible_step_bounds_the_measure)
def _(goal: Formula) -> Theorem:
    return have(goal, tangent_bounds_chi, cauchy_schwarz(tangent(y + d, -v), d))


@proof_of(lemma_3_1.the_proof_needs_no_derivative)
def _(goal: Formula) -> Theorem:
    end = arc_point(y, v, t)
    orthogonal = have(-(p @ v) == norm(p) ** 2, at(TANGENT, {y: end, e: -v, w: end}), projection(F, y - t * v, y))
    polar = have(p @ (y - t * v - end) <= 0, at(TANGENT, {e: -v}), label="(3.21)")
    return have(goal, orthogonal, polar)


@proof_of(lemma_3_1.the_slope_fades_along_the_arc)
def _(goal: Formula) -> Theorem:
    return have(goal, lemma_3_1.the_proof_needs_no_derivative, cauchy_schwarz(p, step))


@proof_of(lemma_3_1.projection_has_a_derivative)
def _(goal: Formula) -> Theorem:
    """The difference quotient is no further from e than any feasible direction is, and it lies in the tangent cone."""
    rival, limit, end = lemma_3_1.rival, tangent(y, e), F.project(y + t * e)
    ratio = VectorTerm.variable("q_t")
    on_the_chord = y + (y + later * rival - y) * (t / later)
    same = (
        substitution(on_the_chord, y + t * rival, F.contains(on_the_chord)),
        linear_algebra(on_the_chord, y + t * rival),
    )
    inside = have(F.contains(y + t * rival), convex_set(F, y, y + later * rival, t / later), same)
    squares = [norm_squared(u) for u in (ratio - limit, e - rival, e - limit, ratio - rival)]
    obtuse = all_of((e - ratio) @ (rival - ratio) <= 0, (e - limit) @ ratio <= 0, limit @ (e - limit) == 0)
    quotient = lemma_3_1.difference_quotient
    in_general = have(for_all(ratio, implies(obtuse, goal.replaced({quotient: ratio}))), squares)
    nearest, normal, orthogonal = parts(obtuse.replaced({ratio: quotient}))
    cone = have(((e - limit) @ (end - y) <= 0) & orthogonal, at(TANGENT, {w: end}), projection(F, y + t * e, y))
    angles = have(nearest, projection(F, y + t * e, y + t * rival), inside), have(normal, cone)
    return have(goal, at(in_general, {ratio: quotient}), angles, have(orthogonal, cone))


@lemma(implies(in_reach, chi_y <= measure(y, v_z, theta) + theta * norm(v - v_z)))
def chi_follows_the_gradient(goal: Formula) -> Theorem:
    error = have((v_z - v) @ best <= theta * norm(v - v_z), cauchy_schwarz(v - v_z, best), chi_is_attained)
    return have(goal, chi_is_attained, at(chi_is_best, {v: v_z, d: best}), error)


share = Scalar.variable(r"\lambda")


@lemma(implies(all_of(share >= 0, share <= 1, norm(d) <= share * norm(e)), norm(share * e - d) <= norm(e - d)))
def shrinking_brings_nearer(goal: Formula) -> Theorem:
    acute = have(e @ d <= share * norm(e) ** 2, cauchy_schwarz(e, d))
    reasons = norm_squared(share * e - d), norm_squared(e - d), acute, GIVEN
    squared = have(norm(share * e - d) ** 2 <= norm(e - d) ** 2, reasons)
    return have(goal, squared)


@lemma(implies(in_reach & F.contains(z), chi_y <= measure(z, v, theta) + norm(v) * norm(y - z)))
def chi_follows_the_point(goal: Formula) -> Theorem:
    """From z, head for y + d* as far as the radius allows."""
    aim = y + best - z
    cut = named(r"\lambda", if_else(norm(aim) <= theta, 1, theta / norm(aim)))
    short = have(norm(best) <= theta, chi_is_attained)
    fits = all_of(cut >= 0, cut <= 1, cut * norm(aim) <= theta, (cut == 1) | (norm(best) <= cut * norm(aim)))
    fitted = have(fits, unfold(cut), short)
    whole_way = have(
        implies(cut == 1, norm(cut * aim - best) == norm(y - z)), substitution(cut, scalar(1), norm(cut * aim - best))
    )
    reasons = at(shrinking_brings_nearer, {share: cut, e: aim, d: best}), fitted, whole_way
    near = have(norm(cut * aim - best) <= norm(y - z), reasons)
    inside = have(F.contains(z + cut * aim), convex_set(F, z, y + best, cut), chi_is_attained, fitted)
    competes = have(-(v @ (cut * aim)) <= measure(z, v, theta), at(chi_is_best, {y: z, d: cut * aim}), inside, fitted)
    error = have(v @ (cut * aim - best) <= norm(v) * norm(y - z), cauchy_schwarz(v, cut * aim - best), near)
    return have(goal, competes, error, chi_is_attained)


@lemma(
    implies(
        in_reach & F.contains(z), abs(chi_y - measure(z, v_z, theta)) <= theta * norm(v - v_z) + norm(v_z) * norm(y - z)
    )
)
def chi_is_continuous(goal: Formula) -> Theorem:
    gradients = chi_follows_the_gradient, at(chi_follows_the_gradient, {v: v_z, v_z: v})
    reasons = gradients, at(chi_follows_the_point, {v: v_z}), at(chi_follows_the_point, {v: v_z, y: z, z: y}), GIVEN
    return have(goal, reasons)


@lemma(implies((e + d) @ (e + w) <= 0, norm(e) <= norm(d) + norm(w)))
def within_a_ball(goal: Formula) -> Theorem:
    """e lies in the ball that has −d and −w at the ends of a diameter."""
    reasons = norm_squared(e + e + d + w), norm_squared(d - w), GIVEN
    squared = have(norm(e + e + d + w) ** 2 <= norm(d - w) ** 2, reasons)
    sums = triangle(e + e + d + w, -(d + w)), triangle(d, w), triangle(d, -w), norm_of_multiple(e, 2)
    return have(goal, have(norm(e + e + d + w) <= norm(d - w), squared), sums)


@proof_of(lemma_3_1.measures_are_continuous)
def _(goal: Formula) -> Theorem:
    of_theta, of_chi, of_pi = parts(goal)
    _, distance = sides(of_theta)
    ends, other = (arc_point(y, v, t), arc_point(z, v_z, later)), arc_point(z, v_z, later) - z
    firm = projection(F, y - t * v, ends[1]), projection(F, z - later * v_z, ends[0])
    ball = at(within_a_ball, {e: step - other, d: y - z, w: t * v - later * v_z})
    moved = have(norm(step - other) <= distance, ball, firm)
    turned = have(of_theta, moved, triangle(other, step - other), triangle(step, other - step))
    at_z, wide = {y: z, v: v_z}, measure(z, v_z, larger)
    bounded = have((wide >= 0) & (wide <= larger * norm(v_z)), at(chi_is_bounded, at_z | {theta: larger}))
    reasons = at([chi_rises, pi_falls], at_z), bounded, GIVEN
    widened = have(abs(wide - measure(z, v_z, theta)) <= norm(v_z) * (larger - theta), reasons)
    close = have(of_chi, chi_is_continuous, widened)
    modulus = named("M", lemma_3_1.modulus)
    facts = have(abs(chi_y - wide) <= modulus, close, unfold(modulus)), bounded, GIVEN
    ratios = have(of_pi.replaced({lemma_3_1.modulus: modulus}), facts)
    return have(goal, turned, close, have(of_pi, ratios, unfold(modulus)))


@proof_of(lipschitz.the_linear_minimum_is_convex)
def _(goal: Formula) -> Theorem:
    x_1, x_2, weight, between = lipschitz.x_1, lipschitz.x_2, lipschitz.weight, lipschitz.between
    d_1, d_2, d_0 = (minimiser(point, v) for point in (x_1, x_2, between))
    ends = [
        have(
            F.contains(end + least) & (norm(least) <= 1),
            at(MEASURE, {y: end, theta: 1, w: F.project(end)}),
            projection(F, end, end),
        )
        for end, least in ((x_1, d_1), (x_2, d_2))
    ]
    blend = weight * d_1 + (1 - weight) * d_2
    short = have(norm(blend) <= 1, triangle(weight * d_1, (1 - weight) * d_2), ends)
    inside = have(F.contains(between + blend), convex_set(F, x_2 + d_2, x_1 + d_1, weight), ends)
    least = all_of(F.contains(between + d_0), norm(d_0) <= 1, v @ d_0 <= v @ blend)
    return have(
        goal,
        have(least, at(MEASURE, {y: between, theta: 1, w: between + blend}), short, inside),
        cauchy_schwarz(v, d_0),
    )


@proof_of(lipschitz.chi_is_lipschitz)
def _(goal: Formula) -> Theorem:
    return have(goal, at(chi_is_continuous, {v: f.gradient(y), v_z: f.gradient(z), theta: 1}))


def against_radius_one(radius: Scalar) -> list[Any]:
    """Lemma 3.1(iv) at x_k, between 1 and another radius."""
    orders = {theta: radius, larger: 1}, {theta: 1, larger: radius}
    return [at([chi_rises, pi_falls], AT_K | order) for order in orders]


@proof_of(lemma_3_2.long_cauchy_step, lemma_3_2.short_cauchy_step)
def _(goal: Formula) -> Theorem:
    return have(goal, against_radius_one(norm(s_GC)))


@proof_of(lemma_3_2.long_step, lemma_3_2.short_step)
def _(goal: Formula) -> Theorem:
    return have(goal, against_radius_one(norm(s)))


@proof_of(lemma_3_2.cauchy_step_attains_the_measure)
def _(goal: Formula) -> Theorem:
    return have(goal, at(arc_attains_chi, AT_K | {t: t_GC}))


@lemma(implies(F.contains(y) & (t > 0), measure(y, v) <= -(v @ step) + norm(p)))
def arc_bounds_chi(goal: Formula) -> Theorem:
    acute = have(p @ step >= 0, lemma_3_1.the_proof_needs_no_derivative)
    inside = have(F.contains(y + step), arc_descends)
    return have(goal, at(tangent_bounds_chi, {d: step, theta: 1}), inside, acute)


@proof_of(lemma_3_2.cauchy_point_bounds_the_measure, lemma_3_2.cauchy_point_bounds_the_measure_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, at([arc_attains_chi, arc_bounds_chi], AT_K | {t: t_GC}))
