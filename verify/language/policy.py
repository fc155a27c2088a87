"""All the ways in which the engine treats its own papers and a user's claims differently."""

from dataclasses import dataclass
from pathlib import Path

BUILT_IN = Path(__file__).resolve().parents[2] / "theorems"  # the package of the five papers


@dataclass(frozen=True)
class Policy:
    is_shipped: bool
    """The claim is found by its id alone, and changes only with lemmacheck itself."""
    is_isolated: bool
    """It is checked in a child process, so that nothing it does can end the run."""
    shares_instances: bool
    """It leaves an instance as it found it, so claims may share one, and a solver's run with it."""
    fast_numbers: bool
    """It may compute on FastReal, since it never asks for the very type mpf."""
    checks_replay: bool
    """Some instances are built twice, to see that they take no randomness from elsewhere."""
    trusts_instances: bool
    """Its source and its `each=` are trusted as the ready sources are, when a refutation is confirmed."""
    aims_inside_vectors: bool
    aim_share: float
    """Of the aimed search's budget."""
    premise_share: float
    """Each premise is tested on this share of a claim's instances, and of the probes of each."""
    premise_effort: float
    """The effort with which the search aims at each premise."""


FOR_USERS = Policy(
    is_shipped=False,
    is_isolated=True,
    shares_instances=False,
    fast_numbers=False,
    checks_replay=True,
    trusts_instances=False,
    aims_inside_vectors=True,
    aim_share=1,
    premise_share=1,
    premise_effort=1,
)
# The tests vouch for these claims. They are written with positive sides, for the search on their ratio.
FOR_OUR_PAPERS = Policy(
    is_shipped=True,
    is_isolated=False,
    shares_instances=True,
    fast_numbers=True,
    checks_replay=False,
    trusts_instances=True,
    aims_inside_vectors=False,
    aim_share=0.15,
    premise_share=0.25,
    premise_effort=0.2,
)


def policy_for(file: Path) -> Policy:
    """By where the file really is, so that no name of a module or a paper can pose as ours."""
    return FOR_OUR_PAPERS if file.is_relative_to(BUILT_IN) else FOR_USERS
