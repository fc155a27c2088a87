# %% [markdown]
# Take $f(x) = x^2/2$, which meets AF.4 with $\kappa_H = 1$ and is bounded below by 0, and take $x = 1$. The second
# inequality of (49) then says that $f(1) - f(1 - \alpha) \ge 1/2$ for all $\alpha \ge 0$. It holds for
# $\alpha = 1/\kappa_H$ alone.

# %%
from fractions import Fraction

x = g = kappa_H = Fraction(1)
promised = g**2 / (2 * kappa_H)

for alpha in (0, Fraction(1, 2), 1, Fraction(3, 2), 3):
    decrease = x**2 / 2 - (x - alpha * g) ** 2 / 2
    print(f"alpha = {alpha}: f falls by {decrease}, and (49) promises {promised}")
    assert (decrease >= promised) == (alpha == 1 / kappa_H)
