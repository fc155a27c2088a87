"""For `pytest --hypothesis-show-statistics`.

Hypothesis's plugin shows the last `@given` test of each item, if that test ran to its end. A survey is shared by many
claims, and is cut off once they have enough. So each claim's part of it is run once more, by itself.
"""

import hypothesis
from hypothesis import strategies

from verify.errors import TimeUp
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.language.sources import Instance
from verify.language.strategies import FromStrategy
from verify.limits import time_limit
from verify.search.exploration import explore
from verify.search.judge import judge
from verify.search.sampling import Refuted, Stop, Stream, hypothesis_settings
from verify.search.tally import Tally


@hypothesis_settings()
@hypothesis.given(strategies.none())
def STAND_IN(_: None) -> None:
    """The plugin listens only to an item whose `obj` is a `@given` test."""


def run_to_the_end(claim: Claim, settings: Settings, examples: int) -> None:
    def visit(instance: Instance) -> None:
        try:
            with time_limit(settings.seconds):
                outcome = judge(claim, instance)
        except (Exception, TimeUp):  # the verdict has been given, and statistics must not change it
            raise Stop from None
        for event in outcome.regimes if outcome.met else ["the hypotheses are not met"]:
            hypothesis.event(event)
        if outcome.violations:
            raise Refuted

    if isinstance(claim.given, FromStrategy):
        explore(Tally(claim, settings))
    else:
        Stream(claim.given, settings).run(visit, examples)
