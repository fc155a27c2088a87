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

TRIAL_SEGMENTS = Finding(
    name="AF.4 on rejected steps",
    severity="substantive",
    cost="stronger hypothesis",
    kind="missing hypothesis",
    summary=(
        r"Lemmas 3.2 and 3.3 and the $\epsilon^{-2}$ bound of Corollary 3.4 are false if the gradient is Lipschitz "
        r"only around the iterates, as AF.4 has it. They hold if it is Lipschitz along the rejected steps too."
    ),
    explanation=(
        r"AF.4 asks for a Lipschitz gradient on an open convex set $X$ that holds the iterates. The bound (3.9) "
        r"applies it between $x_k$ and $x_k + s_k$, and a rejected step can leave $X$. A steep wall just outside $X$ "
        r"then makes an iteration fail although (3.5) holds, against Lemma 3.2. The same wall can reject as many steps "
        r"in a row as one likes, with no change in $\kappa_H$, $\kappa_B$ or $f(x_0) - f_{\mathrm{low}}$. So "
        r"$\sigma_k$ passes the bound (3.13) of Lemma 3.3. It need never fall again, and the steps that follow are "
        r"then so short that the run exceeds both counts of Corollary 3.4, (3.15) and (3.17), by any factor. The "
        r"notebook gives such a run."
        "\n\n"
        r"The repair is to let $X$ hold the trial points $x_k + s_k$ too, as it does if the gradient is Lipschitz "
        r"everywhere. The three results then hold with their printed constants. Section 5 applies AF.4 between "
        r"iterates only, so its bounds, the order $\epsilon^{-3/2}$ among them, need no repair."
    ),
    order_survives=True,
    repairs=("arc/remark-af4-segments~repaired",),
    also_refutes=("arc/lemma-3.2/3.5", "arc/lemma-3.3/3.13", "arc/corollary-3.4/3.15", "arc/corollary-3.4/3.17"),
    notebook="af4_segments.py",
)
