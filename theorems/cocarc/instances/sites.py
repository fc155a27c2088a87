"""What the lemmas on χ are about. A *site* is a convex set, a point x of it and a gradient g there."""

from dataclasses import dataclass, fields
from typing import Any

from mpmath import mp

from reference_solvers.cocarc.criticality import Linearisation
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.objectives.functions import RidgeSum
from reference_solvers.sets.convex_sets import ConvexSet
from theorems.common.objectives import objective
from theorems.common.quadratics import dimension
from theorems.common.sets import convex_set, cost_of, kind_of, place_of, point_in, unit
from verify import Draw, Real, assume, exceeds


@dataclass(frozen=True)
class AtSite:
    site: Linearisation

    @property
    def region(self) -> ConvexSet:
        return self.site.region

    @property
    def sites(self) -> list[Linearisation]:
        return [self.site]

    @property
    def regimes(self) -> set[str]:
        return {kind_of(self.site.region), place_of(self.site.region, self.site.x)}

    @property
    def work(self) -> int:
        return 2 * cost_of(self.site.region)

    def describe(self) -> dict[str, Any]:
        numbers = {field.name: getattr(self, field.name) for field in fields(self) if field.name != "site"}
        return {"F": self.site.region, "x": self.site.x, "g": self.site.g, **numbers}


@dataclass(frozen=True)
class Arc(AtSite):
    t: Real
    radius: Real
    growth: Real
    """A factor above 1. The claims on monotonicity compare t and the radius with this multiple of them."""


@dataclass(frozen=True)
class Chord(AtSite):
    end: Vector
    radius: Real


def gradient_at(draw: Draw, region: ConvexSet, x: Vector) -> Vector:
    """A gradient of norm at most 1. Sometimes −g lies almost in the normal cone, so that x is nearly critical."""
    downhill = unit(draw, "downhill", region.dimension)
    tangent, normal = region.split(x, downhill)
    if draw.choice("gradient", ("any", "any", "pressing")) == "pressing":
        downhill = normal + draw.scale("tangential", "1e-8", 1) * tangent
    return -downhill


def site(draw: Draw) -> Linearisation:
    region = convex_set(draw, dimension(draw))
    x = point_in(draw, region)
    return Linearisation(region, x, draw.scale("g_scale") * gradient_at(draw, region, x))


def arcs(draw: Draw) -> Arc:
    """Any set, point x and gradient g, with a radius and a parameter t of the arc P[x − tg], each from tiny to huge."""
    drawn = site(draw)
    t = draw.scale("travel", "1e-4", "1e6") / drawn.g_norm
    return Arc(drawn, t, draw.scale("radius", "1e-4", "1e4"), 1 + draw.scale("growth", "1e-6", 1000))


def chords(draw: Draw) -> Chord:
    """Two points x and x + d of any set, a radius above ‖d‖, and a gradient that may be orthogonal to d."""
    region = convex_set(draw, dimension(draw))
    end, n = point_in(draw, region), region.dimension
    g = gradient_at(draw, region, end)
    # The bound is tightest for a chord that runs back along the face, and a little way inward.
    tangent, normal = region.split(end, unit(draw, "downhill", n))
    away = tangent - draw.scale("inward", "1e-4", 10) * normal
    away = away if draw.flag("grazing") else unit(draw, "away", n)
    x = region.project_along(end, draw.scale("chord", "1e-4", 100), away)
    d = end - x
    length = norm(d) if exceeds(norm(d), 0, 1 + norm(x)) else mp.zero
    if draw.flag("orthogonal") and length and n > 1:
        g = g - g @ d / length**2 * d
        assume(exceeds(norm(g), 0, 1 / length))
    radius = (length or 1) * (1 + draw.scale("excess", "1e-6", 1000))
    return Chord(Linearisation(region, x, draw.scale("g_scale") * g), end, radius)


@dataclass(frozen=True)
class Blend(AtSite):
    """x₁ and x₂ lie in the set F₁ of (3.23)."""

    x_1: Vector
    x_2: Vector
    weight: Real

    @property
    def regimes(self) -> set[str]:
        return super().regimes | {"outside the set" for x in (self.x_1, self.x_2) if not self.region.contains(x)}


def blends(draw: Draw) -> Blend:
    """Any set and vector g, and two points that lie in the set or at most 1 away from it."""
    drawn = site(draw)
    region, ends = drawn.region, []
    for name, base in (("first", drawn.x), ("second", point_in(draw.under("second"), region))):
        ends.append(base + draw.real(f"{name}.away", 0, 1) * unit(draw, f"{name}.out", region.dimension))
    return Blend(drawn, ends[0], ends[1], draw.real("weight", 0, 1))


@dataclass(frozen=True)
class Pair:
    """Two points of the set, with the gradients there."""

    function: RidgeSum
    region: ConvexSet
    points: tuple[Vector, Vector]
    t: Real
    radius: Real
    growth: Real

    @lazy
    def sites(self) -> list[Linearisation]:
        return [Linearisation(self.region, x, self.function.gradient(x)) for x in self.points]

    @property
    def site(self) -> Linearisation:
        return self.sites[0]

    @property
    def other(self) -> Linearisation:
        return self.sites[1]

    @property
    def visited(self) -> RidgeSum:
        return self.function

    @lazy
    def distance(self) -> Real:
        return norm(self.points[0] - self.points[1])

    @property
    def regimes(self) -> set[str]:
        changes = len({len(self.region.face(x)) for x in self.points}) > 1
        distance = {"near"} if 100 * self.distance < 1 else {"far"} if self.distance > 1 else set()
        return {kind_of(self.region), *distance, *["active set changes"] * changes}

    @property
    def work(self) -> int:
        return 2 * cost_of(self.region)

    def describe(self) -> dict[str, Any]:
        x, y = self.sites
        return {"f": self.function, "F": self.region, "x": x.x, "y": y.x, "χ": (x.chi, y.chi)}


def pairs(draw: Draw) -> Pair:
    """Any function and set, and two points of the set, from 1e-8 apart to far apart, on any of its faces."""
    n = dimension(draw)
    region, function = convex_set(draw, n), objective(draw, n)
    x = point_in(draw, region)
    apart = draw.scale("apart", *(("1e-8", "1/100") if draw.flag("near") else ("1/100", 100)))
    y = region.project_along(x, apart, unit(draw, "toward", n))
    assume(exceeds(norm(x - y), 0, 1 + norm(x)))
    t, radius = draw.scale("t", "1e-4", "1e4"), draw.scale("radius", "1e-4", 100)
    return Pair(function, region, (x, y), t, radius, 1 + apart * draw.real("growth", 0, 1))
