from itertools import pairwise

import pytest
from mpmath import mp

from reference_solvers.numerics.matrices import (
    reflection,
)
from reference_solvers.numerics.roots import root
from reference_solvers.numerics.scalars import compare
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.curves import Hyperbola, Parabola, Wave
from reference_solvers.objectives.functions import Separable
from reference_solvers.objectives.piecewise import Piecewise
from reference_solvers.objectives.staircase import Staircase

JETS = [(1, -1, 2), (0, -2, -1), (-1, 1, 3)]
CURVES = {
    "parabola": lambda: Parabola(mp.mpf(3)),
    "wave": lambda: Wave(mp.mpf(2), mp.mpf(1) / 2),
    "hyperbola": lambda: Hyperbola(mp.mpf(2), mp.mpf(1)),
    "cubic spline": lambda: Piecewise.from_curvatures([-2, 0, 1, 3], [1, -2, 0, 4], slope=-1, anchor=2),
    "staircase": lambda: Staircase(*Vector([2, -1, -0.5, 3]), count=3),
    "quintic spline": lambda: Piecewise.hermite([-1, 0, 2], JETS),
}


@pytest.mark.parametrize("name", CURVES)
def test_constants_are_true_and_tight(name):
    curve, h = CURVES[name](), mp.mpf(1) / 256
    grid = [i * h for i in range(-2560, 2561)]
    values, curvatures = ([curve.derivative(t, order) for t in grid] for order in (0, 2))
    low, high = curve.curvature_range
    steepest = max(abs(a - b) / h for a, b in pairwise(curvatures))
    for slack in (min(values) - curve.infimum, min(curvatures) - low, high - max(curvatures)):
        assert -1e-40 <= slack < 0.01
    assert 0.98 * curve.hessian_lipschitz <= steepest <= curve.hessian_lipschitz + 1e-40


def test_derivatives_of_a_rotated_sum():
    curves = tuple(make() for make in CURVES.values())
    f = Separable(curves, reflection(Vector([1, 2, -1, 3, 1, 1])))
    x, d = Vector([0.3, -1.2, 0.7, 2, 0.1, 1]), Vector([1, -1, 2, 0.5, 1, 1])
    slope, curvature = (mp.diff(lambda t: f.value(x + t * d), 0, n, h=mp.mpf(1e-12)) for n in (1, 2))
    assert abs(slope - f.gradient(x) @ d) < 1e-18
    assert abs(curvature - d @ (f.hessian(x) @ d)) < 1e-18


@pytest.mark.parametrize("offset", [-1e-40, 1e-40])
def test_hermite_spline_meets_its_jets_from_both_sides(offset):
    curve = CURVES["quintic spline"]()
    for knot, jet in zip(curve.knots, JETS):
        assert all(abs(curve.derivative(knot + offset, order) - jet[order]) < 1e-35 for order in range(3))


def test_a_spline_that_falls_for_ever_has_no_lower_bound():
    assert Piecewise.from_curvatures([0], [0], slope=1).infimum == mp.ninf


def test_root_is_approached_from_inside():
    t = root(lambda t: t * t - 2, 0, 100)
    assert t * t <= 2 and compare(t, mp.sqrt(2)) == 0


def test_infinity_ties_with_nothing_finite():
    assert [compare(mp.inf, 1), compare(1, mp.inf), compare(mp.inf, mp.inf)] == [1, -1, 0]
