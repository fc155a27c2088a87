"""Convex and strongly convex objectives, degenerate Hessians included, and points to start from."""

from dataclasses import replace

from mpmath import mp

from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.convex import Basin, ConvexSum, Lopsided
from reference_solvers.objectives.curves import Curve, Hyperbola, Parabola
from theorems.common.objectives import objective
from theorems.common.quadratics import dimension
from verify import Draw, Real

DISTANCES = {"typical": ("1/4", "16"), "any distance": ("1e-8", "1000"), "minimiser": ()}
PLACES = ("typical",) * 12 + ("any distance",) * 7 + ("minimiser",)


def least_curvature(draw: Draw, height: Real, strongly: bool) -> Real:
    """The least curvature of a curve whose largest is `height`. It is often zero, unless `strongly`."""
    return height * draw.scale("floor", "1e-4", 1) if strongly or draw.flag("has_floor") else mp.zero


def basin(draw: Draw, inner: Real, outer: Real) -> Basin:
    return Basin(inner, outer, draw.real("bend_start", 0, 2), draw.scale("bend_width", "1/100", 100))


def softening_curve(draw: Draw, strongly: bool) -> Curve:
    """A convex curve whose curvature is largest at its minimiser."""
    family, height = draw.choice("family", ("parabola", "hyperbola", "basin")), draw.scale("height", "1/100", 100)
    if family == "parabola":
        return Parabola(height)
    floor = least_curvature(draw, height, strongly)
    return Hyperbola(height, floor) if family == "hyperbola" else basin(draw, height, floor)


def softened_on_one_side(draw: Draw, curve: Curve, strongly: bool) -> Lopsided:
    """The curve on one side of 0. On the other, the curvature falls to a drawn share of that at 0."""
    inner, share = curve.derivative(mp.zero, 2), draw.real("share", "1e-4" if strongly else 0, 1)
    return _joined(draw, curve, basin(draw, inner, share * inner))


def _joined(draw: Draw, curve: Curve, other: Curve) -> Lopsided:
    return Lopsided(curve, other) if draw.flag("on_the_right") else Lopsided(other, curve)


def convex_sum(draw: Draw, n: int, strongly: bool, symmetric: bool = False) -> ConvexSum:
    """A convex ridge sum with its minimiser at 0, where its curvature is either largest or smallest. Unless `strongly`,
    the smallest curvature is often zero. Unless `symmetric`, half of them are lopsided."""
    is_lopsided = not symmetric and draw.flag("lopsided")

    def softening(draw: Draw) -> Curve:
        curve = softening_curve(draw, strongly)
        return softened_on_one_side(draw.under("other_side"), curve, strongly) if is_lopsided else curve

    if draw.choice("curvature", ("falls", "falls", "grows")) == "falls":
        drawn = objective(draw, n, softening)
    else:
        stiffening = stiffening_curve(draw, strongly, is_lopsided)
        drawn = objective(draw, n, lambda _: stiffening)
    return ConvexSum(drawn.curves, drawn.axes)


def stiffening_curve(draw: Draw, strongly: bool, is_lopsided: bool) -> Curve:
    """A convex curve whose curvature is least at its minimiser. If it is lopsided, one side grows further."""
    height = draw.scale("height", "1/100", 100)
    curve = basin(draw, least_curvature(draw, height, strongly), height)
    if not is_lopsided or curve.inner == height:
        return curve
    other = draw.under("other_side")
    return _joined(other, curve, replace(curve, outer=height * other.scale("stiffer", 1, 100)))


def convex_objective(draw: Draw, strongly: bool = False) -> ConvexSum:
    return convex_sum(draw, dimension(draw), strongly)


def convex_start(draw: Draw, function: ConvexSum) -> Vector:
    """At the minimiser, a few units from it, or at any distance from 1e-8 to 1000."""
    distances = DISTANCES[draw.choice("start", PLACES)]
    offsets = Vector([1, *draw.vector("start_rest", function.dimension - 1, -4, 4)])
    return function.from_coordinates((draw.scale("distance", *distances) if distances else 0) * offsets)
