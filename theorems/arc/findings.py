"""What the refutations of this paper mean."""

from verify import Finding

LAST_ITERATION = Finding(
    name="the range of (2.12)",
    severity="erratum",
    cost="nothing",
    corrections=(("(2.12)", r"$k \le j$", r"$k \le j + 1$"),),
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

_MENDED = (
    *("arc/lemma-3.2/3.5", "arc/lemma-3.2/3.6", "arc/lemma-3.3/3.13"),
    *(f"arc/corollary-3.4/{equation}" for equation in ("3.20", "3.15", "3.17")),
    *(f"arc-convex/lemma-2.2/{equation}" for equation in (26, 27, 28)),
    *(f"arc-convex/lemma-2.3/{equation}" for equation in (30, 32)),
    *(f"arc-convex/theorem-2.5/{equation}" for equation in (37, 39)),
)

TRIAL_SEGMENTS = Finding(
    name="AF.4 on rejected steps",
    severity="substantive",
    cost="stronger hypothesis",
    kind="missing hypothesis",
    summary=(
        "The results on ARC's Cauchy steps are false, in both papers, if the gradient is Lipschitz only around the "
        "iterates, as AF.4 has it. They stand if it is Lipschitz everywhere, as both papers say elsewhere."
    ),
    explanation=(
        r"In both papers AF.4 asks for a Lipschitz gradient on an open convex set $X$ that holds the iterates. The "
        r"bound (3.9) of ARC, Part II applies it between $x_k$ and $x_k + s_k$, and a rejected step can leave $X$. A "
        r"steep wall just outside $X$ then makes an iteration fail although (3.5) holds, against Lemma 3.2. The same "
        r"wall can reject as many steps in a row as one likes, with no change in $\kappa_H$, $\kappa_B$ or "
        r"$f(x_0) - f_{\mathrm{low}}$. So $\sigma_k$ passes the bound (3.13) of Lemma 3.3. It need never fall again, "
        r"and the steps that follow are then so short that the run exceeds both counts of Corollary 3.4 by any factor."
        "\n\n"
        r"The convex paper restates those lemmas as its Lemma 2.2, and builds Lemma 2.3 and Theorems 2.5 and 2.7 on "
        r"them. The wall can be strongly convex, so these fail too. Its Lemma 2.8 speaks of every $x$, and is proved "
        r"with $X$ the whole space. A run that breaks the counts of Corollary 3.4 or Theorem 2.5 takes over 5,000 "
        r"iterations, so the notebook refutes those by a closed form."
        "\n\n"
        r"Both papers speak elsewhere of a Lipschitz gradient without restriction: Part II in its introduction, and "
        r"the convex paper in its introduction and before section 2.3. If that is meant, all these results stand, with "
        r"their printed constants. It is enough that $X$ hold the trial points $x_k + s_k$ too, except in Lemma 2.8 "
        r"and what rests on it. Section 5 of Part II applies AF.4 between iterates only, so its bounds, the order "
        r"$\epsilon^{-3/2}$ among them, need no repair. Nor does Theorem 3.3 of the convex paper."
    ),
    order_survives=True,
    repairs=(*_MENDED, "arc-convex/theorem-2.7/45~repaired", "arc/remark-af4-segments~repaired"),
    also_refutes=(*_MENDED, "arc-convex/theorem-2.7/45"),
    also_named=("AF.4 everywhere",),
    notebook="../../arc/notebooks/af4_segments.py",  # so that the convex paper's claims find it too
)
