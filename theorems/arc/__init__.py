"""Cartis, Gould and Toint on the worst-case complexity of ARC."""

from verify import Paper

PAPER = Paper(
    key="arc",
    title="Adaptive cubic regularisation methods for unconstrained optimization. Part II",
    short_title="ARC, Part II",
    authors="C. Cartis, N. I. M. Gould and Ph. L. Toint",
    citation="Math. Program. 130 (2011) 295–319",
    doi="10.1007/s10107-009-0337-y",
    version="preprint, revised 15 September 2009",
    bound=(
        r"For $\epsilon \le 1$, cubic regularisation reaches $\|\nabla f\| \le \epsilon$ within "
        r"$\lceil\kappa_C\epsilon^{-2}\rceil$ iterations, and its second-order variant within "
        r"$\lceil\kappa_S\epsilon^{-3/2}\rceil$."
    ),
    main_claims=("arc/corollary-3.4/3.17", "arc/corollary-5.3/5.17"),
    results=(
        *("Theorem 2.1", "Theorem 2.2"),
        *("Lemma 3.1", "Lemma 3.2", "Lemma 3.3", "Corollary 3.4"),
        *("Lemma 4.1", "Lemma 4.2"),
        *("Lemma 5.1", "Lemma 5.2", "Corollary 5.3", "Corollary 5.4", "Corollary 5.5"),
    ),
    notes=(
        "The results are checked with AF.4 taken to cover the trial segments as well as the iterates.",
        r"$\kappa_B$, $C$, $\gamma_3$, $\sigma_{\min}$ and $\bar\sigma$ are the best constants that each run allows.",
        r"The remark after Corollary 5.3 on regularisation by $\|s\|^\alpha$ names no constant, and is not checked.",
    ),
)
