"""Inequalities of known truth, in many algebraic arrangements, all get the right verdict."""

from fractions import Fraction

import pytest
from helpers import check
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from mpmath import mp

from verify import Vector, at_least, at_most, claim, norm, sqrt, that

# Each says a ≤ b, for positive a and b.
ARRANGEMENTS = {
    "plain": lambda a, b: at_most(a, b),
    "negated": lambda a, b: at_most(-b, -a),
    "against zero": lambda a, b: at_least(1000 * (b - a), 0),
    "below zero": lambda a, b: at_most((a - b) / 7, 0),
    "shifted up": lambda a, b: at_most(a + 10**9, b + 10**9),
    "shifted down": lambda a, b: at_most(a - 10**9, b - 10**9),
    "quotient": lambda a, b: at_least(b / a - 1, 0),
    "reciprocals": lambda a, b: at_most(1 / b, 1 / a),
    "roots": lambda a, b: at_least(sqrt(b) - sqrt(a), 0),
    "logarithms": lambda a, b: at_most(mp.log(a), mp.log(b)),
    "one logarithm": lambda a, b: at_least(mp.log(b / a), 0),
    "true or false": lambda a, b: that(a <= b),
}


def points(draw):
    return draw.vector("x", 3, -1, 1), draw.scale("unit", "1e-4", "1e4")


def verdict(arrange, centre, excess, effort):
    """unit · (1 + ‖x − centre‖²) is at least unit · (1 + excess), unless the excess is positive."""

    def statement(instance):
        x, unit = instance
        yield at_most(unit, unit)  # attained everywhere, so that it could draw the search away
        yield arrange(unit * (1 + excess), unit * (1 + norm(x - Vector(centre)) ** 2))

    return check(claim("Lemma", given=points, effort=effort)(statement))["verdict"]


@pytest.mark.parametrize("name", ARRANGEMENTS)
@settings(max_examples=2, suppress_health_check=[HealthCheck.nested_given])
@given(st.lists(st.integers(-400, 400), min_size=3, max_size=3), st.integers(3, 4))
def test_no_verdict_is_wrong(name, offsets, digits):
    centre, excess = [Fraction(2 * a + 37, 1000) for a in offsets], Fraction(1, 10**digits)
    assert verdict(ARRANGEMENTS[name], centre, excess, effort=20) == "refuted"
    assert verdict(ARRANGEMENTS[name], centre, -excess * excess, effort=1) == "holds"
