"""How hard a run looks. Every budget is a count, so that a run does not depend on the machine."""

from dataclasses import dataclass

from verify.errors import UsageError

MIN_DIGITS, MAX_DIGITS = 40, 1000


@dataclass(frozen=True)
class Profile:
    instances: int
    """A claim stops drawing once this many instances have met its hypotheses and its regimes are reached."""
    instances_if_proved: int
    """A claim with a complete proof needs only so many."""
    minimum: int
    """With fewer it is inconclusive."""
    draws: int
    """It gives up after this many draws."""
    local_search: int
    """The budget of the local search, in the units of `verify.search.climb`."""
    around_extreme: int | None
    """The same for a proved claim whose extreme is pinned, or None if that gets the whole search too."""
    seconds: int
    """One evaluation that takes longer is a hang."""


PROFILES = {
    "quick": Profile(40, 40, minimum=20, draws=1500, local_search=150, around_extreme=20, seconds=60),
    "default": Profile(200, 100, minimum=200, draws=3000, local_search=3000, around_extreme=100, seconds=60),
    "deep": Profile(750, 750, minimum=600, draws=9000, local_search=6000, around_extreme=None, seconds=1800),
}


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    profile: str = "default"
    digits: int = 50
    witnesses: bool = True
    time_limit: float | None = None

    def __post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise UsageError(f"the profile must be one of {', '.join(PROFILES)}, but is {self.profile!r}")
        if not MIN_DIGITS <= self.digits <= MAX_DIGITS:
            raise UsageError(f"digits must be from {MIN_DIGITS} to {MAX_DIGITS}, but is {self.digits}")
        if self.time_limit is not None and not 0 < self.time_limit <= 1e6:
            raise UsageError(f"the time limit must be above 0 and at most 1e6 seconds, but is {self.time_limit}")

    @property
    def budget(self) -> Profile:
        return PROFILES[self.profile]

    @property
    def seconds(self) -> float:
        return self.time_limit or self.budget.seconds
