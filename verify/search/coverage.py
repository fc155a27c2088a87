"""Which instances of a source have been seen, and whether they are all that it has."""

from fractions import Fraction
from math import prod

from verify.language.domains import Domain, Options
from verify.language.sources import PROFILE, Choices


class Coverage:
    def __init__(self) -> None:
        self._seen: set[int] = set()
        self._share = Fraction(0)

    def add(self, choices: Choices, domains: dict[str, Domain]) -> bool:
        """Whether these choices are new. Those that the source rejects count too."""
        if (key := hash(tuple(choices.items()))) in self._seen:
            return False
        self._seen.add(key)
        chosen = [domain for name, domain in domains.items() if name != PROFILE]
        if all(isinstance(domain, Options) or len(domain.extremes) == 1 for domain in chosen):
            self._share += Fraction(1, prod(len(domain.extremes) for domain in chosen))
        return True

    @property
    def is_complete(self) -> bool:
        """Were each option of each choice equally likely, the chances of all instances would add up to 1."""
        return self._share == 1
