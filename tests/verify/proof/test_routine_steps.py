"""Steps that no paper would justify go through with no reason, and false ones like them do not."""

from fractions import Fraction

import pytest

from verify import norm
from verify.errors import UsageError
from verify.logic.judgement import check_proof
from verify.logic.kernel import ProofError
from verify.proof import (
    Assumption,
    Convex,
    Function,
    Index,
    MatrixTerm,
    N,
    Nonsmooth,
    Scalar,
    VectorTerm,
    all_of,
    at,
    by_induction,
    chain,
    count,
    each_iterate,
    each_iteration,
    exp,
    for_all,
    have,
    i,
    if_else,
    implies,
    is_first,
    k,
    lemma,
    library,
    log,
    named,
    sqrt,
    sum_before,
)
from verify.proof.statements import closed
from verify.proof.tactics import derive

u, v, w, x = (VectorTerm.symbol(name) for name in "uvwx")
y, z = VectorTerm.variable("y"), VectorTerm.variable("z")
a, b, c, theta, L = (Scalar.symbol(name) for name in ("a", "b", "c", r"\theta", "L"))
e, sigma, f, A = Scalar.symbol("e", k), Scalar.symbol(r"\sigma", k), Function.symbol("f"), MatrixTerm.symbol("A")
kappa = named(r"\kappa", sqrt(a) / (1 - theta))
RANGES = Assumption("Ranges", all_of(a > 0, b > 0, theta > 0, theta < 1, each_iterate(sigma >= a)))


def proved(formula, argument=have, assuming=(RANGES,)):
    theorem, _ = derive(goal := closed(formula), argument, assuming)
    check_proof(theorem, goal, [assumption.formula for assumption in assuming])
    return theorem


ROUTINE = {
    "the sign of an abbreviation": (kappa > 0, kappa > 1),
    "and of one inside another": (named("m", kappa**2 / b) > 0, named("m", kappa - b) > 0),
    "a range at the next index": (implies(k < N, sigma[k + 1] > 0), sigma[k + 1] > 0),
    "the statement's own hypothesis": (implies(c >= 2, c**2 >= 4), implies(c >= 2, c**2 >= 5)),
    "a norm of a sum": (norm(u - 2 * v) ** 2 == u @ u - 4 * (u @ v) + 4 * norm(v) ** 2, norm(u + v) >= norm(u)),
    "a sum on the left": (implies(u + v == w, u @ u + u @ v == u @ w), implies(u + v == w, u @ u == u @ w)),
    "under a matrix": (implies(u + v == w, x @ (A @ u) == x @ (A @ (w - v))), implies(u + v == w, A @ u == A @ w)),
    "equal vectors": (implies(2 * u + v == w, f(w - v) == f(u + u)), implies(2 * u + v == w, f(w - v) == f(u))),
    "equal norms": (implies(u + v == w - x, norm(u + x) == norm(w - v)), implies(u + v == w, norm(u) == norm(w))),
    "equal numbers": (implies(c + 1 == b, f(c * u) == f((b - 1) * u)), implies(c + 1 == b, log(c) == log(b))),
    "a logarithm of a square": (implies(b == a**2, log(b) == 2 * log(a)), implies(b == c**2, log(b) == 2 * log(c))),
    "of a root and a power": (log(sqrt(a) / b**c) == log(a) / 2 - c * log(b), log(a + b) == log(a) + log(b)),
    "exp of a sum": (exp(c - 2 * L) * exp(L) ** 2 == exp(c), exp(c * L) == exp(c) * exp(L)),
    "exp undoes log": (exp(log(a)) == a, exp(log(c)) == c),
    "exp increases": (exp(a * theta) < exp(a), exp(c * theta) <= exp(c)),
    "log increases": (log(a * theta) < log(a + b), log(theta) >= 0),
    "a power at 0": ((theta**k)[0] == 1, (c**k)[0] == 1),
    "the next power": (theta ** (k + 2) == theta**2 * theta**k, c ** (k + 1) == c * c**k),
    "a number as the base": (2 ** (-k) <= 1, 2 ** (-k) < 1),
    "powers fall": (theta ** (k + a) < theta**k, theta**c <= 1),
    "a power of a product": ((a * b) ** c == a**c * b**c, (a + b) ** c == a**c + b**c),
    "bases in order": ((a * theta) ** b <= a**b, (a * theta) ** c <= a**c),
}


@pytest.mark.parametrize("name", ROUTINE)
def test_a_routine_step_needs_no_reason(name):
    true, false = ROUTINE[name]
    proved(true)
    with pytest.raises(ProofError):
        proved(false)


def test_a_step_that_needs_no_sign_rests_on_no_assumption():
    assert not proved(a**2 + b**2 >= 2 * a * b).hypotheses


def test_an_added_hypothesis_gives_a_sign_only_if_no_other_does():
    added = Assumption("Added", (a > 1) & (c > 0), standing="added")
    assert list(proved(a * b > 0, assuming=(added, RANGES)).hypotheses) == [RANGES.formula]
    assert added.formula in proved(a * c > 0, assuming=(added, RANGES)).hypotheses


def test_a_lemma_takes_its_signs_from_the_claim_that_cites_it():
    positive, other = lemma(a**3 > 0)(have), Assumption("Other", a >= 1)
    for assumption in (RANGES, other, RANGES):
        proved(a**3 >= 0, lambda goal: have(goal, positive), [assumption])


def test_a_bound_on_k_does_not_narrow_a_universal_step():
    proved(implies(k >= 1, k + 1 > 0), lambda goal: have(goal, have(for_all(k, k + 1 > 0))))


def test_a_chain_is_as_strict_as_its_strictest_link():
    proved(a * theta < a + b, lambda _: chain(a * theta, ("<", a), ("=", a + 0), ("≤", a + b)))
    with pytest.raises(UsageError, match="a link of a chain"):
        proved(a > 0, lambda _: chain(a, ("≤", a + b), ("≥", b)))
    with pytest.raises(ProofError):
        proved(a <= b, lambda _: chain(a, ("≤", b)))


def test_taylor_on_a_convex_set_needs_both_ends_in_it():
    X = Convex.symbol("X")
    lipschitz = implies(X.contains(y) & X.contains(z), norm(f.gradient(y) - f.gradient(z)) <= L * norm(y - z))
    smooth = Assumption("Smooth", for_all(y, for_all(z, lipschitz)))
    bound = f(x + u) <= f(x) + f.gradient(x) @ u + L * norm(u) ** 2 / 2

    def argument(goal):
        return have(goal, library.taylor(smooth, x, u))

    proved(implies(X.contains(x) & X.contains(x + u), bound), argument, [smooth])
    with pytest.raises(ProofError):
        proved(implies(X.contains(x), bound), argument, [smooth])


GOOD = Scalar.symbol("g", k) > 0
good, total = count("n", GOOD), sum_before("S", sigma)
ARGUMENTS = {
    "telescoping": (e - e[k + 1] >= sigma, total <= e[0] - e, lambda R: library.telescoping(total, e, R)),
    "few_gains": (
        e - e[k + 1] >= if_else(GOOD, a, 0),
        good * a <= e[0] - e,
        lambda R: library.few_gains(good, a, e, R),
    ),
    "linear_rate": (e[k + 1] <= theta * e, e <= theta**k * e[0], lambda R: library.linear_rate(e, theta, R)),
    "on counted steps": (
        e[k + 1] <= if_else(GOOD, theta * e, e),
        e <= theta**good * e[0],
        lambda R: library.linear_rate(e, theta, R, steps=good),
    ),
    "geometric_growth": (e[k + 1] >= 2 * e, e >= 2**k * e[0], lambda R: library.geometric_growth(e, 2, R)),
    "sublinear_rate": (
        (e[k + 1] >= 0) & (e[k + 1] <= e - e**2),
        e * (1 + k * e[0]) <= e[0],
        lambda R: library.sublinear_rate(e, R),
    ),
}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_the_library(name):
    step, bound, argument = ARGUMENTS[name]
    rule = Assumption("Rule", each_iteration(step))
    proved(implies(k <= N, bound), lambda goal: have(goal, argument(rule)), [RANGES, rule])
    with pytest.raises(ProofError):
        proved(implies(k <= N, bound), lambda goal: have(goal, argument([])), [RANGES, rule])


def test_backtracking_ends_above_a_floor():
    J, length = Index.symbol("J", k), Fraction(1, 2) ** i
    passes = Scalar.symbol("gain", k, i) >= 0
    search = Assumption("Search", each_iteration(is_first(J, passes)))
    safe = Assumption("Safe", (a <= 1) & each_iteration(implies(length <= a, passes)))

    def argument(goal):
        floor = by_induction(2 * length >= a, over=i, upto=J, base=[safe], step=[search, safe])
        return have(goal, at(floor, {i: J}))

    proved(implies(k < N, 2 * length.replaced({i: J}) >= a), argument, [search, safe])


@pytest.mark.parametrize("domain", [None, Convex.symbol("D")])
def test_a_prox_has_its_subgradient_inequality(domain):
    h = Nonsmooth("h", near=x, domain=domain)
    p = h.prox(u, a)
    inequality = a * (h(w) - h(p)) >= (u - p) @ (w - p)
    formula = inequality if domain is None else implies(domain.contains(w), inequality)
    proved(formula, lambda goal: have(goal, h.subgradient(u, a, w)), [RANGES, *h.assumptions])


@pytest.mark.parametrize("base", [1 + Fraction(1, 10**17), Fraction(1, 10**5), Fraction(10**23)])
def test_a_fraction_raised_to_a_term_stays_exact(base):
    assert (base**k).args[0].head == base
    with pytest.raises(TypeError):
        0.5**k
