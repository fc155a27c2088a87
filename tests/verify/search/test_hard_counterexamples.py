"""False claims that only a particular move of the search refutes, each beside a true one."""

from fractions import Fraction
from itertools import accumulate

import pytest
from helpers import check
from hypothesis import strategies as st
from mpmath import mp

from theorems.strategies import convex_function, dimension, point_around
from verify import at_least, at_most, claim

SEED = 4


def test_many_entries_move_together():
    @claim("Hardy", given=lambda draw: draw.vector("a", draw.integer("n", 1, 100), 0, 1))
    def hardy(a):
        """The best constant is 2.45 for 100 terms, and is near that only if they all fall as 1/√k."""
        means = (total / n for n, total in enumerate(accumulate(a), 1))
        yield at_most(sum(mean**2 for mean in means), a @ a, constant=Fraction(7, 3))

    assert check(hardy, "default", seed=SEED)["verdict"] == "refuted"


def test_a_case_of_equality_does_not_hold_the_search():
    @claim("Lemma", given=lambda draw: draw.vector("x", 2, -9, 9))
    def lemma(x):
        """Equality all along the first axis. It fails within 0.01 of (e, −2π)."""
        distance = (x[0] - mp.e) ** 2 + (x[1] + 2 * mp.pi) ** 2
        yield at_most(1, 1 + x[1] ** 2 * (distance - Fraction(1, 10**4)) / 100)

    assert check(lemma, "default", seed=SEED)["verdict"] == "refuted"


@pytest.mark.parametrize(("depth", "verdict"), [(Fraction(1, 400), "refuted"), (0, "holds")])
def test_a_thin_region_within_floats(depth, verdict):
    @claim("Lemma", given=st.tuples(st.floats(0, 50), st.floats(-20, 20)))
    def lemma(pair):
        x, y = pair
        yield at_least(x * ((x - 10 * mp.pi) ** 2 + (y + 5 * mp.e) ** 2), x * depth)

    assert check(lemma, "default", seed=SEED)["verdict"] == verdict


@pytest.mark.parametrize(("symmetric", "verdict"), [(False, "refuted"), (True, "holds")])
def test_convex_functions_are_lopsided_unless_asked(symmetric, verdict):
    def mirrored_points(draw):
        f = convex_function(draw, dimension(draw), symmetric=symmetric)
        return f, point_around(draw, f)

    @claim("Lemma", given=mirrored_points)
    def even(case):
        f, x = case
        yield at_most(f.value(x), f.value(2 * f.minimiser - x), scale=f.at(x).size)

    assert check(even)["verdict"] == verdict
