"""Lets a follower see each operation that a claim performs on mpmath's numbers.

While it lasts, the operators of `mpf` and the functions of `mp` are wrapped, wherever the claim imported them to.
What mpmath and trusted code compute among themselves is not shown: see frames.py.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from functools import lru_cache
from math import isfinite
from types import FunctionType, MethodType
from typing import Any

import mpmath
from mpmath import mp

from reference_solvers.numerics.reals import FastReal
from reference_solvers.numerics.scalars import compare
from reference_solvers.numerics.vectors import OnMpf, arithmetic
from verify.evaluation.doubts import Place
from verify.language.numbers import follower, is_typed
from verify.language.roles import TRUSTED, role_of
from verify.tracing import frames

__arithmetic__ = "on behalf"  # see verify/language/roles.py

BINARY = ("add", "sub", "mul", "truediv", "pow", "mod", "floordiv")
UNARY = ("neg", "pos", "abs", "int", "float", "bool", "round")
COMPARISONS = ("lt", "le", "gt", "ge", "eq", "ne")

_MISSING = object()
_UNWRAPPED = ("make_mpf", *frames.ARITHMETICAL)

plain_mpf = mp.mpf.__new__


class Follower:
    """Each method gets what mpmath computed, and returns what the claim should get in its place."""

    ledger: Any = None

    def operation(self, name: str, result: Any, *operands: Any) -> Any:
        return result

    def comparison(self, name: str, result: bool, a: Any, b: Any) -> bool:
        return result

    def call(self, name: str, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        return function(*arguments, **options)

    def sign(self, result: int, a: Any, b: Any) -> int:
        """Of a − b, by the rule for ties."""
        return result

    def drawn(self, value: Any, exact: Fraction) -> Any:
        return value

    def read(self, number: Any, by_mpmath: Place | None, for_claim: bool) -> None:
        """Code that is not followed is reading an enclosed number: mpmath's, called at this line by a way that was not
        wrapped; or our own, for the claim itself or for trusted code."""


class Whole(int):
    """A drawn integer. Python would divide it in floats."""

    def __deepcopy__(self, _: object) -> "Whole":
        return self

    def __float__(self) -> float:
        return float(mp.mpf(int(self)))


def _on_whole(name: str) -> Callable[[Whole, Any], Any]:
    def method(self: Whole, other: Any) -> Any:
        result = getattr(int, name)(self, other)
        if type(result) is int:
            return Whole(result)
        in_floats = isinstance(other, float) or isinstance(result, float)
        return getattr(mp.mpf(int(self)), name, lambda _: result)(other) if in_floats else result

    return method


for _name in (f"__{side}{name}__" for name in BINARY for side in ("", "r")):
    setattr(Whole, _name, _on_whole(_name))


class _Dispatcher:
    """Stands between the wrappers and the follower, and knows which line is being followed."""

    def __init__(self, target: Follower) -> None:
        self.target, self.depth, self.ledger = target, 0, target.ledger
        self.place = ("", 0)

    def sees(self) -> bool:
        if self.depth or not (frame := frames.principal(sys._getframe(1))):
            return False
        self.place = frames.place_of(frame)
        return True

    def quietly(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        self.depth += 1
        try:
            return function(*arguments, **options)
        finally:
            self.depth -= 1

    def sign(self, a: Any, b: Any, scale: Any) -> int:
        if not self.sees():
            return compare(a, b, scale)
        return self.target.sign(self.quietly(compare, a, b, scale), a, b)

    def drawn(self, value: Any, exact: Fraction) -> Any:
        return self.target.drawn(value, exact)

    def build(self, source: Any, draw: Any) -> Any:
        """An aim learns nothing from inside a ready source, which is five times as fast when it is left alone."""
        if self.ledger or role_of(getattr(source, "__globals__", {})) != TRUSTED:
            return source(draw)
        with arithmetic.replaced(None):
            return self.quietly(source, draw)

    def read(self, number: Any) -> None:
        if self.depth:
            return
        reader = sys._getframe(2)
        for_claim, through_mpmath = frames.principal(reader), frames.principal(reader, also=frames.MPMATH)
        is_unwrapped = through_mpmath and not for_claim
        self.target.read(
            number, frames.place_of(through_mpmath) if through_mpmath and is_unwrapped else None, bool(for_claim)
        )


def place() -> Place:
    """The file and line of the operation that the follower is being shown."""
    return follower.get().place


@contextmanager
def following(target: Follower, into_vectors: bool = True) -> Iterator[None]:
    """Following the entries of vectors as well makes their arithmetic some twenty times as slow."""
    with ExitStack() as stack:
        if not follower.get():
            _wrap_everything(stack)
            if into_vectors:
                stack.enter_context(arithmetic.replaced(OnMpf(lambda x: mp.sqrt(x))))
        stack.callback(follower.reset, follower.set(_Dispatcher(target)))
        yield


@contextmanager
def unfollowed() -> Iterator[None]:
    seer = follower.get()
    seer.depth += 1
    try:
        yield
    finally:
        seer.depth -= 1


def _wrap_everything(stack: ExitStack) -> None:
    def replace(owner: Any, name: str, value: Any) -> None:
        before = vars(owner).get(name, _MISSING)
        stack.callback(lambda: delattr(owner, name) if before is _MISSING else setattr(owner, name, before))
        setattr(owner, name, value)

    for kind in (mp.mpf, mp.constant, FastReal):
        for name, wrapper in _operators(kind).items():
            replace(kind, name, wrapper)
    replace(mp.mpf, "__new__", _construct)
    replace(mp.mpc, "__new__", _complex(mp.mpc.__new__))
    replace(Fraction, "__float__", _unary("float", Fraction.__float__))
    for name in COMPARISONS:
        replace(Fraction, f"__{name}__", _against_literal(getattr(Fraction, f"__{name}__")))
    for owner in (mp, mpmath, *frames.own_modules(len(sys.modules))):
        for name in [name for name in dir(mp) if name[0] != "_"] if owner is mp else list(vars(owner)):
            if (wrapped := _wrapped(value := getattr(owner, name))) is not value:
                replace(owner, name, wrapped)


def _wrapped(value: Any) -> Any:
    """The wrapper of one of mpmath's functions, or a copy of a table of them. Anything else stays as it is."""
    if _is_of_mpmath(value):
        return _functions()[value]
    if type(value) is dict and any(map(_is_of_mpmath, value.values())):
        return {key: _wrapped(entry) for key, entry in value.items()}
    is_table = type(value) in (list, tuple) and any(map(_is_of_mpmath, value))
    return type(value)(map(_wrapped, value)) if is_table else value


def _is_of_mpmath(value: Any) -> bool:
    return type(value) in (FunctionType, MethodType) and value in _functions()


def _against_literal(compare: Any) -> Any:
    """Beside a Fraction, 0.3 means 3/10, as it does beside any other number."""
    return lambda a, b: compare(a, Fraction(repr(b)) if type(b) is float and isfinite(b) and is_typed(b) else b)


@lru_cache(maxsize=3)
def _operators(kind: type) -> dict[str, Any]:
    makers: dict[str, Any] = {f"__{name}__": (_unary, name) for name in UNARY}
    makers |= {f"__{name}__": (_comparison, name) for name in COMPARISONS}
    makers |= {f"__{name}__": (_binary, name) for name in BINARY}
    makers |= {f"__r{name}__": (_reflected, name) for name in BINARY}
    return {key: make(name, getattr(kind, key)) for key, (make, name) in makers.items() if hasattr(kind, key)}


@lru_cache(maxsize=1)
def _functions() -> dict[Any, Any]:
    public = {name: getattr(mp, name) for name in dir(mp) if name[0] != "_" and name not in _UNWRAPPED}
    plain = {f: name for name, f in public.items() if type(f) in (FunctionType, MethodType)}
    return {f: _function(name, f) for f, name in plain.items() if f.__code__.co_filename != frames.MATRICES}


def _unary(name: str, original: Any) -> Any:
    def wrapper(x: Any, *arguments: Any) -> Any:
        if not ((seer := follower.get()) and seer.sees()):
            return original(x, *arguments)
        return seer.target.operation(name, seer.quietly(original, x, *arguments), x, *arguments)

    return wrapper


def _binary(name: str, original: Any, step: int = 1, kind: str = "operation") -> Any:
    def wrapper(a: Any, b: Any) -> Any:
        if not ((seer := follower.get()) and seer.sees()):
            return original(a, b)
        result = seer.quietly(original, a, b)
        return result if result is NotImplemented else getattr(seer.target, kind)(name, result, *(a, b)[::step])

    return wrapper


def _reflected(name: str, original: Any) -> Any:
    return _binary(name, original, step=-1)


def _comparison(name: str, original: Any) -> Any:
    return _binary(name, original, kind="comparison")


def _construct(kind: type, *value: Any, **options: Any) -> Any:
    if not (kind is mp.mpf and value and (seer := follower.get()) and seer.sees()):
        return plain_mpf(kind, *value, **options)
    return seer.target.operation("pos", seer.quietly(plain_mpf, kind, *value, **options), *value)


def _complex(original: Any) -> Any:
    def wrapper(*arguments: Any, **options: Any) -> Any:
        result, seer = original(*arguments, **options), follower.get()
        return seer.target.operation("complex", result) if seer and seer.sees() else result

    return wrapper


def _function(name: str, original: Any) -> Any:
    def wrapper(*arguments: Any, **options: Any) -> Any:
        if not ((seer := follower.get()) and seer.sees()):
            return original(*arguments, **options)
        arguments = tuple(list(a) if isinstance(a, Iterator) else a for a in arguments)  # run these while followed
        seer.sees()  # and come back to this line
        return seer.quietly(seer.target.call, name, original, *arguments, **options)

    return wrapper
