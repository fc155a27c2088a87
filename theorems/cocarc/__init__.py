"""Cartis, Gould and Toint on adaptive cubic regularization with convex constraints."""

from verify import Paper

_SMOOTH = ("AS1", "AS2")
_BOUNDED = (*_SMOOTH, "AS4")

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
    main_claims=("cocarc/theorem-4.2/total", "cocarc/theorem-4.7/total"),
    hypotheses={
        **dict.fromkeys(("Lemma 3.1", "Lemma 3.2", "Lemma 3.7", "Lemma 3.8", "Lemma 3.9"), _SMOOTH),
        **dict.fromkeys(("Lemma 3.6", "Lemma 3.10", "Lemma 3.11", "Lemma 3.12"), _BOUNDED),
        "Lemma 3.3": ("AS1",),
        "Theorem 3.4": (*_SMOOTH, "AS3b", "a Lipschitz gradient"),
        "Lemma 3.5": ("AS4",),
        "Theorem 3.13": (*_SMOOTH, "AS3a", "AS4"),
        "Theorem 3.14": (*_SMOOTH, "AS3a", "AS3b", "AS4"),
        "Theorem 4.1": ("(4.2)", "(4.3)"),
        "Theorem 4.2": (*_SMOOTH, "AS3a", "AS4", "(4.2)", "(4.7)"),
        "Lemma 4.3": (*_SMOOTH, "AS5", "AS6"),
        "Lemma 4.3 (4.16)": ("AS3a", "AS3b", "AS4", "AS7"),
        "Lemma 4.4": ("(4.26)", "(4.27)"),
        "Lemma 4.5": (),
        "Lemma 4.6": ("AS8",),
        "Theorem 4.7": (*_SMOOTH, "AS3a", "AS3b", "AS4", "AS5", "AS6", "AS7", "AS8", "(4.3)"),
    },
    results=(
        *("Lemma 3.1", "Lemma 3.2", "Lemma 3.3", "Theorem 3.4"),
        *(f"Lemma 3.{i}" for i in range(5, 13)),
        *("Theorem 3.13", "Theorem 3.14", "Theorem 4.1", "Theorem 4.2"),
        *("Lemma 4.3", "Lemma 4.4", "Lemma 4.5", "Lemma 4.6", "Theorem 4.7"),
    ),
    notes=(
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
