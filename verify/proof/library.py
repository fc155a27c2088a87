"""Arguments that recur in the analysis of algorithms. Each works for any algorithm that has its parts.

They are ordinary proofs, and add nothing to what is trusted. In each, `reasons` are for the one step that depends on
the algorithm, and `upto` is the last index.
"""

from collections.abc import Iterator
from typing import Any

from verify.errors import UsageError
from verify.evaluation.symbols import N
from verify.logic import axioms
from verify.logic.axioms import t
from verify.logic.kernel import Theorem, unfold, unknowns
from verify.logic.terms import (
    Convex,
    Formula,
    MatrixTerm,
    Numeric,
    Scalar,
    Term,
    VectorTerm,
    for_all,
    implies,
    k,
    scalar,
)
from verify.proof.expressions import if_else
from verify.proof.tactics import Citation, Reason, at, by_induction, have

__all__ = ["curvature", "few_gains", "geometric_growth", "linear_rate", "sublinear_rate", "taylor", "telescoping"]

_TAYLOR: dict[str, Any] = {
    "gradient": axioms.first_order_taylor,
    "hessian": axioms.second_order_taylor,
    "jacobian": axioms.field_taylor,
}


def taylor(lipschitz: Reason, x: VectorTerm, s: VectorTerm, *reasons: Reason) -> list[Theorem]:
    r"""Taylor's bounds from $x$ to $x + s$, from an assumption $\|D(y) - D(z)\| \le L\|y - z\|$.

    D is a gradient, a Hessian or a Jacobian. If the assumption is on a convex set, the reasons put both ends in it.
    """
    cited = lipschitz.reason if isinstance(lipschitz, Citation) else lipschitz
    formula: Any = getattr(cited, "formula", getattr(cited, "conclusion", cited))
    if (found := next(_lipschitz_conditions(formula), None)) is None:
        raise UsageError(
            "taylor() needs an assumption that says norm(f.gradient(y) - f.gradient(z)) <= L * norm(y - z)"
        )
    at_y, at_z, constant = found
    (function, y), z = at_y.args, at_z.args[1]
    if isinstance(lipschitz, Citation):
        function, constant = function.replaced(lipschitz.changes), constant.replaced(lipschitz.changes)
    inside = [axioms.convex_set(C, x, x + s, t) for C in _sets_that_hold(y, formula)]
    along = axioms.lipschitz_along(getattr(function, at_y.op), x, s, constant)
    is_lipschitz = have(along, at(lipschitz, {y: x + t * s, z: x}), axioms.norm_of_multiple(s, t), inside, *reasons)
    return [_TAYLOR[at_y.op](function, x, s, constant), is_lipschitz]


def _lipschitz_conditions(term: Term) -> Iterator[tuple[Term, Term, Scalar]]:
    """D(y), D(z) and L."""
    match term:
        case Term(op="<=", args=(Term(op="norm", args=(Term(op="plus", args=(a, minus)),)), Term(op="*") as bound)):
            b = minus.args[0] if minus.op == "times" else minus
            if a.op == b.op and a.op in _TAYLOR and a.args[1].op == b.args[1].op == "variable":
                yield a, b, min(bound.args, key=lambda factor: a.args[1] in factor.free)
    for arg in term.args:
        yield from _lipschitz_conditions(arg)


def _sets_that_hold(y: Term, term: Term) -> list[Convex]:
    if term.op == "contains":
        return [term.args[0]] if term.args[1] is y else []
    return list(dict.fromkeys(found for arg in term.args for found in _sets_that_hold(y, arg)))


def curvature(B: MatrixTerm, v: VectorTerm) -> Theorem:
    r"""$|v^TBv| \le \|B\|\|v\|^2$."""
    return have(abs(v @ (B @ v)) <= B.norm * v.norm**2, axioms.cauchy_schwarz(v, B @ v), axioms.operator_norm(B, v))


def telescoping(total: Scalar, measure: Scalar, *reasons: Reason, upto: Scalar = N, label: str = "") -> Theorem:
    r"""$\mathrm{total}_k \le m_0 - m_k$, if a total that starts at 0 grows by no more than the measure $m$ falls."""
    counters: Any = [term for term in unknowns(total) if term.op == "recursion" and term.args[2] is k]
    return by_induction(total <= measure[0] - measure, step=reasons, counters=counters, upto=upto, label=label)


def few_gains(
    tally: Scalar, gain: Numeric, measure: Scalar, *reasons: Reason, upto: Scalar = N, label: str = ""
) -> Theorem:
    r"""$\mathrm{tally}_k \cdot \mathrm{gain} \le m_0 - m_k$, for a `count` of iterations on each of which the measure
    $m$ falls by the gain, if it never rises."""
    falls = _each(measure - measure[k + 1] >= if_else(_counted_by(tally), gain, 0), reasons, upto, label)
    return telescoping(tally * gain, measure, falls, upto=upto)


def linear_rate(u: Scalar, factor: Numeric, *reasons: Reason, steps: Scalar = k, upto: Scalar = N) -> Theorem:
    r"""$u_k \le \theta^k u_0$, if $u_{k+1} \le \theta u_k$ and $\theta > 0$.

    With a `count` as `steps`, that is the exponent, and on other iterations $u$ need only not rise.
    """
    shrinks = _each((scalar(factor) > 0) & (u[k + 1] <= _if_counted(steps, factor, 1) * u), reasons, upto)
    positive = have(scalar(factor) > 0, *reasons)
    return by_induction(u <= scalar(factor) ** steps * u[0], base=[positive], step=[shrinks], upto=upto)


def geometric_growth(u: Scalar, factor: Numeric, *reasons: Reason, steps: Scalar = k, upto: Scalar = N) -> Theorem:
    r"""$u_k \ge \gamma^k u_0$, if $u_{k+1} \ge \gamma u_k$ and $\gamma > 0$. `steps` is as in `linear_rate`."""
    bound = linear_rate(-u, factor, *reasons, steps=steps, upto=upto)
    return have(for_all(k, implies(k <= upto, u >= scalar(factor) ** steps * u[0])), bound)


def sublinear_rate(u: Scalar, *reasons: Reason, steps: Scalar = k, upto: Scalar = N) -> Theorem:
    r"""$u_k \le u_0/(1 + ku_0)$, if $0 \le u_{k+1} \le u_k - u_k^2$. `steps` is as in `linear_rate`."""
    shrinks = _each((u[k + 1] >= 0) & (u[k + 1] <= u - _if_counted(steps, u**2, 0)), reasons, upto)
    counters = [] if steps is k else [steps]
    return by_induction(u * (1 + steps * u[0]) <= u[0], step=[shrinks, at(shrinks, 0)], counters=counters, upto=upto)


def _each(formula: Formula, reasons: Reason, upto: Scalar, label: str = "") -> Theorem:
    return have(for_all(k, implies(k < upto, formula)), *reasons, label=label)


def _if_counted(steps: Scalar, value: Numeric, otherwise: int) -> Scalar:
    return scalar(value) if steps is k else if_else(_counted_by(steps), value, otherwise)


def _counted_by(tally: Scalar) -> Formula:
    match unfold(tally[k + 1]).conclusion.args[1] if tally.op == "recursion" else None:
        case Term(op="+", args=(_, Term(op="ite", args=(counted, Term(head=1), Term(head=0))))):
            return counted
    raise UsageError("a tally is made by count(name, formula), and is taken at k")
