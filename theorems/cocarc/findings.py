"""What the refutations of this paper mean."""

from verify import Finding

ARC_DERIVATIVE = Finding(
    name="the derivative in (3.19)",
    severity="erratum",
    cost="nothing",
    corrections=(
        (
            "the proof of Lemma 3.2",
            "(3.19) and the first member of (3.22)",
            r"$\langle p, x(t) - x\rangle \ge t\|p\|^2$, where $p = P_{T(x(t))}[-\nabla f(x)]$",
        ),
    ),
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
    name="the range of (4.4)",
    severity="erratum",
    cost="nothing",
    corrections=(("(4.4)", r"$\sigma_0, \dots, \sigma_j$", r"$\sigma_0, \dots, \sigma_{j+1}$"),),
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

LEVEL_SET = Finding(
    name="the level set in the remark after Theorem 3.14",
    severity="erratum",
    cost="nothing",
    corrections=(("the remark after Theorem 3.14", "a bounded level set giving AS3b", "its serving in place of AS3b"),),
    kind="false conclusion",
    summary=(
        "A bounded level set does not give AS3b, as the remark after Theorem 3.14 says it does, since rejected trial "
        "points can be unbounded; the theorem holds under either condition."
    ),
    explanation=(
        r"AS2 puts every trial point into $\mathcal F_0$, rejected or not. On $f(x) = x^2/2$ over $\mathbb R$ from "
        r"$x_0 = 1$, let $B_k$ alternate between $-1$ and $1$. With $x_{2m} = 2^{-m}$, $L = 2^{m+2}$ and "
        r"$\sigma_{2m} = 3(L + x_{2m})/(2L^2)$, the generalized Cauchy point $x_{2m} - L$ is rejected. The next "
        r"iteration halves $x$ and is very successful, so $\sigma$ may fall, here within (4.2). The level set is "
        r"$[-1, 1]$, and $\mathcal F_0$ is unbounded. The level set does hold the iterates, and a bound on those is "
        r"all that Theorem 3.14 needs of AS3b."
    ),
    order_survives=True,
    repairs=("cocarc/remark-level-set~repaired",),
    notebook="level_set.py",
)

STEP_1_3 = Finding(
    name="the jump in Step 1.3",
    severity="erratum",
    cost="nothing",
    corrections=(("Step 1.3", "go to Step 1.2", "go to Step 1.1"),),
    kind="undefined step",
    summary="Step 1.3 returns to Step 1.2, which then tests a point that was never computed.",
    explanation=(
        r"Only Step 1.1 computes $x_{k,j}$ from $t_j$. After a rejected trial, Step 1.3 raises $j$ and jumps past it. "
        r"Lemma 3.6 speaks of the loop through Steps 1.1, 1.2 and 1.3, so a return to Step 1.1 is surely meant. The "
        r"results are proved for that loop."
    ),
    repairs=("cocarc/lemma-3.6",),
    notebook="step_1_3.py",
)
