"""Adaptive cubic regularisation over a convex set: Algorithm 2.1 of the COCARC paper, with its choices as policies."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

from reference_solvers.arc.algorithm import (
    SUCCESSFUL,
    UNSUCCESSFUL,
    VERY_SUCCESSFUL,
    ArcIteration,
    ArcParameters,
    HessianPolicy,
    SigmaPolicy,
    exact_hessian,
    lowest_sigma,
)
from reference_solvers.arc.model import CubicModel
from reference_solvers.cocarc.criticality import Linearisation
from reference_solvers.cocarc.model import CauchySearch, FeasibleStep, Subproblem
from reference_solvers.cocarc.paths import accurate_step
from reference_solvers.numerics.reals import sqrt
from reference_solvers.numerics.scalars import Real, compare, is_noise
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.functions import Function
from reference_solvers.sets.convex_sets import ConvexSet, finite_vector

FeasibleStepPolicy = Callable[[Subproblem], FeasibleStep]
DEFAULT_SEARCH = CauchySearch()


@dataclass(frozen=True)
class CocarcIteration(ArcIteration):
    step: FeasibleStep
    next_site: Linearisation

    @property
    def next_chi(self) -> Real:
        """χ_{k+1}. χ_k is `step.chi`."""
        return self.next_site.chi


def generalized_cauchy_step(problem: Subproblem) -> FeasibleStep:
    return problem.cauchy


def cocarc_s_step(kappa_stop: Real, most_segments: int = 500) -> FeasibleStepPolicy:
    """With this step `cocarc` is COCARC-S. It meets (2.9), AS7 and AS8, or raises PathTooLong."""
    if not 0 <= kappa_stop < 1:
        raise ValueError(f"kappa_stop must be in [0, 1), but is {kappa_stop}")
    return lambda problem: accurate_step(problem, kappa_stop, most_segments)


def cocarc(
    function: Function,
    x0: Vector,
    parameters: ArcParameters,
    region: ConvexSet,
    step: FeasibleStepPolicy = generalized_cauchy_step,
    hessian: HessianPolicy = exact_hessian,
    next_sigma: SigmaPolicy = lowest_sigma,
    search: CauchySearch = DEFAULT_SEARCH,
    epsilon: Real = 0,
) -> Iterator[CocarcIteration]:
    """The iterations at mpmath's current precision, until χ_k ≤ epsilon or rounding would decide the next one.

    A positive `epsilon` makes this COCARC_ε.
    """
    x0 = finite_vector("x0", x0)
    if len(x0) != region.dimension or not region.contains(x0):
        raise ValueError(f"x0 must be a point of the set, in {region.dimension} dimensions; region.project gives one")
    point, sigma = function.at(x0), parameters.sigma_0
    site, first_size = Linearisation(region, point.x, point.g), point.size
    for k in count():
        size = max(first_size, point.size) + site.size
        if compare(site.chi, epsilon, site.size) <= 0:
            return
        problem = Subproblem(site, CubicModel(point.g, hessian(k, point), sigma), search)
        if not is_resolvable(problem, size) or is_noise((chosen := step(problem)).decrease, size):
            return
        trial = function.at(chosen.end)
        outcome = classify(point.f - trial.f, chosen.decrease, size, parameters)
        sigma = next_sigma(k, outcome, *parameters.sigma_interval(outcome, sigma))
        if outcome != UNSUCCESSFUL:
            site = Linearisation(region, trial.x, trial.g)
        iteration = CocarcIteration(k, point, chosen, trial, outcome, sigma, site)
        yield iteration
        point = iteration.next_point


def is_resolvable(problem: Subproblem, size: Real) -> bool:
    """Whether the decrease to be expected along the arc stands clear of the rounding in values of this size."""
    chi, model = problem.site.chi, problem.model
    return bool(chi) and not is_noise(chi / max(1, model.B_norm / chi, sqrt(model.sigma / chi)), size)


def classify(achieved: Real, predicted: Real, size: Real, parameters: ArcParameters) -> str:
    """Unlike in ARC, ρ = η₂ is very successful."""
    if compare(achieved, parameters.eta_2 * predicted, size) >= 0:
        return VERY_SUCCESSFUL
    return SUCCESSFUL if compare(achieved, parameters.eta_1 * predicted, size) >= 0 else UNSUCCESSFUL
