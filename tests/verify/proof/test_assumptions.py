"""Assumptions are attacked like claims, and no proof gets by on false, contradictory or circular ones."""

from fractions import Fraction
from types import SimpleNamespace

import pytest
from helpers import check, lemmacheck
from mpmath import mp

from verify import assume, at_most, claim, hypothesis, norm, that
from verify.proof import (
    GIVEN,
    Assumption,
    Function,
    N,
    Scalar,
    Symmetric,
    VectorTerm,
    at,
    axioms,
    discharge,
    each_iterate,
    for_all,
    have,
    implies,
    j,
    k,
    lemma,
    named,
    proof_of,
    prover,
    supposing,
    theorem,
    unfold,
)

b, a, x = Scalar.symbol("b"), Scalar.symbol("a", k), VectorTerm.symbol("x")
t = Scalar.variable("t", tries=lambda value: [value(b)])
y, z = (VectorTerm.variable(name, tries=lambda value: [value(x), value(2 * x)]) for name in "yz")
M = Symmetric.variable("M", tries=lambda _: [[[1, 0], [0, 1]]])


def runs(draw):
    n, first = draw.integer("n", 0, 5), draw.real("b", 1, 100)
    sequence = [first / 2**i for i in range(n + 1)]
    return SimpleNamespace(b=first, a=sequence, x=draw.vector("x", 2, 1, 2), iterations=range(n))


def stated(conclusion, *assumed, given=runs, supposed=()):
    @theorem("T", given=given, assuming=[Assumption(f"A{n}", formula) for n, formula in enumerate(assumed)])
    def statement():
        for formula in supposed:
            assume(formula)
        yield that(conclusion)

    return statement


FALSE_ASSUMPTIONS = {
    "in a thin region": (b - 37) * (100 * b - 3710) >= 0,
    "in a thin region, as a choice": (b <= 61) | (100 * b >= 6101),
    "far from the numbers tried": for_all(t, t <= 10**5),
    "far from the vectors tried": for_all(y, norm(y) <= 10**5),
    "only between close points": for_all(y, for_all(z, (y == z) | (1000 * norm(y - z) >= 1))),
    "off the line tried": for_all(y, (y @ x) ** 2 >= norm(y) ** 2 * norm(x) ** 2),
    "for other matrices": for_all(M, x @ (M @ x) >= 0),
    "as an alternative": (b < 0) | for_all(t, t <= 10**5),
    "in an equivalence": for_all(t, t <= 10**5) == (b > 0),
    "beyond the run": k <= N,
    "beyond the run, after a part that has no value there": (a > 0) & (k <= N),
    "far beyond the run": k <= N + 50,
}


@pytest.mark.parametrize("formula", FALSE_ASSUMPTIONS.values(), ids=FALSE_ASSUMPTIONS)
def test_a_false_assumption_is_an_error(formula):
    result = check(stated(b > 0, formula), "default")
    assert result["verdict"] == "error" and "the assumption 'A0' (test_assumptions.py:" in result["reason"]


@pytest.mark.parametrize(
    "formula", [a > 0, for_all(t, implies(t > 0, 1 / t > 0)), for_all(y, norm(y + x) <= norm(y) + norm(x))]
)
def test_a_true_assumption_passes_although_it_has_no_value_everywhere(formula):
    assert check(stated(b > 0, formula))["verdict"] == "holds"


@pytest.mark.parametrize(("limit", "verdict"), [(50, "holds"), (51, "error")])
def test_an_assumption_may_fail_only_where_the_claim_says_nothing(limit, verdict):
    assert check(stated(b > 0, b <= 50, supposed=[b <= limit]), "default")["verdict"] == verdict


@pytest.mark.parametrize(("supposed", "verdict"), [((), "refuted"), ([k <= 200], "refuted"), ([k <= N], "holds")])
def test_a_claims_index_goes_beyond_the_run_unless_it_is_bounded(supposed, verdict):
    assert check(stated(k <= 20, supposed=supposed))["verdict"] == verdict


def status(conclusion, assumed, argument=None, supposed=()):
    statement = stated(conclusion, *assumed, supposed=supposed)
    proof_of(statement)(argument or (lambda goal: have(goal, GIVEN, assumed)))
    return prover.prove(statement).status


def test_contradictory_assumptions_prove_nothing():
    def in_two_steps(goal):
        return have(goal, have(b > 2, b > 3), have(b < 2, b < 1))

    @lemma(b**2 < 0)
    def absurd(goal):
        return have(goal, b > 3, b < 1)

    def by_modus_ponens(goal):
        with supposing(~goal):
            clash = have(implies(b > 3, b != b), b < 1)
        return have(goal, discharge(clash, ~goal), b > 3)

    for argument in (None, in_two_steps, by_modus_ponens, lambda goal: have(goal, absurd)):
        assert "contradict each other ('A0', 'A1')" in status(norm(x) < 9, [b > 3, b < 1], argument)
    assert "contradict" in status(b < 9, [k <= N], lambda goal: have(goal, at(for_all(k, k <= N), N + 1)))
    assert "contradict" in status(norm(x) < 9, [b > 3], supposed=[b < 1])


def test_a_proof_by_contradiction_is_fine():
    def argument(goal):
        with supposing(b <= 1):
            absurd = have(b != b, b > 3)
        return have(goal, discharge(absurd, b <= 1))

    assert status(b > 1, [b > 3], argument) == "proved"


@pytest.mark.parametrize(
    "assumed", [b <= 1000, 1000 - b >= 0, 2 * b <= 2000, ~(b > 1000), (b > 0) & (b <= 1000), named("c", b + 0) <= 1000]
)
def test_an_assumption_may_not_be_the_conclusion(assumed):
    def argument(goal):
        return have(goal, assumed, [unfold(side) for side in assumed.args if side.op == "named"])

    assert status(b <= 1000, [assumed], argument) == "the assumption 'A0' is the conclusion"


def test_nor_may_it_be_so_under_another_index():
    bounded = each_iterate(a <= 1000)
    assert "is the conclusion" in status(a[j] <= 1000, [bounded], lambda goal: have(goal, at(bounded, j)), [j < N])


@pytest.mark.parametrize("conclusion", [b >= 0, b < 2 * b, b**3 > 0, b + 1 > 0])
def test_an_easy_consequence_is_no_circle(conclusion):
    assert status(conclusion, [b > 0]) == "proved"


f = Function.symbol("f")


def test_a_statement_that_speaks_of_a_hessian_carries_and_shows_that_f_is_twice_differentiable():
    def parabolas(draw):
        return SimpleNamespace(f=SimpleNamespace(hessian=lambda x: [[2]]), x=draw.vector("x", 1, 0, 1))

    statement = stated(norm(f.hessian(x)) >= 0, given=parabolas)
    proof_of(statement)(lambda goal: have(goal, axioms.second_order_taylor(f, x, x, 1)))
    result = check(statement)
    assert result["verdict"] == "proved"
    assert [(h["name"], h["formula"]) for h in result["formal"]["hypotheses"]] == [("f is C²", r"f \in C^2")]


def test_any_other_statement_must_assume_it():
    def argument(goal):
        return have(goal, axioms.mean_value(f, x, x, x, 1))

    assert "does not have: f in C^2" in status(norm(f.gradient(x)) >= 0, [], argument)
    assert status(norm(f.gradient(x)) >= 0, [f.is_twice_differentiable], argument) == "proved"


def test_a_family_of_functions_and_a_variable_one_carry_it_too():
    m, h = Function.symbol("m", k), Function.variable("h")

    @lemma(norm(h.hessian(x)) >= 0)
    def general(goal):
        return have(goal, axioms.mean_value(h, x, x, x, 1))

    assert status(norm(m.hessian(x)) >= 0, [], lambda goal: have(goal, at(general, {h: m[k + 1]}))) == "proved"


def test_underflow_at_a_far_probe_is_no_fault_of_an_assumption():
    def losses(draw):
        softplus = SimpleNamespace(value=lambda v: mp.log(1 + mp.exp(v[0])))
        return SimpleNamespace(f=softplus, x=draw.vector("x", 1, 1, 2))

    assert check(stated(norm(x) > 0, for_all(y, f(y) > 0), given=losses))["verdict"] == "holds"


def test_a_counterexample_names_the_hypotheses_that_were_only_sampled():
    assert check(stated(b < 1, for_all(t, t * t >= 0), b > 0))["witness"]["only_sampled"] == ["A0"]


def test_a_valid_proof_against_a_wrong_gradient_is_an_error():
    def parabolas(draw):
        halved = SimpleNamespace(value=lambda v: v @ v, gradient=lambda v: v)
        return SimpleNamespace(f=halved, x=draw.vector("x", 1, 1, 2))

    smooth = for_all(y, for_all(z, norm(f.gradient(y) - f.gradient(z)) <= norm(y - z)))
    statement = stated(f(x + x) - f(x) - f.gradient(x) @ x <= norm(x) ** 2 / 2, smooth, given=parabolas)

    @proof_of(statement)
    def _(goal):
        segment = at(smooth, {y: x + axioms.t * x, z: x}), axioms.norm_of_multiple(x, axioms.t)
        return have(
            goal, axioms.first_order_taylor(f, x, x, 1), have(axioms.lipschitz_along(f.gradient, x, x, 1), segment)
        )

    result = check(statement)
    assert result["verdict"] == "error" and "only sampled, and may be false there: 'A0'" in result["reason"]


def test_a_counterexample_of_the_local_search_must_meet_the_premises():
    @hypothesis("short")
    def short(p):
        yield at_most(p.step, 2)

    def steps(draw):
        place = draw.real("t", 0, 1)
        return SimpleNamespace(step=Fraction(20001, 10000) * 27 * place * (1 - place) ** 2 / 4)

    @claim("C", given=steps, proof=[short])
    def statement(p):
        yield at_most(p.step**3, 8)

    result = check(statement, "default")
    assert result["verdict"] == "error" and "the premise 'short' fails" in result["reason"]


def test_replay_neither_refutes_nor_pins_an_instance_that_fails_an_assumption(tmp_path):
    (tmp_path / "draft.py").write_text(
        "from verify import at_most\nfrom verify.proof import *\n"
        "b = Scalar.symbol('b', read=lambda b: b)\n"
        "@theorem('T', given=lambda draw: draw.real('b', 0, 9), assuming=[Assumption('Small', b <= 1)])\n"
        "def t():\n    yield at_most(b, 2)\n"
    )
    done = lemmacheck("replay", "draft/t", "b=3", "--file", "draft.py", "--pin", cwd=tmp_path)
    assert (
        done.returncode == 1 and "'Small' (draft.py:4) fails" in done.stdout and not (tmp_path / "witnesses").exists()
    )
