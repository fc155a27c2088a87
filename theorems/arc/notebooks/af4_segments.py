# %% [markdown]
# Take $f(x, y) = (x^2 + y^2)/2 + W \max(0, y - w)^3$ and start at $(1, 0)$. On the open half-plane $X = \{y < w\}$ the
# gradient is $(x, y)$. Every iterate below has $y = 0$, so AF.4 holds as printed, with $\kappa_H = 1$ whatever $W$ and
# $w > 0$ are. The run is in exact arithmetic.

# %%
from fractions import Fraction
from math import ceil, log, sqrt

FAILURES = 30
w, W = Fraction(1, 4 ** (FAILURES + 1)), 4 ** (3 * FAILURES + 3)
eta, gamma, sigma_0, epsilon = Fraction(1, 2), 4, 1, Fraction(1, 2)  # η₁ = η₂ and γ₁ = γ₂; γ₃ = 1
kappa_H = kappa_B = 1
kappa_HB_squared = 2 * (108 * (kappa_H + kappa_B) / (1 - eta)) ** 2  # (3.5)


def f(x, y):
    return (x * x + y * y) / 2 + W * max(0, y - w) ** 3


def model(s_x, s_y, length, sigma):
    """m(s) - f at (1, 0), where g = (1, 0), with B = [[0, 1], [1, 0]], whose norm is 1."""
    assert s_x**2 + s_y**2 == length**2
    return s_x + s_x * s_y + sigma * length**3 / 3


# %% [markdown]
# **Lemma 3.2.** $B$ has no curvature along $g$, so the Cauchy point is $(-1/\sqrt{\sigma_k}, 0)$. Turning it a little
# toward the wall lowers the model, so the turned step meets the Cauchy condition (2.2). It ends in the wall and is
# rejected, 30 times in a row. By the lemma, an iteration with $\sigma_k\|g_k\| > \kappa_{HB}^2$ is very successful.

# %%
sigma, against_the_lemma = sigma_0, []
for k in range(FAILURES):
    length = Fraction(1, 2**k)
    assert sigma * length**2 == 1
    t = length / 4  # the tangent of half the angle
    s_x, s_y = -length * (1 - t * t) / (1 + t * t), length * 2 * t / (1 + t * t)
    assert model(s_x, s_y, length, sigma) <= model(-length, 0, length, sigma) < 0
    rho = (f(Fraction(1), 0) - f(1 + s_x, s_y)) / -model(s_x, s_y, length, sigma)
    assert rho < eta
    if sigma > kappa_HB_squared:
        against_the_lemma.append(k)
    sigma *= gamma
print(f"Iterations {against_the_lemma[0]} to {against_the_lemma[-1]} meet (3.5), and all fail.")

# %% [markdown]
# **Lemma 3.3.** So far $\|g_k\| = 1 > \epsilon$, and the weight has passed its bound (3.13).

# %%
bound = max(sigma_0, gamma * kappa_HB_squared / epsilon)
print(f"(3.13) allows a weight of {int(bound):,}. It is {sigma:,}.")
assert sigma > bound

# %% [markdown]
# **Corollary 3.4.** From here on take $B_k = 0$ and Cauchy steps, and never lower $\sigma_k$, as (2.5) and (2.10)
# allow. These steps keep $y = 0$, and each has the length $\sqrt{|x|/\sigma_k} \le 2^{-30}$. To bring $\|g\| = |x|$
# from 1 to $\epsilon = 1/2$ therefore takes at least $2^{29}$ successful iterations. Each further failure above would
# double that number, and leave the bounds as they are.

# %%
assert sigma == (2**FAILURES) ** 2
needed = int((1 - epsilon) * 2**FAILURES)

alpha_C = 1 / (6 * sqrt(2) * max(1 + kappa_B, 2 * max(sqrt(sigma_0), sqrt(kappa_HB_squared * gamma))))
kappa_C_s = f(1, 0) / (eta * alpha_C)  # (3.16), with f_low = 0
kappa_C = kappa_C_s + max(1, gamma * kappa_HB_squared / sigma_0) / log(gamma)  # (3.18)
for equation, kappa, counted in (("3.15", kappa_C_s, "successful iterations"), ("3.17", kappa_C, "iterations")):
    allowed = kappa / epsilon**2
    print(f"({equation}) allows about {ceil(allowed):,} {counted}. The run takes at least {needed:,}.")
    assert needed > 100 * allowed  # far beyond the rounding of these constants

# %% [markdown]
# **The convex paper.** Its (26) to (28) are the two lemmas above. This $f$ is strongly convex, with $\mu = 1$,
# $f_* = 0$ and $D = 1$. The gap $\Delta_k = x^2/2$ falls to $1/8$ just when $x$ falls to $1/2$, so it takes as many
# successful iterations. Before the last of them, $\Delta_k > 1/8$ is above the bound (37) too.

# %%
gap, tolerance, kappa_HB = f(1, 0), Fraction(1, 8), sqrt(kappa_HB_squared)
kappa_m_c = min(sqrt(1 / (sigma_0 * gap)), 1 / (sqrt(gamma) * kappa_HB)) / (12 * sqrt(2))  # (38)
kappa_m_sc = min(1 / sqrt(sigma_0 * sqrt(2 * gap)), 1 / (sqrt(gamma) * kappa_HB)) / (6 * sqrt(2))  # (44)
for equation, allowed in ((39, 1 / (eta * kappa_m_c * tolerance)), (45, log(gap / tolerance) / (eta * kappa_m_sc))):
    print(f"({equation}) allows about {ceil(allowed):,} successful iterations. The run takes at least {needed:,}.")
    assert needed > 100 * allowed
assert tolerance > 100 / ((needed - 1) * eta * kappa_m_c)  # (37)
assert tolerance > 100 * gap * (1 - eta * kappa_m_sc) ** (needed - 1)  # (43), with either index

# %% [markdown]
# **Lemma 2.8.** Take the ripple $f(x, y) = \delta x^2/2 + \delta x\sin(y/\delta)$, whose least value is $-\delta/2$. On
# $X = \{|x| < 2, |y| < \delta^2\}$ the entries of its Hessian are at most $\delta$, 1 and 2, so $\kappa_H = 3$ serves.
# At $(1, 0)$ the gradient is $(\delta, 1)$. With the $B_0$ and $\sigma_0$ below, ARC may step to the origin, where the
# gradient is 0 and the run ends. Yet $\Delta_0 = \delta$ is far below the bound (50).

# %%
delta = Fraction(1, 100)
g, B, sigma = (delta, 1), (delta, 10 / delta), 3 * delta / 10  # B is diagonal
decrease = g[0] - B[0] / 2 - sigma / 3  # of the model, for the step (-1, 0)
g_squared = g[0] ** 2 + g[1] ** 2
assert decrease > g_squared**2 / (2 * (B[0] * g[0] ** 2 + B[1] * g[1] ** 2))  # more than any step along -g gives
assert (delta / 2 - 0) / decrease > 1  # very successful
print(f"The gap is {delta}, and (50) asks for more than {1 / 6:.3f}.")
assert delta < g_squared / (2 * 3)
