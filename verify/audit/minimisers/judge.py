"""What is wrong with one run: in its records, against its algorithm's rules, or in how it ends."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.linalg import norm

from verify.audit.minimisers.constants import Ranges, Unexplained
from verify.audit.minimisers.intervals import Interval, Valuation
from verify.audit.minimisers.log import Log
from verify.audit.minimisers.methods import Method
from verify.audit.minimisers.problems import Problem

REPEATS = 20  # of one trial with one radius or σ, which make a stall
AGREEMENT = 1e-6  # of a recorded prediction or ratio with ours, beyond rounding
DEFAULT_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Standard:
    """What a minimiser is held to, besides the rules."""

    rounding: float = 1e-12
    cauchy: float | None = None
    overshoot: float = 0.1
    tolerance: float | None = None
    iterations: int = 50
    """A run that ends after so many may have met its own limit."""


@dataclass(frozen=True)
class Fault:
    kind: str
    """A rule's name, or what else went wrong."""
    what: str = ""
    iteration: int | None = None
    unexplained: Unexplained | None = None


@dataclass(frozen=True, eq=False)
class Run:
    """A run that has records."""

    log: Log
    method: Method
    standard: Standard
    problem: Problem | None = None
    has_true_hessians: bool = False

    @property
    def cauchy(self) -> float:
        return self.method.least_cauchy if self.standard.cauchy is None else self.standard.cauchy

    @cached_property
    def valuation(self) -> Valuation:
        return self.log.valuation(self.method, self.standard.rounding, self.cauchy)

    def admissible(self) -> Ranges:
        limits = {
            "cauchy": Interval(max(self.cauchy, 1e-300), 1),
            "overshoot": Interval(1, 1 + self.standard.overshoot),
        }
        box = {self.method.fields[name]: limit for name, limit in limits.items() if name in self.method.fields}
        return Ranges.of(self.method.clauses, box, self.valuation.margin)

    def middle(self, term: Any) -> np.ndarray:
        low, high = self.valuation(term, {})
        return low / 2 + high / 2


def against_the_rules(run: Run, ranges: Ranges) -> tuple[Fault | None, Ranges]:
    """The run's first fault, or else the ranges that explain it too."""
    if fault := next(_slips(run), None):
        return fault, ranges
    try:
        return None, ranges.narrowed(run.method.clauses, run.valuation, run)
    except Unexplained as error:
        return Fault(error.breach.clause.rule, "", error.breach.iteration, error), ranges


def _slips(run: Run) -> Iterator[Fault]:
    """Where the records contradict themselves or the model."""
    log, rounding = run.log, run.standard.rounding
    is_sane = np.isfinite(log.trials).all(axis=1) & (log[run.method.size] + log.error(run.method.size, rounding) > 0)
    for k in np.flatnonzero(~is_sane)[:1]:
        yield Fault("record", f"x and step must be finite, and {run.method.size} positive", int(k))
    allowed = 10 * (log.error("x", rounding) + log.error("step", rounding))
    strays = norm(log["x"][1:] - log.ends[:-1], axis=1) > allowed[:-1]
    for k in np.flatnonzero(strays)[:1]:
        should = "x + step, since the step is accepted" if log["accepted"][k] else "x, since the step is rejected"
        yield Fault("record", f"the next x is {log['x'][k + 1].tolist()}, and should be {should}", int(k))
    for name, term, meaning in (
        ("predicted", run.method.decrease, "the model's decrease"),
        ("rho", run.method.rho, "the ratio"),
    ):
        (low, high), slack = run.valuation(term, {}), log.error(name, max(AGREEMENT, 10 * rounding))
        is_wrong = (log[name] + slack < low) | (log[name] - slack > high)
        # However bad the ratio of a failed step is, it has the same effect. Many codes put −1 or 0 for it.
        for k in np.flatnonzero(is_wrong & ((name != "rho") | (log[name] > 0) | (low > 0)))[:1]:
            yield Fault(name, f"{name} is {log[name][k]:.9g}, and {meaning} is {run.middle(term)[k]:.9g}", int(k))


def stall(log: Log, size: str) -> Fault | None:
    last = np.column_stack([log["x"], log["step"], log[size]])[-REPEATS:]
    if len(last) < REPEATS or (last != last[0]).any():
        return None
    return Fault("stall", f"its last {REPEATS} iterations are all the same", len(log) - 1)


def distance_from_critical(problem: Problem, x: np.ndarray, standard: Standard) -> float:
    """‖g(x)‖ as a multiple of what is allowed. It is 0 if rounding hides what any step along −g would gain."""
    g = problem.gradient(x)
    if not (length := float(norm(g))):
        return 0
    scale = max(1, float(norm(problem.gradient(problem.x0))), problem.f(x))
    allowed = np.sqrt(len(x)) * (DEFAULT_TOLERANCE * scale if standard.tolerance is None else standard.tolerance)
    if length > allowed and _gain_along(-g / length, problem, x) <= standard.rounding * problem.noise(x):
        return 0
    return length / allowed


def _gain_along(direction: np.ndarray, problem: Problem, x: np.ndarray) -> float:
    return problem.f(x) - min(problem.f(x + length * direction) for length in 3.0 ** np.arange(-30, 10))
