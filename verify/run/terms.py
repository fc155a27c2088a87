"""The check that an instance was measured at, in symbols, with the value of each term in it."""

import ast
import linecache
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice
from types import FrameType
from typing import Any

from mpmath import mp

from reference_solvers.numerics import latex
from reference_solvers.numerics.vectors import Matrix, Vector
from verify.errors import Unmet
from verify.language.checks import Check, as_formula
from verify.language.claims import Claim
from verify.language.numbers import show
from verify.language.sources import Instance
from verify.logic.kernel import SMT_LIB
from verify.logic.terms import Scalar, Term
from verify.proof import notation
from verify.search.judge import Measured

MOST_TERMS, LONGEST_VALUE = 16, 200
PURE = ("norm", "abs", "len")  # calls that are safe to make again

Record = dict[str, Any]


def in_symbols(claim: Claim, instance: Instance, measured: Measured) -> Record | None:
    """The claim is run again up to that check. A theorem gives its terms, and a plain claim the text of its line."""
    (index, order), digits = measured.position, instance.digits
    checks: Any = partial(claim.checklist().checks, seed=instance.seed) if claim.checklist else claim.function
    with mp.workdps(digits), suppress(Unmet, StopIteration):
        subject = instance.subject(digits) if claim.policy.shares_instances else instance.rebuilt(digits)
        items = [next(islice(claim.each(subject), index, None))] if claim.each and index is not None else []
        running = checks(subject, *items)
        check = next(islice((entry for entry in running if isinstance(entry, Check)), order, None))
        if check.place != measured.check.place or show(check.left, 5) != show(measured.check.left, 5):
            return None  # it was measured at more digits, where a run can go further
        return _of_terms(*check.origin) if check.origin else _of_code(check, _innermost(running))
    return None


def _of_terms(value: Any, check: Check) -> Record:
    formula, terms = as_formula(check), []
    for term in islice(dict.fromkeys(_parts(formula)), MOST_TERMS):
        with suppress(ArithmeticError, LookupError, ValueError):  # in a branch that was not taken
            terms.append({"latex": notation.latex(term), "value": latex.number(value(term), 8)})
    return {"latex": notation.latex(formula), "terms": terms}


def _parts(term: Term) -> Iterator[Term]:
    if term.op in (*SMT_LIB, "/", "root", "power", "log", "exp", "ceil", "floor"):
        yield from (part for arg in term.args for part in _parts(arg))
    elif isinstance(term, Scalar) and term.op != "number":
        yield term


def _innermost(running: Any) -> FrameType:
    return _innermost(inner) if hasattr(inner := running.gi_yieldfrom, "gi_frame") else running.gi_frame


def _of_code(check: Check, frame: FrameType) -> Record | None:
    if not (call := _call_at(*check.place)):
        return None
    terms = []
    is_in_scope = frame.f_code.co_filename == check.place[0] and abs(frame.f_lineno - call.lineno) < 9
    for text in islice(dict.fromkeys(map(ast.unparse, _operands(*call.args))), MOST_TERMS) if is_in_scope else ():
        with suppress(Exception):  # a variable of a comprehension, say
            value = eval(text, frame.f_globals, frame.f_locals)
            if (
                isinstance(value, int | float | Fraction | mp.mpf | Vector | Matrix)
                and len(show(value)) < LONGEST_VALUE
            ):
                terms.append({"code": text, "value": show(value)})
    return {"code": _as_relation(call, check), "terms": terms}


def _call_at(file: str, line: int) -> ast.Call | None:
    with suppress(SyntaxError):
        calls = (node for node in ast.walk(ast.parse("".join(linecache.getlines(file)))) if isinstance(node, ast.Call))
        makers = ("at_most", "at_least", "less", "greater", "equal", "that")
        found = [c for c in calls if c.lineno == line and ast.unparse(c.func).rpartition(".")[2] in makers and c.args]
        return found[0] if len(found) == 1 else None
    return None


def _as_relation(call: ast.Call, check: Check) -> str:
    if check.relation == "is" or len(call.args) < 2:
        return ast.unparse(call.args[0])
    left, right = call.args[:2]
    for keyword in call.keywords:
        right = ast.BinOp(keyword.value, ast.Mult(), right) if keyword.arg == "constant" else right
    return f"{ast.unparse(left)} {check.relation} {ast.unparse(right)}"


def _operands(*nodes: ast.AST) -> Iterator[ast.expr]:
    for node in nodes:
        calls = [inner for inner in ast.walk(node) if isinstance(inner, ast.Call)]
        is_pure = all(ast.unparse(call.func) in PURE for call in calls)
        is_product = isinstance(node, ast.BinOp) and isinstance(node.op, ast.MatMult)
        if is_pure and (is_product or isinstance(node, ast.Name | ast.Attribute | ast.Subscript | ast.Call)):
            yield node  # type: ignore[misc]
        else:
            yield from _operands(*(node.args if isinstance(node, ast.Call) else ast.iter_child_nodes(node)))
