"""The nonsmooth subproblems (2.5) and (2.10) of the short-step paper, each answer certified by a duality gap.

The dual of minimising ℓ over ‖s‖ ≤ Δ is to maximise yᵀc + w r − Δ‖Jᵀy + w g‖ over ‖y‖ ≤ 1 and |w| ≤ 1, with y ≤ 0 on
the inequalities.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import TypeVar

from mpmath import mp

from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.matrices import (
    identity,
    orthonormalize,
    zeros,
)
from reference_solvers.numerics.mpfr import precision, to_mpfr
from reference_solvers.numerics.reals import from_mpfr, sqrt
from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from reference_solvers.short_step.secular import SecularProblem

MAX_INEQUALITIES = 8  # the solver may try every subset of them
NOISE_BITS, GAP_BITS = 12, 20  # what rounding may have cost the data, and the certificate

T = TypeVar("T")


def subsets(items: Sequence[T]) -> Iterator[tuple[T, ...]]:
    return (chosen for count in range(len(items) + 1) for chosen in combinations(items, count))


def violation(c: Vector, inequalities: int) -> Real:
    """‖(c_E, min(0, c_I))‖, where the last entries of c are c_I."""
    if not inequalities:
        return norm(c)
    split = len(c) - inequalities
    return norm(Vector([*c[:split], *(min(a, mp.zero) for a in c[split:])]))


def miss(r: Real, one_sided: bool) -> Real:
    """What the merit function charges for r = f − t."""
    return max(r, mp.zero) if one_sided else abs(r)


@dataclass(frozen=True)
class Linearisation:
    """ℓ(s) = violation(c + Js) + |r + gᵀs|. It is ℓ_φ for r = f − t, and ℓ_c for r = 0 and g = 0."""

    c: Vector
    J: Matrix
    r: Real
    g: Vector
    inequalities: int = 0
    one_sided: bool = False
    """Whether max(·, 0) stands for |·|, as in the paper's footnote 4."""
    cancelled: Real = 0
    """The size of the terms that cancelled in c and r."""

    def __post_init__(self) -> None:
        if not self.c or not self.g or len(self.J) != len(self.c) or any(len(row) != len(self.g) for row in self.J):
            raise ValueError("J needs a row for each entry of c and a column for each entry of g, at least one of each")
        if not 0 <= self.inequalities <= (most := min(len(self.c), MAX_INEQUALITIES)):
            raise ValueError(f"inequalities must be from 0 to {most}, but is {self.inequalities}")
        if not mp.isfinite(self.phi + self.slope + mp.fsum(self.c)):
            raise ValueError("c, J, r and g must be finite")

    @property
    def equalities(self) -> int:
        return len(self.c) - self.inequalities

    @lazy
    def c_norm(self) -> Real:
        return violation(self.c, self.inequalities)

    @lazy
    def phi(self) -> Real:
        """ℓ(0)."""
        return self.c_norm + miss(self.r, self.one_sided)

    @lazy
    def slope(self) -> Real:
        """The Frobenius norm of J and g together."""
        return norm(Vector(a for row in (*self.J, self.g) for a in row))

    @lazy
    def size(self) -> Real:
        """What the rounding error of χ is relative to."""
        return self.phi + abs(self.r) + self.slope + self.cancelled

    @lazy
    def unit_step(self) -> "ModelStep":
        return minimiser(self, mp.one)

    @property
    def chi(self) -> Real:
        """χ, or ψ for ℓ_c. Where ℓ has a zero in the unit ball this is ℓ(0) itself, with no rounding."""
        return self.unit_step.decrease

    @lazy
    def shortest_zero(self) -> Vector | None:
        """The shortest s with ℓ(s) = 0, by linear algebra alone, or None if there is none."""
        roots = []
        for rows in self.active_sets():
            equations = [(self.J[i], self.c[i]) for i in rows]
            roots.append(_shortest_solution([*equations, (self.g, self.r)], len(self.g), self.size))
            roots += [_shortest_solution(equations, len(self.g), self.size)] if self.one_sided else []
        return min((s for s in roots if compare(self.value(s), 0, self.size) == 0), key=norm, default=None)

    @lazy
    def least_weights(self) -> Vector:
        """The (a, b) that minimises ‖Jᵀa + bg‖ subject to aᵀc + br = ℓ(0), for equalities only.

        Gram–Schmidt on the rows of J and g, which records the weights that make each orthonormal direction.
        """
        rows, values = Matrix([*self.J, self.g]), Vector([*self.c, self.r])
        lengths = [norm(row) for row in rows]
        basis: list[tuple[Vector, Vector]] = []
        for weights in identity(len(rows)):
            for earlier, direction in basis * 2:  # the second pass removes the rounding of the first
                weights = weights - (weights @ rows @ direction) * earlier
            rest = weights @ rows
            if compare(norm(rest), 0, mp.fdot(map(abs, weights), lengths)):
                basis.append((weights / norm(rest), rest / norm(rest)))
            elif compare(weights @ values, 0, norm(weights) * self.phi):
                return self.phi / (weights @ values) * weights
        least = sum((weights @ values * weights for weights, _ in basis), zeros(len(rows)))
        return self.phi / (least @ values) * least if self.phi else least

    def constraint_value(self, s: Vector) -> Real:
        return violation(self.c + self.J @ s, self.inequalities)

    def value(self, s: Vector) -> Real:
        return self.constraint_value(s) + miss(self.r + self.g @ s, self.one_sided)

    def stationarity(self, y: Vector, w: Real) -> Real:
        """‖Jᵀy + w g‖."""
        return norm(y @ self.J + w * self.g)

    def dual_value(self, y: Vector, w: Real, radius: Real) -> Real:
        return y @ self.c + w * self.r - radius * self.stationarity(y, w)

    def active_sets(self) -> Iterator[tuple[int, ...]]:
        """The equalities with each subset of the inequalities."""
        return ((*range(self.equalities), *chosen) for chosen in subsets(range(self.equalities, len(self.c))))


@dataclass(frozen=True)
class ModelStep:
    """A minimiser s of ℓ over ‖s‖ ≤ radius, its value, and multipliers whose dual value matches it."""

    model: Linearisation
    radius: Real
    s: Vector
    value: Real
    y: Vector
    w: Real

    @lazy
    def norm(self) -> Real:
        return norm(self.s)

    @property
    def decrease(self) -> Real:
        return self.model.phi - self.value

    @property
    def constraint_value(self) -> Real:
        return self.model.constraint_value(self.s)

    @property
    def gs(self) -> Real:
        return self.model.g @ self.s

    @property
    def y_norm(self) -> Real:
        return norm(self.y)

    @lazy
    def stationarity(self) -> Real:
        return self.model.stationarity(self.y, self.w)

    @lazy
    def gap(self) -> Real:
        return self.model.value(self.s) - self.model.dual_value(self.y, self.w, self.radius)

    @property
    def size(self) -> Real:
        return self.model.size + self.radius * self.model.slope

    def strayed(self, direction: Vector, share: Real) -> "ModelStep":
        """Another minimiser: this share of the way to the boundary, along what J and g do not see of `direction`."""
        if not share or compare(self.norm, self.radius) >= 0:
            return self
        seen = orthonormalize((*self.model.J, self.model.g))
        unseen = orthonormalize([direction], seen)[len(seen) :]
        if not unseen:
            return self
        ahead = self.s @ unseen[0]
        room = sqrt(ahead**2 + self.radius**2 - self.norm**2) - ahead
        return replace(self, s=self.s + share * room * unseen[0])


def minimiser(model: Linearisation, radius: Real) -> ModelStep:
    """Solve (2.10), or (2.5). Raises CertificationError unless the duality gap is down to rounding."""
    if not 0 < radius < mp.inf:
        raise ValueError(f"radius must be positive and finite, but is {radius}")
    no_multipliers = zeros(len(model.c)), mp.zero
    zero = model.shortest_zero
    if zero is not None and compare(norm(zero), radius) <= 0:
        return ModelStep(model, radius, zero, mp.zero, *no_multipliers)  # ℓ ≥ 0 certifies it
    s, value, multipliers, bound = zeros(len(model.g)), model.phi, no_multipliers, mp.zero
    for bits in (mp.prec + GAP_BITS, 2 * mp.prec, 4 * mp.prec):
        for rows in model.active_sets():
            trial, candidates = _with_equalities(model, rows, radius, bits)
            if (trial_value := model.value(trial)) < value:
                s, value = trial, trial_value
            for candidate in candidates:
                if (candidate_bound := model.dual_value(*candidate, radius)) > bound:
                    multipliers, bound = candidate, candidate_bound
            if value - bound <= mp.ldexp(model.phi + abs(model.r) + radius * model.slope, GAP_BITS - mp.prec):
                return ModelStep(model, radius, s, value, *multipliers)
    raise CertificationError(f"the short step was left with a duality gap of {mp.nstr(value - bound, 3)}")


def _with_equalities(
    model: Linearisation, rows: Sequence[int], radius: Real, bits: int
) -> tuple[Vector, list[tuple[Vector, Real]]]:
    """The step if these rows were equalities and the others absent, and multipliers that are feasible in the dual."""
    noise = mp.ldexp(1, NOISE_BITS - mp.prec)
    with mp.workprec(bits), precision(2 * bits):  # JJᵀ squares the condition number
        c, J = [to_mpfr(model.c[i]) for i in rows], [list(map(to_mpfr, model.J[i])) for i in rows]
        problem = SecularProblem(c, J, to_mpfr(model.r), list(map(to_mpfr, model.g)), to_mpfr(radius), to_mpfr(noise))
        step, candidates = problem.solve(model.one_sided)

    def for_all_rows(entries: Sequence[Real]) -> Vector:
        given = dict(zip(rows, map(from_mpfr, entries)))
        y = [given.get(i, mp.zero) for i in range(len(model.c))]
        return _within(Vector([*y[: model.equalities], *(min(a, mp.zero) for a in y[model.equalities :])]), mp.one)

    return _within(Vector(step), radius), [(for_all_rows(y), from_mpfr(w)) for y, w in candidates]


def _within(v: Vector, radius: Real) -> Vector:
    length = norm(v)
    return radius / length * v if length > radius else v


def _shortest_solution(equations: Sequence[tuple[Vector, Real]], n: int, size: Real) -> Vector:
    """The shortest s with aᵀs + b = 0 for each (a, b), passing over any row a that the earlier ones span."""
    s: Vector = zeros(n)
    basis: list[Vector] = []
    for row, constant in equations:
        for q in orthonormalize([row], basis)[len(basis) :]:
            if compare(slope := row @ q, 0, size):
                s, basis = s - (constant + row @ s) / slope * q, [*basis, q]
    return s
