"""Polynomials with rational coefficients, whose unknowns are texts in Coq."""

from collections.abc import Iterable
from typing import Any, Self

from gmpy2 import mpq

from verify.coq.trees import ATOM, Tree, shown

Monomial = tuple[str, ...]  # its factors, sorted


class Polynomial(tuple[tuple[Monomial, mpq], ...]):
    """Its terms, in order, each with its coefficient."""

    def __new__(cls, terms: Iterable[tuple[Monomial, Any]]) -> Self:
        total: dict[Monomial, mpq] = {}
        for factors, coefficient in terms:
            total[factors] = total.get(factors, mpq(0)) + coefficient
        return super().__new__(cls, sorted(term for term in total.items() if term[1]))

    def __add__(self, other: Any) -> "Polynomial":
        return Polynomial([*self, *other])

    def __mul__(self, other: Any) -> "Polynomial":
        return Polynomial((tuple(sorted(m + n)), c * d) for m, c in self for n, d in other)

    def __neg__(self) -> "Polynomial":
        return Polynomial((m, -c) for m, c in self)

    def __str__(self) -> str:
        return "(" + (" + ".join(" * ".join([str(c)] * (c != 1 or not m) + list(m)) for m, c in self) or "0") + ")"

    def degree(self, x: str | None = None) -> int:
        return max((m.count(x) if x else len(m) for m, _ in self), default=0)

    def quotient(self, x: str) -> "Polynomial":
        """The terms that x divides, divided by it."""
        return Polynomial((m[: m.index(x)] + m[m.index(x) + 1 :], c) for m, c in self if x in m)

    def common_factor(self) -> str | None:
        """An unknown that divides every term, unless the polynomial is linear."""
        return next((x for x in self[0][0] if all(x in m for m, _ in self)), None) if self.degree() > 1 else None


def monomial(*factors: str, times: Any = 1) -> Polynomial:
    return Polynomial([(factors, times)])


def expand(tree: Tree) -> Polynomial:
    """An absolute value, a minimum, a maximum or an `ite` is one more unknown."""
    if isinstance(tree, str) or tree[0].isalpha():
        return monomial(times=mpq(tree)) if tree[0].isdigit() else monomial(shown(tree, ATOM))
    op, a, b = tree[0], expand(tree[1]), expand(tree[2]) if len(tree) == 3 else None
    if op == "/":  # by a number
        return (monomial() if b is None else a) * monomial(times=1 / mpq(tree[-1]))
    if b is None:
        return -a
    return a * b if op == "*" else a + (b if op == "+" else -b)
