# %% [markdown]
# Take $f(x, y) = (x^2 + 25y^2)/2$ with exact Hessians. It is strongly convex, and AF.4 and AM.1 hold with
# $\kappa_H = \kappa_B = 25$. We start where $\|g_0\| = \epsilon = 1/100$. All arithmetic is exact.

# %%
from fractions import Fraction

curvatures, epsilon = (1, 25), Fraction(1, 100)
u = (Fraction(99, 101), Fraction(20, 101))  # the direction of the gradient
x_0 = [epsilon * a / h for a, h in zip(u, curvatures)]


def f(x):
    return sum(h * a**2 for h, a in zip(curvatures, x)) / 2


def squared_gradient(x):
    return sum((h * a) ** 2 for h, a in zip(curvatures, x))


assert squared_gradient(x_0) == epsilon**2

# %% [markdown]
# Along $-u$ the model changes by $-\epsilon t + ct^2/2 + \sigma_0t^3/3$, which is convex for $t \ge 0$. We choose
# $\sigma_0$ so that its minimiser, the Cauchy point, is the rational $t = 1/200$.

# %%
c, t = sum(h * a**2 for h, a in zip(curvatures, u)), Fraction(1, 200)
sigma_0 = (epsilon - c * t) / t**2
assert sigma_0 > 0 and -epsilon + c * t + sigma_0 * t**2 == 0

# %% [markdown]
# The step is very successful for any $\eta_2 < 1$, and the gradient norm more than doubles.

# %%
x_1 = [a - t * b for a, b in zip(x_0, u)]
rho = (f(x_0) - f(x_1)) / (epsilon * t - c * t**2 / 2 - sigma_0 * t**3 / 3)
print(f"sigma_0 = {float(sigma_0):.4f}, rho = {float(rho):.4f}, |g_1| = {float(squared_gradient(x_1)) ** 0.5:.4f}")
assert rho >= 1 and squared_gradient(x_1) > (2 * epsilon) ** 2
