"""A step's hypotheses as signs of polynomials and disjunctions of those, each with its proof in Coq.

The rules that the proofs name are in Library/Arithmetic.v.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from verify.coq.certificates.polynomials import Polynomial, expand, monomial
from verify.coq.trees import ATOM, Tree, shown

ZERO, NONNEG, POS = range(3)  # so the sign of a product is the lower one, and that of a sum the higher one


@dataclass(frozen=True)
class Fact:
    """The Coq term `proof` shows that `value` has the sign."""

    proof: str
    value: Polynomial
    sign: int

    def __add__(self, other: "Fact") -> "Fact":
        return Fact(f"(add {self.proof} {other.proof})", self.value + other.value, max(self.sign, other.sign))

    def __mul__(self, other: "Fact") -> "Fact":
        if ONE in (self, other):
            return other if self == ONE else self
        return Fact(f"(mul {self.proof} {other.proof})", self.value * other.value, min(self.sign, other.sign))

    def scaled(self, factor: Polynomial) -> "Fact":  # an equation may be multiplied by anything
        return Fact(f"(scale {factor} {self.proof})", factor * self.value, ZERO)

    @cached_property
    def smt(self) -> str:
        terms = (f"(* (/ {c.numerator} {c.denominator}) {' '.join(f'|{x}|' for x in m)})" for m, c in self.value)
        return f"({('=', '<=', '<')[self.sign]} 0.0 (+ 0.0 {' '.join(terms)}))".replace("\\", "!")


@dataclass(frozen=True, eq=False)
class Disjunction:
    proof: str
    case_name: str  # what the proofs within the cases call the case
    cases: list[list["Fact | Disjunction"]]

    @cached_property
    def smt(self) -> str:
        return "(or " + " ".join(f"(and {' '.join(h.smt for h in case)})" for case in self.cases) + ")"


Hypothesis = Fact | Disjunction
H = TypeVar("H", bound=Hypothesis)
Signs = dict[Polynomial, Fact]  # for each p whose sign was split on: 0 < p, 0 < -p or p = 0
ONE = Fact("(number 1 1)", monomial(), POS)


def assume(tree: Tree, proof: str, names: Iterator[str]) -> list[Hypothesis]:
    """Takes conjunctions apart, and moves negations inwards."""
    denied = not isinstance(tree, str) and tree[0] == "~"
    inner = tree[1] if denied else tree
    if isinstance(inner, str):  # an unknown proposition
        rule, op = ("fails", "=") if denied else ("holds", "<")
        return assume((op, "0", ("truth", inner)), f"({rule} {proof})", names)
    op, a, b = inner[0], inner[1], inner[-1]
    if denied:
        rule, tree = {
            "~": ("not_not", a),
            "/\\": ("not_and", ("\\/", ("~", a), ("~", b))),
            "\\/": ("not_or", ("/\\", ("~", a), ("~", b))),
            "->": ("not_implies", ("/\\", a, ("~", b))),
            "<->": ("not_iff", ("\\/", ("~", ("->", a, b)), ("~", ("->", b, a)))),
            "=": ("not_eq", ("\\/", ("<", a, b), ("<", b, a))),
            "<=": ("not_le", ("<", b, a)),
            "<": ("not_lt", ("<=", b, a)),
        }[op]
        return assume(tree, f"({rule} {proof})", names)
    if op in ("/\\", "<->"):
        left, right = (a, b) if op == "/\\" else (("->", a, b), ("->", b, a))
        return assume(left, f"(proj1 {proof})", names) + assume(right, f"(proj2 {proof})", names)
    if op in ("\\/", "->"):
        proof, a = (proof, a) if op == "\\/" else (f"(implies {proof})", ("~", a))
        return [Disjunction(proof, name := next(names), [assume(a, name, names), assume(b, name, names)])]
    rule, sign = {"=": ("of_eq", ZERO), "<=": ("of_le", NONNEG), "<": ("of_lt", POS)}[op]
    return [Fact(f"({rule} {proof})", expand(("-", b, a)), sign)]


def definitions(tree: Tree) -> Iterator[tuple[str, Tree]]:
    """For each abs, min, max and ite in the tree: a proof of its two cases, and their statement."""
    op, *parts = [""] if isinstance(tree, str) else tree
    yield from (pair for part in parts for pair in definitions(part))
    if op.isalpha():
        a, b = parts[0], parts[-1]
        cases = {"Rabs": [("<=", "0", a), a, ("-", a)], "Rmin": [("<=", a, b), a, b], "Rmax": [("<=", a, b), b, a]}
        test, yes, no = cases.get(op, parts)
        statement = ("\\/", ("/\\", test, ("=", tree, yes)), ("/\\", ("~", test), ("=", tree, no)))
        yield shown((f"{op}_cases", *parts), ATOM), statement
