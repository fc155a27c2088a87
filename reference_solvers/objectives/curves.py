"""Functions of one variable in closed form, from which objectives are summed. Their constants hold on all of ℝ."""

from dataclasses import dataclass
from typing import Protocol

from mpmath import mp

from reference_solvers.numerics import latex
from reference_solvers.numerics.reals import cos, sin, sqrt
from reference_solvers.numerics.scalars import Real


class Curve(Protocol):
    def derivative(self, t: Real, order: int) -> Real:
        """The value (order 0), slope (1) or curvature (2)."""

    @property
    def infimum(self) -> Real: ...

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        """inf and sup of the curvature."""

    @property
    def hessian_lipschitz(self) -> Real:
        """The least Lipschitz constant of the curvature."""


@dataclass(frozen=True)
class Parabola:
    """curvature · t²/2. Strongly convex, or flat if the curvature is zero."""

    curvature: Real
    infimum = hessian_lipschitz = mp.zero

    def derivative(self, t: Real, order: int) -> Real:
        return self.curvature if order == 2 else self.curvature * t if order else self.curvature * t * t / 2

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        return self.curvature, self.curvature

    def latex(self) -> str:
        return latex.combination((self.curvature / 2, "t^2"))


@dataclass(frozen=True)
class Wave:
    """height · (1 − cos t) + bowl · t²/2. Convex if bowl ≥ height, and otherwise not."""

    height: Real
    bowl: Real = 0
    infimum = mp.zero

    def derivative(self, t: Real, order: int) -> Real:
        if order == 0:
            return 2 * self.height * sin(t / 2) ** 2 + self.bowl * t * t / 2  # no cancellation near 0
        return self.height * sin(t) + self.bowl * t if order == 1 else self.height * cos(t) + self.bowl

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        return self.bowl - self.height, self.bowl + self.height

    @property
    def hessian_lipschitz(self) -> Real:
        return self.height

    def latex(self) -> str:
        return latex.combination((self.height, r"(1 - \cos t)"), (self.bowl / 2, "t^2"))


@dataclass(frozen=True)
class Hyperbola:
    """slope · (√(1 + t²) − 1) + bowl · t²/2. Convex; with no bowl, Newton steps overshoot on its long flanks."""

    slope: Real
    bowl: Real = 0
    infimum = mp.zero

    def derivative(self, t: Real, order: int) -> Real:
        r = sqrt(1 + t * t)
        if order == 0:
            return t * t * (2 * self.slope / (1 + r) + self.bowl) / 2
        return t * (self.slope / r + self.bowl) if order == 1 else self.slope / r**3 + self.bowl

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        return self.bowl, self.bowl + self.slope

    @property
    def hessian_lipschitz(self) -> Real:
        """3|t|(1 + t²)^(−5/2) peaks at t = 1/2."""
        return 48 * self.slope / (25 * sqrt(5))

    def latex(self) -> str:
        return latex.combination((self.slope, r"(\sqrt{1 + t^2} - 1)"), (self.bowl / 2, "t^2"))


@dataclass(frozen=True)
class Shifted:
    """t ↦ curve(t − shift)."""

    curve: Curve
    shift: Real

    def derivative(self, t: Real, order: int) -> Real:
        return self.curve.derivative(t - self.shift, order)

    @property
    def infimum(self) -> Real:
        return self.curve.infimum

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        return self.curve.curvature_range

    @property
    def hessian_lipschitz(self) -> Real:
        return self.curve.hessian_lipschitz

    def latex(self) -> str:
        return rf"\left[{latex.of(self.curve)}\right]_{{t \to {latex.minus(self.shift)}}}"
