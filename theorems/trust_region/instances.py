"""Runs of the basic method, with each choice that it leaves open drawn."""

from dataclasses import dataclass
from typing import Any

from mpmath import mp

from reference_solvers import trust_region_step
from reference_solvers.numerics.scalars import is_noise
from reference_solvers.objectives.functions import Point, RidgeSum
from theorems.common.notation import Visited
from theorems.common.objectives import objective, positive, start
from theorems.common.quadratics import dimension
from verify import Draw, Matrix, Real, Vector, norm, reaches

MOST_ITERATIONS = 12


@dataclass(frozen=True)
class Parameters:
    eta_1: Real
    eta_2: Real
    gamma_1: Real
    gamma_2: Real
    gamma_3: Real
    gamma_4: Real
    kappa_c: Real
    kappa_s: Real


@dataclass(frozen=True)
class Policy:
    hessian_factor: Real
    """B is this multiple of the true Hessian."""
    step: str
    takes_any_decrease: bool
    place: Real
    """Of the next radius in its range, from 0 to 1."""


@dataclass(frozen=True)
class Iteration:
    s: Vector
    B: Matrix
    alpha: Real
    """The Cauchy point is −αg."""
    is_taken: bool


class Run:
    """It ends early once rounding could hide the model's decrease."""

    def __init__(self, f: RidgeSum, x0: Vector, radius: Real, parameters: Parameters, policy: Policy) -> None:
        self.function, self.parameters, self.policy = f, parameters, policy
        self.points, self.radii, self.iterations = [f.at(x0)], [radius], list[Iteration]()
        while len(self.iterations) < MOST_ITERATIONS and self.points[-1].g_norm and self._iterate():
            pass
        self.work, self.visited, self.L = len(self.iterations), Visited(f, self.points), positive(f.gradient_lipschitz)
        self.kappa_B = positive(max((norm(iteration.B) for iteration in self.iterations), default=0))

    def describe(self) -> dict[str, Any]:
        first = {"f": self.function, "x_0": self.points[0].x, "Delta_0": self.radii[0]}
        return first | vars(self.parameters) | vars(self.policy)

    def _iterate(self) -> bool:
        point, radius = self.points[-1], self.radii[-1]
        B = self.policy.hessian_factor * point.H
        curvature = point.g @ B @ point.g
        alpha = min(radius / point.g_norm, point.g_norm**2 / curvature if curvature > 0 else mp.inf)
        s = self._step(point, B, alpha)
        decrease, trial = -(point.g @ s + s @ B @ s / 2), self.function.at(point.x + s)
        if is_noise(decrease, point.size):
            return False
        rho = (point.f - trial.f) / decrease
        is_taken = reaches(rho, self.parameters.eta_1) or (self.policy.takes_any_decrease and rho > 0)
        self.iterations.append(Iteration(s, B, alpha, is_taken))
        self.points.append(trial if is_taken else point)
        self.radii.append(self._next_radius(radius, norm(s), rho))
        return True

    def _step(self, point: Point, B: Matrix, alpha: Real) -> Vector:
        if self.policy.step == "exact":
            return trust_region_step(point.g, B, self.parameters.kappa_s * self.radii[-1]).step
        # The model is concave or its decrease is, so a share of the Cauchy step keeps at least the square of that
        # share.
        return -alpha * point.g * (mp.sqrt(self.parameters.kappa_c) if self.policy.step == "short" else 1)

    def _next_radius(self, radius: Real, length: Real, rho: Real) -> Real:
        p = self.parameters
        least = min(radius, p.gamma_3 * length) if reaches(rho, p.eta_2) else p.gamma_1 * min(radius, length)
        most = radius * (p.gamma_4 if reaches(rho, p.eta_1) else p.gamma_2)
        return least + self.policy.place * (most - least)


def runs(draw: Draw) -> Run:
    """Up to 12 iterations, with exact, Cauchy or shorter steps, and models that may curve the wrong way."""
    f = objective(draw, dimension(draw, most=3))
    eta_1, gamma_2, kappa_c = draw.share("eta_1"), draw.share("gamma_2"), draw.scale("kappa_c", "1/100", 1)
    parameters = Parameters(
        eta_1=eta_1,
        eta_2=eta_1 + (1 - eta_1) * draw.real("eta_2_gap", 0, "0.99"),
        gamma_1=gamma_2 * draw.scale("gamma_1_share", "1/100", 1),
        gamma_2=gamma_2,
        gamma_3=(1 + draw.scale("room", "1/100", 100)) / kappa_c,
        gamma_4=draw.scale("gamma_4", 1, 100),
        kappa_c=kappa_c,
        kappa_s=draw.real("kappa_s", 1, 2),
    )
    policy = Policy(
        hessian_factor=1 - draw.real("model_error", -2, 2),
        step=draw.choice("step", ("cauchy", "short", "exact")),
        takes_any_decrease=draw.flag("any_decrease"),
        place=draw.real("place", 0, 1),
    )
    return Run(f, start(draw, f), draw.scale("radius", "1e-4", "1e4"), parameters, policy)
