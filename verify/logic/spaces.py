"""Infers the space that each vector lies in, so that what is assumed of one space is not used in another.

Each vector symbol or variable has a *slot* for its space, and a matrix or a field has two. A term *links* the slots
that must be one space if it is to make sense: those of u and v in uᵀv. A derivation has the links of all its steps.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from itertools import combinations
from typing import Any

from verify.logic.kernel import ProofError, Theorem, derivation_of
from verify.logic.terms import Field, Formula, Function, MatrixTerm, Set, Symmetric, Term, VectorTerm

Slot = tuple[Any, ...]  # a Symbol, and which of its spaces is meant
Links = frozenset[frozenset[Slot]]  # classes of slots, each of which is one space
POINTS: Slot = (None, "points")  # the space of whatever a statement links to no field and no matrix


def check_spaces(theorem: Theorem, statement: Iterable[Term]) -> Links:
    """Refuses a derivation that takes for one space two that the statement keeps apart.

    Returns the classes that the derivation has enlarged.
    """
    stated = joined(*(group for formula in statement for group in links_in(formula)))
    proved: dict[Theorem, Links] = {}
    general = {step.conclusion: step for step in derivation_of(theorem) if step.rule == "generalise"}
    for step in derivation_of(theorem) if len(stated) > 1 else ():
        proved[step] = _links_of_step(step, proved, general)
    links = joined(*stated, *proved.get(theorem, ()))
    of_maps = [group for group in stated if any(slot[1] in ("values", "domain") for slot in group)]
    final = joined(*links, {POINTS}.union(*stated.difference(of_maps)))
    values = [group for group in of_maps if any(s[1] == "values" and (s[0], "domain") not in group for s in group)]
    for a, b in [*combinations(of_maps, 2), *((group, frozenset([POINTS])) for group in values)]:
        if any(a | b <= group for group in final):
            raise ProofError(f"it takes {' and '.join(sorted(map(_described, (a, b))))} for one space")
    return links - stated


def slots(term: Term) -> tuple[Slot, ...]:
    """The space of a vector, a set or a function's argument; or of a map's values, and then of its argument."""
    if not isinstance(term, VectorTerm | MatrixTerm | Function | Field | Set):
        return ()
    if term.op in ("symbol", "variable"):
        if type(term) in (MatrixTerm, Field):
            return (term.head, "values"), (term.head, "domain")
        return ((term.head, "own"),) * (2 if isinstance(term, Symmetric) else 1)
    first = slots(term.args[0])
    return (first[::-1] if term.op == "transpose" else first * 2)[: 2 if isinstance(term, MatrixTerm) else 1]


@cache
def links_in(term: Term) -> Links:
    if term.op == "bind":
        variable, body = term.args
        loose = {POINTS, *_unlinked(variable, body)}
        return _without(joined(*links_in(body), loose if len(loose) > 1 else ()), {variable.head})
    own: list[Iterable[Slot]] = [[slot] for slot in slots(term)]
    shapes = [slots(arg) for arg in term.args]
    if term.op == "symbol":
        own += [[(term.head, n, i), slot] for n, shape in enumerate(shapes) for i, slot in enumerate(shape)]
    elif term.op in ("plus", "same"):
        own += zip(*shapes)
    elif term.op != "named" and len(shapes) == 2 and all(shapes):  # the first is applied to the second
        own.append([shapes[0][-1], shapes[1][0]])
    return joined(*own, *(group for arg in term.args for group in links_in(arg)))


def _unlinked(variable: Term, body: Term) -> list[Slot]:
    """The slots of a bound variable that its formula links to nothing else. It then ranges over the points."""
    return [slot for group in links_in(body) if {slot[0] for slot in group} == {variable.head} for slot in group]


def _links_of_step(step: Theorem, proved: Mapping[Theorem, Links], general: Mapping[Formula, Theorem]) -> Links:
    groups: list[Iterable[Slot]] = [*links_in(step.conclusion)]
    if step.rule == "specialise":
        groups += _specialised(step.parents[0], step.arguments["values"], proved)
    else:
        groups += [group for parent in step.parents for group in proved[parent]]
    if step.rule == "instance":
        formula, value = step.arguments["formula"], step.arguments["value"]
        if (proof := general.get(formula)) and proof in proved and proof.parents[0].conclusion.op != "for_all":
            groups += _specialised(proof, {proof.arguments["variable"]: value}, proved)
        else:
            groups += _instantiated(formula, value)
    if step.rule == "generalise":
        groups += _instantiated(step.conclusion, step.arguments["variable"])
    before = {v.head for parent in step.parents for v in parent.conclusion.free}
    live = {v.head for formula in (step.conclusion, *step.hypotheses) for v in formula.free}
    return _without(joined(*groups), before - live)


def _specialised(parent: Theorem, values: Mapping[Term, Term], proved: Mapping[Theorem, Links]) -> list[Iterable[Slot]]:
    """What was proved of an arbitrary vector holds in each space that its proof allows, and not of points alone."""
    renamed: dict[Slot, Slot] = {}
    while parent.rule == "generalise":
        variable, parent = parent.arguments["variable"], parent.parents[0]
        renamed |= zip(slots(variable), slots(values[variable]))
    groups: list[Iterable[Slot]] = [[renamed.get(slot, slot) for slot in group] for group in proved[parent]]
    formula = parent.conclusion
    while formula.op == "for_all":
        groups += _instantiated(formula, values[formula.args[0].args[0]])
        formula = formula.args[0].args[1]
    return groups + [group for value in values.values() for group in links_in(value)]


def _instantiated(formula: Term, value: Term) -> list[Iterable[Slot]]:
    """The instance itself has the links that the variable had, except those to the points."""
    variable, body = formula.args[0].args
    return [[POINTS, new] for old, new in zip(slots(variable), slots(value)) if old in _unlinked(variable, body)]


def joined(*groups: Iterable[Slot]) -> Links:
    classes: list[frozenset[Slot]] = []
    for group in filter(None, set(map(frozenset, groups))):
        touched = [other for other in classes if not other.isdisjoint(group)]
        classes = [other for other in classes if other not in touched] + [group.union(*touched)]
    return frozenset(classes)


def _without(links: Links, heads: set[Any]) -> Links:
    return frozenset(filter(None, (frozenset(slot for slot in group if slot[0] not in heads) for group in links)))


def _described(group: frozenset[Slot]) -> str:
    names = (f"the {slot[1]} of {slot[0].name}" for slot in group if slot[1] in ("values", "domain"))
    return max(names, default="the points")
