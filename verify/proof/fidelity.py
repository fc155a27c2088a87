"""How the hypotheses that a theorem takes compare with those that its paper lists."""

from verify.errors import UsageError
from verify.language.claims import Claim, finding_names
from verify.proof.prover import Proof
from verify.proof.statements import ADDED, PRINTED, READING, Assumption


def standing_of(assumption: Assumption, claim: Claim) -> str:
    """A hypothesis that the paper does not list for this result is added, unless it is declared as a reading."""
    listed = claim.listed_hypotheses
    is_compared = (
        assumption.kind == "hypothesis" and assumption.standing != READING and assumption in claim.formal.listed
    )
    is_unlisted = is_compared and listed is not None and assumption.label not in listed
    return ADDED if assumption.is_added or is_unlisted else assumption.standing or PRINTED


def taken(claim: Claim, proof: Proof | None) -> list[Assumption]:
    """Those that its complete proof uses. With no such proof it was tested under all, and takes all."""
    used = proof.theorem.hypotheses if proof and proof.theorem else None
    offered: list[Assumption] = claim.formal.assuming if claim.formal else []
    return [a for a in offered if used is None or a.formula in used or a not in claim.formal.listed]


def gaps_assumed(claim: Claim, proof: Proof | None) -> list[str]:
    """The names of the gaps in the paper that the verdict needs mended."""
    added = [a.mends or a.name for a in taken(claim, proof) if standing_of(a, claim) == ADDED]
    offered = {a.mends or a.name for a in claim.formal.listed if a.is_added} if claim.formal else set()
    return list(dict.fromkeys([*(name for name in claim.assumes if name not in offered), *added]))


def refuse_silent_additions(claim: Claim, proof: Proof | None) -> None:
    """In a paper that records its hypotheses, whatever is added to them must answer a finding."""
    for assumption in taken(claim, proof) if claim.paper.hypotheses else ():
        if standing_of(assumption, claim) == ADDED and assumption.mends not in finding_names:
            raise UsageError(
                f"it takes '{assumption.name}', which the paper does not list for {claim.result}, and no finding says "
                "why; give the name of one as that assumption's mends="
            )
