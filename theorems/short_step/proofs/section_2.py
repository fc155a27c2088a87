"""Lemmas 2.1 and 2.2."""

from theorems.short_step import section_2_subproblems, section_2_targets as claims
from theorems.short_step.notation import *
from theorems.short_step.proofs.trust_region import model_decrease, ratio_is_defined, throughout


@proof_of(section_2_subproblems.model_decrease)
def _(goal: Formula) -> Theorem:
    return have(goal, model_decrease(TWO))


@lemma(TWO.each_iteration(implies(successful, TWO.gain > 0)))
def a_success_gains(goal: Formula) -> Theorem:
    return have(goal, successful, ratio_is_defined(TWO), RANGES)


@lemma(TWO.each_iterate((f(x) > t) & (phi == epsilon)))
def on_target(goal: Formula) -> Theorem:
    base = [FIRST_TARGET, HANDOVER, RANGES, unfold(phi[1])]
    return throughout(TWO, goal, base, [TWO.UPDATE, NEXT_TARGET, a_success_gains, unfold(phi, phi[k + 1], TWO.gain)])


@proof_of(claims.objective_is_above_target, claims.merit_is_epsilon, claims.objective_is_near_target)
def _(goal: Formula) -> Theorem:
    return have(goal, on_target, unfold(phi))


@proof_of(claims.iterates_are_nearly_feasible)
def _(goal: Formula) -> Theorem:
    return have(goal, on_target, unfold(phi))


@proof_of(claims.targets_fall_slowly)
def _(goal: Formula) -> Theorem:
    return have(goal, NEXT_TARGET, TWO.UPDATE, on_target, a_success_gains, unfold(phi, TWO.gain))
