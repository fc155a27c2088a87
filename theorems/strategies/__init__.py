"""Strategies for your own claims as well as ours. docs/claims.md describes the public ones, listed here."""

from theorems.strategies.arc_runs import arc_runs, arc_s_runs, iterations
from theorems.strategies.cubic_steps import cauchy_steps, cubic_models, subspace_steps
from theorems.strategies.objectives import objective, start
from theorems.strategies.quadratics import dimension, quadratic

__all__ = [
    "arc_runs",
    "arc_s_runs",
    "cauchy_steps",
    "cubic_models",
    "dimension",
    "iterations",
    "objective",
    "quadratic",
    "start",
    "subspace_steps",
]
