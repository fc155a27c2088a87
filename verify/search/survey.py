"""What the instances so far have shown about one claim, in constant memory."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from time import perf_counter

from mpmath import mp

from verify.errors import TimeUp
from verify.language.checks import Rate
from verify.language.claims import Claim
from verify.language.numbers import Real
from verify.language.settings import PROFILES, Settings
from verify.language.sources import Choices, Instance
from verify.search.judge import Measured, Outcome, evaluate, judge
from verify.search.limits import time_limit
from verify.search.sampling import BrokenSource, instances

LEADERS = 3  # the tightest instances, where the local search starts
BINS_PER_DECADE, LOWEST_BIN = 4, -48


@dataclass(frozen=True)
class Case:
    """An instance, and the check that makes it worth keeping."""

    choices: Choices
    measured: Measured


class FalsePremise(Exception):
    """A proof assumed something that an instance contradicts."""


class Tally:
    def __init__(self, claim: Claim, settings: Settings) -> None:
        self.claim, self.settings = claim, settings
        self.drawn = self.met = self.unsettled = 0
        self.seconds = 0.0
        self.is_fixed = False
        self.regimes: Counter[str] = Counter()
        self.closeness: Counter[int] = Counter()
        self.rates: list[Rate] = []
        self.leaders: list[Case] = []
        self.smallest: Case | None = None  # the measured instance with the fewest choices
        self.witness: Case | None = None
        self.failure: BaseException | None = None
        self.last_choices: Choices = {}
        share = settings.budget.instances / PROFILES["default"].instances
        self.required_regimes = {name: math.ceil(count * min(share, 1)) for name, count in claim.regimes.items()}

    @property
    def missing_regimes(self) -> list[str]:
        required = self.required_regimes.items()
        return [name for name, count in required if self.regimes[name] < (1 if self.is_fixed else count)]

    @property
    def is_done(self) -> bool:
        quota = self.settings.budget.instances
        if self.failure or (self.witness and self.drawn >= quota):
            return True
        return self.met >= quota and not self.missing_regimes

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Charge the body's time to the claim, and keep a crash or a hang as its failure."""
        start = perf_counter()
        try:
            yield
        except (Exception, SystemExit, TimeUp) as error:
            self.failure = self.failure or error
        self.seconds += perf_counter() - start

    def add(self, instance: Instance) -> None:
        """Count an instance of the stream."""
        self.drawn += 1
        self.is_fixed = instance.is_fixed
        outcome = self.examine(instance)
        if outcome.tightest:
            case = Case(instance.choices, outcome.tightest)
            self.smallest = min(self.smallest or case, case, key=_size)
        if not outcome.met:
            return
        self.met += 1
        self.regimes.update(outcome.regimes)
        self.rates = self.rates or outcome.rates
        if outcome.tightest and outcome.tightest.rank[0] == self.leaders[0].measured.rank[0]:
            level = BINS_PER_DECADE * mp.log10(outcome.tightest.tightness)
            self.closeness[int(mp.ceil(min(max(level, LOWEST_BIN), -LOWEST_BIN)))] += 1
        self.check_premises(instance)

    def examine(self, instance: Instance) -> Outcome:
        """Judge an instance from anywhere, and keep it if it is the tightest or the first counterexample."""
        claim, self.last_choices = self.claim, instance.choices
        with time_limit(self.settings.seconds):
            outcome = evaluate(claim.function, claim.each, instance, instance.digits)
            # Once the claim is refuted, only a new record is worth three more evaluations.
            if outcome.violations and (not self.witness or self._is_record(outcome)):
                outcome = judge(claim.function, claim.each, instance, outcome)
        self.unsettled += outcome.unsettled
        if outcome.violations and not self.witness:
            self.witness = Case(instance.choices, outcome.violations[0])
        if outcome.tightest:
            cases = [*self.leaders, Case(instance.choices, outcome.tightest)]
            self.leaders = sorted(cases, key=lambda case: case.measured.rank, reverse=True)[:LEADERS]
        return outcome

    def check_premises(self, instance: Instance) -> None:
        for premise in self.claim.premises:
            key = premise, self.claim.each
            if key not in instance.judged:
                with time_limit(self.settings.seconds):
                    instance.judged[key] = judge(premise.function, self.claim.each, instance)
            if violations := instance.judged[key].violations:
                raise FalsePremise(f"the premise '{premise.name}' fails on an instance ({violations[0].where})")

    def _is_record(self, outcome: Outcome) -> bool:
        return bool(outcome.tightest and (not self.leaders or outcome.tightest.rank > self.leaders[0].measured.rank))


def _size(case: Case) -> tuple[bool, int, Real]:
    names_constant, tightness = case.measured.rank
    return not names_constant, len(case.choices), -tightness


def survey(
    claims: Sequence[Claim], settings: Settings, is_done: Callable[[Tally], bool] = lambda tally: tally.is_done
) -> list[Tally]:
    """Judge claims with one source on its stream, so that they share its runs.

    Each claim reads the stream from the start and stops when it has enough, so its tally does not depend on the others.
    """
    tallies = active = [Tally(claim, settings) for claim in claims]
    for instance in instances(claims[0].given, settings):
        for tally in active:
            if isinstance(instance, BrokenSource):
                tally.failure, tally.last_choices = instance.error, instance.choices
                continue
            with tally.guarded():
                tally.add(instance)
        if not (active := [tally for tally in active if not is_done(tally)]):
            break
    return tallies
