"""Closed convex sets at the working precision: what they all offer, and boxes and balls."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from mpmath import mp

from reference_solvers.numerics import latex, scalars
from reference_solvers.numerics.matrices import (
    identity,
    orthonormalize,
    zeros,
)
from reference_solvers.numerics.reals import is_finite, sqrt
from reference_solvers.numerics.scalars import Real
from reference_solvers.numerics.vectors import Matrix, Vector, norm


def extent(x: Vector) -> Real:
    """What the rounding error of a point is relative to. A projection can cancel to 0, hence the 1."""
    return 1 + max(map(abs, x))


def blur(x: Vector) -> Real:
    """A point that is this near to a constraint lies on it."""
    return scalars.blur(extent(x))


def finite_vector(name: str, entries: Iterable[Real]) -> Vector:
    vector = Vector(entries)
    if not vector or not all(map(is_finite, vector)):
        raise ValueError(f"{name} must have at least one entry, and all must be finite")
    return vector


class ConvexSet(ABC):
    """A closed, convex and nonempty set F."""

    dimension: int
    curvature: Real = 0
    """Of the boundary."""

    @abstractmethod
    def contains(self, x: Vector) -> bool:
        """Whether x ∈ F, up to rounding."""

    @abstractmethod
    def project(self, z: Vector) -> Vector:
        """P_F[z]."""

    @abstractmethod
    def split(self, x: Vector, v: Vector) -> tuple[Vector, Vector]:
        """The projections of v onto the tangent cone and the normal cone at x ∈ F. Their sum is v."""

    @abstractmethod
    def support(self, w: Vector, near: Vector | None = None) -> Real:
        """sup ⟨w, y⟩ over y ∈ F, which may be infinite. A point of F `near` a maximiser saves work."""

    @abstractmethod
    def face(self, x: Vector) -> Matrix:
        """An orthonormal basis of the directions that are tangent to every constraint active at x ∈ F."""

    @abstractmethod
    def reach(self, x: Vector, d: Vector) -> Real:
        """The largest τ with x + τd ∈ F, for x ∈ F. It may be infinite."""

    def tangent_part(self, x: Vector, v: Vector) -> Vector:
        """P_T(x)[v]."""
        return self.split(x, v)[0]

    def project_along(self, x: Vector, t: Real, d: Vector) -> Vector:
        """P_F[x + td], in which x keeps its digits however large t is."""
        with mp.extraprec(mp.prec):
            far = x + t * d
        return Vector(self.project(far))


def orthogonal_complement(normals: Iterable[Vector], n: int) -> Matrix:
    spanned = orthonormalize(normals)
    return orthonormalize(identity(n), spanned)[len(spanned) :] if spanned else identity(n)


class Box(ConvexSet):
    """lower ≤ x ≤ upper. Bounds may be infinite, or equal."""

    def __init__(self, lower: Iterable[Real], upper: Iterable[Real]) -> None:
        self.lower, self.upper = Vector(lower), Vector(upper)
        self.dimension = len(self.lower)
        if not 0 < self.dimension == len(self.upper):
            raise ValueError(
                f"a box needs a bound of each kind per variable, not {self.dimension} and {len(self.upper)}"
            )
        for i, (low, high) in enumerate(zip(self.lower, self.upper)):
            if not (low <= high and low < mp.inf and high > mp.ninf):
                raise ValueError(f"the box is empty: variable {i} has the bounds {low} and {high}")

    def __repr__(self) -> str:
        return f"Box(lower={mp.nstr(list(self.lower), 8)}, upper={mp.nstr(list(self.upper), 8)})"

    def contains(self, x: Vector) -> bool:
        margin = blur(x)
        return all(low - margin <= a <= high + margin for low, a, high in zip(self.lower, x, self.upper))

    def project(self, z: Vector) -> Vector:
        return Vector([low if a < low else high if a > high else a for low, a, high in zip(self.lower, z, self.upper)])

    def split(self, x: Vector, v: Vector) -> tuple[Vector, Vector]:
        margin = blur(x)
        blocked = [(high - a if b > 0 else a - low) <= margin for low, a, high, b in zip(self.lower, x, self.upper, v)]
        tangent = Vector([mp.zero if stop else b for stop, b in zip(blocked, v)])
        return tangent, Vector([b if stop else mp.zero for stop, b in zip(blocked, v)])

    def support(self, w: Vector, near: Vector | None = None) -> Real:
        return mp.fsum(a * (high if a > 0 else low) for low, a, high in zip(self.lower, w, self.upper) if a)

    def face(self, x: Vector) -> Matrix:
        margin, axes = blur(x), identity(self.dimension)
        return Matrix(e for e, low, a, high in zip(axes, self.lower, x, self.upper) if low + margin < a < high - margin)

    def reach(self, x: Vector, d: Vector) -> Real:
        limits = [((high if b > 0 else low) - a) / b for low, a, high, b in zip(self.lower, x, self.upper, d) if b]
        return max(min(limits, default=mp.inf), mp.zero)

    def equations(self, name: str) -> list[str]:
        sides = (f"[{latex.number(low)}, {latex.number(high)}]" for low, high in zip(self.lower, self.upper))
        return [f"{name} = " + r" \times ".join(sides)]


def whole_space(n: int) -> Box:
    return Box([mp.ninf] * n, [mp.inf] * n)


class Ball(ConvexSet):
    """‖x − centre‖ ≤ radius."""

    def __init__(self, centre: Iterable[Real], radius: Real) -> None:
        self.centre, self.radius = finite_vector("the centre", centre), mp.mpf(radius)
        if not 0 < self.radius < mp.inf:
            raise ValueError(f"the radius must be positive and finite, but is {radius}")
        self.dimension, self.curvature = len(self.centre), 1 / self.radius

    def __repr__(self) -> str:
        return f"Ball(centre={mp.nstr(list(self.centre), 8)}, radius={mp.nstr(self.radius, 8)})"

    def contains(self, x: Vector) -> bool:
        return bool(norm(x - self.centre) <= self.radius + blur(x))

    def project(self, z: Vector) -> Vector:
        offset = z - self.centre
        distance = norm(offset)
        return z if distance <= self.radius else self.centre + self.radius / distance * offset

    def split(self, x: Vector, v: Vector) -> tuple[Vector, Vector]:
        for normal in self._normals(x):
            if (outward := normal @ v) > 0:
                return v - outward * normal, outward * normal
        return v, zeros(self.dimension)

    def support(self, w: Vector, near: Vector | None = None) -> Real:
        return w @ self.centre + self.radius * norm(w)

    def maximiser(self, w: Vector) -> Vector:
        """Where the support function is attained, for w ≠ 0."""
        return self.centre + self.radius / norm(w) * w

    def face(self, x: Vector) -> Matrix:
        return orthogonal_complement(self._normals(x), self.dimension)

    def reach(self, x: Vector, d: Vector) -> Real:
        if not any(d):
            return mp.inf
        offset, square = x - self.centre, d @ d
        outward = offset @ d
        room = 0 if self._normals(x) else self.radius**2 - offset @ offset
        radical = sqrt(outward**2 + square * room)
        return room / (radical + outward) if outward > 0 else (radical - outward) / square

    def _normals(self, x: Vector) -> Matrix:
        offset = x - self.centre
        distance = norm(offset)
        return Matrix([offset / distance] if distance >= self.radius - blur(x) else [])

    def equations(self, name: str) -> list[str]:
        return [rf"{name} = \{{x : \|x - {latex.array(self.centre)}\| \le {latex.number(self.radius)}\}}"]
