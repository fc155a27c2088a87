"""Which regimes an input reached. They are read off the input and the reference's answer, not off how it was drawn."""

import math
from collections.abc import Sequence

import numpy as np

from reference_solvers.numerics.scalars import Real
from reference_solvers.numerics.vectors import norm
from verify.audit.paths import Point
from verify.audit.problems import SINGULAR, Problem, TrustRegion

LATE = 3  # the first iteration of CG at which conjugacy to more than the last direction matters
SLOW = 5  # steps of Newton's method


def regimes(problem: Problem, method: str, point: Point | None) -> dict[str, bool]:
    """Every regime of this method, and whether the input is in it."""
    n, size = len(problem.g), problem.spectral_norm
    shared = {
        "dense H": n > 1 and int(np.count_nonzero(problem.H)) > n * n / 2,
        "indefinite H": problem.eigenvalues[0] < -size / SINGULAR,
        "condition number over 1e6": min(map(abs, problem.eigenvalues)) <= size / 1e6,
        "more than 8 variables": n > 8,
        "more than 20 variables": n > 20,
        "g = 0": not any(problem.g),
    }
    if point is None:
        return shared | _of_exact(problem)
    if problem.lower:
        return shared | _of_bounds(problem, point)
    if method == "dogleg":
        endings = {name: point.ending == name for name in ("first leg", "second leg", "Newton point")}
    else:
        endings = {"converged": point.ending == "converged"}
        for name in ("boundary", "negative curvature"):
            endings[f"{name} before iteration {LATE}"] = point.ending == name and point.legs < LATE
            endings[f"{name} later"] = point.ending == name and point.legs >= LATE
        endings["judged only as far as rounding allows"] = point.ending == "rounding"
    return shared | endings | _ties(problem.size, point.corners)


def _of_bounds(problem: Problem, point: Point) -> dict[str, bool]:
    edges = [low if a > 0 else high for a, low, high in zip(problem.g, problem.lower, problem.upper) if a]
    met = sum(float(a) == edge != 0 for a, edge in zip([s for s, a in zip(point.step, problem.g) if a], edges))
    return {"starts on a bound": 0 in edges, "meets no bound": met == 0, "meets one": met == 1, "meets more": met > 1}


def _of_exact(problem: Problem) -> dict[str, bool]:
    best, leftmost = problem.best, problem.eigenvalues[0]
    found = {f"{case} case": best.case == case for case in ("interior", "easy", "hard")}
    found["root beside a pole"] = best.case == "easy" and best.multiplier + leftmost < 1e-4 * problem.spectral_norm
    found[f"root needs {SLOW} Newton steps or more"] = best.case == "easy" and _is_slow(problem)
    if not isinstance(problem, TrustRegion):
        return found
    is_close = problem.is_definite and best.multiplier < 1e-9 * leftmost and norm(best.step) > 0.999 * problem.size
    return found | _ties(problem.size, [norm(problem.newton)] if is_close else [])


def _is_slow(problem: Problem) -> bool:
    """Whether Newton's method on 1/‖s(λ)‖ needs SLOW steps or more to find the minimiser's length to 1e-6. It starts
    from the best lower bound on λ that any single eigenvalue gives."""
    values, basis = np.linalg.eigh(problem.H)
    c, gaps = problem.g @ basis / float(norm(problem.best.step)), values - min(values[0], 0)
    c, gaps = c[c != 0], gaps[c != 0]
    excess = np.max(np.abs(c) - gaps, initial=0)
    for _ in range(SLOW):
        y = c / (gaps + excess)
        if (length := np.linalg.norm(y)) <= 1 + 1e-6:
            return False
        excess += (length - 1) * length**2 / (y @ (y / (gaps + excess)))
    return True


def _ties(radius: float, corners: Sequence[Real]) -> dict[str, bool]:
    lengths = set(map(float, corners))
    return {
        "radius tied with a corner": radius in lengths,
        "radius one ulp less": math.nextafter(radius, math.inf) in lengths,
        "radius one ulp more": math.nextafter(radius, 0) in lengths,
    }
