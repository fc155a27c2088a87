"""Section 3.3 and the appendix: ARC with a constant σ on exp(−x)."""

from dataclasses import replace
from types import SimpleNamespace

from mpmath import mp

from reference_solvers.arc.algorithm import ArcIteration, exact_hessian, lowest_sigma
from reference_solvers.arc.model import cauchy_point, global_minimiser
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.convex import Exponential
from reference_solvers.objectives.functions import Separable
from theorems.arc.instances.runs import ArcRun, parameters
from theorems.arc_convex.findings import FIRST_INDEX
from theorems.arc_convex.instances.runs import GapRun
from theorems.arc_convex.notation import *
from theorems.common.iterations import iterations
from theorems.common.tolerances import Arrival, arrivals, counts_until_arrival
from verify.proof import sqrt

EXAMPLE = Separable((Exponential(),))
EFFORT = 0.1  # only x_0 and σ matter


def exponential_runs(draw: Draw) -> GapRun:
    """Runs on exp(−x) from x_0 ≥ 0, with exact Hessians, global minimisers and a constant σ ≥ 1/2."""
    constant = replace(parameters(draw, draw.scale("sigma", "1/2", "1e6")), gamma_3=mp.one)
    x0, length = draw.real("root_of_x_0", 0, 5) ** 2, draw.choice("length", (1, 3, 8, 20))
    return GapRun(EXAMPLE, Vector([x0]), constant, global_minimiser, exact_hessian, lowest_sigma, length)


def pairs_of_points(draw: Draw) -> tuple[Real, Real]:
    """Two points x < y of [0, ∞), near or far apart."""
    x = draw.real("root_of_x", 0, 5) ** 2
    return x, x + draw.scale("apart", "1e-8", 100)


def two_points(pair: tuple[Real, Real]) -> SimpleNamespace:
    """The pair as the start and the trial point of a run, from which the variables y and z take their values."""
    first, second = (EXAMPLE.at(Vector([t])) for t in pair)
    return SimpleNamespace(visited=EXAMPLE, points=[first, first], iterations=[SimpleNamespace(trial=second)])


@theorem(
    "Lemma 3.7", equation="93", assuming=[LINE, EXPONENTIAL], given=pairs_of_points, seen_as=two_points, effort=EFFORT
)
def example_meets_the_assumptions() -> Checks:
    r"""On $[0, \infty)$, $f(x) = e^{-x}$ is positive and convex, with $f'' \le \kappa_H = 1$, and $f''$ is Lipschitz
    with $L = 1$."""
    assume((e @ y >= 0) & (e @ z >= 0))
    yield that((f(z) > 0) & (above_tangent >= 0), "positive and convex")
    yield at_most(norm(f.hessian(z)), 1, label="κ_H")
    yield at_most(norm(f.gradient(y) - f.gradient(z)), norm(y - z), label="AF.4")
    yield at_most(norm(f.hessian(y) - f.hessian(z)), norm(y - z), constant=1, label="L")


ON_THE_EXAMPLE: dict[str, Any] = {"assuming": EXAMPLE_RUN, "given": exponential_runs, "effort": EFFORT}
reciprocal_root = named("f_{#}^{-1/2}", 1 / sqrt(f(x)), "the reciprocal root of the value")


@theorem("Lemma 3.7", equation="94", **ON_THE_EXAMPLE)
def every_iteration_is_very_successful() -> Checks:
    r"""On $e^{-x}$ from $x_0 \ge 0$, with $B_k = f''(x_k)$, global minimisers as steps and $\sigma_k = \sigma \ge 1/2$,
    every iteration is very successful. AM.1 holds with $\kappa_B = 1$, and AM.4 with $C = 0$."""
    assume(k < N)
    yield that(very_successful, "very successful")
    yield from (at_most(norm(B), 1, label="AM.1"), equal(norm(H @ s - B @ s), 0, label="AM.4"))


@theorem("Lemma 3.7", equation="A2", **ON_THE_EXAMPLE)
def step_in_closed_form() -> Checks:
    r"""In such a run, $s_k = 2/(1 + \sqrt{1 + 4\sigma/f_k})$, where $f_k = e^{-x_k}$."""
    assume(k < N)
    yield equal(e @ s, 2 / (1 + sqrt(1 + 4 * sigma[0] / f(x))))


def between(low: Scalar, value: Scalar, high: Scalar) -> Checks:
    yield at_least(value, low, constant=1, label="lower bound")
    yield at_most(value, high, constant=1, label="upper bound")


@theorem("Lemma 3.7", equation="A4", **ON_THE_EXAMPLE)
def step_shrinks_with_the_value() -> Checks:
    r"""In such a run, $c_2\sqrt{f_k} \le s_k \le c_1\sqrt{f_k}$, where $c_1 = 1/\sqrt\sigma$ and
    $c_2 = 2/(1 + \sqrt{1 + 4\sigma})$."""
    assume(k < N)
    yield from between(c_2 * sqrt(f(x)), e @ s, c_1 * sqrt(f(x)))


@theorem("Lemma 3.7", equation="A9", **ON_THE_EXAMPLE)
def decrease_has_order_three_halves() -> Checks:
    r"""In such a run, $c_3f_k^{3/2} \le f_k - f_{k+1} \le c_1f_k^{3/2}$, where $c_3 = c_2(1 - c_2/2)$."""
    assume(k < N)
    yield from between(c_3 * f(x) ** THREE_HALVES, f(x) - f(x[k + 1]), c_1 * f(x) ** THREE_HALVES)


@theorem("Lemma 3.7", equation="A11", **ON_THE_EXAMPLE)
def reciprocal_root_grows_steadily() -> Checks:
    r"""In such a run, $\frac12c_3 \le f_{k+1}^{-1/2} - f_k^{-1/2} \le \frac12c_1e^{c_1}$."""
    assume(k < N)
    yield from between(slowest, reciprocal_root[k + 1] - reciprocal_root, fastest)


def grows_linearly() -> Checks:
    assume(k <= N)
    yield from between(k * slowest, reciprocal_root, 2 * k * maximum(fastest, reciprocal_root[0]))


@theorem(
    "Remark appendix",
    equation="A12",
    assuming=EXAMPLE_RUN,
    given=exponential_runs,
    note="A step in the proof of Lemma 3.7. It is listed apart because the lemma itself holds as printed.",
    finding=FIRST_INDEX,
)
def reciprocal_root_grows_linearly() -> Checks:
    r"""In the runs of Lemma 3.7, $\frac12kc_3 \le f_k^{-1/2} \le k\max(c_1e^{c_1}, 2e^{x_0/2})$ for all $k \ge 0$,
    with $c_1$ from (A4) and $c_3$ from (A9)."""
    yield from grows_linearly()


@theorem("Remark appendix", equation="A12", form="repaired", **ON_THE_EXAMPLE)
def reciprocal_root_grows_linearly_repaired() -> Checks:
    r"""(A12) holds for all $k \ge 1$."""
    assume(k >= 1)
    yield from grows_linearly()


def extreme_tolerances(run: GapRun) -> list[Arrival]:
    """Of the ε first reached at each index, the largest, for the upper bound, and the least, for the lower."""
    return [a for largest in arrivals(run.gaps) for a in (largest, replace(largest, epsilon=run.gaps[largest.index]))]


THETA = r"The symbol that the text has lost is read as $\Theta$. The constants are those of (A11)."
distance = named("d", 1 / sqrt(epsilon) - reciprocal_root[0], "how far the reciprocal root has to grow")


@theorem("Lemma 3.7", equation="count", each=extreme_tolerances, reading=THETA, **ON_THE_EXAMPLE)
def iterations_have_order_one_half() -> Checks:
    r"""Such a run takes $\Theta(\epsilon^{-1/2})$ iterations to reach $f_k \le \epsilon$: for
    $d = \epsilon^{-1/2} - f_0^{-1/2} > 0$, at least $2d/(c_1e^{c_1})$ and at most $\lceil 2d/c_3\rceil$."""
    assume((j <= N) & (epsilon > 0) & (epsilon < f(x[0])))
    assume(all_before(j, f(x) > epsilon))
    counts_until_arrival()
    yield when(f(x[j]) <= epsilon, at_least(j, distance / fastest, constant=1, label="lower bound"))
    yield at_most(j, ceil(distance / slowest), constant=1, label="upper bound")


@claim("Remark other methods", equation="Cauchy", given=exponential_runs, each=iterations, effort=EFFORT)
def cauchy_point_is_the_same_step(run: ArcRun, it: ArcIteration) -> Checks:
    r"""In the runs of Lemma 3.7 the Cauchy point is the global minimiser of the model. So basic ARC, ARC(S) and ARC(g2)
    take the same steps, and none does better."""
    yield equal(cauchy_point(it.step.model).s[0], it.step.s[0])


@claim("Remark other methods", equation="Newton", given=exponential_runs, each=iterations, effort=EFFORT)
def newton_does_better(run: ArcRun, it: ArcIteration) -> Checks:
    r"""Newton's step on $e^{-x}$ is 1 at every $x \ge 0$, so it needs only $\lceil\log(f_0/\epsilon)\rceil$ iterations.
    The step of ARC is shorter."""
    newton = -it.point.g[0] / it.point.H[0][0]
    yield from (equal(newton, 1), less(it.step.s[0], newton))
