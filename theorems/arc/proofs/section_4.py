"""A minimiser over a subspace. The paper cites these facts, and here they are derived from m(s) ≤ m(s + tv)."""

from theorems.arc import section_4_subspaces as claims
from theorems.arc.algorithm import subspace
from theorems.arc.notation import *

v, t = VectorTerm.variable("v"), Scalar.variable(r"\tau")
in_the_subspace = all_of(k < N, sigma > 0, subspace.contains(v))
slope = named("a", g @ v + v @ (B @ s) + sigma * norm(s) * (s @ v), "the model's slope at $s_k$ along $v$")
bend = named("b", v @ (B @ v) + sigma * norm(s) * norm(v) ** 2, r"the curvature of $B_k + \sigma_k\|s_k\|I$ along $v$")
moved = norm(s + t * v)
remainder = sigma * (moved - norm(s)) ** 2 * (2 * moved + norm(s)) / 6


@lemma(moved**2 == norm(s) ** 2 + 2 * t * (s @ v) + t**2 * norm(v) ** 2)
def square_of_a_sum(goal: Formula) -> Theorem:
    return have(goal, axioms.norm_squared(s + t * v))


@lemma(implies(in_the_subspace, t * slope + t**2 * bend / 2 + remainder >= 0))
def no_move_gains(goal: Formula) -> Theorem:
    """The left side is m(s + tv) − m(s)."""
    rival = at(MINIMISES, {w: s + t * v}), axioms.subspace(subspace, s, v, t)
    quadratic = t * (g @ v + v @ (B @ s)) + t**2 * (v @ (B @ v)) / 2
    compared = have(quadratic + sigma * (moved**3 - norm(s) ** 3) / 3 >= 0, rival)
    cross = named("c", 2 * t * (s @ v) + t**2 * norm(v) ** 2)
    split = t * slope + t**2 * bend / 2 == quadratic + sigma * norm(s) * cross / 2
    return have(
        goal,
        compared,
        have(split, unfold(slope, bend, cross)),
        have(moved**2 == norm(s) ** 2 + cross, square_of_a_sum, unfold(cross)),
    )


@lemma(abs(moved - norm(s)) <= abs(t) * norm(v))
def length_changes_little(goal: Formula) -> Theorem:
    return have(goal, axioms.triangle(s, t * v), axioms.triangle(s + t * v, -t * v))


@lemma(implies(in_the_subspace, slope == 0))
def model_is_level(goal: Formula) -> Theorem:
    """Otherwise the model would be lower at s + tv, for a small t of the opposite sign to the slope."""
    ceiling = named("M", 1 + abs(slope) + abs(bend) + sigma * norm(v) ** 2 * (norm(s) + norm(v)))
    move = named(r"\tau^*", -slope / ceiling)
    short = have(all_of(move * ceiling == -slope, abs(move) <= 1, ceiling >= 1), unfold(move, ceiling))
    far, rest = moved.replaced({t: move}), named("R", remainder.replaced({t: move}))
    near = have(abs(far - norm(s)) <= abs(move) * norm(v), at(length_changes_little, {t: move}))
    square = have((far - norm(s)) ** 2 <= move**2 * norm(v) ** 2, near)
    factor = have(2 * far + norm(s) <= 3 * (norm(s) + norm(v)), near, have(abs(move) <= 1, short))
    cubic = have(2 * rest <= move**2 * sigma * norm(v) ** 2 * (norm(s) + norm(v)), unfold(rest), square, factor)
    small = have(move**2 * bend + 2 * rest <= move**2 * ceiling, cubic, unfold(ceiling))
    gains = have(move * slope + move**2 * bend / 2 + rest >= 0, at(no_move_gains, {t: move}), unfold(rest))
    return have(goal, gains, small, short)


@lemma(implies(in_the_subspace, bend >= 0))
def model_curves_upward(goal: Formula) -> Theorem:
    """Compare s with the other point s + tv of the same norm. If there is none, take a small t."""
    level = have(slope == 0, model_is_level)
    trivial = have(implies(norm(v) == 0, bend == 0), unfold(bend), curvature(B, v))
    across = named(r"\tau^*", -2 * (s @ v) / norm(v) ** 2)
    same = have(
        implies(norm(v) > 0, moved.replaced({t: across}) == norm(s)), at(square_of_a_sum, {t: across}), unfold(across)
    )
    crossing = have(
        implies((norm(v) > 0) & (s @ v != 0), bend >= 0), at(no_move_gains, {t: across}), same, level, unfold(across)
    )
    move = named(r"\tau'", -bend / (sigma * norm(v) ** 3))
    far, rest = moved.replaced({t: move}), named("R", remainder.replaced({t: move}))
    side = named("h", move * norm(v))
    touching = all_of(norm(v) > 0, s @ v == 0, bend < 0)
    with supposing(touching):
        forward = have((move > 0) & (move * sigma * norm(v) ** 3 == -bend), unfold(move))
        pythagoras = have(far**2 == norm(s) ** 2 + side**2, at(square_of_a_sum, {t: move}), unfold(side))
        shorter = have(
            (far - norm(s)) ** 2 * (2 * far + norm(s)) <= 2 * side**3, pythagoras, have(side > 0, unfold(side), forward)
        )
        cubic = have(3 * rest <= sigma * (move * norm(v)) ** 3, unfold(rest, side), shorter, GIVEN)
        gains = have(move**2 * bend / 2 + rest >= 0, at(no_move_gains, {t: move}), unfold(rest), level)
        tangent = have(bend >= 0, gains, cubic, forward)
    return have(goal, trivial, crossing, discharge(tangent, touching))


@proof_of(claims.subspace_minimiser_is_stationary)
def _(goal: Formula) -> Theorem:
    return have(goal, at(model_is_level, {v: s}), unfold(slope.replaced({v: s})), have(subspace.contains(s), MINIMISES))


@proof_of(claims.subspace_minimiser_curves_upward)
def _(goal: Formula) -> Theorem:
    return have(
        goal, at(model_curves_upward, {v: s}), unfold(bend.replaced({v: s})), have(subspace.contains(s), MINIMISES)
    )


@proof_of(claims.shifted_matrix_is_semidefinite)
def _(goal: Formula) -> Theorem:
    u = subspace.eigenvector(B)
    return have(goal, at(model_curves_upward, {v: u}), unfold(bend.replaced({v: u})), axioms.rayleigh(subspace, B, u))


@proof_of(claims.model_decrease)
def _(goal: Formula) -> Theorem:
    return have(goal, STATIONARY, CURVED_UP, unfold(decrease))
