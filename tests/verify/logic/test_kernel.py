"""The kernel under attack: each misuse of a rule is refused, and whatever it accepts is true on numbers."""

import copy
from fractions import Fraction
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify import norm
from verify.logic.judgement import check_proof
from verify.logic.kernel import ProofError, axiom, decide, discharge, generalise, induction, specialise, suppose
from verify.proof import (
    Index,
    N,
    Scalar,
    Symmetric,
    Theorem,
    VectorTerm,
    at,
    axioms,
    by_induction,
    by_recursion,
    ceil,
    count,
    floor,
    for_all,
    have,
    if_else,
    implies,
    j,
    k,
    log,
    maximum,
    minimum,
    named,
    sqrt,
    tactics,
    unfold,
    value_of,
)

a, b, sigma = Scalar.symbol("a"), Scalar.symbol("b"), Scalar.symbol("sigma", k)
u, v, A = VectorTerm.symbol("u"), VectorTerm.symbol("v"), Symmetric.symbol("A")
r = Scalar.variable("r")


def derive(formula, argument):
    theorem, _ = tactics.derive(formula, argument)
    check_proof(theorem, formula, [])
    return theorem


def proves(formula, *reasons):
    return derive(formula, lambda goal: have(goal, *reasons))


def capture():
    """From 'every j has a k above it, or not' nothing may be learnt about k itself."""
    inner = specialise(suppose(for_all(j, ~for_all(k, k <= j))), {j: k})
    return decide(~for_all(k, k <= k), inner)


MISUSES = {
    "making a theorem": Theorem,
    "copying a theorem": lambda: copy.copy(suppose(a > 0)),
    "subclassing Theorem": lambda: type("Forged", (Theorem,), {}),
    "a look-alike of a theorem": lambda: decide(a > 0, SimpleNamespace(conclusion=a > 0, hypotheses={})),
    "forgetting a hypothesis": lambda: suppose(a > 0).hypotheses.clear(),
    "an axiom from elsewhere": lambda: axiom(lambda: a > 0),
    "Python's max": lambda: max(a, b),
    "a chained comparison": lambda: 0 < a < 1,
    "a float": lambda: a * 0.1,
    "a vector for a scalar": lambda: a + u,
    "a fractional index": lambda: sigma[k / 2],
    "a negative index": lambda: sigma[k - 1],
    "dividing by what may be 0": lambda: proves(a / a == 1),
    "the root of what may be negative": lambda: proves(sqrt(a) ** 2 == a),
    "the logarithm of what may be negative": lambda: proves(log(a) <= a, axioms.log_bounds(a)),
    "a power of what may be 0": lambda: proves(a**b > 0, axioms.exponential(b * log(a))),
    "a gap between reals": lambda: axioms.whole(a, b),
    "a sign for an integer": lambda: axioms.natural(k - 1),
    "two symbols of one name": lambda: proves(a == Scalar.symbol("a")),
    "commuting matrices": lambda: proves(u @ (A @ ((B := Symmetric.symbol("B")) @ v)) == u @ (B @ (A @ v))),
    "generalising a constrained variable": lambda: generalise(suppose(sigma > 0), k),
    "generalising a constant": lambda: generalise(proves(a <= a), a),
    "a real for an index": lambda: specialise(proves(for_all(k, k >= 0)), {k: r}),
    "capturing a variable": capture,
    "substituting under a binder": lambda: proves(
        implies(k == 0, for_all(k, k <= 0)), axioms.substitution(k, 0, for_all(k, k <= 0))
    ),
    "discharging another hypothesis": lambda: derive(implies(b > 0, a > 0), lambda _: discharge(suppose(a > 0), b > 0)),
    "an undeclared hypothesis": lambda: proves(a > 0, a > 1),
    "a proof of something else": lambda: derive(a > 0, lambda _: have(a <= a)),
    "an induction with no step": lambda: induction(k <= 0, proves((k <= 0)[0]), proves(N >= 0)),
    "an induction that supposes its goal": lambda: derive(
        for_all(k, implies(k <= N, sigma <= sigma[0])), lambda goal: by_induction(goal, step=[goal[k + 1]])
    ),
    "a recursion that starts from k": lambda: by_recursion("s", k, r, r + 1),
    "a recursion that leaves its sort": lambda: by_recursion("s", 0, n := Index.variable("n"), n - 1),
    "unfolding a recursion at k": lambda: unfold(count("c", sigma > 0)),
    "unfolding a symbol": lambda: unfold(a),
}


@pytest.mark.parametrize("misuse", MISUSES.values(), ids=MISUSES)
def test_a_misuse_is_refused(misuse):
    with pytest.raises((ProofError, TypeError, AttributeError)):
        misuse()


def test_an_induction_sums_the_odd_numbers():
    odd = by_recursion("odd", 0, r, r + 2 * k + 1)
    theorem = derive(odd[N] == N**2, lambda goal: have(goal, at(by_induction(odd == k**2, counters=[odd]), N)))
    assert not theorem.hypotheses and value_of(odd[7], None) == 49


small = st.integers(-2, 2)
pairs = st.tuples(small, small)
instances = st.builds(SimpleNamespace, a=small, b=small, u=pairs, v=pairs, A=pairs.map(lambda p: [p, [p[1], 1]]))
vectors = st.recursive(
    st.sampled_from([u, v]),
    lambda inner: st.builds(lambda p, q: p - q, inner, inner) | inner.map(lambda p: a * p) | inner.map(A.__matmul__),
    max_leaves=3,
)
UNARY = [abs, ceil, floor, lambda x: x**2, lambda x: sqrt(abs(x)), lambda x: 1 / (1 + x**2), lambda x: named("n", x)]
BINARY = [Scalar.__add__, Scalar.__sub__, Scalar.__mul__, minimum, maximum, lambda x, y: if_else(x < y, x + 1, y)]
scalars = st.recursive(
    st.sampled_from([a, b, a / 2 + Fraction(1, 3)])
    | vectors.map(norm)
    | st.builds(VectorTerm.__matmul__, vectors, vectors),
    lambda inner: (
        st.builds(lambda f, x: f(x), st.sampled_from(UNARY), inner)
        | st.builds(lambda f, x, y: f(x, y), st.sampled_from(BINARY), inner, inner)
    ),
    max_leaves=3,
)
RELATIONS = [Scalar.__le__, Scalar.__lt__, Scalar.__eq__, lambda x, y: x >= 0, lambda x, y: x <= x + y]
atoms = st.builds(lambda f, x, y: f(x, y), st.sampled_from(RELATIONS), scalars, scalars) | st.builds(
    VectorTerm.__eq__, vectors, vectors
)


def test_whatever_the_kernel_accepts_is_true_on_numbers():
    accepted = []

    @settings(max_examples=200)
    @given(atoms | st.builds(implies, atoms, atoms), st.lists(instances, min_size=6, max_size=6))
    def attack(formula, cases):
        try:
            proves(formula)
        except ProofError:
            return
        accepted.append(formula)
        assert all(value_of(formula, case) for case in cases)

    attack()
    assert len(set(accepted)) > 20
