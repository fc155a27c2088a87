"""The branches of Algorithm 1 that a claim must reach: each 50 times, and 5 times in the hard case."""

from collections.abc import Sequence
from typing import Any

from reference_solvers.trace.algorithm import EXITS, KINDS, REPAIR, in_the_hard_case
from theorems.common.iterations import iterations
from theorems.trace.instances.runs import trace_runs
from verify.proof import Assumption


def branches(*names: str) -> dict[str, int]:
    return {name: 5 if name == REPAIR else 50 for name in names} | {in_the_hard_case(name): 5 for name in names}


RETURNS = {name: 5 if name == REPAIR else 50 for name in EXITS}
EVERY_RETURN = branches(*EXITS)
EVERY_BRANCH = branches(*KINDS, *EXITS)
CASES = ("zero multiplier", "easy case", "hard case")


def each_step(assuming: Sequence[Assumption], regimes: Any = ()) -> dict[str, Any]:
    """The options of a theorem about iteration k of any run."""
    return {"assuming": assuming, "given": trace_runs, "each": iterations, "regimes": regimes}
