"""Section 3.3 and the appendix: ARC with a constant σ on exp(−x)."""

from dataclasses import replace

from mpmath import mp

from reference_solvers.arc.algorithm import ArcIteration, exact_hessian, lowest_sigma
from reference_solvers.arc.model import cauchy_point, global_minimiser
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.convex import Exponential
from reference_solvers.objectives.functions import Separable
from theorems.arc.instances.runs import ArcRun, parameters
from theorems.arc_convex.constants import THREE_HALVES, c_1, c_2, c_3
from theorems.arc_convex.findings import FIRST_INDEX
from theorems.arc_convex.instances.runs import GapRun, Iterate, iterates
from theorems.common.iterations import iterations
from theorems.common.tolerances import Arrival, arrivals
from verify import Checks, Draw, Real, assume, at_least, at_most, ceil, claim, equal, less, sqrt, that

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


@claim("Lemma 3.7", equation="93", given=pairs_of_points, effort=EFFORT)
def example_meets_the_assumptions(pair: tuple[Real, Real]) -> Checks:
    r"""On $[0, \infty)$, $f(x) = e^{-x}$ is positive and convex, with $f'' \le \kappa_H = 1$, and $f''$ is Lipschitz
    with $L = 1$."""
    x, y = pair
    at_x, at_y = (EXAMPLE.hessian(Vector([t]))[0][0] for t in pair)
    yield that(EXAMPLE.value(Vector([x])) > 0 and at_x >= 0, "positive and convex")
    yield at_most(at_x, 1, label="κ_H")
    yield at_most(abs(at_x - at_y), y - x, constant=1, label="L")


@claim("Lemma 3.7", equation="94", given=exponential_runs, each=iterations, effort=EFFORT)
def every_iteration_is_very_successful(run: ArcRun, it: ArcIteration) -> Checks:
    r"""On $e^{-x}$ from $x_0 \ge 0$, with $B_k = f''(x_k)$, global minimisers as steps and $\sigma_k = \sigma \ge 1/2$,
    every iteration is very successful. AM.1 holds with $\kappa_B = 1$, and AM.4 with $C = 0$."""
    yield that(it.very_successful, "very successful")
    yield from (at_most(it.step.B_norm, 1, label="AM.1"), equal(it.hessian_error, 0, label="AM.4"))


@claim("Lemma 3.7", equation="A2", given=exponential_runs, each=iterations)
def step_in_closed_form(run: ArcRun, it: ArcIteration) -> Checks:
    r"""In such a run, $s_k = 2/(1 + \sqrt{1 + 4\sigma e^{x_k}})$."""
    yield equal(it.step.s[0], 2 / (1 + sqrt(1 + 4 * it.sigma * mp.exp(it.point.x[0]))))


def between(low: Real, value: Real, high: Real, scale: Real = 0) -> Checks:
    yield at_least(value, low, constant=1, scale=scale, label="lower bound")
    yield at_most(value, high, constant=1, scale=scale, label="upper bound")


@claim("Lemma 3.7", equation="A4", given=exponential_runs, each=iterations, effort=EFFORT)
def step_shrinks_with_the_value(run: ArcRun, it: ArcIteration) -> Checks:
    r"""In such a run, $c_2e^{-x_k/2} \le s_k \le c_1e^{-x_k/2}$, where $c_1 = 1/\sqrt\sigma$ and
    $c_2 = 2/(1 + \sqrt{1 + 4\sigma})$."""
    decay = mp.exp(-it.point.x[0] / 2)
    yield from between(c_2(it.sigma) * decay, it.step.s[0], c_1(it.sigma) * decay)


@claim("Lemma 3.7", equation="A9", given=exponential_runs, each=iterations, effort=EFFORT)
def decrease_has_order_three_halves(run: ArcRun, it: ArcIteration) -> Checks:
    r"""In such a run, $c_3f_k^{3/2} \le f_k - f_{k+1} \le c_1f_k^{3/2}$, where $c_3 = c_2(1 - c_2/2)$."""
    f, power = it.point.f, it.point.f**THREE_HALVES
    yield from between(c_3(it.sigma) * power, f - it.next_point.f, c_1(it.sigma) * power, scale=f)


def paces(sigma: Real) -> tuple[Real, Real]:
    """The two sides of (A11)."""
    return c_3(sigma) / 2, c_1(sigma) * mp.exp(c_1(sigma)) / 2


@claim("Lemma 3.7", equation="A11", given=exponential_runs, each=iterations, effort=EFFORT)
def reciprocal_root_grows_steadily(run: ArcRun, it: ArcIteration) -> Checks:
    r"""In such a run, $\frac12c_3 \le f_{k+1}^{-1/2} - f_k^{-1/2} \le \frac12c_1e^{c_1}$."""
    (slowest, fastest), before = paces(it.sigma), 1 / sqrt(it.point.f)
    yield from between(slowest, 1 / sqrt(it.next_point.f) - before, fastest, scale=before)


@claim(
    "Remark appendix",
    equation="A12",
    given=exponential_runs,
    each=iterates,
    note="A step in the proof of Lemma 3.7. It is listed apart because the lemma itself holds as printed.",
    finding=FIRST_INDEX,
)
def reciprocal_root_grows_linearly(run: GapRun, x: Iterate) -> Checks:
    r"""In the runs of Lemma 3.7, $\frac12kc_3 \le f_k^{-1/2} \le k\max(c_1e^{c_1}, 2e^{x_0/2})$ for all $k \ge 0$,
    with $c_1$ from (A4) and $c_3$ from (A9)."""
    slowest, fastest = paces(run.parameters.sigma_0)
    yield from between(x.k * slowest, 1 / sqrt(x.gap), 2 * x.k * max(fastest, mp.exp(run.x0[0] / 2)))


@claim("Remark appendix", equation="A12", form="repaired", given=exponential_runs, each=iterates, effort=EFFORT)
def reciprocal_root_grows_linearly_repaired(run: GapRun, x: Iterate) -> Checks:
    r"""(A12) holds for all $k \ge 1$."""
    assume(x.k)
    yield from reciprocal_root_grows_linearly(run, x)


@claim(
    "Lemma 3.7",
    equation="count",
    given=exponential_runs,
    each=lambda run: arrivals(run.gaps),
    reading=r"The symbol that the text has lost is read as $\Theta$. The constants are those of (A11).",
    effort=EFFORT,
)
def iterations_have_order_one_half(run: GapRun, arrival: Arrival) -> Checks:
    r"""Such a run takes $\Theta(\epsilon^{-1/2})$ iterations to reach $f_k \le \epsilon$: for
    $d = \epsilon^{-1/2} - f_0^{-1/2} > 0$, at least $2d/(c_1e^{c_1})$ and at most $\lceil 2d/c_3\rceil$."""
    slowest, fastest = paces(run.parameters.sigma_0)
    # The lower bound is hardest at the least ε that is first reached at this index, and the upper at the largest.
    least, largest = (1 / sqrt(epsilon) - 1 / sqrt(run.gap) for epsilon in (run.gaps[arrival.index], arrival.epsilon))
    yield from between(least / fastest, arrival.index, ceil(largest / slowest))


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
