"""An instance as formulas and matrices, in the prose that the report typesets."""

import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

from mpmath import mp

from reference_solvers.numerics import latex
from verify.language.numbers import show

GREEK = "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|chi|psi|omega"
SYMBOL = re.compile(rf"(?:(?P<greek>{GREEK})|(?P<letter>[^\W\d_][∘•]?))(?:_?(?P<digits>\d+)|_(?P<word>[A-Za-z]+))?")
DEEPEST = 3


def as_formulas(parts: Mapping[str, Any], label: str = "", depth: int = 0) -> list[dict[str, Any]]:
    """Lines, each with a `label` and its `items`. Neighbouring numbers share one. A record has its own."""
    lines: list[dict[str, Any]] = [{"label": label, "items": []}]
    for name, value in parts.items():
        if hasattr(value, "equations"):
            own = [{"label": label, "items": [f"${tex}$" for tex in value.equations(_symbol(name) or "f")]}]
        elif depth < DEEPEST and (inner := _inner(name, value)):
            is_numbered = isinstance(value, list | tuple)
            own = as_formulas(inner, label if is_numbered else ", ".join(filter(None, (label, _text(name)))), depth + 1)
        else:
            lines[-1]["items"].append(_item(name, value))
            continue
        lines += [*own, {"label": label, "items": []}]
    return [line for line in lines if line["items"]]


def _inner(name: str, value: Any) -> dict[str, Any]:
    if isinstance(value, Mapping | SimpleNamespace):
        return {str(key): part for key, part in (value if isinstance(value, Mapping) else vars(value)).items()}
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    if hasattr(value, "_asdict"):
        return value._asdict()
    if isinstance(value, list | tuple) and not _is_array(value):
        return {f"{name}_{i}": part for i, part in enumerate(value[: latex.MOST_ENTRIES], 1)}
    return {}


def _item(name: str, value: Any) -> str:
    symbol = _symbol(name)
    if _is_number(value) or _is_array(value):
        tex = latex.number(value, 8) if _is_number(value) else latex.array(value)
        return f"${symbol} = {tex}$" if symbol else f"{_text(name)}: ${tex}$"
    words = "none" if value is None else ("no", "yes")[value] if isinstance(value, bool) else show(value)
    return f"{f'${symbol}$' if symbol else _text(name)}: " + words.replace("$", r"\$")


def _symbol(name: str) -> str:
    if not (match := SYMBOL.fullmatch(name)):
        return ""
    index = match["digits"]
    if word := match["word"]:
        index = "\\" + word if re.fullmatch(GREEK, word) else rf"\mathrm{{{word}}}"
    return (match["letter"] or "\\" + match["greek"]) + (f"_{{{index}}}" if index else "")


def _text(name: str) -> str:
    return name.replace("_", " ").replace("$", r"\$")


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Fraction | mp.mpf) and not isinstance(value, bool)


def _is_array(value: Any) -> bool:
    def is_vector(row: Any) -> bool:
        return (isinstance(row, list | tuple) or getattr(row, "ndim", 0) == 1) and all(map(_is_number, row))

    is_table = isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 2
    return is_vector(value) or (is_table and all(map(is_vector, value)))
