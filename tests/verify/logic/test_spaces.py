"""What is assumed of all points does not reach another space, by any route."""

from types import SimpleNamespace

import pytest
from helpers import check

from verify import Vector, at_most, norm
from verify.logic.judgement import check_proof
from verify.logic.kernel import ProofError
from verify.proof import Assumption, Field, MatrixTerm, VectorTerm, at, for_all, have, implies, lemma, proof_of, theorem
from verify.proof.tactics import derive

c, d, A, B = Field.symbol("c"), Field.symbol("d"), MatrixTerm.symbol("A"), MatrixTerm.symbol("B")
e, x, w = (VectorTerm.symbol(name) for name in "exw")
y, v = VectorTerm.variable("y", tries=lambda value: [value(e)]), VectorTerm.variable("v")


def along(direction, vector):
    return norm(vector) * norm(direction) <= abs(direction @ vector)


LINE = for_all(y, along(e, y))
NO_ROOM = for_all(y, norm(y) <= 0)  # its variable is linked to no symbol at all
LINE_OF_VALUES = for_all(y, along(c(x), y))


@lemma(norm(v) <= 1)
def short(goal):
    return have(goal, at(NO_ROOM, {y: v}))


@lemma(norm(v) * norm(e) <= abs(e @ v) + 1)
def nearly_along(goal):
    return have(goal, at(LINE, {y: v}))


@lemma(implies(norm(e) >= 0, for_all(v, norm(v) >= 0)))
def true_of_any_vector(goal):
    return have(goal)


def judged(goal, hypotheses, *reasons):
    """The proof takes each reason on its way to a goal that is true anyway."""
    return check_proof(derive(goal, lambda goal: have(goal, *reasons))[0], goal, hypotheses)


def mentioning(*vectors):
    return sum(norm(vector) for vector in vectors) >= 0


CROSSINGS = {
    "a field's value": (mentioning(c(x)), [LINE], at(LINE, {y: c(x)})),
    "a Jacobian's": (mentioning(c(x)), [LINE], at(LINE, {y: c.jacobian(x) @ x})),
    "a matrix's": (mentioning(A @ x), [LINE], at(LINE, {y: A @ x})),
    "a multiplier": (mentioning(c.jacobian(x).T @ w), [LINE], at(LINE, {y: w})),
    "with no symbol": (mentioning(c(x)), [NO_ROOM], at(NO_ROOM, {y: c(x)})),
    "within a conjunction": (mentioning(c(x)), [both := (norm(e) > 0) & NO_ROOM], at(both, {y: c(x)})),
    "through a lemma": (mentioning(c(x)), [LINE], at(nearly_along, {v: c(x)})),
    "through a lemma with no symbol": (mentioning(c(x)), [NO_ROOM], at(short, {v: c(x)})),
    "from values to points": (mentioning(x), [LINE_OF_VALUES], at(LINE_OF_VALUES, {y: x})),
    "from one field to another": (mentioning(d(x)), [LINE_OF_VALUES], at(LINE_OF_VALUES, {y: d(x)})),
    "from one domain to another": (mentioning(A @ e + B @ w), [LINE], at(LINE, {y: w})),
    "in a goal about all points": (for_all(v, norm(v) >= 0), [LINE_OF_VALUES], at(LINE_OF_VALUES, {y: v})),
    "one variable for both": (mentioning(c(x)), [LINE, LINE_OF_VALUES], at(LINE, {y: c(x)})),
}


@pytest.mark.parametrize("crossing", CROSSINGS.values(), ids=CROSSINGS)
def test_a_proof_that_crosses_between_spaces_is_refused(crossing):
    with pytest.raises(ProofError, match="for one space"):
        judged(*crossing)


@pytest.mark.parametrize(
    "proof",
    [
        (mentioning(c(x)), [LINE], at(LINE, {y: x})),
        (mentioning(c(x)), [NO_ROOM], at(short, {v: c.jacobian(x).T @ c(x)})),
        (mentioning(x - c(x)), [LINE], at(LINE, {y: c(x)})),
        (mentioning(A @ (A @ x)), [NO_ROOM], at(NO_ROOM, {y: A @ x})),
        (mentioning(x), [LINE_OF_VALUES], at(LINE_OF_VALUES, {y: c(e)})),
        (mentioning(x - x, c(x) - c(x)), []),
        (mentioning(c(x)), [], at(true_of_any_vector, {v: c(x)})),
    ],
    ids=["points", "a transposed Jacobian", "a field into its own space", "a square matrix", "values", "0", "a lemma"],
)
def test_a_proof_that_keeps_to_its_spaces_passes(proof):
    assert isinstance(judged(*proof), frozenset)


@pytest.mark.parametrize(("size", "verdict"), [(1, "proved"), (2, "holds")])
def test_vectors_that_a_proof_puts_in_one_space_must_have_one_dimension(size, verdict):
    line = Assumption("Line", LINE)

    @theorem("T", assuming=[line], given=lambda draw: SimpleNamespace(e=Vector([1]), x=draw.vector("x", size, 0, 1)))
    def statement():
        yield at_most(0, norm(x))

    proof_of(statement)(lambda goal: have(goal, at(line, {y: x})))
    result = check(statement)
    assert result["verdict"] == verdict and ("dimensions differ" in result["reason"]) == (size == 2)


def test_an_assumption_is_cited_only_in_the_dimension_where_it_was_tested():
    parallel = Assumption("Line", (norm(e) > 0) & for_all(y, along(y, y)))

    @theorem("T", assuming=[parallel], given=lambda draw: SimpleNamespace(e=Vector([1]), x=draw.vector("x", 2, 0, 1)))
    def statement():
        yield at_most(0, norm(x))

    proof_of(statement)(lambda goal: have(goal, at(parallel, {y: x})))
    assert "dimensions differ" in check(statement)["reason"]
