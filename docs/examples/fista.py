"""Beck and Teboulle, "A Fast Iterative Shrinkage-Thresholding Algorithm" (SIAM J. Imaging Sci. 2, 2009)."""

from types import SimpleNamespace

from mpmath import mp

from theorems.strategies import convex_function, dimension, point_around
from verify import Vector, assume, at_most, norm
from verify.proof import *

f, L, t = Function.symbol("f"), Scalar.symbol("L"), Scalar.symbol("t", k)
x, y, best = (
    VectorTerm.symbol("x", k),
    VectorTerm.symbol("y", k),
    VectorTerm.symbol("x_*", read=lambda run: run.best),
)
u, v = (VectorTerm.variable(name, tries=lambda value: [value(x[0]), value(x[N])]) for name in "uv")
h = Nonsmooth("h", near=x)
forward = y - f.gradient(y) / L


def F(point):
    return f(point) + h(point)


# The paper's y and t start at index 1. Here y_k and t_{k+1} give x_{k+1}, and t_0 = 0 makes t_1 = 1.
START = Assumption("The start", (y[0] == x[0]) & (t[0] == 0), kind="algorithm")
STEP = Assumption("(4.1)", each_iteration(x[k + 1] == h.prox(forward, 1 / L)), kind="algorithm")
WEIGHT = Assumption("(4.2)", each_iterate(t[k + 1] == (1 + sqrt(1 + 4 * t**2)) / 2), kind="algorithm")
MOMENTUM = Assumption(
    "(4.3)", each_iteration(y[k + 1] == x[k + 1] + (t[k + 1] - 1) / t[k + 2] * (x[k + 1] - x)), kind="algorithm"
)
SMOOTH = Assumption("Smooth", (L > 0) & for_all(u, for_all(v, norm(f.gradient(u) - f.gradient(v)) <= L * norm(u - v))))
CONVEX = Assumption("Convex", for_all(u, for_all(v, f(u) >= f(v) + f.gradient(v) @ (u - v))))


def runs(draw):
    """With h a multiple of the 1-norm. The bound holds against any point x_*, so that need not be a minimiser."""
    f, weight = convex_function(draw, dimension(draw, most=3)), draw.real("weight", 0, 2)
    h = SimpleNamespace(
        value=lambda x: weight * sum(map(abs, x)),
        prox=lambda z, step: Vector(mp.sign(a) * max(abs(a) - weight * step, 0) for a in z),
    )
    x, t = [point_around(draw, f)], [0, mp.one]
    y = x[:]
    for _ in range(draw.integer("steps", 1, 8)):
        x.append(h.prox(y[-1] - f.gradient(y[-1]) / f.L, 1 / f.L))
        t.append((1 + mp.sqrt(1 + 4 * t[-1] ** 2)) / 2)
        y.append(x[-1] + (t[-2] - 1) / t[-1] * (x[-1] - x[-2]))
    return SimpleNamespace(f=f, h=h, L=f.L, x=x, y=y, t=t, best=h.prox(f.minimiser, 1 / f.L), iterations=x[1:])


@theorem("Theorem 4.4", given=runs, assuming=[START, STEP, WEIGHT, MOMENTUM, SMOOTH, CONVEX, h.assumptions])
def rate():
    r"""$F(x_k) - F(x_*) \le 2L\|x_0 - x_*\|^2/(k + 1)^2$, where $F = f + h$."""
    assume((k >= 1) & (k <= N))
    yield at_most(F(x) - F(best), L * norm(x[0] - best) ** 2 / (k + 1) ** 2, constant=2)


@lemma(each_iteration(2 * (F(u) - F(x[k + 1])) >= L * (norm(u - x[k + 1]) ** 2 - norm(u - y) ** 2)))
def lemma_2_3(goal):
    p = x[k + 1]
    proximal = have(h(u) - h(p) >= (L * (y - p) - f.gradient(y)) @ (u - p), h.subgradient(forward, 1 / L, u), STEP)
    return have(goal, proximal, library.taylor(SMOOTH, y, p - y), at(CONVEX, {v: y}))


@lemma(each_iterate((t[k + 1] ** 2 - t[k + 1] == t**2) & (2 * t[k + 1] >= k + 2)))
def lemma_4_3(goal):
    return have(
        goal, WEIGHT, by_induction(2 * t[k + 1] >= k + 2, base=[START, at(WEIGHT, 0)], step=[at(WEIGHT, k + 1)])
    )


gap, T = named("v", F(x) - F(best)), t[k + 1]
away = T * y - (T - 1) * x - best
energy = 2 * t**2 * gap + L * norm(away) ** 2


@lemma(each_iteration(energy[k + 1] <= energy))
def lemma_4_1(goal):
    """Lemma 2.3 at x_k and at x_*, with the weights T − 1 and 1."""
    landed, closer = T * x[k + 1] - (T - 1) * x - best, named("c", norm(u - x[k + 1]) ** 2 - norm(u - y) ** 2)
    near, far = closer.replaced({u: x}), closer.replaced({u: best})
    meanings = unfold(near, far, gap, gap[k + 1])
    first = have(2 * (gap - gap[k + 1]) >= L * near, at(lemma_2_3, {u: x}), meanings)
    second = have(-2 * gap[k + 1] >= L * far, at(lemma_2_3, {u: best}), meanings)
    pythagoras = have(T * ((T - 1) * near + far) == norm(landed) ** 2 - norm(away) ** 2, unfold(near, far))
    carried = have(norm(away[k + 1]) == norm(landed), have(away[k + 1] == landed, MOMENTUM, at(lemma_4_3, k + 1)))
    return have(goal, first, second, pythagoras, carried, lemma_4_3)


@proof_of(rate)
def _(goal):
    start = have(energy[0] == L * norm(x[0] - best) ** 2, START, have(t[1] == 1, START, at(WEIGHT, 0)))
    bounded = by_induction(energy <= energy[0], step=[lemma_4_1])
    large = by_induction((k < 1) | (2 * t >= k + 1), step=[lemma_4_3])
    return have(goal, have(2 * t**2 * gap <= L * norm(x[0] - best) ** 2, bounded, start), large, unfold(gap))
