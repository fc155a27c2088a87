"""What the refutations of this paper mean."""

from verify import Finding

LAST_ITERATION = Finding(
    kind="boundary case",
    summary="The bound on unsuccessful iterations is one too small when the last iteration counted is unsuccessful.",
    explanation=(
        r"The set $\mathcal U_j$ includes iteration $j$, whose failure raises $\sigma_{j+1}$, while (2.12) bounds "
        r"$\sigma_k$ for $k \le j$ only. So (2.15) needs $\sigma_{j+1}$ on its right. Both bounds hold once "
        r"$\bar\sigma$ bounds $\sigma_{j+1}$ too, and the corollaries, checked in their own right, stand."
    ),
    order_survives=True,
    repairs=("arc/theorem-2.1/2.13~repaired", "arc/theorem-2.1/2.14~repaired"),
    notebook="theorem_2_1.py",
)

TRIAL_SEGMENTS = Finding(
    kind="missing hypothesis",
    summary="AF.4 covers the iterates only, but Lemma 3.2 needs a Lipschitz gradient along rejected steps as well.",
    explanation=(
        r"The bound (3.9) applies AF.4 at a point between $x_k$ and $x_k + s_k$, which can lie outside $X$ when the "
        r"step is rejected. A steep wall just outside $X$ then makes an iteration fail although (3.5) holds. The "
        r"proofs plainly intend $X$ to hold the segments $[x_k, x_k + s_k]$, and the results are checked in that form."
    ),
    order_survives=True,
    repairs=("arc/remark-af4-segments~repaired",),
    notebook="af4_segments.py",
)
