"""Decides a step, and brings in routine facts only as far as it needs them.

Its reasons come first, alone. So a step that cites all that it needs rests on nothing else, and z3 stays fast.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from verify.logic.kernel import ProofError, Theorem, suppose, unfold
from verify.logic.terms import Formula, Term
from verify.proof import equalities, laws
from verify.proof.routine import SEALED, reached, step
from verify.proof.signs import Signs, sharing_unknowns
from verify.proof.statements import Assumption


class Automation:
    """For the steps of one statement, which has these assumptions."""

    def __init__(self, assumptions: Sequence[Assumption]) -> None:
        self.assumptions = assumptions
        # A result that uses an added hypothesis counts as repaired, so those come last.
        self.printed = Signs(assumption.formula for assumption in assumptions if not assumption.is_added)
        self.all = Signs(assumption.formula for assumption in assumptions)
        self.all.asked = self.printed.asked
        self.asked = self.printed.asked
        self.attempts: tuple[int, int | None] = 0, None
        """Which of the ever larger sets of facts are tried."""

    def bearing_on(self, asked: set[object]) -> list[list[int]]:
        return [list(map(id, signs.bearing_on(asked))) for signs in (self.printed, self.all)]

    def decide(self, goal: Formula, facts: Sequence[Theorem], given: Sequence[Formula]) -> Theorem:
        """`given` are the statement's own hypotheses. Raises the most telling error, if no attempt succeeds."""
        errors: list[ProofError] = []
        tried = 0
        for extra in islice(_until_too_deep(self._extras(goal, facts, given)), *self.attempts):
            distinct = {fact.conclusion: fact for fact in (*facts, *extra, *facts)}
            if errors and goal in distinct and distinct[goal].rule == "decide":
                return distinct[goal]
            if not errors or len(distinct) > tried:
                tried = len(distinct)
                try:
                    return step(goal, *distinct.values())
                except ProofError as error:
                    errors.append(error)
        telling = next((error for error in reversed(errors) if error.countermodel), errors[0])
        if telling.countermodel and not errors[-1].countermodel:
            telling.args = ("z3 ran out of resources on the routine facts, and the reasons alone do not imply",)
        raise telling

    def _extras(self, goal: Formula, facts: Sequence[Theorem], given: Sequence[Formula]) -> Iterator[list[Theorem]]:
        """More and more facts."""

        def formulas() -> list[Formula]:
            return [goal, *(fact.conclusion for fact in (*facts, *extra))]

        extra: list[Theorem] = []
        yield extra
        extra += _counters(reached(*formulas()))
        terms = reached(*formulas())
        extra += sharing_unknowns([*map(suppose, given)], [*terms, *_inside_abbreviations(terms)])
        extra += self.printed.of(reached(*formulas()), [*facts, *extra])
        yield extra
        if proved := equalities.without_squared_norms(goal, [*facts, *extra]):
            yield proved
        extra += map(suppose, given)
        stated = formulas()
        extra += equalities.substitutions(stated)
        extra += laws.identities(formulas())
        yield extra
        extra += laws.orders(reached(*formulas()))
        extra += self.printed.of(reached(*formulas()), facts)
        yield extra
        extra += equalities.expansions(stated)
        yield extra
        if len(self.all.ranges) > len(self.printed.ranges):
            yield extra + self.all.of(reached(*formulas()), [*facts, *extra])


def _until_too_deep(extras: Iterator[list[Theorem]]) -> Iterator[list[Theorem]]:
    """An expansion may have more summands than a term can hold."""
    with suppress(OverflowError):
        yield from extras


def _counters(terms: Sequence[Term]) -> Iterator[Theorem]:
    """The definition of each count or sum, at 0 or at a successor."""
    for term in terms:
        if term.op == "recursion":
            with suppress(ProofError):
                yield unfold(term)  # type: ignore[arg-type]
        elif term.op not in SEALED:
            yield from _counters(term.args)


def _inside_abbreviations(terms: Sequence[Term]) -> list[Term]:
    inner = [found for term in terms if term.op == "named" for found in reached(term.args[0])]
    return inner and [*inner, *_inside_abbreviations(inner)]
