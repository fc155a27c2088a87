"""What the refutations of this paper mean."""

from verify import Finding

STEP_30 = Finding(
    name="Step 30 in the hard case",
    severity="substantive",
    cost="changed algorithm",
    kind="undefined step",
    summary="In the hard case, the multiplier that Step 30 of CONTRACT asks for need not exist.",
    explanation=(
        r"As $\lambda$ falls to $\lambda_k$, $s(\lambda)$ tends to the shortest solution of (2.2). In the hard case "
        r"that is shorter than $s_k$, so $\lambda/\|s(\lambda)\|$ can exceed $\bar\sigma$ on all of "
        r"$(\lambda_k, \hat\lambda)$ although $\lambda_k < \underline\sigma\|s_k\|$. Returning "
        r"$\delta_{k+1} = \lambda_k/\bar\sigma$ there gives $\lambda_{k+1}/\|s_{k+1}\| = \bar\sigma$, and Lemmas 3.4, "
        r"3.12 and 3.17 hold as they are stated."
    ),
    order_survives=True,
    repairs=("trace/step-30~repaired",),
    notebook="step_30.py",
)

CYCLES = Finding(
    name="the count of iterations per iterate",
    severity="reading",
    cost="nothing",
    kind="wrong constant",
    summary=(
        "Theorems 3.25 and 3.28 are true with the bound on σ from the proof of Lemma 3.18, though their own proofs "
        "count too few iterations. They can fail with the least bound on σ, or if (3.18) rounds down."
    ),
    explanation=(
        r"An iterate can take an expansion, $K_{\mathcal C}$ contractions and the accepted step. That is "
        r"$2 + K_{\mathcal C}$ iterations, and the proofs count $1 + K_{\mathcal C}$. They also allow $x_0$ one "
        r"iteration, though it can take as many as any other iterate. They ask of $\sigma_{\max}$ only that it bound "
        r"every $\sigma_k$, and with the least such constant a run exceeds (3.22) and (3.23), whichever way (3.18) "
        r"rounds. This does not refute the theorems as printed: with the larger $\sigma_{\max}$ from the proof of "
        r"Lemma 3.18, and the ceiling that the checked text has in (3.18), both are proved here, by another count "
        r"than the paper's. If the ceiling is a floor in the original, the bounds can be 1 for the proof's "
        r"$\sigma_{\max}$ too, while $x_0$ takes two iterations. The bound "
        r"$(1 + K_\sigma + K_\Delta)(2 + K_{\mathcal C})$ holds in all these readings, and so does its analogue for "
        r"(3.23)."
    ),
    order_survives=True,
    repairs=("trace/theorem-3.25/3.22~repaired", "trace/theorem-3.28/3.23~repaired"),
    notebook="theorem_3_25.py",
)

HARD_CASE = Finding(
    name="the hard case after Step 38",
    severity="erratum",
    cost="nothing",
    corrections=(("the Appendix's remark on the hard case", "any contraction", "a contraction by Step 28, 31 or 36"),),
    kind="missing hypothesis",
    summary="The Appendix rules out the hard case after a contraction, but it can persist through Step 38.",
    explanation=(
        r"Step 38 sets the radius to $\gamma_C\|s_k\|$. If $\mathcal Q_k$ was hard and the shortest solution of (2.2) "
        r"still fits, then $\lambda_{k+1} = \lambda_k$ and $\mathcal Q_{k+1}$ is hard too. The Appendix notes this of "
        r"other methods that scale the radius, and Lemma 3.4 allows for it. So no proof is affected, but an "
        r"implementation must handle the hard case after Step 38, and after the repaired Step 30."
    ),
    order_survives=True,
    repairs=("trace/remark-no-hard-case~repaired",),
    notebook="hard_case.py",
)

SMALL_MULTIPLIER = Finding(
    name="property (ii) of CONTRACT",
    severity="erratum",
    cost="nothing",
    corrections=(("property (ii) of section 2.3", r"$\lambda_k < \underline\sigma\|s_k\|$", "a return at Step 28"),),
    kind="missing hypothesis",
    summary="The lower bound on the next multiplier that section 2.3 promises of CONTRACT can fail after Step 31.",
    explanation=(
        r"Property (ii) asks for $\lambda_{k+1} \ge \zeta\|g_k\|^{1/2}$, and Step 28 gives that. But Step 30 makes "
        r"$\lambda_{k+1} \le \bar\sigma\|s_{k+1}\|$. If $g_k$ lies along a direction of positive curvature, that is of "
        r"order $\|g_k\|$, so $\lambda_{k+1}/\|g_k\|^{1/2}$ can tend to 0: over problems with common constants and "
        r"unique steps, or within one run that takes boundary solutions of singular subproblems, as section 2 allows. "
        r"No proof uses (ii) at Step 31: Lemma 3.12 bounds that radius directly."
    ),
    order_survives=True,
    repairs=("trace/remark-contract/ii~repaired",),
    notebook="property_ii.py",
)
