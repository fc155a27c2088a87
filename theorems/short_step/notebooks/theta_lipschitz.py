# %% [markdown]
# In (2.9), $\theta(c, r) = \|c\| + |r|$. Take one constraint, and compare $\theta$ at $(1, 1)$ and at $(0, 0)$.

# %%
u, v = (1, 1), (0, 0)
change = abs(sum(map(abs, u)) - sum(map(abs, v)))
squared_distance = sum((a - b) ** 2 for a, b in zip(u, v))
print(f"θ changes by {change} over a Euclidean distance of √{squared_distance}")
assert change**2 > squared_distance  # the constant is not 1
assert change**2 == 2 * squared_distance  # √2 is attained
