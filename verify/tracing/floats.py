"""Notices arithmetic in Python's own floats, which no wrapper can see.

It steps through the followed code. An operation that ends without a call of any Python function was done by the
interpreter, and its source says whether it was done on floats. Floats that give the exact answer, as in n / 2, pass.
"""

import ast
import dis
import linecache
import math
import operator
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import cache
from types import CodeType, FrameType
from typing import Any

import numpy as np

from verify.evaluation.doubts import Place
from verify.language.numbers import is_typed
from verify.language.roles import FOLLOWED
from verify.tracing.frames import place_of, role

_OPERATORS: dict[type, Callable[..., Any]] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv},
    **{ast.Pow: operator.pow, ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod},
}
_ON_INTEGERS = (math.comb, math.factorial, math.gcd, math.isqrt, math.lcm, math.perm, math.isfinite, math.isinf)
_PASS_FLOATS_ON = (sum, pow, round, divmod, math.prod, math.floor, math.ceil, math.trunc)
_UNKNOWN = object()


@contextmanager
def watching_floats(report: Callable[[Place], None], is_followed: Callable[[], bool]) -> Iterator[None]:
    """Reports the line of each operation that rounds in floats."""
    suspects: dict[FrameType, Place] = {}  # the operation under way in each frame, until it calls some Python

    def on_call(frame: FrameType, *_: object) -> Any:
        if frame.f_code.co_name not in ("<genexpr>", "__float__"):
            suspects.clear()
        if role(frame) != FOLLOWED or not is_followed():
            return None
        frame.f_trace_opcodes = True
        return on_step

    def on_step(frame: FrameType, event: str, _: object) -> Any:
        if frame in suspects:
            report(suspects.pop(frame))
        if event == "line" and _rounds_when_compiled(frame.f_code.co_filename, frame.f_lineno):
            report(place_of(frame))
        node = _operations(frame.f_code, frame.f_code.co_filename).get(frame.f_lasti) if event == "opcode" else None
        if node and _may_round(node, frame):
            suspects[frame] = place_of(frame)
        return on_step

    before = sys.gettrace()
    sys._getframe().f_trace_opcodes = True  # Python 3.12 reports no step unless a frame has asked beforehand
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)


def _may_round(node: ast.AST, frame: FrameType) -> bool:
    """Whether the operation rounds in floats, should the interpreter do it by itself."""
    if isinstance(node, ast.Call):
        function = _value(node.func, frame)
        if any(function is known for known in _PASS_FLOATS_ON):
            return any(_has_floats(argument, frame) for argument in node.args)
        is_of_math = getattr(function, "__self__", None) is math and function not in _ON_INTEGERS
        return is_of_math or isinstance(function, np.ufunc)
    if isinstance(node, ast.Compare):
        return any(_is_rounded(side, frame) for side in (node.left, *node.comparators))
    if isinstance(node, ast.AugAssign):
        node = ast.BinOp(node.target, node.op, node.value)
    assert isinstance(node, ast.BinOp)
    is_sequence = isinstance(node.left, ast.List | ast.Tuple) or isinstance(node.right, ast.List | ast.Tuple)
    return type(node.op) in _OPERATORS and not is_sequence and _is_rounded(node, frame)


def _is_rounded(node: ast.AST, frame: FrameType) -> bool:
    try:
        value, exact = _both_ways(node, frame)
    except (TypeError, ArithmeticError):
        return _has_floats(node, frame)
    return isinstance(value, float) and not (is_typed(value) and Fraction(repr(value)) == exact)


def _both_ways(node: ast.AST, frame: FrameType | None) -> tuple[Any, Any]:
    """As Python computes it, and exactly. Raises TypeError unless it is made of plain numbers that can be looked up."""
    if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
        (a, exact_a), (b, exact_b) = _both_ways(node.left, frame), _both_ways(node.right, frame)
        if isinstance(node.op, ast.Pow) and (abs(b) > 2000 or b != int(b)):
            raise ArithmeticError
        return _OPERATORS[type(node.op)](a, b), _OPERATORS[type(node.op)](exact_a, exact_b)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        value, exact = _both_ways(node.operand, frame)
        return -value, -exact
    if type(value := _value(node, frame)) not in (int, float) or not math.isfinite(value):
        raise TypeError
    return value, Fraction(repr(value))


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
    return is_of_numpy or value is float or (isinstance(value, float | np.floating) and math.isfinite(value))


def _value(node: ast.AST, frame: FrameType | None) -> Any:
    """Of a constant, a name, or an attribute or entry of one, found with no code run."""
    if isinstance(node, ast.Constant):
        return node.value
    if isinstance(node, ast.Name) and frame:
        scopes = (frame.f_locals, frame.f_globals, frame.f_builtins)
        return next((scope[node.id] for scope in scopes if node.id in scope), _UNKNOWN)
    if isinstance(node, ast.Attribute):
        return getattr(_value(node.value, frame), "__dict__", {}).get(node.attr, _UNKNOWN)
    if isinstance(node, ast.Subscript) and type(owner := _value(node.value, frame)) in (list, tuple, dict):
        with suppress(LookupError, TypeError):
            return owner[_value(node.slice, frame)]
    return _UNKNOWN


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
    """The source of each instruction that does arithmetic, compares or calls, by its offset."""
    wanted = (i for i in dis.get_instructions(code) if i.opname in ("BINARY_OP", "COMPARE_OP", "CALL", "CALL_KW"))
    return {i.offset: node for i in wanted if (node := _nodes(file).get(tuple(i.positions or ())))}


@cache
def _nodes(file: str) -> dict[tuple[Any, ...], Any]:
    try:
        tree = ast.parse("".join(linecache.getlines(file)))
    except (SyntaxError, ValueError):
        return {}
    nodes = (node for node in ast.walk(tree) if isinstance(node, ast.BinOp | ast.AugAssign | ast.Compare | ast.Call))
    return {(node.lineno, node.end_lineno, node.col_offset, node.end_col_offset): node for node in nodes}
