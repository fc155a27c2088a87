"""Adaptive regularisation with cubics: Algorithm 2.1 of the ARC paper, with its open choices as policies."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

from reference_solvers.arc.model import CubicModel, CubicStep, global_minimiser, krylov_minimiser, tc_g2, tc_s
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.scalars import Real, compare, is_noise
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from reference_solvers.objectives.functions import Function, Point

VERY_SUCCESSFUL, SUCCESSFUL, UNSUCCESSFUL = "very successful", "successful", "unsuccessful"

StepPolicy = Callable[[CubicModel], CubicStep]
HessianPolicy = Callable[[int, Point], Matrix]
SigmaPolicy = Callable[[int, str, Real, Real], Real]
"""(k, outcome, low, high) → σ_{k+1} in [low, high]."""


@dataclass(frozen=True)
class ArcParameters:
    sigma_0: Real
    eta_1: Real
    eta_2: Real
    gamma_1: Real
    gamma_2: Real
    gamma_3: Real
    """A very successful iteration keeps σ_{k+1} ≥ γ₃σ_k, as in (2.10)."""
    sigma_min: Real = 0
    """And σ_{k+1} ≥ σ_min, as in (2.11)."""

    def __post_init__(self) -> None:
        if not (0 < self.eta_1 <= self.eta_2 < 1 < self.gamma_1 <= self.gamma_2 and 0 < self.gamma_3 <= 1):
            raise ValueError("ARC needs 0 < eta_1 ≤ eta_2 < 1 < gamma_1 ≤ gamma_2 and 0 < gamma_3 ≤ 1")
        if not (self.sigma_0 > 0 and 0 <= self.sigma_min <= self.sigma_0):
            raise ValueError("ARC needs sigma_0 > 0 and 0 ≤ sigma_min ≤ sigma_0")

    def sigma_interval(self, outcome: str, sigma: Real) -> tuple[Real, Real]:
        """(2.5)."""
        if outcome == VERY_SUCCESSFUL:
            return max(self.gamma_3 * sigma, self.sigma_min), sigma
        if outcome == SUCCESSFUL:
            return sigma, self.gamma_1 * sigma
        return self.gamma_1 * sigma, self.gamma_2 * sigma


@dataclass(frozen=True)
class ArcIteration:
    k: int
    point: Point
    step: CubicStep
    trial: Point
    outcome: str
    next_sigma: Real

    @property
    def sigma(self) -> Real:
        return self.step.sigma

    @property
    def successful(self) -> bool:
        """Whether k ∈ S, very successful iterations included."""
        return self.outcome != UNSUCCESSFUL

    @property
    def very_successful(self) -> bool:
        return self.outcome == VERY_SUCCESSFUL

    @property
    def next_point(self) -> Point:
        return self.trial if self.successful else self.point

    @lazy
    def rho(self) -> Real:
        return (self.point.f - self.trial.f) / self.step.decrease

    @lazy
    def hessian_error(self) -> Real:
        """‖(H(x_k) − B_k)s_k‖."""
        return norm(self.point.H @ self.step.s - self.step.Bs)


def exact_hessian(k: int, point: Point) -> Matrix:
    return point.H


def lowest_sigma(k: int, outcome: str, low: Real, high: Real) -> Real:
    return low


def arc_s_step(kappa_theta: Real) -> StepPolicy:
    """With this step `arc` is ARC(S)."""
    return lambda model: krylov_minimiser(model, tc_s(kappa_theta))


def arc_g2_step(kappa_theta: Real) -> StepPolicy:
    """With this step `arc` is ARC(g2)."""
    return lambda model: krylov_minimiser(model, tc_g2(kappa_theta))


def arc(
    function: Function,
    x0: Vector,
    parameters: ArcParameters,
    step: StepPolicy = global_minimiser,
    hessian: HessianPolicy = exact_hessian,
    next_sigma: SigmaPolicy = lowest_sigma,
) -> Iterator[ArcIteration]:
    """The iterations at mpmath's current precision, until the model promises no decrease that rounding leaves
    intact."""
    point, sigma = function.at(x0), parameters.sigma_0
    first_size = point.size
    for k in count():
        chosen = step(CubicModel(point.g, hessian(k, point), sigma))
        size = max(first_size, point.size)
        if is_noise(chosen.decrease, max(size, abs(chosen.gs), abs(chosen.sBs))):  # the model's terms can cancel too
            return
        trial = function.at(point.x + chosen.s)
        outcome = _outcome(point.f - trial.f, chosen.decrease, size, parameters)
        sigma = next_sigma(k, outcome, *parameters.sigma_interval(outcome, sigma))
        iteration = ArcIteration(k, point, chosen, trial, outcome, sigma)
        yield iteration
        point = iteration.next_point


def _outcome(achieved: Real, predicted: Real, size: Real, parameters: ArcParameters) -> str:
    if compare(achieved, parameters.eta_2 * predicted, size) > 0:
        return VERY_SUCCESSFUL
    return SUCCESSFUL if compare(achieved, parameters.eta_1 * predicted, size) >= 0 else UNSUCCESSFUL
