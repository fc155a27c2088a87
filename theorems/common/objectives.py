"""Objectives that are bounded below, with true and tight constants, and points to start from.

An objective is a ridge sum Σ φᵢ(aᵢᵀx). Each function φᵢ of one variable is a *curve*. The first n directions aᵢ are
orthonormal *axes*. Any further term is a *link*, which couples the axes, so that the Hessians need not commute.
"""

from collections.abc import Callable
from itertools import accumulate

from mpmath import mp

from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.objectives.curves import Curve, Hyperbola, Parabola, Shifted, Wave
from reference_solvers.objectives.functions import RidgeSum, Separable
from reference_solvers.objectives.piecewise import Piecewise
from theorems.common.quadratics import axes
from verify import Draw, Real

SMALLEST_CONSTANT = "1e-9"
LINKS = (0, 0, 0, 0, 0, 0, 1, 2)


def spline(draw: Draw, height: Real) -> Piecewise:
    """A cubic spline with a drawn slope at 0, and drawn curvatures at its knots that are positive at both ends."""
    inner = draw.integer("knots", 1, 4)
    left, *widths = (draw.scale(f"width.{i}", "1/64", 64) for i in range(inner + 1))
    bend = draw.scale("bend", "1/1000", 16)
    curvatures = [draw.scale("left_end", "1/100", 100), *(bend * c for c in draw.vector("curvature", inner, -1, 1))]
    curvatures.append(draw.scale("right_end", "1/100", 100))
    slope = -height * draw.real("descent", -4, 4)
    return Piecewise.from_curvatures([-left, 0, *accumulate(widths)], [height * c for c in curvatures], slope, anchor=1)


def ramp(draw: Draw, slope: Real, length: Real) -> Piecewise:
    """Falls at a constant slope from 0 to `length`, and then levels out."""
    bend = length * draw.scale("bend", "1e-4", 100)
    curvature = slope / bend * draw.scale("end_curvature", "1/100", 100)
    return Piecewise.from_curvatures([-bend, 0, length, length + bend], [curvature, 0, 0, curvature], -slope, anchor=1)


def hilltop(draw: Draw, level: bool) -> Piecewise:
    """Concave at 0, where it is level or gently sloping, with a valley on either side."""
    curvature, width = draw.scale("height", "1/100", 100), draw.scale("width", "1/64", 64)
    left, rise = width * draw.scale("lopsided", "1/16", 16), curvature * draw.scale("rise", "1/16", 16)
    slope = 0 if level else -curvature * width * draw.real("descent", 0, 1) ** 3
    return Piecewise.from_curvatures([-left, 0, width], [rise, -curvature, rise], slope, anchor=1)


def curve(draw: Draw) -> Curve:
    family = draw.choice("family", ("parabola", "wave", "wave", "hyperbola", "spline", "spline", "spline"))
    height = draw.scale("height", "1/100", 100)
    if family == "parabola":
        return Parabola(height)
    if family == "spline":
        return spline(draw, height)
    return (Wave if family == "wave" else Hyperbola)(height, height * draw.real("bowl", 0, 2) ** 3)


def link_directions(draw: Draw, n: int) -> list[Vector]:
    """The directions of up to two links. Each has two nonzero coordinates or more, or it would couple nothing."""
    directions = []
    for i in range(draw.choice("links", LINKS) if n > 1 else 0):
        lean = draw.scale(f"link{i}.lean", "1/4", 4) * draw.choice(f"link{i}.side", (-1, 1))
        rest = draw.vector(f"link{i}.rest", n - 2, -2, 2)
        directions.append(Vector([*rest, lean, 1] if i else [1, lean, *rest]))
    return directions


def coupled(draw: Draw, function: Separable, curves: Callable[[Draw], Curve] = curve) -> RidgeSum:
    """The function, perhaps with links. Each is shifted to be least at the minimiser, so f_low is still attained."""
    links = []
    for i, direction in enumerate(link_directions(draw, function.dimension)):
        link = curves(draw.under(f"link{i}"))
        shift = direction @ Vector(map(_minimiser, function.curves)) / norm(direction) - _minimiser(link)
        links.append((Shifted(link, shift) if shift else link, direction))
    return function.linked(links)


def _minimiser(curve: Curve) -> Real:
    return curve.minimiser if isinstance(curve, Piecewise) else mp.zero


def objective(draw: Draw, n: int, curves: Callable[[Draw], Curve] = curve) -> RidgeSum:
    """A sum of curves along rotated or coordinate axes, perhaps coupled. Beyond three dimensions the curves repeat."""
    drawn = [curves(draw.under(f"f{i}")) for i in range(min(n, 3))]
    return coupled(draw, Separable(tuple(drawn[i % 3] for i in range(n)), axes(draw, n)), curves)


def start(draw: Draw, function: RidgeSum) -> Vector:
    """A point at the origin, a few units from it, or at a distance of order 1e-8 to 1000. At the origin the curve of
    each axis has its minimum or, if it is a spline, its drawn slope, which may be zero."""
    n = function.dimension
    offsets = Vector([1 - draw.real("start.0", -3, 5), *draw.vector("start_rest", n - 1, -4, 4)])
    place = draw.choice("start", ("typical", "typical", "typical", "origin", "any distance"))
    distance = {"typical": 1, "origin": 0}[place] if place != "any distance" else draw.scale("distance", "1e-8", 1000)
    return function.from_coordinates(distance * offsets)


def positive(constant: Real) -> Real:
    """The papers ask for positive Lipschitz constants, and a quadratic's Hessian has the constant 0."""
    return max(constant, mp.mpf(SMALLEST_CONSTANT))
