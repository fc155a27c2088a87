"""Convex objectives whose minimum, modulus, Lipschitz constants and level sets are known exactly."""

from dataclasses import dataclass

from mpmath import mp

from reference_solvers.numerics.scalars import Real, root
from reference_solvers.objectives.curves import Curve
from reference_solvers.objectives.functions import Separable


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
        floor = min(abs(t), self.start)
        bend = min(abs(t) - floor, self.width)
        flank = abs(t) - floor - bend
        curvature = (self.inner * (self.width - bend) + self.outer * bend) / self.width
        if order == 2:
            return curvature
        slope = self.inner * floor + bend * (self.inner + curvature) / 2
        if order == 1:
            return mp.sign(t) * (slope + flank * self.outer)
        value = self.inner * floor * (floor / 2 + bend) + bend**2 * (2 * self.inner + curvature) / 6
        return value + flank * (slope + flank * self.outer / 2)

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        return min(self.inner, self.outer), max(self.inner, self.outer)

    @property
    def hessian_lipschitz(self) -> Real:
        return abs(self.outer - self.inner) / self.width


@dataclass(frozen=True)
class Exponential:
    """exp(−t) for t ≥ 0, continued to the left by its Taylor parabola. Its infimum is not attained."""

    infimum = mp.zero
    curvature_range = (mp.zero, mp.one)
    hessian_lipschitz = mp.one

    def derivative(self, t: Real, order: int) -> Real:
        return (-1) ** order * mp.exp(-t) if t >= 0 else (1 - t + t * t / 2, t - 1, mp.one)[order]


@dataclass(frozen=True)
class ConvexSum(Separable):
    """A sum of even convex curves, each with a curvature that is monotone in |t|. So x* = 0 and f* = 0.

    Either no curvature grows with |t|, or the curves are all the same. In both cases the level sets have known radii.
    """

    def __post_init__(self) -> None:
        if self.least_curvature < 0:
            raise ValueError("every curve of a convex sum must be convex")
        if any(map(_stiffens, self.curves)) and len(set(self.curves)) > 1:
            raise ValueError("a curve whose curvature grows can be summed only with copies of itself")

    def radius(self, level: Real) -> Real:
        """max ‖x‖ over f(x) ≤ level.

        As a function of t², a curve is convex if its curvature grows, and concave if it falls. So the farthest point
        shares the level equally among the axes in the first case, and spends it on one axis in the second.
        """
        n = len(self.curves)
        if _stiffens(self.curves[0]):
            return mp.sqrt(n) * _reach(self.curves[0], level / n)
        return max(_reach(curve, level) for curve in set(self.curves))

    def largest_curvature(self, level: Real) -> Real:
        """max ‖H(x)‖ over f(x) ≤ level."""
        first = self.curves[0]
        return first.derivative(_reach(first, level), 2) if _stiffens(first) else self.gradient_lipschitz


def _stiffens(curve: Curve) -> bool:
    return isinstance(curve, Basin) and curve.outer > curve.inner


def _reach(curve: Curve, level: Real) -> Real:
    """The largest t with curve(t) ≤ level."""
    flat = curve.start if isinstance(curve, Basin) and not curve.inner else mp.zero
    if not level:
        return flat
    excess = mp.sqrt(level / curve.curvature_range[1])  # this far past the flat part, the curve is below level / 2
    while curve.derivative(flat + 4 * excess, 0) <= level:
        excess *= 4
    return root(lambda t: curve.derivative(t, 0) - level, flat + excess, flat + 4 * excess)
