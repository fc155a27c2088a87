"""TRACE: Algorithm 1 of Curtis, Robinson and Samadi, with its open choices as policies.

Step 30 asks for a λ that need not exist in the hard case. CONTRACT then returns δ = λ_k/σ̄, and records REPAIR.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

from mpmath import mp

from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.reals import sqrt
from reference_solvers.numerics.scalars import Real, compare, is_noise
from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.objectives.functions import Function, Point
from reference_solvers.subproblems.minimisers import Quadratic
from reference_solvers.trace.steps import TrustRegionStep, minimiser

A_SIGMA, A_DELTA, CONTRACTION, EXPANSION = KINDS = ("A_σ", "A_Δ", "C", "E")
ACCEPTED = (A_SIGMA, A_DELTA)
STEP_28, STEP_31, STEP_36, STEP_38, REPAIR = EXITS = ("Step 28", "Step 31", "Step 36", "Step 38", "repaired Step 30")

StepPolicy = Callable[[Quadratic, Real], TrustRegionStep]
RatioPolicy = Callable[[int, Real, Real], Real]
"""(k, low, high) → the λ/‖s‖ in [low, high] that Step 30 aims at. If no λ > λ_k gives it, `high` is taken."""


@dataclass(frozen=True)
class TraceParameters:
    eta: Real
    gamma_C: Real
    gamma_E: Real
    gamma_lambda: Real
    sigma_low: Real
    sigma_high: Real
    sigma_0: Real
    radius_0: Real
    """δ₀."""
    cap_0: Real
    """Δ₀."""

    def __post_init__(self) -> None:
        if not (0 < self.eta < 1 and 0 < self.gamma_C < 1 < self.gamma_E and self.gamma_lambda > 1):
            raise ValueError("TRACE needs 0 < eta < 1, 0 < gamma_C < 1 < gamma_E and gamma_lambda > 1")
        if not (0 < self.sigma_low <= self.sigma_high and self.sigma_low <= self.sigma_0):
            raise ValueError("TRACE needs 0 < sigma_low ≤ sigma_high and sigma_low ≤ sigma_0")
        if not 0 < self.radius_0 <= self.cap_0:
            raise ValueError("TRACE needs 0 < radius_0 ≤ cap_0")


@dataclass(frozen=True)
class Contraction:
    """One call of CONTRACT: which of EXITS it took, its last λ and ‖s‖, the radius returned, and that s."""

    exit: str
    multiplier: Real
    norm: Real
    radius: Real
    s: Vector | None = None


@dataclass(frozen=True)
class TraceState:
    """What an iteration starts from, and which of KINDS that makes it."""

    point: Point
    step: TrustRegionStep
    trial: Point
    sigma: Real
    cap: Real
    """Δ_k."""
    kind: str

    @property
    def successful(self) -> bool:
        """Whether k ∈ A."""
        return self.kind in ACCEPTED

    @property
    def rho(self) -> Real:
        """(2.5)."""
        return (self.point.f - self.trial.f) / self.step.norm**3


@dataclass(frozen=True)
class TraceIteration(TraceState):
    k: int
    contraction: Contraction | None
    next: TraceState

    @property
    def next_point(self) -> Point:
        return self.next.point

    @lazy
    def regimes(self) -> set[str]:
        """The branches that this iteration took, and those again that it took in the hard case."""
        branches = {self.kind, *([self.contraction.exit] if self.contraction else [])}
        return branches | {in_the_hard_case(branch) for branch in branches if self.step.hard}


def in_the_hard_case(branch: str) -> str:
    return f"{branch} in the hard case"


def middle_ratio(k: int, low: Real, high: Real) -> Real:
    return (low + high) / 2


def trace(
    function: Function,
    x0: Vector,
    parameters: TraceParameters,
    step: StepPolicy = minimiser,
    ratio: RatioPolicy = middle_ratio,
) -> Iterator[TraceIteration]:
    """The iterations at mpmath's current precision, until the model promises no decrease that rounding leaves
    intact."""
    p, first = parameters, function.at(x0)

    def state(point: Point, chosen: TrustRegionStep, sigma: Real, cap: Real) -> TraceState:
        trial = function.at(point.x + chosen.s)
        falls = _falls_enough(point.f - trial.f, chosen, p.eta, max(first.size, point.size))
        return TraceState(point, chosen, trial, sigma, cap, _kind(falls, chosen, sigma, cap))

    now = state(first, step(Quadratic(first.g, first.H), mp.mpf(p.radius_0)), mp.mpf(p.sigma_0), mp.mpf(p.cap_0))
    for k in count():
        if is_noise(now.step.decrease, max(first.size, now.point.size)):
            return
        contraction = None
        if now.successful:
            radius, sigma, cap = _accept(now, p)
            following = state(now.trial, step(Quadratic(now.trial.g, now.trial.H), radius), sigma, cap)
        elif now.kind == CONTRACTION:
            contraction = contract(now.step, p, ratio(k, p.sigma_low, p.sigma_high))
            chosen = step(now.step.model, contraction.radius)
            following = state(now.point, chosen, _raised_sigma(now.sigma, chosen), now.cap)  # Step 21
        else:
            following = state(now.point, step(now.step.model, _expand(now)), now.sigma, now.cap)
        yield TraceIteration(now.point, now.step, now.trial, now.sigma, now.cap, now.kind, k, contraction, following)
        now = following


def contract(step: TrustRegionStep, p: TraceParameters, ratio: Real) -> Contraction:
    """Steps 22–38. Step 30 aims at this λ/‖s‖."""
    if step.compare_ratio(p.sigma_low) >= 0:
        multiplier = p.gamma_lambda * step.multiplier
        length = norm(s := step.model.shifted(multiplier))
        if compare(length, p.gamma_C * step.norm) >= 0:
            return Contraction(STEP_36, multiplier, length, length, s)
        return Contraction(STEP_38, multiplier, length, p.gamma_C * step.norm, s)
    multiplier = trial_multiplier(step, p.sigma_low)
    if compare(multiplier, step.multiplier) > 0:  # it is not where g = 0, which the paper excludes
        length = norm(s := step.model.shifted(multiplier))
        if compare(multiplier, p.sigma_high * length) <= 0:
            return Contraction(STEP_28, multiplier, length, length, s)
    return _step_30(step, ratio, p.sigma_high)


def trial_multiplier(step: TrustRegionStep, sigma_low: Real) -> Real:
    """Step 24."""
    return step.multiplier + sqrt(sigma_low * step.g_norm)


def _step_30(step: TrustRegionStep, ratio: Real, highest: Real) -> Contraction:
    """The minimiser of the cubic model with weight σ has λ = σ‖s‖. In the hard case its λ can be λ_k itself."""
    for sigma in (ratio, highest):
        solution = step.model.cubic(mp.mpf(sigma))
        length = norm(solution.step)
        if not step.hard or compare(solution.multiplier, step.multiplier, step.H_norm) > 0:
            return Contraction(STEP_31, solution.multiplier, length, length, solution.step)
    return Contraction(REPAIR, step.multiplier, length, step.multiplier / highest, solution.step)


def _falls_enough(achieved: Real, step: TrustRegionStep, eta: Real, size: Real) -> bool:
    """ρ ≥ η."""
    return compare(achieved, eta * step.norm**3, size) >= 0


def _kind(falls_enough: bool, step: TrustRegionStep, sigma: Real, cap: Real) -> str:
    """Steps 5, 10 and 14."""
    if not falls_enough:
        return CONTRACTION
    if compare(step.norm, cap) == 0:
        return A_DELTA
    return A_SIGMA if step.compare_ratio(sigma) <= 0 else EXPANSION


def _accept(now: TraceState, p: TraceParameters) -> tuple[Real, Real, Real]:
    """Steps 7–9: the next δ, σ and Δ."""
    reach = p.gamma_E * now.step.norm
    cap = max(now.cap, reach)
    return min(cap, max(now.step.radius, reach)), _raised_sigma(now.sigma, now.step), cap


def _expand(now: TraceState) -> Real:
    """Step 17."""
    return min(now.cap, now.step.multiplier / now.sigma)


def _raised_sigma(sigma: Real, step: TrustRegionStep) -> Real:
    """max(σ, λ/‖s‖), which rounding alone does not raise."""
    return step.multiplier / step.norm if step.compare_ratio(sigma) > 0 else sigma
