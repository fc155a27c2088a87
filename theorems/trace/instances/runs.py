"""Runs of TRACE, with every choice that the algorithm leaves open drawn."""

from dataclasses import dataclass, replace
from itertools import accumulate, islice, takewhile
from typing import Any

from mpmath import mp

from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.objectives.curves import Parabola
from reference_solvers.objectives.functions import Point, RidgeSum, Separable
from reference_solvers.sets.convex_sets import Box
from reference_solvers.trace.algorithm import RatioPolicy, StepPolicy, TraceIteration, TraceParameters, TraceState
from reference_solvers.trace.algorithm import middle_ratio, trace
from reference_solvers.trace.steps import minimiser
from theorems.common.notation import Visited
from theorems.common.objectives import coupled, hilltop, objective, positive, start
from theorems.common.quadratics import axes, dimension
from theorems.trace.instances.steps import minimiser_policy
from verify import Draw, Real, assume, exceeds

LENGTHS = (1, 2, 4, 4, 8, 8, 16, 30)
AIMS = ("none",) * 7 + ("Step 30",) * 4 + ("expansions",) * 2 + ("Step 28", "Step 36")


@dataclass(frozen=True)
class TraceRun:
    """At most `length` iterations. The run is cut off at a zero gradient, which the paper excludes.

    g_max, H_max and σ_max are the best constants that these iterations allow.
    """

    function: RidgeSum
    x0: Vector
    parameters: TraceParameters
    length: int
    step: StepPolicy = minimiser
    ratio: RatioPolicy = middle_ratio

    @lazy
    def iterations(self) -> tuple[TraceIteration, ...]:
        run = trace(self.function, self.x0, self.parameters, self.step, self.ratio)
        return tuple(takewhile(lambda it: self._has_slope(it.point), islice(run, self.length)))

    @lazy
    def converged(self) -> bool:
        """Whether the run ended because Newton steps reached the working precision, and not at a zero gradient."""
        if not 0 < len(self.iterations) < self.length:
            return False
        last = self.iterations[-1]
        return last.successful and not last.next.step.multiplier and self._has_slope(last.next_point)

    @lazy
    def states(self) -> tuple[TraceState, ...]:
        """What each iteration starts from, and what the last one leaves."""
        return (*self.iterations, *(it.next for it in self.iterations[-1:]))

    @lazy
    def points(self) -> tuple[Point, ...]:
        return tuple(state.point for state in self.states)

    @lazy
    def visited(self) -> Visited:
        return Visited(self.function, [*(it.trial for it in self.iterations), *self.points])

    @lazy
    def anchors(self) -> tuple[int, ...]:
        """For each k, the last index k̂ ≤ k in A ∪ {0}. Iteration k + 1 is in I(k̂) unless it is accepted."""
        return tuple(accumulate((it.k if it.successful else 0 for it in self.iterations), max))

    @lazy
    def gap(self) -> Real:
        """f_0 − f_min."""
        return self.function.value(self.x0) - self.function.f_low

    @lazy
    def size(self) -> Real:
        """What the rounding error of f is relative to."""
        return max(it.point.size for it in self.iterations)

    @lazy
    def domain(self) -> Box:
        """Where g_Lip holds: everywhere, or in a cube about the run if the curvature is unbounded."""
        reach = mp.inf if self.function.gradient_lipschitz < mp.inf else self._reach
        return Box([-reach] * len(self.x0), [reach] * len(self.x0))

    @lazy
    def g_Lip(self) -> Real:
        if self.function.gradient_lipschitz < mp.inf:
            return positive(self.function.gradient_lipschitz)
        return self.H_max + self.H_Lip * 2 * self._reach * mp.sqrt(len(self.x0))

    @property
    def _reach(self) -> Real:
        return 2 * max(norm(it.point.x) + it.step.norm for it in self.iterations)

    @lazy
    def H_Lip(self) -> Real:
        return positive(self.function.hessian_lipschitz)

    @lazy
    def g_max(self) -> Real:
        return max(it.step.g_norm for it in self.iterations)

    @lazy
    def H_max(self) -> Real:
        return positive(max(it.step.H_norm for it in self.iterations))

    @lazy
    def sigma_max(self) -> Real:
        return max([self.parameters.sigma_0, *(it.next.sigma for it in self.iterations)])

    @property
    def work(self) -> int:
        return len(self.iterations) * (1 + len(self.x0) // 2)

    def describe(self) -> dict[str, Any]:
        return {
            "f": self.function,
            "x_0": self.x0,
            **vars(self.parameters),
            "iterations": len(self.iterations),
            **{f"k = {it.k}": _summary(it) for it in self.iterations[:6]},
        }

    def _has_slope(self, point: Point) -> bool:
        reach = norm(self.x0) + norm(point.x)
        return exceeds(point.g_norm, 0, self.function.gradient_lipschitz * reach)


def _summary(it: TraceIteration) -> dict[str, Any]:
    kind = it.contraction.exit if it.contraction else it.kind
    return {"kind": kind, **it.step.describe(), "σ": it.sigma, "ρ": it.rho}


def parameters(draw: Draw, length: Real, ratio: Real, spread: int) -> TraceParameters:
    """Any parameters in which δ₀ is within a factor `spread` of `length`, and σ_low within that factor of `ratio`."""
    radius = length * draw.scale("radius_0", f"1/{spread}", spread)
    low = ratio * draw.scale("sigma_low", f"1/{spread}", spread)
    return TraceParameters(
        eta=draw.share("eta"),
        gamma_C=draw.share("gamma_C", "1/100"),
        gamma_E=1 + draw.scale("gamma_E_excess", "1/100", 10),
        gamma_lambda=1 + draw.scale("gamma_lambda_excess", "1/100", 100),
        sigma_low=low,
        sigma_high=low * draw.scale("sigma_high_ratio", 1, 100),
        sigma_0=low * draw.scale("sigma_0_ratio", 1, 16),
        radius_0=radius,
        cap_0=radius * draw.scale("cap_ratio", 1, 100),
    )


def ratio_policy(draw: Draw) -> RatioPolicy:
    """Picks the λ/‖s‖ of Step 30 at a drawn place in [σ_low, σ_high], ends included. Some policies measure the place
    from the other end on odd iterations."""
    place, alternates = draw.real("step_30.place", 0, 1), draw.flag("step_30.alternates")
    return lambda k, low, high: low + (1 - place if alternates and k % 2 else place) * (high - low)


def runs(draw: Draw, function: RidgeSum, x0: Vector, chosen: TraceParameters, length: int) -> TraceRun:
    """A run on this problem, with any minimisers and any λ in Step 30."""
    assume(any(function.gradient(x0)))
    return TraceRun(function, x0, chosen, length, minimiser_policy(draw, len(x0)), ratio_policy(draw))


def any_parameters(draw: Draw) -> TraceParameters:
    return parameters(draw, mp.one, mp.one, draw.choice("spread", (16, 16, 1000, 10**6)))


def _anywhere(draw: Draw, length: int) -> TraceRun:
    function = objective(draw, dimension(draw))
    return runs(draw, function, start(draw, function), any_parameters(draw), length)


def _on_a_hillside(draw: Draw, length: int) -> TraceRun:
    """One variable, near the top of a hill that is a cubic spline. A cubic attains Taylor's bound, and the few choices
    make the local search quick."""
    hill = hilltop(draw, level=False)
    width, curvature = hill.knots[-1], -hill.derivative(0, 2)
    x0 = Vector([width * draw.real("start", -1, 2)])
    return runs(draw, Separable((hill,)), x0, parameters(draw, width, curvature / width, 100), length)


def _on_a_ridge(draw: Draw, length: int) -> TraceRun:
    """Starts in or near the hard case. The first coordinate is at a local maximum, just beside one, or on a flat line,
    and the others are on parabolas. Links, if any, then perturb this."""
    n, hill = dimension(draw, least=2, most=4), hilltop(draw, level=True)
    width, curvature = hill.knots[-1], -hill.derivative(0, 2)
    place = draw.choice("ridge", ("crest", "crest", "crest", "crest", "beside the crest", "flat"))
    bowls = [Parabola(curvature * draw.scale(f"bowl.{i}", "1/16", 16)) for i in range(1, n)]
    function = Separable((Parabola(mp.zero) if place == "flat" else hill, *bowls), axes(draw, n))
    beside = draw.scale("hardness", "1e-30", "1/100") if place == "beside the crest" else 0
    others = draw.scale("distance", "1e-4", 4) * Vector([1, *draw.vector("start", n - 2, -1, 1)])
    x0 = function.from_coordinates(width * Vector([beside, *others]))
    return runs(draw, coupled(draw, function), x0, parameters(draw, 3 * width, curvature / (3 * width), 16), length)


def on_any_problem(draw: Draw, length: int, ridges: int = 2) -> TraceRun:
    families = {"hillside": _on_a_hillside, "ridge": _on_a_ridge, "any": _anywhere}
    return families[draw.choice("problem", ("hillside", *["ridge"] * ridges, "any", "any"))](draw, length)


def _aimed(draw: Draw, run: TraceRun, aim: str) -> TraceRun:
    """A run on a ridge, with parameters that lead to a branch which drawn ones seldom reach."""
    hill: Any = run.function.curves[0]
    p = run.parameters
    if not (curvature := -hill.derivative(0, 2)):
        return run
    if aim == "expansions":  # off the crest in short steps, the slope grows faster than the radius
        short = draw.scale("shortness", "1/1000", "1/30")
        radius = short * hill.knots[-1]
        low = curvature / radius * draw.scale("weight", "1/4", 1)
        run = replace(run, x0=short * run.x0, length=max(run.length, 4))
        p = replace(p, gamma_E=1 + draw.scale("growth", "1/100", "1/2"))
    else:  # the first step overshoots the valley
        radius = max(hill.knots[-1], -hill.knots[0], norm(run.x0)) * draw.scale("overshoot", 4, 30)
        if aim == "Step 36":
            low, p = curvature / radius * draw.scale("weight", "1/100", 1), replace(p, gamma_C=p.gamma_C / 1000)
        else:  # Step 30 has a solution from about this σ on. It is reached unless σ_high is well above σ_low
            low = curvature / norm(run.x0) * draw.scale("weight", "1/2", 16)
    spread = draw.scale("spread", 1, 2) if aim == "Step 30" else draw.scale("spread", 4, 100)
    sigmas = {"sigma_low": low, "sigma_0": low, "sigma_high": low * spread}
    cap = radius * draw.choice("cap_ratio", (100, 100, 10, 1, 1))
    return replace(run, parameters=replace(p, radius_0=radius, cap_0=cap, **sigmas))


def trace_runs(draw: Draw) -> TraceRun:
    """Runs of TRACE on nonconvex and convex functions. Many start on a ridge, with g orthogonal to the direction of
    negative curvature, which gives the hard case of the subproblem. Most of those are aimed at a rare branch."""
    length, aim = draw.choice("length", LENGTHS), draw.choice("aim", AIMS)
    if aim == "none":
        return on_any_problem(draw, length, ridges=1)
    return _aimed(draw.under("aim"), _on_a_ridge(draw, length), aim)
