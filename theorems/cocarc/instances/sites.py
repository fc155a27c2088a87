"""Points of convex sets with gradients there, alone and in pairs: what the lemmas on χ are about."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from mpmath import mp

from reference_solvers.cocarc.criticality import Linearisation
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
    """Above 1: the ratio of a later t to this one, and of a larger radius."""

    @cached_property
    def point(self) -> "ArcPoint":
        site, end, downhill = self.site, self.site.arc(self.t), -self.site.g
        p, u = site.region.tangent_part(end, downhill), end - site.x
        z = self.t * downhill - u
        products = (p @ v for v in (downhill, u, z))
        return ArcPoint(norm(u), norm(p), site.extent + self.t * site.g_norm, *products)


@dataclass(frozen=True)
class ArcPoint:
    """x(t) in scalars, with p = P_T(x(t))[−g], and the u and z of (3.20)."""

    theta: Real
    slope: Real
    """‖p‖."""
    size: Real
    """Of x − tg."""
    p_downhill: Real
    p_u: Real
    p_z: Real


@dataclass(frozen=True)
class Chord(AtSite):
    end: Vector
    radius: Real


def gradient_at(draw: Draw, region: ConvexSet, x: Vector) -> Vector:
    """Of size 1 at most. It may press against the boundary, with only a small part along it."""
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
    """Any set, point and gradient, with a place t on the projected-gradient arc and a radius, from tiny to huge."""
    drawn = site(draw)
    t = draw.scale("travel", "1e-4", "1e6") / drawn.g_norm
    return Arc(drawn, t, draw.scale("radius", "1e-4", "1e4"), 1 + draw.scale("growth", "1e-6", 1000))


def chords(draw: Draw) -> Chord:
    """Two points x and x + d of any set, a radius above ‖d‖, and a gradient that may be orthogonal to d."""
    region = convex_set(draw, dimension(draw))
    end, n = point_in(draw, region), region.dimension
    g = gradient_at(draw, region, end)
    # A chord that runs back along the face, and a little way inward, is the hard case.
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

    def phi(self, x: Vector) -> Real:
        return Linearisation(self.site.region, x, self.site.g).minimum(mp.one).value


def blends(draw: Draw) -> Blend:
    """Any set and vector g, and two points that lie in the set or at most 1 away from it."""
    drawn = site(draw)
    region, ends = drawn.region, []
    for name, base in (("first", drawn.x), ("second", point_in(draw.under("second"), region))):
        ends.append(base + draw.real(f"{name}.away", 0, 1) * unit(draw, f"{name}.out", region.dimension))
    return Blend(drawn, ends[0], ends[1], draw.real("weight", 0, 1))


@dataclass(frozen=True)
class Pair:
    """Two points of the set, named so that χ(x) ≥ χ(y), and the steps of the argument that bounds the difference."""

    function: RidgeSum
    region: ConvexSet
    points: tuple[Vector, Vector]
    t: Real
    radius: Real
    growth: Real

    @cached_property
    def sites(self) -> list[Linearisation]:
        return [Linearisation(self.region, x, self.function.gradient(x)) for x in self.points]

    @property
    def x(self) -> Linearisation:
        return max(self.sites, key=lambda site: site.chi)

    @property
    def y(self) -> Linearisation:
        return min(reversed(self.sites), key=lambda site: site.chi)

    @cached_property
    def distance(self) -> Real:
        return norm(self.points[0] - self.points[1])

    @cached_property
    def gradient_change(self) -> Real:
        return norm(self.sites[0].g - self.sites[1].g)

    @cached_property
    def size(self) -> Real:
        return sum(site.size for site in self.sites)

    @cached_property
    def transfer(self) -> "Transfer":
        d = self.x.minimum(mp.one).d
        e = self.x.x + d - self.y.x
        e = e / max(1, norm(e))
        products = self.x.g @ d, self.x.g @ e, self.y.g @ e
        return Transfer(*products, norm(e), norm(e - d))

    @property
    def regimes(self) -> set[str]:
        changes = len({len(self.region.face(x)) for x in self.points}) > 1
        distance = {"near"} if 100 * self.distance < 1 else {"far"} if self.distance > 1 else set()
        return {kind_of(self.region), *distance, *["active set changes"] * changes}

    @property
    def work(self) -> int:
        return 2 * cost_of(self.region)

    def describe(self) -> dict[str, Any]:
        return {"f": self.function, "F": self.region, "x": self.x.x, "y": self.y.x, "χ": (self.x.chi, self.y.chi)}


@dataclass(frozen=True)
class Transfer:
    """d attains χ(x), and e is the projection of x + d − y onto the unit ball."""

    gx_d: Real
    gx_e: Real
    gy_e: Real
    e_norm: Real
    shift: Real
    """‖e − d‖."""


def pairs(draw: Draw) -> Pair:
    """Any function and set, and two of its points, from 1e-8 apart to far apart, on the same face or on others."""
    n = dimension(draw)
    region, function = convex_set(draw, n), objective(draw, n)
    x = point_in(draw, region)
    apart = draw.scale("apart", *(("1e-8", "1/100") if draw.flag("near") else ("1/100", 100)))
    y = region.project_along(x, apart, unit(draw, "toward", n))
    assume(exceeds(norm(x - y), 0, 1 + norm(x)))
    t, radius = draw.scale("t", "1e-4", "1e4"), draw.scale("radius", "1e-4", 100)
    return Pair(function, region, (x, y), t, radius, 1 + apart * draw.real("growth", 0, 1))
