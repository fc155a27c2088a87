from fractions import Fraction

import pytest
from helpers import check
from mpmath import mp

from verify import assume, at_least, at_most, ceil, claim, equal, less, regime, side_check, that


def numbers(draw):
    return draw.real("x", -10, 10)


def verdict(function, given=numbers, **options):
    return check(claim("Lemma", given=given, **options)(function))


def test_a_true_claim_holds():
    def square(x):
        yield at_least(x * x + 1, 2 * x)

    result = verdict(square)
    assert (result["verdict"], result["instances"], result["tightness"], result["passed"]) == ("holds", 40, "1", True)


def test_a_false_claim_is_refuted_by_a_small_witness():
    def small(v):
        yield less(v[3], Fraction(17, 10))

    result = verdict(small, lambda draw: draw.vector("v", 6, -10, 10))
    assert result["verdict"] == "refuted" and not result["passed"]
    assert list(result["witness"]["choices"].values()) == ["0", "0", "0", "2", "0", "0"]
    assert result["witness"]["replay"].startswith("lemmacheck replay test_verdicts/lemma v.3=2 ")


def test_a_vacuous_claim_is_inconclusive():
    def never(x):
        assume(x > 11)
        yield that(False)

    result = verdict(never)
    assert (result["verdict"], result["instances"], result["passed"]) == ("inconclusive", 0, False)


def test_a_side_check_is_judged_but_not_counted():
    def beside(bound):
        def statement(x):
            yield side_check(at_most(x, bound))

        return verdict(statement)["verdict"]

    assert (beside(10), beside(9)) == ("inconclusive", "refuted")


def test_a_regime_that_is_never_reached_is_inconclusive():
    def positive(x):
        yield regime("large" if x > 11 else "small")
        yield at_least(x * x, 0)

    result = verdict(positive, regimes=["small", "large"])
    assert result["verdict"] == "inconclusive" and "large" in result["reason"] and "small" not in result["reason"]


def test_an_exact_equality_is_not_refuted_by_rounding():
    def identities(x):
        yield at_most(mp.sqrt(x * x + 2) ** 2, x * x + 2)
        yield equal(ceil(mp.log(3**5) / mp.log(3)), 5)
        yield equal(mp.sin(x) ** 2 + mp.cos(x) ** 2 - 1, 0)  # cancels, with no scale declared
        yield equal((x / 7 + 10**30) - 10**30, x / 7)

    assert verdict(identities)["verdict"] == "holds"


@pytest.mark.parametrize("exponent", [30, 38])
def test_a_tiny_violation_is_caught(exponent):
    def nearly(x):
        yield at_most((x * x + 1) * (1 + Fraction(1, 10**exponent)), x * x + 1)

    result = verdict(nearly)
    assert result["verdict"] == "refuted" and mp.mpf(result["tightness"]) > 1
    assert result["witness"]["left"] != result["witness"]["right"]


def test_a_tie_violates_a_strict_inequality():
    def strictly(x):
        yield less(2 * x, x * x + 1)

    assert check(claim("Lemma", given=numbers)(strictly), "default")["witness"]["choices"] == {"x": "1"}


def test_a_violation_that_moves_with_the_precision_is_not_believed():
    def fickle(x):
        yield at_most(mp.dps, 1)

    result = verdict(fickle)
    assert result["verdict"] == "inconclusive" and "precision" in result["reason"]


def test_a_crash_is_an_error_that_points_to_its_line():
    def crashes(x):
        yield at_most(1 / x, 10**9)

    result = verdict(crashes)
    assert result["verdict"] == "error" and not result["witness"] and "ZeroDivisionError" in result["reason"]
    assert any(line.startswith("test_verdicts.py:") and "1 / x" in line for line in result["error"]["traceback"])


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (lambda x: x > 0, "yields checks"),
        (lambda x: at_most(x, 1 / 3), "rounded float"),
        (lambda x: less(x, mp.nan), "NaN"),
    ],
)
def test_a_malformed_check_is_an_error(entry, message):
    def malformed(x):
        yield entry(x)

    result = verdict(malformed)
    assert result["verdict"] == "error" and message in result["reason"]


def anything(x):
    yield that(True)


def test_a_crash_in_the_source_is_an_error():
    assert verdict(anything, lambda draw: 1 / numbers(draw))["verdict"] == "error"


def spin(*_):
    while True:
        pass


def test_a_hang_is_inconclusive():
    def hangs(x):
        yield spin()

    for hanging in (claim("Lemma", given=numbers)(hangs), claim("Lemma", given=spin)(anything)):
        result = check(hanging, time_limit=0.05)
        assert result["verdict"] == "inconclusive" and "time limit" in result["reason"]


def test_a_fixed_example_needs_one_instance():
    result = verdict(anything, lambda draw: 2)
    assert (result["verdict"], result["instances"]) == ("holds", 1)


def test_the_same_instance_is_not_counted_twice():
    result = verdict(anything, lambda draw: draw.integer("n", 1, 5))
    assert (result["verdict"], result["instances"], result["exhaustive"]) == ("holds", 5, True)


def test_the_callers_precision_is_left_alone():
    with mp.workdps(17):
        verdict(anything)
        assert mp.dps == 17
