"""Only true terms reach an axiom, and a theorem shows how it was made."""

import copy
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest

import verify.logic
from verify.logic.judgement import check_proof
from verify.logic.kernel import AXIOMS, ProofError, decide, derivation_of, discharge, generalise, specialise, suppose
from verify.logic.terms import Linear, Term, bind, scalar
from verify.proof import Function, Index, MatrixTerm, Scalar, Symmetric, VectorTerm, axioms, k, named, unfold

a, x, f, A = Scalar.symbol("a"), VectorTerm.symbol("x"), Function.symbol("f"), MatrixTerm.symbol("A")


class Disguised:
    __class__ = Function


FORGERIES = {
    "a look-alike of a function": lambda: axioms.first_order_taylor(SimpleNamespace(gradient=abs), x, x, 1),
    "one that lies about its class": lambda: axioms.first_order_taylor(Disguised(), x, x, 1),
    "a look-alike passed by name": lambda: axioms.symmetry(u=x, v=SimpleNamespace()),
    "a look-alike of an abbreviation": lambda: unfold(SimpleNamespace(op="named", args=[a])),
    "a matrix for a symmetric one": lambda: axioms.rayleigh(A, A, x),
    "a subclass of a sort": lambda: type("Penalty", (Function,), {}),
    "a method set on a term": lambda: setattr(f, "gradient", abs),
    "a changed argument": lambda: setattr(a + 1, "args", (a, a)),
    "a forgotten free variable": lambda: (k + a).free.clear(),
    "the constructor": lambda: Index("number", (), Fraction(-1)),
    "a negative index": lambda: Index.of("number", head=Fraction(-1)),
    "a difference as an index": lambda: Index.of("-", k, k + 1),
    "an abbreviation of a narrower sort": lambda: Index.of("named", a, head=named("n", a).head),
    "a sum as a symmetric matrix": lambda: Symmetric.of("plus", A, A),
    "a recursion that leaves its sort": lambda: Index.of("recursion", a, bind(k, bind(k, k)), k, head=a.head),
    "an operation of one's own": lambda: Scalar.of("sin", a),
    "a symbol of no sort": lambda: (Term.symbol("t"), Linear.symbol("v")),
    **{f"a root of degree {n}": lambda n=n: axioms.root(a, n) for n in (-1, 0, Fraction(1, 2), 2.0, True)},
    "a root of unknown degree": lambda: axioms.root(a, k),
    "a root whose degree is put to 0": lambda: (a ** Fraction(1, 2)).replaced({scalar(2): 0}),
}


@pytest.mark.parametrize("forgery", FORGERIES.values(), ids=FORGERIES)
def test_a_forgery_is_refused(forgery):
    with pytest.raises((TypeError, AttributeError, ProofError)):
        forgery()


def test_a_copy_of_a_term_is_that_term():
    assert copy.copy(a) is a and copy.deepcopy(a + 1) is a + 1


def test_a_theorem_records_its_rule_parents_and_arguments():
    sign = axioms.natural(k)
    step = decide(k + a > 0, sign, suppose(a > 0))
    theorem = specialise(generalise(discharge(step, a > 0), k), {k: 3})
    assert [t.rule for t in derivation_of(theorem)] == [
        *("natural", "suppose", "decide", "discharge", "generalise", "specialise")
    ]
    assert sign.arguments["n"] is k and sign.rule in AXIOMS and step.parents[0] is sign
    assert theorem.arguments["values"][k] is scalar(3) and step.arguments["obligation"] in theorem.obligations


def test_an_equation_keeps_its_sides_whatever_their_sorts():
    count = Index.symbol("n")
    assert axioms.substitution(a, count, a).conclusion.args[0].args[0] is a
    assert unfold(short := named("m", a + count)).conclusion.args[0] is short


def test_the_last_check_wants_the_very_goal_and_no_other_hypothesis():
    theorem = decide(a > 0, suppose(a > 1))
    check_proof(theorem, a > 0, [a > 1])
    for wrong in (
        (theorem, a >= 0, [a > 1]),
        (theorem, a > 0, [a > 2]),
        (SimpleNamespace(conclusion=a > 0), a > 0, []),
    ):
        with pytest.raises(ProofError):
            check_proof(*wrong)


def test_all_that_is_trusted_fits_in_1200_lines_and_relies_on_no_assert():
    lines = [
        line for file in Path(*verify.logic.__path__).glob("*.py") for line in file.read_text("utf-8").splitlines()
    ]
    assert len(lines) <= 1200 and not [line for line in lines if line.strip().startswith("assert ")]
