import copy
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from reference_solvers import Matrix, Vector, norm

triples = st.lists(st.integers(-99, 99), min_size=3, max_size=3)
blocks = st.lists(triples, min_size=2, max_size=2)


@given(triples, triples, blocks, st.integers(1, 9))
def test_operators_agree_with_numpy(u, v, rows, t):
    formulas = [
        lambda u, v, A: u + t * v - u * 2,
        lambda u, v, A: -(t * u) / t,
        lambda u, v, A: u @ v,
        lambda u, v, A: (A @ u) @ A,
        lambda u, v, A: (A + 2 * A - A / 2) @ A.T,
        lambda u, v, A: sum([u, v]),
    ]
    for formula in formulas:
        ours = formula(Vector(u), Vector(v), Matrix(rows))
        assert np.array_equal(np.array(ours, dtype=float), formula(np.array(u), np.array(v), np.array(rows)))
    assert float(norm(Matrix(rows))) == pytest.approx(np.linalg.norm(rows, 2))
    assert float(norm(Vector(u))) == pytest.approx(np.linalg.norm(u))


@pytest.mark.parametrize("digits", [15, 50, 300])
@pytest.mark.parametrize("third", [Fraction(1, 3), "1/3"])
def test_it_computes_at_the_working_precision_and_gives_mpmath_numbers(digits, third):
    with mp.workdps(digits):
        v = mp.one * (third * Vector([1, 0]))
        assert v == (mp.one / 3, 0) and norm(Vector([1, 1])) == mp.sqrt(2)
        assert {type(x) for x in (*v, v[0], v @ v, norm(v), *reversed(v), *np.array(v))} == {mp.mpf}


def test_a_vector_keeps_its_digits_outside_the_scope_that_made_it():
    v, third = Vector(["1/3"]), mp.one / 3
    with mp.workdps(15):
        assert v[0] == third and pickle.loads(pickle.dumps(v)) == copy.deepcopy(v) == v


def test_it_is_still_a_tuple():
    v = Vector([0, 2, mp.inf])
    assert isinstance(v, tuple) and (0, 2, mp.inf) == v != (0, 2) and {v: 1}[tuple(v)] == 1
    assert (0, 1) < v < (1,) and mp.zero in v and v.index(2) == v.count(0) == 1 and v[1:] == (2, mp.inf)


@pytest.mark.parametrize("other", [(3, 4), Vector([3]), Vector([3, 4, 5])])
def test_joining_warns_with_the_line(other):
    with pytest.warns(UserWarning, match="joins two tuples") as caught:
        joined = Vector([1, 2]) + other, other + Vector([1, 2])
    assert joined == ((1, 2, *other), (*other, 1, 2)) and [w.filename for w in caught] == [__file__] * 2


@pytest.mark.parametrize(
    ("formula", "error"),
    [
        (lambda v: v * v, TypeError),
        (lambda v: v + 1, TypeError),
        (lambda v: v / 0, ZeroDivisionError),
        (lambda v: v - v[1:], ValueError),
        (lambda v: Matrix([v]) @ v[1:], ValueError),
        (lambda v: Matrix([v, v[1:]]), ValueError),
    ],
)
def test_a_misuse_raises(formula, error):
    with pytest.raises(error):
        formula(Vector([1, 2]))


def test_mypy_refuses_a_vector_for_a_scalar(pytestconfig):
    code = "from verify import Vector, at_most, norm\nv = Vector([1])\nat_most(norm(2 * v), v @ v)\nat_most(v, 1)"
    command = [sys.executable, "-m", "mypy", "--config-file=", "--follow-imports=silent", "-c", code]
    lines = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True, text=True).stdout.splitlines()
    assert [line.split(":")[1] for line in lines if ": error" in line] == ["4"]
