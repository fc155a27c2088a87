"""Small steps that the papers' proofs share. Each is proved from the axioms where it is used."""

from typing import Any

from theorems.common.notation import m
from verify.proof import Formula, Scalar, Theorem, by_induction, have, implies, k
from verify.proof.axioms import substitution
from verify.logic.terms import scalar


def from_m(invariant: Formula, last: Scalar, step: list[Any], *at_m: Any) -> Theorem:
    """The invariant at each k from m to the last index. It must hold at k = m, whatever m is."""
    starts = [
        have(implies(m == n, invariant[n]), have(invariant[n].replaced({m: n}), at_m), substitution(m, n, invariant[n]))
        for n in (scalar(0), k + 1)
    ]
    return by_induction(implies(m <= k, invariant), base=starts[:1], step=[starts[1], *step], upto=last)
