# %% [markdown]
# Take $c(x) = x$ and the feasible start $x_0 = 0$. A.1 and A.2 hold. Phase 1 evaluates $c(x_0)$, finds
# $\psi(x_0) = 0 \le \epsilon$, and is complete after that one evaluation and no iteration.

# %%
from fractions import Fraction
from math import ceil

evaluated = []


def c(x):
    evaluated.append(x)
    return x


epsilon = Fraction(1, 10)
violation = abs(c(0))
assert violation <= epsilon  # ψ ≤ ‖c‖, so Phase 1 is complete

# %% [markdown]
# The bound (3.1) is 0 for every $\kappa_1$. It holds for the iterations, and not for the evaluations with the first.

# %%
for kappa_1 in (1, 10**100):
    bound = ceil(violation * kappa_1 / epsilon**2)
    print(f"{len(evaluated)} evaluation, bound {bound}")
    assert len(evaluated) > bound
