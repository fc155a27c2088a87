"""Runs of short-step steepest descent, with the choice among the minimisers of each subproblem drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from mpmath import mp

from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.matrices import orthonormalize, zeros
from reference_solvers.numerics.vectors import Vector
from reference_solvers.short_step.algorithm import Iterate, Iteration, ShortStepParameters, StepPolicy, short_step
from reference_solvers.short_step.model import minimiser
from reference_solvers.short_step.problems import Problem
from theorems.common.objectives import positive
from theorems.short_step.instances.problems import NEAR_STARTS, STARTS, problem, ranges
from verify import Draw, Real

LENGTHS = (2, 6, 16, 16, 16, 16, 32, 32)
PHASE_2 = ("successful", "unsuccessful", "target overshot", "step on the boundary", "dependent gradients")
ENDS = ("ends locally infeasible", "ends in Phase 2", "steps in both phases")


@dataclass(frozen=True)
class ShortStepRun:
    """At most `length` iterates, of both phases together."""

    problem: Problem
    x0: Vector
    parameters: ShortStepParameters
    length: int
    step: StepPolicy | None = None

    @lazy
    def iterates(self) -> tuple[Iterate, ...]:
        return tuple(islice(short_step(self.problem, self.x0, self.parameters, self.step), self.length))

    @lazy
    def phase_1(self) -> tuple[Iteration, ...]:
        return tuple(it for it in self.iterates if it.phase == 1 and isinstance(it, Iteration))

    @lazy
    def phase_2(self) -> tuple[Iterate, ...]:
        return tuple(it for it in self.iterates if it.phase == 2)

    @property
    def end(self) -> Iterate:
        """Where the algorithm ended, if it `has_ended`."""
        return self.iterates[-1]

    @property
    def has_ended(self) -> bool:
        return not isinstance(self.end, Iteration)

    @property
    def completed_phase_1(self) -> bool:
        return self.has_ended or bool(self.phase_2)

    @property
    def ended_in_phase_2(self) -> bool:
        return self.has_ended and self.end.phase == 2

    @property
    def evaluations(self) -> int:
        """One at x_0, and one for each iteration."""
        return 1 + sum(isinstance(it, Iteration) for it in self.iterates)

    @property
    def epsilon(self) -> Real:
        return self.parameters.epsilon

    @property
    def first_violation(self) -> Real:
        """‖c(x_0)‖."""
        return self.iterates[0].point.c_norm

    @lazy
    def L_g(self) -> Real:
        return max(mp.one, self.problem.objective.gradient_lipschitz)

    @lazy
    def L_J(self) -> Real:
        return positive(self.problem.jacobian_lipschitz)

    @property
    def gap(self) -> Real:
        """f_up − f_low, which A.3 wants to be at least 1."""
        return max(mp.one, self.problem.f_range[1] - self.problem.f_range[0])

    def next_target(self, it: Iteration) -> Real:
        return self.phase_2[it.k].target

    @lazy
    def regimes(self) -> set[str]:
        steps = iterations(self)
        reached = {
            "successful": any(it.successful for it in steps),
            "unsuccessful": any(not it.successful for it in steps),
            "target overshot": any(it.successful and it.trial.f < it.target for it in steps),
            "step on the boundary": any(it.step.value for it in steps),
            "dependent gradients": any(len(orthonormalize(it.point.J)) < len(it.point.J) for it in steps[:1]),
            "ends locally infeasible": self.has_ended and self.end.phase == 1,
            "ends in Phase 2": self.ended_in_phase_2,
            "steps in both phases": bool(self.phase_1 and steps),
        }
        return {name for name, seen in reached.items() if seen}

    @property
    def work(self) -> int:
        return len(self.iterates) * (2 + len(self.problem.constraints) + 2 * self.problem.inequalities)

    def describe(self) -> dict[str, Any]:
        rows = {
            f"Phase {it.phase}, k = {it.k}": {"x": it.point.x, "Δ": it.radius, "c": it.point.c, "J": it.point.J}
            | ({"ψ": it.model.chi} if it.phase == 1 else {"g": it.point.g, "t": it.target, "χ": it.model.chi})
            for it in self.iterates[:5]
        }
        return {
            "f": self.problem.objective,
            "c": self.problem.constraints,
            "inequalities": self.problem.inequalities,
            **vars(self.parameters),
            "ended": self.has_ended,
            **rows,
        }


def iterates(run: ShortStepRun) -> tuple[Iterate, ...]:
    """For each=: the iterates of Phase 2, the one at which it ends included."""
    return run.phase_2


def iterations(run: ShortStepRun) -> tuple[Iteration, ...]:
    """For each=: the iterations of Phase 2 whose next iterate is on record."""
    return tuple(it for it in run.phase_2[:-1] if isinstance(it, Iteration))


def _parameters(draw: Draw) -> ShortStepParameters:
    scales = ranges(draw)
    epsilon, radius = draw.scale("epsilon", *scales.epsilon), draw.scale("radius", *scales.radius)
    kappa_f, eta, gamma = (draw.share(name, scales.margin) for name in ("kappa_f", "eta", "gamma"))
    return ShortStepParameters(epsilon, kappa_f, radius, eta, gamma)


def _step_policy(draw: Draw, n: int) -> StepPolicy | None:
    """Chooses among several minimisers: the shortest, or one moved outward in the null space of J and gᵀ."""
    if draw.choice("step", ("shortest", "shortest", "straying")) == "shortest":
        return None
    direction, share = Vector([1, *draw.vector("stray", n - 1, -2, 2)]), 1 - draw.real("stray.shortfall", 0, 1)
    return lambda model, radius: minimiser(model, radius).strayed(direction, share)


def _run(draw: Draw, starts: Sequence[str] = STARTS, with_inequalities: bool = False) -> ShortStepRun:
    parameters = _parameters(draw)
    drawn = problem(draw, parameters.epsilon, parameters.kappa_f, starts, with_inequalities)
    n = drawn.dimension
    return ShortStepRun(drawn, zeros(n), parameters, draw.choice("length", LENGTHS), _step_policy(draw, n))


def short_step_runs(draw: Draw) -> ShortStepRun:
    """Runs of Algorithm 2.1 on feasible and infeasible problems, whose constraint gradients may vanish or be
    dependent."""
    return _run(draw)


def first_steps(draw: Draw) -> ShortStepRun:
    """The first iteration of Phase 2, from a start that is feasible enough to need no Phase 1."""
    return replace(_run(draw, NEAR_STARTS), length=2)


def strict_runs(draw: Draw) -> ShortStepRun:
    """Runs of Algorithm 2.1 in which Phase 1 goes on until ψ ≤ κ_f ε."""
    run = _run(draw)
    return replace(run, parameters=replace(run.parameters, strict_phase_1=True))


def inequality_runs(draw: Draw) -> ShortStepRun:
    """Runs of Algorithm 2.1 with one or two inequalities, each violated, active or slack at the start."""
    return _run(draw, with_inequalities=True)


def one_sided_runs(draw: Draw) -> ShortStepRun:
    """Runs with the merit function of the paper's footnote 4, with inequalities or without."""
    run = _run(draw, with_inequalities=draw.flag("with_inequalities"))
    return replace(run, parameters=replace(run.parameters, one_sided=True))
