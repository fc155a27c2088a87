"""The inner solver of COCARC-S: line minimisations of the model that meet (4.31), until (4.13) holds.

Projected-gradient segments pick the face, and regularised Newton segments converge on it.
"""

from collections.abc import Iterator
from itertools import islice

import gmpy2
from mpmath import mp

from reference_solvers.arc.model import CubicStep
from reference_solvers.cocarc.model import FeasibleStep, Subproblem
from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.matrices import (
    identity,
    restrict,
)
from reference_solvers.numerics.mpfr import precision, to_mpfr
from reference_solvers.numerics.reals import ZERO, Mpfr, sqrt
from reference_solvers.numerics.roots import mpfr_root
from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from reference_solvers.sets.convex_sets import blur
from reference_solvers.subproblems.minimisers import Quadratic

HALVINGS = 20


class PathTooLong(CertificationError):
    """(4.13) was not met within the ℓ̄ segments that AS8 allows."""


class Line:
    """The model along s + τd, in scalars."""

    def __init__(self, start: CubicStep, d: Vector) -> None:
        self.start = start
        self.linear = (start.model.g + start.Bs) @ d
        self.curvature = d @ (start.model.B @ d)
        self.ss, self.sd, self.dd = start.norm**2, start.s @ d, d @ d

    def rise(self, tau: Real) -> Real:
        """m(s + τd) − m(s)."""
        cubes = self._norm(tau) ** 3 - self.start.norm**3
        return tau * (self.linear + tau * self.curvature / 2) + self.start.sigma * cubes / 3

    def slope(self, tau: Real) -> Real:
        return self.linear + tau * self.curvature + self.start.sigma * self._norm(tau) * (self.sd + tau * self.dd)

    def descend(self, reach: Real, size: Real) -> Real:
        """A τ ≤ reach that meets (4.31): a minimiser, or else `reach`. Slopes of rounding's `size` count as zero."""
        if compare(self.slope(0), 0, size) > 0:
            return mp.zero
        tau = min(mp.one, reach)
        while tau < reach and compare(self.slope(tau), 0, size) < 0:
            tau = min(2 * tau, reach)
        while True:
            if compare(self.slope(tau), 0, self.start.g_norm * sqrt(self.dd)) > 0:  # `size` would dwarf a short d
                tau = self._level_point(tau)
            if compare(self.rise(tau), 0, size) <= 0:
                return tau
            tau /= 2  # that was beyond a ridge

    def _level_point(self, beyond: Real) -> Real:
        """A zero of the slope before `beyond`, or 0 if it does not start negative."""
        with precision(mp.prec):
            a, b, sigma, ss, sd, dd = map(
                to_mpfr, (self.linear, self.curvature, self.start.sigma, self.ss, self.sd, self.dd)
            )

            def slope(t: Mpfr) -> Mpfr:
                return a + t * b + sigma * gmpy2.sqrt(abs(ss + t * (2 * sd + t * dd))) * (sd + t * dd)

            return mpfr_root(slope, 0, beyond) if slope(ZERO) < 0 else mp.zero

    def _norm(self, tau: Real) -> Real:
        return sqrt(abs(self.ss + tau * (2 * self.sd + tau * self.dd)))


def descend(start: FeasibleStep, d: Vector, reach: Real) -> FeasibleStep:
    """The path to `start`, longer by a segment along d if the model falls that way."""
    tau = Line(start, d).descend(reach, start.size) if any(d) and reach else 0
    if not tau:
        return start
    end = start.problem.site.region.project_along(start.end, tau, d)  # the projection only removes rounding
    # At a minimiser (4.31) is an equality. It would not survive end − x_k, which loses the digits of a short step.
    s = start.s + tau * d if tau < reach else end - start.problem.site.x
    return FeasibleStep(start.model, s, problem=start.problem, end=end, previous=start if start.norm else None)


def descend_toward(start: FeasibleStep, target: Vector) -> FeasibleStep:
    d = target - start.end
    return descend(start, d, max(mp.one, start.problem.site.region.reach(start.end, d)))


def corners(problem: Subproblem, first_target: Vector | None = None) -> Iterator[FeasibleStep]:
    """Ever longer paths. The first segment heads for the generalized Cauchy point unless told otherwise, and the
    model has one minimiser on that ray, so (2.9) holds from there on."""
    region = problem.site.region
    step = descend_toward(problem.step_to(problem.site.x), first_target or problem.cauchy.end)
    if not step.norm:
        step = descend_toward(step, problem.cauchy.end)
    yield step
    while True:
        before, freedom = step, region.dimension + 1
        while 0 < len(face := region.face(step.end)) < freedom:  # again, as long as constraints are being added
            freedom, moved = len(face), _newton_segment(step, face)
            if moved is not step:
                yield (step := moved)
        safe_t = 1 / (step.B_norm + 2 * step.sigma * step.norm)
        if (moved := descend_toward(step, step.model_site.arc(safe_t))) is not step:
            yield (step := moved)
        if step is before:
            return


def solves_subproblem(step: FeasibleStep, kappa_stop: Real) -> bool:
    """(4.13)."""
    return compare(step.model_site.chi, min(kappa_stop, step.norm) * step.chi, step.size) <= 0


def accurate_step(problem: Subproblem, kappa_stop: Real, most: int, first_target: Vector | None = None) -> FeasibleStep:
    """The first corner that meets AS7, on a path of at most `most` segments."""
    for step in islice(corners(problem, first_target), most):
        if solves_subproblem(step, kappa_stop):
            return step
    raise PathTooLong(f"no path of at most {most} segments was found that meets (4.13)")


def _newton_segment(step: FeasibleStep, face: Matrix) -> FeasibleStep:
    """Along the Newton direction as far as the set allows, or along a chord to its projection: whichever is lower."""
    region, d = step.problem.site.region, _newton_direction(step, face)
    reach = region.reach(step.end, d)
    candidates = [descend(step, d, reach)] if reach * norm(d) > blur(step.end) else [step]
    for halving in range(HALVINGS if reach < 1 else 0):
        chord = descend_toward(step, region.project_along(step.end, mp.ldexp(1, -halving), d))
        if chord is not step:
            candidates.append(chord)
            break
    return max(reversed(candidates), key=lambda candidate: (candidate is not step, candidate.decrease))


def _newton_direction(step: FeasibleStep, face: Matrix) -> Vector:
    """For the Hessian of the Lagrangian on the face, with a cubic term in case that is not positive definite."""
    region, shift = step.problem.site.region, step.sigma * step.norm
    if region.curvature:
        shift += region.curvature * norm(region.split(step.end, -step.gradient)[1])
    s = face @ step.s
    hessian = restrict(step.model.B, face) + shift * identity(len(face))
    hessian = hessian + step.sigma / step.norm * Matrix(a * s for a in s)
    return Quadratic(face @ step.gradient, hessian).cubic(step.sigma).step @ face
