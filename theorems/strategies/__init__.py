"""Strategies for your own claims as well as ours. docs/sources.md describes the public ones, listed here."""

from reference_solvers.objectives.convex import ConvexFunction
from reference_solvers.objectives.functions import RidgeSum
from theorems.arc.instances.runs import arc_runs, arc_s_runs
from theorems.arc.instances.steps import cauchy_steps, cubic_models, subspace_steps
from theorems.cocarc.instances.runs import cocarc_runs
from theorems.common.convex_sources import (
    ConvexInstance,
    MatrixInstance,
    convex_function,
    convex_functions,
    point_around,
    positive_definite,
    positive_definite_matrices,
    strongly_convex_functions,
)
from theorems.common.iterations import iterations
from theorems.common.objectives import objective, start
from theorems.common.quadratics import dimension, quadratic
from theorems.common.sets import convex_set, point_in
from theorems.trace.instances.runs import trace_runs
from theorems.trace.instances.steps import trust_region_steps

__all__ = [
    "ConvexFunction",
    "ConvexInstance",
    "MatrixInstance",
    "RidgeSum",
    "arc_runs",
    "arc_s_runs",
    "cauchy_steps",
    "cocarc_runs",
    "convex_function",
    "convex_functions",
    "convex_set",
    "cubic_models",
    "dimension",
    "iterations",
    "objective",
    "point_around",
    "point_in",
    "positive_definite",
    "positive_definite_matrices",
    "quadratic",
    "start",
    "strongly_convex_functions",
    "subspace_steps",
    "trace_runs",
    "trust_region_steps",
]
