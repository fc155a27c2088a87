"""What the refutations of this paper mean."""

from verify import Finding

PARABOLA = "one_step_on_a_parabola.py"

NO_SUCCESS_YET = Finding(
    name="(23) before any success",
    severity="erratum",
    cost="nothing",
    corrections=(("(23)", r"$|\mathcal S_j|$", r"$\max(1, |\mathcal S_j|)$"),),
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
    name="the index in (43)",
    severity="erratum",
    cost="nothing",
    corrections=(("(43) and (46)", r"$\Delta_j$", r"$\Delta_{j+1}$"),),
    kind="boundary case",
    summary="The rates (43) and (46) credit an iterate with the step that is taken from it, one step too early.",
    explanation=(
        r"By (18), $\mathcal S_j$ includes iteration $j$, which produces $x_{j+1}$ and does not affect $\Delta_j$. The "
        r"proof of Theorem 2.1 relies on that definition. If iteration 0 is successful, (43) at $j = 0$ reads "
        r"$\Delta_0 \le (1 - \eta_1\kappa_m^{sc})\Delta_0$. The same goes for (46). "
        r"Both hold with $\Delta_{j+1}$ on the left, which is what the counts of "
        r"iterations need. (37) and (69) hold as printed: the term in $\Delta_0$ that their proofs drop pays for the "
        r"extra step."
    ),
    order_survives=True,
    repairs=(
        "arc-convex/theorem-2.7/43~repaired",
        "arc-convex/remark-condition-number/46~repaired",
    ),
    notebook=PARABOLA,
)

LAST_STEP_COUNTED = Finding(
    name="the count in (86)",
    severity="reading",
    cost="nothing",
    kind="boundary case",
    summary=r"(86) holds if $l$ counts the successful iterations that lead to $x_j$, and not iteration $j$ itself.",
    explanation=(
        r"The paper's words allow that count. Its formula for $l$ includes iteration $j$, and then (86) fails at "
        r"$j = j_q$. Either count gives (84). The index of (3.12) in the short-step paper is read in the same way."
    ),
    repairs=("arc-convex/lemma-3.4/86~repaired",),
    notebook=PARABOLA,
)

TOLERANCE_ALREADY_MET = Finding(
    name="a negative count is read as 0",
    severity="reading",
    cost="nothing",
    kind="boundary case",
    summary="The counts (45), (84), (90) and (91) hold if they are read as 0 when there is nothing to count.",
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
    name="the totals from a near start",
    severity="erratum",
    cost="nothing",
    corrections=(
        (
            "(88)",
            r"$2\Delta_0/\delta$ and $\delta/\epsilon$",
            r"$\max(1, 2\Delta_0/\delta)$ and $\max(2, \delta/\epsilon)$",
        ),
        ("(91)", r"$\zeta$", r"$\zeta/2$, with neither this count nor (90) below 0"),
    ),
    kind="boundary case",
    summary="From a start near the solution, the totals of Corollary 3.5 and Lemma 3.6 can be negative although "
    "iterations are needed.",
    explanation=(
        r"Each total adds the counts of a linear and a quadratic phase. If $x_0$ lies well inside the region of "
        r"quadratic convergence, the first logarithm is negative, and its large factor $\kappa_s^{sc}$ lets it cancel "
        r"the second. (88) holds when neither phase counts for less than 0. The total of Lemma 3.6 needs one more "
        r"change, since (91) ends at $\zeta$ and (90) begins at $\zeta/2$: for $\|g_0\| = \zeta$, $\kappa_H = \mu$ and "
        r"$\epsilon = \zeta/2$ both are 0. It holds if (91) also aims at $\zeta/2$."
    ),
    order_survives=True,
    repairs=("arc-convex/corollary-3.5/88~repaired", "arc-convex/lemma-3.6/total~repaired"),
    notebook=PARABOLA,
)

EVERY_STEP_LENGTH = Finding(
    name="the step length in (49)",
    severity="erratum",
    cost="nothing",
    corrections=(("the second inequality of (49)", r"$\alpha \ge 0$", r"$\alpha = 1/\kappa_H$"),),
    kind="false conclusion",
    summary="Lemma 2.8 states the decrease (49) for every step length, where its proof gives, and the paper needs, "
    "only one.",
    explanation=(
        r"The slip is in the quantifier. At $\alpha = 0$ the second inequality reads $0 \ge \|g(x)\|^2/(2\kappa_H)$, "
        r"and on $f(x) = x^2/2$, with $\kappa_H = 1$ and $x \ne 0$, it fails for every $\alpha \ne 1$. "
        r"The proof establishes it for $\alpha = 1/\kappa_H$, "
        r"where $\alpha - \kappa_H\alpha^2/2$ is largest. That one value is all that (50), (51) and Theorem 3.3 need."
    ),
    order_survives=True,
    repairs=("arc-convex/lemma-2.8/49~repaired",),
    notebook="every_step_length.py",
)

GRADIENT_REBOUNDS = Finding(
    name="the premise of the remark in section 2.5",
    severity="reading",
    cost="nothing",
    kind="missing hypothesis",
    summary="A remark in section 2.5 has a small gradient stay small, which holds under (51), the premise that is "
    "likely meant, but not from ‖g‖ ≤ ε alone.",
    explanation=(
        r"This concerns the wording alone. The remark argues from the function values, and section 3.1 says that the "
        r"gradient is not monotone, so (51) is very likely the premise that is meant. With it the remark holds, as "
        r"does the count of successful iterations with $\|g_k\| > \epsilon$ that follows. The premise as written, "
        r"$\|g_k\| \le \epsilon$, is not enough: on a convex quadratic in two variables, one very successful Cauchy "
        r"step can more than double $\|g\|$."
    ),
    order_survives=True,
    repairs=("arc-convex/remark-gradient-stays-small",),
    notebook="gradient_rebounds.py",
)

LONG_REJECTED_STEP = Finding(
    name="the range in the remark on (81)",
    severity="erratum",
    cost="nothing",
    corrections=(("the remark on (81)", r"$k \ge 0$", r"$k \in \mathcal S$"),),
    kind="boundary case",
    summary="A step in the remark on (81) is stated for all iterations and can fail on unsuccessful ones, which the "
    "remark does not need.",
    explanation=(
        r"It uses $\|s_k\| \le 2D$, which holds when $x_k + s_k$ lies in the level set. A rejected step can be longer. "
        r"(81) concerns successful iterations only, so the remark's conclusion, that $C < \mu/(2D)$ is enough, stands."
    ),
    order_survives=True,
    repairs=("arc-convex/remark-rayleigh-quotient/bound~repaired",),
    notebook="long_rejected_step.py",
)

FIRST_INDEX = Finding(
    name="the range of (A12)",
    severity="erratum",
    cost="nothing",
    corrections=(("(A12)", r"$k \ge 0$", r"$k \ge 1$"),),
    kind="boundary case",
    summary="The bound (A12) in the appendix is stated from k = 0 and holds from k = 1, which is enough for Lemma 3.7.",
    explanation=(
        r"At $k = 0$ its upper half reads $f_0^{-1/2} \le 0$. It bounds $ak + b$ by $k\max(2a, 2b)$, which needs "
        r"$k \ge 1$. The next display divides by $k$, so that range is very likely the one that is meant."
    ),
    order_survives=True,
    repairs=("arc-convex/remark-appendix/a12~repaired",),
    notebook="first_index.py",
)
