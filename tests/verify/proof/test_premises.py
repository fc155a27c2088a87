from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest
import z3
from helpers import check

from verify import at_least, at_most, claim, fact, hypothesis, sqrt
from verify.errors import UsageError
from verify.proof import prover as proof
from verify.proof.prover import prove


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
    assert result["verdict"] == "proved" and result["constant"]["empirical"] == "0.5"
    assert 0.5 <= float(result["constant"]["proved"]) < 0.502
    assert [premise["name"] for premise in result["proof"]["premises"]] == ["a ≥ 0", "b ≥ 0"]


def test_a_false_claim_is_not_proved():
    assert "do not imply" in prove(means(Fraction(499999, 10**6)))


def test_too_few_premises_leave_the_verdict_at_holds():
    result = check(means(1, [a_positive]))
    assert result["verdict"] == "holds" and "do not imply" in result["proof"]["status"]


def test_unknown_leaves_the_verdict_at_holds(monkeypatch):
    monkeypatch.setattr(proof, "RESOURCE_LIMITS", (1,))
    assert check(means(1))["verdict"] == "holds"


def z3_gives_up(monkeypatch, reason):
    monkeypatch.setattr(z3.Solver, "check", lambda _: z3.unknown)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda _: reason)


def test_a_proof_that_hangs_is_inconclusive(monkeypatch):
    z3_gives_up(monkeypatch, "timeout")
    result = check(means(1), time_limit=30)
    assert result["verdict"] == "inconclusive" and "z3 was stopped at the time limit of 30 s" in result["reason"]


def test_ctrl_c_in_a_proof_stops_the_run(monkeypatch):
    z3_gives_up(monkeypatch, "interrupted from keyboard")
    with pytest.raises(KeyboardInterrupt):
        check(means(1))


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


@pytest.mark.parametrize(("bound", "status"), [(1, "proved"), (Fraction(9, 10), "its premises do not imply it")])
def test_every_branch_must_be_proved(bound, status):
    @claim("Branches", given=pairs, proof=[a_positive, b_positive])
    def larger(p):
        yield at_most(max(p.a, p.b), (p.a + p.b) * (bound if p.b > 5 else 1))

    assert prove(larger) == status


def test_a_loop_over_a_symbol_is_refused():
    @claim("Loop", given=pairs, proof=[a_positive])
    def sums(p):
        yield at_least(sum(p.terms), 0)

    with pytest.raises(UsageError, match="each="):
        prove(sums)
