"""What the refutations of this paper mean."""

from verify import Finding

PARABOLA = "one_step_on_a_parabola.py"

NO_SUCCESS_YET = Finding(
    kind="boundary case",
    summary="The bound (23) on all iterations is zero until the first successful one, however many have failed.",
    explanation=(
        r"(23) is a multiple of $|\mathcal S_j|$. It absorbs the last term of (22) into that multiple, which needs "
        r"$|\mathcal S_j| \ge 1$. With $\max(1, |\mathcal S_j|)$ it holds, and (22) holds as printed."
    ),
    order_survives=True,
    repairs=("arc-convex/theorem-2.1/23~repaired",),
    notebook="no_success_yet.py",
)

ONE_STEP_EARLY = Finding(
    kind="boundary case",
    summary="The rates (43), (46) and (86) credit an iterate with the step that is taken from it, one step too early.",
    explanation=(
        r"By (18), $\mathcal S_j$ includes iteration $j$, which produces $x_{j+1}$ and does not affect $\Delta_j$. If "
        r"iteration 0 is successful, (43) at $j = 0$ reads $\Delta_0 \le (1 - \eta_1\kappa_m^{sc})\Delta_0$. The same "
        r"goes for (46), and for (86) at $j = j_q$. All three hold with $\Delta_{j+1}$ on the left, which is what the "
        r"counts of iterations need. (37) and (69) hold as printed: the term in $\Delta_0$ that their proofs drop pays "
        r"for the extra step."
    ),
    order_survives=True,
    repairs=(
        "arc-convex/theorem-2.7/43~repaired",
        "arc-convex/remark-condition-number/46~repaired",
        "arc-convex/lemma-3.4/86~repaired",
    ),
    notebook=PARABOLA,
)

TOLERANCE_ALREADY_MET = Finding(
    kind="boundary case",
    summary="The counts (45), (84), (90) and (91) can be negative when the tolerance is met from the start.",
    explanation=(
        r"They are stated for every $\epsilon > 0$ and every start. (45) is negative once $\epsilon$ is a little above "
        r"$\Delta_0$, and (91) once $\|g_0\|$ is a little below $\zeta\sqrt{\mu/\kappa_H}$. (84) is negative for "
        r"$\delta/\sqrt2 \le \epsilon < \delta$ and undefined from $\delta$ on, and so is (90) with $\zeta$. No "
        r"iteration is needed in any of these cases, so each count holds once it is read as 0 there."
    ),
    order_survives=True,
    repairs=(
        "arc-convex/theorem-2.7/45~repaired",
        "arc-convex/lemma-3.4/84~repaired",
        "arc-convex/lemma-3.6/90~repaired",
        "arc-convex/lemma-3.6/91~repaired",
    ),
    notebook=PARABOLA,
)

NEAR_START = Finding(
    kind="boundary case",
    summary="From a start near the solution, the totals of Corollary 3.5 and Lemma 3.6 are negative although "
    "iterations are needed.",
    explanation=(
        r"Each total adds the counts of a linear and a quadratic phase. If $x_0$ lies well inside the region of "
        r"quadratic convergence, the first logarithm is negative, and its large factor $\kappa_s^{sc}$ lets it cancel "
        r"the second. The totals hold when neither phase counts for less than 0. In Lemma 3.6 the first phase must "
        r"also aim at $\zeta/2$, where (90) begins, and not at $\zeta$."
    ),
    order_survives=True,
    repairs=("arc-convex/corollary-3.5/88~repaired", "arc-convex/lemma-3.6/total~repaired"),
    notebook=PARABOLA,
)

EVERY_STEP_LENGTH = Finding(
    kind="false conclusion",
    summary="The second inequality of (49) is stated for every step length, but it fails for short and for long steps.",
    explanation=(
        r"At $\alpha = 0$ it reads $0 \ge \|g(x)\|^2/(2\kappa_H)$. The proof establishes it for $\alpha = 1/\kappa_H$, "
        r"where $\alpha - \kappa_H\alpha^2/2$ is largest. That one value is all that (50), (51) and Theorem 3.3 need."
    ),
    order_survives=True,
    repairs=("arc-convex/lemma-2.8/49~repaired",),
    notebook="every_step_length.py",
)

GRADIENT_REBOUNDS = Finding(
    kind="false conclusion",
    summary="Section 2.5 says that a gradient norm that has fallen to ε stays there, but it can rise again.",
    explanation=(
        r"(50) bounds $\|g_k\|$ by $\Delta_k$, and not the other way round, so a small gradient does not give (51). On "
        r"a convex quadratic in two variables, one very successful Cauchy step can more than double $\|g\|$. What "
        r"lasts is (51): once it holds, $\|g\| \le \epsilon$ for good. So the count of successful iterations with "
        r"$\|g_k\| > \epsilon$, which the remark goes on to give, stands."
    ),
    order_survives=True,
    repairs=("arc-convex/remark-gradient-stays-small~repaired",),
    notebook="gradient_rebounds.py",
)

LONG_REJECTED_STEP = Finding(
    kind="boundary case",
    summary="The bound on the Rayleigh quotient in the remark on (81) is stated for all iterations, but can fail on "
    "unsuccessful ones.",
    explanation=(
        r"It uses $\|s_k\| \le 2D$, which holds when $x_k + s_k$ lies in the level set. A rejected step can be longer. "
        r"(81) concerns successful iterations only, so the remark's conclusion, that $C < \mu/(2D)$ is enough, stands."
    ),
    order_survives=True,
    repairs=("arc-convex/remark-rayleigh-quotient/bound~repaired",),
    notebook="long_rejected_step.py",
)

FIRST_INDEX = Finding(
    kind="boundary case",
    summary="The upper bound in (A12) is stated from k = 0, where it is zero.",
    explanation=(
        r"It bounds $ak + b$ by $k\max(2a, 2b)$, which needs $k \ge 1$. From there on it holds, and so does Lemma 3.7."
    ),
    order_survives=True,
    repairs=("arc-convex/lemma-3.7/a12~repaired",),
    notebook="first_index.py",
)
