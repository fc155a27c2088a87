"""Mistakes that an implementer of short-step could make. `make mutants` checks that a claim catches each."""

from dataclasses import replace
from typing import Any

from reference_solvers.numerics.scalars import compare
from reference_solvers.short_step import algorithm as short_step
from reference_solvers.short_step import model as short_step_model
from reference_solvers.short_step.algorithm import Iterate, ShortStepParameters
from reference_solvers.short_step.model import Linearisation, ModelStep
from verify import Real
from verify.faults import Fault


def overshoot_is_ignored(next_target: Any) -> Any:
    return lambda it: it.target - it.model.phi + it.trial_phi


def target_follows_the_prediction(next_target: Any) -> Any:
    return lambda it: next_target(replace(it, trial_phi=it.step.value))


def first_target_ignores_the_violation(first_target: Any) -> Any:
    return lambda point, parameters: first_target(point, parameters) - point.c_norm


def radius_shrinks_twice(next_radius: Any) -> Any:
    return lambda it, parameters: next_radius(it, replace(parameters, gamma=parameters.gamma**2))


def radius_always_shrinks(next_radius: Any) -> Any:
    return lambda it, parameters: parameters.gamma * it.radius


def every_step_is_accepted(is_successful: Any) -> Any:
    return lambda step, trial_phi, parameters: True


def tie_ends_the_loop(goes_on: Any) -> Any:
    def faulty(at: Iterate, parameters: ShortStepParameters) -> bool:
        return (
            goes_on(at, parameters) if at.phase == 1 else compare(at.model.chi, parameters.epsilon, at.model.size) > 0
        )

    return faulty


def feasibility_test_lacks_kappa_f(is_nearly_feasible: Any) -> Any:
    return lambda at, parameters: compare(at.point.c_norm, parameters.epsilon) <= 0


def subproblem_ignores_the_objective(minimiser: Any) -> Any:
    def faulty(model: Linearisation, radius: Real) -> ModelStep:
        step = minimiser(replace(model, r=0 * model.r, g=0 * model.g), radius)
        return replace(step, model=model, value=model.value(step.s))

    return faulty


FAULTS = [
    Fault("the target ignores an overshoot", short_step, "_next_target", overshoot_is_ignored),
    Fault("the target falls by the predicted decrease", short_step, "_next_target", target_follows_the_prediction),
    Fault("the first target ignores ‖c‖", short_step, "_first_target", first_target_ignores_the_violation),
    Fault("the radius shrinks by γ²", short_step, "_next_radius", radius_shrinks_twice),
    Fault("the radius shrinks after a success too", short_step, "_next_radius", radius_always_shrinks),
    Fault("every step is accepted", short_step, "_is_successful", every_step_is_accepted),
    Fault("the tie χ = ε ends the loop", short_step, "_goes_on", tie_ends_the_loop),
    Fault("the feasibility test lacks κ_f", short_step, "_is_nearly_feasible", feasibility_test_lacks_kappa_f),
    Fault("the subproblem ignores the objective", short_step_model, "minimiser", subproblem_ignores_the_objective),
]
