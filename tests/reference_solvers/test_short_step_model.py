import numpy as np
import pytest
from mpmath import mp
from scipy.optimize import minimize, nnls

from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from reference_solvers.short_step import model as short_step_model
from reference_solvers.short_step.model import Linearisation, minimiser
from reference_solvers.short_step.problems import kkt_residual
from theorems.short_step.instances.models import SHAPES, shapes


def model(c, J, r, g, inequalities=0, one_sided=False):
    return Linearisation(Vector(c), matrix(J), mp.mpf(r), Vector(g), inequalities, one_sided)


def matrix(rows):
    return Matrix(rows)


def random_data(seed):
    """Odd seeds give small integers, and so ties and kinks. Every third seed repeats a row."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 4), rng.integers(1, 5)
    A = rng.integers(-2, 3, (m + 1, n + 1)).astype(float) if seed % 2 else rng.normal(size=(m + 1, n + 1))
    if seed % 3 == 0:
        A[1, 1:] = 2 * A[0, 1:]
    return (A[:m, 0], A[:m, 1:], A[m, 0], A[m, 1:]), int(rng.integers(0, m + 1)), rng.choice([0.25, 1, 4])


def float_minimum(c, J, r, g, inequalities, one_sided, radius):
    """SLSQP on a smoothed objective, which is made sharper in stages."""
    is_inequality = np.arange(len(c)) >= len(c) - inequalities

    def smoothed(s, blur):
        residual, miss = c + J @ s, r + g @ s
        residual = np.where(is_inequality, np.minimum(residual, 0), residual)
        miss = max(miss, 0) if one_sided else miss
        a, b = np.sqrt(residual @ residual + blur**2), np.hypot(miss, blur)
        return a + b, J.T @ residual / a + g * miss / b

    ball = {"type": "ineq", "fun": lambda s: radius**2 - s @ s, "jac": lambda s: -2 * s}
    s, values = np.zeros(len(g)), []
    for blur in 10.0 ** -np.arange(8):
        s = minimize(smoothed, s, (blur,), "SLSQP", jac=True, constraints=ball, options={"ftol": 1e-14}).x
        s *= radius / max(radius, np.linalg.norm(s))
        values.append(smoothed(s, 1e-100)[0])
    return min(values)


@pytest.mark.parametrize(("with_inequalities", "one_sided"), [(False, False), (True, False), (True, True)])
def test_minimum_agrees_with_scipy(with_inequalities, one_sided):
    seen = set()
    for seed in range(80):
        data, inequalities, radius = random_data(seed)
        kind = inequalities * with_inequalities, one_sided
        step = minimiser(model(*data, *kind), mp.mpf(radius))
        assert -1e-12 < float_minimum(*data, *kind, radius) - step.value < 1e-6, seed
        assert abs(step.gap) < 1e-42 and step.norm - radius < 1e-45
        seen |= shapes(step)
    assert seen == set(SHAPES)


def test_psi_agrees_with_scipy():
    for seed in range(30):
        (c, J, _, g), _, _ = random_data(seed)
        expected = np.linalg.norm(c) - float_minimum(c, J, 0, 0 * g, 0, False, 1)
        assert abs(model(c, J, 0, 0 * g).chi - expected) < 1e-6


@pytest.mark.parametrize(
    ("data", "radius", "s", "value"),
    [
        pytest.param(([3], [[0, 1]], 4, [1, 0]), 9, (-4, -3), 0, id="both kinks"),
        pytest.param(([3], [[0, 8]], 9, [1, 0]), "5/8", ("-1/2", "-3/8"), "17/2", id="constraint kink"),
        pytest.param(([9], [[0, 1]], 3, [8, 0]), "5/8", ("-3/8", "-1/2"), "17/2", id="objective kink"),
        pytest.param(([9], [[0, 3]], 9, [4, 0]), 1, ("-4/5", "-3/5"), 13, id="no kink"),
        pytest.param(([3, -4], [[4], [3]], 0, [0]), 1, (0,), 5, id="clashing rows"),
        pytest.param(([2], [[0]], 1, [4]), 1, ("-1/4",), 2, id="zero Jacobian"),
        pytest.param(([1], [[1]], 1, [4], 1), 1, ("-1/4",), 0, id="slack inequality"),
    ],
)
def test_known_minimisers(data, radius, s, value):
    step = minimiser(model(*data), mp.mpf(radius))
    assert norm(step.s - Vector(s)) < 1e-45
    assert abs(step.value - mp.mpf(value)) < 1e-45


@pytest.mark.parametrize("digits", [50, 200])
@pytest.mark.parametrize("angle", ["1e-3", "1e-15", "1e-30", "1e-49"])
def test_nearly_dependent_rows_are_certified(digits, angle):
    with mp.workdps(digits):
        step = minimiser(model([1, 2], [[3, 1, 0], [6, 2 + mp.mpf(angle), 0]], 9, [1, 2, angle]), mp.mpf(2))
        assert abs(step.gap) < mp.mpf(10) ** (8 - digits) and mp.dps == digits


def test_chi_is_phi_itself_when_the_zero_is_on_the_unit_sphere():
    third = mp.one / 3
    on = model([3 * third], [[0, 5 * third]], 4 * third, [5 * third, 0])
    beyond = model([3 * third], [[0, 5 * third]], 4 * third + mp.mpf("1e-30"), [5 * third, 0])
    assert on.chi == on.phi and beyond.chi < beyond.phi


def test_a_strayed_step_is_another_minimiser():
    step = minimiser(model([3], [[0, 1, 0]], 4, [1, 0, 0]), mp.mpf(13))
    other = step.strayed(Vector([1, 1, 1]), mp.one)
    assert other.s == (-4, -3, 12) and other.gap == 0


def test_a_wrong_answer_is_not_certified(monkeypatch):
    monkeypatch.setattr(short_step_model, "_within", lambda v, radius: 0.5 * v)
    with pytest.raises(CertificationError, match="duality gap"):
        minimiser(model([9], [[0, 3]], 9, [4, 0]), mp.one)


@pytest.mark.parametrize(
    ("data", "radius", "cause"),
    [
        (([1], [[1, 2]], 0, [1]), 1, "a column for each"),
        (([1], [[1]], 0, [1], 2), 1, "inequalities must be"),
        (([1], [["nan"]], 0, [1]), 1, "finite"),
        (([1], [[1]], 0, [1]), 0, "radius must be positive"),
    ],
)
def test_bad_input_names_its_cause(data, radius, cause):
    with pytest.raises(ValueError, match=cause):
        minimiser(model(*data), radius)


def test_kkt_residual_agrees_with_nonnegative_least_squares():
    for seed in range(60):
        (_, J, _, g), inequalities, _ = random_data(seed)
        free, signed = J[: len(J) - inequalities], J[len(J) - inequalities :]
        y, _ = nnls(columns := np.vstack([free, -free, signed]).T, g)
        expected = np.linalg.norm(columns @ y - g)
        assert abs(kkt_residual(Vector(g), matrix(free), matrix(signed)) - expected) < 1e-10, seed


@pytest.mark.parametrize("seed", range(12))
def test_least_weights_solve_their_least_squares_problem(seed):
    (c, J, r, g), *_ = random_data(seed)
    linear, rows, values = model(c, J, r, g), np.vstack([J, g]), np.append(c, r)
    kkt = np.block([[rows @ rows.T, values[:, None]], [values, 0]])
    expected = np.linalg.lstsq(kkt, np.append(0 * values, float(linear.phi)), rcond=None)[0][:-1]
    weights = np.array(linear.least_weights, dtype=float)
    assert weights @ values == pytest.approx(float(linear.phi))
    assert weights @ rows == pytest.approx(expected @ rows, abs=1e-9)
