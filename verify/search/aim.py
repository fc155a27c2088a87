"""How near a check is to failing, measured in the same way however its terms are arranged.

The claim's sums are followed, so that a ≤ b, a − b ≤ 0, −b ≤ −a and a + 9 ≤ b + 9 all come to the terms +b and −a.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from mpmath import mp

from verify.language.checks import Check
from verify.search.interception import Follower, place, plain_mpf

WORST = -1e6  # the score of an instance with nothing to measure
MAX_TERMS = 32


class Term(NamedTuple):
    value: Any
    is_logarithm: bool = False


class Sum(mp.mpf):
    terms: list[Term]

    def __deepcopy__(self, _: object) -> "Sum":
        return self


class Aim(Follower):
    """Scores the checks that one line of a claim makes."""

    tie = WORST  # a true claim often has one, which would draw the search away

    def __init__(self, at: tuple[str, int]) -> None:
        self.at, self.score = at, WORST
        self._compared: list[tuple[tuple[str, int], Any, Any]] = []

    def observe(self, check: Check) -> None:
        """A true-or-false check is as near as the nearest comparison on its line, or else as the last one made."""
        compared, self._compared = self._compared, []
        if check.place != self.at:
            return
        if check.relation == "is":
            pairs = [pair for where, *pair in compared if where == self.at] or [pair for _, *pair in compared[-1:]]
        else:
            pairs = [[check.left, check.right]]
        self.score = max([self.score, *(self.tie if a == b else nearness(a, b) for a, b in pairs)])

    def operation(self, name: str, result: Any, *operands: Any) -> Any:
        if not isinstance(result, mp.mpf) or name not in _RULES:
            return result
        return _sum(result, _RULES[name](*operands))

    def comparison(self, name: str, result: bool, a: Any, b: Any) -> bool:
        self._compared.append((place(), a, b))
        return result

    def sign(self, result: int, a: Any, b: Any) -> int:
        self._compared.append((place(), a, b))
        return result

    def call(self, name: str, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        result = function(*arguments, **options)
        if name == "fsum" and not options:
            return _sum(result, [term for part in arguments[0] for term in _terms(part)])
        is_logarithm = name.startswith(("log", "ln")) and isinstance(result, mp.mpf)
        return _sum(result, [Term(result, True)]) if is_logarithm else result


def nearness(a: Any, b: Any) -> float:
    """Write the gap between the sides as P − N, its positive and negative terms. This is log(N / (P − N))."""
    small, large = sorted((mp.mpf(a), mp.mpf(b)))
    margin = large - small
    if not 0 < margin < mp.inf:
        return WORST
    terms = _cancelled(_RULES["sub"](a, b) if large == a else _RULES["sub"](b, a))
    against = mp.fsum(-term.value for term in terms if term.value < 0)
    # A difference of logarithms is a ratio already.
    unit = mp.one if not against or any(term.is_logarithm for term in terms) else against
    return max(float(mp.log(unit / margin)), WORST)


def of_tightness(tightness: Any) -> float:
    """The nearness of two positive sides that are single terms."""
    return float(mp.log(tightness / (1 - tightness))) if tightness < 1 else math.inf


def _terms(x: Any) -> list[Term]:
    return getattr(x, "terms", None) or [Term(mp.mpf(x))]


def _scaled(x: Any, factor: Any) -> list[Term]:
    return [Term(value * factor, is_logarithm) for value, is_logarithm in _terms(x)]


def _product(a: Any, b: Any) -> list[Term]:
    """The factor in which terms cancel decides the sign, so its terms are kept."""

    def cancellation(x: Any) -> tuple[int, bool]:
        return len({term.value > 0 for term in _terms(x)}), any(term.is_logarithm for term in _terms(x))

    kept, factor = sorted((a, b), key=cancellation, reverse=True)
    return _scaled(kept, factor)


def _cancelled(terms: list[Term]) -> list[Term]:
    kept: list[Term] = []
    for term in terms:
        if (opposite := Term(-term.value, term.is_logarithm)) in kept:
            kept.remove(opposite)
        else:
            kept.append(term)
    return kept


def _sum(value: Any, terms: list[Term]) -> Sum:
    if len(terms) > MAX_TERMS:
        terms = [Term(mp.fsum(t.value for t in terms if (t.value > 0) == positive)) for positive in (True, False)]
    number = plain_mpf(Sum, value)
    number.terms = terms
    return number


_RULES: dict[str, Callable[..., list[Term]]] = {
    "add": lambda a, b: _terms(a) + _terms(b),
    "sub": lambda a, b: _terms(a) + _scaled(b, -1),
    "neg": lambda a: _scaled(a, -1),
    "pos": _terms,
    "mul": _product,
    "truediv": lambda a, b: _scaled(a, 1 / mp.mpf(b)),
}
