"""Section 1: the cubic overestimate."""

from dataclasses import dataclass
from fractions import Fraction

from reference_solvers import linalg
from reference_solvers.functions import Separable
from reference_solvers.linalg import Vector
from theorems.strategies import dimension, objective, start
from theorems.strategies.objectives import positive
from verify import Checks, Draw, at_most, claim


@dataclass(frozen=True)
class Segment:
    f: Separable
    x: Vector
    s: Vector


def segments(draw: Draw) -> Segment:
    """Any objective, any point, and a step of any length from 1e-4 to 1e4."""
    f = objective(draw, dimension(draw))
    x = start(draw, f)
    return Segment(f, x, linalg.scale(draw.scale("length", "1e-4", "1e4"), draw.vector("s", len(x), -1, 1)))


@claim("Remark overestimate", equation="1.1", given=segments)
def cubic_overestimate(segment: Segment) -> Checks:
    r"""If $H$ is $L$-Lipschitz, $f(x+s) \le f(x) + s^Tg + \frac12 s^THs + \frac16 L\|s\|^3$ for all $s$."""
    f, s, point = segment.f, segment.s, segment.f.at(segment.x)
    terms = (
        f.value(linalg.add(point.x, s)),
        -point.f,
        -linalg.dot(point.g, s),
        -linalg.dot(s, linalg.matvec(point.H, s)) / 2,
    )
    cubic = positive(f.hessian_lipschitz) * linalg.norm(s) ** 3
    yield at_most(sum(terms), cubic, constant=Fraction(1, 6), scale=point.size + max(map(abs, terms)))
