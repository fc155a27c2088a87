"""All the mathematics that is taken on trust, beyond the arithmetic of real polynomials.

An axiom takes only terms of the sorts that its arguments are annotated with, and a number as a Scalar.
Outside their domains, a quotient, a root, a power and a logarithm have values of which nothing is known.
"""

from fractions import Fraction
from itertools import product
from typing import Any

from verify.logic.kernel import axiom, seal_axioms
from verify.logic.terms import ClosedConvex, Convex, Field, Formula, Function, Index, Integer, Linear, MatrixTerm
from verify.logic.terms import Numeric, Scalar, Subspace, Symmetric, Term, VectorTerm
from verify.logic.terms import all_of, ceil, checked, equation, exp, floor, for_all, implies, log, scalar

t = Scalar.variable("t", "a place on a segment", lambda _: (Fraction(1, 100), Fraction(1, 2), 1))


# Logic


@axiom
def instance(formula: Formula, value: Term) -> Formula:
    """What holds for all values holds for each."""
    if formula.op != "for_all":
        raise TypeError("only a universal formula has instances")
    variable, body = formula.args[0].args
    return implies(formula, body.replaced({variable: value}))


@axiom
def substitution(old: Term, new: Term, term: Term) -> Formula:
    """Equals may be put for equals."""
    return implies(equation(old, new), equation(term, term.replaced({old: new})))


# Numbers


@axiom
def natural(n: Scalar) -> Formula:
    r"""An index has $n \ge 0$."""
    return checked(n, Index) >= 0


@axiom
def whole(m: Numeric, n: Numeric) -> Formula:
    r"""For integers, $m \le n$ or $n + 1 \le m$."""
    m, n = checked(scalar(m), Integer), checked(scalar(n), Integer)
    return (m <= n) | (n + 1 <= m)


@axiom
def rounding(a: Scalar) -> Formula:
    r"""$a - 1 < \lfloor a\rfloor \le a \le \lceil a\rceil < a + 1$."""
    return all_of(a - 1 < floor(a), floor(a) <= a, a <= ceil(a), ceil(a) < a + 1)


@axiom
def quotient(a: Scalar, b: Scalar) -> Formula:
    r"""$(a/b)\,b = a$ for $b \ne 0$."""
    return implies(b != 0, equation(a / b * b, a))


@axiom
def root(a: Scalar, degree: Numeric) -> Formula:
    r"""For $a \ge 0$ and a whole $n \ge 1$, $a^{1/n} \ge 0$ and $(a^{1/n})^n = a$."""
    if not isinstance(degree, Index) or degree.op != "number" or not degree.head:
        raise TypeError("the degree of a root is a positive whole number")
    value = a ** (1 / degree.head)
    return implies(a >= 0, (value >= 0) & equation(value**degree, a))


@axiom
def log_of_product(a: Numeric, b: Numeric) -> Formula:
    r"""$\log ab = \log a + \log b$ and $\log(a/b) = \log a - \log b$ for $a, b > 0$."""
    a, b = scalar(a), scalar(b)
    return implies((a > 0) & (b > 0), (log(a * b) == log(a) + log(b)) & (log(a / b) == log(a) - log(b)))


@axiom
def log_increases(a: Numeric, b: Numeric) -> Formula:
    r"""For $a, b > 0$, $a \le b$ exactly if $\log a \le \log b$."""
    a, b = scalar(a), scalar(b)
    return implies((a > 0) & (b > 0), (a <= b) == (log(a) <= log(b)))


@axiom
def log_bounds(a: Numeric) -> Formula:
    r"""$1 - 1/a \le \log a \le a - 1$ for $a > 0$."""
    a = scalar(a)
    return implies(a > 0, (a - 1 <= a * log(a)) & (log(a) <= a - 1))


@axiom
def exponential(a: Numeric) -> Formula:
    r"""$e^a > 0$ and $\log e^a = a$."""
    return (exp(a) > 0) & equation(log(exp(a)), a)


@axiom
def power(a: Scalar, p: Scalar) -> Formula:
    r"""$a^p = e^{p\log a}$ for $a > 0$."""
    spellings = {a**p: None, Scalar.of("power", a, p): None}  # they differ if p is a number
    return implies(a > 0, all_of(*(equation(spelt, exp(p * log(a))) for spelt in spellings)))


# Euclidean space


def combination(v: Any) -> list[tuple[Scalar, Any]]:
    """A vector or matrix as a sum of multiples of terms that are no sums or multiples themselves."""
    if v.op == "plus":
        return combination(v.args[0]) + combination(v.args[1])
    if v.op == "times":
        return [(v.args[1] * weight, atom) for weight, atom in combination(v.args[0])]
    if v.op == "apply":
        return [(a * b, A @ u) for (a, A), (b, u) in product(*map(combination, v.args))]
    if v.op == "transpose":
        return [(a, A.args[0] if A.op == "transpose" else A.T) for a, A in combination(v.args[0])]
    return [(scalar(1), v)]


@axiom
def linear_algebra(u: Linear, v: Linear) -> Formula:
    """Two linear combinations with equal coefficients are equal."""
    excess: dict[Term, Scalar] = {}
    for weight, atom in combination(u - v):
        excess[atom] = excess.get(atom, 0) + weight
    return implies(all_of(*(weight == 0 for weight in excess.values())), equation(u, v))


@axiom
def bilinearity(u: VectorTerm, v: VectorTerm) -> Formula:
    """The inner product is linear in each argument."""
    return u @ v == sum(a * b * (p @ q) for (a, p), (b, q) in product(combination(u), combination(v)))


@axiom
def symmetry(u: VectorTerm, v: VectorTerm) -> Formula:
    """$u^Tv = v^Tu$."""
    return u @ v == v @ u


@axiom
def adjoint(A: MatrixTerm, u: VectorTerm, v: VectorTerm) -> Formula:
    r"""$(Au)^Tv = u^T(A^Tv)$, where $A^T = A$ for a symmetric matrix."""
    return (A @ u) @ v == u @ (A.T @ v)


@axiom
def norm_squared(v: VectorTerm) -> Formula:
    r"""$\|v\|^2 = v^Tv$."""
    return v.norm**2 == v @ v


@axiom
def norm_is_nonnegative(v: Linear) -> Formula:
    r"""$\|v\| \ge 0$, for a vector or a matrix."""
    return v.norm >= 0


@axiom
def norm_separates(u: Linear, v: Linear) -> Formula:
    r"""$u = v$ exactly if $\|u - v\| = 0$."""
    return (u == v) == ((u - v).norm == 0)


@axiom
def norm_of_multiple(v: Linear, factor: Numeric) -> Formula:
    r"""$\|tv\| = |t|\|v\|$."""
    return (v * factor).norm == abs(scalar(factor)) * v.norm


@axiom
def triangle(u: Linear, v: Linear) -> Formula:
    r"""$\|u + v\| \le \|u\| + \|v\|$."""
    return (u + v).norm <= u.norm + v.norm


@axiom
def cauchy_schwarz(u: VectorTerm, v: VectorTerm) -> Formula:
    r"""$|u^Tv| \le \|u\|\|v\|$."""
    return abs(u @ v) <= u.norm * v.norm


@axiom
def operator_norm(A: MatrixTerm, v: VectorTerm) -> Formula:
    r"""$\|Av\| \le \|A\|\|v\|$."""
    return (A @ v).norm <= A.norm * v.norm


# Subspaces and convex sets


@axiom
def subspace(L: Subspace, u: VectorTerm, v: VectorTerm, factor: Numeric) -> Formula:
    """A subspace that holds $u$ and $v$ holds $u + tv$."""
    return implies(L.contains(u) & L.contains(v), L.contains(u + v * factor))


@axiom
def rayleigh(L: Subspace, B: Symmetric, v: VectorTerm) -> Formula:
    r"""$v^TBv \ge \lambda_{\min}\|v\|^2$ on a subspace, with equality at a unit vector of it, unless it is $\{0\}$."""
    u, least = L.eigenvector(B), L.leftmost(B)
    attained = all_of(L.contains(u), u @ (B @ u) == least, (u.norm == 1) | ((u.norm == 0) & (least == 0)))
    return attained & implies(L.contains(v), (v @ (B @ v) >= least * v.norm**2) & ((v.norm == 0) | (u.norm == 1)))


@axiom
def convex_set(C: Convex, x: VectorTerm, y: VectorTerm, share: Numeric) -> Formula:
    r"""A convex set that holds $x$ and $y$ holds $x + t(y - x)$ for $t \in [0, 1]$."""
    inside = all_of(C.contains(x), C.contains(y), scalar(share) >= 0, scalar(share) <= 1)
    return implies(inside, C.contains(x + (y - x) * share))


@axiom
def projection(C: ClosedConvex, z: VectorTerm, y: VectorTerm) -> Formula:
    r"""The projection $p$ of $z$ on a closed convex set lies in it, and $(z - p)^T(y - p) \le 0$ for its points $y$."""
    p = C.project(z)
    return C.contains(p) & implies(C.contains(y), (z - p) @ (y - p) <= 0)


# Smooth functions


def lipschitz_along(derivative: Any, x: VectorTerm, s: VectorTerm, constant: Numeric) -> Formula:
    """That a derivative, such as `f.gradient`, changes by at most constant · ‖ts‖ from x to x + ts, for 0 ≤ t ≤ 1."""
    if any(t in term.free for term in (derivative(x), s, scalar(constant))):
        raise TypeError("t is reserved for the place on the segment")
    change = derivative(x + t * s) - derivative(x)
    return for_all(t, implies((t >= 0) & (t <= 1), change.norm <= constant * t * s.norm))


@axiom
def first_order_taylor(f: Function, x: VectorTerm, s: VectorTerm, constant: Numeric) -> Formula:
    r"""If $\nabla f$ is $L$-Lipschitz from $x$ along $s$, $|f(x+s) - f(x) - \nabla f(x)^Ts| \le \frac12 L\|s\|^2$."""
    error = f(x + s) - f(x) - f.gradient(x) @ s
    return implies(lipschitz_along(f.gradient, x, s, constant), abs(error) <= constant * s.norm**2 / 2)


@axiom
def second_order_taylor(f: Function, x: VectorTerm, s: VectorTerm, constant: Numeric) -> Formula:
    r"""If $f$ is $C^2$ and $\nabla^2 f$ is $L$-Lipschitz from $x$ along $s$, the quadratic Taylor polynomial errs by
    at most $\frac16 L\|s\|^3$, and its gradient by at most $\frac12 L\|s\|^2$."""
    g, Hs = f.gradient(x), f.hessian(x) @ s
    value = abs(f(x + s) - f(x) - g @ s - s @ Hs / 2) <= constant * s.norm**3 / 6
    slope = (f.gradient(x + s) - g - Hs).norm <= constant * s.norm**2 / 2
    return implies(f.is_twice_differentiable & lipschitz_along(f.hessian, x, s, constant), value & slope)


@axiom
def field_taylor(c: Field, x: VectorTerm, s: VectorTerm, constant: Numeric) -> Formula:
    r"""If the Jacobian $J$ is $L$-Lipschitz from $x$ along $s$, $\|c(x+s) - c(x) - J(x)s\| \le \frac12 L\|s\|^2$."""
    error = c(x + s) - c(x) - c.jacobian(x) @ s
    return implies(lipschitz_along(c.jacobian, x, s, constant), error.norm <= constant * s.norm**2 / 2)


def acts_like(f: Function, x: VectorTerm, s: VectorTerm, v: VectorTerm, error: Numeric) -> Formula:
    """That ‖∇²f(x + ts)s − v‖ ≤ error for 0 ≤ t ≤ 1."""
    if any(t in term.free for term in (f, x, s, v, scalar(error))):
        raise TypeError("t is reserved for the place on the segment")
    return for_all(t, implies((t >= 0) & (t <= 1), (f.hessian(x + t * s) @ s - v).norm <= error))


@axiom
def mean_value(f: Function, x: VectorTerm, s: VectorTerm, v: VectorTerm, error: Numeric) -> Formula:
    r"""If $f$ is $C^2$ and $\|\nabla^2 f(x + ts)s - v\| \le M$ for $t \in [0, 1]$, then
    $\|\nabla f(x+s) - \nabla f(x) - v\| \le M$ and
    $|f(x+s) - f(x) - \nabla f(x)^Ts - \frac12 s^Tv| \le \frac12 M\|s\|$."""
    value = abs(f(x + s) - f(x) - f.gradient(x) @ s - s @ v / 2) <= error * s.norm / 2
    slope = (f.gradient(x + s) - f.gradient(x) - v).norm <= error
    return implies(f.is_twice_differentiable & acts_like(f, x, s, v, error), value & slope)


seal_axioms()
