"""Small steps that the papers' proofs share. Each is proved from the axioms where it is used."""

from typing import Any

from verify import norm
from verify.proof import MatrixTerm, Scalar, Theorem, VectorTerm, axioms, have
from verify.proof.axioms import t


def curvature(B: MatrixTerm, v: VectorTerm) -> Theorem:
    """|vᵀBv| ≤ ‖B‖‖v‖²."""
    return have(abs(v @ (B @ v)) <= norm(B) * norm(v) ** 2, axioms.cauchy_schwarz(v, B @ v), axioms.operator_norm(B, v))


def along_the_segment(derivative: Any, x: VectorTerm, s: VectorTerm, constant: Scalar, *reasons: Any) -> Theorem:
    """The premise of a Taylor axiom: ‖D(x + ts) − D(x)‖ ≤ constant · t‖s‖ for t in [0, 1], where D is the derivative.
    The reasons must bound that change by constant · ‖ts‖."""
    return have(axioms.lipschitz_along(derivative, x, s, constant), *reasons, axioms.norm_of_multiple(s, t))
