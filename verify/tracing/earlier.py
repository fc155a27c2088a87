"""Numbers that a user's code computed before the confirmation began: at import, or into a cache.

Most show by their digits that they were rounded. But 1 − 10⁻²⁰ comes out as 1, which looks exact.
"""

import ast
import linecache
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from types import CodeType, FrameType
from typing import Any

from mpmath import mp

from verify.evaluation.enclosed import SHORT_BITS
from verify.language.numbers import is_typed
from verify.language.roles import FOLLOWED, role_of
from verify.tracing.frames import own_modules
from verify.tracing.interception import unfollowed

_CACHE = type(cache(int))
_FORMULA = ast.BinOp | ast.UnaryOp | ast.Name | ast.Constant | ast.operator | ast.unaryop | ast.Load


@contextmanager
def forgetting_caches() -> Iterator[None]:
    """Empties the caches of followed modules, so that their functions run again; and afterwards, of what they gave."""
    modules = (vars(module) for module in own_modules(len(sys.modules)))
    caches = [f for names in modules if role_of(names) == FOLLOWED for f in names.values() if type(f) is _CACHE]
    for function in caches:
        function.cache_clear()
    try:
        yield
    finally:
        for function in caches:
            function.cache_clear()


def was_rounded_at_import(name: str, frame: FrameType) -> bool:
    """Whether this global looks exact, although its formula gives something else with more digits."""
    value: Any = frame.f_globals.get(name)
    looks_exact = is_typed(value) if type(value) is float else type(value) is mp.mpf and value.bc <= SHORT_BITS
    if looks_exact and (formula := _formulas(frame.f_code.co_filename).get(name)):
        with unfollowed(), suppress(Exception):
            again = eval(formula, frame.f_globals, {"_exactly": _exactly})
            return bool(abs(again - _exactly(value)) > 2**20 * mp.eps * abs(again))
    return False


def _exactly(number: Any) -> Any:
    return mp.mpf(repr(number) if type(number) is float else number)


@cache
def _formulas(file: str) -> dict[str, CodeType]:
    """The arithmetic that a module assigns to each name, made to compute in mpmath."""
    with suppress(SyntaxError, ValueError):
        body = ast.parse("".join(linecache.getlines(file))).body
        assigned = [(node.targets[0], node.value) for node in body if isinstance(node, ast.Assign)]
        assigned += [(node.target, node.value) for node in body if isinstance(node, ast.AnnAssign) and node.value]
        pairs = [pair for target, value in assigned for pair in _unpacked(target, value)]
        formulas = {name.id: value for name, value in pairs if isinstance(name, ast.Name)}
        return {name: compile(_in_mpmath(f), file, "eval") for name, f in formulas.items() if isinstance(f, ast.BinOp)}
    return {}


def _unpacked(target: ast.expr, value: ast.expr) -> Iterable[tuple[ast.expr, ast.expr]]:
    if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
        return zip(target.elts, value.elts)
    return [(target, value)]


def _in_mpmath(node: ast.expr) -> str:
    if isinstance(node, ast.BinOp):
        sides = (ast.parse(_in_mpmath(side), mode="eval").body for side in (node.left, node.right))
        return ast.unparse(ast.BinOp(next(sides), node.op, next(sides)))
    is_harmless = all(isinstance(part, _FORMULA) or _is_of_mpmath(part) for part in ast.walk(node))
    return f"_exactly({ast.unparse(node)})" if is_harmless else "None"


def _is_of_mpmath(node: ast.AST) -> bool:
    """No other function is called a second time."""
    named = node.func if isinstance(node, ast.Call) else node
    return isinstance(named, ast.Attribute | ast.Name) and hasattr(mp, getattr(named, "attr", getattr(named, "id", "")))
