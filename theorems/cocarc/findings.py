"""What the refutations of this paper mean."""

from verify import Finding

ARC_DERIVATIVE = Finding(
    kind="missing hypothesis",
    summary=(
        "The proof of (3.16) uses a formula for the derivative of the projected-gradient arc that can fail once the "
        "gradient step leaves the set; (3.16) itself holds."
    ),
    explanation=(
        r"(3.19) applies (3.8) at $x(t)$, but the point that is projected is $x - t\nabla f(x)$, and (3.8) needs that "
        r"point to lie in $\mathcal F$. Beyond a curved boundary the arc moves more slowly than (3.19) says, and at a "
        r"vertex it can rest while $p = P_{T(x(t))}[-\nabla f(x)] \ne 0$, so the two ends of (3.22) can be in the "
        r"wrong order. The formula is right for simple bounds. Lemma 3.2 is not affected, and its proof gets shorter: "
        r"the rest of (3.22) shows that $\langle p, x(t) - x\rangle \ge t\|p\|^2$, from which Cauchy–Schwarz gives "
        r"(3.16) with no derivative. The hypothesis is missing from (3.19) alone."
    ),
    order_survives=True,
    repairs=("cocarc/remark-arc-derivative/3.19~repaired", "cocarc/remark-arc-derivative/3.22~repaired"),
    notebook="arc_derivative.py",
)

LAST_ITERATION = Finding(
    kind="boundary case",
    summary=(
        "As in the ARC theorem that it repeats, Theorem 4.1's bounds can be one too small when the last iteration "
        "counted fails."
    ),
    explanation=(
        r"A failure at iteration $j$ counts in $\mathcal U_j$, but shows only in $\sigma_{j+1}$, which (4.4) does not "
        r"bound. The ceiling absorbs it unless its argument is an integer: with $j = 0$ and $\bar\sigma = \sigma_0$, "
        r"(4.5) says that the first iteration never fails. It is enough to let (4.4) run to $j + 1$, or to write "
        r"$\lfloor\cdot\rfloor + 1$ for the ceiling. Theorems 4.2 and 4.7 are not affected, since they apply the "
        r"bounds at a successful iteration $j$."
    ),
    order_survives=True,
    repairs=(
        "cocarc/theorem-4.1/4.5~repaired",
        "cocarc/theorem-4.1/4.6~repaired",
        "cocarc/theorem-4.1/rounding~repaired",
    ),
    notebook="theorem_4_1.py",
)
