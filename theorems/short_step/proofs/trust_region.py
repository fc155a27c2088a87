"""What the trust-region method does in either phase: Lemma 2.1, and the arguments of Lemmas 3.2 to 3.4."""

from collections.abc import Callable, Sequence
from functools import cache

from theorems.short_step.notation import *
from verify import norm

KAPPA, CURVATURE = {ONE: kappa_psi, TWO: kappa_Delta}, {ONE: L_J / 2, TWO: (L_g + L_J) / 2}


def phase_lemma(statement: Callable[[Phase], Formula]) -> Callable[[Callable[[Phase, Formula], Theorem]], Any]:
    """A lemma for each phase, with one proof. Cite it as `name(phase)`."""
    return lambda argument: cache(lambda P: lemma(statement(P))(lambda goal: argument(P, goal)))


def throughout(P: Phase, invariant: Formula, base: Any, step: Any, counters: Sequence[Scalar] = ()) -> Theorem:
    """Induction over the iterates of a phase."""
    unfolded = [unfold(counter[k + 1]) for counter in counters]
    following = have(P.each_iteration(implies(invariant, invariant[k + 1])), step, unfolded)
    if not P.first:
        return by_induction(invariant, base=[base, *(unfold(n[0]) for n in counters)], step=[following], upto=P.last)

    @lemma((k != 0) | (P.last < 1) | invariant[k + 1])
    def begins(goal: Formula) -> Theorem:
        return have(goal, have((P.last < 1) | invariant[1], base, [unfold(n[0], n[1]) for n in counters]))

    return by_induction(implies(k >= 1, invariant), step=[begins, following], upto=P.last)


@phase_lemma(lambda P: P.each_iterate((P.Delta > 0) & (P.Delta <= Delta_1)))
def radius_never_grows(P: Phase, goal: Formula) -> Theorem:
    return throughout(P, goal, [P.UPDATE, RANGES], [P.UPDATE, RANGES])


@phase_lemma(lambda P: P.each_iteration(P.decrease >= minimum(P.Delta, 1) * P.chi))
def model_decrease(P: Phase, goal: Formula) -> Theorem:
    """By convexity, along the best step of the unit ball."""
    part, d = minimum(P.Delta, 1), P.d
    within = have((part >= 0) & (norm(part * d) <= P.Delta), P.MEASURE, P.STEP)
    chord = triangle((1 - part) * P.c, part * (P.c + P.J @ d))
    convex = have(P.model(part * d) <= (1 - part) * P.phi + part * P.model(d), chord, within, unfold(P.phi))
    return have(goal, convex, within, at(P.STEP, {P.rival: part * d}), unfold(P.decrease, P.chi))


@phase_lemma(lambda P: P.each_iteration(norm(c(P.x + P.s)) <= norm(P.c + P.J @ P.s) + L_J * norm(P.s) ** 2 / 2))
def violation_follows_its_model(P: Phase, goal: Formula) -> Theorem:
    x, s = P.x, P.s
    return have(goal, library.taylor(A_2_J, x, s), triangle(P.c + P.J @ s, c(x + s) - P.c - P.J @ s))


@lemma(log(gamma) < 0)
def gamma_shrinks(goal: Formula) -> Theorem:
    return have(goal, log_bounds(gamma), RANGES)


@phase_lemma(lambda P: P.each_iterate(log(P.Delta) == log(Delta_1) + P.failures * log(gamma)))
def radius_counts_failures(P: Phase, goal: Formula) -> Theorem:
    after = log(P.Delta[k + 1])
    # A logarithm is an unknown to a step, so equal radii must be shown to have equal logarithms.
    equal = [axioms.substitution(P.Delta[k + 1], radius, after) for radius in (P.Delta, gamma * P.Delta)]
    step = [P.UPDATE, equal, log_of_product(gamma, P.Delta), radius_never_grows(P), RANGES]
    base = [P.UPDATE, axioms.substitution(P.Delta[P.first], Delta_1, log(P.Delta[P.first]))]
    return throughout(P, goal, base, step, [P.failures])


@phase_lemma(lambda P: P.each_iterate(P.successes + P.failures + P.first == k))
def partition(P: Phase, goal: Formula) -> Theorem:
    return throughout(P, goal, [], [], [P.successes, P.failures])


@phase_lemma(
    lambda P: P.each_iteration(
        implies(P.tolerance > 0, (P.decrease > 0) & (P.successful == (P.gain >= eta * P.decrease)))
    )
)
def ratio_is_defined(P: Phase, goal: Formula) -> Theorem:
    positive = have(P.decrease > 0, GIVEN, model_decrease(P), P.LOOP, radius_never_grows(P))
    return have(goal, positive, unfold(P.rho))
