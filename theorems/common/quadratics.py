"""Gradients and symmetric matrices, drawn by their structure."""

from mpmath import mp

from reference_solvers.numerics.matrices import diagonal, reflection, with_spectrum, zeros
from reference_solvers.numerics.vectors import Matrix, Vector
from verify import Draw

DIMENSIONS = (1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7, 8)
SPECTRA = ("any", "any", "definite", "singular", "repeated", "ill-conditioned", "zero")
GRADIENTS = ("any", "any", "any", "any", "hard", "hard", "nearly hard", "zero")


def dimension(draw: Draw, most: int = 8, least: int = 1) -> int:
    """A number of variables, more often small than large."""
    return draw.choice("n", [n for n in DIMENSIONS if least <= n <= most])


def axes(draw: Draw, n: int) -> Matrix | None:
    """An orthonormal basis, or None for the coordinate axes."""
    if n == 1 or not draw.flag("rotated"):
        return None
    return reflection(Vector([1, *draw.vector("mirror", n - 1, -2, 2)]))


def spectrum(draw: Draw, n: int) -> Vector:
    """Eigenvalues of size at most 1, the leftmost first."""
    kind = draw.choice("spectrum", SPECTRA)
    if kind == "zero":
        return zeros(n)
    if kind == "ill-conditioned":
        values = [draw.scale(f"size.{i}", "1e-12", 1) * draw.choice(f"sign.{i}", (1, 1, -1)) for i in range(n)]
    else:
        values = list(draw.vector("eigenvalue", n, -1, 1))
    values = sorted(map(abs, values) if kind in ("definite", "singular") else values)
    if kind == "singular":
        values[0] = mp.zero
    if kind == "repeated" and n > 1:
        values[1] = values[0]
    return Vector(values)


def symmetric(draw: Draw, n: int) -> Matrix:
    """A symmetric matrix of norm at most 1."""
    values, basis = spectrum(draw, n), axes(draw, n)
    return with_spectrum(values, basis) if basis else diagonal(values)


def quadratic(draw: Draw, n: int) -> tuple[Vector, Matrix]:
    """g and H, each at a scale from 1e-8 to 1e8. g may be zero, or orthogonal to the leftmost eigenspace, or nearly."""
    values, basis = spectrum(draw, n), axes(draw, n)
    kind = draw.choice("gradient", GRADIENTS)
    coordinates = zeros(n)
    if kind != "zero":
        leftmost = 1 if kind == "any" else 0 if kind == "hard" else draw.scale("hardness", "1e-30", 1)
        entries = (1, *draw.vector("g", n - 1, -2, 2))
        coordinates = Vector(c * (leftmost if value == values[0] else 1) for c, value in zip(entries, values))
        coordinates = draw.scale("g_scale") * coordinates
    values = draw.scale("H_scale") * values
    if basis:
        return coordinates @ basis, with_spectrum(values, basis)
    return coordinates, diagonal(values)


def side(draw: Draw) -> int:
    """Which minimiser to take in the hard case."""
    return draw.choice("side", (1, -1))
