# %% [markdown]
# Take $f(x) = x^2/2$ and $x_0 = 1$, so that $\mu = 1$ and $D = 1$. The first model has $B_0 = 1/10$, and later ones
# have the exact Hessian. All arithmetic is exact.

# %%
from fractions import Fraction

x_0 = hessian = mu = D = Fraction(1)
B_0, sigma_0, s = Fraction(1, 10), Fraction(3, 80), Fraction(-4)
assert x_0 + B_0 * s + sigma_0 * s * abs(s) == 0  # the convex model is stationary at s, so this is a step of ARC(S)

# %% [markdown]
# AM.4 holds with the $C$ that iteration 0 needs, which is even below $\mu/(2D)$.

# %%
C = abs((hessian - B_0) * s) / s**2
assert 0 < C < mu / (2 * D)

# %% [markdown]
# The step raises $f$, so it is rejected. It is longer than $2D$, and the remark's bound fails at $k = 0$.

# %%
R_0 = s * B_0 * s / s**2
print(f"mu = {mu}, R_0 + 2CD = {R_0 + 2 * C * D}")
assert (x_0 + s) ** 2 > x_0**2 and abs(s) > 2 * D
assert mu > R_0 + 2 * C * D
