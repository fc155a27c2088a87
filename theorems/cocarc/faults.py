"""Mistakes that an implementer of COCARC could make. `make mutants` checks that a claim catches each."""

from dataclasses import replace
from typing import Any

from reference_solvers.arc.algorithm import UNSUCCESSFUL, ArcParameters
from reference_solvers.cocarc import algorithm as cocarc
from reference_solvers.cocarc import model as cocarc_model
from reference_solvers.cocarc import paths as cocarc_paths
from reference_solvers.cocarc.criticality import Linearisation
from reference_solvers.cocarc.paths import Line
from reference_solvers.numerics.vectors import Vector
from reference_solvers.sets.convex_sets import Ball, Box
from reference_solvers.sets.polyhedra import Polyhedron, Simplex
from theorems.arc.faults import ratio_is_upside_down
from verify.faults import Fault


def simplex_is_clipped_and_rescaled(project: Any) -> Any:
    def faulty(simplex: Simplex, z: Vector) -> Vector:
        clipped = Vector(max(a, 0) for a in z)
        return simplex.total / sum(clipped) * clipped if any(clipped) else project(simplex, z)

    return faulty


def constraints_are_met_one_by_one(project: Any) -> Any:
    def faulty(polyhedron: Polyhedron, z: Vector) -> Vector:
        for normal, offset in zip(polyhedron.normals, polyhedron.offsets):
            z = z - max(normal @ z - offset, 0) * normal
        return project(polyhedron, z)  # feasible, but not the nearest point

    return faulty


def ball_is_its_sphere(project: Any) -> Any:
    def faulty(ball: Ball, z: Vector) -> Vector:
        return z if z == ball.centre else ball.maximiser(z - ball.centre)

    return faulty


def active_bounds_are_never_left(split: Any) -> Any:
    def faulty(box: Box, x: Vector, v: Vector) -> tuple[Vector, Vector]:
        tangent = Vector(b if low < a < high else 0 * b for low, a, high, b in zip(box.lower, x, box.upper, v))
        return tangent, v - tangent

    return faulty


def chi_is_the_projected_gradient(chi: Any) -> Any:
    return property(lambda site: site.theta(1))


def search_only_backtracks(is_long_enough: Any) -> Any:
    return lambda step: True


def any_decrease_will_do(falls_enough: Any) -> Any:
    return lambda step: step.decrease > 0


def inner_test_ignores_the_step(solves_subproblem: Any) -> Any:
    return lambda step, kappa_stop: solves_subproblem(step, 0) or step.model_site.chi <= kappa_stop * step.chi


def line_search_overshoots(descend: Any) -> Any:
    return lambda line, reach, size: min(descend(line, reach, size) * 9 / 8, reach)


def failure_raises_sigma_too_little(interval: Any) -> Any:
    def faulty(parameters: ArcParameters, outcome: str, sigma: Any) -> Any:
        timid = replace(parameters, gamma_1=(1 + parameters.gamma_1) / 2)
        return interval(timid if outcome == UNSUCCESSFUL else parameters, outcome, sigma)

    return faulty


FAULTS = [
    Fault("the simplex's projection clips and rescales", Simplex, "project", simplex_is_clipped_and_rescaled),
    Fault("a polyhedron's constraints are met one by one", Polyhedron, "project", constraints_are_met_one_by_one),
    Fault("the ball's projection moves inner points too", Ball, "project", ball_is_its_sphere),
    Fault("the tangent cone of a box is its face", Box, "split", active_bounds_are_never_left),
    Fault("χ is ‖P[x − g] − x‖", Linearisation, "chi", chi_is_the_projected_gradient),
    Fault("the Cauchy search only backtracks", cocarc_model, "is_long_enough", search_only_backtracks),
    Fault("the Cauchy search takes any decrease", cocarc_model, "falls_enough", any_decrease_will_do),
    Fault("(4.13) lacks the factor ‖s‖", cocarc_paths, "solves_subproblem", inner_test_ignores_the_step),
    Fault("the inner line search overshoots", Line, "descend", line_search_overshoots),
    Fault("ρ is upside down in COCARC", cocarc, "classify", ratio_is_upside_down),
    Fault("a failure raises σ by less than γ₁", ArcParameters, "sigma_interval", failure_raises_sigma_too_little),
]
