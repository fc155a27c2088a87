"""The short way into the kernel: `proof=[…]`. A claim's own Python is run on symbols, and so becomes a formula.

Every attribute of the instance is an unknown real, named by its path. A comparison has no answer, so the function is
run again for each way that its comparisons can turn out. What else a symbol cannot answer is refused.
"""

import inspect
import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, NoReturn

from mpmath import mp

from reference_solvers.numerics.scalars import ratio
from verify.errors import Unanswerable
from verify.language.checks import Check, as_formula, entries_of
from verify.language.claims import Checker, arity
from verify.language.numbers import algebra
from verify.logic.terms import Formula, Scalar, all_of, implies, scalar
from verify.tracing.questions import refusing_questions

MAX_PATHS = 512
SHORT = 10**12  # a float or mpf with a longer numerator or denominator has been rounded
PRECISIONS = (53, 2000)  # a statement that computes with rounded numbers reads differently at these


@dataclass(frozen=True)
class Path:
    """One way through a statement: if all the conditions hold, it yields these checks."""

    conditions: tuple[Formula, ...]
    checks: tuple[Check, ...]


def formula_of(paths: list[Path], factor: Fraction | None = None) -> Formula:
    """The statement as one formula. With a factor, each check that has a `constant=` may reach that tightness only."""

    def conclusion(check: Check) -> Formula:
        return as_formula(check.tightened(factor) if factor and check.constant is not None else check)

    cases = [(path.conditions, all_of(*map(conclusion, path.checks))) for path in paths]
    return all_of(*(implies(all_of(*conditions), then) if conditions else then for conditions, then in cases))


class Algebra:
    """The unknowns of one proof."""

    def __init__(self, claim_function: Checker, show: Callable[[Any], str]) -> None:
        self.show = show
        self.names = [*inspect.signature(claim_function).parameters, "item"]
        self.symbol = cache(lambda name: Scalar.symbol(rf"\text{{{name}}}"))
        self.reads: dict[str, Callable[..., Any]] = {}
        """For each unknown that arithmetic was done on, how to find its value from the statement's arguments."""
        self._words: list[str] = []
        self._plan: list[bool] = []
        self._taken: dict[Formula, bool] = {}

    def paths(self, statement: Checker) -> list[Path]:
        passes = []
        for bits in PRECISIONS:
            with mp.workprec(bits):
                passes.append(self._paths(statement))
        if formula_of(passes[0]) is not formula_of(passes[1]):
            raise Unanswerable(f"{statement.__name__} computes with rounded numbers, or with a state of its own")
        return passes[0]

    def _paths(self, statement: Checker) -> list[Path]:
        arguments = [Unknown(self, name, lambda *given, n=n: given[n]) for n, name in enumerate(self.names)]
        paths, plans = [], [list[bool]()]
        token = algebra.set(self)
        try:
            while plans:
                self._plan, self._taken = plans.pop(), {}
                with refusing_questions(Value):
                    entries = entries_of(statement(*arguments[: arity(statement)]))
                answers = list(self._taken.values())
                plans += [[*answers[:i], False] for i in range(len(self._plan), len(answers))]
                conditions = tuple(condition if answer else ~condition for condition, answer in self._taken.items())
                paths.append(Path(conditions, tuple(self._on_terms(e) for e in entries if isinstance(e, Check))))
                if len(paths) > MAX_PATHS:
                    raise Unanswerable(f"{statement.__name__} branches in more than {MAX_PATHS} ways")
        finally:
            algebra.reset(token)
        return [path for path in paths if path.checks]

    def _on_terms(self, check: Check) -> Check:
        if check.relation == "is":
            return check
        left, right = self.term(check.left), self.term(check.right)
        return Check(left, check.relation, right, check.constant, counts=check.counts)

    def decide(self, condition: Formula) -> bool:
        position = len(self._taken)
        return self._taken.setdefault(condition, self._plan[position] if position < len(self._plan) else True)

    def assume(self, condition: Any) -> bool:
        return False  # `assume` then asks for its truth value, like any other code

    def term(self, value: Any) -> Any:
        if isinstance(value, Unknown):
            self.reads[value._name] = value._read
        if isinstance(value, Value):
            return value._term
        if isinstance(value, int | Fraction):
            return scalar(Fraction(value))
        if not isinstance(value, float | mp.mpf) or not mp.isfinite(value):
            raise Unanswerable(f"a symbol stands for a real number, and cannot be set beside {value!r}")
        if max(map(abs, ratio(value).as_integer_ratio())) > SHORT:
            raise Unanswerable(f"a proof needs exact numbers, not {mp.nstr(value, 8)}; use Fraction and verify.sqrt")
        return scalar(ratio(value))

    def is_word(self, unknown: "Unknown", word: str) -> bool:
        """Whether the unknown equals a string, such as a kind of iteration. Each string gets a number of its own, and
        is compared with a second symbol, apart from the one on which arithmetic is done."""
        self._words += [word] * (word not in self._words)
        return self.decide(self.symbol(f"the word in {unknown._name}") == self._words.index(word))

    def root(self, value: Any, degree: int) -> "Value":
        return Value(self, self.term(value) ** Fraction(1, degree))


def _arithmetic(operation: Callable[[Any, Any], Any], step: int = 1) -> Callable[["Value", Any], "Value"]:
    return lambda a, b: Value(a._algebra, operation(*map(a._algebra.term, (a, b)[::step])))


def _comparison(operation: Callable[[Any, Any], Any]) -> Any:
    return lambda a, b: a._algebra.decide(operation(a._algebra.term(a), a._algebra.term(b)))


def _refusal(question: str) -> Any:
    def refuse(*_: object) -> NoReturn:
        raise Unanswerable(f"a symbol cannot {question}")

    return refuse


class Value:
    """A real expression."""

    _algebra: Algebra
    _term: Scalar

    def __init__(self, algebra: Algebra, term: Scalar) -> None:
        vars(self).update(_algebra=algebra, _term=term)

    def __bool__(self) -> bool:
        return self._algebra.decide(self._term != 0)

    def __neg__(self) -> "Value":
        return -1 * self

    def __abs__(self) -> "Value":
        return Value(self._algebra, abs(self._algebra.term(self)))

    __add__, __radd__ = _arithmetic(operator.add), _arithmetic(operator.add, -1)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, -1)
    __mul__, __rmul__ = _arithmetic(operator.mul), _arithmetic(operator.mul, -1)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _arithmetic(operator.truediv, -1)
    __pow__ = _arithmetic(operator.pow)
    __lt__, __le__, __gt__, __ge__ = map(_comparison, (operator.lt, operator.le, operator.gt, operator.ge))
    __eq__ = _comparison(operator.eq)
    __iter__ = __len__ = _refusal("be looped over; state the claim for one item with each=")
    __repr__ = __str__ = __format__ = _refusal("be formatted")
    __hash__ = _refusal("be looked up in a set or a dictionary")
    __float__ = __int__ = __index__ = __round__ = _refusal("become a float or an integer")
    __setattr__ = __setitem__ = __delattr__ = __delitem__ = _refusal("be changed")
    __reduce_ex__ = _refusal("be copied")


class Unknown(Value):
    """A part of the instance. So are its attributes, its entries and the results of calling it."""

    _name: str
    _read: Callable[..., Any]

    def __init__(self, algebra: Algebra, name: str, read: Callable[..., Any]) -> None:
        super().__init__(algebra, algebra.symbol(name))
        vars(self).update(_name=name, _read=read)

    def __getattr__(self, attribute: str) -> "Unknown":
        if attribute.startswith("_"):
            raise AttributeError(attribute)
        name = f"{self._name}.{attribute}"
        return Unknown(self._algebra, name, lambda *given: getattr(self._read(*given), attribute))

    def __getitem__(self, index: Any) -> "Unknown":
        if isinstance(index, int | str):
            return Unknown(self._algebra, f"{self._name}[{index!r}]", lambda *given: self._read(*given)[index])
        return self._at("[]", index)

    def __call__(self, *arguments: Any) -> "Unknown":
        return self._at("()", *arguments)

    def __eq__(self, other: Any) -> Any:
        return self._algebra.is_word(self, other) if isinstance(other, str) else _comparison(operator.eq)(self, other)

    __hash__ = Value.__hash__

    def _at(self, brackets: str, *arguments: Any) -> "Unknown":
        terms: list[Any] = [scalar(0) if isinstance(a, str) else getattr(a, "_term", None) for a in arguments]
        terms = [self._algebra.term(a) if term is None else term for a, term in zip(arguments, terms)]
        shown = [
            repr(a) if isinstance(a, str) else f"{self._algebra.show(t)}#{_serial(t)}" for a, t in zip(arguments, terms)
        ]
        return Unknown(self._algebra, f"{self._name}{brackets[0]}{', '.join(shown)}{brackets[1]}", lambda *_: 0)


_serials: dict[Scalar, int] = {}


def _serial(term: Any) -> int:
    """A number that tells apart two terms that print alike."""
    return _serials.setdefault(term, len(_serials))
