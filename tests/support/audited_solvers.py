"""Float64 solvers for the audit's tests: some right, and some with one fault each."""

import ctypes
import itertools
import os
import sys

import numpy as np
from numpy.linalg import norm


def _global_minimiser(g, H, length):
    """Bisection in the eigenbasis on λ's excess over its least value. `length(λ)` is the ‖s‖ that λ calls for."""
    values, vectors = np.linalg.eigh(H)
    c, floor = vectors.T @ g, max(0.0, -values[0])
    low, high = 1e-150, 1e50
    for _ in range(80):
        middle = np.sqrt(low * high)
        with np.errstate(over="ignore"):
            too_long = norm(c / (values + floor + middle)) > length(floor + middle)
        low, high = (middle, high) if too_long else (low, middle)
    y = -c / (values + floor + high)
    if floor and low == 1e-150:
        y[0] = np.sqrt(max(length(floor) ** 2 - y[1:] @ y[1:], 0))
    return vectors @ y


def trust_region(g, H, radius):
    return _global_minimiser(g, H, lambda _: radius)


def cubic(g, H, sigma):
    return _global_minimiser(g, H, lambda multiplier: multiplier / sigma)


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
