"""Runs of COCARC and COCARC-S, with every choice that the algorithms leave open drawn."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import accumulate, islice
from typing import Any

from mpmath import mp

from reference_solvers.arc.algorithm import exact_hessian
from reference_solvers.cocarc.algorithm import CocarcIteration, cocarc
from reference_solvers.cocarc.criticality import Linearisation
from reference_solvers.cocarc.model import CauchySearch
from reference_solvers.cocarc.paths import PathTooLong
from reference_solvers.numerics.lazy import lazy
from reference_solvers.objectives.functions import Separable
from reference_solvers.sets.convex_sets import Box, ConvexSet, whole_space
from theorems.arc.instances.runs import ArcRun, hessian_policy, parameters, sigma_policy
from theorems.cocarc.instances.steps import accurate_policy, cauchy_search, regimes_of, step_policy
from theorems.common.objectives import objective, positive, ramp, start
from theorems.common.quadratics import dimension
from theorems.common.sets import convex_set, cost_of, point_in
from verify import Draw, Real, sqrt

LENGTHS = (1, 3, 8, 8, 8, 16, 16, 30)
TERRAINS = ("any",) * 11 + ("ramp",)


@dataclass(frozen=True, kw_only=True)
class CocarcRun(ArcRun):
    """At most `length` iterations, with the best constants that they allow. A run of COCARC-S also ends at an
    iterate where the inner solver's path would be too long."""

    step: Any = field(kw_only=False)  # a FeasibleStepPolicy
    region: ConvexSet
    search: CauchySearch
    kappa_stop: Any = None

    @lazy
    def iterations(self) -> tuple[CocarcIteration, ...]:
        policies = self.step, self.hessian, self.next_sigma, self.search
        done: list[CocarcIteration] = []
        with suppress(PathTooLong):
            done.extend(islice(cocarc(self.function, self.x0, self.parameters, self.region, *policies), self.length))
        return tuple(done)

    @lazy
    def site(self) -> Linearisation:
        start = self.points[0]
        return self.iterations[0].step.problem.site if self.iterations else Linearisation(self.region, start.x, start.g)

    @lazy
    def sites(self) -> tuple[Linearisation, ...]:
        """The linear models at x_0 and at each point that the run has moved to."""
        return (self.site, *(it.next_site for it in self.iterations if it.successful))

    @lazy
    def chis(self) -> tuple[Real, ...]:
        """χ_0, and χ after each iteration."""
        return (*(it.step.chi for it in self.iterations[:1]), *(it.next_chi for it in self.iterations))

    @lazy
    def lowest_chis(self) -> tuple[Real, ...]:
        """min χ_k over k ≤ j, for each j."""
        return tuple(accumulate(self.chis, min))

    @lazy
    def kappa_B(self) -> Real:
        return max([mp.one, *(it.step.B_norm for it in self.iterations)])

    @lazy
    def kappa_BH(self) -> Real:
        return positive(self.C)

    @lazy
    def kappa_LH(self) -> Real:
        """A bound for AS6."""
        drifts = (self.function.hessian_drift(it.point.x, it.step.s) / it.step.norm**2 for it in self.iterations)
        return max(drifts, default=mp.zero)

    @lazy
    def largest_gradient(self) -> Real:
        return max(point.g_norm for point in self.points)

    @lazy
    def most_segments(self) -> int:
        """ℓ̄ of AS8: the most segments in the path of any iteration."""
        return max((len(it.step.path) for it in self.iterations), default=1)

    @lazy
    def regimes(self) -> set[str]:
        seen = {name for it in self.iterations for name in (it.outcome, *regimes_of(it.step))}
        seen |= {"several segments" for it in self.iterations if it.step.previous}
        return seen | {"inexact Hessian" for it in self.iterations if it.step.model.B != it.point.H}

    @property
    def work(self) -> int:
        return sum(len(it.step.path) + 1 for it in self.iterations) * cost_of(self.region)

    def describe(self) -> dict[str, Any]:
        constants = {name: value for name, value in vars(self.search).items() if name != "first_t"}
        stop = {} if self.kappa_stop is None else {"kappa_stop": self.kappa_stop}
        return {"F": self.region, **constants, **stop, **super().describe()}


def cocarc_runs(draw: Draw) -> CocarcRun:
    """Runs of COCARC on nonconvex and convex functions over every kind of set, with any B_k, any t_0 and any step that
    meets (2.9). A few take many equal steps down a constant slope, to a bound or a valley."""
    return _runs(draw, None)


def hasty_runs(draw: Draw) -> CocarcRun:
    """Short runs of COCARC that start with a small σ and ask for a large ρ, so that many iterations fail."""
    n = dimension(draw, most=4)
    problem = _any_problem(draw, n, sigma_0=draw.scale("sigma_0", "1e-6", 10))
    eta_1 = 1 - draw.scale("eta_1_gap", "1e-4", "1/2")
    eta_2 = max(eta_1, problem["parameters"].eta_2)
    problem["parameters"] = replace(problem["parameters"], eta_1=eta_1, eta_2=eta_2)
    length = draw.choice("length", (1, 2, 4, 8))
    return CocarcRun(**problem, step=step_policy(draw, n), length=length, search=cauchy_search(draw))


def cocarc_s_runs(draw: Draw) -> CocarcRun:
    """Runs of COCARC-S on nonconvex and convex functions over every kind of set. The inner solver follows a piecewise
    linear descent path, and stops at the first corner that meets AS7."""
    return _runs(draw, draw.real("kappa_stop", 0, "0.999"))


def _runs(draw: Draw, kappa_stop: Real | None) -> CocarcRun:
    on_a_ramp = draw.choice("terrain", TERRAINS) == "ramp"
    n, length = 1 if on_a_ramp else dimension(draw), draw.choice("length", LENGTHS)
    step = step_policy(draw, n) if kappa_stop is None else accurate_policy(draw, n, kappa_stop)
    choices: dict[str, Any] = {"step": step, "length": length, "search": cauchy_search(draw), "kappa_stop": kappa_stop}
    return CocarcRun(**choices | (_ramp_problem(draw, length) if on_a_ramp else _any_problem(draw, n)))


def _any_problem(draw: Draw, n: int, sigma_0: Real | None = None) -> dict[str, Any]:
    function, region = objective(draw, n), convex_set(draw, n)
    problem = {"function": function, "region": region, "x0": point_in(draw, region, start(draw, function))}
    return problem | {
        "parameters": parameters(draw, sigma_0),
        "hessian": hessian_policy(draw, n),
        "next_sigma": sigma_policy(draw),
    }


def _ramp_problem(draw: Draw, steps: int) -> dict[str, Any]:
    """A constant slope on the interval [0, wall], and a constant σ. Each step has a length of about √(‖g‖/σ) and gains
    little, which brings a count of iterations near its bound. Some ramps have no wall, so that χ is ‖g‖ until they
    level out. Their iterations are the cheapest, and they take twice as many."""
    slope, sigma = draw.scale("slope", "1/100", 100), draw.scale("weight", 1, "1e8")
    share, is_open = draw.scale("wall", "1/100", 1), draw.flag("no_wall")
    steps *= 2 if is_open else 1
    wall = steps * sqrt(slope / sigma) * share
    return {
        "length": steps,
        "function": Separable((ramp(draw, slope, wall),)),
        "region": whole_space(1) if is_open else Box([0], [wall]),
        "x0": (mp.zero,),
        "parameters": parameters(draw, sigma),
        "hessian": exact_hessian,
        "next_sigma": lambda k, outcome, low, high: max(low, min(high, sigma)),
    }
