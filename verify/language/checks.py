"""What a claim yields."""

import dis
import inspect
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, NoReturn, TypeAlias

from mpmath import mp

from reference_solvers.numerics import scalars
from verify.errors import Unmet, UsageError
from verify.language.numbers import Real, algebra, number
from verify.logic.terms import Formula, Scalar, Term, all_of, scalar

__arithmetic__ = "on behalf"  # see verify/language/roles.py


Number: TypeAlias = scalars.Number | Scalar


@dataclass(slots=True)
class Check:
    """left `relation` right, where `right` already includes the constant."""

    left: Any
    relation: str  # ≤ < ≥ > = or "is", which holds if `left` is true
    right: Any
    constant: Real | None = None
    scale: Real = 0
    label: str = ""
    counts: bool = True  # whether yielding it shows that the hypotheses were met
    place: tuple[str, int] = field(default=("", 0), compare=False)
    """The file and line that made it. Copies share this very tuple, which shows whether it was yielded."""
    condition: Any = None  # in a theorem, the formula under which it applies
    origin: Any = field(default=None, compare=False)
    """For the numbers of a theorem's check: the valuation, and the check on terms. `scale` is then measured."""

    def __bool__(self) -> NoReturn:
        raise _slip(self.place, "a check has no truth value, so `and`, `if`, that() and assume() cannot take it")

    @property
    def is_inequality(self) -> bool:
        return self.relation in "≤<≥>"

    @property
    def sides(self) -> tuple[Real, Real]:
        """The side that should be smaller, then the other."""
        return (self.right, self.left) if self.relation in "≥>" else (self.left, self.right)

    def tightened(self, factor: Real | Fraction) -> "Check":
        """The inequality that allows a tightness of `factor` only."""
        return replace(self, right=self.right / factor if self.relation in "≥>" else self.right * factor)


def as_formula(check: Check) -> Formula:
    """Of a check on terms."""
    if check.relation == "is":
        return check.left if isinstance(check.left, Formula) else all_of() if check.left else ~all_of()
    small, large = map(scalar, check.sides)  # type: ignore[arg-type]
    return small == large if check.relation == "=" else small < large if check.relation in "<>" else small <= large


@dataclass(frozen=True)
class Regime:
    name: str
    condition: Any = None


@dataclass(frozen=True)
class Rate:
    """Iterations against ε, stored in the results and plotted in the report."""

    name: str
    epsilons: Sequence[Real]
    iterations: Sequence[Real]
    order: Real | Fraction | None = None
    """The exponent p of the printed bound O(ε^−p)."""
    bounds: Sequence[Real] = ()
    """The printed bound at each ε."""

    @property
    def exponent(self) -> Real:
        """The least-squares slope of log iterations against log 1/ε."""
        x, y = [-mp.log(e) for e in self.epsilons], [mp.log(n) for n in self.iterations]
        centred = [a - mp.fsum(x) / len(x) for a in x]
        return mp.nint(10**6 * mp.fdot(centred, y) / mp.fdot(centred, centred)) / 10**6


Checks: TypeAlias = Iterator[Check | Regime | Rate]

_made: ContextVar[list[tuple[str, int]] | None] = ContextVar("made", default=None)


def entries_of(running: Any, observe: Callable[[Check], None] | None = None) -> list[Check | Regime | Rate]:
    """All that a running claim yields, up to an unmet hypothesis. A check that it made and kept back is refused."""
    entries: list[Check | Regime | Rate] = []
    made: list[tuple[str, int]] = []
    token = _made.set(made)
    try:
        with suppress(Unmet):
            for entry in running:
                if not isinstance(entry, (Check, Regime, Rate)):  # thrown in, so that the traceback has the line
                    running.throw(UsageError(f"a claim yields checks, such as at_most(a, b), and not {entry!r}"))
                entries.append(entry)
                if observe and isinstance(entry, Check):
                    observe(entry)
            yielded = {id(entry.place) for entry in entries if isinstance(entry, Check)} if made else ()
            for place in made:
                if id(place) not in yielded:
                    raise _slip(
                        place, "this check is made and never yielded, so nothing judges it. Write `yield` before it"
                    )
    finally:
        _made.reset(token)
    return entries


def refuse_idle_helpers(function: Any) -> None:
    """A generator that is called as a statement of its own never runs, so its checks are never even made."""
    called: list[Any] = []
    previous = ""
    for instruction in dis.get_instructions(function):
        if instruction.opname == "LOAD_GLOBAL":
            called.append((instruction.positions, function.__globals__.get(instruction.argval)))
        if instruction.opname == "POP_TOP" and previous.startswith("CALL") and (at := instruction.positions):
            for start, helper in called:
                is_callee = (start.lineno, start.col_offset) == (at.lineno, at.col_offset)
                if is_callee and inspect.isgeneratorfunction(getattr(helper, "function", helper)):
                    place = function.__code__.co_filename, start.lineno
                    raise _slip(place, "this helper's checks are never made. Write `yield from` before it")
        previous = instruction.opname


def at_most(left: Number, right: Number, *, constant: Number | None = None, scale: Real = 0, label: str = "") -> Check:
    """left ≤ constant · right.

    Name the `constant` (1 in front of a formula) to have the best one measured. `scale` is the size of the terms
    that cancelled in either side, and `label` tells this check from the claim's others.
    """
    return _relation(left, "≤", right, constant, scale, label)


def at_least(left: Number, right: Number, *, constant: Number | None = None, scale: Real = 0, label: str = "") -> Check:
    """left ≥ constant · right."""
    return _relation(left, "≥", right, constant, scale, label)


def less(left: Number, right: Number, *, constant: Number | None = None, scale: Real = 0, label: str = "") -> Check:
    """left < constant · right. A tie at every precision violates it."""
    return _relation(left, "<", right, constant, scale, label)


def greater(left: Number, right: Number, *, constant: Number | None = None, scale: Real = 0, label: str = "") -> Check:
    """left > constant · right. A tie at every precision violates it."""
    return _relation(left, ">", right, constant, scale, label)


def equal(left: Number, right: Number, *, scale: Real = 0, label: str = "") -> Check:
    return _relation(left, "=", right, None, scale, label)


def that(condition: object, label: str = "") -> Check:
    """A conclusion that is true or false, and has no margin."""
    return Check(
        condition if isinstance(condition, Term) else _truth(condition, "that"),
        "is",
        True,
        label=label,
        place=_place(2),
    )


def side_check(check: Check) -> Check:
    """A check that is judged and measured, but does not count its instance as meeting the hypotheses.

    Yield the contrapositive in this way to measure the slack in a threshold.
    """
    return replace(check, counts=False)


def regime(name: str) -> Regime:
    """Record that the instance reached this regime."""
    return Regime(name)


def assume(condition: object) -> None:
    """Pass over an instance, or one item of `each`, that does not meet a hypothesis."""
    if (symbols := algebra.get()) and symbols.assume(condition):
        return
    if not _truth(condition, "assume"):
        raise Unmet


def _relation(left: Number, relation: str, right: Number, constant: Number | None, scale: Real, label: str) -> Check:
    left, right = _beside(left, right), _beside(right, left)
    if constant is not None:
        constant = number(constant)
        right = constant * right
    if any(isinstance(side, mp.mpf) and mp.isnan(side) for side in (left, right)):
        raise UsageError("a side of the comparison is NaN")
    return Check(left, relation, right, constant, scale, label, place=_place(3))


def _beside(x: Any, other: Any) -> Any:
    """A strategy's 0.1 arrives in binary. Beside it, the literal 0.1 is that very number."""
    is_same_float = isinstance(x, float) and isinstance(other, mp.mpf) and not hasattr(other, "ball") and other == x
    return other if is_same_float else number(x)


def _truth(condition: Any, taker: str) -> bool:
    """A generator, a list or a function is true whatever it holds."""
    if type(condition) is bool or isinstance(condition, Check) or (algebra.get() and hasattr(condition, "_term")):
        return bool(condition)
    if (
        taker == "assume"
        and isinstance(condition, Sequence)
        and not any(isinstance(x, bool | Check) for x in condition)
    ):
        return len(condition) > 0  # as in assume(run.iterations)
    if (isinstance(condition, Iterable) and getattr(condition, "ndim", None) != 0) or callable(condition):
        problem = (
            f"{taker}() takes one truth value, and was given a {type(condition).__name__}. Use all(...) or any(...)"
        )
        raise _slip(_place(3), problem)
    return bool(condition)


def _place(depth: int) -> tuple[str, int]:
    frame = sys._getframe(depth)
    place = frame.f_code.co_filename, frame.f_lineno
    if (made := _made.get()) is not None:
        made.append(place)
    return place


def _slip(place: tuple[str, int], problem: str) -> UsageError:
    return UsageError(f"{Path(place[0]).name}:{place[1]}: {problem}")
