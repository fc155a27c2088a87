"""`lemmacheck list`: every claim's id, and what it says."""

from argparse import Namespace

from verify.commands import console
from verify.run import catalog


def main(arguments: Namespace) -> int:
    claims, _ = catalog.select(arguments.targets)
    console.listing([(claim.id, claim.function.__name__.replace("_", " ")) for claim in claims])
    return 0
