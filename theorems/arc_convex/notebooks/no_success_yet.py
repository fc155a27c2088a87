# %% [markdown]
# The right side of (23) is a multiple of $|\mathcal S_j|$, so two failures at the start refute it. Take $f(x) = x^2/2$,
# $x_0 = 1$ and $B_k = 0$, and let $\sigma$ grow fourfold after a failure. All arithmetic is exact.

# %%
from fractions import Fraction

x, eta_1, gamma_1 = Fraction(1), Fraction(1, 10), 4
sigmas, steps = [Fraction(1, 16), Fraction(1, 4)], [-4, -2]
assert sigmas[1] == gamma_1 * sigmas[0]

successes = 0
for sigma, s in zip(sigmas, steps):
    assert x + sigma * s * abs(s) == 0  # s minimises the convex model x s + sigma |s|^3 / 3, so it meets (2)
    rho = (x**2 - (x + s) ** 2) / 2 / -(x * s + sigma * abs(s) ** 3 / 3)
    print(f"sigma = {sigma}, s = {s}, rho = {rho}")
    successes += rho >= eta_1
assert successes == 0

# %% [markdown]
# Let $j = 1$. (21) holds with $\bar\sigma = 1/4$. (20) holds with $\sigma_{\min} = 1/16$ if $\sigma$ is never reduced,
# which Step 4 allows. Then $\log(\bar\sigma/\sigma_{\min})/\log\gamma_1 = 1$, and (23) reads $1 \le 3 \cdot 0$.

# %%
j = 1
assert max(sigmas) / min(sigmas) == gamma_1
assert j > (1 + 2 * 1) * successes
