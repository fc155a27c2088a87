"""No run fails for ever."""

from theorems.arc.proofs.section_2 import sigma_is_positive, weights
from theorems.arc.proofs.section_3 import threshold
from theorems.arc.proofs.weights import log_gamma_1_is_positive
from theorems.arc.section_3_cauchy import weight
from theorems.arc_convex import section_3_4_reaching as claims
from theorems.arc_convex.notation import *
from theorems.arc_convex.proofs.section_3_0 import sigma_is_below_L_0
from theorems.arc_convex.proofs.section_3_1 import sigma_is_below_L_1
from theorems.arc_convex.section_2_2_cauchy import heavy_weight_is_very_successful
from theorems.arc_convex.section_2_3_convex import gradient_bounds_the_gap
from theorems.arc_convex.section_2_4_strongly_convex import squared_gradient_bounds_the_gap
from theorems.common.lemmas import from_m

FAILS = at(claims.all_fail, {i: k})


def failures_end(goal: Formula, ceiling: Scalar, *reasons: Any) -> Theorem:
    """The reasons must show that σ_j is at most the ceiling."""
    grows = from_m(log(sigma) >= log(sigma[m]) + (k - m) * log(gamma_1), j, [FAILS, weights.rise_on_failure])
    positive = have((sigma[m] > 0) & (sigma[j] > 0), at(sigma_is_positive, m), at(sigma_is_positive, j))
    logs = log_increases(sigma[j], ceiling), log_of_product(ceiling, sigma[m])
    below = have(sigma[j] <= ceiling, *reasons)
    few = have((j - m) * log(gamma_1) <= log(ceiling / sigma[m]), at(grows, j), below, logs, positive)
    return have(goal, few, log_gamma_1_is_positive)


def cauchy_failures_end(goal: Formula, *reasons: Any) -> Theorem:
    """The reasons must show that g_m is not zero."""
    with supposing(k < N, ~successful):
        same = have(norm(g[k + 1]) == norm(g), have(x[k + 1] == x, NEXT_POINT))
        light = have(weight <= kappa_HB, heavy_weight_is_very_successful, threshold, RANGES)
        light = have(sigma * norm(g) <= kappa_HB**2, light)
    unchanged = from_m(norm(g) == norm(g[m]), j, [FAILS, same])
    light = have(each_iteration(implies(~successful, light.conclusion)), discharge(light, ~successful))
    last = at([light, unchanged], j), at(claims.all_fail, {i: j})
    return failures_end(goal, kappa_HB**2 / norm(g[m]), last, have(norm(g[m]) > 0, *reasons))


@proof_of(claims.convex_runs_do_not_fail_for_ever)
def _(goal: Formula) -> Theorem:
    return cauchy_failures_end(goal, at(gradient_bounds_the_gap, m))


@proof_of(claims.strongly_convex_runs_do_not_fail_for_ever)
def _(goal: Formula) -> Theorem:
    return cauchy_failures_end(goal, at(squared_gradient_bounds_the_gap, m), AF_9)


@proof_of(claims.arc_g2_does_not_fail_for_ever)
def _(goal: Formula) -> Theorem:
    return failures_end(goal, L_1, at(sigma_is_below_L_1, j))


@proof_of(claims.arc_s_does_not_fail_for_ever)
def _(goal: Formula) -> Theorem:
    return failures_end(goal, L_0, at(sigma_is_below_L_0, j))
