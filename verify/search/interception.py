"""Lets a follower see each operation that a claim performs on mpmath's numbers.

While it lasts, the operators of `mpf` and the functions of `mp` are wrapped, wherever the claim imported them to.
What mpmath, the reference solvers and the built-in sources compute among themselves is not shown.
"""

import math
import operator
import re
import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from functools import lru_cache
from types import BuiltinFunctionType, FrameType, FunctionType, MethodType
from typing import Any

import gmpy2
import mpmath
from mpmath import mp

from reference_solvers.numerics.reals import FastReal, from_mpfr
from reference_solvers.numerics.vectors import Vector, arithmetic
from verify.language.claims import BUILT_IN
from verify.language.numbers import follower

BINARY = ("add", "sub", "mul", "truediv", "pow", "mod", "floordiv")
UNARY = ("neg", "pos", "abs", "int", "float", "bool", "round")
COMPARISONS = ("lt", "le", "gt", "ge", "eq", "ne")

# These compute on their caller's behalf.
_GO_BETWEENS = re.compile(
    r"verify\.(language\.(numbers|checks)|search\.interception)$|fractions|numbers|numpy|statistics"
    r"|mpmath\.matrices\.matrices|reference_solvers\.numerics\.(vectors|matrices|mpfr)"
)
_UNSEEN = re.compile(
    rf"(mpmath|hypothesis|reference_solvers|verify\.(search|run)|{BUILT_IN}\.(common|\w+\.(instances|readings)))\b"
)
_LIBRARIES = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})
_MISSING = object()

plain_mpf = mp.mpf.__new__


class Follower:
    """Each method gets what mpmath computed, and returns what the claim should get in its place."""

    is_rigorous = False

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

    def lost(self) -> None:
        """A function of mpmath that was not wrapped is about to read one of the follower's numbers."""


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


def claim_frame() -> FrameType | None:
    """The frame that asked for the operation under way, if it is one that a follower sees."""
    frame: FrameType | None = sys._getframe(1)
    while frame and (role := _role(frame.f_globals.get("__name__", ""))) == "go-between":
        frame = frame.f_back
    return frame if frame and role == "claim" else None


@lru_cache(maxsize=1024)
def _role(module: str) -> str:
    return "go-between" if _GO_BETWEENS.match(module) else "unseen" if _UNSEEN.match(module) else "claim"


class _Dispatcher:
    """Stands between the wrappers and the follower, and knows which line is being followed."""

    def __init__(self, target: Follower) -> None:
        self.target, self.depth, self.is_rigorous = target, 0, target.is_rigorous
        self.place = ("", 0)

    def sees(self) -> bool:
        if self.depth or not (frame := claim_frame()):
            return False
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("verify.language"):
            frame = frame.f_back
        self.place = frame.f_code.co_filename, frame.f_lineno
        return True

    def sign(self, result: int, a: Any, b: Any) -> int:
        return self.target.sign(result, a, b) if self.sees() else result

    def drawn(self, value: Any, exact: Fraction) -> Any:
        return self.target.drawn(value, exact)


def place() -> tuple[str, int]:
    """The file and line of the operation that the follower is being shown."""
    return follower.get().place


@contextmanager
def following(target: Follower, into_vectors: bool = True) -> Iterator[None]:
    """Following the entries of vectors as well makes their arithmetic some twenty times as slow."""
    with ExitStack() as stack:
        if not follower.get():
            _wrap_everything(stack)
            if into_vectors:
                stack.enter_context(arithmetic.replaced(_OnMpf()))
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
    replace(Fraction, "__float__", _unary("float", Fraction.__float__))
    functions = _functions()
    for owner in (mp, mpmath, math, *_own_modules(len(sys.modules))):
        names = [name for name in dir(mp) if name[0] != "_"] if owner is mp else list(vars(owner))
        for name in names:
            if (
                type(value := getattr(owner, name)) in (FunctionType, MethodType, BuiltinFunctionType)
                and value in functions
            ):
                replace(owner, name, functions[value])


@lru_cache(maxsize=1)
def _own_modules(count: int) -> list[Any]:
    """Those that are not installed libraries, and so may hold a claim or its helpers."""
    files = ((module, getattr(module, "__dict__", {}).get("__file__")) for module in list(sys.modules.values()))
    return [module for module, file in files if isinstance(file, str) and not file.startswith(_LIBRARIES)]


@lru_cache(maxsize=3)
def _operators(kind: type) -> dict[str, Any]:
    makers: dict[str, Any] = {f"__{name}__": (_unary, name) for name in UNARY}
    makers |= {f"__{name}__": (_comparison, name) for name in COMPARISONS}
    makers |= {f"__{name}__": (_binary, name) for name in BINARY}
    makers |= {f"__r{name}__": (_reflected, name) for name in BINARY}
    return {key: make(name, getattr(kind, key)) for key, (make, name) in makers.items() if hasattr(kind, key)}


@lru_cache(maxsize=1)
def _functions() -> dict[Any, Any]:
    public = {name: getattr(mp, name) for name in dir(mp) if name[0] != "_" and name != "make_mpf"}
    wrapped = {f: _function(name, f) for name, f in public.items() if type(f) in (FunctionType, MethodType)}
    return wrapped | {f: _asking_for_floats(f) for f in (math.log, math.log2, math.log10)}


def _asking_for_floats(original: Any) -> Any:
    """These read an integer without asking it to become a float, which would be noticed."""
    return lambda *arguments: original(*(float(x) if type(x) is Whole else x for x in arguments))


def _unary(name: str, original: Any) -> Any:
    def wrapper(x: Any, *arguments: Any) -> Any:
        result, seer = original(x, *arguments), follower.get()
        return seer.target.operation(name, result, x, *arguments) if seer and seer.sees() else result

    return wrapper


def _binary(name: str, original: Any, step: int = 1) -> Any:
    def wrapper(a: Any, b: Any) -> Any:
        result, seer = original(a, b), follower.get()
        seen = result is not NotImplemented and seer and seer.sees()
        return seer.target.operation(name, result, *(a, b)[::step]) if seen else result

    return wrapper


def _reflected(name: str, original: Any) -> Any:
    return _binary(name, original, -1)


def _comparison(name: str, original: Any) -> Any:
    def wrapper(a: Any, b: Any) -> Any:
        seer = follower.get()
        if not (seer and seer.sees()):
            return original(a, b)
        with unfollowed():  # Python derives != from ==
            result = original(a, b)
        return result if result is NotImplemented else seer.target.comparison(name, result, a, b)

    return wrapper


def _construct(kind: type, *value: Any, **options: Any) -> Any:
    result, seer = plain_mpf(kind, *value, **options), follower.get()
    seen = kind is mp.mpf and value and seer and seer.sees()
    return seer.target.operation("pos", result, *value) if seen else result


def _function(name: str, original: Any) -> Any:
    def wrapper(*arguments: Any, **options: Any) -> Any:
        if not (seer := follower.get()) or seer.depth:
            return original(*arguments, **options)
        if not seer.sees():
            if name in ("convert", "mpmathify") and _is_reading_for_a_claim(arguments[0]):
                seer.target.lost()
            return original(*arguments, **options)
        arguments = tuple(list(a) if isinstance(a, Iterator) else a for a in arguments)  # run these while followed
        with unfollowed():
            return seer.target.call(name, original, *arguments, **options)

    return wrapper


def _is_reading_for_a_claim(x: Any) -> bool:
    """Whether a claim called mpmath with a follower's number, through a name that it kept in a table or a closure."""
    frame: FrameType | None = sys._getframe(2)
    if type(x) in (mp.mpf, FastReal) or not isinstance(x, mp.mpf):
        return False
    while frame and frame.f_globals.get("__name__", "").startswith(("mpmath", __name__)):
        frame = frame.f_back
    return bool(frame and _role(frame.f_globals.get("__name__", "")) == "claim")


def _on_mpf(operation: Callable[..., Any]) -> Any:
    return staticmethod(lambda *operands: operation(*map(from_mpfr, operands)))


class _OnMpf:
    """An Arithmetic that keeps the entries of vectors as mpmath numbers, so that they are followed too."""

    add, sub, mul, div = map(_on_mpf, (operator.add, operator.sub, operator.mul, operator.truediv))
    minus, abs, pow = _on_mpf(operator.neg), _on_mpf(operator.abs), _on_mpf(operator.pow)
    sqrt, log, exp = _on_mpf(lambda x: mp.sqrt(x)), _on_mpf(lambda x: mp.log(x)), _on_mpf(lambda x: mp.exp(x))

    def load(self, x: Any) -> Any:
        if type(x) is gmpy2.mpfr and (seer := follower.get()).sees():  # an eigenvalue, say
            seer.target.lost()
        return +from_mpfr(x)

    def dot(self, u: Vector, v: Vector) -> Any:
        return sum([a * b for a, b in zip(u, v, strict=True)], mp.zero)

    def norm(self, v: Vector) -> Any:
        return abs(v[0]) if len(v) == 1 else mp.sqrt(sum([a**2 for a in v], mp.zero))

    def same(self, u: Vector, v: Vector) -> bool:
        return tuple(u) == tuple(v)
