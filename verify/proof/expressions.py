"""Ways to write the terms that no axiom builds. Not trusted: `Term.of` checks the sorts of whatever they make."""

from fractions import Fraction
from functools import reduce
from typing import Any

from verify.logic.terms import Formula, Index, Integer, Numeric, Scalar, Symbol, Term, bind, checked, k, scalar


def if_else(test: Formula, a: Numeric, b: Numeric) -> Scalar:
    return _choice("ite", checked(test, Formula), scalar(a), scalar(b))


def minimum(first: Numeric, *others: Numeric) -> Scalar:
    return reduce(lambda a, b: _choice("min", a, scalar(b)), others, scalar(first))


def maximum(first: Numeric, *others: Numeric) -> Scalar:
    return reduce(lambda a, b: _choice("max", a, scalar(b)), others, scalar(first))


def _choice(op: str, *args: Term) -> Scalar:
    return next(sort for sort in (Index, Integer, Scalar) if all(isinstance(a, sort) for a in args[-2:])).of(op, *args)


def sqrt(a: Numeric) -> Scalar:
    return scalar(a) ** Fraction(1, 2)


def named(name: str, body: Numeric, about: str = "") -> Scalar:
    """An abbreviation. A step sees it as one unknown, unless it cites `unfold`."""
    body = scalar(body)
    return body.of("named", body, *body.free, head=Symbol(name, about))


def by_recursion(name: str, initial: Numeric, previous: Scalar, following: Numeric, about: str = "") -> Scalar:
    """The sequence that starts at `initial`, and is `following` at k + 1 if it is the variable `previous` at k.

    The term holds its own definition, which reaches the sequence only through `previous`. So it is well founded.
    """
    first, rule = checked(scalar(initial), type(previous)), checked(scalar(following), type(previous))
    if k in first.free or previous is k:
        raise TypeError("a recursion needs a variable of its own, and an initial value that does not depend on k")
    return previous.of("recursion", first, bind(k, bind(previous, rule)), k, head=Symbol(name, about))


def matched(pattern: Term, term: Term) -> dict[Term, Term] | None:
    """The values of the pattern's variables for which it is the term, if there are any."""
    values: dict[Term, Term] = {}

    def matches(a: Term, b: Term) -> bool:
        if a.op == "variable":
            return values.setdefault(a, b) is b
        return a.op == b.op and a.head == b.head and len(a.args) == len(b.args) and all(map(matches, a.args, b.args))

    return values if matches(pattern, term) else None


def parts(formula: Formula) -> tuple[Formula, ...]:
    """The formulas that `all_of` or `&` joined, such as the checks of a theorem, so that each can be a step."""
    return formula.args if checked(formula, Formula).op == "and" else (formula,)


def sides(formula: Formula) -> tuple[Any, Any]:
    """Of an inequality, the smaller side first; or of an equation or an implication, from left to right."""
    if checked(formula, Formula).op not in ("<", "<=", "=", "same", "=>"):
        raise TypeError("only a comparison or an implication has sides")
    return formula.args[0], formula.args[1]
