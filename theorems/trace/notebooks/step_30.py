# %% [markdown]
# Step 30 of CONTRACT asks for a $\lambda \in (\lambda_k, \hat\lambda)$ with
# $\underline\sigma \le \lambda/\|s(\lambda)\| \le \bar\sigma$. We take the first iteration on
# $f(x, y) = -x^2/2 + x^4/4 + y + y^2/2 \ge -3/4$ from the origin, in exact fractions.

# %%
from fractions import Fraction

eta, sigma_low, sigma_high, delta = Fraction(1, 10), Fraction(1), Fraction(3, 2), Fraction(2)
assert 0 < eta < 1 and 0 < sigma_low <= sigma_high  # σ₀ = 1 and Δ₀ = 2; the other parameters play no part
g, H = (0, 1), (-1, 1)  # the gradient, which is not zero, and the diagonal of the Hessian


def f(x_squared, y):
    return -x_squared / 2 + x_squared**2 / 4 + y + y * y / 2


# %% [markdown]
# The subproblem is a hard case. Its two solutions $(\pm\sqrt{15}/2, -1/2)$ have $\lambda_0 = 1$ and the same value of
# $f$.

# %%
lambda_0, x_squared, y = Fraction(1), Fraction(15, 4), Fraction(-1, 2)
assert g[0] == H[0] + lambda_0 == 0 and g[1] + (H[1] + lambda_0) * y == 0  # (2.1a)
assert min(H) + lambda_0 >= 0 and x_squared + y * y == delta**2  # (2.1b), (2.1c)
rho = (0 - f(x_squared, y)) / delta**3
print("rho =", rho)
assert rho < eta  # so CONTRACT is called
assert lambda_0 < sigma_low * delta  # Step 23


# %% [markdown]
# For $\lambda > 1$, $s(\lambda) = (0, -1/(1 + \lambda))$, so $\lambda/\|s(\lambda)\| = \lambda(1 + \lambda)$.


# %%
def ratio(multiplier):
    return multiplier * (H[1] + multiplier) / g[1]


lambda_hat = lambda_0 + 1  # Step 24, since σ_low ‖g‖ = 1
assert ratio(lambda_hat) > sigma_high  # the test of Step 27 fails, so Step 30 is reached

# %% [markdown]
# The ratio increases with $\lambda$, and is already above $\bar\sigma$ at the left end of the interval.

# %%
print(f"on ({lambda_0}, {lambda_hat}) the ratio fills ({ratio(lambda_0)}, {ratio(lambda_hat)})")
print(f"Step 30 needs it in [{sigma_low}, {sigma_high}]")
assert ratio(lambda_0) > sigma_high
