"""ARC's model m(s) − f(x) = gᵀs + sᵀBs/2 + σ‖s‖³/3, and its minimisers over subspaces."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from mpmath import mp

from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.matrices import (
    identity,
    orthonormalize,
    restrict,
    zeros,
)
from reference_solvers.numerics.reals import sqrt
from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.vectors import Matrix, Vector, eigenvalues, norm
from reference_solvers.subproblems.minimisers import Quadratic


@dataclass(frozen=True)
class CubicModel:
    g: Vector
    B: Matrix
    sigma: Real

    @lazy
    def g_norm(self) -> Real:
        return norm(self.g)

    @lazy
    def B_norm(self) -> Real:
        return norm(self.B)


@dataclass(frozen=True)
class CubicStep:
    """A step, with the scalars in which the lemmas speak of it."""

    model: CubicModel
    s: Vector
    basis: Matrix | None = None
    """Orthonormal rows that span a subspace over which s minimises the model, if it does."""
    hard: bool = False

    @property
    def sigma(self) -> Real:
        return self.model.sigma

    @property
    def g_norm(self) -> Real:
        return self.model.g_norm

    @property
    def B_norm(self) -> Real:
        return self.model.B_norm

    @property
    def is_global(self) -> bool:
        """Whether the subspace of minimisation is the whole space."""
        return len(self.basis or ()) == len(self.s)

    @lazy
    def norm(self) -> Real:
        return norm(self.s)

    @lazy
    def Bs(self) -> Vector:
        return self.model.B @ self.s

    @lazy
    def gs(self) -> Real:
        return self.model.g @ self.s

    @lazy
    def sBs(self) -> Real:
        return self.s @ self.Bs

    @lazy
    def decrease(self) -> Real:
        """f(x) − m(s)."""
        return -(self.gs + self.sBs / 2 + self.sigma * self.norm**3 / 3)

    @lazy
    def size(self) -> Real:
        """The size of the model's terms before they cancel."""
        return self.norm * (self.g_norm + self.norm * (self.B_norm + self.sigma * self.norm))

    @lazy
    def gradient(self) -> Vector:
        """∇m(s)."""
        return self.model.g + self.Bs + self.sigma * self.norm * self.s

    @lazy
    def gradient_norm(self) -> Real:
        return norm(self.gradient)

    @lazy
    def cauchy(self) -> "CubicStep":
        return cauchy_point(self.model)

    @lazy
    def leftmost(self) -> Real:
        """λ_min(QᵀBQ) for the subspace of minimisation; 0 if that is {0}."""
        if self.basis is None:
            raise ValueError("this step does not come from a minimisation over a subspace")
        return eigenvalues(restrict(self.model.B, self.basis))[0] if self.basis else mp.zero


Termination = Callable[[CubicStep], bool]


def tc_s(kappa_theta: Real) -> Termination:
    """TC.s: ‖∇m(s)‖ ≤ κ_θ min(1, ‖s‖) ‖g‖."""
    return lambda step: compare(step.gradient_norm, kappa_theta * min(1, step.norm) * step.g_norm) <= 0


def tc_g2(kappa_theta: Real) -> Termination:
    """TC.g2: ‖∇m(s)‖ ≤ κ_θ min(1, ‖g‖²) ‖g‖."""
    return lambda step: compare(step.gradient_norm, kappa_theta * min(1, step.g_norm**2) * step.g_norm) <= 0


def cauchy_point(model: CubicModel) -> CubicStep:
    """The minimiser along −g, from the positive root of −‖g‖ + curvature·t + σt² = 0."""
    if not model.g_norm:
        return CubicStep(model, model.g, basis=Matrix())
    u = model.g / model.g_norm
    curvature = u @ (model.B @ u)
    radical = sqrt(curvature**2 + 4 * model.sigma * model.g_norm)
    length = 2 * model.g_norm / (radical + curvature) if curvature > 0 else (radical - curvature) / (2 * model.sigma)
    return CubicStep(model, -length * u, basis=Matrix([u]))


def global_minimiser(model: CubicModel, side: int = 1) -> CubicStep:
    solution = Quadratic(model.g, model.B).cubic(model.sigma, side)
    return CubicStep(model, solution.step, identity(len(model.g)), solution.case == "hard")


def subspace_minimiser(model: CubicModel, spanning: Iterable[Vector], side: int = 1) -> CubicStep:
    """A global minimiser over the span of some vectors, which need not be independent."""
    return _minimise(model, orthonormalize(spanning), side)


def krylov_minimiser(model: CubicModel, done: Termination, side: int = 1, start: Iterable[Vector] = ()) -> CubicStep:
    """Minimise over span{g, *start}, then over ever larger subspaces, until `done`. With no `start` they are Krylov's.

    At g = 0 the Krylov subspaces are {0}, so the whole space is searched, and the step leaves a saddle.
    """
    if not model.g_norm:
        return global_minimiser(model, side)
    basis = orthonormalize([model.g, *start])
    while len(basis) < len(model.g):
        step = _minimise(model, basis, side)
        if done(step):
            return step
        # ∇m(s) is orthogonal to the subspace, and in a Krylov subspace it is the next Lanczos vector.
        larger = orthonormalize([step.gradient], basis)
        if len(larger) == len(basis):
            break
        basis = larger
    return global_minimiser(model, side)


def _minimise(model: CubicModel, basis: Matrix, side: int) -> CubicStep:
    if not basis:
        return CubicStep(model, zeros(len(model.g)), basis)
    solution = Quadratic(basis @ model.g, restrict(model.B, basis)).cubic(model.sigma, side)
    return CubicStep(model, solution.step @ basis, basis, solution.case == "hard")
