"""Section 2: the function θ, the subproblems and the two criticality measures."""

from mpmath import mp

from reference_solvers import linalg
from reference_solvers.linalg import Vector
from reference_solvers.short_step_model import ModelStep
from theorems.short_step import premises
from theorems.short_step.findings import EUCLIDEAN_CONSTANT
from theorems.strategies.short_step_models import SHAPES, constraint_count, feasibility_steps, model_steps, shapes
from verify import Checks, Draw, Real, at_least, at_most, claim, equal, greater, regime, sqrt, tied


@claim("Step 2a", equation="2.10", given=model_steps, regimes=SHAPES)
def subproblem_is_solved(step: ModelStep) -> Checks:
    r"""The subproblem (2.10) has a solution $s$, and some $\|y\| \le 1$ and $|w| \le 1$ certify it:
    $\ell_\phi(x, t, s) = y^Tc + w(f - t) - \Delta\|J^Ty + wg\|$."""
    yield from map(regime, shapes(step))
    yield from (at_most(step.norm, step.radius), at_most(max(step.y_norm, abs(step.w)), 1))
    yield equal(step.value, step.model.value(step.s), scale=step.size, label="the value")
    yield equal(step.gap, 0, scale=step.size, label="the duality gap")


@claim(
    "Lemma 2.1",
    equation="2.14",
    given=model_steps,
    proof=[premises.decreases, premises.best_in_the_ball, premises.convexity],
    note=r"Only $c$, $J$, $f - t$ and $g$ at $x_k$ enter, and all their values are drawn, in $\mathcal C_1$ or not.",
)
def model_decrease(step: ModelStep) -> Checks:
    r"""The solution $s_k$ of (2.10) has
    $\ell_\phi(x_k, t_k, 0) - \ell_\phi(x_k, t_k, s_k) \ge \min(\Delta_k, 1)\chi(x_k, t_k)$."""
    yield at_least(step.decrease, min(step.radius, 1) * step.model.chi, constant=1, scale=step.size)


@claim("Remark psi vanishes", given=feasibility_steps, regimes=["critical", "not critical"])
def psi_vanishes_at_critical_points(step: ModelStep) -> Checks:
    r"""$\psi(x) = 0$ just if $x$ is first-order critical for $\|c(x)\|$, that is, if $J(x)^Tc(x) = 0$."""
    model = step.model
    critical = tied(model.stationarity(model.c, 0), 0, model.slope * model.c_norm)
    yield regime("critical" if critical else "not critical")
    yield equal(model.chi, 0, scale=step.size) if critical else greater(model.chi, 0)


def pairs(draw: Draw) -> tuple[Vector, Vector]:
    """Two values of (c, f − t), near each other or far apart."""
    length = constraint_count(draw) + 1
    u = draw.vector("u", length, -2, 2)
    return u, linalg.along(u, draw.scale("distance", "1e-8", 100), draw.vector("direction", length, -1, 1))


def change_in_theta(u: Vector, v: Vector) -> Real:
    return abs(mp.fsum((linalg.norm(u[:-1]), abs(u[-1]), -linalg.norm(v[:-1]), -abs(v[-1]))))


@claim("Remark Lipschitz", equation="2.8", given=pairs)
def theta_of_phase_1(pair: tuple[Vector, Vector]) -> Checks:
    r"""The function $\theta = \|\cdot\|$ of Phase 1 has the Lipschitz constant 1."""
    u, v = pair
    yield at_most(abs(linalg.norm(u) - linalg.norm(v)), linalg.norm(linalg.subtract(u, v)), constant=1, scale=1)


@claim(
    "Remark Lipschitz",
    equation="2.9",
    given=pairs,
    finding=EUCLIDEAN_CONSTANT,
    reading="The remark names no norm. It is read in the Euclidean one, the only norm that the paper defines.",
)
def theta_of_phase_2(pair: tuple[Vector, Vector]) -> Checks:
    r"""The function $\theta(c, r) = \|c\| + |r|$ of Phase 2 has the Lipschitz constant 1."""
    yield at_most(change_in_theta(*pair), linalg.norm(linalg.subtract(*pair)), constant=1, scale=1)


@claim("Remark Lipschitz", equation="2.9", form="repaired", given=pairs)
def theta_of_phase_2_repaired(pair: tuple[Vector, Vector]) -> Checks:
    r"""Its Lipschitz constant is $\sqrt2$ in the Euclidean norm, and 1 in the norm $\theta$."""
    difference = linalg.subtract(*pair)
    yield at_most(change_in_theta(*pair), linalg.norm(difference), constant=sqrt(2), scale=1)
    yield at_most(change_in_theta(*pair), linalg.norm(difference[:-1]) + abs(difference[-1]), scale=1, label="in θ")
