"""Numbers, arrays and sums in LaTeX, from which objectives and sets write their formulas."""

from collections.abc import Sequence
from typing import Any

from mpmath import mp

from reference_solvers.numerics.scalars import Real

MOST_ENTRIES = 12


def number(value: Any, digits: int = 6) -> str:
    if isinstance(value, int):
        return str(value)
    x = mp.mpf(value.numerator) / value.denominator if hasattr(value, "denominator") else mp.convert(value)
    if mp.isinf(x):
        return r"\infty" if x > 0 else r"-\infty"
    mantissa, _, exponent = mp.nstr(x, digits, min_fixed=-5, max_fixed=7).partition("e")
    return mantissa.removesuffix(".0") + (rf"{{\cdot}}10^{{{int(exponent)}}}" if exponent else "")


def array(values: Any) -> str:
    """A vector as a tuple, or a matrix. Long ones are cut short."""
    rows = list(values)
    if rows and hasattr(rows[0], "__len__"):
        lines = _first([" & ".join(_first([*map(number, row)], r"\cdots")) for row in rows], r"\vdots")
        return r"\begin{pmatrix}" + r" \\ ".join(lines) + r"\end{pmatrix}"
    return "(" + ", ".join(_first([*map(number, rows)], r"\dots")) + ")"


def combination(*terms: tuple[Real, str]) -> str:
    """Σ coefficient · formula, without its zeros and ones."""
    text = ""
    for coefficient, formula in terms:
        if coefficient:
            size = "" if formula and abs(coefficient) == 1 else number(abs(coefficient))
            text += (" - " if coefficient < 0 else " + ") + r"\,".join(filter(None, (size, formula)))
    return text.removeprefix(" + ").strip() or "0"


def minus(shift: Real, variable: str = "t") -> str:
    return combination((1, variable), (-shift, ""))


def cases(rows: Sequence[tuple[str, str]]) -> str:
    """A function in pieces, of which the first that applies is meant."""
    return r"\begin{cases}" + r" \\ ".join(_first([" & ".join(row) for row in rows], r"\vdots")) + r"\end{cases}"


def of(curve: Any) -> str:
    """A curve's formula in t. One that gives none goes by its name and its numbers."""
    if hasattr(curve, "latex"):
        return curve.latex()
    numbers = [rf"\text{{{name} }} {number(x)}" for name, x in vars(curve).items() if isinstance(x, int | mp.mpf)]
    return r",\quad ".join([rf"\text{{a {type(curve).__name__.lower()}}}", *numbers])


def _first(entries: list[str], dots: str) -> list[str]:
    return entries if len(entries) <= MOST_ENTRIES else [*entries[:MOST_ENTRIES], dots]
