# %% [markdown]
# Section 2.3 says that CONTRACT gives $\lambda_{k+1} \ge \zeta\|g_k\|^{1/2}$, for some constant $\zeta > 0$, whenever
# it is called with $\lambda_k < \underline\sigma\|s_k\|$. We show in exact fractions that no $\zeta$ will do.

# %%
from fractions import Fraction

eta, sigma_low, sigma_high = Fraction(1, 2), 1, 2
assert 0 < eta < 1 and 0 < sigma_low <= sigma_high

# %% [markdown]
# **One function, ever nearer starts.** Take $f(x, y) = x^2/2 + y^4/4$, $\delta_0 = 1$ and the start $(t^2, 0)$ with a
# small $t > 0$. Then $g_0 = (t^2, 0)$ and $H_0 = \mathrm{diag}(1, 0)$. Every $(-t^2, y)$ in the trust region solves
# $\mathcal Q_0$ with $\lambda_0 = 0$, and the paper lets $s_0$ be any solution. We take $y = 1/2$.
#
# For $\lambda > 0$, $s(\lambda) = (-t^2/(1 + \lambda), 0)$. So whichever $\lambda$ Step 30 takes,
# $\lambda_1 \le \bar\sigma\|s(\lambda_1)\| \le \bar\sigma t^2$, while $\|g_0\|^{1/2} = t$.

# %%
for t in (Fraction(1, 10**power) for power in (1, 3, 6, 12)):
    g, y = t * t, Fraction(1, 2)
    assert g * g + y * y <= 1  # s_0 is in the trust region
    assert g * g / 2 - y**4 / 4 < 0  # f rises, so ρ_0 < η; and λ_0 = 0 passes the test of Step 23
    lambda_hat = t  # Step 24
    assert lambda_hat * (1 + lambda_hat) / g > sigma_high  # the test of Step 27 fails
    print(f"t = {float(t):.0e}: lambda_1 / sqrt(|g_0|) <= {float(sigma_high * g / t):.0e}")

# %% [markdown]
# **No choice of solution is needed.** Add $-t^3y$ to $f$. Then $g_0 = (t^2, -t^3)$, and $\mathcal Q_0$ has one
# solution, $s(\lambda_0)$ on the boundary, where $s(\lambda) = (-t^2/(1 + \lambda), t^3/\lambda)$. The Lipschitz
# constants and the bounds on $g$ and $H$ do not grow as $t$ falls.


# %%
def norm_squared(t, multiplier):
    return (t * t / (1 + multiplier)) ** 2 + (t**3 / multiplier) ** 2


for root in (Fraction(1, 10**power) for power in (1, 3, 6)):
    t = root**2
    assert norm_squared(t, t**3) > 1 > norm_squared(t, 2 * t**3)  # t³ < λ_0 < 2t³, and so 1/2 < y < 1
    assert 2 * t**3 < sigma_low  # Step 23
    assert t**4 / 2 + t**3 - Fraction(1, 2) ** 4 / 4 < 0  # f rises
    assert t * t > sigma_high**2 * norm_squared(t, t)  # λ̂ > t, and the ratio increases: the test of Step 27 fails
    ceiling = 2 * root**3
    assert ceiling**2 > sigma_high**2 * norm_squared(t, ceiling)  # the ratio is too large there, so λ_1 is smaller
    print(f"t = {float(t):.0e}: lambda_1 / sqrt(|g_0|) < {float(ceiling / t):.0e}")

# %% [markdown]
# **One run.** $\zeta$ cannot depend on the run either. On $f(x, y) = x^2/2$ with $\gamma_E = 2$, take every solution
# with $\lambda_k = 0$ on the boundary, and let Step 30 return the ratio $\lambda/\|s\| = \lambda(1 + \lambda)/x$ of
# $\lambda = 3x/2$. A rejected step and an accepted one then alternate for ever, and $x$ falls quadratically.

# %%
x, delta, sigma_0 = Fraction(1, 100), Fraction(1), 2
for _ in range(5):
    assert x < delta and x * x / 2 < eta * delta**3  # λ_k = 0, and the step of length δ is rejected
    assert sigma_high**2 * x < 1  # λ̂ = √x has a ratio above 1/√x, which is above σ̄
    multiplier = 3 * x / 2
    step = x / (1 + multiplier)
    assert sigma_low <= multiplier / step <= min(sigma_high, sigma_0)  # Step 30, and the second test of Step 5
    assert x * x / 2 - (x - step) ** 2 / 2 >= eta * step**3  # accepted
    print(f"lambda^2 / |g| = {float(multiplier**2 / x):.1e}")
    last, x, delta = multiplier**2 / x, x - step, 2 * step
assert last < Fraction(1, 10**25)
