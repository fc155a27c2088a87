# %% [markdown]
# Theorem 2.1 bounds the number of unsuccessful iterations among $0, \dots, j$. We run Algorithm 2.1 on
# $f(x) = x^2/2$ from $x_0 = 1$ with $B_k = 0$, in exact fractions.

# %%
from fractions import Fraction
from math import isqrt

eta_1 = eta_2 = Fraction(1, 10)
gamma_1 = gamma_2 = 4
gamma_3 = 1
sigma_0 = sigma_min = Fraction(1, 64)
assert gamma_2 >= gamma_1 > 1 > eta_2 >= eta_1 > 0 and 0 < gamma_3 <= 1


def f(x):
    return x * x / 2


# %% [markdown]
# With $g = 1$ and $B = 0$ the model is $f + s + \sigma|s|^3/3$. Its minimiser $s = -1/\sqrt\sigma$ is the Cauchy point.

# %%
x, g, sigmas = Fraction(1), Fraction(1), [sigma_0]
for k in range(3):
    sigma = sigmas[k]
    s = -isqrt(int(1 / sigma))
    assert g == sigma * s**2  # the model is stationary at s
    rho = (f(x) - f(x + s)) / -(g * s + sigma * abs(s) ** 3 / 3)
    print(f"k = {k}: sigma = {sigma}, s = {s}, rho = {rho}")
    assert rho < eta_1  # unsuccessful, so x stays
    sigmas.append(gamma_1 * sigma)

# %% [markdown]
# No iteration is successful, and $\bar\sigma = \sigma_j$ meets (2.12). Both (2.13) and (2.14) then read
# $|\mathcal U_j| \le \lceil \log(\bar\sigma/\sigma_0)/\log\gamma_1 \rceil = j$, while $|\mathcal U_j| = j + 1$.
# The argument of the ceiling is an integer here, which is the only case in which the bounds can fail.

# %%
for j in range(3):
    sigma_bar = max(sigmas[: j + 1])
    assert min(sigmas) >= sigma_min
    bound = next(n for n in range(10) if gamma_1**n >= sigma_bar / sigma_0)  # the ceiling of the logarithm, exactly
    unsuccessful = j + 1
    print(f"j = {j}: {unsuccessful} unsuccessful, bound {bound}")
    assert unsuccessful > bound
