"""Each axiom is true on numbers. Its arguments are drawn by their annotations."""

import inspect
from types import SimpleNamespace
from typing import Any

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from reference_solvers.numerics.matrices import identity, reflection
from reference_solvers.objectives.curves import Wave
from reference_solvers.objectives.functions import Separable
from reference_solvers.sets.convex_sets import Ball, Box
from verify import Matrix, Vector
from verify.proof import axioms, for_all, k, terms, value_of

AXIOMS = {name: value for name, value in vars(axioms).items() if hasattr(value, "__wrapped__")}
numbers = st.sampled_from([0, 1, -1, 2]) | st.fractions(-3, 3, max_denominator=7)
vectors = st.lists(numbers, min_size=3, max_size=3).map(Vector)
matrices = st.lists(vectors, min_size=3, max_size=3).map(Matrix)
WAVES = Separable((Wave(mp.one),) * 3, reflection(Vector([1, 2, 3])))  # its three derivatives are 1-Lipschitz
VALUES = {
    terms.Scalar: numbers,
    terms.Index: st.integers(0, 4),
    terms.VectorTerm: vectors,
    terms.MatrixTerm: matrices,
    terms.Symmetric: matrices.map(lambda A: A + A.T),
    terms.Subspace: st.builds(lambda rank: identity(3)[:rank], st.integers(0, 3)),
    terms.ClosedConvex: st.builds(Ball, vectors, st.integers(1, 6)) | st.just(Box([-2] * 3, [2] * 3)),
    terms.Function: st.just(WAVES),
    terms.Field: st.just(SimpleNamespace(value=WAVES.gradient, jacobian=WAVES.hessian)),
}
SORTS = {
    terms.Numeric: terms.Scalar,
    terms.Linear: terms.VectorTerm,
    Any: terms.VectorTerm,
    terms.Convex: terms.ClosedConvex,
}


def symbol(draw, sort):
    value = draw(VALUES[sort])
    return sort.symbol("c", reading=lambda _: value)


def argument(draw, parameter):
    if parameter.name == "constant":  # a few places on a segment could not tell a false Lipschitz constant
        return draw(st.integers(1, 2))
    if parameter.annotation is int:
        return draw(st.integers(2, 3))
    sort = SORTS.get(parameter.annotation, parameter.annotation)
    drawn = symbol(draw, sort)
    if sort is terms.VectorTerm and draw(st.booleans()):
        return symbol(draw, terms.Scalar) * drawn - symbol(draw, terms.MatrixTerm).T @ symbol(draw, sort)
    return drawn


def special(name, draw):
    m, n = symbol(draw, terms.Index), symbol(draw, terms.Index)
    u, v, t = symbol(draw, terms.VectorTerm), symbol(draw, terms.VectorTerm), symbol(draw, terms.Scalar)
    return {
        "instance": [for_all(k, terms.implies(k < 5, k * k <= m)), n],
        "substitution": [m, n, terms.log(m + 1) * n],
        "mean_value": [f := symbol(draw, terms.Function), u, v, f.hessian(u) @ v, v.norm**2],
        "natural": [m * n],
        "whole": [m - n, terms.floor(t)],
        "linear_algebra": [t * (u + v) - v, u],
    }.get(name)


@pytest.mark.parametrize("name", AXIOMS)
@settings(max_examples=40)
@given(data=st.data())
def test_an_axiom_is_true(name, data):
    parameters = inspect.signature(AXIOMS[name]).parameters.values()
    arguments = special(name, data.draw) or [argument(data.draw, parameter) for parameter in parameters]
    assert AXIOMS[name].__doc__ and value_of(AXIOMS[name](*arguments).conclusion, None)
