"""Cartis, Gould and Toint on adaptive cubic regularization with convex constraints."""

from verify import Paper

PAPER = Paper(
    key="cocarc",
    title=(
        "An adaptive cubic regularization algorithm for nonconvex optimization with convex constraints "
        "and its function-evaluation complexity"
    ),
    short_title="COCARC",
    authors="C. Cartis, N. I. M. Gould and Ph. L. Toint",
    citation="IMA J. Numer. Anal. 32 (2012) 1662–1695",
    version="journal",
    bound=(
        r"Over a convex set, for $\epsilon \le 1$, cubic regularisation brings the criticality measure $\chi$ to "
        r"$\epsilon$ within $\lceil\kappa_*\epsilon^{-2}\rceil$ iterations, and its second-order variant within "
        r"$\lceil\kappa_{*2}\epsilon^{-3/2}\rceil$."
    ),
    main_claims=("cocarc/theorem-4.2/total", "cocarc/theorem-4.7/total"),
    results=(
        *("Lemma 3.1", "Lemma 3.2", "Lemma 3.3", "Theorem 3.4"),
        *(f"Lemma 3.{i}" for i in range(5, 13)),
        *("Theorem 3.13", "Theorem 3.14", "Theorem 4.1", "Theorem 4.2"),
        *("Lemma 4.3", "Lemma 4.4", "Lemma 4.5", "Lemma 4.6", "Theorem 4.7"),
    ),
    notes=(
        "Step 1.3 of Algorithm 2.1 is taken to return to Step 1.1. The text says Step 1.2, which would test the same "
        "point for ever.",
        r"AS4 asks for $\kappa_H, \kappa_B > 1$. The claims are stated down to the limit 1, which asks more of them.",
        r"$\kappa_B$, $\kappa_{BH}$, $\gamma_3$, $\sigma_{\min}$, $\bar\sigma$ and $\bar\ell$ are the best constants "
        r"that each run allows. $\kappa_H$ and $f_{low}$ are those of the function on the whole space, and "
        r"$\kappa_{LH}$ comes from its formula along each step.",
        "Evaluations are counted as Section 4 counts them: one of $f$ per iteration, and one of the gradient per "
        "successful iteration. Those at $x_0$ are not counted.",
        "Lemma 3.1 quotes theorems from textbooks. They are proved here, from the projection's inequality, and for any "
        "vector in place of the gradient.",
        "The remarks on minimisers of the model after (4.14), (4.26) and (4.31), and the construction (4.46)–(4.47), "
        "are not checked.",
        "The data of Figure 1 are inconsistent in the text that was checked. That text was extracted from a PDF by "
        "machine, which could be the cause, so this is not counted as a finding.",
    ),
)
