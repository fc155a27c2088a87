"""Judges the claims of one source on its instances."""

from collections.abc import Callable

import hypothesis

from reference_solvers.numerics.reals import fast_reals
from verify.language.sources import Instance
from verify.language.strategies import FromStrategy
from verify.limits import listening
from verify.search.exploration import explore
from verify.search.sampling import Stop, Stream
from verify.search.tally import Tally


def survey(tallies: list[Tally], is_done: Callable[[Tally], bool] = lambda tally: tally.is_done) -> list[Tally]:
    """Fills the tallies of claims with one source, in one `@given` test, so that they share its runs.

    Each claim reads the stream from where it left off, and stops when it has enough. So its tally does not depend on
    the others. A violation is only recorded here, since to raise it would change the stream.
    """
    source, settings = tallies[0].claim.given, tallies[0].settings
    if isinstance(source, FromStrategy):
        for tally in tallies:
            explore(tally)
        return tallies
    stream, active, position = Stream(source, settings), list(tallies), 0

    def visit(instance: Instance) -> None:
        nonlocal active, position
        if not stream.is_new:
            return
        position += 1
        for tally in active:
            if tally.drawn < position:
                _add(instance, tally)
            tally.is_exhaustive = stream.coverage.is_complete
        active = [tally for tally in active if not is_done(tally)]
        if not active or stream.coverage.is_complete:
            raise Stop

    with listening(), fast_reals(all(tally.claim.policy.fast_numbers for tally in tallies)):
        stream.run(visit)
    for tally in active:
        tally.is_exhaustive = stream.coverage.is_complete  # the last choices may have been rejected
        if stream.failure:
            tally.failure, tally.last_choices = stream.failure, stream.last_choices
    return tallies


def _add(instance: Instance, tally: Tally) -> None:
    with tally.guarded():
        for regime in tally.add(instance).regimes:
            hypothesis.event(regime)
