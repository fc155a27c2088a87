"""The value of a term on an instance. Each term is compiled once, and an instance remembers the values that recur."""

from __future__ import annotations

import operator
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, reduce
from itertools import count
from typing import Any

from mpmath import mp

from reference_solvers.numerics.matrices import leftmost_eigenvector, restrict
from reference_solvers.numerics.reals import from_mpfr, is_finite, power_of_two, rounded
from reference_solvers.numerics.scalars import TIE_GUARD_BITS, ratio
from reference_solvers.numerics.vectors import Matrix, Vector, arithmetic, eigenvalues, norm
from verify.errors import UsageError
from verify.evaluation.symbols import end_of_range, read_symbol, tries
from verify.language import numbers
from verify.language.checks import Check
from verify.logic.terms import (
    Formula,
    Index,
    Integer,
    MatrixTerm,
    Scalar,
    Subspace,
    Symmetric,
    Term,
    VectorTerm,
    as_term,
)

Compiled = Callable[["Valuation"], Any]

_NOTHING = object()
_recent: deque[Valuation] = deque(maxlen=4)  # claims of one source read an instance one after the other
_serials = count(-1, -1)


class Valuation:
    """An instance at one precision, with values for the variables in scope."""

    def __init__(self, subject: Any, seen_as: Any) -> None:
        self.key = (id(subject), seen_as, mp.prec, numbers.follower.get())
        self.subject, self.instance = subject, seen_as(subject) if seen_as else subject
        self.using = arithmetic[mp.prec]
        self.values: dict[Term, Any] = {}
        self.tokens: dict[Term, int] = {}  # what stands for each value in the keys of `known`
        self.known: dict[Any, Any] = {}
        self.known_for: dict[Term, dict[Any, Any]] = {}  # what depends on one variable alone, at its present value

    @classmethod
    def of(cls, subject: Any, seen_as: Any) -> Valuation:
        key = (id(subject), seen_as, mp.prec, numbers.follower.get())
        for valuation in _recent:
            if valuation.key == key:
                return valuation
        _recent.appendleft(cls(subject, seen_as))
        return _recent[0]

    def __call__(self, term: Any) -> Any:
        """The value of a term, as a claim would see it."""
        value = self.raw(as_term(term))
        return from_mpfr(value) if isinstance(term, Scalar) and not isinstance(term, Integer) else value

    def raw(self, term: Term) -> Any:
        return _compiled(term)(self)

    def holds(self, formula: Formula) -> bool:
        return bool(_compiled(formula)(self))

    def set(self, variable: Term, value: Any) -> None:
        if type(value) is not int or value < 0 or type(variable) is not Index:
            value = self.loaded(variable, value)
        self.restore(variable, value, value if type(value) is int and value >= 0 else next(_serials))

    def restore(self, variable: Term, value: Any, token: int) -> None:
        self.values[variable], self.tokens[variable] = value, token
        self.known_for[variable] = self.known.setdefault((variable, token), {})

    def loaded(self, term: Term, value: Any) -> Any:
        if isinstance(term, Integer):
            if value != int(value) or (isinstance(term, Index) and value < 0):
                raise UsageError(f"{term.head.name} must be an {type(term).__name__.lower()}, but is {value}")
            return int(value)
        if isinstance(term, Scalar):
            return self.using.load(value)
        if isinstance(term, Formula):
            return bool(value)
        kind = Vector if isinstance(term, VectorTerm) else Matrix if isinstance(term, MatrixTerm) else object
        value = value if isinstance(value, kind) else kind(value)  # type: ignore[call-arg]
        if term.op == "symbol" and isinstance(term, Symmetric) and not _is_symmetric(value):
            raise UsageError(f"{term.head.name} must be symmetric, but is {numbers.show(value)}")
        return value

    def check(self, check: Check, label: str) -> Check:
        label = f"{label}, {check.label}" if label and check.label else label or check.label
        if check.relation == "is":
            holds = self.holds(check.left) if isinstance(check.left, Formula) else check.left
            return Check(holds, "is", True, None, 0, label, check.counts, check.place, None, (self, check))
        a, b = as_term(check.left), as_term(check.right)
        left, right = self._real(a), self._real(b)
        constant = None if check.constant is None else self._real(as_term(check.constant))
        scale = from_mpfr(max(_size(a)(self), _size(b)(self)))
        return Check(
            left, check.relation, right, constant, scale, label, check.counts, check.place, None, (self, check)
        )

    def _real(self, term: Term) -> Any:
        if not is_finite(value := from_mpfr(_compiled(term)(self))) and mp.isnan(value):
            raise ArithmeticError("a side of the check is undefined here: it divides by zero or leaves a domain")
        return value

    def sign(self, a: Any, b: Any, a_size: Compiled, b_size: Compiled) -> int:
        """Of a − b, by the rule for ties, where the scale is that of the terms that cancelled."""
        if a == b:
            return 0
        using = self.using
        gap = using.sub(a, b)
        if gap != gap:
            raise ArithmeticError("a comparison is undefined here: it divides by zero or leaves a domain")
        blur = using.mul(max(a_size(self), b_size(self)), power_of_two(TIE_GUARD_BITS - mp.prec))
        return 0 if using.abs(gap) <= blur < INFINITY else 1 if gap > 0 else -1


INFINITY = float("inf")


def _is_symmetric(A: Matrix) -> bool:
    return A == A.T or numbers.tied(max(map(norm, A - A.T)), 0, max(map(norm, A)))


def _remembered(free: Iterable[Term], compute: Compiled) -> Compiled:
    """Computes once for each set of values of these variables."""
    variables = tuple(free)

    def constant(state: Valuation) -> Any:
        if (value := state.known.get(constant, _NOTHING)) is _NOTHING:
            value = state.known[constant] = compute(state)
        return value

    def of_one(state: Valuation) -> Any:
        known = state.known_for[only]
        if (value := known.get(of_one, _NOTHING)) is _NOTHING:
            value = known[of_one] = compute(state)
        return value

    def of_several(state: Valuation) -> Any:
        key = (of_several, tokens_of(state.tokens))
        if (value := state.known.get(key, _NOTHING)) is _NOTHING:
            value = state.known[key] = compute(state)
        return value

    if not variables:
        return constant
    only, tokens_of = variables[0], operator.itemgetter(*variables)
    return of_one if len(variables) == 1 else of_several


@cache
def _compiled(term: Term) -> Compiled:
    if term.op == "variable":
        return lambda state: state.values[term]
    if term.op == "number" and isinstance(term, Integer):
        whole = int(term.head)
        return lambda state: whole
    is_cheap = term.op in ("+", "-", "*", "and", "or", "not", "=>") or (
        term.op in ("<=", "<", "=") and all(isinstance(side, Integer) for side in term.args)
    )
    compute = _BUILDERS.get(term.op, _of_values)(term)
    return compute if is_cheap and term.free else _remembered(term.free, compute)


def _arithmetic(term: Term) -> Compiled:
    a, b = map(_compiled, term.args)
    if isinstance(term, Integer):
        exact = {"+": operator.add, "-": operator.sub, "*": operator.mul}[term.op]
        return lambda state: exact(a(state), b(state))
    return {
        "+": lambda state: state.using.add(a(state), b(state)),
        "-": lambda state: state.using.sub(a(state), b(state)),
        "*": lambda state: state.using.mul(a(state), b(state)),
    }[term.op]


def _comparison(term: Term) -> Compiled:
    a, b = map(_compiled, term.args)
    test = {"<=": operator.le, "<": operator.lt, "=": operator.eq}[term.op]
    if all(isinstance(side, Integer | Formula) for side in term.args):
        return lambda state: test(a(state), b(state))
    a_size, b_size = map(_size, term.args)
    # Where this holds, a tie would not change the answer.
    settles, answer = {"<=": (operator.le, True), "<": (operator.ge, False), "=": (operator.eq, True)}[term.op]

    def compute(state: Valuation) -> bool:
        left, right = a(state), b(state)
        if settles(left, right):
            return answer
        return bool(test(state.sign(left, right, a_size, b_size), 0))

    return compute


def _same(term: Term) -> Compiled:
    u, v = map(_compiled, term.args)
    apart = _compiled((term.args[0] - term.args[1]).norm == 0)
    return lambda state: u(state) == v(state) or apart(state)


def _connective(term: Term) -> Compiled:
    parts = list(map(_compiled, term.args))
    if term.op == "and":
        return reduce(lambda a, b: lambda state: a(state) and b(state), parts) if parts else lambda state: True
    if term.op == "not":
        return lambda state: not parts[0](state)
    a, b, *otherwise = parts
    if term.op == "ite":
        return lambda state: b(state) if a(state) else otherwise[0](state)
    return (lambda state: a(state) or b(state)) if term.op == "or" else (lambda state: not a(state) or b(state))


def _scoped(state: Valuation, variables: Sequence[Term], compute: Callable[[], Any]) -> Any:
    outer = [(v, state.values[v], state.tokens[v]) for v in variables if v in state.values]
    try:
        return compute()
    finally:
        for variable, value, token in outer:
            state.restore(variable, value, token)


def _for_all(term: Term) -> Compiled:
    variable, body = term.args[0].args[0], _compiled(term.args[0].args[1])
    end = end_of_range(*term.args[0].args)

    def everywhere(state: Valuation) -> bool:
        for value in list(tries(state, variable)) if end is None else range(state.raw(end)):
            state.set(variable, value)
            if not body(state):
                return False
        return True

    return lambda state: _scoped(state, [variable], lambda: everywhere(state))


def _recursion(term: Term) -> Compiled:
    initial, rule, index = term.args
    position, (previous, following) = rule.args[0], rule.args[1].args
    first, step, last = _compiled(initial), _compiled(following), _compiled(index)
    history = _history(initial, rule)

    def extend(state: Valuation, values: list[Any], wanted: int) -> None:
        while len(values) <= wanted:
            if values:
                state.set(position, len(values) - 1)
                state.set(previous, values[-1])
            values.append(step(state) if values else first(state))

    def compute(state: Valuation) -> Any:
        values, wanted = history(state), last(state)
        if len(values) <= wanted:
            _scoped(state, [position, previous], lambda: extend(state, values, wanted))
        return values[wanted]

    return compute


@cache
def _history(initial: Term, rule: Term) -> Compiled:
    return _remembered([*{**initial.free, **rule.free}], lambda state: [])


def _symbol(term: Term) -> Compiled:
    parts = list(map(_compiled, term.args))
    as_mpf = [isinstance(arg, Scalar) and not isinstance(arg, Integer) for arg in term.args]

    def compute(state: Valuation) -> Any:
        arguments = [from_mpfr(part(state)) if convert else part(state) for part, convert in zip(parts, as_mpf)]
        return state.loaded(term, read_symbol(term, state.instance, *arguments))

    def at_indices(state: Valuation) -> Any:
        """So that sigma[k + 1] is read once, and serves as sigma[k] at the next iteration."""
        indices = (parts[0](state),) if len(parts) == 1 else tuple(part(state) for part in parts)
        if (value := state.known.get(key := (term.head, indices), _NOTHING)) is _NOTHING:
            value = state.known[key] = state.loaded(term, read_symbol(term, state.instance, *indices))
        return value

    return at_indices if parts and all(isinstance(arg, Integer) for arg in term.args) else compute


def _of_values(term: Term) -> Compiled:
    parts, meaning = list(map(_compiled, term.args)), _MEANINGS[term.op]
    match parts:
        case [a]:
            return lambda state: meaning(state, term, a(state))
        case [a, b]:
            return lambda state: meaning(state, term, a(state), b(state))
    return lambda state: meaning(state, term)


def _method(state: Valuation, term: Term, owner: Any, x: Vector) -> Any:
    if term.op == "contains" and isinstance(term.args[0], Subspace):  # its value is an orthonormal basis
        return numbers.tied(x.norm, x.norm + (x - (owner @ x) @ owner).norm if owner else 0)
    return state.loaded(term, getattr(owner, term.op)(x))


def _divided(state: Valuation, term: Term, a: Any, b: Any) -> Any:
    if not b:
        raise ZeroDivisionError("a term divides by zero here; guard it with assume, when or implies")
    return state.using.div(state.using.load(a), b)


def _root(state: Valuation, term: Term, a: Any, degree: int) -> Any:
    using = state.using
    if a < 0 and not state.sign(a, 0, _size(term.args[0]), lambda _: 0):
        return using.load(0)
    return using.sqrt(a) if degree == 2 else using.pow(a, using.div(using.load(1), degree))


def _rounded(state: Valuation, term: Term, a: Any) -> int:
    numerator, denominator = (a if type(a) is int else ratio(a)).as_integer_ratio()
    nearest = int((2 * numerator + denominator) // (2 * denominator))
    side = state.sign(a, nearest, _size(term.args[0]), lambda _: 1)
    return nearest + (max(side, 0) if term.op == "ceil" else min(side, 0))


def _extreme(state: Valuation, term: Term, a: Any, b: Any) -> Any:
    return a if (a < b) == (term.op == "min") else b


_MEANINGS: dict[str, Callable[..., Any]] = {
    "number": lambda state, term: state.using.load(term.head),
    "/": _divided,
    "root": _root,
    "abs": lambda state, term, a: state.using.abs(a),
    "log": lambda state, term, a: state.using.log(a),
    "exp": lambda state, term, a: state.using.exp(a),
    "power": lambda state, term, a, p: state.using.pow(state.using.load(a), p),
    "plus": lambda state, term, u, v: u + v,
    "times": lambda state, term, v, factor: v * factor,
    "apply": lambda state, term, A, v: A @ v,
    "transpose": lambda state, term, A: A.T,
    "dot": lambda state, term, u, v: state.using.dot(u, v),
    "norm": lambda state, term, v: state.using.norm(v) if type(v) is Vector else state.using.load(v.norm),
    "leftmost": lambda state, term, Q, B: state.using.load(eigenvalues(restrict(B, Q))[0] if Q else 0),
    "eigenvector": lambda state, term, Q, B: leftmost_eigenvector(restrict(B, Q)) @ Q if Q else 0 * B[0],
    **dict.fromkeys(("min", "max"), _extreme),
    **dict.fromkeys(("ceil", "floor"), _rounded),
    **dict.fromkeys(("value", "gradient", "hessian", "jacobian", "contains", "project"), _method),
}
_BUILDERS: dict[str, Callable[[Term], Compiled]] = {
    **dict.fromkeys(("+", "-", "*"), _arithmetic),
    **dict.fromkeys(("<=", "<", "="), _comparison),
    **dict.fromkeys(("and", "or", "not", "=>", "ite"), _connective),
    "same": _same,
    "for_all": _for_all,
    "recursion": _recursion,
    "symbol": _symbol,
    "twice_differentiable": lambda term: lambda state: True,  # no test could tell
    "named": lambda term: _compiled(term.args[0]),
}


@cache
def _size(term: Term) -> Compiled:
    """What its rounding error is relative to: the size of the terms that it was made of, to first order."""
    if not _may_cancel(term):
        return _magnitude(term)
    if term.op in ("abs", "norm", "transpose"):
        return _size(term.args[0])
    if term.op == "named":
        return _remembered(term.free, _size(term.args[0]))
    if term.op == "ite":
        test, (a, b) = _compiled(term.args[0]), map(_size, term.args[1:])
        return lambda state: a(state) if test(state) else b(state)
    if term.op in ("min", "max"):
        value, first, (a, b) = _compiled(term), _compiled(term.args[0]), map(_size, term.args)
        return lambda state: a(state) if value(state) == first(state) else b(state)
    if term.op == "leftmost":
        return _size(term.args[1])
    if term.op in ("+", "-", "plus"):
        a, b = map(_size, term.args)
        return lambda state: max(a(state), b(state))
    if term.op in _PRODUCTS:
        return _size_of_product(term)
    rule, parts = _SIZES[term.op], [f(arg) for arg in term.args for f in (_size, _magnitude)]
    own = _magnitude(term)
    return _remembered(term.free, lambda state: rule(own(state), *[part(state) for part in parts]))


def _size_of_product(term: Term) -> Compiled:
    """Each factor's size times the other's magnitude, whichever is more."""
    first, second = sorted(term.args, key=_may_cancel)
    size_a, a, size_b, b = _size(first), _magnitude(first), _size(second), _magnitude(second)
    if not _may_cancel(first):
        return lambda state: a(state) * size_b(state)
    return _remembered(term.free, lambda state: max(size_a(state) * b(state), a(state) * size_b(state)))


@cache
def _may_cancel(term: Term) -> bool:
    """Whether its size can exceed its magnitude. A product or quotient of values that were read cannot."""
    if isinstance(term, Integer):
        return False
    if term.op in ("*", "times", "/", "root", "named", "abs", "norm", "transpose", "min", "max", "ite"):
        return any(_may_cancel(arg) for arg in term.args if not isinstance(arg, Formula))
    return term.op in ("+", "-", "plus", "leftmost", *_PRODUCTS, *_SIZES)


@cache
def _magnitude(term: Term) -> Compiled:
    """These need only a few digits, so they are computed in gmpy2's default context."""
    value = _compiled(term)
    if term.op == "number":
        size = rounded(*abs(term.head).as_integer_ratio(), 53)
        return lambda state: size
    if term.op == "norm":
        return value
    if isinstance(term, Scalar):
        return lambda state: abs(value(state))
    if isinstance(term, VectorTerm):
        return _compiled(term.norm)
    return _remembered(term.free, lambda state: sum(map(state.using.norm, value(state))))


_PRODUCTS = ("*", "times", "apply", "dot")
_SIZES: dict[str, Any] = {
    "/": lambda own, size_a, a, size_b, b: max(size_a, own * size_b) / b,
    "root": lambda own, size_a, a, *_: own * size_a / a if a else own,
    "log": lambda own, size_a, a: max(own, size_a / a) if a else own,
    "exp": lambda own, size_a, a: own * max(size_a, 1),
    "power": lambda own, size_a, a, size_p, p: own * max(1, p * size_a / a) if a else own,
}


def value_of(term: Term, instance: Any, variables: Mapping[Any, Any] | None = None) -> Any:
    """The value of a term on an instance, for a source or an ordinary claim that needs a theorem's constant."""
    valuation: Any = Valuation(instance, None)
    if ledger := getattr(numbers.follower.get(), "ledger", None):  # a refutation is being confirmed
        from verify.evaluation.certain import Certain  # FLINT is slow to load

        valuation = Certain(instance, ledger)
    for variable, value in (variables or {}).items():
        valuation.set(variable, value)
    return valuation(term)
