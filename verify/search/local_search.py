"""The local search that pushes a claim's instances toward the extreme, or past it.

It knows only the choices and their ranges. Floats steer it; every point that it visits is exact, and is judged in
mpmath like any other. An evaluation costs two units of the budget, plus the instance's `work` if it declares any.
"""

import math
import random
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache

import numpy as np
import scipy  # its `optimize` is slow to load, and loads at first use
from mpmath import mp

from reference_solvers.numerics.reals import fast_reals
from verify.errors import Unmet
from verify.evaluation.doubts import Place
from verify.evaluation.nearness import WORST, of_tightness
from verify.language.claims import Claim
from verify.language.domains import Domain, Interval
from verify.language.numbers import follower
from verify.language.sources import PROFILE, Choices, Instance, Source, source_name
from verify.language.strategies import FromStrategy
from verify.search.aiming import aiming
from verify.search.limits import listening, time_limit
from verify.search.tally import Tally

GAIN = 1e-9  # a smaller change in the score is none
SIMPLEX_SIZES = (0.15, 0.04, 0.3, 0.01)
STALL, STALLED_ROUNDS = 1e-5, 3  # a climb ends after so many rounds that gain less than this
KICKED_SHARE = 1 / 3
SHARED_RUNS = 1500
SHARP = 0.995  # an instance this near to a proved bound leaves the search nothing to find
HOPELESS = 0.3  # the search for runs that attain a proved bound is cut short if it stays below this tightness
SHARING_LINES = 3  # a claim with more checks than this gets a larger budget
MOST_UNSETTLED = 200  # violations that could not be confirmed, each of which is slow


class _Finished(Exception):
    """The budget is spent, or the claim is refuted."""


class _Stuck(Exception):
    """A climb has spent a whole ordinary budget for no gain. What a larger effort has left goes to other starts."""


def search_locally(tally: Tally, aimed: bool = True, is_proved: bool = False) -> None:
    """Whatever the search finds goes into the tally's leaders and witness.

    A claim that `is_proved` has no counterexample, so the search only measures its constant, and may end early.
    """
    if tally.is_fixed or isinstance(tally.claim.given, FromStrategy):
        return
    budget = tally.settings.budget.local_search * tally.claim.effort
    with listening(), fast_reals(tally.claim.policy.fast_numbers):
        if tally.leaders:
            _push_the_ratio(tally, budget, is_proved)
        budget *= tally.claim.policy.aim_share
        for place, starts in sorted(tally.starts.items()) if aimed else ():
            _aim_at(place, starts, tally, budget / min(len(tally.starts), SHARING_LINES))


def _push_the_ratio(tally: Tally, budget: float, is_proved: bool) -> None:
    """The ratio of two positive sides is the claim's tightness, and gives its empirical constant."""

    def score(instance: Instance) -> tuple[float, int]:
        outcome, best = tally.examine(instance), tally.leaders[0].measured.tightness
        if is_proved and best >= SHARP and (outcome.work or best == 1):  # cheap instances go on to the last digits
            climb.budget = -math.inf
        comparable = outcome.tightest and outcome.tightest.rank[0] == tally.leaders[0].measured.rank[0]
        return float(mp.log(outcome.tightest.tightness)) if outcome.tightest and comparable else WORST, outcome.work

    climb = _Climb(tally, score)
    tightest, *runners_up = (case.choices for case in tally.leaders)
    # The tightest instance often sits on a plateau, where one scale dwarfs the rest. So the search also starts from
    # the smallest instance and from one with balanced scales, and then goes on from the best of the three.
    climb.spend(0.2 * budget, [tightest])
    climb.spend(0.2 * budget, [tally.smallest.choices] if tally.smallest else [])
    if is_proved and tally.work and tally.leaders[0].measured.tightness < HOPELESS:
        return
    climb.spend(0.25 * budget, climb.scouted(tally.leaders[0].choices))
    climb.spend(0.35 * budget, [tally.leaders[0].choices, *runners_up])
    if tally.claim.effort > 1 and not is_proved:
        climb.spend(0, climb.kicked(tally.leaders[0].choices))


def _aim_at(place: Place, starts: list[Choices], tally: Tally, budget: float) -> None:
    """Climbs toward the failure of the checks on one line.

    The ratio of the sides cannot do that where a side is not positive or is a sum, and it follows one check only.
    """

    def score(instance: Instance) -> tuple[float, int]:
        aim.scores.clear()
        work = tally.examine(instance, aim.observe).work
        return aim.scores.get(place, WORST), work

    climb = _Climb(tally, score)
    with aiming(tally.claim, place) as aim:
        leader = tally.leaders[0] if tally.leaders and tally.leaders[0].measured.check.place == place else None
        if leader and abs(climb.rank(4, [leader.choices])[0][0] - of_tightness(leader.measured.tightness)) < 1e-6:
            return  # the two searches would be the same
        nearest = [choices for value, choices in climb.rank(0.1 * budget, starts) if value > WORST]
        climb.spend(0.25 * budget, nearest[:1])
        climb.spend(0.2 * budget, climb.scouted(nearest[0]) if nearest else [])
        for start in nearest[1:4]:
            climb.spend(0.15 * budget, [start])


def _instance(claim: Claim, choices: Choices, digits: int) -> Instance:
    """Claims that differ in a constant or a rounding climb the same way, so they share their runs if they may."""
    if not claim.policy.shares_instances or follower.get():
        return Instance.near(claim.given, choices, digits)
    return shared_instance(claim.given, tuple(choices.items()), digits)


@lru_cache(maxsize=SHARED_RUNS)
def shared_instance(source: Source, choices: tuple[tuple[str, str], ...], digits: int) -> Instance:
    return Instance.near(source, dict(choices), digits)


class _Climb:
    def __init__(self, tally: Tally, measure: Callable[[Instance], tuple[float, int]]) -> None:
        self.tally, self.claim, self.measure = tally, tally.claim, measure
        self.budget, self.patience = 0.0, math.inf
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

    def spend(self, budget: float, starts: Iterable[Choices]) -> None:
        """Climb from each start in turn, on this budget and whatever is left from before."""
        self.budget += budget
        with suppress(_Finished):
            for start in starts:
                with suppress(_Stuck):
                    self._run(start)

    def scouted(self, first: Choices) -> Iterator[Choices]:
        """Spends half the budget on random instances with balanced scales, and yields the best."""
        self.score, half = -np.inf, self.budget / 2
        self._visit(first, balanced=True)
        while self.budget > half:
            self._visit({}, balanced=True)
        if self.score > -np.inf:
            yield self.best.choices

    def kicked(self, peak: Choices) -> Iterator[Choices]:
        """Moves several choices at once, each to an extreme, which a sweep cannot do. Yields each higher point."""
        self.score = -np.inf
        self._visit(peak)
        while self.score > -np.inf:
            before, domains = self.score, self.best.domains
            moved = [name for name in self._names() if self.random.random() < KICKED_SHARE]
            self._visit(self.best.choices | {name: self.random.choice(domains[name].extremes) for name in moved})
            if self.score > before:
                yield self.best.choices

    def _run(self, start: Choices) -> None:
        self.score = -np.inf
        self._visit(start)
        if self.score == -np.inf:  # the source refused it
            return
        self.patience = self.tally.settings.budget.local_search
        try:
            self._simplify()
            self._ascend()
        finally:
            self.patience = math.inf

    def _ascend(self) -> None:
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
        base = self.best.choices
        axes = {name: domain for name in names if isinstance(domain := self.best.domains[name], Interval)}
        if not ends:
            axes = {name: axis for name, axis in axes.items() if 0 < axis.position(base[name]) < 1} or axes
        start = np.array([axis.position(base[name]) for name, axis in axes.items()])

        def loss(positions: np.ndarray) -> float:
            # An unmoved number keeps its exact value, on which a tie may depend.
            moved = zip(axes.items(), positions, start)
            return -self._visit(base | {name: axis.at(float(u), 10) for (name, axis), u, u0 in moved if u != u0})

        steps = [size * (1 if u < size else -1 if u > 1 - size else self.random.choice((-1, 1))) for u in start]
        simplex = np.vstack([start, start + np.diag(steps)])
        options = {"initial_simplex": simplex, "maxfev": 40 * len(start), "xatol": 1e-5, "fatol": 1e-6}
        scipy.optimize.minimize(loss, start, method="Nelder-Mead", options=options | {"adaptive": len(start) > 2})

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
