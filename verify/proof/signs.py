"""The signs of a step's quantities, from the assumptions and from their form. Not trusted: it only makes steps.

A *range* is a conjunct such as 0 < η₁, η₁ ≤ η₂ or ‖g_k‖ > 0. Ranges are linear, so they cost z3 next to nothing.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from verify.evaluation.clauses import conjuncts
from verify.logic import axioms, solver
from verify.logic.kernel import ProofError, Theorem, generalise, specialise, suppose, unfold, unknowns
from verify.logic.terms import Formula, Index, Scalar, Term, all_of, implies
from verify.proof import laws
from verify.proof.expressions import matched
from verify.proof.routine import reached, step

NAMES = ("symbol", "named", "variable")


class Signs:
    """Knows the ranges in some assumptions, and remembers which quantities it was asked about."""

    def __init__(self, assumptions: Iterable[Formula]) -> None:
        self.ranges = [found for formula in assumptions for found in _ranges_of(formula)]
        self.asked: set[Any] = set()

    def bearing_on(self, asked: set[Any]) -> list[Formula]:
        """With these same ranges, any other Signs would have given the same answers."""
        return [found.formula for found in self.ranges if not asked.isdisjoint(found.keys)]

    def of(self, terms: Sequence[Term], known: Sequence[Theorem]) -> list[Theorem]:
        """Facts about these unknowns. The ranges among what is `known` may serve for an abbreviation."""
        facts = [fact for term in terms for fact in laws.sign(term)]
        for term in terms:
            if term.op == "named" and _is_constant_like(term.args[0]):
                facts += self._of_abbreviation(term, known)
        return facts + self._ranges_for([*terms, *unknowns(*(fact.conclusion for fact in known if _is_range(fact)))])

    def _ranges_for(self, terms: list[Term]) -> list[Theorem]:
        found: dict[Term, Theorem] = {}
        pending, seen = list(terms), set()
        while pending:
            if (term := pending.pop(0)) not in seen:
                seen.add(term)
                self.asked.add(_key(term))
                for fact in (fact for group in self.ranges if _key(term) in group.keys for fact in group.about(term)):
                    found.setdefault(fact.conclusion, fact)
                    pending += [other for other in unknowns(fact.conclusion) if not other.free]
        return list(found.values())

    def _of_abbreviation(self, term: Any, known: Sequence[Theorem]) -> list[Theorem]:
        definition, given = unfold(term), [fact for fact in known if _is_range(fact)]
        inner = [other for other in reached(definition.conclusion) if other is not term]
        given = [*(fact for fact in given if _bounds_indices(fact.conclusion)), *sharing_unknowns(given, inner)]
        return _signed(term, (definition, *given, *self.of(inner, given)))


_decided: dict[tuple[Any, ...], list[Theorem]] = {}


def _signed(term: Scalar, facts: tuple[Theorem, ...]) -> list[Theorem]:
    key = (term, *((id(fact.conclusion), *map(id, fact.hypotheses)) for fact in facts))
    if key not in _decided:
        _decided[key] = []
        for sign in (term > 0, term >= 0):
            with suppress(ProofError), solver.limits(attempts=2):
                _decided[key] = [step(sign, *facts)]
                break
    return _decided[key]


def sharing_unknowns(facts: Sequence[Theorem], terms: Sequence[Term]) -> list[Theorem]:
    """The facts that mention one of the terms, or an unknown of a fact that does. Indices are in all, and join none."""
    wanted, chosen = set(terms), dict[Theorem, None]()
    for _ in range(2):
        for fact in facts:
            mentioned = reached(fact.conclusion)
            telling = [term for term in mentioned if not isinstance(term, Index)] or mentioned
            if not wanted.isdisjoint(telling):
                chosen[fact] = None
                wanted.update(telling)
    return [fact for fact in facts if fact in chosen]


class _Ranges:
    """The ranges that one assumption gives: of constants, or of quantities at each index within some bound."""

    def __init__(self, assumption: Formula, ranges: list[Formula], universal: Formula | None = None) -> None:
        self.assumption, self.formula, self.universal = assumption, all_of(*ranges), universal
        self.patterns = [term for term in unknowns(self.formula) if term.free or universal is None]
        self.keys = set(map(_key, self.patterns))
        self._theorem: Theorem | None = None

    def about(self, term: Term) -> Iterator[Theorem]:
        for pattern in self.patterns:
            if (values := matched(pattern, term)) is not None and all(isinstance(v, Index) for v in values.values()):
                self._theorem = self._theorem or self._extracted()
                yield specialise(self._theorem, values) if values else self._theorem

    def _extracted(self) -> Theorem:
        whole = suppose(self.assumption)
        if self.universal is None:
            return whole if self.formula is self.assumption else step(self.formula, whole)
        index, body = self.universal.args[0].args
        guarded = implies(body.args[0], self.formula) if body.op == "=>" else self.formula
        if self.universal is self.assumption and guarded is body:
            return whole
        return generalise(step(guarded, whole, axioms.instance(self.universal, index)), index)


@cache
def _ranges_of(assumption: Formula) -> list[_Ranges]:
    parts = conjuncts(assumption)
    groups: list[tuple[list[Formula], Formula | None]] = [(list(filter(_is_a_range, parts)), None)]
    for part in parts:
        if part.op == "for_all" and isinstance(part.args[0].args[0], Index):
            body = part.args[0].args[1]
            if body.op != "=>" or _bounds_indices(body.args[0]):
                groups.append((list(filter(_is_a_range, conjuncts(body.args[1] if body.op == "=>" else body))), part))
    return [_Ranges(assumption, ranges, universal) for ranges, universal in groups if ranges]


def _is_range(fact: Theorem) -> bool:
    formula = fact.conclusion
    while formula.op == "=>" and _bounds_indices(formula.args[0]):
        formula = formula.args[1]
    return all(map(_is_a_range, conjuncts(formula)))


def _is_a_range(formula: Formula) -> bool:
    if formula.op not in ("<", "<="):
        return False
    a, b = sorted(formula.args, key=lambda side: side.op == "number")
    return a.op in (*NAMES, "norm") if b.op == "number" else a.op in NAMES and b.op in NAMES


def _bounds_indices(formula: Formula) -> bool:
    return all(part.op in ("<", "<=") and all(isinstance(a, Index) for a in part.args) for part in conjuncts(formula))


def _key(term: Term) -> Any:
    return term.head or term.op


@cache
def _is_constant_like(body: Term) -> bool:
    """The form of an inner product, or of a function's value, says nothing of its sign."""
    return body.op not in ("dot", "value") and (body.op in ("norm", "named") or all(map(_is_constant_like, body.args)))
