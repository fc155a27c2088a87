"""Whole minimisers for the audit's tests. Each keyword is a variant that is correct, or one fault."""

from functools import partial
from types import SimpleNamespace

import audited_solvers
import numpy as np
from numpy.linalg import norm

exact = partial(audited_solvers.trust_region, halvings=64)


def textbook(radius, length, rho):
    return radius / 2 if rho < 0.25 else min(2 * radius, 1e6) if rho > 0.75 else radius


def _iterations(f, gradient, hessian, x, size, solve, update, **options):
    o = SimpleNamespace(
        **{"least": 0.1, "cubic": 0, "half": 0.5, "nan": -np.inf, "tolerance": 1e-7, "shift": 0} | options
    )
    for _ in range(200):
        g, B = gradient(x), hessian(x) + o.shift * np.eye(len(x))
        if norm(g) <= o.tolerance:
            return
        s = solve(g, B, size)
        predicted = -(g @ s + o.half * s @ B @ s + o.cubic * size * norm(s) ** 3 / 3)
        if abs(predicted) < 1e-14 * f(x):
            return
        rho = (f(x) - f(x + s)) / predicted
        rho = o.nan if np.isnan(rho) else rho
        record = {"x": x, "step": s, "sigma" if o.cubic else "radius": size, "accepted": rho > o.least}
        yield record | {"predicted": predicted, "rho": rho} | ({"H": B} if o.shift else {})
        x, size = x + s if rho > o.least else x, update(size, norm(s), rho)


def trust_region(*problem, solve=exact, update=textbook, **options):
    return _iterations(*problem, 1.0, solve, update, **options)


def weights(sigma, length, rho):
    return max(sigma / 3, 1e-12) if rho > 0.8 else sigma if rho > 0.1 else 3 * sigma


def arc(*problem, solve=audited_solvers.cubic, update=weights, **options):
    return _iterations(*problem, 1.0, solve, update, cubic=1, **options)


def cubic_cauchy_point(g, H, sigma):
    return g / norm(g) * audited_solvers.cubic(np.array([norm(g)]), np.array([[g @ H @ g / (g @ g)]]), sigma)


def trace(f, gradient, hessian, x, contracts=0.5):
    """Its contraction is the classical one, which the audit cannot tell from CONTRACT."""
    radius, cap, sigma, has_contracted = 1.0, 10.0, 1.0, False
    while norm(g := gradient(x)) > 1e-6:
        s = exact(g, H := hessian(x), radius)
        multiplier, length = max(-(g @ s + s @ H @ s) / (s @ s), 0), norm(s)
        sigma = max(sigma, multiplier / length) if has_contracted else sigma
        if -(g @ s + s @ H @ s / 2) < 1e-13 * f(x):
            return
        has_contracted = not f(x) - f(x + s) >= 1e-4 * length**3
        accepted = not has_contracted and (multiplier / length <= sigma * (1 + 1e-9) or radius == cap)
        yield {"x": x, "step": s, "radius": radius, "sigma": sigma, "cap": cap, "accepted": accepted}
        if accepted:
            x, cap, sigma = x + s, max(cap, 2 * length), max(sigma, multiplier / length)
            radius = min(cap, max(radius, 2 * length))
        else:
            radius = contracts * length if has_contracted else min(cap, multiplier / sigma)


def last_point(minimiser):
    def quiet(f, gradient, hessian, x):
        for record in minimiser(f, gradient, hessian, x):
            x = record["x"] + record["accepted"] * record["step"]
        return SimpleNamespace(x=x)

    return quiet


any_decrease = partial(trust_region, least=0)
by_length = partial(trust_region, update=lambda radius, length, rho: length * (3 if rho > 0.5 else 0.3))
by_cg = partial(trust_region, solve=audited_solvers.cg)
by_cauchy_points = partial(trust_region, solve=audited_solvers.cauchy_point)
shifted_model = partial(trust_region, shift=0.01)
arc_by_cauchy_points = partial(arc, solve=cubic_cauchy_point)
quiet = last_point(trust_region)

takes_uphill_steps = partial(trust_region, least=-1)
forgets_the_half = partial(trust_region, half=1)
ignores_nan = partial(trust_region, nan=np.nan)
quietly_ignores_nan = last_point(ignores_nan)
stops_early = partial(trust_region, tolerance=0.1)
overshoots = partial(trust_region, solve=lambda g, H, radius: exact(g, H, 1.5 * radius))
always_shrinks = partial(trust_region, update=lambda radius, length, rho: length / 2)
keeps_a_failed_radius = partial(trust_region, update=lambda radius, length, rho: radius / (2 if rho < 0 else 1))
raises_a_good_weight = partial(arc, update=lambda sigma, length, rho: sigma * (3 if rho <= 0.1 or rho > 1.1 else 0.5))
falls_short_of_cauchy = partial(arc, solve=lambda *model: cubic_cauchy_point(*model) / 2)
trace_grows_on_failure = partial(trace, contracts=1.5)


def records_the_next_point(*problem):
    return [record | {"x": record["x"] + record["step"]} for record in trust_region(*problem)]


def raises(f, gradient, hessian, x):
    return x - np.linalg.solve(hessian(x) * 0, gradient(x))


def returns_text(*problem):
    return "converged"


def has_no_radius(*problem):
    return [{"x": problem[-1], "step": problem[-1], "accepted": False, "mu": 1}]
