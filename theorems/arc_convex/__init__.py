"""Cartis, Gould and Toint on the complexity of ARC for convex and strongly convex objectives."""

from verify import Paper

PAPER = Paper(
    key="arc-convex",
    title="Evaluation complexity of adaptive cubic regularization methods for convex unconstrained optimization",
    short_title="Convex ARC",
    authors="C. Cartis, N. I. M. Gould and Ph. L. Toint",
    citation="Optim. Methods Softw.",
    doi="10.1080/10556788.2011.602076",
    version="online first, 2011",
    bound=(
        r"On a convex $f$, ARC reaches $f - f_* \le \epsilon$ within $\lceil\kappa_s^c/\epsilon\rceil$ successful "
        r"iterations, and its second-order variant within $\lceil\kappa_{s(g2)}^c/\sqrt\epsilon\rceil$. On a strongly "
        r"convex $f$, ARC needs at most $\lceil\kappa_s^{sc}\log((f(x_0) - f_*)/\epsilon)\rceil$."
    ),
    main_claims=("arc-convex/theorem-2.5/39", "arc-convex/theorem-3.3/71", "arc-convex/theorem-2.7/45"),
    results=(
        *("Theorem 2.1", "Lemma 2.2", "Lemma 2.3", "Lemma 2.4", "Theorem 2.5"),
        *("Lemma 2.6", "Theorem 2.7", "Lemma 2.8"),
        *("Lemma 3.1", "Lemma 3.2", "Theorem 3.3", "Lemma 3.4", "Corollary 3.5", "Lemma 3.6", "Lemma 3.7"),
    ),
    notes=(
        r"The text asks for AF.4 on a set that holds the iterates. Lemma 2.2 needs the trial points too, as in ARC, "
        r"Part II, and Lemma 2.8 speaks of every $x$. Each result says which of these it assumes. Section 3.1 asks for "
        r"AF.4 on the level set of $x_0$ only, and is proved and checked with that smaller $\kappa_H$.",
        r"$\kappa_B \ge 1$, $C$, $\gamma_3$, $\sigma_{\min}$, $\bar\sigma$ and $\kappa_c$ are the best constants that "
        r"each run allows. So is $R_{\min}$, if the run is to go on with exact Hessians.",
        r"$D$ is the radius of the level set, or 1 if that is larger. For a coupled objective it is an upper bound. "
        r"Where there are many minimisers, $x_*$ is the one that makes $D$ least.",
        r"The text that was checked has lost the letter in $\Delta_k = f(x_k) - f_*$, which is restored throughout.",
        r"Remarks that give a bound only as some multiple of a condition number, such as (48) and those after Theorem "
        r"3.3 and Corollary 3.5, are not checked. Nor is the informal remark that TC.s is milder than TC.g2.",
    ),
)
