"""Mishchenko, "Regularized Newton Method with Global O(1/k²) Convergence" (arXiv 2112.02089)."""

from types import SimpleNamespace

from theorems.strategies import convex_function, dimension, point_around
from verify import Matrix, assume, at_most, norm
from verify.proof import *

f, x, best = Function.symbol("f"), VectorTerm.symbol("x", k), VectorTerm.symbol("x_*", read=lambda run: run.best)
H, D, g, s = Scalar.symbol("H"), Scalar.symbol("D"), f.gradient(x), x[k + 1] - x
r, lam, gap = norm(s), named(r"\lambda", sqrt(H * norm(g))), named(r"\Delta", f(x) - f(best))
y, z = (VectorTerm.variable(name, tries=lambda value: [value(x[0]), value(x[N])]) for name in "yz")
is_steady = norm(g[k + 1]) >= norm(g) / 4
steady, sharp = count("S", is_steady), count("U", ~is_steady)
tau = named(r"\tau", 1 / (96 * D * sqrt(D * H)))

STEP = Assumption("The step", each_iteration((norm(g) > 0) & (f.hessian(x) @ s + lam * s == -g)), kind="algorithm")
SMOOTH = Assumption(
    "Smooth", (H > 0) & for_all(y, for_all(z, norm(f.hessian(y) - f.hessian(z)) <= 2 * H * norm(y - z)))
)
CONVEX = Assumption(
    "Convex", for_all(y, for_all(z, (f(y) >= f(z) + f.gradient(z) @ (y - z)) & (y @ (f.hessian(z) @ y) >= 0)))
)
NEAR = Assumption("Bounded", (D > 0) & each_iterate((norm(x - best) <= D) & (gap >= 0)))


def runs(draw):
    f = convex_function(draw, n := dimension(draw, most=3))
    x, H = [point_around(draw, f)], f.hessian_lipschitz / 2 + draw.scale("slack", "1e-6", 1)
    while len(x) <= draw.integer("steps", 1, 8) and norm(g := f.gradient(x[-1])) > 1e-9:
        x.append(x[-1] - (f.hessian(x[-1]) + (H * norm(g)) ** 0.5 * Matrix.identity(n)).solve(g))
    D = max(norm(point - f.minimiser) for point in x) or 1
    return SimpleNamespace(f=f, x=x, best=f.minimiser, H=H, D=D, iterations=x[1:])


@theorem("Theorem 1", given=runs, assuming=[STEP, SMOOTH, CONVEX, NEAR])
def rate():
    r"""$f(x_k) - f_* \le \max(16/(\tau k)^2, D\|g_0\|2^{-k/2})$, where $\tau = 1/(96\sqrt{D^3H})$."""
    assume((k >= 1) & (k <= N))
    yield at_most(gap, maximum(16 / (tau * k) ** 2, D * norm(g[0]) * 2 ** (-k / 2)), constant=1)


@lemma(
    each_iteration((norm(g[k + 1]) <= 2 * lam * r) & (lam * r <= norm(g)) & (3 * (gap - gap[k + 1]) >= 2 * lam * r**2))
)
def one_step(goal):
    curved, taylor = at(CONVEX, {y: s, z: x}), library.taylor(SMOOTH, x, s)
    slope = have(g @ s == -(s @ (f.hessian(x) @ s)) - lam * r**2, STEP)
    short = have(lam * r <= norm(g), slope, curved, axioms.cauchy_schwarz(g, s))
    damped = have(H * r <= lam, short, unfold(lam))
    miss = g[k + 1] - g - f.hessian(x) @ s
    residual = have(norm(g + f.hessian(x) @ s) == lam * r, STEP)
    following = chain(
        norm(g[k + 1]),
        ("≤", norm(miss) + lam * r, axioms.triangle(miss, g + f.hessian(x) @ s), residual),
        ("≤", H * r**2 + lam * r, taylor),
        ("≤", 2 * lam * r, damped),
    )
    falls = chain(
        f(x[k + 1]) - f(x), ("≤", H * r**3 / 3 - lam * r**2, taylor, slope, curved), ("≤", -2 * lam * r**2 / 3, damped)
    )
    return have(goal, following, short, falls, unfold(gap, gap[k + 1]))


@lemma(each_iterate(gap <= D * norm(g)))
def gap_is_small(goal):
    return have(goal, at(CONVEX, {y: best, z: x}), axioms.cauchy_schwarz(g, best - x), NEAR, unfold(gap))


@lemma(each_iterate(tau * steady * sqrt(gap) <= 2))
def steady_steps_gain(goal):
    """Each of them raises 1/√Δ by τ/2."""
    u, w, root = named("u", sqrt(gap)), named("w", sqrt(norm(g))), named(r"\sqrt{D}", sqrt(D))
    with supposing(k < N):
        long = have(implies(is_steady, norm(g) ** 2 <= 96 * lam * (gap - gap[k + 1])), one_step)
        cubed = have(
            implies(is_steady, w**3 <= 96 * sqrt(H) * (gap - gap[k + 1])),
            long,
            have(lam == sqrt(H) * w, unfold(lam, w)),
            unfold(w),
        )
        below = have(u <= root * w, gap_is_small, unfold(u, root, w))
        scale = have(
            96 * tau * root**3 * sqrt(H) == 1, unfold(tau, root), have(sqrt(D * H) == root * sqrt(H), unfold(root))
        )
        gains = have(
            u[k + 1] ** 2 <= u**2 - if_else(is_steady, tau * u**3, 0),
            cubed,
            below,
            scale,
            one_step,
            unfold(u, u[k + 1]),
        )
        shrinks = have(u[k + 1] <= u - if_else(is_steady, tau * u**2 / 2, 0), gains)
    bound = library.sublinear_rate(tau * u / 2, shrinks, steps=steady)
    return have(goal, bound, unfold(u))


@proof_of(rate)
def _(goal):
    """Either half the steps are steady, or the others have quartered the gradient more often than these doubled it."""
    total = by_induction(steady + sharp == k)
    swings = by_induction(norm(g) * 4**sharp <= norm(g[0]) * 2**steady, step=[one_step])
    mostly_sharp = have(implies(2 * steady <= k, 2**steady <= 4**sharp * 2 ** (-k / 2)), total)
    fast = have(implies(2 * steady <= k, norm(g) <= norm(g[0]) * 2 ** (-k / 2)), swings, mostly_sharp)
    slow = have(implies(2 * steady >= k, gap <= 16 / (tau * k) ** 2), steady_steps_gain)
    return have(goal, slow, fast, gap_is_small)
