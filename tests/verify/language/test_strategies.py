"""Hypothesis's strategies as sources, and sources as strategies."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from helpers import check, lemmacheck, results_in
from hypothesis import find, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from mpmath import mp

import theorems.strategies
from verify import as_strategy, assume, at_least, at_most, claim, equal, less, sqrt
from verify.language.values import from_text, to_text

unit = st.floats(0, 1)


@dataclass(frozen=True)
class Pair:
    a: float
    b: float


@st.composite
def ordered(draw):
    low = draw(unit)
    return Pair(low, draw(st.floats(low, 2)))


def verdict(make, strategy, profile="quick"):
    def statement(value):
        yield make(value)

    return check(claim("Lemma", given=strategy)(statement), profile)


@pytest.mark.parametrize(
    ("make", "strategy"),
    [
        (lambda x: less(x, x + 1), st.floats()),
        (lambda p: at_most(sqrt(p.a * p.b), (p.a + p.b) / 2), ordered()),
        (lambda x: at_most(sum(x) ** 2, len(x) * sum(a * a for a in x)), st.lists(st.fractions())),
        (lambda A: equal(np.trace(A @ A.T), (A * A).sum()), arrays(float, (2, 3), elements=unit)),
        (lambda v: at_least(np.exp(v).sum(), 3 + v.sum()), arrays(np.float32, 3, elements=st.floats(-9, 9, width=32))),
        (lambda v: at_least(np.linalg.norm(v), abs(v[0])), arrays(float, 2, elements=unit)),
        (lambda v: at_least(v @ v, 0), arrays(np.int8, 3)),
    ],
)
def test_a_true_claim_holds_at_the_working_precision(make, strategy):
    result = verdict(make, strategy)
    assert result["verdict"] == "holds" and result["instances"] >= 20, result["reason"]


def test_hypothesis_shrinks_the_counterexample():
    result = verdict(lambda x: less(sum(x), 10), st.lists(st.integers(0, 1000)))
    assert result["witness"]["choices"] == {"value": "[10]"}


def test_hypothesis_climbs_to_a_counterexample_that_sampling_misses():
    def far(x):
        return at_least(sum(abs(a - 617) for a in x) - 3, 0)

    assert verdict(far, st.tuples(*[st.integers(0, 1000)] * 3), "default")["verdict"] == "refuted"


def test_a_claim_whose_hypothesis_is_never_met_is_inconclusive():
    assert verdict(lambda x: assume(x > 2), unit)["verdict"] == "inconclusive"


def test_a_value_that_cannot_be_stored_is_reported():
    result = verdict(lambda f: at_most(f(mp.one), 0), unit.map(lambda a: lambda x: a * x))
    assert result["verdict"] == "refuted" and "cannot be stored" in result["reason"] and not result["witness"]["replay"]


def test_a_value_is_stored_exactly():
    value = {"x": (0.1, 5e-324, -3, None, Fraction(1, 3), "σ\0", b"\0"), 2: [Pair(1e308, 0.5), {1}, -mp.one / 3]}
    assert from_text(to_text(value)) == value and from_text(to_text(Decimal("0.1"))) == Fraction(1, 10)


SOURCES = [name for name in theorems.strategies.__all__ if re.search("_(runs|steps|models|matrices|functions)$", name)]


@pytest.mark.parametrize("name", SOURCES)
@settings(max_examples=3)
@given(data=st.data())
def test_each_source_is_a_strategy_too(name, data):
    assert data.draw(as_strategy(getattr(theorems.strategies, name))) is not None


def test_hypothesis_shrinks_a_source_to_round_numbers():
    assert find(as_strategy(lambda draw: draw.real("x", -10, 10)), lambda x: x > 1) == 2


def test_no_private_part_of_hypothesis_is_used():
    code = "".join(file.read_text("utf-8") for file in (Path(__file__).parents[3] / "verify").rglob("*.py"))
    assert "import hypothesis" in code and not re.search(r"hypothesis\.(internal|_|\w+\._)", code)


LEMMAS = """
from hypothesis import strategies as st
from verify import at_most, claim

@claim("Drawn", given=st.lists(st.integers(1, 10**6), min_size=4))
def drawn(x):
    yield at_most(max(x), sum(x), constant=1)

@claim("Sourced", given=lambda draw: draw.vector("x", 9, 1, 2), effort=0)
def sourced(x):
    yield at_most(max(x), sum(x), constant=1)

@claim("False", given=st.floats(0, 1))
def false(x):
    yield at_most(3 * x, 1)
"""
NEIGHBOUR = f"""
from verify import claim, that
CONSTANTS = {[*range(1, 100), *range(101, 10**6, 9973)]}

@claim("Other", given=lambda draw: 1)
def other(x):
    yield that(True)
"""


def test_results_do_not_depend_on_what_else_is_imported_and_the_witness_replays(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")  # Hypothesis takes no constants from a folder named like a test's
    (folder / "lemmas.py").write_text(LEMMAS)
    (folder / "neighbour.py").write_text(NEIGHBOUR)
    run = ("run", "lemmas.py", "--profile", "quick", "--no-report", "--jobs", 1)
    lemmacheck(*run, "--out", "alone", cwd=folder)
    lemmacheck(*run, "neighbour.py", "--out", "beside", cwd=folder, CI="true")
    alone, beside = (
        [r | {"seconds": 0} for r in results_in(folder / out)["claims"][:3]] for out in ("alone", "beside")
    )
    assert alone == beside and [record["verdict"] for record in alone] == ["holds", "holds", "refuted"]
    assert "false: refuted" in lemmacheck("replay", "alone/witnesses/lemmas_false.json", cwd=folder).stdout
