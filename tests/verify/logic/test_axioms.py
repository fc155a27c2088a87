"""Each axiom is true on numbers, is sharp, and needs each of its hypotheses.

A case gives an axiom's arguments. On a case of EQUALITY each inequality of the conclusion is met with equality, so a
better constant would be false. On each of the COUNTEREXAMPLES one hypothesis fails and so does the conclusion, so the
axiom would be false without it. Every case must also satisfy the axiom.
"""

import inspect
from fractions import Fraction
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from reference_solvers.numerics.matrices import identity, reflection
from reference_solvers.objectives.curves import Wave
from reference_solvers.objectives.functions import Separable
from reference_solvers.sets.convex_sets import Ball, Box
from verify import Matrix, Vector
from verify.evaluation.clauses import conjuncts
from verify.logic import terms
from verify.logic.kernel import AXIOMS
from verify.logic.terms import ClosedConvex, Field, Function, MatrixTerm, Scalar, Subspace, Symmetric, VectorTerm
from verify.proof import Formula, Index, all_of, for_all, implies, k, value_of

HALF = Fraction(1, 2)


def constant(sort, value):
    return sort.symbol("c", read=lambda _: value)


def num(value):
    return constant(Scalar, value)


def vec(*entries):
    return constant(VectorTerm, Vector(entries))


def curve(value, slope, curvature):
    """A function of one variable."""
    methods = {"gradient": lambda x: [slope(x[0])], "hessian": lambda x: [[curvature(x[0])]]}
    return constant(Function, SimpleNamespace(value=lambda x: value(x[0]), **methods))


PARABOLA = curve(lambda x: x**2 / 2, lambda x: x, lambda x: 1)
CAP = curve(lambda x: -(x**2) / 2, lambda x: -x, lambda x: -1)
CUBIC = curve(lambda x: x**3 / 6, lambda x: x**2 / 2, lambda x: x)
KINKED = curve(lambda x: x * abs(x), lambda x: 2 * abs(x), lambda x: 0)  # C¹ only, so its "Hessian" may be anything
BENT = constant(Field, SimpleNamespace(value=lambda x: [x[0] ** 2 / 2, 1], jacobian=lambda x: [[x[0]], [0]]))
AXIS, PLANE, ORIGIN = (constant(Subspace, identity(2)[:rank]) for rank in (1, 2, 0))
SQUARE = constant(ClosedConvex, Box([0, 0], [1, 1]))
B, A = constant(Symmetric, Matrix([[3, 0], [0, -2]])), constant(MatrixTerm, Matrix([[0, 2], [1, 0]]))
E1, E2, ZERO, U = vec(1, 0), vec(0, 1), vec(0, 0), vec(3, 4)
TWO, THREE = constant(Index, 2), constant(Index, 3)

EQUALITY = {
    "instance": [(for_all(k, implies(k < 3, k <= 2)), TWO)],
    "substitution": [(TWO, constant(Index, 2), terms.log(TWO))],
    "natural": [(constant(Index, 0),)],
    "whole": [(TWO, constant(Index, 2)), (THREE, TWO)],
    "rounding": [(num(2),), (num(2 - Fraction(1, 10**20)),), (num(2 + Fraction(1, 10**20)),)],
    "quotient": [(num(3), num(-7))],
    "root": [(num(0), 2), (num(5), 3)],
    "log_of_product": [(num(2), num(5))],
    "log_increases": [(num(2), num(2))],
    "log_bounds": [(num(1),)],
    "exponential": [(num(-60),)],
    "power": [(num(2), num(HALF))],
    "linear_algebra": [(num(2) * (U + E1) - E1 * 2, U * 2)],
    "bilinearity": [(U * 2 - E1, A.T @ U + E2)],
    "symmetry": [(U, E1)],
    "adjoint": [(A, U, E1)],
    "norm_squared": [(U,)],
    "norm_is_nonnegative": [(ZERO,)],
    "norm_separates": [(U, vec(3, 4))],
    "norm_of_multiple": [(U, num(-2))],
    "triangle": [(U, U * 2)],
    "cauchy_schwarz": [(U, U * -2)],
    "operator_norm": [(A, E2)],
    "subspace": [(AXIS, E1, E1, num(-3))],
    "rayleigh": [(PLANE, B, E2 * 3), (ORIGIN, B, ZERO)],
    "convex_set": [(SQUARE, E1, E2, num(0)), (SQUARE, E1, E2, num(1))],
    "projection": [(SQUARE, vec(2, HALF), vec(1, 1))],
    "first_order_taylor": [(PARABOLA, vec(1), vec(3), 1), (CAP, vec(1), vec(-3), 1)],
    "second_order_taylor": [(CUBIC, vec(1), vec(3), 1), (CUBIC, vec(1), vec(-3), 1)],
    "field_taylor": [(BENT, vec(1), vec(3), 1)],
    "mean_value": [(PARABOLA, vec(1), vec(3), vec(1), 2)],
}
COUNTEREXAMPLES = {  # one for each hypothesis, in their order
    "instance": [(for_all(k, implies(k < 4, k <= 2)), THREE)],
    "substitution": [(TWO, THREE, terms.log(TWO))],
    "quotient": [(num(1), num(0))],
    "root": [(num(-1), 2)],
    "log_of_product": [(num(0), num(2)), (num(2), num(0))],
    "log_increases": [(num(-1), num(2)), (num(2), num(-1))],
    "log_bounds": [(num(0),)],
    "power": [(num(-1), 3)],
    "linear_algebra": [(U * num(2), U)],
    "subspace": [(AXIS, E2, E1, 1), (AXIS, E1, E2, 1)],
    "rayleigh": [(AXIS, B, E2)],
    "convex_set": [
        (SQUARE, U, E2, num(0)),
        (SQUARE, E1, U, num(1)),
        (SQUARE, E1, E2, num(Fraction(-1, 1000))),
        (SQUARE, E1, E2, num(Fraction(1001, 1000))),
    ],
    "projection": [(SQUARE, vec(2, HALF), U)],
    "first_order_taylor": [(PARABOLA, vec(1), vec(3), Fraction(99, 100))],
    "second_order_taylor": [(KINKED, vec(0), vec(1), 0), (CUBIC, vec(1), vec(3), Fraction(99, 100))],
    "field_taylor": [(BENT, vec(1), vec(3), Fraction(99, 100))],
    "mean_value": [(KINKED, vec(0), vec(1), vec(0), 0), (PARABOLA, vec(1), vec(3), vec(1), Fraction(199, 100))],
}


def truth(formula):
    """In one model of the terms: outside their domains a quotient, a root and a logarithm are 7."""

    def settled(term):
        term = term.replaced({arg: settled(arg) for arg in term.args if not arg.free})
        if term is KINKED.is_twice_differentiable:
            return ~all_of()
        if term.op not in ("/", "root", "log"):
            return term
        inside = value_of(term.args[term.op == "/"], None)
        return num(7) if {"/": inside == 0, "root": inside < 0, "log": inside <= 0}[term.op] else term

    return value_of(settled(formula), None)


def parts(name, case):
    """The axiom's hypotheses and its conclusions. Those of `instance` are its argument's, and are left whole."""
    hypotheses, conclusions = [], []
    for part in conjuncts(AXIOMS[name](*case).conclusion):
        hypotheses += conjuncts(part.args[0]) if part.op == "=>" else []
        conclusions += conjuncts(part.args[1]) if part.op == "=>" else [part]
    return hypotheses, conclusions


def inequalities(formula):
    own = [formula] if formula.op in ("<", "<=") else []
    inner = formula.args[formula.op == "=>" :] if formula.op in ("or", "and", "=>", "=") else ()
    return own + [found for part in inner if isinstance(part, Formula) for found in inequalities(part)]


@pytest.mark.parametrize("name", AXIOMS)
def test_each_inequality_of_an_axiom_is_attained(name):
    gaps = []
    for case in EQUALITY[name]:
        hypotheses, conclusions = parts(name, case)
        assert all(map(truth, hypotheses + conclusions))
        gaps.append([abs(value_of(f.args[1] - f.args[0], None)) for part in conclusions for f in inequalities(part)])
    assert all(min(column) < 1e-19 for column in zip(*gaps))


@pytest.mark.parametrize("name", AXIOMS)
def test_each_hypothesis_of_an_axiom_is_needed(name):
    cases = COUNTEREXAMPLES.get(name, [])
    assert len(cases) == len(parts(name, (cases or EQUALITY[name])[0])[0])
    for dropped, case in enumerate(cases):
        hypotheses, conclusions = parts(name, case)
        assert [n for n, hypothesis in enumerate(hypotheses) if not truth(hypothesis)] == [dropped]
        assert not all(map(truth, conclusions)) and truth(AXIOMS[name](*case).conclusion)


def test_a_lipschitz_hypothesis_covers_the_whole_segment():
    for start in (0, HALF):  # the curvature is 100 on one half of the segment, and 0 on the other

        def slope(x, start=start):
            return 100 * min(max(x - start, 0), HALF)

        hypotheses, _ = parts("first_order_taylor", (curve(abs, slope, abs), vec(0), vec(1), 49 if start else 99))
        assert not truth(*hypotheses)


numbers = st.sampled_from([0, 1, -1, 2]) | st.fractions(-3, 3, max_denominator=7)
vectors = st.lists(numbers, min_size=3, max_size=3).map(Vector)
matrices = st.lists(vectors, min_size=3, max_size=3).map(Matrix)
WAVES = Separable((Wave(mp.one),) * 3, reflection(Vector([1, 2, 3])))  # its three derivatives are 1-Lipschitz
VALUES = {
    Scalar: numbers,
    Index: st.integers(0, 4),
    VectorTerm: vectors,
    MatrixTerm: matrices,
    Symmetric: matrices.map(lambda A: A + A.T),
    Subspace: st.builds(lambda rank: identity(3)[:rank], st.integers(0, 3)),
    ClosedConvex: st.builds(Ball, vectors, st.integers(1, 6)) | st.just(Box([-2] * 3, [2] * 3)),
    Function: st.just(WAVES),
    Field: st.just(SimpleNamespace(value=WAVES.gradient, jacobian=WAVES.hessian)),
}
SORTS = {terms.Numeric: Scalar, terms.Linear: VectorTerm, terms.Convex: ClosedConvex}


def symbol(draw, sort):
    return constant(sort, draw(VALUES[sort]))


def argument(draw, parameter):
    if parameter.name in ("constant", "degree"):  # a few places on a segment could not tell a false Lipschitz constant
        return draw(st.integers(1, 3))
    sort = SORTS.get(parameter.annotation, parameter.annotation)
    drawn = symbol(draw, sort)
    if sort is VectorTerm and draw(st.booleans()):
        return symbol(draw, Scalar) * drawn - symbol(draw, MatrixTerm).T @ symbol(draw, sort)
    return drawn


def special(name, draw):
    m, n = symbol(draw, Index), symbol(draw, Index)
    u, v, t = symbol(draw, VectorTerm), symbol(draw, VectorTerm), symbol(draw, Scalar)
    return {
        "instance": [for_all(k, implies(k < 5, k * k <= m)), n],
        "substitution": [m, n, terms.log(m + 1) * n],
        "mean_value": [f := symbol(draw, Function), u, v, f.hessian(u) @ v, v.norm**2],
        "natural": [m * n],
        "whole": [m - n, terms.floor(t)],
        "linear_algebra": [t * (u + v) - v, u],
    }.get(name)


@pytest.mark.parametrize("name", AXIOMS)
@settings(max_examples=40)
@given(data=st.data())
def test_an_axiom_is_true_on_random_arguments(name, data):
    parameters = inspect.signature(AXIOMS[name]).parameters.values()
    arguments = special(name, data.draw) or [argument(data.draw, parameter) for parameter in parameters]
    assert AXIOMS[name].__doc__ and value_of(AXIOMS[name](*arguments).conclusion, None)
