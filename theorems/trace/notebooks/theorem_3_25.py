# %% [markdown]
# Theorem 3.25 bounds the number of iterations with $\|g_k\| > \epsilon$ by
# $K(\epsilon) = 1 + (K_\sigma(\epsilon) + K_\Delta)(1 + K_{\mathcal C})$. Theorem 3.28 counts those iterations too, and
# has the same bound where $K_{\sigma,2}(\epsilon) = 0$. Both depend on the $\sigma_{\max}$ of Lemma 3.18, which is
# given no value. We show that they fail for the least one. We run Algorithm 1, in interval arithmetic, on
# $$f(x) = -ax - \tfrac12cx^2 + \tfrac16L\max(0, -x, x - b)^3,$$
# a long and slightly concave slope that levels out beyond $b$. Its Hessian has the Lipschitz constant $L$.

# %%
from mpmath import iv

iv.dps = 300
a, b, c, L = map(iv.mpf, ("50", "450", "0.02", "0.01"))
eta, gamma_E, gamma_C, gamma_lambda = map(iv.mpf, ("0.4975", "1.0001", "0.5", "2"))
sigma = iv.mpf("0.5")  # σ_low = σ̄ = σ₀
delta_0, Delta_0 = iv.mpf(10), iv.mpf(100)


def less(u, v):
    """u < v, which the intervals must decide."""
    assert u.b < v.a or v.b < u.a
    return u.b < v.a


def derivatives(x):
    t = x - b if less(b, x) else 0  # no step goes left of 0
    return -a * x - c * x**2 / 2 + L * t**3 / 6, -a - c * x + L * t**2 / 2, -c + L * t


minimiser = b + (c + iv.sqrt(c**2 + 2 * L * (a + c * b))) / L
assert less(c**2, 8 * a * L / 3)  # so f > 0 left of 0
gap = -derivatives(minimiser)[0]  # f_0 − f_min

# %% [markdown]
# In one variable a step on the boundary has $\lambda = |g|/\delta - H$. With $\underline\sigma = \bar\sigma$, Step 30
# has no choice: it gives $\lambda = \sigma\|s\|$ exactly. That tie is the only one, and `tied` records it.

# %%
x, delta, tied, history = iv.mpf(0), delta_0, False, []
while True:
    f, g, H = derivatives(x)
    newton = less(abs(g), H * delta)
    norm, multiplier = (abs(g) / H, iv.mpf(0)) if newton else (delta, abs(g) / delta - H)
    trial = x + norm if less(g, iv.mpf(0)) else x - norm  # this also shows that g ≠ 0
    assert less(gamma_E * norm, Delta_0)  # so Δ stays, and no step is in A_Δ
    if less((f - derivatives(trial)[0]) / norm**3, eta):
        assert not tied and less(multiplier, sigma * norm)  # Step 23
        lambda_hat = multiplier + iv.sqrt(sigma * abs(g))
        assert less(sigma, lambda_hat * (H + lambda_hat) / abs(g))  # the test of Step 27 fails
        kind, delta, tied = "C", (iv.sqrt(H**2 + 4 * sigma * abs(g)) - H) / (2 * sigma), True  # Step 21 leaves σ
    elif tied or less(multiplier, sigma * norm):
        kind, x, tied = "A", trial, False
        delta = gamma_E * norm if less(delta, gamma_E * norm) else delta
    else:
        kind, delta = "E", multiplier / sigma
        assert less(delta, Delta_0)
    history.append((kind, abs(g)))
    if kind == "A" and newton and less(iv.mpf(0), g):
        break
print("".join(kind for kind, _ in history))

# %% [markdown]
# The run is now right of the minimiser, where $f'$ is convex. Its Newton steps shrink from there on, never reach the
# minimiser, and have $\rho_k \ge H_k/(2\|s_k\|)$. So all are accepted, $g_k \ne 0$ and $\sigma_k = \sigma_0$ for all
# $k$, and $\sigma_{\max} = \sigma_0$ satisfies Lemma 3.18.

# %%
assert less(eta, derivatives(minimiser)[2] / (2 * norm))


def floor(value):
    assert int(value.a) == int(value.b)
    return int(value.a)


epsilon = iv.mpf("49.9")
count = sum(less(epsilon, gradient) for _, gradient in history)
K_sigma = 1 + floor(gap / eta * iv.sqrt((L + sigma) / epsilon) ** 3)  # rounded up; rounded down it is smaller still
K_Delta, K_sigma_2 = floor(gap / (eta * Delta_0**3)), floor(gap / eta * (sigma / epsilon) ** 3)
K_C = 1  # since σ_max = σ_low
K = 1 + (K_sigma + K_Delta) * (1 + K_C)
print(f"{count} iterations have |g| > 49.9; K_sigma = {K_sigma}, K_Delta = {K_Delta}, K = {K}")
assert K_sigma_2 == 0 and count > K

# %% [markdown]
# **The proof of Lemma 3.18 gives a larger constant**, at least $(\gamma_\lambda/\gamma_C)(L + 2\eta)$. With that
# $\sigma_{\max}$ this run is far within the bound.

# %%
sigma_max = gamma_lambda / gamma_C * (L + 2 * eta)
assert count < floor(gap / eta * iv.sqrt((L + sigma_max) / epsilon) ** 3)

# %% [markdown]
# **If (3.18) has a floor**, which the text that we checked cannot settle, two iterations exceed the bound even with
# that larger $\sigma_{\max}$. Take
# $f(x) = 500x^2 + |x|^3/6$ from $x_0 = 1$, with $\delta_0 = 1/2$, $\Delta_0 = 20$, $\eta = 1/2$ and $\sigma = 1$.
# Iteration 0 is an expansion, so $\|g_1\| = \|g_0\|$. Only Newton steps follow, as above.

# %%
gap, g, H, L = 500 + iv.mpf(1) / 6, iv.mpf("1000.5"), 1001, 1
eta, sigma, delta_0, Delta_0, epsilon = iv.mpf("0.5"), 1, iv.mpf("0.5"), 20, iv.mpf(1000)
multiplier, achieved = g / delta_0 - H, gap - 500 * (1 - delta_0) ** 2 - (1 - delta_0) ** 3 / 6
assert less(eta, achieved / delta_0**3) and less(sigma * delta_0, multiplier) and less(epsilon, g)
sigma_max = gamma_lambda / gamma_C * (L + 2 * eta)
K_sigma = floor(gap / eta * iv.sqrt((L + sigma_max) / epsilon) ** 3)
K_Delta, K_sigma_2 = floor(gap / (eta * Delta_0**3)), floor(gap / eta * (sigma_max / epsilon) ** 3)
print(f"2 iterations have |g| > 1000; K_sigma = {K_sigma}, K_Delta = {K_Delta}, K = 1")
assert K_sigma == K_Delta == K_sigma_2 == 0
