"""A claim's pinned extreme: the tightest instance that any search has found, kept so that its constant only
improves."""

from contextlib import suppress

from verify.errors import Unmet, UsageError
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.language.sources import Choices, Instance
from verify.language.strategies import FromStrategy
from verify.limits import time_limit
from verify.results.witnesses import Witness, extreme_path, read_witness, user_file, write_witness
from verify.search.judge import Measured, judge
from verify.search.tally import Case, Tally

WORTH_KEEPING = 1e-6  # a smaller relative gain would not show in the results


def replay_extreme(tally: Tally) -> Case | None:
    """Adds it to the tally. None if there is none, or if the source or the claim has changed so that it is of no
    use."""
    claim, settings = tally.claim, tally.settings
    if (choices := _pinned(claim)) is None:
        return None
    tally.last_choices = choices
    if not (instance := _allowed(claim, choices, settings)):
        return None
    # Only a strategy knows whether it still allows a value, so a stored one must not refute the claim.
    if isinstance(claim.given, FromStrategy) and not _measured(claim, choices, settings):
        return None
    measured = tally.examine(instance).tightest
    return Case(instance.choices, measured) if measured else None


def keep_if_tighter(claim: Claim, choices: Choices, settings: Settings) -> tuple[Measured | None, Measured] | None:
    """Measures these choices and the pinned ones afresh. If these are tighter it pins them, and returns both."""
    if not (new := _measured(claim, choices, settings)):
        return None
    old = None if (pinned := _pinned(claim)) is None else _measured(claim, pinned, settings)
    if old and new.rank <= (old.rank[0], old.tightness * (1 + WORTH_KEEPING)):
        return None
    essential = Instance.near(claim.given, choices, settings.digits).essential_choices
    write_witness(extreme_path(claim), Witness(claim.id, essential, settings.digits, user_file(claim)))
    return old, new


def _pinned(claim: Claim) -> Choices | None:
    if not (path := extreme_path(claim)).exists():
        return None
    extreme = read_witness(path)
    if extreme.claim != claim.id:
        raise UsageError(f"{path.name} is an extreme of {extreme.claim}, not of {claim.id}")
    return extreme.choices


def _allowed(claim: Claim, choices: Choices, settings: Settings) -> Instance | None:
    with suppress(Unmet, UsageError), time_limit(settings.seconds):
        return Instance.replayed(claim.given, choices, settings.digits)
    return None


def _measured(claim: Claim, choices: Choices, settings: Settings) -> Measured | None:
    if not (instance := _allowed(claim, choices, settings)):
        return None
    with time_limit(settings.seconds):
        outcome = judge(claim, instance)
    return None if outcome.violations else outcome.tightest
