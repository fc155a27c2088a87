"""Checks claims one at a time, and surveys those that share a source together."""

from collections.abc import Sequence

from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.run.isolation import check_alone, needs_isolation
from verify.run.records import Record, declaration, record
from verify.run.verdict import ERROR, decide
from verify.search.limits import collect_garbage_rarely
from verify.search.survey import survey
from verify.search.tally import Tally


class Runner:
    def __init__(self, claims: Sequence[Claim], settings: Settings) -> None:
        self.waiting, self.settings = list(claims), settings
        collect_garbage_rarely()
        self.surveyed: dict[Claim, Tally] = {}

    def check(self, claim: Claim) -> Record:
        return check_alone(claim, self.settings) if needs_isolation(claim) else self.check_here(claim)

    def check_here(self, claim: Claim) -> Record:
        if claim not in self.surveyed:
            group = [claim, *(other for other in self.waiting if other.given is claim.given and other is not claim)]
            self.waiting = [other for other in self.waiting if other not in group]
            self.surveyed.update(zip(group, survey(group, self.settings)))
        decision = decide(self.surveyed.pop(claim))
        try:
            return record(decision)
        except Exception as error:  # in the instance's describe(), say, or a missing notebook
            return declaration(claim, ERROR, f"{type(error).__name__} while writing the result: {error}")
