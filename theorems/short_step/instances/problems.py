"""Constrained problems, drawn by their values, slopes and curvatures at the origin, where the runs start.

Phase 2 lowers f by less than 2ε a step, so values and slopes are drawn as multiples of ε. That lets short runs end.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from mpmath import mp

from reference_solvers.numerics.matrices import identity, zeros
from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.objectives.functions import Separable
from reference_solvers.short_step.problems import Constraint, Problem, Quadratic, Sinusoid
from theorems.common.objectives import link_directions
from theorems.common.tolerances import JUST_BELOW
from theorems.short_step.instances.models import constraint_count
from verify import Draw, Real

GRADIENTS = (*["any"] * 7, "vanishing")
LATER_GRADIENTS = (*GRADIENTS, "parallel at the start", "dependent", "dependent")
NEAR_STARTS = ("feasible", "nearly feasible", "nearly feasible", "nearly feasible")
STARTS = (*NEAR_STARTS, "any", "far", "far")


@dataclass(frozen=True)
class Ranges:
    """What a problem and a run draw their scales from."""

    epsilon: tuple[str, str]
    radius: tuple[str, str]
    margin: str
    """How near κ_f, η and γ come to 0 and 1."""
    steepness: tuple[str, str]
    """The size of a gradient, in units of ε."""
    bend: tuple[str, str]
    """The size of a curvature."""


RANGES = {
    "brief": Ranges(("1/16", "1"), ("1/2", "4"), "1/4", ("1", "4"), ("1/2", "8")),  # most such runs end
    "moderate": Ranges(("1/100", "1"), ("1/100", "10"), "1/20", ("1/2", "32"), ("1/100", "100")),
    "extreme": Ranges(("1e-8", "1"), ("1e-8", "1e4"), "1e-4", ("1/4", "1e4"), ("1e-4", "1e4")),
}


def ranges(draw: Draw) -> Ranges:
    """The widest ranges come first, since the local search prefers the earliest option that loses no tightness."""
    return RANGES[draw.choice("ranges", ("extreme", "moderate", "brief", "brief", "brief"))]


def bounded_problem(
    curves: tuple[Sinusoid, ...],
    constraints: tuple[Constraint, ...],
    inequalities: int = 0,
    links: Sequence[tuple[Sinusoid, Vector]] = (),
) -> Problem:
    """A sum of sinusoids as the objective, with bounds on the whole space that are attained unless it has links."""
    objective = Separable(curves).linked(links)
    f_up = mp.fsum(curve.supremum for curve in (*curves, *(link for link, _ in links)))
    return Problem(objective, constraints, (objective.f_low, f_up), inequalities)


def range_on_ball(g: Vector, sphere: Separable, level: Real) -> tuple[Real, Real]:
    """The exact range of gᵀx where sphere(x) ≤ level, for a quadratic whose Hessian is a positive multiple of I."""
    curvature = sphere.least_curvature
    middle = -(g @ sphere.gradient(zeros(len(g)))) / curvature
    reach = norm(g) * mp.sqrt(2 * max(level - sphere.f_low, 0) / curvature)
    return middle - reach, middle + reach


def _slopes(draw: Draw, n: int, axis: int, scales: Ranges, epsilon: Real) -> Vector:
    direction = identity(n)[axis] + draw.vector("slope", n, -2, 2)
    return epsilon * draw.scale("steepness", *scales.steepness) * direction


def _curvatures(draw: Draw, n: int, scales: Ranges) -> Vector:
    return draw.scale("bend", *scales.bend) * draw.vector("curvature", n, -1, 1)


def _links(draw: Draw, directions: Sequence[Vector], scales: Ranges) -> list[tuple[Sinusoid, Vector]]:
    """Links with zero slope at the origin, so that the gradients there stay as they were drawn."""
    bend = draw.scale("bend", *scales.bend)
    return [(Sinusoid(mp.zero, bend * (1 - draw.real(f"link.{i}", 0, 2))), a) for i, a in enumerate(directions)]


def _constraint(
    draw: Draw,
    n: int,
    earlier: list[Constraint],
    offset: Real,
    scales: Ranges,
    epsilon: Real,
    directions: Sequence[Vector],
) -> Constraint:
    kind = draw.choice("gradient", LATER_GRADIENTS if earlier else GRADIENTS)
    if kind == "dependent":
        weight = 1 - draw.real("weight", -1, 3)
        return Constraint(earlier[0].function, offset if draw.flag("clashes") else weight * earlier[0].offset, weight)
    if kind == "any":
        slopes = _slopes(draw, n, (n - 1 - len(earlier)) % n, scales, epsilon)
    else:
        slopes = zeros(n) if kind == "vanishing" else earlier[0].function.gradient(zeros(n))
    family = Sinusoid if draw.flag("wavy") else Quadratic
    function = Separable(tuple(family(a, b) for a, b in zip(slopes, _curvatures(draw, n, scales))))
    return Constraint(function.linked(_links(draw, directions, scales)), offset)


def _offset(draw: Draw, start: str, epsilon: Real, allowance: Real, is_inequality: bool) -> Real:
    if is_inequality and draw.flag("slack"):
        return epsilon * draw.scale("room", "1/16", 16)
    if start == "any":
        return 2 * epsilon * draw.real("value", -1, 1)
    if start == "far":
        return epsilon * draw.scale("distance", 1, 8) * draw.choice("side", (-1, 1))
    return mp.zero if start == "feasible" else allowance * draw.real("value", -1, 1)


def problem(draw: Draw, epsilon: Real, kappa_f: Real, starts: Sequence[str], with_inequalities: bool) -> Problem:
    """Sinusoids under quadratic or wavy constraints, or a linear objective on a sphere. Some are infeasible."""
    m, scales = constraint_count(draw), ranges(draw)
    n = max(1, m + draw.choice("freedom", (1, 1, 1, 1, 1, 2, 2, 0, -1)))
    inequalities = draw.integer("inequalities", 1, min(m, 2)) if with_inequalities else 0
    start, allowance = draw.choice("start", starts), kappa_f * epsilon / mp.sqrt(m)
    offsets = [_offset(draw.under(f"c{i}"), start, epsilon, allowance, i >= m - inequalities) for i in range(m)]
    g = _slopes(draw.under("f"), n, 0, scales, epsilon)
    on_sphere = draw.choice("objective", ("sinusoids", "sinusoids", "sinusoids", "linear")) == "linear"
    constraints, directions = [], link_directions(draw, n)
    if on_sphere:
        bend = draw.scale("c0.bend", *scales.bend)
        sphere = Separable(tuple(Quadratic(a, bend) for a in _slopes(draw.under("c0"), n, n - 1, scales, epsilon)))
        constraints.append(Constraint(sphere, offsets[0], -1))  # as an inequality, the ball
    for i in range(len(constraints), m):
        constraints.append(_constraint(draw.under(f"c{i}"), n, constraints, offsets[i], scales, epsilon, directions))
    if on_sphere:  # f is unbounded, but not on C₁, which is smallest for κ_c1 just above ε
        f_range = range_on_ball(g, sphere, offsets[0] + epsilon / JUST_BELOW)
        return Problem(Separable(tuple(map(Quadratic, g))), tuple(constraints), f_range, inequalities)
    curves = tuple(map(Sinusoid, g, _curvatures(draw.under("f"), n, scales)))
    return bounded_problem(curves, tuple(constraints), inequalities, _links(draw.under("f"), directions, scales))
