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
    *(f"arc-convex/lemma-2.8/{equation}" for equation in (50, 51)),
)
_MISPRINTED = ("arc-convex/theorem-2.7/43", "arc-convex/theorem-2.7/45")  # these need another repair as well

TRIAL_SEGMENTS = Finding(
    name="AF.4 on rejected steps",
    severity="substantive",
    cost="stronger hypothesis",
    kind="missing hypothesis",
    summary=(
        "Several results of both papers are false if the gradient is Lipschitz only around the iterates, as AF.4 has "
        "it. Errata apart, they stand if it is Lipschitz everywhere, which may be what is meant."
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
        r"them. The wall can be strongly convex, so these fail too. It needs thousands of iterations to break the "
        r"counts of Corollary 3.4 and Theorem 2.5, so the notebook refutes those by a closed form. Lemma 2.8 applies "
        r"AF.4 along $-g_k$, where no iterate need lie, and its (50) fails on a narrow ripple. Corollary 3.5 and "
        r"Lemma 3.6 rest on these results. They are proved only with the repair, and are not refuted without it."
        "\n\n"
        r"Both papers speak elsewhere of a Lipschitz gradient without restriction. Their introductions name no set, "
        r"and the convex paper says “globally” before section 2.3. If that is meant, these results stand with their "
        r"printed constants, apart from the errata. It is enough that $X$ hold the trial points $x_k + s_k$ too, "
        r"except in Lemma 2.8, the remarks of section 2.5, and (91) and the total count of Lemma 3.6. Section 5 of "
        r"Part II applies AF.4 between iterates only, so its bounds, the order $\epsilon^{-3/2}$ among them, need no "
        r"repair. Nor does Theorem 3.3 of the convex paper."
    ),
    order_survives=True,
    repairs=(*_MENDED, *(f"{key}~repaired" for key in (*_MISPRINTED, "arc/remark-af4-segments"))),
    also_refutes=(*_MENDED, *_MISPRINTED),
    also_named=("AF.4 everywhere",),
    notebook="../../arc/notebooks/af4_segments.py",  # so that the convex paper's claims find it too
)
