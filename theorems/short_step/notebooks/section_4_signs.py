# %% [markdown]
# Minimise $f(x) = \sin x$ subject to $c(x) = -x - 3\epsilon/4 \ge 0$, from $x_0 = 0$, with $\kappa_f = 7/8$. The
# constraint is linear with gradient $-1$, and A.1–A.3 hold. At 0 we have $f = 0$ and $g = 1$, so exact fractions do.

# %%
from fractions import Fraction

f, g, J, kappa_f = 0, 1, -1, Fraction(7, 8)


def model(c, t, s):
    return abs(min(0, c + J * s)) + abs(f + g * s - t)


# %% [markdown]
# The model is piecewise linear, so its least value on $[-1, 1]$ is at an end or at a kink.

# %%
for epsilon in [Fraction(1, 2), Fraction(1, 100), Fraction(1, 10**9)]:
    c = -3 * epsilon / 4
    assert abs(c) < kappa_f * epsilon  # ψ ≤ |c| < ε, so Phase 1 ends at 0 and Phase 2 begins
    t = abs(c) + f - epsilon
    kinks = [-c / J, (t - f) / g]
    assert all(abs(s) <= 1 for s in kinks)
    chi = model(c, t, 0) - min(model(c, t, s) for s in [-1, 1, *kinks])
    assert chi < epsilon  # the algorithm ends at 0

    y = Fraction(g, J)
    assert J * y - g == 0 and y < 0  # (3.9) holds, with a negative multiplier
    least_residual = abs(J * 0 - g)  # for y ≥ 0 the residual is 1 + y
    print(f"ε = {epsilon}: χ = {chi}, least residual with y ≥ 0: {least_residual}")
    assert J * g < 0 and least_residual > epsilon

# %% [markdown]
# To the left of $-3\epsilon/4$ every point is feasible, and $f$ falls until $-\pi/2$. No scaling helps:
# $|J\lambda - wg| = \lambda + w$ for all $\lambda, w \ge 0$.
