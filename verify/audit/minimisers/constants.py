"""Which values of an algorithm's constants could explain the runs so far.

Each constant has a range. An end of it is cut off wherever one iteration breaks a rule for every value there, whatever
the other constants are. So no value that explains the runs is ever lost, and a failure is certain.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from verify.audit.minimisers.intervals import Box, Interval, Valuation, constants_in
from verify.audit.minimisers.methods import Clause
from verify.logic.terms import Term

WIDEST = Interval(1e-300, 1e300)
PRECISION = 1e-8  # of an end, as a share of it
LOW, HIGH = 0, 1


@dataclass(frozen=True)
class Breach:
    """The clause is false at this iteration."""

    clause: Clause
    run: Any
    iteration: int


class Unexplained(Exception):
    def __init__(self, breach: Breach, ranges: "Ranges", needed: list[tuple[Term, int]]) -> None:
        self.breach, self.ranges, self.needed = breach, ranges, needed
        """`needed` are the ends, cut by other iterations, without which there would be no breach."""


@dataclass(frozen=True)
class Ranges:
    box: dict[Term, Interval]
    admissible: dict[Term, Interval]
    """Before any run."""
    causes: dict[tuple[Term, int], Breach] = field(default_factory=dict)
    """For each end that a run has cut, what the values beyond it would break."""

    @classmethod
    def of(cls, clauses: Iterable[Clause], limits: Box, margin: float) -> "Ranges":
        box = {constant: WIDEST for clause in clauses for constant in constants_in(clause.formula)} | dict(limits)
        ranges = cls(box, {}).narrowed([c for c in clauses if not c.formula.free], Valuation({}, margin), None)
        return cls(ranges.box, ranges.box)

    def narrowed(self, clauses: Sequence[Clause], valuation: Valuation, run: Any) -> "Ranges":
        """Raises Unexplained if no values are left."""
        ranges, before = replace(self, box=dict(self.box), causes=dict(self.causes)), None
        while before != ranges.box:
            before = dict(ranges.box)
            for clause in clauses:
                ranges._narrow(clause, valuation, run)
        return ranges

    def _narrow(self, clause: Clause, valuation: Valuation, run: Any) -> None:
        constants = constants_in(clause.formula)
        if (iteration := _first_breach(clause, valuation, self.box)) is not None:
            raise Unexplained(Breach(clause, run, iteration), self, self._needed(clause, valuation, iteration))
        for constant, end in ((constant, end) for constant in constants for end in (LOW, HIGH)):
            if (cut := self._cut(clause, valuation, constant, end)) is not None:
                self.box[constant] = _with_end(self.box[constant], end, cut[0])
                # As η₁ ≤ η₂ does, a rule about the constants alone only passes on another's bound.
                inherited = (self.causes.get((other, end)) for other in constants if other is not constant)
                cause = Breach(clause, run, cut[1]) if clause.formula.free else next(filter(None, inherited), None)
                self.causes.update({(constant, end): cause} if cause else {})

    def _cut(self, clause: Clause, valuation: Valuation, constant: Term, end: int) -> tuple[float, int] | None:
        """How far this end can move, by bisection, and the iteration that moves it."""
        whole, found = self.box[constant], None
        excluded, allowed = whole[end], whole[1 - end]
        probe = excluded * (1 + 2 * PRECISION) ** (1 if end == LOW else -1)
        while abs(math.log(allowed) - math.log(excluded)) > (PRECISION if found else 2 * PRECISION):
            iteration = _first_breach(clause, valuation, self.box | {constant: _with_end(whole, 1 - end, probe)})
            if iteration is None and not found:
                break
            excluded, allowed, found = (
                (excluded, probe, found) if iteration is None else (probe, allowed, (probe, iteration))
            )
            probe = math.sqrt(excluded) * math.sqrt(allowed)
        return found

    def _needed(self, clause: Clause, valuation: Valuation, iteration: int) -> list[tuple[Term, int]]:
        box, needed = dict(self.box), []
        for constant, end in self.causes:
            wider = box | {constant: _with_end(box[constant], end, self.admissible[constant][end])}
            if iteration in _breaches(clause, valuation, wider):
                box = wider
            else:
                needed.append((constant, end))
        return needed


def _with_end(interval: Interval, end: int, value: float) -> Interval:
    return Interval(value, interval.high) if end == LOW else Interval(interval.low, value)


def _breaches(clause: Clause, valuation: Valuation, box: Box) -> np.ndarray:
    return np.flatnonzero(~valuation(clause.formula, box).possible)


def _first_breach(clause: Clause, valuation: Valuation, box: Box) -> int | None:
    return next(map(int, _breaches(clause, valuation, box)), None)
