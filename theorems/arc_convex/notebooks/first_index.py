# %% [markdown]
# Take $x_0 = 0$ and $\sigma = 1$, so that $c_1 = 1$. The upper bound of (A12) is $f_k^{-1/2} \le k\max(e, 2)$. We
# follow the steps (A2) in interval arithmetic. The bound fails at $k = 0$, where it reads $1 \le 0$, and then holds.

# %%
from mpmath import iv

x, sigma = iv.mpf(0), 1
assert iv.exp(1).a > 2

for k in range(4):
    left, right = iv.exp(x / 2), k * iv.exp(1)
    print(f"k = {k}: {left} against {right}")
    assert left.a > right.b if k == 0 else left.b < right.a
    x += 2 / (1 + iv.sqrt(1 + 4 * sigma * iv.exp(x)))
