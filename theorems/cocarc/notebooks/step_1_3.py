# %% [markdown]
# COCARC minimises $f(x) = x^2/2$ over $[-9, 9]$ from $x_0 = 1$, with $B_0 = 1$ and $\sigma_0 = 1$. Its first trial,
# $t_0 = 2$, breaks (2.4), so Step 1.3 is reached. All numbers are exact.

# %%
from fractions import Fraction

kappa_ubs, kappa_lbs, x, g = Fraction(1, 4), Fraction(3, 4), 1, 1


def search(goes_to):
    """Step 1, where Step 1.3 goes to this step. It returns the Cauchy point, or None if the loop is stuck."""
    t, t_min, t_max, points = [Fraction(2)], 0, None, {}
    for j in range(99):
        if j == 0 or goes_to == "1.1":
            points[j] = max(-9, min(x - t[j] * g, 9))  # Step 1.1
        if j not in points:
            return None
        s = points[j] - x
        change = g * s + s * s / 2 + abs(s) ** 3 / 3
        if change > kappa_ubs * g * s:  # Step 1.2; inside the interval, (2.6) fails
            t_max = t[j]
        elif change < kappa_lbs * g * s:
            t_min = t[j]
        else:
            return points[j]
        t.append(2 * t[j] if t_max is None else (t_min + t_max) / 2)  # Step 1.3
    raise AssertionError("the search did not end")


print("As printed, Step 1.2 finds no point to test:", search("1.2") is None)
print("With a return to Step 1.1, the Cauchy point is", search("1.1"))
assert search("1.2") is None and search("1.1") is not None
