"""Runs of ARC, with every choice that the algorithm leaves open drawn."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, islice
from typing import Any

from mpmath import mp

from reference_solvers.arc.algorithm import SUCCESSFUL, UNSUCCESSFUL, VERY_SUCCESSFUL, ArcIteration, ArcParameters
from reference_solvers.arc.algorithm import HessianPolicy, SigmaPolicy, StepPolicy, arc, exact_hessian
from reference_solvers.arc.model import global_minimiser, tc_s
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.matrices import diagonal, zeros
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.functions import Point, RidgeSum, Separable
from reference_solvers.sets.convex_sets import Box, whole_space
from theorems.arc.instances.steps import cauchy_policy, subspace_policy
from theorems.common.notation import Visited
from theorems.common.objectives import curve, hilltop, objective, positive, ramp, start
from theorems.common.quadratics import axes, dimension, symmetric
from verify import Draw, Real

OUTCOMES = (VERY_SUCCESSFUL, SUCCESSFUL, UNSUCCESSFUL)
LENGTHS = (1, 3, 8, 8, 20, 20, 20, 40)
TERRAINS, RAMPS = ("any",) * 11 + ("ramp",), (1, 4, 16, 32)


@dataclass(frozen=True)
class ArcRun:
    """At most `length` iterations. κ_B, C, γ₃ and σ_min are the best constants that these iterations allow.

    They are valid for an endless run too, since it may go on with B_k = H(x_k) or 0, and may leave σ_k unreduced.
    """

    function: RidgeSum
    x0: Vector
    parameters: ArcParameters
    step: StepPolicy
    hessian: HessianPolicy
    next_sigma: SigmaPolicy
    length: int
    kappa_theta: Real = 0
    """Zero where the steps need meet no termination condition."""

    @lazy
    def iterations(self) -> tuple[ArcIteration, ...]:
        run = arc(self.function, self.x0, self.parameters, self.step, self.hessian, self.next_sigma)
        return tuple(islice(run, self.length))

    @lazy
    def points(self) -> tuple[Point, ...]:
        """x_0, and the iterate after each iteration."""
        first = self.iterations[0].point if self.iterations else self.function.at(self.x0)
        return (first, *(it.next_point for it in self.iterations))

    @lazy
    def sigmas(self) -> tuple[Real, ...]:
        """σ_0, and the weight after each iteration."""
        return (self.parameters.sigma_0, *(it.next_sigma for it in self.iterations))

    @lazy
    def visited(self) -> Visited:
        return Visited(self.function, [*(it.trial for it in self.iterations), *self.points])

    @property
    def function_domain(self) -> Box:
        """Where κ_H holds."""
        return whole_space(len(self.x0))

    @lazy
    def successes(self) -> tuple[int, ...]:
        """|S_j| for each j."""
        return tuple(accumulate(int(it.successful) for it in self.iterations))

    @lazy
    def largest_sigmas(self) -> tuple[Real, ...]:
        """max σ_k over k ≤ j, for each j."""
        return tuple(accumulate((it.sigma for it in self.iterations), max))

    @lazy
    def gap(self) -> Real:
        """f(x_0) − f_low."""
        return self.points[0].f - self.function.f_low

    @lazy
    def kappa_H(self) -> Real:
        return max(mp.one, self.function.gradient_lipschitz)

    @lazy
    def L(self) -> Real:
        return positive(self.function.hessian_lipschitz)

    @lazy
    def kappa_B(self) -> Real:
        return max((it.step.B_norm for it in self.iterations), default=mp.zero)

    @lazy
    def C(self) -> Real:
        return max((it.hessian_error / it.step.norm**2 for it in self.iterations), default=mp.zero)

    @lazy
    def gamma_3(self) -> Real:
        return min([mp.one, *(it.next_sigma / it.sigma for it in self.iterations)])

    @lazy
    def sigma_min(self) -> Real:
        return min([self.parameters.sigma_0, *(it.next_sigma for it in self.iterations)])

    @lazy
    def regimes(self) -> set[str]:
        seen = {it.outcome for it in self.iterations}
        seen |= {"hard case" for it in self.iterations if it.step.hard}
        seen |= {"zero gradient" for it in self.iterations if not it.point.g_norm}
        return seen | {"inexact Hessian" for it in self.iterations if it.step.model.B != it.point.H}

    @property
    def work(self) -> int:
        return len(self.iterations) * (1 + len(self.x0) // 2)

    def describe(self) -> dict[str, Any]:
        first = self.iterations[:6]
        return {
            "f": self.function,
            "x_0": self.x0,
            **vars(self.parameters),
            **({"kappa_theta": self.kappa_theta} if self.kappa_theta else {}),
            "iterations": len(self.iterations),
            **{f"k = {it.k}": {"B": it.step.model.B, "σ": it.sigma, "s": it.step.s, "ρ": it.rho} for it in first},
        }


def parameters(draw: Draw, sigma_0: Real | None = None) -> ArcParameters:
    eta_1 = draw.share("eta_1")
    eta_2 = eta_1 + (1 - eta_1) * draw.real("eta_2_gap", 0, "0.999")
    gamma_1 = 1 + draw.scale("gamma_1_excess", "1/100", 100)
    gamma_2 = gamma_1 * draw.scale("gamma_2_ratio", 1, 10)
    if sigma_0 is None:
        sigma_0 = draw.scale("sigma_0", *(("1e-8", "1e8") if draw.flag("extreme_sigma") else ("1/1000", 100)))
    sigma_min = sigma_0 * draw.scale("sigma_floor", "1e-12", 1)
    return ArcParameters(sigma_0, eta_1, eta_2, gamma_1, gamma_2, draw.scale("gamma_3", "1/1000", 1), sigma_min)


def sigma_policy(draw: Draw) -> SigmaPolicy:
    """Picks σ_{k+1} at a drawn place in the interval that (2.5) allows, ends included, with one place for each outcome.
    Some policies measure the place from the other end on odd iterations."""
    places = {outcome: draw.real(f"update.{outcome.replace(' ', '_')}", 0, 1) for outcome in OUTCOMES}
    alternates = draw.flag("update.alternates")

    def next_sigma(k: int, outcome: str, low: Real, high: Real) -> Real:
        place = 1 - places[outcome] if alternates and k % 2 else places[outcome]
        return high if place == 1 else low + place * (high - low)

    return next_sigma


def hessian_policy(draw: Draw, n: int) -> HessianPolicy:
    """B_k: exact, zero, a fixed hostile matrix, one that flips its sign, or the Hessian with an error."""
    kind = draw.choice("B", ("zero", "exact", "exact", "hostile", "flipping", "perturbed", "converging"))
    if kind == "exact":
        return exact_hessian
    zero = diagonal([0] * n)
    if kind == "zero":
        return lambda k, point: zero
    E, size = symmetric(draw.under("B"), n), draw.scale("B.size", "1/1000", 1000)
    policies: dict[str, HessianPolicy] = {
        "hostile": lambda k, point: zero + size * E,
        "flipping": lambda k, point: zero + size * (-1) ** k * E,
        "perturbed": lambda k, point: point.H + size * E,
        "converging": lambda k, point: point.H + size * min(1, point.g_norm) * E,
    }
    return policies[kind]


def runs(
    draw: Draw,
    function: RidgeSum,
    x0: Vector,
    termination: Callable[[Real], Any] | None = None,
    hessian: HessianPolicy | None = None,
    with_gradient: bool = False,
) -> ArcRun:
    """A run on this problem: with any Cauchy steps, or with subspace minimisers that meet a termination condition."""
    n = len(x0)
    kappa_theta = draw.share("kappa_theta") if termination else 0
    step = subspace_policy(draw, n, termination(kappa_theta), with_gradient) if termination else cauchy_policy(draw, n)
    policies = step, hessian or hessian_policy(draw, n), sigma_policy(draw)
    return ArcRun(function, x0, parameters(draw), *policies, draw.choice("length", LENGTHS), kappa_theta)


def ramp_runs(draw: Draw, lengths: tuple[int, ...] = RAMPS) -> ArcRun:
    """ARC with a constant σ, on a function of one variable that falls with a constant slope and then levels out. Each
    step has the length √(‖g‖/σ) and gains little, which brings a count of iterations near its bound."""
    slope, sigma = draw.scale("slope", "1/100", 100), draw.scale("weight", 1, "1e8")
    steps = draw.choice("steps", lengths)
    function = Separable((ramp(draw, slope, (steps - mp.mpf(1) / 64) * mp.sqrt(slope / sigma)),))
    policies = global_minimiser, exact_hessian, lambda k, outcome, low, high: max(low, min(high, sigma))
    return ArcRun(function, zeros(1), parameters(draw, sigma), *policies, steps + 2, draw.share("kappa_theta"))


def arc_runs(draw: Draw) -> ArcRun:
    """Runs of ARC on nonconvex and convex functions, with any step that meets the Cauchy condition and any B_k. A few
    take many equal steps down a constant slope."""
    if draw.choice("terrain", TERRAINS) == "ramp":
        return ramp_runs(draw)
    function = objective(draw, dimension(draw))
    return runs(draw, function, start(draw, function))


def arc_runs_or_long_ramps(draw: Draw) -> ArcRun:
    """Runs of ARC. A few go down a slope for so long that the levelling out is a small part of f(x_0) − f_low."""
    return ramp_runs(draw, (64, 128)) if draw.choice("extent", ("any",) * 39 + ("long",)) == "long" else arc_runs(draw)


def arc_s_runs(draw: Draw) -> ArcRun:
    """Runs of ARC(S), whose steps minimise the model over a subspace and meet TC.s, some of them only just. A few take
    many equal steps down a constant slope, or start where the curvature is negative."""
    terrain = draw.choice("terrain", (*TERRAINS, "hilltop", "hilltop", "hilltop"))
    if terrain != "any":
        return ramp_runs(draw) if terrain == "ramp" else arc_s_runs_from_hilltops(draw)
    function = objective(draw, dimension(draw))
    return runs(draw, function, start(draw, function), tc_s)


def arc_s_runs_from_hilltops(draw: Draw) -> ArcRun:
    """Runs of ARC(S) with any B_k, from a point where the function is concave along one axis or more."""
    n, saddle = dimension(draw, most=5), draw.flag("saddle")
    curves = hilltop(draw.under("hill"), saddle), *(curve(draw.under(f"f{i}")) for i in range(1, n))
    function = Separable(curves, axes(draw, n))
    x0 = zeros(n) if saddle else function.from_coordinates(Vector([0, *draw.vector("start_rest", n - 1, -4, 4)]))
    hessian = hessian_policy(draw, n) if draw.flag("inexact") else exact_hessian
    return runs(draw, function, x0, tc_s, hessian)
