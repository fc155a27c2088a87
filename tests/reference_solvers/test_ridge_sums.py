import numpy as np
import pytest
from mpmath import mp

from reference_solvers.numerics.matrices import reflection, zeros
from reference_solvers.numerics.roots import root
from reference_solvers.numerics.vectors import Matrix, Vector, eigenvalues, norm
from reference_solvers.objectives.convex import Basin, ConvexSum, Lopsided
from reference_solvers.objectives.curves import Hyperbola, Parabola, Shifted, Wave
from reference_solvers.objectives.functions import Separable
from reference_solvers.objectives.piecewise import Piecewise

SLACK = 1e-40


def plane(first, second, link):
    """Built on demand, so that it has the test's precision."""
    return Separable((first, second), reflection(Vector([1, 2]))).linked([(link, Vector([1, -1]))])


def convex(*curves):
    f = plane(*curves)
    return ConvexSum(f.curves, f.axes)


def basin(*numbers):
    return Basin(*Vector(numbers))


CONVEX = {
    "quadratic": lambda: convex(Parabola(mp.one), Parabola(mp.mpf(9)), Parabola(mp.mpf(4))),
    "softening": lambda: convex(Hyperbola(mp.one), basin(3, 1, 1, 2), Hyperbola(mp.mpf(2))),
    "stiffening": lambda: convex(*[basin(0, 2, "1/2", 4)] * 3),
    "softer on one side": lambda: convex(
        *[Lopsided(basin(2, "1/4", 0, 1), Parabola(mp.mpf(2)))] * 2, Hyperbola(mp.one)
    ),
    "stiffer on one side": lambda: convex(*[Lopsided(basin(0, 2, "1/2", 4), basin(0, 5, "1/2", 4))] * 3),
}
SUMS = CONVEX | {"wavy": lambda: plane(Wave(mp.one), Wave(mp.mpf(2), mp.one), Shifted(Wave(mp.mpf(3)), mp.one))}


def points(count, spread=3):
    return [Vector(row) for row in np.random.default_rng(0).normal(scale=spread, size=(count, 2)).tolist()]


def circle(count=96):
    return [Vector(mp.cos_sin(2 * mp.pi * i / count)) for i in range(count)]


@pytest.mark.parametrize("name", SUMS)
def test_derivatives(name):
    f, (x, d) = SUMS[name](), points(2)
    slope, curvature = (mp.diff(lambda t: f.value(x + t * d), 0, n, h=mp.mpf(1e-12)) for n in (1, 2))
    assert type(f.gradient(x)) is Vector and type(f.hessian(x)) is Matrix
    assert abs(slope - f.gradient(x) @ d) < 1e-18 and abs(curvature - d @ f.hessian(x) @ d) < 1e-18


@pytest.mark.parametrize("name", ["softening", "stiffening", "wavy"])
def test_hessians_do_not_commute(name):
    A, B = map(SUMS[name]().hessian, points(3)[1:])
    assert norm(A @ B - B @ A) > norm(A) * norm(B) / 100


@pytest.mark.parametrize("name", [name for name in SUMS if "side" not in name])
def test_curvature_bounds_are_true_and_tight(name):
    f = SUMS[name]()
    spectra = [eigenvalues(f.hessian(x)) for x in (zeros(2), *points(300), *points(300, spread=100))]
    assert -SLACK <= min(values[0] for values in spectra) - f.least_curvature < 0.2
    assert -SLACK <= f.gradient_lipschitz - max(abs(value) for values in spectra for value in values) < 0.2


@pytest.mark.parametrize("name", SUMS)
def test_hessian_lipschitz_constant_is_true_and_nearly_tight(name):
    f = SUMS[name]()
    steps = [u / 100 for u in circle(24)] * 15
    steepest = max(norm(f.hessian(x + s) - f.hessian(x)) / norm(s) for x, s in zip(points(360, spread=2), steps))
    assert 0.7 * f.hessian_lipschitz <= steepest <= f.hessian_lipschitz + SLACK


@pytest.mark.parametrize("name", SUMS)
def test_hessian_drift_is_a_bound(name):
    f = SUMS[name]()
    for x, s in zip(points(60), points(60, spread=1)[::-1]):
        assert all(norm((f.hessian(x + t * s) - f.hessian(x)) @ s) <= f.hessian_drift(x, s) + SLACK for t in (0.5, 1))


@pytest.mark.parametrize("level", [0.01, 30])
@pytest.mark.parametrize(("name", "tightness"), [*zip(CONVEX, (0.99, 0.8, 0.99, 0.6, 0.8))])
def test_level_sets(name, tightness, level):
    f, level = CONVEX[name](), mp.mpf(level)
    rim = [root(lambda t, u=u: f.value(t * u) - level, 0, 100) * u for u in circle()]
    radius = f.radius(level)
    assert tightness * radius <= max(map(norm, rim)) <= radius + SLACK
    assert max(norm(f.hessian(x)) for x in rim) <= f.largest_curvature(level) + SLACK
    assert min(eigenvalues(f.hessian(x))[0] for x in rim) >= f.least_curvature_within(radius) - SLACK


@pytest.mark.parametrize("level", [1e-6, 30])
def test_links_that_span_the_plane_shrink_the_level_set(level):
    curve, level = basin("1/2", 1, 0, 1), mp.mpf(level)
    linked = Separable((curve, curve)).linked([(curve, Vector([1, -2])), (curve, Vector([-1, 1]))])
    f = ConvexSum(linked.curves, linked.axes)
    farthest = max(root(lambda t, u=u: f.value(t * u) - level, 0, 100) for u in circle())
    assert farthest <= f.radius(level) <= min(1.01 * farthest, mp.sqrt(2 * level / f.least_curvature))


@pytest.mark.parametrize("outers", [("1/4", 1), (1, "1/4"), (2, 5), (5, 2)])
def test_a_lopsided_sum_without_links_attains_its_constants(outers):
    f = ConvexSum((Lopsided(*(basin(1, outer, "1/2", 1) for outer in outers)),) * 2, None)
    rim = [root(lambda t, u=u: f.value(t * u) - 9, 0, 100) * u for u in circle()]
    spectra = [value for x in (zeros(2), *rim) for value in eigenvalues(f.hessian(x))]
    found = max(map(norm, rim)), min(spectra), max(spectra), max(spectra)
    bounds = f.radius(mp.mpf(9)), f.least_curvature, f.gradient_lipschitz, f.largest_curvature(mp.mpf(9))
    assert all(mp.almosteq(a, b, 1e-30) for a, b in zip(found, bounds))


def test_a_singular_bound_on_the_hessians_gives_a_modulus_of_exactly_zero():
    assert convex(Hyperbola(mp.one), Hyperbola(mp.one), Parabola(mp.mpf(3))).least_curvature == 0


def test_a_link_can_make_a_sum_strongly_convex():
    assert mp.almosteq(convex(Hyperbola(mp.one), *[Parabola(mp.one)] * 2).least_curvature, 1 - 1 / mp.sqrt(2))


@pytest.mark.parametrize("slope", [-40, -1, 0, 1, 40])
def test_a_spline_is_least_at_its_minimiser(slope):
    spline = Piecewise.from_curvatures([-2, 0, 1, 3], [1, -2, 0, 4], slope=slope, anchor=2)
    assert abs(spline.derivative(spline.minimiser, 0) - spline.infimum) < SLACK


def test_a_separable_function_takes_no_links():
    f = SUMS["wavy"]()
    with pytest.raises(ValueError, match="one curve for each variable"):
        Separable(f.curves, f.axes)
