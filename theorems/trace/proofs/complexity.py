"""Theorems 3.25 and 3.28.

The iterations at an iterate with ‖g‖ > ε are charged to the decrease of the step that reached it. Those at an iterate
with negative curvature are charged to the step that leaves it. An iterate is *overlong* if it is not x_0, and takes
more than 1 + K_C iterations.
"""

from collections.abc import Sequence

from theorems.trace import section_3_2_counting as first_order, section_3_3_second_order as second_order
from theorems.trace.counting import curved, far_iterations, steep, steep_iterations
from theorems.trace.notation import *
from theorems.trace.proofs.convergence import one_expansion, paid, within_the_gap
from theorems.trace.proofs.counts import POSED, arrival_gains, bounded, departure_gains, few, few_contractions
from theorems.trace.proofs.counts import gains_are_positive
from theorems.trace.proofs.detours import SCALED, overlong, overlong_iterates_gain_double
from theorems.trace.proofs.iterations import first_order_bound, first_order_signs, measures_stay, objective_falls, tau
from theorems.trace.proofs.subproblem import step_descends

arrives, departs = accepted & steep[k + 1], accepted & curved
arrivals = count(r"\mathrm{arr}", arrives, "the accepted steps before $k$ that reach a large gradient")
departures = count(r"\mathrm{dep}", departs, "the accepted steps before $k$ that leave negative curvature")
long_steep = count(r"\mathrm{long}_1", overlong & steep, "the overlong iterates with a large gradient")
long_curved = count(r"\mathrm{long}_2", overlong & curved, "the overlong iterates with negative curvature")


@lemma(implies(N > 0, gap > 0))
def gap_is_positive(goal: Formula) -> Theorem:
    """A short enough part of the first step lowers f."""
    descent, bend = named("d", -(g @ s)[0]), named("b", g_Lip * norm(s[0]) ** 2)
    signs = have((descent > 0) & (bend >= 0), at([step_descends, NONZERO], 0), unfold(descent, bend), first_order_signs)
    share = named(r"\tau", descent / (descent + bend))
    short = have(all_of(share > 0, share <= 1, share * bend <= descent), unfold(share), signs)
    trial = x[0] + share * s[0]
    taylor = have(
        f(trial) <= f(x[0]) - share * descent + bend * share**2 / 2,
        at(first_order_bound, {k: 0, tau: share}),
        short,
        unfold(descent, bend),
    )
    return have(goal, have(f(trial) < f(x[0]), taylor, short, signs), at(BOUNDED_BELOW, {y: trial}), unfold(gap))


@lemma(each_iterate(implies(POSED, all_of(arrivals <= K_sigma_floor, departures <= K_sigma_2))))
def few_iterates(goal: Formula) -> Theorem:
    first = few(arrivals, arrives, gain_1, GIVEN, arrival_gains, gains_are_positive)
    second = few(departures, departs, gain_2, GIVEN, departure_gains, gains_are_positive)
    return have(goal, first, second, unfold(K_sigma_floor, K_sigma_2))


@lemma(
    each_iterate(
        implies(
            all_of(N > 0, POSED, SCALED), (arrivals + long_steep < K_sigma) & (departures + long_curved <= K_sigma_2)
        )
    )
)
def few_iterates_with_overlong_ones_twice(goal: Formula) -> Theorem:
    positive = have((gain_1 > 0) & (gain_2 > 0), GIVEN, gains_are_positive)
    first, second, fall = arrivals + long_steep, departures + long_curved, f(x) - f(x[k + 1])
    with supposing(k < N):
        taken = have(
            implies(accepted, fall == achieved), have(implies(accepted, x[k + 1] == x + s), ACCEPT), unfold(achieved)
        )
        reasons = GIVEN, taken, overlong_iterates_gain_double, objective_falls, positive
        pays_1 = all_of(fall >= 0, implies(arrives, fall > gain_1), implies(overlong & steep, fall > 2 * gain_1))
        pays_2 = all_of(fall >= 0, implies(departs, fall > gain_2), implies(overlong & curved, fall > 2 * gain_2))
        each_1, each_2 = have(pays_1, arrival_gains, reasons), have(pays_2, departure_gains, reasons)
    is_strict = (first * gain_1 < f(x[0]) - f(x)) | (first == 0)
    strictly = by_induction(is_strict, step=[each_1, positive, within_the_gap], counters=[arrivals, long_steep])
    below = have(first * gain_1 < gap, strictly, within_the_gap, gap_is_positive)
    spent = paid(second * gain_2, each_2, positive)
    shares = have(first < gap / gain_1, below, positive), have(second <= gap / gain_2, spent, positive)
    return have(goal, shares, unfold(K_sigma, K_sigma_2))


def charged(tally: Scalar, allowance: Scalar, counters: Sequence[Scalar], extras: Sequence[Scalar]) -> Theorem:
    """By induction, the tally is at most `allowance` iterations for x_0 and for each iterate that the counters count.
    If there are `extras`, x_0 and each overlong iterate get one more."""
    waiting = if_else(curved, rejections, 0) if tally is far_iterations else 0
    pending = if_else(steep, rejections - allowance, waiting)
    more = sum(extras) + if_else(acceptances >= 1, 1, 0) if extras else 0
    invariant = tally <= allowance * (1 + sum(counters)) + more + pending
    every = [tally, rejections, acceptances, *counters, *extras]
    return by_induction(
        invariant, base=[at(few_rejections, 0), bounded], step=[measures_stay, few_rejections, bounded], counters=every
    )


@lemma(each_iterate(implies(bounded, all_of(rejections <= 1 + K_C, K_C >= 1, K_Delta >= 0))))
def few_rejections(goal: Formula) -> Theorem:
    room = have(gap / (eta * Delta[0] ** 3) >= 0, within_the_gap)
    return have(goal, one_expansion, few_contractions, room, unfold(K_Delta))


@proof_of(first_order.few_large_gradients)
def _(goal: Formula) -> Theorem:
    tallied = at([charged(steep_iterations, 1 + K_C, [arrivals], [long_steep]), few_rejections], N)
    first = have(steep_iterations[N] <= 1 + (1 + K_C) * (1 + arrivals[N] + long_steep[N]), bounded, tallied)
    iterates = have(
        1 + arrivals[N] + long_steep[N] <= K_sigma + K_Delta,
        GIVEN,
        at([few_iterates_with_overlong_ones_twice, few_rejections], N),
    )
    return have(goal, first, iterates, have(K_C >= 1, at(few_rejections, N)), unfold(K))


@proof_of(first_order.few_large_gradients_repaired)
def _(goal: Formula) -> Theorem:
    tallied = charged(steep_iterations, 2 + K_C, [arrivals], [])
    return have(goal, at([tallied, few_iterates, few_rejections], N))


@proof_of(second_order.few_points_far_from_second_order)
def _(goal: Formula) -> Theorem:
    tallied = charged(far_iterations, 1 + K_C, [arrivals, departures], [long_steep, long_curved])
    paying, positive = 1 + arrivals + long_steep + departures + long_curved, have(K_C >= 1, bounded, few_rejections)
    first = have(far_iterations <= 1 + (1 + K_C) * paying, tallied, rejections == 0, positive)
    iterates = have(
        paying <= K_sigma + K_sigma_2 + K_Delta, GIVEN, few_iterates_with_overlong_ones_twice, few_rejections
    )
    return have(goal, first, iterates, positive, unfold(K_2))


@proof_of(second_order.few_points_far_from_second_order_repaired)
def _(goal: Formula) -> Theorem:
    return have(goal, charged(far_iterations, 2 + K_C, [arrivals, departures], []), few_iterates, few_rejections)
