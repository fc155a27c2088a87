"""The order of Lemma 3.7, fitted to one long run on exp(−x)."""

from fractions import Fraction
from types import SimpleNamespace

from mpmath import mp

from reference_solvers.arc.algorithm import ArcParameters, arc
from reference_solvers.numerics.matrices import zeros
from theorems.arc_convex.constants import c_3
from theorems.arc_convex.section_3_3_exponential import EXAMPLE
from theorems.common.slow_families import Ladder, Measurement, attains
from verify import Checks, Draw, ceil, claim, sqrt
from verify.proof import value_of

DECADES = {"quick": range(3, 6), "default": range(3, 7), "deep": range(3, 10)}


def descent_of_the_exponential(draw: Draw) -> Ladder:
    """One run on exp(−x) from 0, with exact Hessians and σ = 1/2, read off at each power of ten from ε = 1e-3 down."""
    sigma = mp.mpf("0.5")
    parameters = ArcParameters(sigma, mp.mpf("0.1"), mp.mpf("0.9"), mp.mpf(2), mp.mpf(2), mp.one)
    run, measurements = arc(EXAMPLE, zeros(1), parameters), []
    pace = value_of(c_3, SimpleNamespace(sigmas=[sigma]))
    for epsilon in (mp.mpf(10) ** -decade for decade in DECADES[draw.profile()]):
        count = next(it.k + 1 for it in run if it.next_point.f <= epsilon)
        bound = ceil(2 / (pace * sqrt(epsilon)))  # from (A12)
        measurements.append(Measurement(epsilon, count, bound, (EXAMPLE.gradient_lipschitz, EXAMPLE.hessian_lipschitz)))
    return Ladder(measurements)


@claim("Lemma 3.7", equation="rate", given=descent_of_the_exponential, finite_horizon=True)
def exponential_needs_order_one_half(slow: Ladder) -> Checks:
    r"""On $e^{-x}$ with a constant $\sigma$, the iterations that ARC takes to reach $f(x_k) \le \epsilon$ grow like
    $\epsilon^{-1/2}$."""
    yield from attains(slow, "ARC on exp(−x)", Fraction(1, 2))
