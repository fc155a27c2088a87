"""What the refutations of this paper mean."""

from verify import Finding

LAST_ITERATION = Finding(
    kind="boundary case",
    summary="The bounds on unsuccessful iterations can be one too small when the last iteration counted fails.",
    explanation=(
        r"The set $\mathcal U_j$ includes iteration $j$, whose failure raises $\sigma_{j+1}$, while (2.12) bounds "
        r"$\sigma_k$ for $k \le j$ only. So (2.15) needs $\sigma_{j+1}$ on its right. The ceiling absorbs the "
        r"difference unless its argument is an integer, as it is at $j = 0$ with $\bar\sigma = \sigma_0$ when the "
        r"first iteration fails. Both bounds hold once $\bar\sigma$ bounds $\sigma_{j+1}$ too, or with "
        r"$\lfloor\cdot\rfloor + 1$ for the ceiling. The corollaries, checked in their own right, stand."
    ),
    order_survives=True,
    repairs=("arc/theorem-2.1/2.13~repaired", "arc/theorem-2.1/2.14~repaired", "arc/theorem-2.1/rounding~repaired"),
    notebook="theorem_2_1.py",
)

TRIAL_SEGMENTS = Finding(
    kind="missing hypothesis",
    summary="The set X of AF.4 need not hold the rejected steps, along which Lemma 3.2 needs a Lipschitz gradient too.",
    explanation=(
        r"The bound (3.9) applies AF.4 at a point between $x_k$ and $x_k + s_k$, which can lie outside $X$ when the "
        r"step is rejected. A steep wall just outside $X$ then makes an iteration fail although (3.5) holds. "
        r"Lemma 3.3 and Corollary 3.4 rest on Lemma 3.2; Section 5 applies AF.4 between iterates only. The proofs "
        r"plainly intend $X$ to hold the segments $[x_k, x_k + s_k]$. The results are checked in that form, and the "
        r"order $\epsilon^{-2}$ stands in it."
    ),
    order_survives=True,
    repairs=("arc/remark-af4-segments~repaired",),
    notebook="af4_segments.py",
)
