"""Section 3.4. Near x*, no trial point is farther from it than the iterate is."""

from theorems.trace import section_3_4_local as claims
from theorems.trace.notation import *
from theorems.trace.proofs.iterations import invariants, iterate_stays, partition, ratio_test, this_step
from theorems.trace.proofs.subproblem import least_eigenvalue, model_falls, model_identities, tested
from theorems.trace.section_3_1_steps import only_contractions_shrink_the_radius

away, landing, m = x - x_star, x + s - x_star, least_curvature


@lemma(all_of(mu > 0, H_Loc > 0, R > 0, eta > 0, U.contains(x_star)))
def local_signs(goal: Formula) -> Theorem:
    return have(goal, at(STRICT, {y: x_star}))


def taylor_within_U(start: VectorTerm, step: VectorTerm, *reasons: Any) -> list[Theorem]:
    """The Taylor bounds along a step, from reasons why both its ends are in U."""
    return library.taylor(STRICT, start, step, have(U.contains(start) & U.contains(start + step), *reasons))


@lemma(implies(claims.is_captured, all_of(U.contains(x), 2 * m >= mu, 2 * H_Loc * error <= mu, m > 0)))
def in_the_basin(goal: Formula) -> Theorem:
    return have(goal, have(implies(error <= R, U.contains(x)), at(STRICT, {y: x})), unfold(m), local_signs)


@lemma(implies(all_of(k < N, claims.is_captured), xi >= m))
def curvature_is_positive(goal: Formula) -> Theorem:
    change, q = H - f.hessian(x_star), space.eigenvector(H)
    small = have(norm(change) <= H_Loc * error, at(STRICT, {y: x, z: x_star}), in_the_basin, local_signs)
    unit = have((norm(q) == 1) & (q @ (H @ q) == xi), rayleigh(space, H, s), at(SPACE, {w: s}), this_step)
    there = have(q @ (f.hessian(x_star) @ q) >= mu, rayleigh(space, f.hessian(x_star), q), at(SPACE, {w: q}), unit)
    return have(goal, have(xi >= mu - norm(change), unit, there, curvature(change, q)), small, unfold(m))


CAPTURED = all_of(k < N, claims.is_captured, claims.is_stationary)


@lemma(implies(CAPTURED, (m + lam) * norm(landing) <= lam * error + H_Loc * error**2 / 2))
def landing_is_near(goal: Formula) -> Theorem:
    slope = f.gradient(x_star)
    miss = slope - g + H @ away
    taylor = have(
        norm(miss) <= H_Loc * error**2 / 2, taylor_within_U(x, x_star - x, GIVEN, in_the_basin, local_signs), error >= 0
    )
    level = have(landing @ slope == 0, cauchy_schwarz(landing, slope))
    form = landing @ (H @ landing) + lam * (landing @ landing)
    identity = have(form == lam * (landing @ away) + landing @ miss, tested(s, lam, landing, OPTIMAL), level)
    signs = have((lam >= 0) & (xi >= m), curvature_is_positive)
    lower = have(
        form >= (m + lam) * norm(landing) ** 2, at(least_eigenvalue, {w: landing}), norm_squared(landing), signs
    )
    first = have(lam * (landing @ away) <= lam * norm(landing) * error, cauchy_schwarz(landing, away), signs)
    second = have(landing @ miss <= norm(landing) * H_Loc * error**2 / 2, cauchy_schwarz(landing, miss), taylor)
    bound = lam * error + H_Loc * error**2 / 2
    squared = have((m + lam) * norm(landing) ** 2 <= bound * norm(landing), identity, lower, first, second)
    return have(goal, squared, signs, local_signs)


@lemma(implies(CAPTURED, all_of(norm(landing) < error, norm(s) < 2 * error, error[k + 1] <= error)))
def error_does_not_rise(goal: Formula) -> Theorem:
    basin = have(all_of(m > 0, H_Loc * error <= m, lam >= 0), in_the_basin)
    near = have((m + lam) * norm(landing) <= lam * error + H_Loc * error**2 / 2, landing_is_near)
    sides = have(
        (norm(s) <= norm(landing) + norm(x_star - x)) & (norm(s) > 0), triangle(landing, x_star - x), this_step
    )
    nearer = have(norm(landing) < error, near, basin, sides)
    moves = have(
        (error[k + 1] == norm(landing)) | (error[k + 1] == error),
        have(implies(accepted, x[k + 1] == x + s), ACCEPT),
        iterate_stays,
    )
    return have(goal, nearer, sides, moves)


@proof_of(claims.iterates_converge)
def _(goal: Formula) -> Theorem:
    bend = f.hessian(x_star) @ away
    miss = g - f.gradient(x_star) - bend
    taylor = have(norm(miss) <= H_Loc * error**2 / 2, taylor_within_U(x_star, away, GIVEN, in_the_basin, local_signs))
    split = have(norm(f.gradient(x_star)) <= norm(g) + norm(miss + bend), triangle(g, -(miss + bend)))
    return have(goal, split, triangle(miss, bend), taylor, operator_norm(f.hessian(x_star), away), error_does_not_rise)


NEAR = (k < N) & claims.is_near


@lemma(implies(claims.is_near, claims.is_captured & ((2 * H_Loc + 4 * eta) * error <= mu)))
def near_is_captured(goal: Formula) -> Theorem:
    return have(goal, unfold(reach), local_signs)


@lemma(implies(NEAR, ~contraction & (norm(f.gradient(x + s) - g - H @ s) <= H_Loc * norm(s) ** 2 / 2)))
def no_contraction(goal: Formula) -> Theorem:
    near = GIVEN, near_is_captured
    short = have((norm(landing) <= R) & (norm(s) < 2 * error), near, error_does_not_rise)
    bounds = taylor_within_U(x, s, near, in_the_basin, short, at(STRICT, {y: x + s}))
    _, gradient_is_close = parts(goal)
    taylor = have(
        (achieved >= decrease - H_Loc * norm(s) ** 3 / 6) & gradient_is_close, bounds, unfold(achieved, decrease)
    )
    signs = have((lam >= 0) & (xi >= m), OPTIMAL, near, curvature_is_positive)
    model = have(2 * decrease >= m * norm(s) ** 2, model_identities, model_falls, signs)
    wide = have(
        m >= (H_Loc / 3 + 2 * eta) * norm(s),
        have((2 * H_Loc + 4 * eta) * error <= mu, near),
        short,
        unfold(m),
        local_signs,
    )
    return have(goal, have(achieved >= eta * norm(s) ** 3, taylor, model, wide), ratio_test, taylor)


@proof_of(claims.newton_steps_are_accepted)
def _(goal: Formula) -> Theorem:
    near = GIVEN, near_is_captured
    newton = have(implies(claims.has_room, lam == 0), near, error_does_not_rise, OPTIMAL)
    solved = have(implies(lam == 0, norm(g + H @ s) == 0), triangle(residual(s, lam), -lam * s), OPTIMAL)
    kinds = have(~contraction, no_contraction), partition
    taken = have(implies(lam == 0, accepted), kinds, KINDS, have(sigma * norm(s) >= 0, invariants))
    steady = have((xi > 0) & (error[k + 1] <= error), near, curvature_is_positive, in_the_basin, error_does_not_rise)
    return have(goal, newton, solved, taken, kinds, steady, only_contractions_shrink_the_radius)


@lemma(implies(NEAR & claims.has_room, all_of(x[k + 1] == x + s, lam == 0, norm(g + H @ s) == 0, xi >= m, m > 0)))
def newton_step(goal: Formula) -> Theorem:
    basin = near_is_captured, curvature_is_positive, in_the_basin
    return have(
        goal, GIVEN, basin, claims.newton_steps_are_accepted, have(implies(accepted, x[k + 1] == x + s), ACCEPT)
    )


@proof_of(claims.gradient_falls_quadratically)
def _(goal: Formula) -> Theorem:
    known, miss = (GIVEN, newton_step), f.gradient(x + s) - g - H @ s
    split = have(norm(f.gradient(x + s)) <= H_Loc * norm(s) ** 2 / 2, triangle(miss, g + H @ s), known, no_contraction)
    moved = have(norm(g[k + 1]) == norm(f.gradient(x + s)), have(x[k + 1] == x + s, known))
    signs = have(all_of(lam == 0, xi >= m, m > 0, norm(s) > 0), known, this_step)
    short = have(
        norm(s) <= norm(g) / m, have(m * norm(s) ** 2 <= -(g @ s), model_falls, signs), cauchy_schwarz(g, s), signs
    )
    return have(goal, moved, split, short, local_signs)


@proof_of(claims.error_falls_quadratically)
def _(goal: Formula) -> Theorem:
    known = GIVEN, newton_step
    moved = have(error[k + 1] == norm(landing), have(x[k + 1] == x + s, known))
    near = have((m > 0) & (m * norm(landing) <= H_Loc * error**2 / 2), known, near_is_captured, landing_is_near)
    return have(goal, moved, near)
