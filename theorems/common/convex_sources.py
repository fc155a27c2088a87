"""Sources for an author's claims about positive definite matrices and smooth convex functions."""

from dataclasses import dataclass

from reference_solvers.numerics.matrices import diagonal, with_spectrum
from reference_solvers.numerics.vectors import Matrix, Vector, eigenvalues
from reference_solvers.objectives.convex import ConvexFunction
from theorems.common.convex_objectives import convex_start, convex_sum
from theorems.common.quadratics import axes, dimension
from theorems.common.sets import unit
from verify import Draw, Real


@dataclass(frozen=True)
class MatrixInstance:
    """A positive definite matrix, its least and largest eigenvalues, and two nonzero vectors."""

    A: Matrix
    mu: Real
    L: Real
    x: Vector
    y: Vector


@dataclass(frozen=True)
class ConvexInstance:
    """A smooth convex function, its constants, and two points."""

    f: ConvexFunction
    mu: Real
    L: Real
    minimiser: Vector
    minimum: Real
    x: Vector
    y: Vector


def positive_definite(draw: Draw, n: int) -> Matrix:
    """A matrix with a least eigenvalue from 1e-4 to 1e4, and a condition number up to 100, or sometimes to 1e12."""
    least, most = draw.scale("least_eigenvalue", "1e-4", "1e4"), draw.choice("condition", ("100", "100", "1e12"))
    values = least * Vector([1, *(draw.scale(f"eigenvalue_ratio.{i}", 1, most) for i in range(1, n))])
    basis = axes(draw, n)
    return with_spectrum(values, basis) if basis else diagonal(values)


def convex_function(draw: Draw, n: int, strongly: bool = False, symmetric: bool = False) -> ConvexFunction:
    """A smooth convex function. x* and f* are drawn too, so that no claim holds just because they are zero."""
    shape = convex_sum(draw, n, strongly, symmetric)
    return ConvexFunction(shape, draw.vector("minimiser", n, -4, 4), draw.real("minimum", -4, 4))


def point_around(draw: Draw, function: ConvexFunction) -> Vector:
    """The minimiser, or a point on any side of it, near or far."""
    return function.minimiser + draw.choice("side", (1, -1)) * convex_start(draw, function.shape)


def positive_definite_matrices(draw: Draw) -> MatrixInstance:
    """Symmetric positive definite matrices, some with repeated eigenvalues or ill-conditioned, and two vectors."""
    n = dimension(draw)
    A = positive_definite(draw, n)
    x, y = (draw.scale(f"{name}.norm", "1/100", 100) * unit(draw, name, n) for name in "xy")
    values = eigenvalues(A)
    return MatrixInstance(A, values[0], values[-1], x, y)


def convex_functions(draw: Draw, symmetric: bool = False) -> ConvexInstance:
    """Smooth convex functions, some lopsided, with singular Hessians or with many minimisers, and two points."""
    return _with_points(draw, convex_function(draw, dimension(draw), symmetric=symmetric))


def strongly_convex_functions(draw: Draw, symmetric: bool = False) -> ConvexInstance:
    """Smooth strongly convex functions, and two points."""
    return _with_points(draw, convex_function(draw, dimension(draw), strongly=True, symmetric=symmetric))


def _with_points(draw: Draw, f: ConvexFunction) -> ConvexInstance:
    x = point_around(draw.under("x"), f)
    if draw.choice("pair", ("apart", "apart", "close")) == "close":
        y = x + draw.scale("y.step", "1e-8", 1) * unit(draw, "y.direction", len(x))
    else:
        y = point_around(draw.under("y"), f)
    return ConvexInstance(f, f.mu, f.L, f.minimiser, f.minimum, x, y)
