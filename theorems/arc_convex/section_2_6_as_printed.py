"""Section 2 under AF.4 as (14) has it, on a set that need hold the iterates only."""

from functools import partial
from typing import Any

from theorems.arc.section_3_segments import as_printed
from theorems.arc_convex import section_2_2_cauchy as cauchy
from theorems.arc_convex import section_2_4_strongly_convex as strongly
from theorems.arc_convex import section_2_5_gradients as gradients
from theorems.arc_convex.algorithm import ARC
from theorems.arc_convex.constants import p
from theorems.arc_convex.instances.ripples import along_a_ripple
from theorems.arc_convex.instances.runs import GapRun, convex_wall_runs

at_a_wall = partial(as_printed, given=convex_wall_runs)
on_a_ripple = partial(as_printed, given=along_a_ripple, also=ARC)


def lasting_powers(run: GapRun) -> list[dict[Any, Any]]:
    """Beyond p = 2, (29) would fail later in the run."""
    return [item for item in cauchy.powers(run) if item[p] <= 2]


heavy_weight_can_fail = at_a_wall(cauchy.heavy_weight_is_very_successful)
heavy_weight_can_grow = at_a_wall(cauchy.heavy_weight_does_not_grow)
weight_can_pass_its_bound = at_a_wall(cauchy.weight_is_bounded)
model_can_fall_too_little = at_a_wall(cauchy.model_falls_with_the_gap, each=lasting_powers)
weighted_gap_can_pass_its_bound = at_a_wall(
    cauchy.weighted_gap_is_bounded,
    r"Under AF.4, AM.1 and (29), $\sigma_k\Delta_k^{1/p} \le "
    r"\max(\sigma_0\Delta_0^{1/p}, \gamma_2\kappa_c^{1/p}\kappa_{HB}^2)$ for all $k$.",
    each=lasting_powers,
)
count_can_be_exceeded = at_a_wall(
    strongly.successful_iterations_on_strongly_convex_objectives_repaired,
    r"Under AF.4, AF.9 and AM.1, ARC reaches $\Delta_j \le \epsilon$ within "
    r"$\lceil\kappa_s^{sc}\log(\Delta_0/\epsilon)\rceil$ successful iterations, or at once if that is negative.",
)
gap_can_be_too_small = on_a_ripple(gradients.gap_bounds_the_gradient)
gradient_can_be_too_large = on_a_ripple(gradients.small_gap_gives_a_small_gradient)
