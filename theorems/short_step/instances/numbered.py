"""Runs and single subproblems, numbered as the terms of algorithm.py read them."""

from types import SimpleNamespace
from typing import Any

from reference_solvers.numerics.matrices import zeros
from reference_solvers.short_step.algorithm import Iterate
from reference_solvers.short_step.model import ModelStep
from theorems.short_step.instances.runs import ShortStepRun
from verify import Vector


class Numbered:
    """`phases[p][k]` is iterate k of Phase p. Phase 1 as a whole is iteration 0 of the run, from x_0 to x_1."""

    def __init__(self, run: ShortStepRun) -> None:
        self.problem, self.parameters, self.has_ended = run.problem, run.parameters, run.has_ended
        self.L_g, self.L_J, self.gap = run.L_g, run.L_J, run.gap
        first = [it for it in run.iterates if it.phase == 1]
        if run.phase_2:  # the solver records the last point of Phase 1 only as the first of Phase 2, so add it here
            point, radius = run.phase_2[0].point, first[-1].radius if first else run.parameters.radius
            first.append(Iterate(len(first) + 1, point, None, radius, point.linearised(None, False)))
        self.phases = {1: first, 2: [first[0], *run.phase_2]}
        self.iterations = self.phases[2][:-1]
        self.points = [it.point for it in run.iterates]
        self._visited = {p.x: p for it in run.iterates for p in (it.point, getattr(it, "trial", it.point))}

    def at(self, x: Vector) -> Any:
        return self._visited.get(x) or self._visited.setdefault(x, self.problem.at(x))


class OneModel:
    """A subproblem, as that of a run on affine functions which stays at the origin with the target 0."""

    def __init__(self, step: ModelStep) -> None:
        self.model = step.model
        it = SimpleNamespace(
            point=self.at(zeros(len(step.s))), target=0, radius=step.radius, model=step.model, step=step
        )
        self.phases, self.iterations = {1: [it], 2: [it] * 3}, [it] * 2

    def at(self, x: Vector) -> Any:
        model = self.model
        return SimpleNamespace(x=x, f=model.r + model.g @ x, g=model.g, c=model.c + model.J @ x, J=model.J)
