import numpy as np
import pytest
from mpmath import mp
from scipy.optimize import linprog

from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.sets.convex_sets import Ball, Box, whole_space
from reference_solvers.sets.polyhedra import Polyhedron, Simplex, half_space

INF = mp.inf
SETS = {
    "whole space": lambda: whole_space(3),
    "box": lambda: Box([0, -INF, 1], [2, 1, 1]),
    "ball": lambda: Ball([1, 0, -1], 2),
    "half-space": lambda: half_space([1, 2, -1], 1),
    "simplex": lambda: Simplex(3, 2),
    "degenerate vertex": lambda: Polyhedron([[1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1], [0, 0, 1]], [0] * 5),
    "opposite faces": lambda: Polyhedron([[1, 3, 0], [-3, -9, 0], [0, 1, 1], [0, 2, 2]], [1, -3, 1, 2]),
}


def points(count, scale=3, seed=0):
    return [Vector(row) for row in np.random.default_rng(seed).normal(scale=scale, size=(count, 3))]


def close(u, v, tolerance=1e-40):
    return norm(u - Vector(v)) <= tolerance


@pytest.fixture(params=SETS)
def region(request):
    return SETS[request.param]()


def test_a_projection_is_feasible_and_its_residual_supports_the_set(region):
    others = [region.project(z) for z in points(10, seed=1)]
    for z in points(20):
        y = region.project(z)
        residual = z - y
        assert region.contains(y) and region.contains(z) == close(y, z)
        assert all(residual @ (other - y) <= 1e-40 for other in others)
        assert abs(region.support(residual) - residual @ y) <= 1e-40


def test_the_tangent_part_is_the_derivative_of_the_projection(region):
    h = mp.mpf("1e-20")
    for z, v in zip(points(20), points(20, seed=2)):
        x = region.project(z)
        tangent, normal = region.split(x, v)
        assert close(tangent + normal, v) and abs(tangent @ normal) <= 1e-40
        assert close((region.project_along(x, h, v) - x) / h, tangent, 1e-17)


def test_the_reach_ends_on_the_boundary(region):
    for a, b in zip(points(20), points(20, seed=3)):
        x = region.project(a)
        d = region.project(b) - x
        if norm(d) > 1e-30:
            reach = region.reach(x, d)
            assert reach >= 1 - mp.mpf("1e-40") and region.contains(x + min(reach, 10**6) * d)
            assert reach == INF or not region.contains(x + (reach + 1e-09) * d)


def test_faces_shrink_toward_a_vertex():
    simplex = Simplex(3, 4)
    assert [len(simplex.face(Vector(x))) for x in ([1, 1, 2], [2, 0, 2], [0, 4, 0])] == [2, 1, 0]
    assert [len(SETS["box"]().face(Vector(x))) for x in ([1, 0, 1], [2, 0, 1], [0, 1, 1])] == [2, 1, 0]


def test_the_simplex_agrees_with_the_general_method():
    simplex = Simplex(3, 2)
    general = Polyhedron(simplex.normals, simplex.offsets)
    for z in points(20):
        assert close(simplex.project(z), general.project(z)) and abs(simplex.support(z) - general.support(z)) <= 1e-40


def test_the_support_function_agrees_with_scipy():
    rng, bounded = np.random.default_rng(4), 0
    for _ in range(40):
        A, b, w = rng.normal(size=(6, 3)), rng.random(6), rng.normal(size=3)
        peer = linprog(-w, A_ub=A, b_ub=b, bounds=(None, None))
        assert float(Polyhedron(A, b).support(Vector(w))) == pytest.approx(-peer.fun if peer.success else np.inf)
        bounded += peer.success
    assert 10 < bounded < 40


def test_a_point_keeps_its_digits_under_a_huge_normal_step():
    x = Vector([mp.one / 3, -mp.one / 3])
    assert close(half_space([1, 1], 0).project_along(x, mp.mpf("1e30"), Vector([1, 1])), x)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Box([1], [0]), "empty"),
        (lambda: Box([mp.nan], [0]), "empty"),
        (lambda: Box([0, 0], [1]), "per variable"),
        (lambda: Ball([0], 0), "radius"),
        (lambda: Ball([INF], 1), "finite"),
        (lambda: Simplex(2, -1), "positive"),
        (lambda: half_space([0, 0], 1), "nonzero"),
        (lambda: Polyhedron([[1, 0], [0, 1], [-1, -1]], [0, 0, -1]), "empty"),
    ],
)
def test_what_is_not_a_set_is_refused(build, message):
    with pytest.raises(ValueError, match=message):
        build()
