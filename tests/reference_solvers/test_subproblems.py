from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from exact_cases import CASES, exact_case
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from reference_solvers import CertificationError, cubic_step, trust_region_step
from reference_solvers.numerics.matrices import (
    reflection,
    with_spectrum,
)
from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.subproblems import minimisers as subproblems
from reference_solvers.subproblems.inputs import exact_symmetric
from reference_solvers.subproblems.minimisers import Quadratic
from reference_solvers.subproblems.refinement import Refinement
from reference_solvers.subproblems.secular import Secular

SOLVERS = [trust_region_step, cubic_step]


def close(a, b, digits=45):
    return abs(a - b) <= mp.mpf(10) ** -digits * max(abs(a), abs(b))


def assert_optimal(solve, g, H, size):
    """The optimality conditions, checked with mpmath's own eigensolver."""
    answer = solve(g, H, size)
    with mp.workdps(150):
        g, H, s, lam = mp.matrix(g), mp.matrix(H), mp.matrix(answer.step), answer.multiplier
        length, scale, tiny = mp.norm(s), mp.mnorm(H, 1) + lam, mp.mpf(10) ** -45
        assert mp.norm(H * s + lam * s + g) <= tiny * (scale * length + mp.norm(g))
        assert lam >= 0 and min(mp.eigsy(H, eigvals_only=True)) + lam >= -tiny * scale
        value = (g.T * s)[0] + (s.T * H * s)[0] / 2
        if solve is cubic_step:
            assert close(lam, size * length)
            value += size * length**3 / 3
        else:
            assert close(length, size) or (lam == 0 and length < size)
        assert abs(value - answer.model_value) <= tiny * length * (mp.norm(g) + scale * length)
        assert answer.certificate.gap <= -tiny * answer.model_value
    return answer


def test_interior():
    answer = assert_optimal(trust_region_step, [2, 4], [[2, 0], [0, 4]], 10)
    assert (answer.step, answer.multiplier, answer.model_value, answer.case) == ((-1, -1), 0, -3, "interior")


def test_easy():
    answer = assert_optimal(trust_region_step, [3, 4], [[1, 0], [0, 1]], 1)
    assert answer.case == "easy" and close(answer.multiplier, 4)


def test_hard():
    answer = assert_optimal(trust_region_step, [1, 0, -1], np.diag([0, -20, 0]).tolist(), 1)
    assert answer.case == "hard" and answer.multiplier == 20 and close(answer.model_value, mp.mpf("-10.05"))


@pytest.mark.parametrize("solve", SOLVERS)
@pytest.mark.parametrize("exponent", [5, 20, 45, 55, 200])
@pytest.mark.parametrize("rest", [1, 2])  # with 2, the rest of the step alone has the right length
def test_nearly_hard(solve, exponent, rest):
    assert assert_optimal(solve, [mp.mpf(10) ** -exponent, rest], [[-1, 0], [0, 1]], 1).step[0] < 0


@pytest.mark.parametrize("solve", SOLVERS)
@pytest.mark.parametrize("H", [[[0] * 3] * 3, [[1, 1, 0], [1, 1, 0], [0, 0, 0]]])
def test_zero_gradient_and_singular_matrix(solve, H):
    assert assert_optimal(solve, [0, 0, 0], H, 1).model_value == 0


@pytest.mark.parametrize("solve", SOLVERS)
def test_zero_gradient_and_barely_indefinite_matrix(solve):
    assert solve([0, 0], [[1, 1], [1, 1 - Fraction(1, 10**80)]], 1).model_value < 0


def test_zero_gradient_and_large_definite_matrix():
    factor = np.random.default_rng(0).normal(size=(60, 60))
    assert trust_region_step(np.zeros(60), factor @ factor.T, 1).model_value == 0


def test_hard_cubic_whose_multiplier_is_below_the_tolerance():
    answer = cubic_step([0, 1], [["-1e-70", 0], [0, 1]], "1e-71")
    assert answer.case == "hard" and close(answer.multiplier, mp.mpf("1e-70"))


def test_small_entries_count_beside_large_ones():
    step = trust_region_step([1e30, 1e-30], np.diag([1e30, 1e-30]), 10).step
    assert close(step[0], -1) and close(step[1], -1)


scales = st.sampled_from([-30, -8, 0, 0, 8, 30]).map(lambda e: mp.mpf(10) ** e)
small = st.sampled_from([0, 0, 1, -1, -1, 2, 3, -5])


@pytest.mark.parametrize("solve", SOLVERS)
@given(st.lists(st.tuples(small, small, small), min_size=1, max_size=6), scales, scales, scales)
def test_any_spectrum_at_any_scale(solve, rows, g_scale, H_scale, size):
    values, coordinates, normal = map(Vector, zip(*rows))
    axes = reflection(Vector(normal))
    g, H = (
        g_scale * Vector(coordinates) @ axes,
        with_spectrum(H_scale * values, axes),
    )
    assert_optimal(solve, list(g), [list(row) for row in H], size)


def test_rounded_hard_case_has_two_sides():
    axes = reflection(Vector([1, 2, 4]))
    quadratic = Quadratic(axes[2], with_spectrum([-1, -1, 2], axes))
    one, other = quadratic.trust_region(mp.mpf(3), 1), quadratic.trust_region(mp.mpf(3), -1)
    assert one.case == other.case == "hard" and close(one.model_value, other.model_value)
    assert norm(one.step - other.step) > 5


@pytest.mark.parametrize("wrap", [list, np.array, mp.matrix, lambda a: np.array(a, dtype=np.float32)])
def test_input_types(wrap):
    assert cubic_step(wrap([2, 0]), wrap([[1, 0], [0, 1]]), np.int64(1)).step == (-1, 0)


def test_sparse_matrix():
    assert cubic_step([2, 0], scipy.sparse.eye(2), 1).step == (-1, 0)


@pytest.mark.parametrize("solve", SOLVERS)
@pytest.mark.parametrize("g", [[[3, 4]], [[3], [4]]])
def test_a_table_is_read_by_its_values(solve, g):
    pandas = pytest.importorskip("pandas")
    H = [[2, 1], [1, 5]]
    right = solve([3, 4], H, 1).step
    assert solve(pandas.DataFrame(g), pandas.DataFrame(H, columns=["x", "y"]), 1).step == right
    assert solve(pandas.Series([3, 4], index=[1, 0]), pandas.DataFrame(H), 1).step == right


def test_a_row_is_a_vector():
    assert cubic_step(np.array([[2, 0]]), np.eye(2), 1).step == (-1, 0)


@pytest.mark.parametrize("wrap", [list, np.transpose, np.float32, scipy.sparse.csr_array])
@pytest.mark.parametrize("H", [[[1e10, 1], [0, 1]], [[1e30, 1], [0, 1]], [[2, 0, 0], [0, 2, 0], [0, 1, 2]]])
def test_a_triangle_is_refused(wrap, H):
    with pytest.raises(ValueError, match="looks like one triangle"):
        trust_region_step([1] * len(H), wrap(H), 1)


@pytest.mark.parametrize(
    "H",
    [[[2, 1], [1 + 1e-6, 3]], [[1e10, 1], [0.5, 1]], [[1e12, 0, 0], [0, 1, 2], [0, 3, 1]], [[1, 1e6], [1e6 + 1, 1]]],
)
def test_asymmetry_beyond_rounding_is_refused_with_the_remedy(H):
    with pytest.raises(ValueError, match=r"finite differences.*\(B \+ B.T\) / 2"):
        cubic_step([1] * len(H), H, 1)


@pytest.mark.parametrize("wrap", [np.asarray, np.ndarray.tolist, np.float64])
def test_a_float32_product_is_symmetric_to_its_precision(wrap):
    rng = np.random.default_rng(0)
    for n in rng.integers(2, 9, 100):
        J, D = np.float32(rng.normal(size=(40, n)) * 10 ** rng.uniform(-3, 3, n)), np.float32(rng.normal(size=40))
        H = J.T * D @ J
        assert exact_symmetric("H", wrap(H), n) == ((np.float64(H) + H.T) / 2).tolist()


@pytest.mark.parametrize("H", [[[2, 1], [1 + 1e-10, 3]], [[1, 1e-17], [0, 1]], [[1, 2e-17], [-1e-17, 1e-17]]])
def test_rounding_in_float64_is_averaged_out(H):
    assert exact_symmetric("H", H, 2)[0][1] == (Fraction(H[0][1]) + Fraction(H[1][0])) / 2


def test_precision_is_scoped():
    with mp.workdps(15):
        step = cubic_step([-2], [[0]], 1).step[0]
        long_step = cubic_step([-2], [[0]], 1, digits=300).step[0]
        assert mp.dps == 15
    with mp.workdps(300):
        assert close(step, mp.sqrt(2), 49) and close(long_step, mp.sqrt(2), 299)


@pytest.mark.parametrize("solve", SOLVERS)
@pytest.mark.parametrize(
    ("g", "H", "size", "message"),
    [
        ([float("nan")], [[1]], 1, "finite"),
        ([mp.nan], [[1]], 1, "finite"),
        ([1], [[mp.inf]], 1, "finite"),
        ([1], [[1]], float("inf"), "finite"),
        ([1j], [[1]], 1, "real"),
        ([1, 2], [[1]], 1, "shape"),
        ([1, 2], [1, 2], 1, "shape"),
        ([], [], 1, "between 1 and"),
        ([1] * 1000, [[1]], 1, "between 1 and"),
        ([1, 2], [[1, 2], [3, 4]], 1, "symmetric"),
        ({0: 5}, [[1]], 1, "shape"),
        ([[1, 2], [3, 4]], [[1, 0], [0, 1]], 1, "shape"),
        ([1], [[1]], "1e99999999", "in size"),
        ([Decimal("1e-99999999")], [[1]], 1, "in size"),
        ([1], [[mp.mpf("1e99999999")]], 1, "in size"),
        ([1], [[1]], 0, "positive"),
        ([1], [[1]], -1, "positive"),
    ],
)
def test_bad_input(solve, g, H, size, message):
    with pytest.raises(ValueError, match=message):
        solve(g, H, size)


def test_a_local_minimiser_is_not_certified(monkeypatch):
    # s = +1 is a KKT point with multiplier 1, but H + I is not semidefinite.
    monkeypatch.setattr(Secular, "solve", lambda self, kind, side: ([kind.size], kind.size, "easy"))
    with pytest.raises(CertificationError):
        trust_region_step([3], [[-4]], 1)


@pytest.mark.parametrize(("subproblem", "solve"), [("trust-region", trust_region_step), ("cubic", cubic_step)])
@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("digits", "scale"), [(15, 1), (50, 2.0**-100), (50, 2.0**50), (500, 1)])
def test_refinement_agrees_with_the_eigenvalues(monkeypatch, subproblem, solve, case, digits, scale):
    g, H, size = exact_case(subproblem, case, 8)
    problem = g * scale, H * scale, size * scale if solve is cubic_step else size
    with monkeypatch.context() as patch:
        patch.delattr(subproblems, "Secular")
        refined = solve(*problem, digits=digits)
    monkeypatch.setattr(Refinement, "solve", lambda self, kind: None)
    direct = solve(*problem, digits=digits)
    assert refined.case == direct.case == ("easy" if (subproblem, case) == ("cubic", "interior") else case)
    for a, b in zip((refined.multiplier, *refined.step), (direct.multiplier, *direct.step)):
        assert close(a, b, digits - 1)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("exponent", [3, 10, 20, 45])
def test_dense_and_nearly_hard(side, exponent):
    axes = reflection(Vector([1, 1, 1, 1]))
    g = Vector([side * mp.mpf(10) ** -exponent, 1, 1, 1]) @ axes
    answer = assert_optimal(trust_region_step, g, with_spectrum([-1, 1, 2, 3], axes), 2)
    assert answer.case == "easy" and side * (answer.step @ axes[0]) < 0


@pytest.mark.parametrize(("values", "case"), [([1, 2, 4, 8], "interior"), ([-1, -1, 4, 8], "hard")])
def test_dense_with_a_tie(values, case):
    # Newton's step ends on the boundary; the leftmost eigenvalue is repeated.
    axes = reflection(Vector([1, 1, 1, 1]))
    g = Vector([max(value, 0) for value in values]) @ axes
    assert assert_optimal(trust_region_step, g, with_spectrum(values, axes), 2).case == case


def test_a_wrong_refinement_is_not_certified(monkeypatch):
    problem = exact_case("trust-region", "easy", 4)
    right = trust_region_step(*problem)
    monkeypatch.setattr(Refinement, "solve", lambda self, kind: ([-a / 9 for a in self.g], kind.size, "easy"))
    assert close(trust_region_step(*problem).model_value, right.model_value)


def test_the_manual_prints_what_its_comments_say(capsys):
    page = (Path(__file__).parents[2] / "docs" / "solvers.md").read_text("utf-8")
    example = page.split("```python\n")[1].split("```")[0]
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == [
        line.split("# ")[1] for line in example.splitlines() if "# " in line
    ]
