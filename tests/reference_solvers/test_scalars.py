from fractions import Fraction

import pytest
from mpmath import mp

from reference_solvers.numerics.roots import root
from reference_solvers.numerics.scalars import TIE_GUARD_BITS, compare


@pytest.mark.parametrize("size", [1, 1.99, -3, 1e-30, 1e30])
def test_a_tie_ends_exactly_at_the_guard_bits(size):
    a = mp.mpf(size)
    blur = mp.ldexp(abs(a), TIE_GUARD_BITS - mp.prec)
    assert [compare(a + share * blur, a) for share in (-1.01, -0.99, 0, 0.99, 1.01)] == [-1, 0, 0, 0, 1]
    assert [compare(share * blur, 0, abs(a)) for share in (-1.01, 0.99, 1.01)] == [-1, 0, 1]


def test_infinity_and_exact_numbers_compare():
    assert [compare(mp.inf, 1), compare(1, mp.inf), compare(mp.inf, mp.inf)] == [1, -1, 0]
    assert [compare(Fraction(1, 3), Fraction(1, 2)), compare(mp.one / 3, Fraction(1, 3))] == [-1, 0]


@pytest.mark.parametrize("power", [1, 2, 21])
@pytest.mark.parametrize("side", [1, -1])
def test_a_root_is_approached_from_inside_to_full_precision(power, side):
    found = root(lambda t: abs(t) ** power - 2, 0, 1000 * side)
    assert abs(found) ** power <= 2
    assert abs(found - side * mp.root(2, power)) < mp.ldexp(1, 7 - mp.prec)
