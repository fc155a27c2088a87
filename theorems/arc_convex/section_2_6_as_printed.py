"""Section 2 under AF.4 as (14) has it, with no word on the trial points."""

from theorems.arc.section_3_segments import as_printed
from theorems.arc_convex import section_2_2_cauchy as cauchy
from theorems.arc_convex import section_2_4_strongly_convex as strongly
from theorems.arc_convex.instances.runs import convex_wall_runs

heavy_weight_can_fail = as_printed(cauchy.heavy_weight_is_very_successful, convex_wall_runs)
heavy_weight_can_grow = as_printed(cauchy.heavy_weight_does_not_grow, convex_wall_runs)
weight_can_pass_its_bound = as_printed(cauchy.weight_is_bounded, convex_wall_runs)
model_can_fall_too_little = as_printed(cauchy.model_falls_with_the_gap, convex_wall_runs)
weighted_gap_can_pass_its_bound = as_printed(cauchy.weighted_gap_is_bounded, convex_wall_runs)
count_can_be_exceeded = as_printed(
    strongly.successful_iterations_on_strongly_convex_objectives_repaired, convex_wall_runs
)
