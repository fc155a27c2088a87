"""The criticality measure χ(x, θ) = |min ⟨g, d⟩ over x + d ∈ F, ‖d‖ ≤ θ|, certified by a duality gap.

The minimiser is sought on the projected-gradient arc, but nothing rests on its being there. For every vector w,

    −⟨g, d⟩ ≤ θ‖g + w‖ + sup_F ⟨w, ·⟩ − ⟨w, x⟩   for all feasible d,

and a value is returned only with a feasible d and a w for which the two sides agree.
"""

from dataclasses import dataclass
from functools import cache

from mpmath import mp

from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.reals import is_finite, scaled, sqrt
from reference_solvers.numerics.roots import root
from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.sets.convex_sets import Ball, ConvexSet, extent

RADIUS_BITS = 12  # a step whose length is within these bits of θ is on the sphere


@dataclass(frozen=True)
class LinearMinimum:
    d: Vector
    value: Real
    """⟨g, d⟩."""
    gap: Real
    """The dual bound's distance from the value."""


@dataclass(frozen=True)
class Linearisation:
    """A point of a convex set, with a gradient there. With a model's gradient, `chi` is χ^m."""

    region: ConvexSet
    x: Vector
    g: Vector

    def __post_init__(self) -> None:
        if not len(self.x) == len(self.g) == self.region.dimension:
            sizes = f"{len(self.x)}, {len(self.g)} and {self.region.dimension}"
            raise ValueError(f"x, g and the set must have one dimension, but have {sizes}")
        if not all(map(is_finite, (*self.x, *self.g))):
            raise ValueError("x and g must be finite")

    @lazy
    def g_norm(self) -> Real:
        return norm(self.g)

    @lazy
    def extent(self) -> Real:
        return extent(self.x)

    @lazy
    def size(self) -> Real:
        """What the rounding error of χ is relative to."""
        return self.g_norm * self.extent

    @lazy
    def chi(self) -> Real:
        """(3.1)."""
        return abs(self.unit_minimum.value)

    @lazy
    def unit_minimum(self) -> LinearMinimum:
        return self.minimum(mp.one)

    def chi_within(self, radius: Real) -> Real:
        """χ(x, θ) of (3.4)."""
        return abs(self.minimum(radius).value)

    def pi(self, radius: Real) -> Real:
        """π(x, θ) of (3.5)."""
        return self.chi_within(radius) / radius

    def arc(self, t: Real) -> Vector:
        """x(t) of (3.3)."""
        return self.region.project_along(self.x, -t, self.g)

    def theta(self, t: Real) -> Real:
        """θ(x, t) of (3.3)."""
        return self.distance(self.arc(t))

    def distance(self, y: Vector) -> Real:
        return norm(y - self.x)

    def slope_at(self, y: Vector) -> Real:
        """‖P_T(y)[−g]‖."""
        return norm(self.region.tangent_part(y, -self.g))

    def minimum(self, radius: Real) -> LinearMinimum:
        """The solution of (3.6). Here x may lie outside the set, by at most the radius."""
        if not 0 < radius < mp.inf:
            raise ValueError(f"the radius must be positive and finite, but is {radius}")
        if not self.g_norm or not self.region.contains(self.x):
            nearest = self.region.project(self.x)
            room = compare(radius, self.distance(nearest), self.extent)
            if room < 0:
                raise ValueError(f"no point of the set is within {mp.nstr(mp.mpf(radius), 8)} of x")
            if room == 0 or not self.g_norm:  # there is one feasible d, or all are as good
                d = nearest - self.x
                return LinearMinimum(d, self.g @ d, mp.zero)
        return self._certified(radius, *self._search(radius))

    def _search(self, radius: Real) -> tuple[Vector, Real]:
        """The point where the arc leaves the ball, and its t; or where the arc ends, and t = ∞.

        On each face of a polyhedron θ² is linear in t², so the search is in those.
        """
        if isinstance(self.region, Ball):  # here the arc only tends to its end
            end = self.region.maximiser(-self.g)
            if compare(self.distance(end), radius) <= 0:
                return end, mp.inf
        resolution = scaled(radius * (radius + self.extent), RADIUS_BITS - mp.prec)
        point = cache(lambda square: self.arc(sqrt(square)))

        def excess(square: Real) -> Real:
            d = point(square) - self.x
            difference = d @ d - radius**2
            return difference if abs(difference) > resolution else mp.zero

        inside, square = mp.zero, (radius / self.g_norm) ** 2
        for count in range(mp.prec):
            if (shortfall := -excess(square)) <= 0:
                square = root(excess, inside, square) if shortfall else square
                return point(square), sqrt(square)
            if compare(slope := self.slope_at(point(square)), 0, self.g_norm) == 0:
                return point(square), mp.inf
            # Newton's step is exact on the last face of a box. Elsewhere the arc can rest at a vertex, so hurry on.
            inside, square = square, max(square + shortfall / slope**2, scaled(square, 2 * (count - 1)))
        raise CertificationError("the projected-gradient arc neither ends nor leaves the ball")

    def _certified(self, radius: Real, y: Vector, t: Real) -> LinearMinimum:
        d = y - self.x
        value = self.g @ d
        w = self.region.split(y, -(self.g + d / t))[1]
        bound = radius * norm(self.g + w) + self.region.support(w, y) - w @ self.x
        lengths = radius + self.extent
        feasible = self.region.contains(y) and compare(norm(d), radius, lengths) <= 0
        if not feasible or bound == mp.inf or compare(bound, -value, (self.g_norm + norm(w)) * lengths):
            raise CertificationError(f"χ could not be certified: its bounds are {-value} and {bound}")
        return LinearMinimum(d, value, abs(bound + value))
