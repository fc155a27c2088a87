"""The outcome of an attempt to confirm a violation, and what a user is told if it is in doubt."""

from dataclasses import dataclass
from pathlib import Path

Place = tuple[str, int]  # a file and a line

FLOATS = "arithmetic in floats at {} cannot be enclosed; use Fraction and mpmath's functions, not math's"
ROUTINE = (
    "the routine used at {} is approximate, and Arb has none to enclose it; write the quantity with real elementary or "
    "special functions, called by their names in mpmath"
)
STALE = (
    "a number used at {} was rounded before the claim ran, at import or as a float; compute it inside the claim or a "
    "function, from Fraction and mpmath"
)
OPEN = (
    "rounding decides the comparison at {}; state a conclusion with equal, at_most or less, and a hypothesis with "
    "tied, reaches or exceeds"
)
UNSURE = "rounding decides whether the hypotheses of the check at {} are met; build instances that meet them exactly"
CLOSE = (
    "the sides of the check at {} are too close to tell apart, and are not exactly equal; write it so that no term is "
    "absorbed or cancels (mp.log1p, mp.expm1), or make it weak with at_most or at_least"
)
ALLOWED_SIGNS = {"≤": {-1, 0}, "<": {-1}, "≥": {0, 1}, ">": {1}, "=": {0}}


@dataclass(frozen=True)
class Confirmation:
    """The position of a check among its item's that surely fails; or why that is in doubt; or neither, if all hold."""

    order: int | None = None
    doubt: str = ""
    is_lasting: bool = False
    """Whether the doubt is about the claim's code, and so will be there on other instances too."""


def doubt(text: str, place: Place) -> str:
    return text.format(f"{Path(place[0]).name}:{place[1]}")
