"""Section 5.2: from the curvature of B to that of the Hessian."""

from dataclasses import dataclass

from reference_solvers.numerics.matrices import restrict
from reference_solvers.numerics.vectors import Matrix, eigenvalues, norm
from theorems.arc.instances.steps import subspace
from theorems.common.quadratics import dimension, symmetric
from verify import Checks, Draw, Real, at_most, claim, sqrt


@dataclass(frozen=True)
class Approximation:
    H: Matrix
    B: Matrix
    Q: Matrix

    @property
    def error(self) -> Matrix:
        return self.H - self.B

    @property
    def restricted_error(self) -> Real:
        return norm(restrict(self.error, self.Q))

    @property
    def curvature_error(self) -> Real:
        of_H, of_B = (eigenvalues(restrict(A, self.Q))[0] for A in (self.H, self.B))
        return abs(of_H - of_B)


def approximations(draw: Draw) -> Approximation:
    """A symmetric H of norm at most 1, a B at a distance from 1e-8 to 1e8, and orthonormal columns Q."""
    n = dimension(draw)
    H = symmetric(draw.under("H"), n)
    return Approximation(H, H + draw.scale("distance") * symmetric(draw.under("E"), n), subspace(draw, n))


@claim("Remark curvature", equation="5.35", given=approximations)
def leftmost_eigenvalues_are_close(pair: Approximation) -> Checks:
    r"""For orthonormal columns $Q$, $|\lambda_{\min}(Q^THQ) - \lambda_{\min}(Q^TBQ)| \le \|Q^T(H - B)Q\|$."""
    yield at_most(pair.curvature_error, pair.restricted_error, constant=1, scale=1 + norm(pair.B))


@claim("Remark curvature", equation="5.35-norm", given=approximations)
def restricted_error_is_small(pair: Approximation) -> Checks:
    r"""For orthonormal columns $Q$, $\|Q^T(H - B)Q\| \le \sqrt n\,\|H - B\|$."""
    yield at_most(pair.restricted_error, sqrt(len(pair.H)) * norm(pair.error), constant=1)


@claim("Remark curvature", equation="5.35-norm", form="sharpened", given=approximations)
def restricted_error_is_small_sharpened(pair: Approximation) -> Checks:
    r"""The factor $\sqrt n$ of (5.35) is not needed."""
    yield at_most(pair.restricted_error, norm(pair.error), constant=1)


@claim("Remark curvature", equation="5.36", given=approximations, effort=0.3)
def approximate_curvature_bounds_the_true_one(pair: Approximation) -> Checks:
    r"""If $\|B - H\| \le \epsilon_2$, then $|\lambda_{\min}(Q^THQ) - \lambda_{\min}(Q^TBQ)| \le \epsilon_2\sqrt n$. So
    (5.37) implies (5.33)."""
    bound = sqrt(len(pair.H)) * norm(pair.error)
    yield at_most(pair.curvature_error, bound, constant=1, scale=1 + norm(pair.B))
