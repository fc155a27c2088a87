"""Strategies for your own claims as well as ours. docs/claims.md describes the public ones, listed here."""

from theorems.strategies.arc_runs import arc_runs, arc_s_runs, iterations
from theorems.strategies.cocarc_runs import cocarc_runs
from theorems.strategies.cubic_steps import cauchy_steps, cubic_models, subspace_steps
from theorems.strategies.objectives import objective, start
from theorems.strategies.quadratics import dimension, quadratic
from theorems.strategies.sets import convex_set, point_in
from theorems.strategies.trace_runs import trace_runs
from theorems.strategies.trust_region_steps import trust_region_steps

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
