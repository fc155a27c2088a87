"""High-precision reference solvers. The names below are the public ones; docs/solvers.md describes them."""

from reference_solvers.certificate import Certificate
from reference_solvers.errors import CertificationError
from reference_solvers.subproblems import Solution, cubic_step, trust_region_step

__all__ = ["Certificate", "CertificationError", "Solution", "cubic_step", "trust_region_step"]
