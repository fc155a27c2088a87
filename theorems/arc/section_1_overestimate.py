"""Section 1: the cubic overestimate."""

from dataclasses import dataclass
from fractions import Fraction

from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.objectives.functions import RidgeSum
from theorems.common.objectives import objective, positive, start
from theorems.common.quadratics import dimension
from verify import Checks, Draw, at_most, claim


@dataclass(frozen=True)
class Segment:
    f: RidgeSum
    x: Vector
    s: Vector


def segments(draw: Draw) -> Segment:
    """Any objective, any point, and a step of any length from 1e-4 to 1e4."""
    f = objective(draw, dimension(draw))
    x = start(draw, f)
    return Segment(f, x, draw.scale("length", "1e-4", "1e4") * draw.vector("s", len(x), -1, 1))


@claim("Remark overestimate", equation="1.1", given=segments)
def cubic_overestimate(segment: Segment) -> Checks:
    r"""If $H$ is $L$-Lipschitz, $f(x+s) \le f(x) + s^Tg + \frac12 s^THs + \frac16 L\|s\|^3$ for all $s$."""
    f, s, point = segment.f, segment.s, segment.f.at(segment.x)
    terms = (
        f.value(point.x + s),
        -point.f,
        -(point.g @ s),
        -(s @ (point.H @ s)) / 2,
    )
    cubic = positive(f.hessian_lipschitz) * norm(s) ** 3
    yield at_most(sum(terms), cubic, constant=Fraction(1, 6), scale=point.size + max(map(abs, terms)))
