"""From the gain of one successful step to a rate, and from a rate to a count."""

from theorems.arc_convex.notation import *

a, b, xi = Scalar.variable("a"), Scalar.variable("b"), Scalar.variable(r"\xi")
depth = named(r"\log_2\log_2(\xi/a)", log_log(xi / a))


def few(bound: Scalar, signed: Any, *early: Any) -> Theorem:
    """|S_{j−1}| ≤ ⌈bound⌉. `signed` shows that bound ≥ 0, and `early` that |S_{k−1}| < bound at each k < j."""
    with supposing(k < j):
        room = have(successes < bound, early)
    within = by_induction(successes <= ceil(bound), base=[signed], step=[room], counters=[successes], upto=j)
    return have(successes[j] <= ceil(bound), at(within, j))


def sublinear(u: Scalar, shrinks: Any) -> list[Theorem]:
    """Bounds on u_k, if 0 ≤ u_{k+1} ≤ u_k − u_k² after a success, and u does not grow otherwise."""
    step, counters = [shrinks], [successes]
    ahead = by_induction((successes <= 0) | (u * (successes + 1) <= 1), step=step, counters=counters)
    printed = have(each_iteration(u * successes[k + 1] <= 1), ahead, shrinks)
    return [library.sublinear_rate(u, shrinks, steps=successes), printed]


def shrinking(u: Scalar) -> Formula:
    return each_iteration((u[k + 1] >= 0) & (u[k + 1] <= u - if_else(successful, u**2, 0)))


@lemma((2 * log(2) >= 1) & (log(1) == 0))
def log_2(goal: Formula) -> Theorem:
    return have(goal, log_bounds(2), log_bounds(1))


@lemma(log(maximum(1, a)) >= 0)
def log_is_nonnegative(goal: Formula) -> Theorem:
    return have(goal, log_bounds(maximum(1, a)))


@lemma(implies((a > 0) & (a <= b), log(a) <= log(maximum(1, b))))
def log_is_below(goal: Formula) -> Theorem:
    return have(goal, log_increases(a, maximum(1, b)))


@lemma(implies(a >= 2, (log_log(a) >= 0) & (log(a) >= log(2))))
def log_log_is_nonnegative(goal: Formula) -> Theorem:
    return have(goal, log_increases(2, a), log_bounds(log(a) / log(2)), log_2)


@lemma(implies(a > 1, (log(a) > 0) & (log_log(a) * log(2) == log(log(a)) - log(log(2)))))
def log_log_as_a_difference(goal: Formula) -> Theorem:
    return have(goal, have(log(a) > 0, log_bounds(a)), log_of_product(log(a), log(2)), log_2)


def depth_of(measure: Scalar, radius: Scalar) -> Scalar:
    return depth.replaced({a: measure, xi: radius})


def digits(measure: Scalar) -> Scalar:
    return log(xi / measure)


from_digits = (digits(a) > 0) & (depth * log(2) == log(digits(a)) - log(log(2)))


@lemma(implies((a > 0) & (a < xi), from_digits))
def depth_from_digits(goal: Formula) -> Theorem:
    return have(goal, at(log_log_as_a_difference, {a: xi / a}), have(xi / a > 1), unfold(depth))


@lemma(implies((a > 0) & (2 * a <= xi), depth >= 0))
def depth_is_nonnegative(goal: Formula) -> Theorem:
    return have(goal, at(log_log_is_nonnegative, {a: xi / a}), have(xi / a >= 2), unfold(depth))


@lemma(implies(all_of(a > 0, b > 0, a < xi, b * xi <= a**2), depth_of(b, xi) >= depth + 1))
def squaring_deepens(goal: Formula) -> Theorem:
    ratio = xi / a
    apart = have(all_of(ratio > 0, ratio * ratio <= xi / b, b < xi))
    doubled = have(
        digits(b) >= 2 * digits(a), apart, log_increases(ratio * ratio, xi / b), log_of_product(ratio, ratio)
    )
    both = have(from_digits, depth_from_digits), at(depth_from_digits, {a: b})
    logs = log_increases(2 * digits(a), digits(b)), log_of_product(2, digits(a))
    return have(goal, doubled, both, logs, log_2)


@lemma(implies(all_of(epsilon > 0, epsilon < a, 2 * a <= xi), depth < quadratic_phase(xi / epsilon)))
def depth_is_limited(goal: Formula) -> Theorem:
    near, far = xi / a, maximum(2, xi / epsilon)
    ordered = have((near > 1) & (near < far))
    forms = at(log_log_as_a_difference, {a: near}), at(log_log_as_a_difference, {a: far})
    larger = have(log(near) < log(far), ordered, log_increases(far, near))
    return have(goal, ordered, larger, forms, log_increases(log(far), log(near)), unfold(depth), log_2)


@lemma(quadratic_phase(a) >= 0)
def quadratic_phase_is_nonnegative(goal: Formula) -> Theorem:
    return have(goal, at(log_log_is_nonnegative, {a: maximum(2, a)}))


def starts_at(index: Scalar | int) -> Theorem:
    """Cited so that j_q may be rewritten as this index where they are equal."""
    return have((j_q == index) | (j_q < index) | (j_q > index))
