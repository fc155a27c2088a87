"""Runs of TRACE for its statements about limits."""

from dataclasses import dataclass, fields
from types import SimpleNamespace
from typing import Any

from mpmath import mp

from reference_solvers.numerics import latex
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.curves import Curve, Hyperbola, Wave
from reference_solvers.objectives.functions import Point
from reference_solvers.trace.algorithm import CONTRACTION, TraceIteration, TraceParameters, contract
from reference_solvers.trace.steps import TrustRegionStep, minimiser
from theorems.common.notation import Visited
from theorems.common.objectives import objective
from theorems.common.quadratics import dimension
from theorems.trace.instances.runs import TraceRun, any_parameters, parameters, runs
from theorems.trace.instances.steps import AtOnePoint, trust_region_steps
from verify import Draw, Real, assume

MORE_DIGITS = 6  # times the working precision
LONGEST_APPROACH = 30


@dataclass(frozen=True)
class Rejections:
    """The subproblems that TRACE solves at one point if it rejects every step."""

    first: TrustRegionStep
    parameters: TraceParameters
    place: Real
    """The place in [σ_low, σ_high], from 0 to 1, of the ratio λ/‖s‖ that Step 30 picks."""
    work: int
    """The number of contractions."""

    def as_run(self) -> AtOnePoint:
        p, step, sigma, states = self.parameters, self.first, self.parameters.sigma_0, []
        for _ in range(self.work + 1):
            contraction = contract(step, p, p.sigma_low + self.place * (p.sigma_high - p.sigma_low))
            fixed = {"kind": CONTRACTION, "cap": max(p.cap_0, self.first.radius)}
            states.append(SimpleNamespace(step=step, sigma=sigma, contraction=contraction, **fixed))
            step = minimiser(step.model, contraction.radius)
            sigma = max(sigma, step.multiplier / step.norm)
        return AtOnePoint(states, p)

    def describe(self) -> dict[str, Any]:
        return {**self.first.describe(), **vars(self.parameters), "contractions": self.work}


def endless_rejections(draw: Draw) -> Rejections:
    """CONTRACT, called again and again on any subproblem with a nonzero gradient."""
    first = trust_region_steps(draw)
    assume(first.g_norm)
    place, count = draw.real("step_30.place", 0, 1), draw.choice("contractions", (1, 3, 10, 10, 30))
    return Rejections(first, any_parameters(draw), place, count)


class Approach(TraceRun):
    """A run at several times the working precision, on a function with a strict minimiser x* = 0."""

    @lazy
    def iterations(self) -> tuple[TraceIteration, ...]:
        with mp.workdps(MORE_DIGITS * mp.dps):
            return super().iterations

    @lazy
    def visited(self) -> Visited:
        """A theorem rounds x_k + s_k to the working precision. That point gets the values at the true trial point."""
        trials = [(it.point.x + it.step.s, it.trial) for it in self.iterations]
        rounded: list[Any] = [SimpleNamespace(x=x, f=trial.f, g=trial.g, H=trial.H) for x, trial in trials]
        return Visited(self.function, [*rounded, *self.points])

    def _has_slope(self, point: Point) -> bool:
        return bool(point.g_norm)


@dataclass(frozen=True)
class Well:
    """curvature · t²/2 + c|t|³/6, with one c ≥ 0 on either side. Unlike a spline it keeps all its digits near 0."""

    curvature: Real
    left: Real
    right: Real
    infimum = mp.zero

    def derivative(self, t: Real, order: int) -> Real:
        rise = abs(t) * (self.left if t < 0 else self.right)
        return ((self.curvature + rise / 3) * t * t / 2, (self.curvature + rise / 2) * t, self.curvature + rise)[order]

    def latex(self) -> str:
        cubes = (self.left / 6, r"\max(0, -t)^3"), (self.right / 6, r"\max(0, t)^3")
        return latex.combination((self.curvature / 2, "t^2"), *cubes)

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        return self.curvature, mp.inf

    @property
    def hessian_lipschitz(self) -> Real:
        return max(self.left, self.right)


def _strict_minimum(draw: Draw) -> Curve:
    family, height = draw.choice("family", ("well", "well", "wave", "hyperbola")), draw.scale("height", "1/10", 10)
    if family == "well":
        return Well(height, *(height * draw.scale(end, "1/16", 16) for end in ("left", "right")))
    return (Wave if family == "wave" else Hyperbola)(height, height * draw.real("bowl", 0, 1) ** 3)


def approaches(draw: Draw) -> Approach:
    """Runs of TRACE at six times the working precision, from near a strict minimiser or from farther off."""
    n = dimension(draw, most=3)
    function = objective(draw, n, _strict_minimum)
    distance = draw.scale("distance", "1/1000", 4)
    x0 = function.from_coordinates(distance * Vector([1, *draw.vector("start", n - 1, -1, 1)]))
    run = runs(draw, function, x0, parameters(draw, distance, mp.one, 16), LONGEST_APPROACH)
    return Approach(*(getattr(run, field.name) for field in fields(run)))
