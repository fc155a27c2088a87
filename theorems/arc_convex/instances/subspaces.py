"""Subspaces other than the run's own, for Lemma 3.2."""

from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from mpmath import mp

from reference_solvers.arc.algorithm import ArcParameters, arc
from reference_solvers.arc.model import subspace_minimiser
from reference_solvers.numerics.matrices import orthonormalize, zeros
from reference_solvers.numerics.vectors import Matrix, Vector
from reference_solvers.objectives.restriction import Restriction
from theorems.arc_convex.instances.runs import LevelSetRun, convex_g2_runs
from verify import Draw

ACCURACY = "1e-4"
MAX_ITERATIONS = 500


@dataclass(frozen=True)
class SubspaceRun(LevelSetRun):
    """A run with a subspace for each iteration: the span of g_k and the fixed `directions`."""

    directions: tuple[Vector, ...] = ()

    def basis(self, k: int) -> Matrix:
        return orthonormalize([self.points[k].g, *self.directions])

    def model_minimiser(self, k: int) -> Vector:
        return subspace_minimiser(self.iterations[k].step.model, self.basis(k)).s

    def best_step(self, k: int) -> Vector:
        """A step that nearly minimises f over the subspace, found by running ARC on the restriction of f.

        By convexity, f can fall by at most ‖gradient‖ · diameter more. ARC stops once that, or f itself, is a share
        ACCURACY of the decrease so far.
        """
        point, basis, one = self.points[k], self.basis(k), mp.one
        if len(basis) == len(point.x):
            return -point.x
        diameter = 2 * self.function.radius(point.f)
        parameters = ArcParameters(point.g_norm / diameter**2, one / 10, one / 2, 4 * one, 4 * one, one / 8)
        reached = zeros(len(basis))
        for it in islice(arc(Restriction(self.function, point.x, basis), reached, parameters), MAX_ITERATIONS):
            reached, left = it.next_point.x, min(it.next_point.f, it.next_point.g_norm * diameter)
            if left <= mp.mpf(ACCURACY) * (point.f - it.next_point.f):
                break
        return reached @ basis

    @property
    def work(self) -> int:
        return super().work + 6 * (len(self.directions) + 1 < len(self.x0))

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"directions beside g": self.directions}


def subspaces_along_a_run(draw: Draw) -> SubspaceRun:
    """An iteration of ARC(g2) on a convex function, with a line, a plane or a 3-space that holds its gradient."""
    run = SubspaceRun.of(replace(convex_g2_runs(draw), length=draw.choice("iteration", (1, 1, 2, 3, 8))))
    count = draw.integer("directions", 0, min(2, len(run.x0) - 1))
    return replace(run, directions=tuple(draw.vector(f"direction{i}", len(run.x0), -1, 1) for i in range(count)))
