import numpy as np
import pytest
from mpmath import mp
from scipy.optimize import minimize

from reference_solvers import CertificationError
from reference_solvers.cocarc.criticality import Linearisation
from reference_solvers.numerics.vectors import Vector
from reference_solvers.sets.convex_sets import Ball, Box, whole_space
from reference_solvers.sets.polyhedra import Polyhedron, Simplex, half_space


def site(region, x, g):
    return Linearisation(region, Vector(x), Vector(g))


def described(kind, rng, n):
    """A set, and the same set as a function that is nonnegative on it."""
    A, b, c = rng.normal(size=(n + 2, n)), rng.random(n + 2), rng.normal(size=n)
    return {
        "whole space": (whole_space(n), lambda y: 1.0),
        "box": (Box(c, c + b[:n]), lambda y: np.r_[y - c, c + b[:n] - y]),
        "ball": (Ball(c, 1 + b[0]), lambda y: (1 + b[0]) ** 2 - (y - c) @ (y - c)),
        "half-space": (half_space(A[0], b[0]), lambda y: b[0] - A[0] @ y),
        "simplex": (Simplex(n), lambda y: y),
        "polyhedron": (Polyhedron(A, b), lambda y: b - A @ y),
    }[kind]


def slsqp_chi(slack, x, g, radius, on_simplex):
    constraints = [
        {"type": "ineq", "fun": lambda d: slack(x + d)},
        {"type": "ineq", "fun": lambda d: radius**2 - d @ d, "jac": lambda d: -2 * d},
        *[{"type": "eq", "fun": np.sum}] * on_simplex,
    ]
    return -minimize(g.dot, 0 * x, jac=lambda d: g, method="SLSQP", constraints=constraints, tol=1e-11).fun


@pytest.mark.parametrize("kind", ["whole space", "box", "ball", "half-space", "simplex", "polyhedron"])
def test_chi_agrees_with_scipy(kind):
    rng = np.random.default_rng(0)
    for n in (2, 3, 4, 5) * 5:
        region, slack = described(kind, rng, n)
        x, g = region.project(Vector(rng.normal(size=n))), rng.normal(size=n)
        radius = rng.choice([0.25, 1, 3])
        ours = site(region, x, g).minimum(mp.mpf(radius))
        peer = slsqp_chi(slack, np.array(x, float), g, radius, kind == "simplex")
        assert float(-ours.value) == pytest.approx(peer, abs=1e-6) and ours.gap < 1e-44


def test_a_bound_and_the_sphere_are_both_active():
    measure = site(Box([0, -mp.inf], [mp.inf, mp.inf]), [mp.mpf(3) / 5, 0], [5, 5])
    assert abs(measure.chi - 7) < 1e-45 and abs(measure.pi(mp.mpf(1) / 2) - 5 * mp.sqrt(2)) < 1e-45


def test_a_critical_point_on_a_curved_boundary():
    assert site(Ball([0, 0], 5), [3, 4], [-6, -8]).chi < 1e-45


def test_a_tiny_tangential_gradient_survives_a_large_normal_one():
    tiny = mp.mpf("1e-30")
    assert abs(site(half_space([1, 1], 0), [1, -1], [-1 + tiny, -1 - tiny]).chi / tiny - mp.sqrt(2)) < 1e-15


@pytest.mark.parametrize(("x", "value"), [(-0.5, 0.5), (-1, 1)])
def test_from_outside_the_set_the_minimum_can_be_positive(x, value):
    assert site(Box([0], [1]), [x], [1]).minimum(1).value == value


def test_a_wrong_projection_is_not_certified():
    class Shrunk(Box):
        def project(self, z):
            return 0.5 * super().project(z)

    with pytest.raises(CertificationError):
        site(Shrunk([-1, -1], [0.5, 4]), [0, 0], [-1, -1]).minimum(1)


@pytest.mark.parametrize(
    ("x", "g", "radius", "message"),
    [([0], [1], 0, "radius"), ([0], [1, 2], 1, "dimension"), ([0], [mp.nan], 1, "finite"), ([-2], [1], 1, "no point")],
)
def test_bad_input_is_refused(x, g, radius, message):
    with pytest.raises(ValueError, match=message):
        site(Box([0], [1]), x, g).minimum(radius)
