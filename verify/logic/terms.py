"""The terms that statements are made of. Each has a *sort*, which is its class, and no other sort can be added."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, reduce
from types import MappingProxyType
from typing import Any, NoReturn, Self, TypeAlias, TypeVar, overload

DEEPEST = 1000
Sort = TypeVar("Sort", bound="Term")
_SIGNATURES: dict[str, list[tuple[type, ...]]] = {}  # filled once the sorts exist, which seals them


@dataclass(frozen=True, eq=False)
class Symbol:
    """A name, in LaTeX. Proofs see only its identity; the rest is for tests and readers."""

    name: str
    about: str = ""
    read: Callable[..., Any] | None = None


class Term:
    """Terms are interned, so `is` compares their syntax. `==` makes a formula."""

    op: str
    args: tuple[Any, ...]
    head: Any
    depth: int
    __iter__ = None

    def __init_subclass__(cls) -> None:
        if _SIGNATURES:
            raise TypeError("the sorts of terms cannot be subclassed; write a function that returns a term")

    def _refuse(*_: object, **__: object) -> NoReturn:
        raise TypeError("a term is made with symbol(), variable() and the operators, and cannot be changed")

    __new__ = __setattr__ = __delattr__ = _refuse

    @classmethod
    def of(cls, op: str, *args: Term, head: Any = None) -> Self:
        key = (cls, op, head, *(id(checked(arg, Term)) for arg in args))
        if key not in _interned:
            if not _is_well_sorted(cls, op, args, head):
                raise TypeError(f"`{op}` makes no {cls.__name__} of these arguments")
            if (depth := 1 + max((arg.depth for arg in args), default=0)) > DEEPEST:
                raise OverflowError(f"a term may be nested at most {DEEPEST} deep; for a long sum use sum_before")
            vars(term := object.__new__(cls)).update(op=op, args=args, head=head, depth=depth)
            _interned.setdefault(key, term)
            declared.setdefault(head, _interned[key])
        return _interned[key]

    @classmethod
    def symbol(cls, name: str, *args: Term, about: str = "", read: Any = None, reading: Any = None) -> Self:
        """A constant, or a function of `args`, of which nothing is known. Its value is `read(instance, *args)`."""
        return cls.of("symbol", *args, head=Symbol(name, about, read or reading))  # `reading` is its older name

    @classmethod
    def variable(cls, name: str, about: str = "", tries: Callable[..., Any] | None = None) -> Self:
        """A test gives it each value in `tries(value)`, where `value(term)` evaluates a term."""
        return cls.of("variable", head=Symbol(name, about, tries))

    @cached_property
    def free(self) -> Mapping[Term, None]:
        """Its free variables, in order of appearance."""
        inside = {self: None} if self.op == "variable" else {v: None for arg in self.args for v in arg.free}
        return MappingProxyType({v: None for v in inside if not (self.op == "bind" and v is self.args[0])})

    def replaced(self, changes: Mapping[Any, Any]) -> Self:
        """With each key of `changes` replaced by its value, all at once, and no variable captured."""
        return _replaced(self, {checked(old, Term): checked(as_term(new), type(old)) for old, new in changes.items()})

    def __getitem__(self, index: Scalar | int) -> Self:
        """The same quantity at another iteration, as in sigma[k + 1]."""
        return self.replaced({k: index})

    def __bool__(self) -> NoReturn:
        raise TypeError("a term has no truth value in Python: use implies, when, all_of, if_else, minimum or maximum")

    __hash__ = object.__hash__

    def __eq__(self, other: Any) -> Formula:  # type: ignore[override]
        return equation(self, other)

    def __ne__(self, other: Any) -> Formula:  # type: ignore[override]
        return ~(self == other)

    def __deepcopy__(self, _: object = None) -> Self:
        return self

    __copy__ = __deepcopy__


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
        if max(abs(power.head.numerator), power.head.denominator) > DEEPEST // 2:
            raise OverflowError(f"the numerator and denominator of an exponent may be at most {DEEPEST // 2}")
        if power.head < 0:
            return 1 / self**-power.head
        base = self if power.head.denominator == 1 else Scalar.of("root", self, scalar(power.head.denominator))
        return reduce(lambda a, b: a * b, [base] * power.head.numerator or [scalar(1)])

    def __rpow__(self, base: Any) -> Scalar:
        """Python 3.11 rounds the Fraction in Fraction(1, 3) ** k to a float, so the exact one is read from its
        frame."""
        caller = sys._getframe(1)
        return scalar(caller.f_locals["a"] if caller.f_code is Fraction.__pow__.__code__ else base) ** self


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
    """An element of a Euclidean space of any dimension. spaces.py infers which vectors share a space."""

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
    """A C¹ real function on a whole space. Nothing is known of its Hessian unless it `is_twice_differentiable`."""

    def __call__(self, x: VectorTerm) -> Scalar:
        return Scalar.of("value", self, checked(x, VectorTerm))

    def gradient(self, x: VectorTerm) -> VectorTerm:
        return VectorTerm.of("gradient", self, checked(x, VectorTerm))

    def hessian(self, x: VectorTerm) -> Symmetric:
        return Symmetric.of("hessian", self, checked(x, VectorTerm))

    @property
    def is_twice_differentiable(self) -> Formula:
        """That it is C²."""
        return Formula.of("twice_differentiable", self)


class Field(Term):
    """A C¹ function whose values are vectors, of another space unless a statement makes it the same."""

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
declared: dict[Any, Term] = {}  # each Symbol with the arguments that it was declared with, before any substitution
_NUMBERS, _LINEAR = (Index, Integer, Scalar), (VectorTerm, Symmetric, MatrixTerm)

# For each operation: the sort of its result, and then those of its arguments.
_SIGNATURES |= {
    **{op: [(sort, sort, sort) for sort in _NUMBERS] for op in ("+", "*", "min", "max")},
    **{op: [(Scalar, Scalar, Scalar)] for op in ("/", "power")},
    **{op: [(Scalar, Scalar)] for op in ("abs", "log", "exp")},
    **{op: [(Integer, Scalar)] for op in ("ceil", "floor")},
    **{op: [(Formula, Scalar, Scalar)] for op in ("<", "<=")},
    **{op: [(Formula, Formula, Formula)] for op in ("or", "=>")},
    "-": [(Integer, Integer, Integer), (Scalar, Scalar, Scalar)],
    "ite": [(sort, Formula, sort, sort) for sort in _NUMBERS],
    "=": [(Formula, Scalar, Scalar), (Formula, Formula, Formula)],
    "same": [(Formula, sort, sort) for sort in (VectorTerm, MatrixTerm, Function, Field, Set)],
    "not": [(Formula, Formula)],
    "plus": [(sort, sort, sort) for sort in _LINEAR],
    "times": [(sort, sort, Scalar) for sort in _LINEAR],
    "norm": [(Scalar, Linear)],
    "dot": [(Scalar, VectorTerm, VectorTerm)],
    "apply": [(VectorTerm, MatrixTerm, VectorTerm)],
    "transpose": [(MatrixTerm, MatrixTerm)],
    "value": [(Scalar, Function, VectorTerm), (VectorTerm, Field, VectorTerm)],
    "gradient": [(VectorTerm, Function, VectorTerm)],
    "hessian": [(Symmetric, Function, VectorTerm)],
    "twice_differentiable": [(Formula, Function)],
    "jacobian": [(MatrixTerm, Field, VectorTerm)],
    "contains": [(Formula, Set, VectorTerm)],
    "project": [(VectorTerm, ClosedConvex, VectorTerm)],
    "leftmost": [(Scalar, Subspace, Symmetric)],
    "eigenvector": [(VectorTerm, Subspace, Symmetric)],
}


def _is_well_sorted(sort: type, op: str, args: tuple[Any, ...], head: Any) -> bool:
    if sort in (Term, Linear):
        return sort is Term and op == "bind" and len(args) == 2 and args[0].op == "variable"
    if op == "number":
        return type(head) is Fraction and not args and issubclass(_sort_of_number(head), sort)
    if op in ("symbol", "variable", "named", "recursion") and type(head) is not Symbol:
        return False
    match op, args:
        case ("symbol", _) | ("variable", ()):
            return True
        case "named", (Scalar() as body, *_):
            return isinstance(body, sort)
        case "recursion", (Scalar() as first, Term(op="bind", args=(Index(), Term(op="bind") as rule)), Index()):
            return type(rule.args[0]) is sort and isinstance(first, sort) and isinstance(rule.args[1], sort)
        case "root", (Scalar(), Index(op="number", head=degree)):
            return sort is Scalar and degree > 0
        case ("for_all", (Term(op="bind", args=(_, Formula())),)) | ("and", _):
            return sort is Formula and (op == "for_all" or all(isinstance(part, Formula) for part in args))
    fitting = (sorts for sorts in _SIGNATURES.get(op, ()) if len(sorts) == len(args) + 1)
    return any(issubclass(result, sort) and all(map(isinstance, args, needed)) for result, *needed in fitting)


def _sort_of_number(value: int | Fraction) -> type[Scalar]:
    return Scalar if value.denominator > 1 else Integer if value < 0 else Index


def checked(value: Any, sort: type[Sort]) -> Sort:
    if not issubclass(type(value), sort):  # isinstance would believe an object's own __class__
        hint = "; numbers are int or Fraction" * issubclass(sort, Scalar)
        raise TypeError(f"a {sort.__name__} is needed here, and not a {type(value).__name__}{hint}")
    return value


def as_term(value: Any) -> Any:
    return _sort_of_number(value).of("number", head=Fraction(value)) if type(value) in (int, Fraction) else value


def scalar(value: Numeric) -> Scalar:
    return checked(as_term(value), Scalar)


k = Index.variable("k", "the iteration")


def equation(left: Term, right: Any) -> Formula:
    """left = right, in this order. Python's `==` turns its sides round if the right one has a narrower sort."""
    if isinstance(left, Scalar):
        return Formula.of("=", left, scalar(right))
    return Formula.of("=" if isinstance(left, Formula) else "same", left, checked(right, type(left)))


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


def log(a: Numeric) -> Scalar:
    return Scalar.of("log", scalar(a))


def exp(a: Numeric) -> Scalar:
    return Scalar.of("exp", scalar(a))


def ceil(a: Numeric) -> Scalar:
    return Integer.of("ceil", scalar(a))


def floor(a: Numeric) -> Scalar:
    return Integer.of("floor", scalar(a))
