"""The value of a term at every iteration of a log at once, with the error that its data may carry.

A number is an interval, a vector or a matrix is a ball, and a formula is possibly or certainly true. What a log does
not hold is an interval without bounds. The data's errors are far above those of the arithmetic here, which is plain
float64.
"""

from collections.abc import Callable, Mapping
from functools import cache, reduce
from typing import Any, NamedTuple

import numpy as np

from verify.logic.terms import Formula, Index, Scalar, Term


class Interval(NamedTuple):
    low: Any
    high: Any


class Ball(NamedTuple):
    centre: Any
    """The first axis is the iteration."""
    radius: Any

    @property
    def size(self) -> Any:
        """The Euclidean norm of a vector, and Frobenius's of a matrix."""
        return np.sqrt(np.square(self.centre).reshape(len(self.centre), -1).sum(axis=1))


class Truth(NamedTuple):
    possible: Any
    certain: Any


Box = Mapping[Term, Interval]  # a range for each constant


def around(centre: Any, error: Any) -> Interval:
    return _bounded(centre - error, centre + error)


def _bounded(low: Any, high: Any) -> Interval:
    return Interval(np.fmax(low, -np.inf), np.fmin(high, np.inf))  # NaN is unknown


@cache
def constants_in(term: Term) -> tuple[Term, ...]:
    """The algorithm's constants: the real symbols with no index."""
    if term.op == "symbol":
        return (term,) if type(term) is Scalar and not term.args else ()
    return tuple(dict.fromkeys(constant for arg in term.args for constant in constants_in(arg)))


class Valuation:
    def __init__(self, known: Mapping[Term, Any], margin: float) -> None:
        self.known, self.margin = dict(known), margin
        """A constant that must be below another, or below a number, must be so by this share."""

    def __call__(self, term: Term, box: Box) -> Any:
        if (value := self.known.get(term)) is None:
            value = self._computed(term, box)
            if not constants_in(term):
                self.known[term] = value
        return value

    def _computed(self, term: Any, box: Box) -> Any:
        if term.op == "number":
            return Interval(float(term.head), float(term.head))
        if term.op in ("symbol", "variable"):
            return box[term] if constants_in(term) else _unknown(term)
        values = [self(arg, box) for arg in _operands(term)]
        if term.op == "<" and constants_in(term) and not term.free:
            return _below(_product(values[0], Interval(1 + self.margin, 1 + self.margin)), values[1])
        return (_iff if term.op == "=" and isinstance(term.args[0], Formula) else _MEANINGS[term.op])(*values)


def _operands(term: Term) -> tuple[Term, ...]:
    return term.args[:1] if term.op == "named" else term.args[1:] if term.op == "leftmost" else term.args


def _unknown(term: Term) -> Any:
    return (
        Truth(np.True_, np.False_)
        if isinstance(term, Formula)
        else Interval(0 if type(term) is Index else -np.inf, np.inf)
    )


def _product(a: Interval, b: Interval) -> Interval:
    corners = [x * y for x in a for y in b]  # 0 · ∞ is NaN, and the other corners decide
    return _bounded(reduce(np.fmin, corners), reduce(np.fmax, corners))


def _quotient(a: Interval, b: Interval) -> Interval:
    has_a_sign = (b.low > 0) | (b.high < 0)
    low, high = _product(a, Interval(np.divide(1, b.high), np.divide(1, b.low)))
    return Interval(np.where(has_a_sign, low, -np.inf), np.where(has_a_sign, high, np.inf))


def _times(v: Ball, factor: Interval) -> Ball:
    middle, spread = (factor.low + factor.high) / 2, (factor.high - factor.low) / 2
    return Ball((v.centre.T * middle).T, v.radius * (abs(middle) + spread) + v.size * spread)


def _error_of_product(u: Ball, v: Ball) -> Any:
    return u.radius * v.size + u.size * v.radius + u.radius * v.radius


def _norm(v: Ball) -> Interval:
    low, high = around(v.size, v.radius)
    return Interval(np.maximum(low, 0), high)


def _leftmost(A: Ball) -> Interval:
    is_known = np.isfinite(A.size)
    least = np.linalg.eigvalsh(np.where(is_known[:, None, None], A.centre, 0))[:, 0]
    return around(np.where(is_known, least, np.nan), A.radius)


def _below(a: Interval, b: Interval) -> Truth:
    """A tie may count either way."""
    return Truth(np.less_equal(a.low, b.high), np.less(a.high, b.low))


def _equal(a: Interval, b: Interval) -> Truth:
    return Truth(_below(a, b).possible & _below(b, a).possible, np.False_)


def _same(u: Ball, v: Ball) -> Truth:
    return _equal(_norm(Ball(u.centre - v.centre, u.radius + v.radius)), Interval(0, 0))


def _not(p: Truth) -> Truth:
    return Truth(~p.certain, ~p.possible)


def _and(*parts: Truth) -> Truth:
    return Truth(*(reduce(np.logical_and, each) for each in zip(*parts)))


def _or(p: Truth, q: Truth) -> Truth:
    return Truth(p.possible | q.possible, p.certain | q.certain)


def _iff(p: Truth, q: Truth) -> Truth:
    return _or(_and(p, q), _and(_not(p), _not(q)))


_MEANINGS: dict[str, Callable[..., Any]] = {
    "named": lambda a: a,
    "+": lambda a, b: _bounded(a.low + b.low, a.high + b.high),
    "-": lambda a, b: _bounded(a.low - b.high, a.high - b.low),
    "*": _product,
    "/": _quotient,
    "min": lambda a, b: Interval(*map(np.minimum, a, b)),
    "max": lambda a, b: Interval(*map(np.maximum, a, b)),
    "plus": lambda u, v: Ball(u.centre + v.centre, u.radius + v.radius),
    "times": _times,
    "dot": lambda u, v: around((u.centre * v.centre).sum(axis=1), _error_of_product(u, v)),
    "apply": lambda A, v: Ball(np.einsum("kij,kj->ki", A.centre, v.centre), _error_of_product(A, v)),
    "norm": _norm,
    "leftmost": _leftmost,
    "<": _below,
    "<=": _below,
    "=": _equal,
    "same": _same,
    "not": _not,
    "and": _and,
    "or": _or,
    "=>": lambda p, q: _or(_not(p), q),
}
