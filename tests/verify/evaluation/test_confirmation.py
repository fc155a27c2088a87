"""A theorem's counterexample is confirmed in Arb's balls, with nothing patched."""

import subprocess
import sys
from fractions import Fraction
from types import SimpleNamespace

import pytest
from helpers import check
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from verify import Matrix, assume, at_least, at_most, greater, less, norm, that
from verify.evaluation import balls
from verify.evaluation.balls import Ball
from verify.evaluation.enclosed import Ledger, arb_precision
from verify.proof import Assumption, Function, Scalar, Symmetric, VectorTerm, ceil, exp, if_else, log, sqrt, theorem

x, y, v, B, f = (
    Scalar.symbol("x"),
    Scalar.symbol("y"),
    VectorTerm.symbol("v"),
    Symmetric.symbol("B"),
    Function.symbol("f"),
)


def tiny(draw):
    x = Fraction(1, 2) ** draw.choice("k", [400, 900, 3000, 10**5, *range(500, 530)]) * draw.real("unit", 1, 2)
    softplus = SimpleNamespace(value=lambda v: mp.log(1 + v[0]))
    return SimpleNamespace(x=x, y=mp.exp(x), v=[x, 1], B=Matrix([[1, x], [x, 1]]), f=softplus)


def plain(draw):
    x, v = draw.real("x", 0, "0.1"), draw.vector("v", 2, -1, 1)
    unit = draw.vector("unit", 2, 1, 2)
    square = SimpleNamespace(value=lambda v: v @ v)
    return SimpleNamespace(x=x, y=mp.sin(x), v=v, u=unit / norm(unit), B=Matrix([[2, x], [x, 2]]), f=square)


def verdict(make, source, supposed=None, assuming=()):
    @theorem("T", given=source, effort=0, assuming=[Assumption("A", formula) for formula in assuming])
    def statement():
        if supposed is not None:
            assume(supposed)
        yield make()

    return check(statement)


TRUE = {
    "exp": lambda: greater(exp(x), 1 + x),
    "its remainder": lambda: at_least(exp(x) - (1 + x), x**2 / 2),
    "a logarithm": lambda: less(log(1 + x), x),
    "a norm": lambda: greater(norm(v), 1),
    "a spectral norm": lambda: greater(norm(B), 1),
    "a ceiling": lambda: at_least(ceil(exp(x)), 2),
    "a branch": lambda: at_least(if_else(exp(x) > 1, 1, 0), 1),
    "true or false": lambda: that(~(exp(x) <= 1)),
    "absorbed in the source": lambda: greater(y, 1),
    "absorbed in a function": lambda: greater(f(v), 0),
}


@pytest.mark.parametrize("make", TRUE.values(), ids=TRUE)
def test_a_true_theorem_is_never_refuted(make):
    result = verdict(make, tiny)
    assert result["verdict"] == "holds" or (
        result["verdict"] == "inconclusive" and "test_confirmation.py:" in result["reason"]
    )


OUT_OF_SIGHT = {
    "a sigmoid": lambda draw: 1 / (1 + mp.exp(-draw.real("t", -1000, 1000))),
    "a ceiling": lambda draw: mp.ceil(mp.log(5 ** (n := draw.integer("n", 1, 60))) / mp.log(5)) - n,
    "a float": lambda draw: 1 - 2.0 ** -draw.integer("n", 1, 99),
    "a branch": lambda draw: int((t := draw.real("t", 1, 100)) * (1 / t) < 1),
    "a quadrature": lambda draw: 1 - mp.quad(lambda t: 1 if 0.7 < t < 0.7001 else 0, [0, 1], maxdegree=1),
}


@pytest.mark.parametrize("number", OUT_OF_SIGHT.values(), ids=OUT_OF_SIGHT)
def test_rounding_in_a_source_refutes_no_theorem(number):
    assert verdict(lambda: less(x, 1), lambda draw: SimpleNamespace(x=number(draw)))["verdict"] != "refuted"


def test_a_tiny_number_from_a_source_can_refute_one():
    result = verdict(lambda: at_most(2 * x, x), lambda draw: SimpleNamespace(x=mp.exp(-draw.real("t", 500, 600))))
    assert result["verdict"] == "refuted"


def test_a_hypothesis_is_not_met_by_absorption():
    assert verdict(lambda: at_most(x, 0), tiny, supposed=exp(x) <= 1 + x)["verdict"] != "refuted"
    assert verdict(lambda: at_most(x, 0), tiny, assuming=[exp(x) <= 1 + x])["verdict"] != "refuted"


FALSE = {
    "a tie of rationals": lambda: less(10 * x, 1),
    "a tie at the origin": lambda: greater(norm(v), 0),
    "a tie in a function": lambda: greater(f(v), 0),
    "a tie of rational roots": lambda: less(sqrt(x + 1) ** 2, x + 1),
    "a number of the source": lambda: at_most(y, x / 2),
    "a spectral norm": lambda: at_most(norm(B), 2),
    "true or false": lambda: that((x > 1) | (exp(x) <= 1)),
}


@pytest.mark.parametrize("make", FALSE.values(), ids=FALSE)
def test_a_false_theorem_is_refuted(make):
    assert verdict(make, plain)["verdict"] == "refuted"


def test_a_hypothesis_may_be_an_equation_of_irrational_numbers():
    u = VectorTerm.symbol("u")
    assert verdict(lambda: at_most(u @ v, 1), plain, supposed=norm(u) == 1)["verdict"] == "refuted"


RULES = [(name, count) for name, count in balls._RULES if hasattr(mp, name)]


@pytest.mark.parametrize(("name", "count"), RULES)
def test_each_rule_encloses_the_function_that_mpmath_has_under_its_name(name, count):
    arguments = {"acosh": [Fraction(7, 3)], "ldexp": [Fraction(1, 3), 2]}.get(name, [Fraction(2, 7), 3][:count])
    with arb_precision(50):
        ball = balls.apply(name, *map(Ball.of, arguments))
        near = Ledger().ball_of(mp.mpf(getattr(mp, name)(*(a if type(a) is int else mp.mpf(a) for a in arguments))))
        assert balls.may_be_tied(ball, near)


@given(st.lists(st.sampled_from([0, 1, -2, Fraction(1, 3), Fraction(1, 10**45)]), min_size=6, max_size=6))
def test_eigenvalues_are_enclosed_even_in_clusters(entries):
    a, b, c, d, e, g = entries
    rows = [[a, b, c], [b, d, e], [c, e, g]]
    with mp.workdps(200):
        least = min(mp.eigsy(mp.matrix(rows), eigvals_only=True))
    with arb_precision(50):
        ball = balls.extreme_eigenvalue("min", [[*map(Ball.of, row)] for row in rows])
    with arb_precision(200):
        assert 0 in balls.signs(ball, Ledger().ball_of(least)) and (ball.exact is not None or ball.value.rad() < 1e-40)


PROGRAM = """
import gc, sys
from mpmath import mp
from verify import at_most
from verify.language.settings import Settings
from verify.proof import Scalar, theorem
from verify.run.runner import Runner

state = lambda: (mp.mpf.__add__, mp.exp, sys.gettrace(), gc.get_threshold())
before = state()

def read(x):
    assert state() == before
    return x

@theorem("T", given=lambda draw: draw.real("x", 0, 1))
def false():
    yield at_most(Scalar.symbol("x", read=read) - 1, -1 / Scalar.symbol("y", read=lambda x: 10**9))

print(Runner([false], Settings()).check(false)["verdict"], "verify.tracing" in sys.modules, "flint" in sys.modules)
"""


def test_a_theorem_loads_no_tracing_and_leaves_python_alone(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    done = subprocess.run([sys.executable, "program.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.split() == ["refuted", "False", "True"], done.stderr
