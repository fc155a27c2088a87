"""Neither an approximate routine nor Python's floats can refute a claim, and a literal has one meaning."""

import cmath
import math
import statistics
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
from helpers import check, lemmacheck, results_in
from hypothesis import strategies as st
from mpmath import mp

from verify import assume, at_least, at_most, claim, equal, greater, less, reaches, that

TENTHS, KEPT, SIGMOIDS = [0.1, 0.2], mp.quad, {"tanh": mp.tanh}
HUGE = 10**17
NEARLY_ONE, NEARLY_ONE_IN_MPMATH, HALF = 1 - 1 / HUGE, 1 - mp.mpf("1e-20"), mp.mpf(1) / 2


class Tenths(NamedTuple):
    one: float = 0.1
    two: float = 0.2


def tenths(n):
    return TENTHS[n - 1]


@cache
def rate(k):
    return 1 - mp.mpf(2) ** -k


def counts(draw):
    return draw.integer("n", 1, 60)


def small(draw):
    return draw.scale("x", "1e-300", "1e-250")


def verdict(make, given, each=None):
    def of_instance(x):
        yield make(x)

    def of_item(_, item):
        yield make(item)

    return check(claim("Lemma", given=given, each=each, effort=0)(of_item if each else of_instance))


def accumulated(m):
    total = 0
    for _ in range(m):
        total += 0.1
    return total


IN_FLOATS = [
    lambda m: that(sum(1 / (k * (k + 1)) for k in range(1, m + 1)) == m / (m + 1)),
    lambda m: that(1 / (49 * m) * (49 * m) == 1),
    lambda m: that(m * 0.1 <= m / 10),
    lambda m: that(accumulated(m) * 10 == m),
    lambda m: that(sum(TENTHS) <= 0.3),
    lambda m: that(0.1 + 0.2 <= 0.3),
    lambda m: less(1 - 1e-20, 1),
    lambda m: greater(1 + 2 ** -(60 + m), 1),
    lambda m: that(math.sqrt(m) ** 2 == m),
    lambda m: greater(math.exp(-800 * m), 0),
    lambda m: less(np.tanh(40 * m), 1),
    lambda m: that(np.mean([0.1] * m) == 0.1),
    lambda m: that(statistics.geometric_mean([9, 9]) == 9),
    lambda m: that(Decimal(m).sqrt() ** 2 == m),
    lambda m: that(cmath.sqrt(m) * cmath.sqrt(m) == m),
    lambda m: that(abs(complex(1, 1e-10)) > 1),
    lambda m: that(max(map(math.tanh, range(30))) < 1),
    lambda m: that(Tenths().one + Tenths().two <= 0.3),
    lambda m: that(tenths(1) + tenths(2) <= 0.3),
]


@pytest.mark.parametrize("make", IN_FLOATS)
def test_arithmetic_in_floats_leaves_a_true_claim_inconclusive(make):
    result = verdict(make, counts, each=lambda n: [int(str(n))])
    assert result["verdict"] == "inconclusive" and "floats at test_routines_and_floats.py:" in result["reason"]


@pytest.mark.parametrize(
    "make",
    [
        lambda m: at_most(m, m / 2),
        lambda m: that(0.5 * m >= 1),
        lambda m: at_most(mp.sqrt(m + 1) / 3 * TENTHS[m % 2], 0.01),
        lambda m: at_most(sum(mp.one / k for k in range(1, m + 1)), 2),
        lambda m: that(math.comb(m, 2) < m),
        lambda m: at_most(m, len(TENTHS) / 4 + 1 / max(m, 64) + math.ceil(m / 2)),
        lambda m: at_least(mp.one * 0.5**m, 1e-12),
        lambda m: at_most(m * HALF + SIGMOIDS["tanh"](m), 2),
        lambda m: at_most(sum(mp.linspace(0, 1, 3)) + mp.log(m, b=2), 5),
    ],
)
def test_floats_that_are_exact_or_typed_hide_no_counterexample(make):
    assert verdict(make, counts, each=lambda n: [int(str(n))])["verdict"] == "refuted"


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda m: less(NEARLY_ONE * m, m), "inconclusive"),
        (lambda m: less(NEARLY_ONE_IN_MPMATH * m, m), "inconclusive"),
        (lambda m: less(rate(200 + m), 1), "holds"),
        (lambda m: less(SIGMOIDS["tanh"](5 * m), 1), "holds"),
        (lambda m, kept=mp.tanh: less(kept(100 * m), 1), "inconclusive"),
        (lambda m: that(Fraction(3, 10) <= 0.3), "holds"),
    ],
    ids=["a float", "an mpf", "a cache", "a table of functions", "a kept function", "a literal"],
)
def test_what_was_made_before_the_confirmation_refutes_no_true_claim(make, expected):
    assert verdict(make, counts, each=lambda n: [int(str(n))])["verdict"] == expected


def test_a_hypothesis_is_not_met_by_saturation():
    @claim("Lemma", given=lambda draw: (draw.real("a", 0, 200), draw.real("b", 0, 200)), effort=0)
    def monotone(pair):
        assume(reaches(*map(mp.erf, pair)))
        yield at_least(*pair)

    assert check(monotone)["verdict"] == "inconclusive"


APPROXIMATE = [
    lambda x: at_least(mp.quad(lambda t: 1 if 0.7 < t < 0.7001 else 0, [0, 1], maxdegree=1), x),
    lambda x: at_least(KEPT(lambda t: x if 0.7 < t < 0.7001 else 0, [0, 1], maxdegree=1), x / 10**5),
    lambda x: greater(mp.diff(lambda t: 1 + x * x * t, 0), 0),
    lambda x: greater(abs(mp.mpc(1, x)), 1),
    lambda x: greater(abs(1 + x * 1j), 1),
    lambda x: greater(max(mp.eigsy(mp.matrix([[1, x], [x, 1]]), eigvals_only=True)), 1),
    lambda x: that(not mp.almosteq(1 + x, 1, 0, 0)),
]


@pytest.mark.parametrize("make", APPROXIMATE)
def test_a_routine_that_arb_does_not_enclose_leaves_a_true_claim_inconclusive(make):
    result = verdict(make, small)
    assert result["verdict"] == "inconclusive" and "routine used at test_routines_and_floats.py:" in result["reason"]


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda x: greater(mp.det(mp.diag([1, x])), 0), "holds"),
        (lambda x: greater(mp.exp(x), 1 + x), "holds"),
        (lambda x: less(mp.tanh(x), x), "holds"),
        (lambda x: greater(mp.norm(mp.matrix([1, x])), 1), "holds"),
        (lambda x: at_least(mp.det(mp.matrix([[1, 2], [2, 1 + x]])), 0), "refuted"),
        (lambda x: at_least(mp.gamma(1.5 + x), 1), "refuted"),
    ],
)
def test_arb_settles_what_it_encloses(make, expected):
    assert verdict(make, small)["verdict"] == expected


@pytest.mark.parametrize(
    ("make", "strategy", "expected"),
    [
        (lambda a: at_most(a, 0.1), st.floats(0, 0.1), "holds"),
        (lambda a: at_least(a, 0.3), st.floats(0.3, 1), "holds"),
        (lambda a: at_most(10 * a, 1), st.floats(0, 0.1), "holds"),
        (lambda a: equal(a, "0.1"), st.just(0.1), "holds"),
        (lambda a: less(a, 0.3), st.floats(0, 0.3), "refuted"),
        (lambda a: that(a > 0.1), st.floats(0.1, 1), "refuted"),
        (lambda a: at_least(a, 0.1), lambda draw: draw.real("a", 0.1, 1), "holds"),
        (lambda a: greater(a, 0.1), lambda draw: draw.real("a", 0.1, 1), "refuted"),
    ],
)
def test_a_literal_means_the_same_in_a_strategy_and_in_a_check(make, strategy, expected):
    assert verdict(make, strategy)["verdict"] == expected


ABSORBED = """
from verify import claim, greater
from {name} import softplus

@claim("Lemma", given=lambda draw: draw.scale("x", "1e4", "1e8"), effort=0)
def positive(x):
    yield greater(softplus(x), 0)
"""


@pytest.mark.parametrize("name", ["mpmath_tools", "reference_solvers2", "numbers_of_mine"])
def test_the_name_of_a_module_does_not_decide_whether_it_is_followed(tmp_path, name):
    (tmp_path / f"{name}.py").write_text("from mpmath import mp\ndef softplus(x):\n    return mp.log(1 + mp.exp(-x))")
    (tmp_path / "draft.py").write_text(ABSORBED.format(name=name))
    lemmacheck("run", "draft.py", "--profile", "quick", "--no-report", cwd=tmp_path)
    assert "too close to tell" in results_in(tmp_path / "reports")["claims"][0]["reason"]
