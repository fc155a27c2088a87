"""Steps that barely meet ARC's conditions. The lemmas allow them, so the checkers must try them."""

import gmpy2
from mpmath import mp

from reference_solvers.arc.model import (
    CubicModel,
    CubicStep,
    Termination,
    cauchy_point,
    global_minimiser,
    subspace_minimiser,
)
from reference_solvers.numerics.mpfr import precision, to_mpfr
from reference_solvers.numerics.reals import ONE, Mpfr
from reference_solvers.numerics.roots import mpfr_root
from reference_solvers.numerics.scalars import compare
from reference_solvers.numerics.vectors import Vector, norm, stored

BISECTIONS = 6


def barely_cauchy(model: CubicModel, direction: Vector, side: int = 1) -> CubicStep:
    """Leave the global minimiser along `direction` until the model has climbed back to its Cauchy value."""
    best, cauchy = global_minimiser(model, side), cauchy_point(model)
    if not any(direction) or compare(best.decrease, cauchy.decrease, best.size) <= 0:
        return best
    d = best.norm / norm(direction) * direction
    bend, drop = d @ (model.B @ d), best.gs + best.sBs / 2 + cauchy.decrease
    coefficients = Vector([(model.g + best.Bs) @ d, bend, best.s @ d, drop, best.norm**2, model.sigma])
    with precision(mp.prec):
        slope, curvature, sd, offset, square, sigma = map(to_mpfr, stored(coefficients))

        def excess(t: Mpfr) -> Mpfr:
            length = gmpy2.sqrt(abs(square * (1 + t * t) + 2 * t * sd))
            return offset + t * (slope + t * curvature / 2) + sigma * length**3 / 3

        far = ONE * 5 / 7  # not a round number, which could land on the far side of the same level set
        while excess(far) <= 0:
            far *= 2
    return CubicStep(model, best.s + mpfr_root(excess, 0, far) * d)


def barely_terminated(model: CubicModel, done: Termination, direction: Vector, side: int = 1) -> CubicStep:
    """A line minimiser, turned from the global one toward `direction` while `done` and the Cauchy condition last."""
    best = global_minimiser(model, side)
    if len(model.g) == 1 or not any(direction) or not model.g_norm:
        return best
    needed = cauchy_point(model).decrease
    # Turning by this much changes ∇m by about the most that TC.s allows.
    reach = 4 * min(1, best.norm) * model.g_norm / (model.B_norm + model.sigma * best.norm) / norm(direction)
    step, inside, outside = best, mp.zero, reach
    for _ in range(BISECTIONS):
        t = (inside + outside) / 2
        trial = subspace_minimiser(model, [best.s + t * direction], side)
        if done(trial) and compare(trial.decrease, needed) >= 0:
            step, inside = trial, t
        else:
            outside = t
    return step
