"""The moves of the local search: ways to raise a score by changing an instance's choices.

It knows only the choices and their ranges. A number is moved by its *position* in its range, from 0 to 1. Floats steer;
every point that is visited is exact, and is judged in mpmath like any other. A visit costs two units of the budget,
plus the instance's `work` if it declares any.
"""

import math
import random
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache

import numpy as np
import scipy  # its `optimize` is slow to load, and loads at first use
from mpmath import mp

from verify.errors import Unmet
from verify.evaluation.nearness import WORST
from verify.language.claims import Claim
from verify.language.domains import Domain, Interval
from verify.language.numbers import follower
from verify.language.sources import PROFILE, Choices, Instance, Source, source_name
from verify.limits import time_limit
from verify.search.tally import Tally

GAIN = 1e-9  # a smaller change in the score is none
SIMPLEX_SIZES = (0.15, 0.04, 0.3, 0.01)
STALL, STALLED_ROUNDS = 1e-5, 3  # a climb ends after so many rounds that gain less than this
KICKED_SHARE = 1 / 3  # of the choices, which one kick moves
SHARED_RUNS = 1500
MOST_UNSETTLED = 200  # violations that could not be confirmed, each of which is slow

Move = Callable[[], None]


class _Finished(Exception):
    """The budget is spent, or the claim is refuted."""


class _Stuck(Exception):
    """This start will gain no more, so what is left of the budget goes to the next."""


def _instance(claim: Claim, choices: Choices, digits: int) -> Instance:
    """Claims that differ in a constant or a rounding climb the same way, so they share their runs if they may."""
    if not claim.policy.shares_instances or follower.get():
        return Instance.near(claim.given, choices, digits)
    return shared_instance(claim.given, tuple(choices.items()), digits)


@lru_cache(maxsize=SHARED_RUNS)
def shared_instance(source: Source, choices: tuple[tuple[str, str], ...], digits: int) -> Instance:
    return Instance.near(source, dict(choices), digits)


def _position(instance: Instance, name: str) -> float:
    domain = instance.domains[name]
    return domain.position(instance.choices[name]) if isinstance(domain, Interval) else 0


def _beyond(before: Instance, after: Instance, names: list[str]) -> Choices:
    """The choices after a move of these numbers that goes on in the same direction, twice as far."""
    axes = {name: domain for name in names if isinstance(domain := after.domains[name], Interval)}
    moved = {name: axis.at(3 * _position(after, name) - 2 * _position(before, name), 10) for name, axis in axes.items()}
    return after.choices | moved


class Climb:
    def __init__(self, tally: Tally, measure: Callable[[Instance], tuple[float, int]]) -> None:
        self.tally, self.claim, self.measure = tally, tally.claim, measure
        self.budget = 0.0
        self.patience = math.inf  # what a climb may still spend without a gain
        self.random = random.Random(f"{tally.settings.seed} {source_name(tally.claim.given)}")
        self.best: Instance
        self.score = WORST
        self.visited: dict[frozenset[tuple[str, str]], tuple[float, float]] = {}  # score and cost

    def rank(self, budget: float, starts: Iterable[Choices]) -> list[tuple[float, Choices]]:
        """As many of the starts as the budget buys, with their scores, the best first."""
        self.budget, ranked = budget, []
        with suppress(_Finished):
            for start in starts:
                ranked.append((self._visit(start), start))
        return sorted(ranked, key=lambda pair: -pair[0]) or [(WORST, {})]

    def spend(self, budget: float, starts: Iterable[Choices], move: Move | None = None) -> None:
        """Climb from each start in turn, on this budget and whatever is left from before."""
        self.budget += budget
        with suppress(_Finished):
            for start in starts:
                with suppress(_Stuck):
                    self._run(start, move or self._ascend)

    def try_other_hills(self, budget: float, starts: list[Choices]) -> None:
        """A short climb from each, whose first steps are small, since a long one may lead back to the first hill."""
        for start in starts:
            self.spend(budget / len(starts), [start], self._ascend_nearby)

    def with_balanced_scales(self, first: Choices) -> Iterator[Choices]:
        """Spends half the budget on random instances with balanced scales, and yields the best."""
        self.score, half = -np.inf, self.budget / 2
        self._visit(first, balanced=True)
        while self.budget > half:
            self._visit({}, balanced=True)
        if self.score > -np.inf:
            yield self.best.choices

    def after_kicks(self, peak: Choices) -> Iterator[Choices]:
        """Moves several choices at once, each to an extreme, which a sweep cannot do. Yields each higher point."""
        self.score = -np.inf
        self._visit(peak)
        while self.score > -np.inf:
            before, domains = self.score, self.best.domains
            moved = [name for name in self._names() if self.random.random() < KICKED_SHARE]
            self._visit(self.best.choices | {name: self.random.choice(domains[name].extremes) for name in moved})
            if self.score > before:
                yield self.best.choices

    def wander(self) -> None:
        """Random small moves of a few choices at a time. They follow a ridge on which a sweep and a simplex stall."""
        while names := self._names():
            start, size = self.best, 10 ** self.random.uniform(-4, -0.7)
            moved = self.random.sample(names, min(len(names), self.random.choice((1, 2, 4, 8))))
            self._visit(start.choices | {name: self._near(name, size) for name in moved}, accept_tie=True)
            while self.best is not start and self.best.domains.keys() == start.domains.keys():
                start, further = self.best, _beyond(start, self.best, moved)
                self._visit(further)

    def follow_the_gradient(self) -> None:
        """L-BFGS-B on finite differences, which moves all the numbers at once."""
        start, loss = self._as_function(self._names())
        if len(start):
            options = {"eps": 1e-6, "maxls": 10}
            scipy.optimize.minimize(loss, start, method="L-BFGS-B", bounds=[(0, 1)] * len(start), options=options)

    def _run(self, start: Choices, move: Move) -> None:
        self.score = -np.inf
        self._visit(start)
        if self.score == -np.inf:  # the source refused it
            return
        self.patience = self.tally.settings.budget.local_search
        try:
            move()
        finally:
            self.patience = math.inf

    def _ascend_nearby(self) -> None:
        self._descend(self._names(), SIMPLEX_SIZES[1], ends=True)
        self._ascend()

    def _ascend(self) -> None:
        self._simplify()
        stalled = rounds = 0
        while stalled < STALLED_ROUNDS:
            before = self.score
            if live := self._sweep():
                self._descend(live, SIMPLEX_SIZES[rounds % len(SIMPLEX_SIZES)], ends=rounds % 2 == 1)
            stalled = stalled + 1 if self.score < before + STALL else 0
            rounds += 1

    def _simplify(self) -> None:
        """Fewer dimensions and shorter runs make every later step cheaper, so take any that cost no tightness."""
        for name in self._names():
            domain = self.best.domains.get(name)
            if domain and not isinstance(domain, Interval):
                for value in domain.simpler(self.best.choices[name])[:2]:
                    self._visit(self.best.choices | {name: value}, accept_tie=True)
                    if self.best.choices.get(name) == value:
                        break

    def _sweep(self) -> list[str]:
        """Try each option, and each end of each range. Returns the numbers that the score depends on."""
        live = []
        for name in self._names():
            if (domain := self.best.domains.get(name)) is None:
                continue
            is_number = isinstance(domain, Interval)
            for value in domain.extremes:
                if value == self.best.choices.get(name):
                    continue
                before = self.score
                if abs(self._visit(self.best.choices | {name: value}) - before) > GAIN and is_number:
                    live.append(name)
        return [name for name in dict.fromkeys(live) if isinstance(self.best.domains.get(name), Interval)]

    def _descend(self, names: list[str], size: float, ends: bool) -> None:
        """Nelder–Mead over the numbers' positions in their ranges. It is much faster without those at their `ends`."""
        numbers = [name for name in names if isinstance(self.best.domains[name], Interval)]
        inside = [name for name in numbers if 0 < _position(self.best, name) < 1]
        start, loss = self._as_function(numbers if ends else inside or numbers)
        if not len(start):
            return
        steps = [size * (1 if u < size else -1 if u > 1 - size else self.random.choice((-1, 1))) for u in start]
        simplex = np.vstack([start, start + np.diag(steps)])
        options = {"initial_simplex": simplex, "maxfev": 40 * len(start), "xatol": 1e-5, "fatol": 1e-6}
        scipy.optimize.minimize(loss, start, method="Nelder-Mead", options=options | {"adaptive": len(start) > 2})

    def _as_function(self, names: list[str]) -> tuple[np.ndarray, Callable[[np.ndarray], float]]:
        """The positions of the numbers among these choices, and minus the score as a function of them."""
        base = self.best.choices
        axes = {name: domain for name in names if isinstance(domain := self.best.domains[name], Interval)}
        start = np.array([axis.position(base[name]) for name, axis in axes.items()])

        def loss(positions: np.ndarray) -> float:
            # An unmoved number keeps its exact value, on which a tie may depend.
            moved = zip(axes.items(), positions, start)
            return -self._visit(base | {name: axis.at(float(u), 10) for (name, axis), u, u0 in moved if u != u0})

        return start, loss

    def _near(self, name: str, size: float) -> str:
        """A random value of this choice. For a number, its position moves by about `size`."""
        if isinstance(domain := self.best.domains[name], Interval):
            return domain.at(self.random.gauss(_position(self.best, name), size), 10)
        return self.random.choice(domain.extremes) if self.random.random() < 0.2 else self.best.choices[name]

    def _names(self) -> list[str]:
        return [name for name in self.best.choices if name != PROFILE]

    def _balanced(self, choices: Choices) -> Instance:
        """Every scale takes its simplest value, and a missing choice is drawn."""

        def pick(name: str, domain: Domain) -> str:
            if isinstance(domain, Interval) and domain.axis == "log":
                return domain.simplest
            if name in choices and choices[name] in domain:
                return choices[name]
            if isinstance(domain, Interval):
                return domain.at(self.random.uniform(-0.2, 1.2), 5)  # often an end
            return self.tally.settings.profile if name == PROFILE else self.random.choice(domain.extremes)

        return Instance(self.claim.given, pick, self.tally.settings.digits)

    def _visit(self, choices: Choices, accept_tie: bool = False, balanced: bool = False) -> float:
        """An instance's score. The best one so far is kept."""
        if self.budget <= 0 or self.tally.witness or self.tally.unsettled > MOST_UNSETTLED:
            raise _Finished
        if self.patience <= 0:
            raise _Stuck
        to_beat = self.score + (-GAIN if accept_tie else GAIN)
        key = frozenset(choices.items())
        score, cost = self.visited.get(key, (np.inf, 0))
        # A sweep that stalls repeats itself. The repeat is charged, but not computed.
        if balanced or score > to_beat:
            instance, score, cost = self._measure(choices, balanced)
            if not balanced:
                self.visited[key] = score, cost
            if instance and score > to_beat:
                if score > self.score + STALL:
                    self.patience = max(self.patience, self.tally.settings.budget.local_search)
                self.best, self.score = instance, score
        self.budget, self.patience = self.budget - cost, self.patience - cost
        return score

    def _measure(self, choices: Choices, balanced: bool) -> tuple[Instance | None, float, float]:
        """The instance, if the source allows it, with its score and its cost."""
        self.tally.last_choices = choices
        try:
            with time_limit(self.tally.settings.seconds):
                digits = self.tally.settings.digits
                instance = self._balanced(choices) if balanced else _instance(self.claim, choices, digits)
        except Unmet:
            return None, WORST, 2
        with mp.workdps(instance.digits):
            score, work = self.measure(instance)
        return instance, max(score, WORST), 2 + work
