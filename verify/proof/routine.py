"""The facts that go without saying in a step. Not trusted: it only cites axioms, and that a function is C²."""

import zlib
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import Any

from verify.logic import axioms
from verify.logic.kernel import SMT_LIB, Theorem, decide, specialise, suppose, unknowns
from verify.logic.spaces import slots
from verify.logic.terms import (
    Formula,
    Function,
    Index,
    Integer,
    Linear,
    Scalar,
    Symbol,
    Term,
    VectorTerm,
    declared,
    for_all,
)

PRIME = 2**61 - 1
REWRITES = 2  # how often in a row the equations of a step are applied to one unknown
SEALED = ("named", "recursion", "for_all")  # a step does not look inside these


def step(goal: Formula, *facts: Theorem) -> Theorem:
    return decide(goal, *facts, *routine(goal, *(fact.conclusion for fact in facts)))


def reached(*formulas: Term) -> list[Term]:
    """The unknowns that a step with these formulas would have."""
    return unknowns(*formulas, *(fact.conclusion for fact in routine(*formulas)))


@lru_cache(maxsize=1024)
def routine(*formulas: Term) -> list[Theorem]:
    """The instances of axioms that a step with these formulas gets without citing them.

    They give the meaning of norms, quotients, roots, floors and ceilings, say that distinct integers differ by at least
    1, expand inner products, and substitute equals for equals.
    """
    seen = list(visible(formulas))
    closure = _Closure([term for term in seen if _is_rewrite_rule(term)])
    closure.visit(formulas, 0)
    for term in seen:
        if term.op in ("<=", "<", "=") and all(isinstance(side, Integer) for side in term.args):
            closure.cite(*(axioms.whole(*term.args[::step]) for step in _STEPS[term.op]))
    return list(closure.facts.values())


_STEPS = {"<=": (1,), "<": (-1,), "=": (1, -1)}  # in which order the sides go to `axioms.whole`: −1 swaps them


def visible(terms: Iterable[Term]) -> Iterator[Term]:
    for term in terms:
        yield term
        if term.op in SMT_LIB:
            yield from visible(term.args)


def _is_rewrite_rule(term: Term) -> bool:
    """An equation of vectors, matrices or indices rewrites its left side, unless that is a sum, multiple or number."""
    is_equation = term.op == "same" or (term.op == "=" and all(isinstance(side, Index) for side in term.args))
    return is_equation and term.args[0].op not in ("plus", "times", "number") and term.args[0] is not term.args[1]


class _Closure:
    """Gathers the axioms about each unknown of some formulas, and then about the unknowns that those axioms bring."""

    def __init__(self, rules: list[Term]) -> None:
        self.rules = dict.fromkeys(rules)
        self.facts: dict[Term, Theorem] = {}
        self.seen: set[Term] = set()
        self.first_of_value: dict[tuple[Any, ...], Term] = {}
        self.norms: dict[int, Term] = {}

    def cite(self, *theorems: Theorem, depth: int = REWRITES) -> None:
        for theorem in theorems:
            if theorem.conclusion not in self.facts:
                self.facts[theorem.conclusion] = theorem
                self.visit([theorem.conclusion], depth)

    def visit(self, formulas: Iterable[Term], depth: int) -> None:
        for term in unknowns(*formulas):
            if term not in self.seen:
                self.seen.add(term)
                self.cite(*self._meaning(term), *self._respelling(term), depth=depth)
                if depth < REWRITES and term not in self.rules:
                    self.cite(*self._rewritings(term), depth=depth + 1)

    def _meaning(self, term: Any) -> Iterator[Theorem]:
        if isinstance(term, Index):
            yield axioms.natural(term)
        elif term.op == "/":
            yield axioms.quotient(*term.args)
        elif term.op == "root":
            yield axioms.root(term.args[0], int(term.args[1].head))
        elif term.op == "power":
            yield axioms.power(*term.args)
        elif term.op in ("ceil", "floor"):
            yield axioms.rounding(*term.args)
        elif term.op == "same" and isinstance(term.args[0], Linear) and len(set(map(_value, term.args))) == 1:
            yield axioms.linear_algebra(*term.args)
        elif term.op == "twice_differentiable":
            yield _smooth(*term.args)
        elif term.op == "dot":
            yield from _inner_product(*term.args)
        elif term.op == "norm":
            yield from self._norm(*term.args)

    def _norm(self, v: Any) -> Iterator[Theorem]:
        yield axioms.norm_is_nonnegative(v)
        self.norms.setdefault(_value(v), v)
        if v.op == "times":
            yield axioms.norm_of_multiple(*v.args)
        elif (opposite := self.norms.get(-_value(v) % PRIME)) is not None and _value(v):
            yield axioms.norm_of_multiple(opposite, -1)  # type: ignore[arg-type]
        elif not _value(v):
            yield axioms.norm_of_multiple(v, 0)

    def _respelling(self, term: Term) -> Iterator[Theorem]:
        """Makes ‖(x + s) − x‖ the same unknown as ‖s‖, and log(ab) as log(ba)."""
        for part in _arguments(term):
            space = slots(part) if term.op in ("norm", "dot") and not _value(part) else ()  # all zeros look alike
            first = self.first_of_value.setdefault((_family(part), _value(part), space), part)
            if first is not part and isinstance(first, type(part)):
                yield axioms.substitution(part, first, term)
                return

    def _rewritings(self, term: Term) -> Iterator[Theorem]:
        for old, new in (rule.args for rule in self.rules):
            is_open = isinstance(old, Index) or term.op not in SEALED
            if is_open and term is not old and isinstance(new, type(old)) and term.replaced({old: new}) is not term:
                yield axioms.substitution(old, new, term)


@cache
def smoothness(head: Symbol) -> Formula:
    """That the function with this symbol is C², whatever arguments it has."""
    variables = [arg if arg.op == "variable" else arg.variable(f"a_{n}") for n, arg in enumerate(declared[head].args)]
    formula = Function.of("symbol", *variables, head=head).is_twice_differentiable
    for variable in reversed(variables):
        formula = for_all(variable, formula)
    return formula


def _smooth(f: Any) -> Theorem:
    """It rests on a hypothesis, which the statement must have."""
    if f.op == "variable":
        return suppose(f.is_twice_differentiable)
    body = hypothesis = smoothness(f.head)
    while body.op == "for_all":
        body = body.args[0].args[1]
    return specialise(suppose(hypothesis), dict(zip(body.args[0].args, f.args)))


def _inner_product(u: VectorTerm, v: VectorTerm) -> Iterator[Theorem]:
    """One move toward the normal form: pᵀ(A(…q)) for atoms p and q in a fixed order, or ‖p‖²."""
    if any(axioms.combination(side)[0][1] is not side for side in (u, v)):
        yield axioms.bilinearity(u, v)
    elif u is v and u.op != "apply":
        yield axioms.norm_squared(u)
    elif u.op == "apply":
        yield axioms.adjoint(*u.args, v)  # type: ignore[call-arg]
    elif _value(u) > _value(_innermost(v)):
        yield axioms.symmetry(u, v)


def _innermost(v: Term) -> Term:
    return _innermost(v.args[1]) if v.op == "apply" else v


def _arguments(term: Term) -> Iterator[Term]:
    """The sums and products that an unknown depends on other than linearly, the innermost first."""
    for arg in term.args if term.op not in SEALED else ():
        yield from _arguments(arg)
        if term.op not in (*SMT_LIB, "plus", "times", "apply", "dot", "same", "/") and isinstance(arg, Linear | Scalar):
            yield arg


def _family(term: Term) -> type:
    return Scalar if isinstance(term, Scalar) else type(term)


@cache
def _value(term: Term) -> int:
    """A hash of the term: its value modulo a prime, with a fixed arbitrary number for each unknown. Terms that are
    equal by algebra have equal hashes. A collision can only suggest an axiom that is of no use."""
    parts = [_value(arg) for arg in term.args]
    if term.op == "number":
        return int(term.head.numerator * pow(term.head.denominator, -1, PRIME) % PRIME)
    if term.op in ("+", "plus", "-"):
        return (parts[0] + (-parts[1] if term.op == "-" else parts[1])) % PRIME
    if term.op in ("*", "times", "apply"):
        return parts[0] * parts[1] % PRIME
    text = f"{term.op} {getattr(term.head, 'name', '')} {getattr(term.head, 'about', '')} {parts}"
    return pow(zlib.crc32(text.encode()), 5, PRIME)
