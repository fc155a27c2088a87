"""Strategies for your own claims as well as ours. docs/claims.md describes the public ones, listed here."""

from theorems.arc.instances.runs import arc_runs, arc_s_runs
from theorems.arc.instances.steps import cauchy_steps, cubic_models, subspace_steps
from theorems.cocarc.instances.runs import cocarc_runs
from theorems.common.iterations import iterations
from theorems.common.objectives import objective, start
from theorems.common.quadratics import dimension, quadratic
from theorems.common.sets import convex_set, point_in
from theorems.trace.instances.runs import trace_runs
from theorems.trace.instances.steps import trust_region_steps

__all__ = [
    "arc_runs",
    "arc_s_runs",
    "cauchy_steps",
    "cocarc_runs",
    "convex_set",
    "cubic_models",
    "dimension",
    "iterations",
    "objective",
    "point_in",
    "quadratic",
    "start",
    "subspace_steps",
    "trace_runs",
    "trust_region_steps",
]
