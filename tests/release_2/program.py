"""A user's file written against release 2. It touches every public name of verify.proof, and never changes."""

from fractions import Fraction
from types import SimpleNamespace

from theorems.strategies import convex_set, dimension, objective, positive_definite, start
from verify import Matrix, Vector, assume, at_least, at_most, equal, greater, less, norm, regime, that
from verify.proof import (
    GIVEN,
    Assumption,
    ClosedConvex,
    Convex,
    Field,
    Formula,
    Function,
    Index,
    MatrixTerm,
    N,
    Scalar,
    Subspace,
    Symmetric,
    Theorem,
    VectorTerm,
    alias,
    all_before,
    all_of,
    at,
    axioms,
    by_induction,
    by_recursion,
    ceil,
    count,
    discharge,
    each_iterate,
    each_iteration,
    exp,
    floor,
    for_all,
    have,
    i,
    if_else,
    implies,
    j,
    k,
    lemma,
    log,
    maximum,
    minimum,
    named,
    proof_of,
    sqrt,
    supposing,
    theorem,
    unfold,
    value_of,
    when,
)
from verify.proof.axioms import cauchy_schwarz, t

# Numbers

a, b = Scalar.symbol("a", about="a number"), Scalar.symbol(r"\beta", reading=lambda p: p.b)
n, is_large = Index.symbol("n"), Formula.symbol("large", reading=lambda p: p.a > 1)
mean = named("m", (a + b) / 2, "the mean")
POSITIVE = Assumption("Positive", all_of(a > 0, b > 0), "Both are positive.", "hypothesis", mends="signs")


def numbers(draw):
    return SimpleNamespace(a=draw.scale("a", "1/100", 100), b=draw.scale("b", "1/100", 10), n=draw.integer("n", 0, 9))


@theorem("Means", given=numbers, assuming=[POSITIVE], regimes=["large"])
def means():
    yield when(is_large, regime("large"))
    yield at_most(sqrt(a * b), mean, constant=1)


@proof_of(means)
def _(goal):
    step = have(goal, POSITIVE, unfold(mean), axioms.root(a * b, 2), label="(1)")
    assert isinstance(step, Theorem) and isinstance(step.conclusion, Formula)
    assert len(step.hypotheses) == 1 and "root" in step.axioms and step.obligations
    return step


@theorem("False means", given=numbers, assuming=[POSITIVE])
def false_means():
    yield less(sqrt(a * b), mean)


@theorem("Choices", given=numbers, assuming=POSITIVE)
def choices():
    assume(a != b)
    yield less(minimum(a, b), maximum(a, b))
    yield equal(if_else(a < b, b - a, a - b), abs(a - b))
    yield that((floor(a) <= ceil(a)) & ((n <= 3) | ~(n < 4)) & implies(n >= 1, n > 0))
    yield when(a > 1, less(b / a, b))


@proof_of(choices)
def _(goal):
    with supposing(a > 1):
        smaller = have(b / a < b, POSITIVE, axioms.quotient(b, a))
    return have(goal, GIVEN, discharge(smaller, a > 1), axioms.rounding(a), axioms.whole(n, 3), axioms.natural(n))


@theorem("Logarithms", given=numbers, assuming=[POSITIVE])
def logarithms():
    yield at_most(log(a * b), a + b - 2)
    yield greater(a**b, 0)
    yield less(log(a), log(a + b))


@proof_of(logarithms)
def _(goal):
    product = have(log(a * b) <= a + b - 2, POSITIVE, axioms.log_of_product(a, b), [*map(axioms.log_bounds, (a, b))])
    power = have(a**b == exp(b * log(a)), POSITIVE, axioms.power(a, b))
    return have(goal, product, power, axioms.exponential(b * log(a)), axioms.log_increases(a + b, a), POSITIVE)


# Vectors, matrices and sets

p, q = VectorTerm.symbol("p"), VectorTerm.symbol("q")
u, v = VectorTerm.variable("u"), VectorTerm.variable("v")
B, space = Symmetric.symbol("B"), Subspace.symbol("S")
F, C = ClosedConvex.symbol("F"), Convex.symbol("C", reading=lambda instance: instance.F)


def geometry(draw):
    size = dimension(draw, most=3)
    points = {name: draw.vector(name, size, -2, 2) for name in "pq"}
    basis = Matrix([[int(row == column) for column in range(size)] for row in range(size)])
    return SimpleNamespace(**points, B=positive_definite(draw, size), F=convex_set(draw, size), S=basis)


@lemma(2 * (u @ v) <= norm(u) ** 2 + norm(v) ** 2)
def young(goal):
    return have(goal, cauchy_schwarz(u, v))


@theorem("Vectors", given=geometry)
def vectors():
    yield at_most(norm(B @ (p + q)), norm(B) * (norm(p) + norm(q)))
    yield at_most(2 * (p @ q), p @ p + q @ q)
    yield equal((B @ p) @ q, p @ (B.T @ q))


@proof_of(vectors)
def _(goal):
    unneeded = axioms.bilinearity(p + q, p), axioms.symmetry(p, q), axioms.linear_algebra(p + q, q + p)
    norms = axioms.norm_squared(p), axioms.norm_is_nonnegative(B), axioms.norm_separates(p, q)
    bound = have(goal.args[0], axioms.operator_norm(B, p + q), axioms.triangle(p, q))
    have(norm(p) >= 0, unneeded, norms, axioms.substitution(p, q, norm(p)))
    return have(goal, bound, at(young, {u: p, v: q}), axioms.adjoint(B, p, q))


@theorem("Sets", given=geometry)
def sets():
    assume(space.contains(p) & space.contains(q))
    yield at_least(p @ (B @ p), space.leftmost(B) * norm(p) ** 2)
    yield that(space.contains(p + q * 2) & space.contains(space.eigenvector(B)))
    yield that(F.contains(F.project(p)))
    yield when(C.contains(p) & C.contains(q), that(C.contains(p + (q - p) * Fraction(1, 2))))


@proof_of(sets)
def _(goal):
    linear = axioms.rayleigh(space, B, p), axioms.subspace(space, p, q, 2)
    return have(goal, GIVEN, linear, axioms.projection(F, p, q), axioms.convex_set(C, p, q, Fraction(1, 2)))


# Runs

f, L, L_H = Function.symbol("f"), Scalar.symbol("L"), Scalar.symbol("L_H")
x = VectorTerm.symbol("x", k)
g = alias("g", f.gradient(x), "the gradient")
s = -g / L
y = VectorTerm.variable("y", tries=lambda value: [value(x[0])])
z = VectorTerm.variable("z", "a point", lambda value: [value(x[N]), value.instance.x[1]])
so_far = Scalar.variable("S")
squares = by_recursion("S", 0, so_far, so_far + norm(g) ** 2, "the sum of squares")
steep = count("steep", norm(g) > 1, "the steep iterates")

STEP = Assumption("Step", each_iteration(x[k + 1] == x - g / L), kind="algorithm")
SMOOTH = Assumption("Smooth", (L > 0) & for_all(y, for_all(z, norm(f.gradient(y) - f.gradient(z)) <= L * norm(y - z))))
CURVED = Assumption("Curved", for_all(y, for_all(z, norm(f.hessian(y) - f.hessian(z)) <= L_H * norm(y - z))))
BOUNDED = Assumption("Bounded", each_iterate(f(x) >= Scalar.symbol("f_{low}")), kind="definition")


def descents(draw):
    f = objective(draw, dimension(draw, most=2))
    x, L, iterations = [start(draw, f)], f.gradient_lipschitz, range(draw.integer("steps", 1, 3))
    for _ in iterations:
        x.append(x[-1] - f.gradient(x[-1]) / L)
    return SimpleNamespace(f=f, x=x, L=L, L_H=f.hessian_lipschitz, f_low=f.f_low, iterations=iterations)


def along(derivative, smooth, point, step, constant):
    segment = at(smooth, {y: point + t * step, z: point}), axioms.norm_of_multiple(step, axioms.t)
    return have(axioms.lipschitz_along(derivative, point, step, constant), segment)


@theorem("Descent", given=descents, assuming=[STEP, SMOOTH], seen_as=lambda run: run)
def descent():
    assume(k < N)
    yield at_most(norm(g) ** 2, 2 * L * (f(x) - f(x[k + 1])))


@proof_of(descent)
def _(goal):
    smooth = along(f.gradient, SMOOTH, x, s, L)
    taylor = have(f(x + s) <= f(x) + g @ s + L * norm(s) ** 2 / 2, axioms.first_order_taylor(f, x, s, L), smooth)
    return have(goal, taylor, STEP, SMOOTH)


@theorem("Sums", given=descents, assuming=[STEP, SMOOTH, BOUNDED], each=lambda run: [{j: len(run.iterations)}])
def sums():
    assume(j <= N)
    yield at_most(squares[j], 2 * L * (f(x[0]) - f(x[j])))
    yield at_most(steep[j], j)


@proof_of(sums)
def _(goal):
    summed = by_induction(squares <= 2 * L * (f(x[0]) - f(x)), step=[descent], counters=[squares], label="sum")
    return have(goal, at(summed, j), at(by_induction(steep <= k, base=[], counters=[steep], upto=N), j))


@theorem("Before", given=descents)
def before():
    assume((j <= N) & (k < j))
    assume(all_before(j, norm(g) > Fraction(1, 100)))
    yield greater(norm(g), 0)


@proof_of(before)
def _(goal):
    return have(goal, at(all_before(j, norm(g) > Fraction(1, 100)), {i: k}))


@theorem("Taylor", given=descents, assuming=[CURVED])
def taylor():
    assume(k <= N)
    yield at_most(norm(f.gradient(x + g) - g - f.hessian(x) @ g), L_H * norm(g) ** 2 / 2)
    yield when(norm(g) == 0, at_most(0 * f(x), 1))


@proof_of(taylor)
def _(goal):
    unneeded = axioms.mean_value(f, x, g, g, 1), axioms.instance(axioms.acts_like(f, x, g, g, 1), 0)
    return have(goal, axioms.second_order_taylor(f, x, g, L_H), along(f.hessian, CURVED, x, g, L_H), unneeded)


# A field from the plane into space, and a matrix of the same shape

c, A = Field.symbol("c"), MatrixTerm.symbol("A")
LIPSCHITZ = Assumption("Jacobian", for_all(y, for_all(z, norm(c.jacobian(y) - c.jacobian(z)) <= 2 * norm(y - z))))


def fields(draw):
    field = SimpleNamespace(
        value=lambda x: Vector([x[0], x[1], x[0] ** 2]), jacobian=lambda x: Matrix([[1, 0], [0, 1], [2 * x[0], 0]])
    )
    x = [draw.vector(name, 2, -2, 2) for name in "xy"]
    return SimpleNamespace(c=field, x=x, p=draw.vector("p", 2, -1, 1), A=field.jacobian(x[1]), iterations=[0])


@theorem("Field", given=fields, assuming=[LIPSCHITZ])
def field():
    origin = x[0]
    yield at_most(norm(c(origin + p) - c(origin) - c.jacobian(origin) @ p), norm(p) ** 2)
    yield at_most(2 * (c(origin) @ (A @ p)), norm(c(origin)) ** 2 + norm(A @ p) ** 2)
    yield at_most(2 * (origin @ p), norm(origin) ** 2 + norm(p) ** 2)


@proof_of(field)
def _(goal):
    origin = x[0]
    taylor = have(goal.args[0], axioms.field_taylor(c, origin, p, 2), along(c.jacobian, LIPSCHITZ, origin, p, 2))
    values = have(goal.args[1], at(young, {u: c(origin), v: A @ p}))
    return have(goal, taylor, values, have(goal.args[2], at(young, {u: origin, v: p})))


assert value_of(mean * k, SimpleNamespace(a=1, b=3), {k: 2}) == 4
