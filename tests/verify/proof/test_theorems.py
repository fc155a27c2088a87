"""Claims that are stated as terms, from their verdict to their record."""

from fractions import Fraction
from types import SimpleNamespace

import pytest
import z3
from helpers import check, lemmacheck

from verify import assume, at_least, at_most
from verify.mutation.measurements import proofs
from verify.proof import (
    GIVEN,
    Assumption,
    Scalar,
    Symmetric,
    for_all,
    have,
    k,
    proof_of,
    second_opinion,
    sqrt,
    theorem,
    value_of,
)
from verify.results.runs import assemble

a, b = Scalar.symbol("a"), Scalar.symbol("b")
POSITIVE = Assumption("positive", (a > 0) & (b > 0))
SMALL = Assumption("small", a <= 10**9, mends="a is bounded")


def pairs(draw):
    return SimpleNamespace(a=draw.scale("a"), b=draw.scale("b"))


def means(constant=1, assuming=(POSITIVE, SMALL), reasons=(POSITIVE,)):
    @theorem("Means", assuming=assuming, given=pairs)
    def statement():
        assume(a != 3)
        yield at_most(sqrt(a * b), a + b, constant=constant)

    proof_of(statement)(lambda goal: have(goal, *reasons))
    return statement


def test_a_complete_proof_lists_its_hypotheses_and_exports_its_obligations():
    result = check(means())
    assert (result["verdict"], result["proof"]["kind"], result["assumes"]) == ("proved", "complete", [])
    assert [(h["name"], h["used"]) for h in result["formal"]["hypotheses"]] == [("positive", True), ("small", False)]
    assert float(result["constant"]["empirical"]) == 0.5 <= float(result["constant"]["proved"]) < 0.502
    [step] = result["proof"]["steps"]
    solver = z3.Solver()
    solver.from_string(step["smtlib"])
    assert solver.check() == z3.unsat and step["cvc5"] == "unsat" and "Real) ; a\n" in step["smtlib"]


def test_a_failed_proof_names_its_step_and_a_countermodel():
    result = check(means(assuming=[SMALL], reasons=[GIVEN]))
    assert (
        result["verdict"] == "holds"
        and "test_theorems.py:" in result["reason"]
        and "Countermodel: a = " in result["reason"]
    )


def test_a_false_theorem_is_refuted():
    assert check(means(Fraction(49, 100)))["verdict"] == "refuted"


def test_a_proof_cannot_use_a_hypothesis_that_is_not_listed():
    assert "does not have" in check(means(assuming=[SMALL]))["reason"]


def test_an_assumption_that_the_instances_do_not_meet_is_an_error():
    absurd = Assumption("absurd", a < 0)
    result = check(means(assuming=[POSITIVE, absurd], reasons=[POSITIVE, absurd]))
    assert result["verdict"] == "error" and "absurd" in result["reason"] and result["proof"] is None


@pytest.mark.parametrize("t", [Scalar.variable("t", tries=lambda _: [1]), k])
def test_a_hypothesis_about_all_numbers_is_refused(t):
    @theorem("Sampled", given=pairs)
    def statement():
        assume(for_all(t, t * a > 0))
        yield at_least(0, 1)

    assert "make it an Assumption" in check(statement)["reason"]


def test_a_proof_that_rests_on_an_inconclusive_claim_is_none():
    @theorem("Vacuous", given=pairs)
    def vacuous():
        assume(a < 0)
        yield at_most(a, 0)

    proof_of(vacuous)(lambda goal: have(goal, GIVEN))
    assert "whose verdict is inconclusive" in check(means(reasons=[POSITIVE, vacuous]))["reason"]


def test_a_run_withdraws_the_proofs_that_rest_on_a_failed_claim():
    def record(name, verdict, *rests_on):
        return {"id": name, "verdict": verdict, "constant": None, "proof": {"rests_on": rests_on}}

    records = [record("c", "proved", "b"), record("b", "proved", "a"), record("a", "error"), record("d", "proved")]
    assemble({}, [], {entry["id"]: entry for entry in records}, True)
    assert [entry["verdict"] for entry in records] == ["holds", "holds", "error", "proved"]


def test_an_assumption_has_no_loose_variable():
    with pytest.raises(ValueError, match="every t"):
        Assumption("positive", Scalar.variable("t") > 0)


def test_a_symmetric_matrix_is_checked_to_be_so():
    with pytest.raises(ValueError, match="symmetric"):
        value_of(Symmetric.symbol("B").norm, SimpleNamespace(B=[[1, 2], [3, 4]]))


def test_a_proof_cannot_cite_itself():
    reasons = []
    reasons.append(statement := means(reasons=reasons))
    assert "circle" in check(statement)["reason"]


@pytest.mark.parametrize(("answer", "verdict"), [("sat", "error"), ("unknown", "proved")])
def test_cvc5_may_give_up_but_not_disagree(monkeypatch, answer, verdict):
    monkeypatch.setattr(second_opinion, "cvc5_answer", lambda _: answer)
    assert check(means())["verdict"] == verdict


def test_mutation_lists_unneeded_hypotheses_and_sees_the_proof_fail_past_the_extreme():
    statement = means()
    [entry] = proofs([statement], {statement.id: check(statement)})
    assert entry["fails"] and entry["unneeded"] == ["small"]


def test_mutation_loads_a_papers_proofs_in_a_fresh_process(tmp_path):
    target = "arc/lemma-4.2/4.4"
    lemmacheck("run", target, "--profile", "quick", "--no-report", "--jobs", 1, cwd=tmp_path)
    done = lemmacheck("mutants", target, "--only", "proofs", "--jobs", 1, cwd=tmp_path)
    assert done.returncode == 0 and f"{target}: fails past the extreme" in done.stdout
