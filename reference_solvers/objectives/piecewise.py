"""Twice continuously differentiable piecewise polynomials, with constants computed from their pieces."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from mpmath import mp

from reference_solvers.numerics import latex
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.roots import root
from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.vectors import Vector

Polynomial = Sequence[Real]  # coefficients, the constant first


@dataclass(frozen=True)
class Piecewise:
    """A curve that is pieces[i](t − knots[i − 1]) right of knot i − 1, and pieces[0](t − knots[0]) left of them all.

    The two outer pieces are parabolas.
    """

    knots: Vector
    pieces: tuple[Polynomial, ...]

    @classmethod
    def from_curvatures(
        cls, knots: Sequence[Real], curvatures: Sequence[Real], slope: Real = 0, anchor: int = 0
    ) -> "Piecewise":
        """The cubic spline with these curvatures at the knots, and with value 0 and this slope at knots[anchor]."""
        knots, curvatures = _increasing(knots), Vector(curvatures)
        jets: dict[int, Polynomial] = {anchor: Vector((0, slope, curvatures[anchor] / 2))}

        def cubic(i: int, neighbour: int) -> Polynomial:
            return (*jets[i], (curvatures[neighbour] - curvatures[i]) / (6 * (knots[neighbour] - knots[i])))

        for i, j in (*pairwise(range(anchor, len(knots))), *pairwise(range(anchor, -1, -1))):
            piece, width = cubic(i, j), knots[j] - knots[i]
            jets[j] = (evaluate(piece, width), evaluate(differentiate(piece), width), curvatures[j] / 2)
        last = len(knots) - 1
        return cls(knots, (jets[0], *(cubic(i, i + 1) for i in range(last)), jets[last]))

    @classmethod
    def hermite(cls, knots: Sequence[Real], jets: Sequence[tuple[Real, Real, Real]]) -> "Piecewise":
        """The quintic spline with this (value, slope, curvature) at each knot."""
        knots = _increasing(knots)
        parabolas = [Vector((value, slope, mp.mpf(curvature) / 2)) for value, slope, curvature in jets]
        quintics = [_quintic(*ends, b - a) for (a, b), ends in zip(pairwise(knots), pairwise(parabolas))]
        return cls(knots, (parabolas[0], *quintics, parabolas[-1]))

    def derivative(self, t: Real, order: int) -> Real:
        i = bisect_right(self.knots, t)
        return evaluate(self._derivatives[order][i], t - self.knots[max(i - 1, 0)])

    @lazy
    def infimum(self) -> Real:
        tails = _tail_infimum(self.pieces[0], -1), _tail_infimum(self.pieces[-1], 1)
        return min(*tails, *self._extreme_values(0))

    @lazy
    def minimiser(self) -> Real:
        """The leftmost knot or turning point at which the curve is least. It must be bounded below."""
        tails = (self.knots[0], self.pieces[0]), (self.knots[-1], self.pieces[-1])
        places = [*self.knots, *(knot - slope / (2 * half) for knot, (_, slope, half) in tails if half)]
        for slope, (a, b) in zip(self._derivatives[1][1:], pairwise(self.knots)):
            places.extend(a + t for t in sign_changes(slope, b - a))
        values = {t: self.derivative(t, 0) for t in places}
        least, size = min(values.values()), max(abs(values[knot]) for knot in self.knots)
        return min(t for t, value in values.items() if compare(value, least, size) == 0)

    @lazy
    def curvature_range(self) -> tuple[Real, Real]:
        values = [2 * self.pieces[0][2], *self._extreme_values(2)]
        return min(values), max(values)

    @lazy
    def hessian_lipschitz(self) -> Real:
        return max(map(abs, self._extreme_values(3)), default=mp.zero)

    @lazy
    def _derivatives(self) -> list[list[Polynomial]]:
        orders = [list(self.pieces)]
        for _ in range(3):
            orders.append([differentiate(piece) for piece in orders[-1]])
        return orders

    def _extreme_values(self, order: int) -> Iterator[Real]:
        for piece, (a, b) in zip(self._derivatives[order][1:], pairwise(self.knots)):
            yield from (evaluate(piece, t) for t in (0, *sign_changes(differentiate(piece), b - a), b - a))

    def latex(self) -> str:
        rows = []
        for i, piece in enumerate(self.pieces):
            knot = self.knots[max(i - 1, 0)]
            u = f"({latex.minus(knot)})" if knot else "t"
            powers = ["", u, *(f"{u}^{n}" for n in range(2, len(piece)))]
            upto = rf"t < {latex.number(self.knots[i])}" if i < len(self.knots) else r"\text{beyond}"
            rows.append((latex.combination(*zip(piece, powers)), upto))
        return latex.cases(rows)


def evaluate(p: Polynomial, t: Real) -> Real:
    value = p[-1] if p else mp.zero
    for coefficient in p[-2::-1]:
        value = value * t + coefficient
    return value


def differentiate(p: Polynomial) -> Polynomial:
    return tuple(power * coefficient for power, coefficient in enumerate(p) if power)


def sign_changes(p: Polynomial, width: Real) -> list[Real]:
    """Where p changes sign in [0, width]: at most once between neighbouring sign changes of p′."""
    if len(p) < 2:
        return []
    points = [mp.zero, *sign_changes(differentiate(p), width), width]
    above = [evaluate(p, t) > 0 for t in points]
    brackets = [
        (b, a) if left else (a, b) for (a, b), (left, right) in zip(pairwise(points), pairwise(above)) if left != right
    ]
    return [root(lambda t: evaluate(p, t), *bracket) for bracket in brackets]


def _increasing(knots: Sequence[Real]) -> Vector:
    if not knots or any(a >= b for a, b in pairwise(knots)):
        raise ValueError("a spline needs at least one knot, and its knots must increase")
    return Vector(knots)


def _quintic(left: Polynomial, right: Polynomial, h: Real) -> Polynomial:
    value = (right[0] - evaluate(left, h)) / h**3
    slope = (right[1] - evaluate(differentiate(left), h)) / h**2
    bend = (right[2] - left[2]) / h
    return (
        *left,
        10 * value - 4 * slope + bend,
        (7 * slope - 15 * value - 2 * bend) / h,
        (6 * value - 3 * slope + bend) / h**2,
    )


def _tail_infimum(parabola: Polynomial, direction: int) -> Real:
    value, slope, half_curvature = parabola
    if half_curvature >= 0 and slope * direction >= 0:
        return value
    return value - slope**2 / (4 * half_curvature) if half_curvature > 0 else mp.ninf
