"""What the update of σ implies: Theorem 2.1 of ARC, which is also Theorem 4.1 of COCARC.

The two algorithms update σ differently only at ρ = η₂, where the arguments do not care. So each is written once, and
is run on the rules of either paper.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from theorems.arc.notation import *
from theorems.arc.section_2_counting import sigma_bar

weights_are_bounded = all_before(j + 1, sigma <= sigma_bar)


@lemma(log(gamma_1) > 0)
def log_gamma_1_is_positive(goal: Formula) -> Theorem:
    return have(goal, log_bounds(gamma_1), RANGES)


def shared_lemma(formula: Formula) -> Callable[[Callable[[Any, Formula], Theorem]], Any]:
    """Like `@lemma`, for a method: each `Weights` gets a lemma of its own, proved from its own rules."""
    return lambda argument: cached_property(lambda self: lemma(formula)(lambda goal: argument(self, goal)))


@dataclass
class Weights:
    """One paper's rules for σ, and the lemmas that follow from them."""

    ranges: Assumption
    update: Assumption
    shrinks_slowly: Assumption
    sigma_floor: Assumption
    label: str = ""
    """The paper's number for the inequality that the inductions prove."""

    @shared_lemma(each_iterate(sigma > 0))
    def are_positive(self, goal: Formula) -> Theorem:
        return by_induction(goal, base=[self.ranges], step=[self.ranges, self.update])

    @shared_lemma(each_iteration(sigma[k + 1] <= gamma_2 * sigma))
    def grow_slowly(self, goal: Formula) -> Theorem:
        return have(goal, self.update, self.ranges, self.are_positive)

    @shared_lemma(each_iteration(implies(~successful, log(sigma[k + 1]) >= log(sigma) + log(gamma_1))))
    def rise_on_failure(self, goal: Formula) -> Theorem:
        logs = log_increases(gamma_1 * sigma, sigma[k + 1]), log_of_product(gamma_1, sigma)
        return have(goal, GIVEN, self.update, self.ranges, self.are_positive, logs)

    @shared_lemma(implies((k <= N) & (sigma <= sigma_bar), failures <= bound_2_13(successes, sigma_bar)))
    def few_failures(self, goal: Formula) -> Theorem:
        rules = self.shrinks_slowly, self.update, self.are_positive
        slow = have(each_iteration(implies(successful, sigma[k + 1] >= gamma_3 * sigma)), rules)
        logs = log_increases(gamma_3 * sigma, sigma[k + 1]), log_of_product(gamma_3, sigma)
        falls = implies(successful, log(sigma[k + 1]) >= log(sigma) + log(gamma_3))
        step = [have(each_iteration(falls), slow, logs, self.shrinks_slowly, self.are_positive), self.rise_on_failure]
        recorded = log(sigma[0]) + successes * log(gamma_3) + failures * log(gamma_1) <= log(sigma)
        summed = by_induction(recorded, step=step, counters=[successes, failures], label=self.label)
        ends = log_increases(sigma, sigma_bar), log_of_product(sigma_bar, sigma[0])
        return have(goal, GIVEN, summed, ends, self.are_positive, self.ranges, log_gamma_1_is_positive)

    @shared_lemma(implies((j <= N) & weights_are_bounded, failures[j] <= bound_2_14(successes[j], sigma_bar)))
    def few_failures_above_a_floor(self, goal: Formula) -> Theorem:
        between = (log(sigma_min) <= log(sigma)) & (log(sigma) <= log(sigma_bar)) & (sigma_bar > 0)
        logs = log_increases(sigma_min, sigma), log_increases(sigma, sigma_bar)
        within = have(for_all(k, implies(k <= j, between)), logs, self.sigma_floor, at(weights_are_bounded, {i: k}))
        span = log(sigma_bar) - log(sigma_min)
        recorded = log(sigma_min) + failures * log(gamma_1) - successes * span <= log(sigma)
        base, step = [at(within, 0)], [within, at(within, k + 1), self.rise_on_failure]
        summed = by_induction(recorded, base=base, step=step, counters=[successes, failures], upto=j, label=self.label)
        ends = at([summed, within], j), log_of_product(sigma_bar, sigma_min)
        return have(goal, ends, log_gamma_1_is_positive)

    # The proofs of the theorem's claims

    def prove_repaired(self, goal: Formula) -> Theorem:
        return have(goal, at(GIVEN, {i: k + 1}), at(self.few_failures, k + 1))

    def prove_repaired_above_a_floor(self, goal: Formula) -> Theorem:
        return have(goal, GIVEN, at(self.few_failures_above_a_floor, {j: k + 1}))

    def prove_rounded_past_ties(self, goal: Formula) -> Theorem:
        """Bound the failures before iteration k. Iteration k itself adds at most one."""
        counters, positive = unfold(successes[k + 1], failures[k + 1]), log_gamma_1_is_positive
        first, second = (bound(successes[k + 1], sigma_bar) for bound in (bound_2_13, bound_2_14))
        bounded = have(sigma <= sigma_bar, at(GIVEN, {i: k}))
        shrinks = have(log(gamma_3) <= 0, log_bounds(gamma_3))
        spans = have(log(sigma_bar / sigma_min) >= 0, log_bounds(sigma_bar / sigma_min), bounded, self.sigma_floor)
        gradual = have(failures <= first, self.few_failures, bounded, shrinks, counters, positive)
        floored = have(
            failures <= second, at(self.few_failures_above_a_floor, {j: k}), GIVEN, spans, counters, positive
        )
        return have(goal, gradual, floored, counters, whole(failures, floor(first)), whole(failures, floor(second)))

    def prove_gamma_3(self, goal: Formula) -> Theorem:
        return have(goal)
