"""A false claim does not hold through a slip, nor through what another claim or source does."""

import random
from functools import cached_property

import numpy as np
import pytest
from helpers import check

from verify import assume, at_least, at_most, claim, side_check, that
from verify.errors import UsageError
from verify.language.settings import Settings
from verify.run.runner import Runner


def positive(draw):
    return draw.real("x", 1, 2)


def forgotten(x):
    at_most(2 * x, x)
    yield at_least(x, 0)


def returned(x):
    return at_most(2 * x, x) if (yield at_least(x, 0)) is None else None


def set_aside(x):
    side_check(at_most(2 * x, x))
    yield at_least(x, 0)


def joined(x):
    yield at_most(2 * x, x) and at_least(x, 0)


def branched_on(x):
    if at_most(2 * x, x):
        yield at_least(x, 0)


def wrapped(x):
    yield that(at_most(2 * x, x))


def assumed(x):
    assume(at_most(2 * x, x))
    yield at_least(x, 0)


def generator(x):
    yield that(k * x <= x for k in (1, 2))


def listed(x):
    yield that([2 * x <= x])


def array(x):
    yield that(np.array([2 * x]) <= x)


@pytest.mark.parametrize(
    "slip", [forgotten, returned, set_aside, joined, branched_on, wrapped, assumed, generator, listed, array]
)
def test_a_slip_is_refused_with_its_line(slip):
    result = check(claim("Lemma", given=positive)(slip))
    assert result["verdict"] == "error" and f"test_slips.py:{slip.__code__.co_firstlineno + 1}:" in result["reason"]


def test_a_helper_that_is_never_run_is_refused():
    def idle(x):
        joined(x)
        yield at_least(x, 0)

    with pytest.raises(UsageError, match=f"test_slips.py:{idle.__code__.co_firstlineno + 1}:.*yield from"):
        claim("Lemma", given=positive)(idle)


TABLE = [2, 1]


@pytest.mark.parametrize("source", [lambda draw: [draw.real(name, 0, 1) for name in "ab"], lambda draw: TABLE])
def test_a_claim_that_changes_its_instance_affects_no_other(source):
    @claim("Sorts", given=source)
    def sorts(x):
        x.sort()
        yield at_most(x[0], x[1])

    @claim("Sorted", given=source)
    def is_sorted(x):
        yield at_most(x[0], x[1])

    runner = Runner([sorts, is_sorted], Settings(profile="quick"))
    assert [runner.check(each)["verdict"] for each in (sorts, is_sorted)] == ["holds", "refuted"]


class Lazy:
    def __init__(self, draw):
        positive(draw)

    @cached_property
    def real(self):
        return random.randrange(10**6)


GENERATOR = np.random.default_rng(0)


def nonnegative(x):
    yield at_least(x.real, 0)


@pytest.mark.parametrize(
    "source", [lambda draw: positive(draw) + random.random(), lambda draw: int(GENERATOR.integers(10**6)), Lazy]
)
def test_randomness_from_elsewhere_is_an_error(source):
    result = check(claim("Lemma", given=source)(nonnegative))
    assert result["verdict"] == "error" and "randomness from elsewhere" in result["reason"]


def test_a_generator_seeded_by_a_draw_is_fine():
    def seeded(draw):
        return random.Random(draw.integer("seed", 1, 99)).randrange(10**6)

    assert check(claim("Lemma", given=seeded)(nonnegative))["verdict"] == "holds"
