"""Checks claims one at a time, and surveys those that share a source together."""

from collections.abc import Sequence

from reference_solvers.numerics.reals import fast_reals
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.proof.prover import PROVED
from verify.run.isolation import check_alone, needs_isolation
from verify.run.records import Record, declaration, record
from verify.run.verdict import ERROR, decide
from verify.search.survey import survey
from verify.search.tally import Tally


class Runner:
    def __init__(self, claims: Sequence[Claim], settings: Settings) -> None:
        self.waiting, self.settings = list(claims), settings
        self.surveyed: dict[Claim, Tally] = {}
        self.records: dict[Claim, Record] = {}

    def check(self, claim: Claim) -> Record:
        if claim not in self.records:
            result = check_alone(claim, self.settings) if needs_isolation(claim) else self.check_here(claim)
            if claim.is_built_in:
                return result
            self.records[claim] = result
        return self.records[claim]

    def check_here(self, claim: Claim) -> Record:
        if claim not in self.surveyed:
            group = [claim, *(other for other in self.waiting if other.given is claim.given and other is not claim)]
            self.waiting = [other for other in self.waiting if other not in group]
            self.surveyed.update(zip(group, survey(group, self.settings)))
        with fast_reals(claim.is_built_in):
            decision = decide(self.surveyed.pop(claim), self._verdict_of)
            try:
                return record(decision)
            except Exception as error:  # in the instance's describe(), say, or a missing notebook
                return declaration(claim, ERROR, f"{type(error).__name__} while writing the result: {error}")

    def _verdict_of(self, earlier: Claim) -> str:
        """A built-in claim may be at another worker. The run withdraws what rests on it later, should it fail."""
        return PROVED if earlier.is_built_in else str(self.check(earlier.original or earlier)["verdict"])
