"""Notices arithmetic in Python's own floats, which no wrapper can see.

It steps through the followed code. An operation that ends without a call of any Python function was done by the
interpreter, and its source says whether it was done on floats. Floats that give the exact answer, as in n / 2, pass.
"""

import ast
import cmath
import decimal
import dis
import linecache
import math
import operator
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import cache
from inspect import getattr_static, ismemberdescriptor
from types import CodeType, FrameType
from typing import Any

import numpy as np
from mpmath import mp

from verify.evaluation.doubts import FLOATS, ROUTINE, STALE, Place
from verify.language.numbers import is_typed
from verify.language.roles import FOLLOWED, TRUSTED
from verify.tracing.earlier import was_rounded_at_import
from verify.tracing.frames import MPMATH, is_library, place_of, role

_OPERATORS: dict[type, Callable[..., Any]] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv},
    **{ast.Pow: operator.pow, ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod},
}
_ON_INTEGERS = (math.comb, math.factorial, math.gcd, math.isqrt, math.lcm, math.perm, math.isfinite, math.isinf)
_PASS_FLOATS_ON = (sum, pow, round, divmod, math.prod, math.floor, math.ceil, math.trunc)
_EVALUATED = (len, min, max, abs, sum, math.floor, math.ceil)
_INSTRUCTIONS = ("BINARY_OP", "COMPARE_OP", "CALL", "CALL_KW", "LOAD_GLOBAL")
_UNKNOWN = object()
_returned: dict[ast.AST, Any] = {}  # what each call of followed code last gave


@contextmanager
def watching_floats(report: Callable[[str, Place], None], is_followed: Callable[[], bool]) -> Iterator[None]:
    """Reports the line of each operation that rounds out of sight, with the doubt that it raises."""
    before, watcher = sys.gettrace(), _Watcher(report, is_followed)
    sys._getframe().f_trace_opcodes = True  # Python 3.12 reports no step unless a frame has asked beforehand
    with decimal.localcontext() as context:
        context.clear_flags()
        sys.settrace(watcher.on_call)
        try:
            yield
        finally:
            sys.settrace(before)
            _returned.clear()


class _Watcher:
    def __init__(self, report: Callable[[str, Place], None], is_followed: Callable[[], bool]) -> None:
        self.report, self.is_followed = report, is_followed
        self.suspects: dict[FrameType, Place] = {}  # the operation under way in each frame, until it calls some Python
        self.latest: dict[FrameType | None, ast.AST] = {}

    def on_call(self, frame: FrameType, *_: object) -> Any:
        if frame.f_code.co_name not in ("<genexpr>", "__float__"):
            self.suspects.clear()
        if not self.is_followed():
            return None
        if role(frame) == FOLLOWED:
            frame.f_trace_opcodes = True
            return self.on_step
        is_called_directly = frame.f_back and role(frame.f_back) == FOLLOWED
        return self.on_library if is_called_directly and is_library(frame.f_code.co_filename) else None

    def on_library(self, frame: FrameType, event: str, result: object) -> Any:
        """A library's float was rounded somewhere. So was a number from mpmath, if it was called by no wrapper."""
        if event == "return" and frame.f_back and role(frame) != TRUSTED:
            if isinstance(result, float | complex):
                self.report(FLOATS, place_of(frame.f_back))
            elif role(frame) == MPMATH and type(result) is mp.mpf and frame.f_code.co_name != "<lambda>":
                self.report(ROUTINE, place_of(frame.f_back))
        return self.on_library

    def on_step(self, frame: FrameType, event: str, result: object) -> Any:
        flags = decimal.getcontext().flags
        if frame in self.suspects or flags[decimal.Inexact] or flags[decimal.FloatOperation]:
            self.report(FLOATS, self.suspects.pop(frame, place_of(frame)))
        if event == "line" and _rounds_when_compiled(frame.f_code.co_filename, frame.f_lineno):
            self.report(FLOATS, place_of(frame))
        if event == "return" and frame.f_back in self.latest:
            _returned[self.latest[frame.f_back]] = result
        if event == "opcode" and (node := _operations(frame.f_code, frame.f_code.co_filename).get(frame.f_lasti)):
            self.latest[frame] = node
            if isinstance(node, ast.Name):
                if was_rounded_at_import(node.id, frame):
                    self.report(STALE, place_of(frame))
            elif _may_round(node, frame):
                self.suspects[frame] = place_of(frame)
        return self.on_step


def _may_round(node: ast.AST, frame: FrameType) -> bool:
    """Whether the operation rounds in floats, should the interpreter do it by itself."""
    if isinstance(node, ast.Call):
        _returned.pop(node, None)
        function = _value(node.func, frame)
        if _is_among(function, _PASS_FLOATS_ON):
            return _is_rounded(node, frame)
        is_mapped = function is map and _computes_in_floats(_value(node.args[0], frame))
        return is_mapped or _computes_in_floats(function)
    if isinstance(node, ast.Compare):
        return any(_is_rounded(side, frame) for side in (node.left, *node.comparators))
    if isinstance(node, ast.AugAssign):
        node = ast.BinOp(node.target, node.op, node.value)
    assert isinstance(node, ast.BinOp)
    is_sequence = isinstance(node.left, ast.List | ast.Tuple) or isinstance(node.right, ast.List | ast.Tuple)
    return type(node.op) in _OPERATORS and not is_sequence and _is_rounded(node, frame)


def _computes_in_floats(function: Any) -> bool:
    is_of_math = _is_among(getattr(function, "__self__", None), (math, cmath)) and function not in _ON_INTEGERS
    return (is_of_math and function not in _PASS_FLOATS_ON) or function is complex or isinstance(function, np.ufunc)


def _is_among(value: Any, known: Iterable[Any]) -> bool:
    return any(value is other for other in known)


def _is_rounded(node: ast.AST, frame: FrameType) -> bool:
    try:
        value, exact = _both_ways(node, frame)
    except (TypeError, ValueError, ArithmeticError):
        return _has_floats(node, frame)
    if not isinstance(value, float):
        return value != exact
    return not (math.isfinite(value) and Fraction(repr(value) if is_typed(value) else value) == exact)


def _both_ways(node: ast.AST, frame: FrameType | None) -> tuple[Any, Any]:
    """As Python computes it, and exactly. Raises TypeError unless it is made of plain numbers that can be looked up."""
    if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
        (a, exact_a), (b, exact_b) = _both_ways(node.left, frame), _both_ways(node.right, frame)
        if not all(type(x) in (int, float) for x in (a, b)):
            raise TypeError
        if isinstance(node.op, ast.Pow) and (abs(b) > 2000 or b != int(b)):
            raise ArithmeticError
        return _OPERATORS[type(node.op)](a, b), _OPERATORS[type(node.op)](exact_a, exact_b)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        value, exact = _both_ways(node.operand, frame)
        return -value, -exact
    if isinstance(node, ast.Call) and _is_among(function := _value(node.func, frame), _EVALUATED) and not node.keywords:
        if function is len and isinstance(sized := _value(node.args[0], frame), list | tuple | dict | range):
            return len(sized), Fraction(len(sized))
        values, exact = zip(*(_both_ways(argument, frame) for argument in node.args))
        return function(*values), Fraction(function(*exact))
    if type(value := _value(node, frame)) in (list, tuple):
        return value, [*map(_exact, value)]
    return value, _exact(value)


def _exact(value: Any) -> Fraction:
    if type(value) not in (int, float) or not math.isfinite(value):
        raise TypeError
    return Fraction(repr(value))


def _has_floats(node: ast.AST, frame: FrameType) -> bool:
    """Whether it divides, or names a float, a container of floats, or a library that computes in them."""
    if isinstance(node, ast.Div):
        return True
    if (value := _value(node, frame)) is _UNKNOWN:
        return any(_has_floats(part, frame) for part in ast.iter_child_nodes(node))
    entries = value.values() if type(value) is dict else value if type(value) in (list, tuple) else [value]
    return any(map(_is_float, entries))


def _is_float(value: Any) -> bool:
    if type(value) is np.ndarray:
        return value.dtype.kind in "fc"
    is_of_numpy = callable(value) and str(getattr(value, "__module__", "")).partition(".")[0] == np.__name__
    return is_of_numpy or value is float or (isinstance(value, float | complex | np.inexact) and cmath.isfinite(value))


def _value(node: ast.AST, frame: FrameType | None) -> Any:
    """Of a constant, a name, an attribute or entry of one, or a call that has returned. No code is run."""
    if isinstance(node, ast.Constant):
        return node.value
    if isinstance(node, ast.Name) and frame:
        scopes = (frame.f_locals, frame.f_globals, frame.f_builtins)
        return next((scope[node.id] for scope in scopes if node.id in scope), _UNKNOWN)
    if isinstance(node, ast.Attribute):
        owner = _value(node.value, frame)
        if isinstance(owner, tuple) and node.attr in getattr(owner, "_fields", ()):
            return getattr(owner, node.attr)
        found = getattr_static(owner, node.attr, _UNKNOWN)
        return getattr(owner, node.attr, _UNKNOWN) if ismemberdescriptor(found) else found
    if isinstance(node, ast.Subscript) and type(owner := _value(node.value, frame)) in (list, tuple, dict):
        with suppress(LookupError, TypeError):
            return owner[_value(node.slice, frame)]
    return _returned.get(node, _UNKNOWN) if isinstance(node, ast.Call) else _UNKNOWN


@cache
def _rounds_when_compiled(file: str, line: int) -> bool:
    """The compiler turns 1 - 1e-20 into 1.0, which looks as if it had been typed."""
    for node in _nodes(file).values():
        if node.lineno == line and isinstance(node, ast.BinOp):
            with suppress(TypeError, ArithmeticError):
                value, exact = _both_ways(node, None)
                slack = 0 if is_typed(value) else abs(value) / 2**40  # a long float gets a wide ball in any case
                if isinstance(value, float) and abs(Fraction(repr(value)) - exact) > slack:
                    return True
    return False


@cache
def _operations(code: CodeType, file: str) -> dict[int, ast.AST]:
    """The source of each instruction that does arithmetic, compares, calls or reads a global, by its offset."""
    wanted = (i for i in dis.get_instructions(code) if i.opname in _INSTRUCTIONS)
    return {i.offset: node for i in wanted if (node := _nodes(file).get(tuple(i.positions or ())))}


@cache
def _nodes(file: str) -> dict[tuple[Any, ...], Any]:
    try:
        tree = ast.parse("".join(linecache.getlines(file)))
    except (SyntaxError, ValueError):
        return {}
    kinds = ast.BinOp | ast.AugAssign | ast.Compare | ast.Call | ast.Name
    nodes = (node for node in ast.walk(tree) if isinstance(node, kinds))
    return {(node.lineno, node.end_lineno, node.col_offset, node.end_col_offset): node for node in nodes}
