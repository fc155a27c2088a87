"""The two ways to aim at a check: from its terms if it has them, and otherwise by tracing the claim's Python."""

from collections.abc import Iterator
from contextlib import contextmanager

from verify.evaluation.doubts import Place
from verify.evaluation.nearness import WORST, Aim
from verify.language.claims import Claim


@contextmanager
def aiming(claim: Claim, at: Place | None, tie: float = WORST) -> Iterator[Aim]:
    if claim.checklist:
        yield Aim(at, tie)
        return
    from verify.tracing.aim import TracedAim
    from verify.tracing.interception import following

    with following(aim := TracedAim(at, tie), into_vectors=claim.policy.aims_inside_vectors):
        yield aim
