"""Dense subproblems whose case is exact in float64, so that every solver can be given the very same data."""

import numpy as np
from numpy.linalg import norm

CASES = ("easy", "interior", "hard")


def exact_case(subproblem, case, n, seed=0):
    """g, H and the radius or σ. A cubic has no interior case; there "interior" means a convex model and a small σ."""
    random = np.random.default_rng([seed, n, CASES.index(case)])
    values = np.sort(random.choice(np.arange(1, 1000), n, replace=False))
    if case != "interior":
        values -= values[n // 2]
    coordinates = random.integers(1, 1000, n) * random.choice([-1, 1], n)
    if case == "hard":
        coordinates[0] = 0
    axes = _scaled_reflection(random, n) @ _scaled_reflection(random, n)
    unit = 2.0 ** -round(np.log2(norm(axes[0])))
    g, H = axes @ coordinates * unit / 512, axes * values @ axes.T * unit**2 / 512
    return g, H, float(_size(subproblem, case, g, H))


def _scaled_reflection(random, n):
    """A multiple of an orthogonal matrix, in integers."""
    v = random.integers(1, 4, n) * random.choice([-1, 1], n)
    return (v @ v) * np.eye(n, dtype=int) - 2 * np.outer(v, v)


def _size(subproblem, case, g, H):
    if case == "easy":
        return 1
    floor = max(0, -np.linalg.eigvalsh(H)[0])
    length = 2 * norm(np.linalg.pinv(H + floor * np.eye(len(g)), 1e-10) @ g)
    return length if subproblem == "trust-region" else (floor or 1e-3) / length
