"""The local search, which pushes a claim's instances toward the extreme, or past it. `climb.py` has its moves.

It first raises the ratio of the two sides, and then aims at each line that makes a check. Either search climbs from
several starts, since the best instance of a sample often sits on a plateau, or beside a case of equality. It cannot
cross a region where the hypotheses fail, nor find a violation that nothing slopes toward.
"""

import math
from contextlib import suppress
from fractions import Fraction

from mpmath import mp

from reference_solvers.numerics.reals import fast_reals
from verify.evaluation.doubts import Place
from verify.evaluation.nearness import WORST, of_tightness
from verify.language.sources import Choices, Instance
from verify.language.strategies import FromStrategy
from verify.limits import listening
from verify.search.aiming import aiming
from verify.search.climb import Climb
from verify.search.hills import hilltops
from verify.search.tally import Tally

SHARP = 0.995  # an instance this near to a proved bound leaves the search nothing to find
HOPELESS = 0.3  # the search for runs that attain a proved bound is cut short if it stays below this tightness
SHARING_LINES = 3  # a claim with more checks than this gets a larger budget
MANY_CHOICES = 24  # from here on, a simplex is too slow and the gradient is followed
NEAR_EQUALITY = 0.999  # a search that ends above this tightness may have been drawn to a case of equality
OTHER_HILLS = 5


def search_locally(tally: Tally, aimed: bool = True, is_proved: bool = False) -> None:
    """Whatever the search finds goes into the tally's leaders and witness.

    A claim that `is_proved` has no counterexample, so the search only measures its constant, and may end early.
    """
    if tally.is_exhaustive or isinstance(tally.claim.given, FromStrategy):
        return
    budget = tally.settings.budget.local_search * tally.claim.effort
    with listening(), fast_reals(tally.claim.policy.fast_numbers):
        if tally.leaders:
            _push_the_ratio(tally, budget, is_proved)
        budget *= tally.claim.policy.aim_share
        if aimed and tally.leaders and tally.leaders[0].measured.tightness > NEAR_EQUALITY:
            _on_the_ratio(tally).try_other_hills(0.5 * budget, _hilltops(tally.samples))
        for place, starts in sorted(tally.starts.items()) if aimed else ():
            _aim_at(place, starts, tally, budget / min(len(tally.starts), SHARING_LINES))


def search_around_the_leader(tally: Tally, budget: float) -> None:
    """For a proved claim, of which an earlier search has pinned the extreme."""
    if not (tally.is_exhaustive or isinstance(tally.claim.given, FromStrategy) or _is_attained(tally)):
        with listening(), fast_reals(tally.claim.policy.fast_numbers):
            climb = _on_the_ratio(tally)
            climb.spend(budget, [tally.leaders[0].choices], climb.wander)


def _is_attained(tally: Tally) -> bool:
    """Cheap instances go on to the last digits."""
    best = tally.leaders[0].measured.tightness
    return bool(best >= SHARP and (tally.work or best > 1 - 1e-9))


def _on_the_ratio(tally: Tally, is_proved: bool = False) -> Climb:
    """The ratio of two positive sides is the claim's tightness, and gives its empirical constant."""

    def score(instance: Instance) -> tuple[float, int]:
        outcome = tally.examine(instance)
        if is_proved and _is_attained(tally):
            climb.budget = -math.inf
        comparable = outcome.tightest and outcome.tightest.rank[0] == tally.leaders[0].measured.rank[0]
        return float(mp.log(outcome.tightest.tightness)) if outcome.tightest and comparable else WORST, outcome.work

    climb = Climb(tally, score)
    return climb


def _push_the_ratio(tally: Tally, budget: float, is_proved: bool) -> None:
    climb, is_deep = _on_the_ratio(tally, is_proved), tally.settings.budget.around_extreme is None
    tightest, *runners_up = (case.choices for case in tally.leaders)
    climb.spend(0.2 * budget, [tightest])
    climb.spend(0.2 * budget, [tally.smallest.choices] if tally.smallest else [])
    if is_proved and tally.work and tally.leaders[0].measured.tightness < HOPELESS and not is_deep:
        return
    climb.spend(0.25 * budget, climb.with_balanced_scales(tally.leaders[0].choices))
    climb.spend(0.35 * budget, [tally.leaders[0].choices, *runners_up])
    if tally.largest and not is_proved:
        _follow_the_gradient(climb, tally.largest.choices, budget * tally.claim.policy.aim_share)
    if tally.claim.effort > 1 and not is_proved:
        climb.spend(0, climb.after_kicks(tally.leaders[0].choices))
    if is_deep:
        climb.spend(0.5 * budget, [tally.leaders[0].choices], climb.wander)


def _aim_at(place: Place, starts: list[Choices], tally: Tally, budget: float) -> None:
    """Climbs toward the failure of the checks on one line.

    The ratio of the sides cannot do that where a side is not positive or is a sum, and it follows one check only.
    """

    def score(instance: Instance) -> tuple[float, int]:
        aim.scores.clear()
        work = tally.examine(instance, aim.observe).work
        return aim.scores.get(place, WORST), work

    climb = Climb(tally, score)
    with aiming(tally.claim, place) as aim:
        leader = tally.leaders[0] if tally.leaders and tally.leaders[0].measured.check.place == place else None
        if leader and abs(climb.rank(4, [leader.choices])[0][0] - of_tightness(leader.measured.tightness)) < 1e-6:
            return  # the two searches would be the same
        ranked = [(value, choices) for value, choices in climb.rank(0.1 * budget, starts) if value > WORST]
        if not ranked:
            return
        climb.spend(0.25 * budget, [ranked[0][1]])
        climb.spend(0.2 * budget, climb.with_balanced_scales(ranked[0][1]))
        climb.try_other_hills(0.45 * budget, _hilltops(ranked))
        _follow_the_gradient(climb, max((choices for _, choices in ranked), key=len), budget)


def _follow_the_gradient(climb: Climb, start: Choices, budget: float) -> None:
    """A gradient takes a visit for each number, so the budget grows with their count. Runs of a solver cost too
    much, and so do premises, of which a claim has many."""
    if len(start) >= MANY_CHOICES and not (climb.tally.work or climb.claim.sample or climb.claim.only_where):
        climb.spend(budget * min(len(start), 150) / 100, [start], climb.follow_the_gradient)


def _hilltops(samples: list[tuple[float, Choices]]) -> list[Choices]:
    """Less the highest, which has been climbed."""
    points = [{name: _coordinate(value) for name, value in choices.items()} for _, choices in samples]
    return [samples[n][1] for n in hilltops([score for score, _ in samples], points)[1 : 1 + OTHER_HILLS]]


def _coordinate(value: str) -> float | str:
    with suppress(ValueError, ArithmeticError):
        return float(Fraction(value))
    return value
