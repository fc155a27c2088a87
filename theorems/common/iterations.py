"""For each=: the items that any algorithm's run has."""

from collections.abc import Sequence
from typing import Any


def iterations(run: Any) -> Sequence[Any]:
    """The iterations of a run."""
    return run.iterations
