"""Checks claims one at a time, and surveys those that share a source together."""

from collections.abc import Sequence
from contextlib import suppress

from reference_solvers.numerics.reals import fast_reals
from verify.errors import TimeUp
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.language.strategies import FromStrategy
from verify.limits import deep_recursion, time_limit
from verify.proof.prover import PROVED, has_proof
from verify.run.isolation import check_alone, needs_isolation
from verify.run.premises import premises_of
from verify.run.records import Record, declaration, record
from verify.run.verdict import ERROR, decide
from verify.search.local_search import search_locally
from verify.search.survey import survey
from verify.search.tally import Tally


class Runner:
    def __init__(self, claims: Sequence[Claim], settings: Settings) -> None:
        self.waiting, self.settings = list(claims), settings
        self.surveyed: dict[Claim, Tally] = {}
        self.searched: dict[Claim, Tally] = {}  # premises, which many claims share
        self.records: dict[Claim, Record] = {}

    def check(self, claim: Claim) -> Record:
        if claim not in self.records:
            result = check_alone(claim, self.settings) if needs_isolation(claim) else self.check_here(claim)
            if claim.policy.is_shipped:
                return result
            self.records[claim] = result
        return self.records[claim]

    @deep_recursion()
    def check_here(self, claim: Claim) -> Record:
        tally = self._survey(claim)
        with fast_reals(claim.policy.fast_numbers):
            decision = decide(tally, self._verdict_of, self._searched)
            try:
                return record(decision)
            except Exception as error:  # in the instance's describe(), say, or a missing notebook
                return declaration(claim, ERROR, f"{type(error).__name__} while writing the result: {error}")

    def _survey(self, claim: Claim) -> Tally:
        if claim not in self.surveyed:
            group = [claim, *(other for other in self.waiting if _goes_with(claim, other))]
            self.waiting = [other for other in self.waiting if other not in group]
            premises = dict.fromkeys(premise for member in group for premise in premises_of(member))
            group += [premise for premise in premises if premise not in self.searched and premise not in self.surveyed]
            tallies = [Tally(member, self.settings, self._quota(member)) for member in group]
            self.surveyed.update(zip(group, survey(tallies)))
        return self.surveyed.pop(claim)

    def _quota(self, claim: Claim) -> int:
        """Should its proof then fail, the survey goes on to the full number."""
        with suppress(Exception, TimeUp), time_limit(self.settings.seconds):  # it will show again in the verdict
            if claim.formal and has_proof(claim):
                return self.settings.budget.instances_if_proved
        return self.settings.budget.instances

    def _searched(self, premise: Claim) -> Tally:
        if premise not in self.searched:
            tally = self.surveyed.pop(premise, None) or survey([Tally(premise, self.settings)])[0]
            self.searched[premise] = tally
            if not (tally.failure or tally.witness):
                with tally.guarded():
                    search_locally(tally)
        return self.searched[premise]

    def _verdict_of(self, earlier: Claim) -> str:
        """A built-in claim may be at another worker. The run withdraws what rests on it later, should it fail."""
        return PROVED if earlier.policy.is_shipped else str(self.check(earlier.original or earlier)["verdict"])


def _goes_with(claim: Claim, other: Claim) -> bool:
    """A user's claim may import a neighbour as it runs, so it is surveyed only with those of its own folder."""
    is_near = claim.policy.is_shipped or other.path.parent == claim.path.parent
    return other is not claim and other.given is claim.given and is_near and not isinstance(claim.given, FromStrategy)
