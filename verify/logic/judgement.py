"""The last check. Whatever tactics a proof used, its claim is `proved` only if this passes."""

from collections.abc import Sequence

from verify.logic.kernel import ProofError, Theorem
from verify.logic.spaces import Links, check_spaces
from verify.logic.terms import Formula


def check_proof(theorem: Theorem, goal: Formula, hypotheses: Sequence[Formula]) -> Links:
    """Raises ProofError unless the theorem says that the goal follows from the hypotheses.

    Returns the classes of vectors that the proof, and not the statement alone, takes to lie in one space.
    """
    if type(theorem) is not Theorem or theorem.conclusion is not goal:
        raise ProofError("it is not a proof of", goal)
    for hypothesis in theorem.hypotheses:
        if not any(hypothesis is allowed for allowed in hypotheses):
            raise ProofError("it rests on a hypothesis that the statement does not have:", hypothesis)
    return check_spaces(theorem, [goal, *hypotheses])
