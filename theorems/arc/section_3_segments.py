"""Section 3: the set on which AF.4 must hold."""

from collections.abc import Sequence
from typing import Any

from mpmath import mp

from reference_solvers.arc.algorithm import ArcIteration, lowest_sigma
from reference_solvers.arc.model import global_minimiser
from reference_solvers.numerics.vectors import Matrix, Vector
from reference_solvers.objectives.curves import Parabola
from reference_solvers.objectives.functions import Separable
from reference_solvers.objectives.piecewise import Piecewise
from theorems.arc import section_3_cauchy as cauchy
from theorems.arc.instances.walls import against_a_wall
from theorems.arc.findings import TRIAL_SEGMENTS
from theorems.arc.instances.runs import ArcRun, parameters
from theorems.common.iterations import iterations
from verify import Checks, Draw, Real, assume, claim, exceeds, regime, sqrt, that
from verify.language.claims import Claim
from verify.proof import Assumption, theorem


def beside_a_wall(draw: Draw) -> ArcRun:
    """One iteration on x²/2 plus a wall in y that is flat for y < w, from (x₀, 0), with a B that couples x and y."""
    # The wall is drawn in units of the step, whose length is about x₀/weight, so that many steps reach it.
    x0, weight = draw.scale("x_0", "1/100", "1e4"), draw.scale("weight", 100, "1e8")
    w = x0 / weight * draw.scale("wall_distance", "1e-16", 1)
    wall = Piecewise.from_curvatures([w, 2 * w], [0, weight ** (draw.real("wall_steepness", 0, 2) ** 2)])
    coupling = draw.scale("coupling", "1/100", 4)  # positive, which turns the step toward the wall
    B = Matrix([[0, coupling], [coupling, 0]])
    chosen = parameters(draw, sigma_0=weight**2 / x0)
    function = Separable((Parabola(mp.one), wall))
    return ArcRun(function, Vector((x0, 0)), chosen, global_minimiser, lambda k, point: B, lowest_sigma, 1)


def lemma_3_2(run: ArcRun, it: ArcIteration, kappa_H: Real) -> Checks:
    assume(
        exceeds(sqrt(it.sigma * it.point.g_norm), 108 * sqrt(2) * (kappa_H + run.kappa_B) / (1 - run.parameters.eta_2))
    )
    yield that(it.very_successful, "very successful")


@claim("Remark AF4 segments", given=beside_a_wall, each=iterations, uses=["Lemma 3.1"], finding=TRIAL_SEGMENTS)
def lipschitz_around_the_iterates_is_enough(run: ArcRun, it: ArcIteration) -> Checks:
    r"""Lemma 3.2 holds with AF.4 as printed: $g$ is $\kappa_H$-Lipschitz on an open convex set $X$ that holds all the
    iterates."""
    # X = {y < w}, where κ_H = 1. From any point of X, Cauchy steps leave y alone, so the run can stay there for ever.
    wall = run.function.curves[1]
    assume(isinstance(wall, Piecewise) and it.next_point.x[1] < wall.knots[0])
    yield from lemma_3_2(run, it, kappa_H=1)


@claim(
    "Remark AF4 segments",
    form="repaired",
    given=beside_a_wall,
    each=iterations,
    uses=["Lemma 3.1"],
    regimes={"into the wall": 20},
)
def lipschitz_along_the_segments_is_enough(run: ArcRun, it: ArcIteration) -> Checks:
    r"""Lemma 3.2 holds if $X$ also holds the segments $[x_k, x_k + s_k]$."""
    # The wall's curvature grows with y, so it is largest at the trial point.
    curvature = it.trial.H[1][1]
    yield regime("into the wall" if curvature > 1 else "short of the wall")
    yield from lemma_3_2(run, it, kappa_H=max(1, curvature))


ITERATES_ONLY = "Here the set $X$ need hold the iterates only, as AF.4 has it."


def as_printed(mended: Claim, text: str = "", also: Sequence[Assumption] = (), **changes: Any) -> Claim:
    """The same statement, under only the hypotheses that its paper lists. `text` replaces its docstring."""
    listed = [*also, *(assumption for assumption in mended.formal.listed if not assumption.is_added)]
    options: dict[str, Any] = {"given": against_a_wall, "each": mended.each, "reading": mended.reading}
    options |= {"note": ITERATES_ONLY, **changes}
    equation = f"{mended.equation}, as printed"
    declare = theorem(mended.result, equation=equation, assuming=listed, finding=TRIAL_SEGMENTS, effort=0, **options)
    printed = declare(mended.formal.body)
    printed.function.__doc__ = text or mended.statement
    return printed


heavy_weight_can_fail = as_printed(cauchy.heavy_weight_is_very_successful)
heavy_weight_can_grow = as_printed(cauchy.heavy_weight_does_not_grow)
weight_can_pass_its_bound = as_printed(cauchy.weight_is_bounded)
a_step_can_gain_too_little = as_printed(cauchy.each_step_gains_epsilon_squared)
