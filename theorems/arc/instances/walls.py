"""Runs whose gradient is Lipschitz around their iterates, and whose first steps are rejected by a wall outside."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from mpmath import mp

from reference_solvers.arc.algorithm import ArcParameters, lowest_sigma
from reference_solvers.arc.model import global_minimiser
from reference_solvers.numerics.matrices import diagonal
from reference_solvers.numerics.vectors import Matrix, Vector
from reference_solvers.objectives.curves import Parabola
from reference_solvers.objectives.functions import Separable
from reference_solvers.objectives.piecewise import Piecewise
from theorems.arc.instances.runs import ArcRun
from verify import Draw, assume


@dataclass(frozen=True)
class WallRun(ArcRun):
    """f = ‖(x, y)‖²/2 less a constant on X = {y < w}, where κ_H = 1. Beyond w it curves up more steeply.

    The run ends on the line y = 0. It can go on there for ever, with B_k = 0, so X holds all its iterates.
    """

    kappa_H = mp.one

    @property
    def function_domain(self) -> Any:
        wall: Any = self.function.curves[1]
        return SimpleNamespace(contains=lambda point: point[1] < wall.knots[0])


def against_a_wall(draw: Draw) -> WallRun:
    """ARC on a strongly convex function, from $(x_0, 0)$. At first $B_k$ couples $x$ and $y$, which turns each step
    into a wall at $y = w$. Then $B_k = 0$, and $\\sigma_k$ stays where the failures left it."""
    x0, sigma_0 = draw.scale("x_0", "1/10", 10), draw.scale("sigma_0", "1/10", 10)
    failures, growth = draw.integer("failures", 1, 24), draw.scale("gamma", 2, 10)
    heaviest = sigma_0 * growth**failures
    w = draw.scale("wall_distance", "1/1000", "1/100") / heaviest  # a step's y is about 1/σ
    wall = Piecewise.from_curvatures([w, 2 * w], [1, heaviest**2 * draw.scale("wall_steepness", "1e4", "1e6")], slope=w)
    eta, coupled, zero = draw.share("eta"), Matrix([[0, 1], [1, 0]]), diagonal([0, 0])
    parameters = ArcParameters(sigma_0, eta, eta, growth, growth, gamma_3=mp.one, sigma_min=sigma_0)
    policies = global_minimiser, lambda k, point: coupled if k < failures else zero, lowest_sigma
    run = WallRun(Separable((Parabola(mp.one), wall)), Vector((x0, 0)), parameters, *policies, failures + 3)
    assume(not any(it.successful for it in run.iterations[:failures]))
    return run
