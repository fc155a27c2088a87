"""Tries a solver on many subproblems, pushes on those where it does worst, and shrinks one failure of each kind."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from verify.audit.inputs import Inputs
from verify.audit.judge import Judgement, judge
from verify.audit.problems import Problem
from verify.audit.process import Reply, Solver
from verify.audit.promise import KINDS, SMALLEST, Promise
from verify.audit.regimes import regimes
from verify.audit.shrink import shrink, simpler_subproblems
from verify.language.numbers import Real

MAX_INPUTS = 5000
SEARCH_SHARE = 0.3  # of the inputs, at the end
CLIMBERS, CHEAP = 4, 12  # how many inputs the search pushes on, and the dimension up to which they cost little
ENOUGH_WAITS, ENOUGH_RESTARTS = 3, 10  # each costs time, so the search ends after this many
SHRINK_WORK, RESTART_WORK = 1000, 40  # in units of one call on a small input


@dataclass(frozen=True)
class Trial:
    problem: Problem
    reply: Reply
    judgement: Judgement


@dataclass
class Survey:
    """What the search saw."""

    drawn: int = 0
    searched: int = 0
    regimes: Counter[str] = field(default_factory=Counter)
    counts: Counter[str] = field(default_factory=Counter)
    stationary: Counter[str] = field(default_factory=Counter)
    """The failures with g = 0."""
    by_search: Counter[str] = field(default_factory=Counter)
    examples: dict[str, Trial] = field(default_factory=dict)
    overshoot: Real = 0
    shares: dict[str, Real] = field(default_factory=dict)

    def add(self, trial: Trial, method: str, searched: bool) -> None:
        judgement = trial.judgement
        self.drawn, self.searched = self.drawn + (not searched), self.searched + searched
        self.regimes.update({name: int(met) for name, met in regimes(trial.problem, method, judgement.point).items()})
        for kind in judgement.failures:
            self.counts[kind] += 1
            self.stationary[kind] += not any(trial.problem.g)
            self.by_search[kind] += searched
            if kind not in self.examples or _obscurity(trial, kind) < _obscurity(self.examples[kind], kind):
                self.examples[kind] = trial
        self.overshoot = max(self.overshoot, judgement.overshoot)
        for kind, share in judgement.shares.items():
            self.shares[kind] = min(share, self.shares.get(kind, 1))


@dataclass(frozen=True)
class Failure:
    kind: str
    trial: Trial
    repeats: bool
    """Whether it happened again as the first call of a new process."""


@dataclass(frozen=True)
class Audit:
    solver: Solver
    promise: Promise
    seconds: float

    def survey(self, subproblem: type[Problem], count: int, seed: int) -> Survey:
        inputs = Inputs(subproblem, self.promise, np.random.default_rng([abs(seed), seed < 0]))
        survey, waits, restarts = Survey(), 0, 0
        strained: list[tuple[float, Problem]] = []  # a move that comes nearer to failing replaces its parent
        for index in range(count):
            parent = self._parent(strained, index) if index >= (1 - SEARCH_SHARE) * count else None
            trial = self._try(inputs.draw() if parent is None else inputs.near(strained[parent][1]), self.seconds)
            survey.add(trial, self.promise.method, searched=parent is not None)
            strain = trial.judgement.strain(self.promise)
            if parent is None and strain:
                strained.append((strain, trial.problem))
            elif parent is not None and strain > strained[parent][0]:
                strained[parent] = strain, trial.problem
            waits, restarts = waits + trial.reply.timed_out, restarts + trial.reply.lost
            if waits >= ENOUGH_WAITS or restarts >= ENOUGH_RESTARTS:
                break
        return survey

    def failures(self, survey: Survey) -> Iterator[Failure]:
        for kind in KINDS:
            if kind in survey.examples:
                yield self._shrunk(kind, survey.examples[kind])

    def _parent(self, strained: list[tuple[float, Problem]], index: int) -> int | None:
        """One of the inputs nearest to failing. A large one costs fifty times as much, and gets one turn in nine."""
        allowed = [i for i, (_, problem) in enumerate(strained) if len(problem.g) <= CHEAP or index % 9 == 0]
        worst = sorted(allowed, key=lambda i: -strained[i][0])[:CLIMBERS]
        return worst[index % len(worst)] if worst else None

    def _shrunk(self, kind: str, example: Trial) -> Failure:
        # Shrinking may meet many hangs, so it waits less for each. What it ends on is confirmed at the full limit.
        brief, work = min(self.seconds, 0.25 + 10 * self.solver.slowest), 0.0

        def fails(candidate: Problem) -> bool:
            nonlocal work
            work += 0.1
            if not self.promise.covers(candidate) or _faintness(candidate) > _faintness(example.problem):
                return False
            trial = self._try(candidate, brief)
            work += 1 + len(candidate.g) ** 3 / 2000 + RESTART_WORK * trial.reply.lost
            as_plain = trial.judgement.loss(kind) >= min(example.judgement.loss(kind), 1) / 2
            return kind in trial.judgement.failures and as_plain

        for problem in (
            shrink(example.problem, fails, lambda: work > SHRINK_WORK, simpler_subproblems),
            example.problem,
        ):
            self.solver.stop()
            if kind in (again := self._try(problem, self.seconds)).judgement.failures:
                return Failure(kind, again, repeats=True)
        return Failure(kind, example, repeats=False)

    def _try(self, problem: Problem, seconds: float) -> Trial:
        reply = self.solver.call(problem, seconds)
        return Trial(problem, reply, judge(problem, reply, self.promise))


def _faintness(problem: Problem) -> int:
    """1 for a tiny g, and 2 for g = 0. Most methods stop before g is tiny, so a failure there convinces less."""
    return int(problem.g_norm < SMALLEST) + (not problem.g_norm)


def _obscurity(trial: Trial, kind: str) -> tuple[int, ...]:
    """Lower for a better example: one that has a gradient of some size, fails by a wide margin, and is short."""
    return _faintness(trial.problem), trial.judgement.loss(kind) < 0.01, *trial.problem.complexity
