"""Section 2: the function θ, the subproblems and the two criticality measures."""

from mpmath import mp

from reference_solvers.numerics.matrices import zeros
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from reference_solvers.short_step.model import Linearisation, ModelStep
from theorems.short_step.findings import EUCLIDEAN_CONSTANT
from theorems.short_step.instances.models import SHAPES, constraint_count, feasibility_steps, model_steps, shapes
from theorems.short_step.instances.models import unit_steps
from theorems.short_step.instances.numbered import OneModel
from theorems.short_step.notation import *


@claim("Step 2a", equation="2.10", given=model_steps, regimes=SHAPES)
def subproblem_is_solved(step: ModelStep) -> Checks:
    r"""The subproblem (2.10) has a solution $s$, and some $\|y\| \le 1$ and $|w| \le 1$ certify it:
    $\ell_\phi(x, t, s) = y^Tc + w(f - t) - \Delta\|J^Ty + wg\|$."""
    yield from map(regime, shapes(step))
    yield from (at_most(step.norm, step.radius), at_most(max(step.y_norm, abs(step.w)), 1))
    yield equal(step.value, step.model.value(step.s), scale=step.size, label="the value")
    yield equal(step.gap, 0, scale=step.size, label="the duality gap")


@theorem(
    "Lemma 2.1",
    equation="2.14",
    given=model_steps,
    seen_as=OneModel,
    assuming=[TWO.MEASURE, TWO.STEP],
    note=r"Only $c$, $J$, $f - t$ and $g$ at $x_k$ enter, and all their values are drawn, in $\mathcal C_1$ or not.",
)
def model_decrease() -> Checks:
    r"""The solution $s_k$ of (2.10) has
    $\ell_\phi(x_k, t_k, 0) - \ell_\phi(x_k, t_k, s_k) \ge \min(\Delta_k, 1)\chi(x_k, t_k)$."""
    assume(is_iteration)
    yield at_least(TWO.decrease, minimum(Delta, 1) * chi, constant=1)


@claim("Remark psi vanishes", given=feasibility_steps, regimes=["critical", "not critical"])
def psi_vanishes_at_critical_points(step: ModelStep) -> Checks:
    r"""$\psi(x) = 0$ just if $x$ is first-order critical for $\|c(x)\|$, that is, if $J(x)^Tc(x) = 0$."""
    model = step.model
    critical = tied(model.stationarity(model.c, 0), 0, model.slope * model.c_norm)
    yield regime("critical" if critical else "not critical")
    yield equal(model.chi, 0, scale=step.size) if critical else greater(model.chi, 0)


def has_zero_subgradient(model: Linearisation) -> bool:
    """Whether Jᵀy + wg = 0 for some subgradients y of ‖·‖ at c and w of |·| at f − t, by linear algebra alone."""
    n = len(model.g)
    if not model.c_norm:  # y is any vector of the unit ball
        known, free = mp.sign(model.r) * model.g, model.J
    else:
        known = model.c / model.c_norm @ model.J + mp.sign(model.r) * model.g
        free = Matrix([zeros(n) if model.r else model.g])  # w is free only where f = t
    weights = Linearisation(known, free.T, mp.zero, zeros(len(free)), cancelled=model.slope)
    return weights.shortest_zero is not None and reaches(1, norm(weights.shortest_zero))


@claim("Remark chi vanishes", equation="2.7", given=unit_steps, regimes=["critical", "not critical"], effort=0)
def chi_vanishes_at_critical_points(step: ModelStep) -> Checks:
    r"""$\chi(x, t) = 0$ just if $x$ is first-order critical for $\phi(\cdot, t)$, that is, if $J^Ty + wg = 0$ for some
    subgradients $y$ of $\|\cdot\|$ at $c(x)$ and $w$ of $|\cdot|$ at $f(x) - t$."""
    critical = has_zero_subgradient(step.model)
    yield regime("critical" if critical else "not critical")
    yield equal(step.model.chi, 0, scale=step.size) if critical else greater(step.model.chi, 0)


def pairs(draw: Draw) -> tuple[Vector, Vector]:
    """Two values of (c, f − t), near each other or far apart."""
    length = constraint_count(draw) + 1
    u = draw.vector("u", length, -2, 2)
    return u, u + draw.scale("distance", "1e-8", 100) * draw.vector("direction", length, -1, 1)


def theta(u: Vector) -> Real:
    """(2.9)."""
    return norm(u[:-1]) + abs(u[-1])


def change_in_theta(u: Vector, v: Vector) -> Real:
    return abs(theta(u) - theta(v))


@claim("Remark convexity", given=pairs, effort=0)
def theta_is_convex(pair: tuple[Vector, Vector]) -> Checks:
    r"""The functions $\theta$ of (2.8) and (2.9) are convex. As they are continuous, midpoints decide it."""
    middle = (pair[0] + pair[1]) / 2
    for function, label in ((norm, "Phase 1"), (theta, "Phase 2")):
        yield at_most(2 * function(middle), mp.fsum(map(function, pair)), label=label)


@claim("Remark Lipschitz", equation="2.8", given=pairs)
def theta_of_phase_1(pair: tuple[Vector, Vector]) -> Checks:
    r"""The function $\theta = \|\cdot\|$ of Phase 1 has the Lipschitz constant 1."""
    u, v = pair
    yield at_most(abs(norm(u) - norm(v)), norm(u - v), constant=1, scale=1)


@claim(
    "Remark Lipschitz",
    equation="2.9",
    given=pairs,
    finding=EUCLIDEAN_CONSTANT,
    reading=(
        "The remark names no norm. It is read in the Euclidean one, the only norm that the paper defines. The form "
        "“sum norm” is the other reading, and holds."
    ),
)
def theta_of_phase_2(pair: tuple[Vector, Vector]) -> Checks:
    r"""The function $\theta(c, r) = \|c\| + |r|$ of Phase 2 has the Lipschitz constant 1."""
    yield at_most(change_in_theta(*pair), norm(pair[0] - pair[1]), constant=1, scale=1)


@claim(
    "Remark Lipschitz",
    equation="2.9",
    form="sum norm",
    given=pairs,
    reading="Distances are measured as in the proof of Lemma 3.2, which adds the errors in $c$ and in $f$.",
    effort=0,
)
def theta_of_phase_2_in_the_sum_norm(pair: tuple[Vector, Vector]) -> Checks:
    r"""The function $\theta$ of Phase 2 has the Lipschitz constant 1 in the norm $\|c\| + |r|$."""
    yield at_most(change_in_theta(*pair), theta(pair[0] - pair[1]), constant=1, scale=1)


@claim("Remark Lipschitz", equation="2.9", form="repaired", given=pairs)
def theta_of_phase_2_repaired(pair: tuple[Vector, Vector]) -> Checks:
    r"""The function $\theta$ of Phase 2 has the Lipschitz constant $\sqrt2$ in the Euclidean norm."""
    yield at_most(change_in_theta(*pair), norm(pair[0] - pair[1]), constant=sqrt(2), scale=1)
