"""Rounding refutes nothing, and hides nothing behind a scale."""

import math
from fractions import Fraction

import pytest
from helpers import check
from mpmath import exp, log, mp

from theorems.strategies import subspace_steps
from verify import (
    Matrix,
    Vector,
    assume,
    at_least,
    at_most,
    claim,
    equal,
    exceeds,
    greater,
    less,
    norm,
    reaches,
    sqrt,
    that,
)

with mp.workdps(15):
    ROOT_2, THIRD = mp.sqrt(2), mp.one / 3
KEPT = {"log": mp.log}


def large(draw):
    return draw.scale("x", 1, "1e8")


def moderate(draw):
    return draw.real("x", 1, 100)


def whole(draw):
    return draw.integer("n", 1, 99)


def verdict(make, given):
    def statement(x):
        yield make(x)

    return check(claim("Lemma", given=given, effort=0)(statement))


@pytest.mark.parametrize(
    ("make", "given", "advice"),
    [
        (lambda x: greater(mp.log(1 + mp.exp(-x)), 0), large, "log1p"),
        (lambda x: greater(log(1 + exp(-x)), log(1 + exp(-2 * x))), large, "log1p"),
        (lambda x: at_least(log(1 + exp(-x)) * exp(x), "1/2"), large, "absorbed"),
        (lambda x: greater(KEPT["log"](1 + exp(-x)), 0), large, "log1p"),
        (lambda x: less(mp.tanh(x), 1), large, "too close"),
        (lambda x: greater(mp.mpf(1 + exp(-x)), 1), large, "too close"),
        (lambda x: greater(norm(Vector([1, exp(-x)])), 1), large, "too close"),
        (lambda x: that(exceeds(1 + exp(-x), 1)), large, "rounding decides"),
        (lambda x: that(sqrt(x) ** 2 == x), moderate, "equal"),
        (lambda x: at_most(1, 0) if 1 + exp(-x) == 1 else that(True), large, "rounding decides"),
        (lambda x: at_most(ROOT_2 * sqrt(x), sqrt(2 * x)), moderate, "at import"),
        (lambda x: at_least(3 * THIRD * x, x), moderate, "at import"),
        (lambda x: at_least(3 * x * (1 / 3), x), moderate, "as a float"),
        (lambda x: that(math.log(1 + math.exp(-x)) > 0), large, "not math's"),
        (lambda n: that(math.sqrt(n) ** 2 == n), whole, "not math's"),
        (lambda x: greater(norm(Matrix([[1, exp(-x)], [exp(-x), 1]])), 1), large, "rounding"),
        (lambda n: at_most(math.ceil(math.log(5**n, 5)), n), whole, "not math's"),
        (lambda step: that(step.gs + step.sBs + step.sigma * step.norm**3 == 0), subspace_steps, "equal"),
    ],
)
def test_a_true_claim_that_rounding_breaks_is_inconclusive_with_its_line(make, given, advice):
    result = verdict(make, given)
    assert (
        result["verdict"] == "inconclusive" and advice in result["reason"] and "test_rounding.py:" in result["reason"]
    )


@pytest.mark.parametrize(
    ("make", "given"),
    [
        (lambda x: greater(mp.log1p(exp(-x)), 0), large),
        (lambda x: greater(x + Fraction(1, 10**300), x), moderate),
        (lambda n: that(1 / n * n == 1), whole),
        (lambda x: equal((x + 10**60) - 10**60, x, scale=10**60), moderate),
    ],
)
def test_a_true_claim_that_exact_arithmetic_settles_holds(make, given):
    assert verdict(make, given)["verdict"] == "holds"


def on_the_boundary(x):
    assume(reaches(sqrt(x + 1) ** 2, x + 1))
    return at_most(2 * x, x)


@pytest.mark.parametrize(
    ("make", "given"),
    [
        (lambda x: less(10 * x, 1), lambda draw: draw.real("x", 0, "0.1")),
        (lambda x: less(sqrt(x) ** 2, x), moderate),
        (lambda x: at_most(mp.erf(x), "0.9"), moderate),
        (lambda x: at_most(ROOT_2 * x * 0.9, x), moderate),
        (lambda x: at_most(max(sqrt(x + 1) ** 2, x + 1), x), moderate),
        (lambda x: that(mp.pi * x < 3), moderate),
        (lambda x: at_most(min(x, mp.inf), 0.5), moderate),
        (on_the_boundary, moderate),
        *[(lambda x, s=s: at_most(2 * x, x, scale=mp.mpf(s)), moderate) for s in ("1e45", "1e60", "1e999", "inf")],
        (lambda x: equal(x / 10**50, 0, scale=1), moderate),
    ],
)
def test_a_false_claim_is_refuted(make, given):
    assert verdict(make, given)["verdict"] == "refuted"


def test_mpmath_is_left_as_it_was():
    before = dict(vars(mp.mpf)), dict(vars(mp)), log, Fraction.__float__
    assert verdict(lambda x: at_most(log(x), 1), moderate)["verdict"] == "refuted"
    assert before == (dict(vars(mp.mpf)), dict(vars(mp)), log, Fraction.__float__)
