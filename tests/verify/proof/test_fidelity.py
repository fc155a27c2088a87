"""What a statement takes is compared with what its paper lists, and is shown as a reader would write it."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from helpers import check

from verify import Finding, Paper, assume, at_most, side_check, that
from verify.errors import UsageError
from verify.proof import (
    Assumption,
    Convex,
    Function,
    N,
    Scalar,
    Symmetric,
    VectorTerm,
    have,
    j,
    k,
    means,
    named,
    notation,
    proof_of,
    theorem,
    when,
)

PAPER = Paper("listed", results=["Lemma 1"], hypotheses={"Lemma 1": ["A.1"], "Lemma 1 (2)": ["A.2"]})
GAP = Finding("missing hypothesis", "A.2 is needed.", "", name="the bound on b")
b = Scalar.symbol("b")
A_1, A_2 = Assumption("A.1, first half", b > 0, part_of="A.1"), Assumption("A.2", b < 1)


def numbers(draw):
    return SimpleNamespace(b=draw.real("b", "0.1", "0.9"), iterations=range(2))


def result_of(second, conclusion=b * b < 1, **options):
    @theorem("Lemma 1", given=numbers, assuming=[A_1, second], **options)
    def statement():
        yield that(conclusion)

    proof_of(statement)(lambda goal: have(goal, A_1, *[A_2] * (conclusion is not POSITIVE)))
    return check(statement)


POSITIVE = b**3 > 0


@pytest.mark.parametrize(
    ("marks", "options", "standing", "assumes"),
    [
        ({}, {"equation": "2"}, "printed", []),
        ({"standing": "weaker", "mends": GAP.name}, {"equation": "2"}, "weaker", []),
        ({"standing": "reading"}, {}, "reading", []),
        ({"mends": GAP.name}, {}, "added", [GAP.name]),
        ({"mends": GAP.name, "standing": "printed"}, {}, "added", [GAP.name]),
    ],
)
def test_each_hypothesis_is_marked_against_the_papers_list(marks, options, standing, assumes):
    result = result_of(replace(A_2, **marks), **options)
    assert (result["verdict"], result["assumes"], result["listed"][0]) == ("proved", assumes, "A.1")
    assert [h["standing"] for h in result["formal"]["hypotheses"]] == ["printed", standing]


@pytest.mark.parametrize("marks", [{}, {"standing": "weaker"}, {"mends": "a gap that no finding names"}])
def test_an_added_hypothesis_with_no_finding_fails_the_run(marks):
    result = result_of(replace(A_2, **marks))
    assert not result["passed"] and "'A.2', which the paper does not list for Lemma 1" in result["reason"]


def test_a_proof_assumes_what_it_uses_and_not_what_it_was_offered():
    result = result_of(replace(A_2, mends=GAP.name), POSITIVE)
    assert (result["verdict"], result["assumes"]) == ("proved", [])


def test_bad_marks_are_refused():
    with pytest.raises(UsageError, match="standing is one of"):
        replace(A_2, standing="stronger")
    with pytest.raises(UsageError, match="in the body of a @theorem"):
        means(j, "an index")


def formal(body):
    return check(theorem("Remark", given=numbers)(body))["formal"]


def test_a_statement_is_shown_without_the_scaffolding_of_its_test():
    def split():
        assume((j <= N) & (b > 0))
        means(j, "the iterations made")
        yield when(j > 0, at_most(b, 1))
        yield when(j <= 0, side_check(at_most(b, 1)))

    def with_its_contrapositive():
        yield when(b > 2, that(b > 1))
        yield when(~(b > 1), at_most(b, 2))

    shown = formal(split)
    assert (shown["conditions"], shown["conclusion"]) == ([r"j \le N", "b > 0"], r"b \le 1")
    assert shown["meanings"] == {"j": "the iterations made"}
    assert formal(with_its_contrapositive)["formula"] == r"b > 2 \;\Rightarrow\; b > 1"


def test_the_notation_gives_each_symbols_sort():
    f, B, X, x = Function.symbol("f"), Symmetric.symbol("B"), Convex.symbol("X"), VectorTerm.variable("x")
    sorts = {entry["name"]: entry["sort"] for entry in notation.glossary(X.contains(B @ x) & (f(x) > k))}
    assert sorts == {"X": "convex set", "B": "symmetric matrix", "x": "vector", "f": "C¹ function", "k": "integer ≥ 0"}


@pytest.mark.parametrize(
    ("name", "shown"), [(r"\delta_#", r"\delta_{k + 1}"), ("2^#", "2^{k + 1}"), ("d(#)", "d(k + 1)")]
)
def test_an_index_stays_whole_wherever_a_name_puts_it(name, shown):
    assert notation.latex(named(name, 2 * Scalar.symbol("a", k))[k + 1]) == shown
