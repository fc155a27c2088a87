"""The engine. These names are all that a claim needs; docs/claims.md describes them."""

from verify.checks import Checks, Rate, assume, at_least, at_most, equal, greater, less, regime, side_check, that
from verify.claims import Finding, Paper, applied_to, claim, definition, fact, hypothesis
from verify.numbers import Real, ceil, exceeds, floor, reaches, sqrt, tied
from verify.sources import Draw

__all__ = [
    "Checks",
    "Draw",
    "Finding",
    "Paper",
    "Rate",
    "Real",
    "applied_to",
    "assume",
    "at_least",
    "at_most",
    "ceil",
    "claim",
    "definition",
    "equal",
    "exceeds",
    "fact",
    "floor",
    "greater",
    "hypothesis",
    "less",
    "reaches",
    "regime",
    "side_check",
    "sqrt",
    "that",
    "tied",
]
