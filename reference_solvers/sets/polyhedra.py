"""Small polyhedra, among them half-spaces and the simplex."""

from collections.abc import Iterable
from itertools import accumulate

import gmpy2
from mpmath import mp

from reference_solvers.numerics import latex
from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.matrices import (
    diagonal,
    zeros,
)
from reference_solvers.numerics.mpfr import precision, to_mpfr
from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.spectrum import inner
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from reference_solvers.sets.convex_sets import ConvexSet, blur, finite_vector, orthogonal_complement

ROUNDED_BITS = 16  # of the constraints' data
MAX_PIVOTS = 1000


class Polyhedron(ConvexSet):
    """⟨normals[i], x⟩ ≤ offsets[i] for each i. The constraints may be redundant, dependent or opposite."""

    def __init__(self, normals: Iterable[Iterable[Real]], offsets: Iterable[Real]) -> None:
        rows, bounds = [finite_vector("a normal", row) for row in normals], finite_vector("the offsets", offsets)
        if len(rows) != len(bounds) or len({len(row) for row in rows}) != 1 or not all(map(any, rows)):
            raise ValueError("a polyhedron needs one offset per normal, and nonzero normals of one length")
        lengths = [norm(row) for row in rows]
        self.normals = Matrix(row / length for length, row in zip(lengths, rows))
        self.offsets = Vector(bound / length for length, bound in zip(lengths, bounds))
        self.dimension = len(rows[0])
        self._some_point = self.project(zeros(self.dimension))  # refuses an empty polyhedron

    def __repr__(self) -> str:
        normals = mp.nstr([list(row) for row in self.normals], 8)
        return f"{type(self).__name__}(normals={normals}, offsets={mp.nstr(list(self.offsets), 8)})"

    def contains(self, x: Vector) -> bool:
        return bool(min(self._slacks(x)) >= -blur(x))

    def project(self, z: Vector) -> Vector:
        return nearest_point(self.normals, self.offsets, z)[0]

    def split(self, x: Vector, v: Vector) -> tuple[Vector, Vector]:
        active = self._active(x)
        return nearest_point(active, zeros(len(active)), v) if active else (v, zeros(len(v)))

    def support(self, w: Vector, near: Vector | None = None) -> Real:
        """Climb along the steepest feasible direction. Its slope falls at each turn, so no cone is met twice."""
        y, size = near or self._some_point, norm(w)
        for _ in range(MAX_PIVOTS):
            uphill = self.tangent_part(y, w)
            if compare(norm(uphill), 0, size) == 0:
                return w @ y
            if (length := self.reach(y, uphill)) == mp.inf:
                return mp.inf
            y = y + length * uphill
        raise CertificationError("the climb to the support point did not end")

    def face(self, x: Vector) -> Matrix:
        return orthogonal_complement(self._active(x), self.dimension)

    def reach(self, x: Vector, d: Vector) -> Real:
        size, rates = norm(d), self.normals @ d
        limits = [slack / rate for slack, rate in zip(self._slacks(x), rates) if compare(rate, 0, size) > 0]
        return max(min(limits, default=mp.inf), mp.zero)

    def _slacks(self, x: Vector) -> Vector:
        return self.offsets - self.normals @ x

    def _active(self, x: Vector) -> Matrix:
        margin = blur(x)
        return Matrix(normal for normal, slack in zip(self.normals, self._slacks(x)) if slack <= margin)

    def equations(self, name: str) -> list[str]:
        return [rf"{name} = \{{x : Ax \le b\}}", f"A = {latex.array(self.normals)}", f"b = {latex.array(self.offsets)}"]


def half_space(normal: Iterable[Real], offset: Real) -> Polyhedron:
    """⟨normal, x⟩ ≤ offset."""
    return Polyhedron([normal], [offset])


class Simplex(Polyhedron):
    """x ≥ 0 with Σx = total."""

    def __init__(self, n: int, total: Real = 1) -> None:
        self.total = mp.mpf(total)
        if n < 1 or not 0 < self.total < mp.inf:
            raise ValueError(f"a simplex needs n ≥ 1 and a positive, finite total, but has {n} and {total}")
        super().__init__([*diagonal([-1] * n), [1] * n, [-1] * n], [*[0] * n, self.total, -self.total])

    def __repr__(self) -> str:
        return f"Simplex({self.dimension}, total={mp.nstr(self.total, 8)})"

    def project(self, z: Vector) -> Vector:
        with mp.extraprec(mp.prec):
            sums = accumulate(sorted(z, reverse=True))
            level = max((largest - self.total) / count for count, largest in enumerate(sums, 1))
        return Vector([max(a - level, mp.zero) for a in z])

    def support(self, w: Vector, near: Vector | None = None) -> Real:
        return self.total * max(w)

    def equations(self, name: str) -> list[str]:
        return [rf"{name} = \{{x \ge 0 : \sum_i x_i = {latex.number(self.total)}\}}"]


def nearest_point(normals: Matrix, offsets: Vector, z: Vector) -> tuple[Vector, Vector]:
    """The point y of a polyhedron with unit normals that is nearest to z, and z − y as a sum of active normals.

    It works at twice the precision, so that both are accurate relative to themselves and not just to z.
    """
    with precision(2 * mp.prec + ROUNDED_BITS):
        method = _DualActiveSet([list(map(to_mpfr, row)) for row in normals], list(map(to_mpfr, offsets)), z)
        method.solve()
        return Vector(method.y), Vector(method.normal_part())


class _DualActiveSet:
    """Goldfarb and Idnani's method. Throughout, y = z − Σ multipliers[i] · normals[i], with multipliers ≥ 0."""

    def __init__(self, normals: list[list[Real]], offsets: list[Real], z: Vector) -> None:
        self.normals, self.offsets, self.y = normals, offsets, list(map(to_mpfr, z))
        self.multipliers: dict[int, Real] = {}
        self.rounding = gmpy2.exp2(ROUNDED_BITS - mp.prec)
        self.noise = self.rounding**2 * max(map(abs, self.y))

    def solve(self) -> None:
        for _ in range(MAX_PIVOTS):
            excess, worst = max((self._excess(i), i) for i in range(len(self.normals)))
            if excess <= self.rounding * max(map(abs, self.y)) + self.noise:
                return
            self._enforce(worst)
        raise CertificationError("the projection onto the polyhedron did not end")

    def normal_part(self) -> list[Real]:
        return [sum(weight * self.normals[i][j] for i, weight in self.multipliers.items()) for j in range(len(self.y))]

    def _excess(self, i: int) -> Real:
        return inner(self.normals[i], self.y) - self.offsets[i]

    def _enforce(self, new: int) -> None:
        """Raise one multiplier until its constraint holds, dropping the others that fall to zero on the way."""
        raised: Real = 0
        while True:
            weights, free = _decompose(self.normals[new], [self.normals[i] for i in self.multipliers])
            rates, square = dict(zip(self.multipliers, weights)), inner(free, free)
            limits = [(self.multipliers[i] / rate, i) for i, rate in rates.items() if rate > self.rounding]
            if square > self.rounding**2:
                limits.append((self._excess(new) / square, new))
            if not limits:
                raise ValueError("the polyhedron is empty")
            length, reached = min(limits)
            self.y = [a - length * b for a, b in zip(self.y, free)]
            self.multipliers = {i: max(self.multipliers[i] - length * rates[i], 0) for i in rates if i != reached}
            raised += length
            if reached == new:
                self.multipliers[new] = raised
                return


def _decompose(v: list[Real], rows: list[list[Real]]) -> tuple[list[Real], list[Real]]:
    """v = Σ weights[i] · rows[i] + rest, where the rows are independent and the rest is orthogonal to them."""
    if not rows:
        return [], v
    first, square = rows[0], inner(rows[0], rows[0])
    shares = [inner(first, u) / square for u in (v, *rows[1:])]
    across = [[a - share * b for a, b in zip(u, first)] for share, u in zip(shares, (v, *rows[1:]))]
    weights, rest = _decompose(across[0], across[1:])
    return [shares[0] - inner(weights, shares[1:]), *weights], rest
