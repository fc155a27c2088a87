# %% [markdown]
# Theorem 4.1 limits $|\mathcal U_j|$, the failures among iterations $0, \dots, j$. Here COCARC minimises
# $f(x) = x^2/2$ over $[-9, 9]$ from $x_0 = 1$, with $B_k = 0$ and the generalized Cauchy point as its step. All numbers
# are exact.

# %%
from fractions import Fraction

kappa_ubs, kappa_lbs = Fraction(1, 2), Fraction(3, 4)
eta_1, gamma_1 = Fraction(1, 10), 4  # and eta_2 = eta_1, gamma_2 = gamma_1, gamma_3 = 1
sigma_0 = Fraction(1, 64)  # which is also sigma_min
x = g = Fraction(1)
assert 0 < kappa_ubs < kappa_lbs < 1

# %% [markdown]
# The search of Step 1 accepts its first trial, $t_0 = 1/\sqrt{\sigma_k}$, and the trial point is then rejected.

# %%
sigmas = [sigma_0 * gamma_1**k for k in range(3)]
for sigma, t_0 in zip(sigmas, (8, 4, 2)):
    trial = max(-9, min(x - t_0 * g, 9))
    s = trial - x
    model_change = g * s + sigma * abs(s) ** 3 / 3
    assert kappa_lbs * g * s <= model_change <= kappa_ubs * g * s  # (2.5) and (2.4)
    rho = (trial**2 - x**2) / 2 / model_change
    print(f"sigma = {sigma}: the trial point is {trial}, and rho = {rho}")
    assert rho < eta_1

# %% [markdown]
# So $|\mathcal S_j| = 0$ and $|\mathcal U_j| = j + 1$. The value $\bar\sigma = \sigma_j = \gamma_1^j\sigma_0$ meets
# (4.4), and with it the right-hand sides of (4.5) and (4.6) are both $\lceil \log\gamma_1^j / \log\gamma_1 \rceil = j$.
# The argument of the ceiling is an integer here, and the bounds can fail in no other case.

# %%
for j, sigma_bar in enumerate(sigmas):
    assert all(sigma_0 <= sigma <= sigma_bar for sigma in sigmas[: j + 1])
    allowed = min(power for power in range(9) if sigma_0 * gamma_1**power >= sigma_bar)
    print(f"j = {j}: {j + 1} failures, where the theorem allows {allowed}")
    assert j + 1 > allowed
