"""The orders in ε of Theorems 4.2 and 4.7 are attained, at an active bound. The paper does not claim this."""

from fractions import Fraction

from mpmath import mp

from reference_solvers.arc.algorithm import ArcParameters, exact_hessian, lowest_sigma
from reference_solvers.cocarc.algorithm import FeasibleStepPolicy, cocarc, cocarc_s_step, generalized_cauchy_step
from reference_solvers.cocarc.model import CauchySearch
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.curves import Parabola
from reference_solvers.objectives.functions import Separable
from reference_solvers.objectives.staircase import Staircase
from reference_solvers.sets.convex_sets import Box
from theorems.cocarc.constants import J_1, J_2, THREE_HALVES, kappa_L_chi
from theorems.cocarc.instances.runs import CocarcRun
from theorems.common import notation
from theorems.common.slow_families import Ladder, Measurement, attains, ladder
from theorems.common.tolerances import just_below
from verify import Checks, Draw, Real, claim
from verify.proof import Scalar, value_of

OURS = "The paper proves the upper bound only. The slow functions are ours."
KAPPA_STOP = Fraction(1, 2)


def descend(stairs: Staircase, step: FeasibleStepPolicy, t_0: Real, bound: Scalar) -> Measurement:
    """Run on stairs(x) + y²/2 over x ≥ 0, y ≥ 1, with B = H and σ = 1, until χ falls below its first value. The bound
    on y is active throughout, so ‖g‖ ≥ 1 while χ is small."""
    parameters = ArcParameters(mp.one, mp.mpf("0.1"), mp.mpf("0.9"), mp.mpf(2), mp.mpf(2), mp.one, mp.one)
    problem = Separable((stairs, Parabola(mp.one))), Vector([0, 1]), parameters
    region, search = Box([0, 1], [mp.inf, mp.inf]), CauchySearch(first_t=lambda model: t_0)
    first = CocarcRun(
        *problem, step, exact_hessian, lowest_sigma, 1, region=region, search=search, kappa_stop=KAPPA_STOP
    )
    epsilon = just_below(first.chis[0])
    count = sum(1 for _ in cocarc(*problem, region, step, search=search, epsilon=epsilon))
    constants = first.kappa_H, first.gap, value_of(kappa_L_chi, first)
    allowed = value_of(bound, first, {notation.epsilon: epsilon})
    return Measurement(epsilon, count, allowed, constants + (first.kappa_LH,) * (bound is J_2))


def first_order_staircases(draw: Draw) -> Ladder:
    """Hermite splines with slope −ε and curvature 1 at the generalized Cauchy points, along an active bound."""

    def measure(h: Real, count: int) -> Measurement:
        return descend(Staircase(h, -h, mp.one, h * h / 2, count), generalized_cauchy_step, 1, J_1)

    return ladder(draw, 2, measure)


def second_order_staircases(draw: Draw) -> Ladder:
    """Hermite splines with slope −ε and no curvature at the iterates of COCARC-S, along an active bound."""

    def measure(h: Real, count: int) -> Measurement:
        # With this drop f‴ = 2σ at the knots, so an iterate that rounding has moved off one lands on the next.
        return descend(
            Staircase(h, -h * h, mp.zero, 29 * h**3 / 30, count), cocarc_s_step(mp.mpf(KAPPA_STOP)), 1 / h, J_2
        )

    return ladder(draw, THREE_HALVES, measure, power=2)


@claim("Theorem 4.2", equation="rate", form="attained", given=first_order_staircases, note=OURS, finite_horizon=True)
def cocarc_can_need_order_two(slow: Ladder) -> Checks:
    r"""COCARC$_\epsilon$ can take on the order of $\epsilon^{-2}$ iterations."""
    yield from attains(slow, "COCARC", 2)


@claim("Theorem 4.7", equation="rate", form="attained", given=second_order_staircases, note=OURS, finite_horizon=True)
def cocarc_s_can_need_order_three_halves(slow: Ladder) -> Checks:
    r"""COCARC-S can take on the order of $\epsilon^{-3/2}$ iterations."""
    yield from attains(slow, "COCARC-S", THREE_HALVES)
