"""The limits of Theorems 3.13 and 3.14."""

from theorems.cocarc import section_3_limits as claims
from theorems.cocarc.notation import *
from theorems.cocarc.proofs.convergence import cap, chi_is_lipschitz_on_the_run, each_move_is_paid_for
from theorems.cocarc.proofs.convergence import iterates_are_in_the_hull, large_weight_succeeds, objective_never_rises
from theorems.cocarc.proofs.convergence import rate, signs, success_gains, taylor_bounds, top
from theorems.cocarc.proofs.counting import iterates_are_feasible, weights
from theorems.cocarc.proofs.criticality import chi_is_continuous
from theorems.cocarc.section_3_convergence import only_a_critical_point_is_never_left, the_measure_gets_small, tolerable
from theorems.cocarc.section_3_criticality import d, v_z, z
from theorems.cocarc.section_3_limits import gain, heaviest, toll, x_star
from theorems.common.lemmas import from_m
from theorems.common.notation import m

slope = Scalar.variable("S_m", r"a bound on $\|g_m\|$")
lost, away = f(x[m]) - f(x), norm(x - x[m])
radius = named(
    "D", epsilon / (3 * (kappa_H + slope)), r"a third of the distance within which $\chi$ falls by $\epsilon$"
)
is_paid = lost >= rate * minimum(cap, radius)
counts_successes = lost >= (successes - successes[m]) * gain
pays_its_way = all_of(lost >= rate * minimum(cap, away / 3), counts_successes, sigma <= heaviest)
POSED = all_of(m <= N, tolerable, chi[m] >= 2 * epsilon, norm(g[m]) <= slope)


@lemma(implies(all_of(POSED, k < N, pays_its_way, ~is_paid), pays_its_way[k + 1]))
def until_the_toll_is_paid(goal: Formula) -> Theorem:
    positive = have((rate > 0) & (cap > 0), unfold(rate, cap), signs, tolerable)
    moving = lost >= rate * minimum(cap, away / 3)
    near = have(away / 3 < radius, moving, ~is_paid, positive)
    near = have(
        (kappa_H + norm(g[m])) * away <= epsilon, near, unfold(radius), norm(g[m]) <= slope, have(kappa_H >= 1, signs)
    )
    large = have(chi >= epsilon, near, at(chi_is_lipschitz_on_the_run, {j: k}), chi[m] >= 2 * epsilon)
    moves = have(
        moving[k + 1], moving, each_move_is_paid_for, large, tolerable, triangle(x - x[m], x[k + 1] - x), positive
    )
    succeeds = (
        at(success_gains, {top: heaviest}),
        unfold(gain),
        large,
        tolerable,
        sigma <= heaviest,
        have(heaviest * epsilon >= kappa_suc**2, unfold(heaviest), tolerable, have(gamma_2 > 1, signs)),
        objective_never_rises,
    )
    gains = have(f(x) - f(x[k + 1]) >= if_else(successful, gain, 0), succeeds)
    counted = have(counts_successes[k + 1], gains, counts_successes, unfold(successes[k + 1]))
    stops = have(
        implies(sigma * epsilon >= kappa_suc**2, sigma[k + 1] <= sigma),
        large_weight_succeeds,
        large,
        tolerable,
        NEXT_SIGMA,
    )
    ceiling = have(heaviest >= gamma_2 * kappa_suc**2 / epsilon, unfold(heaviest))
    light = have(sigma[k + 1] <= heaviest, stops, ceiling, sigma <= heaviest, weights.grow_slowly, tolerable, RANGES)
    return have(goal, moves, counted, light)


@lemma(implies(all_of(POSED, m <= j, j <= N), lost[j] >= minimum(toll(slope), (successes[j] - successes[m]) * gain)))
def the_toll_is_taken(goal: Formula) -> Theorem:
    positive = have((rate > 0) & (cap > 0), unfold(rate, cap), signs, tolerable)
    first = unfold(heaviest.replaced({m: 0}), heaviest.replaced({m: k + 1}))
    either = from_m(is_paid | pays_its_way, j, [until_the_toll_is_paid, GIVEN, objective_never_rises], positive, first)
    return have(goal, at(either, j), have(toll(slope) == rate * minimum(cap, radius), unfold(rate, cap, radius)))


distance, g_star = norm(x[m] - x_star), f.gradient(x_star)


@lemma(
    implies(
        all_of(m <= N, F.contains(x_star), F_0.contains(x_star)),
        (measure(x_star, g_star) <= chi[m] + (kappa_H + norm(g_star)) * distance)
        & (norm(g[m]) <= norm(g_star) + kappa_H * distance),
    )
)
def little_changes_nearby(goal: Formula) -> Theorem:
    inside = at([iterates_are_in_the_hull, iterates_are_feasible], m), GIVEN
    smooth = have(norm(g[m] - g_star) <= kappa_H * distance, at(taylor_bounds, {y: x_star, d: x[m] - x_star}), inside)
    continuous = at(chi_is_continuous, {y: x[m], v: g[m], z: x_star, v_z: g_star, theta: 1})
    return have(goal, continuous, inside, smooth, triangle(g_star, g[m] - g_star))


def limit(goal: Formula, bound: Scalar, *reasons: Any) -> Theorem:
    falls = from_m(f(x) <= f(x[m]), j, [objective_never_rises])
    pieces = at([AS3A, falls], j), only_a_critical_point_is_never_left, little_changes_nearby
    _, _, _, toll_is_taken, *_ = parts(goal)
    taken = have(toll_is_taken, at(the_toll_is_taken, {slope: bound}), tolerable, *reasons)
    return have(goal, pieces, taken, GIVEN)


@proof_of(claims.the_measure_comes_near_zero)
def _(goal: Formula) -> Theorem:
    return have(goal, at(NOT_CRITICAL, j), only_a_critical_point_is_never_left, the_measure_gets_small, tolerable)


proof_of(claims.limit_points_are_critical)(lambda goal: limit(goal, norm(g[m])))
proof_of(claims.the_measure_tends_to_zero)(lambda goal: limit(goal, G, at(AS3B, m)))
