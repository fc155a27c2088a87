"""Refuses proofs that are valid and say nothing: from assumptions that contradict each other, or are the conclusion."""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product

from verify.evaluation.clauses import conjuncts
from verify.logic import solver
from verify.logic.kernel import ProofError, Theorem, decide, derivation_of
from verify.logic.terms import Formula, Term, all_of
from verify.proof.statements import Assumption, Statement

MOST_FACTS = 60  # z3 seldom settles more at once
Conclusion = tuple[tuple[Formula, ...], Formula]  # its conditions, and what it says under them


def refuse_contradiction(theorem: Theorem, statement: Statement, checked: Sequence[Theorem]) -> None:
    """The facts that a proof takes from its hypotheses must be consistent: those of each step, and all together.

    The steps of the `checked` theorems are left out.
    """
    given = {*(a.formula for a in statement.assuming), *statement.antecedents}
    given |= {piece for antecedent in statement.antecedents for piece in conjuncts(antecedent)}
    own = theorem.obligations.difference(*(earlier.obligations for earlier in checked))
    steps = [step for step in derivation_of(theorem) if step.rule == "decide" and step.arguments["obligation"] in own]
    of_steps = [tuple(fact for fact in step.parents if given.issuperset(fact.hypotheses)) for step in steps]
    together = tuple({fact.conclusion: fact for facts in of_steps for fact in facts if fact.rule != "decide"}.values())
    for facts in [*of_steps, together[:MOST_FACTS]]:
        if any(fact.hypotheses for fact in facts) and (absurd := _absurdity(facts)):
            names = ", ".join(f"'{a.name}'" for a in statement.assuming if a.formula in absurd.hypotheses)
            raise ProofError(f"its hypotheses contradict each other ({names or 'those of assume'})")


@cache
def _absurdity(facts: tuple[Theorem, ...]) -> Theorem | None:
    with suppress(ProofError), solver.limits(attempts=2):
        return decide(~all_of(), *facts)
    return None


def refuse_assumed_conclusion(theorem: Theorem, statement: Statement) -> None:
    """The assumptions may not say each of the conclusions, up to the names of variables and a rearrangement."""
    used = [assumption for assumption in statement.assuming if assumption.formula in theorem.hypotheses]
    repeated = [_repeats(conclusion, used) for conclusion in _conclusions(statement.formula(), ())]
    if repeated and all(repeated):
        raise ProofError(f"the assumption '{repeated[0]}' is the conclusion")


def _repeats(conclusion: Conclusion, assumptions: Sequence[Assumption]) -> str:
    """The name of an assumption that says the same, under no further condition."""
    conditions, claimed = conclusion
    for assumption in assumptions:
        for guards, assumed in _conclusions(assumption.formula, ()):
            for names in _renamings(assumed, claimed) if _symbols(assumed) == _symbols(claimed) else ():
                is_granted = all(any(_grants(c, g.replaced(names)) for c in conditions) for g in guards)
                if is_granted and _is_same(assumed.replaced(names), claimed):
                    return assumption.name
    return ""


def _conclusions(formula: Formula, conditions: tuple[Formula, ...]) -> Iterator[Conclusion]:
    for part in conjuncts(formula):
        if part.op == "for_all":
            yield from _conclusions(part.args[0].args[1], conditions)
        elif part.op == "=>":
            yield from _conclusions(part.args[1], (*conditions, *conjuncts(part.args[0])))
        else:
            yield conditions, part


def _renamings(assumed: Formula, claimed: Formula) -> Iterator[Mapping[Term, Term]]:
    options = [[new for new in claimed.free if type(new) is type(old)] for old in assumed.free]
    return (dict(zip(assumed.free, new)) for new in product(*options) if len(set(new)) == len(new))


@cache
def _symbols(term: Term) -> frozenset[object]:
    return frozenset([term.head] * (term.op == "symbol")).union(*map(_symbols, term.args))


def _grants(condition: Formula, guard: Formula) -> bool:
    return _is_same(condition, guard) or (condition.op == "<" and _is_same(Formula.of("<=", *condition.args), guard))


def _is_same(a: Formula, b: Formula) -> bool:
    """Two comparisons are, if one is the other with terms moved across, or scaled. To collect terms is a step."""
    a, b = _positive(a), _positive(b)
    if a.op != b.op or a.op not in ("<", "<=", "=") or isinstance(a.args[0], Formula) or isinstance(b.args[0], Formula):
        return a is b or (a.op == b.op == "same" and set(a.args) == set(b.args))
    if sum(map(_factors, a.args)) != sum(map(_factors, b.args)):
        return False
    # Then the differences of their sides keep one positive ratio at a few random points.
    gaps = [[_value(f.args[1], point) - _value(f.args[0], point) for f in (a, b)] for point in range(3)]
    ratios = {first / second if second else Fraction(0) for first, second in gaps}
    return len(ratios) == 1 and (max(ratios) > 0 or (a.op == "=" and max(ratios) != 0))


@cache
def _factors(term: Term) -> int:
    """How many unknowns the polynomial is written with, each as often as it occurs."""
    if term.op in ("+", "-", "*", "named"):
        return sum(map(_factors, term.args[: 1 if term.op == "named" else 2]))
    return int(term.op != "number")


def _positive(formula: Formula) -> Formula:
    """a < b for `not b ≤ a`, and the like."""
    if formula.op == "not" and formula.args[0].op in ("<", "<="):
        return Formula.of("<=" if formula.args[0].op == "<" else "<", *formula.args[0].args[::-1])
    return formula


@cache
def _value(term: Term, point: int) -> Fraction:
    if term.op in ("number", "named"):
        return term.head if term.op == "number" else _value(term.args[0], point)
    if term.op in ("+", "-", "*"):
        a, b = (_value(arg, point) for arg in term.args)
        return a + b if term.op == "+" else a - b if term.op == "-" else a * b
    return Fraction(zlib.crc32(f"{id(term)} {point}".encode()) ** 3 % 1_000_003 + 1)
