"""Convex objectives whose minimum, modulus, Lipschitz constants and level sets are known."""

from dataclasses import dataclass

from mpmath import mp

from reference_solvers.numerics import latex
from reference_solvers.numerics.reals import exp, sqrt
from reference_solvers.numerics.roots import root
from reference_solvers.numerics.scalars import Real
from reference_solvers.numerics.vectors import Matrix, Vector
from reference_solvers.objectives.curves import Curve
from reference_solvers.objectives.functions import Function, RidgeSum


@dataclass(frozen=True)
class Basin:
    """The even curve, zero at 0, whose curvature goes linearly from `inner` to `outer` as |t| crosses
    [start, start + width].

    With inner = 0 it is degenerate at its minimisers, which fill [−start, start]. With outer = 0 its flanks are
    straight.
    """

    inner: Real
    outer: Real
    start: Real
    width: Real
    infimum = mp.zero

    def __post_init__(self) -> None:
        if min(self.inner, self.outer, self.start) < 0 or self.width <= 0 or not self.inner + self.outer:
            raise ValueError("a basin needs inner, outer and start ≥ 0, width > 0, and some curvature")

    def derivative(self, t: Real, order: int) -> Real:
        # Summed outward over the three pieces, so that no term is negative and nothing cancels.
        floor = min(distance := abs(t), self.start)
        bend = min(beyond := distance - floor, self.width)
        flank = beyond - bend
        curvature = (self.inner * (self.width - bend) + self.outer * bend) / self.width
        if order == 2:
            return curvature
        slope = self.inner * floor + bend * (self.inner + curvature) / 2
        if order == 1:
            return slope + flank * self.outer if t >= 0 else -(slope + flank * self.outer)
        value = self.inner * floor * (floor / 2 + bend) + bend**2 * (2 * self.inner + curvature) / 6
        return value + flank * (slope + flank * self.outer / 2)

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        return min(self.inner, self.outer), max(self.inner, self.outer)

    @property
    def hessian_lipschitz(self) -> Real:
        return abs(self.outer - self.inner) / self.width

    def latex(self) -> str:
        bend = (self.outer - self.inner) / (6 * self.width)
        cubes = [rf"\max(0, {latex.minus(knot, '|t|')})^3" for knot in (self.start, self.start + self.width)]
        return latex.combination((self.inner / 2, "t^2"), (bend, cubes[0]), (-bend, cubes[1]))


@dataclass(frozen=True)
class Exponential:
    """exp(−t) for t ≥ 0, continued to the left by its Taylor parabola. Its infimum is not attained."""

    infimum = mp.zero
    curvature_range = (mp.zero, mp.one)
    hessian_lipschitz = mp.one

    def derivative(self, t: Real, order: int) -> Real:
        return (-1) ** order * exp(-t) if t >= 0 else (1 - t + t * t / 2, t - 1, mp.one)[order]

    def latex(self) -> str:
        return latex.cases([("1 - t + t^2/2", "t < 0"), ("e^{-t}", r"\text{beyond}")])


@dataclass(frozen=True)
class ConvexSum(RidgeSum):
    """A sum of even convex curves, each with a curvature that is monotone in |t|. So x* = 0 and f* = 0.

    Either no curvature grows with |t|, or the curves are all the same. The bounds on level sets are attained unless
    the sum is coupled.
    """

    def __post_init__(self) -> None:
        if any(curve.curvature_range[0] < 0 for curve in self.curves):
            raise ValueError("every curve of a convex sum must be convex")
        if any(map(_stiffens, self.curves)) and len(set(self.curves)) > 1:
            raise ValueError("a curve whose curvature grows can be summed only with copies of itself")

    def radius(self, level: Real) -> Real:
        """A bound on ‖x‖ over f(x) ≤ level.

        As a function of t², a curve is convex if its curvature grows, and concave if it falls. So without links the
        farthest point shares the level equally among the axes in the first case, and spends it on one axis in the
        second. Links only raise f, and so bring it nearer.
        """
        n = self.dimension
        if _stiffens(self.curves[0]):
            unlinked = sqrt(n) * _reach(self.curves[0], level / n)
        else:
            unlinked = max(_reach(curve, level) for curve in set(self.curves[:n]))
        if not (self.is_coupled and level):
            return unlinked
        return root(lambda r: self._floor(r) - level, sqrt(level / self.gradient_lipschitz), 2 * unlinked)

    def largest_curvature(self, level: Real) -> Real:
        """A bound on ‖H(x)‖ over f(x) ≤ level."""
        first = self.curves[0]
        if not _stiffens(first):
            return self.gradient_lipschitz
        return self.eigenvalue_range([first.derivative(_reach(first, level), 2)] * len(self.curves))[1]

    def least_curvature_within(self, distance: Real) -> Real:
        """A lower bound on λ_min(H(x)) over ‖x‖ ≤ distance. Each curvature is least at an end of that range."""
        ends = mp.zero, distance
        return self.eigenvalue_range([min(curve.derivative(t, 2) for t in ends) for curve in self.curves])[0]

    def _floor(self, r: Real) -> Real:
        """A lower bound on a coupled f over ‖x‖ = r.

        A curve φ that is concave in t² has φ(t) ≥ φ(r) t²/r² for |t| ≤ r. For one that is convex in t², Jensen's
        inequality applies to the n axes, and to the k links, on which Σ (aᵢᵀx)² ≥ spread · r².
        """
        first, n, k = self.curves[0], self.dimension, len(self.curves) - self.dimension
        if not _stiffens(first):
            return self.eigenvalue_range([curve.derivative(r, 0) for curve in self.curves])[0]
        spread = self.eigenvalue_range([0] * n + [1] * k)[0]
        return n * first.derivative(r / sqrt(n), 0) + k * first.derivative(r * sqrt(spread / k), 0)


@dataclass(frozen=True)
class ConvexFunction(Function):
    """minimum + shape(x − minimiser). μI ⪯ H(x) ⪯ LI everywhere, and no larger μ or smaller L would do."""

    shape: ConvexSum
    minimiser: Vector
    minimum: Real

    def value(self, x: Vector) -> Real:
        return self.minimum + self.shape.value(x - self.minimiser)

    def gradient(self, x: Vector) -> Vector:
        return self.shape.gradient(x - self.minimiser)

    def hessian(self, x: Vector) -> Matrix:
        return self.shape.hessian(x - self.minimiser)

    @property
    def L(self) -> Real:
        return self.shape.gradient_lipschitz

    @property
    def mu(self) -> Real:
        return self.shape.least_curvature

    @property
    def hessian_lipschitz(self) -> Real:
        return self.shape.hessian_lipschitz

    def equations(self, name: str) -> list[str]:
        shifted = f"{name}(x) = {latex.number(self.minimum)} + h(x - x_*)"
        return [shifted, f"x_* = {latex.array(self.minimiser)}", *self.shape.equations("h")]


def _stiffens(curve: Curve) -> bool:
    return isinstance(curve, Basin) and curve.outer > curve.inner


def _reach(curve: Curve, level: Real) -> Real:
    """The largest t with curve(t) ≤ level."""
    flat = curve.start if isinstance(curve, Basin) and not curve.inner else mp.zero
    if not level:
        return flat
    excess = sqrt(level / curve.curvature_range[1])  # this far past the flat part, the curve is below level / 2
    while curve.derivative(flat + 4 * excess, 0) <= level:
        excess *= 4
    return root(lambda t: curve.derivative(t, 0) - level, flat + excess, flat + 4 * excess)
