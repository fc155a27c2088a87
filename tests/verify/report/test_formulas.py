"""Instances and terms as mathematics."""

import re
from fractions import Fraction

import pytest
from mpmath import mp

from reference_solvers.numerics.vectors import Matrix, Vector
from reference_solvers.objectives.convex import Basin
from reference_solvers.objectives.curves import Hyperbola, Parabola, Wave
from reference_solvers.objectives.functions import Separable
from reference_solvers.objectives.piecewise import Piecewise
from reference_solvers.short_step.problems import Quadratic, Sinusoid
from verify.proof import N, Scalar, all_of, count, each_iteration, implies, k
from verify.proof.notation import glossary, latex
from verify.run.formulas import as_formulas

TWO, THREE = mp.mpf(2), mp.mpf(3)


def value_of(tex, t):
    """Reads back the little LaTeX that curves are written in."""
    for old, new in {r"\,": "*", r"\cos t": "cos(t)", "^": "**", "{": "(", "}": ")", "|t|": "abs(t)", "\\": ""}.items():
        tex = tex.replace(old, new)
    return eval(tex, {"t": t, "cos": mp.cos, "sin": mp.sin, "sqrt": mp.sqrt})


@pytest.mark.parametrize("t", [-4, -1.5, 0.25, 2])
@pytest.mark.parametrize(
    "curve",
    [
        *(Parabola(THREE), Wave(TWO, THREE), Hyperbola(TWO, THREE), Basin(THREE, mp.one, mp.one, TWO)),
        *(Quadratic(-TWO, THREE), Sinusoid(-mp.one, THREE, TWO), Piecewise.from_curvatures([-2, 1], [1, -3], 2)),
    ],
    ids=lambda curve: type(curve).__name__,
)
def test_a_curve_has_the_values_of_its_formula(curve, t):
    tex = curve.latex()
    if pieces := re.findall(r"(?:cases\}|\\\\ )(.*?) & (t < \S+|\\text)", tex):
        tex = next(formula for formula, where in pieces if where == r"\text" or value_of(where, t))
    assert mp.almosteq(value_of(tex, t), curve.derivative(mp.mpf(t), 0), 1e-4)


def test_an_instance_is_formulas_and_matrices():
    parts = {"f": Separable((Parabola(mp.one),)), "sigma_min": Fraction(1, 4), "cost $": True}
    assert as_formulas(parts | {"k = 0": {"B": Matrix([[1, 0], [0, 2]]), "s": Vector([1, -2])}}) == [
        {"label": "", "items": [r"$f(x) = \varphi_{1}(x_{1})$", r"$\varphi_{1}(t) = 0.5\,t^2$"]},
        {"label": "", "items": [r"$\sigma_{\mathrm{min}} = 0.25$", r"cost \$: yes"]},
        {"label": "k = 0", "items": [r"$B = \begin{pmatrix}1 & 0 \\ 0 & 2\end{pmatrix}$", "$s = (1, -2)$"]},
    ]


a, b = Scalar.symbol("a", k), Scalar.symbol("b")


@pytest.mark.parametrize(
    ("term", "shown"),
    [
        (all_of(b > 0, b <= a, a < 1), r"0 < b \le a_{k} < 1"),
        (each_iteration(a > 0), r"\forall k < N:\; a_{k} > 0"),
        (implies(b > 0, implies(k < N, a <= b)), r"b > 0 \;\text{ and }\; k < N \;\Rightarrow\; a_{k} \le b"),
        (implies(implies(b > 0, b > 1), b > 2), r"(b > 0 \;\Rightarrow\; b > 1) \;\Rightarrow\; b > 2"),
        ((a + b) ** Fraction(3, 2), r"(a_{k} + b)^{3/2}"),
    ],
    ids=range(5),
)
def test_terms_read_as_on_paper(term, shown):
    assert latex(term) == shown


def test_the_glossary_gives_a_symbol_at_k_wherever_it_is_met():
    entries = {entry["name"]: entry["definition"] for entry in glossary(a[0] + count("c", a > 0)[k + 1])}
    assert "a_{0}" not in entries and entries["c_{k}"].endswith(r"c_{k + 1} = c_{k} + \mathbf{1}[a_{k} > 0]")
