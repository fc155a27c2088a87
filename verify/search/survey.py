"""Judges the claims of one source on its instances."""

from collections.abc import Callable, Iterable, Sequence

from reference_solvers.numerics.reals import fast_reals
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.language.sources import Instance
from verify.language.strategies import FromStrategy
from verify.search.exploration import explore
from verify.search.limits import listening
from verify.search.sampling import BrokenSource, instances
from verify.search.tally import Tally


def survey(
    claims: Sequence[Claim], settings: Settings, is_done: Callable[[Tally], bool] = lambda tally: tally.is_done
) -> list[Tally]:
    """Judge claims with one source on its stream, so that they share its runs.

    Each claim reads the stream from the start and stops when it has enough, so its tally does not depend on the others.
    """
    tallies = [Tally(claim, settings) for claim in claims]
    if isinstance(claims[0].given, FromStrategy):
        for tally in tallies:
            explore(tally)
        return tallies
    with listening(), fast_reals(all(claim.policy.fast_numbers for claim in claims)):
        _read(instances(claims[0].given, settings), tallies, is_done)
    return tallies


def _read(stream: Iterable[Instance | BrokenSource], active: list[Tally], is_done: Callable[[Tally], bool]) -> None:
    for instance in stream:
        for tally in active:
            if isinstance(instance, BrokenSource):
                tally.failure, tally.last_choices = instance.error, instance.choices
                continue
            with tally.guarded():
                tally.add(instance)
        if not (active := [tally for tally in active if not is_done(tally)]):
            break
