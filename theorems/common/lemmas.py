"""Small steps that the papers' proofs share. Each is proved from the axioms where it is used."""

from typing import Any

from theorems.common.notation import m
from verify import norm
from verify.proof import Formula, MatrixTerm, Scalar, Theorem, VectorTerm, axioms, by_induction, have, implies, k
from verify.proof.axioms import substitution, t
from verify.logic.terms import scalar


def curvature(B: MatrixTerm, v: VectorTerm) -> Theorem:
    """|vᵀBv| ≤ ‖B‖‖v‖²."""
    return have(abs(v @ (B @ v)) <= norm(B) * norm(v) ** 2, axioms.cauchy_schwarz(v, B @ v), axioms.operator_norm(B, v))


def along_the_segment(derivative: Any, x: VectorTerm, s: VectorTerm, constant: Scalar, *reasons: Any) -> Theorem:
    """The premise of a Taylor axiom: ‖D(x + ts) − D(x)‖ ≤ constant · t‖s‖ for t in [0, 1], where D is the derivative.
    The reasons must bound that change by constant · ‖ts‖."""
    return have(axioms.lipschitz_along(derivative, x, s, constant), *reasons, axioms.norm_of_multiple(s, t))


def from_m(invariant: Formula, last: Scalar, step: list[Any], *at_m: Any) -> Theorem:
    """The invariant at each k from m to the last index. It must hold at k = m, whatever m is."""
    starts = [
        have(implies(m == n, invariant[n]), have(invariant[n].replaced({m: n}), at_m), substitution(m, n, invariant[n]))
        for n in (scalar(0), k + 1)
    ]
    return by_induction(implies(m <= k, invariant), base=starts[:1], step=[starts[1], *step], upto=last)
