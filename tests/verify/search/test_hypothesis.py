import subprocess
import sys
from fractions import Fraction

import hypothesis
import pytest
from helpers import check, instances
from hypothesis import strategies as st

from verify import assume, at_least, at_most, claim, regime
from verify.language.settings import Settings
from verify.search import shrink
from verify.search.survey import survey
from verify.search.tally import Tally

FILE = """
from verify import at_most, claim, regime

def numbers(draw):
    return draw.real("x", 0, 9)

@claim("Lemma", given=numbers, effort=0)
def lemma(x):
    print(x, file=open("seen.txt", "a"))
    yield regime("large" if x > 5 else "small")
    yield at_most(x, 10)
"""


def points(draw):
    return draw.vector("x", 12, -9, 9)


def test_a_source_is_judged_inside_a_given_test():
    inside = []

    @claim("Lemma", given=points)
    def lemma(x):
        inside.append(hypothesis.currently_in_test_context())
        yield at_most(x[0], 9)

    survey([Tally(lemma, Settings(profile="quick"))])
    assert len(inside) >= 40 and all(inside)


def test_few_instances_are_near_copies_of_the_simplest():
    assert sum(len(instance.essential_choices) < 3 for instance in instances(points, 100)) < 10


def test_hypothesis_shrinks_what_it_finds(monkeypatch):
    monkeypatch.setattr(shrink, "simplified", lambda instance, failure, fails: (instance, failure))

    @claim("Lemma", given=points)
    def lemma(x):
        yield at_least(x[7], 0)

    assert [name for name, value in check(lemma)["witness"]["choices"].items() if value != "0"] == ["x.7"]


def test_an_instance_may_have_more_choices_than_hypothesis_allows():
    first, *others = instances(lambda draw: draw.vector("x", 5000, 0, 1), 9)
    assert not first.essential_choices and any(instance.choices["x.4999"] != "0" for instance in others)


def test_a_survey_that_goes_on_equals_one_that_never_stopped():
    @claim("Lemma", given=points)
    def lemma(x):
        assume(x[0] > 0)
        yield at_most(x[0] + x[1], 20)

    [whole], [resumed] = (survey([Tally(lemma, Settings(), quota)]) for quota in (60, 25))
    resumed.quota = 60
    survey([resumed])
    assert (resumed.met, resumed.drawn, resumed.samples) == (60, whole.drawn, whole.samples)


def sixty(draw):
    n = draw.choice("n", (1, 1, 1, 2, 3, 4))  # weighted, and what follows depends on it
    assume(draw.flag("kept"))
    return draw.integer("m", 1, 6 * n) * draw.real("one", 1, 1)


@pytest.mark.parametrize("given", [sixty, st.integers(1, 60)])
@pytest.mark.parametrize(("least", "verdict"), [(0, "holds"), (22, "holds"), (99, "inconclusive")])
def test_a_claim_holds_once_all_instances_are_checked(given, least, verdict):
    @claim("Lemma", given=given, regimes=["last"] * (least < 99))
    def lemma(m):
        assume(m > least)
        yield from (at_most(m, 60), *[regime("last")] * (m == 24))

    record = check(lemma, "default")
    assert (record["verdict"], record["drawn"]) == (verdict, 60)


@pytest.mark.parametrize("given", [lambda draw: draw.scale("x", 1, "1e9"), st.integers(1, 10**9)])
def test_few_instances_out_of_many_stay_inconclusive(given):
    @claim("Lemma", given=given, effort=0)
    def lemma(x):
        assume(x == 1)
        yield at_most(x, Fraction(3, 2))

    record = check(lemma)
    assert record["verdict"] == "inconclusive" and not record["exhaustive"]


def test_pytest_takes_the_flags_of_hypothesis(tmp_path):
    (tmp_path / "mine.py").write_text(FILE)

    def run(*flags):
        (tmp_path / "seen.txt").write_text("")
        command = [sys.executable, "-m", "pytest", "mine.py", "--claim-profile=quick", *flags]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        return done.stdout + done.stderr, (tmp_path / "seen.txt").read_text()

    shown, seen = run("--hypothesis-seed=5", "--hypothesis-show-statistics")
    assert "mine/lemma:" in shown and "%, large" in shown and "1 passed" in shown
    assert seen.startswith(run("--claim-seed=5")[1]) and not seen.startswith(run("--hypothesis-seed=other")[1])
