"""What the running text and Figure 1 say."""

from itertools import pairwise

from mpmath import mp

from reference_solvers.arc.algorithm import ArcParameters
from reference_solvers.arc.model import CubicModel, CubicStep
from reference_solvers.cocarc.algorithm import generalized_cauchy_step
from reference_solvers.cocarc.model import CauchySearch, FeasibleStep
from reference_solvers.numerics.matrices import diagonal
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.curves import Parabola
from reference_solvers.objectives.functions import Separable
from reference_solvers.sets.convex_sets import whole_space
from theorems.cocarc.findings import LEVEL_SET
from theorems.cocarc.instances.runs import CocarcRun, cocarc_runs
from theorems.cocarc.instances.steps import feasible_steps
from theorems.cocarc.notation import *
from verify import sqrt

Vertex = tuple[Fraction, Fraction]


@claim("Remark model measure", equation="4.14", given=feasible_steps)
def the_measures_agree_at_the_iterate(step: FeasibleStep) -> Checks:
    r"""$\chi_k^m(x_k) = \chi_k$."""
    site = step.problem.site
    yield equal(step.problem.step_to(site.x).model_site.chi, step.chi, scale=site.size)


def line_minimiser(step: FeasibleStep) -> tuple[CubicStep, str]:
    """The lowest feasible point on the ray of a step that lowers the model, chosen by value alone, and where it is."""
    site, cubic = step.problem.site, step.sigma * step.norm**3
    reach = max(1, site.region.reach(site.x, step.s))
    radical = sqrt(step.sBs**2 - 4 * cubic * step.gs)
    large = -(step.sBs + (radical if step.sBs > 0 else -radical)) / 2
    places = {tau: "stationary" for tau in (large / cubic, step.gs / large) if 0 < tau < reach}
    places |= {reach: "blocked"} if reach < mp.inf else {}
    candidates = [(CubicStep(step.model, tau * step.s), place) for tau, place in places.items()]
    return max(candidates, key=lambda candidate: candidate[0].decrease)


@claim("Remark line minimiser", equation="4.26", given=feasible_steps, regimes=["stationary", "blocked"], effort=0.1)
def a_line_minimiser_stops_short(step: FeasibleStep) -> Checks:
    r"""If $s$ minimises the model over the feasible part of its ray, then
    $\langle\nabla m_k(x_k + s), s\rangle \le 0$."""
    minimiser, place = line_minimiser(step)
    yield regime(place)
    yield at_most(minimiser.gradient @ minimiser.s, 0, scale=minimiser.size)


def polytope_of_figure_1(draw: Draw) -> list[Vertex]:
    """The four vertices in the caption of Figure 1, anticlockwise."""
    return [(Fraction(x), Fraction(y)) for x, y in (("1", -5), ("-0.32", 1), ("-3.55", 1), ("-5.10", -5))]


@claim(
    "Figure 1",
    form="as extracted",
    given=polytope_of_figure_1,
    note=(
        r"This is a note on the text that was checked, and no claim of the paper: its verdict says only that the "
        r"inconsistency is there. The text has $x_k$ feasible, so these data cannot be the ones that were drawn. The "
        r"model also has a term in $y^3$, which (2.2) does not allow. The text was extracted from a PDF by machine, "
        r"which could be the cause of both. No result depends on the figure, and the situation that it illustrates "
        r"does occur: the paths on which Lemmas 4.5 and 4.6 are checked include ascent steps of negative curvature."
    ),
)
def the_iterate_is_outside_the_polytope(vertices: list[Vertex]) -> Checks:
    r"""A note on the text: the data of Figure 1 are inconsistent as extracted. With the caption's numbers,
    $x_k = (0, 0)$ is not in the polytope, which meets the $x$-axis only at $x \le -1/10$."""
    edges = pairwise([*vertices, vertices[0]])
    crossings = [a[0] - a[1] * (b[0] - a[0]) / (b[1] - a[1]) for a, b in edges if a[1] * b[1] < 0]
    yield that(max(crossings) == Fraction(-1, 10))


def run_with_a_wavering_hessian(draw: Draw) -> CocarcRun:
    """The first 16 iterations of one run of COCARC on x²/2 over ℝ, in which B_k alternates between −1 and 1.
    Iteration 2m tries the point 2^−m − 2^(m+2) and fails. The next halves x, and σ then falls."""

    def weight(m: int) -> Real:
        x, length = mp.ldexp(1, -m), mp.ldexp(4, m)
        return 3 * (length + x) / (2 * length**2)

    def next_sigma(k: int, outcome: str, low: Real, high: Real) -> Real:
        return min(max(low, weight((k + 1) // 2)), high)

    def first_t(model: CubicModel) -> Real:
        return 4 / model.g_norm**2 if model.B[0][0] < 0 else mp.one / 2

    eta, gamma = mp.one / 2, mp.mpf(2)
    parameters = ArcParameters(weight(0), eta, eta, gamma, gamma, mp.one / 5)
    problem = Separable((Parabola(mp.one),)), Vector([1]), parameters, generalized_cauchy_step
    policies = (lambda k, point: diagonal([1 if k % 2 else -1])), next_sigma
    search = CauchySearch(first_t=first_t)
    return CocarcRun(*problem, *policies, 16, region=whole_space(1), search=search)


@claim(
    "Remark level set",
    given=run_with_a_wavering_hessian,
    finding=LEVEL_SET,
    finite_horizon=True,
    note=(
        r"The remark names no radius, and $R = 2^8$ stands for any. The notebook's closed form shows that this one run "
        r"passes $R = 2^n$ within $2n$ iterations, for every $n$."
    ),
)
def a_level_set_holds_the_trial_points(run: CocarcRun) -> Checks:
    r"""After Theorem 3.14: if the level set $\{x \in \mathcal F : f(x) \le f(x_0)\}$ is bounded, then AS3b holds. That
    is, for some $R$ all trial points have $\|x_k + s_k\| \le R$."""
    yield at_most(max(it.trial.x.norm for it in run.iterations), 2**8)


@theorem(
    "Remark level set",
    form="repaired",
    assuming=COCARC,
    given=cocarc_runs,
    note=r"If that set is bounded, so is the gradient at the iterates, and Theorem 3.14 needs no more of AS3b.",
    effort=0.1,
)
def the_iterates_stay_in_the_level_set() -> Checks:
    r"""The iterates lie in the level set $\{x \in \mathcal F : f(x) \le f(x_0)\}$."""
    assume(k <= N)
    yield from (that(F.contains(x), "feasible"), at_most(f(x), f(x[0])))


def run_with_a_forgetful_sigma(draw: Draw) -> CocarcRun:
    """COCARC on x²/2 over ℝ from x = 1, with B_k = 0. Each very successful iteration divides σ by a higher power of 4
    than the one before."""

    def next_sigma(k: int, outcome: str, low: Real, high: Real) -> Real:
        return high / 4 ** (k + 1) if outcome == "very successful" else high

    eta, gamma, tiny = mp.one / 10, mp.mpf(4), mp.ldexp(1, -1000)
    parameters = ArcParameters(mp.mpf(4) / 9, eta, eta, gamma, gamma, tiny)
    problem = Separable((Parabola(mp.one),)), Vector([1]), parameters, generalized_cauchy_step
    zero = diagonal([0])
    return CocarcRun(*problem, lambda k, point: zero, next_sigma, 64, region=whole_space(1), search=CauchySearch())


@claim(
    "Remark level set",
    form="trial points",
    given=run_with_a_forgetful_sigma,
    finite_horizon=True,
    note="This is a note on the text, and no claim of the paper. It illustrates how far a rejected step can "
    "go. Its verdict says only that this run behaves as stated.",
)
def a_level_set_does_not_hold_the_trial_points(run: CocarcRun) -> Checks:
    r"""A note against the remark after Theorem 3.14: even with $B_k = 0$, Step 4 lets $\sigma_k$ fall so fast that,
    with the level set $[-1, 1]$, trial points pass $10^5$ within 64 iterations."""
    yield that(all(abs(point.x[0]) <= 1 for point in run.points), "the iterates")
    yield at_least(max(abs(it.trial.x[0]) for it in run.iterations), 10**5, label="the trial points")
