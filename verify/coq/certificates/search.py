"""The search for a certificate: a tree of case splits, at whose leaves some sums and products of the hypotheses
contradict each other linearly. Its budgets count work, never time.

It cannot find a sum of squares whose roots it does not guess. Then the step must name the square itself.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import count

from verify.coq.certificates.algebra import (
    SignNeeded,
    absolute,
    eliminated,
    eliminations,
    likely_roots,
    products,
    unknowns_of,
)
from verify.coq.certificates.conflicts import Conflicts
from verify.coq.certificates.facts import POS, ZERO, Disjunction, Fact, Hypothesis, Signs, assume, definitions
from verify.coq.certificates.polynomials import monomial
from verify.coq.trees import Tree

MOST_STEPS = 2000


class _GiveUp(Exception):
    """The search is out of ideas, or of steps."""


def certificate(trees: Sequence[Tree], effort: int) -> str | None:
    """Tactics that prove False from the facts A0, A1 and so on, and the denial of the last tree."""
    *facts, goal = trees
    assertions, names = [*facts, ("~", goal)], (f"C{n}" for n in count())
    given = {"I": "True"} | dict(pair for tree in assertions for pair in definitions(tree))
    given |= {f"A{n}": tree for n, tree in enumerate(assertions)}
    try:
        return _Search(effort).by_cases([h for proof, tree in given.items() for h in assume(tree, proof, names)])
    except _GiveUp:
        return None


class _Search:
    def __init__(self, effort: int) -> None:
        self.conflicts, self.steps = Conflicts(effort), 0

    def by_cases(self, hypotheses: list[Hypothesis]) -> str:
        """Splits the disjunctions that matter, until the facts alone are contradictory."""
        self._count()
        conflict = self.conflicts.linear(hypotheses)
        facts = [h for h in conflict or hypotheses if isinstance(h, Fact)]
        choices = [h for h in conflict or hypotheses if isinstance(h, Disjunction)]
        if not (choices := choices if conflict else self.conflicts.needed(choices, facts)):
            return _leaf(conflict) if conflict else self.by_algebra(facts, {})
        forced = (c for c in choices if any(self.conflicts.linear([*facts, *case]) for case in c.cases))
        chosen = next(forced, choices[-1])
        name, others = chosen.case_name, [choice for choice in choices if choice is not chosen]
        proofs = (self.by_cases([*facts, *others, *case]) for case in chosen.cases)
        return _split(chosen.proof, name, f"[{name}|{name}]", proofs)

    def by_algebra(self, facts: list[Fact], signs: Signs) -> str:
        """Tries products of two facts; then eliminates an unknown; failing that, tries long products and squares."""
        facts, name = list(dict.fromkeys([*facts, *signs.values()])), f"S{self._count()}"
        if conflict := self.conflicts.linear(facts):
            return _leaf(conflict)
        facts = self.conflicts.needed(sorted(facts, key=lambda fact: (-fact.value.degree(), -len(fact.value))))
        degree, unknowns = max((f.value.degree() for f in facts), default=0), [monomial(x) for x in unknowns_of(facts)]
        if conflict := self.conflicts.combination(products(facts, unknowns, 2, degree + 1)):
            return _leaf(conflict)
        try:
            if options := list(eliminations(facts)):
                _, x, pivots = min(options, key=lambda option: option[0])
                other_signs = {p: fact for p, fact in signs.items() if not p.degree(x)}
                return self.by_algebra(eliminated(x, pivots, facts, signs), other_signs)
            known = [absolute(x, signs) for x in unknowns] + facts
        except SignNeeded as need:
            p = need.args[0]
            cases = [Fact(name, p, POS), Fact(name, -p, POS), Fact(name, p, ZERO)]
            proofs = (self.by_algebra(facts, signs | {p: case}) for case in cases)
            return _split(f"(signs {p})", name, f"[{name}|[{name}|{name}]]", proofs)
        return self._by_long_products(list({(f.value, f.sign): f for f in known}.values()), facts, degree)

    def _by_long_products(self, known: list[Fact], facts: list[Fact], degree: int) -> str:
        for bound in range(degree, degree + 3):
            for roots in ([], list(likely_roots(facts))):
                if conflict := self.conflicts.combination(products(known, roots, bound + 1, bound)):
                    return _leaf(conflict)
        raise _GiveUp

    def _count(self) -> int:
        self.steps += 1
        if self.steps > MOST_STEPS:
            raise _GiveUp
        return self.steps


def _leaf(conflict: Sequence[Hypothesis]) -> str:
    return f"generalize {' '.join(h.proof for h in conflict)}; linear."


def _split(proof: str, name: str, pattern: str, cases: Iterable[str]) -> str:
    """A case that closes without its own hypothesis proves the whole, and the later ones are never searched."""
    done = []
    for case in cases:
        if not re.search(rf"\b{name}\b", case):
            return case
        done.append("{ " + case.replace("\n", "\n  ") + " }")
    return "\n".join([f"destruct {proof} as {pattern}.", *done])
