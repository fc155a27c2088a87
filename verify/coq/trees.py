"""The part of a formula that a solver sees, as a tree, and that tree in Coq's syntax.

Statements, steps and certificates are all written through it, so that they spell a formula in one way.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

from verify.logic.kernel import SMT_LIB
from verify.logic.terms import Formula, Term

Tree = Any  # a text, or a tuple of an operator as Coq spells it and its operands

ATOM, APPLICATION, TOP = 0, 10, 200  # levels of precedence, as in Coq
_INFIX = {  # its level, and those of its operands
    "^": (30, 29, 30),
    **dict.fromkeys("*/", (40, 40, 39)),
    **dict.fromkeys("+-", (50, 50, 49)),
    **dict.fromkeys(("<", "<=", "="), (70, 69, 69)),
    "/\\": (80, 79, 80),
    "\\/": (85, 84, 85),
    "<->": (100, 94, 94),
    "->": (99, 98, 99),
}
_PREFIX = {"-": (50, 35), "/": (50, 35), "~": (75, 69)}
_SPELLINGS = {"and": "/\\", "or": "\\/", "=>": "->", "not": "~", "abs": "Rabs", "min": "Rmin", "max": "Rmax"}


class Leaf(str):
    """A text that needs brackets wherever a lower level is asked for. A plain `str` never does."""

    level: int

    def __new__(cls, text: str, level: int = TOP) -> "Leaf":
        leaf = super().__new__(cls, text)
        leaf.level = level
        return leaf


def tree_of(term: Term, leaf: Callable[[Term], Tree | None]) -> Tree:
    """`leaf` writes each unknown. It may write any other term too, and gives None if it does not."""
    if (written := leaf(term)) is not None:
        return written
    if term.op == "number":
        return _number(term.head)
    assert term.op in SMT_LIB
    operands = [tree_of(arg, leaf) for arg in term.args]
    if term.op == "*":
        return _product(*operands)
    if term.op == "and":
        return reduce(lambda rest, first: ("/\\", first, rest), reversed(operands)) if operands else "True"
    is_equivalence = term.op == "=" and isinstance(term.args[0], Formula)
    return ("<->" if is_equivalence else _SPELLINGS.get(term.op, term.op), *operands)


def _number(value: Fraction) -> Tree:
    top, bottom = map(str, abs(value).as_integer_ratio())
    if bottom == "1" or value < 0:
        signed = ("-", top) if value < 0 else top
        return signed if bottom == "1" else ("/", signed, bottom)
    return ("/", bottom) if top == "1" else ("/", top, bottom)


def _product(a: Tree, b: Tree) -> Tree:
    """As a reader expects it: b for 1 · b, −b for −1 · b, and a/2 for a · (1/2)."""
    if a == "1":
        return b
    if a == ("-", "1"):
        return "-", b
    return ("/", a, b[1]) if isinstance(b, tuple) and len(b) == 2 and b[0] == "/" else ("*", a, b)


def shown(tree: Tree, level: int = TOP) -> str:
    if isinstance(tree, str):
        text, own = str(tree), getattr(tree, "level", ATOM)
    elif len(tree) == 3 and tree[0] in _INFIX:
        own, left, right = _INFIX[tree[0]]
        text = f"{shown(tree[1], left)} {tree[0]} {shown(tree[2], right)}"
    elif tree[0] in _PREFIX:
        own, inner = _PREFIX[tree[0]]
        text = f"{tree[0]} {shown(tree[1], inner)}"
    else:
        text, own = " ".join([tree[0], *(shown(part, ATOM) for part in tree[1:])]), APPLICATION
    return text if own <= level else f"({text})"


def call(function: str, *arguments: str) -> str:
    return f"({' '.join([function, *arguments])})" if arguments else function
