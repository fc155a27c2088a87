"""The engine. These names are all that a claim needs; docs/claims.md describes them."""

from typing import TYPE_CHECKING

from reference_solvers.numerics.vectors import Matrix, Vector, norm
from verify.language.checks import (
    Checks,
    Rate,
    assume,
    at_least,
    at_most,
    equal,
    greater,
    less,
    regime,
    side_check,
    that,
)
from verify.language.claims import Claim, Finding, Paper, applied_to, claim, definition, fact, hypothesis
from verify.language.numbers import Real, ceil, exceeds, floor, reaches, sqrt, tied
from verify.language.settings import Settings
from verify.language.sources import Draw
from verify.language.strategies import as_strategy

if TYPE_CHECKING:
    from verify.report.result import Result


def check(claim: Claim, *, seed: int = 0, profile: str = "default", digits: int = 50) -> "Result":
    """Tests the claim, and proves it if it has a proof, as `lemmacheck run` would. It writes no results."""
    from verify.report.result import checked  # the whole engine is slow to load

    return checked(claim, Settings(seed, profile, digits))


__arithmetic__ = "trusted"  # see verify/language/roles.py

__all__ = [
    "Checks",
    "Draw",
    "Finding",
    "Matrix",
    "Paper",
    "Rate",
    "Real",
    "Vector",
    "applied_to",
    "as_strategy",
    "assume",
    "at_least",
    "at_most",
    "ceil",
    "check",
    "claim",
    "definition",
    "equal",
    "exceeds",
    "fact",
    "floor",
    "greater",
    "hypothesis",
    "less",
    "norm",
    "reaches",
    "regime",
    "side_check",
    "sqrt",
    "that",
    "tied",
]
