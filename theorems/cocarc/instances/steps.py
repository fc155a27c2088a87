"""Cubic models over convex sets, and every kind of step that COCARC and COCARC-S allow."""

from dataclasses import replace
from functools import partial
from itertools import islice
from types import SimpleNamespace

from mpmath import mp

from reference_solvers.arc.model import CubicModel, CubicStep
from reference_solvers.cocarc.algorithm import FeasibleStepPolicy, generalized_cauchy_step, is_resolvable
from reference_solvers.cocarc.model import CauchySearch, FeasibleStep, Subproblem, is_long_enough
from reference_solvers.cocarc.paths import Line, accurate_step, corners
from reference_solvers.numerics.matrices import identity
from reference_solvers.numerics.roots import root
from reference_solvers.numerics.scalars import is_noise
from reference_solvers.numerics.vectors import Vector
from theorems.arc.instances.steps import OneDescent, cubic_models
from theorems.cocarc.instances.sites import site
from theorems.common.quadratics import symmetric
from theorems.common.sets import kind_of, unit
from verify import Draw, Real, assume, exceeds, sqrt

EXITS = ("exit (2.5)", "exit (2.6)")
STEP_LENGTHS = ("longer than 1", "shorter than 1")
HALVINGS = 16
MOST_SEGMENTS = 24


def regimes_of(step: FeasibleStep) -> set[str]:
    cauchy = step.cauchy
    return {kind_of(step.problem.site.region), EXITS[not is_long_enough(cauchy)], STEP_LENGTHS[cauchy.norm < 1]}


class OneFeasibleStep(OneDescent):
    """A step as a run of one iteration, from the point and over the set of its own subproblem."""

    def __init__(self, step: FeasibleStep) -> None:
        super().__init__(step)
        self.site, self.search = step.problem.site, step.search
        self.region, self.sites, self.points = self.site.region, [self.site], [SimpleNamespace(x=self.site.x)]
        self.regimes = regimes_of(step)


def cauchy_search(draw: Draw) -> CauchySearch:
    """Any constants of (2.7). The first trial t₀ is one that (2.4) and (2.5) would accept if there were no constraints,
    or is off from that by a factor of up to 1000."""
    kappa_ubs = draw.share("kappa_ubs")
    kappa_lbs = kappa_ubs + (1 - kappa_ubs) * draw.share("kappa_lbs_gap", "1e-3")
    kappa = kappa_ubs + (kappa_lbs - kappa_ubs) * draw.real("t_0.place", 0, 1)
    factor = draw.scale("t_0.factor", "1/1000", 1000) if draw.flag("t_0.off") else 1

    def first_t(model: CubicModel) -> Real:
        curvature = model.g @ (model.B @ model.g) / model.g_norm**2
        return factor * _roots((kappa - 1) * model.g_norm, curvature, model.sigma)[1] / model.g_norm

    return CauchySearch(kappa_ubs, kappa_lbs, draw.share("kappa_epp") / 2, first_t)


def step_policy(draw: Draw, n: int) -> FeasibleStepPolicy:
    """Steps that meet (2.9)."""
    kind = draw.choice("step", ("Cauchy point", "Cauchy point", "farthest", "farthest", "descent"))
    if kind == "Cauchy point":
        return generalized_cauchy_step
    if kind == "farthest":
        return partial(farthest_step, direction=unit(draw, "direction", n))
    segments = draw.integer("segments", 1, 3)
    return lambda problem: list(islice(corners(problem), segments))[-1]


def accurate_policy(draw: Draw, n: int, kappa_stop: Real) -> FeasibleStepPolicy:
    """Steps that meet AS7 and AS8. Some paths set out in a drawn direction and not toward the Cauchy point, and their
    steps need not meet (2.9)."""
    if not draw.flag("detour"):
        return lambda problem: accurate_step(problem, kappa_stop, MOST_SEGMENTS)
    direction = unit(draw, "direction", n)

    def step(problem: Subproblem) -> FeasibleStep:
        target = problem.site.region.project_along(problem.site.x, problem.cauchy.norm, direction)
        descends = exceeds(0, problem.step_to(target).gs, problem.site.size)
        return accurate_step(problem, kappa_stop, MOST_SEGMENTS, target if descends else None)

    return step


def farthest_step(problem: Subproblem, direction: Vector) -> FeasibleStep:
    """A far point that still meets (2.9), on a feasible chord from the Cauchy point. The chord is searched from its far
    end, so the model may be higher in between."""
    cauchy, model, region = problem.cauchy, problem.model, problem.site.region
    beyond = 7 * (model.B_norm / model.sigma + sqrt(model.g_norm / model.sigma))
    d = region.project_along(cauchy.end, beyond, direction) - cauchy.end
    line = Line(cauchy, d)
    for tau in (mp.ldexp(1, -halving) for halving in range(HALVINGS)):
        if exceeds(0, line.rise(tau), cauchy.size):
            tau = root(line.rise, tau, 2 * tau) if tau < 1 and line.rise(2 * tau) > 0 else tau
            return problem.step_to(region.project_along(cauchy.end, tau, d))
    return cauchy


def feasible_steps(draw: Draw) -> FeasibleStep:
    """Any cubic model at a point of any set that is not critical. The step goes to the generalized Cauchy point, or to
    a point where the model is lower, or as far from it as (2.9) allows."""
    drawn = site(draw)
    n, length = len(drawn.x), draw.scale("length", "1e-4", "1e4")
    bend = draw.scale("bend", "1e-4", "1e4") * drawn.g_norm / length
    B = bend * symmetric(draw, n)
    problem = Subproblem(drawn, CubicModel(drawn.g, B, drawn.g_norm / length**2), cauchy_search(draw))
    if draw.flag("fitted"):
        problem = _fitted(draw, problem, length / drawn.g_norm)
    policy = step_policy(draw, n)
    assume(is_resolvable(problem, drawn.size))
    return policy(problem)


def _fitted(draw: Draw, problem: Subproblem, natural_t: Real) -> Subproblem:
    """Adds a multiple of I to B, so that at the first trial the ratio of the model's decrease to the linear one has a
    drawn value: between κ_ubs and κ_lbs, where (2.4) and (2.5) hold, or somewhat above κ_lbs."""
    t, search = natural_t * draw.scale("fitted.t", "1/1000", 10), problem.search
    step = problem.step_to(problem.site.arc(t))
    assume(not is_noise(-step.gs, problem.site.size))
    ratio = search.kappa_ubs + (search.kappa_lbs - search.kappa_ubs) * draw.real("fitted.place", 0, 2)
    shift = 2 * (step.decrease + ratio * step.gs) / step.norm**2
    B = problem.model.B + shift * identity(len(step.s))
    return Subproblem(problem.site, replace(problem.model, B=B), replace(search, first_t=lambda model: t))


def model_descent_steps(draw: Draw) -> CubicStep:
    """Any cubic model, and a step in any direction, uphill too, to any point where the model is at most f."""
    model = cubic_models(draw)
    u = unit(draw, "direction", len(model.g))
    slope, curvature = model.g @ u, u @ (model.B @ u)
    if slope > 0 and (curvature >= 0 or 3 * curvature**2 <= 16 * model.sigma * slope):  # m > f all along this ray
        u, slope = -u, -slope
    nearest, farthest = (max(length, 0) for length in _roots(slope, curvature, model.sigma))
    return CubicStep(model, (farthest - draw.real("shortfall", 0, 1) * (farthest - nearest)) * u)


def _roots(slope: Real, curvature: Real, sigma: Real) -> list[Real]:
    """The roots r of slope + curvature · r/2 + σr²/3, in order."""
    radical = sqrt(curvature**2 / 4 - 4 * sigma * slope / 3)
    large = -(curvature / 2 + (radical if curvature > 0 else -radical)) / 2
    return sorted((3 * large / sigma, slope / large)) if large else [mp.zero, mp.zero]
