"""What short-step does as ε falls: order 1/ε on a fixed, regular problem, and order 1/ε² at worst."""

from fractions import Fraction

from mpmath import mp

from reference_solvers.numerics.matrices import zeros
from reference_solvers.objectives.functions import Separable
from reference_solvers.short_step.algorithm import Iteration, ShortStepParameters, short_step
from reference_solvers.short_step.problems import Constraint, Problem, Quadratic, Sinusoid
from theorems.common.slow_families import Ladder, Measurement, attains, ladder
from theorems.short_step.constants import bound_3_13
from theorems.short_step.instances.problems import bounded_problem
from theorems.short_step.instances.runs import ShortStepRun
from verify import Checks, Draw, Rate, Real, at_most, claim, that
from verify.proof import value_of

OURS = "The example is not the paper's, which gives the upper bound only. Successful iterations of Phase 2 are counted."


def measurement(problem: Problem, epsilon: Real) -> Measurement:
    """Run Algorithm 2.1 from the origin to its end. Only ε differs between the parameters of two runs."""
    parameters = ShortStepParameters(epsilon, kappa_f=mp.mpf(0.5), radius=mp.one, eta=mp.mpf(0.5), gamma=mp.mpf(0.875))
    first = ShortStepRun(problem, zeros(problem.dimension), parameters, length=1)
    successes = sum(isinstance(it, Iteration) and it.successful for it in short_step(problem, first.x0, parameters))
    return Measurement(epsilon, successes, value_of(bound_3_13, first), (first.L_g, first.L_J, first.gap))


def gentle_slopes(draw: Draw) -> Ladder:
    """On the plane x₃ = 0: a valley whose walls force the radius down to order ε, and whose floor has a slope of order
    ε and a length of order 1/ε."""

    def measure(epsilon: Real, count: int) -> Measurement:
        floor = Sinusoid(-2 * epsilon, omega=1 / (2 * count * epsilon))
        plane = Constraint(Separable((Quadratic(mp.zero), Quadratic(mp.zero), Quadratic(mp.one))))
        walls = Sinusoid(2 * epsilon, mp.mpf(2))
        return measurement(bounded_problem((floor, walls, Sinusoid(mp.zero)), (plane,)), epsilon)

    return ladder(draw, 2, measure)


def one_problem(draw: Draw) -> Ladder:
    """One problem for every ε: minimise sin x₁ on the parabola x₂ = x₁²/2."""
    parabola = Constraint(Separable((Quadratic(mp.zero, mp.one), Quadratic(-mp.one))))
    problem = bounded_problem((Sinusoid(mp.one), Sinusoid(mp.zero)), (parabola,))
    return ladder(draw, 1, lambda width, count: measurement(problem, 4 * width), first=12)


@claim("Theorem 3.6", equation="rate", form="attained", given=gentle_slopes, note=OURS, finite_horizon=True)
def short_step_can_need_order_two(slow: Ladder) -> Checks:
    r"""Algorithm 2.1 can need a number of iterations of order $\epsilon^{-2}$."""
    yield from attains(slow, "Short-step, worst case", 2)


@claim("Theorem 3.6", equation="rate", form="regular", given=one_problem, note=OURS, finite_horizon=True)
def short_step_needs_order_one(runs: Ladder) -> Checks:
    r"""To minimise $\sin x_1$ on the parabola $x_2 = x_1^2/2$ from the origin, Algorithm 2.1 needs a number of
    iterations of order $\epsilon^{-1}$."""
    rungs = runs.measurements
    epsilons, counts, bounds = zip(*((rung.epsilon, rung.iterations, rung.bound) for rung in rungs))
    rate = Rate("Short-step, one regular problem", epsilons, counts, 2, bounds)
    yield rate
    yield that(abs(rate.exponent - 1) <= Fraction(1, 10), "the fitted exponent")
    yield from (at_most(rung.iterations, rung.bound, label="the printed bound") for rung in rungs)
