"""Subproblems drawn for the regimes of a solver. Each family builds one at unit scale, which is then rescaled.

They are built in float64, so a family only aims at its regime. `regimes` says which were reached.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.linalg import norm

from verify.audit.paths import own_point
from verify.audit.problems import Problem, TrustRegion
from verify.audit.promise import METHODS, Promise
from verify.errors import UsageError

ATTEMPTS = 2000
WHOLE_LENGTHS = ((1,), (3, 4), (1, 2, 2), (2, 3, 6), (1, 1, 1, 1), (1, 2, 2, 4))  # their norms are whole numbers


@dataclass(frozen=True)
class Inputs:
    subproblem: type[Problem]
    promise: Promise
    rng: np.random.Generator

    def draw(self) -> Problem:
        n = self._dimension()
        for _ in range(ATTEMPTS):
            problem = self._family()(n)
            if self.promise.hessian == "any" or problem.is_definite:
                for _ in range(5):
                    if self.promise.covers(scaled := self._in_other_units(problem)):
                        return self._with_bounds(scaled) if self.promise.bounds else scaled
        raise UsageError("no input meets these restrictions; widen --min-scale and --max-scale")

    def near(self, problem: Problem) -> Problem:
        """A move of the search: it rescales the radius or σ, some eigenvalues of H and some coordinates of g."""
        values, basis = np.linalg.eigh(problem.H)
        reach, share = self._power(-1.5, 0.3), self._pick(0.2, 0.5, 1)

        def factors(count: int) -> np.ndarray:
            return np.exp(reach * self.rng.normal(size=count) * (self.rng.random(count) < share))

        n, pole = len(values), min(values[0], 0)
        g = basis @ (problem.g @ basis * factors(n))
        values = pole * factors(1) + (values - pole) * factors(n)
        moved = self.subproblem.of(g, basis * values @ basis.T, problem.size * factors(1)[0])
        moved = replace(moved, lower=problem.lower, upper=problem.upper)
        return moved if self.promise.covers(moved) else self.draw()

    def _with_bounds(self, problem: Problem) -> Problem:
        """Each is absent, active at the start, or near where the Cauchy step or the minimiser would go."""
        n, length = len(problem.g), float(abs(self._pick(problem.cauchy, problem.best).step.norm)) or 1
        near = (length / n**0.5 * self._power(-2, 0.5, n) for _ in range(2))
        lower, upper = (self.rng.choice((0, 1, 1, 1, 1, 1, np.inf, np.inf), n) * sizes for sizes in near)
        return replace(problem, lower=(0.0 - lower).tolist(), upper=upper.tolist())

    def _family(self) -> Callable[[int], Problem]:
        weights = {  # in twentieths, for exact, dogleg and cg
            self._anything: (6, 4, 5),
            self._whole_numbers: (2, 2, 2),
            self._pole: (4, 1, 1),
            self._hard_case: (3, 0, 1),
            self._valley: (2, 1, 1),
            self._legs: (1, 8, 1),
            self._late: (1, 1, 7),
            self._tie: (1, 3, 2),
        }
        column = list(METHODS).index(self.promise.method)
        return self._pick(*(family for family, weight in weights.items() for _ in range(weight[column])))

    def _dimension(self) -> int:
        """Mostly small, since the reference costs n³. The largest n is favoured, since arrays overrun there."""
        least, most = self.promise.min_dimension, self.promise.max_dimension
        bands = (0, 0), (1, 3), (4, 7), (8, 19), (20, 48), (49, 49)  # of n − least
        low, high = bands[self.rng.choice(6, p=(0.05, 0.45, 0.27, 0.16, 0.055, 0.015))]
        extra = int(self.rng.integers(low, high + 1))
        return most if extra == 49 else least + extra % (most - least + 1)

    def _in_other_units(self, problem: Problem) -> Problem:
        low, high = np.log2(self.promise.scales)
        if self.rng.random() < 0.3:
            return problem
        # The ends of the range are where absolute thresholds show.
        wanted = low + 0.5 + (high - low - 1) * self.rng.beta(0.4, 0.4, 2)
        wanted[0] = self._pick(*[wanted[0]] * 5, low - self.rng.uniform(0, 20))  # near a solution g is smaller still
        norms = float(problem.g_norm) or 1, problem.spectral_norm or 1
        problem = problem.scaled(*(2.0 ** round(a - math.log2(b)) for a, b in zip(wanted, norms)))
        if self.rng.random() < 0.04:
            return problem.of(self._power(-30, 0) * np.array(problem.g), np.array(problem.H), problem.size)
        return problem

    def _anything(self, n: int) -> Problem:
        """Any spectrum, with g zero, or orthogonal to the leftmost eigenspace, or nearly so, or none of these."""
        values = self._positive(n) * (self.rng.choice((1, 1, -1), n) if self.rng.random() < 0.6 else 1)
        values = np.sort(values) * self._pick(*[1] * 14, -1, 0)
        few = self.rng.permutation(n)[: self.rng.integers(1, n // 2 + 2)]
        values[few] = self._pick(values[few], values[few], values[few], 0, values.min())
        c = self._coordinates(values) * self._pick(*[1] * 9, 0)
        c[values == values.min()] *= self._pick(1, 1, 1, 1, 0, self._power(-8, 0), self._power(-30, 0))
        length = (norm(c) or 1) * self._pick(self._power(-2, 2), self._power(-2, 2), self._power(-8, 14))
        return self._rotated(c, np.diag(values), length, (norm(c) or 1) / length * self._power(-1, 1))

    def _whole_numbers(self, n: int) -> Problem:
        """Small whole numbers, so that pivots, curvatures and entries are often exactly zero."""
        A = self.rng.integers(-2, 3, (n, n)) * (self.rng.random((n, n)) < self._pick(0.3, 1))
        H = self._pick(A + A.T, A + A.T, A @ A.T, A @ A.T + np.eye(n), np.diag(np.diag(A)))
        return self.subproblem.of(self.rng.integers(-2, 3, n), H, self._pick(0.5, 1, 2, 4, 10, 100))

    def _pole(self, n: int) -> Problem:
        """The secular equation has poles at many distances from its root, which makes Newton's method on it slow."""
        gaps = np.sort(self._power(-self._pick(2, 4, 8, 12), 0, n))
        excess = gaps[self.rng.integers(n)] * self._power(-3, 0.5)
        floor = self._pick(0, -gaps[0], excess * self._power(-2, 2), self._power(-8, 0))
        gaps[0] = 0
        y = self.rng.choice((-1, 1), n) * self._power(-self._pick(0.3, 1), 0, n)
        y[gaps < excess] *= self._power(-4, 0)
        return self._rotated(y * (gaps + excess), np.diag(gaps - floor), norm(y), max(floor, 0) + excess)

    def _hard_case(self, n: int) -> Problem:
        """g is orthogonal to the leftmost eigenspace, or nearly. The shortest solution of (H − λ_min I)s = −g is too
        short for the radius or σ, too long, or exactly long enough."""
        gaps, y, floor = self._positive(n), self.rng.normal(size=n), self._power(-4, 1)
        gaps[: self._pick(1, 1, 2, 3)] = 0
        stretch = self._pick(1, 1 + self._power(-6, 0), self._power(0, 0.5), self._power(0, 2), self._power(-0.5, 0))
        c = y * np.where(gaps, gaps, self._pick(0, 0, self._power(-16, -3)))
        return self._rotated(c, np.diag(gaps - floor), (norm(y[gaps > 0]) or 1) * stretch, floor)

    def _valley(self, n: int) -> Problem:
        """A direction with little curvature and little of g, and a step so long that it gains much along it."""
        values, c = self.rng.uniform(0.1, 1, n), self.rng.normal(size=n)
        c[0] = self._power(-6, -2)
        length = self._power(-1, 1) / c[0]
        values[0] = c[0] / length * self._pick(0, 1, -1) * self._power(-2, 1)
        return self._rotated(c, np.diag(values), length, c[0] / length)

    def _legs(self, n: int) -> Problem:
        """A definite H, and a radius on the dogleg's first leg, on its second, or beyond its end."""
        values = self._positive(n)
        c = self._coordinates(values)
        corner, end = norm(c) ** 3 / (c @ (values * c)), norm(c / values)
        t = self.rng.random()
        second = [corner * (end / corner) ** t, corner + t * (end - corner), corner * (end / corner) ** t**3]
        if end < corner * (1 + 1e-6):  # g is an eigenvector, and the second leg is rounding noise with no direction
            second = []
        length = self._pick(corner * self._power(-1, 0), *second, end * self._power(0, 0.5))
        return self._rotated(c, np.diag(values), length, norm(c) / length * self._power(-3, 0))

    def _late(self, n: int) -> Problem:
        """CG goes on to its kth iteration, and there meets the boundary or negative curvature, or converges.

        For g = e₁ and H = LDLᵀ with L unit bidiagonal, CG's step lengths are 1/Dᵢ, and its residuals change by |Lᵢ₊₁ᵢ|.
        """
        k, spread = int(self._pick(n - 1, self.rng.integers(n))), self._pick(0, 0.1, 0.3, 1) / n**0.5
        pivots, residuals = self._power(-spread, spread, n), self._power(-min(spread, 0.25), spread, n)
        L = np.eye(n) + np.diag(residuals[1:] / residuals[:-1], -1)
        directions = np.linalg.inv(L)
        lengths = [0, *norm(np.cumsum(directions * (directions[:, 0] / pivots)[:, None], axis=0), axis=1)]
        length = self._pick(self.rng.uniform(lengths[k], lengths[k + 1]), lengths[k + 1] * self._power(0, 1))
        pivots[k] *= self._pick(1, 1, 1, 1, 0, -self._power(-3, 0), -self._power(-1, 1))
        return self._rotated(np.eye(n)[0], L * pivots @ L.T, length, self._power(-3, 0) / length)

    def _tie(self, n: int) -> Problem:
        """The radius is the float nearest to the length of a corner of the method's path, or one of its neighbours."""
        whole = np.zeros(n)
        entries = self._pick(*(entries for entries in WHOLE_LENGTHS if len(entries) <= n))
        whole[self.rng.permutation(n)[: len(entries)]] = entries
        H = np.diag(self._pick(2.0 ** self.rng.integers(0, 4, n), np.ones(n)))
        rounded = self._rotated(self.rng.uniform(1, 2, n), np.diag(np.geomspace(1, self._power(0.3, 1.5), n)), 1, 1)
        # On whole numbers a solver's arithmetic is exact, so it meets the tie however its formulas are written.
        problem = self._pick(TrustRegion.of(whole, H, 1), TrustRegion.of(H @ whole, H, 1), rounded, rounded)
        method = replace(METHODS["cg"], krylov=0) if self.promise.method == "cg" else METHODS["dogleg"]
        point = own_point(TrustRegion(problem.g, problem.H, 1e6), method)
        assert point
        length = float(self._pick(point.corners[-1], *point.corners))
        size = math.nextafter(length, self._pick(0, length, length, math.inf))
        return self.subproblem(problem.g, problem.H, size)

    def _positive(self, n: int) -> np.ndarray:
        """Eigenvalues up to 1: spread evenly, or over many decades, or in clusters."""
        exponents = self.rng.permutation([0, 1, *self.rng.random(n)][:n])
        graded = self._power(-self._pick(1, 2, 4, 8, 12, 12), -0.3) ** exponents
        return self._pick(self.rng.uniform(0.01, 1, n), graded, graded, graded, self.rng.choice(graded[:3], n))

    def _coordinates(self, values: np.ndarray) -> np.ndarray:
        """The coordinates of g in the eigenbasis. The weights 1, √|λ| and |λ| give each eigenvector a like share of g,
        of the decrease and of the Newton step."""
        sizes = np.where(values, np.abs(values), 1)
        weights = self._pick(1, 1, sizes**0.5, sizes, self._power(-4, 0, len(values)))
        return self.rng.normal(size=len(values)) * weights

    def _rotated(self, g: np.ndarray, H: np.ndarray, length: Any, multiplier: Any) -> Problem:
        """In a random basis. One time in five the axes are only shuffled, which keeps zeros exact."""
        n = len(g)
        dense = self.rng.random() < 0.8
        Q = np.linalg.qr(self.rng.normal(size=(n, n)))[0] if dense else self.rng.permutation(np.eye(n))
        Q = Q * self.rng.choice((-1, 1), n)
        return self.subproblem.of(Q @ g, Q @ H @ Q.T, self.subproblem.size_for(length, multiplier))

    def _power(self, low: float, high: float, count: int | None = None) -> Any:
        return 10 ** self.rng.uniform(low, high, count)

    def _pick(self, *options: Any) -> Any:
        return options[self.rng.integers(len(options))]
