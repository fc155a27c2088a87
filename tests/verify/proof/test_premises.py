import operator
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest
from helpers import check
from mpmath import mp

from verify import at_least, at_most, claim, fact, hypothesis, sqrt
from verify.logic import solver
from verify.proof import prover


def prove(statement):
    return prover.prove(statement).status


def pairs(draw):
    return SimpleNamespace(a=draw.scale("a"), b=draw.scale("b"))


@hypothesis("a ≥ 0")
def a_positive(p):
    yield at_least(p.a, 0)


@hypothesis("b ≥ 0")
def b_positive(p):
    yield at_least(p.b, 0)


def means(constant, premises=(a_positive, b_positive)):
    @claim("Means", given=pairs, proof=premises)
    def geometric_below_arithmetic(p):
        yield at_most(sqrt(p.a * p.b), p.a + p.b, constant=constant)

    return geometric_below_arithmetic


def test_a_proof_brackets_the_sharp_constant():
    result = check(means(1))
    assert result["proof"]["kind"] == "conditional"
    assert result["verdict"] == "proved" and result["constant"]["empirical"] == "0.5"
    assert 0.5 <= float(result["constant"]["proved"]) < 0.502
    assert [premise["name"] for premise in result["proof"]["premises"]] == ["a ≥ 0", "b ≥ 0"]


def test_a_false_claim_is_not_proved():
    assert "do not imply" in prove(means(Fraction(499999, 10**6)))


def test_too_few_premises_leave_the_verdict_at_holds():
    result = check(means(1, [a_positive]))
    assert result["verdict"] == "holds" and "do not imply" in result["reason"] and "p.b = -" in result["reason"]


def test_unknown_leaves_the_verdict_at_holds(monkeypatch):
    monkeypatch.setattr(solver, "ATTEMPTS", [("qfnra-nlsat", 0, 1)])
    assert check(means(1))["verdict"] == "holds"


def test_contradictory_premises_prove_nothing():
    @fact("a < 0")
    def a_negative(p):
        yield at_most(p.a, -1)

    assert "satisfiable" in prove(means(1, [a_positive, a_negative]))


def test_a_premise_may_not_be_the_conclusion():
    assert "contains the conclusion" in prove(means(1, [fact("itself")(means(1).function), a_positive]))


def test_a_premise_that_an_instance_contradicts_is_an_error():
    @fact("a ≤ b")
    def ordered(p):
        yield at_most(p.a, p.b)

    result = check(means(1, [a_positive, ordered]))
    assert result["verdict"] == "error" and "a ≤ b" in result["reason"]


def test_a_proof_rests_only_on_proved_claims():
    sharp = means(Fraction(1, 2))
    assert prove(means(1, [sharp, a_positive, b_positive])) == "proved"
    assert "rests on" in prove(means(1, [replace(sharp, proof=()), a_positive, b_positive]))


@pytest.mark.parametrize(("bound", "status"), [(1, "proved"), (Fraction(9, 10), "its premises do not imply")])
def test_every_branch_must_be_proved(bound, status):
    @claim("Branches", given=pairs, proof=[a_positive, b_positive])
    def larger(p):
        yield at_most(max(p.a, p.b), (p.a + p.b) * (bound if p.b > 5 else 1))

    assert prove(larger).startswith(status)


def test_a_loop_over_a_symbol_is_refused():
    @claim("Loop", given=pairs, proof=[a_positive])
    def sums(p):
        yield at_least(sum(p.terms), 0)

    assert "each=" in prove(sums)


def guarded(p):
    try:
        return p.missing
    except AttributeError:
        return 0


def steps(p):
    p.state.step()


QUESTIONS = [
    lambda p: p.a is None,
    lambda p: p.a is not p.b,
    lambda p: operator.is_(p.a, p.b),
    lambda p: isinstance(p.a, int),
    lambda p: type(p.a) in (int, float),
    lambda p: hasattr(p, "cap"),
    lambda p: getattr(p, "cap", 0),
    lambda p: f"{p.a}" == "1",
    lambda p: str(p.a) == "1",
    lambda p: p.a in {1, 2},
    lambda p: p.a in [None],
    lambda p: mp.isinf(p.a),
    lambda p: p.a.__class__,
    lambda p: setattr(p.state, "x", 1),
    steps,
    guarded,
]


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_question_that_a_symbol_cannot_answer_is_refused_with_its_line(question):
    @claim("Nosy", given=pairs, proof=[a_positive, b_positive])
    def nosy(p):
        question(p)
        yield at_least(p.a * p.b, 0)

    line = question.__code__.co_firstlineno + (question in (guarded, steps))
    assert f"refused: test_premises.py:{line}: " in prove(nosy)


def test_a_question_about_a_plain_value_is_fine():
    def product(p, factor=None):
        return p.a * p.b * (1 if factor is None else factor)

    @claim("Plain", given=pairs, proof=[a_positive, b_positive])
    def plain(p):
        yield at_least(product(p), 0)

    assert prove(plain) == "proved"


def test_an_absorbed_constant_is_not_proved():
    @claim("Absorbed", given=pairs, proof=[a_positive, b_positive])
    def absorbed(p):
        yield at_most(p.a * p.b * (1 + mp.mpf(10) ** -80), p.a * p.b)

    assert "refused" in prove(absorbed)


def test_a_proof_that_rests_on_a_refuted_claim_is_none():
    @fact("a ≤ 1")
    def small(p):
        yield at_most(p.a, 1)

    def powers(n, given, premises):
        @claim(f"Power {n}", given=given, proof=premises)
        def statement(p):
            yield at_most(p.a**n, p.a)

        return statement

    lemma = powers(2, pairs, [a_positive, small])
    result = check(powers(3, lambda draw: SimpleNamespace(a=draw.real("a", 0, 1)), [lemma, a_positive]))
    assert result["verdict"] == "holds" and "rests on test_premises/power-2" in result["reason"]
