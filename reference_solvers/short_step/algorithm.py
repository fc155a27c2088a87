"""Short-step steepest descent: Algorithm 2.1 of the short-step paper, with the inequalities of its section 4."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from typing import Any

from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.vectors import Vector
from reference_solvers.short_step.model import Linearisation, ModelStep, minimiser
from reference_solvers.short_step.problems import Evaluation, Problem

StepPolicy = Callable[[Linearisation, Real], ModelStep]
"""Chooses among the minimisers of the model within a radius."""


@dataclass(frozen=True)
class ShortStepParameters:
    epsilon: Real
    kappa_f: Real
    radius: Real
    """Δ₁, with which both phases start."""
    eta: Real
    gamma: Real
    strict_phase_1: bool = False
    """Whether Phase 1 goes on until ψ ≤ κ_f ε. As printed it stops at ψ ≤ ε."""
    one_sided: bool = False
    """Whether the merit function is that of the paper's footnote 4, with max(f − t, 0) for |f − t|."""

    def __post_init__(self) -> None:
        if not (0 < self.epsilon <= 1 and self.radius > 0):
            raise ValueError("short-step needs 0 < epsilon ≤ 1 and radius > 0")
        if not all(0 < share < 1 for share in (self.kappa_f, self.eta, self.gamma)):
            raise ValueError("short-step needs kappa_f, eta and gamma strictly between 0 and 1")

    @property
    def psi_tolerance(self) -> Real:
        return self.kappa_f * self.epsilon if self.strict_phase_1 else self.epsilon


@dataclass(frozen=True)
class Iterate:
    """x_k, t_k and Δ_k. In Phase 1 the target is None, and the model's φ and χ are ‖c‖ and ψ."""

    k: int
    point: Evaluation
    target: Any
    radius: Real
    model: Linearisation

    @property
    def phase(self) -> int:
        return 1 if self.target is None else 2


@dataclass(frozen=True)
class Iteration(Iterate):
    """An iterate from which a step was tried."""

    step: ModelStep
    trial: Evaluation
    trial_phi: Real
    successful: bool


def short_step(
    problem: Problem, x0: Vector, parameters: ShortStepParameters, step: StepPolicy | None = None
) -> Iterator[Iterate]:
    """Each Iteration of both phases, and then the Iterate at which the algorithm ends.

    An end in Phase 1 is labelled locally infeasible by the paper, and one in Phase 2 first-order critical.
    """
    last = yield from _phase(problem.at(x0), None, parameters, step or minimiser)
    if _is_nearly_feasible(last, parameters):
        last = yield from _phase(last.point, _first_target(last.point, parameters), parameters, step or minimiser)
    yield last


def _phase(
    point: Evaluation, target: Real | None, parameters: ShortStepParameters, choose: StepPolicy
) -> Generator[Iteration, None, Iterate]:
    at = Iterate(1, point, target, parameters.radius, point.linearised(target, parameters.one_sided))
    while _goes_on(at, parameters):
        step = choose(at.model, at.radius)
        trial = point.problem.at(at.point.x + step.s)
        trial_phi = trial.merit(at.target, parameters.one_sided)
        successful = _is_successful(step, trial_phi, parameters)
        iteration = Iteration(at.k, at.point, at.target, at.radius, at.model, step, trial, trial_phi, successful)
        yield iteration
        radius = _next_radius(iteration, parameters)
        if successful:
            target = None if at.target is None else _next_target(iteration)
            at = Iterate(at.k + 1, trial, target, radius, trial.linearised(target, parameters.one_sided))
        else:
            at = replace(at, k=at.k + 1, radius=radius)
    return at


def _goes_on(at: Iterate, parameters: ShortStepParameters) -> bool:
    """In Phase 2 the test χ ≥ ε passes only as a tie, where the model has a zero in the unit ball and χ is φ itself."""
    if at.phase == 1:
        return compare(at.model.chi, parameters.psi_tolerance, at.model.size) > 0
    return compare(at.model.chi, parameters.epsilon, at.model.size) >= 0


def _is_nearly_feasible(at: Iterate, parameters: ShortStepParameters) -> bool:
    return compare(at.point.c_norm, parameters.kappa_f * parameters.epsilon, at.model.size) <= 0


def _first_target(point: Evaluation, parameters: ShortStepParameters) -> Real:
    return point.c_norm + point.f - parameters.epsilon


def _is_successful(step: ModelStep, trial_phi: Real, parameters: ShortStepParameters) -> bool:
    """ρ ≥ η, with ρ from (2.11)."""
    return compare(step.model.phi - trial_phi, parameters.eta * step.decrease, step.size) >= 0


def _next_radius(it: Iteration, parameters: ShortStepParameters) -> Real:
    """(2.12)."""
    return it.radius if it.successful else parameters.gamma * it.radius


def _next_target(it: Iteration) -> Real:
    """(2.13), whose two cases agree where they meet. The one-sided merit function counts no overshoot to undo."""
    overshot = it.trial.f if it.model.one_sided else 2 * it.trial.f - it.target
    anchor = it.target if it.trial.f >= it.target else overshot
    return anchor - it.model.phi + it.trial_phi
