# %% [markdown]
# Take $f(x, y) = x^2/2 + W \max(0, y - w)^3$. On the open half-plane $X = \{y < w\}$ its gradient is $(x, 0)$, so AF.4
# holds there with $\kappa_H = 1$, provided that the iterates stay in $X$. We start at $(x_0, 0)$ with a $B_0$ that
# couples $x$ and $y$. All arithmetic is exact.

# %%
from fractions import Fraction

W, w = 10**20, Fraction(1, 10**6)
x_0, sigma, eta_1, eta_2 = Fraction(1), Fraction(10**6), Fraction(1, 2), Fraction(1, 2)
kappa_H = kappa_B = 1  # B_0 = [[0, 1], [1, 0]] has norm 1


def f(x, y):
    return x * x / 2 + W * max(0, y - w) ** 3


def model(s_x, s_y, length):
    """m(s) - f for g = (x_0, 0) and B = [[0, 1], [1, 0]]."""
    assert s_x**2 + s_y**2 == length**2
    return x_0 * s_x + s_x * s_y + sigma * length**3 / 3


# %% [markdown]
# Hypothesis (3.5) holds. We square both sides to avoid the roots.

# %%
assert sigma * x_0 > 2 * (108 * (kappa_H + kappa_B) / (1 - eta_2)) ** 2

# %% [markdown]
# $B_0$ has no curvature along $g$, so the Cauchy point is $(-\sqrt{x_0/\sigma}, 0)$. Turning it a little toward the
# wall lowers the model, so the turned step meets the Cauchy condition (2.2).

# %%
length = Fraction(1, 1000)
assert sigma * length**2 == x_0
t = Fraction(3, 4000)  # the tangent of half the angle
s_x, s_y = -length * (1 - t * t) / (1 + t * t), length * 2 * t / (1 + t * t)
assert model(s_x, s_y, length) <= model(-length, 0, length) < 0

# %% [markdown]
# Lemma 3.2 says that the iteration is very successful. It is unsuccessful, so $x_1 = x_0$ lies in $X$. Cauchy steps
# from then on keep $y = 0$, so every iterate lies in $X$, as AF.4 asks.

# %%
rho = (f(x_0, 0) - f(x_0 + s_x, s_y)) / -model(s_x, s_y, length)
print(f"rho = {float(rho):.6g}")
assert rho < eta_1 <= eta_2
