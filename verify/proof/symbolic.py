"""Runs a claim's own Python on symbols, so that the proof and the numerical check cannot drift apart.

Every attribute of the instance is an unknown real, named by its path. A comparison has no answer, so the function is
run again for each way that its comparisons can turn out. Loops over a symbol are refused.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn

import z3

from reference_solvers.numerics import scalars
from verify.errors import Unmet, UsageError
from verify.language.checks import Check
from verify.language.claims import Statement, arity
from verify.language.numbers import algebra

MAX_PATHS = 512
SHORT = 10**12  # a float or mpf with a longer numerator or denominator has been rounded


@dataclass(frozen=True)
class Path:
    """One way through a statement: if all the conditions hold, it yields these checks."""

    conditions: list[Any]
    checks: list[Check]


class Algebra:
    """The unknowns of one proof."""

    def __init__(self) -> None:
        self.context = z3.Context()  # its own, since z3's choices depend on what a context has seen
        self.definitions: list[Any] = []  # of roots and quotients; each can be met whatever the other unknowns are
        self._helpers: dict[str, Term] = {}
        self._words: list[str] = []
        self._plan: list[bool] = []
        self._taken: dict[int, tuple[Any, bool]] = {}

    def paths(self, statement: Statement) -> list[Path]:
        arguments = [self.unknown("instance"), self.unknown("item")][: arity(statement)]
        paths, plans = [], [list[bool]()]
        token = algebra.set(self)
        try:
            while plans:
                self._plan, self._taken, checks = plans.pop(), {}, []
                with suppress(Unmet):
                    for entry in statement(*arguments):
                        checks += [entry] if isinstance(entry, Check) else []
                answers = [answer for _, answer in self._taken.values()]
                plans += [[*answers[:i], False] for i in range(len(self._plan), len(answers))]
                paths.append(Path([c if answer else z3.Not(c) for c, answer in self._taken.values()], checks))
                if len(paths) > MAX_PATHS:
                    raise UsageError(f"{statement.__name__} branches in more than {MAX_PATHS} ways")
        finally:
            algebra.reset(token)
        return [path for path in paths if path.checks]

    def decide(self, condition: Any) -> bool:
        condition = z3.simplify(condition)
        if z3.is_true(condition) or z3.is_false(condition):
            return bool(z3.is_true(condition))
        position = len(self._taken)
        planned = self._plan[position] if position < len(self._plan) else True
        return self._taken.setdefault(condition.get_id(), (condition, planned))[1]

    def formula(self, check: Check) -> Any:
        if check.relation == "is":
            return z3.BoolVal(check.left, self.context)
        small, large = map(self.expression, check.sides)
        return small == large if check.relation == "=" else small < large if check.relation in "<>" else small <= large

    def unknown(self, name: str) -> "Term":
        return Term(self, z3.Real(name, self.context), name)

    def expression(self, value: Any) -> Any:
        if isinstance(value, Term):
            return value._expression
        if isinstance(value, str):  # words such as kinds of iteration stand for distinct numbers
            self._words += [value] * (value not in self._words)
            value = 1 + self._words.index(value)
        ratio = scalars.ratio(value)
        if not isinstance(value, int | Fraction) and max(abs(ratio.numerator), ratio.denominator) > SHORT:
            raise UsageError(f"a proof needs exact numbers, not {value}; use Fraction and verify.sqrt")
        return z3.RealVal(str(ratio), self.context)

    def root(self, value: Any, degree: int) -> "Term":
        x = self.expression(value)
        return self._helper(f"root {degree}", [x], lambda r: z3.Implies(x >= 0, z3.And(r >= 0, _power(r, degree) == x)))

    def quotient(self, top: Any, bottom: Any) -> "Term":
        a, b = self.expression(top), self.expression(bottom)
        if z3.is_rational_value(z3.simplify(b)):
            return Term(self, a / b)
        return self._helper("quotient", [a, b], lambda q: z3.Implies(b != 0, q * b == a))

    def _helper(self, kind: str, operands: list[Any], define: Callable[[Any], Any]) -> "Term":
        key = " ".join([kind, *(z3.simplify(operand).sexpr() for operand in operands)])
        if key not in self._helpers:
            self._helpers[key] = self.unknown(f"{kind} #{len(self._helpers)}")
            self.definitions.append(define(self._helpers[key]._expression))
        return self._helpers[key]


def _power(x: Any, exponent: int) -> Any:
    return z3.Product([x] * exponent) if exponent else x * 0 + 1


def _arithmetic(operation: Callable[[Any, Any], Any]) -> Callable[["Term", Any], "Term"]:
    return lambda self, other: Term(self._algebra, operation(self._expression, self._algebra.expression(other)))


def _comparison(operation: Callable[[Any, Any], Any]) -> Any:
    return lambda self, other: self._algebra.decide(operation(self._expression, self._algebra.expression(other)))


class Term:
    """A real expression. If it is an unknown, so are its attributes, its entries and the results of calling it."""

    def __init__(self, algebra: Algebra, expression: Any, name: str = "") -> None:
        self._algebra, self._expression, self._name = algebra, expression, name

    def __getattr__(self, attribute: str) -> "Term":
        if attribute.startswith("_") or not self._name:
            raise AttributeError(attribute)
        return self._algebra.unknown(f"{self._name}.{attribute}")

    def __call__(self, *arguments: Any) -> "Term":
        listed = ", ".join(self._algebra.expression(argument).sexpr() for argument in arguments)
        return self._algebra.unknown(f"{self._name}({listed})")

    def __getitem__(self, index: Any) -> "Term":
        return self._algebra.unknown(f"{self._name}[{self._algebra.expression(index).sexpr()}]")

    def __iter__(self) -> NoReturn:
        raise UsageError(f"a proof cannot loop over {self._name}; state the claim for one item with each=")

    def __bool__(self) -> bool:
        return self._algebra.decide(self._expression != 0)

    def __neg__(self) -> "Term":
        return Term(self._algebra, -self._expression)

    def __abs__(self) -> "Term":
        return Term(self._algebra, z3.If(self._expression >= 0, self._expression, -self._expression))

    def __truediv__(self, other: Any) -> "Term":
        return self._algebra.quotient(self, other)

    def __rtruediv__(self, other: Any) -> "Term":
        return self._algebra.quotient(other, self)

    def __pow__(self, exponent: Any) -> "Term":
        ratio = self._algebra.expression(exponent).as_fraction()
        base = self if ratio.denominator == 1 else self._algebra.root(self, ratio.denominator)
        power = Term(self._algebra, _power(base._expression, abs(ratio.numerator)))
        return power if ratio >= 0 else 1 / power

    __add__ = __radd__ = _arithmetic(lambda a, b: a + b)
    __mul__ = __rmul__ = _arithmetic(lambda a, b: a * b)
    __sub__ = _arithmetic(lambda a, b: a - b)
    __rsub__ = _arithmetic(lambda a, b: b - a)
    __lt__ = _comparison(lambda a, b: a < b)
    __le__ = _comparison(lambda a, b: a <= b)
    __gt__ = _comparison(lambda a, b: a > b)
    __ge__ = _comparison(lambda a, b: a >= b)
    __eq__ = _comparison(lambda a, b: a == b)
    __ne__ = _comparison(lambda a, b: a != b)
