"""Convex and strongly convex objectives, degenerate Hessians included, and points to start from."""

from mpmath import mp

from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.convex import Basin, ConvexSum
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


def convex_sum(draw: Draw, n: int, strongly: bool) -> ConvexSum:
    """A convex ridge sum with its minimiser at 0, where its curvature is either largest or smallest. Unless `strongly`,
    the smallest curvature is often zero."""
    if draw.choice("curvature", ("falls", "falls", "grows")) == "falls":
        drawn = objective(draw, n, lambda draw: softening_curve(draw, strongly))
    else:
        height = draw.scale("height", "1/100", 100)
        stiffening = basin(draw, least_curvature(draw, height, strongly), height)
        drawn = objective(draw, n, lambda _: stiffening)
    return ConvexSum(drawn.curves, drawn.axes)


def convex_objective(draw: Draw, strongly: bool = False) -> ConvexSum:
    return convex_sum(draw, dimension(draw), strongly)


def convex_start(draw: Draw, function: ConvexSum) -> Vector:
    """At the minimiser, a few units from it, or at any distance from 1e-8 to 1000."""
    distances = DISTANCES[draw.choice("start", PLACES)]
    offsets = Vector([1, *draw.vector("start_rest", function.dimension - 1, -4, 4)])
    return function.from_coordinates((draw.scale("distance", *distances) if distances else 0) * offsets)
