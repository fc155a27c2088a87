"""What the instances so far have shown about one claim, in constant memory."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from time import perf_counter

from verify.errors import TimeUp
from verify.language.checks import Check, Rate
from verify.language.claims import Claim
from verify.language.numbers import Real
from verify.language.settings import PROFILES, Settings
from verify.language.sources import Choices, Instance
from verify.limits import time_limit
from verify.search.judge import Measured, Outcome, evaluate, judge
from verify.search.replay import refuse_other_randomness

LEADERS = 3  # the tightest instances, where the local search starts
HOPELESS = 8  # a line whose code has stood in the way of so many confirmations gets no more, since they are slow
STARTS = 40  # instances for each line of the claim, of which the aimed search starts from the nearest
SAMPLES = 200  # among which the local search looks for hills that it has not climbed
REPLAYED = 4  # so many first instances are built twice, and then one in its square
BINS_PER_DECADE, LOWEST_BIN = 4, -48


Observer = Callable[[Check], None] | None


@dataclass(frozen=True)
class Case:
    """An instance, and the check that makes it worth keeping."""

    choices: Choices
    measured: Measured


class Tally:
    def __init__(self, claim: Claim, settings: Settings, quota: int | None = None) -> None:
        self.claim, self.settings = claim, settings
        self.quota = quota or settings.budget.instances  # of instances that meet the hypotheses
        self.drawn = self.met = self.unsettled = self.work = 0
        self.doubt = ""  # why the first unsettled violation was
        self._hopeless: Counter[tuple[str, int]] = Counter()
        self.seconds = 0.0
        self.is_fixed = False
        self.is_exhaustive = False  # whether it has seen every instance that there is
        self._example: Instance | None = None  # a fixed example, which may have taken seconds to build
        self.regimes: Counter[str] = Counter()
        self.closeness: Counter[int] = Counter()
        self.rates: list[Rate] = []
        self.leaders: list[Case] = []
        self.smallest: Case | None = None  # the measured instance with the fewest choices
        self.largest: Case | None = None  # and the one with the most
        self.samples: list[tuple[float, Choices]] = []  # the first measured instances, each with its tightness
        self.starts: dict[tuple[str, int], list[Choices]] = {}  # for each line that makes checks
        self.witness: Case | None = None
        self.witness_is_drawn = False  # by Hypothesis, and not found by the local search
        self.failure: BaseException | None = None
        self.last_choices: Choices = {}
        share = settings.budget.instances / PROFILES["default"].instances
        self.required_regimes = {name: math.ceil(count * min(share, 1)) for name, count in claim.regimes.items()}

    @property
    def missing_regimes(self) -> list[str]:
        required = self.required_regimes.items()
        return [name for name, count in required if self.regimes[name] < (1 if self.is_exhaustive else count)]

    @property
    def is_done(self) -> bool:
        if self.claim.sample:
            return bool(self.failure or self.witness) or self.drawn >= self.quota * self.claim.sample
        if self.failure or (self.witness and self.drawn >= self.quota):
            return True
        return self.met >= self.quota and not self.missing_regimes

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Charge the body's time to the claim, and keep a crash or a hang as its failure."""
        start = perf_counter()
        try:
            yield
        except (Exception, SystemExit, TimeUp) as error:
            self.failure = self.failure or error
        self.seconds += perf_counter() - start

    def add(self, instance: Instance, observe: Observer = None) -> Outcome:
        """Count an instance of the stream."""
        self.drawn += 1
        self.is_fixed = instance.is_fixed
        self._example = instance if instance.is_fixed and self.claim.policy.shares_instances else None
        had_witness, outcome = bool(self.witness), self.examine(instance, observe)
        self.witness_is_drawn |= bool(self.witness) and not had_witness
        if self.drawn <= REPLAYED or self.drawn % REPLAYED**2 == 0:
            self._check_replay(instance)
        for place in outcome.places:
            if len(starts := self.starts.setdefault(place, [])) < STARTS:
                starts.append(instance.choices)
        if outcome.tightest:
            case = Case(instance.choices, outcome.tightest)
            self.smallest = min(self.smallest or case, case, key=_size)
            self.largest = max(self.largest or case, case, key=lambda case: len(case.choices))
        if not outcome.met:
            return outcome
        self.met += 1
        self.regimes.update(outcome.regimes)
        self.rates = self.rates or outcome.rates
        if outcome.tightest and outcome.tightest.rank[0] == self.leaders[0].measured.rank[0]:
            self.closeness[_bin(outcome.tightest.tightness)] += 1
            if len(self.samples) < SAMPLES:
                self.samples.append((float(outcome.tightest.tightness), instance.choices))
        return outcome

    def examine(self, instance: Instance, observe: Observer = None) -> Outcome:
        """Judge an instance from anywhere, and keep it if it is the tightest or the first counterexample."""
        claim, self.last_choices = self.claim, instance.choices
        with time_limit(self.settings.seconds):
            outcome = evaluate(claim, instance, instance.digits, observe)
            if outcome.violations and all(self._hopeless[v.check.place] >= HOPELESS for v in outcome.violations):
                outcome = replace(outcome, violations=[], tightest=None, unsettled=self.doubt)
            if outcome.violations and not self.witness:  # later ones wait for `confirm_the_leader`
                outcome = judge(claim, instance, outcome)
                if outcome.violations:
                    self._check_replay(instance)
        self._hopeless.update(outcome.unconfirmable)
        self.work = max(self.work, outcome.work)
        self.unsettled, self.doubt = self.unsettled + bool(outcome.unsettled), self.doubt or outcome.unsettled
        if outcome.violations and not self.witness:
            self.witness = Case(instance.choices, outcome.violations[0])
        if outcome.tightest and (len(self.leaders) < LEADERS or outcome.tightest.rank > self.leaders[-1].measured.rank):
            cases = [*self.leaders, Case(instance.choices, outcome.tightest)]
            self.leaders = sorted(cases, key=lambda case: case.measured.rank, reverse=True)[:LEADERS]
        return outcome

    def confirm_the_leader(self) -> None:
        """Drops each leader whose violation does not stand up, so that none gives a refuted claim its constant."""
        while self.leaders and self.leaders[0].measured.violated:
            if self.witness and self.witness.choices == self.leaders[0].choices:
                return
            with time_limit(self.settings.seconds):
                if judge(self.claim, self.instance_of(self.leaders[0])).violations:
                    return
            del self.leaders[0]

    def instance_of(self, case: Case) -> Instance:
        if self._example and self._example.choices == case.choices:
            return self._example
        return Instance.near(self.claim.given, case.choices, self.settings.digits)

    def _check_replay(self, instance: Instance) -> None:
        if self.claim.policy.checks_replay:
            with time_limit(self.settings.seconds):
                refuse_other_randomness(self.claim, instance)


def _bin(tightness: Real) -> int:
    """A violation never shares the bin of a tie, however small it is."""
    level = math.ceil(BINS_PER_DECADE * math.log10(min(max(float(tightness), 1e-99), 1e99)))
    return min(max(level, 1 if tightness > 1 else LOWEST_BIN), -LOWEST_BIN)


def _size(case: Case) -> tuple[bool, int, Real]:
    names_constant, tightness = case.measured.rank
    return not names_constant, len(case.choices), -tightness
