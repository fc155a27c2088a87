"""The generalized Cauchy point of a subproblem with bounds on its step."""

from mpmath import mp

from reference_solvers.numerics.scalars import Real
from reference_solvers.numerics.vectors import Vector
from verify.audit.problems import Problem, TrustRegion

BISECTIONS = 120


def generalized_cauchy_point(problem: Problem, rounding: float) -> Vector:
    """The first local minimiser of the model on the path that projects −tg onto the bounds, within any radius.

    Where rounding could make the slope seem level, the path ends, since a correct solver may stop there.
    """
    g, edges = (
        problem.exact_g,
        [low if a > 0 else high for a, low, high in zip(problem.g, problem.lower, problem.upper)],
    )
    arrivals = [-mp.mpf(edge) / a if a else mp.zero for edge, a in zip(edges, g)]
    s, start = 0 * g, mp.zero
    for end in sorted(set(arrivals) - {0}):
        direction = Vector(-a if arrival >= end else 0 for a, arrival in zip(g, arrivals))
        reach = _first_minimum(problem, s, direction, end - start, rounding)
        s = s + direction * reach
        if reach < end - start:
            break
        start = end
    return s


def _first_minimum(problem: Problem, s: Vector, d: Vector, most: Real, rounding: float) -> Real:
    """Of the model at s + td, for t from 0 to `most`. Its slope is convex in t, so it turns positive only once."""
    ss, sd, dd, Hd = s @ s, s @ d, d @ d, problem.exact_H @ d
    first, curvature = problem.exact_g @ d + s @ Hd, d @ Hd
    sigma = 0 if isinstance(problem, TrustRegion) else problem.size

    def slope(t: Real) -> Real:
        return first + curvature * t + sigma * (sd + dd * t) * mp.sqrt(ss + 2 * sd * t + dd * t**2)

    if ss and slope(0) * mp.sqrt(ss / dd) >= -rounding * problem.magnitude(mp.sqrt(ss)):
        return mp.zero
    if not sigma:
        edge = (mp.sqrt(sd**2 + dd * max(problem.size**2 - ss, 0)) - sd) / dd
        return min(most, edge, -first / curvature if curvature > 0 else mp.inf)
    low, high = (
        mp.zero,
        min(most, (abs(curvature) / dd + mp.sqrt(sigma * abs(first) / mp.sqrt(dd))) / sigma / mp.sqrt(dd)),
    )
    if slope(high) <= 0:
        return high
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if slope(middle) < 0 else (low, middle)
    return low
