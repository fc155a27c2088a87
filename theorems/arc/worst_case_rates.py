"""The orders in ε of Corollaries 3.4, 5.3 and 5.4 are attained. The paper does not claim this."""

from collections.abc import Callable
from fractions import Fraction

from mpmath import mp

from reference_solvers.arc.algorithm import ArcIteration, ArcParameters, StepPolicy, arc, arc_s_step, exact_hessian
from reference_solvers.arc.algorithm import lowest_sigma
from reference_solvers.arc.model import cauchy_point
from reference_solvers.numerics.matrices import zeros
from reference_solvers.objectives.functions import Separable
from reference_solvers.objectives.staircase import Staircase
from theorems.arc.constants import kappa_C, kappa_curv_t, kappa_S
from theorems.arc.instances.runs import ArcRun
from theorems.common.slow_families import Ladder, Measurement, attains, ladder
from theorems.common.tolerances import just_below
from verify import Checks, Draw, Real, ceil, claim
from verify.proof import value_of

OURS = "The example is not the paper's, which gives the upper bound only."


def descend(stairs: Staircase, step: StepPolicy, measure: Callable[[ArcIteration], Real]) -> tuple[ArcRun, Real, int]:
    """Run ARC with B = H and σ = 1 until the measure is at most ε, which is just below its first value. Returns a run
    of the first iteration, from which the constants are read, then ε and the count."""
    parameters = ArcParameters(mp.one, mp.mpf("0.1"), mp.mpf("0.9"), mp.mpf(2), mp.mpf(2), mp.one, mp.one)
    first = ArcRun(Separable((stairs,)), zeros(1), parameters, step, exact_hessian, lowest_sigma, 1, mp.mpf("0.5"))
    epsilon, count = just_below(measure(first.iterations[0])), 0
    for it in arc(first.function, first.x0, parameters, step):
        if measure(it) <= epsilon:
            break
        count += 1
    return first, epsilon, count


def cauchy_staircases(draw: Draw) -> Ladder:
    """Hermite splines with slope about −ε and curvature 1 at the iterates, on which ARC takes Cauchy steps."""

    def measure(h: Real, count: int) -> Measurement:
        stairs = Staircase(h, -(h + h * h), mp.one, h * h / 2 + h**3, count)
        run, epsilon, iterations = descend(stairs, cauchy_point, lambda it: it.point.g_norm)
        return Measurement(epsilon, iterations, ceil(value_of(kappa_C, run) / epsilon**2), (run.kappa_H, run.gap))

    return ladder(draw, 2, measure)


def cubic_staircases(draw: Draw) -> Ladder:
    """Hermite splines with slope −ε and no curvature at the iterates of ARC(S)."""

    def measure(h: Real, count: int) -> Measurement:
        stairs = Staircase(h, -h * h, mp.zero, 2 * h**3 / 3, count)
        run, epsilon, iterations = descend(stairs, arc_s_step(mp.mpf("0.5")), lambda it: it.point.g_norm)
        return Measurement(
            epsilon, iterations, ceil(value_of(kappa_S, run) / epsilon ** Fraction(3, 2)), (run.kappa_H, run.L, run.gap)
        )

    return ladder(draw, Fraction(3, 2), measure, power=2)


def saddle_staircases(draw: Draw) -> Ladder:
    """Hermite splines with zero slope and curvature −ε at the iterates of ARC(S)."""

    def measure(h: Real, count: int) -> Measurement:
        stairs = Staircase(h, mp.zero, -h, h**3 / 4, count)
        run, epsilon, iterations = descend(stairs, arc_s_step(mp.mpf("0.5")), lambda it: -it.step.leftmost)
        return Measurement(epsilon, iterations, ceil(value_of(kappa_curv_t, run) / epsilon**3), (run.L, run.gap))

    return ladder(draw, 3, measure, first=1)


@claim("Corollary 3.4", equation="rate", form="attained", given=cauchy_staircases, note=OURS, finite_horizon=True)
def cauchy_steps_can_need_order_two(slow: Ladder) -> Checks:
    r"""With Cauchy steps, ARC can need a number of iterations of order $\epsilon^{-2}$."""
    yield from attains(slow, "ARC with Cauchy steps", 2)


@claim("Corollary 5.3", equation="rate", form="attained", given=cubic_staircases, note=OURS, finite_horizon=True)
def arc_s_can_need_order_three_halves(slow: Ladder) -> Checks:
    r"""ARC(S) can need a number of iterations of order $\epsilon^{-3/2}$ to make the gradient small."""
    yield from attains(slow, "ARC(S)", Fraction(3, 2))


@claim("Corollary 5.4", equation="rate", form="attained", given=saddle_staircases, note=OURS, finite_horizon=True)
def negative_curvature_can_need_order_three(slow: Ladder) -> Checks:
    r"""ARC(S) can need a number of iterations of order $\epsilon^{-3}$ to leave negative curvature behind."""
    yield from attains(slow, "ARC(S), negative curvature", 3)
