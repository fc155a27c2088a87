# %% [markdown]
# The Appendix says that the subproblem after a contraction is not a hard case, because $\lambda_{k+1} > \lambda_k$. We
# take the first iteration on $f(x, y) = -x^2/2 + x^4/4 + y + y^2/2 \ge -3/4$ from the origin, in exact fractions.

# %%
from fractions import Fraction

eta, gamma_C, gamma_lambda, sigma_low = Fraction(1, 10), Fraction(1, 2), 2, Fraction(1, 4)
delta_0 = Fraction(2)
assert 0 < eta < 1 and 0 < gamma_C < 1 < gamma_lambda and sigma_low > 0  # the other parameters play no part
g, H = (0, 1), (-1, 1)  # the gradient, which is not zero, and the diagonal of the Hessian


def f(x_squared, y):
    return -x_squared / 2 + x_squared**2 / 4 + y + y * y / 2


def hard_solution(delta):
    """λ, x² and y that satisfy (2.1) with H + λI singular and a step that needs the leftmost eigenvector."""
    multiplier = Fraction(-H[0])
    y = -g[1] / (H[1] + multiplier)
    assert g[0] == 0 and multiplier > 0 and min(H) + multiplier == 0 and y * y < delta**2
    return multiplier, delta**2 - y * y, y


# %% [markdown]
# Both solutions of $\mathcal Q_0$ are rejected, and CONTRACT returns at Step 38.

# %%
lambda_0, x_squared, y = hard_solution(delta_0)
assert (0 - f(x_squared, y)) / delta_0**3 < eta
assert lambda_0 >= sigma_low * delta_0  # Step 32
norm = g[1] / (H[1] + gamma_lambda * lambda_0)  # Steps 33 and 34
assert norm < gamma_C * delta_0  # the test of Step 35 fails
delta_1 = gamma_C * delta_0

# %% [markdown]
# $\mathcal Q_1$ is a hard case again, with the same multiplier.

# %%
lambda_1, x_squared, y = hard_solution(delta_1)
print(f"delta_1 = {delta_1}, lambda_1 = {lambda_1}, s_1 = (±sqrt({x_squared}), {y})")
assert lambda_1 == lambda_0 == -min(H)
