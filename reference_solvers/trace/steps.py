"""Solutions of TRACE's subproblem, with the scalars that its lemmas speak of."""

from dataclasses import dataclass, replace

from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.matrices import (
    identity,
)
from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.subproblems.minimisers import Quadratic


@dataclass(frozen=True)
class TrustRegionStep:
    """A global minimiser s of the model within the radius, and its multiplier λ."""

    model: Quadratic
    radius: Real
    s: Vector
    multiplier: Real
    decrease: Real
    """f − q(s)."""

    @lazy
    def norm(self) -> Real:
        return norm(self.s)

    @lazy
    def g_norm(self) -> Real:
        return norm(self.model.g)

    @property
    def leftmost(self) -> Real:
        """The least eigenvalue of H."""
        return self.model.eigenvalues[0]

    @lazy
    def H_norm(self) -> Real:
        return max(-self.leftmost, self.model.eigenvalues[-1])

    @lazy
    def gs(self) -> Real:
        return self.model.g @ self.s

    @lazy
    def Hs(self) -> Vector:
        return self.model.H @ self.s

    @lazy
    def sHs(self) -> Real:
        return self.s @ self.Hs

    @lazy
    def size(self) -> Real:
        """What the rounding error of the model's terms is relative to."""
        return (self.g_norm + self.H_norm * self.norm) * self.norm

    @lazy
    def hard(self) -> bool:
        """Whether λ > 0 leaves H + λI singular, up to rounding."""
        return self.leftmost < 0 < self.multiplier and compare(self.multiplier, -self.leftmost, self.H_norm) == 0

    @property
    def regimes(self) -> set[str]:
        return {"hard case" if self.hard else "easy case" if self.multiplier else "zero multiplier"}

    def compare_ratio(self, sigma: Real) -> int:
        """The sign of λ − σ‖s‖. A radius fixes λ only up to the rounding of H + λI, but λ = 0 is exact."""
        return compare(self.multiplier, sigma * self.norm, self.H_norm if self.multiplier else 0)

    def describe(self) -> dict[str, object]:
        return {"g": self.model.g, "H": self.model.H, "δ": self.radius, "s": self.s, "λ": self.multiplier}


def minimiser(model: Quadratic, radius: Real, side: int = 1) -> TrustRegionStep:
    """`side` = ±1 picks between the two minimisers of the hard case."""
    solution = model.trust_region(radius, side)
    return TrustRegionStep(model, radius, solution.step, solution.multiplier, -solution.model_value)


def longest_minimiser(model: Quadratic, radius: Real, side: int = 1) -> TrustRegionStep:
    """Where H is singular and λ = 0 the minimisers fill a flat disc. This takes one on the boundary."""
    step = minimiser(model, radius, side)
    if step.multiplier or not step.H_norm or compare(step.leftmost, 0, step.H_norm):
        return step
    # Lowering all eigenvalues makes it a hard case, with the same minimisers on the boundary.
    lowered = model.H - step.H_norm * identity(len(model.g))
    return replace(step, s=Quadratic(model.g, lowered).trust_region(radius, side).step)
