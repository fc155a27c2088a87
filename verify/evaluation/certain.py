"""The value of a term in balls. A scalar is a Ball, a vector a list of them, and a matrix a list of rows.

A formula is True, False, or None if the balls leave it open. Nothing is patched: an instance is only asked for the
values of its symbols.
"""

from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import Any

from flint import arb

from reference_solvers.numerics.matrices import leftmost_eigenvector, restrict
from reference_solvers.numerics.vectors import Matrix, Vector
from verify.evaluation import balls
from verify.evaluation.balls import ZERO, Ball
from verify.evaluation.enclosed import Ledger, plain
from verify.evaluation.symbols import end_of_range, read_symbol, tries
from verify.language.numbers import follower
from verify.logic.terms import Formula, Integer, MatrixTerm, Scalar, Subspace, Term, VectorTerm, as_term

Truth = bool | None
_SIGNS = {"<=": {-1, 0}, "<": {-1}, "=": {0}}


class Ties(Enum):
    """What becomes of a comparison whose sides may be tied, by where it stands."""

    GRANTED = auto()  # in a hypothesis
    OF_A_SOLVER = auto()  # inside a number: it is granted if a side is trusted, since no ball could ever show it
    EXCUSED = auto()  # in a conclusion: the same, where that makes the conclusion true
    OPEN = auto()


class Undecided(ArithmeticError):
    """An index, or another value that must be exact, is left open by the balls."""


class Certain:
    """An instance, with values for the variables in scope."""

    def __init__(self, instance: Any, ledger: Ledger) -> None:
        self.instance, self.ledger = instance, ledger
        self.values: dict[Term, Any] = {}
        self.is_unsure = False
        """Whether a hypothesis has been left open."""
        self._known: dict[Any, tuple[Any, list[Any]]] = {}

    def __call__(self, term: Any) -> Any:
        """The value of a term, as an instance's own functions take it."""
        term = as_term(term)
        if isinstance(term, Formula):
            if (truth := self.truth(term)) is None:
                raise Undecided
            return truth
        return self._handed_over(term, self.value(term))

    def set(self, variable: Term, value: Any) -> None:
        self.values[variable] = self._taken_in(variable, value)

    def holds(self, hypothesis: Formula) -> bool:
        truth = self.truth(hypothesis, Ties.GRANTED)
        self.is_unsure |= truth is None
        return bool(truth)

    def truth(self, formula: Term, ties: Ties = Ties.OF_A_SOLVER) -> Truth:
        op, args = formula.op, formula.args
        denied = Ties.OPEN if ties is Ties.EXCUSED else ties
        if op == "not":
            return _negated(self.truth(args[0], denied))
        if op == "and":
            return _all(self.truth(part, ties) for part in args)
        if op in ("or", "=>"):
            supposed = ties if ties is Ties.OF_A_SOLVER else Ties.GRANTED
            first = _negated(self.truth(args[0], ties)) if op == "or" else self.truth(args[0], supposed)
            return first is False or _negated(_all([first, _negated(self._guarded(args[1], ties, first))]))
        if op == "for_all":
            return self._for_all(formula.args[0].args[0], formula.args[0].args[1], ties)
        if op == "=" and isinstance(args[0], Formula):
            left, right = self.truth(args[0], denied), self.truth(args[1], denied)
            return None if None in (left, right) else left == right
        if op in _SIGNS:
            return self.compared(self.value(args[0]), _SIGNS[op], self.value(args[1]), ties)
        if op == "same" and isinstance(args[0], VectorTerm | MatrixTerm):
            pairs = zip(*(_entries(self.value(arg)) for arg in args), strict=True)
            return _all(self.compared(a, {0}, b, ties) for a, b in pairs)
        if op == "contains" and isinstance(args[0], Subspace):
            basis, x = map(self.value, args)
            shadow = _applied(_transposed(basis), _applied(basis, x)) if basis else [ZERO] * len(x)
            return _all(self.compared(a, {0}, b, ties) for a, b in zip(x, shadow))
        return op == "twice_differentiable" or bool(self.value(formula))

    def compared(self, a: Ball, allowed: Any, b: Ball, ties: Ties) -> Truth:
        possible = balls.signs(a, b)
        for_a_solver = ties is Ties.OF_A_SOLVER or (ties is Ties.EXCUSED and 0 in allowed)
        if (ties is Ties.GRANTED or (for_a_solver and (a.is_trusted or b.is_trusted))) and balls.may_be_tied(a, b):
            possible = {0}
        return True if possible <= allowed else None if possible & allowed else False

    def value(self, term: Term) -> Any:
        if term.op == "variable":
            return self.values[term]
        bound = [self.values[variable] for variable in term.free]
        key = (
            term,
            *(value.exact if type(value) is Ball and value.exact is not None else id(value) for value in bound),
        )
        if key not in self._known:
            self._known[key] = self._computed(term), bound  # kept, so that no id is used again
        return self._known[key][0]

    def _computed(self, term: Any) -> Any:
        op, args = term.op, term.args
        if op in ("number", "named"):
            return Ball.of(term.head) if op == "number" else self.value(args[0])
        if op == "symbol":
            return self._taken_in(term, read_symbol(term, self.instance, *map(self, args)))
        if op in ("value", "gradient", "hessian", "jacobian", "contains", "project"):
            return self._taken_in(term, getattr(self.value(args[0]), op)(self(args[1])))
        if op == "eigenvector":
            Q, B = map(self, args)
            return self._taken_in(term, leftmost_eigenvector(restrict(B, Q)) @ Q if Q else 0 * B[0])
        if op == "ite":
            if (test := self.truth(args[0])) is None:
                return balls.apply("either", self.value(args[1]), self.value(args[2]))
            return self.value(args[1] if test else args[2])
        if op == "recursion":
            return self._recursion(term)
        return _MEANINGS[op](*map(self.value, args))

    def _recursion(self, term: Term) -> Ball:
        initial, rule, index = term.args
        position, (previous, following) = rule.args[0], rule.args[1].args
        outer, current = dict(self.values), self.value(initial)
        try:
            for n in range(self(index)):
                self.values |= {position: Ball.of(n), previous: current}
                current = self.value(following)
        finally:
            self.values = outer
        return current

    def _for_all(self, variable: Term, body: Term, ties: Ties) -> Truth:
        def at(value: Any) -> Truth:
            self.set(variable, value)
            return self.truth(body, ties)

        outer, end = dict(self.values), end_of_range(variable, body)
        try:
            return _all(map(at, list(tries(self, variable)) if end is None else range(self(end))))
        finally:
            self.values = outer

    def _guarded(self, formula: Term, ties: Ties, guard: Truth) -> Truth:
        """Behind a guard that is open, a formula may be undefined."""
        try:
            return self.truth(formula, ties)
        except (ArithmeticError, LookupError):
            if guard is None:
                return None
            raise

    def _taken_in(self, term: Term, value: Any) -> Any:
        if isinstance(term, Scalar):
            return Ball.of(int(value)) if isinstance(term, Integer) else self.ledger.ball_of(value)
        if isinstance(term, VectorTerm):
            return list(map(self.ledger.ball_of, value))
        if isinstance(term, MatrixTerm | Subspace):
            return [list(map(self.ledger.ball_of, row)) for row in value]
        return value

    def _handed_over(self, term: Term, value: Any) -> Any:
        if isinstance(term, Integer):
            if value.exact is None:
                raise Undecided
            return int(value.exact)
        if isinstance(term, Scalar):
            return self._number(value)
        if isinstance(term, VectorTerm):
            return Vector(map(self._number, value))
        return Matrix(map(self._number, row) for row in value) if isinstance(term, MatrixTerm | Subspace) else value

    def _number(self, ball: Ball) -> Any:
        number = self.ledger.number(ball)
        if follower.get():
            return number
        self.ledger.read(number)
        return plain(number)


def _negated(truth: Truth) -> Truth:
    return None if truth is None else not truth


def _all(truths: Iterable[Truth]) -> Truth:
    is_open = False
    for truth in truths:
        if truth is False:
            return False
        is_open |= truth is None
    return None if is_open else True


def _entries(value: Any) -> list[Ball]:
    return [value] if type(value) is Ball else [entry for part in value for entry in _entries(part)]


def _plus(u: Any, v: Any) -> Any:
    return u + v if type(u) is Ball else [_plus(a, b) for a, b in zip(u, v, strict=True)]


def _times(v: Any, factor: Ball) -> Any:
    return v * factor if type(v) is Ball else [_times(part, factor) for part in v]


def _applied(A: Any, v: Any) -> list[Ball]:
    return [balls.dot(row, v) for row in A]


def _transposed(A: Any) -> list[list[Ball]]:
    return [list(column) for column in zip(*A)]


def _leftmost(Q: Any, B: Any) -> Ball:
    return balls.extreme_eigenvalue("min", [_applied(Q, _applied(B, q)) for q in Q]) if Q else ZERO


def _rounding(name: str) -> Callable[[Ball], Ball]:
    def rounded(a: Ball) -> Ball:
        """A solver's number that cannot be told from an integer is taken as that integer."""
        nearest = balls.apply("nint", Ball(arb(a.value).mid()))
        return nearest if a.is_trusted and balls.may_be_tied(a, nearest) else balls.apply(name, a)

    return rounded


def _rule(name: str) -> Callable[..., Ball]:
    return lambda *operands: balls.apply(name, *operands)


_MEANINGS: dict[str, Callable[..., Any]] = {
    **{op: _rule(op) for op in ("abs", "log", "exp", "min", "max", "power", "root")},
    **{op: _rule(name) for op, name in (("+", "add"), ("-", "sub"), ("*", "mul"), ("/", "truediv"))},
    **{op: _rounding(op) for op in ("ceil", "floor")},
    "plus": _plus,
    "times": _times,
    "apply": _applied,
    "transpose": _transposed,
    "dot": balls.dot,
    "norm": lambda v: balls.spectral_norm(v) if v and type(v[0]) is list else balls.norm(v),
    "leftmost": _leftmost,
}
