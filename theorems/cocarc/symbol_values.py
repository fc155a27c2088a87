"""How the symbols of algorithm.py get their values on an instance. No proof depends on this."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from reference_solvers.cocarc.criticality import Linearisation
from reference_solvers.cocarc.model import falls_enough
from reference_solvers.numerics.scalars import compare
from verify import Real, Vector

__arithmetic__ = "trusted"  # see verify/language/roles.py


def its(attribute: str) -> Callable[[Any], list[Any]]:
    """For tries=: the one value that the instance has."""
    return lambda value: [attrgetter(attribute)(value.instance)]


def arc_parameter(value: Any) -> list[Real]:
    return [getattr(value.instance, "t", 1 / (value.instance.site.g_norm or 1))]


def feasible_points(value: Any) -> list[Vector]:
    site = value.instance.site
    return [site.x, *(site.arc(length / (site.g_norm or 1)) for length in (1, -1))]


def _site(instance: Any, x: Vector, g: Vector) -> Linearisation:
    """The linear model at x with gradient g: the solver's own, whose χ is cached, if the solver has been there."""
    known = (site for site in instance.sites if site.x == x and site.g == g)
    return next(known, None) or Linearisation(instance.region, x, g)


def measure(instance: Any, x: Vector, g: Vector, radius: Real) -> Real:
    """χ(x, radius), with g for the gradient. Here and below, a value that is mere rounding is read as zero."""
    site = _site(instance, x, g)
    chi = site.chi if radius == 1 else site.chi_within(radius)
    return chi if compare(chi, 0, site.size) else 0


def minimiser(instance: Any, x: Vector, g: Vector, radius: Real) -> Vector:
    site = _site(instance, x, g)
    least = site.unit_minimum if radius == 1 else site.minimum(radius)
    return least.d if compare(least.value, 0, _size(instance, site)) or not site.region.contains(x) else 0 * x


def _size(instance: Any, site: Linearisation) -> Real:
    """The size to which the rounding in χ is relative. If the gradient is that of a model at a step, this is the size
    of the terms that cancelled in it."""
    steps = (it.step for it in getattr(instance, "iterations", ()))
    return next((step.size for step in steps if step.gradient == site.g), site.size)


def tangent_part(instance: Any, x: Vector, direction: Vector) -> Vector:
    part: Vector = instance.region.tangent_part(x, direction)
    return part if compare(part.norm, 0, direction.norm) else 0 * x


def trials(run: Any, k: int) -> Any:
    return run.iterations[k].step.problem.trials


def last_trial(run: Any, k: int, before: int, too_long: bool) -> Real:
    """t_max if `too_long`, and otherwise t_min, as trial number `before` begins; 0 if it has not been set."""
    return next((t for t, step in reversed(trials(run, k)[:before]) if falls_enough(step) != too_long), 0)


def corner(run: Any, k: int, i: int) -> Vector:
    step = run.iterations[k].step
    found: Vector = step.path[i - 1].s if i else 0 * step.s
    return found
