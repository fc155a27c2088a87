"""Runs of TRACE on which the factors of its counting bounds are nearly tight."""

from dataclasses import replace

from mpmath import mp

from reference_solvers.numerics.matrices import zeros
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.functions import Separable
from reference_solvers.objectives.piecewise import Piecewise
from reference_solvers.trace.algorithm import TraceParameters
from theorems.trace.instances.limits import Well
from theorems.trace.instances.runs import TraceRun, on_any_problem, parameters, ratio_policy, runs
from verify import Draw, Real

LONGEST_SLOPE, LONGEST_RUN = 400, 40


def slope(steepness: Real, curvature: Real, length: Real, third_derivative: Real) -> Piecewise:
    """A parabola that falls from 0 to `length`, between cubics that level it out."""
    steepest = steepness + abs(curvature) * length
    width = 4 * (abs(curvature) + mp.sqrt(third_derivative * steepest)) / third_derivative  # well past the minimiser
    end = curvature + third_derivative * width
    knots = [-width, 0, length, length + width]
    return Piecewise.from_curvatures(knots, [end, curvature, curvature, end], -steepness, anchor=1)


def on_a_slope(draw: Draw) -> TraceRun:
    """A long run on which Lemma 3.20 is nearly an equality.

    On a linear function, a step with λ = σ‖s‖ has ρ = σ and ‖g‖ = σ‖s‖². So with η = σ, each step gains exactly the
    η‖s‖³ that the lemma counts on. Every departure from this case is a drawn multiple of one small number.
    """
    small = draw.scale("departure", "1/500", "9/10")

    def near(value: Real, name: str, low: int, high: int) -> Real:
        return value * mp.exp(small * draw.real(name, low, high))

    eta, stride = draw.share("eta", "1/100"), 8 * draw.scale("stride", "1/32", 8)
    sigma = near(eta, "sigma_low", 0, 1)
    curvature = -small * sigma * stride * draw.real("concavity", -1, 1)
    steepness = (sigma * stride + curvature) * stride
    length, levelling = stride * 16 * draw.scale("length", "1/16", 4), small * sigma * draw.scale("levelling", 1, 16)
    radius = near(stride, "radius_0", -1, 1)
    narrow = not draw.flag("sigmas_differ")
    chosen = TraceParameters(
        eta=eta,
        gamma_C=draw.share("gamma_C", "1/10"),
        gamma_E=1 + small * draw.scale("gamma_E_excess", "1/100", 4),
        gamma_lambda=1 + draw.scale("gamma_lambda_excess", "1/10", 10),
        sigma_low=sigma,
        sigma_high=sigma if narrow else near(sigma, "sigma_high", 0, 1),
        sigma_0=sigma if narrow else near(sigma, "sigma_0", 0, 1),
        radius_0=radius,
        cap_0=radius * draw.choice("cap_ratio", (100, 10, 2, 1, 1, 1)),
    )
    function = Separable((slope(steepness, curvature, length, levelling),))
    return TraceRun(function, zeros(1), chosen, LONGEST_SLOPE, ratio=ratio_policy(draw))


def near_a_minimiser(draw: Draw) -> TraceRun:
    """A run so near a minimiser, and with so large a σ_0, that K_σ, K_Δ and K_C can all take their least values."""
    distance, rise = draw.scale("distance", "1e-4", 1), draw.scale("rise", "1/100", 100)
    curvature = draw.scale("curvature", "1/100", "1e8")
    chosen = parameters(draw, distance, 4 * (1 + rise), 100)
    chosen = replace(chosen, cap_0=chosen.cap_0 + curvature * draw.scale("headroom", "1e-4", 100))
    if not draw.flag("sigmas_differ"):
        chosen = replace(chosen, sigma_high=chosen.sigma_low, sigma_0=chosen.sigma_low)
    return runs(draw, Separable((Well(curvature, rise, rise),)), Vector([distance]), chosen, LONGEST_RUN)


def long_trace_runs(draw: Draw) -> TraceRun:
    """Runs of TRACE to their end: on long slopes of almost constant gradient and curvature, with parameters near the
    ends of their ranges; from near a minimiser; and on other functions."""
    terrain = draw.choice("terrain", ("slope", "slope", "bowl", "other", "other"))
    if terrain == "other":
        return on_any_problem(draw.under("other"), LONGEST_RUN)
    return on_a_slope(draw) if terrain == "slope" else near_a_minimiser(draw.under("bowl"))
