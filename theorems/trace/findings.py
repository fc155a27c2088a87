"""What the refutations of this paper mean."""

from verify import Finding

STEP_30 = Finding(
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
    kind="wrong constant",
    summary="The bounds on all iterations allow one iteration too few at each iterate, and can be exceeded.",
    explanation=(
        r"An iterate can take an expansion, $K_{\mathcal C}$ contractions and the accepted step: $2 + K_{\mathcal C}$ "
        r"iterations, where (3.22) and (3.23) allow $1 + K_{\mathcal C}$. They also allow $x_0$, which "
        r"$\mathcal K_\epsilon$ does not cover, just one. With a floor in (3.18) they fail even for the "
        r"$\sigma_{\max}$ that the proof of Lemma 3.18 gives. With a ceiling they fail for a smaller $\sigma_{\max}$ "
        r"that satisfies Lemma 3.18, which is all that the later proofs ask of it. The bound "
        r"$(1 + K_\sigma + K_\Delta)(2 + K_{\mathcal C})$ holds in both readings, and so does its analogue for (3.23)."
    ),
    order_survives=True,
    repairs=("trace/theorem-3.25/3.22~repaired", "trace/theorem-3.28/3.23~repaired"),
    notebook="theorem_3_25.py",
)

HARD_CASE = Finding(
    kind="missing hypothesis",
    summary="The Appendix rules out the hard case after a contraction, but it can persist through Step 38.",
    explanation=(
        r"Step 38 sets the radius to $\gamma_C\|s_k\|$. If $\mathcal Q_k$ was hard and the shortest solution of (2.2) "
        r"still fits, then $\lambda_{k+1} = \lambda_k$ and $\mathcal Q_{k+1}$ is hard too. Lemma 3.4 allows for this, "
        r"so no proof is affected, but an implementation must handle the hard case after Step 38."
    ),
    order_survives=True,
    repairs=("trace/remark-no-hard-case~repaired",),
    notebook="hard_case.py",
)

SMALL_MULTIPLIER = Finding(
    kind="missing hypothesis",
    summary="CONTRACT has property (ii) of section 2.3 when it returns at Step 28, but not at Step 31.",
    explanation=(
        r"Step 30 makes $\lambda_{k+1} \le \bar\sigma\|s_{k+1}\|$. If $g_k$ lies along a direction of positive "
        r"curvature, that is of order $\|g_k\|$, so $\lambda_{k+1}/\|g_k\|^{1/2}$ can be as small as one likes for one "
        r"function and one set of parameters. No proof uses (ii) at Step 31: Lemma 3.12 bounds that radius directly."
    ),
    order_survives=True,
    repairs=("trace/remark-contract/ii~repaired",),
    notebook="property_ii.py",
)
