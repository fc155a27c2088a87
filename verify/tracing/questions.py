"""Refuses the questions that Python answers about a symbol without asking it: `is`, `isinstance`, `try` and their kin.

The answer would be about the symbol, and not about the number that it stands for, so a proof would miss a branch.
"""

import abc
import ast
import contextlib
import dataclasses
import fractions
import gc
import inspect
import linecache
import numbers
import operator
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any

from mpmath import mp

from reference_solvers import numerics
from verify.errors import TimeUp, Unanswerable
from verify.language.roles import FOLLOWED
from verify.tracing import frames

_DISCREET = {
    Path(__file__).parents[1],
    Path(inspect.getfile(numerics)).parent,
    *(Path(inspect.getfile(owner)) for owner in (abc, contextlib, dataclasses, fractions, numbers)),
    *(Path(method.__code__.co_filename) for method in (mp.convert, mp.workdps, mp.chop)),  # mpmath's contexts
}
NOSY = (isinstance, hasattr, type, id, callable, getattr, vars, dir, operator.is_, operator.is_not, eval, exec)
_UNKNOWN = object()


@contextmanager
def refusing_questions(symbol: type) -> Iterator[None]:
    """Each line that runs in the body is read first. Any refusal gets the line that caused it."""

    def trace(frame: FrameType, event: str, _: Any) -> Any:
        if event == "call" and any(frame.f_code is getattr(callback, "__code__", None) for callback in gc.callbacks):
            return None  # Hypothesis times each collection, which may begin at any line
        if event == "call" and _is_discreet(frame):
            if frames.role(frame) == frames.MPMATH and not frame.f_code.co_name.startswith(("__", "_get", "<lambda>")):
                _refuse_in_mpmath(frame, symbol)
            return None
        if event == "line" and (question := _question(frame, symbol)):
            raise Unanswerable(f"a symbol cannot answer `{question}`")
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        yield
        if sys.gettrace() is not trace:  # Python stops tracing after a refusal, even if a finaliser swallowed that
            raise Unanswerable("some of its code could not be read as it ran")
    except (Unanswerable, Exception) as error:
        sys.settrace(before)
        if isinstance(error, TimeUp):
            raise
        problem = str(error) if isinstance(error, Unanswerable) else f"{type(error).__name__}: {error}"
        raise Unanswerable(f"{_line_of(error)}{problem}") from None
    finally:
        sys.settrace(before)


def _is_discreet(frame: FrameType) -> bool:
    """Whether it is code that is known to ask only what it may: the engine's, mpmath's core, and a few libraries'."""
    return _is_in_discreet_file(frame.f_globals.get("__file__") or frame.f_code.co_filename)


@cache
def _is_in_discreet_file(file: str) -> bool:
    return any(Path(file).is_relative_to(known) for known in _DISCREET)


def _refuse_in_mpmath(frame: FrameType, symbol: type) -> None:
    is_asked = not (frame.f_back and _is_discreet(frame.f_back))
    if is_asked and any(issubclass(type(value), symbol) for value in frame.f_locals.values()):
        raise Unanswerable("mpmath's functions cannot take a symbol; use verify.sqrt, or state a @theorem")


def _line_of(error: BaseException) -> str:
    theirs = [(frame, line) for frame, line in traceback.walk_tb(error.__traceback__) if frames.role(frame) == FOLLOWED]
    outermost_last = [pair for pair in theirs if not frames.is_installed(pair[0].f_code.co_filename)] or theirs
    return f"{Path(outermost_last[-1][0].f_code.co_filename).name}:{outermost_last[-1][1]}: " if theirs else ""


def _question(frame: FrameType, symbol: type) -> str:
    def may_be_symbol(node: ast.AST) -> bool:
        value = _value(node, frame, symbol)
        return value is _UNKNOWN or issubclass(type(value), symbol)

    nodes = _nodes(frame.f_code.co_filename)
    if nodes is None:
        is_generated = frame.f_code.co_name.startswith("__")  # by dataclass or namedtuple
        return "" if is_generated else "code that has no source"
    for node, parent in nodes.get(frame.f_lineno, ()):
        if isinstance(node, ast.Try | ast.TryStar | ast.With | ast.Match):
            return type(node).__name__.lower()
        if isinstance(node, ast.Call) and isinstance(parent, ast.Expr) and _is_rooted_in(symbol, node.func, frame):
            return ast.unparse(node)  # with its result unused, it is there to change something
        if isinstance(node, ast.Compare) and any(isinstance(op, ast.Is | ast.IsNot) for op in node.ops):
            if any(map(may_be_symbol, (node.left, *node.comparators))):
                return "is"
        elif isinstance(node, ast.Name | ast.Attribute) and any(_value(node, frame, symbol) is f for f in NOSY):
            arguments = parent.args if isinstance(parent, ast.Call) and parent.func is node else None
            is_plain_getattr = _value(node, frame, symbol) is getattr and len(arguments or ()) == 2
            if not arguments or (not is_plain_getattr and any(map(may_be_symbol, arguments[:1]))):
                return ast.unparse(node)
        elif isinstance(node, ast.Attribute) and node.attr.startswith("_") and may_be_symbol(node.value):
            return node.attr
    return ""


def _is_rooted_in(symbol: type, node: ast.AST, frame: FrameType) -> bool:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return issubclass(type(_value(node, frame, symbol)), symbol)


def _value(node: ast.AST, frame: FrameType, symbol: type) -> Any:
    """Of a constant, a name or an attribute of one, as the line begins."""
    if isinstance(node, ast.Constant):
        return node.value
    if isinstance(node, ast.Name):
        if node.id in _assigned_within(frame.f_code.co_filename).get(frame.f_lineno, ()):
            return _UNKNOWN
        scopes = (frame.f_locals, frame.f_globals, frame.f_builtins)
        return next((scope[node.id] for scope in scopes if node.id in scope), _UNKNOWN)
    if isinstance(node, ast.Attribute) and (owner := _value(node.value, frame, symbol)) is not _UNKNOWN:
        return _UNKNOWN if issubclass(type(owner), symbol) else getattr(owner, "__dict__", {}).get(node.attr, _UNKNOWN)
    return _UNKNOWN


@cache
def _nodes(file: str) -> dict[int, list[tuple[ast.AST, ast.AST]]] | None:
    """For each line, the nodes that begin on it, with their parents."""
    if not (lines := linecache.getlines(file)):
        return None
    found: dict[int, list[tuple[ast.AST, ast.AST]]] = {}
    for parent in ast.walk(ast.parse("".join(lines))):
        for node in ast.iter_child_nodes(parent):
            found.setdefault(getattr(node, "lineno", 0), []).append((node, parent))
    return found


@cache
def _assigned_within(file: str) -> dict[int, set[str]]:
    """A name that its own line assigns may change before it is read."""
    return {
        line: {node.id for node, _ in pairs if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
        for line, pairs in (_nodes(file) or {}).items()
    }
