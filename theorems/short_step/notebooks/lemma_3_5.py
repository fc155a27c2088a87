# %% [markdown]
# The first two examples minimise $f(x) = \sin x_1$ under one linear constraint $c(x) = a x_2 + b$ with $a > 0$, from
# $x = (0, 0)$. They are feasible, their Jacobian has full rank, and A.1–A.3 hold with $L_g = 1$, any $L_J > 0$ and
# $|f| \le 1$. At the origin $f = 0$ and $g = (1, 0)$, so exact fractions are all that we need.

# %%
from fractions import Fraction

f, g = 0, (1, 0)
EPSILONS = [Fraction(1, 2), Fraction(1, 100), Fraction(1, 10**9)]


def model(a, b, t, s):
    """ℓ_φ(x, t, s) at the origin. For s = 0 it is φ(x, t)."""
    return abs(b + a * s[1]) + abs(f + g[0] * s[0] + g[1] * s[1] - t)


def least_kkt_residual(a):
    """min ‖Jᵀy − g‖ for J = (0, a). No y changes the first entry, and the best y clears the second."""
    y = g[1] / Fraction(a)
    return abs(0 * y - g[0]) + abs(a * y - g[1])


# %% [markdown]
# **Lemma 3.5.** Take $c(x) = x_2$. The origin is feasible, so it is $x_1$, and $t_1 = -\epsilon$. The model is never
# negative and vanishes at $s = (-\epsilon, 0)$, so $\chi = \phi = \epsilon$.

# %%
for epsilon in EPSILONS:
    a, b = 1, 0
    t = abs(b) + f - epsilon
    assert model(a, b, t, (-epsilon, 0)) == 0 and epsilon <= 1
    chi = model(a, b, t, (0, 0))
    assert abs(b) <= epsilon and chi <= epsilon  # the hypotheses
    print(f"ε = {epsilon}: χ = {chi}, least KKT residual {least_kkt_residual(a)}")
    assert least_kkt_residual(a) > epsilon  # (3.9) fails

# %% [markdown]
# **Theorem 3.6.** In that example $\chi = \epsilon$ and the algorithm goes on. Now take
# $c(x) = \epsilon(x_2 + 2)/4$ and $\kappa_f = 3/4$. In the unit ball $|s_2| \le 1$, so $\ell_c \ge b - a$, with
# equality at $s_2 = -1$. That gives $\psi$, and a bound on $\chi$. The algorithm ends at once, and no test is a tie.

# %%
kappa_f = Fraction(3, 4)
for epsilon in EPSILONS:
    a, b = epsilon / 4, epsilon / 2
    psi = b - abs(b - a)
    assert psi < epsilon and b < kappa_f * epsilon  # Phase 1 ends at the origin, and Phase 2 begins
    t = b + f - epsilon
    chi_at_most = model(a, b, t, (0, 0)) - (b - a)
    assert chi_at_most < epsilon  # Phase 2 ends, so the origin is the only iterate
    print(f"ε = {epsilon}: χ ≤ {chi_at_most}, ‖c‖ = {b}, least KKT residual {least_kkt_residual(a)}")
    assert least_kkt_residual(a) > epsilon  # the first alternative fails
    assert not b > kappa_f * epsilon  # and so does the second

# %% [markdown]
# So Lemma 3.5 also fails with $\chi < \epsilon$ as its hypothesis. The scaled condition does hold at this point:
# $(y, w) = (1, 0)$ gives $\|J^Ty + wg\| = \epsilon/4$.
#
# Nor need the problem change with $\epsilon$. Keep $f$, take $c(x) = x_2/(1 + x_2^2)$, whose Jacobian is Lipschitz and
# is $(0, 1)$ on the feasible set, and start from $(0, 2/\epsilon)$. There $f$, $g$ and the model are as above, with
# $b = c(x_0)$ and $a = \partial c/\partial x_2 < 0$.

# %%
for epsilon in EPSILONS:
    x2 = 2 / epsilon
    a, b = (1 - x2**2) / (1 + x2**2) ** 2, x2 / (1 + x2**2)
    assert 0 < abs(a) < b < kappa_f * epsilon  # ψ = |a| < ε, so Phase 2 begins at x₀
    t = b + f - epsilon
    assert model(a, b, t, (0, 0)) - (b - abs(a)) < epsilon  # and ends there
    assert least_kkt_residual(a) == 1
