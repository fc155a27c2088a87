"""A clause is "for all these variables, if these antecedents hold, then these checks". This file finds the values at
which one is tested: those that its variables try, indices beyond the end of the run, and random *probes*."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import takewhile
from random import Random
from typing import Any

from mpmath import mp

from reference_solvers.numerics.vectors import Matrix, Vector
from verify.evaluation.symbols import N, attribute_of, end_of_range, is_sampled, tries
from verify.language.checks import Check
from verify.logic.terms import Formula, Index, MatrixTerm, Scalar, Symmetric, Term, VectorTerm, all_of, implies

DISTANCES = [Fraction(10) ** exponent for exponent in (-8, -4, -2, -1, 0, 0, 1, 2, 4, 8)]
_NOTHING = object()


@dataclass(frozen=True, eq=False)
class Clause:
    variables: tuple[Term, ...]
    antecedents: tuple[Formula, ...]
    entries: Sequence[Any]
    ends: Mapping[Term, Scalar] = field(default_factory=dict)
    """For each index that the clause bounds, its first value too large."""

    @classmethod
    def of_statement(
        cls, variables: Sequence[Term], antecedents: Sequence[Formula], entries: Sequence[Any]
    ) -> "Clause":
        pieces = all_of(*(piece for antecedent in antecedents for piece in conjuncts(antecedent)))
        ends = {v: end_of_range(v, implies(pieces, pieces)) for v in variables if v.head.read is None}
        within_the_run = {v: N + 1 for v, end in ends.items() if end is N + 0 or end is N + 1}
        return cls(tuple(variables), tuple(antecedents), entries, within_the_run)


def conjuncts(formula: Formula) -> list[Formula]:
    return [piece for part in formula.args for piece in conjuncts(part)] if formula.op == "and" else [formula]


def _opened(formula: Formula) -> list[Formula]:
    """Its conjuncts, with each "or" and equivalence that holds a "for all" as implications, so that it is probed."""
    if formula.op == "and":
        return [piece for part in formula.args for piece in _opened(part)]
    if formula.op not in ("or", "=") or not is_sampled(formula, True):
        return [formula]
    a, b = sorted(formula.args, key=lambda side: is_sampled(side, True))
    return [implies(~a, b)] if formula.op == "or" else [implies(a, b), implies(b, a)]


def clauses_of(formula: Formula, name: str) -> list[Clause]:
    """An assumption as clauses. Each conclusion is a check, with a place of its own for the search to aim at."""
    clauses: list[Clause] = []

    def split(body: Formula, variables: tuple[Term, ...], guards: tuple[Formula, ...], ends: Any) -> None:
        checks = []
        for part in _opened(body):
            if part.op == "for_all" and (variable := part.args[0].args[0]) not in set(variables):
                end = end_of_range(variable, inner := part.args[0].args[1])
                split(inner, (*variables, variable), guards, ends if end is None else ends | {variable: end})
            elif part.op == "=>" and (part.args[1].op in ("and", "=>", "for_all") or is_sampled(part.args[1], True)):
                split(part.args[1], variables, (*guards, part.args[0]), ends)
            else:
                checks.append(part)
        if checks:
            first = sum(len(clause.entries) for clause in clauses)
            entries = [Check(part, "is", True, place=(name, n)) for n, part in enumerate(checks, first + 1)]
            clauses.append(Clause(variables, guards, entries, ends))

    split(formula, (), (), {})
    return clauses


def bindings(state: Any, clause: Clause, item: Any) -> Iterator[tuple[str, bool]]:
    """Gives the variables each set of values that meets the antecedents: the item's, and else all that they try.

    Yields a label, and whether an index is beyond the run. There the instance may have no values, which is no error.
    """
    unset = []
    for variable in clause.variables:
        if item is None or (value := _supplied(variable, item, clause.variables)) is _NOTHING:
            unset.append(variable)
        else:
            state.set(variable, value)
    return _tried(state, clause, tuple(unset), clause.antecedents, "", False)


def _tried(
    state: Any, clause: Clause, unset: tuple[Term, ...], antecedents: tuple[Formula, ...], label: str, is_beyond: bool
) -> Iterator[tuple[str, bool]]:
    ready, waiting = _split(antecedents, unset)
    if not all(map(state.holds, ready)):
        return
    if not unset:
        yield label.removeprefix(", "), is_beyond
        return
    first, others = unset[0], unset[1:]
    for value in _values(state, clause, first):
        state.set(first, value)
        shown = f"{label}, {attribute_of(first)} = {value}" if isinstance(first, Index) else label
        yield from _tried(state, clause, others, waiting, shown, is_beyond)
    if isinstance(first, Index) and first not in clause.ends and not first.head.read:
        last = state(N)
        for value in (last + 1, last + 2, 2 * last + 10, 10 * last + 100):
            state.set(first, value)
            with suppress(Exception):
                yield from _tried(state, clause, others, waiting, f"{label}, {attribute_of(first)} = {value}", True)


def _values(state: Any, clause: Clause, variable: Term) -> Sequence[Any]:
    return range(state(clause.ends[variable])) if variable in clause.ends else list(tries(state, variable))


@cache
def _split(antecedents: tuple[Formula, ...], unset: tuple[Term, ...]) -> tuple[list[Formula], tuple[Formula, ...]]:
    """The leading antecedents that need none of the unset variables, and the rest."""
    ready = list(takewhile(lambda antecedent: antecedent.free.keys().isdisjoint(unset), antecedents))
    return ready, antecedents[len(ready) :]


def _supplied(variable: Term, item: Any, variables: Sequence[Term]) -> Any:
    """An item is a mapping from variables, or has attributes named like them, or is the value of the only real one."""
    if isinstance(item, Mapping):
        return item.get(variable, _NOTHING)
    if isinstance(item, mp.mpf):
        reals = [v for v in variables if type(v) is Scalar and not v.head.read]
        return item if len(reals) == 1 and reals[0] is variable else _NOTHING
    return getattr(item, attribute_of(variable), _NOTHING)


def probes(state: Any, clause: Clause, count: int, seed: int) -> Iterator[tuple[str, bool]]:
    """Like `bindings`, but at random values from 10⁻⁸ to 10⁸ away from those that are tried, or from each other."""
    if all(variable in clause.ends for variable in clause.variables):
        return
    for number in range(count):
        random, vectors, is_met = Random(seed * count + number), list[Vector](), False
        with suppress(Exception):  # the instance's functions need not be defined there
            for variable in clause.variables:
                anchor = random.choice(_values(state, clause, variable))
                state.set(variable, anchor if variable in clause.ends else _moved(variable, anchor, random, vectors))
            is_met = all(map(state.holds, clause.antecedents))
        if is_met:
            yield "a drawn value of " + ", ".join(v.head.name for v in clause.variables if v not in clause.ends), True


def _moved(variable: Term, anchor: Any, random: Random, vectors: list[Vector]) -> Any:
    def offset() -> Any:
        return mp.mpf(random.randint(-1000, 1000) * distance.numerator) / (1000 * distance.denominator)

    distance, is_relative = random.choice(DISTANCES), random.random() < 0.5
    if isinstance(variable, Index):
        return anchor + random.randint(0, 10 ** random.randint(0, 2))
    if type(variable) is Scalar:
        return anchor * (1 + offset()) if is_relative and anchor else anchor + offset()
    if isinstance(variable, MatrixTerm):
        E = Matrix([[offset() for _ in row] for row in anchor])
        return Matrix(anchor) + (E + E.T if isinstance(variable, Symmetric) else E)
    if not isinstance(variable, VectorTerm):
        return anchor
    anchor = random.choice([Vector(anchor), *(vector for vector in vectors if len(vector) == len(anchor))])
    # A multiple stays within a subspace, as no other move would.
    change = anchor * offset() if random.random() < 0.2 else Vector([offset() for _ in anchor])
    vectors.append(anchor + (change * anchor.norm if is_relative and anchor.norm else change))
    return vectors[-1]
