# %% [markdown]
# Equation (3.19) gives the right derivative of $\theta(x, t) = \|x(t) - x\|$ as
# $\langle P_{T(x(t))}[-g], x(t) - x\rangle / \theta$. We take the wedge
# $\mathcal F = \{y : y_2 \le 0,\ y_1 + y_2 \le 0\}$, the point $x = (-3, 0)$ and
# $f(y) = \frac12\|y - (-1, 1)\|^2$, so that $-g = (2, 1)$, in exact fractions. A point $p \in \mathcal F$ is the
# projection of $z$ exactly when $z - p$ is a nonnegative combination of the normals that are active at $p$.

# %%
from fractions import Fraction

normals = [(0, 1), (1, 1)]
x, downhill = (-3, 0), (2, 1)


def dot(u, v):
    return u[0] * v[0] + u[1] * v[1]


def is_projection(p, z):
    residual = (z[0] - p[0], z[1] - p[1])
    weights = (residual[1] - residual[0], residual[0])  # residual = weights[0] (0, 1) + weights[1] (1, 1)
    return all(dot(a, p) <= 0 and weight >= 0 and weight * dot(a, p) == 0 for a, weight in zip(normals, weights))


assert is_projection(x, x)  # x is feasible

# %% [markdown]
# The arc is at the vertex $0$ for $t = 3/2$ and for $t = 3$. The points that project to the vertex form a convex cone,
# so the arc rests there in between. At $t = 2$, then, $\theta = 3$ and its derivative is $0$.

# %%
vertex = (0, 0)
for t in (Fraction(3, 2), 2, 3):
    assert is_projection(vertex, (x[0] + t * downhill[0], x[1] + t * downhill[1]))
t, u, theta, derivative = 2, (3, 0), 3, 0
assert u == (vertex[0] - x[0], vertex[1] - x[1]) and dot(u, u) == theta**2

# %% [markdown]
# The tangent cone at the vertex is the wedge itself, and $-g$ projects onto it at $(1/2, -1/2)$.

# %%
p = (Fraction(1, 2), Fraction(-1, 2))
assert is_projection(p, downhill)
print(f"(3.19): the derivative is {derivative}, and the formula gives {dot(p, u) / theta}")
assert derivative != dot(p, u) / theta
print(f"(3.22): {theta * derivative} is not at least {t * dot(p, p)}")
assert theta * derivative < t * dot(p, p)
assert theta**2 >= t**2 * dot(p, p)  # (3.16), which these steps were to prove, does hold

# %% [markdown]
# A smooth boundary does not help. On the unit disc, with $x = (0, 1)$ and $-g = (1, 0)$, the arc is $x(t) = (t, 1)/r$,
# where $r = \sqrt{1 + t^2}$. So $\theta^2 = 2 - 2/r$, and $\theta\theta' = t/r^3$. We take $t = 3/4$.

# %%
x, downhill, t, r = (0, 1), (1, 0), Fraction(3, 4), Fraction(5, 4)
assert r**2 == 1 + t**2
end = (t / r, 1 / r)  # which is also the outward normal there
u, outward = (end[0] - x[0], end[1] - x[1]), dot(downhill, end)
assert dot(u, u) == 2 - 2 / r and outward > 0
p = (downhill[0] - outward * end[0], downhill[1] - outward * end[1])
print(f"(3.19): theta times its derivative is {t / r**3}, and the formula gives {dot(p, u)}")
assert t / r**3 < t * dot(p, p) <= dot(p, u)  # (3.22) fails, but only in its first member
