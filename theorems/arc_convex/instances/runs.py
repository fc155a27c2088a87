"""Runs of ARC that are measured by the gap f(x_k) − f*, most of them on convex objectives."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from types import SimpleNamespace
from typing import Any, Self

from mpmath import mp

from reference_solvers.arc.algorithm import HessianPolicy, exact_hessian
from reference_solvers.arc.model import tc_g2, tc_s
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.vectors import norm
from reference_solvers.objectives.convex import ConvexSum
from reference_solvers.objectives.functions import Point
from theorems.arc.instances.runs import ArcRun, arc_runs, runs
from theorems.arc.instances.walls import WallRun, against_a_wall
from theorems.common.convex_objectives import convex_objective, convex_start
from theorems.common.quadratics import symmetric
from theorems.common.tolerances import Arrival, arrivals
from verify import Draw, Real, reaches


@dataclass(frozen=True)
class Iterate:
    """x_k and Δ_k."""

    k: int
    point: Point
    gap: Real


@dataclass(frozen=True)
class GapRun(ArcRun):
    """A run on any objective that is bounded below. Here κ_B is at least 1."""

    @classmethod
    def of(cls, run: ArcRun) -> Self:
        return cls(**{field.name: getattr(run, field.name) for field in fields(run)})

    @lazy
    def kappa_B(self) -> Real:
        return max([mp.one, *(it.step.B_norm for it in self.iterations)])

    @lazy
    def gaps(self) -> tuple[Real, ...]:
        """Δ_k for each of the points. At a minimiser, rounding could make the difference negative."""
        return tuple(max(point.f - self.function.f_low, mp.zero) for point in self.points)

    @lazy
    def size(self) -> Real:
        """What the rounding error of a gap is relative to."""
        return self.points[0].size + abs(self.function.f_low)

    @lazy
    def gradients(self) -> tuple[Real, ...]:
        return tuple(point.g_norm for point in self.points)


@dataclass(frozen=True)
class ConvexRun(GapRun):
    function: ConvexSum

    @lazy
    def mu(self) -> Real:
        return self.function.least_curvature

    @lazy
    def radius(self) -> Real:
        """A bound on ‖x − x*‖ over the level set of x_0. It is attained unless f has links."""
        return self.function.radius(self.gap)

    @lazy
    def D(self) -> Real:
        return max(mp.one, self.radius)

    @lazy
    def R_min(self) -> Real:
        """A lower bound on sᵀBs/‖s‖² over the successful steps, which stays true if the run goes on with B_k = H(x_k).
        It needs μ > 0, by which later iterates lie within √(2Δ/μ) of x*."""
        later = self.function.least_curvature_within(mp.sqrt(2 * self.gaps[-1] / self.mu))
        return min([later, *(it.step.sBs / it.step.norm**2 for it in self.iterations if it.successful)])

    @lazy
    def regimes(self) -> set[str]:
        flat = not self.function.least_curvature_within(mp.zero)
        reached = {
            "singular Hessian at the minimiser": flat,
            "curvature that fades away": not self.mu and not flat,
            "start at a minimiser": not self.gap,
        }
        return super().regimes | {name for name, seen in reached.items() if seen}

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"D": self.D, "mu": self.mu, "gaps": self.gaps[:7]}


@dataclass(frozen=True)
class LevelSetRun(ConvexRun):
    """As in section 3.1, κ_H holds on the level set of x_0 only."""

    @lazy
    def kappa_H(self) -> Real:
        return max(mp.one, self.function.largest_curvature(self.gap))

    @property
    def level_set(self) -> SimpleNamespace:
        return SimpleNamespace(contains=lambda x: reaches(self.points[0].f, self.visited.value(x)))


@dataclass(frozen=True)
class ConvexWallRun(WallRun, GapRun):
    """Its function has curvature 1 or more, and its level sets lie within discs about the origin."""

    mu = mp.one

    @property
    def D(self) -> Real:
        return max(mp.one, norm(self.x0))


def convex_wall_runs(draw: Draw) -> ConvexWallRun:
    """ARC on a strongly convex function, whose first steps are rejected by a wall outside the set of AF.4."""
    return ConvexWallRun.of(against_a_wall(draw))


DEGENERATE = ("singular Hessian at the minimiser", "curvature that fades away")


def every_tolerance(measures: Sequence[Real]) -> Iterator[Arrival]:
    """The largest ε that is first reached at each index, and two values of ε that are met at the start."""
    yield from arrivals(measures)
    first = measures[0] or mp.one
    yield from (Arrival(first, 0), Arrival(2 * first, 0))


def shortened(run: ArcRun) -> ArcRun:
    """The run, cut to 40/n² iterations but no fewer than 3, since an iteration costs more in more dimensions."""
    return replace(run, length=min(run.length, max(3, 40 // len(run.x0) ** 2)))


def general_runs(draw: Draw) -> GapRun:
    """Runs of ARC on nonconvex and convex functions of known infimum, with any Cauchy steps and any B_k."""
    return GapRun.of(shortened(arc_runs(draw)))


def cauchy_runs(draw: Draw, function: ConvexSum) -> ConvexRun:
    """Half the runs have σ_0 lowered, if need be, so that σ_0‖g_0‖ ≤ 1, as the simplified bounds ask."""
    run = shortened(runs(draw, function, convex_start(draw, function)))
    weight = run.parameters.sigma_0 * function.at(run.x0).g_norm
    return ConvexRun.of(reweighted(run, 1 / max(1, weight)) if draw.flag("light_start") else run)


def reweighted(run: ArcRun, factor: Real) -> ArcRun:
    """The run with σ_0 and σ_min multiplied by the factor."""
    p = run.parameters
    return replace(run, parameters=replace(p, sigma_0=factor * p.sigma_0, sigma_min=factor * p.sigma_min))


def perhaps_hasty(draw: Draw, run: ArcRun) -> ArcRun:
    """Half the runs start with a small σ and ask for a ρ near 1, so that iterations fail even with exact Hessians."""
    if not draw.flag("hasty"):
        return run
    eta = 1 - draw.scale("eta_1_gap", "1e-8", "1/100")
    strict = replace(run.parameters, eta_1=eta, eta_2=max(eta, run.parameters.eta_2))
    return reweighted(replace(run, parameters=strict), draw.scale("haste", "1e-8", "1/100"))


def convex_runs(draw: Draw) -> ConvexRun:
    """Runs of ARC on convex functions, some with singular Hessians, with any Cauchy steps and any B_k."""
    return cauchy_runs(draw, convex_objective(draw))


def strongly_convex_runs(draw: Draw) -> ConvexRun:
    """Runs of ARC on strongly convex functions, with any Cauchy steps and any B_k."""
    return cauchy_runs(draw, convex_objective(draw, strongly=True))


def convex_g2_runs(draw: Draw) -> LevelSetRun:
    """Runs of ARC(g2) with exact Hessians on convex functions, some with singular Hessians."""
    function = convex_objective(draw)
    run = runs(draw, function, convex_start(draw, function), tc_g2, exact_hessian, with_gradient=True)
    return LevelSetRun.of(shortened(perhaps_hasty(draw, run)))


def convex_s_runs(draw: Draw) -> LevelSetRun:
    """The first iterations of ARC(S) with exact Hessians on convex functions, some with singular Hessians."""
    function = convex_objective(draw)
    run = runs(draw, function, convex_start(draw, function), tc_s, exact_hessian, with_gradient=True)
    return LevelSetRun.of(replace(run, length=min(run.length, 3)))


def converging_hessians(draw: Draw, n: int) -> HessianPolicy:
    """B_k = H(x_k) + O(‖x_k − x*‖), which keeps the C of AM.4 bounded however near x* the run comes."""
    error, size = symmetric(draw.under("error"), n), draw.scale("error.size", "1/1000", 10)
    return lambda k, point: point.H + size * min(1, norm(point.x)) * error


def strongly_convex_s_runs(draw: Draw) -> ConvexRun:
    """Runs of ARC(S) on strongly convex functions, half of them from very near the minimiser. B_k is the Hessian,
    tends to it, or is any matrix."""
    function = convex_objective(draw, strongly=True)
    x0 = (draw.scale("shrink", "1e-16", "1e-6") if draw.flag("near") else 1) * convex_start(draw, function)
    kind = draw.choice("Hessian", ("exact", "exact", "converging", "converging", "any"))
    hessian = converging_hessians(draw, len(x0)) if kind == "converging" else exact_hessian if kind == "exact" else None
    return ConvexRun.of(shortened(perhaps_hasty(draw, runs(draw, function, x0, tc_s, hessian, with_gradient=True))))
