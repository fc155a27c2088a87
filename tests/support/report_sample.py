"""Results for the report's tests, from the real engine: a small paper with every verdict, and markup in its text."""

import copy
from fractions import Fraction
from functools import cache
from types import SimpleNamespace

from helpers import check

from verify import Finding, Paper, Rate, assume, at_least, at_most, claim, fact, regime, that
from verify.language.settings import Settings
from verify.proof import (
    Assumption,
    N,
    Scalar,
    by_induction,
    by_recursion,
    each_iteration,
    have,
    k,
    named,
    proof_of,
    theorem,
    unfold,
)
from verify.report import build_report, run_notebooks
from verify.results.runs import assemble, provenance

MARKUP = '<img src="nowhere.png" onerror="console.error(1)"><b>bold</b>'
NOTEBOOK = rf"""# %% [markdown]
# At $x = \frac12$ the *square* is smaller. {MARKUP} ![figure](nowhere.png)

# %%
from fractions import Fraction

x = Fraction(1, 2)
print("square", x * x, {MARKUP!r})
assert x * x < x
"""

PAPER = Paper(
    key="squares",
    title=f"On squares {MARKUP}",
    short_title="Squares",
    authors="A paper made up for these tests",
    version="first draft",
    results=tuple(f"{'Theorem' if n in (4, 5) else 'Lemma'} {n}" for n in range(1, 12)),
    notes=(MARKUP,),
    bound=rf"Squares stay below $\frac12$. {MARKUP}",
    main_claims=("squares/theorem-5",),
)
SMALL = Finding(
    *("boundary case", "Small numbers exceed their squares.", MARKUP, True, ["squares/lemma-2/a~repaired"]),
    severity="erratum",
    cost="nothing",
    corrections=[("Lemma 2", r"$x \ge 0$", rf"$x \ge 1$ {MARKUP}")],
)
LARGE = Finding(
    *("false conclusion", r"Squares outgrow $\frac{1}{2}$.", "They are unbounded.", False),
    severity="substantive",
    cost="weaker conclusion",
    name=MARKUP,
    also_refutes=["squares/lemma-9"],
)
STRICT = Finding("boundary case", "It fails if the sign is read as strict.", "", severity="reading")


def numbers(draw):
    """Numbers in $[0, 4]$."""
    return draw.real("x", 0, 4)


def one_example(draw):
    return {MARKUP: MARKUP}


@fact("sign")
def nonnegative(x):
    r"""$x \ge 0$."""
    yield at_least(x, 0)


@fact("range")
def bounded(x):
    r"""$x \le 4$."""
    yield at_most(x, 4)


@claim("Lemma 2", equation="a", given=numbers, finding=SMALL)
def square_is_larger(x):
    r"""$x \le x^2$."""
    yield at_most(x, x * x)


@claim("Lemma 2", equation="a", form="repaired", given=numbers, regimes=["large"])
def square_is_larger_above_one(x):
    r"""If $x \ge 1$, then $$x \le x^2.$$"""
    assume(x >= 1)
    yield regime("large")
    yield at_most(x, x * x)


@claim("Lemma 2", equation="b", given=numbers, finding=SMALL)
def cube_is_larger(x):
    r"""$x \le x^3$."""
    yield at_most(x, x**3)


@claim("Lemma 1", given=numbers, proof=[nonnegative, bounded], reading="The bracket is read as a ceiling.")
def square_is_linear(x):
    r"""On a bounded set, $\|x\|^2 \le 8\|x\|$ for $x \in \mathbb R$."""
    yield at_most(x * x, x, constant=8)


@claim("Lemma 3", given=numbers, uses=["Lemma 2"], note=MARKUP)
def shifted_square_is_larger(x):
    r"""Markup <script>console.error(2)</script> and $x \le x^2 + 1 \text{</math><b>bold</b>}\href{nowhere}{.}$"""
    yield at_most(x, x * x + 1, constant=1, label=MARKUP)


@claim("Theorem 4", given=one_example, uses=["Lemma 1", "Lemma 3"], finite_horizon=True)
def order_two(example):
    r"""The order is $\epsilon^{-2}$."""
    yield Rate(MARKUP, [Fraction(1, 10**n) for n in (1, 2, 3)], [100, 10**4, 10**6], 2, [900, 9 * 10**4, 9 * 10**6])
    yield that(bool(example))


@claim("Theorem 5", given=numbers, uses=["Lemma 2"], finding=LARGE)
def square_is_small(x):
    r"""$x^2 \le \frac12$."""
    yield at_most(x * x, Fraction(1, 2))


@claim("Lemma 6", given=one_example)
def vacuous(example):
    """Nothing meets the hypothesis."""
    assume(not example)
    yield that(bool(example))


@claim("Lemma 7", given=one_example)
def broken(example):
    """The checker raises."""
    yield that(example[MARKUP * 2])


@claim("Remark unexplained", given=one_example)
def unexplained(example):
    """The example is empty."""
    yield that(not example)


size = Scalar.symbol("x", about=f"a number {MARKUP}", read=lambda x: x)
kappa = named(r"\kappa_x", 2 * size, "twice the number")
SIGN = Assumption("AS.1", size >= 0, "The number is not negative.", mends="the sign")


@theorem("Lemma 9", assuming=[SIGN], given=numbers)
def double_is_larger():
    r"""Under AS.1, $x \le \kappa_x$."""
    yield at_most(size, kappa)


@proof_of(double_is_larger)
def _(goal):
    return have(goal, have(kappa - size >= 0, SIGN, unfold(kappa), label="(9a)"))


@claim("Lemma 10", given=numbers, finding=STRICT, uses=["WWW.M/Lemma 1"])
def is_positive(x):
    r"""Unlike Lemma 1, $x > 0$."""
    yield that(x > 0)


gain = Scalar.symbol("a", k, about="a gain")
total = by_recursion("S", 0, (so_far := Scalar.variable("s")), so_far + gain, "the sum of the gains")
GAINS = Assumption("Step 3", each_iteration(gain >= 0), "No gain is negative.", "algorithm", part_of="Algorithm 1")


bonus = Scalar.symbol("b", about="a bonus")


def gains(draw):
    return SimpleNamespace(a=[draw.real("a", 0, 1)] * 3, b=draw.real("b", 0, 1), iterations=range(3))


@theorem("Lemma 11", assuming=[GAINS], given=gains)
def sums_are_not_negative():
    r"""$S_k + b \ge 0$."""
    assume((k <= N) & (bonus >= 0))
    yield at_least(total + bonus, 0)


@proof_of(sums_are_not_negative)
def _(goal):
    return have(goal, by_induction(total >= 0, step=[GAINS], counters=[total]), bonus >= 0)


@cache
def _results():
    claims = [value for value in globals().values() if isinstance(value, type(broken))]
    return assemble(provenance(Settings(profile="quick")), claims, {c.id: check(c) for c in claims}, whole=True)


def sample(notebook="", rates=False):
    """A copy that a test may change. It has notebooks and plots only on request."""
    results = copy.deepcopy(_results())
    for record in results["claims"]:
        record["rates"] = record["rates"] if rates else []
        if record["finding"] and record["finding"]["summary"] == SMALL.summary:
            record["finding"]["script"] = notebook
    return results


STRENGTH = {
    "seed": 1,
    "tightened": [
        {"id": "squares/lemma-1", "factor": "0.495", "refuted": True, "reached": "1.01"},
        {"id": "squares/lemma-3", "factor": "0.495", "refuted": False, "reached": None},
    ],
    "faults": [
        {"paper": "squares", "name": MARKUP, "caught_by": "squares/lemma-1", "verdict": "refuted", "harmless": ""},
        {"paper": "squares", "name": "a crash", "caught_by": "squares/lemma-3", "verdict": "error", "harmless": ""},
        {"paper": "squares", "name": "a reordering", "caught_by": None, "verdict": None, "harmless": "Sums commute."},
    ],
    "rediscovered": [{"id": "squares/theorem-5", "found": True}, {"id": "another/lemma-1", "found": False}],
}


def built_site(folder):
    """The sample's report with all its kinds of page, for a browser."""
    results = sample(NOTEBOOK, rates=True) | {"strength": STRENGTH}
    run_notebooks(results)
    return build_report(results, folder).parent
