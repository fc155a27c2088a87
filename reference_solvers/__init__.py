"""High-precision reference solvers. The names below are the public ones; docs/solvers.md describes them."""

from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.vectors import Matrix, Vector, norm
from reference_solvers.subproblems.certificate import Certificate
from reference_solvers.subproblems.minimisers import Solution, cubic_step, trust_region_step

__arithmetic__ = "trusted"  # see verify/language/roles.py

__all__ = [
    "Certificate",
    "CertificationError",
    "Matrix",
    "Solution",
    "Vector",
    "cubic_step",
    "norm",
    "trust_region_step",
]
