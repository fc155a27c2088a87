"""How near a check is to failing, measured in the same way however its terms are arranged.

Each side is kept as a list of summands, so that a ≤ b, a − b ≤ 0, −b ≤ −a and a + 9 ≤ b + 9 all come to +b and −a.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from mpmath import mp

from verify.evaluation.doubts import Place
from verify.language.checks import Check, as_formula
from verify.logic.terms import Formula, Integer, Term

WORST = -1e6  # the score of an instance with nothing to measure
MAX_SUMMANDS = 32


class Summand(NamedTuple):
    value: Any
    is_logarithm: bool = False


Sum = list[Summand]


class Aim:
    """Keeps the highest nearness of the checks made on one line, or on each if `at` is None."""

    def __init__(self, at: Place | None, tie: float = WORST) -> None:
        self.at, self.tie = at, tie  # a true claim often has a tie, which could draw the search away
        self.scores: dict[Place, float] = {}

    def observe(self, check: Check) -> None:
        if self.at in (None, check.place):
            self.scores[check.place] = max(self.scores.get(check.place, WORST), self.nearness(check))

    def nearness(self, check: Check) -> float:
        valuation, on_terms = check.origin
        score = _of_formula(valuation, as_formula(on_terms), True, self.tie)
        return score if score < math.inf else WORST  # a violation is judged, and needs no score


def of_sides(a: Any, b: Any, a_sum: Sum, b_sum: Sum) -> float:
    """Write the gap between a and b as P − N, its positive and negative summands. This is log(N / (P − N))."""
    margin = abs(mp.mpf(a) - mp.mpf(b))
    if not 0 < margin < mp.inf:
        return WORST
    summands = _cancelled(a_sum + scaled(b_sum, -1) if a > b else b_sum + scaled(a_sum, -1))
    against = mp.fsum(-summand.value for summand in summands if summand.value < 0)
    # A difference of logarithms is a ratio already.
    unit = mp.one if not against or any(summand.is_logarithm for summand in summands) else against
    return max(float(mp.log(unit / margin)), WORST)


def of_tightness(tightness: Any) -> float:
    """The nearness of two positive sides that are single summands."""
    return float(mp.log(tightness / (1 - tightness))) if tightness < 1 else math.inf


def scaled(summands: Sum, factor: Any) -> Sum:
    return [Summand(value * factor, is_logarithm) for value, is_logarithm in summands]


def product(a: Any, b: Any, a_sum: Sum, b_sum: Sum) -> Sum:
    """The factor in which summands cancel decides the sign, so its summands are kept."""

    def cancellation(summands: Sum) -> tuple[int, bool]:
        return len({summand.value > 0 for summand in summands}), any(summand.is_logarithm for summand in summands)

    return scaled(a_sum, b) if cancellation(a_sum) >= cancellation(b_sum) else scaled(b_sum, a)


def shortened(summands: Sum) -> Sum:
    if len(summands) <= MAX_SUMMANDS:
        return summands
    return [Summand(mp.fsum(s.value for s in summands if (s.value > 0) == positive)) for positive in (True, False)]


def _cancelled(summands: Sum) -> Sum:
    kept: Sum = []
    for summand in summands:
        if (opposite := Summand(-summand.value, summand.is_logarithm)) in kept:
            kept.remove(opposite)
        else:
            kept.append(summand)
    return kept


def _of_formula(value: Any, formula: Term, truth: bool, tie: float) -> float:
    """How near the formula is to losing this truth value. It is infinite if the formula has the other one."""
    op, args = formula.op, formula.args
    if op == "not":
        return _of_formula(value, args[0], not truth, tie)
    if op in ("and", "or", "=>"):
        parts = [(part, truth != (op == "=>" and n == 0)) for n, part in enumerate(args)]
        one_is_enough = (op == "and") == truth
        return _combined(max if one_is_enough else min, value, parts, tie)
    if value.holds(formula) != truth:
        return math.inf
    if op not in ("<", "<=", "=") or (op == "=" and truth) or all(isinstance(a, Integer | Formula) for a in args):
        return WORST
    if value.holds(Formula.of("=", *args)):
        return tie
    return of_sides(*map(value, args), *(_summands(value, arg) for arg in args))


def _combined(pick: Callable[..., float], value: Any, parts: list[tuple[Term, bool]], tie: float) -> float:
    scores: list[float] = []
    for part, truth in parts:
        try:
            scores.append(_of_formula(value, part, truth, tie))
        except Exception:  # an earlier part guards this one
            break
        if pick is min and scores[-1] == WORST:
            break
    return pick(scores, default=WORST)


def _summands(value: Any, term: Term) -> Sum:
    op, args = term.op, term.args
    if op == "named":
        return _summands(value, args[0])
    if op == "ite":
        return _summands(value, args[1] if value.holds(args[0]) else args[2])
    if op in ("min", "max"):
        return _summands(value, args[0] if value(args[0]) == value(term) else args[1])
    if op in ("+", "-"):
        return shortened(_summands(value, args[0]) + scaled(_summands(value, args[1]), 1 if op == "+" else -1))
    if op == "*":
        return product(*map(value, args), *(_summands(value, arg) for arg in args))
    if op == "/":
        return scaled(_summands(value, args[0]), 1 / mp.mpf(value(args[1])))
    if op == "dot":
        return shortened([Summand(a * b) for a, b in zip(*map(value, args))])
    return [Summand(mp.mpf(value(term)), op == "log")]
