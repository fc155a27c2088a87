"""Convex objectives whose minimum, modulus, Lipschitz constants and level sets are known."""

from dataclasses import dataclass

from mpmath import mp

from reference_solvers.numerics import latex
from reference_solvers.numerics.reals import exp, sqrt
from reference_solvers.numerics.roots import root
from reference_solvers.numerics.scalars import Real, compare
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
class Lopsided:
    """One even curve to the left of 0 and another to the right. They have the same curvature at 0, so it is C²."""

    left: Curve
    right: Curve
    infimum = mp.zero

    def __post_init__(self) -> None:
        if compare(self.left.derivative(mp.zero, 2), self.right.derivative(mp.zero, 2)):
            raise ValueError("the two sides of a lopsided curve must have the same curvature at 0")

    def derivative(self, t: Real, order: int) -> Real:
        return (self.right if t >= 0 else self.left).derivative(t, order)

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        ends = *self.left.curvature_range, *self.right.curvature_range
        return min(ends), max(ends)

    @property
    def hessian_lipschitz(self) -> Real:
        return max(self.left.hessian_lipschitz, self.right.hessian_lipschitz)

    def latex(self) -> str:
        return latex.cases([(latex.of(self.left), "t < 0"), (latex.of(self.right), r"\text{beyond}")])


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
    """A sum of convex curves, even or lopsided, whose curvatures are monotone on each side of 0. So x* = 0 and f* = 0.

    Either no curvature grows with |t|, or the curves are all the same, with one side nowhere above the other. The
    bounds on level sets are attained unless the sum is coupled.
    """

    def __post_init__(self) -> None:
        if any(curve.curvature_range[0] < 0 for curve in self.curves):
            raise ValueError("every curve of a convex sum must be convex")
        if any(map(_stiffens, self.curves)) and len(set(self.curves)) > 1:
            raise ValueError("a curve whose curvature grows can be summed only with copies of itself")
        sides = _sides(self.curves[0])
        bends = {(side.start, side.width) if isinstance(side, Basin) and _stiffens(side) else None for side in sides}
        if len(bends) > 1:
            raise ValueError(
                "if the curvature grows on one side of a curve, it must grow at the same place on the other"
            )

    def radius(self, level: Real) -> Real:
        """A bound on ‖x‖ over f(x) ≤ level.

        As a function of t², a curve is convex if its curvature grows, and concave if it falls. So without links the
        farthest point shares the level equally among the axes in the first case, and spends it on one axis in the
        second. Links only raise f, and so bring it nearer.
        """
        n = self.dimension
        if _stiffens(self.curves[0]):
            unlinked = sqrt(n) * _reach(_softer(self.curves[0]), level / n)
        else:
            unlinked = max(_reach(side, level) for curve in set(self.curves[:n]) for side in _sides(curve))
        if not (self.is_coupled and level):
            return unlinked
        return root(lambda r: self._floor(r) - level, sqrt(level / self.gradient_lipschitz), 2 * unlinked)

    def largest_curvature(self, level: Real) -> Real:
        """A bound on ‖H(x)‖ over f(x) ≤ level."""
        first = self.curves[0]
        if not _stiffens(first):
            return self.gradient_lipschitz
        largest = max(side.derivative(_reach(side, level), 2) for side in _sides(first))
        return self.eigenvalue_range([largest] * len(self.curves))[1]

    def least_curvature_within(self, distance: Real) -> Real:
        """A lower bound on λ_min(H(x)) over ‖x‖ ≤ distance. Each curvature is least at 0 or at that distance."""
        ends = -distance, mp.zero, distance
        return self.eigenvalue_range([min(curve.derivative(t, 2) for t in ends) for curve in self.curves])[0]

    def _floor(self, r: Real) -> Real:
        """A lower bound on a coupled f over ‖x‖ = r.

        A curve φ that is concave in t² has φ(t) ≥ φ(r) t²/r² for |t| ≤ r. For one that is convex in t², Jensen's
        inequality applies to the n axes, and to the k links, on which Σ (aᵢᵀx)² ≥ spread · r².
        """
        if not _stiffens(self.curves[0]):
            return self.eigenvalue_range([min(c.derivative(t, 0) for t in (-r, r)) for c in self.curves])[0]
        first, n, k = _softer(self.curves[0]), self.dimension, len(self.curves) - self.dimension
        spread = self.eigenvalue_range([0] * n + [1] * k)[0]
        return n * first.derivative(r / sqrt(n), 0) + k * first.derivative(r * sqrt(spread / k), 0)


@dataclass(frozen=True)
class ConvexFunction(Function):
    """minimum + shape(x − minimiser). μI ⪯ H(x) ⪯ LI everywhere.

    No larger μ or smaller L would do, unless the shape has both links and lopsided curves.
    """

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
    return any(isinstance(side, Basin) and side.outer > side.inner for side in _sides(curve))


def _sides(curve: Curve) -> tuple[Curve, ...]:
    """The even curves that it is made of."""
    return (curve.left, curve.right) if isinstance(curve, Lopsided) else (curve,)


def _softer(curve: Curve) -> Curve:
    """The lower side of a curve whose curvature grows."""
    return min(_sides(curve), key=lambda side: side.curvature_range[1])


def _reach(curve: Curve, level: Real) -> Real:
    """The largest t with curve(t) ≤ level."""
    flat = curve.start if isinstance(curve, Basin) and not curve.inner else mp.zero
    if not level:
        return flat
    excess = sqrt(level / curve.curvature_range[1])  # this far past the flat part, the curve is below level / 2
    while curve.derivative(flat + 4 * excess, 0) <= level:
        excess *= 4
    return root(lambda t: curve.derivative(t, 0) - level, flat + excess, flat + 4 * excess)
