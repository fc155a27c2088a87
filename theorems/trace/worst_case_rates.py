"""The orders in ε of Theorems 3.25 and 3.28 are attained. The paper's conclusion leaves the first of these open."""

from collections.abc import Callable
from fractions import Fraction
from itertools import takewhile

from mpmath import mp

from reference_solvers.numerics.matrices import zeros
from reference_solvers.objectives.functions import Separable
from reference_solvers.objectives.staircase import Staircase
from reference_solvers.trace.algorithm import TraceIteration, TraceParameters, trace
from theorems.common.slow_families import Ladder, Measurement, attains, ladder
from theorems.common.tolerances import just_below
from theorems.trace.constants import K_2, K
from theorems.trace.counting import bound_at, negative_curvature
from theorems.trace.instances.runs import TraceRun
from verify import Checks, Draw, Real, claim
from verify.proof import Scalar

OURS = "The example is not the paper's, which gives the upper bound and does not show that its order is sharp."
THREE_HALVES = Fraction(3, 2)


def descend(stairs: Staircase, measure: Callable[[TraceIteration], Real], bound: Scalar) -> Measurement:
    """Run TRACE, with the same parameters for every ε, until the measure falls below its first value ε."""
    one, two = mp.one, mp.mpf(2)
    parameters = TraceParameters(one / 4, one / 2, two, two, two, two, two, radius_0=2 * stairs.width, cap_0=one)
    run = TraceRun(Separable((stairs,)), zeros(1), parameters, length=1)
    epsilon, count, sigma_max = just_below(measure(run.iterations[0])), 0, parameters.sigma_0
    for it in takewhile(lambda it: measure(it) > epsilon, trace(run.function, run.x0, parameters)):
        count, sigma_max = count + 1, it.next.sigma
    return Measurement(
        epsilon, count, bound_at(bound, run, epsilon, sigma_max), (run.g_Lip, run.H_Lip, run.gap, sigma_max)
    )


def newton_staircases(draw: Draw) -> Ladder:
    """Hermite splines with slope −ε and curvature √ε at the iterates, on which TRACE accepts every Newton step."""

    def measure(h: Real, count: int) -> Measurement:
        return descend(Staircase(h, -h * h, h, h**3 / 2, count), lambda it: it.step.g_norm, K)

    return ladder(draw, THREE_HALVES, measure, power=2)


def concave_staircases(draw: Draw) -> Ladder:
    """Hermite splines with slope −ε² and curvature −ε at the iterates, at each of which TRACE contracts once."""

    def measure(h: Real, count: int) -> Measurement:
        return descend(Staircase(h, -h * h, -h, h**3 / 2, count), negative_curvature, K_2)

    return ladder(draw, 3, measure, first=1)


@claim("Theorem 3.25", equation="rate", form="attained", given=newton_staircases, note=OURS, finite_horizon=True)
def trace_can_need_order_three_halves(slow: Ladder) -> Checks:
    r"""TRACE can need a number of iterations of order $\epsilon^{-3/2}$ to make the gradient small."""
    yield from attains(slow, "TRACE", THREE_HALVES)


@claim("Theorem 3.28", equation="rate", form="attained", given=concave_staircases, note=OURS, finite_horizon=True)
def negative_curvature_can_need_order_three(slow: Ladder) -> Checks:
    r"""TRACE can need a number of iterations of order $\epsilon^{-3}$ to leave negative curvature behind."""
    yield from attains(slow, "TRACE, negative curvature", 3)
