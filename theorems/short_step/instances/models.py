"""Linearisations of the short-step merit function, drawn by their structure, and their minimisers."""

from dataclasses import replace

from mpmath import mp

from reference_solvers.numerics.matrices import identity, orthonormalize, zeros
from reference_solvers.numerics.vectors import Matrix, Vector
from reference_solvers.short_step.model import Linearisation, ModelStep, minimiser
from theorems.common.quadratics import dimension
from verify import Draw, Real, exceeds, tied

ROWS = ("any", "any", "any", "any", "zero", "dependent", "nearly dependent")
SHAPES = ("both kinks", "constraint kink", "objective kink", "no kink", "boundary", "interior", "rank-deficient")


def _size(draw: Draw, name: str) -> Real:
    return draw.scale(name) if draw.flag("extreme") else draw.scale(name, "1/8", 8)


def _row(draw: Draw, name: str, n: int, earlier: Matrix) -> Vector:
    kind = draw.choice(f"{name}.kind", ROWS if earlier else ROWS[:5])
    if kind == "zero":
        return zeros(n)
    if kind == "dependent":
        return draw.vector(f"{name}.weight", len(earlier), -2, 2) @ earlier
    row = identity(n)[len(earlier) % n] + draw.vector(name, n, -2, 2)
    if kind == "nearly dependent":
        return earlier[0] + draw.scale(f"{name}.angle", "1e-12", 1) * row
    return _size(draw, f"{name}.size") * row


def linearisation(draw: Draw, m: int, inequalities: int = 0) -> Linearisation:
    """Rows of J, and g, may be zero or depend on earlier rows. c may be zero, or in the range of J, or neither."""
    n = dimension(draw, most=6)
    J = Matrix()
    for i in range(m):
        J = Matrix([*J, _row(draw, f"J{i}", n, J)])
    kind = draw.choice("c", ("any", "any", "in range", "in range", "zero"))
    if kind == "any":
        c = identity(m)[0] + draw.vector("c", m, -2, 2)
    else:
        c = zeros(m) if kind == "zero" else J @ draw.vector("solution", n, -1, 1)
    r = _size(draw, "r.size") * (1 - draw.real("r", 0, 2))
    return Linearisation(_size(draw, "c.size") * c, J, r, _row(draw, "g", n, J), inequalities)


def constraint_count(draw: Draw) -> int:
    return draw.choice("m", (1, 1, 1, 2, 2, 3))


def model_steps(draw: Draw) -> ModelStep:
    """Certified minimisers of ℓ_φ(s) = ‖c + Js‖ + |f − t + gᵀs| within any radius. Some make either term zero, and some
    have a rank-deficient J."""
    return minimiser(linearisation(draw, constraint_count(draw)), _size(draw, "radius"))


def unit_steps(draw: Draw) -> ModelStep:
    """The certified minimisers of ℓ_φ in the unit ball, which give χ."""
    return linearisation(draw, constraint_count(draw)).unit_step


def feasibility_steps(draw: Draw) -> ModelStep:
    """The certified minimisers of ℓ_c in the unit ball, which give ψ."""
    model = linearisation(draw, constraint_count(draw))
    return replace(model, r=mp.zero, g=zeros(len(model.g))).unit_step


def inequality_steps(draw: Draw) -> ModelStep:
    """The certified minimisers of ℓ_φ in the unit ball, with one to three inequalities among the constraints."""
    m = constraint_count(draw)
    return linearisation(draw, m, draw.integer("inequalities", 1, m)).unit_step


def shapes(step: ModelStep) -> set[str]:
    """The names in SHAPES that apply to the step. At a kink, the linearised c or f − t is zero."""
    model = step.model
    on_c, on_f = tied(step.constraint_value, 0, step.size), tied(model.r + step.gs, 0, step.size)
    kink = ("both kinks" if on_f else "constraint kink") if on_c else ("objective kink" if on_f else "no kink")
    deficient = len(orthonormalize(model.J)) < min(len(model.c), len(model.g))
    return {kink, "interior" if exceeds(step.radius, step.norm) else "boundary", *["rank-deficient"] * deficient}
