# %% [markdown]
# The remark after Theorem 3.14 says that a bounded level set gives AS3b, which bounds the trial points. Here COCARC
# minimises $f(x) = x^2/2$ over $\mathbb R$ from $x_0 = 1$, so the level set is $[-1, 1]$. $B_k$ alternates between $-1$
# and $1$, which AS4 allows, and each step is the generalized Cauchy point. All numbers are exact.

# %%
from fractions import Fraction

kappa_ubs, kappa_lbs = Fraction(1, 10), Fraction(9, 10)
eta, gamma, gamma_3 = Fraction(1, 2), 2, Fraction(1, 5)  # eta_1 = eta_2 and gamma_1 = gamma_2


def ratio(x: Fraction, B: int, sigma: Fraction, t: Fraction) -> Fraction:
    """ρ for the step −tg, which must pass (2.4) and (2.5)."""
    s = -t * x
    model_change = x * s + B * s**2 / 2 + sigma * abs(s) ** 3 / 3
    assert kappa_lbs * x * s <= model_change <= kappa_ubs * x * s
    return ((x + s) ** 2 - x**2) / 2 / model_change


# %% [markdown]
# Let $x_{2m} = x = 2^{-m}$, $L = 2^{m+2}$ and $\sigma_{2m} = 3(L + x)/(2L^2)$. For every $m$:
#
# - With $B = -1$, the step $-L$ changes the model by $-xL/2$, half of the linear term, so Step 1 accepts it.
#   As $L > 2x$, $f$ rises. The iteration fails, and $\sigma_{2m+1} = 2\sigma_{2m} < 1$.
# - With $B = 1$, the step $-x/2$ changes the model by $\frac34 - \sigma x/12$ of the linear term, so Step 1 accepts it.
#   The model lies above $f$, so $\rho > 1$, and Step 4 allows $\sigma_{2m+2}$, which is between
#   $\frac15$ and $\frac14$ of $\sigma_{2m+1}$.


# %%
def weight(m: int) -> Fraction:
    return 3 * (2 ** (m + 2) + Fraction(1, 2**m)) / (2 * 4 ** (m + 2))


for m in range(200):
    x, length, sigma = Fraction(1, 2**m), 2 ** (m + 2), weight(m)
    assert ratio(x, -1, sigma, length / x) < eta
    assert ratio(x, 1, gamma * sigma, Fraction(1, 2)) >= eta
    assert gamma_3 * gamma * sigma <= weight(m + 1) <= gamma * sigma
    if m in (0, 1, 2, 10, 100):
        print(f"k = {2 * m}: the iterate is {float(x):.3g}, and the trial point is {float(x - length):.3g}")

# %% [markdown]
# The iterates tend to 0, as Theorem 3.14 says. The trial points $2^{-m} - 2^{m+2}$ tend to $-\infty$, so AS3b fails.
