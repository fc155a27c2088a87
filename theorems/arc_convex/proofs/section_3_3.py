"""Lemma 3.7. On the line, a vector is its coordinate times e."""

from theorems.arc_convex import section_3_3_exponential as claims
from theorems.arc_convex.notation import *
from theorems.arc_convex.proofs.recurrences import a, b
from theorems.arc_convex.proofs.section_2_rates import step_is_nonzero
from theorems.arc_convex.section_3_0_second_order import subspace_minimiser_is_stationary
from theorems.arc_convex.section_3_3_exponential import reciprocal_root
from verify.proof import sqrt

v = VectorTerm.variable("v")
place, step, value, weight = e @ x, e @ s, f(x), sigma[0]


@lemma(all_of(exp(-a) > 0, exp(-b) >= exp(-a) * (1 + a - b), implies(a >= 0, exp(-a) <= 1)))
def exponential_is_convex(goal: Formula) -> Theorem:
    logs = exponential(-a), exponential(-b), log_of_product(exp(-b), exp(-a))
    return have(goal, logs, log_bounds(exp(-b) / exp(-a)), log_bounds(exp(-a)))


@lemma(norm(v) == abs(e @ v))
def length_on_the_line(goal: Formula) -> Theorem:
    return have(goal, at(LINE, {y: v}), substitution(v, (e @ v) * e, norm(v)))


both_ahead = (e @ y >= 0) & (e @ z >= 0)


@lemma(implies(both_ahead, all_of(f(z) > 0, f(z) <= 1, f(y) >= f(z) * (1 + e @ z - e @ y))))
def values(goal: Formula) -> Theorem:
    return have(goal, EXPONENTIAL, at(EXPONENTIAL, {y: z}), at(exponential_is_convex, {a: e @ z, b: e @ y}))


@lemma(
    implies(
        both_ahead,
        all_of(
            norm(f.gradient(y) - f.gradient(z)) == abs(f(y) - f(z)),
            norm(f.hessian(y) - f.hessian(z)) == abs(f(y) - f(z)),
        ),
    )
)
def changes(goal: Formula) -> Theorem:
    derivatives = GIVEN, EXPONENTIAL, at(EXPONENTIAL, {y: z}), have((norm(e) == 1) & (norm(one) == 1), LINE)
    return have(goal, derivatives, norm_of_multiple(e, f(z) - f(y)), norm_of_multiple(one, f(y) - f(z)))


@lemma(implies(e @ z >= 0, all_of(f.gradient(z) @ v == -f(z) * (e @ v), norm(f.hessian(z)) == abs(f(z)))))
def derivatives(goal: Formula) -> Theorem:
    return have(goal, at(EXPONENTIAL, {y: z}), have(norm(one) == 1, LINE))


@proof_of(claims.example_meets_the_assumptions)
def _(goal: Formula) -> Theorem:
    close = have(abs(f(y) - f(z)) <= norm(y - z), values, at(values, {y: z, z: y}), at(length_on_the_line, {v: y - z}))
    return have(goal, close, values, changes, at(derivatives, {v: y - z}))


@lemma(all_of(place[0] >= 0, 2 * weight >= 1, implies(k < N, sigma == weight)))
def start(goal: Formula) -> Theorem:
    return have(goal, CONSTANT_WEIGHT)


solves = all_of(value > 0, value <= 1, step > 0, weight * step**2 == value * (1 - step))
in_the_quadratic = f(x + s) <= value * (1 - step + step**2 / 2)


@lemma(implies((k < N) & (place >= 0), all_of(solves, in_the_quadratic, very_successful)))
def one_step(goal: Formula) -> Theorem:
    signs = have((value > 0) & (value <= 1), at(values, {y: x, z: x}))
    slope, length = have(g @ s == -value * step, at(derivatives, {z: x, v: s})), at(length_on_the_line, {v: s})
    coordinate = named("S", step)
    along = have(
        s == coordinate * e, at(LINE, {y: s}), unfold(coordinate), substitution(coordinate, step, s == coordinate * e)
    )
    unit = have(s @ (one @ s) == coordinate**2, along, have((one @ e == e) & (norm(e) == 1), LINE))
    true = have(s @ (H @ s) == value * (s @ (one @ s)), at(EXPONENTIAL, {y: x}))
    bend = have(s @ (B @ s) == value * step**2, true, have(s @ (B @ s) == s @ (H @ s), EXACT), unit, unfold(coordinate))
    solved = have(solves, subspace_minimiser_is_stationary, slope, bend, length, signs, start, step_is_nonzero)
    ends = {y: x + t * s, z: x}
    with supposing((t >= 0) & (t <= 1)):
        ahead = have(all_of(e @ ends[y] >= 0, place >= 0, t * step >= 0), solved)
        near = have(
            abs(f(ends[y]) - value) <= value * t * step, at(values, ends), at(values, {y: x, z: ends[y]}), ahead
        )
    nearby = near, ahead, at(changes, ends), length, have(step > 0, solved), norm_of_multiple(s, t)
    lipschitz = have(lipschitz_along(f.gradient, x, s, value), nearby)
    eq_a6 = have(in_the_quadratic, first_order_taylor(f, x, s, value), lipschitz, slope, length, label="(A6)")
    safe = have(value - f(x + s) >= decrease, eq_a6, slope, bend, unfold(decrease), start)
    return have(goal, solved, eq_a6, have(very_successful, safe, unfold(rho)))


@lemma(each_iterate(place >= 0))
def stays_ahead(goal: Formula) -> Theorem:
    forward = have(each_iteration(implies(place >= 0, step > 0)), one_step)
    return by_induction(goal, base=[start], step=[NEXT_POINT, forward], label="(A3)")


@proof_of(claims.every_iteration_is_very_successful)
def _(goal: Formula) -> Theorem:
    stepped = have(very_successful & (value > 0) & (value <= 1), one_step, stays_ahead)
    return have(goal, stepped, stays_ahead, EXACT, at(derivatives, {z: x}))


@lemma(each_iteration((2 * weight >= 1) & solves))
def step_solves_a_quadratic(goal: Formula) -> Theorem:
    return have(goal, one_step, stays_ahead, start)


@proof_of(claims.step_in_closed_form)
def _(goal: Formula) -> Theorem:
    return have(goal, step_solves_a_quadratic)


@lemma(all_of(c_1 > 0, weight * c_1**2 == 1, c_2 > 0, c_2 < 1, weight * c_2**2 + c_2 == 1))
def constants(goal: Formula) -> Theorem:
    return have(goal, unfold(c_1, c_2), have(weight > 0, start))


@proof_of(claims.step_shrinks_with_the_value)
def _(goal: Formula) -> Theorem:
    return have(goal, step_solves_a_quadratic, constants)


@lemma(each_iteration(all_of(x[k + 1] == x + s, place + step >= 0)))
def moves_on(goal: Formula) -> Theorem:
    stepped = have(successful & (step > 0), one_step, stays_ahead)
    return have(goal, stepped, NEXT_POINT, stays_ahead)


@proof_of(claims.decrease_has_order_three_halves)
def _(goal: Formula) -> Theorem:
    root, fall = sqrt(value), value - f(x[k + 1])
    eq_a7 = (fall <= value * step) & (fall >= value * (step - step**2 / 2))
    tangent = at(values, {y: x + s, z: x}), have(in_the_quadratic, one_step, stays_ahead)
    bounds = have(eq_a7, tangent, moves_on, stays_ahead, label="(A7)")
    signs = have(all_of(value > 0, value <= 1, step < 1, c_2 > 0), step_solves_a_quadratic, constants)
    least = have(step - step**2 / 2 >= c_3 * root, claims.step_shrinks_with_the_value, signs, unfold(c_3))
    return have(goal, bounds, least, claims.step_shrinks_with_the_value, have(value > 0, signs))


@lemma(slowest > 0)
def slowest_is_positive(goal: Formula) -> Theorem:
    return have(goal, unfold(c_3), constants)


@proof_of(claims.reciprocal_root_grows_steadily)
def _(goal: Formula) -> Theorem:
    following, growth = f(x[k + 1]), exp(c_1)
    short = have((step <= c_1) & (c_1 > 0), claims.step_shrinks_with_the_value, step_solves_a_quadratic, constants)
    now = have(value == exp(-place), at(EXPONENTIAL, {y: x}), stays_ahead)
    later = exp(-(e @ (x + s)))
    then = have(following == later, at(EXPONENTIAL, {y: x + s}), moves_on)
    logs = [exponential(power) for power in (-place, -(e @ (x + s)), c_1)], log_of_product(later, growth)
    reasons = now, then, short, logs, log_increases(exp(-place), later * growth)
    ratio = have(all_of(following > 0, value > 0, value <= following * growth), reasons)
    r, q = named("r", sqrt(value)), named("q", sqrt(following))
    roots = have(all_of(r > 0, q > 0, r**2 == value, q**2 == following), unfold(r, q), ratio)
    printed = claims.decrease_has_order_three_halves, roots, unfold(r)
    eq_a9 = have((c_3 * r**3 <= r**2 - q**2) & (r**2 - q**2 <= c_1 * r**3), printed)
    signs = have(all_of(r > 0, q > 0, q < r, c_1 > 0, c_3 > 0), eq_a9, roots, short, slowest_is_positive)
    low = have(r - q >= slowest * r * q, have(c_3 * r**3 <= r**2 - q**2, eq_a9), signs)
    above = have(r**2 - q**2 <= c_1 * r**3, eq_a9), signs, have(r**2 <= q**2 * growth, ratio, roots)
    high = have(r - q <= fastest * r * q, above)
    return have(goal, low, high, unfold(r, q, reciprocal_root, reciprocal_root[k + 1]), have((r > 0) & (q > 0), signs))


@lemma(
    each_iterate(
        all_of(k * slowest <= reciprocal_root - reciprocal_root[0], reciprocal_root - reciprocal_root[0] <= k * fastest)
    )
)
def summed(goal: Formula) -> Theorem:
    return by_induction(goal, step=[claims.reciprocal_root_grows_steadily])


@lemma(each_iterate(value > 0))
def value_is_positive(goal: Formula) -> Theorem:
    return have(goal, at(values, {y: x, z: x}), stays_ahead)


@proof_of(claims.reciprocal_root_grows_linearly_repaired)
def _(goal: Formula) -> Theorem:
    return have(goal, summed, have(reciprocal_root[0] > 0, at(value_is_positive, 0), unfold(reciprocal_root[0])))


@proof_of(claims.iterations_have_order_one_half)
def _(goal: Formula) -> Theorem:
    distance, positive = claims.distance, epsilon > 0
    signs = have(all_of(slowest > 0, fastest > 0), slowest_is_positive, constants, exponential(c_1))
    compared = each_iterate((value > epsilon) == (reciprocal_root - reciprocal_root[0] < distance))
    short = have(compared, value_is_positive, positive, unfold(reciprocal_root, distance))
    lower = have(implies(value[j] <= epsilon, j >= distance / fastest), at([short, summed], j), signs)
    with supposing(k < j):
        room = have(k < distance / slowest, short, at(all_before(j, value > epsilon), {i: k}), summed, signs)
    signed = have(distance / slowest >= 0, at(short, 0), epsilon < value[0], signs)
    return have(goal, lower, at(by_induction(k <= ceil(distance / slowest), base=[signed], step=[room], upto=j), j))
