"""The space of each vector, which Coq needs to be told. The kernel infers it, by links between slots."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

from verify.logic.spaces import POINTS, Links, Slot, joined, links_in, slots
from verify.logic.terms import Term

HOME = "Points"

Placing = dict[Slot, str]  # the name of each slot's space


def links_of(statement: Iterable[Term], proved: Links) -> Links:
    """Among the symbols of a claim, by its statement and its proof."""
    return joined(*proved, *(group for formula in statement for group in links_in(formula)))


def are_compatible(claims: Sequence[Links]) -> bool:
    """Whether one set of declarations suits them all: none loses a space of values that it keeps apart."""
    together = _placing(joined(*(group for links in claims for group in links)))
    for placing in map(_placing, claims):
        for a, b in combinations([slot for slot in placing if slot[1] in ("values", "domain")], 2):
            if placing[a] != placing[b] and together[a] == together[b]:
                return False
        if any(space != HOME and together[slot] == HOME for slot, space in placing.items()):
            return False
    return True


def _placing(links: Links) -> Placing:
    """The values of a map have a space of their own. All other vectors are points."""

    def maps_into(group: frozenset[Slot]) -> list[str]:
        is_home = POINTS in group or any(slot[1] == "values" and (slot[0], "domain") in group for slot in group)
        return [] if is_home else sorted(slot[0].name for slot in group if slot[1] == "values")

    own = sorted(filter(maps_into, links), key=maps_into)
    names = {group: "Values" + "'" * number for number, group in enumerate(own)}
    return {slot: names.get(group, HOME) for group in links for slot in group}


class Spaces:
    def __init__(self, claims: Sequence[Links]) -> None:
        self.of_symbols = _placing(joined(*(group for links in claims for group in links)))
        self.names = sorted({HOME, *self.of_symbols.values()})

    def placed(self, terms: Iterable[Term], known: Placing) -> Placing:
        """With a space for each variable of these terms: what they link it to, or the known one, or else the points."""
        if len(self.names) == 1:
            return known
        placing = dict(known)
        for group in joined(*(group for term in terms for group in links_in(term))):
            of_symbols = [self.of_symbols[slot] for slot in group if slot in self.of_symbols and slot != POINTS]
            space = next(iter(of_symbols or [known[slot] for slot in group if slot in known]), HOME)
            placing |= dict.fromkeys(group, space)
        return placing

    def of(self, term: Term, placing: Placing) -> list[str]:
        """Of a vector, a set or a function; or of a map's values, and then of its argument."""
        return [self.of_slot(slot, placing) for slot in slots(term)]

    def of_slot(self, slot: Any, placing: Placing) -> str:
        return self.of_symbols.get(slot) or placing.get(slot, HOME)
