"""Convex sets, and points inside them, on their faces and at their vertices."""

from mpmath import mp

from reference_solvers.numerics.matrices import identity
from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.sets.convex_sets import Ball, Box, ConvexSet, whole_space
from reference_solvers.sets.polyhedra import Polyhedron, Simplex, half_space
from verify import Draw, Real

KINDS = ("whole space", "box", "ball", "half-space", "simplex", "polyhedron")
PLACES = ("inside", "on a face", "at a vertex")
BOUNDS = ("lower", "upper", "both", "both", "both", "neither", "equal")


def convex_set(draw: Draw, n: int) -> ConvexSet:
    """The whole space, a box, a ball, a half-space, a simplex or a polyhedron, from 1/100 to 100 across."""
    kind = draw.choice("set", (*KINDS, "box", "ball", "polyhedron"))
    if kind == "whole space":
        return whole_space(n)
    size = draw.scale("set.size", "1/100", 100)
    if kind == "box":
        return Box(*zip(*(_bounds(draw.under(f"set.{i}"), size) for i in range(n))))
    if kind == "ball":
        return Ball(draw.vector("set.centre", n, -2, 2), size)
    if kind == "simplex":
        return Simplex(n, size)
    if kind == "half-space":
        return half_space(unit(draw, "set.normal", n), size * draw.real("set.offset", -1, 1))
    # The origin is feasible, and is a degenerate vertex if enough offsets are zero.
    count = draw.integer("set.constraints", 2, min(n + 3, 6))
    normals = [unit(draw, f"set.normal.{i}", n) for i in range(count)]
    return Polyhedron(normals, size * draw.vector("set.offsets", count, 0, 1))


def _bounds(draw: Draw, size: Real) -> tuple[Real, Real]:
    kind = draw.choice("bounds", BOUNDS)
    if kind == "neither":
        return mp.ninf, mp.inf
    end = size * draw.real("end", -1, 1)
    if kind == "both":
        return end, end + size * draw.scale("width", "1/16", 4)
    return {"lower": (end, mp.inf), "upper": (mp.ninf, end), "equal": (end, end)}[kind]


def unit(draw: Draw, name: str, n: int) -> Vector:
    """Any unit vector."""
    v = draw.vector(name, n, -1, 1)
    return v / norm(v) if any(v) else identity(n)[0]


def point_in(draw: Draw, region: ConvexSet, near: Vector | None = None) -> Vector:
    """A point of the set: the projection of `near`, or of a drawn point. It may then be pushed in a drawn direction and
    projected again, which often lands on the boundary, and then moved back by as little as 1e-8 of the way."""
    n = region.dimension
    x = region.project(draw.vector("x", n, -4, 4) if near is None else near)
    place = draw.choice("place", ("projected", "projected", "pushed out", "drawn back"))
    if place == "projected":
        return x
    outward = unit(draw, "push", n)
    far = region.project_along(x, draw.scale("push.length", 1, 100), outward)
    if place == "pushed out":
        return far
    back = region.project_along(x, -1, outward)
    return far + draw.scale("back", "1e-8", 1) * (back - far)


def kind_of(region: ConvexSet) -> str:
    if isinstance(region, Box):
        return "box" if any(map(mp.isfinite, (*region.lower, *region.upper))) else "whole space"
    if isinstance(region, Polyhedron):
        return "simplex" if isinstance(region, Simplex) else "polyhedron" if len(region.normals) > 1 else "half-space"
    return "ball"


def place_of(region: ConvexSet, x: Vector) -> str:
    freedom = len(region.face(x))
    return "inside" if freedom == region.dimension else "on a face" if freedom else "at a vertex"


def cost_of(region: ConvexSet) -> int:
    """The cost of computing χ once over this set, in the units of an instance's `work`."""
    return 1 + region.dimension // 2 + 2 * (region.dimension > 1 and not isinstance(region, Box))
