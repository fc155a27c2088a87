"""Lemmas 3.1 to 3.4. The paper cites Lemma 3.1; here Phase 1 gets the argument of the other three."""

from theorems.short_step import section_3_radius as claims
from theorems.short_step.notation import *
from theorems.short_step.proofs.trust_region import CURVATURE, KAPPA, gamma_shrinks, model_decrease, partition
from theorems.short_step.proofs.trust_region import phase_lemma, radius_counts_failures, radius_never_grows
from theorems.short_step.proofs.trust_region import ratio_is_defined, throughout, violation_follows_its_model
from theorems.short_step.section_2_subproblems import model_decrease as lemma_2_1
from theorems.short_step.section_2_targets import iterates_are_nearly_feasible
from verify import norm

SMOOTHNESS = {ONE: [A_2_J], TWO: [A_2_J, A_2_G]}
DECREASE = {ONE: model_decrease(ONE), TWO: lemma_2_1}
threshold = Scalar.variable(r"\bar\Delta")


def is_tolerable(P: Phase) -> Formula:
    return (P.tolerance > 0) & (P.tolerance <= 1)


@lemma(TWO.each_iteration(abs(f(x + TWO.s) - f(x) - TWO.g @ TWO.s) <= L_g * norm(TWO.s) ** 2 / 2))
def objective_follows_its_model(goal: Formula) -> Theorem:
    """The segment lies in C₂, since x_k is in C₁ and the step is no longer than Δ₁."""
    s = TWO.s
    near = have(
        in_C_1(x) & (norm(s) < delta * Delta_1), iterates_are_nearly_feasible, TWO.STEP, radius_never_grows(TWO)
    )
    return have(goal, library.taylor(at(A_2_G, {p: x, q: x}), x, s, near))


@phase_lemma(lambda P: P.each_iteration(P.decrease - P.gain <= CURVATURE[P] * P.Delta**2))
def model_is_accurate(P: Phase, goal: Formula) -> Theorem:
    taylor = [violation_follows_its_model(P), *[objective_follows_its_model] * P.first]
    error = have(P.decrease - P.gain <= CURVATURE[P] * norm(P.s) ** 2, taylor, unfold(P.decrease, P.gain))
    return have(goal, error, have((norm(P.s) <= P.Delta) & (CURVATURE[P] > 0), P.STEP))


def is_safe(P: Phase, radius: Scalar) -> Formula:
    return all_of(P.tolerance > 0, radius > 0, radius <= 1, CURVATURE[P] * radius <= (1 - eta) * P.tolerance)


def _succeeds(P: Phase) -> Formula:
    is_close = (P.decrease - P.gain) * threshold <= (1 - eta) * P.decrease * P.Delta
    return implies(P.Delta <= 1, is_close) & implies(P.Delta <= threshold, P.successful)


@phase_lemma(lambda P: P.each_iteration(implies(is_safe(P, threshold), _succeeds(P))))
def small_radius_succeeds(P: Phase, goal: Formula) -> Theorem:
    positive = have(P.Delta > 0, radius_never_grows(P))
    promise = have(implies(P.Delta <= 1, P.decrease >= P.Delta * P.tolerance), DECREASE[P], P.LOOP, positive)
    error = have((P.decrease - P.gain) * threshold <= (1 - eta) * P.tolerance * P.Delta**2, model_is_accurate(P), GIVEN)
    is_close, is_successful = parts(goal)
    close = have(is_close, error, promise, positive, have(eta < 1, RANGES))
    succeeds = have(is_successful, close, GIVEN, ratio_is_defined(P), have(eta < 1, RANGES))
    return have(goal, close, succeeds)


@lemma(is_safe(TWO, safe_radius))
def the_printed_radius_is_safe(goal: Formula) -> Theorem:
    return have(goal, unfold(safe_radius), RANGES, A_2_J, A_2_G)


@proof_of(claims.small_radius_succeeds)
def _(goal: Formula) -> Theorem:
    return have(goal, the_printed_radius_is_safe, at(small_radius_succeeds(TWO), {threshold: safe_radius}))


@proof_of(claims.small_radius_succeeds_sharpened)
def _(goal: Formula) -> Theorem:
    safe = have(is_safe(TWO, claims.sharper_radius), unfold(claims.sharper_radius), RANGES, A_2_J, A_2_G)
    return have(goal, safe, at(small_radius_succeeds(TWO), {threshold: claims.sharper_radius}))


@phase_lemma(
    lambda P: all_of(KAPPA[P] > 0, KAPPA[P] <= Delta_1, KAPPA[P] <= gamma, CURVATURE[P] * KAPPA[P] <= gamma * (1 - eta))
)
def kappa_is_small(P: Phase, goal: Formula) -> Theorem:
    return have(goal, unfold(KAPPA[P]), RANGES, SMOOTHNESS[P])


@phase_lemma(lambda P: implies(is_tolerable(P), P.each_iterate(P.Delta >= KAPPA[P] * P.tolerance)))
def radius_stays_large(P: Phase, goal: Formula) -> Theorem:
    least = KAPPA[P] * P.tolerance
    safe = have(is_safe(P, least / gamma), is_tolerable(P), kappa_is_small(P))
    succeeds = at(small_radius_succeeds(P), {threshold: least / gamma})
    stays = have(P.each_iteration(implies(~P.successful, gamma * P.Delta >= least)), safe, succeeds, RANGES)
    return throughout(P, goal, [P.UPDATE, kappa_is_small(P), is_tolerable(P)], [P.UPDATE, stays])


@proof_of(claims.radius_stays_large)
def _(goal: Formula) -> Theorem:
    return have(goal, radius_stays_large(TWO), RANGES)


@phase_lemma(
    lambda P: P.each_iteration(implies(is_tolerable(P) & P.successful, P.gain >= eta * KAPPA[P] * P.tolerance**2))
)
def merit_falls(P: Phase, goal: Formula) -> Theorem:
    least = KAPPA[P] * P.tolerance
    reach = have((minimum(P.Delta, 1) >= least) & (least > 0), radius_stays_large(P), kappa_is_small(P), GIVEN, RANGES)
    promise = have(P.decrease >= least * P.tolerance, DECREASE[P], reach, P.LOOP, GIVEN)
    return have(goal, promise, ratio_is_defined(P), GIVEN, RANGES)


@proof_of(claims.merit_falls)
def _(goal: Formula) -> Theorem:
    return have(goal, merit_falls(TWO), GIVEN, RANGES, unfold(kappa_C))


@proof_of(claims.target_falls)
def _(goal: Formula) -> Theorem:
    falls = have(t - t[k + 1] >= TWO.gain, GIVEN, NEXT_TARGET, TWO.UPDATE, unfold(TWO.gain))
    return have(goal, falls, claims.merit_falls, GIVEN)


def _logarithmic(P: Phase) -> Formula:
    return P.failures * abs(log(gamma)) <= abs(log(P.tolerance)) + log(Delta_1 / KAPPA[P])


@phase_lemma(lambda P: P.each_iterate(implies(is_tolerable(P), _logarithmic(P))))
def failures_are_logarithmic(P: Phase, goal: Formula) -> Theorem:
    kappa, least = KAPPA[P], KAPPA[P] * P.tolerance
    large = have(
        all_of(kappa > 0, least > 0, P.Delta >= least, Delta_1 > 0), radius_stays_large(P), kappa_is_small(P), GIVEN
    )
    logs = log_increases(least, P.Delta), log_of_product(kappa, P.tolerance), log_of_product(Delta_1, kappa)
    floor = have(log(Delta_1) - log(P.Delta) <= log(Delta_1 / kappa) - log(P.tolerance), large, logs)
    return have(goal, floor, radius_counts_failures(P), gamma_shrinks)


@proof_of(claims.failures_are_logarithmic)
def _(goal: Formula) -> Theorem:
    return have(goal, at(failures_are_logarithmic(TWO), N), gamma_shrinks)


@proof_of(claims.failures_are_few)
def _(goal: Formula) -> Theorem:
    """Before the last failure, the radius was still above (3.2)."""
    failures, shrink, curvature = TWO.failures, abs(log(gamma)), L_g + L_J / 2
    room, positive = log(Delta_1) - log(safe_radius), have(safe_radius > 0, the_printed_radius_is_safe)
    order = log_increases(Delta, safe_radius), radius_never_grows(TWO), positive
    above = have(TWO.each_iteration(successful | (log(Delta) > log(safe_radius))), claims.small_radius_succeeds, order)
    few = (failures == 0) | ((failures - 1) * shrink < room)
    counted = throughout(TWO, few, [], [above, radius_counts_failures(TWO), gamma_shrinks], [failures])
    quotient = (1 - eta) * epsilon / curvature
    logs = log_of_product((1 - eta) * epsilon, curvature), log_of_product(1 - eta, epsilon)
    four = log(epsilon) + log(1 - eta) - log(Delta_1) - log(curvature)
    same = unfold(safe_radius), axioms.substitution(safe_radius, quotient, log(safe_radius))
    spelt = have(room == -four, logs, same, RANGES, A_2_J, A_2_G)
    below = have(failures[N] - 1 < abs(four) / shrink, at(counted, N), spelt, gamma_shrinks)
    return have(goal, below, whole(failures[N], bound_3_5))


budget = Scalar.variable("Q")


@phase_lemma(lambda P: reductions(KAPPA[P], 1) > 0)
def reductions_are_positive(P: Phase, goal: Formula) -> Theorem:
    return have(
        goal, have(log(Delta_1 / KAPPA[P]) >= 0, log_bounds(Delta_1 / KAPPA[P]), kappa_is_small(P)), gamma_shrinks
    )


@phase_lemma(
    lambda P: P.each_iterate(
        implies(is_tolerable(P) & (budget * P.tolerance >= 1), P.failures <= budget * reductions(KAPPA[P], 1))
    )
)
def failures_are_affordable(P: Phase, goal: Formula) -> Theorem:
    """Since |log ε| ≤ 1/ε."""
    span = log(Delta_1 / KAPPA[P])
    spans = have(span >= 0, log_bounds(Delta_1 / KAPPA[P]), kappa_is_small(P))
    covers = have((abs(log(P.tolerance)) <= budget) & (budget >= 1), log_bounds(P.tolerance), GIVEN)
    counted = have(_logarithmic(P), failures_are_logarithmic(P))
    few = have(P.failures * abs(log(gamma)) <= budget * (1 + span), counted, spans, covers)
    return have(goal, few, gamma_shrinks)


first_budget = named("Q^c", first_violation / tau**2, "the first violation over the squared tolerance")


is_short = all_of(first_budget * kappa_1 >= M, kappa_1 > 0, implies(M >= 1, first_budget >= 1))


@lemma(implies(is_tolerable(ONE), is_short))
def phase_1_is_short(goal: Formula) -> Theorem:
    progress, successes = eta * kappa_psi * tau**2, ONE.successes
    falls = ONE.phi - ONE.phi[k + 1] == if_else(ONE.successful, ONE.gain, 0)
    moves = have(ONE.each_iteration(falls), ONE.UPDATE, unfold(ONE.phi, ONE.phi[k + 1], ONE.gain))
    starts = have(ONE.phi[0] == first_violation, START, unfold(ONE.phi[0]))
    summed = throughout(
        ONE, successes * progress <= first_violation - ONE.phi, starts, [moves, merit_falls(ONE), GIVEN], [successes]
    )
    spent = have(successes[M] * progress <= first_violation, at(summed, M), unfold(ONE.phi[M]))
    positive = have(eta * kappa_psi > 0, kappa_is_small(ONE), RANGES)
    few = have(successes[M] <= first_budget * (1 / (eta * kappa_psi)), spent, positive, GIVEN, unfold(first_budget))
    violated = have(implies(M >= 1, first_violation > tau), at(ONE.LOOP, 0), starts, unfold(ONE.chi[0]))
    is_large = (first_budget * tau >= 1) & (first_budget >= 1)
    large = have((first_budget >= 0) & implies(M >= 1, is_large), violated, unfold(first_budget))
    failures = at([failures_are_affordable(ONE), partition(ONE)], {k: M, budget: first_budget})
    paid = have(implies(M >= 1, first_budget * kappa_1 >= M), few, large, failures, GIVEN, unfold(kappa_1))
    return have(goal, paid, large, have(kappa_1 > 0, unfold(kappa_1), positive, reductions_are_positive(ONE)))


@proof_of(claims.phase_1_is_short, claims.phase_1_is_short_repaired)
def _(goal: Formula) -> Theorem:
    short = have(is_short, phase_1_is_short, AS_PRINTED)
    spelt = [
        have(first_violation * kappa / epsilon**2 == first_budget * kappa, unfold(first_budget), AS_PRINTED)
        for kappa in (kappa_1, kappa_1 + 1)
    ]
    return have(goal, short, spelt)
