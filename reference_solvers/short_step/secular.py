"""Minimises ‖c + Js‖ + |r + gᵀs| over a ball, on gmpy2.mpfr. The caller certifies the answer.

For each tilt τ, let s(τ) minimise ½‖c + Js‖² + τ gᵀs over the ball, which takes one secular equation. Then s(τ) is
optimal if τ/‖c + Js‖ is a subgradient of |·| at r + gᵀs. That quotient rises with τ and r + gᵀs falls, so one root in
τ settles it. The kink c + Js = 0 is the limit τ → 0, from one side or the other.
"""

from dataclasses import dataclass

import gmpy2
from gmpy2 import mpfr

from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.mpfr import to_mpfr
from reference_solvers.numerics.reals import Mpfr, from_mpfr
from reference_solvers.numerics.roots import root
from reference_solvers.numerics.spectrum import Spectrum, inner

MAX_NEWTON_STEPS = 10_000  # where the ball just touches the kink, each step gains only a bit

Entries = list[Mpfr]


@dataclass(frozen=True)
class _Tilted:
    """s(τ) and c + Js(τ), along the singular vectors of J."""

    tilt: Mpfr
    step: Entries
    residual: Entries
    violation: Mpfr
    """‖c + Js‖."""
    shortfall: Mpfr
    """r + gᵀs."""


class SecularProblem:
    """The problem along the singular vectors of J. What is below `noise`, in proportion, is taken for zero."""

    def __init__(self, c: Entries, J: list[Entries], r: Mpfr, g: Entries, radius: Mpfr, noise: Mpfr) -> None:
        self._r, self._radius, self._noise, self._shape = r, radius, noise, (len(c), len(g))
        J_size = _norm([a for row in J for a in row])
        self._c_size, self._f_size = _norm(c) + radius * J_size, abs(r) + radius * _norm(g)
        self._left, self._right, self._sigma = _singular_triples(J, noise * J_size)
        self._c, self._g = [inner(u, c) for u in self._left], [inner(v, g) for v in self._right]
        # What J cannot reach: a part of c that no step changes, and a direction that changes r + gᵀs alone.
        self._fixed = _rest(c, self._c, self._left, noise * self._c_size)
        if any(free := _rest(g, self._g, self._right, noise * _norm(g))):
            self._g.append(_norm(free))
            self._right.append([a / self._g[-1] for a in free])
            self._c.append(mpfr(0))
            self._sigma.append(mpfr(0))

    def solve(self, one_sided: bool) -> tuple[Entries, list[tuple[Entries, Mpfr]]]:
        """A minimiser, and candidates for its multipliers (y, w). If `one_sided`, max(·, 0) stands for |·|."""
        tiny = gmpy2.div_2exp(self._c_size + self._f_size or mpfr(1), 4 * gmpy2.get_context().precision)
        limits = [self._tilted(tiny), self._tilted(-tiny)]
        sides = limits[:1] if one_sided else limits
        for limit in sides:
            if self._excess(limit) < -self._noise:
                best = self._search(limit.tilt)
                return self._in_space(best.step), [self._multipliers(best)]
        low, high = limits
        spread = high.shortfall - low.shortfall
        share = min(max(-low.shortfall / spread, 0), 0.5 if one_sided else 1) if spread > 0 else 0
        step = [a + share * (b - a) for a, b in zip(low.step, high.step)]
        return self._in_space(step), [self._multipliers(limit) for limit in sides]

    def _search(self, start: Mpfr) -> _Tilted:
        beyond = gmpy2.copy_sign(2 * self._c_size, start)  # no step makes ‖c + Js‖ as large
        tilt = root(lambda t: from_mpfr(self._excess(self._tilted(to_mpfr(t)))), from_mpfr(start), from_mpfr(beyond))
        return self._tilted(to_mpfr(tilt))

    def _excess(self, at: _Tilted) -> Mpfr:
        """Negative while a steeper tilt pays: r + gᵀs is short of its kink, and |τ| < ‖c + Js‖."""
        past_the_kink = -gmpy2.sign(at.tilt) * at.shortfall / self._f_size if self._f_size else mpfr(0)
        return max(past_the_kink, (abs(at.tilt) - at.violation) / (abs(at.tilt) + at.violation))

    def _tilted(self, tilt: Mpfr) -> _Tilted:
        terms = list(zip(self._sigma, self._c, self._g))
        slopes, curvatures = [s * c + tilt * g for s, c, g in terms], [s * s for s in self._sigma]
        shift = _secular_root(slopes, curvatures, self._radius)
        step = [-b / (d + shift) for b, d in zip(slopes, curvatures)]
        residual = [(shift * c - tilt * s * g) / (s * s + shift) for s, c, g in terms]  # c + σz, with no cancellation
        return _Tilted(tilt, step, residual, _norm(residual + self._fixed), self._r + inner(self._g, step))

    def _multipliers(self, at: _Tilted) -> tuple[Entries, Mpfr]:
        size = max(at.violation, abs(at.tilt))
        reached = _combine(at.residual, self._left, self._shape[0])
        return [(a + b) / size for a, b in zip(reached, self._fixed)], at.tilt / size

    def _in_space(self, step: Entries) -> Entries:
        return _combine(step, self._right, self._shape[1])


def _secular_root(slopes: Entries, curvatures: Entries, radius: Mpfr) -> Mpfr:
    """The least μ ≥ 0 with ‖slopes / (curvatures + μ)‖ ≤ radius. Newton's method on 1/‖·‖ rises to it."""
    shift = max([mpfr(0), *(abs(b) / radius - d for b, d in zip(slopes, curvatures))])
    enough = radius + gmpy2.div_2exp(radius, gmpy2.get_context().precision - 8)
    for _ in range(MAX_NEWTON_STEPS):
        step = [b / (d + shift) for b, d in zip(slopes, curvatures)]
        if (length := _norm(step)) <= enough:
            return shift
        bend = inner(step, [z / (d + shift) for z, d in zip(step, curvatures)])
        shift += (length / radius - 1) * length * length / bend
    raise CertificationError("the secular equation of the short step did not converge")


def _singular_triples(J: list[Entries], negligible: Mpfr) -> tuple[list[Entries], list[Entries], Entries]:
    """The left vectors, right vectors and values of J, for the singular values that are not negligible."""
    if not J:
        return [], [], []
    left, right, values = [], [], []
    spectrum = Spectrum([[inner(a, b) for b in J] for a in J])
    for i in range(len(J)):
        u = spectrum.from_eigenbasis([mpfr(int(i == j)) for j in range(len(J))])
        row = _combine(u, J, len(J[0]))
        if (sigma := _norm(row)) > negligible:
            left.append(u)
            right.append([a / sigma for a in row])
            values.append(sigma)
    return left, right, values


def _rest(v: Entries, coordinates: Entries, basis: list[Entries], negligible: Mpfr) -> Entries:
    rest = [a - b for a, b in zip(v, _combine(coordinates, basis, len(v)))]
    return rest if _norm(rest) > negligible else [mpfr(0)] * len(v)


def _combine(weights: Entries, rows: list[Entries], length: int) -> Entries:
    return [inner(weights, [row[i] for row in rows]) for i in range(length)]


def _norm(v: Entries) -> Mpfr:
    return gmpy2.sqrt(inner(v, v))
