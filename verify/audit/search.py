"""Tries a solver on many subproblems, and shrinks the first failure of each kind."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from mpmath import mp

from verify.audit.child import Child
from verify.audit.judge import Judgement, judge
from verify.audit.problems import Problem
from verify.audit.promise import KINDS, Promise
from verify.language.numbers import Real
from verify.language.settings import Settings
from verify.language.sources import Instance
from verify.search.sampling import BrokenSource, instances
from verify.search.shrink import shrink

DIGITS = 50
MAX_INPUTS = 5000
ENOUGH = {"hang": 3, "crash": 10}  # each costs a new process, so the search ends after this many


@dataclass
class Survey:
    """What the search saw."""

    cases: Counter[str] = field(default_factory=Counter)
    counts: Counter[str] = field(default_factory=Counter)
    stationary: Counter[str] = field(default_factory=Counter)
    """The failures with g = 0. Many methods stop before they would meet those, so another makes a better example."""
    first: dict[str, tuple[Instance, str]] = field(default_factory=dict)
    overshoot: Real = 0
    shares: dict[str, Real] = field(default_factory=dict)

    def add(self, instance: Instance, judgement: Judgement) -> None:
        self.cases[instance.subject(DIGITS).best.case] += 1
        self.counts.update(judgement.failures.keys())
        if _is_stationary(instance):
            self.stationary.update(judgement.failures.keys())
        for kind, detail in judgement.failures.items():
            if kind not in self.first or (_is_stationary(self.first[kind][0]) and not _is_stationary(instance)):
                self.first[kind] = instance, detail
        self.overshoot = max(self.overshoot, judgement.overshoot)
        for kind, share in judgement.shares.items():
            self.shares[kind] = min(share, self.shares.get(kind, 1))


@dataclass(frozen=True)
class Failure:
    kind: str
    problem: Problem
    detail: str
    repeats: bool
    """Whether it happened again as the first call of a new process."""


@dataclass(frozen=True)
class Audit:
    child: Child
    promise: Promise
    seconds: float

    def survey(self, subproblem: type[Problem], count: int, seed: int) -> Survey:
        survey = Survey()
        with mp.workdps(DIGITS):
            for instance in islice(instances(subproblem.drawn, Settings(seed, "deep", DIGITS)), count):
                if isinstance(instance, BrokenSource):
                    raise instance.error
                survey.add(instance, self._judge(instance, self.seconds))
                if any(survey.counts[kind] >= most for kind, most in ENOUGH.items()):
                    break
        return survey

    def failures(self, survey: Survey) -> Iterator[Failure]:
        for kind in KINDS:
            if kind in survey.first:
                yield self._shrunk(kind, *survey.first[kind])

    def _shrunk(self, kind: str, instance: Instance, detail: str) -> Failure:
        # Shrinking may meet many hangs, so it waits less for each. What it ends on is confirmed at the full limit.
        brief = min(self.seconds, 0.25 + 10 * self.child.slowest)

        def fails(candidate: Instance) -> str | None:
            if _is_stationary(candidate) and not _is_stationary(instance):
                return None
            return self._judge(candidate, brief).failures.get(kind)

        smallest, _ = shrink(instance, detail, fails)
        for candidate in (smallest, instance):
            self.child.stop()
            if again := self._judge(candidate, self.seconds).failures.get(kind):
                return Failure(kind, candidate.subject(DIGITS), again, repeats=True)
        return Failure(kind, instance.subject(DIGITS), detail, repeats=False)

    def _judge(self, instance: Instance, seconds: float) -> Judgement:
        problem = instance.subject(DIGITS)
        reply = self.child.call(problem.g, problem.H, problem.size, seconds)
        with mp.workdps(DIGITS):
            return judge(problem, reply, self.promise)


def _is_stationary(instance: Instance) -> bool:
    return not any(instance.subject(DIGITS).g)
