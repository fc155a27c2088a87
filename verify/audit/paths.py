"""The reference's own dogleg and Steihaug–Toint points. Each ends a path of straight legs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from mpmath import mp

from reference_solvers.numerics.scalars import Real
from reference_solvers.numerics.vectors import Vector, norm
from verify.audit.bounds import generalized_cauchy_point
from verify.audit.problems import Problem
from verify.audit.promise import Promise

NOISY_RUNS = 3
AGREEMENT = 1e-4  # a noisy run of CG has left the path once it differs by this share


@dataclass(frozen=True)
class Point:
    name: str
    step: Vector
    ending: str
    """Why the path ends here."""
    corners: tuple[Real, ...] = ()
    """The lengths that were compared with the radius on the way."""
    legs: int = 0
    doubt: Real = 0
    """The share of its decrease that rounding may cost a correct solver."""


def own_point(problem: Problem, promise: Promise) -> Point | None:
    if problem.lower:
        return Point("the generalized Cauchy point", generalized_cauchy_point(problem, promise.rounding), "bounds")
    if promise.method == "exact":
        return None
    if not problem.g_norm:
        return Point("the zero step", problem.exact_g, "g = 0")
    if promise.method == "dogleg":
        return _dogleg(problem, promise.rounding)
    with np.errstate(all="ignore"):  # a noisy run that overflows has left the path
        return _steihaug_toint(problem, promise.krylov, promise.rounding)


def _dogleg(problem: Problem, rounding: float) -> Point:
    g, radius, name = problem.exact_g, mp.mpf(problem.size), "the dogleg point"
    if not problem.is_definite:
        return Point("the Cauchy point", g * (problem.cauchy.step[0] / problem.g_norm), "no dogleg")
    corner = g * -(g @ g / (g @ (problem.exact_H @ g)))
    if norm(corner) >= radius:
        return Point(name, corner * (radius / norm(corner)), "first leg", (norm(corner),))
    newton = problem.newton
    corners = norm(corner), norm(newton)
    doubt = rounding * problem.eigenvalues[-1] / problem.eigenvalues[0]  # the relative error of a Newton step
    if norm(newton) <= radius:
        return Point(name, newton, "Newton point", corners, doubt=doubt)
    return Point(name, _to_boundary(corner, newton - corner, radius), "second leg", corners, doubt=doubt)


def _steihaug_toint(problem: Problem, residual: float, rounding: float) -> Point:
    """Follows CG at 50 digits for as long as some runs in float64, with noise of size `rounding`, agree with it.

    Beyond that, rounding can delay CG without bound. But each iteration lowers the model, so a correct solver must
    still do as well as the last point on which all agreed.
    """
    g, H, rng = np.array(problem.g), np.array(problem.H), np.random.default_rng(0)
    noise = rounding * problem.spectral_norm / len(g) ** 0.5

    def noisy_product(d: np.ndarray) -> np.ndarray:
        return H @ d + noise * np.linalg.norm(d) * rng.normal(size=len(g))

    exact = _conjugate_gradients(problem.exact_g, problem.exact_H.__matmul__, mp.mpf(problem.size))
    noisy = [_conjugate_gradients(g, noisy_product, problem.size) for _ in range(NOISY_RUNS)]
    point, beside = Point("CG's start", 0 * problem.exact_g, "rounding"), []
    for k, ((s, r, length, ending), *others) in enumerate(zip(exact, *noisy), 1):
        if not all(_agree(s, other[0]) for other in others):
            break
        if not ending and (norm(r) <= (residual + rounding) * (1 + AGREEMENT) * problem.g_norm or k == len(g)):
            ending = "converged"
        name = "the Steihaug-Toint point" if ending else f"CG's iterate {k}, the last that rounding leaves certain,"
        point = Point(name, s, ending or "rounding", (*point.corners, length), k)
        beside = [Vector(other[0].tolist()) for other in others]
        if ending or not all(_agree(r, other[1]) for other in others):
            break
    decrease = problem.decrease(point.step)
    return replace(point, doubt=max((abs(problem.decrease(s) / decrease - 1) for s in beside), default=0))


def _conjugate_gradients(g: Any, product: Callable[[Any], Any], radius: Real) -> Iterator[tuple[Any, Any, Real, str]]:
    """Yields each iterate, its residual, its length before truncation, and why CG ends there, or "" if it does not. It
    works on Vectors and on arrays."""
    s, r, d = 0 * g, g, -g
    while True:
        Hd = product(d)
        if (curvature := d @ Hd) <= 0:
            yield _to_boundary(s, d, radius), r, np.inf, "negative curvature"
            return
        alpha = r @ r / curvature
        further = s + d * alpha
        if (length := (further @ further) ** 0.5) >= radius:
            yield _to_boundary(s, d, radius), r, length, "boundary"
            return
        s, old, r = further, r @ r, r + Hd * alpha
        yield s, r, length, ""
        d = d * (r @ r / old) - r


def _to_boundary(s: Any, d: Any, radius: Real) -> Any:
    """Where the ray from s along d leaves the ball. On both paths sᵀd ≥ 0, so nothing cancels."""
    room = max(radius * radius - s @ s, 0)
    return s + d * (room / (s @ d + ((s @ d) ** 2 + (d @ d) * room) ** 0.5)) if room else s


def _agree(exact: Vector, rounded: np.ndarray) -> bool:
    return bool(np.isfinite(rounded).all() and norm(exact - Vector(rounded.tolist())) <= AGREEMENT * norm(exact))
