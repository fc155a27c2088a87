"""A mean-value bound for the Hessian's action along a segment."""

from verify.proof.axioms import t
from verify.proof.kernel import axiom
from verify.proof.terms import Formula, Function, Numeric, VectorTerm, for_all, implies, scalar


def acts_like(f: Function, x: VectorTerm, s: VectorTerm, v: VectorTerm, error: Numeric) -> Formula:
    """That ‖∇²f(x + ts)s − v‖ ≤ error for 0 ≤ t ≤ 1."""
    if any(t in term.free for term in (f, x, s, v, scalar(error))):
        raise TypeError("t is reserved for the place on the segment")
    return for_all(t, implies((t >= 0) & (t <= 1), (f.hessian(x + t * s) @ s - v).norm <= error))


@axiom
def mean_value(f: Function, x: VectorTerm, s: VectorTerm, v: VectorTerm, error: Numeric) -> Formula:
    r"""If $\|\nabla^2 f(x + ts)s - v\| \le M$ for $t \in [0, 1]$, then $\|\nabla f(x+s) - \nabla f(x) - v\| \le M$
    and $|f(x+s) - f(x) - \nabla f(x)^Ts - \frac12 s^Tv| \le \frac12 M\|s\|$."""
    value = abs(f(x + s) - f(x) - f.gradient(x) @ s - s @ v / 2) <= error * s.norm / 2
    slope = (f.gradient(x + s) - f.gradient(x) - v).norm <= error
    return implies(acts_like(f, x, s, v, error), value & slope)
