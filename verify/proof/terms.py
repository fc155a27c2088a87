"""The terms that statements are made of. Trusted, together with kernel.py and axioms.py."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, reduce
from typing import Any, NoReturn, Self, TypeAlias, TypeVar, overload

Sort = TypeVar("Sort", bound="Term")


@dataclass(frozen=True, eq=False)
class Symbol:
    """A name, in LaTeX. Proofs see only its identity; the rest is for tests and readers."""

    name: str
    about: str = ""
    reading: Callable[..., Any] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Term:
    """Terms are interned, so `is` compares their syntax. `==` makes a formula."""

    op: str
    args: tuple[Any, ...]
    head: Any
    is_term = True
    __iter__ = None

    @classmethod
    def of(cls, op: str, *args: Term, head: Any = None) -> Self:
        key = (cls, op, head, *(id(checked(arg, Term)) for arg in args))
        return _interned[key] if key in _interned else _interned.setdefault(key, cls(op, args, head))

    @classmethod
    def symbol(cls, name: str, *args: Term, about: str = "", reading: Callable[..., Any] | None = None) -> Self:
        """A constant, or a function of `args`, of which nothing is known. Its value is `reading(instance, *args)`."""
        return cls.of("symbol", *args, head=Symbol(name, about, reading))

    @classmethod
    def variable(cls, name: str, about: str = "", tries: Callable[..., Any] | None = None) -> Self:
        """A test gives it each value in `tries(value)`, where `value(term)` evaluates a term."""
        return cls.of("variable", head=Symbol(name, about, tries))

    @cached_property
    def free(self) -> dict[Term, None]:
        """Its free variables, in order of appearance."""
        inside = {self: None} if self.op == "variable" else {v: None for arg in self.args for v in arg.free}
        return {v: None for v in inside if not (self.op == "bind" and v is self.args[0])}

    def replaced(self, changes: Mapping[Any, Any]) -> Self:
        """With each key of `changes` replaced by its value, all at once, and no variable captured."""
        return _replaced(self, {old: checked(as_term(new), type(old)) for old, new in changes.items()})

    def __getitem__(self, index: Scalar | int) -> Self:
        """The same quantity at another iteration, as in sigma[k + 1]."""
        return self.replaced({k: index})

    def __bool__(self) -> NoReturn:
        raise TypeError("a term has no truth value in Python: use implies, when, all_of, if_else, minimum or maximum")

    __hash__ = object.__hash__

    def __eq__(self, other: Any) -> Formula:  # type: ignore[override]
        if isinstance(self, Scalar):
            return Formula.of("=", self, scalar(other))
        return Formula.of("=" if isinstance(self, Formula) else "same", self, checked(other, type(self)))

    def __ne__(self, other: Any) -> Formula:  # type: ignore[override]
        return ~(self == other)

    def __deepcopy__(self, _: object) -> Self:
        return self


class Formula(Term):
    def __invert__(self) -> Formula:
        return Formula.of("not", self)

    def __and__(self, other: Formula) -> Formula:
        return all_of(self, other)

    def __or__(self, other: Formula) -> Formula:
        return Formula.of("or", self, checked(other, Formula))


def _operator(op: str, step: int = 1) -> Callable[[Scalar, Numeric], Scalar]:
    return lambda a, b: _arithmetic(op, *(a, scalar(b))[::step])


def _relation(op: str, step: int = 1) -> Callable[[Scalar, Numeric], Formula]:
    return lambda a, b: Formula.of(op, *(a, scalar(b))[::step])


class Scalar(Term):
    """A real number."""

    __add__, __radd__, __sub__, __rsub__ = _operator("+"), _operator("+", -1), _operator("-"), _operator("-", -1)
    __truediv__, __rtruediv__, __rmul__ = _operator("/"), _operator("/", -1), _operator("*", -1)
    __le__, __ge__, __lt__, __gt__ = _relation("<="), _relation("<=", -1), _relation("<"), _relation("<", -1)

    @overload
    def __mul__(self, other: Numeric) -> Scalar: ...
    @overload
    def __mul__(self, other: Sort) -> Sort: ...
    def __mul__(self, other: Any) -> Any:
        return other * self if isinstance(other, Linear) else _arithmetic("*", self, scalar(other))

    def __neg__(self) -> Scalar:
        return -1 * self

    def __abs__(self) -> Scalar:
        return Scalar.of("abs", self)

    def __pow__(self, exponent: Numeric) -> Scalar:
        if (power := scalar(exponent)).op != "number":
            return Scalar.of("power", self, power)
        if power.head < 0:
            return 1 / self**-power.head
        base = self if power.head.denominator == 1 else Scalar.of("root", self, scalar(power.head.denominator))
        return reduce(lambda a, b: a * b, [base] * power.head.numerator or [scalar(1)])


class Integer(Scalar):
    pass


class Index(Integer):
    """A natural number."""


class Linear(Term):
    def __add__(self, other: Self) -> Self:
        return self.of("plus", self, checked(other, type(self)))

    def __sub__(self, other: Self) -> Self:
        return self + -other

    def __neg__(self) -> Self:
        return self * -1

    def __mul__(self, factor: Numeric) -> Self:
        return self.of("times", self, scalar(factor))

    __rmul__ = __mul__

    def __truediv__(self, divisor: Numeric) -> Self:
        return self * (1 / scalar(divisor))

    @property
    def norm(self) -> Scalar:
        return Scalar.of("norm", self)


class VectorTerm(Linear):
    """An element of one Euclidean space, of any dimension. Smaller spaces are subspaces of it."""

    def __matmul__(self, other: VectorTerm) -> Scalar:
        return Scalar.of("dot", self, checked(other, VectorTerm))


class MatrixTerm(Linear):
    def __matmul__(self, other: VectorTerm) -> VectorTerm:
        return VectorTerm.of("apply", self, checked(other, VectorTerm))

    @property
    def T(self) -> MatrixTerm:
        return MatrixTerm.of("transpose", self)


class Symmetric(MatrixTerm):
    @property
    def T(self) -> Symmetric:
        return self


class Function(Term):
    """A real function on the whole space. It is C¹, and C² wherever a statement speaks of its Hessian."""

    def __call__(self, x: VectorTerm) -> Scalar:
        return Scalar.of("value", self, checked(x, VectorTerm))

    def gradient(self, x: VectorTerm) -> VectorTerm:
        return VectorTerm.of("gradient", self, checked(x, VectorTerm))

    def hessian(self, x: VectorTerm) -> Symmetric:
        return Symmetric.of("hessian", self, checked(x, VectorTerm))


class Field(Term):
    """A C¹ function whose values are vectors."""

    def __call__(self, x: VectorTerm) -> VectorTerm:
        return VectorTerm.of("value", self, checked(x, VectorTerm))

    def jacobian(self, x: VectorTerm) -> MatrixTerm:
        return MatrixTerm.of("jacobian", self, checked(x, VectorTerm))


class Set(Term):
    def contains(self, x: VectorTerm) -> Formula:
        return Formula.of("contains", self, checked(x, VectorTerm))


class Convex(Set):
    pass


class ClosedConvex(Convex):
    """And not empty."""

    def project(self, x: VectorTerm) -> VectorTerm:
        return VectorTerm.of("project", self, checked(x, VectorTerm))


class Subspace(Convex):
    def leftmost(self, B: Symmetric) -> Scalar:
        """λ_min(QᵀBQ) for an orthonormal basis Q; 0 for the subspace {0}."""
        return Scalar.of("leftmost", self, checked(B, Symmetric))

    def eigenvector(self, B: Symmetric) -> VectorTerm:
        """A unit vector of the subspace that attains it."""
        return VectorTerm.of("eigenvector", self, checked(B, Symmetric))


Numeric: TypeAlias = Scalar | Fraction | int
_interned: dict[tuple[Any, ...], Any] = {}
k = Index.variable("k", "the iteration")


def checked(value: object, sort: type[Sort]) -> Sort:
    if not isinstance(value, sort):
        raise TypeError(
            f"a {sort.__name__} is needed here, and not a {type(value).__name__}; numbers are int or Fraction"
        )
    return value


def as_term(value: Any) -> Any:
    if type(value) not in (int, Fraction):
        return value
    return (Scalar if value.denominator > 1 else Integer if value < 0 else Index).of("number", head=Fraction(value))


def scalar(value: Numeric) -> Scalar:
    return checked(as_term(value), Scalar)


def _arithmetic(op: str, a: Scalar, b: Scalar) -> Scalar:
    """Indices are folded, so that (k + 1) + 1 is k + 2."""
    if op == "/":
        return a * (1 / b.head) if b.op == "number" and b.head else Scalar.of(op, a, b)
    if a.op == b.op == "number":
        return scalar(a.head + b.head if op == "+" else a.head - b.head if op == "-" else a.head * b.head)
    if isinstance(a, Index) and isinstance(b, Index) and op != "-":
        is_folded = op == a.op == "+" and b.op == a.args[1].op == "number"
        return a.args[0] + (a.args[1] + b) if is_folded else Index.of(op, a, b)
    return (Integer if isinstance(a, Integer) and isinstance(b, Integer) else Scalar).of(op, a, b)


def _replaced(term: Any, changes: dict[Term, Term]) -> Any:
    if term in changes or not term.args:
        return changes.get(term, term)
    if not any(all(v in term.free for v in old.free) for old in changes):
        return term
    if term.op == "bind":
        variable, body = term.args
        changes = {old: new for old, new in changes.items() if variable not in old.free}
        if any(variable in new.free for new in changes.values()) and _replaced(body, changes) is not body:
            changes[variable] = variable = _fresh(variable, body, *changes.values(), *changes)
        return Term.of("bind", variable, _replaced(body, changes))
    args = [_replaced(arg, changes) for arg in term.args]
    is_arithmetic = term.op in ("+", "-", "*", "/")
    return _arithmetic(term.op, *args) if is_arithmetic else term.of(term.op, *args, head=term.head)


_primed: dict[Term, Term] = {}


def _fresh(variable: Term, *terms: Term) -> Term:
    while any(variable in term.free for term in terms):
        head = replace(variable.head, name=variable.head.name + "'")
        variable = _primed.setdefault(variable, variable.of("variable", head=head))
    return variable


def bind(variable: Term, body: Term) -> Term:
    if variable.op != "variable":
        raise TypeError("only a variable can be bound")
    return Term.of("bind", variable, body)


def for_all(variable: Term, body: Formula) -> Formula:
    return Formula.of("for_all", bind(variable, checked(body, Formula)))


def implies(antecedent: Formula, consequent: Formula) -> Formula:
    return Formula.of("=>", checked(antecedent, Formula), checked(consequent, Formula))


def all_of(*parts: Formula) -> Formula:
    checked_parts = [checked(part, Formula) for part in parts]
    return checked_parts[0] if len(parts) == 1 else Formula.of("and", *checked_parts)


def if_else(test: Formula, a: Numeric, b: Numeric) -> Scalar:
    return _choice("ite", checked(test, Formula), scalar(a), scalar(b))


def minimum(first: Numeric, *others: Numeric) -> Scalar:
    return reduce(lambda a, b: _choice("min", a, scalar(b)), others, scalar(first))


def maximum(first: Numeric, *others: Numeric) -> Scalar:
    return reduce(lambda a, b: _choice("max", a, scalar(b)), others, scalar(first))


def _choice(op: str, *args: Term) -> Scalar:
    return next(sort for sort in (Index, Integer, Scalar) if all(isinstance(a, sort) for a in args[-2:])).of(op, *args)


def sqrt(a: Numeric) -> Scalar:
    return scalar(a) ** Fraction(1, 2)


def log(a: Numeric) -> Scalar:
    return Scalar.of("log", scalar(a))


def exp(a: Numeric) -> Scalar:
    return Scalar.of("exp", scalar(a))


def ceil(a: Numeric) -> Scalar:
    return Integer.of("ceil", scalar(a))


def floor(a: Numeric) -> Scalar:
    return Integer.of("floor", scalar(a))


def named(name: str, body: Numeric, about: str = "") -> Scalar:
    """An abbreviation. A step sees it as one unknown, unless it cites `unfold`."""
    body = scalar(body)
    return body.of("named", body, *body.free, head=Symbol(name, about))


def by_recursion(name: str, initial: Numeric, previous: Scalar, following: Numeric, about: str = "") -> Scalar:
    """The sequence that starts at `initial`, and is `following` at k + 1 if it is the variable `previous` at k.

    The term holds its own definition, which reaches the sequence only through `previous`. So it is well founded.
    """
    first, rule = checked(scalar(initial), type(previous)), checked(scalar(following), type(previous))
    if k in first.free or previous is k:
        raise TypeError("a recursion needs a variable of its own, and an initial value that does not depend on k")
    return previous.of("recursion", first, bind(k, bind(previous, rule)), k, head=Symbol(name, about))
