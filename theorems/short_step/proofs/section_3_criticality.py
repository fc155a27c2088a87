"""Lemma 3.5 with scaled multipliers, and Theorem 3.6."""

from theorems.short_step import section_3_criticality as claims
from theorems.short_step.notation import *
from theorems.short_step.proofs.section_3_radius import budget, failures_are_affordable, first_budget, kappa_is_small
from theorems.short_step.proofs.section_3_radius import phase_1_is_short, reductions_are_positive
from theorems.short_step.proofs.trust_region import partition, phase_lemma, throughout
from theorems.short_step.section_2_targets import iterates_are_nearly_feasible, merit_is_epsilon
from theorems.short_step.section_2_targets import objective_is_above_target, objective_is_near_target
from theorems.short_step.section_3_radius import target_falls
from verify import norm

v, e = VectorTerm.variable("v"), VectorTerm.variable("e")
h, beta = Scalar.variable("h"), Scalar.variable(r"\beta")


def downhill(direction: VectorTerm) -> Scalar:
    return -(v @ direction) / (norm(direction) ** 2 + 1)


@lemma(implies(norm(v) <= norm(v + downhill(e) * e), v @ e == 0))
def shortest_is_perpendicular(goal: Formula) -> Theorem:
    expanded = have(
        for_all(h, norm(v + h * e) ** 2 == norm(v) ** 2 + 2 * h * (v @ e) + h**2 * norm(e) ** 2),
        norm_squared(v + h * e),
    )
    return have(goal, at(expanded, {h: downhill(e)}))


def _misfit(P: Phase) -> VectorTerm:
    return P.phi * (P.J @ v) - norm(v) ** 2 * P.c


def _is_aligned(P: Phase) -> Formula:
    """That a step along v changes the linearised c and f − t in proportion to their values."""
    return all_of(norm(_misfit(P)) == 0, *[P.phi * (P.g @ v) == norm(v) ** 2 * P.r] * P.first)


@phase_lemma(lambda P: P.each_iterate(implies(v == P.residual(P.a, P.b), _is_aligned(P))))
def normal_equations(P: Phase, goal: Formula) -> Theorem:
    kept = 1 - h * P.pairing(e, beta)
    rivals = {P.rival_a: kept * P.a + h * P.phi * e, P.rival_b: kept * P.b + h * P.phi * beta}
    least = have(norm(P.residual(P.a, P.b)) <= norm(P.residual(*rivals.values())), at(P.WEIGHTS, rivals))
    change = P.phi * P.residual(e, beta) - P.pairing(e, beta) * v
    shortest = have(for_all(h, norm(v) <= norm(v + h * change)), least, GIVEN)
    level = at(shortest, {h: downhill(change)}), at(shortest_is_perpendicular, {e: change})
    stationary = have(for_all(e, for_all(beta, v @ change == 0)), level)
    misfit = _misfit(P)
    vanishes = have(misfit @ misfit == 0, at(stationary, {e: misfit, beta: 0}))
    return have(goal, have(norm(misfit) == 0, vanishes, norm_squared(misfit)), at(stationary, {e: 0 * P.c, beta: 1}))


def _descends(P: Phase) -> Formula:
    is_short = all_of(h >= 0, h * P.phi * norm(v) <= 1, h * norm(v) ** 2 <= 1)
    return implies(_is_aligned(P) & is_short, P.chi >= h * norm(v) ** 2 * P.phi)


@phase_lemma(lambda P: P.each_iterate(_descends(P)))
def aligned_step_descends(P: Phase, goal: Formula) -> Theorem:
    step, kept = -h * P.phi * v, 1 - h * norm(v) ** 2
    within = have(norm(step) <= 1, have(P.phi >= 0, unfold(P.phi)))
    pieces = [have(norm(P.c + P.J @ step) <= kept * norm(P.c), triangle(kept * P.c, -h * _misfit(P)))]
    pieces += [have(P.r + P.g @ step == kept * P.r)] if P.first else []
    shrinks = have(P.model(step) <= kept * P.phi, pieces, have(kept >= 0), unfold(P.phi))
    best = have(P.chi >= P.phi - P.model(step), within, at(P.MEASURE, {P.rival: step}), unfold(P.chi))
    return have(goal, shrinks, best)


def _fritz_john(P: Phase) -> Formula:
    return (norm(P.residual(P.y, P.w)) <= P.chi) & implies(P.chi < P.phi, P.size(P.y, P.w) == 1)


@phase_lemma(lambda P: P.each_iterate(_fritz_john(P)))
def multipliers_are_good(P: Phase, goal: Formula) -> Theorem:
    residual, size = P.residual(P.a, P.b), P.size(P.a, P.b)
    stays = have(P.chi >= 0, at(P.MEASURE, {P.rival: 0 * P.d}), unfold(P.chi, P.phi))
    longest = at(aligned_step_descends(P), {h: 1 / (norm(v) * maximum(P.phi, norm(v)))})
    reaches = have(for_all(v, implies(_is_aligned(P), P.chi >= minimum(P.phi, norm(v)))), longest, stays)
    aligned = have(for_all(v, implies(v == residual, P.chi >= minimum(P.phi, norm(v)))), reaches, normal_equations(P))
    short = have(P.chi >= minimum(P.phi, norm(residual)), at(aligned, {v: residual}))
    paired = have(P.pairing(P.a, P.b) == P.phi, P.WEIGHTS)
    pieces = [have(P.a @ P.c <= size * norm(P.c), cauchy_schwarz(P.a, P.c))]
    pieces += [have(P.b * P.r <= size * abs(P.r))] if P.first else []
    large = have(P.phi <= size * P.phi, paired, pieces, unfold(P.phi))
    scaled = all_of(
        P.scale >= 0, P.scale <= 1, (P.chi < P.phi) | (P.scale == 0), implies(P.chi < P.phi, P.scale * size == 1)
    )
    scaled_down = have(scaled, large, stays, unfold(P.scale))
    is_small, is_normalised = parts(goal)
    small = have(is_small, scaled_down, short, stays, norm_of_multiple(residual, P.scale))
    return have(goal, small, have(is_normalised, scaled_down))


@proof_of(claims.chi_below_phi_is_near_fritz_john)
def _(goal: Formula) -> Theorem:
    return have(goal, multipliers_are_good(TWO))


@proof_of(claims.small_psi_has_multipliers, claims.psi_below_violation_is_near_singular)
def _(goal: Formula) -> Theorem:
    return have(goal, at(multipliers_are_good(ONE), M), unfold(ONE.phi[M]))


@proof_of(claims.phase_2_ends_near_fritz_john)
def _(goal: Formula) -> Theorem:
    last = at([claims.chi_below_phi_is_near_fritz_john, merit_is_epsilon, objective_is_above_target], N)
    return have(goal, END, last, unfold(phi[N]))


@proof_of(claims.targets_trap_the_objective)
def _(goal: Formula) -> Theorem:
    above_the_floor, near_the_target, progress, _ = parts(goal)
    summed = throughout(TWO, progress, [], [target_falls, NEXT_TARGET], [TWO.successes])
    near = have(
        above_the_floor & near_the_target, iterates_are_nearly_feasible, at(A_3, {here: x}), objective_is_near_target
    )
    return have(goal, summed, near, at(objective_is_above_target, 1))


@lemma(implies(N >= 1, TWO.successes[N] * kappa_C * epsilon**2 <= gap + epsilon))
def successes_are_few(goal: Formula) -> Theorem:
    return have(
        goal, at(claims.targets_trap_the_objective, N), at(iterates_are_nearly_feasible, 1), at(A_3, {here: x[1]})
    )


@lemma(kappa_C > 0)
def progress_is_positive(goal: Formula) -> Theorem:
    return have(goal, unfold(kappa_C), kappa_is_small(TWO), RANGES)


@proof_of(claims.successes_are_few)
def _(goal: Formula) -> Theorem:
    return have(goal, successes_are_few, progress_is_positive)


second_budget = named("Q", gap / epsilon**2, "the range of $f$ over the squared tolerance")


@lemma((evaluations - M <= second_budget * kappa_phi) & (second_budget >= 1))
def phase_2_is_short(goal: Formula) -> Theorem:
    wide = have(all_of(gap >= 1, epsilon > 0, epsilon <= 1), A_3, RANGES)
    large = have((second_budget * epsilon >= 1) & (second_budget >= 1), wide, unfold(second_budget))
    spent = have(
        implies(N >= 1, TWO.successes[N] * kappa_C <= 2 * second_budget), successes_are_few, wide, unfold(second_budget)
    )
    few = have(implies(N >= 1, TWO.successes[N] <= second_budget * (2 / kappa_C)), spent, progress_is_positive)
    failures = at([failures_are_affordable(TWO), partition(TWO)], {k: N, budget: second_budget})
    paid = have(implies(N >= 1, second_budget * kappa_phi >= N), few, failures, large, wide, unfold(kappa_phi))
    start = have(kappa_phi >= 1, unfold(kappa_phi), progress_is_positive, reductions_are_positive(TWO))
    return have(goal, paid, start, large, unfold(evaluations))


def ends_soon(kappa: Scalar, tolerance: Assumption) -> Theorem:
    """(3.11) before rounding."""
    first = have(first_budget * kappa_1 >= M, phase_1_is_short, tolerance, RANGES)
    rescaled = first_violation / epsilon**2 * kappa
    one = have(first_budget * kappa_1 <= rescaled, unfold(first_budget, kappa), tolerance, RANGES)
    two = have(evaluations - M <= second_budget * kappa, phase_2_is_short, have(kappa >= kappa_phi, unfold(kappa)))
    total = (first_violation + gap) * kappa / epsilon**2
    summed = have(total == rescaled + second_budget * kappa, unfold(second_budget), RANGES)
    return have(evaluations <= total, first, one, two, summed)


@proof_of(claims.algorithm_ends_soon)
def _(goal: Formula) -> Theorem:
    return have(goal, ends_soon(kappa_2, AS_PRINTED))


@proof_of(claims.run_ends_at_a_critical_point)
def _(goal: Formula) -> Theorem:
    ends = claims.phase_2_ends_near_fritz_john, claims.small_psi_has_multipliers
    return have(goal, claims.algorithm_ends_soon, ends, END, AS_PRINTED)


@proof_of(claims.strict_run_ends_at_a_critical_point)
def _(goal: Formula) -> Theorem:
    counted = have(evaluations <= bound_3_11(kappa_2_strict), ends_soon(kappa_2_strict, STRICTER))
    return have(
        goal, counted, claims.phase_2_ends_near_fritz_john, claims.psi_below_violation_is_near_singular, END, STRICTER
    )
