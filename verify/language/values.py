"""Values that a Hypothesis strategy drew, as exact text: JSON, in which `{"kind": contents}` tags what it lacks."""

import json
import math
import re
import sys
from dataclasses import fields, is_dataclass
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import reduce
from itertools import accumulate
from types import ModuleType, SimpleNamespace
from typing import Any

from mpmath import mp

from reference_solvers.numerics.scalars import ratio
from reference_solvers.numerics.vectors import Matrix, Vector
from verify.errors import Unmet, UsageError
from verify.language.numbers import drawn, is_typed

_CONTAINERS = {kind.__name__: kind for kind in (tuple, set, frozenset, Vector, Matrix)}
DEEPEST = 200
_NESTING = {"[": 1, "{": 1, "]": -1, "}": -1}
_UNSTORABLE = "unstorable"
_kept: dict[int, Any] = {}  # what has no text is judged all the same, in the process that drew it


def to_text(value: Any) -> str:
    """Raises Unmet for a value that holds NaN or an infinity, which are not real numbers."""
    return json.dumps(_tagged(value), ensure_ascii=False, separators=(",", ":"))


def from_text(text: str) -> Any:
    """The value, with each float as an mpmath number, and each array of floats as an array of those."""
    try:
        if (
            max(accumulate(_NESTING.get(sign, 0) for sign in re.sub(r'"(?:\\.|[^"\\])*"', "", text)), default=0)
            > DEEPEST
        ):
            raise ValueError(f"it is nested more than {DEEPEST} deep")
        return _value(json.loads(text))
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise UsageError(f"the choice value is not a stored value ({type(error).__name__}: {error})") from None


def unstorable_part(text: str) -> str:
    """The type of a part that only this process has, if there is one."""
    found: list[str] = []
    json.loads(text, object_hook=lambda tag: found.extend(tag.get(_UNSTORABLE, ())[:1]))
    return found[0] if found else ""


def _tagged(x: Any) -> Any:
    kind, numpy = type(x), sys.modules.get("numpy")
    if numpy and isinstance(x, numpy.ndarray):
        return {"array": [x.dtype.kind, x.shape, _tagged(x.ravel().tolist())]}
    if numpy and isinstance(x, numpy.generic):
        return _tagged(x.item() if x.dtype.itemsize <= 8 or x.dtype.kind != "f" else ratio(x))
    if isinstance(x, float | Decimal | mp.mpf) and not math.isfinite(x if kind is float else 0 * x):
        raise Unmet
    if x is None or kind in (bool, int, float) or (kind is str and x.isprintable()):
        return x
    if kind in _LEAVES:
        return {kind.__name__: _LEAVES[kind][0](x)}
    if kind is list:
        return list(map(_tagged, x))
    if kind in _CONTAINERS.values():
        parts = list(map(_tagged, x))
        return {kind.__name__: parts if isinstance(x, tuple) else sorted(parts, key=json.dumps)}
    if kind is dict:
        return {"dict": [_tagged([*pair]) for pair in x.items()]}
    if _class(name := f"{kind.__module__}:{kind.__qualname__}") is kind and (state := _state(x)) is not None:
        return {"object": [name, _tagged(state)]}
    _kept[id(x)] = x
    return {_UNSTORABLE: [kind.__name__, id(x)]}


def _value(tag: Any) -> Any:
    if type(tag) is float:
        return drawn(mp.mpf(tag), Fraction(repr(tag) if is_typed(tag) else tag))
    if type(tag) is int:
        return drawn(tag, Fraction(tag))
    if not isinstance(tag, list | dict):
        return tag
    if isinstance(tag, list):
        return list(map(_value, tag))
    [(kind, contents)] = tag.items()
    if kind in _CONTAINERS or kind == "dict":
        return _CONTAINERS.get(kind, dict)(map(_value, contents))
    if kind == "array":
        from verify.language.arrays import exact_array

        return exact_array(contents[0], contents[1], _value(contents[2]))
    if kind == "object":
        return _restored(_class(contents[0]), _value(contents[1]))
    return _kept[contents[1]] if kind == _UNSTORABLE else _READERS[kind](contents)


def _class(name: str) -> Any:
    """A class that is loaded already, so that a witness file imports nothing. None for a standard one."""
    module, _, path = name.partition(":")
    found = reduce(lambda owner, part: getattr(owner, part, None), path.split("."), sys.modules.get(module))
    allowed = found is SimpleNamespace or module.partition(".")[0] not in sys.stdlib_module_names
    return found if isinstance(found, type) and allowed else None


def _state(x: Any) -> Any:
    if isinstance(x, Enum):
        return x.name
    if isinstance(x, tuple):
        return list(x) if hasattr(x, "_fields") else None
    if is_dataclass(x) and not hasattr(x, "__dict__"):
        return {field.name: getattr(x, field.name) for field in fields(x)}
    is_plain = type(x) is SimpleNamespace or type(x).__new__ is object.__new__
    return dict(vars(x)) if is_plain and hasattr(x, "__dict__") and not isinstance(x, ModuleType) else None


def _restored(kind: Any, state: Any) -> Any:
    if issubclass(kind, Enum):
        return kind[state]
    if issubclass(kind, tuple):
        return kind._make(state)
    if kind is SimpleNamespace:
        return SimpleNamespace(**state)
    restored = object.__new__(kind)
    for name, value in state.items():
        object.__setattr__(restored, name, value)
    return restored


_LEAVES: dict[type, tuple[Any, Any]] = {
    str: (lambda x: list(map(ord, x)), lambda codes: "".join(map(chr, codes))),
    bytes: (bytes.hex, bytes.fromhex),
    Fraction: (str, Fraction),
    Decimal: (str, Fraction),  # Decimal's own arithmetic rounds to 28 digits
    complex: (lambda z: _tagged([z.real, z.imag]), lambda parts: mp.mpc(*map(_value, parts))),
    # It is the end of some calculation, so it is read as a rounded number, and not as a drawn one.
    mp.mpf: (lambda x: [int(mp.sign(x) * abs(x.man)), x.exp], lambda pair: mp.make_mpf(mp.mpf(tuple(pair))._mpf_)),
}
_READERS = {kind.__name__: read for kind, (_, read) in _LEAVES.items()}
