# %% [markdown]
# One iteration of ARC(S) on $f(x) = x^2/2$, with the exact Hessian, from a start near the solution. Here
# $\mu = \kappa_H = \kappa_B = R_{\min} = 1$. AF.6 and AM.4 hold with any positive $L$ and $C$, and we take 1.
# Arithmetic is exact, and logarithms are enclosed in intervals.

# %%
from fractions import Fraction

from mpmath import iv

eta_1 = eta_2 = kappa_theta = Fraction(1, 2)
sigma_0, gamma_2, root_gamma_2 = 1, 4, 2
mu = kappa_H = kappa_B = R_min = L = C = 1

s = -Fraction(1, 1000)
x_0 = -s + sigma_0 * s**2
x_1 = x_0 + s
gap_0, gap_1 = x_0**2 / 2, x_1**2 / 2
assert x_0 + s + sigma_0 * s * abs(s) == 0  # the convex model is stationary at s, so (2), (8) and TC.s hold
assert (gap_0 - gap_1) / -(x_0 * s + s**2 / 2 + sigma_0 * abs(s) ** 3 / 3) > eta_2  # very successful

# %% [markdown]
# The paper's constants. Since $\sigma_0\|g_0\| \le 1$, the second term is the smaller in (44), and $\sqrt2$ cancels
# against the one in $\kappa_{HB}$. The start lies in both neighbourhoods, so $j_q = 0$.

# %%
assert sigma_0 * x_0 <= 1
kappa_m = mu * (1 - eta_2) / (6 * 2 * 108 * root_gamma_2 * (kappa_H + kappa_B))  # (26), (44)
kappa_s = 1 / (eta_1 * kappa_m)  # (45)
L_0 = max(sigma_0, Fraction(3, 2) * gamma_2 * (C + L))  # (57)
kappa_g_squared = (1 - kappa_theta) / (L + C + L_0 + kappa_theta * kappa_H)  # (59)
delta = mu * (eta_1 * R_min * kappa_g_squared) ** 2 / 2  # (82)
zeta = (eta_1 * R_min / 2) ** 2 * kappa_g_squared
print(f"kappa_s = {kappa_s}, delta = {delta}, zeta = {zeta}")
assert gap_0 <= delta / 2 and x_0 <= zeta / 2

# %% [markdown]
# **(43), (46) and (86) are one step early.** At $j = 0$ we have $|\mathcal S_0| = l = 1$. Each bound fails for
# $\Delta_0$, and holds for $\Delta_1$.

# %%
eta, condition_number = eta_1 * (1 - eta_2) / (2592 * root_gamma_2), Fraction(max(kappa_H, kappa_B), mu)
for bound in ((1 - eta_1 * kappa_m) * gap_0, (1 - eta / condition_number) * gap_0, gap_0**2 / delta):
    assert gap_1 <= bound < gap_0

# %% [markdown]
# **(45), (84), (90) and (91) are negative when the tolerance is already met.** No iteration is needed, but each
# expression under a ceiling is below $-1$. Take $\epsilon = 2\Delta_0$, $3\delta/4$ and $3\zeta/4$ in the first three.


# %%
def enclose(q):
    return iv.mpf(q.numerator) / q.denominator


def log_log(q):
    return iv.log(iv.log(enclose(q)) / iv.log(2)) / iv.log(2)


count_45 = enclose(kappa_s) * iv.log(enclose(gap_0 / (2 * gap_0)))
count_84_and_90 = log_log(Fraction(4, 3))
count_91 = 2 * enclose(kappa_s) * iv.log(enclose(x_0 / zeta))  # as kappa_H = mu
print(count_45, count_84_and_90, count_91, sep="\n")
assert all(count.b < -1 for count in (count_45, count_84_and_90, count_91))

# %% [markdown]
# **The totals are negative although an iteration is needed.** With $\epsilon = 10^{-10}$ the start meets neither
# tolerance. Rounding up adds less than 1 to (88), and less than 2 to the sum of (90) and (91).

# %%
epsilon = Fraction(1, 10**10)
assert gap_0 > epsilon and x_0 > epsilon
count_88 = enclose(kappa_s) * iv.log(enclose(2 * gap_0 / delta)) + log_log(delta / epsilon)
count_90_plus_91 = log_log(zeta / epsilon) + count_91
print(count_88, count_90_plus_91, sep="\n")
assert count_88.b + 1 < 0 and count_90_plus_91.b + 2 < 0

# %% [markdown]
# **Reading negative counts as 0 does not mend the total of Lemma 3.6.** Start at $x_0 = \zeta$ and take
# $\epsilon = \zeta/2$. An iteration is needed, but (91) is $\lceil 2\kappa_s^{sc}\log 1\rceil = 0$ and (90) is
# $\lceil\log_2\log_2 2\rceil = 0$.

# %%
g_0, epsilon = zeta, zeta / 2
assert g_0 > epsilon and (g_0 / zeta) ** 2 * kappa_H / mu == 1 and zeta / epsilon == 2
