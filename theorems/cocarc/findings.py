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
        r"vertex it can rest while $P_T[-\nabla f(x)] \ne 0$, so (3.22) fails too. Lemma 3.2 is not affected: "
        r"$\|P_T[-\nabla f(x)]\|$ is the distance from $-\nabla f(x)$ to the normal cone, which holds the $z(x, t)/t$ "
        r"of (3.20), and so it is at most $\theta(x, t)/t$."
    ),
    order_survives=True,
    repairs=("cocarc/remark-arc-derivative/3.19~repaired",),
    notebook="arc_derivative.py",
)

LAST_ITERATION = Finding(
    kind="boundary case",
    summary="Like the ARC theorem that it repeats, Theorem 4.1 can miss one unsuccessful iteration: the last counted.",
    explanation=(
        r"A failure at iteration $j$ counts in $\mathcal U_j$, but shows only in $\sigma_{j+1}$, which (4.4) does not "
        r"bound. With $j = 0$ and $\bar\sigma = \sigma_0$, (4.5) says that the first iteration never fails. It is "
        r"enough to let (4.4) run to $j + 1$. Theorems 4.2 and 4.7 apply the bounds at a successful iteration $j$, "
        r"and are checked in their own right."
    ),
    order_survives=True,
    repairs=("cocarc/theorem-4.1/4.5~repaired", "cocarc/theorem-4.1/4.6~repaired"),
    notebook="theorem_4_1.py",
)
