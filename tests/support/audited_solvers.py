"""Float64 solvers for the audit's tests: some right, and some with one fault each."""

import ctypes
import itertools
import os
import sys
from functools import partial

import numpy as np
from numpy.linalg import norm


def _global_minimiser(g, H, length, halvings=80, completes=True, eigh=np.linalg.eigh):
    """Bisection in the eigenbasis on λ's excess over its least value. `length(λ)` is the ‖s‖ that λ calls for."""
    values, vectors = eigh(H)
    c, floor = vectors.T @ g, max(0.0, -values[0])
    low, high = 1e-150, 1e50
    for _ in range(halvings):
        middle = np.sqrt(low * high)
        with np.errstate(over="ignore"):
            too_long = norm(c / (values + floor + middle)) > length(floor + middle)
        low, high = (middle, high) if too_long else (low, middle)
    y = -c / (values + floor + high)
    if completes and floor and low == 1e-150:
        y[0] = np.sqrt(max(length(floor) ** 2 - y[1:] @ y[1:], 0))
    return vectors @ y


def trust_region(g, H, radius, **changes):
    return _global_minimiser(g, H, lambda _: radius, **changes)


def cubic(g, H, sigma, **changes):
    return _global_minimiser(g, H, lambda multiplier: multiplier / sigma, **changes)


def cauchy_point(g, H, radius):
    if not g.any():
        return g
    u = g / norm(g)
    curvature = u @ H @ u
    return -u * (min(radius, norm(g) / curvature) if curvature > 0 else radius)


def lanczos(g, H, radius):
    """Stops at a residual of 1e-8 ‖g‖."""
    if not g.any():
        return g
    Q = np.array([g / norm(g)])
    while True:
        y = trust_region(norm(g) * np.eye(len(Q))[0], Q @ H @ Q.T, radius)
        rest = H @ Q[-1]
        for _ in range(3):
            rest -= Q.T @ (Q @ rest)
        if len(Q) == len(g) or norm(rest) * abs(y[-1]) <= 1e-8 * norm(g) or norm(rest) <= 1e-15 * norm(H):
            return y @ Q
        Q = np.vstack([Q, rest / norm(rest)])


def _roots(s, d, radius):
    """The t with ‖s + td‖ = radius, behind and ahead, by the school formula."""
    a, b, c = d @ d, s @ d, s @ s - radius**2
    root = np.sqrt(max(b * b - a * c, 0))
    return (-b - root) / a, (-b + root) / a


def dogleg(g, H, radius, choose=max):
    newton, corner = -np.linalg.solve(H, g), -g * (g @ g) / (g @ H @ g)
    if norm(newton) <= radius:
        return newton
    if norm(corner) >= radius:
        return corner * (radius / norm(corner))
    return corner + choose(_roots(corner, newton - corner, radius)) * (newton - corner)


def cg(g, H, radius, residual=1e-10, beta=lambda k, ratio: ratio, downhill=lambda k: True, most=np.inf):
    """It stops after n iterations, so rounding often leaves it far from where exact arithmetic would."""
    s, r, d = 0 * g, g, -g
    for k in range(min(len(g), most)):
        Hd = H @ d
        if d @ Hd <= 0:
            return s + _roots(s, d, radius)[downhill(k)] * d
        alpha = r @ r / (d @ Hd)
        if norm(s + alpha * d) >= radius:
            return s + _roots(s, d, radius)[1] * d
        s, r, old = s + alpha * d, r + alpha * Hd, r
        if norm(r) <= residual * norm(g):
            break
        d = beta(k, r @ r / (old @ old)) * d - r
    return s


def newton_on_the_secular_equation(g, H, radius, steps=500):
    """Cuts its step to the radius, so that a root that is not converged shows only in the decrease."""
    values, vectors = np.linalg.eigh(H)
    c, gaps = vectors.T @ g, values - min(values[0], 0)
    if (excess := max(np.abs(c) / radius - gaps)) <= 0 or not c.all():
        return trust_region(g, H, radius)
    for _ in range(steps):
        y = c / (gaps + excess)
        excess += (norm(y) / radius - 1) * (y @ y) / (y @ (y / (gaps + excess)))
    y = c / (gaps + excess)
    return -vectors @ y * min(1, radius / norm(y))


def dogleg_with_an_open_interval(g, H, radius):
    """Forgets that the corner itself may lie on the boundary."""
    newton, corner = -np.linalg.solve(H, g), -g * (g @ g) / (g @ H @ g)
    return 0 * g if norm(corner) == radius < norm(newton) else dogleg(g, H, radius)


def dogleg_that_cuts_the_newton_step(g, H, radius):
    newton, corner = -np.linalg.solve(H, g), cauchy_point(g, H, radius)
    cut = newton * min(1, radius / norm(newton))
    return min(cut, corner, key=lambda s: g @ s + s @ H @ s / 2)


def _transposed(H):
    values, vectors = np.linalg.eigh(H)
    return values, vectors.T


def _banded(H):
    return np.linalg.eigh(np.triu(np.tril(H, 20), -20))


stops_early = partial(newton_on_the_secular_equation, steps=3)
rows_for_columns = partial(trust_region, eigh=_transposed)
drops_far_entries = partial(trust_region, eigh=_banded)
cubic_without_the_hard_case = partial(cubic, completes=False)
cubic_stops_early = partial(cubic, halvings=12)
dogleg_takes_the_far_root = partial(dogleg, choose=partial(max, key=abs))
loose_cg = partial(cg, residual=0.1)
steepest_descent = partial(cg, beta=lambda k, ratio: 0)
cg_that_restarts = partial(cg, beta=lambda k, ratio: ratio if k % 5 < 4 else 0)
cg_that_turns_back = partial(cg, downhill=lambda k: k < 3)
cg_of_ten_iterations = partial(cg, most=10)


def too_long(g, H, radius):
    return trust_region(g, H, 1.001 * radius)


def too_short(g, H, radius):
    return 0.99 * trust_region(g, H, radius)


def wrong_weight(g, H, sigma):
    return cubic(g, H, 1.5 * sigma)


def _faulty(fault):
    """Right, unless n ≥ 2 and g ≠ 0."""
    return lambda g, H, radius: fault(g, H, radius) if len(g) >= 2 and g.any() else trust_region(g, H, radius)


def _then(action):
    def solver(g, H, radius):
        step = trust_region(g, H, radius)
        action(g, H)
        return step

    return _faulty(solver)


raises = _faulty(lambda *_: 1 / 0)
exits = _faulty(lambda *_: sys.exit(0))
reads_input = _faulty(lambda *_: input())
dies = _faulty(lambda *_: os._exit(0))
aborts = _faulty(lambda *_: os.abort())
hangs_with_the_gil = _faulty(lambda *_: ctypes.PyDLL(None).sleep(1000))
returns_nan = _faulty(lambda g, *_: g * np.nan)
returns_nothing = _faulty(lambda *_: None)
returns_column = _faulty(lambda g, *_: g[:, None])
returns_pair = _faulty(lambda g, *_: (g, True))
returns_complex = _faulty(lambda g, *_: g + 0j)
overwrites = _then(lambda g, H: g.fill(0))
prints = _then(lambda g, H: print('\x1b[2J{"step": []}'))
prints_natively = _then(lambda g, H: ctypes.CDLL(None).puts(b"iteration 1"))

_calls = itertools.count()


def wears_out(g, H, radius):
    return trust_region(g, H, radius) if next(_calls) < 5 else None


def along_the_bent_path(g, H, radius, lower, upper, sigma=0):
    """The best of the minimisers on each leg of the projected path, which a one-variable solver finds."""
    s, best, edges = 0 * g, 0 * g, np.where(g > 0, lower, upper)
    arrivals = np.where(g, -edges / np.where(g, g, 1), 0)
    times = sorted({0, *arrivals})

    def model(s):
        return g @ s + s @ H @ s / 2 + sigma * norm(s) ** 3 / 3

    for start, end in itertools.pairwise(times):
        d = np.where(arrivals >= end, -g, 0)
        far = 4 * (norm(H) + np.sqrt(sigma * norm(g))) / sigma / norm(d) if sigma else max(_roots(s, d, radius))
        low, high = 0, min(end - start, far)
        most = high
        for _ in range(300):
            t = (low + high) / 2
            low, high = (t, high) if (g + H @ (s + t * d) + sigma * norm(s + t * d) * (s + t * d)) @ d < 0 else (low, t)
        best = min(best, s + low * d, key=model)
        if most < end - start:
            break
        s = s + most * d
    return np.clip(best, lower, upper)


def cubic_along_the_bent_path(g, H, sigma, lower, upper):
    return along_the_bent_path(g, H, np.inf, lower, upper, sigma)


def clipped(g, H, radius, lower, upper):
    return np.clip(trust_region(g, H, radius), lower, upper)


def unbounded(g, H, radius, lower, upper):
    return trust_region(g, H, radius)
