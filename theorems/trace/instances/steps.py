"""Trust-region subproblems, and every solution that they allow."""

from collections.abc import Sequence
from functools import partial
from types import SimpleNamespace
from typing import Any

from reference_solvers.numerics.matrices import zeros
from reference_solvers.subproblems.minimisers import Quadratic
from reference_solvers.trace.algorithm import StepPolicy, TraceParameters
from reference_solvers.trace.steps import TrustRegionStep, longest_minimiser, minimiser
from theorems.common.quadratics import dimension, quadratic, side
from verify import Draw


class AtOnePoint:
    """Presents subproblems with one model as a run that stays at the origin, on an objective that no step lowers."""

    def __init__(self, states: Sequence[Any], parameters: TraceParameters | None = None) -> None:
        model = states[0].step.model
        self.states, self.iterations, self.parameters = states, states[:-1], parameters
        self.points = [SimpleNamespace(x=zeros(len(model.g)))] * len(states)
        self.visited = SimpleNamespace(value=lambda x: 0, gradient=lambda x: model.g, hessian=lambda x: model.H)


def one_step(step: TrustRegionStep) -> AtOnePoint:
    return AtOnePoint([SimpleNamespace(step=step)])


def minimiser_policy(draw: Draw, n: int) -> StepPolicy:
    """Chooses among several minimisers: either of the two in the hard case, and the shortest or a longest if λ = 0."""
    longest = n > 1 and draw.flag("longest_step")
    return partial(longest_minimiser if longest else minimiser, side=side(draw))


def trust_region_steps(draw: Draw) -> TrustRegionStep:
    """Solved trust-region subproblems in 1 to 8 dimensions, with any spectrum, hard cases, and scales from 1e-8 to
    1e8."""
    n = dimension(draw)
    return minimiser_policy(draw, n)(Quadratic(*quadratic(draw, n)), draw.scale("radius"))
