"""What (2.1) says of one step, and of two solutions of (2.2) at one iterate."""

from theorems.trace import section_3_1_steps as claims
from theorems.trace.notation import *

u, v = VectorTerm.variable("u"), VectorTerm.variable("v")
alpha, beta = Scalar.variable(r"\alpha"), Scalar.variable(r"\beta")
a, b, c = (Scalar.variable(name) for name in "abc")


def tested(step: VectorTerm, multiplier: Scalar, against: VectorTerm, *reasons: Any) -> Theorem:
    """The inner product of (2.2) with a vector."""
    return have(
        against @ residual(step, multiplier) == 0, cauchy_schwarz(against, residual(step, multiplier)), *reasons
    )


@lemma(w @ (H @ w) >= xi * (w @ w))
def least_eigenvalue(goal: Formula) -> Theorem:
    return have(goal, rayleigh(space, H, w), norm_squared(w), SPACE)


@lemma(implies(xi + alpha >= 0, w @ (H @ w) + alpha * (w @ w) >= 0))
def semidefinite(goal: Formula) -> Theorem:
    return have(goal, least_eigenvalue)


@lemma(
    implies(
        solves(u, alpha) & (alpha >= 0),
        (norm(g) <= (norm(H) + alpha) * norm(u)) & (alpha * norm(u) <= norm(g) + norm(H) * norm(u)),
    )
)
def sizes_balance(goal: Formula) -> Theorem:
    whole, shifted, plain = residual(u, alpha), H @ u + alpha * u, g + H @ u
    first = have(norm(g) <= norm(H @ u) + norm(alpha * u), triangle(whole, -shifted), triangle(H @ u, alpha * u), GIVEN)
    second = have(norm(alpha * u) <= norm(g) + norm(H @ u), triangle(whole, -plain), triangle(g, H @ u), GIVEN)
    return have(goal, first, second, operator_norm(H, u), alpha >= 0)


step_sizes = at(sizes_balance, {u: s, alpha: lam})


@lemma(
    implies(all_of(solves(u, alpha), solves(v, beta), xi + alpha >= 0, alpha < beta, norm(g) > 0), norm(v) < norm(u))
)
def larger_multiplier_shorter_step(goal: Formula) -> Theorem:
    d = u - v
    both = [tested(u, alpha, d, GIVEN), tested(v, beta, d, GIVEN)]
    bend = d @ (H @ d)
    identity = have(2 * bend + (alpha + beta) * (d @ d) == (beta - alpha) * (norm(u) ** 2 - norm(v) ** 2), both)
    reasons = identity, at(least_eigenvalue, {w: d}), norm_squared(d)
    gap = have((2 * xi + alpha + beta) * norm(d) ** 2 <= (beta - alpha) * (norm(u) ** 2 - norm(v) ** 2), reasons)
    apart = have((norm(v) < norm(u)) | (norm(d) == 0), gap)
    both = [tested(u, alpha, v, GIVEN), tested(v, beta, v, GIVEN)]
    excess = have((beta - alpha) * norm(v) ** 2 == d @ (H @ v + alpha * v), both)
    vanishes = have(implies(norm(d) == 0, norm(v) == 0), excess, cauchy_schwarz(d, H @ v + alpha * v))
    moved = triangle(residual(v, beta), -(H @ v + beta * v)), triangle(H @ v, beta * v), operator_norm(H, v)
    return have(goal, apart, vanishes, have(norm(v) > 0, moved, solves(v, beta), norm(g) > 0))


def shorter(first: tuple[VectorTerm, Scalar], second: tuple[VectorTerm, Scalar]) -> Any:
    return at(larger_multiplier_shorter_step, {u: first[0], alpha: first[1], v: second[0], beta: second[1]})


@lemma(each_iterate(implies(norm(g) > 0, norm(s) > 0)))
def step_is_not_zero(goal: Formula) -> Theorem:
    return have(goal, GIVEN, step_sizes, OPTIMAL)


@lemma(each_iterate((2 * decrease == -(g @ s) + lam * norm(s) ** 2) & (-(g @ s) == s @ (H @ s) + lam * norm(s) ** 2)))
def model_identities(goal: Formula) -> Theorem:
    return have(goal, tested(s, lam, s, OPTIMAL), unfold(decrease))


@lemma(each_iterate((-(g @ s) >= (xi + lam) * norm(s) ** 2) & (2 * decrease >= lam * norm(s) ** 2)))
def model_falls(goal: Formula) -> Theorem:
    return have(goal, model_identities, at(least_eigenvalue, {w: s}), OPTIMAL)


@lemma(each_iterate(implies(norm(g) > 0, (-(g @ s) > 0) & (norm(g) ** 2 <= -(g @ s) * (norm(H) + lam)))))
def step_descends(goal: Formula) -> Theorem:
    top = norm(H) + lam
    positive = have(top > 0, GIVEN, step_sizes, OPTIMAL)
    mixed, own = top * s + g, g @ (H @ g) + lam * norm(g) ** 2
    form = mixed @ (H @ mixed) + lam * (mixed @ mixed)
    expanded = have(
        form == -(g @ s) * top**2 - 2 * top * norm(g) ** 2 + own, model_identities, tested(s, lam, g, OPTIMAL)
    )
    nonnegative = have(form >= 0, at(semidefinite, {w: mixed, alpha: lam}), OPTIMAL)
    linear = have(-(g @ s) * top**2 - 2 * top * norm(g) ** 2 + own >= 0, expanded, nonnegative)
    return have(goal, have(top * norm(g) ** 2 <= -(g @ s) * top**2, linear, curvature(H, g)), positive, GIVEN)


@lemma(each_iterate(implies(norm(w) <= delta, decrease >= -(g @ w + w @ (H @ w) / 2))))
def step_minimises(goal: Formula) -> Theorem:
    d = w - s
    form = d @ (H @ d) + lam * (d @ d)
    lead = 2 * (decrease + g @ w + w @ (H @ w) / 2)
    identity = have(lead == form + lam * (norm(s) ** 2 - norm(w) ** 2), tested(s, lam, d, OPTIMAL), unfold(decrease))
    inside = have(lam * (norm(s) ** 2 - norm(w) ** 2) >= 0, OPTIMAL)
    return have(goal, identity, inside, have(form >= 0, at(semidefinite, {w: d, alpha: lam}), OPTIMAL))


@proof_of(claims.step_is_not_short)
def _(goal: Formula) -> Theorem:
    return have(goal, step_sizes, OPTIMAL, unfold(shortest))


@proof_of(claims.model_decrease)
def _(goal: Formula) -> Theorem:
    return have(goal, model_identities, step_descends)


@proof_of(claims.cauchy_decrease)
def _(goal: Formula) -> Theorem:
    ends = have(all_of(shortest > 0, shortest <= delta, shortest * norm(H) <= norm(g)), unfold(shortest))
    top, descent = norm(H) + lam, named(r"[-g_{#}^Ts_{#}]", -(g @ s))
    energy = have((descent > 0) & (norm(g) ** 2 <= descent * top), step_descends, unfold(descent))
    means = have(descent + top * shortest**2 >= 2 * norm(g) * shortest, energy)
    boundary = have(lam * norm(s) ** 2 >= lam * shortest**2, OPTIMAL, ends)
    flat = have((norm(H) * shortest**2 <= norm(g) * shortest) & (norm(g) * shortest > 0), ends)
    return have(goal, means, boundary, flat, model_identities, unfold(descent))


root = positive_root(a, b, c)


@lemma(implies(all_of(a > 0, b > 0, c > 0), (root > 0) & (a * root**2 + b * root == c)))
def quadratic_formula(goal: Formula) -> Theorem:
    radical = sqrt(b * b + 4 * a * c)
    solved = have((root > 0) & (2 * a * root + b == radical))
    return have(goal, solved)
