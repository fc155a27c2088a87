"""Steps and piecewise linear paths that meet the hypotheses of Lemmas 4.4–4.6 by construction."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from types import SimpleNamespace
from typing import Any

from mpmath import mp

from reference_solvers.arc.model import CubicModel, CubicStep
from reference_solvers.cocarc.paths import Line
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.matrices import identity, restrict, zeros
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from reference_solvers.sets.convex_sets import whole_space
from theorems.arc.instances.steps import OneStep
from theorems.common.quadratics import dimension, symmetric
from theorems.common.sets import unit
from verify import Draw, Real, exceeds

ASCENT = "ascent of negative curvature"


@dataclass(frozen=True)
class Segment:
    """The segment from x_k + s∘ to x_k + s•, as in Lemma 4.5."""

    start: CubicStep
    end: CubicStep

    @property
    def sigma(self) -> Real:
        return self.end.sigma

    @lazy
    def kappa(self) -> Real:
        """The largest κ ≤ 1 for which (4.32) holds: the model falls by κσ‖s∘‖³ at s∘."""
        return min(1, self.start.decrease / (self.sigma * self.start.norm**3)) if self.start.norm else mp.one

    @property
    def size(self) -> Real:
        return self.start.size + self.end.size

    @property
    def regimes(self) -> set[str]:
        return {ASCENT} if exceeds(self.end.gs, 0, self.size) and self.end.sBs < 0 else set()

    def describe(self) -> dict[str, Any]:
        model = self.end.model
        return {"g": model.g, "B": model.B, "σ": model.sigma, "s∘": self.start.s, "s•": self.end.s, "κ": self.kappa}


@dataclass(frozen=True)
class Path:
    corners: tuple[CubicStep, ...]
    """The steps to x_{k,1}, …, x_{k,ℓ}."""

    @property
    def segments(self) -> list[Segment]:
        first = self.corners[0]
        return [Segment(*ends) for ends in pairwise((CubicStep(first.model, zeros(len(first.s))), *self.corners))]

    @property
    def regimes(self) -> set[str]:
        return {"one segment" if len(self.corners) == 1 else "several segments", *self.segments[-1].regimes}

    def describe(self) -> dict[str, Any]:
        model = self.corners[0].model
        return {"g": model.g, "B": model.B, "σ": model.sigma, "corners": [corner.s for corner in self.corners]}


class OnePath(OneStep):
    """A path as the only iteration of a run with no constraints."""

    def __init__(self, path: Path) -> None:
        last = path.corners[-1]
        super().__init__(last)
        self.iterations = [SimpleNamespace(step=SimpleNamespace(model=last.model, s=last.s, path=path.corners))]
        self.region, self.most_segments = whole_space(len(last.s)), len(path.corners)


class OneSegment(OneStep):
    """A segment in the model of a run's only iteration."""

    def __init__(self, segment: Segment) -> None:
        super().__init__(segment.end)
        self.segment = segment


def short_steps(draw: Draw) -> CubicStep:
    """Any s, B and σ, with a g for which ⟨∇m(s), s⟩ ≤ 0, which is (4.26), often with equality. Each also meets one of
    the alternatives of (4.27): ⟨g, s⟩ ≤ 0, or ⟨s, Bs⟩ ≥ 0."""
    n = dimension(draw)
    u, E, slack = unit(draw, "s", n), symmetric(draw, n), _amount(draw, "slack")
    # In units where ‖s‖ = σ = 1, (4.26) reads ⟨g, s⟩ + ⟨s, Bs⟩ + 1 = −slack.
    curvature = _amount(draw, "curvature") if draw.flag("convex") else _amount(draw, "descent") - 1 - slack
    B = E + (curvature - u @ (E @ u)) * identity(n)
    across = draw.vector("g", n, -1, 1)
    g = across + (-1 - slack - curvature - across @ u) * u
    return _rescaled(draw, CubicModel(g, B, mp.one), [u]).corners[0]


def descent_paths(draw: Draw) -> Path:
    """Paths of 1 to 5 segments that meet (4.31). Either the model is built to have drawn slopes at both ends of each
    segment, or the path comes from line searches in drawn directions. Some go round a ridge of the model, and end at an
    s with ⟨g, s⟩ > 0."""
    count = draw.choice("segments", (1, 2, 2, 2, 3, 3, 4, 5))
    if draw.flag("searched"):
        return _searched(draw, count)
    return _prescribed(draw, count, -_amount(draw, "0.start_slope"), -_amount(draw, "0.end_slope"))


def last_segments(draw: Draw) -> Segment:
    """The last segment of a path that meets (4.31); or a descending segment from any s∘ that meets (4.32), even one
    beyond the model's minimiser along s∘."""
    if draw.flag("on_a_path"):
        return descent_paths(draw).segments[-1]
    kappa, start_slope = draw.scale("kappa", "1e-4", 4), draw.real("first_slope", -4, 4)
    return _prescribed(draw, 2, start_slope, mp.one / 3 - 2 * kappa - start_slope).segments[-1]


def _amount(draw: Draw, name: str) -> Real:
    return draw.real(name, 0, 3) ** 3


def _prescribed(draw: Draw, count: int, first_start: Real, first_end: Real) -> Path:
    """A path of linearly independent segments d_i, and a model that has drawn slopes at both ends of each.

    With σ = 1 and a drawn ⟨g, d_i⟩, the two slopes fix ⟨d_i, Bd_i⟩ and ⟨d_{i−1}, Bd_i⟩. So B is tridiagonal in the
    basis of the segments. `first_start` and `first_end` are the slopes on the first segment.
    """
    axes = identity(count)
    turns = [(draw.real(f"{i}.along", -4, 4), draw.scale(f"{i}.across", "1e-4", 4)) for i in range(1, count)]
    segments = [axes[0], *(a * axes[0] + b * e for (a, b), e in zip(turns, axes[1:]))]
    corners = list(accumulate(segments))
    slopes, products = [first_start], [list(zeros(count)) for _ in axes]
    products[0][0] = first_end - first_start - 1
    for i in range(1, count):
        start, end = _quadratic_slopes(draw.under(str(i)), corners[i - 1], corners[i])
        slopes.append(draw.real(f"{i}.g", -10, 10))
        products[i][i] = end - start
        products[i][i - 1] = products[i - 1][i] = start - slopes[i]
    # The rows of this matrix are the axes in the basis of the segments.
    inverse = Matrix([axes[0], *((e - a * axes[0]) / b for (a, b), e in zip(turns, axes[1:]))])
    g, B = inverse @ Vector(slopes), restrict(Matrix(products), inverse)
    return _rescaled(draw, CubicModel(g, B, mp.one), corners)


def _quadratic_slopes(draw: Draw, a: Vector, b: Vector) -> tuple[Real, Real]:
    """Slopes of the model's quadratic part at a and b, along b − a, with which that segment meets (4.31)."""
    d = b - a
    cubic_start, cubic_end = (norm(s) * (s @ d) for s in (a, b))
    # The model rises by the mean of its two slopes, plus the trapezoidal rule's error on the cubic term.
    error = max((norm(b) ** 3 - norm(a) ** 3) / 3 - (cubic_start + cubic_end) / 2, 0)
    return -_amount(draw, "start_slope") - error - cubic_start, -_amount(draw, "end_slope") - error - cubic_end


def _searched(draw: Draw, count: int) -> Path:
    n = dimension(draw, most=3)
    B = symmetric(draw, n) * draw.scale("bend", "1/10", 10)
    steps = [CubicStep(CubicModel(draw.vector("g", n, -1, 1), B, mp.one), zeros(n))]
    for i in range(count):
        step, d = steps[-1], unit(draw, f"{i}.direction", n)
        d = -d if exceeds(step.gradient @ d, 0, 1) else d
        tau = Line(step, d).descend(draw.scale(f"{i}.reach", "1/100", 100), mp.one)
        steps.append(CubicStep(step.model, step.s + tau * d))
    return _rescaled(draw, steps[0].model, [step.s for step in steps[1:]])


def _rescaled(draw: Draw, model: CubicModel, corners: list[Vector]) -> Path:
    """The same model and path with any unit of length and any σ."""
    length, sigma = draw.scale("length"), draw.scale("sigma")
    B = sigma * length * model.B
    model = CubicModel(sigma * length**2 * model.g, B, sigma)
    return Path(tuple(CubicStep(model, length * s) for s in corners))
