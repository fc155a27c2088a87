"""Hostile objectives: f(x) = offset + Σ wᵢφᵢ(tᵢ), with t = Ax − c.

A problem is its source code. The minimiser's process runs that, and a failure prints it.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from verify.audit.shrink import rounded


class Shape(NamedTuple):
    """φ ≥ 0 and its derivatives as formulas in t, and bounds on |φ″| and |φ‴|."""

    formulas: tuple[str, str, str]
    bounds: tuple[float, float] = (math.inf, math.inf)
    is_convex: bool = False
    """Whether φ″ > 0."""


SHAPES = {
    "parabola": Shape(("t**2 / 2", "t", "1.0"), (1, 0), is_convex=True),
    "hyperbola": Shape(("np.hypot(1, t)", "t / np.hypot(1, t)", "np.hypot(1, t)**-3"), (1, 0.86), is_convex=True),
    "wave": Shape(
        ("t**2 / 20 + 1 + np.cos(3 * t)", "t / 10 - 3 * np.sin(3 * t)", "0.1 - 9 * np.cos(3 * t)"), (9.1, 27)
    ),
    "saddle": Shape(
        ("t**2 / 2 + 4 / (1 + t**2)", "t - 8 * t / (1 + t**2)**2", "1 + (24 * t**2 - 8) / (1 + t**2)**3"), (7, 18.7)
    ),
    "plateau": Shape(("t**2 / (1 + t**2)", "2 * t / (1 + t**2)**2", "(2 - 6 * t**2) / (1 + t**2)**3"), (2, 4.7)),
    "linear": Shape(
        (
            "(abs(t) - 1 / 3 if abs(t) > 1 else t**2 - abs(t)**3 / 3)",
            "(np.sign(t) if abs(t) > 1 else 2 * t - t * abs(t))",
            "2 * max(1 - abs(t), 0)",
        ),
        (2, 2),
    ),
    "flat": Shape(("max(abs(t) - 1, 0)**3", "3 * np.sign(t) * max(abs(t) - 1, 0)**2", "6 * max(abs(t) - 1, 0)")),
    "overflow": Shape(("np.exp(t) - t", "np.exp(t) - 1", "np.exp(t)"), is_convex=True),
    "NaN": Shape(("t - np.log(t)", "1 - 1 / t", "1 / t**2"), is_convex=True),
    "infinite": Shape(("(t + 1 / t if t > 0 else np.inf)", "1 - 1 / t**2", "2 / t**3"), is_convex=True),
}
BARRIERS = ("NaN", "infinite")  # f has that value where t ≤ 0
NOT_FINITE = (*BARRIERS, "overflow")


@dataclass(frozen=True, eq=False)
class Problem:
    shapes: tuple[str, ...]
    weights: np.ndarray
    A: np.ndarray
    c: np.ndarray
    x0: np.ndarray
    offset: float = 0.0

    @cached_property
    def source(self) -> str:
        """Python that defines f, gradient, hessian and x0."""
        is_plain = np.array_equal(self.A, np.eye(len(self.x0))) and not self.c.any()
        values, slopes, curvatures = (self._terms(order, "x" if is_plain else "t") for order in range(3))
        bodies = {
            "f": " + ".join([repr(self.offset)] * bool(self.offset) + values),
            "gradient": "A.T @ " * (not is_plain) + f"np.array([{', '.join(slopes)}])",
            "hessian": ("{}" if is_plain else "A.T @ {} @ A").format(f"np.diag([{', '.join(curvatures)}])"),
        }
        start = "" if is_plain else "    t = A @ x - c\n"
        lines = [f"A = np.array({self.A.tolist()})\nc = np.array({self.c.tolist()})"] * (not is_plain)
        lines += [f"def {name}(x):\n{start}    return {body}" for name, body in bodies.items()]
        return "\n".join([*lines, f"x0 = np.array({self.x0.tolist()})"])

    def _terms(self, order: int, vector: str) -> list[str]:
        written = [
            re.sub(r"\bt\b", f"{vector}[{i}]", SHAPES[name].formulas[order]) for i, name in enumerate(self.shapes)
        ]
        return [
            formula if weight == 1 else f"{weight!r} * ({formula})"
            for formula, weight in zip(written, self.weights.tolist())
        ]

    @cached_property
    def _functions(self) -> dict[str, Any]:
        exec(self.source, names := {"np": np})
        return names

    def f(self, x: np.ndarray) -> float:
        """Infinite outside its domain."""
        return math.inf if math.isnan(value := self._functions["f"](x)) else float(value)

    def gradient(self, x: np.ndarray) -> np.ndarray:
        return self._functions["gradient"](x)

    def hessian(self, x: np.ndarray) -> np.ndarray:
        return self._functions["hessian"](x)

    @cached_property
    def lipschitz(self) -> tuple[float, float]:
        """Constants of the gradient and of the Hessian, on all of ℝⁿ. They may be infinite."""
        lengths, bounds = np.linalg.norm(self.A, axis=1), np.array([SHAPES[shape].bounds for shape in self.shapes])
        return float(self.weights * lengths**2 @ bounds[:, 0]), float(self.weights * lengths**3 @ bounds[:, 1])

    @property
    def is_smooth(self) -> bool:
        return math.isfinite(sum(self.lipschitz))

    def noise(self, x: np.ndarray) -> float:
        """The size of the terms that make up f(x), to which its rounding error is proportional."""
        return self.f(x) + self.weights.sum() + float(abs(self.gradient(x)) @ abs(x))

    @property
    def complexity(self) -> tuple[int, int, int]:
        return len(self.x0), len(self.shapes), len(self.source)

    def simpler(self) -> Iterator["Problem"]:
        """The boldest changes first."""
        t, m = self.A @ self.x0 - self.c, len(self.shapes)
        kept = [[i] for i in range(m)] + [[j for j in range(m) if j != i] for i in range(m)] + [list(range(m))]
        for rows in filter(None, kept):
            shapes, weights = tuple(self.shapes[i] for i in rows), self.weights[rows]
            for scales in (np.ones(len(rows)), np.linalg.norm(self.A[rows], axis=1)):
                axes = Problem(shapes, weights, np.diag(scales), 0 * t[rows], t[rows] / scales, self.offset)
                yield from (replace(axes, weights=weights**0, offset=0.0), axes)
        yield from (replace(self, offset=0.0), replace(self, weights=self.weights**0))
        for i in range(m):
            yield replace(self, shapes=(*self.shapes[:i], "parabola", *self.shapes[i + 1 :]))
        for digits in (1, 2, 3):
            short = np.vectorize(rounded, otypes=[float])
            parts = {name: short(getattr(self, name), digits) for name in ("weights", "A", "c", "x0")}
            yield from (replace(self, **parts), *(replace(self, **{name: part}) for name, part in parts.items()))


@dataclass(frozen=True)
class Problems:
    shapes: list[str]
    dimensions: tuple[int, int]
    rng: np.random.Generator

    def draw(self) -> Problem:
        rng, (least, most) = self.rng, self.dimensions
        n = min(least + self._pick(0, 0, 0, 1, 1, 1, 2, 4, 7), most)
        m = n + (n > 1 and rng.random() < 0.25)  # one more term couples the others
        smooth = [name for name in self.shapes if math.isfinite(sum(SHAPES[name].bounds))]
        pool = self._pick(self.shapes, self.shapes, smooth)  # the theorems speak of smooth problems only
        shapes = tuple(self._pick(*pool) for _ in range(m))
        directions = np.linalg.qr(rng.normal(size=(n, n)))[0] if rng.random() < 0.6 else np.eye(n)
        A = self._scales(2, 1, m)[:, None] * np.vstack([directions, rng.normal(size=(m - n, n))])
        t = np.array([self._start(shape) for shape in shapes])
        x0 = np.linalg.solve(A[:n], t[:n]) + self._pick(0, 0, 0, 100 * rng.normal(size=n))
        return Problem(shapes, self._scales(4, 2, m), A, A @ x0 - t, x0, self._pick(*[0.0] * 9, 1e4))

    def near(self, problem: Problem) -> Problem:
        """A move of the search: it rescales the weights, and the start along each axis."""
        n, reach = len(problem.x0), 10 ** self.rng.uniform(-2.5, -0.3)
        t, factors = problem.A @ problem.x0 - problem.c, np.exp(reach * self.rng.normal(size=len(problem.shapes) + n))
        x0 = problem.x0 + np.linalg.solve(problem.A[:n], t[:n] * (factors[:n] - 1))
        moved = replace(problem, weights=problem.weights * factors[n:], x0=x0)
        return moved if moved.f(x0) < 10 * problem.f(problem.x0) else self.draw()

    def _scales(self, together: float, apart: float, count: int) -> np.ndarray:
        """Each is often 1, and otherwise within so many decades of it."""
        common = self._pick(0, self.rng.uniform(-together, together))
        return 10 ** (common + self._pick(0, 1) * self.rng.uniform(-apart, apart, count))

    def _start(self, shape: str) -> float:
        distance = 10 ** self.rng.uniform(-1, 1 if shape in ("overflow", "wave", "plateau") else 2.5)
        if shape in BARRIERS:
            return distance
        return distance * self._pick(-1, 1, *[0] * (shape == "saddle"))

    def _pick(self, *options: Any) -> Any:
        return options[self.rng.integers(len(options))]
