"""FastReal against mpmath's own numbers."""

import copy
import operator
import pickle
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from reference_solvers.numerics import reals
from reference_solvers.numerics.matrices import identity, ones, zeros
from reference_solvers.numerics.mpfr import context, to_mpfr
from reference_solvers.numerics.reals import FastReal, fast_reals, from_mpfr
from reference_solvers.numerics.vectors import Vector

OPERATORS = ("add", "sub", "mul", "truediv", "lt", "le", "eq", "ne", "ge", "gt")


def dyadic(mantissa, exponent):
    with mp.workprec(1000):
        return mp.ldexp(mantissa, exponent)


def fast(x):
    with fast_reals():
        number = from_mpfr(to_mpfr(x, context(1000)), exact=True)
    assert type(number) is FastReal
    return number


def outcome(function, *operands):
    try:
        result = function(*operands)
    except (ArithmeticError, TypeError, ValueError) as error:
        return type(error)
    return getattr(result, "_mpf_", result)


integers = st.integers(-3, 3) | st.integers(-(2**400), 2**400)
finite = st.builds(dyadic, integers, st.integers(-500, 500) | st.sampled_from([-(10**9), 10**9]))
unusual = st.sampled_from([mp.inf, mp.ninf, dyadic(1, 2**31), dyadic(-3, -(2**70)), mp.pi, mp.mpc(1, 2), 0.1, None])
digits = st.sampled_from([15, 50, 200])


@given(st.sampled_from(OPERATORS), finite, finite | integers | unusual, digits)
def test_each_operator_agrees_to_the_bit_on_either_side(name, a, b, dps):
    operation = getattr(operator, name)
    with mp.workdps(dps):
        assert outcome(operation, fast(a), b) == outcome(operation, a, b)
        assert outcome(operation, b, fast(a)) == outcome(operation, b, a)


@given(st.sampled_from(OPERATORS), st.builds(dyadic, integers, st.integers(-500, 500)), st.fractions(), digits)
def test_a_fraction_is_first_rounded_to_the_nearest(name, a, b, dps):
    """As in mpmath 1.4. Version 1.3 truncates it, so the reference is rounded here."""
    operation = getattr(operator, name)
    with mp.workdps(dps):
        rounded = mp.fdiv(*b.as_integer_ratio())
        assert outcome(operation, fast(a), b) == outcome(operation, a, rounded)
        assert outcome(operation, b, fast(a)) == outcome(operation, rounded, a)


@given(st.sampled_from(OPERATORS), finite, finite, digits)
def test_two_fast_numbers_agree_to_the_bit(name, a, b, dps):
    with mp.workdps(dps):
        assert outcome(getattr(operator, name), fast(a), fast(b)) == outcome(getattr(operator, name), a, b)


@given(st.sampled_from([abs, operator.neg, operator.pos, bool, hash, float, reals.sqrt, lambda x: x**2]), finite)
def test_functions_of_one_number_agree_to_the_bit(function, a):
    with mp.workdps(50), fast_reals():
        assert outcome(function, fast(a)) == outcome(function, a)


@pytest.mark.parametrize("function", [reals.sin, reals.cos, reals.exp, lambda x: x**3, lambda x: x ** Fraction(1, 3)])
def test_other_functions_agree_to_rounding(function):
    with mp.workdps(50), fast_reals():
        assert mp.almosteq(function(fast(mp.mpf(7) / 3)), function(mp.mpf(7) / 3), 1e-49)


def test_it_is_printed_copied_and_pickled_as_an_mpf():
    x = mp.mpf(1) / 3
    assert repr(fast(x)) == repr(x) and copy.deepcopy(fast(x)) == pickle.loads(pickle.dumps(fast(x))) == x


def test_vectors_hand_it_out_only_on_request():
    with fast_reals():
        assert type(Vector([3, 4]).norm) is FastReal
        assert Vector([3, 4]).norm * Vector([1, 2]) == (5, 10)
    assert type(Vector([3, 4]).norm) is mp.mpf


def test_shared_constants_hand_plain_numbers_to_whoever_comes_after_a_built_in_claim():
    def kinds():
        return {type(v[0]) for v in (zeros(11), ones(11), identity(11)[0], identity(11).T[0])}

    with fast_reals():
        assert kinds() == {FastReal}
    assert kinds() == {mp.mpf}
