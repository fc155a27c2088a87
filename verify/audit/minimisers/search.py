"""Tries a minimiser on many problems, pushes on those that come nearest to failing, and shrinks each failure."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from verify.audit.child import Child
from verify.audit.minimisers.constants import Ranges
from verify.audit.minimisers.judge import Fault, Standard, against_the_rules
from verify.audit.minimisers.problems import Problem, Problems
from verify.audit.minimisers.trial import Trial, tried
from verify.audit.shrink import shrink
from verify.errors import UsageError

SEARCH_SHARE = 0.3  # of the runs, at the end
WORK_PER_RUN = 100  # iterations or points, on average, after which a slow minimiser gets fewer runs
ENOUGH_FAILURES, COST_OF_A_RESTART = 30, 10
SHRINKS = 60
LEAST_ARRIVING = 0.25  # the share of the runs that must reach a critical point


@dataclass
class Survey:
    passed: list[Trial] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    examples: dict[str, Trial] = field(default_factory=dict)
    ranges: Ranges | None = None
    searched: int = 0

    @property
    def unfinished(self) -> list[Trial]:
        return [trial for trial in self.passed if trial.distance > 1]

    def add(self, trial: Trial) -> None:
        if not trial.fault:
            self.passed.append(trial)
            self.ranges = trial.ranges
            return
        self.counts[kind := trial.fault.kind] += 1
        self.examples[kind] = min(self.examples.get(kind, trial), trial, key=lambda trial: trial.problem.complexity)


@dataclass(frozen=True)
class Audit:
    minimiser: Child
    standard: Standard
    algorithm: str | None
    seconds: float

    def survey(self, problems: Problems, count: int) -> Survey:
        survey, work, failures = Survey(), 0, 0
        for index in range(count):
            is_late = max(index / count, work / (count * WORK_PER_RUN)) >= 1 - SEARCH_SHARE
            parents = _nearest_to_failing(survey) if is_late else []
            trial = self._try(
                problems.near(parents[index % len(parents)]) if parents else problems.draw(), survey.ranges
            )
            survey.add(trial)
            survey.searched, work = survey.searched + bool(parents), work + trial.length
            failures += bool(trial.fault) * (COST_OF_A_RESTART if _is_lost(trial) else 1)
            if failures >= ENOUGH_FAILURES or work >= count * WORK_PER_RUN:
                break
        _review(survey)
        return survey

    def failures(self, survey: Survey) -> Iterator[Trial]:
        return map(self._shrunk, survey.examples.values())

    def _shrunk(self, example: Trial) -> Trial:
        """It prefers a run that fails by itself to one that fails only beside the others."""
        kind, calls = example.fault and example.fault.kind, 0
        alone = self._try(example.problem, None) if example.fault and example.fault.unexplained else example
        best = alone if alone.fault and alone.fault.kind == kind else example
        ranges = None if best is alone else example.ranges

        def fails(candidate: Problem) -> bool:
            nonlocal best, calls
            if not candidate.f(candidate.x0) < float("inf"):
                return False
            trial = self._try(candidate, ranges)
            calls += 2 * COST_OF_A_RESTART if _is_lost(trial) else 1
            best = trial if trial.fault and trial.fault.kind == kind else best
            return best is trial

        shrink(example.problem, fails, lambda: calls >= SHRINKS, Problem.simpler)
        return best

    def _try(self, problem: Problem, ranges: Ranges | None) -> Trial:
        reply = self.minimiser.ask(self.seconds, problem.source)
        try:
            return tried(problem, reply, self.standard, self.algorithm, ranges)
        except ValueError as error:
            raise UsageError(f"{self.minimiser.name}: {error}") from None


def _is_lost(trial: Trial) -> bool:
    return bool(trial.fault and trial.fault.kind in ("hang", "crash"))


def _nearest_to_failing(survey: Survey) -> list[Problem]:
    """The runs that set the ends of the constants' ranges, and those that stop farthest from a critical point."""
    causes = survey.ranges.causes.values() if survey.ranges else ()
    arrived = sorted((trial for trial in survey.passed if trial.distance <= 1), key=lambda trial: -trial.distance)
    return [*(cause.run.problem for cause in causes), *(trial.problem for trial in arrived[:3])]


def _review(survey: Survey) -> None:
    """An early run was judged with wider ranges than are left now. And most runs must arrive."""
    for trial in [trial for trial in survey.passed if trial.run]:
        assert trial.run and survey.ranges
        fault, survey.ranges = against_the_rules(trial.run, survey.ranges)
        if fault:
            survey.passed = [other for other in survey.passed if other is not trial]
            survey.add(replace(trial, fault=fault, ranges=survey.ranges))
    if not survey.counts and len(slow := survey.unfinished) > (1 - LEAST_ARRIVING) * len(survey.passed) > 10:
        fault = Fault(
            "slow", f"{len(slow)} of {len(survey.passed)} runs end far from a critical point, as this one does"
        )
        survey.add(replace(min(slow, key=lambda trial: trial.problem.complexity), fault=fault))
