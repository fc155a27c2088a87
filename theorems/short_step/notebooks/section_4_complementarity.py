# %% [markdown]
# Minimise $f(x) = \sin x$ subject to $c(x) = b(1 + 2x/\epsilon) \ge 0$, from the feasible point $x_0 = 0$. A.1–A.3
# hold. At 0 we have $f = 0$ and $g = 1$, so exact fractions do. The slack $c(0) = b$ can be as large as we like, so it
# does not matter how much slack makes a constraint inactive. The slack grows only by scaling $c$: the boundary, which
# is a KKT point, stays at $-\epsilon/2$.

# %%
from fractions import Fraction
from itertools import product

f, g = 0, 1


def merit_model(c, J, t, s):
    return max(0, -c - J * s) + abs(f + g * s - t)


# %% [markdown]
# Phase 1 has nothing to do, and $t_1 = f - \epsilon$. The least value of the piecewise linear model on $[-1, 1]$ is
# at an end or at a kink.

# %%
for epsilon, b in product([Fraction(1, 2), Fraction(1, 100), Fraction(1, 10**9)], [1, 1000]):
    c, J, t = b, 2 * b / epsilon, f - epsilon
    candidates = [s for s in (-1, 1, -c / J, (t - f) / g) if abs(s) <= 1]
    chi = merit_model(c, J, t, 0) - min(merit_model(c, J, t, s) for s in candidates)
    assert chi < epsilon  # the algorithm ends at 0
    assert c > epsilon  # where the constraint is inactive, by more than ε

    y = Fraction(g, J)
    assert J * y - g == 0 and y > 0  # (3.9) holds, with a positive multiplier
    print(f"ε = {epsilon}: χ = {chi}, c = {c}, residual with y = 0: {abs(g)}")
    assert abs(J * 0 - g) > epsilon  # but not with a zero one
    assert y * c <= chi  # complementarity does hold approximately
